//! The interpreter: the one statement of what each instruction does.

use super::cell::{Datum, Element};
use super::memory::{Checked, FIRST_CALL_CELL, Location};
use super::op::{Kind, Op};
use super::state::{Activation, Ewvm};
use crate::machines::common::{Bookkeeping, Stepper};
use crate::model::{Fault, Probe, Stop, Tape};
use crate::source::words::count;

pub struct Running<'a> {
    pub vm: &'a mut Ewvm,
    pub ops: &'a [Op],
    pub tape: &'a mut Tape,
}

impl Stepper for Running<'_> {
    fn next_index(&self) -> usize {
        self.vm.pc
    }

    fn height(&self) -> usize {
        self.vm.stack.len()
    }

    #[inline(always)]
    fn step(&mut self, probe: &mut impl Probe) -> Checked {
        use Kind::*;
        let op = &self.ops[self.vm.pc];
        let vm = &mut *self.vm;
        let mut next = vm.pc + 1;
        match op.kind {
            PushI | PushF => vm.push(op.number, probe)?,
            PushA => vm.push(Datum::Code(op.index as usize), probe)?,
            PushGp => vm.push(Datum::Stack(0), probe)?,
            PushFp => vm.push(Datum::Stack(vm.fp as i64), probe)?,
            PushSp => vm.push(Datum::Stack(vm.stack.len() as i64 - 1), probe)?,
            PushG => self.push_variable(op.index, probe)?,
            PushL => self.push_variable(op.index.saturating_add(self.vm.fp as i64), probe)?,
            StoreG => self.store_variable(op.index, 0, probe)?,
            StoreL => self.store_variable(
                op.index.saturating_add(self.vm.fp as i64),
                self.vm.frames.len() - 1,
                probe,
            )?,
            Load => self.load(0, op.index, probe)?,
            LoadN => self.load(
                1,
                self.vm.need(2).and_then(|()| self.vm.integer(0))? as i64,
                probe,
            )?,
            Store => self.store(1, op.index, probe)?,
            StoreN => {
                vm.need(3)?;
                if let address @ (Datum::Stack(_) | Datum::Struct(_) | Datum::Code(_)) =
                    vm.operand(0)?
                {
                    return Err(vm.wrong_kind("a number or a string to store", address));
                }
                self.store(2, self.vm.integer(1)? as i64, probe)?;
            }
            // One arm each, so that `calculate` is settled at compile time.
            Add => vm.on_integers(Add, probe)?,
            Sub => vm.on_integers(Sub, probe)?,
            Mul => vm.on_integers(Mul, probe)?,
            Inf => vm.on_integers(Inf, probe)?,
            InfEq => vm.on_integers(InfEq, probe)?,
            Sup => vm.on_integers(Sup, probe)?,
            SupEq => vm.on_integers(SupEq, probe)?,
            Jump => next = op.index as usize,
            Jz => {
                match vm.operand(0)? {
                    Datum::Unset => return Err(vm.wrong_kind("a value", Datum::Unset)),
                    Datum::Number(number) if number.get() == 0.0 => next = op.index as usize,
                    _ => {}
                }
                vm.stack.pop();
            }
            Call => next = vm.call(probe)?,
            Return => next = vm.leave(probe)?,
            Nop => {}
            Halt => next = self.ops.len() - 1,
            End => return Err(Stop::Ended),
            _ => self.rarer_step(op, probe)?,
        }
        self.vm.pc = next;
        Ok(())
    }
}

impl Running<'_> {
    #[inline(always)]
    fn push_variable(&mut self, index: i64, probe: &mut impl Probe) -> Checked {
        let length = self.vm.stack.len();
        if index > length as i64 {
            return Err(self.vm.past_the_top(index));
        }
        self.vm
            .push(self.vm.load(Location::Stack(index), length), probe)?;
        self.warn_if_hidden(Location::Stack(index));
        Ok(())
    }

    #[inline(always)]
    fn store_variable(&mut self, index: i64, frame: usize, probe: &mut impl Probe) -> Checked {
        self.vm.need(1)?;
        self.vm.store(Location::Stack(index), 1, probe)?;
        let end = &mut *self.vm.frames[frame].variables_end;
        *end = (*end).max((index + 1).max(0) as u32);
        self.warn_if_hidden(Location::Stack(index));
        Ok(())
    }

    #[inline(always)]
    fn load(&mut self, address_depth: usize, offset: i64, probe: &mut impl Probe) -> Checked {
        let (location, taken) = (self.vm.location(address_depth, offset)?, address_depth + 1);
        self.vm.replace(
            taken,
            self.vm.load(location, self.vm.stack.len() - taken),
            probe,
        );
        self.warn_if_hidden(location);
        Ok(())
    }

    #[inline(always)]
    fn store(&mut self, address_depth: usize, offset: i64, probe: &mut impl Probe) -> Checked {
        let location = self.vm.location(address_depth, offset)?;
        self.vm.store(location, address_depth + 1, probe)?;
        self.warn_if_hidden(location);
        Ok(())
    }

    #[inline(always)]
    fn warn_if_hidden(&mut self, location: Location) {
        if let Location::Stack(index @ ..0) = location {
            self.warn(
                || format!("this offset leads to cell {index}, below the bottom of the stack"),
                "it works on the web VM too, but by accident: check the offset",
            );
        }
    }

    #[cold]
    pub fn warn(&mut self, message: impl FnOnce() -> String, hint: &str) {
        self.tape
            .warn(crate::model::InstructionId::new(self.vm.pc), || {
                Fault::new(crate::source::codes::UNSORTED, message()).with_hint(hint)
            });
    }

    /// Kept out of the loop, which is faster for being small.
    #[inline(never)]
    fn rarer_step(&mut self, op: &Op, probe: &mut impl Probe) -> Checked {
        use Kind::*;
        let (vm, kind) = (&mut *self.vm, op.kind);
        vm.need(kind.stack_use().0)?;
        match kind {
            Div | Mod => self.divide(kind, probe)?,
            FAdd | FSub | FMul | FDiv | FInf | FInfEq | FSup | FSupEq | And | Or => {
                vm.replace(2, kind.calculate(vm.number(1)?, vm.number(0)?), probe);
            }
            Not | ItoF => vm.replace(1, kind.calculate(0.0, vm.integer(0)?), probe),
            FtoI if !vm.number(0)?.is_finite() => {
                return Err(vm.wrong_kind("a finite number", vm.operand(0)?));
            }
            FSin | FCos | FtoI => vm.replace(1, kind.calculate(0.0, vm.number(0)?), probe),
            Equal => self.equal(probe)?,
            Check if (op.number..=op.index as f64).contains(&vm.number(0)?) => {}
            Check => return Err(vm.check_failed()),
            PAdd => vm.replace(2, vm.location(1, vm.integer(0)? as i64)?, probe),
            PushN | Dup | Copy | Pop => vm.repeat(kind, op.index, 0, probe)?,
            DupN | CopyN | PopN => vm.repeat(kind, vm.integer(0)? as i64, 1, probe)?,
            Swap => {
                let (second, top) = (vm.operand(1)?, vm.operand(0)?);
                vm.replace(2, top, probe);
                vm.replace(0, second, probe);
            }
            Start => {
                vm.fp = vm.stack.len();
                vm.frames
                    .last_mut()
                    .into_iter()
                    .for_each(|frame| *frame.variables_end = vm.fp as u32);
            }
            Abort => {
                return Err(Fault::new(
                    crate::source::codes::UNSORTED,
                    vm.code.texts[&vm.pc].clone(),
                )
                .into());
            }
            Alloc | AllocN | PushSt | PopSt | Free => self.struct_step(op, probe)?,
            WriteI | WriteF | WriteS | WriteLn | WriteChr => self.write(kind)?,
            _ => self.string_step(op, probe)?,
        }
        Ok(())
    }

    fn divide(&mut self, kind: Kind, probe: &mut impl Probe) -> Checked {
        let (second, top) = (self.vm.integer(1)?, self.vm.integer(0)?);
        if top == 0.0 {
            return Err(Fault::new(
                crate::source::codes::UNSORTED,
                format!("Division By Zero: {} is divided by 0", Datum::from(second)),
            )
            .into());
        }
        let result = kind.calculate(second, top);
        if kind == Kind::Div && result != (second / top).trunc() {
            self.warn(
                || format!("the quotient is wrapped to 32 bits, which makes it {result}"),
                "FDIV and FTOI don't wrap",
            );
        }
        self.vm.replace(2, result, probe);
        Ok(())
    }

    fn equal(&mut self, probe: &mut impl Probe) -> Checked {
        let (second, top) = (self.vm.operand(1)?, self.vm.operand(0)?);
        let is_equal =
            are_equal(second, top).ok_or_else(|| self.vm.wrong_kind("two values", Datum::Unset))?;
        if let (Datum::Text(a), Datum::Text(b), false) = (second, top, is_equal)
            && *self.vm.strings.units(a) == *self.vm.strings.units(b)
        {
            self.warn(
                || "these strings have the same text, but EQUAL compares their addresses and gives 0".into(),
                "compare them with STRLEN and CHARAT",
            );
        }
        self.vm.replace(2, f64::from(is_equal), probe);
        Ok(())
    }

    fn struct_step(&mut self, op: &Op, probe: &mut impl Probe) -> Checked {
        let vm = &mut *self.vm;
        let blocks = 0..vm.structs.block_count() as i64;
        match op.kind {
            Kind::Alloc | Kind::AllocN => {
                let taken = op.kind.stack_use().0;
                vm.reserve(1 - taken)?;
                let address = vm.allocate(
                    if taken == 1 {
                        vm.integer(0)? as i64
                    } else {
                        op.index
                    },
                    probe,
                )?;
                vm.replace(taken, address, probe);
            }
            Kind::PushSt if blocks.contains(&op.index) => {
                vm.push(Datum::Struct(Element::new(op.index as usize, 0)), probe)?
            }
            Kind::PopSt if !blocks.is_empty() => vm.structs.drop_last(),
            Kind::PushSt | Kind::PopSt => {
                return Err(Fault::new(
                    crate::source::codes::UNSORTED,
                    format!(
                        "Segmentation Fault: no such block, as the struct heap has {}",
                        count(blocks.end, "block")
                    ),
                )
                .into());
            }
            _ => {
                let Datum::Struct(element) = vm.operand(0)? else {
                    return Err(vm.wrong_kind("a struct address", vm.operand(0)?));
                };
                vm.structs
                    .block(element.block())
                    .ok_or_else(|| vm.outside_block(element.block(), 0))?;
                vm.structs.free(element.block());
                vm.stack.pop();
                self.warn(
                    || "the web VM stops with an error at every FREE".into(),
                    "leave it out of a program that is graded there",
                );
            }
        }
        Ok(())
    }
}

impl Ewvm {
    #[inline(always)]
    fn on_integers(&mut self, kind: Kind, probe: &mut impl Probe) -> Checked {
        self.replace(2, kind.calculate(self.integer(1)?, self.integer(0)?), probe);
        Ok(())
    }

    fn call(&mut self, probe: &mut impl Probe) -> Checked<usize> {
        let Datum::Code(entry) = self.operand(0)? else {
            return Err(self.wrong_kind("a code address", self.operand(0)?));
        };
        self.reserve_frame()?;
        self.stack.pop();
        *self.calls_made += 1;
        let (base, depth) = (self.stack.len() as u32, self.frames.len());
        let (return_to, saved_fp) = (self.pc as u32 + 1, self.fp as u32);
        self.frames.push(Activation {
            return_to,
            saved_fp,
            entry: entry as u32,
            base,
            variables_end: Bookkeeping(base),
            serial: self.calls_made,
        });
        self.fp = self.stack.len();
        probe.wrote_all(FIRST_CALL_CELL + 2 * depth..FIRST_CALL_CELL + 2 * depth + 2);
        probe.crossed(depth);
        Ok(entry)
    }

    fn leave(&mut self, probe: &mut impl Probe) -> Checked<usize> {
        let &[_, .., frame] = &self.frames[..] else {
            let hint =
                "did the program fall into a function's code? End the main program with STOP";
            return Err(Fault::new(
                crate::source::codes::UNSORTED,
                "Segmentation Fault: RETURN, but nothing was called",
            )
            .with_hint(hint)
            .into());
        };
        self.frames.pop();
        self.fp = frame.saved_fp as usize;
        probe.crossed(self.frames.len());
        Ok(frame.return_to as usize)
    }

    /// The instructions with a count, which is among `taken` values on top if it isn't in the code.
    fn repeat(&mut self, kind: Kind, count: i64, taken: usize, probe: &mut impl Probe) -> Checked {
        let (count, length) = (count.max(0) as usize, self.stack.len() - taken);
        if kind != Kind::PushN {
            self.need(count + taken)?;
        }
        if matches!(kind, Kind::Pop | Kind::PopN) || count == 0 {
            self.stack.truncate(length - count);
            return Ok(());
        }
        self.reserve(count - taken)?;
        self.stack.truncate(length);
        match kind {
            Kind::Copy | Kind::CopyN => self.stack.extend_from_within(length - count..),
            Kind::Dup | Kind::DupN => self.stack.resize(length + count, self.stack[length - 1]),
            _ => {
                self.stack.resize(length + count, 0.0.into());
                if let Some(frame) = self
                    .frames
                    .last_mut()
                    .filter(|frame| *frame.variables_end as usize >= length)
                {
                    *frame.variables_end = (length + count) as u32;
                }
            }
        }
        probe.wrote_all(length..length + count);
        Ok(())
    }
}

/// `None` if one is unset.
pub fn are_equal(second: Datum, top: Datum) -> Option<bool> {
    match (second, top) {
        (Datum::Unset, _) | (_, Datum::Unset) => None,
        (Datum::Number(a), Datum::Number(b)) => Some(a.get() == b.get()),
        _ => Some(second == top),
    }
}
