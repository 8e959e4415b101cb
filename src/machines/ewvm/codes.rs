//! The codes that only EWVM gives, beside those of every machine.

use crate::source::ErrorCode;
pub use crate::source::codes::*;

/// CHECK finds a number outside its bounds.
pub const CHECK_FAILED: ErrorCode = ErrorCode::new("check-failed");

/// ATOI or ATOF is given a string that doesn't start with a number.
pub const NOT_A_NUMBER: ErrorCode = ErrorCode::new("not-a-number");

/// CHARAT or CHRCODE asks for a character that the string doesn't have.
pub const NO_SUCH_CHARACTER: ErrorCode = ErrorCode::new("no-such-character");

/// A cell at a negative index of the stack is used.
pub const BELOW_STACK: ErrorCode = ErrorCode::new("below-stack");

/// A quotient doesn't fit in 32 bits, and wraps round.
pub const QUOTIENT_WRAPS: ErrorCode = ErrorCode::new("quotient-wraps");

/// A string is cut to the longest that the machine keeps.
pub const STRING_CUT: ErrorCode = ErrorCode::new("string-cut");

/// EQUAL is given two strings with the same text, and compares their addresses.
pub const STRINGS_COMPARED: ErrorCode = ErrorCode::new("strings-compared");

/// EQUAL is given a number and a string, which are never equal.
pub const NUMBER_AGAINST_STRING: ErrorCode = ErrorCode::new("number-against-string");

/// DUP with a count above 1 seems to be meant as COPY.
pub const DUP_FOR_COPY: ErrorCode = ErrorCode::new("dup-for-copy");

/// A run takes more instructions than the web VM allows.
pub const OVER_WEB_CAP: ErrorCode = ErrorCode::new("over-web-cap");
