//! Why an instruction finds too few values: what last took one away, or failed to give one.

use super::History;
use crate::machines::intvm::layout::Layout;
use crate::machines::intvm::{FrontEnd, IntVm, Kind};
use crate::model::{CellId, InstructionId, PastStep, View};
use crate::source::words::{count, list};

/// How many of the method's own steps are gone back through. Each costs a replay.
const MAX_STEPS_BACK: usize = 32;

/// More values than this are only counted.
const MAX_VALUES_NAMED: usize = 4;

impl<D: FrontEnd> History<'_, D> {
    /// Goes back through the running method's steps, to the latest that can explain the shortage.
    pub(super) fn underflow(&mut self) -> Option<String> {
        if self.vm.is_short_by_a_reference() {
            return self.missing_reference();
        }
        // A step that makes one value of several explains it only if no call does better.
        let mut merger = None;
        let mut step = self.past.present();
        for _ in 0..MAX_STEPS_BACK {
            if step == 0 {
                return merger.or_else(|| Some(self.never_pushed()));
            }
            let mut earlier = self.past.step(step)?;
            let kind = self.vm.code.op(earlier.instruction).kind;
            let stack_use = kind.stack_use();
            match kind {
                // Finished calls are skipped whole, so this is the one that entered the method.
                Kind::Call | Kind::TailCall => return merger.or_else(|| Some(self.never_pushed())),
                Kind::Return => return self.returned_nothing(&earlier),
                Kind::ReturnValue => earlier = self.call_before(&earlier)?,
                _ if stack_use.takes > 0 && stack_use.gives == 0 => {
                    return merger.or_else(|| self.taken(&earlier));
                }
                _ => {}
            }
            if let Some(hint) = self.taken_as_reference(&earlier) {
                return Some(hint);
            }
            if merger.is_none() {
                merger = self.merged(&earlier);
            }
            step = earlier.step - 1;
        }
        merger
    }

    /// For a call that is one value short: whether the lowest value is the object reference.
    fn missing_reference(&mut self) -> Option<String> {
        let vm = self.vm;
        let &lowest = vm.working_values().first()?;
        let present = self.past.present();
        let pusher = self.pusher(vm.innermost().floor as usize, present)?;
        let source = self.name_of(pusher);
        let callee = self.callee_name(vm.pc);
        let arguments = count(vm.working_values().len(), "argument");
        if self.is_meant_as_reference(pusher) {
            return Some(format!(
                "`{callee}` takes {arguments} after the object reference (objref) that {source} \
                 pushed: perhaps one of them is missing"
            ));
        }
        Some(format!(
            "`{callee}` takes an object reference (objref) and then {arguments}. \
             If the {lowest} from {source} is the first argument, the reference is missing: \
             push one word of any value before it"
        ))
    }

    /// For a call that took what may be a working value as its object reference.
    fn taken_as_reference(&mut self, call: &PastStep) -> Option<String> {
        let before: &IntVm<D> = call.machine();
        if D::Layout::REFERENCE_CELLS == 0 || !before.is_at_call() {
            return None;
        }
        let taken = taken_by_next(before);
        let pusher = self.pusher(before.sp - taken.len(), call.step - 1)?;
        if self.is_meant_as_reference(pusher) {
            return None;
        }
        Some(format!(
            "{} took the {} from {} as its object reference (objref). \
             If that was meant to stay, push one word of any value before the call's arguments; \
             if not, perhaps a push is missing",
            self.name_of(call.instruction),
            taken[0],
            self.name_of(pusher)
        ))
    }

    /// Whether an instruction's text calls what it pushes an object reference, as courses do.
    fn is_meant_as_reference(&self, push: InstructionId) -> bool {
        let listing = &self.vm.code.listing;
        let text = listing.source.slice(listing.site(push).span);
        let text = text.to_ascii_lowercase();
        text.contains("objref") || text.contains("obj_ref")
    }

    /// For a call that ended with `RETURN`.
    fn returned_nothing(&mut self, leaving: &PastStep) -> Option<String> {
        let call = self.call_before(leaving)?;
        let mut hint = self.name_of(call.instruction);
        let arguments = taken_by_next::<D>(call.machine());
        if !arguments.is_empty() {
            hint += &format!(" took {} and", name_values(arguments));
        }
        let ending = self.name_of(leaving.instruction);
        hint += &format!(" returned no value: it ended with {ending}");
        match leaving.machine::<IntVm<D>>().working_values().last() {
            Some(value) => {
                hint += &format!(", which threw {value} away. Perhaps that should be IRETURN");
            }
            None => {
                hint +=
                    ". Perhaps it should push a result and IRETURN it, or a push is missing here"
            }
        }
        Some(hint)
    }

    /// For a step that took values and gave none.
    fn taken(&mut self, taking: &PastStep) -> Option<String> {
        let before: &IntVm<D> = taking.machine();
        let taker = self.name_of_earlier(taking.instruction);
        let advice = self.vm.shortage_advice();
        let values = taken_by_next(before);
        let &[value] = values else {
            return Some(format!("{taker} took {}: {advice}", name_values(values)));
        };
        let pusher = self.pusher(before.sp - 1, taking.step - 1)?;
        let kind = self.vm.code.op(pusher).kind;
        let verb = if kind.calls() || kind.is_builtin() {
            "returned"
        } else {
            "pushed"
        };
        let pusher = self.name_of(pusher);
        Some(format!(
            "{pusher} {verb} {value}, and {taker} took it: {advice}"
        ))
    }

    /// For a step that took several values and gave one.
    fn merged(&self, merging: &PastStep) -> Option<String> {
        let before: &IntVm<D> = merging.machine();
        let values = taken_by_next(before);
        if values.len() < 2 || before.op().kind == Kind::Swap {
            return None;
        }
        Some(format!(
            "{} took {}, and left one value in their place: {}",
            self.name_of_earlier(merging.instruction),
            name_values(values),
            self.vm.shortage_advice()
        ))
    }

    /// For a method that has lost no value since it was entered.
    fn never_pushed(&self) -> String {
        let vm = self.vm;
        let method = vm.method_of(vm.innermost());
        let name = &method.name;
        let stack = D::Layout::TERMS.working_stack;
        let mut hint = match vm.working_values() {
            [] => format!("nothing has been pushed since `{name}` began"),
            values => format!(
                "the {stack} of `{name}` has never held more than {}",
                count(values.len(), "value")
            ),
        };
        if method.arguments > D::Layout::REFERENCE_CELLS {
            hint += &format!(". Its arguments are variables: ILOAD puts one on the {stack}");
        } else if let Some(caller) = vm.innermost_frame().caller()
            && !vm.frame_cells(caller).working_values().is_empty()
        {
            hint += ". It can't reach its caller's values, unless they are passed as arguments";
        } else if vm.is_at_call() || vm.op().kind == Kind::ReturnValue {
            hint += &format!(": {}", vm.shortage_advice());
        } else {
            hint += ": perhaps a push is missing";
        }
        hint
    }

    /// The call from the running method that a return came back from.
    fn call_before(&mut self, leaving: &PastStep) -> Option<PastStep> {
        let start = leaving.machine::<IntVm<D>>().innermost().start::<D>();
        let write = self.past.last_write(start as CellId, leaving.step - 1)?;
        // A tail call, or a store to slot 0, can have written that cell since.
        let is_own_step = write.before.depth() == self.vm.depth();
        is_own_step.then_some(write)
    }

    /// As `name_of`, for an earlier step, which may have been of the very instruction at fault.
    fn name_of_earlier(&self, instruction: InstructionId) -> String {
        if instruction != self.vm.pc {
            return self.name_of(instruction);
        }
        let mnemonic = self.vm.code.listing.site(instruction).mnemonic();
        format!("an earlier run of this {mnemonic}")
    }
}

/// The working values that the next instruction takes, oldest first. It must be one that ran.
fn taken_by_next<D: FrontEnd>(vm: &IntVm<D>) -> &[i32] {
    let taken = vm.code.values_taken_by(vm.op());
    &vm.stack[vm.sp - taken..vm.sp]
}

/// "3 and 5", or "7 values".
fn name_values(values: &[i32]) -> String {
    if values.len() > MAX_VALUES_NAMED {
        return count(values.len(), "value");
    }
    list(values, "and")
}
