//! Reading the big-endian fields of an executable, with errors that name the field and its offset.

use crate::source::words::count;
use crate::source::{Diagnostic, Place};

pub struct Reader<'a> {
    bytes: &'a [u8],
    pub offset: usize,
}

impl<'a> Reader<'a> {
    pub fn at(bytes: &'a [u8], offset: usize) -> Self {
        Self { bytes, offset }
    }

    pub fn is_at_end(&self) -> bool {
        self.offset >= self.bytes.len()
    }

    pub fn take(&mut self, size: usize, field: &str) -> Result<&'a [u8], Diagnostic> {
        let rest = self.bytes.get(self.offset..).unwrap_or_default();
        let taken = rest.get(..size).ok_or_else(|| {
            let message = format!(
                "{field} is cut short: it needs {}, and has {}",
                count(size, "byte"),
                rest.len()
            );
            Diagnostic::error(
                crate::source::codes::UNSORTED,
                Place::Byte(self.offset),
                message,
            )
            .with_hint("the file is damaged or incomplete: assemble or copy it again")
        })?;
        self.offset += size;
        Ok(taken)
    }

    pub fn number(&mut self, size: usize, field: &str) -> Result<usize, Diagnostic> {
        Ok(self
            .take(size, field)?
            .iter()
            .fold(0, |number, &byte| number << 8 | usize::from(byte)))
    }
}

pub fn not_an_executable(magic: &str) -> Diagnostic {
    Diagnostic::error(
        crate::source::codes::UNSORTED,
        Place::Byte(0),
        format!("this file doesn't start with the magic `{magic}`"),
    )
    .with_hint("it has a zero byte in it, so it was taken for an executable and not for source")
}
