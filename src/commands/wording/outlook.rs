//! What comes next, in words that name no key.

use super::ending;
use crate::commands::Debugger;
use crate::timeline::Status;

/// What the next instruction will do, or why there is no next step.
pub struct Outlook {
    /// The subject of the text, if that is the instruction.
    pub mnemonic: Option<String>,
    pub text: String,
    pub hint: Option<String>,
}

impl Outlook {
    /// From a debugger's present.
    pub fn of(debugger: &Debugger) -> Self {
        let session = debugger.session();
        let listing = session.listing();
        let next = session.vm().next_instruction();
        let of_next = |text| Self {
            mnemonic: next.map(|next| listing.site(next).mnemonic().into()),
            text,
            hint: None,
        };
        match session.status() {
            Status::Paused => of_next(session.vm().effect().sentence),
            Status::NeedsInput => of_next("waits for input".into()),
            Status::Ended => Self {
                mnemonic: None,
                text: ending(session.vm()),
                hint: None,
            },
            Status::Fault(fault) => {
                let fault = debugger.fault().unwrap_or(fault);
                let place = next.map(|next| format!(" at {}", listing.place_name(next)));
                Self {
                    mnemonic: None,
                    text: format!("Fault{}: {}", place.unwrap_or_default(), fault.message),
                    hint: fault.hint.as_ref().map(|hint| format!("hint: {hint}")),
                }
            }
        }
    }
}
