//! The values of operands.

use super::method::MethodAssembler;
use crate::machines::common::Word;
use crate::machines::ejvm::parse;
use crate::machines::ejvm::set::OUTPUT_MODES;
use crate::machines::ejvm::syntax::{Token, TokenKind};
use crate::machines::intvm::Operand;
use crate::source::codes;
use crate::source::words::clip;

impl MethodAssembler<'_, '_> {
    /// The number that is written for an operand, or `None` after a mistake.
    pub(super) fn operand(&mut self, operand: Operand, token: Token) -> Option<i64> {
        let index = match operand {
            // The writer fills in a jump when the method ends.
            Operand::Label => 0,
            Operand::Byte | Operand::Short => return self.number(token).map(i64::from),
            Operand::Mode => self.output_mode(token.word)?,
            Operand::Local | Operand::WideLocal => self.variable(token)?,
            Operand::Constant => self.constant(token)?,
            Operand::Message => self.error_message(token)?,
            Operand::Method => self.method(token.word)?,
        };
        Some(index as i64)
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
        let diagnosis = self.what_it_is(token);
        let advice = "declare it in the method's `.vars` block";
        self.variables
            .resolve(token.word, self.report, diagnosis, advice)
    }

    fn constant(&mut self, token: Token) -> Option<usize> {
        let diagnosis = self.what_it_is(token);
        let advice = "declare it in a `.constants` block";
        let constants = &mut self.globals.constants;
        constants.resolve(token.word, self.report, diagnosis, advice)
    }

    fn error_message(&mut self, token: Token) -> Option<usize> {
        let diagnosis = self.what_it_is(token);
        let advice = "declare it in an `.errors` block";
        let errors = &mut self.globals.errors;
        errors.resolve(token.word, self.report, diagnosis, advice)
    }

    fn method(&mut self, name: Word) -> Option<usize> {
        let advice = "write the name of a `.method`, without brackets";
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

    /// The hint for an operand, should it turn out to be of the wrong kind.
    fn what_it_is(&self, token: Token) -> Option<String> {
        let text = token.word.text;
        let shown = clip(text);
        if matches!(token.kind, TokenKind::Number(_) | TokenKind::HugeNumber) {
            Some(format!(
                "this takes a name; to push a number, write `BIPUSH {shown}`"
            ))
        } else if self.globals.constants.get(text).is_some() {
            Some(format!("`{shown}` is a constant, which only LDC can use"))
        } else if self.globals.errors.get(text).is_some() {
            Some(format!(
                "`{shown}` is an error message, which only ERR can use"
            ))
        } else if self.variables.get(text).is_some() {
            Some(format!(
                "`{shown}` is a variable: push it with `ILOAD {shown}`"
            ))
        } else {
            None
        }
    }
}
