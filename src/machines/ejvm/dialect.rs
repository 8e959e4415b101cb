//! How eJVM runs on the shared engine, and its registers and panes.

use std::ops::Range;
use std::rc::Rc;

use super::load::Field;
use crate::machines::intvm::{Code, Dialect, EmptyReturn, FrontEnd, IntVm, Layout};
use crate::model::{Panel, PanelInfo, PanelRow, Register, Setup, SiteRole, Tone, Value, View};
use crate::source::Diagnostic;

const DEFAULT_STACK_BYTES: u32 = 1 << 20;
const BYTES_IN_A_ROW: usize = 4;

#[derive(Clone, PartialEq, Hash)]
pub struct Ejvm;

impl Dialect for Ejvm {
    /// The executable's fields other than its code.
    type Extra = Vec<Field>;

    const WORD_BITS: u32 = 16;
    const LAYOUT: Layout = Layout::PreambleFirst;
    const EMPTY_RETURN: EmptyReturn = EmptyReturn::Faults;
    const VARIABLES: &str = "vstack";
    const OPERANDS: &str = "wstack";
}

impl FrontEnd for Ejvm {
    fn boot(code: &Rc<Code<Self>>, setup: &Setup) -> Result<IntVm<Self>, Diagnostic> {
        IntVm::new(
            code,
            0,
            setup.stack_size.unwrap_or(DEFAULT_STACK_BYTES) as usize,
            &[],
        )
    }

    fn registers(vm: &IntVm<Self>) -> Vec<Register> {
        let mode = if vm.devices.prints_numbers {
            "NUMBER"
        } else {
            "CHAR"
        };
        vec![
            Register::new("PC", Value::Address(vm.program_counter())),
            Register::new("FP", Value::Address(vm.frame_pointer())),
            Register::new("SP", Value::Address(vm.stack_pointer())),
            Register::new("mode", Value::Other(mode.into())),
        ]
    }

    fn panels() -> Vec<PanelInfo> {
        vec![PanelInfo::new("Constants"), PanelInfo::new("Bytes")]
    }

    fn panel(vm: &IntVm<Self>, index: usize, _width: usize) -> Panel<'_> {
        if index == 0 {
            vm.constants_panel()
        } else {
            bytes_panel(vm)
        }
    }

    fn closing_output(vm: &IntVm<Self>) -> Vec<u8> {
        vm.devices.text_out.leftover()
    }
}

/// The fields before the code, a row for each instruction, and the fields after it.
fn bytes_panel(vm: &IntVm<Ejvm>) -> Panel<'_> {
    let (bytes, sites) = (&vm.code.module.bytes, &vm.code.listing.sites);
    let row = move |range: Range<usize>, name: &str, meaning: &str, tone: Tone| {
        let hex: String = bytes[range.clone()]
            .iter()
            .map(|byte| format!("{byte:02X} "))
            .collect();
        let mark = if tone == Tone::Current { '▶' } else { ' ' };
        PanelRow::new([
            Tone::part(Tone::Faint, format!("{mark}{:04X} ", range.start)),
            tone.part(format!("{hex:<width$}", width = 3 * BYTES_IN_A_ROW)),
            Tone::part(Tone::Name, format!("{name} ").trim_start()),
            tone.part(meaning),
        ])
    };
    let field_rows = vm.code.extra.iter().flat_map(|field| {
        field
            .bytes
            .clone()
            .step_by(BYTES_IN_A_ROW)
            .map(move |at| (at, field))
    });
    let (before, after): (Vec<_>, Vec<_>) = field_rows.partition(|&(at, _)| {
        at < sites
            .get(crate::model::InstructionId::new(0))
            .address
            .offset()
    });
    let current = vm.next_instruction();
    Panel::new(
        before.len() + sites.len() + after.len(),
        current.map(|at| before.len() + at.index()),
        move |index| {
            let instruction = index.wrapping_sub(before.len());
            if instruction < sites.len() {
                let site = sites.get(crate::model::InstructionId::new(instruction));
                let tone = if current == Some(crate::model::InstructionId::new(instruction)) {
                    Tone::Current
                } else {
                    Tone::Plain
                };
                let text = if site.role == SiteRole::PastEnd {
                    "(end of the method)"
                } else {
                    &site.text
                };
                return row(
                    site.address.offset()..site.address.offset() + site.bytes.len(),
                    "",
                    text,
                    tone,
                );
            }
            let (at, field) = before
                .get(index)
                .copied()
                .unwrap_or_else(|| after[instruction - sites.len()]);
            let (name, meaning) = if at == field.bytes.start {
                (field.name, &*field.meaning)
            } else {
                ("", "")
            };
            row(
                at..field.bytes.end.min(at + BYTES_IN_A_ROW),
                name,
                meaning,
                Tone::Plain,
            )
        },
    )
}
