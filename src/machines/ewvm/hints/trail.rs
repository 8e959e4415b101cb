//! Following a value back through its copies, to the instruction that made it.

use crate::machines::common::history::instruction_at;
use crate::machines::ewvm::datum::Datum;
use crate::machines::ewvm::op::Kind;
use crate::machines::ewvm::state::Ewvm;
use crate::model::{CellId, Move, Origin, Past, PastStep};

/// Each costs a replay, and a value can be handed down a long recursion.
const MAX_COPIES: usize = 16;

/// "ADD on line 6"
pub fn at(step: &PastStep) -> String {
    instruction_at(&step.machine::<Ewvm>().code.listing, step.instruction)
}

/// A step that put a value in a cell.
pub struct Write {
    pub step: PastStep,
    pub cell: CellId,
    pub origin: Origin,
}

impl Write {
    /// The latest write to a cell, no later than a step.
    pub fn last(cell: CellId, up_to: u64, past: &mut dyn Past) -> Option<Self> {
        let step = past.last_write(cell, up_to)?;
        let origin = step.effect.origin_of(cell)?;
        Some(Self { step, cell, origin })
    }

    /// The write to the same cell before this one.
    pub fn earlier(&self, past: &mut dyn Past) -> Option<Self> {
        Self::last(self.cell, self.step.step - 1, past)
    }

    /// The machine just before it.
    pub fn machine(&self) -> &Ewvm {
        self.step.machine()
    }

    /// The kind of its instruction.
    pub fn kind(&self) -> Kind {
        self.machine().op().kind
    }

    /// "ADD on line 6"
    pub fn at(&self) -> String {
        at(&self.step)
    }

    /// "line 6"
    pub fn place(&self) -> String {
        self.machine()
            .code
            .listing
            .place_name(self.step.instruction)
    }

    /// Whether it is a load, of a cell that exists or not.
    pub fn is_load(&self) -> bool {
        matches!(
            self.kind(),
            Kind::PushG | Kind::PushL | Kind::Load | Kind::LoadN
        )
    }

    /// Whether it stored a value in this cell, rather than pushed one or left a gap there.
    pub fn is_store(&self) -> bool {
        let Origin::Copied { how, .. } = &self.origin else {
            return false;
        };
        matches!(how, Move::Stored { .. })
    }

    /// Whether the instruction took the value that the cell held before.
    pub fn took_own_cell(&self) -> bool {
        self.step.effect.takes.contains(&self.cell)
    }
}

/// The way by which a value came to be in a cell of the stack.
pub struct Trail {
    pub value: Datum,
    /// The value as sentences name it.
    pub shown: String,
    /// From the latest back to the one that made the value. There is at least one.
    pub writes: Vec<Write>,
}

impl Trail {
    /// The trail of what the stack holds at an index now.
    pub fn of_cell(vm: &Ewvm, index: usize, past: &mut dyn Past) -> Option<Self> {
        let present = past.present();
        let mut writes = vec![Write::last(index as CellId, present, past)?];
        while writes.len() < MAX_COPIES {
            let copy = &writes[writes.len() - 1];
            let Origin::Copied { from, .. } = copy.origin else {
                break;
            };
            writes.push(Write::last(from, copy.step.step - 1, past)?);
        }
        let value = vm.stack[index];
        Some(Self {
            value,
            shown: vm.describe_operand(value),
            writes,
        })
    }

    /// The write that put the value where it is.
    pub fn latest(&self) -> &Write {
        &self.writes[0]
    }

    /// The earliest write that is known: the one that made the value, unless the trail is very long.
    pub fn source(&self) -> &Write {
        &self.writes[self.writes.len() - 1]
    }

    /// Where the value came from, which is true whatever the mistake is.
    pub fn sentence(&self) -> String {
        let value = &self.shown;
        let source = self.source().at();
        let Some([load, filling]) = self.writes.array_windows().find(|[load, _]| load.is_load())
        else {
            return format!("{value} comes from {source}");
        };
        let variable = load.machine().addressed_name();
        let read = format!("{} read {value} from {variable}", load.at());
        if filling.is_store() {
            let place = filling.place();
            format!("{read}; it was stored there on {place}, and comes from {source}")
        } else {
            format!(
                "{read}; {} put it there, and no store had changed it",
                filling.at()
            )
        }
    }
}
