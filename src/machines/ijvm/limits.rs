//! How large a program can be.

use super::dialect::FIRST_BUILTIN;
use crate::source::{Diagnostic, Place, codes};

/// The indices above these mean the built-in methods. Each method takes a word.
pub const MAX_POOL_WORDS: usize = FIRST_BUILTIN;

/// The machine's whole memory, which the code shares with the pool and the stack.
const MEMORY_BYTES: usize = 640 * 1024;

/// Refuses a program that could never start, before it is decoded.
pub fn check_size(code_bytes: usize, pool_words: usize) -> Result<(), Diagnostic> {
    if code_bytes + 4 * pool_words > MEMORY_BYTES {
        let message = "the program doesn't fit in the machine's 640 KiB";
        return Err(Diagnostic::error(
            codes::LIMIT_EXCEEDED,
            Place::WholeFile,
            message,
        ));
    }
    Ok(())
}

/// The error for a program with too many methods and constants.
pub fn pool_is_full() -> Diagnostic {
    let message = format!("the constant pool needs more than its {MAX_POOL_WORDS} words");
    Diagnostic::error(codes::LIMIT_EXCEEDED, Place::WholeFile, message)
        .with_hint("each method takes one, and so does each different value of `ldc_w`")
}
