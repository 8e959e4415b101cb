//! How large a program can be.

/// Of methods, of constants, of errors, and of one method's variables.
pub const MAX_COUNT: usize = 255;

/// Of a name or a message, in UTF-16.
pub const MAX_TEXT_BYTES: usize = 255;

/// Of one method's code.
pub const MAX_METHOD_BYTES: usize = 65_535;
