//! Errors and warnings as data, which the command line and the screen both render.

use super::{ErrorCode, Line, Source, Span};

/// Whether a diagnostic keeps the program from running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// What a diagnostic points at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Text(Span),
    /// An offset in a file that has no source.
    Byte(usize),
    WholeFile,
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self::Text(span)
    }
}

/// One thing that is wrong with a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: ErrorCode,
    pub place: Place,
    pub message: String,
    /// What to do about it. It states only what is so, and says "perhaps" where it guesses.
    pub hint: Option<String>,
}

impl Diagnostic {
    /// An error with no hint.
    pub fn error(code: ErrorCode, place: impl Into<Place>, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            code,
            place: place.into(),
            message: message.into(),
            hint: None,
        }
    }

    /// A warning with no hint.
    pub fn warning(code: ErrorCode, place: impl Into<Place>, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(code, place, message)
        }
    }

    /// The same, with this hint.
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hint(hint);
        self
    }

    /// Sets the hint.
    pub fn hint(&mut self, hint: impl Into<String>) {
        self.hint = Some(hint.into());
    }

    /// Sets the hint unless there is a better one already.
    pub fn or_hint(&mut self, hint: impl Into<String>) {
        if self.hint.is_none() {
            self.hint(hint);
        }
    }

    /// Whether it keeps the program from running.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The line that it starts on, if it points into text.
    pub fn line(&self, source: &Source) -> Option<Line> {
        match self.place {
            Place::Text(span) => Some(source.line_at(span.start)),
            Place::Byte(_) | Place::WholeFile => None,
        }
    }

    /// `FILE:LINE:COLUMN`, or as near to that as it is known.
    pub fn location(&self, source: &Source) -> String {
        let name = &source.name;
        match self.place {
            Place::Text(span) => {
                let line = source.line_at(span.start);
                let column = source.column_at(span.start);
                format!("{name}:{line}:{column}")
            }
            Place::Byte(offset) => format!("{name}, byte {offset}"),
            Place::WholeFile => name.clone(),
        }
    }

    /// The key that sorts diagnostics into reading order.
    pub fn position(&self) -> usize {
        match self.place {
            Place::Text(span) => span.start,
            Place::Byte(offset) => offset,
            Place::WholeFile => usize::MAX,
        }
    }
}
