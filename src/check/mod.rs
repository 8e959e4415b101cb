//! Finds bugs without a run, by following the stack's depth through the control flow.
//!
//! `walk` works out the depths, and each file beside it looks for one kind of mistake in them.
//! Wherever the depth can't be known, nothing is said: a correct program must get no false alarm.

mod bit_set;
mod clashes;
mod exits;
mod outcomes;
mod path;
mod spares;
#[cfg(test)]
mod tests;
mod underflows;
mod unreachable;
mod walk;

use self::walk::Walk;
use crate::model::{FlowGraph, InstructionId, Listing, Program};
use crate::source::{Diagnostic, ErrorCode, Place, Report, codes};

/// Paths bring different numbers of values to one instruction.
pub const UNEVEN_STACK: ErrorCode = ErrorCode::new("uneven-stack");

/// A loop leaves more values on the stack with each lap.
pub const LEAKING_LOOP: ErrorCode = ErrorCode::new("leaking-loop");

/// No path leads to some code.
pub const UNREACHABLE_CODE: ErrorCode = ErrorCode::new("unreachable-code");

/// All the warnings about a program, its assembler's too, in reading order.
pub fn warnings(program: &Program) -> Vec<Diagnostic> {
    let mut report = Report::default();
    for warning in program.warnings.iter().chain(&program.lints) {
        report.add(warning.clone());
    }
    if program.listing.is_empty() {
        let message = "the program has no instructions";
        report
            .warning(codes::EMPTY_PROGRAM, Place::WholeFile, message)
            .hint("perhaps this is the wrong file, or it was not saved");
        // That it runs past its end, and the like, would only say the same again.
        return report.into_diagnostics();
    }
    let graph = program.image.flow();
    let analysis = Analysis {
        listing: &program.listing,
        graph: &graph,
        walk: outcomes::settled_walk(&graph),
    };
    underflows::find(&analysis, &mut report);
    exits::find(&analysis, &mut report);
    clashes::find(&analysis, &mut report);
    unreachable::find(&analysis, &mut report);
    report.into_diagnostics()
}

/// All that is known of a program.
struct Analysis<'a> {
    listing: &'a Listing,
    graph: &'a FlowGraph,
    walk: Walk<'a>,
}

impl Analysis<'_> {
    fn warning(
        &self,
        code: ErrorCode,
        instruction: InstructionId,
        message: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic::warning(code, self.listing.place_of(instruction), message)
    }

    /// Whether a node stands for the place just past some code.
    fn is_past_end(&self, instruction: InstructionId) -> bool {
        self.listing.sites.is_past_end(instruction)
    }
}
