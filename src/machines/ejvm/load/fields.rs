//! Reading fields, and keeping a note of each for the Bytes pane.

use std::ops::Range;

use encoding_rs::UTF_16BE;

use super::damaged;
use crate::machines::common::Reader;
use crate::source::Diagnostic;
use crate::source::words::quoted;

/// A part of the file, under the specification's name for it.
pub struct Field {
    pub bytes: Range<usize>,
    pub name: &'static str,
    /// Its value, as the pane shows it.
    pub meaning: String,
}

/// Reads one field after another.
pub struct FieldReader<'a> {
    reader: Reader<'a>,
    fields: Vec<Field>,
}

impl<'a> FieldReader<'a> {
    /// Starts at the first byte.
    pub fn new(bytes: &'a [u8]) -> Self {
        Self {
            reader: Reader::at(bytes, 0),
            fields: Vec::new(),
        }
    }

    /// Where the next field starts.
    pub fn offset(&self) -> usize {
        self.reader.offset
    }

    /// Goes on from another place.
    pub fn seek(&mut self, offset: usize) {
        self.reader.offset = offset;
    }

    /// A number of `size` bytes, which `meaning` puts into words.
    pub fn number(
        &mut self,
        size: usize,
        name: &'static str,
        meaning: impl Fn(usize) -> String,
    ) -> Result<usize, Diagnostic> {
        let number = self.reader.number(size, name)?;
        self.note(size, name, meaning(number));
        Ok(number)
    }

    /// A number that is shown in decimal.
    pub fn count(&mut self, size: usize, name: &'static str) -> Result<usize, Diagnostic> {
        self.number(size, name, |number| number.to_string())
    }

    /// An offset in the file.
    pub fn address(&mut self, name: &'static str) -> Result<usize, Diagnostic> {
        self.number(4, name, |address| format!("0x{address:X}"))
    }

    /// Bytes that are shown as letters.
    pub fn ascii(&mut self, size: usize, name: &'static str) -> Result<&'a [u8], Diagnostic> {
        let bytes = self.reader.take(size, name)?;
        self.note(size, name, bytes.escape_ascii().to_string());
        Ok(bytes)
    }

    /// A text of `size` bytes of UTF-16.
    pub fn text(&mut self, size: usize, name: &'static str) -> Result<String, Diagnostic> {
        if !size.is_multiple_of(2) {
            let message = format!("{name} has {size} bytes, but UTF-16 takes an even number");
            return Err(damaged(self.offset(), message));
        }
        let bytes = self.reader.take(size, name)?;
        let (text, _had_errors) = UTF_16BE.decode_without_bom_handling(bytes);
        self.note(size, name, quoted(&text));
        Ok(text.into_owned())
    }

    /// Everything that was read, in the order of the file.
    pub fn into_fields(mut self) -> Vec<Field> {
        self.fields.sort_by_key(|field| field.bytes.start);
        self.fields
    }

    /// Keeps the field that has just been read.
    fn note(&mut self, size: usize, name: &'static str, meaning: String) {
        let end = self.offset();
        self.fields.push(Field {
            bytes: end - size..end,
            name,
            meaning,
        });
    }
}
