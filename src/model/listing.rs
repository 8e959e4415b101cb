//! The source map: which text, address and name belong to each instruction.

use crate::source::{Place, Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SiteRole {
    /// The source says it, word for word.
    Written,
    /// One of the instructions that a statement became.
    Generated,
    /// No instruction, but the place just past the code, which a run can still reach.
    PastEnd,
}

#[derive(Clone, Debug)]
pub struct Site {
    pub role: SiteRole,
    pub span: Span,
    pub address: usize,
    /// Its machine code, where the machine has such a thing.
    pub bytes: Vec<u8>,
    /// Such as `ILOAD n`.
    pub text: String,
}

impl Site {
    /// For a machine whose addresses are the indices of its instructions, and which has no machine code.
    pub fn written(span: Span, index: usize, text: String) -> Self {
        Self {
            role: SiteRole::Written,
            span,
            address: index,
            bytes: Vec::new(),
            text,
        }
    }

    pub fn past_end(last: Option<&Site>, address: usize) -> Self {
        let span = last.map(|site| site.span).unwrap_or_default();
        Self {
            role: SiteRole::PastEnd,
            ..Self::written(span, address, String::new())
        }
    }

    pub fn mnemonic(&self) -> &str {
        self.text.split(' ').next().unwrap_or_default()
    }
}

/// A method or a label.
#[derive(Clone, Debug)]
pub struct Landmark {
    pub name: String,
    /// For a label, the method that it is in.
    pub method: Option<String>,
    pub instruction: usize,
}

pub struct Listing {
    /// The source, or else the disassembly.
    pub source: Source,
    pub is_disassembly: bool,
    pub sites: Vec<Site>,
    pub landmarks: Vec<Landmark>,
    /// Real instructions with their lines, sorted by line and then address.
    by_line: Vec<(usize, usize)>,
}

impl Listing {
    pub fn new(
        source: Source,
        is_disassembly: bool,
        sites: Vec<Site>,
        landmarks: Vec<Landmark>,
    ) -> Self {
        let real = sites
            .iter()
            .enumerate()
            .filter(|(_, site)| site.role != SiteRole::PastEnd);
        let mut by_line: Vec<_> = real
            .map(|(index, site)| (source.line_at(site.span.start), index))
            .collect();
        by_line.sort_by_key(|&(line, index)| (line, sites[index].address));
        Self {
            source,
            is_disassembly,
            sites,
            landmarks,
            by_line,
        }
    }

    /// Whether the two differ at most in comments and layout.
    pub fn has_code_of(&self, other: &Self) -> bool {
        self.sites
            .iter()
            .map(|site| &site.text)
            .eq(other.sites.iter().map(|site| &site.text))
    }

    pub fn line_of(&self, instruction: usize) -> usize {
        self.source.line_at(self.sites[instruction].span.start)
    }

    pub fn instructions_on(
        &self,
        line: usize,
    ) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone {
        let start = self.by_line.partition_point(|entry| entry.0 < line);
        let end = self.by_line.partition_point(|entry| entry.0 <= line);
        self.by_line[start..end].iter().map(|entry| entry.1)
    }

    /// The first line from this one on that has an instruction.
    pub fn code_line_from(&self, line: usize) -> Option<usize> {
        self.by_line
            .get(self.by_line.partition_point(|entry| entry.0 < line))
            .map(|entry| entry.0)
    }

    /// "line 12", or "byte 51" where there is no source.
    pub fn place_name(&self, instruction: usize) -> String {
        match self.is_disassembly {
            true => format!("byte {}", self.sites[instruction].address),
            false => format!("line {}", self.line_of(instruction)),
        }
    }

    /// Where a diagnostic about an instruction points.
    pub fn place_of(&self, instruction: usize) -> Place {
        let site = &self.sites[instruction];
        if self.is_disassembly {
            Place::Byte(site.address)
        } else {
            Place::Text(site.span)
        }
    }
}
