//! Bytes to text, places in that text, and diagnostics as data.

pub mod codes;
mod decode;
mod diagnostic;
mod draft;
pub mod escapes;
mod file;
mod line;
mod line_map;
mod packed;
pub mod pasted;
mod rejection;
mod render;
mod report;
pub mod ron_file;
mod text;
pub mod tokens;
pub mod words;

pub use codes::ErrorCode;
pub use decode::{decode, is_text};
pub use diagnostic::{Diagnostic, Place, Severity};
pub use draft::Draft;
pub use file::{File, MAX_FILE_BYTES};
pub use line::Line;
pub use line_map::LineMap;
pub use packed::{Packable, PackedVec};
pub use rejection::Rejection;
pub use render::{Look, render, render_all};
pub use report::Report;
pub use text::{Source, Span, Text};
