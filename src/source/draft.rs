//! Text that is written piece by piece, such as a disassembly.

use super::PackedVec;

/// A text so far, or only the lengths of its lines.
///
/// A disassembly is many times the size of its executable, and `run` and `check` never show it. So a
/// loader only measures it, and [`Source::deferred`](super::Source::deferred) has it written on demand.
pub struct Draft {
    /// `None` if it is only measured.
    text: Option<String>,
    len: usize,
    pub(super) line_starts: PackedVec<u32, 1>,
    /// A final line break ends the last line, and starts no new one.
    pub(super) ends_in_break: bool,
}

impl Draft {
    /// One that keeps what is written.
    pub fn keeping() -> Self {
        Self {
            text: Some(String::new()),
            ..Self::measuring()
        }
    }

    /// One that notes only where its lines are.
    pub fn measuring() -> Self {
        Self {
            text: None,
            len: 0,
            line_starts: PackedVec::zeroed(1),
            ends_in_break: false,
        }
    }

    /// How many bytes have been written.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Adds to the end.
    pub fn write(&mut self, piece: &str) {
        for line in piece.split_inclusive('\n') {
            if self.ends_in_break {
                let start = u32::try_from(self.len).expect("texts are far smaller than 4 GiB");
                self.line_starts.push(start);
            }
            self.len += line.len();
            self.ends_in_break = line.ends_with('\n');
        }
        if let Some(text) = &mut self.text {
            text.push_str(piece);
        }
    }

    /// All that was written to one that keeps it.
    pub fn into_text(self) -> String {
        self.text.expect("the draft keeps its text")
    }
}
