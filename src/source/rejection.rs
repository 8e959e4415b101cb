//! Why a file can't be used.

use std::fmt;

use super::{Diagnostic, Look, Source, render_all};

/// A file that doesn't assemble, load or start: all its diagnostics, and the text they point into.
#[derive(Clone, Debug)]
pub struct Rejection {
    pub source: Source,
    /// In reading order. At least one is an error.
    pub diagnostics: Vec<Diagnostic>,
}

impl Rejection {
    /// For an error that needs no source text to show.
    pub fn of_file(name: &str, error: Diagnostic) -> Self {
        Self {
            source: Source::new(name, String::new()),
            diagnostics: vec![error],
        }
    }

    /// The error that comes first in the file.
    pub fn first_error(&self) -> &Diagnostic {
        let mut diagnostics = self.diagnostics.iter();
        let error = diagnostics.find(|diagnostic| diagnostic.is_error());
        error.expect("a file is rejected only for an error")
    }

    /// The first error and its place, on one line.
    pub fn summary(&self) -> String {
        let error = self.first_error();
        format!("{}: {}", error.location(&self.source), error.message)
    }
}

impl std::error::Error for Rejection {}

impl fmt::Display for Rejection {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&render_all(&self.source, &self.diagnostics, Look::Plain))
    }
}
