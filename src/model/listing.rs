//! The source map: which text, address and name belong to each instruction.

use std::borrow::Cow;
use std::rc::Rc;

use super::line_order::by_line;
use super::{Address, Breakpoints, InstructionId, Site, Sites};
use crate::source::words::clip;
use crate::source::{Diagnostic, Line, PackedVec, Place, Source};

/// A method or a label.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    /// For a label, the method that it is in. All its labels share the name.
    pub method: Option<Rc<str>>,
    pub instruction: InstructionId,
}

/// What a disassembly calls an address that has no name.
pub fn numbered_label(address: Address) -> String {
    format!("L{address}")
}

/// A program's text, and the way between its lines and its instructions.
pub struct Listing {
    /// The source, or else the disassembly.
    pub source: Source,
    pub is_disassembly: bool,
    pub sites: Sites,
    pub symbols: Vec<Symbol>,
    /// The instructions for which a disassembly has made up a [`numbered_label`]. They have no symbols.
    pub numbered_labels: PackedVec<InstructionId, 1>,
    /// The real instructions, sorted by line and then by address.
    by_line: PackedVec<InstructionId, 1>,
}

impl Listing {
    /// Indexes the sites by line.
    pub fn new(source: Source, is_disassembly: bool, sites: Sites, symbols: Vec<Symbol>) -> Self {
        Self {
            by_line: by_line(&sites, &source),
            source,
            is_disassembly,
            sites,
            symbols,
            numbered_labels: PackedVec::default(),
        }
    }

    /// Its symbols, and one for each numbered label.
    pub fn all_symbols(&self) -> impl Iterator<Item = Cow<'_, Symbol>> {
        let methods = self.symbols.iter().filter(|symbol| symbol.method.is_none());
        let methods: Vec<&Symbol> = methods.collect();
        let numbered = self.numbered_labels.iter().map(move |instruction| {
            let begun = methods.partition_point(|method| method.instruction <= instruction);
            Cow::Owned(Symbol {
                name: numbered_label(self.site(instruction).address),
                method: Some(clip(&methods[begun - 1].name).into()),
                instruction,
            })
        });
        self.symbols.iter().map(Cow::Borrowed).chain(numbered)
    }

    /// What is known of an instruction.
    pub fn site(&self, instruction: InstructionId) -> Site<'_> {
        self.sites.get(instruction)
    }

    /// Whether the program has no instruction at all.
    pub fn is_empty(&self) -> bool {
        self.by_line.len() == 0
    }

    /// Whether the two differ at most in comments and layout.
    pub fn has_code_of(&self, other: &Self) -> bool {
        let own_texts = self.sites.iter().map(|site| site.text);
        let other_texts = other.sites.iter().map(|site| site.text);
        own_texts.eq(other_texts)
    }

    /// The line that an instruction starts on.
    pub fn line_of(&self, instruction: InstructionId) -> Line {
        self.source.line_at(self.sites.span(instruction).start)
    }

    /// The lines that some instructions start on, from the top and each once.
    pub fn lines_of(&self, instructions: &[InstructionId]) -> Vec<Line> {
        let mut lines: Vec<Line> = instructions.iter().map(|&id| self.line_of(id)).collect();
        lines.sort();
        lines.dedup();
        lines
    }

    /// The instructions that start on a line, by address.
    pub fn instructions_on(
        &self,
        line: Line,
    ) -> impl DoubleEndedIterator<Item = InstructionId> + ExactSizeIterator + Clone {
        let positions = self.count_above(line)..self.count_above(line.next());
        positions.map(|position| self.by_line.get(position))
    }

    /// The bytes of a line at which its first instructions start.
    pub fn mnemonic_offsets(&self, line: Line) -> Vec<usize> {
        const MAX_MNEMONICS: usize = 100;
        let line_start = self.source.line_span(line).start;
        let instructions = self.instructions_on(line).take(MAX_MNEMONICS);
        instructions
            .map(|id| self.site(id).span.start - line_start)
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
        let position = self.count_above(line);
        (position < self.by_line.len()).then(|| self.line_of(self.by_line.get(position)))
    }

    fn count_above(&self, line: Line) -> usize {
        self.by_line.partition_point(|id| self.line_of(id) < line)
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
