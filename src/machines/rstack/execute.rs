//! The interpreter: the one statement of what each instruction does.
//!
//! Every instruction makes all its checks before its first change. Faults are worded by functions that take
//! plain values, because handing out `&Core` would move its registers to memory.

use super::code::Code;
use super::datum::{Datum, Operator, Type};
use super::faults::{
    bad_count, invalid, no_such_slot, outside_the_code, overflow, plain_fault, too_few_cells,
    wrong_type,
};
use super::op::{Kind, Op};
use super::state::{Activation, Calls, MAX_CELLS, MAX_FRAMES, NO_FRAME};
use crate::machines::common::{Stepper, out_of_memory};
use crate::model::{Probe, Stop, Tape};

type Checked<T = ()> = Result<T, Stop>;

pub struct Core<'a> {
    code: &'a Code,
    ops: &'a [Op],
    pub pc: usize,
    stack: &'a mut [Datum],
    /// The number of cells in use.
    pub sp: usize,
    /// The top of the fpstack.
    fp: i64,
    calls: &'a mut Calls,
    tape: &'a mut Tape,
}

impl Stepper for Core<'_> {
    #[inline(always)]
    fn next_index(&self) -> usize {
        self.code.site_at(self.pc)
    }

    #[inline(always)]
    fn height(&self) -> usize {
        self.sp
    }

    #[inline(always)]
    fn step(&mut self, probe: &mut impl Probe) -> Checked {
        let Some(&op) = self.ops.get(self.pc) else {
            return Err(outside_the_code(self.pc));
        };
        let mut next = self.pc + 1;
        match op.kind {
            _ if op.is_pushi => {
                self.push(Datum::new(Type::Int, op.literal), probe)?;
                next += Type::Int.size();
            }
            Kind::Push => {
                self.push(Datum::new(op.of_type, op.literal), probe)?;
                next += op.of_type.size();
            }
            Kind::PushV => {
                let cell = self.slot(self.int(0)?, 1)?;
                self.replace(1, self.typed(cell, op.of_type)?, probe);
            }
            Kind::PopV => {
                let (value, cell) = (self.operand(1)?, self.slot(self.int(0)?, 2)?);
                let is_plain = value.is(Type::Int) && self.stack[cell].is(Type::Int);
                self.stack[cell] = if is_plain {
                    value
                } else {
                    convert(value, self.stack[cell])?
                };
                probe.wrote(cell);
                self.sp -= 2;
            }
            Kind::Peek | Kind::Poke => {
                let (j, k) = (self.slot(self.int(1)?, 2)?, self.slot(self.int(0)?, 2)?);
                let (to, from) = if op.kind == Kind::Peek {
                    (j, k)
                } else {
                    (k, j)
                };
                self.typed(to, op.of_type)?;
                self.stack[to] = self.typed(from, op.of_type)?;
                probe.wrote(to);
                self.sp -= 2;
            }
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
                self.sp -= 1;
            }
            Kind::Jmpc => {
                let (condition, target) = (self.int(1)?, self.int(0)?);
                if condition == 1 {
                    next = address(target)?;
                }
                self.sp -= 2;
            }
            Kind::Call => next = self.call(probe)?,
            Kind::Ret => next = self.leave(probe)?,
            Kind::PopM => self.sp -= self.counted(self.sp as i64)? + 1,
            Kind::PopA => {
                let (first, kept) = (
                    self.frame()? + 1,
                    self.counted(self.sp as i64 - self.frame()? - 1)?,
                );
                let first = first as usize;
                for offset in 0..kept {
                    self.stack[first + offset] = self.stack[self.sp - 1 - kept + offset];
                }
                probe.wrote_all(first..first + kept);
                self.sp = first + kept;
            }
            Kind::Swp => {
                let (second, top) = (self.operand(1)?, self.operand(0)?);
                self.replace(2, top, probe);
                self.replace(0, second, probe);
                let lower = self.sp as i64 - 2;
                if let (0 | 1, Some(frame)) = (self.fp - lower, self.calls.frames.last_mut()) {
                    self.fp = 2 * lower + 1 - self.fp;
                    frame.fp = self.fp;
                }
            }
            Kind::Print => {
                self.operand(0)?;
                print(self.tape, self.typed(self.sp - 1, op.of_type)?);
                self.sp -= 1;
            }
            Kind::Halt if self.calls.has_halted => return Err(Stop::Ended),
            Kind::Halt => (self.calls.has_halted, next) = (true, self.pc),
            Kind::Invalid => return Err(invalid(self.code, self.pc)),
        }
        self.pc = next;
        Ok(())
    }
}

impl<'a> Core<'a> {
    #[inline(always)]
    pub fn new(
        code: &'a Code,
        pc: usize,
        stack: &'a mut [Datum],
        sp: usize,
        calls: &'a mut Calls,
        tape: &'a mut Tape,
    ) -> Self {
        let fp = calls.frames.last().map_or(NO_FRAME, |frame| frame.fp);
        Self {
            code,
            ops: &code.ops,
            pc,
            stack,
            sp,
            fp,
            calls,
            tape,
        }
    }

    #[inline(always)]
    fn operand(&self, depth: usize) -> Checked<Datum> {
        self.stack
            .get(self.sp.wrapping_sub(depth + 1))
            .copied()
            .ok_or_else(|| too_few_cells(self.ops[self.pc], self.sp))
    }

    #[inline(always)]
    fn int(&self, depth: usize) -> Checked<i32> {
        let datum = self.operand(depth)?;
        if datum.is(Type::Int) {
            Ok(datum.bits())
        } else {
            Err(wrong_type(self.ops[self.pc], Type::Int, datum))
        }
    }

    #[inline(always)]
    fn typed(&self, cell: usize, wanted: Type) -> Checked<Datum> {
        let datum = self.stack[cell];
        if datum.is(wanted) {
            Ok(datum)
        } else {
            Err(wrong_type(self.ops[self.pc], wanted, datum))
        }
    }

    #[inline(always)]
    fn frame(&self) -> Checked<i64> {
        if self.fp == NO_FRAME {
            Err(no_such_slot(self.fp, 0))
        } else {
            Ok(self.fp)
        }
    }

    /// The cell at an offset in the frame, which has to outlast the `taken` operands.
    #[inline(always)]
    fn slot(&self, offset: i32, taken: usize) -> Checked<usize> {
        let cell = (self.fp + 1 + i64::from(offset)) as u64;
        if cell < (self.sp - taken) as u64 {
            Ok(cell as usize)
        } else {
            Err(no_such_slot(self.fp, offset))
        }
    }

    /// The count on top, for which there are this many cells, itself among them.
    #[inline(always)]
    fn counted(&self, available: i64) -> Checked<usize> {
        let count = self.int(0)?;
        if (0..available).contains(&count.into()) {
            Ok(count as usize)
        } else {
            Err(bad_count(count, available - 1))
        }
    }

    #[inline(always)]
    fn push(&mut self, datum: Datum, probe: &mut impl Probe) -> Checked {
        if self.sp >= self.stack.len() {
            return Err(overflow(self.code, &self.calls.frames, MAX_CELLS, "cell"));
        }
        self.replace(0, datum, probe);
        Ok(())
    }

    #[inline(always)]
    fn replace(&mut self, taken: usize, datum: Datum, probe: &mut impl Probe) {
        self.sp -= taken;
        self.stack[self.sp] = datum;
        probe.wrote(self.sp);
        self.sp += 1;
    }

    #[inline(always)]
    fn calculate(&mut self, operator: Operator, probe: &mut impl Probe) -> Checked {
        let result = operator
            .apply(self.operand(1)?, self.operand(0)?)
            .map_err(plain_fault)?;
        self.replace(2, result, probe);
        Ok(())
    }

    #[inline(always)]
    fn call(&mut self, probe: &mut impl Probe) -> Checked<usize> {
        let (target, count) = (address(self.int(1)?)?, self.int(0)?);
        if i64::from(count) >= self.sp as i64 {
            return Err(bad_count(count, self.sp as i64 - 2));
        } else if self.calls.frames.len() == self.calls.frames.capacity()
            || self.calls.frames.len() == MAX_FRAMES
        {
            grow_frames(self.code, &mut self.calls.frames)?;
        }
        self.report_crossing(probe);
        self.sp -= 2;
        self.fp = self.sp as i64 - i64::from(count);
        *self.calls.made += 1;
        let arguments = (count - 1).max(0) as u32;
        self.calls.frames.push(Activation {
            fp: self.fp,
            called_at: self.pc as u32,
            arguments,
            serial: self.calls.made,
        });
        Ok(target)
    }

    #[inline(always)]
    fn leave(&mut self, probe: &mut impl Probe) -> Checked<usize> {
        let cell = self.slot(-1, 0)?;
        let target = address(self.typed(cell, Type::Int)?.bits())?;
        self.sp = cell;
        self.calls.frames.pop();
        self.fp = self.calls.frames.last().map_or(NO_FRAME, |frame| frame.fp);
        self.report_crossing(probe);
        Ok(target)
    }

    /// To be called while the callee has no frame. The start-up code's own is not counted once main runs.
    #[inline(always)]
    fn report_crossing(&self, probe: &mut impl Probe) {
        let depth = self.calls.frames.len() + usize::from(!self.code.has_start_up);
        if depth > 0 {
            probe.crossed(depth);
        }
    }
}

#[inline(always)]
fn address(target: i32) -> Checked<usize> {
    usize::try_from(target).map_err(|_| plain_fault("this goes to a negative address"))
}

#[inline(never)]
fn print(tape: &mut Tape, datum: Datum) {
    tape.write(format!("{datum}\n").as_bytes());
}

#[inline(never)]
fn convert(value: Datum, slot: Datum) -> Checked<Datum> {
    value
        .converted(slot.type_of())
        .ok_or_else(|| plain_fault("popv can't store a char, nor store into one"))
}

#[cold]
fn grow_frames(code: &Code, frames: &mut Vec<Activation>) -> Checked {
    if frames.len() == MAX_FRAMES {
        return Err(overflow(code, frames, MAX_FRAMES, "frame"));
    }
    frames.try_reserve(1).map_err(|_| out_of_memory().into())
}
