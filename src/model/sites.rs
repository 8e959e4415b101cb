//! What is known of each instruction: its text, its bytes and where it stands.

use super::{Address, InstructionId};
use crate::source::Span;

/// How an instruction relates to the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SiteRole {
    /// The source says it, word for word.
    Written,
    /// One of the instructions that a statement became.
    Generated,
    /// No instruction, but the place just past the code, which a run can still reach.
    PastEnd,
}

/// One instruction, as the listing knows it.
#[derive(Clone, Copy, Debug)]
pub struct Site<'a> {
    pub role: SiteRole,
    pub span: Span,
    pub address: Address,
    /// Its machine code, where the machine has such a thing.
    pub bytes: &'a [u8],
    /// Such as `ILOAD n`.
    pub text: &'a str,
}

impl<'a> Site<'a> {
    /// The first word of its text.
    pub fn mnemonic(self) -> &'a str {
        match self.text.split_once(' ') {
            Some((mnemonic, _)) => mnemonic,
            None => self.text,
        }
    }
}

/// The sites of a program, in the order of their ids.
///
/// An instruction can be three bytes of source, so the texts and bytes are kept end to end rather
/// than in two allocations a site.
#[derive(Default)]
pub struct Sites {
    entries: Vec<Entry>,
    texts: String,
    bytes: Vec<u8>,
}

/// A site's text and bytes start where those of the entry before it end.
struct Entry {
    role: SiteRole,
    span_start: u32,
    span_end: u32,
    address: Address,
    text_end: u32,
    bytes_end: u32,
}

impl Sites {
    /// Adds an instruction, and returns its id.
    pub fn push(&mut self, site: Site) -> InstructionId {
        let id = self.next_id();
        self.texts.push_str(site.text);
        self.bytes.extend_from_slice(site.bytes);
        self.entries.push(Entry {
            role: site.role,
            span_start: narrow(site.span.start),
            span_end: narrow(site.span.end),
            address: site.address,
            text_end: narrow(self.texts.len()),
            bytes_end: narrow(self.bytes.len()),
        });
        id
    }

    /// Adds an instruction of a machine that has no machine code, and counts instructions as addresses.
    pub fn push_written(&mut self, span: Span, text: &str) -> InstructionId {
        self.push(Site {
            role: SiteRole::Written,
            span,
            address: Address::new(self.len()),
            bytes: &[],
            text,
        })
    }

    /// Adds the place just past the code, which is shown at the last instruction.
    pub fn push_past_end(&mut self, address: Address) -> InstructionId {
        self.push(Site {
            role: SiteRole::PastEnd,
            span: self.last().map(|site| site.span).unwrap_or_default(),
            address,
            bytes: &[],
            text: "",
        })
    }

    /// Changes how an instruction relates to the source.
    pub fn set_role(&mut self, instruction: InstructionId, role: SiteRole) {
        self.entries[instruction.index()].role = role;
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The id that the next one to be added will get.
    pub fn next_id(&self) -> InstructionId {
        InstructionId::new(self.len())
    }

    /// The site of one of the program's instructions.
    pub fn get(&self, instruction: InstructionId) -> Site<'_> {
        let entry = &self.entries[instruction.index()];
        let before = instruction.previous().map(|id| &self.entries[id.index()]);
        let text_start = before.map_or(0, |before| before.text_end);
        let bytes_start = before.map_or(0, |before| before.bytes_end);
        Site {
            role: entry.role,
            span: Span::new(entry.span_start as usize, entry.span_end as usize),
            address: entry.address,
            bytes: &self.bytes[bytes_start as usize..entry.bytes_end as usize],
            text: &self.texts[text_start as usize..entry.text_end as usize],
        }
    }

    /// The one that was added last.
    pub fn last(&self) -> Option<Site<'_>> {
        self.next_id().previous().map(|id| self.get(id))
    }

    /// The ids of all of them.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = InstructionId> + Clone + use<> {
        (0..self.len()).map(InstructionId::new)
    }

    /// All of them, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Site<'_>> + Clone {
        self.ids().map(|id| self.get(id))
    }
}

fn narrow(offset: usize) -> u32 {
    u32::try_from(offset).expect("a listing is far smaller than 4 GiB")
}
