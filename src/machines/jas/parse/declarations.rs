//! The blocks that declare constants and variables.

use super::blocks::Parser;
use super::directives::{CONSTANT_END, End, VARIABLE_END};
use super::statements::{Statements, report_other_line};
use super::{Node, Rule, items, literal};
use crate::machines::common::Word;
use crate::machines::common::spelling::comment_hint;
use crate::machines::jas::COMMENT;
use crate::machines::jas::limits::{MAX_OPERANDS, MAX_POOL_WORDS, MAX_SLOTS};
use crate::machines::jas::syntax::{Constant, Statement};
use crate::source::{Span, codes};

impl<'a> Parser<'a, '_> {
    /// Adds the constants of a `.constant` block to the program.
    pub(super) fn constant_block(&mut self, block: &Node<'a>) {
        let start = block.first_child().word();
        self.check_spelling(start);
        let has_had_code = self.program.main.is_some() || !self.program.methods.is_empty();
        if self.has_had_constants || has_had_code {
            let message = "constants are declared in one block, before main and every method";
            self.report
                .error(codes::MISPLACED, start.span, message)
                .hint("keep them all in one `.constant` block, at the top of the file");
        }
        self.has_had_constants = true;

        for line in items(Rule::constant_line, self.source, lines_of(block)) {
            match line.rule() {
                Rule::constant => self.constant(&line),
                Rule::label => self.report_misplaced_label(line.span(), CONSTANT_END),
                _ => report_other_line(&line, self.report),
            }
        }
        self.check_end(block, CONSTANT_END);
    }

    fn constant(&mut self, line: &Node<'a>) {
        let name = line.first_child().word();
        let value = line
            .child(Rule::operand)
            .map(|operand| literal::operand(&operand.first_child()))
            .filter(|operand| operand.word.text != "=");
        if value.is_none() {
            let message = "a constant is a name and a number";
            self.report
                .error(codes::SYNTAX, name.span, message)
                .hint("write for example `OBJREF 0x40`, with no `=`");
        }
        if self.program.constants.len() <= MAX_POOL_WORDS {
            self.program.constants.push(Constant { name, value });
        }
    }

    /// The names that a `.var` block declares.
    pub(super) fn variable_block(&mut self, block: &Node) -> Vec<Word<'a>> {
        self.check_spelling(block.first_child().word());
        let mut names = Vec::new();
        let mut statements = Statements::within(self.source, lines_of(block), MAX_OPERANDS);
        while let Some(statement) = statements.next(self.report) {
            let (Statement::Instruction(line) | Statement::Print(line)) = &statement else {
                self.report_misplaced_label(statement.span(), VARIABLE_END);
                continue;
            };
            // In `a, b` both are declared, so that their uses give no further errors.
            let is_list = line.mnemonic.text.ends_with(',') && !line.operands.is_empty();
            if is_list {
                let listed = items(Rule::parameter, self.source, line.span());
                names.extend(listed.map(|name| name.word()).take(MAX_OPERANDS));
            } else {
                names.push(line.mnemonic);
            }
            names.truncate(MAX_SLOTS);
            if let Some(extra) = line.operands.first() {
                self.report_text_after_variable(extra.word);
            }
        }
        self.check_end(block, VARIABLE_END);
        names
    }

    /// Reports a `.var` block that is not at the start of a method.
    pub(super) fn report_misplaced_variables(&mut self, block: &Node) {
        let message = "variables are declared at the start of a method";
        self.report
            .error(codes::MISPLACED, block.first_child().span(), message)
            .hint("put this block just below `.main` or `.method`");
    }

    fn report_misplaced_label(&mut self, label: Span, end: End) {
        self.report
            .error(codes::MISPLACED, label, "code can't stand in this block")
            .hint(format!("perhaps `{}` is missing above it", end.spelling));
    }

    fn report_text_after_variable(&mut self, extra: Word) {
        let message = "a variable is declared by its name alone";
        let error = self.report.error(codes::SYNTAX, extra.span, message);
        error.hint = comment_hint(extra.text, Some(COMMENT));
        error.or_hint(
            "declare one a line: each starts as 0. If this is code, close the block above it",
        );
    }
}

/// What a `.constant` or `.var` block holds, which may be nothing.
fn lines_of(block: &Node) -> Span {
    match block.child(Rule::lines) {
        Some(lines) => lines.span(),
        None => Span::default(),
    }
}
