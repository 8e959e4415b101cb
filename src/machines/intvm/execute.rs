//! The interpreter: the one statement of what each instruction does.
//!
//! Every instruction makes all its checks before its first change, so a snag leaves the state as it was.
//! Nothing here may hand `&mut Core` to a function that isn't inlined, or the registers end up in memory.

use std::marker::PhantomData;

use super::devices::{Devices, FIRST_ARRAY, array_number, read_byte};
use super::fuse::{LONGEST_RUN, Slot};
use super::link::Callee;
use super::vm::{Activation, Calls, Memory, PREAMBLE_CELLS, STACK_TOP};
use super::{Dialect, EmptyReturn, IntVm, Kind, Layout};
use crate::machines::common::Bookkeeping;
use crate::model::{Fault, Probe, Tape};

/// Why the interpreter stopped. The words for a fault are found afterwards, from the unchanged state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Snag {
    Pause,
    Ended,
    NeedsInput,
    NoRoom,
    TooFewValues,
    Trap,
    LinkOverwritten,
    DivisionByZero,
    InputEnded,
    PollsForEver,
    BadArrayLength,
    BadElement,
    OutOfMemory,
}

type Step<T = ()> = Result<T, Snag>;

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
    ) -> (Snag, u64, P) {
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
        let snag = core.run_plan(plan).err().unwrap_or(Snag::Pause);
        (vm.pc, vm.sp) = (core.pc, core.sp);
        (snag, core.steps_left, core.probe)
    }

    #[inline(always)]
    fn run_plan(&mut self, plan: &[Slot]) -> Step {
        while self.steps_left > 0 {
            // One instruction by itself: the first, one that is in no run, or one of the last few.
            let slot = &plan[self.pc];
            self.step(slot.kind, slot)?;
            while self.steps_left >= LONGEST_RUN as u64
                && let Some(slots) = window(plan, self.pc as u32)
                && self.run_fused(slots)?
            {}
            if plan[self.pc].is_breakpoint {
                break;
            }
        }
        Ok(())
    }

    /// `kind` is the slot's own. It is passed apart so that a fused run can make it a constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn step(&mut self, kind: Kind, slot: &Slot) -> Step {
        let instruction = self.pc;
        let next = self.execute(kind, slot.a, slot.b)?;
        self.steps_left -= 1;
        self.probe.ran(instruction);
        self.pc = next.ok_or(Snag::Ended)?;
        if P::IS_ACTIVE && self.probe.has_fired() { Err(Snag::Pause) } else { Ok(()) }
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
                    return Err(Snag::LinkOverwritten);
                }
                self.sp -= 1;
                self.set(self.lv + index, value);
            }
            Inc => self.set(self.lv + index, D::wrap(i64::from(self.stack[self.lv + index]) + i64::from(b))),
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
                self.replace(2, D::wrap(kind.calculate(second, top).ok_or(Snag::DivisionByZero)?));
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
                self.probe.wrote(self.devices.arrays.cell_id(array_number(array), index as usize));
                self.sp -= 3;
            }
            Abort | Trap | Invalid | PastEnd | Network => return Err(Snag::Trap),
            End => return Err(Snag::Ended),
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
        if self.sp < self.floor + values { cold(Snag::TooFewValues) } else { Ok(()) }
    }

    #[inline(always)]
    fn push(&mut self, value: i32) -> Step {
        if self.sp >= self.stack.len() || (D::LAYOUT == Layout::PreambleFirst && self.sp >= self.room) {
            return cold(Snag::NoRoom);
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
        let is_full = cells > self.stack.len() || (D::LAYOUT == Layout::PreambleFirst && cells > room);
        if is_full { cold(Snag::NoRoom) } else { Ok(()) }
    }
}

/// Calls and returns.
impl<D: Dialect, P: Probe> Core<'_, D, P> {
    #[inline(always)]
    fn call(&mut self, method: usize, return_address: i32) -> Step<usize> {
        let callee = self.callees[method];
        let (arguments, locals) = (callee.arguments as usize, callee.locals as usize);
        self.need(arguments)?;
        let depth = self.calls.frames.len();
        if depth == self.calls.frames.capacity() {
            return cold(Snag::NoRoom);
        }
        let start = self.sp - arguments;
        match D::LAYOUT {
            Layout::PreambleFirst => {
                let (lv, room) = (start + PREAMBLE_CELLS, self.memory.room::<D>(depth + 1));
                self.make_room(lv + arguments + locals, room)?;
                for slot in (0..arguments).rev() {
                    self.stack[lv + slot] = self.stack[start + slot];
                }
                let old_fp =
                    STACK_TOP as usize - 2 * (self.lv - PREAMBLE_CELLS) - PREAMBLE_CELLS * (depth - 1);
                self.stack[start..lv].copy_from_slice(&[method as i32, return_address, old_fp as i32]);
                self.clear(lv + arguments, locals);
                (self.lv, self.floor, self.room) = (lv, lv + arguments + locals, room);
            }
            Layout::Linked => {
                self.make_room(self.sp + locals + 2, 0)?;
                let saved_lv = match D::BARE_MAIN_ADDRESS {
                    Some(address) if depth == 1 => address,
                    _ => self.memory.base + self.lv as i32,
                };
                self.link_frame(start, callee, [return_address, saved_lv]);
            }
        }
        let frame = self.enter(method, start, self.pc as u32 + 1);
        self.calls.frames.push(frame);
        self.probe.crossed(depth);
        Ok(callee.entry as usize)
    }

    #[inline(always)]
    fn tail_call(&mut self, method: usize) -> Step<usize> {
        let callee = self.callees[method];
        let arguments = callee.arguments as usize;
        self.need(arguments)?;
        self.make_room(self.lv + arguments + callee.locals as usize + 2, self.room)?;
        let saved = [self.stack[self.floor - 2], self.stack[self.floor - 1]];
        self.stack.copy_within(self.sp - arguments..self.sp, self.lv);
        self.link_frame(self.lv, callee, saved);
        let innermost = self.calls.frames.len() - 1;
        self.calls.frames[innermost] = self.enter(method, self.lv, self.calls.frames[innermost].return_to);
        self.probe.reframed(innermost);
        Ok(callee.entry as usize)
    }

    /// Completes a linked frame around the arguments that start at `lv`.
    #[inline(always)]
    fn link_frame(&mut self, lv: usize, callee: Callee, saved_pc_and_lv: [i32; 2]) {
        let link = lv + (callee.arguments + callee.locals) as usize;
        self.clear(lv + callee.arguments as usize, callee.locals as usize);
        self.stack[link..link + 2].copy_from_slice(&saved_pc_and_lv);
        self.stack[lv] = self.memory.base + link as i32;
        (self.lv, self.floor) = (lv, link + 2);
    }

    #[inline(always)]
    fn clear(&mut self, first: usize, locals: usize) {
        if D::CLEARS_LOCALS && locals > 0 {
            self.stack[first..first + locals].fill(0);
        }
    }

    /// Starts work in the frame that was just built from cell `start` up.
    #[inline(always)]
    fn enter(&mut self, method: usize, start: usize, return_to: u32) -> Activation {
        self.sp = self.floor;
        self.probe.wrote_all(start..self.floor);
        *self.calls.made += 1;
        let (lv, floor) = (self.lv as u32, self.floor as u32);
        Activation { method: method as u32, return_to, lv, floor, serial: Bookkeeping(*self.calls.made) }
    }

    #[inline(always)]
    fn return_value(&mut self) -> Step<i32> {
        match (self.peek(), D::EMPTY_RETURN) {
            (Ok([value]), _) => Ok(value),
            (Err(snag), EmptyReturn::Faults) => Err(snag),
            (Err(_), EmptyReturn::GivesZero) => Ok(0),
            (Err(_), EmptyReturn::GivesSavedLv) => {
                warn_of_empty_return(self.tape, self.pc);
                Ok(self.stack[self.sp - 1])
            }
        }
    }

    /// The first frame stays when it returns, so that its variables can still be looked at.
    #[inline(always)]
    fn leave(&mut self, value: Option<i32>) -> Option<usize> {
        let &[.., caller, leaving] = self.calls.frames.as_slice() else {
            self.devices.result = value;
            return None;
        };
        self.calls.frames.pop();
        let depth = self.calls.frames.len();
        self.sp = if D::LAYOUT == Layout::Linked { self.lv } else { self.lv - PREAMBLE_CELLS };
        (self.lv, self.floor) = (caller.lv as usize, caller.floor as usize);
        self.room = self.memory.room::<D>(depth);
        if let Some(value) = value {
            self.replace(0, value);
        }
        self.probe.crossed(depth);
        Some(leaving.return_to as usize)
    }
}

/// `start` is narrow so that the sum can't overflow, which leaves one comparison.
#[inline(always)]
fn window(plan: &[Slot], start: u32) -> Option<&[Slot; LONGEST_RUN]> {
    plan.get(start as usize..start as usize + LONGEST_RUN)?.first_chunk()
}

#[inline(always)]
fn cold<T>(snag: Snag) -> Step<T> {
    std::hint::cold_path();
    Err(snag)
}

#[cold]
fn warn_of_empty_return(tape: &mut Tape, instruction: usize) {
    tape.warn(instruction, || {
        Fault::new("there is no operand to return, so the saved LV is returned")
            .with_hint("push a result first, even if the caller will ignore it")
    });
}
