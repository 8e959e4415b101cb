//! The effects of the instructions that move values between cells without changing them.

use crate::machines::ewvm::datum::Datum;
use crate::machines::ewvm::memory::{Checked, Location};
use crate::machines::ewvm::op::Kind;
use crate::machines::ewvm::state::Ewvm;
use crate::model::{CellId, Effect, Move, Origin, View};
use crate::source::words::count;

impl Ewvm {
    /// PUSHG, PUSHL, LOAD and LOADN.
    pub(super) fn explain_load(&self) -> Effect {
        let Some(location) = self.addressed() else {
            return Effect::default();
        };
        let cell = self.cell_id(location);
        let variable = self.location_name(location);
        let result = self.operand_cells().start;
        let value = self.describe(self.load(location, result));
        let effect = Effect::new(format!("pushes a copy of {variable}, which is {value}"));

        if self.is_past_top(location) || self.read(cell as CellId).is_none() {
            let origin = Origin::given(format!("what `{variable}` holds, being outside the stack"));
            return effect.reading(cell..cell + 1).writing(result, origin);
        }
        effect.writing(result, Origin::copied(cell, Move::Loaded { variable }))
    }

    /// STOREG, STOREL, STORE and STOREN.
    pub(super) fn explain_store(&self) -> Checked<Effect> {
        let Some(location) = self.addressed() else {
            return Ok(Effect::default());
        };
        let cell = self.cell_id(location);
        let variable = self.location_name(location);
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
    pub fn is_past_top(&self, location: Location) -> bool {
        match location {
            Location::Stack(index) => index >= self.operand_cells().start as i64,
            Location::Struct { .. } => false,
        }
    }

    fn location_name(&self, location: Location) -> String {
        let op = self.op();
        match op.kind {
            Kind::PushG | Kind::StoreG => format!("gp[{}]", op.integer()),
            Kind::PushL | Kind::StoreL => format!("fp[{}]", op.integer()),
            _ => Datum::from(location).to_string(),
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
                let sentence = format!("throws {} away", count(amount, "value"));
                Effect::new(sentence).taking(lowest..count_cells.end)
            }
            Kind::Copy | Kind::CopyN => {
                let sentence = format!("pushes the top {} again", count(amount, "value"));
                Effect::new(sentence)
                    .copying(pushed, lowest, Move::Shuffled)
                    .taking(lowest..count_cells.end)
            }
            _ => {
                let top = length - 1;
                let value = self.describe(self.stack[top]);
                let sentence = format!("pushes {value} {}", count(amount, "more time"));
                Effect::new(sentence)
                    .writing_all(pushed, Origin::copied(top, Move::Shuffled))
                    .taking(top..count_cells.end)
            }
        })
    }
}
