//! Bytes to text, places in that text, and diagnostics as data.

pub mod codes;
mod decode;
mod diagnostic;
mod file;
mod line;
pub mod pasted;
mod rejection;
mod render;
mod report;
mod text;
pub mod words;

pub use codes::ErrorCode;
pub use decode::{decode, is_text, lossy_chars};
pub use diagnostic::{Diagnostic, Place, Severity};
pub use file::{File, write_atomically};
pub use line::Line;
pub use rejection::Rejection;
pub use render::{Look, render, render_all};
pub use report::Report;
pub use text::{Source, Span};
