//! The codes of the diagnostics and faults that only microcode can have.

use crate::source::ErrorCode;

/// The ALU has no such function, or a register is on no such bus.
pub const BAD_EXPRESSION: ErrorCode = ErrorCode::new("bad-expression");

/// An expression reads two registers, and neither is H.
pub const TWO_B_SOURCES: ErrorCode = ErrorCode::new("two-b-sources");

/// A register or a keyword is in a case that the dialect doesn't take.
pub const WRONG_CASE: ErrorCode = ErrorCode::new("wrong-case");

/// An `if` has no `else`.
pub const MISSING_ELSE: ErrorCode = ErrorCode::new("missing-else");

/// Two labels are given one address.
pub const ADDRESS_CLASH: ErrorCode = ErrorCode::new("address-clash");

/// The two targets of an `if` don't lie 0x100 apart.
pub const BRANCH_PAIR: ErrorCode = ErrorCode::new("branch-pair");

/// Nothing gives a line an address.
pub const NO_ADDRESS: ErrorCode = ErrorCode::new("no-address");

/// The last line, or `.default`, has no jump.
pub const MISSING_JUMP: ErrorCode = ErrorCode::new("missing-jump");

/// A line has two expressions, two jumps, or one part twice.
pub const REPEATED_PART: ErrorCode = ErrorCode::new("repeated-part");

/// A line has both `rd` and `wr`.
pub const READ_WITH_WRITE: ErrorCode = ErrorCode::new("read-with-write");

/// An `if` has no expression to test.
pub const NOTHING_TESTED: ErrorCode = ErrorCode::new("nothing-tested");

/// MDR is read one cycle before a read lands in it.
pub const EARLY_MDR: ErrorCode = ErrorCode::new("early-mdr");

/// The main loop dispatches one cycle before a fetch lands in MBR.
pub const EARLY_DISPATCH: ErrorCode = ErrorCode::new("early-dispatch");

/// One instruction's microcode runs on into the next one's.
pub const FALLS_THROUGH: ErrorCode = ErrorCode::new("falls-through");

/// The program has an opcode for which there is no microcode.
pub const NO_MICROCODE: ErrorCode = ErrorCode::new("no-microcode");

/// A jump led to a word that `.default` fills.
pub const DEFAULT_REACHED: ErrorCode = ErrorCode::new("default-reached");

/// A standard instruction left another state than IJVM says.
pub const WRONG_EFFECT: ErrorCode = ErrorCode::new("wrong-effect");

/// An instruction left TOS different from the word at SP.
pub const STALE_TOS: ErrorCode = ErrorCode::new("stale-tos");

/// The microcode and the program are for different courses' tools.
pub const WRONG_DIALECT: ErrorCode = ErrorCode::new("wrong-dialect");
