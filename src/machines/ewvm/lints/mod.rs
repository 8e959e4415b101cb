//! Warnings, for `check`, about code that runs without a fault and gives a wrong answer.

mod arguments;
mod operands;

use super::code::Code;
use crate::source::{Diagnostic, Report};

/// All of them, in reading order.
pub fn all(code: &Code) -> Vec<Diagnostic> {
    let mut report = Report::default();
    operands::lint(code, &mut report);
    arguments::lint(code, &mut report);
    report.into_diagnostics()
}
