//! The instructions that every IJVM has. A name that a table adds may mean anything, even if the JVM has it.

use std::ops::RangeInclusive;

use crate::machines::mic1::program::{IjvmProgram, has_wide_prefix};

/// What a standard instruction does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Nop,
    PushByte,
    PushConstant,
    Load,
    Store,
    Inc,
    Dup,
    Pop,
    Swap,
    Add,
    Sub,
    And,
    Or,
    Goto,
    IfZero,
    IfNegative,
    IfEqual,
    Call,
    ReturnValue,
    ReadByte,
    WriteByte,
}

/// Each row is a mnemonic, its meaning, and how many bytes of operands it may have.
const ROWS: [(&str, Meaning, RangeInclusive<usize>); 21] = [
    ("BIPUSH", Meaning::PushByte, 1..=1),
    ("ILOAD", Meaning::Load, 1..=2),
    ("ISTORE", Meaning::Store, 1..=2),
    ("IADD", Meaning::Add, 0..=0),
    ("ISUB", Meaning::Sub, 0..=0),
    ("IAND", Meaning::And, 0..=0),
    ("IOR", Meaning::Or, 0..=0),
    ("IINC", Meaning::Inc, 2..=3),
    ("DUP", Meaning::Dup, 0..=0),
    ("POP", Meaning::Pop, 0..=0),
    ("SWAP", Meaning::Swap, 0..=0),
    ("LDC_W", Meaning::PushConstant, 2..=2),
    ("GOTO", Meaning::Goto, 2..=2),
    ("IFEQ", Meaning::IfZero, 2..=2),
    ("IFLT", Meaning::IfNegative, 2..=2),
    ("IF_ICMPEQ", Meaning::IfEqual, 2..=2),
    ("INVOKEVIRTUAL", Meaning::Call, 2..=2),
    ("IRETURN", Meaning::ReturnValue, 0..=0),
    ("NOP", Meaning::Nop, 0..=0),
    ("IN", Meaning::ReadByte, 0..=0),
    ("OUT", Meaning::WriteByte, 0..=0),
];

/// A standard instruction of the program.
#[derive(Clone, Copy)]
pub struct Standard {
    pub meaning: Meaning,
    address: i32,
    /// The address after it.
    pub end: i32,
    /// The variable's slot, the constant's index or the jump's offset.
    index: u16,
    last_byte: u8,
}

impl Standard {
    /// For each byte of a program's text, the one that starts there.
    pub fn table(program: &IjvmProgram) -> Vec<Option<Self>> {
        let addresses = 0..program.image.text.len() as i32;
        addresses
            .map(|address| Self::at(program, address))
            .collect()
    }

    /// The one that starts at an address, with or without a WIDE.
    fn at(program: &IjvmProgram, address: i32) -> Option<Self> {
        let instruction = program.instruction_at(address)?;
        let mut site = program.listing().site(instruction);
        if site.text.eq_ignore_ascii_case("WIDE") {
            site = program.listing().site(instruction.next());
        }
        let operands = site.bytes.get(1 + usize::from(has_wide_prefix(site))..)?;
        let mnemonic = site.mnemonic();
        let (_, meaning, sizes) = ROWS
            .iter()
            .find(|(own, ..)| own.eq_ignore_ascii_case(mnemonic))?;
        if !sizes.contains(&operands.len()) {
            return None;
        }
        let index_bytes = &operands[..operands.len() - usize::from(*meaning == Meaning::Inc)];
        Some(Self {
            meaning: *meaning,
            address,
            end: (site.address.offset() + site.bytes.len()) as i32,
            index: index_bytes
                .iter()
                .fold(0, |high, &low| high << 8 | u16::from(low)),
            last_byte: *site.bytes.last()?,
        })
    }

    /// The variable's slot or the constant's index.
    pub fn index(&self) -> usize {
        self.index.into()
    }

    /// The number that BIPUSH pushes or IINC adds.
    pub fn signed_byte(&self) -> i32 {
        self.last_byte.cast_signed().into()
    }

    /// The address that it jumps to.
    pub fn target(&self) -> i32 {
        self.address + i32::from(self.index.cast_signed())
    }
}
