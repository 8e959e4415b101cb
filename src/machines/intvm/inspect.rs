//! Frames and cells as the debugger shows them.

use super::devices::{FIRST_ARRAY, array_number};
use super::state::{Activation, PREAMBLE_CELLS, STACK_TOP};
use super::{FrontEnd, IntVm, Kind, Layout};
use crate::model::SectionKind::{Preamble, Vstack, Wstack};
use crate::model::{
    Cell, CellId, Effect, Frame, Panel, PanelInfo, PanelRow, Register, Section, Tone, Value,
    Variable, View,
};

impl<D: FrontEnd> View for IntVm<D> {
    fn next_instruction(&self) -> Option<crate::model::InstructionId> {
        (!self.has_ended && self.op().kind != Kind::End)
            .then_some(crate::model::InstructionId::new(self.pc))
    }

    fn depth(&self) -> usize {
        self.calls.frames.len()
    }

    fn call_site(&self, frame: crate::model::FrameId) -> crate::model::InstructionId {
        let frame = frame.index();
        crate::model::InstructionId::new(self.calls.frames[frame + 1].return_to as usize - 1)
    }

    fn frame(&self, index: crate::model::FrameId) -> Frame {
        let index = index.index();
        let frame = self.calls.frames[index];
        let (lv, floor, method) = (
            frame.lv as usize,
            frame.floor as usize,
            self.method_of(frame),
        );
        let end = self
            .calls
            .frames
            .get(index + 1)
            .map_or(self.sp, |&next| Self::start_of(next));
        let first_variable = lv + self.first_slot(index);
        let variables = Section::new(Vstack, D::VARIABLES, first_variable..lv + method.slots());
        let operands = Section::new(
            Wstack,
            if D::LAYOUT == Layout::Linked {
                "operands"
            } else {
                D::OPERANDS
            },
            floor..end,
        );
        let sections = match D::LAYOUT {
            Layout::PreambleFirst => {
                vec![
                    Section::new(Preamble, "preamble", lv - PREAMBLE_CELLS..lv),
                    variables,
                    operands,
                ]
            }
            Layout::Linked if Self::is_bare(index) => vec![variables, operands],
            Layout::Linked => {
                let (link, saved) = (
                    Section::new(Preamble, "link", lv..lv + 1),
                    Section::new(Preamble, "saved", floor - 2..floor),
                );
                vec![link, variables, saved, operands]
            }
        };
        let parameters =
            first_variable as CellId..(lv + method.arguments).max(first_variable) as CellId;
        Frame {
            name: method.name.clone(),
            parameters,
            sections,
        }
    }

    fn frame_serial(&self, frame: crate::model::FrameId) -> u64 {
        let frame = frame.index();
        *self.calls.frames[frame].serial
    }

    fn cell(&self, index: crate::model::FrameId, id: CellId) -> Cell {
        let index = index.index();
        let (frame, id) = (self.calls.frames[index], id as usize);
        let (lv, method) = (frame.lv as usize, self.method_of(frame));
        let address = self.address(index, id);
        let address = if D::LAYOUT == Layout::Linked {
            address.to_string()
        } else {
            format!("0x{address:08X}")
        };
        let mut cell = Cell::new(Value::integer(self.stack[id]), address);
        if (lv + self.first_slot(index)..lv + method.slots()).contains(&id) {
            cell.name = method.variable_name(id - lv);
        } else if id < frame.floor as usize {
            self.describe_preamble(index, id, &mut cell);
        }
        if cell.note.is_empty()
            && self
                .devices
                .arrays
                .block(array_number(self.stack[id]))
                .is_some()
        {
            cell.note = format!("array {}", array_number(self.stack[id]));
        }
        if index + 1 == self.depth() && id == Self::start_of(frame) && (id < frame.floor as usize) {
            cell.pointers.push(if D::LAYOUT == Layout::Linked {
                "LV"
            } else {
                "FP"
            });
        }
        if id + 1 == self.sp && !(Self::is_bare(index) && id < frame.floor as usize) {
            cell.pointers.push("SP");
        }
        cell
    }

    fn read(&self, cell: CellId) -> Option<Value> {
        let Some(&value) = self.cells().get(cell as usize) else {
            return self
                .devices
                .arrays
                .read(cell)
                .map(|&value| Value::integer(value));
        };
        let frame = self
            .calls
            .frames
            .partition_point(|&frame| Self::start_of(frame) <= cell as usize)
            .max(1)
            - 1;
        let is_address = D::LAYOUT == Layout::PreambleFirst
            && (cell as usize) < self.calls.frames[frame].lv as usize;
        Some(if is_address {
            self.cell(crate::model::FrameId::new(frame), cell).value
        } else {
            Value::integer(value)
        })
    }

    fn top(&self) -> Option<CellId> {
        (self.sp > self.innermost().floor as usize).then(|| self.sp as CellId - 1)
    }

    fn variable(&self, frame: crate::model::FrameId, name: &str) -> Option<Variable> {
        let frame = frame.index();
        let activation = self.calls.frames[frame];
        let slot = self.method_of(activation).slot_named(name)?;
        Some(Variable {
            cell: (activation.lv as usize + slot) as CellId,
            frame: crate::model::FrameId::new(frame),
        })
    }

    fn variable_names(&self, frame: crate::model::FrameId) -> Vec<String> {
        let frame = frame.index();
        let method = self.method_of(self.calls.frames[frame]);
        (self.first_slot(frame)..method.slots())
            .map(|slot| method.variable_name(slot))
            .collect()
    }

    fn variable_names_at(&self, instruction: crate::model::InstructionId) -> Option<Vec<String>> {
        let instruction = instruction.index();
        let method = &self.code.module.methods[self
            .code
            .callees
            .partition_point(|callee| callee.entry as usize <= instruction)
            - 1];
        Some(
            (0..method.slots())
                .map(|slot| method.variable_name(slot))
                .collect(),
        )
    }

    fn registers(&self) -> Vec<Register> {
        D::registers(self)
    }

    fn effect(&self) -> Effect {
        self.explain()
    }

    fn result(&self) -> Option<Value> {
        self.devices.result.map(Value::integer)
    }

    fn panels(&self) -> Vec<PanelInfo> {
        D::panels()
    }

    fn panel(&self, index: usize, width: usize) -> Panel<'_> {
        D::panel(self, index, width)
    }
}

impl<D: FrontEnd> IntVm<D> {
    pub fn program_counter(&self) -> i64 {
        self.code
            .listing
            .site(crate::model::InstructionId::new(self.pc))
            .address
            .offset() as i64
    }

    /// FP or LV.
    pub fn frame_pointer(&self) -> i64 {
        let (innermost, start) = (self.depth() - 1, Self::start_of(self.innermost()));
        match (D::LAYOUT, D::BARE_MAIN_ADDRESS) {
            (Layout::PreambleFirst, _) => self.address(innermost, start) + 1,
            (_, Some(address)) if innermost == 0 => address.into(),
            _ => self.address(innermost, start),
        }
    }

    pub fn stack_pointer(&self) -> i64 {
        match D::LAYOUT {
            Layout::PreambleFirst => self.address(self.depth() - 1, self.sp - 1),
            Layout::Linked => i64::from(self.memory.base) + self.sp as i64 - 1,
        }
    }

    /// Tanenbaum's four, given the address of the constant pool.
    pub fn linked_registers(&self, pool: usize) -> Vec<Register> {
        let values = [
            self.program_counter(),
            self.frame_pointer(),
            self.stack_pointer(),
            pool as i64,
        ];
        ["PC", "LV", "SP", "CPP"]
            .into_iter()
            .zip(values)
            .map(|(name, value)| Register::new(name, Value::Integer(value)))
            .collect()
    }

    pub fn constants_panel(&self) -> Panel<'_> {
        let (module, op) = (&self.code.module, self.op());
        let focus = usize::try_from(op.b).ok().filter(|_| op.kind == Kind::Push);
        Panel::new(module.constants.len(), focus, move |index| {
            let constant = &module.constants[index];
            let method = || module.callee(index).filter(|_| D::LAYOUT == Layout::Linked);
            let name = constant
                .name
                .clone()
                .or_else(|| Some(format!("{}()", module.methods[method()?].name)));
            PanelRow::new([
                Tone::part(Tone::Faint, format!("{index:>3} ")),
                (if focus == Some(index) {
                    Tone::Current
                } else {
                    Tone::Plain
                })
                .part(format!("{:>11}", constant.value)),
                Tone::part(Tone::Name, format!("  {}", name.unwrap_or_default())),
            ])
        })
    }

    pub fn arrays_panel(&self) -> Panel<'_> {
        let element = match (self.op().kind, self.cells()) {
            (Kind::ArrayLoad | Kind::ArrayStore, &[.., index, array]) => {
                self.element_cell(array, index)
            }
            _ => None,
        };
        let name = |array: usize| format!("array {array} (0x{:X})", FIRST_ARRAY + array as i32);
        self.devices.arrays.panel(element, name, i32::to_string)
    }

    pub(super) fn element_cell(&self, reference: i32, index: i32) -> Option<usize> {
        let arrays = &self.devices.arrays;
        arrays.block(array_number(reference))?.get(index as usize)?;
        Some(arrays.cell_id(array_number(reference), index as usize))
    }

    pub(super) fn start_of(frame: Activation) -> usize {
        frame.lv as usize
            - if D::LAYOUT == Layout::Linked {
                0
            } else {
                PREAMBLE_CELLS
            }
    }

    fn is_bare(frame: usize) -> bool {
        frame == 0 && D::BARE_MAIN_ADDRESS.is_some()
    }

    /// Slot 0 of a linked frame is no variable.
    fn first_slot(&self, frame: usize) -> usize {
        usize::from(D::LAYOUT == Layout::Linked && !Self::is_bare(frame))
    }

    fn address(&self, frame: usize, cell: usize) -> i64 {
        let activation = self.calls.frames[frame];
        match (D::LAYOUT, D::BARE_MAIN_ADDRESS) {
            (Layout::PreambleFirst, _) => {
                let start = Self::start_of(activation);
                let fp = STACK_TOP - (2 * start + PREAMBLE_CELLS * frame) as i64;
                fp - match cell - start {
                    0 => 1,
                    1 => 5,
                    later => 5 + 2 * later as i64,
                }
            }
            (_, Some(main)) if frame == 0 && cell < activation.floor as usize => {
                i64::from(main) + cell as i64
            }
            _ => i64::from(self.memory.base) + cell as i64,
        }
    }

    fn describe_preamble(&self, index: usize, id: usize, cell: &mut Cell) {
        let frame = self.calls.frames[index];
        let (caller, call) = match index.checked_sub(1) {
            Some(outer) => {
                let caller = self.method_of(self.calls.frames[outer]).name.clone();
                (
                    caller,
                    self.code
                        .listing
                        .place_name(crate::model::InstructionId::new(frame.return_to as usize)),
                )
            }
            None => ("none".into(), "the end".into()),
        };
        let (name, note) = match (D::LAYOUT, id - Self::start_of(frame)) {
            (Layout::PreambleFirst, 0) => ("mindex", self.method_of(frame).name.clone()),
            (Layout::PreambleFirst, 1) => ("oldPC", call),
            (Layout::PreambleFirst, _) => ("oldFP", caller),
            (Layout::Linked, 0) => ("", "points to PC".into()),
            (Layout::Linked, _) if id + 2 == frame.floor as usize => ("PC", call),
            (Layout::Linked, _) => ("LV", caller),
        };
        if D::LAYOUT == Layout::PreambleFirst && id > Self::start_of(frame) {
            cell.value = Value::Address((self.stack[id] as u32).into());
        }
        (cell.name, cell.note) = (name.into(), note);
    }
}
