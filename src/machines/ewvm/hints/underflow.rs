//! Hints for an instruction that finds too few values above FP.

use super::trail::{Write, at};
use super::variables::unread_argument;
use crate::machines::ewvm::op::Kind;
use crate::machines::ewvm::state::Ewvm;
use crate::model::{CellId, FrameId, InstructionId, Past, PastStep, View};
use crate::source::words::count;

/// The hint for a `stack-underflow` fault.
pub fn hint(vm: &Ewvm, past: &mut dyn Past) -> Option<String> {
    let found = vm.stack.len() - vm.fp;
    if found > 0 && matches!(vm.op().kind, Kind::Dup | Kind::DupN) {
        // The fault's own hint says it all.
        return None;
    }
    let present = past.present();
    let top = match found {
        0 => None,
        _ => Some(Write::last(vm.stack.len() as CellId - 1, present, past)?),
    };
    let since = top.as_ref().map_or(0, |top| top.step.step);
    let departure = departure(vm, since, past);

    let Some(top) = top else {
        return Some(departure.unwrap_or_else(|| nothing_pushed(vm)));
    };
    let value = vm.describe_operand(vm.stack[vm.stack.len() - 1]);
    let there = match found {
        1 => format!("the one value there is {value}, from {}", top.at()),
        _ => format!("the top value is {value}, from {}", top.at()),
    };
    let rest = departure.unwrap_or_else(|| guess(vm));
    Some(format!("{there}; {rest}"))
}

/// What became of the last value that lay just above the present top, if that was after a given step.
fn departure(vm: &Ewvm, since: u64, past: &mut dyn Past) -> Option<String> {
    let cell = vm.stack.len();
    let present = past.present();
    let write = Write::last(cell as CellId, present, past)?;
    if write.step.step <= since {
        return None;
    }
    let removal = past.removal(write.cell, write.step.step, present)?;
    let taker = removal.machine::<Ewvm>();
    let frame = vm.innermost_frame();
    if !taker.has_frame(frame) || taker.frame_serial(frame) != vm.frame_serial(frame) {
        return None;
    }
    if let Some(call) = fruitless_call(vm, &removal) {
        return Some(call);
    }
    if taker.depth() != vm.depth() || taker.fp != vm.fp {
        return None;
    }
    let is_repeat =
        removal.instruction.next() == vm.instruction() && taker.op().kind == vm.op().kind;
    let guess = if is_repeat {
        format!(
            "perhaps a push is missing, or this {} is one too many",
            vm.mnemonic()
        )
    } else {
        guess(vm)
    };
    Some(format!(
        "{} took {}, which came from {}: {guess}",
        at(&removal),
        taker.describe_operand(taker.stack[cell]),
        write.at()
    ))
}

/// For a step that made, or ran inside, a call from the running frame which left the stack as it found it.
fn fruitless_call(vm: &Ewvm, step: &PastStep) -> Option<String> {
    let then = step.machine::<Ewvm>();
    let caller = vm.innermost_frame();
    let call_site;
    let function;
    if then.has_frame(caller.callee()) {
        if then.activation(caller.callee()).base as usize != vm.stack.len() {
            return None;
        }
        call_site = then.call_site(caller);
        function = then.frame_name(caller.callee());
    } else if then.op().kind == Kind::Call {
        call_site = step.instruction;
        function = then
            .code
            .name_of(InstructionId::new(then.code_address(0).ok()?));
    } else {
        return None;
    }
    let place = vm.code.listing.place_name(call_site);
    Some(format!(
        "`{function}`, called on {place}, left no value on the stack: perhaps it was meant to"
    ))
}

/// For a frame in which no value has lain above FP.
fn nothing_pushed(vm: &Ewvm) -> String {
    let frame = vm.innermost_frame();
    let so_far = if frame != FrameId::OUTERMOST {
        format!("`{}` has pushed nothing above FP", vm.frame_name(frame))
    } else if vm.fp > 0 {
        let cells = count(vm.fp, "cell");
        format!("nothing has been pushed since START, which put {cells} out of reach")
    } else {
        "nothing has been pushed yet".into()
    };
    format!("{so_far}: {}", guess(vm))
}

fn guess(vm: &Ewvm) -> String {
    if matches!(
        vm.op().kind,
        Kind::Pop | Kind::PopN | Kind::Copy | Kind::CopyN
    ) {
        return "perhaps the count is too large".into();
    }
    if unread_argument(vm).is_some() {
        return "perhaps a push is missing. A function can't pop its arguments, \
                but reads them with PUSHL -1, PUSHL -2 and so on"
            .into();
    }
    "perhaps a push is missing".into()
}
