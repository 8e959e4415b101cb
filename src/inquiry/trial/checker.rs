//! Follows a run's output as it is printed, and knows when there is no more to learn from it.

use crate::session::{Difference, Expected, Matcher};

/// An output whose text is right may have this many more blanks than the expected one has bytes.
const SPARE_BLANKS: usize = 4096;

/// Holds one run's output to what is expected.
pub struct OutputChecker<'a> {
    matcher: Matcher<'a>,
    difference: Option<Difference>,
    wanted_length: usize,
    printed: usize,
    /// What is still to come if white space doesn't count. `None` once something else has come.
    remaining_text: Option<&'a [u8]>,
    /// The pieces up to the first wrong one.
    pieces: Vec<Piece>,
}

/// What one slice of steps printed.
struct Piece {
    offset: usize,
    /// The step at which the slice began.
    step: u64,
}

impl<'a> OutputChecker<'a> {
    /// `None` if any output will do.
    pub fn new(expected: &'a Expected) -> Option<Self> {
        let wanted = expected.output.as_deref()?;
        Some(Self {
            matcher: expected.matcher()?,
            difference: None,
            wanted_length: wanted.len(),
            printed: 0,
            remaining_text: Some(wanted),
            pieces: Vec::new(),
        })
    }

    /// Takes what was printed since `step`.
    pub fn feed(&mut self, bytes: &[u8], step: u64) {
        if bytes.is_empty() {
            return;
        }
        if self.difference.is_none() {
            let offset = self.printed;
            self.pieces.push(Piece { offset, step });
            self.difference = self.matcher.feed(bytes).err();
        }
        self.printed += bytes.len();
        self.remaining_text = self.remaining_text.and_then(|text| after(text, bytes));
    }

    /// Takes the end of the output.
    pub fn finish(&mut self) {
        if self.difference.is_none() {
            self.difference = self.matcher.finish().err();
        }
    }

    /// Where the output first went wrong.
    pub fn difference(&self) -> Option<Difference> {
        self.difference
    }

    /// Whether it has gone wrong.
    pub fn is_wrong(&self) -> bool {
        self.difference.is_some()
    }

    /// Whether the wrong line can be quoted, and it is settled that more than white space is wrong.
    pub fn has_seen_enough(&self) -> bool {
        let enough = match self.remaining_text {
            Some(_) => 2 * self.wanted_length + SPARE_BLANKS,
            None => self.wanted_length,
        };
        self.is_wrong() && self.printed > enough
    }

    /// Whether the output so far is the expected one, if white space doesn't count.
    pub fn has_all_the_text(&self) -> bool {
        self.remaining_text
            .is_some_and(|text| text.trim_ascii().is_empty())
    }

    /// The start of the slice that printed the first wrong byte.
    pub fn last_right_step(&self) -> Option<u64> {
        let offset = self.difference?.offset;
        let piece = self.pieces.iter().rfind(|piece| piece.offset <= offset)?;
        Some(piece.step)
    }
}

/// The rest of `text`, if it starts with `printed` when white space is left out of both.
fn after<'a>(mut text: &'a [u8], printed: &[u8]) -> Option<&'a [u8]> {
    for &byte in printed {
        if !byte.is_ascii_whitespace() {
            text = text.trim_ascii_start().strip_prefix(&[byte])?;
        }
    }
    Some(text)
}
