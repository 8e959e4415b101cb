//! Frames, cells and heaps as the debugger shows them.

use super::cell::Datum;
use super::memory::{FIRST_CALL_CELL, FIRST_HIDDEN_CELL, Location};
use super::op::Kind;
use super::state::Ewvm;
use crate::model::SectionKind::{Preamble, Vstack, Wstack};
use crate::model::{
    Cell, CellId, Effect, Frame, Panel, PanelInfo, PanelRow, Register, Section, Tone, Value,
    Variable, View,
};
use crate::source::words::quoted;

/// How many of the caller's cells are marked as the running function's arguments.
const ARGUMENTS_MARKED: usize = 3;
const NAMES_OFFERED: usize = 64;

impl View for Ewvm {
    fn next_instruction(&self) -> Option<crate::model::InstructionId> {
        (self.op().kind != Kind::End).then_some(crate::model::InstructionId::new(self.pc))
    }

    fn depth(&self) -> usize {
        self.frames.len()
    }

    fn call_site(&self, frame: crate::model::FrameId) -> crate::model::InstructionId {
        let frame = frame.index();
        crate::model::InstructionId::new(self.frames[frame + 1].return_to as usize - 1)
    }

    fn frame(&self, index: crate::model::FrameId) -> Frame {
        let index = index.index();
        let (base, variables_end, end) = self.bounds(index);
        let entry = FIRST_CALL_CELL + 2 * index;
        let call = (index > 0).then(|| Section::new(Preamble, "call", entry..entry + 2));
        let variables = Section::new(
            Vstack,
            if index == 0 { "globals" } else { "locals" },
            base..variables_end,
        );
        let sections = call
            .into_iter()
            .chain([
                variables,
                Section::new(Wstack, "operands", variables_end..end),
            ])
            .collect();
        Frame {
            name: self.frame_name(index),
            parameters: 0..0,
            sections,
        }
    }

    fn frame_serial(&self, frame: crate::model::FrameId) -> u64 {
        let frame = frame.index();
        *self.frames[frame].serial
    }

    fn cell(&self, frame: crate::model::FrameId, id: CellId) -> Cell {
        let frame = frame.index();
        let (index, value) = (id as usize, self.read(id).unwrap_or(Datum::Unset.into()));
        if index >= FIRST_CALL_CELL {
            let (name, note) = match index % 2 {
                0 => (
                    "PC",
                    self.code
                        .listing
                        .place_name(crate::model::InstructionId::new(
                            self.frames[frame].return_to as usize,
                        )),
                ),
                _ => ("FP", self.frame_name(frame - 1)),
            };
            return Cell {
                name: name.into(),
                note,
                ..Cell::new(value, String::new())
            };
        }
        let mut cell = Cell::new(value, index.to_string());
        if index < self.bounds(frame).1 {
            cell.name = self.variable_name(frame, index as i64);
        }
        cell.note = match self.stack[index] {
            Datum::Text(string) => quoted(&self.strings.text(string)),
            Datum::Code(instruction) => self.code.name_of(instruction),
            _ if cell.name.is_empty()
                && frame + 2 == self.depth()
                && index + ARGUMENTS_MARKED >= self.fp =>
            {
                self.variable_name(frame + 1, index as i64)
            }
            _ => String::new(),
        };
        let pointers = [("GP", 0), ("FP", self.fp), ("SP", self.stack.len() - 1)];
        cell.pointers = pointers
            .into_iter()
            .filter(|pointer| pointer.1 == index)
            .map(|pointer| pointer.0)
            .collect();
        cell
    }

    fn read(&self, cell: CellId) -> Option<Value> {
        let index = cell as usize;
        if (FIRST_CALL_CELL..FIRST_HIDDEN_CELL).contains(&index) {
            let frame = self.frames.get((index - FIRST_CALL_CELL) / 2)?;
            return Some(Value::integer(if index.is_multiple_of(2) {
                frame.return_to
            } else {
                frame.saved_fp
            }));
        }
        let hidden = || {
            self.hidden
                .get(&-(index.checked_sub(FIRST_HIDDEN_CELL)? as i64))
        };
        self.stack
            .get(index)
            .or_else(|| self.structs.read(cell))
            .or_else(hidden)
            .map(|&datum| datum.into())
    }

    fn top(&self) -> Option<CellId> {
        (self.stack.len() > self.fp).then(|| self.stack.len() as CellId - 1)
    }

    fn variable(&self, frame: crate::model::FrameId, name: &str) -> Option<Variable> {
        let frame = frame.index();
        let (pointer, offset) = name.strip_suffix(']')?.split_once('[')?;
        let (frame, base) = match &*pointer.to_lowercase() {
            "gp" => (0, 0),
            "fp" => (frame, self.frame_pointer(frame)),
            _ => return None,
        };
        let index = base as i64 + i64::from(offset.parse::<i32>().ok()?);
        Some(Variable {
            cell: self.cell_id(Location::Stack(index)) as CellId,
            frame: crate::model::FrameId::new(frame),
        })
    }

    fn variable_names(&self, frame: crate::model::FrameId) -> Vec<String> {
        let frame = frame.index();
        let names = |frame: usize| {
            let (base, variables_end, _) = self.bounds(frame);
            (base..variables_end.max(base + 1))
                .take(NAMES_OFFERED)
                .map(move |index| self.variable_name(frame, index as i64))
        };
        names(0).chain(names(frame).filter(|_| frame > 0)).collect()
    }

    fn registers(&self) -> Vec<Register> {
        let registers = [
            ("PC", self.pc),
            ("GP", 0),
            ("FP", self.fp),
            ("SP", self.stack.len()),
        ];
        registers
            .into_iter()
            .map(|(name, value)| Register::new(name, Value::integer(value)))
            .collect()
    }

    fn effect(&self) -> Effect {
        self.explain().unwrap_or_default()
    }

    fn panels(&self) -> Vec<PanelInfo> {
        ["Strings", "Structs", "Calls"].map(PanelInfo::new).into()
    }

    fn panel(&self, index: usize, _width: usize) -> Panel<'_> {
        match index {
            0 => Panel::new(
                self.strings.len(),
                self.strings.len().checked_sub(1),
                |string| {
                    let text = format!("{:?}", self.strings.text(string));
                    PanelRow::new([
                        Tone::part(Tone::Name, format!("string#{string} ")),
                        Tone::part(Tone::Plain, text),
                    ])
                },
            ),
            1 => {
                let focus = self
                    .addressed()
                    .ok()
                    .flatten()
                    .map(|location| self.cell_id(location));
                self.structs.panel(
                    focus,
                    |block| format!("struct#{block}"),
                    |&datum| self.describe(datum),
                )
            }
            _ => Panel::new(self.depth() - 1, self.depth().checked_sub(2), |call| {
                let frame = self.frames[call + 1];
                let place = self
                    .code
                    .listing
                    .place_name(crate::model::InstructionId::new(frame.return_to as usize));
                PanelRow::new([
                    Tone::part(Tone::Name, format!("{} ", self.frame_name(call + 1))),
                    Tone::part(
                        Tone::Plain,
                        format!("PC {} FP {}", frame.return_to, frame.saved_fp),
                    ),
                    Tone::part(Tone::Faint, format!("  {place}")),
                ])
            }),
        }
    }
}

impl Ewvm {
    pub fn frame_name(&self, frame: usize) -> String {
        if frame == 0 {
            "main".into()
        } else {
            self.code.name_of(self.frames[frame].entry as usize)
        }
    }

    /// A value, with a string's text beside its address.
    pub fn describe(&self, datum: Datum) -> String {
        match datum {
            Datum::Text(string) => format!("{datum} {}", quoted(&self.strings.text(string))),
            _ => datum.to_string(),
        }
    }

    pub fn variable_name(&self, frame: usize, index: i64) -> String {
        if frame == 0 {
            format!("gp[{index}]")
        } else {
            format!("fp[{}]", index - self.frame_pointer(frame) as i64)
        }
    }

    fn frame_pointer(&self, frame: usize) -> usize {
        self.frames
            .get(frame + 1)
            .map_or(self.fp, |callee| callee.saved_fp as usize)
    }

    /// Where a frame's cells start, where its variables end, and where it ends.
    fn bounds(&self, index: usize) -> (usize, usize, usize) {
        let frame = self.frames[index];
        let end = self
            .frames
            .get(index + 1)
            .map_or(self.stack.len(), |callee| callee.base as usize);
        (
            frame.base as usize,
            (*frame.variables_end as usize).clamp(frame.base as usize, end),
            end,
        )
    }
}
