//! What each of the three machines adds around the engine: its start, its registers and its panes.

use std::rc::Rc;

use super::{Code, Dialect, IntVm};
use crate::model::{CourseTrace, Panel, PanelInfo, Register, Setup};
use crate::source::Diagnostic;

/// The parts of a machine that the interpreter's loop has no use for.
pub trait FrontEnd: Dialect {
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
