//! How sentences name cells and numbers: a cell as the stack's pane does, and a number as it was written.

use super::datum::Datum;
use super::memory::{Location, MAX_INDEX};
use super::op::Kind;
use super::state::Ewvm;
use super::syntax::number_value;
use crate::model::{FrameId, View};
use crate::source::words::count;

impl Ewvm {
    /// A value where a sentence has it as a noun.
    pub fn describe_operand(&self, datum: Datum) -> String {
        match datum {
            Datum::Unset => "an unset cell".into(),
            _ => self.describe(datum),
        }
    }

    /// The name of the cell that the next instruction loads or stores.
    pub fn addressed_name(&self) -> String {
        match self.addressed().expect("a load or a store has a cell") {
            Location::Stack(index) if index.unsigned_abs() > MAX_INDEX => {
                format!("gp[{}]", self.index_text(index))
            }
            Location::Stack(index) => self.stack_cell_name(index),
            element => Datum::from(element).to_string(),
        }
    }

    /// The name of a cell of the stack, however the next instruction gets at it.
    pub fn stack_cell_name(&self, index: i64) -> String {
        let running = self.innermost_frame();
        if let Some(owner) = self.owner_of_variable(index) {
            let name = self.variable_name(owner, index);
            if owner == running || owner == FrameId::OUTERMOST {
                return name;
            }
            return format!("{name} of {}", self.frame_name(owner));
        }
        // The pane has no name for it yet, so it gets the one that it is reached by.
        match self.op().kind {
            Kind::PushG | Kind::StoreG | Kind::PushGp => {
                self.variable_name(FrameId::OUTERMOST, index)
            }
            _ => self.variable_name(running, index),
        }
    }

    /// The frame that shows a cell among its variables.
    fn owner_of_variable(&self, index: i64) -> Option<FrameId> {
        let index = usize::try_from(index).ok()?;
        let frames_from_below = self
            .frames
            .partition_point(|frame| frame.base as usize <= index);
        let frame = FrameId::new(frames_from_below - 1);
        if !self.layout(frame).variables.contains(&index) {
            return None;
        }
        Some(frame)
    }

    /// An index that the next instruction has worked out. The interpreter clamps a huge one.
    pub fn index_text(&self, index: i64) -> String {
        if index.unsigned_abs() <= MAX_INDEX {
            return index.to_string();
        }
        let kind = self.op().kind;
        let base = match kind {
            Kind::PushG | Kind::StoreG | Kind::Alloc | Kind::AllocN => 0.0,
            Kind::PushL | Kind::StoreL => self.fp as f64,
            _ => match self.stack[self.operand_cells().start] {
                Datum::Stack(index) => index as f64,
                Datum::Struct(element) => element.index() as f64,
                _ => unreachable!("{kind:?} has found its address"),
            },
        };
        Datum::from(base + self.unclamped_amount()).to_string()
    }

    /// A count that the next instruction has worked out, with its noun.
    pub fn count_text(&self, amount: usize, noun: &str) -> String {
        if amount as u64 <= MAX_INDEX {
            return count(amount, noun);
        }
        format!("{} {noun}s", Datum::from(self.unclamped_amount()))
    }

    /// The next instruction's count or offset, once it has been found to be an integer.
    fn unclamped_amount(&self) -> f64 {
        use Kind::*;
        let depth = match self.op().kind {
            StoreN => 1,
            LoadN | PAdd | DupN | CopyN | PopN | AllocN => 0,
            _ if self.code.is_edited => return self.op().integer() as f64,
            _ => {
                let text = self.code.listing.site(self.instruction()).text;
                let (_, operand) = text.split_once(' ').expect("it has an operand");
                return number_value(operand);
            }
        };
        self.number(depth).expect("the amount has been checked")
    }
}
