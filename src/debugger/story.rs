//! The answer to "why is this value here?".

use crate::model::{CellId, Value};

#[derive(Clone, Debug, PartialEq)]
pub struct Story {
    /// The cell that was asked about.
    pub cell: CellId,
    /// "-10 is 5 − 15, from ISUB on line 25"
    pub origin: String,
    /// "stored in `x` on line 28", if it was moved after that.
    pub route: Option<String>,
    pub leads: Vec<Lead>,
}

/// An operand that can be followed further.
#[derive(Clone, Debug, PartialEq)]
pub struct Lead {
    /// "5 came from `divisor`, stored on line 20"
    pub text: String,
    pub(super) cell: CellId,
    pub(super) step: u64,
    pub(super) value: Value,
}

impl Story {
    pub fn text(&self) -> String {
        let leads = self.leads.iter().map(|lead| format!("; {}", lead.text));
        let route = self
            .route
            .iter()
            .map(|route| format!("\nit was then {route}"));
        std::iter::once(self.origin.clone())
            .chain(leads)
            .chain(route)
            .collect()
    }
}
