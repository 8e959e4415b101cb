//! How eJVM runs on the shared engine, and its registers and panes.

use std::ops::Range;
use std::rc::Rc;

use super::limits::MAX_METHOD_BYTES;
use super::load::Field;
use crate::machines::common::Case;
use crate::machines::intvm::{
    Code, Dialect, EmptyReturn, FrontEnd, IntVm, Memory, PreambleFirst, SourceRules,
};
use crate::model::{
    Gauge, InstructionId, Panel, PanelInfo, PanelRow, Register, Setup, SiteRole, Tone, Value, View,
};
use crate::source::Diagnostic;

const DEFAULT_STACK_BYTES: u32 = 1 << 20;
const BYTES_IN_A_ROW: usize = 4;

/// The dialect of the eJVM specification.
#[derive(Clone, PartialEq, Hash)]
pub struct Ejvm;

impl Dialect for Ejvm {
    /// The executable's fields other than its code.
    type Extra = Vec<Field>;
    type Layout = PreambleFirst;

    const WORD_BITS: u32 = 16;
    const EMPTY_RETURN: EmptyReturn = EmptyReturn::Faults;
}

impl FrontEnd for Ejvm {
    const SOURCE: SourceRules = SourceRules {
        operand_separator: " ",
        name_case: Case::Matters,
        number_range: i16::MIN as i64..=i16::MAX as i64,
        constant_range: i16::MIN as i64..=i16::MAX as i64,
        has_expressions: false,
        adds_wide: false,
        requires_return: true,
        refuses_empty_method: true,
        max_method_bytes: MAX_METHOD_BYTES,
    };

    fn boot(code: &Rc<Code<Self>>, setup: &Setup) -> Result<IntVm<Self>, Diagnostic> {
        let stack_bytes = setup.stack_size.unwrap_or(DEFAULT_STACK_BYTES);
        let memory = Memory {
            base: PreambleFirst::STACK_TOP,
            limit: stack_bytes as usize,
        };
        IntVm::new(code, memory, &[])
    }

    fn registers(vm: &IntVm<Self>) -> Vec<Register> {
        let mode = if vm.devices.prints_numbers {
            "NUMBER"
        } else {
            "CHAR"
        };
        vec![
            Register::new("PC", Value::Address(vm.program_counter())).on_gauge(Gauge::Address),
            Register::new("FP", Value::Address(vm.frame_pointer())).on_gauge(Gauge::FramePointer),
            Register::new("SP", Value::Address(vm.stack_pointer())).on_gauge(Gauge::StackPointer),
            Register::new("mode", Value::Other(mode.into())),
        ]
    }

    fn panels() -> Vec<PanelInfo> {
        vec![PanelInfo::new("Constants"), PanelInfo::new("Bytes")]
    }

    fn panel(vm: &IntVm<Self>, index: usize) -> Panel<'_> {
        match index {
            0 => vm.constants_panel(),
            _ => BytesPanel::new(vm).into_panel(),
        }
    }

    fn closing_output(vm: &IntVm<Self>) -> Vec<u8> {
        vm.devices.text_out.leftover()
    }
}

/// The whole executable: the fields before the code, a row for each instruction, and the fields after.
struct BytesPanel<'a> {
    code: &'a Code<Ejvm>,
    before_code: Vec<FieldRow<'a>>,
    after_code: Vec<FieldRow<'a>>,
    current: Option<InstructionId>,
}

/// As much of a field as fits in a row.
struct FieldRow<'a> {
    field: &'a Field,
    start: usize,
}

impl<'a> BytesPanel<'a> {
    fn new(vm: &'a IntVm<Ejvm>) -> Self {
        let code: &Code<Ejvm> = &vm.code;
        let code_start = code.listing.site(InstructionId::new(0)).address.offset();
        let mut before_code = Vec::new();
        let mut after_code = Vec::new();
        for field in code.extra.iter() {
            for start in field.bytes.clone().step_by(BYTES_IN_A_ROW) {
                if start < code_start {
                    before_code.push(FieldRow { field, start });
                } else {
                    after_code.push(FieldRow { field, start });
                }
            }
        }
        Self {
            code,
            before_code,
            after_code,
            current: vm.next_instruction(),
        }
    }

    fn into_panel(self) -> Panel<'a> {
        let first_of_code = self.before_code.len();
        let first_after_code = first_of_code + self.code.listing.sites.len();
        let rows = first_after_code + self.after_code.len();
        let focus = self.current.map(|current| first_of_code + current.index());
        Panel::new(rows, focus, move |index| {
            if index < first_of_code {
                self.field_row(&self.before_code[index])
            } else if index < first_after_code {
                self.instruction_row(InstructionId::new(index - first_of_code))
            } else {
                self.field_row(&self.after_code[index - first_after_code])
            }
        })
    }

    fn field_row(&self, &FieldRow { field, start }: &FieldRow) -> PanelRow {
        let bytes = start..field.bytes.end.min(start + BYTES_IN_A_ROW);
        if start == field.bytes.start {
            self.row(bytes, field.name, &field.meaning, Tone::Plain)
        } else {
            self.row(bytes, "", "", Tone::Plain)
        }
    }

    fn instruction_row(&self, instruction: InstructionId) -> PanelRow {
        let site = self.code.listing.site(instruction);
        let tone = if self.current == Some(instruction) {
            Tone::Current
        } else {
            Tone::Plain
        };
        let text = if site.role == SiteRole::PastEnd {
            "(end of the method)"
        } else {
            site.text
        };
        let start = site.address.offset();
        self.row(start..start + site.bytes.len(), "", text, tone)
    }

    fn row(&self, bytes: Range<usize>, name: &str, meaning: &str, tone: Tone) -> PanelRow {
        let mark = if tone == Tone::Current { '▶' } else { ' ' };
        let offset = bytes.start;
        let mut hex = String::new();
        for byte in &self.code.module.bytes[bytes] {
            hex += &format!("{byte:02X} ");
        }
        PanelRow::new([
            Tone::Faint.part(format!("{mark}{offset:04X} ")),
            tone.part(format!("{hex:<width$}", width = 3 * BYTES_IN_A_ROW)),
            Tone::Name.part(format!("{name} ").trim_start()),
            tone.part(meaning),
        ])
    }
}
