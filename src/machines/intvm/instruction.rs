//! Decoding the bytes of one instruction.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::{Entry, InstructionSet, Kind, Operand, WideRule};

/// One instruction as its bytes have it, before anything is looked up.
#[derive(Clone, Debug)]
pub struct Instruction<'a> {
    pub entry: &'a Entry,
    pub address: usize,
    /// In bytes.
    pub size: usize,
    /// One for each of the entry's.
    pub operands: Vec<i32>,
    /// Whether its slot takes two bytes.
    pub is_wide: bool,
}

impl InstructionSet {
    /// The instruction at an address, or why the bytes there are none.
    pub fn decode(
        &self,
        bytes: &[u8],
        address: usize,
        after_wide: bool,
    ) -> Result<Instruction<'_>, String> {
        self.decode_as_meant(bytes, &BTreeMap::new(), address, after_wide)
    }

    /// As `decode`, given a module's [`meant_entries`](super::Module::meant_entries).
    pub(super) fn decode_as_meant(
        &self,
        bytes: &[u8],
        meant: &BTreeMap<usize, usize>,
        address: usize,
        after_wide: bool,
    ) -> Result<Instruction<'_>, String> {
        let first = self.decode_one(bytes, meant, address, after_wide)?;
        if self.wide != WideRule::Prefix || !first.entry.widens() {
            return Ok(first);
        }
        let next = self.decode_one(bytes, meant, address + 1, true)?;
        if !next.is_wide {
            let mnemonic = &next.entry.mnemonic;
            return Err(format!(
                "WIDE stands before {mnemonic}, which has no variable to widen"
            ));
        }
        Ok(next.with_prefix())
    }

    fn decode_one(
        &self,
        bytes: &[u8],
        meant: &BTreeMap<usize, usize>,
        address: usize,
        after_wide: bool,
    ) -> Result<Instruction<'_>, String> {
        let Some(&opcode) = bytes.get(address) else {
            return Err("the code ends in the middle of an instruction".into());
        };
        let entry = match meant.get(&address) {
            Some(&index) => Some(&self.entries[index]),
            None => self.with_opcode(opcode),
        };
        let Some(entry) = entry else {
            return Err(format!("unknown opcode 0x{opcode:02x}"));
        };
        let is_wide = after_wide && entry.can_be_widened();
        let mut end = address + 1;
        let mut operands = Vec::new();
        for &operand in &entry.operands {
            let size = self.size_of(operand, is_wide);
            let Some(field) = bytes.get(end..end + size) else {
                let mnemonic = &entry.mnemonic;
                return Err(format!(
                    "the code ends in the middle of {mnemonic}'s operand"
                ));
            };
            operands.push(read_big_endian(field, operand.is_signed()));
            end += size;
        }
        Ok(Instruction {
            entry,
            address,
            size: end - address,
            operands,
            is_wide,
        })
    }
}

fn read_big_endian(field: &[u8], is_signed: bool) -> i32 {
    let is_negative = is_signed && field[0] >= 0x80;
    let mut value = if is_negative { -1 } else { 0 };
    for &byte in field {
        value = value << 8 | i32::from(byte);
    }
    value
}

impl Instruction<'_> {
    /// The distances that a jump can cover.
    pub const JUMP_RANGE: RangeInclusive<i64> = i16::MIN as i64..=i16::MAX as i64;

    /// The address after it.
    pub fn end(&self) -> usize {
        self.address + self.size
    }

    /// Its operands, each with what it is.
    pub fn typed_operands(&self) -> impl Iterator<Item = (Operand, i32)> {
        let kinds = self.entry.operands.iter().copied();
        kinds.zip(self.operands.iter().copied())
    }

    /// Its operand of one kind, as an index.
    pub fn operand(&self, wanted: Operand) -> Option<usize> {
        let mut operands = self.typed_operands();
        let (_, value) = operands.find(|&(operand, _)| operand == wanted)?;
        Some(value as usize)
    }

    /// The slot of the variable that it uses.
    pub fn slot(&self) -> Option<usize> {
        let narrow = self.operand(Operand::Local);
        narrow.or(self.operand(Operand::WideLocal))
    }

    /// The address that it jumps to. One before the code's start comes out as far past its end.
    pub fn target(&self) -> Option<usize> {
        let offset = self.operand(Operand::Label)?;
        Some(self.address.wrapping_add(offset))
    }

    /// Its mnemonic, followed by these texts for its operands.
    pub fn spelled(&self, operands: &[String], separator: &str) -> String {
        let mnemonic = &self.entry.mnemonic;
        if operands.is_empty() {
            return mnemonic.clone();
        }
        format!("{mnemonic} {}", operands.join(separator))
    }

    /// Whether the run can go on with the instruction after it.
    pub fn falls_through(&self) -> bool {
        self.entry.meaning.is_none_or(Kind::falls_through)
    }

    /// The same, taking in the `WIDE` that stands before it.
    pub(super) fn with_prefix(mut self) -> Self {
        self.address -= 1;
        self.size += 1;
        self
    }
}
