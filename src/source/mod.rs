//! Bytes to text, places in that text, and diagnostics as data.

mod decode;
mod diagnostic;
mod file;
pub mod pasted;
mod render;
mod text;
pub mod words;

pub use decode::{decode, is_text, lossy_chars};
pub use diagnostic::{Diagnostic, Place, Rejection, Report, Severity};
pub use file::{File, write_atomically};
pub use render::{Look, render, render_all};
pub use text::{Source, Span};
