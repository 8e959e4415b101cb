//! The 26 instructions.

use crate::machines::intvm::Operand::{Constant, Label, Local, Message, Method, Mode, Short};
use crate::machines::intvm::{InstructionSet, Kind, Operand, WideRule};

/// The size of an operand that numbers a method or a constant.
const INDEX_BYTES: usize = 1;

/// The opcode, mnemonic, operands and meaning of each.
const ROWS: &[(u8, &str, &[Operand], Kind)] = &[
    (0x10, "BIPUSH", &[Short], Kind::Push),
    (0x59, "DUP", &[], Kind::Dup),
    (0x57, "POP", &[], Kind::Pop),
    (0x5F, "SWAP", &[], Kind::Swap),
    (0x15, "ILOAD", &[Local], Kind::Load),
    (0x36, "ISTORE", &[Local], Kind::Store),
    (0x12, "LDC", &[Constant], Kind::Push),
    (0x60, "IADD", &[], Kind::Add),
    (0x64, "ISUB", &[], Kind::Sub),
    (0x84, "IINC", &[Local, Short], Kind::Inc),
    (0x7E, "IAND", &[], Kind::And),
    (0x80, "IOR", &[], Kind::Or),
    (0xA7, "GOTO", &[Label], Kind::Goto),
    (0x99, "IFEQ", &[Label], Kind::IfZero),
    (0x9B, "IFLT", &[Label], Kind::IfNegative),
    (0x9F, "IF_ICMPEQ", &[Label], Kind::IfEqual),
    (0xB6, "INVOKEVIRTUAL", &[Method], Kind::Call),
    (0xAC, "IRETURN", &[], Kind::ReturnValue),
    (0xB1, "RETURN", &[], Kind::Return),
    (0xF0, "IN", &[], Kind::ReadUnit),
    (0xF1, "OUT", &[], Kind::WriteUnit),
    (0xFA, "SETOUT", &[Mode], Kind::SetMode),
    (0xF2, "ERR", &[Message], Kind::Abort),
    (0xFF, "HALT", &[], Kind::Halt),
    (0x00, "NOP", &[], Kind::Nop),
    (0xC4, "WIDE", &[], Kind::Wide),
];

/// eJVM's instruction set, which no table can change.
pub fn instructions() -> InstructionSet {
    InstructionSet::new(ROWS, INDEX_BYTES, WideRule::Ignored)
}
