//! How the Mic-1's IJVM runs on the shared engine.

use std::rc::Rc;

use crate::machines::intvm::{Code, Dialect, EmptyReturn, FrontEnd, IntVm, Layout};
use crate::model::{Panel, PanelInfo, Register, Setup};
use crate::source::Diagnostic;

const STACK_WORDS: usize = 1 << 24;
/// Of those, this many are set aside for main's variables, since a binary doesn't give their number.
const MAIN_VARIABLE_WORDS: usize = 1 << 16;
/// The Mic-1's registers at the start, as word addresses.
const FIRST_CPP: usize = 0x4000;
const FIRST_SP: i32 = 0x8000;
const FIRST_LV: i32 = 0xC000;

#[derive(Clone, PartialEq, Hash)]
pub struct Mic1;

impl Dialect for Mic1 {
    type Extra = ();

    const WORD_BITS: u32 = 32;
    const LAYOUT: Layout = Layout::Linked;
    const EMPTY_RETURN: EmptyReturn = EmptyReturn::GivesZero;
    const BARE_MAIN_ADDRESS: Option<i32> = Some(FIRST_LV);
    const VARIABLES: &str = "locals";
    const OPERANDS: &str = "operand stack";
}

impl FrontEnd for Mic1 {
    fn boot(code: &Rc<Code<Self>>, _: &Setup) -> Result<IntVm<Self>, Diagnostic> {
        // Main's variables lie apart in the Mic-1, but are the first cells here.
        let variables = code.module.methods[0].locals;
        IntVm::new(
            code,
            FIRST_SP + 1 - variables as i32,
            STACK_WORDS - MAIN_VARIABLE_WORDS + variables,
            &[],
        )
    }

    fn registers(vm: &IntVm<Self>) -> Vec<Register> {
        vm.linked_registers(FIRST_CPP)
    }

    fn panels() -> Vec<PanelInfo> {
        vec![PanelInfo::new("Constant pool"), PanelInfo::new("Arrays")]
    }

    fn panel(vm: &IntVm<Self>, index: usize, _width: usize) -> Panel<'_> {
        if index == 0 {
            vm.constants_panel()
        } else {
            vm.arrays_panel()
        }
    }

    fn closing_output(vm: &IntVm<Self>) -> Vec<u8> {
        if vm.is_at_own_error() {
            b"ERROR".into()
        } else {
            Vec::new()
        }
    }
}
