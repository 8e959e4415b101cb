//! The lines that open and close blocks.

use super::blocks::Parser;
use super::{DIRECTIVES, NAPLES_ENDS, Node, Rule};
use crate::machines::common::Word;
use crate::machines::common::spelling::unknown_word;
use crate::source::codes;

/// The directive that closes a kind of block.
#[derive(Clone, Copy)]
pub(super) struct End {
    rule: Rule,
    pub spelling: &'static str,
}

pub(super) const CONSTANT_END: End = End {
    rule: Rule::constant_end,
    spelling: ".end-constant",
};
pub(super) const VARIABLE_END: End = End {
    rule: Rule::variable_end,
    spelling: ".end-var",
};
pub(super) const MAIN_END: End = End {
    rule: Rule::main_end,
    spelling: ".end-main",
};
pub(super) const METHOD_END: End = End {
    rule: Rule::method_end,
    spelling: ".end-method",
};

impl Parser<'_, '_> {
    /// Reports a directive that the grammar takes only so that its block can be read.
    pub(super) fn check_spelling(&mut self, directive: Word) {
        let mut spellings = DIRECTIVES.iter().chain(&NAPLES_ENDS);
        if !spellings.any(|known| directive.is(known)) {
            unknown_word(self.report, "directive", directive, DIRECTIVES.into_iter());
        }
    }

    /// Checks that a block ends, and with the right directive.
    pub(super) fn check_end(&mut self, block: &Node, wanted: End) {
        let Some(end) = block.child(Rule::block_end) else {
            let start = block.first_child().span();
            self.report
                .error(codes::UNCLOSED_BLOCK, start, "this block is never closed")
                .hint(format!("add `{}` after its last line", wanted.spelling));
            return;
        };
        let directive = end.first_child();
        let is_naples_main_end = wanted.rule == Rule::main_end && directive.word().is(".endmethod");
        if directive.rule() == wanted.rule {
            self.check_spelling(directive.word());
        } else if !is_naples_main_end {
            self.report_unopened(&end, Some(wanted));
        }
    }

    /// `wanted` is the end of the block that is open in its place.
    pub(super) fn report_unopened(&mut self, end: &Node, wanted: Option<End>) {
        let directive = end.first_child().word();
        let message = format!("`{}` has no open block to close", directive.text);
        let error = self
            .report
            .error(codes::UNOPENED_BLOCK, directive.span, message);
        if let Some(wanted) = wanted {
            error.hint(format!("the open block ends with `{}`", wanted.spelling));
        }
    }
}
