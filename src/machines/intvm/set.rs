//! Instruction tables, and the decoding of bytes by one.

use std::ops::RangeInclusive;

use super::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Byte,
    Short,
    /// A variable's slot in one byte.
    Local,
    /// A variable's slot in one byte, or in two after `WIDE`.
    WideLocal,
    Label,
    Method,
    Constant,
    Message,
    Mode,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub opcode: u8,
    pub mnemonic: String,
    pub operands: Vec<Operand>,
    /// `None` for an instruction that a table adds and we don't know.
    pub meaning: Option<Kind>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WideRule {
    Ignored,
    /// It is a step, and widens the next instruction if that can be widened.
    OwnStep,
    /// It is one instruction with the next, which has to be one that can be widened.
    Prefix,
}

#[derive(Clone, Debug)]
pub struct InstructionSet {
    /// Of two entries with one opcode or mnemonic, the first wins.
    pub entries: Vec<Entry>,
    /// The size of an index of a method or constant.
    pub index_bytes: usize,
    pub wide: WideRule,
}

#[derive(Clone, Debug)]
pub struct Instruction<'a> {
    pub entry: &'a Entry,
    pub address: usize,
    pub size: usize,
    pub operands: Vec<i32>,
    /// Whether its slot takes two bytes.
    pub is_wide: bool,
}

impl Operand {
    pub fn is_signed(self) -> bool {
        matches!(self, Self::Byte | Self::Short | Self::Label)
    }

    /// What stands for it in a usage such as `IINC variable number`.
    pub fn placeholder(self) -> &'static str {
        match self {
            Self::Byte | Self::Short => "number",
            Self::Local | Self::WideLocal => "variable",
            Self::Label => "label",
            Self::Method => "method",
            Self::Constant => "constant",
            Self::Message => "error",
            Self::Mode => "CHAR|NUMBER",
        }
    }
}

impl Entry {
    pub fn usage(&self) -> String {
        self.operands
            .iter()
            .fold(self.mnemonic.clone(), |usage, operand| {
                usage + " " + operand.placeholder()
            })
    }

    pub fn can_be_widened(&self) -> bool {
        self.operands.contains(&Operand::WideLocal)
    }
}

impl InstructionSet {
    pub fn new(rows: &[(u8, &str, &[Operand], Kind)], index_bytes: usize, wide: WideRule) -> Self {
        let entry = |&(opcode, mnemonic, operands, kind): &(u8, &str, &[Operand], Kind)| Entry {
            opcode,
            mnemonic: mnemonic.into(),
            operands: operands.into(),
            meaning: Some(kind),
        };
        Self {
            entries: rows.iter().map(entry).collect(),
            index_bytes,
            wide,
        }
    }

    pub fn named(&self, mnemonic: &str) -> Option<&Entry> {
        self.entries
            .iter()
            .find(|entry| entry.mnemonic.eq_ignore_ascii_case(mnemonic))
    }

    pub fn with_opcode(&self, opcode: u8) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.opcode == opcode)
    }

    pub fn mnemonics(&self) -> impl Iterator<Item = &str> + Clone {
        self.entries.iter().map(|entry| entry.mnemonic.as_str())
    }

    pub fn size_of(&self, operand: Operand, is_wide: bool) -> usize {
        match operand {
            Operand::Short | Operand::Label => 2,
            Operand::WideLocal if is_wide => 2,
            Operand::Method | Operand::Constant => self.index_bytes,
            _ => 1,
        }
    }

    /// The instruction at an address, or why the bytes there are none.
    pub fn decode(
        &self,
        bytes: &[u8],
        address: usize,
        after_wide: bool,
    ) -> Result<Instruction<'_>, String> {
        let first = self.decode_one(bytes, address, after_wide)?;
        if self.wide != WideRule::Prefix || first.entry.meaning != Some(Kind::Wide) {
            return Ok(first);
        }
        match self.decode_one(bytes, address + 1, true)? {
            next if next.is_wide => Ok(Instruction {
                address,
                size: next.size + 1,
                ..next
            }),
            next => Err(format!(
                "WIDE stands before {}, which has no variable to widen",
                next.entry.mnemonic
            )),
        }
    }

    fn decode_one(
        &self,
        bytes: &[u8],
        address: usize,
        after_wide: bool,
    ) -> Result<Instruction<'_>, String> {
        let &opcode = bytes
            .get(address)
            .ok_or("the code ends in the middle of an instruction")?;
        let entry = self
            .with_opcode(opcode)
            .ok_or_else(|| format!("unknown opcode 0x{opcode:02x}"))?;
        let is_wide = after_wide && entry.can_be_widened();
        let mut end = address + 1;
        let mut operands = Vec::new();
        for &operand in &entry.operands {
            let size = self.size_of(operand, is_wide);
            let cut_off = || {
                format!(
                    "the code ends in the middle of {}'s operand",
                    entry.mnemonic
                )
            };
            let field = bytes.get(end..end + size).ok_or_else(cut_off)?;
            let first = if operand.is_signed() {
                i32::from(field[0] as i8)
            } else {
                i32::from(field[0])
            };
            operands.push(
                field[1..]
                    .iter()
                    .fold(first, |value, &byte| value << 8 | i32::from(byte)),
            );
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

impl Instruction<'_> {
    pub const JUMP_RANGE: RangeInclusive<i64> = i16::MIN as i64..=i16::MAX as i64;

    pub fn end(&self) -> usize {
        self.address + self.size
    }

    pub fn typed_operands(&self) -> impl Iterator<Item = (Operand, i32)> {
        self.entry
            .operands
            .iter()
            .copied()
            .zip(self.operands.iter().copied())
    }

    pub fn operand(&self, wanted: Operand) -> Option<usize> {
        self.typed_operands()
            .find(|(operand, _)| *operand == wanted)
            .map(|(_, value)| value as usize)
    }

    pub fn slot(&self) -> Option<usize> {
        self.operand(Operand::Local)
            .or(self.operand(Operand::WideLocal))
    }

    /// The address that it jumps to. One before the code's start comes out as far past its end.
    pub fn target(&self) -> Option<usize> {
        self.operand(Operand::Label)
            .map(|offset| self.address.wrapping_add(offset))
    }

    pub fn spelled(&self, operands: &[String], separator: &str) -> String {
        format!("{} {}", self.entry.mnemonic, operands.join(separator))
            .trim_end()
            .into()
    }

    pub fn falls_through(&self) -> bool {
        self.entry.meaning.is_none_or(Kind::falls_through)
    }
}
