//! The interpreter: one cycle, in the order that the hardware has.

use std::rc::Rc;

use super::code::Code;
use super::dialect::Dialect;
use super::faults;
use super::frames::Activation;
use super::inspect::{REGISTER_CELLS, cell_of};
use super::microinstruction::HIGH_BIT;
use super::op::{Dispatch, Hazard, Op};
use super::register::Register;
use super::state::{Mic1, Stray};
use super::store::HALT_ADDRESS;
use crate::model::{
    Alerts, Breakpoints, Fault, Incoming, Interpreter, Probe, Slice, Stack, Stop, Tape, View, Vm,
    interpreted_slot,
};

/// Programs for the Mic-1 poll for ever, so this many fruitless reads in a row are a fault.
pub const MAX_POLLS: u32 = 100_000;

/// A byte of the program, and where it was fetched from.
#[derive(Clone, Copy)]
pub struct Fetched {
    pub byte: u8,
    /// `None` for the 0 that MBR starts with.
    pub address: Option<i32>,
}

impl Vm for Mic1 {
    fn run(&mut self, tape: &mut Tape, budget: u64, alerts: &mut Alerts) -> Slice {
        alerts.drive(self, tape, budget)
    }

    fn size_in_bytes(&self) -> usize {
        let frames = self.frames.calls.len() * size_of::<Activation>();
        size_of::<Self>() + self.memory.size_in_bytes() + frames
    }

    fn bytes_beyond(&self, other: &dyn Vm) -> usize {
        let other: &Self = other.as_own();
        let own = &self.memory;
        self.size_in_bytes() - own.size_in_bytes() + own.bytes_beyond(&other.memory)
    }

    fn stacks(&mut self) -> Vec<&mut dyn Stack> {
        vec![&mut self.frames.calls]
    }

    fn closing_output(&self, _: Option<&Fault>) -> Vec<u8> {
        match self.result() {
            Some(value) => format!("return value: {value}\n").into(),
            None => Vec::new(),
        }
    }
}

impl Interpreter for Mic1 {
    fn interpret<P: Probe>(
        &mut self,
        tape: &mut Tape,
        budget: u64,
        breakpoints: Option<&Breakpoints>,
        mut probe: P,
    ) -> Slice {
        let code = Rc::clone(&self.code);
        let ops = &*code.ops;
        // Each cycle waits for the address of its word, so that doesn't go by way of the state.
        let mut address = usize::from(self.mpc);
        let mut left = budget;
        while left > 0 {
            let op = &ops[address % ops.len()];
            let outcome = if op.is_plain {
                self.cycle(&code, &op.known_to_be_plain(), tape, &mut probe)
            } else {
                self.cycle(&code, op, tape, &mut probe)
            };
            address = match outcome {
                Ok(next) => next,
                Err(stop) => {
                    let steps = budget - left;
                    return Slice { steps, stop };
                }
            };
            left -= 1;
            probe.ran(op.site.index());
            let is_stopped = breakpoints.is_some_and(|table| self.stops(&code, table, &mut probe));
            let has_fired = probe.is_alert(&*self) && probe.has_fired(&*self);
            if has_fired || is_stopped {
                break;
            }
        }
        Slice {
            steps: budget - left,
            stop: Stop::Paused(probe.fired()),
        }
    }
}

impl Mic1 {
    #[inline(always)]
    fn stops(&self, code: &Code, breakpoints: &[bool], probe: &mut impl Probe) -> bool {
        let next = code.op(self.mpc).site.index();
        if breakpoints[next] && probe.stops_at_breakpoint(next, self) {
            return true;
        }
        let Some(instruction) = self.starting_instruction() else {
            return false;
        };
        breakpoints.get(interpreted_slot(&code.listing, instruction)) == Some(&true)
    }

    /// Runs one cycle and returns the next address, or changes nothing and says why not.
    #[inline(always)]
    fn cycle(
        &mut self,
        code: &Code,
        op: &Op,
        tape: &mut Tape,
        probe: &mut impl Probe,
    ) -> Result<usize, Stop> {
        if matches!(op.hazard, Hazard::End | Hazard::NoSource) {
            return Err(self.barrier());
        }
        let word = &op.word;
        let result = op.compute(&self.registers);
        let value = op.shift(result);
        let mut next = op.next_address(result);
        let mut opcode = None;
        if op.dispatch != Dispatch::None {
            let fetched = self.byte_for(op.dispatch);
            next |= u16::from(fetched.byte);
            if !code.op(next).is_entry && fetched.address.is_some() {
                return Err(faults::lands_in_other_code(self, next, fetched).into());
            }
            opcode = Some(fetched);
        }
        if word.write {
            self.check_write(op, value)?;
        }
        // Reading the console takes input, so it is the last thing that can fail.
        let mut landed = None;
        if self.is_reading {
            landed = Some(self.read_word(tape)?);
        }

        if op.hazard == Hazard::Default {
            self.note_stray();
        }
        if self.is_fetching {
            self.land_byte(probe);
        }
        self.assign(op, value, landed, probe);
        if word.write {
            self.write_word(tape, probe);
        }
        self.is_reading = word.read;
        self.is_fetching = word.fetch;
        self.trail.previous = Some(self.mpc);
        self.trail.is_starting = false;
        self.mpc = next;
        if let Some(opcode) = opcode {
            self.note_dispatch(op, opcode, tape, probe);
        }
        Ok(next.into())
    }

    /// Why the next word, which has a hazard that stops it, doesn't run.
    #[cold]
    fn barrier(&self) -> Stop {
        if self.op().hazard == Hazard::NoSource {
            return faults::no_source(self).into();
        }
        faults::at_halt(self).map_or(Stop::Ended, Stop::from)
    }

    /// The byte that JMPC jumps on in the next cycle.
    #[inline(always)]
    pub fn byte_for(&self, dispatch: Dispatch) -> Fetched {
        if dispatch == Dispatch::OnNewByte && self.is_fetching {
            let address = self.get(Register::Pc);
            return Fetched {
                byte: self.byte_at(address),
                address: Some(address),
            };
        }
        Fetched {
            byte: self.get(Register::Mbru) as u8,
            address: self.trail.mbr_address,
        }
    }

    /// What a register will hold once the C bus has this value.
    #[inline(always)]
    pub fn after(&self, op: &Op, register: Register, value: i32) -> i32 {
        if op.word.sets(register) {
            value
        } else {
            self.get(register)
        }
    }

    #[inline(always)]
    fn check_write(&self, op: &Op, value: i32) -> Result<(), Stop> {
        let address = self.after(op, Register::Mar, value);
        if (address as u32 as usize) < self.memory_words() || self.is_console(address) {
            return Ok(());
        }
        Err(faults::write_outside(self, address).into())
    }

    /// MAR can't have changed since the cycle that asked, so it still is the address.
    #[inline(always)]
    fn read_word(&mut self, tape: &mut Tape) -> Result<i32, Stop> {
        let address = self.get(Register::Mar);
        if self.is_console(address) {
            return self.read_console(tape);
        }
        Ok(self.word_at(address))
    }

    #[inline(never)]
    fn read_console(&mut self, tape: &mut Tape) -> Result<i32, Stop> {
        match tape.unread() {
            Incoming::Ready(&[byte, ..]) => {
                tape.consume(1);
                Ok(byte.into())
            }
            Incoming::Ready([]) | Incoming::Waiting => Err(Stop::NeedsInput),
            Incoming::Ended if self.polls + 1 == MAX_POLLS => Err(faults::polls_for_ever().into()),
            Incoming::Ended => {
                tape.notice_end();
                self.polls += 1;
                Ok(0)
            }
        }
    }

    #[inline(always)]
    fn land_byte(&mut self, probe: &mut impl Probe) {
        let address = self.get(Register::Pc);
        let byte = self.byte_at(address);
        self.trail.mbr_address = Some(address);
        self.set(Register::Mbr, (byte as i8).into());
        self.set(Register::Mbru, byte.into());
        if probe.may_mind(REGISTER_CELLS) {
            self.report(Register::Mbr, probe);
            self.report(Register::Mbru, probe);
        }
    }

    #[inline(always)]
    fn assign(&mut self, op: &Op, value: i32, landed: Option<i32>, probe: &mut impl Probe) {
        op.assign(&mut self.registers, value);
        if let Some(landed) = landed
            && self.read_wins(op)
        {
            self.set(Register::Mdr, landed);
            self.report(Register::Mdr, probe);
        }
        if probe.may_mind(REGISTER_CELLS) {
            for target in op.word.targets() {
                self.report(target, probe);
            }
        }
    }

    /// Whether a read that lands in a cycle ends up in MDR, rather than what the C bus has.
    #[inline(always)]
    pub fn read_wins(&self, op: &Op) -> bool {
        !op.word.sets(Register::Mdr) || self.code.dialect() == Dialect::Mmv
    }

    #[inline(always)]
    fn report(&self, register: Register, probe: &mut impl Probe) {
        probe.wrote_integer(cell_of(register), self.get(register).into());
    }

    #[inline(always)]
    fn write_word(&mut self, tape: &mut Tape, probe: &mut impl Probe) {
        let value = self.get(Register::Mdr);
        match usize::try_from(self.get(Register::Mar)) {
            Ok(address) => {
                self.memory.write(address, value);
                probe.wrote_integer(address, value.into());
            }
            Err(_) => self.print(tape, value as u8),
        }
    }

    #[inline(never)]
    fn print(&mut self, tape: &mut Tape, byte: u8) {
        self.polls = 0;
        self.trail.last_printed = byte;
        tape.write(&[byte]);
    }

    #[cold]
    fn note_stray(&mut self) {
        self.trail.stray.get_or_insert(Stray {
            from: self.trail.previous,
            to: self.mpc,
        });
    }

    #[inline(always)]
    fn note_dispatch(&mut self, op: &Op, opcode: Fetched, tape: &mut Tape, probe: &mut impl Probe) {
        self.trail.dispatched_to = Some(self.mpc);
        self.trail.stray = None;
        let Some(address) = opcode.address else {
            return;
        };
        if op.word.next & HIGH_BIT != 0 {
            return;
        }
        if self.mpc == HALT_ADDRESS && self.is_wild(address) {
            tape.warn(op.site, || faults::wild_halt(self, address));
        }
        self.begin_instruction(address, probe);
    }

    /// Whether MMV gives HALT for an address that no main program runs on to.
    fn is_wild(&self, address: i32) -> bool {
        self.code.dialect() == Dialect::Mmv && address as u32 as usize > self.text_length
    }
}
