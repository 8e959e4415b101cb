//! Following one value back: to the instruction that pushed it, or to where it was made.

use super::History;
use crate::machines::intvm::{FrontEnd, IntVm, Kind};
use crate::model::{CellId, FrameId, InstructionId, Move, Origin, PastStep};

/// Each copy that is followed costs a replay.
const MAX_COPIES: usize = 24;

/// Where a value was made, at the start of its chain of copies.
struct Maker {
    /// Continues after "comes from": "ISUB on line 4".
    name: String,
    /// The variable that it started in, if no instruction put it there.
    variable: Option<String>,
    /// A clause about it: "it is 5 − 5".
    detail: Option<String>,
}

impl<D: FrontEnd> History<'_, D> {
    /// The instruction that pushed the working value which a cell held after step `up_to`.
    /// For a method's result, that is the call.
    pub(super) fn pusher(&mut self, cell: usize, mut up_to: u64) -> Option<InstructionId> {
        let mut cell = cell as CellId;
        for _ in 0..MAX_COPIES {
            let write = self.past.last_write(cell, up_to)?;
            let before: &IntVm<D> = write.machine();
            match (before.op().kind, write.effect.origin_of(cell)?) {
                (Kind::Swap, Origin::Copied { from, .. }) => {
                    cell = from;
                    up_to = write.step - 1;
                }
                (Kind::ReturnValue, _) => return before.innermost().return_to.previous(),
                _ => return Some(write.instruction),
            }
        }
        None
    }

    /// Where the value in a cell of the stack came from:
    /// "the 0 comes from ISUB on line 4, by way of `d`: it is 5 − 5".
    pub(super) fn provenance(&mut self, cell: usize) -> Option<String> {
        let value = self.vm.stack[cell];
        let mut cell = cell as CellId;
        let mut up_to = self.past.present();
        let mut loaded_from = None;
        for _ in 0..MAX_COPIES {
            let Some(write) = self.past.last_write(cell, up_to) else {
                return Some(self.first_value(cell)?.sentence(value, loaded_from));
            };
            let origin = write.effect.origin_of(cell)?;
            let Origin::Copied { from, how } = origin else {
                let maker = self.maker(&write, cell, origin, value);
                return Some(maker.sentence(value, loaded_from));
            };
            if let Move::Loaded { variable } = how {
                // The latest load is the one that the user sees beside the fault.
                loaded_from.get_or_insert(variable);
            }
            cell = from;
            up_to = write.step - 1;
        }
        let variable = loaded_from?;
        Some(format!("the {value} was loaded from `{variable}`"))
    }

    /// The maker of a value that a step wrote without copying it.
    fn maker(&self, write: &PastStep, cell: CellId, origin: Origin, value: i32) -> Maker {
        if let Some(local) = new_local(write.machine::<IntVm<D>>(), cell as usize) {
            let mut maker = Maker::unset(local);
            if !D::CLEARS_LOCALS {
                maker.detail = Some("it was left over in memory".into());
            }
            return maker;
        }
        let detail = match origin {
            Origin::Computed {
                formula,
                unwrapped: Some(exact),
                ..
            } => Some(format!("it is {formula} = {exact}, which wrapped")),
            Origin::Computed { formula, .. } => Some(format!("it is {formula}")),
            Origin::Given(what) => Some(format!("it is {what}")),
            Origin::Input(kind) => Some(format!("it is {}", kind.describe(value.into()))),
            Origin::Copied { .. } => None,
        };
        Maker {
            name: self.name_of(write.instruction),
            variable: None,
            detail,
        }
    }

    /// The maker of a value that no step wrote, if it is in one of main's variables.
    fn first_value(&self, cell: CellId) -> Option<Maker> {
        let module = &self.vm.code.module;
        let main = &module.methods[module.main];
        let frame = self.vm.frame_cells(FrameId::OUTERMOST);
        let cell = cell as usize;
        if !frame.variables.contains(&cell) {
            return None;
        }
        let slot = cell - frame.lv;
        let variable = main.variable_name(slot);
        if slot >= main.arguments {
            return Some(Maker::unset(variable));
        }
        Some(Maker {
            name: format!("the argument `{variable}` that the run was started with"),
            variable: Some(variable),
            detail: None,
        })
    }
}

/// The name of the local that a cell is about to become, if the machine is at a call that makes it one.
fn new_local<D: FrontEnd>(vm: &IntVm<D>, cell: usize) -> Option<String> {
    if !vm.op().kind.calls() {
        return None;
    }
    let method = vm.code.method_called_by(vm.op());
    let slot = cell.checked_sub(vm.next_frame().lv)?;
    let is_local = (method.arguments..method.slots()).contains(&slot);
    is_local.then(|| method.variable_name(slot))
}

impl Maker {
    /// A variable that still had the value that it started with.
    fn unset(variable: String) -> Self {
        Self {
            name: format!("`{variable}`, in which nothing had been stored"),
            variable: Some(variable),
            detail: None,
        }
    }

    fn sentence(self, value: i32, loaded_from: Option<String>) -> String {
        let mut sentence = format!("the {value} comes from {}", self.name);
        if loaded_from != self.variable
            && let Some(variable) = loaded_from
        {
            sentence += &format!(", by way of `{variable}`");
        }
        if let Some(detail) = self.detail {
            sentence += &format!(": {detail}");
        }
        sentence
    }
}
