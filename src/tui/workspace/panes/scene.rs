//! What the panes of cells show.

use crate::commands::Debugger;
use crate::commands::wording::CellFormat;
use crate::model::{CellId, Effect, FrameId, Listing, Vm};
use crate::session::{Alias, Base};
use crate::timeline::Status;

/// A machine at one step, with what led there and what comes next.
pub struct Scene<'a> {
    pub vm: &'a dyn Vm,
    pub listing: &'a Listing,
    pub aliases: &'a [Alias],
    pub selected_frame: FrameId,
    /// Of the instruction just run, if that is known.
    pub last_effect: Option<&'a Effect>,
    /// Of the next instruction. It is empty if that can't run, or is hidden.
    pub next_effect: Effect,
    /// Whether what the next instruction does is being asked.
    pub hides_next: bool,
    pub format: CellFormat,
    pub folds_preambles: bool,
}

impl<'a> Scene<'a> {
    /// A debugger's present.
    pub fn of(debugger: &'a Debugger, base: Base) -> Self {
        let session = debugger.session();
        let hides_next = debugger.hides_next();
        let next_effect = if session.status() == Status::Paused && !hides_next {
            session.vm().effect()
        } else {
            Effect::default()
        };
        Self {
            vm: session.vm(),
            listing: session.listing(),
            aliases: session.names().aliases(),
            selected_frame: session.selected_frame(),
            last_effect: session.timeline().last_step().map(|last| &last.effect),
            next_effect,
            hides_next,
            format: CellFormat {
                base,
                word_bits: session.launch().machine.word_bits,
            },
            folds_preambles: session.folds_preambles(),
        }
    }

    /// Whether the instruction just run wrote a cell.
    pub fn was_just_written(&self, cell: CellId) -> bool {
        self.last_effect.is_some_and(|effect| effect.writes(cell))
    }

    /// The name that the user has given a cell, as a frame sees it.
    pub fn alias_of(&self, frame: FrameId, cell: CellId) -> Option<&str> {
        let names_it = |alias: &&Alias| {
            self.vm
                .variable(frame, &alias.cell)
                .is_some_and(|named| named.cell == cell)
        };
        Some(&self.aliases.iter().find(names_it)?.name)
    }
}
