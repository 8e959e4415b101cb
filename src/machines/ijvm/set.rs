//! The default instructions, and `.spec` files that replace them.

use crate::machines::intvm::Operand::{Byte, Constant, Label, Local, Method, WideLocal};
use crate::machines::intvm::{InstructionSet, Kind, Operand, WideRule, read_table};
use crate::source::{File, Rejection};

/// The opcode of `wide`, which the assembler writes by itself, whatever the table says.
pub const WIDE: u8 = 0xC4;

/// Each row is an opcode, a mnemonic, the operands and the meaning.
const ROWS: &[(u8, &str, &[Operand], Kind)] = &[
    (0x00, "nop", &[], Kind::Nop),
    (0x10, "bipush", &[Byte], Kind::Push),
    (0x13, "ldc_w", &[Constant], Kind::Push),
    (0x15, "iload", &[WideLocal], Kind::Load),
    (0x36, "istore", &[WideLocal], Kind::Store),
    (0x57, "pop", &[], Kind::Pop),
    (0x59, "dup", &[], Kind::Dup),
    (0x5F, "swap", &[], Kind::Swap),
    (0x60, "iadd", &[], Kind::Add),
    (0x64, "isub", &[], Kind::Sub),
    (0x7E, "iand", &[], Kind::And),
    (0x80, "ior", &[], Kind::Or),
    (0x84, "iinc", &[Local, Byte], Kind::Inc),
    (0x99, "ifeq", &[Label], Kind::IfZero),
    (0x9B, "iflt", &[Label], Kind::IfNegative),
    (0x9F, "if_icmpeq", &[Label], Kind::IfEqual),
    (0xA7, "goto", &[Label], Kind::Goto),
    (0xAC, "ireturn", &[], Kind::ReturnValue),
    (0xB6, "invokevirtual", &[Method], Kind::Call),
    (WIDE, "wide", &[], Kind::Wide),
];

/// What a `.spec` file calls the operands.
const OPERAND_KINDS: &[(&str, Operand)] = &[
    ("byte", Byte),
    ("label", Label),
    ("method", Method),
    ("varnum", Local),
    ("varnum-wide", WideLocal),
    ("constant", Constant),
];

/// The size of an index into the constant pool.
const INDEX_BYTES: usize = 2;

/// The instructions that a program has unless a table replaces them.
pub fn standard() -> InstructionSet {
    InstructionSet::new(ROWS, INDEX_BYTES, WideRule::OwnStep)
}

/// The instructions that a `.spec` file lists.
pub fn from_spec(file: &File) -> Result<InstructionSet, Rejection> {
    read_table(file, standard(), OPERAND_KINDS)
}
