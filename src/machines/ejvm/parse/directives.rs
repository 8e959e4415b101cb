//! The lines that open and close blocks.

use super::{COMMENT, Node, Rule, TreeBuilder};
use crate::machines::common::Word;
use crate::machines::common::spelling::{comment_hint, unknown_word};
use crate::source::{Span, codes};

/// Every directive, in eJVM's own spelling.
pub const DIRECTIVES: [&str; 9] = [
    ".program",
    ".constants",
    ".end-constants",
    ".errors",
    ".end-errors",
    ".method",
    ".end-method",
    ".vars",
    ".end-vars",
];

impl<'a> TreeBuilder<'a, '_> {
    /// Checks the spelling of a directive that stands alone on its line, and returns it.
    pub(super) fn directive(&mut self, line: &Node<'a>) -> Word<'a> {
        let tokens = self.tokens(line.span());
        let directive = tokens[0].word;
        let Some(name) = DIRECTIVES.into_iter().find(|name| directive.is(name)) else {
            unknown_word(self.report, "directive", directive, DIRECTIVES.into_iter());
            return directive;
        };
        if let Some(extra) = tokens.get(1) {
            let message = format!("`{name}` stands alone on its line");
            let error = self
                .report
                .error(codes::EXTRA_OPERAND, extra.word.span, message);
            error.hint = comment_hint(extra.word.text, Some(COMMENT));
            error.or_hint("remove what follows, or put it on a line of its own");
        }
        directive
    }

    /// A directive that is unknown, or a `.vars` inside another.
    pub(super) fn stray_directive(&mut self, line: &Node<'a>) {
        if self.directive(line).is(".vars") {
            self.misplaced_variables(line);
        }
    }

    /// Reports a `.vars` line that is not at the start of a method.
    pub(super) fn misplaced_variables(&mut self, line: &Node<'a>) {
        let message = "variables are declared at the start of a method";
        self.report
            .error(codes::MISPLACED, line.span(), message)
            .hint("move this block to just below the method's first line");
    }

    /// Checks that a block, whose first line is at `opener`, ends with the directive `closer`.
    pub(super) fn close_block(&mut self, block: &Node<'a>, opener: Span, closer: &str) {
        // Every block is its first line, its other lines, and perhaps an end.
        match block.children().nth(2) {
            Some(end) if end.rule() == Rule::wrong_end => self.unopened_block(&end, Some(closer)),
            Some(end) => {
                self.directive(&end);
            }
            None => {
                self.report
                    .error(codes::UNCLOSED_BLOCK, opener, "this block is never closed")
                    .hint(format!("add `{closer}` after its last line"));
            }
        }
    }

    /// Reports the end of a block that is not open. `expected` would close the one that is.
    pub(super) fn unopened_block(&mut self, end: &Node<'a>, expected: Option<&str>) {
        let closer = self.directive(end);
        let message = format!("`{}` has no open block to close", closer.text);
        let error = self
            .report
            .error(codes::UNOPENED_BLOCK, closer.span, message);
        if let Some(expected) = expected {
            error.hint(format!("did you mean `{expected}`?"));
        }
    }
}
