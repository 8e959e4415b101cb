//! The blocks that declare constants, error messages and variables.

use super::tokens::{number, token};
use super::{COMMENT, Node, Rule, TreeBuilder, child};
use crate::machines::common::Word;
use crate::machines::common::spelling::comment_hint;
use crate::machines::ejvm::syntax::{Constant, ErrorMessage, Number, Token, TokenKind};
use crate::source::codes;

/// How a declaration of a name and a value is written, for messages about one that isn't.
struct Form {
    rule: &'static str,
    hint: &'static str,
}

const CONSTANT: Form = Form {
    rule: "a constant is a name and a number",
    hint: "for example `NEWLINE 10`",
};

const ERROR: Form = Form {
    rule: "an error is a name and a message in double quotes",
    hint: "for example `E_ZERO \"Division by zero\"`",
};

impl<'a> TreeBuilder<'a, '_> {
    /// From `.constants` to `.end-constants`.
    pub(super) fn constants_block(&mut self, block: &Node<'a>) {
        let opener = self.directive(&child(block, Rule::constants_start));
        let lines = child(block, Rule::constant_lines).span();
        self.for_each(Rule::constant_line, lines, |builder, line| {
            if let Some(tokens) = builder.declaration(&line) {
                builder.constant(&tokens);
            }
        });
        self.close_block(block, opener.span, ".end-constants");
    }

    /// From `.errors` to `.end-errors`.
    pub(super) fn errors_block(&mut self, block: &Node<'a>) {
        let opener = self.directive(&child(block, Rule::errors_start));
        let lines = child(block, Rule::error_lines).span();
        self.for_each(Rule::error_line, lines, |builder, line| {
            if let Some(tokens) = builder.declaration(&line) {
                builder.error_message(&tokens);
            }
        });
        self.close_block(block, opener.span, ".end-errors");
    }

    /// From `.vars` to `.end-vars`. The names are added to `locals`.
    pub(super) fn vars_block(&mut self, block: &Node<'a>, locals: &mut Vec<Word<'a>>) {
        let opener = self.directive(&child(block, Rule::vars_start));
        let lines = child(block, Rule::variable_lines).span();
        self.for_each(Rule::variable_line, lines, |builder, line| {
            if let Some(tokens) = builder.declaration(&line) {
                builder.variable(&tokens, locals);
            }
        });
        self.close_block(block, opener.span, ".end-vars");
    }

    /// The words of a line that declares something, rightly or not. Any other line is dealt with.
    fn declaration(&mut self, line: &Node<'a>) -> Option<Vec<Token<'a>>> {
        match line.rule() {
            Rule::constant | Rule::error | Rule::variable => {
                Some(line.children().map(|node| token(&node)).collect())
            }
            Rule::bad_declaration => Some(self.tokens(line.span())),
            _ => {
                self.other_line(line);
                None
            }
        }
    }

    fn constant(&mut self, tokens: &[Token<'a>]) {
        let name = self.new_name(tokens[0]);
        let value = self.declared_value(tokens, &CONSTANT);
        let value = value.and_then(|token| {
            let value = number(token, self.report)?;
            let span = token.word.span;
            Some(Number { value, span })
        });
        if self.has_room(self.program.constants.len()) {
            self.program.constants.push(Constant { name, value });
        }
    }

    fn error_message(&mut self, tokens: &[Token<'a>]) {
        let name = self.new_name(tokens[0]);
        let value = self.declared_value(tokens, &ERROR);
        let text = value.and_then(|token| self.message_text(token));
        if self.has_room(self.program.errors.len()) {
            self.program.errors.push(ErrorMessage { name, text });
        }
    }

    fn message_text(&mut self, token: Token<'a>) -> Option<&'a str> {
        let span = token.word.span;
        if token.kind != TokenKind::String {
            self.report
                .error(codes::BAD_STRING, span, ERROR.rule)
                .hint(ERROR.hint);
            return None;
        }
        let text = token.word.text.trim_matches('"');
        self.check_length(span, text, "this message");
        Some(text)
    }

    /// The one word that follows a declaration's name.
    fn declared_value(&mut self, tokens: &[Token<'a>], form: &Form) -> Option<Token<'a>> {
        let name = tokens[0].word;
        let error = match tokens {
            [_, value] => return Some(*value),
            [_, _, extra, ..] => {
                let last = tokens[tokens.len() - 1].word;
                let span = name.span.to(last.span);
                let error = self.report.error(codes::EXTRA_OPERAND, span, form.rule);
                error.hint = comment_hint(extra.word.text, Some(COMMENT));
                error
            }
            _ => self
                .report
                .error(codes::MISSING_OPERAND, name.span, form.rule),
        };
        error.or_hint(form.hint);
        None
    }

    fn variable(&mut self, tokens: &[Token<'a>], locals: &mut Vec<Word<'a>>) {
        let name = self.new_name(tokens[0]);
        if let Some(extra) = tokens.get(1) {
            let message = "a variable is declared by its name alone";
            let error = self
                .report
                .error(codes::EXTRA_OPERAND, extra.word.span, message);
            error.hint = comment_hint(extra.word.text, Some(COMMENT));
            error.or_hint(
                "declare one a line: each starts as 0. If this is code, close the block above it",
            );
        }
        if self.has_room(locals.len()) {
            locals.push(name);
        }
    }
}
