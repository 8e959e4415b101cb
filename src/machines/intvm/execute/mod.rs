//! The interpreter: the one statement of what each instruction does.
//!
//! Every instruction makes all its checks before its first change, so a trap leaves the state as it
//! was. Nothing here may hand `&mut Core` to a function that isn't inlined, or the registers end up
//! in memory.

mod calls;
mod common;
mod gauges;
mod stack;

use std::marker::PhantomData;

use super::code::Callee;
use super::devices::{Devices, array_number, array_reference, read_byte};
use super::fuse::{Next, Slot, Steps, run_fused};
use super::layout::Layout;
use super::op::Op;
use super::state::Calls;
use super::trap::Trap;
use super::{Dialect, IntVm, Kind, Memory};
use crate::model::{InstructionId, Probe, Sites, Tape};

type Step<T = ()> = Result<T, Trap>;

/// The machine with its registers in locals, for the length of one slice.
pub(super) struct Core<'a, D, P> {
    pc: usize,
    sp: usize,
    /// The cell of the running frame's slot 0.
    lv: usize,
    /// The cell of the running frame's first working value.
    floor: usize,
    /// How many cells the machine's limit allows at this depth.
    room: usize,
    steps_left: u64,
    /// Whether a fused run has checked the stack for all its instructions. The compiler always knows.
    is_guarded: bool,
    stack: &'a mut [i32],
    calls: &'a mut Calls,
    devices: &'a mut Devices,
    callees: &'a [Callee],
    memory: &'a Memory,
    sites: &'a Sites,
    tape: &'a mut Tape,
    probe: P,
    dialect: PhantomData<D>,
}

/// How a stretch of steps ended.
pub(super) struct Outcome<P> {
    pub trap: Trap,
    pub steps_left: u64,
    /// It is passed by value so that it too can live in registers.
    pub probe: P,
}

impl<D: Dialect, P: Probe> Core<'_, D, P> {
    /// Runs until the steps are used up or something traps.
    #[inline(never)]
    pub fn run(
        vm: &mut IntVm<D>,
        plan: &[Slot],
        tape: &mut Tape,
        steps_left: u64,
        probe: P,
    ) -> Outcome<P> {
        let frame = vm.innermost();
        let mut core = Core::<D, P> {
            pc: vm.pc.index(),
            sp: vm.sp,
            lv: frame.lv as usize,
            floor: frame.floor as usize,
            room: D::Layout::room(&vm.memory, vm.calls.frames.len()),
            steps_left,
            is_guarded: false,
            stack: &mut vm.stack,
            calls: &mut vm.calls,
            devices: &mut vm.devices,
            callees: &vm.code.callees,
            memory: &vm.memory,
            sites: &vm.code.listing.sites,
            tape,
            probe,
            dialect: PhantomData,
        };
        let trap = loop {
            match core.run_plan(plan) {
                // The probe often finds that the run can go on.
                Ok(()) | Err(Trap::Pause) if P::IS_ACTIVE && !core.must_pause(plan) => {}
                Ok(()) => break Trap::Pause,
                Err(trap) => break trap,
            }
        };
        vm.pc = InstructionId::new(core.pc);
        vm.sp = core.sp;
        Outcome {
            trap,
            steps_left: core.steps_left,
            probe: core.probe,
        }
    }

    #[inline(always)]
    fn run_plan(&mut self, plan: &[Slot]) -> Step {
        while self.steps_left > 0 {
            // One instruction by itself: the first, one that is in no run, or one of the last few.
            self.is_guarded = false;
            let next = self.execute(plan[self.pc].op())?;
            self.finish(next)?;

            if P::RUNS_LONG {
                run_fused(self, plan)?;
            }
            if plan[self.pc].is_breakpoint {
                break;
            }
        }
        Ok(())
    }

    /// To be asked when the probe is alert, at a breakpoint, and when the steps are used up.
    #[inline(always)]
    fn must_pause(&mut self, plan: &[Slot]) -> bool {
        let is_stopped = plan[self.pc].is_breakpoint && self.probe_stops_at_breakpoint();
        let has_fired = self.is_probe_alert() && self.has_probe_fired();
        has_fired || is_stopped || self.steps_left == 0
    }

    /// Runs an instruction of any kind.
    #[inline(always)]
    fn execute(&mut self, op: Op) -> Next {
        use Kind::*;
        let kind = op.kind;
        match kind {
            Nop | Wide | Collect => {}
            Push => return self.push_value(op),
            Load => return self.load(op),
            Store | StoreLink => return self.store(op),
            Inc => return self.increment(op),
            Dup => return self.duplicate(op),
            Pop => return self.discard(op),
            Swap => return self.swap(op),
            Add | Sub | And | Or | Xor | Mul | Div | Rem | ShiftLeft | ShiftRight
            | ShiftRightUnsigned => return self.calculate(op),
            Negate | Not => {
                let [top] = self.peek()?;
                let value = self.wrap(kind.calculate_unary(top));
                self.replace(1, value);
                self.note_assumption(kind);
            }
            Goto => return self.jump(op),
            IfZero | IfNegative => return self.test(op),
            IfEqual | IfLess => return self.compare(op),
            Call => return self.invoke(op),
            TailCall => return self.tail_call(op.method()).map(Some),
            ReturnValue => return self.give_back(op),
            Return => {
                self.report_leftovers(op, 0);
                return Ok(self.leave(None));
            }
            Halt => {
                self.report_leftovers(op, 0);
                return Ok(None);
            }
            ReadUnit | ReadByte => {
                // Input that has been read can't be put back, so the room is checked first.
                self.need_room(self.sp + 1, self.room)?;
                let value = if kind == ReadUnit {
                    self.devices.read_unit(self.tape)?
                } else {
                    self.devices.poll_byte(self.tape)?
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
            SetMode => self.devices.prints_numbers = op.prints_numbers(),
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
                self.replace(1, array_reference(array));
            }
            ArrayLoad => {
                let [index, reference] = self.peek()?;
                let value = *self.devices.element(reference, index)?;
                self.replace(2, value);
            }
            ArrayStore => {
                let [value, index, reference] = self.peek()?;
                self.devices.set_element(reference, index, value)?;
                let array = array_number(reference);
                let cell = self.devices.arrays.cell_id(array, index as usize);
                self.probe.wrote_integer(cell, value.into());
                self.sp -= 3;
                self.report_settled();
            }
            Abort | Faulty | Invalid | PastEnd | Network => return Err(Trap::Defect),
            End => return Err(Trap::Ended),
        }
        self.go_on()
    }

    #[inline(always)]
    fn go_on(&self) -> Next {
        Ok(Some(self.pc + 1))
    }

    /// Cuts a result down to a word, and tells the probe if that changes it.
    #[inline(always)]
    fn wrap(&mut self, exact: i64) -> i32 {
        let value = D::wrap(exact);
        if i64::from(value) != exact {
            self.probe.wrapped(self.pc);
        }
        value
    }

    /// Warns the first time that an added instruction runs. In a fused run this compiles to nothing.
    #[inline(always)]
    fn note_assumption(&mut self, kind: Kind) {
        if D::WARNS_OF_ADDED && kind.assumption().is_some() {
            let instruction = InstructionId::new(self.pc);
            self.devices
                .warn_of_assumption(self.tape, instruction, kind);
        }
    }

    /// Tells the probe of a return or a halt that finds more working values than it takes.
    #[inline(always)]
    fn report_leftovers(&mut self, exit: Op, taken: usize) {
        if exit.is_tidy_exit() && self.sp > self.floor + taken {
            self.probe.abandoned(self.pc);
        }
    }
}

/// Traps, and tells the compiler to lay this path out of the way.
#[inline(always)]
fn cold<T>(trap: Trap) -> Step<T> {
    std::hint::cold_path();
    Err(trap)
}
