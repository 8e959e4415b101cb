//! Frames, cells and registers as the debugger shows them.
//!
//! A word of the memory is the cell with its address, and the registers are the cells after those.

use std::ops::Range;
use std::rc::Rc;

use super::dialect::Dialect;
use super::memory::WORDS;
use super::register::Register;
use super::state::Mic1;
use super::{data_path, explain, faults};
use crate::model::{
    self, Cell, CellId, Effect, Frame, FrameId, Gauge, InstructionId, Listing, Panel, PanelInfo,
    PanelRow, Section, SectionKind, Tone, Value, Variable, View,
};

/// The cell of a register.
#[inline(always)]
pub fn cell_of(register: Register) -> usize {
    WORDS + register as usize
}

/// The cells of all the registers.
pub const REGISTER_CELLS: Range<usize> = WORDS..WORDS + Register::ALL.len();

/// The register that a cell is, if it is one.
#[inline(always)]
pub fn register_in(cell: CellId) -> Option<Register> {
    let index = (cell as usize).checked_sub(WORDS)?;
    Register::ALL.get(index).copied()
}

/// The name by which the user can ask for any word.
pub fn memory_name(address: impl std::fmt::Display) -> String {
    format!("mem[{address}]")
}

impl View for Mic1 {
    fn next_instruction(&self) -> Option<InstructionId> {
        if faults::has_ended(self) {
            return None;
        }
        Some(self.op().site)
    }

    fn interpreted_listing(&self) -> Option<&Rc<Listing>> {
        Some(&self.program()?.loaded.listing)
    }

    fn interpreted_site(&self, frame: FrameId) -> Option<InstructionId> {
        let address = match self.frames.calls.get(frame.callee().index()) {
            Some(callee) => callee.called_from,
            None => self.trail.instruction?,
        };
        Some(self.program()?.site_at(address))
    }

    #[inline(always)]
    fn starting_instruction(&self) -> Option<InstructionId> {
        if !self.trail.is_starting {
            return None;
        }
        Some(self.program()?.site_at(self.trail.instruction?))
    }

    fn depth(&self) -> usize {
        self.frames.calls.len()
    }

    fn call_site(&self, frame: FrameId) -> InstructionId {
        self.code.op(self.activation(frame.callee()).made_by).site
    }

    fn frame(&self, frame: FrameId) -> Frame {
        let extent = self.extent(frame);
        let method = self.method_of(frame);
        let arguments_end = extent.lv + method.map_or(0, |method| method.arguments);
        let parameters_end = arguments_end.clamp(extent.variables.start, extent.variables.end);
        let mut sections = vec![
            Section::new(SectionKind::Preamble, "link", extent.link),
            Section::new(SectionKind::Vstack, "locals", extent.variables.clone()),
            Section::new(SectionKind::Preamble, "saved", extent.saved),
            Section::new(SectionKind::Wstack, "operands", extent.operands),
        ];
        sections.retain(|section| section.kind != SectionKind::Preamble || section.len() > 0);
        Frame {
            name: method.map_or("microcode".into(), |method| method.name.clone()),
            parameters: extent.variables.start as CellId..parameters_end as CellId,
            sections,
        }
    }

    fn frame_serial(&self, frame: FrameId) -> u64 {
        self.activation(frame).serial
    }

    fn cell(&self, frame: FrameId, id: CellId) -> Cell {
        let address = id as usize;
        let word = self.memory.read(address);
        let extent = self.extent(frame);
        let mut cell = Cell::new(Value::integer(word), address.to_string());
        if let Some(name) = self.variable_at(frame, address) {
            cell.name = name;
        } else if extent.link.contains(&address) {
            cell.note = "points to PC".into();
        } else if extent.saved.contains(&address) {
            let is_first = address == extent.saved.start;
            cell.name = if is_first { "PC" } else { "LV" }.into();
            cell.note = self.saved_note(frame, is_first, word).unwrap_or_default();
        }
        for register in [Register::Lv, Register::Sp] {
            if self.get(register) as usize == address {
                cell.pointers.push(register.name());
            }
        }
        if self.trail.is_starting && self.top() == Some(id) && word != self.get(Register::Tos) {
            cell.note = format!("but TOS is {}", self.get(Register::Tos));
        }
        cell
    }

    fn read(&self, cell: CellId) -> Option<Value> {
        if cell < WORDS as CellId {
            return Some(Value::integer(self.memory.read(cell as usize)));
        }
        Some(Value::integer(self.get(register_in(cell)?)))
    }

    fn top(&self) -> Option<CellId> {
        let top = self.extent(self.innermost_frame()).operands.next_back()?;
        Some(top as CellId)
    }

    fn variable(&self, frame: FrameId, name: &str) -> Option<Variable> {
        if let Some(index) = name.strip_prefix("mem[") {
            let address: usize = index.strip_suffix(']')?.parse().ok()?;
            return (address < self.memory_words()).then_some(Variable {
                cell: address as CellId,
                frame: FrameId::OUTERMOST,
            });
        }
        let extent = self.extent(frame);
        let names = self.slot_names(frame);
        let exact = names.iter().position(|own| own == name);
        let slot = exact.or_else(|| names.iter().position(|own| own.eq_ignore_ascii_case(name)))?;
        let address = extent.lv + slot;
        let cell = address as CellId;
        extent
            .variables
            .contains(&address)
            .then_some(Variable { cell, frame })
    }

    fn slot_named(&self, name: &str) -> Option<i64> {
        if name.starts_with("mem[") {
            return None;
        }
        let frame = self.innermost_frame();
        let variable = self.variable(frame, name)?;
        Some(variable.cell as i64 - self.extent(frame).lv as i64)
    }

    fn variable_names(&self, frame: FrameId) -> Vec<String> {
        let addresses = self.extent(frame).variables;
        let names = addresses.filter_map(|address| self.variable_at(frame, address));
        names.collect()
    }

    fn variable_names_at(&self, instruction: InstructionId) -> Option<Vec<String>> {
        let program = self.program()?;
        let method = program.method_of(instruction);
        let mut names = method.variable_names(&*program.own_machine).to_vec();
        names.push("mem".into());
        Some(names)
    }

    fn heap_cell_name(&self, cell: CellId) -> Option<String> {
        match register_in(cell) {
            Some(register) => Some(register.name().into()),
            None => Some(memory_name(cell)),
        }
    }

    fn registers(&self) -> Vec<model::Register> {
        let mut registers = Vec::new();
        for register in Register::AS_DRAWN.into_iter().chain([Register::Mbru]) {
            let shown = model::Register::new(register.name(), Value::integer(self.get(register)));
            registers.push(shown.in_cell(cell_of(register) as CellId));
        }
        let mpc = model::Register::new("MPC", Value::Address(self.mpc.into()));
        registers.push(mpc.on_gauge(Gauge::Counter));
        registers
    }

    fn effect(&self) -> Effect {
        explain::effect(self)
    }

    fn result(&self) -> Option<Value> {
        let has_result = self.code.dialect() == Dialect::Aarhus && faults::has_ended(self);
        has_result.then(|| Value::integer(self.get(Register::Tos)))
    }

    fn panels(&self) -> Vec<PanelInfo> {
        let data_path = PanelInfo {
            title: "Data path",
            prominent: true,
        };
        vec![data_path, PanelInfo::new("Memory")]
    }

    fn panel(&self, index: usize, width: usize) -> Panel<'_> {
        if index == 0 {
            return drawn(data_path::draw(self, width));
        }
        let words = self.memory_words();
        let focus = usize::try_from(self.get(Register::Mar)).ok();
        let focus = focus.filter(|&address| address < words);
        Panel::new(words, focus, |address| self.memory_row(address))
    }

    fn panel_without_results(&self, index: usize, width: usize) -> Panel<'_> {
        if index == 0 {
            return drawn(data_path::draw_at_rest(self, width));
        }
        self.panel(index, width)
    }
}

fn drawn(rows: Vec<PanelRow>) -> Panel<'static> {
    Panel::new(rows.len(), Some(0), move |row| rows[row].clone())
}

impl Mic1 {
    fn variable_at(&self, frame: FrameId, address: usize) -> Option<String> {
        let extent = self.extent(frame);
        if !extent.variables.contains(&address) {
            return None;
        }
        self.slot_names(frame).get(address - extent.lv).cloned()
    }

    /// What a saved PC or LV means, if it is what a return needs.
    fn saved_note(&self, frame: FrameId, is_pc: bool, word: i32) -> Option<String> {
        let caller = frame.caller()?;
        if is_pc {
            let program = self.program()?;
            return Some(program.listing().place_name(program.instruction_at(word)?));
        }
        let method = self.method_of(caller)?;
        (self.activation(caller).lv == word).then(|| method.name.clone())
    }

    fn slot_names(&self, frame: FrameId) -> &[String] {
        match (self.program(), self.method_of(frame)) {
            (Some(program), Some(method)) => method.variable_names(&*program.own_machine),
            _ => &[],
        }
    }

    /// The variable that a word is, or else its name by address.
    pub fn name_of_word(&self, address: usize) -> String {
        let variable = self.variable_at(self.frame_holding(address), address);
        variable.unwrap_or_else(|| memory_name(address))
    }

    fn memory_row(&self, address: usize) -> PanelRow {
        let is_at_mar = self.get(Register::Mar) as usize == address;
        let marker = if is_at_mar { "MAR" } else { "" };
        let parts = [
            Tone::Name.part(format!(" {marker:<3}")),
            Tone::Faint.part(format!("{address:>7}  ")),
            Tone::Plain.part(self.memory.read(address).to_string()),
        ];
        PanelRow {
            parts: parts.into(),
            cell: Some(address as CellId),
        }
    }
}
