//! How the Aarhus IJVM runs on the shared engine: one memory for code, pool and stack.

use std::rc::Rc;

use super::trace::Columns;
use crate::machines::common::numbers::parse_c_integer;
use crate::machines::intvm::{Code, Dialect, EmptyReturn, FrontEnd, IntVm, Kind, Layout, Module};
use crate::model::{CourseTrace, Panel, PanelInfo, Register, Setup};
use crate::source::words::{clip, count};
use crate::source::{Diagnostic, Place};

const MEMORY_WORDS: usize = 640 * 1024 / 4;
pub const FIRST_BUILTIN: usize = 0x8000;

#[derive(Clone, PartialEq, Hash)]
pub struct Aarhus;

impl Dialect for Aarhus {
    type Extra = Columns;

    const WORD_BITS: u32 = 32;
    const LAYOUT: Layout = Layout::Linked;
    const EMPTY_RETURN: EmptyReturn = EmptyReturn::GivesSavedLv;
    const CLEARS_LOCALS: bool = false;
    const BUILTINS: &[(usize, &str, Kind)] = &[
        (FIRST_BUILTIN, "getchar", Kind::GetChar),
        (FIRST_BUILTIN + 1, "putchar", Kind::PutChar),
    ];
    const VARIABLES: &str = "locals";
    const OPERANDS: &str = "operand stack";
}

impl FrontEnd for Aarhus {
    fn boot(code: &Rc<Code<Self>>, setup: &Setup) -> Result<IntVm<Self>, Diagnostic> {
        let module = &code.module;
        let wanted = module.methods[module.main].arguments.saturating_sub(1);
        if setup.arguments.len() != wanted {
            let message = format!(
                "incorrect number of arguments: main takes {}, and got {}",
                count(wanted, "argument"),
                setup.arguments.len()
            );
            let hint = "write them after the file's name; `.args` counts the object reference too";
            return Err(Diagnostic::error(
                crate::source::codes::UNSORTED,
                Place::WholeFile,
                message,
            )
            .with_hint(hint));
        }
        let arguments = setup
            .arguments
            .iter()
            .map(|text| argument(text))
            .collect::<Result<Vec<_>, _>>()?;
        let base = pool_address(module) + module.constants.len();
        let too_big = || {
            Diagnostic::error(
                crate::source::codes::UNSORTED,
                Place::WholeFile,
                "the program doesn't fit in the machine's 640 KiB",
            )
        };
        IntVm::new(
            code,
            base as i32,
            MEMORY_WORDS.checked_sub(base).ok_or_else(too_big)?,
            &arguments,
        )
    }

    fn registers(vm: &IntVm<Self>) -> Vec<Register> {
        vm.linked_registers(pool_address(&vm.code.module))
    }

    fn panels() -> Vec<PanelInfo> {
        vec![PanelInfo::new("Constant pool")]
    }

    fn panel(vm: &IntVm<Self>, _index: usize, _width: usize) -> Panel<'_> {
        vm.constants_panel()
    }

    fn closing_output(vm: &IntVm<Self>) -> Vec<u8> {
        vm.devices
            .result
            .map(|value| format!("return value: {value}\n").into())
            .unwrap_or_default()
    }

    fn course_trace(vm: &IntVm<Self>) -> Option<&dyn CourseTrace> {
        Some(vm)
    }
}

fn pool_address(module: &Module) -> usize {
    module.bytes.len().div_ceil(4)
}

fn argument(text: &str) -> Result<i32, Diagnostic> {
    let number =
        parse_c_integer(text).filter(|number| (i32::MIN.into()..=u32::MAX.into()).contains(number));
    number.map(|number| number as i32).ok_or_else(|| {
        Diagnostic::error(
            crate::source::codes::UNSORTED,
            Place::WholeFile,
            format!("invalid argument to main method: `{}`", clip(text)),
        )
        .with_hint("an argument is a number of 32 bits, in decimal, hex or octal")
    })
}
