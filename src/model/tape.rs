//! A run's input, output and warnings.
//!
//! They only grow, so they are kept once, and a snapshot holds a cursor into them.

use std::collections::HashMap;

use super::{Fault, InstructionId, Listing};
use crate::source::{Diagnostic, Severity};

/// More than a program prints between two checks.
const OUTPUT_HEADROOM: usize = 16 << 20;

/// How far a run has come in each log.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cursor {
    pub input: usize,
    /// Whether the program has been told that the input is over.
    pub saw_end: bool,
    pub output: usize,
    pub warnings: usize,
}

/// What a request for input gets.
pub enum Incoming<T> {
    Ready(T),
    /// More may come.
    Waiting,
    Ended,
}

/// Something odd that an instruction did, after which the run went on.
#[derive(Clone, Debug, PartialEq)]
pub struct Warning {
    pub instruction: InstructionId,
    pub cause: Fault,
}

impl Warning {
    /// The same, as a diagnostic at its instruction.
    pub fn diagnostic(&self, listing: &Listing) -> Diagnostic {
        let mut diagnostic = self.cause.at(listing.place_of(self.instruction));
        diagnostic.severity = Severity::Warning;
        diagnostic
    }
}

/// All that passes between a machine and the world.
#[derive(Default)]
pub struct Tape {
    /// Where the machine that is running now has come to.
    pub cursor: Cursor,
    input: Log,
    input_ended: bool,
    output: Log,
    warnings: Vec<Warning>,
    /// Which of `warnings` each instruction gave.
    warning_of: HashMap<InstructionId, usize>,
}

/// The tail of a byte stream: a run without history lets go of the start.
#[derive(Default)]
struct Log {
    dropped: usize,
    bytes: Vec<u8>,
}

/// The side that a machine uses.
impl Tape {
    /// Everything not yet read. It is never empty when ready.
    pub fn unread(&self) -> Incoming<&[u8]> {
        match &self.input.bytes[self.cursor.input - self.input.dropped..] {
            [] if self.input_ended => Incoming::Ended,
            [] => Incoming::Waiting,
            bytes => Incoming::Ready(bytes),
        }
    }

    /// Marks this many bytes as read.
    pub fn consume(&mut self, bytes: usize) {
        self.cursor.input += bytes;
    }

    /// Notes that the program has been told of the input's end, after which no more can be added.
    pub fn notice_end(&mut self) {
        self.cursor.saw_end = true;
    }

    /// Prints.
    pub fn write(&mut self, bytes: &[u8]) {
        // On a replay the bytes are there already.
        if self.cursor.output == self.output.dropped + self.output.bytes.len() {
            self.output.bytes.extend_from_slice(bytes);
        }
        self.cursor.output += bytes.len();
    }

    /// Gives a warning, unless that instruction has given one.
    pub fn warn(&mut self, instruction: InstructionId, cause: impl FnOnce() -> Fault) {
        let unused_index = self.warnings.len();
        let index = *self.warning_of.entry(instruction).or_insert(unused_index);
        if index == unused_index {
            let cause = cause();
            self.warnings.push(Warning { instruction, cause });
        }
        self.cursor.warnings = self.cursor.warnings.max(index + 1);
    }
}

/// The side that a run's owner uses.
impl Tape {
    /// Adds to the input.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.input.bytes.extend_from_slice(bytes);
    }

    /// Says that no more input will come.
    pub fn end_input(&mut self) {
        self.input_ended = true;
    }

    /// Whether no more input will come.
    pub fn input_has_ended(&self) -> bool {
        self.input_ended
    }

    /// The input that is kept, read or not.
    pub fn input(&self) -> &[u8] {
        &self.input.bytes
    }

    /// The output that is kept.
    pub fn output(&self) -> &[u8] {
        &self.output.bytes
    }

    /// The warnings, in the order in which they were first given.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Makes room ahead of time, since a write can't fail. Returns whether there was the memory.
    pub fn reserve_output(&mut self) -> bool {
        let headroom = self.output.bytes.len().min(OUTPUT_HEADROOM);
        self.output.bytes.try_reserve(headroom).is_ok()
    }

    /// Lets go of the output so far.
    pub fn drop_output(&mut self) {
        self.output.dropped += self.output.bytes.len();
        self.output.bytes.clear();
    }

    /// Lets go of the input that has been read.
    pub fn drop_read_input(&mut self) {
        let read = self.cursor.input - self.input.dropped;
        self.input.bytes.drain(..read);
        self.input.dropped = self.cursor.input;
    }

    /// Forgets the input that was unread at a cursor.
    pub fn forget_input_after(&mut self, cursor: Cursor) {
        self.input.bytes.truncate(cursor.input - self.input.dropped);
        self.input_ended = cursor.saw_end;
    }

    /// Forgets what was printed or warned of after a cursor.
    pub fn forget_output_after(&mut self, cursor: Cursor) {
        let kept = cursor.output - self.output.dropped;
        self.output.bytes.truncate(kept);
        self.warnings.truncate(cursor.warnings);
        self.warning_of.retain(|_, index| *index < cursor.warnings);
    }
}
