//! How the Mic-1's IJVM runs on the shared engine.

use std::rc::Rc;

use crate::machines::common::Case;
use crate::machines::intvm::{
    BareMain, Code, Dialect, EmptyReturn, FrontEnd, IntVm, Memory, SourceRules,
};
use crate::model::{Panel, PanelInfo, Register, Setup};
use crate::source::Diagnostic;

const STACK_WORDS: usize = 1 << 24;

/// Of those, this many are set aside for main's variables, since a binary doesn't give their number.
const MAIN_VARIABLE_WORDS: usize = 1 << 16;

// The Mic-1's registers at the start, as word addresses.
const FIRST_CPP: usize = 0x4000;
const FIRST_SP: i32 = 0x8000;
const FIRST_LV: i32 = 0xC000;

/// The dialect of Tanenbaum's Mic-1 and the assemblers that follow it.
#[derive(Clone, PartialEq, Hash)]
pub struct Mic1;

impl Dialect for Mic1 {
    type Extra = ();
    type Layout = BareMain<FIRST_LV>;

    const WORD_BITS: u32 = 32;
    const EMPTY_RETURN: EmptyReturn = EmptyReturn::GivesZero;
    const TAKES_TABLE: bool = true;
    const WARNS_OF_ADDED: bool = true;
}

impl FrontEnd for Mic1 {
    const SOURCE: SourceRules = SourceRules {
        operand_separator: " ",
        name_case: Case::Forgiven,
        number_range: -255..=255,
        constant_range: -(u32::MAX as i64)..=u32::MAX as i64,
        has_expressions: false,
        adds_wide: false,
        requires_return: false,
        refuses_empty_method: false,
        max_method_bytes: usize::MAX,
    };

    fn boot(code: &Rc<Code<Self>>, _: &Setup) -> Result<IntVm<Self>, Diagnostic> {
        // Main's variables are the first cells, and the one after them is the word above SP.
        let variables = code.module.methods[code.module.main].locals;
        let memory = Memory {
            base: FIRST_SP + 1 - variables as i32,
            limit: STACK_WORDS - MAIN_VARIABLE_WORDS + variables,
        };
        IntVm::new(code, memory, &[])
    }

    fn registers(vm: &IntVm<Self>) -> Vec<Register> {
        vm.tanenbaum_registers(FIRST_CPP)
    }

    fn panels() -> Vec<PanelInfo> {
        vec![PanelInfo::new("Constant pool"), PanelInfo::new("Arrays")]
    }

    fn panel(vm: &IntVm<Self>, index: usize) -> Panel<'_> {
        match index {
            0 => vm.constants_panel(),
            _ => vm.arrays_panel(),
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
