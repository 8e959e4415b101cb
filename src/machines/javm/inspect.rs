//! The one frame and the variable space, as the debugger shows them.

use super::drawing::Drawing;
use super::op::{Op, VariableId};
use super::typed::Typed;
use super::vm::{Javm, STACK_VALUES, Space, cell_of, variable_in};
use crate::machines::common::numbers::int_or_float_value;
use crate::model::{
    Cell, CellId, Effect, Frame, FrameId, InstructionId, Panel, PanelInfo, PanelRow, Reading,
    Register, Section, SectionKind, Tone, Value, Variable, View,
};

impl View for Javm {
    fn next_instruction(&self) -> Option<InstructionId> {
        self.next_op()?;
        Some(self.pc)
    }

    fn depth(&self) -> usize {
        1
    }

    fn call_site(&self, _frame: FrameId) -> InstructionId {
        self.pc
    }

    fn frame(&self, _frame: FrameId) -> Frame {
        let variables = STACK_VALUES..STACK_VALUES + self.variables.len();
        Frame {
            name: "main".into(),
            parameters: 0..0,
            sections: vec![
                Section::new(SectionKind::Vstack, "locals", variables),
                Section::new(SectionKind::Wstack, "operands", 0..self.stack.len()),
            ],
        }
    }

    fn frame_serial(&self, _frame: FrameId) -> u64 {
        0
    }

    fn cell(&self, _frame: FrameId, id: CellId) -> Cell {
        let typed = self.typed(id as usize).expect("a section's cells exist");
        let mut cell = Cell::new(typed.value(), String::new());
        cell.note = typed.type_of().name().into();
        match variable_in(id as usize) {
            Some(variable) => cell.name = self.code.variable_name(variable),
            // The course counts words, and a value takes two.
            None => cell.address = (2 * id).to_string(),
        }
        if self.top() == Some(id) {
            cell.pointers.push("top");
        }
        cell
    }

    fn read(&self, cell: CellId) -> Option<Value> {
        self.typed(cell as usize).map(Typed::value)
    }

    fn value_from(&self, reading: Reading) -> Value {
        int_or_float_value(reading)
    }

    fn top(&self) -> Option<CellId> {
        (self.stack.len() as CellId).checked_sub(1)
    }

    fn variable(&self, _frame: FrameId, name: &str) -> Option<Variable> {
        let bracketed = name
            .strip_prefix("local[")
            .and_then(|rest| rest.strip_suffix(']'));
        let key = bracketed.unwrap_or(name);
        let index = self.code.names.iter().position(|known| **known == *key)?;
        Some(Variable {
            cell: cell_of(VariableId::new(index)) as CellId,
            frame: FrameId::OUTERMOST,
        })
    }

    fn variable_names(&self, _frame: FrameId) -> Vec<String> {
        let variables = (0..self.code.names.len()).map(VariableId::new);
        variables
            .map(|each| self.code.variable_name(each))
            .collect()
    }

    fn variable_names_at(&self, _instruction: InstructionId) -> Option<Vec<String>> {
        Some(self.variable_names(FrameId::OUTERMOST))
    }

    fn registers(&self) -> Vec<Register> {
        let listing = &self.code.listing;
        let line = match self.next_instruction() {
            Some(next) => listing.line_of(next),
            None => listing.source.last_line().next(),
        };
        vec![Register::new("line", Value::integer(line.number()))]
    }

    fn effect(&self) -> Effect {
        // An instruction that will fault has no effect.
        self.explain().unwrap_or_default()
    }

    fn panels(&self) -> Vec<PanelInfo> {
        let panel = match self.code.space {
            Space::Tree => PanelInfo {
                title: "AVL tree",
                prominent: true,
            },
            Space::Array => PanelInfo::new("Array"),
        };
        vec![panel]
    }

    fn panel(&self, _index: usize, width: usize) -> Panel<'_> {
        let rows = match self.code.space {
            Space::Tree => self.tree_rows(width),
            Space::Array => self.array_rows(),
        };
        let is_current = |row: &PanelRow| row.parts.iter().any(|part| part.tone == Tone::Current);
        let focus = rows.iter().position(is_current);
        Panel::new(rows.len(), focus, move |row| rows[row].clone())
    }
}

impl Javm {
    /// The variable that the next instruction names.
    fn current_variable(&self) -> Option<VariableId> {
        match self.next_op()? {
            Op::Access(_, variable) => Some(variable),
            _ => None,
        }
    }

    fn tree_rows(&self, width: usize) -> Vec<PanelRow> {
        let drawing = Drawing {
            tree: &self.tree,
            keys: &self.code.names,
            current: self.current_variable(),
        };
        drawing.rows(width)
    }

    fn array_rows(&self) -> Vec<PanelRow> {
        let mut variables: Vec<VariableId> = self.stored_variables().collect();
        variables.sort_by_key(|&variable| {
            let index = self.code.key(variable).parse::<usize>();
            index.expect("only an index in range can be stored to")
        });
        variables
            .into_iter()
            .map(|each| self.array_row(each))
            .collect()
    }

    fn array_row(&self, variable: VariableId) -> PanelRow {
        let value = self.variables[variable.index()];
        let is_current = self.current_variable() == Some(variable);
        let tone = if is_current {
            Tone::Current
        } else {
            Tone::Plain
        };
        PanelRow {
            parts: vec![
                Tone::Name.part(format!("{:>4}  ", self.code.key(variable))),
                tone.part(value.to_string()),
                Tone::Faint.part(format!("  {}", value.type_of().name())),
            ],
            cell: Some(cell_of(variable) as CellId),
        }
    }
}
