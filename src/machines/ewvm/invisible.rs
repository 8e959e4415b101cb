//! Warnings for characters that can't be seen, which stackstep skips and the web VM refuses.

use encoding_rs::Encoding;

use super::codes;
use super::syntax::{Instruction, Item, Operand};
use crate::source::words::count;
use crate::source::{File, Report, Source, Span};

/// Finds the blanks between tokens that are not a space, a tab or a line break.
pub struct OddBlanks<'a> {
    source: &'a Source,
    /// The text before this offset has been looked at.
    searched: usize,
    first: Option<Span>,
    total: usize,
}

impl<'a> OddBlanks<'a> {
    /// None so far.
    pub fn new(source: &'a Source) -> Self {
        Self {
            source,
            searched: 0,
            first: None,
            total: 0,
        }
    }

    /// Takes each item in turn, to learn where the strings are: any character may stand in one.
    pub fn pass(&mut self, item: Item) {
        if let Item::Instruction(Instruction { operand, .. }) = item
            && let Operand::String(literal) = operand
        {
            self.search_up_to(literal.span.start);
            self.searched = literal.span.end;
        }
    }

    /// Gives one warning for them all, in a text that has assembled.
    pub fn report(mut self, report: &mut Report) {
        self.search_up_to(self.source.text.len());
        let Some(first) = self.first else {
            return;
        };
        let name = match self.source.slice(first) {
            "\u{a0}" | "\u{202f}" => "a no-break space",
            "\u{feff}" => "a byte-order mark",
            "\u{200b}" => "a zero-width space",
            _ => "an unusual kind of space",
        };
        let message = format!("this is {name}, which the web VM refuses");
        let mut hint = String::from("type a plain space in its place");
        if self.total > 1 {
            hint += &format!("; the file has {}", count(self.total, "such character"));
        }
        report
            .warning(codes::COURSE_TOOL_DIFFERS, first, message)
            .hint(hint);
    }

    /// Looks through text that has no string in it.
    fn search_up_to(&mut self, end: usize) {
        let text = self.source.slice(Span::new(self.searched, end));
        let mut is_in_comment = false;
        for (offset, character) in text.char_indices() {
            match character {
                '\n' => is_in_comment = false,
                // Outside strings and comments, a slash can only start a comment.
                '/' => is_in_comment = true,
                ' ' | '\t' | '!'..='~' => {}
                _ if is_in_comment => {}
                _ => {
                    let start = self.searched + offset;
                    self.first
                        .get_or_insert(Span::new(start, start + character.len_utf8()));
                    self.total += 1;
                }
            }
        }
        self.searched = end;
    }
}

/// Warns if the file starts with a byte-order mark, which decoding has taken off.
pub fn report_byte_order_mark(file: &File, report: &mut Report) {
    if Encoding::for_bom(&file.bytes).is_none() {
        return;
    }
    let message = "the file starts with a byte-order mark, which the web VM refuses";
    let warning = report.warning(codes::COURSE_TOOL_DIFFERS, Span::new(0, 0), message);
    warning.hint("save it as UTF-8 without a BOM");
}
