//! What each of the three machines adds around the engine: its start, its registers and its panes.

use std::rc::Rc;

use super::{Code, Dialect, IntVm};
use crate::model::{CourseTrace, Panel, PanelInfo, Register, Setup};
use crate::source::Diagnostic;

pub trait FrontEnd: Dialect {
    fn boot(code: &Rc<Code<Self>>, setup: &Setup) -> Result<IntVm<Self>, Diagnostic>;

    fn registers(vm: &IntVm<Self>) -> Vec<Register>;

    fn panels() -> Vec<PanelInfo>;

    fn panel(vm: &IntVm<Self>, index: usize, width: usize) -> Panel<'_>;

    fn closing_output(vm: &IntVm<Self>) -> Vec<u8>;

    fn course_trace(_vm: &IntVm<Self>) -> Option<&dyn CourseTrace> {
        None
    }
}
