//! Frames and cells as the debugger shows them.

use super::code::Form;
use super::datum::Type;
use super::frames::RETURN_ADDRESS;
use super::state::Rstack;
use crate::machines::common::numbers::int_or_float_value;
use crate::model::{
    Cell, CellId, Effect, Frame, FrameId, Gauge, InstructionId, Panel, PanelInfo, PanelRow,
    Reading, Register, Section, SectionKind, Tone, Value, Variable, View,
};

impl View for Rstack {
    fn next_instruction(&self) -> Option<InstructionId> {
        if self.calls.has_halted {
            return None;
        }
        Some(self.code.instruction_at(self.pc))
    }

    fn depth(&self) -> usize {
        self.uncalled_frames() + self.calls.frames.len()
    }

    fn call_site(&self, frame: FrameId) -> InstructionId {
        self.code.instruction_at(self.address_in(frame))
    }

    fn frame(&self, frame: FrameId) -> Frame {
        let layout = self.layout(frame);
        let operands = Section::new(SectionKind::Wstack, "operands", layout.operands);
        if self.activation(frame).is_none() {
            return Frame {
                name: "start".into(),
                parameters: 0..0,
                sections: vec![operands],
            };
        }
        let name = match self.subroutine(frame) {
            Some(subroutine) => subroutine.name.clone(),
            None => "subroutine".into(),
        };
        let first_argument = layout.slots.start;
        let arguments = self.argument_count(frame).min(layout.slots.len());
        Frame {
            name,
            parameters: first_argument as CellId..(first_argument + arguments) as CellId,
            sections: vec![
                Section::new(SectionKind::Preamble, "return", layout.preamble),
                Section::new(SectionKind::Vstack, "slots", layout.slots),
                operands,
            ],
        }
    }

    fn frame_serial(&self, frame: FrameId) -> u64 {
        self.activation(frame).map_or(0, |call| *call.serial)
    }

    fn cell(&self, frame: FrameId, id: CellId) -> Cell {
        let index = id as usize;
        let datum = self.stack[index];
        let mut cell = Cell::new(datum.value(), index.to_string());
        cell.note = match datum.type_of() {
            Type::Char => format!("char {:?}", char::from(datum.bits() as u8)),
            other => other.name().into(),
        };

        let mut layout = self.layout(frame);
        if layout.slots.contains(&index) {
            cell.name = self.slot_name(frame, index - layout.slots.start);
        } else if layout.preamble.next_back() == Some(index) {
            cell.name = RETURN_ADDRESS.into();
            cell.note = self.code.place_name(datum.as_address());
        }

        if index as i64 == self.calls.fp() {
            cell.pointers.push("fp");
        }
        if index as i64 == self.sp() {
            cell.pointers.push("sp");
        }
        cell
    }

    fn read(&self, cell: CellId) -> Option<Value> {
        self.stack.get(cell as usize).map(|datum| datum.value())
    }

    fn reading(&self, cell: CellId) -> Option<Reading> {
        self.stack.get(cell as usize).map(|datum| datum.reading())
    }

    fn value_from(&self, reading: Reading) -> Value {
        int_or_float_value(reading)
    }

    fn top(&self) -> Option<CellId> {
        let mut operands = self.layout(self.innermost_frame()).operands;
        operands.next_back().map(|cell| cell as CellId)
    }

    fn variable(&self, frame: FrameId, name: &str) -> Option<Variable> {
        let call = self.activation(frame)?;
        if self.is_leaving(frame) {
            return None;
        }
        let slot = self.slot_in(frame, name)?;
        let cell = CellId::try_from(call.fp + 1 + slot as i64).ok()?;
        Some(Variable { cell, frame })
    }

    fn slot_named(&self, name: &str) -> Option<i64> {
        let frame = self.innermost_frame();
        self.activation(frame)?;
        Some(self.slot_in(frame, name)? as i64)
    }

    fn variable_names(&self, frame: FrameId) -> Vec<String> {
        let declared = self
            .subroutine(frame)
            .map_or(0, |each| each.variables.len());
        let slots = 0..self.argument_count(frame) + declared;
        slots.map(|slot| self.slot_name(frame, slot)).collect()
    }

    fn variable_names_at(&self, instruction: InstructionId) -> Option<Vec<String>> {
        if self.code.form != Form::Statements {
            return None;
        }
        let address = self.code.listing.site(instruction).address;
        let subroutine = self.code.subroutine_at(address)?;
        let mut names = Vec::new();
        for slot in 0..subroutine.arguments {
            names.push(format!("arg{slot}"));
        }
        for variable in subroutine.variables_at(address) {
            names.push(variable.name.clone());
        }
        Some(names)
    }

    fn registers(&self) -> Vec<Register> {
        vec![
            Register::new("pc", Value::integer(self.pc.offset())).on_gauge(Gauge::Counter),
            Register::new("sp", Value::Integer(self.sp())).on_gauge(Gauge::StackPointer),
            Register::new("fpsp", Value::Integer(self.fpsp())).on_gauge(Gauge::FramePointer),
        ]
    }

    fn effect(&self) -> Effect {
        // An instruction that will fault has no effect.
        self.explain().unwrap_or_default()
    }

    fn panels(&self) -> Vec<PanelInfo> {
        vec![PanelInfo::new("fpstack")]
    }

    fn panel(&self, _index: usize, _width: usize) -> Panel<'_> {
        let rows = self.calls.frames.len();
        Panel::new(rows, rows.checked_sub(1), |call| self.fpstack_row(call))
    }
}

impl Rstack {
    fn fpstack_row(&self, call: usize) -> PanelRow {
        let frame = FrameId::new(self.uncalled_frames() + call);
        PanelRow::new([
            Tone::Faint.part(format!("{call:>4} ")),
            Tone::Plain.part(format!("{:>6}  ", self.calls.frames[call].fp)),
            Tone::Name.part(self.frame(frame).name),
        ])
    }
}
