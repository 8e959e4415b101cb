//! The interpreter's loop, with the instructions that programs spend their time in.
//!
//! An instruction that faults has changed nothing, so each checks all that it needs first.

use super::codes;
use super::datum::{Datum, Wanted};
use super::memory::{Checked, Location, MAX_INDEX, call_cells};
use super::op::{Kind, Op};
use super::state::{Activation, Ewvm};
use crate::machines::common::{Bookkeeping, BreakpointTable, Over, Pace, Stepper};
use crate::model::{Fault, FrameId, Gauges, InstructionId, Probe, Stop, Tape};

/// A machine together with what a slice of its steps needs.
pub struct Running<'a> {
    pub vm: &'a mut Ewvm,
    /// The machine's own, held here to save two pointers a step.
    pub ops: &'a [Op],
    pub tape: &'a mut Tape,
    /// Whether the first of these steps is a READ. Any other READ ends them.
    pub starts_at_read: bool,
}

impl Stepper for Running<'_> {
    #[inline(always)]
    fn gauges(&self) -> impl Gauges {
        &*self.vm
    }

    fn next_index(&self) -> usize {
        self.vm.pc
    }

    fn height(&self) -> usize {
        self.vm.stack.len()
    }

    #[inline(always)]
    fn advance<P: Probe>(&mut self, pace: &mut Pace<P, impl BreakpointTable>) -> Result<(), Over> {
        // Passed by name, it would be left out of line.
        pace.take(
            self,
            #[inline(always)]
            |machine, probe| machine.step(probe),
        )
    }
}

impl Running<'_> {
    #[inline(always)]
    fn step(&mut self, probe: &mut impl Probe) -> Checked {
        use Kind::*;
        let op = &self.ops[self.vm.pc];
        let vm = &mut *self.vm;
        let mut next = vm.pc + 1;
        match op.kind {
            PushI | PushF => vm.push(op.number(), probe)?,
            PushA => vm.push(Datum::Code(op.index()), probe)?,
            PushGp => vm.push(Datum::Stack(0), probe)?,
            PushFp => vm.push(Datum::Stack(vm.fp as i64), probe)?,
            PushSp => vm.push(Datum::Stack(vm.stack.len() as i64 - 1), probe)?,
            PushG => self.push_variable(op.integer(), probe)?,
            PushL => {
                let index = vm.local_index(op.integer());
                self.push_variable(index, probe)?;
            }
            StoreG => self.store_variable(op.integer(), 0, probe)?,
            StoreL => {
                let index = vm.local_index(op.integer());
                let frame = vm.frames.len() - 1;
                self.store_variable(index, frame, probe)?;
            }
            Load => self.load(0, op.integer(), probe)?,
            LoadN => {
                vm.need(2)?;
                let offset = vm.integer(0)? as i64;
                self.load(1, offset, probe)?;
            }
            Store => self.store(1, op.integer(), probe)?,
            StoreN => {
                vm.need(3)?;
                vm.operand_as(0, Wanted::Storable)?;
                let offset = vm.integer(1)? as i64;
                self.store(2, offset, probe)?;
            }
            // One arm each, so that `calculate` is settled at compile time.
            Add => vm.on_integers(Add, probe)?,
            Sub => vm.on_integers(Sub, probe)?,
            Mul => vm.on_integers(Mul, probe)?,
            Inf => vm.on_integers(Inf, probe)?,
            InfEq => vm.on_integers(InfEq, probe)?,
            Sup => vm.on_integers(Sup, probe)?,
            SupEq => vm.on_integers(SupEq, probe)?,
            Jump => next = op.index(),
            Jz => {
                match vm.operand(0)? {
                    Datum::Unset => return Err(vm.wrong_type(Wanted::Value, Datum::Unset)),
                    Datum::Number(number) if number.get() == 0.0 => next = op.index(),
                    _ => {}
                }
                vm.take(1, probe);
            }
            Call => next = vm.call(probe)?,
            Return => next = vm.leave(probe)?,
            Nop => {}
            Halt => {
                if vm.abandons_values() {
                    probe.abandoned(vm.pc);
                }
                next = self.ops.len() - 1;
            }
            End => return Err(Stop::Ended),
            _ => self.rare_step(op, probe)?,
        }
        self.vm.pc = next;
        Ok(())
    }

    #[inline(always)]
    fn push_variable(&mut self, index: i64, probe: &mut impl Probe) -> Checked {
        let length = self.vm.stack.len();
        // The cell just past the top reads as unset, as it does on the web VM.
        if index > length as i64 {
            return Err(self.vm.past_the_top(index));
        }
        let location = Location::Stack(index);
        let value = self.vm.load(location, length);
        self.vm.reserve(1)?;
        self.vm.report_load(location, probe);
        self.vm.replace(0, value, probe);
        self.warn_if_hidden(location);
        Ok(())
    }

    /// `frame` is the index of the frame whose variable it is.
    #[inline(always)]
    fn store_variable(&mut self, index: i64, frame: usize, probe: &mut impl Probe) -> Checked {
        let location = Location::Stack(index);
        self.vm.need(1)?;
        self.vm.store(location, 1, probe)?;
        let end = &mut *self.vm.frames[frame].variables_end;
        *end = (*end).max((index + 1).max(0) as u32);
        self.warn_if_hidden(location);
        Ok(())
    }

    #[inline(always)]
    fn load(&mut self, address_depth: usize, offset: i64, probe: &mut impl Probe) -> Checked {
        let location = self.vm.unchecked_location(address_depth, offset)?;
        let taken = address_depth + 1;
        let value = self
            .vm
            .load_checked(location, self.vm.stack.len() - taken)?;
        self.vm.report_load(location, probe);
        self.vm.replace(taken, value, probe);
        self.warn_if_hidden(location);
        Ok(())
    }

    #[inline(always)]
    fn store(&mut self, address_depth: usize, offset: i64, probe: &mut impl Probe) -> Checked {
        let location = self.vm.unchecked_location(address_depth, offset)?;
        self.vm.store(location, address_depth + 1, probe)?;
        self.warn_if_hidden(location);
        Ok(())
    }

    #[inline(always)]
    fn warn_if_hidden(&mut self, location: Location) {
        if let Location::Stack(index @ ..0) = location {
            self.warn_of_hidden_cell(index);
        }
    }

    #[cold]
    fn warn_of_hidden_cell(&mut self, index: i64) {
        self.warn(|| below_stack(index));
    }

    /// Warns at the instruction that is running, unless it has warned before.
    #[cold]
    pub fn warn(&mut self, cause: impl FnOnce() -> Fault) {
        self.tape.warn(self.vm.instruction(), cause);
    }
}

fn below_stack(index: i64) -> Fault {
    let message = if index.unsigned_abs() > MAX_INDEX {
        "this offset leads far below the bottom of the stack".into()
    } else {
        format!("this offset leads to cell {index}, below the bottom of the stack")
    };
    Fault::new(codes::BELOW_STACK, message)
        .with_hint("it works on the web VM too, but by accident: check the offset")
}

impl Ewvm {
    #[inline(always)]
    fn on_integers(&mut self, kind: Kind, probe: &mut impl Probe) -> Checked {
        let second = self.integer(1)?;
        let top = self.integer(0)?;
        self.replace(2, kind.calculate(second, top), probe);
        Ok(())
    }

    /// Returns the index of the op to go on at.
    fn call(&mut self, probe: &mut impl Probe) -> Checked<usize> {
        let entry = self.code_address(0)?;
        self.reserve_frame()?;
        self.take(1, probe);
        *self.calls_made += 1;

        let base = self.stack.len();
        let depth = self.frames.len();
        self.frames.push(Activation {
            return_to: self.instruction().next(),
            saved_fp: self.fp as u32,
            entry: InstructionId::new(entry),
            base: base as u32,
            variables_end: Bookkeeping(base as u32),
            serial: self.calls_made,
        });
        self.fp = base;
        probe.wrote_all(call_cells(FrameId::new(depth)));
        probe.crossed(depth);
        Ok(entry)
    }

    /// Returns the index of the op to go on at.
    fn leave<P: Probe>(&mut self, probe: &mut P) -> Checked<usize> {
        let [_main, .., frame] = self.frames[..] else {
            return Err(self.nothing_called());
        };
        // Only a probe that can pause has a use for the result, and finding it takes a search.
        let result = if P::IS_ACTIVE {
            self.result_cell()
        } else {
            None
        };
        self.frames.pop();
        self.fp = frame.saved_fp as usize;
        probe.crossed(self.frames.len());
        if let Some(cell) = result {
            probe.returned(cell);
        }
        Ok(frame.return_to.index())
    }
}
