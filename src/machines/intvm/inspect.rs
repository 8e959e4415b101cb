//! Frames, cells and registers as the debugger shows them.

use super::arrays::address_named;
use super::layout::{FrameCells, Layout, LinkRole};
use super::{FrontEnd, IntVm, Kind};
use crate::model::{
    Cell, CellId, Effect, Frame, FrameId, Gauge, HeapAddress, InstructionId, Panel, PanelInfo,
    Register, Value, Variable, View,
};

impl<D: FrontEnd> View for IntVm<D> {
    fn next_instruction(&self) -> Option<InstructionId> {
        if self.has_ended || self.op().kind == Kind::End {
            return None;
        }
        Some(self.pc)
    }

    fn depth(&self) -> usize {
        self.calls.frames.len()
    }

    fn call_site(&self, frame: FrameId) -> InstructionId {
        let return_to = self.activation(frame.callee()).return_to;
        return_to.previous().expect("a return leads past its call")
    }

    fn frame(&self, frame: FrameId) -> Frame {
        let cells = self.frame_cells(frame);
        let method = self.method_of(self.activation(frame));
        let parameters_end = cells.lv + method.arguments;
        Frame {
            name: method.name.clone(),
            parameters: cells.variables.start as CellId..parameters_end as CellId,
            sections: D::Layout::sections(&cells),
        }
    }

    fn frame_serial(&self, frame: FrameId) -> u64 {
        *self.activation(frame).serial
    }

    fn cell(&self, frame: FrameId, id: CellId) -> Cell {
        let index = id as usize;
        let cells = self.frame_cells(frame);
        let address = D::Layout::address(&self.memory, &cells, index);
        let value = self.stack_value(&cells, index);
        let mut cell = Cell::new(value, D::Layout::address_text(address));

        if let Some(link) = D::Layout::link_cell(&cells, index) {
            cell.name = link.name.into();
            cell.note = self.link_note(frame, link.role);
        } else if let Some(referent) = self.devices.referent(self.stack[index]) {
            cell.note = referent;
        }
        if cells.variables.contains(&index) {
            let method = self.method_of(self.activation(frame));
            cell.name = method.variable_name(index - cells.lv);
        }

        if frame == self.innermost_frame() && index == cells.start && index < cells.floor {
            cell.pointers.push(D::Layout::TERMS.frame_register);
        }
        // The last cell can be a variable that the course has apart from its stack.
        if index + 1 == self.sp && address == self.stack_pointer() {
            cell.pointers.push("SP");
        }
        cell
    }

    fn read(&self, cell: CellId) -> Option<Value> {
        if cell >= self.sp as CellId {
            let &element = self.devices.arrays.read(cell)?;
            return Some(Value::integer(element));
        }
        let index = cell as usize;
        let frames = &self.calls.frames;
        let started = frames.partition_point(|frame| frame.start::<D>() <= index);
        let cells = self.frame_cells(FrameId::new(started - 1));
        Some(self.stack_value(&cells, index))
    }

    fn top(&self) -> Option<CellId> {
        if self.working_values().is_empty() {
            return None;
        }
        Some(self.sp as CellId - 1)
    }

    fn variable(&self, frame: FrameId, name: &str) -> Option<Variable> {
        if let Some(cell) = self.devices.element_named(name) {
            return Some(Variable {
                cell: cell as CellId,
                frame: FrameId::OUTERMOST,
            });
        }
        let activation = self.activation(frame);
        let slot = self.method_of(activation).slot_named(name)?;
        let cell = (activation.lv as usize + slot) as CellId;
        Some(Variable { cell, frame })
    }

    fn slot_named(&self, name: &str) -> Option<i64> {
        Some(self.method_of(self.innermost()).slot_named(name)? as i64)
    }

    fn variable_names(&self, frame: FrameId) -> Vec<String> {
        let method = self.method_of(self.activation(frame));
        let slots = D::Layout::first_slot(frame)..method.slots();
        slots.map(|slot| method.variable_name(slot)).collect()
    }

    fn variable_names_at(&self, instruction: InstructionId) -> Option<Vec<String>> {
        let method = self.code.method_at(instruction);
        let slots = 0..method.slots();
        Some(slots.map(|slot| method.variable_name(slot)).collect())
    }

    fn element(&self, reference: CellId, index: i64) -> Option<CellId> {
        let index = i32::try_from(index).ok()?;
        let cell = self.devices.element_cell(self.word(reference)?, index)?;
        Some(cell as CellId)
    }

    fn heap_cell_name(&self, cell: CellId) -> Option<String> {
        self.devices.element_name(cell)
    }

    fn heap_address(&self, name: &str) -> Option<HeapAddress> {
        address_named(name)
    }

    fn referent(&self, cell: CellId) -> Option<String> {
        self.devices.referent(self.word(cell)?)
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

    fn panel(&self, index: usize, _width: usize) -> Panel<'_> {
        D::panel(self, index)
    }
}

impl<D: FrontEnd> IntVm<D> {
    /// The value of PC.
    pub fn program_counter(&self) -> i64 {
        self.code.listing.site(self.pc).address.offset() as i64
    }

    /// The value of FP or LV.
    pub fn frame_pointer(&self) -> i64 {
        let lv = self.innermost().lv as usize;
        D::Layout::frame_pointer(&self.memory, lv, self.depth() - 1)
    }

    /// The value of SP.
    pub fn stack_pointer(&self) -> i64 {
        D::Layout::stack_pointer(&self.memory, self.sp, self.depth() - 1)
    }

    /// Tanenbaum's four registers, given the address of the constant pool.
    pub fn tanenbaum_registers(&self, pool: usize) -> Vec<Register> {
        vec![
            Register::new("PC", Value::Integer(self.program_counter())).on_gauge(Gauge::Address),
            Register::new("LV", Value::Integer(self.frame_pointer())).on_gauge(Gauge::FramePointer),
            Register::new("SP", Value::Integer(self.stack_pointer())).on_gauge(Gauge::StackPointer),
            Register::new("CPP", Value::integer(pool)).constant(),
        ]
    }

    /// What a cell of the stack or of an array holds, if it exists now.
    fn word(&self, cell: CellId) -> Option<i32> {
        let on_stack = self.cells().get(cell as usize);
        on_stack.or_else(|| self.devices.arrays.read(cell)).copied()
    }

    fn stack_value(&self, frame: &FrameCells, cell: usize) -> Value {
        let word = self.stack[cell];
        match D::Layout::link_cell(frame, cell) {
            Some(link) if link.is_address => Value::Address((word as u32).into()),
            _ => Value::integer(word),
        }
    }

    /// What the value in one of a frame's cells for the return means.
    fn link_note(&self, frame: FrameId, role: LinkRole) -> String {
        let activation = self.activation(frame);
        match (role, frame.caller()) {
            (LinkRole::Method, _) => self.method_of(activation).name.clone(),
            (LinkRole::Pointer, _) => "points to PC".into(),
            (LinkRole::ReturnAddress, Some(_)) => {
                self.code.listing.place_name(activation.return_to)
            }
            (LinkRole::ReturnAddress, None) => "the end".into(),
            (LinkRole::CallerFrame, Some(caller)) => {
                self.method_of(self.activation(caller)).name.clone()
            }
            (LinkRole::CallerFrame, None) => "none".into(),
        }
    }
}
