//! The instructions that are kept out of the interpreter's loop, which is faster for being small.

use super::codes;
use super::datum::{Datum, Wanted};
use super::execute::Running;
use super::faults::number_against_string;
use super::memory::{Checked, Location, MAX_INDEX};
use super::op::{Kind, Op};
use super::state::Ewvm;
use crate::model::{Fault, Fired, Probe, Stop};

impl Running<'_> {
    /// Runs an instruction that the loop has no arm for. None of them jumps.
    #[inline(never)]
    pub fn rare_step(&mut self, op: &Op, probe: &mut impl Probe) -> Checked {
        use Kind::*;
        let vm = &mut *self.vm;
        let kind = op.kind;
        vm.need(kind.takes())?;
        match kind {
            Div | Mod => self.divide(kind, probe)?,
            FAdd | FSub | FMul | FDiv | FInf | FInfEq | FSup | FSupEq | And | Or => {
                let second = vm.number(1)?;
                let top = vm.number(0)?;
                vm.replace(2, kind.calculate(second, top), probe);
            }
            Not | ItoF => vm.replace(1, kind.calculate_unary(vm.integer(0)?), probe),
            FSin | FCos => vm.replace(1, kind.calculate_unary(vm.number(0)?), probe),
            FtoI => {
                let top = vm.number(0)?;
                vm.operand_as(0, Wanted::FiniteNumber)?;
                vm.replace(1, kind.calculate_unary(top), probe);
            }
            Equal => self.equal(probe)?,
            Check => {
                let top = vm.number(0)?;
                if !vm.code.bounds_of(*op).contains(&top) {
                    return Err(vm.check_failed(top));
                }
                vm.report_use(1, probe);
            }
            PAdd => {
                let offset = vm.integer(0)? as i64;
                let location = vm.location(1, offset)?;
                if let Location::Stack(index) = location
                    && index.unsigned_abs() > MAX_INDEX
                {
                    return Err(vm.too_far(index));
                }
                vm.replace(2, location, probe);
            }
            PushN | Dup | Copy | Pop => vm.repeat(kind, op.count(), 0, probe)?,
            DupN | CopyN | PopN => vm.repeat(kind, vm.count(0)?, 1, probe)?,
            Swap => {
                let second = vm.operand(1)?;
                let top = vm.operand(0)?;
                vm.replace(2, top, probe);
                vm.replace(0, second, probe);
            }
            Start => {
                vm.fp = vm.stack.len();
                probe.rebased();
                *vm.running_mut().variables_end = vm.fp as u32;
            }
            Abort => return Err(Fault::new(codes::PROGRAM_ERROR, vm.code.text_of(*op)).into()),
            Alloc => vm.allocate(op.integer(), 0, probe)?,
            AllocN => vm.allocate(vm.integer(0)? as i64, 1, probe)?,
            PushSt => vm.push_block(op.integer(), probe)?,
            PopSt => vm.drop_block()?,
            Free => self.free(probe)?,
            WriteI | WriteF | WriteS | WriteLn | WriteChr => self.write(kind, probe)?,
            // The web VM counts its steps from the last READ, so one has to start a stretch.
            Read if !self.starts_at_read => return Err(Stop::Paused(Fired::default())),
            PushS | Read | Concat | StrI | StrF => self.make_string(op, probe)?,
            StrLen | ChrCode | CharAt | AtoI | AtoF => {
                let number = vm.number_from_string(kind)?;
                vm.replace(kind.takes(), number, probe);
            }
            _ => unreachable!("the loop runs {kind:?} itself"),
        }
        Ok(())
    }

    fn divide(&mut self, kind: Kind, probe: &mut impl Probe) -> Checked {
        let dividend = self.vm.integer(1)?;
        let divisor = self.vm.integer(0)?;
        if divisor == 0.0 {
            let message = format!(
                "Division By Zero: {} is divided by 0",
                Datum::from(dividend)
            );
            return Err(Fault::new(codes::DIVISION_BY_ZERO, message).into());
        }
        let result = kind.calculate(dividend, divisor);
        if kind == Kind::Div && result != (dividend / divisor).trunc() {
            self.warn(|| quotient_wraps(result));
            probe.wrapped(self.vm.pc);
        }
        self.vm.replace(2, result, probe);
        Ok(())
    }

    fn equal(&mut self, probe: &mut impl Probe) -> Checked {
        let second = self.vm.operand_as(1, Wanted::Value)?;
        let top = self.vm.operand_as(0, Wanted::Value)?;
        match (second, top) {
            (Datum::Text(a), Datum::Text(b)) if a != b && self.vm.strings.have_same_text(a, b) => {
                self.warn(strings_compared);
            }
            // A test against 0 may ask whether a variable has been given its string yet.
            (Datum::Text(_), Datum::Number(number)) | (Datum::Number(number), Datum::Text(_))
                if number.get() != 0.0 =>
            {
                self.warn(number_against_string);
            }
            _ => {}
        }
        self.vm.replace(2, f64::from(second.equals(top)), probe);
        Ok(())
    }
}

fn quotient_wraps(result: f64) -> Fault {
    let message = format!("the quotient is wrapped to 32 bits, which makes it {result}");
    Fault::new(codes::QUOTIENT_WRAPS, message).with_hint("FDIV and FTOI don't wrap")
}

fn strings_compared() -> Fault {
    let message =
        "these strings have the same text, but EQUAL compares their addresses and gives 0";
    Fault::new(codes::STRINGS_COMPARED, message).with_hint("compare them with STRLEN and CHARAT")
}

impl Ewvm {
    /// Runs an instruction that has a count. `taken` is 1 if the count is on the stack, and else 0.
    fn repeat(
        &mut self,
        kind: Kind,
        count: usize,
        taken: usize,
        probe: &mut impl Probe,
    ) -> Checked {
        let length = self.stack.len() - taken;
        if kind != Kind::PushN {
            self.need(count + taken)?;
        }
        if matches!(kind, Kind::Pop | Kind::PopN) || count == 0 {
            self.take(taken, probe);
            self.stack.truncate(length - count);
            return Ok(());
        }

        self.reserve(count - taken)?;
        self.take(taken, probe);
        let end = length + count;
        match kind {
            Kind::Copy | Kind::CopyN => {
                self.report_use(count, probe);
                self.stack.extend_from_within(length - count..);
            }
            Kind::Dup | Kind::DupN => {
                self.report_use(1, probe);
                self.stack.resize(end, self.stack[length - 1]);
            }
            _ => self.stack.resize(end, Datum::from(0.0)),
        }
        probe.wrote_all(length..end);

        // PUSHN makes variables, unless its cells lie on working values.
        let variables_end = &mut *self.running_mut().variables_end;
        if kind == Kind::PushN && *variables_end as usize >= length {
            *variables_end = end as u32;
            probe.reserved(length..end);
        }
        Ok(())
    }
}
