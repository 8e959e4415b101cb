//! What became of a variable that was read and didn't hold what it should.
//!
//! EWVM has no declarations. A variable is a position on the stack, so it can be popped, be covered by a
//! working value, or never have been there.

use super::trail::{Trail, Write, at};
use crate::machines::common::history::instruction_at;
use crate::machines::ewvm::datum::Datum;
use crate::machines::ewvm::memory::Location;
use crate::machines::ewvm::op::Kind;
use crate::machines::ewvm::state::Ewvm;
use crate::model::{CellId, FrameId, Past, View};

/// How many working values that passed through a cell are looked at, in search of a store.
const MAX_WRITES: usize = 32;

/// A load, past or about to happen.
struct Reading<'a> {
    /// The machine just before it.
    vm: &'a Ewvm,
    /// How many steps had run by then.
    steps: u64,
    location: Location,
    /// The name of the cell that it reads.
    variable: String,
}

/// The story of a variable on a value's trail that was popped or never set, if there is one.
pub fn mishap(trail: &Trail, past: &mut dyn Past) -> Option<String> {
    let source = trail.source();
    let earliest_load = trail.writes.iter().rfind(|write| write.is_load());
    let Some(load) = earliest_load else {
        return gap_as_operand(trail);
    };
    let reading = Reading::new(load.machine(), load.step.step - 1)?;
    if let Some(story) = reading.loss(past) {
        return Some(story);
    }
    if trail.value != Datum::Unset {
        return None;
    }

    let read = reading.opening();
    match source.kind() {
        Kind::Alloc | Kind::AllocN => Some(format!(
            "{read}, in which nothing had been stored since {} made its block: \
             the cells of a block start unset, and not as 0",
            source.at()
        )),
        _ if source.is_load() && source.machine().reads_outside_stack() => Some(reading.outside()),
        _ if is_gap(source) => Some(format!(
            "{read}, a gap that {} left by storing past the top of the stack: {}",
            source.at(),
            reading.guess()
        )),
        _ => None,
    }
}

/// Why the stack doesn't reach the variable that the next instruction reads.
pub fn missing_now(vm: &Ewvm, past: &mut dyn Past) -> Option<String> {
    let reading = Reading::new(vm, past.present())?;
    Some(reading.loss(past).unwrap_or_else(|| reading.outside()))
}

/// The last value that the caller pushed, if the running function never looks under its frame.
pub fn unread_argument(vm: &Ewvm) -> Option<Datum> {
    let frame = vm.innermost_frame();
    let passed = vm.layout(frame.caller()?).operands;
    if passed.is_empty() || passed.end != vm.fp {
        return None;
    }
    let from_entry = &vm.code.ops[vm.activation(frame).entry.index()..];
    let mut body = from_entry.iter().take_while(|op| op.kind != Kind::Return);
    if body.any(|op| matches!(op.kind, Kind::PushL | Kind::Load) && op.integer() < 0) {
        return None;
    }
    Some(vm.stack[vm.fp - 1])
}

fn is_gap(write: &Write) -> bool {
    let stores = matches!(
        write.kind(),
        Kind::StoreG | Kind::StoreL | Kind::Store | Kind::StoreN
    );
    stores && !write.is_store()
}

fn gap_as_operand(trail: &Trail) -> Option<String> {
    let source = trail.source();
    if !is_gap(source) {
        return None;
    }
    Some(format!(
        "the unset cell is a gap that {} left by storing past the top of the stack: \
         perhaps a push is missing, or the variables were never reserved with PUSHN",
        source.at()
    ))
}

impl<'a> Reading<'a> {
    fn new(vm: &'a Ewvm, steps: u64) -> Option<Self> {
        Some(Self {
            vm,
            steps,
            location: vm.addressed()?,
            variable: vm.addressed_name(),
        })
    }

    /// "PUSHG on line 8 read gp[0]"
    fn opening(&self) -> String {
        let reader = instruction_at(&self.vm.code.listing, self.vm.instruction());
        format!("{reader} read {}", self.variable)
    }

    /// Who set the variable and who then took it off the stack, if that is what happened.
    fn loss(&self, past: &mut dyn Past) -> Option<String> {
        let Location::Stack(index @ 0..) = self.location else {
            return None;
        };
        let op = self.vm.op();
        if op.kind == Kind::PushL && op.integer() < 0 {
            // An argument is a working value of the caller, whatever its cell once was.
            return None;
        }

        let mut write = Write::last(index as CellId, self.steps, past)?;
        let mut overwrite = None;
        for _ in 0..MAX_WRITES {
            if write.is_store() || write.kind() == Kind::PushN {
                return self.loss_after(&write, overwrite, past);
            }
            let earlier = write.earlier(past)?;
            overwrite = Some(std::mem::replace(&mut write, earlier));
        }
        None
    }

    /// `overwrite` is the next write to the cell after `setting`, if there was one before the load.
    fn loss_after(
        &self,
        setting: &Write,
        overwrite: Option<Write>,
        past: &mut dyn Past,
    ) -> Option<String> {
        if !self.is_same_variable(setting) {
            return None;
        }
        let untouched_until = overwrite
            .as_ref()
            .map_or(self.steps, |write| write.step.step - 1);
        // Without a removal, the instruction that took the value put its result in the same cell.
        let taker = match past.removal(setting.cell, setting.step.step, untouched_until) {
            Some(removal) => at(&removal),
            None => overwrite?.at(),
        };

        let variable = &self.variable;
        let place = setting.place();
        Some(if setting.is_store() {
            format!(
                "{variable} was stored on {place}, and taken off the stack by {taker}: \
                 perhaps it was never reserved with PUSHN, or a push is missing there"
            )
        } else {
            format!(
                "{variable} was reserved on {place}, and taken off the stack by {taker}: \
                 perhaps a push is missing there"
            )
        })
    }

    /// One cell serves the locals of many calls in turn.
    fn is_same_variable(&self, setting: &Write) -> bool {
        let setter = setting.machine();
        let frame = setter.innermost_frame();
        let name = match setting.kind() {
            Kind::PushN => setter.variable_name(frame, setting.cell as i64),
            _ => setter.addressed_name(),
        };
        let is_same_call =
            self.vm.has_frame(frame) && self.vm.frame_serial(frame) == setter.frame_serial(frame);
        name == self.variable && (is_same_call || setting.kind() == Kind::StoreG)
    }

    /// For a cell that lies past the top of the stack, or below its bottom.
    fn outside(&self) -> String {
        let read = self.opening();
        if !matches!(self.location, Location::Stack(..0)) {
            return format!(
                "{read}, which lay past the top of the stack: {}",
                self.guess()
            );
        }
        let is_local = self.vm.op().kind == Kind::PushL;
        let guess = if !is_local {
            "perhaps the offset is wrong"
        } else if self.vm.innermost_frame() == FrameId::OUTERMOST {
            "no call was in progress, so perhaps the main program lacks a STOP and ran into a function"
        } else {
            "perhaps the caller pushed too few arguments"
        };
        format!("{read}, which lies below the bottom of the stack: {guess}")
    }

    /// What may have been meant by reading a cell that had no value.
    fn guess(&self) -> String {
        if self.vm.op().kind == Kind::PushL
            && let Some(argument) = unread_argument(self.vm)
        {
            let argument = self.vm.describe_operand(argument);
            return format!(
                "perhaps an argument was meant. Arguments lie at negative offsets, \
                 and fp[-1] held {argument}"
            );
        }
        match self.vm.op().kind {
            Kind::Load | Kind::LoadN => {
                "perhaps the offset is wrong, or the cells were never reserved with PUSHN".into()
            }
            _ => "perhaps it is read before it is set, or was never reserved with PUSHN".into(),
        }
    }
}
