//! What is known of each instruction: its text, its bytes and where it stands.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Address, InstructionId};
use crate::source::{Packable, PackedVec, Span};

/// How many spellings are remembered for later sites to share. That keeps the search small.
const REMEMBERED_SPELLINGS: usize = 4096;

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

impl SiteRole {
    /// The one that `as u32` makes this of.
    #[inline(always)]
    fn numbered(number: u32) -> Self {
        match number {
            0 => Self::Written,
            1 => Self::Generated,
            _ => Self::PastEnd,
        }
    }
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
/// An instruction can be half a byte of source, so texts and bytes are kept end to end rather than in
/// two allocations a site, and sites that are spelled alike mostly share them.
#[derive(Default)]
pub struct Sites {
    entries: PackedVec<Entry, 5>,
    spellings: Vec<Spelling>,
    texts: String,
    bytes: Vec<u8>,
    /// By their hashes, the indices of the latest spellings.
    remembered: FxHashMap<u64, u32>,
}

struct Entry {
    role: SiteRole,
    span: Span,
    address: Address,
    spelling: u32,
}

impl Packable<5> for Entry {
    fn pack(self) -> [u32; 5] {
        [
            self.role as u32,
            narrow(self.span.start),
            narrow(self.span.end - self.span.start),
            narrow(self.address.offset()),
            self.spelling,
        ]
    }

    #[inline(always)]
    fn unpack([role, start, length, address, spelling]: [u32; 5]) -> Self {
        Self {
            role: SiteRole::numbered(role),
            span: Span::new(start as usize, (start + length) as usize),
            address: Address::new(address as usize),
            spelling,
        }
    }
}

/// An instruction's text and bytes. They start where those of the spelling before it end.
#[derive(Clone, Copy, Default)]
struct Spelling {
    text_end: u32,
    bytes_end: u32,
}

impl Sites {
    /// Adds an instruction, and returns its id.
    pub fn push(&mut self, site: Site) -> InstructionId {
        let id = self.next_id();
        let spelling = self.spelling_for(site.text, site.bytes);
        self.entries.push(Entry {
            role: site.role,
            span: site.span,
            address: site.address,
            spelling,
        });
        id
    }

    /// The index of a spelling, which is added unless it is remembered.
    fn spelling_for(&mut self, text: &str, bytes: &[u8]) -> u32 {
        let hash = FxBuildHasher.hash_one((text, bytes));
        if let Some(&index) = self.remembered.get(&hash)
            && self.text_and_bytes(index) == (text, bytes)
        {
            return index;
        }

        let index = narrow(self.spellings.len());
        self.texts.push_str(text);
        self.bytes.extend_from_slice(bytes);
        self.spellings.push(Spelling {
            text_end: narrow(self.texts.len()),
            bytes_end: narrow(self.bytes.len()),
        });
        if self.remembered.len() == REMEMBERED_SPELLINGS {
            self.remembered.clear();
        }
        self.remembered.insert(hash, index);
        index
    }

    fn text_and_bytes(&self, spelling: u32) -> (&str, &[u8]) {
        let index = spelling as usize;
        let own = self.spellings[index];
        let before = self.spellings[..index].last().copied().unwrap_or_default();
        let text = &self.texts[before.text_end as usize..own.text_end as usize];
        let bytes = &self.bytes[before.bytes_end as usize..own.bytes_end as usize];
        (text, bytes)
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
        let entry = self.entries.get(instruction.index());
        self.entries
            .set(instruction.index(), Entry { role, ..entry });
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
        let entry = self.entries.get(instruction.index());
        let (text, bytes) = self.text_and_bytes(entry.spelling);
        Site {
            role: entry.role,
            span: entry.span,
            address: entry.address,
            bytes,
            text,
        }
    }

    /// The address of one of the program's instructions.
    pub fn address(&self, instruction: InstructionId) -> Address {
        self.entries.get(instruction.index()).address
    }

    /// How many start at or before an offset, if they are in the order of their addresses.
    pub fn count_up_to(&self, offset: usize) -> usize {
        self.entries
            .partition_point(|entry| entry.address.offset() <= offset)
    }

    /// Where the text of one of the program's instructions is.
    pub fn span(&self, instruction: InstructionId) -> Span {
        self.entries.get(instruction.index()).span
    }

    /// Whether an id stands for the place just past some code.
    pub fn is_past_end(&self, instruction: InstructionId) -> bool {
        self.entries.get(instruction.index()).role == SiteRole::PastEnd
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sites_that_share_a_spelling_keep_their_own_texts_and_bytes() {
        let text_of = |number: usize| format!("push {}", number % 3000);
        let bytes_of = |number: usize| vec![7; number / 3000 % 2];
        let mut sites = Sites::default();
        for number in 0..9000 {
            sites.push(Site {
                role: SiteRole::Written,
                span: Span::new(number, number + 1),
                address: Address::new(number),
                bytes: &bytes_of(number),
                text: &text_of(number),
            });
        }
        for (number, site) in sites.iter().enumerate() {
            assert_eq!(site.text, text_of(number));
            assert_eq!(site.bytes, bytes_of(number));
        }
    }

    #[test]
    fn a_repeated_instruction_is_spelled_once() {
        let mut sites = Sites::default();
        for _ in 0..100 {
            sites.push_written(Span::default(), "add");
        }
        assert_eq!(sites.texts, "add");
    }
}
