//! How the Aarhus IJVM runs on the shared engine: one memory for code, pool and stack.
//!
//! ```text
//!   word 0       the code, padded to whole words
//!   CPP          the constant pool
//!   after it     the stack, up to the end of the memory
//! ```

use std::rc::Rc;

use super::trace::Columns;
use crate::machines::common::Case;
use crate::machines::common::numbers::parse_c_integer;
use crate::machines::intvm::{
    Builtin, Code, Dialect, EmptyReturn, FrontEnd, IntVm, Kind, LinkPointer, Memory, Module,
    SourceRules,
};
use crate::model::{CourseTrace, Panel, PanelInfo, Register, Setup};
use crate::source::words::{clip, count};
use crate::source::{Diagnostic, Place, codes};

const WORD_BYTES: usize = 4;
const MEMORY_WORDS: usize = 640 * 1024 / WORD_BYTES;

/// The operand of `invokevirtual` from which on it means a built-in method.
pub const FIRST_BUILTIN: usize = 0x8000;

/// The dialect of the Aarhus ijvm-tools.
#[derive(Clone, PartialEq, Hash)]
pub struct Aarhus;

impl Dialect for Aarhus {
    type Extra = Columns;
    type Layout = LinkPointer;

    const WORD_BITS: u32 = 32;
    const EMPTY_RETURN: EmptyReturn = EmptyReturn::GivesSavedLv;
    const CLEARS_LOCALS: bool = false;
    const GUARDS_LINK: bool = true;
    const TAKES_TABLE: bool = true;
    const BUILTINS: &[Builtin] = &[
        Builtin {
            operand: FIRST_BUILTIN,
            name: "getchar",
            kind: Kind::GetChar,
        },
        Builtin {
            operand: FIRST_BUILTIN + 1,
            name: "putchar",
            kind: Kind::PutChar,
        },
    ];

    fn small_frame_hint(locals_needed: usize) -> Option<String> {
        Some(format!(
            "perhaps it needs `.locals {locals_needed}`, or `.args` is too low: \
             `.args` counts the object reference, in slot 0"
        ))
    }
}

impl FrontEnd for Aarhus {
    const SOURCE: SourceRules = SourceRules {
        operand_separator: ", ",
        name_case: Case::Ignored,
        number_range: i8::MIN as i64..=i8::MAX as i64,
        constant_range: i32::MIN as i64..=i32::MAX as i64,
        has_expressions: true,
        adds_wide: true,
        requires_return: false,
        refuses_empty_method: true,
        max_method_bytes: usize::MAX,
    };

    fn boot(code: &Rc<Code<Self>>, setup: &Setup) -> Result<IntVm<Self>, Diagnostic> {
        let arguments = main_arguments(&code.module, &setup.arguments)?;
        let base = pool_address(code) + code.footprint.pool_words;
        let Some(limit) = MEMORY_WORDS.checked_sub(base) else {
            let message = "the program doesn't fit in the machine's 640 KiB";
            let error = Diagnostic::error(codes::LIMIT_EXCEEDED, Place::WholeFile, message);
            return Err(error);
        };
        let base = base as i32;
        IntVm::new(code, Memory { base, limit }, &arguments)
    }

    fn registers(vm: &IntVm<Self>) -> Vec<Register> {
        vm.tanenbaum_registers(pool_address(&vm.code))
    }

    fn panels() -> Vec<PanelInfo> {
        vec![PanelInfo::new("Constant pool")]
    }

    fn panel(vm: &IntVm<Self>, _index: usize) -> Panel<'_> {
        vm.constants_panel()
    }

    fn closing_output(vm: &IntVm<Self>) -> Vec<u8> {
        match vm.devices.result {
            Some(value) => format!("return value: {value}\n").into(),
            None => Vec::new(),
        }
    }

    fn course_trace(vm: &IntVm<Self>) -> Option<&dyn CourseTrace> {
        Some(vm)
    }
}

/// The value of CPP.
fn pool_address(code: &Code<Aarhus>) -> usize {
    code.footprint.code_bytes.div_ceil(WORD_BYTES)
}

/// The words that main is called with, after its object reference.
fn main_arguments(module: &Module, texts: &[String]) -> Result<Vec<i32>, Diagnostic> {
    let wanted = module.methods[module.main].arguments.saturating_sub(1);
    if texts.len() != wanted {
        let message = format!(
            "incorrect number of arguments: main takes {}, and got {}",
            count(wanted, "argument"),
            texts.len()
        );
        let hint = if texts.len() < wanted {
            "write them after the file's name; `.args` counts the object reference too"
        } else if wanted == 0 {
            r#"give it input instead, as in `--input-text "5\n"`, or write `.args 2` for one argument"#
        } else {
            "main takes one fewer than its `.args` says, as that counts the object reference too"
        };
        return Err(bad_arguments(message, hint));
    }
    texts.iter().map(|text| parse_argument(text)).collect()
}

fn parse_argument(text: &str) -> Result<i32, Diagnostic> {
    // The course's tool takes a word's bits, so 0xffffffff is -1.
    let signed_or_unsigned = i64::from(i32::MIN)..=i64::from(u32::MAX);
    if let Some(number) = parse_c_integer(text)
        && signed_or_unsigned.contains(&number)
    {
        return Ok(number as i32);
    }
    let message = format!("invalid argument to main method: `{}`", clip(text));
    let hint = "an argument is a number of 32 bits, in decimal, hex or octal";
    Err(bad_arguments(message, hint))
}

fn bad_arguments(message: String, hint: &str) -> Diagnostic {
    Diagnostic::error(codes::BAD_ARGUMENTS, Place::WholeFile, message).with_hint(hint)
}
