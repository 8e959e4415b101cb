//! Hints that come from the history of a value, in words that suit every machine.

use crate::model::{CellId, InstructionId, Listing, Past, PastStep};

/// How a cell that is gone came and went.
pub struct Loss {
    /// The last step that wrote it.
    pub written: PastStep,
    /// The step that removed it.
    pub taken: PastStep,
}

/// The story of a cell that doesn't exist now, if it ever did.
pub fn loss_of(cell: CellId, past: &mut dyn Past) -> Option<Loss> {
    let present = past.present();
    let written = past.last_write(cell, present)?;
    let taken = past.removal(cell, written.step, present)?;
    Some(Loss { written, taken })
}

/// "ADD on line 6"
pub fn instruction_at(listing: &Listing, instruction: InstructionId) -> String {
    let mnemonic = listing.site(instruction).mnemonic();
    format!("{mnemonic} on {}", listing.place_name(instruction))
}
