//! Frames and cells as the debugger shows them.

use std::ops::Range;

use super::code::{Subroutine, Text};
use super::datum::Type;
use super::op::Kind;
use super::state::Rstack;
use crate::model::SectionKind::{Preamble, Vstack, Wstack};
use crate::model::{
    Cell, CellId, Effect, Frame, Panel, PanelInfo, PanelRow, Register, Section, Tone, Value,
    Variable, View,
};

/// A frame's parts, as ranges of cells.
struct Layout {
    preamble: Range<usize>,
    arguments: usize,
    variables: Range<usize>,
    end: usize,
}

impl View for Rstack {
    fn next_instruction(&self) -> Option<crate::model::InstructionId> {
        (!self.calls.has_halted)
            .then(|| crate::model::InstructionId::new(self.code.site_at(self.pc)))
    }

    fn depth(&self) -> usize {
        self.calls.frames.len() + self.first_call()
    }

    fn call_site(&self, frame: crate::model::FrameId) -> crate::model::InstructionId {
        let frame = frame.index();
        crate::model::InstructionId::new(self.code.site_at(self.address_in(frame)))
    }

    fn frame(&self, frame: crate::model::FrameId) -> Frame {
        let frame = frame.index();
        let Layout {
            preamble,
            arguments,
            variables,
            end,
        } = self.layout(frame);
        let operands = Section::new(Wstack, "operands", variables.end..end);
        if frame < self.first_call() {
            return Frame {
                name: "start".into(),
                parameters: 0..0,
                sections: vec![operands],
            };
        }
        let name = self
            .subroutine(frame)
            .map_or("subroutine", |subroutine| &subroutine.name)
            .into();
        let parameters =
            variables.start as CellId..(variables.start + arguments).min(variables.end) as CellId;
        Frame {
            name,
            parameters,
            sections: vec![
                Section::new(Preamble, "return", preamble),
                Section::new(Vstack, "slots", variables),
                operands,
            ],
        }
    }

    fn frame_serial(&self, frame: crate::model::FrameId) -> u64 {
        let frame = frame.index();
        frame
            .checked_sub(self.first_call())
            .map_or(0, |call| *self.calls.frames[call].serial)
    }

    fn cell(&self, frame: crate::model::FrameId, id: CellId) -> Cell {
        let frame = frame.index();
        let (index, layout) = (id as usize, self.layout(frame));
        let datum = self.stack[index];
        let mut cell = Cell {
            note: datum.type_of().name().into(),
            ..Cell::new(datum.value(), index.to_string())
        };
        if datum.is(Type::Char) {
            cell.note = format!("char {:?}", char::from(datum.bits() as u8));
        }
        if layout.variables.contains(&index) {
            cell.name = self.slot_name(frame, index - layout.variables.start);
        } else if layout.preamble.contains(&index) && index + 1 == layout.preamble.end {
            cell.name = "pc".into();
            cell.note = self
                .code
                .listing
                .place_name(crate::model::InstructionId::new(
                    self.code.site_at(datum.bits() as usize),
                ));
        }
        cell.pointers.extend(
            self.calls
                .frames
                .last()
                .filter(|top| top.fp == index as i64)
                .map(|_| "fp"),
        );
        cell.pointers
            .extend((index + 1 == self.stack.len()).then_some("sp"));
        cell
    }

    fn read(&self, cell: CellId) -> Option<Value> {
        self.stack.get(cell as usize).map(|datum| datum.value())
    }

    fn top(&self) -> Option<CellId> {
        (self.stack.len() > self.layout(self.depth() - 1).variables.end)
            .then(|| self.stack.len() as CellId - 1)
    }

    fn variable(&self, frame: crate::model::FrameId, name: &str) -> Option<Variable> {
        let frame = frame.index();
        let call = self.calls.frames[frame.checked_sub(self.first_call())?];
        let declared = self.subroutine(frame).and_then(|subroutine| {
            subroutine
                .variables
                .iter()
                .position(|variable| variable.0 == name)
        });
        let numbered = || {
            name.strip_prefix("arg")
                .or(name.strip_prefix("slot"))?
                .parse::<u32>()
                .ok()
        };
        let slot = declared
            .map(|index| call.arguments + index as u32)
            .or_else(numbered)?;
        let cell = CellId::try_from(call.fp + 1 + i64::from(slot)).ok()?;
        (!self.is_leaving(frame)).then_some(Variable {
            cell,
            frame: crate::model::FrameId::new(frame),
        })
    }

    fn variable_names(&self, frame: crate::model::FrameId) -> Vec<String> {
        let frame = frame.index();
        let declared = self
            .subroutine(frame)
            .map_or(0, |subroutine| subroutine.variables.len());
        (0..self.layout(frame).arguments + declared)
            .map(|slot| self.slot_name(frame, slot))
            .collect()
    }

    fn variable_names_at(&self, instruction: crate::model::InstructionId) -> Option<Vec<String>> {
        let instruction = instruction.index();
        let address = self
            .code
            .listing
            .site(crate::model::InstructionId::new(instruction))
            .address;
        let subroutine = self
            .code
            .subroutine_at(address.offset())
            .filter(|_| self.code.text == Text::Statements)?;
        let arguments = (0..subroutine.arguments).map(|slot| format!("arg{slot}"));
        let declared = subroutine
            .variables
            .iter()
            .filter(|variable| variable.1 <= address.offset());
        Some(
            arguments
                .chain(declared.map(|variable| variable.0.clone()))
                .collect(),
        )
    }

    fn registers(&self) -> Vec<Register> {
        let registers = [
            ("pc", self.pc as i64),
            ("sp", self.stack.len() as i64 - 1),
            ("fpsp", self.calls.frames.len() as i64 - 1),
        ];
        registers
            .into_iter()
            .map(|(name, value)| Register::new(name, Value::Integer(value)))
            .collect()
    }

    fn effect(&self) -> Effect {
        self.explain().unwrap_or_default()
    }

    fn panels(&self) -> Vec<PanelInfo> {
        vec![PanelInfo::new("fpstack")]
    }

    fn panel(&self, _index: usize, _width: usize) -> Panel<'_> {
        let frames = &self.calls.frames;
        Panel::new(frames.len(), frames.len().checked_sub(1), move |call| {
            let name = self
                .frame(crate::model::FrameId::new(call + self.first_call()))
                .name;
            PanelRow::new([
                Tone::part(Tone::Faint, format!("{call:>4} ")),
                Tone::part(Tone::Plain, format!("{:>6}  ", frames[call].fp)),
                Tone::part(Tone::Name, name),
            ])
        })
    }
}

impl Rstack {
    /// The frame of the first call. Before it stands the start-up code's, unless that is the compiler's and so empty.
    fn first_call(&self) -> usize {
        usize::from(!self.code.has_start_up || self.calls.frames.is_empty())
    }

    fn address_in(&self, frame: usize) -> usize {
        self.calls
            .frames
            .get(frame + 1 - self.first_call())
            .map_or(self.pc, |callee| callee.called_at as usize)
    }

    fn subroutine(&self, frame: usize) -> Option<&Subroutine> {
        self.code
            .subroutine_at(self.address_in(frame))
            .filter(|_| frame >= self.first_call())
    }

    /// Whether popa has just cleared the frame, on the way to `ret`.
    fn is_leaving(&self, frame: usize) -> bool {
        let site = self.code.site_at(self.address_in(frame));
        let before = |distance: usize| {
            site.checked_sub(distance)
                .and_then(|site| self.code.op(site))
                .map(|op| op.kind)
        };
        matches!(
            (before(2), before(1)),
            (_, Some(Kind::PopA)) | (Some(Kind::PopA), Some(Kind::Swp))
        )
    }

    pub fn slot_name(&self, frame: usize, slot: usize) -> String {
        let Some(index) = slot.checked_sub(self.layout(frame).arguments) else {
            return format!("arg{slot}");
        };
        let declared = self
            .subroutine(frame)
            .and_then(|subroutine| subroutine.variables.get(index));
        declared.map_or_else(|| format!("slot{slot}"), |variable| variable.0.clone())
    }

    fn layout(&self, frame: usize) -> Layout {
        let (frames, length) = (&self.calls.frames, self.stack.len());
        let clamped = |cell: i64, end: usize| cell.clamp(0, end as i64) as usize;
        let end = frames
            .get(frame + 1 - self.first_call())
            .map_or(length, |callee| clamped(callee.fp, length));
        let Some(call) = frame
            .checked_sub(self.first_call())
            .map(|call| frames[call])
        else {
            return Layout {
                preamble: 0..0,
                arguments: 0,
                variables: 0..0,
                end,
            };
        };
        let address = self.address_in(frame);
        let declared = self.subroutine(frame).map_or(0, |subroutine| {
            subroutine
                .variables
                .partition_point(|variable| variable.1 <= address)
        });
        let (arguments, first) = (call.arguments as usize, clamped(call.fp + 1, end));
        let count = if self.is_leaving(frame) {
            0
        } else {
            arguments + declared
        };
        let start = if frame == 0 { 0 } else { clamped(call.fp, end) };
        Layout {
            preamble: start..first,
            arguments,
            variables: first..(first + count).min(end),
            end,
        }
    }
}
