//! How large a program can be.

use super::dialect::FIRST_BUILTIN;
use crate::source::{Diagnostic, Place, codes};

/// The indices above these mean the built-in methods. Each method takes a word.
pub const MAX_POOL_WORDS: usize = FIRST_BUILTIN;

/// The error for a program with too many methods and constants.
pub fn pool_is_full() -> Diagnostic {
    let message = format!("the constant pool needs more than its {MAX_POOL_WORDS} words");
    Diagnostic::error(codes::LIMIT_EXCEEDED, Place::WholeFile, message)
        .with_hint("each method takes one, and so does each different value of `ldc_w`")
}
