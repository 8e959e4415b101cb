//! The output in a page: one text, of which each step shows a start.

use crate::source::words::visible_char;

/// How much a page keeps of what was printed before its first step, and how much in all.
const MAX_EARLIER_BYTES: usize = 16 << 10;
const MAX_BYTES: usize = 1 << 20;

/// Some of a run's output, decoded.
pub struct Output {
    pub text: String,
    /// In order.
    ends: Vec<End>,
}

/// Where a character ends, in the run's bytes and in the text as JavaScript counts it.
struct End {
    byte: usize,
    unit: usize,
}

impl Output {
    /// For a page at whose first step `earlier` of these bytes have been printed.
    pub fn new(bytes: &[u8], earlier: usize) -> Self {
        let start = earlier.saturating_sub(MAX_EARLIER_BYTES);
        let end = bytes.len().min(start + MAX_BYTES);
        let mut output = Self {
            text: String::new(),
            ends: vec![End {
                byte: start,
                unit: 0,
            }],
        };
        if start > 0 {
            output.push("…", 0);
        }
        for chunk in bytes[start..end].utf8_chunks() {
            for (offset, character) in chunk.valid().char_indices() {
                let shown = match character {
                    '\r' if chunk.valid()[offset..].starts_with("\r\n") => String::new(),
                    '\n' | '\t' => character.into(),
                    _ => visible_char(character).into(),
                };
                output.push(&shown, character.len_utf8());
            }
            if !chunk.invalid().is_empty() {
                output.push("\u{fffd}", chunk.invalid().len());
            }
        }
        if end < bytes.len() {
            output.push("… (the page holds no more of the output)", 1);
        }
        output
    }

    fn push(&mut self, shown: &str, bytes: usize) {
        let last = self.ends.last().expect("the start is there");
        self.ends.push(End {
            byte: last.byte + bytes,
            unit: last.unit + shown.encode_utf16().count(),
        });
        self.text += shown;
    }

    /// How much of the text shows once this many bytes have been printed. Half a character doesn't.
    pub fn length_at(&self, bytes: usize) -> usize {
        let complete = self.ends.partition_point(|end| end.byte <= bytes);
        self.ends[complete - 1].unit
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_shows_once_all_its_bytes_are_printed() {
        let output = Output::new(b"\xc3\xa9\xf0\x9f\x98\x80\r\n\x1b\xff", 0);
        assert_eq!(output.text, "é😀\n␛\u{fffd}");
        let lengths: Vec<usize> = (0..=10).map(|bytes| output.length_at(bytes)).collect();
        assert_eq!(lengths, [0, 0, 1, 1, 1, 1, 3, 3, 4, 5, 6]);
    }
}
