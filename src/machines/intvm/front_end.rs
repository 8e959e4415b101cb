//! What each of the three machines adds around the engine: its start, its registers and its panes.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::{Code, Dialect, IntVm};
use crate::machines::common::Case;
use crate::model::{CourseTrace, Panel, PanelInfo, Register, Setup};
use crate::source::Diagnostic;

/// The parts of a machine that the interpreter's loop has no use for.
pub trait FrontEnd: Dialect {
    /// What its assembler takes.
    const SOURCE: SourceRules;

    /// The machine at step 0, or why it can't start with this setup.
    fn boot(code: &Rc<Code<Self>>, setup: &Setup) -> Result<IntVm<Self>, Diagnostic>;

    /// The registers, in the order that the course lists them.
    fn registers(vm: &IntVm<Self>) -> Vec<Register>;

    /// The machine's further panes.
    fn panels() -> Vec<PanelInfo>;

    /// The rows of one of [`FrontEnd::panels`].
    fn panel(vm: &IntVm<Self>, index: usize) -> Panel<'_>;

    /// What the course's tool prints once the run is over.
    fn closing_output(vm: &IntVm<Self>) -> Vec<u8>;

    /// The course's own trace format, if it has one.
    fn course_trace(_vm: &IntVm<Self>) -> Option<&dyn CourseTrace> {
        None
    }
}

/// As much of a language as the editor needs, to write an instruction and to know if it assembles.
pub struct SourceRules {
    /// What stands between two operands.
    pub operand_separator: &'static str,
    pub name_case: Case,
    /// The decimal numbers that can be an instruction's operand.
    pub number_range: RangeInclusive<i64>,
    /// The decimal numbers that can be a constant's value.
    pub constant_range: RangeInclusive<i64>,
    /// Whether variables and constants are written as numbers, and the assembler makes the pool.
    pub has_expressions: bool,
    /// Whether the assembler puts `wide` before a slot above 255.
    pub adds_wide: bool,
    /// Whether a method has to contain a return.
    pub requires_return: bool,
    /// Whether a method has to contain an instruction or a label.
    pub refuses_empty_method: bool,
    pub max_method_bytes: usize,
}
