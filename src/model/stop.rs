//! Why a run stops.

/// Which alerts the last step set off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fired {
    pub wrote: bool,
    pub reframed: bool,
    pub crossed: bool,
}

/// Why an instruction can't run. The machine is as it was before that instruction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub message: String,
    pub hint: Option<String>,
}

impl Fault {
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            hint: None,
        }
    }

    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        Self {
            hint: Some(hint.into()),
            ..self
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It could go on: the steps are used up, or a breakpoint or an alert came.
    Paused(Fired),
    NeedsInput,
    Ended,
    Fault(Box<Fault>),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(Box::new(fault))
    }
}

pub struct Slice {
    pub steps: u64,
    pub stop: Stop,
}
