//! The source map: which text, address and name belong to each instruction.

use std::rc::Rc;

use super::{Breakpoints, InstructionId, Site, SiteRole, Sites};
use crate::source::{Diagnostic, Line, Place, Source};

/// A method or a label.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    /// For a label, the method that it is in. All its labels share the name.
    pub method: Option<Rc<str>>,
    pub instruction: InstructionId,
}

/// A program's text, and the way between its lines and its instructions.
pub struct Listing {
    /// The source, or else the disassembly.
    pub source: Source,
    pub is_disassembly: bool,
    pub sites: Sites,
    pub symbols: Vec<Symbol>,
    /// The real instructions, sorted by line and then by address.
    by_line: Vec<InstructionId>,
}

impl Listing {
    /// Indexes the sites by line.
    pub fn new(source: Source, is_disassembly: bool, sites: Sites, symbols: Vec<Symbol>) -> Self {
        let mut by_line: Vec<InstructionId> = sites
            .ids()
            .filter(|&id| sites.get(id).role != SiteRole::PastEnd)
            .collect();
        let line_and_address = |&id: &InstructionId| {
            let site = sites.get(id);
            (source.line_at(site.span.start), site.address)
        };
        // They nearly always come in order, and sorting would take their memory again.
        if !by_line.is_sorted_by_key(line_and_address) {
            by_line.sort_by_key(line_and_address);
        }
        Self {
            source,
            is_disassembly,
            sites,
            symbols,
            by_line,
        }
    }

    /// What is known of an instruction.
    pub fn site(&self, instruction: InstructionId) -> Site<'_> {
        self.sites.get(instruction)
    }

    /// Whether the program has no instruction at all.
    pub fn is_empty(&self) -> bool {
        self.by_line.is_empty()
    }

    /// Whether the two differ at most in comments and layout.
    pub fn has_code_of(&self, other: &Self) -> bool {
        let own_texts = self.sites.iter().map(|site| site.text);
        let other_texts = other.sites.iter().map(|site| site.text);
        own_texts.eq(other_texts)
    }

    /// The line that an instruction starts on.
    pub fn line_of(&self, instruction: InstructionId) -> Line {
        self.source.line_at(self.site(instruction).span.start)
    }

    /// The lines that some instructions start on, from the top and each once.
    pub fn lines_of(&self, instructions: &[InstructionId]) -> Vec<Line> {
        let mut lines: Vec<Line> = instructions.iter().map(|&id| self.line_of(id)).collect();
        lines.sort();
        lines.dedup();
        lines
    }

    /// The instructions that start on a line, by address.
    pub fn instructions_on(&self, line: Line) -> &[InstructionId] {
        &self.by_line[self.count_above(line)..self.count_above(line.next())]
    }

    /// The bytes of a line at which its first instructions start.
    pub fn mnemonic_offsets(&self, line: Line) -> Vec<usize> {
        const MAX_MNEMONICS: usize = 100;
        let line_start = self.source.line_span(line).start;
        let instructions = self.instructions_on(line).iter().take(MAX_MNEMONICS);
        instructions
            .map(|&id| self.site(id).span.start - line_start)
            .collect()
    }

    /// The table that makes a run pause before these instructions, unless there are none.
    pub fn breakpoints(
        &self,
        instructions: impl IntoIterator<Item = InstructionId>,
    ) -> Option<Breakpoints> {
        let mut instructions = instructions.into_iter().peekable();
        instructions.peek()?;
        let mut table = vec![false; self.sites.len()];
        for instruction in instructions {
            table[instruction.index()] = true;
        }
        Some(table.into())
    }

    /// The first line from this one on that has an instruction.
    pub fn code_line_from(&self, line: Line) -> Option<Line> {
        let first = self.by_line.get(self.count_above(line))?;
        Some(self.line_of(*first))
    }

    fn count_above(&self, line: Line) -> usize {
        self.by_line.partition_point(|&id| self.line_of(id) < line)
    }

    /// "line 12", or "byte 51" where there is no source.
    pub fn place_name(&self, instruction: InstructionId) -> String {
        if self.is_disassembly {
            format!("byte {}", self.site(instruction).address)
        } else {
            format!("line {}", self.line_of(instruction))
        }
    }

    /// Where a diagnostic about an instruction points.
    pub fn place_of(&self, instruction: InstructionId) -> Place {
        let site = self.site(instruction);
        if self.is_disassembly {
            Place::Byte(site.address.offset())
        } else {
            Place::Text(site.span)
        }
    }

    /// The line that a diagnostic is about, also where it names a byte of an executable.
    pub fn line_of_diagnostic(&self, diagnostic: &Diagnostic) -> Option<Line> {
        let Place::Byte(offset) = diagnostic.place else {
            return diagnostic.line(&self.source);
        };
        let mut ids = self.sites.ids();
        let instruction = ids.find(|&id| self.site(id).address.offset() == offset)?;
        Some(self.line_of(instruction))
    }
}
