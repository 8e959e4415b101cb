//! The instructions that fused runs are made of.
//!
//! Only a release build inlines them into every run, since that takes the compiler minutes.

use super::{Core, Step, cold};
use crate::machines::intvm::fuse::{LONGEST_RUN, Next, Reach, Slot, Steps};
use crate::machines::intvm::op::Op;
use crate::machines::intvm::trap::Trap;
use crate::machines::intvm::{Dialect, Kind};
use crate::model::{InstructionId, Probe};

impl<D: Dialect, P: Probe> Steps for Core<'_, D, P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn guard(&mut self, reach: Reach) -> Step {
        self.is_guarded = true;
        if reach.below + reach.above == 0 {
            return Ok(());
        }
        // Narrow, so that the compiler knows that no sum overflows, and drops its bounds checks.
        self.sp = self.sp as u32 as usize;
        if reach.below > 0 && self.sp < self.floor as u32 as usize + reach.below {
            return cold(Trap::TooFewValues);
        }
        self.need_room(self.sp + reach.above, self.room)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_slots<'a>(&self, plan: &'a [Slot]) -> Option<&'a [Slot; LONGEST_RUN]> {
        // Narrow, so that the sum can't overflow, which leaves one comparison.
        let start = self.pc as u32 as usize;
        if self.steps_left < LONGEST_RUN as u64 {
            std::hint::cold_path();
            return None;
        }
        if start + LONGEST_RUN > plan.len() {
            std::hint::cold_path();
            return None;
        }
        plan[start..start + LONGEST_RUN].first_chunk()
    }

    #[inline(always)]
    fn following(&self) -> usize {
        self.pc + 1
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_value(&mut self, op: Op) -> Next {
        self.push(op.value())?;
        self.go_on()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load(&mut self, op: Op) -> Next {
        let cell = self.lv + op.slot();
        self.push(self.stack[cell])?;
        self.probe.loaded(self.pc, cell);
        self.go_on()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store(&mut self, op: Op) -> Next {
        let [value] = self.peek()?;
        if op.kind == Kind::StoreLink && value != self.stack[self.lv] {
            return Err(Trap::LinkOverwritten);
        }
        self.sp -= 1;
        let cell = self.lv + op.slot();
        self.assign(cell, value);
        self.go_on()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn increment(&mut self, op: Op) -> Next {
        let cell = self.lv + op.slot();
        let sum = i64::from(self.stack[cell]) + i64::from(op.amount());
        let value = self.wrap(sum);
        self.probe.loaded(self.pc, cell);
        self.assign(cell, value);
        self.go_on()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn duplicate(&mut self, _: Op) -> Next {
        let [value] = self.peek()?;
        self.push(value)?;
        self.go_on()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn discard(&mut self, _: Op) -> Next {
        let [_] = self.pop()?;
        self.go_on()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn swap(&mut self, _: Op) -> Next {
        let [second, top] = self.peek()?;
        self.set(self.sp - 2, top);
        self.set(self.sp - 1, second);
        self.go_on()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn calculate(&mut self, op: Op) -> Next {
        let [second, top] = self.peek()?;
        let exact = op.kind.calculate(second, top);
        let value = self.wrap(exact.ok_or(Trap::DivisionByZero)?);
        self.replace(2, value);
        self.note_assumption(op.kind);
        self.go_on()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn jump(&mut self, op: Op) -> Next {
        Ok(Some(op.target().index()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test(&mut self, op: Op) -> Next {
        let [value] = self.pop()?;
        self.branch(op.kind.branches(value, 0), op.target())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compare(&mut self, op: Op) -> Next {
        let [second, top] = self.pop()?;
        self.note_assumption(op.kind);
        self.branch(op.kind.branches(second, top), op.target())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn invoke(&mut self, op: Op) -> Next {
        self.call(op.method(), op.return_address()).map(Some)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give_back(&mut self, op: Op) -> Next {
        let value = self.return_value()?;
        self.report_leftovers(op, 1);
        Ok(self.leave(Some(value)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish(&mut self, next: Option<usize>) -> Step {
        self.steps_left -= 1;
        self.probe.ran(self.pc);
        self.pc = next.ok_or(Trap::Ended)?;
        if P::IS_ACTIVE && self.is_probe_alert() {
            std::hint::cold_path();
            Err(Trap::Pause)
        } else {
            Ok(())
        }
    }
}

impl<D: Dialect, P: Probe> Core<'_, D, P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn branch(&self, is_taken: bool, target: InstructionId) -> Next {
        if is_taken {
            // Keeps this a branch that the processor predicts: as a conditional move, the next
            // dispatch would wait for the comparison.
            std::hint::cold_path();
            Ok(Some(target.index()))
        } else {
            self.go_on()
        }
    }
}
