//! A run's input, output and warnings. They only grow, so they are kept once and a snapshot holds a cursor.

use std::collections::HashMap;

use super::Fault;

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

pub enum Incoming<T> {
    Ready(T),
    /// More may come.
    Waiting,
    Ended,
}

#[derive(Default)]
pub struct Tape {
    pub cursor: Cursor,
    input: Log,
    input_ended: bool,
    output: Log,
    /// Each with the instruction that gave it.
    warnings: Vec<(usize, Fault)>,
    warning_at: HashMap<usize, usize>,
}

/// The tail of a byte stream: a run without history lets go of the start.
#[derive(Default)]
struct Log {
    dropped: usize,
    bytes: Vec<u8>,
}

/// The side that a machine uses.
impl Tape {
    /// Everything not yet read; never empty when ready.
    pub fn unread(&self) -> Incoming<&[u8]> {
        match &self.input.bytes[self.cursor.input - self.input.dropped..] {
            [] if self.input_ended => Incoming::Ended,
            [] => Incoming::Waiting,
            bytes => Incoming::Ready(bytes),
        }
    }

    pub fn consume(&mut self, bytes: usize) {
        self.cursor.input += bytes;
    }

    pub fn notice_end(&mut self) {
        self.cursor.saw_end = true;
    }

    pub fn write(&mut self, bytes: &[u8]) {
        // On a replay the bytes are there already.
        if self.cursor.output == self.output.dropped + self.output.bytes.len() {
            self.output.bytes.extend_from_slice(bytes);
        }
        self.cursor.output += bytes.len();
    }

    /// Gives a warning, unless that instruction has given one.
    pub fn warn(&mut self, instruction: usize, warning: impl FnOnce() -> Fault) {
        let index = *self.warning_at.entry(instruction).or_insert_with(|| {
            self.warnings.push((instruction, warning()));
            self.warnings.len() - 1
        });
        self.cursor.warnings = self.cursor.warnings.max(index + 1);
    }
}

/// The side that a run's owner uses.
impl Tape {
    pub fn feed(&mut self, bytes: &[u8]) {
        self.input.bytes.extend_from_slice(bytes);
    }

    pub fn end_input(&mut self) {
        self.input_ended = true;
    }

    pub fn input_has_ended(&self) -> bool {
        self.input_ended
    }

    pub fn input(&self) -> &[u8] {
        &self.input.bytes
    }

    pub fn output(&self) -> &[u8] {
        &self.output.bytes
    }

    pub fn warnings(&self) -> &[(usize, Fault)] {
        &self.warnings
    }

    /// Makes room ahead of time, since a write can't fail. Returns whether the computer had the memory.
    pub fn reserve_output(&mut self) -> bool {
        self.output
            .bytes
            .try_reserve(self.output.bytes.len().min(OUTPUT_HEADROOM))
            .is_ok()
    }

    pub fn drop_output(&mut self) {
        self.output.dropped += self.output.bytes.len();
        self.output.bytes.clear();
    }

    pub fn drop_read_input(&mut self) {
        self.input
            .bytes
            .drain(..self.cursor.input - self.input.dropped);
        self.input.dropped = self.cursor.input;
    }

    pub fn forget_input_after(&mut self, cursor: Cursor) {
        self.input.bytes.truncate(cursor.input - self.input.dropped);
        self.input_ended = cursor.saw_end;
    }

    pub fn forget_output_after(&mut self, cursor: Cursor) {
        self.output
            .bytes
            .truncate(cursor.output - self.output.dropped);
        self.warnings.truncate(cursor.warnings);
        self.warning_at.retain(|_, index| *index < cursor.warnings);
    }
}
