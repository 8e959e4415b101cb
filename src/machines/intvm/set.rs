//! Instruction sets: which opcodes a machine has, and what follows each.

use super::Kind;

/// What one operand of an instruction is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// A signed number in one byte.
    Byte,
    /// A signed number in two bytes.
    Short,
    /// A variable's slot in one byte.
    Local,
    /// A variable's slot in one byte, or in two after `WIDE`.
    WideLocal,
    /// The distance from the instruction's own address to a label.
    Label,
    /// The index of a method, or of the pool word with its address.
    Method,
    /// The index of a constant.
    Constant,
    /// The index of an error message.
    Message,
    /// An output mode.
    Mode,
}

/// One instruction of a set.
#[derive(Clone, Debug)]
pub struct Entry {
    pub opcode: u8,
    pub mnemonic: String,
    pub operands: Vec<Operand>,
    /// `None` for an instruction that a table adds and we don't know.
    pub meaning: Option<Kind>,
}

/// What `WIDE` does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WideRule {
    /// It is a step that does nothing.
    Ignored,
    /// It is a step, and widens the next instruction if that can be widened.
    OwnStep,
    /// It is one instruction with the next, which has to be one that can be widened.
    Prefix,
}

/// A machine's own instructions, or those of a course's table.
#[derive(Clone, Debug)]
pub struct InstructionSet {
    /// Of two entries with one opcode or mnemonic, the first wins.
    pub entries: Vec<Entry>,
    /// The size of an index of a method or constant.
    pub index_bytes: usize,
    pub wide: WideRule,
}

impl Operand {
    /// Whether its bytes are in two's complement.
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
    /// How it is written, such as `IINC variable number`.
    pub fn usage(&self) -> String {
        let mut usage = self.mnemonic.clone();
        for operand in &self.operands {
            usage.push(' ');
            usage.push_str(operand.placeholder());
        }
        usage
    }

    /// Whether the two are known to be one instruction, as two spellings of it are.
    pub fn means_the_same_as(&self, other: &Self) -> bool {
        self.meaning.is_some() && self.meaning == other.meaning && self.operands == other.operands
    }

    /// Whether `WIDE` may stand before it.
    pub fn can_be_widened(&self) -> bool {
        self.operands.contains(&Operand::WideLocal)
    }

    /// Whether it is `WIDE` itself.
    pub(super) fn widens(&self) -> bool {
        self.meaning == Some(Kind::Wide)
    }
}

impl InstructionSet {
    /// A set from rows of opcode, mnemonic, operands and meaning.
    pub fn new(rows: &[(u8, &str, &[Operand], Kind)], index_bytes: usize, wide: WideRule) -> Self {
        let mut entries = Vec::new();
        for &(opcode, mnemonic, operands, kind) in rows {
            entries.push(Entry {
                opcode,
                mnemonic: mnemonic.into(),
                operands: operands.into(),
                meaning: Some(kind),
            });
        }
        Self {
            entries,
            index_bytes,
            wide,
        }
    }

    /// The entry with a mnemonic, in any case.
    pub fn named(&self, mnemonic: &str) -> Option<&Entry> {
        let mut entries = self.entries.iter();
        entries.find(|entry| entry.mnemonic.eq_ignore_ascii_case(mnemonic))
    }

    /// The entry with an opcode.
    pub fn with_opcode(&self, opcode: u8) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.opcode == opcode)
    }

    /// All the mnemonics, as the set spells them.
    pub fn mnemonics(&self) -> impl Iterator<Item = &str> + Clone {
        self.entries.iter().map(|entry| entry.mnemonic.as_str())
    }

    /// How many bytes an operand takes.
    pub fn size_of(&self, operand: Operand, is_wide: bool) -> usize {
        match operand {
            Operand::Short | Operand::Label => 2,
            Operand::WideLocal if is_wide => 2,
            Operand::Method | Operand::Constant => self.index_bytes,
            Operand::Byte | Operand::Local | Operand::WideLocal => 1,
            Operand::Message | Operand::Mode => 1,
        }
    }
}
