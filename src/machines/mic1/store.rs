//! The control store, and the files that hold one.

use std::fmt::Write;

use super::dialect::Dialect;
use super::disassemble;
use super::microinstruction::{Microinstruction, STORE_WORDS};
use super::spell;
use crate::model::{Executable, ExecutableOptions};
use crate::source::words::count;
use crate::source::{Diagnostic, File, Line, Place, Rejection, Source, codes, is_text};

const MAGIC: &[u8] = &[0x12, 0x34, 0x56, 0x78];
const WORD_BYTES: usize = 5;

/// What an Aarhus store file starts with.
const ENTRY_HEADING: &str = "entry:";

/// MMV stops when MPC gets here.
pub const HALT_ADDRESS: u16 = 0xFF;

/// A whole microprogram, assembled.
#[derive(Clone)]
pub struct Store {
    pub dialect: Dialect,
    /// The address of the word that runs first.
    pub entry: u16,
    /// One for each address.
    pub slots: Vec<Slot>,
}

/// A word, and how it came to its address.
#[derive(Clone, Copy)]
pub struct Slot {
    pub word: Microinstruction,
    pub placement: Placement,
}

/// How a word came to its address.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    /// The source asks for it, so it is meant to start an instruction.
    Fixed,
    /// The assembler chose it.
    Chosen,
    /// No line is there, and `.default` fills it.
    Default,
    /// No line is there, in the dialect that has no `.default`.
    Unused,
    /// It comes from a store file, which doesn't tell.
    Unknown,
}

/// Whether the bytes are a store file of either dialect.
pub fn has_magic(bytes: &[u8]) -> bool {
    let address = bytes.strip_prefix(ENTRY_HEADING.as_bytes());
    // A source may start with a label of that name, but no number follows it there.
    let is_aarhus = address.is_some_and(|rest| matches!(rest, [b' ', b'0' | b'1', ..]));
    bytes.starts_with(MAGIC) || is_aarhus
}

/// Whether a file is meant as a store file, rather than as source.
pub fn is_store_file(file: &File) -> bool {
    has_magic(&file.bytes) || !is_text(&file.bytes) || file.extension() == "mic1"
}

impl Store {
    /// Reads a store file of either dialect.
    pub fn read(file: &File) -> Result<Self, Rejection> {
        if !file.bytes.starts_with(ENTRY_HEADING.as_bytes()) {
            return read_binary(&file.bytes).map_err(|error| Rejection::of_file(&file.name, error));
        }
        let source = file.to_source();
        read_text(&source).map_err(|error| Rejection {
            source,
            diagnostics: vec![error],
        })
    }

    fn of_words(dialect: Dialect, entry: u16, words: impl Iterator<Item = u64>) -> Self {
        let slot = |bits| Slot {
            word: Microinstruction::from_bits(bits),
            placement: Placement::Unknown,
        };
        Self {
            dialect,
            entry,
            slots: words.map(slot).collect(),
        }
    }

    /// The word at an address.
    pub fn word(&self, address: u16) -> Microinstruction {
        self.slots[usize::from(address)].word
    }

    /// How the word at an address came there.
    pub fn placement(&self, address: u16) -> Placement {
        self.slots[usize::from(address)].placement
    }

    /// Every address.
    pub fn addresses() -> impl Iterator<Item = u16> + Clone {
        0..STORE_WORDS as u16
    }

    /// Whether a run is over when it gets to an address.
    pub fn ends_at(&self, address: u16) -> bool {
        let word = self.word(address);
        match self.dialect {
            Dialect::Aarhus => word.is_halt(self.dialect),
            Dialect::Mmv => {
                let only_spins = word.is_idle() && word.successors() == [address];
                address == HALT_ADDRESS || only_spins
            }
        }
    }

    fn to_binary(&self) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        for slot in &self.slots {
            let at_the_top = slot.word.to_bits() << 28;
            bytes.extend(&at_the_top.to_be_bytes()[..WORD_BYTES]);
        }
        bytes
    }

    fn to_text(&self) -> String {
        let mut text = format!("{ENTRY_HEADING} {:03x}\n", self.entry);
        for (address, slot) in self.slots.iter().enumerate() {
            let bits = slot.word.to_bits();
            let spelled = spell::as_the_course_does(slot.word);
            writeln!(text, "{address:03x}:  {bits:010x}  {spelled}").expect("a string can grow");
        }
        text
    }
}

impl Executable for Store {
    fn extension(&self) -> &'static str {
        "mic1"
    }

    fn to_bytes(&self, _: ExecutableOptions) -> Vec<u8> {
        match self.dialect {
            Dialect::Mmv => self.to_binary(),
            Dialect::Aarhus => self.to_text().into(),
        }
    }

    fn disassemble(&self) -> String {
        disassemble::disassemble(self).text
    }
}

fn read_binary(bytes: &[u8]) -> Result<Store, Diagnostic> {
    let Some(body) = bytes.strip_prefix(MAGIC) else {
        let message = "this is no control store: it starts with neither 12 34 56 78 nor `entry:`";
        let error = Diagnostic::error(codes::NOT_AN_EXECUTABLE, Place::Byte(0), message);
        return Err(error);
    };
    let size = MAGIC.len() + STORE_WORDS * WORD_BYTES;
    if bytes.len() != size {
        let message = format!(
            "a control store has {}, and this file has {}",
            count(size, "byte"),
            bytes.len()
        );
        let place = Place::Byte(bytes.len().min(size));
        return Err(Diagnostic::error(codes::DAMAGED_EXECUTABLE, place, message));
    }
    let bits_of = |word: &[u8]| {
        let mut padded = [0; 8];
        padded[..WORD_BYTES].copy_from_slice(word);
        u64::from_be_bytes(padded) >> 28
    };
    let words = body.chunks(WORD_BYTES).map(bits_of);
    Ok(Store::of_words(Dialect::Mmv, 0, words))
}

fn read_text(source: &Source) -> Result<Store, Diagnostic> {
    let damaged = |line: Line, message: &str| {
        Diagnostic::error(codes::DAMAGED_EXECUTABLE, source.line_span(line), message)
    };
    let hex_on = |line: Line| {
        let (_, after_colon) = source.line(line).split_once(':')?;
        u64::from_str_radix(after_colon.split_whitespace().next()?, 16).ok()
    };
    let entry = match hex_on(Line::FIRST) {
        Some(entry) if entry < STORE_WORDS as u64 => entry as u16,
        _ => return Err(damaged(Line::FIRST, "the entry is no address of the store")),
    };
    let mut words = Vec::new();
    for line in source.lines().skip(1).take(STORE_WORDS) {
        let message = "this line should have an address, a colon and ten hex digits";
        words.push(hex_on(line).ok_or_else(|| damaged(line, message))?);
    }
    if words.len() < STORE_WORDS {
        let found = count(words.len(), "word");
        let message = format!("the store ends after {found}, and should have {STORE_WORDS}");
        return Err(damaged(source.last_line(), &message));
    }
    Ok(Store::of_words(Dialect::Aarhus, entry, words.into_iter()))
}
