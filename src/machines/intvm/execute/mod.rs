//! The interpreter: the one statement of what each instruction does.
//!
//! Every instruction makes all its checks before its first change, so a trap leaves the state as it was.
//! Nothing here may hand `&mut Core` to a function that isn't inlined, or the registers end up in memory.

mod calls;

use std::marker::PhantomData;

use super::code::Callee;
use super::devices::{Devices, FIRST_ARRAY, array_number, read_byte};
use super::fuse::{LONGEST_RUN, Slot, Steps, run_fused};
use super::state::{Calls, Memory};
use super::trap::Trap;
use super::{Dialect, IntVm, Kind, Layout};
use crate::model::{Probe, Tape};

type Step<T = ()> = Result<T, Trap>;

/// The machine with its registers in locals, for the length of one slice.
pub(super) struct Core<'a, D, P> {
    pc: usize,
    sp: usize,
    lv: usize,
    floor: usize,
    room: usize,
    steps_left: u64,
    stack: &'a mut [i32],
    calls: &'a mut Calls,
    devices: &'a mut Devices,
    callees: &'a [Callee],
    memory: &'a Memory,
    tape: &'a mut Tape,
    probe: P,
    dialect: PhantomData<D>,
}

impl<D: Dialect, P: Probe> Core<'_, D, P> {
    /// Returns why it stopped, the steps left and the probe.
    #[inline(never)]
    pub fn run(
        vm: &mut IntVm<D>,
        plan: &[Slot],
        tape: &mut Tape,
        steps_left: u64,
        probe: P,
    ) -> (Trap, u64, P) {
        let frame = vm.innermost();
        let mut core = Core::<D, P> {
            pc: vm.pc,
            sp: vm.sp,
            lv: frame.lv as usize,
            floor: frame.floor as usize,
            room: vm.memory.room::<D>(vm.calls.frames.len()),
            steps_left,
            stack: &mut vm.stack,
            calls: &mut vm.calls,
            devices: &mut vm.devices,
            callees: &vm.code.callees,
            memory: &vm.memory,
            tape,
            probe,
            dialect: PhantomData,
        };
        let trap = core.run_plan(plan).err().unwrap_or(Trap::Pause);
        (vm.pc, vm.sp) = (core.pc, core.sp);
        (trap, core.steps_left, core.probe)
    }

    #[inline(always)]
    fn run_plan(&mut self, plan: &[Slot]) -> Step {
        while self.steps_left > 0 {
            // One instruction by itself: the first, one that is in no run, or one of the last few.
            let slot = &plan[self.pc];
            self.step(slot.kind, slot)?;
            while self.steps_left >= LONGEST_RUN as u64
                && let Some(slots) = window(plan, self.pc as u32)
                && run_fused(self, slots)?
            {}
            if plan[self.pc].is_breakpoint {
                break;
            }
        }
        Ok(())
    }

    /// Returns the next instruction, or `None` if this one ends the program.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn execute(&mut self, kind: Kind, a: i32, b: i32) -> Step<Option<usize>> {
        use Kind::*;
        let index = a as u32 as usize;
        match kind {
            Nop | Wide | Collect => {}
            Push => self.push(a)?,
            Load => self.push(self.stack[self.lv + index])?,
            Store | StoreLink => {
                let [value] = self.peek()?;
                if kind == StoreLink && value != self.stack[self.lv] {
                    return Err(Trap::LinkOverwritten);
                }
                self.sp -= 1;
                self.set(self.lv + index, value);
            }
            Inc => self.set(
                self.lv + index,
                D::wrap(i64::from(self.stack[self.lv + index]) + i64::from(b)),
            ),
            Dup => {
                let [value] = self.peek()?;
                self.push(value)?;
            }
            Pop => drop(self.pop::<1>()?),
            Swap => {
                let [second, top] = self.peek()?;
                self.set(self.sp - 2, top);
                self.set(self.sp - 1, second);
            }
            Add | Sub | And | Or | Mul | Div | ShiftLeft | ShiftRight | ShiftRightUnsigned => {
                let [second, top] = self.peek()?;
                self.replace(
                    2,
                    D::wrap(kind.calculate(second, top).ok_or(Trap::DivisionByZero)?),
                );
            }
            Goto => return Ok(Some(index)),
            IfZero | IfNegative => {
                let [value] = self.pop()?;
                return Ok(Some(self.branch(kind.branches(value, 0), index)));
            }
            IfEqual | IfLess => {
                let [second, top] = self.pop()?;
                return Ok(Some(self.branch(kind.branches(second, top), index)));
            }
            Call => return self.call(index, b).map(Some),
            TailCall => return self.tail_call(index).map(Some),
            ReturnValue => {
                let value = self.return_value()?;
                return Ok(self.leave(Some(value)));
            }
            Return => return Ok(self.leave(None)),
            Halt => return Ok(None),
            ReadUnit | ReadByte => {
                self.make_room(self.sp + 1, self.room)?;
                let value = match kind {
                    ReadUnit => self.devices.read_unit(self.tape)?,
                    _ => self.devices.poll_byte(self.tape)?,
                };
                self.replace(0, value);
            }
            WriteUnit => {
                let [value] = self.pop()?;
                self.devices.write_unit(self.tape, value);
            }
            WriteByte => {
                let [value] = self.pop()?;
                self.devices.write_byte(self.tape, value);
            }
            SetMode => self.devices.prints_numbers = a == 1,
            GetChar => {
                let [_reference] = self.peek()?;
                let byte = read_byte(self.tape)?;
                self.replace(1, byte.unwrap_or(-1));
            }
            PutChar => {
                let [_reference, value] = self.peek()?;
                self.devices.write_byte(self.tape, value);
                self.replace(2, value & 0xFF);
            }
            NewArray => {
                let [length] = self.peek()?;
                let array = self.devices.new_array(length)?;
                let first = self.devices.arrays.cell_id(array, 0);
                self.probe.wrote_all(first..first + length as usize);
                self.replace(1, FIRST_ARRAY + array as i32);
            }
            ArrayLoad => {
                let [index, array] = self.peek()?;
                let value = *self.devices.element(array, index)?;
                self.replace(2, value);
            }
            ArrayStore => {
                let [value, index, array] = self.peek()?;
                *self.devices.element(array, index)? = value;
                self.probe.wrote(
                    self.devices
                        .arrays
                        .cell_id(array_number(array), index as usize),
                );
                self.sp -= 3;
            }
            Abort | Faulty | Invalid | PastEnd | Network => return Err(Trap::Prepared),
            End => return Err(Trap::Ended),
        }
        Ok(Some(self.pc + 1))
    }

    #[inline(always)]
    fn branch(&self, is_taken: bool, target: usize) -> usize {
        if is_taken {
            // Keeps this a branch that the processor predicts: as a conditional move, the next
            // dispatch would wait for the comparison.
            std::hint::cold_path();
            target
        } else {
            self.pc + 1
        }
    }

    /// The top working values, oldest first.
    #[inline(always)]
    fn peek<const N: usize>(&self) -> Step<[i32; N]> {
        self.need(N)?;
        Ok(std::array::from_fn(|index| self.stack[self.sp - N + index]))
    }

    #[inline(always)]
    fn pop<const N: usize>(&mut self) -> Step<[i32; N]> {
        let values = self.peek()?;
        self.sp -= N;
        Ok(values)
    }

    #[inline(always)]
    fn need(&self, values: usize) -> Step {
        if self.sp < self.floor + values {
            cold(Trap::TooFewValues)
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    fn push(&mut self, value: i32) -> Step {
        if self.sp >= self.stack.len()
            || (D::LAYOUT == Layout::PreambleFirst && self.sp >= self.room)
        {
            return cold(Trap::NoRoom);
        }
        self.replace(0, value);
        Ok(())
    }

    /// Puts a value in place of the top `taken` ones.
    #[inline(always)]
    fn replace(&mut self, taken: usize, value: i32) {
        self.sp -= taken;
        self.set(self.sp, value);
        self.sp += 1;
    }

    #[inline(always)]
    fn set(&mut self, cell: usize, value: i32) {
        self.stack[cell] = value;
        self.probe.wrote(cell);
    }

    #[inline(always)]
    fn make_room(&self, cells: usize, room: usize) -> Step {
        let is_full =
            cells > self.stack.len() || (D::LAYOUT == Layout::PreambleFirst && cells > room);
        if is_full { cold(Trap::NoRoom) } else { Ok(()) }
    }
}

impl<D: Dialect, P: Probe> Steps for Core<'_, D, P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, kind: Kind, slot: &Slot) -> Step {
        let instruction = self.pc;
        let next = self.execute(kind, slot.a, slot.b)?;
        self.steps_left -= 1;
        self.probe.ran(instruction);
        self.pc = next.ok_or(Trap::Ended)?;
        if P::IS_ACTIVE && self.probe.has_fired() {
            Err(Trap::Pause)
        } else {
            Ok(())
        }
    }
}

/// `start` is narrow so that the sum can't overflow, which leaves one comparison.
#[inline(always)]
fn window(plan: &[Slot], start: u32) -> Option<&[Slot; LONGEST_RUN]> {
    plan.get(start as usize..start as usize + LONGEST_RUN)?
        .first_chunk()
}

#[inline(always)]
fn cold<T>(trap: Trap) -> Step<T> {
    std::hint::cold_path();
    Err(trap)
}
