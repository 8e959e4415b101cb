//! How large a program can be. The parser keeps only one thing more than a limit allows.

/// An instruction names a word of the pool in two bytes. Each constant and method takes a word.
pub const MAX_POOL_WORDS: usize = 1 << 16;

/// A header counts the arguments in two bytes, and the other variables in two more.
pub const MAX_HEADER_FIELD: usize = u16::MAX as usize;

/// After WIDE, an instruction names a slot in two bytes.
pub const MAX_SLOTS: usize = 1 << 16;

/// The words that are kept after a mnemonic, unless a table gives an instruction more.
pub const MAX_OPERANDS: usize = 1000;

/// The warnings about unused variables, each of which is far larger than its variable's name.
pub const MAX_LINTS: usize = 1000;
