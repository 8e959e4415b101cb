//! Holds what the microcode of each standard instruction leaves to what the instruction means.
//!
//! Each instruction is judged from the state that it really began in, so one mistake doesn't make
//! all the later instructions look wrong.

mod promise;
mod standard;

use std::rc::Rc;

use self::promise::Promise;
use self::standard::Standard;
use super::codes::{STALE_TOS, WRONG_EFFECT};
use super::explain::word_name;
use super::frames::Extent;
use super::program::IjvmProgram;
use super::register::Register;
use super::state::Mic1;
use crate::model::{Auditor, Remark, View, Vm};
use crate::source::ErrorCode;
use crate::source::words::{count, quoted};

/// Sees the machine whenever an instruction begins, and remarks on each opcode at most once.
pub struct InstructionAuditor {
    program: Rc<IjvmProgram>,
    /// By address.
    standards: Vec<Option<Standard>>,
    running: Option<Running>,
    promise: Promise,
    is_remarked_on: [bool; 256],
}

/// The instruction that began last.
struct Running {
    address: i32,
    opcode: u8,
    printed_before: usize,
    /// False for an instruction whose meaning only the microcode gives.
    has_promise: bool,
}

impl InstructionAuditor {
    /// For a run of this program from its start.
    pub fn new(program: Rc<IjvmProgram>) -> Self {
        Self {
            standards: Standard::table(&program),
            program,
            running: None,
            promise: Promise::default(),
            is_remarked_on: [false; 256],
        }
    }

    fn judge(
        &mut self,
        done: &Running,
        machine: &Mic1,
        printed: usize,
        stale_top: Option<i32>,
    ) -> Option<Remark> {
        if self.is_remarked_on[usize::from(done.opcode)] {
            return None;
        }
        let printed = printed - done.printed_before;
        if done.has_promise
            && let Some(breach) = breach(&self.promise, machine, printed)
        {
            return self.remark(WRONG_EFFECT, done, machine, &breach);
        }
        let top = stale_top?;
        let tos = machine.get(Register::Tos);
        let breach = format!("left TOS at {tos}, but the word at SP is {top}");
        self.remark(STALE_TOS, done, machine, &breach)
    }

    fn remark(
        &mut self,
        code: ErrorCode,
        done: &Running,
        machine: &Mic1,
        breach: &str,
    ) -> Option<Remark> {
        self.is_remarked_on[usize::from(done.opcode)] = true;
        let instruction = self.program.instruction_at(done.address)?;
        let text = self.program.listing().site(instruction).text;
        let place = self.program.place_name(instruction);
        Some(Remark {
            code,
            instruction: machine.code.op(done.opcode.into()).site,
            message: format!("{text} on {place} {breach}"),
        })
    }
}

impl Auditor for InstructionAuditor {
    fn inspect(&mut self, vm: &dyn Vm, printed: usize) -> Option<Remark> {
        let machine: &Mic1 = vm.as_own();
        let frame = machine.extent(machine.innermost_frame());
        let stale_top = stale_top(machine, &frame);
        let remark = self
            .running
            .take()
            .and_then(|done| self.judge(&done, machine, printed, stale_top));
        // An instruction that finds TOS wrong is not to blame for what it makes of it.
        if stale_top.is_none() {
            let address = machine
                .trail
                .instruction
                .expect("an instruction is beginning");
            let standard = self.standards.get(address as usize).copied().flatten();
            let has_promise = standard.is_some_and(|standard| {
                self.promise
                    .renew(machine, &self.program, &frame, &standard)
            });
            self.running = Some(Running {
                address,
                opcode: machine.mpc as u8,
                printed_before: printed,
                has_promise,
            });
        }
        remark
    }
}

/// The word at SP, if TOS should be a copy of it and is not.
fn stale_top(machine: &Mic1, frame: &Extent) -> Option<i32> {
    let top = machine.memory.read(frame.operands.clone().next_back()?);
    (top != machine.get(Register::Tos)).then_some(top)
}

/// The first way in which the state differs from the promise. It continues after the instruction's name.
fn breach(promise: &Promise, machine: &Mic1, printed: usize) -> Option<String> {
    let sp = machine.get(Register::Sp);
    if sp != promise.sp {
        let words = count(sp.abs_diff(promise.sp), "word");
        let way = if sp > promise.sp { "high" } else { "low" };
        return Some(format!(
            "left SP {words} too {way}: at {sp}, and not {}",
            promise.sp
        ));
    }
    for (register, due) in [(Register::Lv, promise.lv), (Register::Cpp, promise.cpp)] {
        let value = machine.get(register);
        if value != due {
            return Some(format!(
                "left {register} at {value}, where it should be {due}"
            ));
        }
    }
    for word in &promise.words {
        let value = machine.word_at(word.address);
        if value != word.value {
            let mut place = word_name(machine, word.address);
            if word.address == sp {
                place = "the word at SP".into();
            }
            return Some(format!(
                "left {value} in {place}, where it should be {}",
                word.value
            ));
        }
    }
    let character = |byte: u8| quoted(&char::from(byte).to_string());
    let last = machine.trail.last_printed;
    match promise.prints {
        Some(due) if printed == 1 && last != due => {
            return Some(format!(
                "printed {}, and not {}",
                character(last),
                character(due)
            ));
        }
        due if printed != usize::from(due.is_some()) => {
            return Some(format!("printed {}", count(printed, "byte")));
        }
        _ => {}
    }
    let next = machine.trail.instruction?;
    if next == promise.next {
        return None;
    }
    let reached = place_of(machine, next);
    let due = place_of(machine, promise.next);
    Some(format!("went on to {reached}, and not to {due}"))
}

fn place_of(machine: &Mic1, address: i32) -> String {
    if let Some(program) = machine.program()
        && let Some(instruction) = program.instruction_at(address)
    {
        return program.listing().place_name(instruction);
    }
    format!("byte {address}")
}
