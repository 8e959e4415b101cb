//! The effects of the instructions that move values between cells without changing them.

use std::ops::Range;

use crate::machines::ewvm::memory::{Checked, Location, MAX_INDEX};
use crate::machines::ewvm::op::Kind;
use crate::machines::ewvm::state::Ewvm;
use crate::model::{Effect, Move, Origin};
use crate::source::words::{count, grouped, list};

/// A sentence names up to this many values.
const MAX_NAMED: usize = 4;

impl Ewvm {
    /// PUSHG, PUSHL, LOAD and LOADN.
    pub(super) fn explain_load(&self) -> Effect {
        let Some(location) = self.addressed() else {
            return Effect::default();
        };
        let cell = self.cell_id(location);
        let variable = self.addressed_name();
        let result = self.operand_cells().start;
        let value = self.describe(self.load(location, result));
        let effect = Effect::new(format!("pushes a copy of {variable}, which is {value}"));

        if !self.reads_outside_stack() {
            return effect.writing(result, Origin::copied(cell, Move::Loaded { variable }));
        }
        let origin = Origin::given(format!("what `{variable}` holds, being outside the stack"));
        let effect = effect.writing(result, origin);
        match location {
            // So far away a cell has no number of its own.
            Location::Stack(index) if index.unsigned_abs() > MAX_INDEX => effect,
            _ => effect.missing(cell),
        }
    }

    /// Whether the next instruction, which is a load, finds no cell where it looks.
    pub fn reads_outside_stack(&self) -> bool {
        match self.addressed().expect("a load that runs has a cell") {
            Location::Stack(index @ ..0) => !self.hidden.contains_key(&index),
            location => self.is_past_top(location),
        }
    }

    /// STOREG, STOREL, STORE and STOREN.
    pub(super) fn explain_store(&self) -> Checked<Effect> {
        let Some(location) = self.addressed() else {
            return Ok(Effect::default());
        };
        let cell = self.cell_id(location);
        let variable = self.addressed_name();
        let sentence = format!("takes {} and stores it in {variable}", self.shown(0)?);
        let origin = Origin::copied(self.stack.len() - 1, Move::Stored { variable });

        if !self.is_past_top(location) {
            return Ok(Effect::new(sentence).writing(cell, origin));
        }
        let gap = self.operand_cells().start..cell;
        Ok(Effect::new(format!("{sentence}, which grows the stack"))
            .writing_all(gap, Origin::given("a gap left by a store past the top"))
            .writing(cell, origin))
    }

    /// Whether a cell lies past the top, once the next instruction has taken its operands.
    fn is_past_top(&self, location: Location) -> bool {
        match location {
            Location::Stack(index) => index >= self.operand_cells().start as i64,
            Location::Struct { .. } => false,
        }
    }

    /// SWAP.
    pub(super) fn explain_swap(&self) -> Checked<Effect> {
        let second = self.operand_cells().start;
        let top = second + 1;
        let sentence = format!("exchanges {} and {}", self.shown(1)?, self.shown(0)?);
        Ok(Effect::new(sentence)
            .writing(second, Origin::copied(top, Move::Shuffled))
            .writing(top, Origin::copied(second, Move::Shuffled)))
    }

    /// PUSHN, and DUP, COPY and POP in both their forms.
    pub(super) fn explain_repeat(&self) -> Checked<Effect> {
        let op = self.op();
        let amount = match op.kind {
            Kind::DupN | Kind::CopyN | Kind::PopN => self.count(0)?,
            _ => op.count(),
        };
        let count_cells = self.operand_cells();
        if amount == 0 {
            let sentence = "has a count of 0, so it pushes and drops nothing more";
            return Ok(Effect::new(sentence).taking(count_cells));
        }

        let length = count_cells.start;
        let pushed = length..length + amount;
        if op.kind == Kind::PushN {
            let origin = Origin::given("what PUSHN reserves a cell with");
            let sentence = format!("pushes {}", count(amount, "zero"));
            return Ok(Effect::new(sentence).writing_all(pushed, origin));
        }

        self.need(amount + count_cells.len())?;
        let lowest = length - amount;
        Ok(match op.kind {
            Kind::Pop | Kind::PopN => {
                let sentence = format!("throws away {}", self.values_in(lowest..length));
                Effect::new(sentence).taking(lowest..count_cells.end)
            }
            Kind::Copy | Kind::CopyN => {
                let copies = if amount == 1 { "a copy" } else { "copies" };
                let sentence = format!("pushes {copies} of {}", self.values_in(lowest..length));
                Effect::new(sentence)
                    .copying(pushed, lowest, Move::Shuffled)
                    .taking(lowest..count_cells.end)
            }
            _ => {
                let top = length - 1;
                let value = self.describe_operand(self.stack[top]);
                let sentence = match amount {
                    1 => format!("pushes a copy of {value}"),
                    _ => format!("pushes {} copies of {value}", grouped(amount as u64)),
                };
                Effect::new(sentence)
                    .writing_all(pushed, Origin::copied(top, Move::Shuffled))
                    .taking(top..count_cells.end)
            }
        })
    }

    /// "1, 2 and 3", for cells at the top of the stack.
    fn values_in(&self, cells: Range<usize>) -> String {
        let values = &self.stack[cells];
        match *values {
            [lowest, .., top] if values.len() > MAX_NAMED => format!(
                "the top {}, from {} up to {}",
                count(values.len(), "value"),
                self.describe_operand(lowest),
                self.describe_operand(top)
            ),
            _ => list(
                values.iter().map(|&value| self.describe_operand(value)),
                "and",
            ),
        }
    }
}
