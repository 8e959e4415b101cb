//! The one frame and the variable space, as the debugger shows them.

use super::drawing::Drawing;
use super::op::{Kind, Typed};
use super::vm::{Javm, STACK_VALUES, Space};
use crate::model::SectionKind::{Vstack, Wstack};
use crate::model::{
    Cell, CellId, Effect, Frame, Panel, PanelInfo, PanelRow, Register, Section, Tone, Value,
    Variable, View,
};
use crate::source::words::{clip, visible};

impl View for Javm {
    fn next_instruction(&self) -> Option<crate::model::InstructionId> {
        (self.pc < self.code.ops.len()).then_some(crate::model::InstructionId::new(self.pc))
    }

    fn depth(&self) -> usize {
        1
    }

    fn call_site(&self, _frame: crate::model::FrameId) -> crate::model::InstructionId {
        crate::model::InstructionId::new(self.pc)
    }

    fn frame(&self, _frame: crate::model::FrameId) -> Frame {
        let variables = Section::new(
            Vstack,
            "locals",
            STACK_VALUES..STACK_VALUES + self.variables.len(),
        );
        Frame {
            name: "main".into(),
            parameters: 0..0,
            sections: vec![
                variables,
                Section::new(Wstack, "operands", 0..self.stack.len()),
            ],
        }
    }

    fn frame_serial(&self, _frame: crate::model::FrameId) -> u64 {
        0
    }

    fn cell(&self, _frame: crate::model::FrameId, id: CellId) -> Cell {
        let typed = self.typed(id).unwrap_or(Typed::Int(0));
        let mut cell = Cell {
            note: typed.type_of().name().into(),
            ..Cell::new(typed.value(), String::new())
        };
        match (id as usize).checked_sub(STACK_VALUES) {
            Some(variable) => cell.name = self.variable_name(variable),
            None => cell.address = (2 * id).to_string(),
        }
        cell.pointers
            .extend((self.top() == Some(id)).then_some("top"));
        cell
    }

    fn read(&self, cell: CellId) -> Option<Value> {
        self.typed(cell).map(Typed::value)
    }

    fn top(&self) -> Option<CellId> {
        self.stack.len().checked_sub(1).map(|top| top as CellId)
    }

    fn variable(&self, _frame: crate::model::FrameId, name: &str) -> Option<Variable> {
        let name = name
            .strip_prefix("local[")
            .and_then(|rest| rest.strip_suffix(']'))
            .unwrap_or(name);
        let variable = self.code.names.iter().position(|known| known == name)?;
        Some(Variable {
            cell: (STACK_VALUES + variable) as CellId,
            frame: crate::model::FrameId::new(0),
        })
    }

    fn variable_names(&self, _frame: crate::model::FrameId) -> Vec<String> {
        (0..self.code.names.len())
            .map(|variable| self.variable_name(variable))
            .collect()
    }

    fn variable_names_at(&self, _instruction: crate::model::InstructionId) -> Option<Vec<String>> {
        Some(self.variable_names(crate::model::FrameId::new(0)))
    }

    fn registers(&self) -> Vec<Register> {
        let listing = &self.code.listing;
        let line = self
            .next_instruction()
            .map_or(listing.source.line_count() + 1, |next| {
                listing.line_of(next).number()
            });
        vec![Register::new("line", Value::integer(line))]
    }

    fn effect(&self) -> Effect {
        self.explain().unwrap_or_default()
    }

    fn panels(&self) -> Vec<PanelInfo> {
        let is_tree = self.code.space == Space::Tree;
        vec![PanelInfo {
            title: if is_tree { "AVL tree" } else { "Array" },
            prominent: is_tree,
        }]
    }

    fn panel(&self, _index: usize, width: usize) -> Panel<'_> {
        let names_one =
            |kind: Kind| matches!(kind, Kind::Load(_) | Kind::Store(_) | Kind::Val | Kind::Par);
        let current = self
            .code
            .ops
            .get(self.pc)
            .filter(|op| names_one(op.kind))
            .map(|op| op.variable);
        let (rows, focus) = match self.code.space {
            Space::Tree => Drawing {
                tree: &self.tree,
                label: &|node| visible(&clip(&self.code.names[node])),
                current,
            }
            .rows(width),
            Space::Array => self.array_rows(current),
        };
        Panel::new(rows.len(), focus, move |row| rows[row].clone())
    }
}

impl Javm {
    fn typed(&self, cell: CellId) -> Option<Typed> {
        let cell = cell as usize;
        cell.checked_sub(STACK_VALUES)
            .map_or(self.stack.get(cell), |variable| {
                self.variables.get(variable)
            })
            .copied()
    }

    /// A name that is a number is written `local[4]`, to tell it from a value.
    pub fn variable_name(&self, variable: usize) -> String {
        let name = &self.code.names[variable];
        if name.parse::<i64>().is_ok() {
            format!("local[{name}]")
        } else {
            name.clone()
        }
    }

    fn array_rows(&self, current: Option<usize>) -> (Vec<PanelRow>, Option<usize>) {
        let mut order: Vec<usize> = (0..self.variables.len()).collect();
        order.sort_by_key(|&variable| self.code.names[variable].parse::<i64>().ok());
        let row = |&variable: &usize| {
            let (typed, tone) = (
                self.variables[variable],
                if current == Some(variable) {
                    Tone::Current
                } else {
                    Tone::Plain
                },
            );
            let parts = [
                Tone::part(Tone::Name, format!("{:>4}  ", self.code.names[variable])),
                tone.part(typed.value().to_string()),
                Tone::part(Tone::Faint, format!("  {}", typed.type_of().name())),
            ];
            PanelRow {
                cell: Some((STACK_VALUES + variable) as CellId),
                ..PanelRow::new(parts)
            }
        };
        (
            order.iter().map(row).collect(),
            order.iter().position(|&variable| current == Some(variable)),
        )
    }
}
