//! Reading the big-endian fields of an executable, with errors that name the field and its offset.

use crate::source::words::count;
use crate::source::{Diagnostic, Place, codes};

/// A position in an executable.
pub struct Reader<'a> {
    bytes: &'a [u8],
    /// Where the next field starts. It may lie past the end.
    pub offset: usize,
}

impl<'a> Reader<'a> {
    /// A reader that starts at `offset`.
    pub fn at(bytes: &'a [u8], offset: usize) -> Self {
        Self { bytes, offset }
    }

    /// Whether no byte is left.
    pub fn is_at_end(&self) -> bool {
        self.offset >= self.bytes.len()
    }

    /// The next `size` bytes. `field` is their name in the error if the file ends first.
    pub fn take(&mut self, size: usize, field: &str) -> Result<&'a [u8], Diagnostic> {
        let rest = self.bytes.get(self.offset..).unwrap_or_default();
        let Some(taken) = rest.get(..size) else {
            let needed = count(size, "byte");
            let left = rest.len();
            let message = format!("{field} is cut short: it needs {needed}, and has {left}");
            let place = Place::Byte(self.offset);
            let error = Diagnostic::error(codes::DAMAGED_EXECUTABLE, place, message);
            let hint = "the file is damaged or incomplete: assemble or copy it again";
            return Err(error.with_hint(hint));
        };
        self.offset += size;
        Ok(taken)
    }

    /// The next `size` bytes as an unsigned number.
    pub fn number(&mut self, size: usize, field: &str) -> Result<usize, Diagnostic> {
        let mut number = 0;
        for &byte in self.take(size, field)? {
            number = number << 8 | usize::from(byte);
        }
        Ok(number)
    }
}

/// The error for a file that is neither text nor starts with the machine's magic.
pub fn not_an_executable(magic: &str) -> Diagnostic {
    let message = format!("this file doesn't start with the magic `{magic}`");
    Diagnostic::error(codes::NOT_AN_EXECUTABLE, Place::Byte(0), message)
        .with_hint("it has a zero byte in it, so it was taken for an executable and not for source")
}
