//! The interpreter: the one statement of what each instruction does.
//!
//! Every instruction makes all its checks before its first change. Faults are worded by functions
//! that take plain values, because handing out `&Core` would move its registers to memory.

use super::code::Code;
use super::datum::{Datum, Type};
use super::faults::{self, Trap};
use super::gauges::CoreGauges;
use super::op::{Kind, Op, Purpose};
use super::operator::Operator;
use super::state::{Activation, Calls, MAX_CELLS, MAX_FRAMES, NO_FRAME};
use crate::machines::common::{BreakpointTable, Over, Pace, Stepper, out_of_memory};
use crate::model::{Address, Gauges, InstructionId, Probe, Tape};

type Checked<T = ()> = Result<T, Trap>;

/// The machine during one slice of steps, with its registers unpacked.
pub struct Core<'a> {
    code: &'a Code,
    ops: &'a [Op],
    /// By byte, like the ops.
    instructions: &'a [InstructionId],
    pub pc: usize,
    /// Has room for all that the slice can push.
    stack: &'a mut [Datum],
    /// The number of cells in use.
    pub height: usize,
    /// The top of the fpstack.
    fp: i64,
    calls: &'a mut Calls,
    tape: &'a mut Tape,
}

/// Takes one step. As a macro it leaves a constant kind in sight of the compiler, which then keeps
/// only that instruction's meaning.
macro_rules! take {
    ($core:ident, $pace:ident, $kind:expr, $op:expr) => {{
        let op = $op;
        $pace.take(
            $core,
            #[inline(always)]
            |core, probe| core.execute($kind, op, probe),
        )
    }};
}

/// Takes a `pushi`, and the step after it.
macro_rules! take_pair {
    ($core:ident, $pace:ident, $pushi:ident, $follower:expr) => {{
        take!($core, $pace, Kind::Push, $pushi.known_to_be_int())?;
        take!($core, $pace, $follower, $core.ops[$core.pc])
    }};
}

impl Stepper for Core<'_> {
    #[inline(always)]
    fn next_index(&self) -> usize {
        let Some(instruction) = self.instructions.get(self.pc) else {
            std::hint::cold_path();
            return self.code.index.past_end.index();
        };
        instruction.index()
    }

    #[inline(always)]
    fn position(&self) -> usize {
        self.pc
    }

    #[inline(always)]
    fn gauges(&self) -> impl Gauges {
        CoreGauges {
            code: self.code,
            pc: self.pc,
            stack: self.stack,
            height: self.height,
            calls: self.calls,
        }
    }

    #[inline(always)]
    fn height(&self) -> usize {
        self.height
    }

    /// Half of any compiled program is `pushi`, so it is dispatched together with what follows it.
    #[inline(always)]
    fn advance<P: Probe>(&mut self, pace: &mut Pace<P, impl BreakpointTable>) -> Result<(), Over> {
        let Some(&op) = self.ops.get(self.pc) else {
            return pace.take(
                self,
                #[inline(always)]
                |core, _| Err(faults::outside_the_code(core.pc, core.ops.len())),
            );
        };
        match op.follower {
            None => pace.take(
                self,
                #[inline(always)]
                |core, probe| {
                    let outcome = core.execute(op.kind, op, probe);
                    outcome.inspect(|()| core.report_running_on(probe))
                },
            ),
            Some(Kind::PushV) => take_pair!(self, pace, op, Kind::PushV),
            Some(Kind::PopV) => take_pair!(self, pace, op, Kind::PopV),
            Some(Kind::Peek) => take_pair!(self, pace, op, Kind::Peek),
            Some(Kind::Add) => take_pair!(self, pace, op, Kind::Add),
            Some(Kind::Sub) => take_pair!(self, pace, op, Kind::Sub),
            Some(Kind::CmpE) => take_pair!(self, pace, op, Kind::CmpE),
            Some(Kind::CmpLt) => take_pair!(self, pace, op, Kind::CmpLt),
            Some(Kind::CmpGt) => take_pair!(self, pace, op, Kind::CmpGt),
            Some(Kind::Jmp) => take_pair!(self, pace, op, Kind::Jmp),
            Some(Kind::Jmpc) => take_pair!(self, pace, op, Kind::Jmpc),
            Some(Kind::Call) => take_pair!(self, pace, op, Kind::Call),
            Some(Kind::PopA) => take_pair!(self, pace, op, Kind::PopA),
            Some(_) => take!(self, pace, Kind::Push, op.known_to_be_int()),
        }
    }
}

impl Core<'_> {
    /// Runs an op, whose kind is given apart so that it can be a constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn execute(&mut self, kind: Kind, op: Op, probe: &mut impl Probe) -> Checked {
        let mut next = self.pc + 1;
        match kind {
            Kind::Push => {
                self.push(Datum::new(op.of_type, op.literal), probe)?;
                self.report_declaration(op, probe);
                next += op.of_type.size();
            }
            Kind::PushV => {
                let cell = self.slot(self.int(0)?, 1)?;
                let value = self.typed(cell, op.of_type)?;
                probe.loaded(self.next_index(), cell);
                self.replace(1, value, probe);
            }
            Kind::PopV => self.store(probe)?,
            Kind::Peek | Kind::Poke => self.transfer(op, probe)?,
            // One arm each, so that the operator is settled at compile time.
            Kind::Add => self.calculate(Operator::Add, probe)?,
            Kind::Sub => self.calculate(Operator::Sub, probe)?,
            Kind::Mul => self.calculate(Operator::Mul, probe)?,
            Kind::Div => self.calculate(Operator::Div, probe)?,
            Kind::CmpE => self.calculate(Operator::Equal, probe)?,
            Kind::CmpLt => self.calculate(Operator::Less, probe)?,
            Kind::CmpGt => self.calculate(Operator::Greater, probe)?,
            Kind::Jmp => {
                next = address(self.int(0)?)?;
                self.height -= 1;
            }
            Kind::Jmpc => {
                let condition = self.int(1)?;
                let target = self.int(0)?;
                if condition == 1 {
                    next = address(target)?;
                }
                self.height -= 2;
            }
            Kind::Call => next = self.call(probe)?,
            Kind::Ret => next = self.leave(probe)?,
            Kind::PopM => self.height -= self.count(self.height as i64)? + 1,
            Kind::PopA => self.clear_frame(op, probe)?,
            Kind::Swp => self.swap(probe)?,
            Kind::Print => {
                self.operand(0)?;
                print(self.tape, self.typed(self.height - 1, op.of_type)?);
                self.height -= 1;
            }
            Kind::Halt if self.calls.has_halted => return Err(Trap::Ended),
            Kind::Halt => {
                self.calls.has_halted = true;
                // The dump shows the halt's own address.
                next = self.pc;
            }
            Kind::Invalid => return Err(faults::invalid(self.code, self.pc)),
        }
        self.pc = next;
        Ok(())
    }
}

/// The instructions that take more than a line or two.
impl Core<'_> {
    #[inline(always)]
    fn store(&mut self, probe: &mut impl Probe) -> Checked {
        let value = self.operand(1)?;
        let cell = self.slot(self.int(0)?, 2)?;
        let needs_no_conversion = value.is(Type::Int) && self.stack[cell].is(Type::Int);
        self.stack[cell] = if needs_no_conversion {
            value
        } else {
            convert(value, self.stack[cell])?
        };
        self.report_store(cell, probe);
        if !needs_no_conversion && value.wraps_to(self.stack[cell]) {
            probe.wrapped(self.next_index());
        }
        self.height -= 2;
        Ok(())
    }

    #[inline(always)]
    fn transfer(&mut self, op: Op, probe: &mut impl Probe) -> Checked {
        let mut to = self.slot(self.int(1)?, 2)?;
        let mut from = self.slot(self.int(0)?, 2)?;
        if op.kind == Kind::Poke {
            std::mem::swap(&mut to, &mut from);
        }
        self.typed(to, op.of_type)?;
        self.stack[to] = self.typed(from, op.of_type)?;
        probe.loaded(self.next_index(), from);
        self.report_store(to, probe);
        self.height -= 2;
        Ok(())
    }

    #[inline(always)]
    fn calculate(&mut self, operator: Operator, probe: &mut impl Probe) -> Checked {
        let second = self.operand(1)?;
        let top = self.operand(0)?;
        let result = operator.apply(second, top).map_err(faults::arithmetic)?;
        self.replace(2, result, probe);
        if operator
            .exact(second, top)
            .is_some_and(|exact| exact != i64::from(result.bits()))
        {
            probe.wrapped(self.next_index());
        }
        Ok(())
    }

    #[inline(always)]
    fn clear_frame(&mut self, op: Op, probe: &mut impl Probe) -> Checked {
        if self.fp == NO_FRAME {
            return Err(faults::no_frame());
        }
        let kept = self.count(self.height as i64 - self.fp - 1)?;
        let first = (self.fp + 1) as usize;
        let cleared = self.height - 1 - kept - first;
        if op.purpose == Purpose::Return && cleared > op.literal as usize {
            probe.abandoned(self.next_index());
        }
        let top = self.height - 1;
        // This ends the variables that were there. `wrote_all` counts even where a value is the same.
        match kept {
            0 => {}
            // A result, which is too little to call a function for.
            1 => {
                self.stack[first] = self.stack[top - 1];
                probe.wrote_all(first..first + 1);
            }
            _ => {
                self.stack.copy_within(top - kept..top, first);
                probe.wrote_all(first..first + kept);
            }
        }
        self.height = first + kept;
        Ok(())
    }

    #[inline(always)]
    fn swap(&mut self, probe: &mut impl Probe) -> Checked {
        let second = self.operand(1)?;
        let top = self.operand(0)?;
        self.replace(2, top, probe);
        // Swapped as one wide word, they would have to wait until the last push has reached the cache.
        std::hint::black_box(());
        self.replace(0, second, probe);

        // The frame pointer moves with its cell, which `retr` depends on.
        let lower = self.height as i64 - 2;
        let upper = lower + 1;
        if (lower..=upper).contains(&self.fp)
            && let Some(frame) = self.calls.frames.last_mut()
        {
            self.fp = lower + upper - self.fp;
            frame.fp = self.fp;
            self.report_moved_slots(probe);
        }
        Ok(())
    }

    /// Returns the address to go on at.
    #[inline(always)]
    fn call(&mut self, probe: &mut impl Probe) -> Checked<usize> {
        let target = address(self.int(1)?)?;
        let count = self.int(0)?;
        if i64::from(count) >= self.height as i64 {
            return Err(faults::bad_count(count, self.height as i64 - 2));
        }
        let depth = self.calls.frames.len();
        if depth == self.calls.frames.capacity() || depth == MAX_FRAMES {
            grow_frames(self.code, &mut self.calls.frames)?;
        }
        self.report_crossing(probe);
        self.height -= 2;
        self.fp = self.height as i64 - i64::from(count);
        *self.calls.made += 1;
        self.calls.frames.push(Activation {
            fp: self.fp,
            called_at: Address::new(self.pc),
            arguments: (count.max(1) - 1) as u32,
            serial: self.calls.made,
        });
        Ok(target)
    }

    /// Returns the address to go on at.
    #[inline(always)]
    fn leave(&mut self, probe: &mut impl Probe) -> Checked<usize> {
        let cell = self.slot(-1, 0)?;
        let target = address(self.typed(cell, Type::Int)?.bits())?;
        self.height = cell;
        self.calls.frames.pop();
        self.fp = self.calls.fp();
        self.report_crossing(probe);
        // A result is swapped under the return address just before the return.
        let previous = self.ops.get(self.pc.wrapping_sub(1));
        if cell > 0 && self.caller_depth() > 0 && previous.is_some_and(|op| op.kind == Kind::Swp) {
            probe.returned(cell - 1);
        }
        Ok(target)
    }
}

impl<'a> Core<'a> {
    /// Unpacks a machine that uses `height` cells of `stack`.
    #[inline(always)]
    pub fn new(
        code: &'a Code,
        pc: Address,
        stack: &'a mut [Datum],
        height: usize,
        calls: &'a mut Calls,
        tape: &'a mut Tape,
    ) -> Self {
        Self {
            code,
            ops: &code.ops,
            instructions: code.index.table(),
            pc: pc.offset(),
            stack,
            height,
            fp: calls.fp(),
            calls,
            tape,
        }
    }

    /// The cell with this many above it.
    #[inline(always)]
    fn operand(&self, depth: usize) -> Checked<Datum> {
        match self.stack.get(self.height.wrapping_sub(depth + 1)) {
            Some(&datum) => Ok(datum),
            None => Err(faults::too_few_cells(self.ops[self.pc], self.height)),
        }
    }

    /// An operand that has to be an int.
    #[inline(always)]
    fn int(&self, depth: usize) -> Checked<i32> {
        let datum = self.operand(depth)?;
        if datum.is(Type::Int) {
            Ok(datum.bits())
        } else {
            Err(faults::wrong_type(self.ops[self.pc], Type::Int, datum))
        }
    }

    #[inline(always)]
    fn typed(&self, cell: usize, wanted: Type) -> Checked<Datum> {
        let datum = self.stack[cell];
        if datum.is(wanted) {
            Ok(datum)
        } else {
            Err(faults::wrong_type(self.ops[self.pc], wanted, datum))
        }
    }

    /// The cell at an offset in the frame, which has to outlast the `taken` operands.
    #[inline(always)]
    fn slot(&self, offset: i32, taken: usize) -> Checked<usize> {
        // A negative cell becomes a huge one, so one comparison checks both ends.
        let cell = (self.fp + 1 + i64::from(offset)) as u64;
        if cell < (self.height - taken) as u64 {
            Ok(cell as usize)
        } else {
            Err(faults::no_such_slot(self.fp, offset))
        }
    }

    /// The count on top, for which there are this many cells, itself among them.
    #[inline(always)]
    fn count(&self, available: i64) -> Checked<usize> {
        let count = self.int(0)?;
        if (0..available).contains(&count.into()) {
            Ok(count as usize)
        } else {
            Err(faults::bad_count(count, available - 1))
        }
    }

    #[inline(always)]
    fn push(&mut self, datum: Datum, probe: &mut impl Probe) -> Checked {
        if self.height >= self.stack.len() {
            return Err(faults::overflow(
                self.code,
                &self.calls.frames,
                MAX_CELLS,
                "cell",
            ));
        }
        self.replace(0, datum, probe);
        Ok(())
    }

    /// Pops `taken` cells and pushes one, for which there is room.
    #[inline(always)]
    fn replace(&mut self, taken: usize, datum: Datum, probe: &mut impl Probe) {
        self.height -= taken;
        self.stack[self.height] = datum;
        report_write(self.height, datum, probe);
        self.height += 1;
    }
}

/// Reports to the probe. None of them can panic, so they vanish from a plain run.
impl Core<'_> {
    #[inline(always)]
    fn report_store(&self, cell: usize, probe: &mut impl Probe) {
        if let Some(&datum) = self.stack.get(cell) {
            report_write(cell, datum, probe);
        }
        probe.stored(self.next_index(), cell);
    }

    /// To be called after a push.
    #[inline(always)]
    fn report_declaration(&self, push: Op, probe: &mut impl Probe) {
        if push.purpose == Purpose::Declaration {
            probe.reserved(self.height - 1..self.height);
        }
    }

    /// After the `popa` of a return the frame has no slots left, so that common case costs no pause.
    #[inline(always)]
    fn report_moved_slots(&self, probe: &mut impl Probe) {
        let previous = self.ops.get(self.pc.wrapping_sub(1));
        if previous.is_none_or(|op| op.kind != Kind::PopA) {
            probe.rebased();
        }
    }

    /// A frame that gets into the next subroutine without a call has that one's names from then on.
    #[inline(always)]
    fn report_running_on<P: Probe>(&self, probe: &mut P) {
        if P::IS_ACTIVE && self.code.can_run_on && self.code.is_entry(Address::new(self.pc)) {
            probe.rebased();
        }
    }

    /// To be called while the callee has no frame.
    #[inline(always)]
    fn report_crossing(&self, probe: &mut impl Probe) {
        let depth = self.caller_depth();
        if depth > 0 {
            probe.crossed(depth);
        } else {
            // The outermost frame changes between the start-up code's and main's.
            probe.reframed(0);
        }
    }

    /// The compiler's start-up code doesn't count as a frame once main runs.
    #[inline(always)]
    fn caller_depth(&self) -> usize {
        self.calls.frames.len() + usize::from(!self.code.has_start_up)
    }
}

#[inline(always)]
fn report_write(cell: usize, datum: Datum, probe: &mut impl Probe) {
    if datum.is(Type::Float) {
        probe.wrote(cell);
    } else {
        probe.wrote_integer(cell, datum.bits().into());
    }
}

#[inline(always)]
fn address(target: i32) -> Checked<usize> {
    usize::try_from(target).map_err(|_| faults::negative_address())
}

#[cold]
#[inline(never)]
fn print(tape: &mut Tape, datum: Datum) {
    tape.write(format!("{datum}\n").as_bytes());
}

#[cold]
#[inline(never)]
fn convert(value: Datum, slot: Datum) -> Checked<Datum> {
    let converted = value.converted(slot.type_of());
    converted.ok_or_else(faults::stored_char)
}

#[cold]
fn grow_frames(code: &Code, frames: &mut Vec<Activation>) -> Checked {
    if frames.len() == MAX_FRAMES {
        return Err(faults::overflow(code, frames, MAX_FRAMES, "frame"));
    }
    frames.try_reserve(1).map_err(|_| out_of_memory().into())
}
