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
pub struct Standard<'a> {
    pub meaning: Meaning,
    address: i32,
    /// The address after it.
    pub end: i32,
    operands: &'a [u8],
}

impl<'a> Standard<'a> {
    /// The one that starts at an address, with or without a WIDE.
    pub fn at(program: &'a IjvmProgram, address: i32) -> Option<Self> {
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
        sizes.contains(&operands.len()).then_some(Self {
            meaning: *meaning,
            address,
            end: (site.address.offset() + site.bytes.len()) as i32,
            operands,
        })
    }

    /// The variable's slot or the constant's index.
    pub fn index(&self) -> usize {
        let size = self.operands.len() - usize::from(self.meaning == Meaning::Inc);
        let bytes = self.operands[..size].iter();
        bytes.fold(0, |high, &low| high << 8 | usize::from(low))
    }

    /// The number that BIPUSH pushes or IINC adds.
    pub fn signed_byte(&self) -> i32 {
        let &byte = self.operands.last().expect("both have an operand");
        (byte as i8).into()
    }

    /// The address that it jumps to.
    pub fn target(&self) -> i32 {
        self.address + i32::from(self.index() as i16)
    }
}
