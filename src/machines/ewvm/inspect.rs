//! Frames and cells as the debugger shows them.

use std::ops::Range;

use super::datum::Datum;
use super::memory::{FIRST_CALL_CELL, FIRST_HIDDEN_CELL, Location, call_cells};
use super::op::Kind;
use super::panels::PANELS;
use super::state::Ewvm;
use crate::model::{
    Cell, CellId, Effect, Frame, FrameId, Gauge, HeapAddress, InstructionId, Panel, PanelInfo,
    Reading, Register, Section, SectionKind, Value, Variable, View,
};
use crate::source::words::quoted;

/// How many of the caller's cells are marked as the running function's arguments.
const ARGUMENTS_MARKED: usize = 3;

/// How many of a frame's variables are offered for completion.
const NAMES_OFFERED: usize = 64;

/// The part of the stack that belongs to a frame.
pub struct Layout {
    pub variables: Range<usize>,
    pub operands: Range<usize>,
}

impl View for Ewvm {
    fn next_instruction(&self) -> Option<InstructionId> {
        if self.op().kind == Kind::End {
            return None;
        }
        Some(self.instruction())
    }

    fn depth(&self) -> usize {
        self.frames.len()
    }

    fn call_site(&self, frame: FrameId) -> InstructionId {
        let return_to = self.activation(frame.callee()).return_to;
        return_to
            .previous()
            .expect("a call returns to just after itself")
    }

    fn frame(&self, frame: FrameId) -> Frame {
        let layout = self.layout(frame);
        let variables = |label| Section::new(SectionKind::Vstack, label, layout.variables);
        let operands = Section::new(SectionKind::Wstack, "operands", layout.operands);
        let sections = if frame == FrameId::OUTERMOST {
            vec![variables("globals"), operands]
        } else {
            let call = Section::new(SectionKind::Preamble, "call", call_cells(frame));
            vec![call, variables("locals"), operands]
        };
        Frame {
            name: self.frame_name(frame),
            parameters: self.argument_cells(frame),
            sections,
        }
    }

    fn frame_serial(&self, frame: FrameId) -> u64 {
        *self.activation(frame).serial
    }

    fn cell(&self, frame: FrameId, cell: CellId) -> Cell {
        let index = cell as usize;
        if index >= FIRST_CALL_CELL {
            self.call_cell(frame, index)
        } else {
            self.stack_cell(frame, index)
        }
    }

    fn read(&self, cell: CellId) -> Option<Value> {
        let index = cell as usize;
        if (FIRST_CALL_CELL..FIRST_HIDDEN_CELL).contains(&index) {
            return self.read_call_cell(index);
        }
        self.datum_in(cell).map(Value::from)
    }

    fn reading(&self, cell: CellId) -> Option<Reading> {
        self.datum_in(cell).map(Reading::from)
    }

    fn value_from(&self, reading: Reading) -> Value {
        Datum::from(reading).into()
    }

    fn top(&self) -> Option<CellId> {
        if self.stack.len() == self.fp {
            return None;
        }
        Some(self.stack.len() as CellId - 1)
    }

    /// A name stands for a position, so it holds whether or not the stack reaches that far now.
    fn variable(&self, frame: FrameId, name: &str) -> Option<Variable> {
        if let Some(cell) = self.struct_cell_named(name) {
            let frame = FrameId::OUTERMOST;
            return Some(Variable { cell, frame });
        }
        let variable = |frame, index| Variable {
            cell: self.cell_id(Location::Stack(index)) as CellId,
            frame,
        };
        if let Some(offset) = offset_from("gp", name) {
            return Some(variable(FrameId::OUTERMOST, offset));
        }
        let offset = offset_from("fp", name)?;
        Some(variable(frame, self.frame_pointer(frame) as i64 + offset))
    }

    fn slot_named(&self, name: &str) -> Option<i64> {
        offset_from("fp", name)
    }

    fn variable_names(&self, frame: FrameId) -> Vec<String> {
        let mut names = self.names_in(FrameId::OUTERMOST);
        if frame != FrameId::OUTERMOST {
            names.extend(self.names_in(frame));
        }
        names
    }

    fn element(&self, reference: CellId, index: i64) -> Option<CellId> {
        self.cell_at(self.datum_in(reference)?, index)
    }

    fn heap_cell_name(&self, cell: CellId) -> Option<String> {
        Some(self.address_of_struct_cell(cell)?.to_string())
    }

    fn heap_address(&self, name: &str) -> Option<HeapAddress> {
        HeapAddress::parse(&name.to_ascii_lowercase(), "struct")
    }

    fn referent(&self, cell: CellId) -> Option<String> {
        self.referent_of(self.datum_in(cell)?)
    }

    fn registers(&self) -> Vec<Register> {
        vec![
            Register::new("PC", Value::integer(self.pc)).on_gauge(Gauge::Address),
            Register::new("GP", Value::integer(0)).constant(),
            Register::new("FP", Value::integer(self.fp)).on_gauge(Gauge::FramePointer),
            Register::new("SP", Value::integer(self.stack.len())).on_gauge(Gauge::StackPointer),
        ]
    }

    fn effect(&self) -> Effect {
        // A step's effect is noted before it is tried, so the instruction may be one that faults.
        self.explain().unwrap_or_default()
    }

    fn panels(&self) -> Vec<PanelInfo> {
        PANELS
            .iter()
            .map(|panel| PanelInfo::new(panel.title))
            .collect()
    }

    fn panel(&self, index: usize, _width: usize) -> Panel<'_> {
        (PANELS[index].rows)(self)
    }
}

/// The 2 of `gp[2]`, if the name starts with this pointer.
fn offset_from(pointer: &str, name: &str) -> Option<i64> {
    let (start, offset) = name.strip_suffix(']')?.split_once('[')?;
    let offset: i32 = offset.parse().ok()?;
    start.eq_ignore_ascii_case(pointer).then_some(offset.into())
}

impl Ewvm {
    /// The label that a frame was called by, or `main`.
    pub fn frame_name(&self, frame: FrameId) -> String {
        if frame == FrameId::OUTERMOST {
            return "main".into();
        }
        self.code.name_of(self.activation(frame).entry)
    }

    /// A value, with a string's text beside its address.
    pub fn describe(&self, datum: Datum) -> String {
        match datum {
            Datum::Text(string) => format!("{datum} {}", quoted(&self.strings.text(string))),
            _ => datum.to_string(),
        }
    }

    /// What a frame calls the cell at an index of the stack.
    pub fn variable_name(&self, frame: FrameId, index: i64) -> String {
        if frame == FrameId::OUTERMOST {
            return format!("gp[{index}]");
        }
        format!("fp[{}]", index - self.frame_pointer(frame) as i64)
    }

    /// Which cells of the stack a frame has.
    pub fn layout(&self, frame: FrameId) -> Layout {
        let activation = self.activation(frame);
        let base = activation.base as usize;
        let end = match self.frames.get(frame.callee().index()) {
            Some(callee) => callee.base as usize,
            None => self.stack.len(),
        };
        // Variables can be popped like any other cell.
        let variables_end = (*activation.variables_end as usize).clamp(base, end);
        Layout {
            variables: base..variables_end,
            operands: variables_end..end,
        }
    }

    /// What a cell on the stack, below it or in the struct heap holds, if it exists.
    pub fn datum_in(&self, cell: CellId) -> Option<Datum> {
        let index = cell as usize;
        if let Some(&datum) = self.stack.get(index) {
            return Some(datum);
        }
        if let Some(stored) = self.structs.read(cell) {
            return Some(stored.datum());
        }
        let below = index.checked_sub(FIRST_HIDDEN_CELL)?;
        self.hidden.get(&-(below as i64)).copied()
    }

    fn argument_cells(&self, frame: FrameId) -> Range<CellId> {
        let arguments = self
            .function(frame)
            .map_or(0, |function| function.arguments);
        let base = CellId::from(self.activation(frame).base);
        base.saturating_sub(arguments as CellId)..base
    }

    /// What FP is while a frame runs.
    pub fn frame_pointer(&self, frame: FrameId) -> usize {
        match self.frames.get(frame.callee().index()) {
            Some(callee) => callee.saved_fp as usize,
            None => self.fp,
        }
    }

    fn names_in(&self, frame: FrameId) -> Vec<String> {
        let variables = self.layout(frame).variables;
        // With no variables, one name still shows how they are written.
        let indices = (variables.start..).take(variables.len().clamp(1, NAMES_OFFERED));
        indices
            .map(|index| self.variable_name(frame, index as i64))
            .collect()
    }

    fn read_call_cell(&self, index: usize) -> Option<Value> {
        let frame = FrameId::new((index - FIRST_CALL_CELL) / 2);
        let activation = self.frames.get(frame.index())?;
        if index == call_cells(frame).start {
            Some(Value::integer(activation.return_to.index()))
        } else {
            Some(Value::integer(activation.saved_fp))
        }
    }

    fn call_cell(&self, frame: FrameId, index: usize) -> Cell {
        let value = self
            .read_call_cell(index)
            .expect("a frame's call cells exist");
        let mut cell = Cell::new(value, String::new());
        if index == call_cells(frame).start {
            cell.name = "PC".into();
            cell.note = self
                .code
                .listing
                .place_name(self.activation(frame).return_to);
        } else {
            cell.name = "FP".into();
            cell.note = self.frame_name(frame.caller().expect("a call has a caller"));
        }
        cell
    }

    fn stack_cell(&self, frame: FrameId, index: usize) -> Cell {
        let datum = self.stack[index];
        let mut cell = Cell::new(datum.into(), index.to_string());
        let is_variable = index < self.layout(frame).variables.end;
        if is_variable {
            cell.name = self.variable_name(frame, index as i64);
        }

        let is_in_caller = frame.callee() == self.innermost_frame();
        let may_be_argument = !is_variable && is_in_caller && index + ARGUMENTS_MARKED >= self.fp;
        let mut notes = Vec::from_iter(self.referent_of(datum));
        if notes.is_empty() && may_be_argument {
            notes.push(self.variable_name(frame.callee(), index as i64));
        }
        if is_variable && let Some(comment) = self.comment_on(frame, index) {
            notes.push(format!("// {comment}"));
        }
        cell.note = notes.join(" ");

        if index == 0 {
            cell.pointers.push("GP");
        }
        if index == self.fp {
            cell.pointers.push("FP");
        }
        if index == self.stack.len() - 1 {
            cell.pointers.push("SP");
        }
        cell
    }
}
