//! The default instructions, and `ijvm.conf` files that replace them.

use crate::machines::intvm::Operand::{Byte, Constant, Label, Method, WideLocal};
use crate::machines::intvm::{InstructionSet, Kind, Operand, WideRule, read_table};
use crate::source::{File, Rejection};

/// Each row is an opcode, a mnemonic, the operands and the meaning.
const ROWS: &[(u8, &str, &[Operand], Kind)] = &[
    (0x00, "NOP", &[], Kind::Nop),
    (0x10, "BIPUSH", &[Byte], Kind::Push),
    (0x13, "LDC_W", &[Constant], Kind::Push),
    (0x15, "ILOAD", &[WideLocal], Kind::Load),
    (0x36, "ISTORE", &[WideLocal], Kind::Store),
    (0x84, "IINC", &[WideLocal, Byte], Kind::Inc),
    (0xC4, "WIDE", &[], Kind::Wide),
    (0x57, "POP", &[], Kind::Pop),
    (0x59, "DUP", &[], Kind::Dup),
    (0x5F, "SWAP", &[], Kind::Swap),
    (0x60, "IADD", &[], Kind::Add),
    (0x64, "ISUB", &[], Kind::Sub),
    (0x7E, "IAND", &[], Kind::And),
    (0xB0, "IOR", &[], Kind::Or),
    (0xA7, "GOTO", &[Label], Kind::Goto),
    (0x99, "IFEQ", &[Label], Kind::IfZero),
    (0x9B, "IFLT", &[Label], Kind::IfNegative),
    (0x9F, "IF_ICMPEQ", &[Label], Kind::IfEqual),
    (0xB6, "INVOKEVIRTUAL", &[Method], Kind::Call),
    (0xAC, "IRETURN", &[], Kind::ReturnValue),
    (0xFC, "IN", &[], Kind::ReadByte),
    (0xFD, "OUT", &[], Kind::WriteByte),
    (0xFE, "ERR", &[], Kind::Abort),
    (0xFF, "HALT", &[], Kind::Halt),
    // VU Amsterdam's additions.
    (0xCB, "TAILCALL", &[Method], Kind::TailCall),
    (0xD1, "NEWARRAY", &[], Kind::NewArray),
    (0xBD, "ANEWARRAY", &[], Kind::NewArray),
    (0xD2, "IALOAD", &[], Kind::ArrayLoad),
    (0x32, "AIALOAD", &[], Kind::ArrayLoad),
    (0xD3, "IASTORE", &[], Kind::ArrayStore),
    (0x53, "AIASTORE", &[], Kind::ArrayStore),
    (0xD4, "GC", &[], Kind::Collect),
    (0xE1, "NETBIND", &[], Kind::Network),
    (0xE2, "NETCONNECT", &[], Kind::Network),
    (0xE3, "NETIN", &[], Kind::Network),
    (0xE4, "NETOUT", &[], Kind::Network),
    (0xE5, "NETCLOSE", &[], Kind::Network),
    // emuIJVM's: read, but never written, since the rows above win.
    (0x80, "IOR", &[], Kind::Or),
    (0x13, "LDCW", &[Constant], Kind::Push),
    (0x9F, "IFICMPEQ", &[Label], Kind::IfEqual),
];

/// What an `ijvm.conf` calls the operands.
const OPERAND_KINDS: &[(&str, Operand)] = &[
    ("byte", Byte),
    ("const", Byte),
    ("label", Label),
    ("varnum", WideLocal),
    ("var", WideLocal),
    ("offset", Method),
    ("method", Method),
    ("index", Constant),
    ("constant", Constant),
];

/// The size of an index into the constant pool.
const INDEX_BYTES: usize = 2;

/// The instructions that a program has unless a table replaces them.
pub fn standard() -> InstructionSet {
    InstructionSet::new(ROWS, INDEX_BYTES, WideRule::Prefix)
}

/// The instructions that an `ijvm.conf` lists.
pub fn from_conf(file: &File) -> Result<InstructionSet, Rejection> {
    read_table(file, standard(), OPERAND_KINDS)
}
