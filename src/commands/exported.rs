//! What a front end reports once it has carried out `export`.

/// A file that has been written.
pub struct Exported {
    pub path: String,
    pub bytes: usize,
    /// The debugger's.
    pub step: u64,
    /// Of a page. A figure has only that one step.
    pub coverage: Option<Coverage>,
}

/// How much of a run a page holds.
pub struct Coverage {
    pub first: u64,
    pub last: u64,
    pub ending: Ending,
    pub marks_left_out: usize,
}

/// How the run stands at a page's last step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// It has ended, or met a fault.
    Over,
    NeedsInput,
    /// It goes on.
    Cut,
}
