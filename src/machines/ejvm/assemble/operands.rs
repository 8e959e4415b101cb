//! The values of operands.

use super::method::MethodAssembler;
use crate::machines::common::Word;
use crate::machines::ejvm::parse;
use crate::machines::ejvm::syntax::{Token, TokenKind};
use crate::machines::intvm::{OUTPUT_MODES, Operand, OperandValue};
use crate::source::codes;
use crate::source::words::clip;

impl<'a> MethodAssembler<'a, '_> {
    /// What is written for an operand, or `None` after a mistake.
    pub(super) fn operand(
        &mut self,
        operand: Operand,
        token: Token<'a>,
    ) -> Option<OperandValue<'a>> {
        let index = match operand {
            Operand::Label => return Some(OperandValue::Label(token.word)),
            Operand::Byte | Operand::Short => {
                let number = self.number(token)?;
                return Some(OperandValue::Number(number.into()));
            }
            Operand::Mode => self.output_mode(token.word)?,
            Operand::Local | Operand::WideLocal => self.variable(token)?,
            Operand::Constant => self.constant(token)?,
            Operand::Message => self.error_message(token)?,
            Operand::Method => self.method(token.word)?,
        };
        Some(OperandValue::Number(index as i64))
    }

    fn number(&mut self, token: Token) -> Option<i16> {
        if token.kind == TokenKind::Name
            && let Some(hint) = self.what_it_is(token)
        {
            let message = format!("`{}` is not a number", clip(token.word.text));
            self.report
                .error(codes::BAD_OPERAND, token.word.span, message)
                .hint(hint);
            return None;
        }
        parse::number(token, self.report)
    }

    fn variable(&mut self, token: Token) -> Option<usize> {
        let diagnosis = self.why_unknown(token);
        let advice = "declare it in the method's `.vars` block";
        self.variables
            .resolve(token.word, self.report, diagnosis, advice)
    }

    fn constant(&mut self, token: Token) -> Option<usize> {
        let diagnosis = self.why_unknown(token);
        let advice = "declare it in a `.constants` block";
        let constants = &mut self.globals.constants;
        constants.resolve(token.word, self.report, diagnosis, advice)
    }

    fn error_message(&mut self, token: Token) -> Option<usize> {
        let diagnosis = self.why_unknown(token);
        let advice = "declare it in an `.errors` block";
        let errors = &mut self.globals.errors;
        errors.resolve(token.word, self.report, diagnosis, advice)
    }

    fn method(&mut self, name: Word) -> Option<usize> {
        let advice = if name.text.contains('(') {
            "write the method's name alone, without brackets"
        } else {
            "define it in a `.method` block"
        };
        self.globals
            .methods
            .resolve(name, self.report, None, advice)
    }

    fn output_mode(&mut self, word: Word) -> Option<usize> {
        let mode = OUTPUT_MODES.iter().position(|mode| word.is(mode));
        if mode.is_none() {
            let message = format!("unknown output mode `{}`", clip(word.text));
            self.report
                .error(codes::BAD_OPERAND, word.span, message)
                .hint("write CHAR or NUMBER");
        }
        mode
    }

    /// The hint for a name that is declared, should it turn out to be of the wrong kind.
    fn what_it_is(&self, token: Token) -> Option<String> {
        let name = token.word.text;
        let description = if self.globals.constants.get(name).is_some() {
            "a constant, which only LDC can use"
        } else if self.globals.errors.get(name).is_some() {
            "an error message, which only ERR can use"
        } else if self.variables.get(name).is_some() {
            "a variable, which only ILOAD, ISTORE and IINC can use"
        } else {
            return None;
        };
        Some(format!("`{}` is {description}", clip(name)))
    }

    /// The hint for an operand that has to be a name, should it turn out to be unknown.
    fn why_unknown(&self, token: Token) -> Option<String> {
        match token.kind {
            TokenKind::Number(_) => Some(format!(
                "this takes a name, not a number; if you meant to push it, write `BIPUSH {}`",
                clip(token.word.text)
            )),
            TokenKind::HugeNumber => Some("this takes a name, not a number".into()),
            TokenKind::String => Some("this takes a name, not a text in quotes".into()),
            TokenKind::Name | TokenKind::Other => self.what_it_is(token),
        }
    }
}
