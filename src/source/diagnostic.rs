//! Errors and warnings as data, which the command line and the screen both render.

use super::words::{clip, did_you_mean};
use super::{Source, Span};

/// Looking for a near miss costs a pass over all names, so a flood of errors goes without.
const MAX_SUGGESTIONS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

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

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub place: Place,
    pub message: String,
    pub hint: Option<String>,
}

impl Diagnostic {
    pub fn error(place: impl Into<Place>, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            place: place.into(),
            message: message.into(),
            hint: None,
        }
    }

    pub fn warning(place: impl Into<Place>, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(place, message)
        }
    }

    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        Self {
            hint: Some(hint.into()),
            ..self
        }
    }

    pub fn hint(&mut self, hint: impl Into<String>) {
        self.hint = Some(hint.into());
    }

    /// Sets the hint unless there is a better one already.
    pub fn or_hint(&mut self, hint: impl Into<String>) {
        self.hint.get_or_insert_with(|| hint.into());
    }

    pub fn line(&self, source: &Source) -> Option<usize> {
        match self.place {
            Place::Text(span) => Some(source.line_at(span.start)),
            _ => None,
        }
    }

    /// `FILE:LINE:COLUMN`, or as near to that as it is known.
    pub fn location(&self, source: &Source) -> String {
        match self.place {
            Place::Text(span) => {
                format!(
                    "{}:{}:{}",
                    source.name,
                    source.line_at(span.start),
                    source.column_at(span.start)
                )
            }
            Place::Byte(offset) => format!("{}, byte {offset}", source.name),
            Place::WholeFile => source.name.clone(),
        }
    }

    /// The key that sorts diagnostics into reading order.
    pub fn position(&self) -> usize {
        match self.place {
            Place::Text(Span { start, .. }) | Place::Byte(start) => start,
            Place::WholeFile => usize::MAX,
        }
    }
}

/// Why a file can't be used, with the text that the diagnostics point into.
#[derive(Clone, Debug)]
pub struct Rejection {
    pub source: Source,
    pub diagnostics: Vec<Diagnostic>,
}

impl Rejection {
    /// For a fault that needs no source text to show.
    pub fn of_file(name: &str, diagnostic: Diagnostic) -> Self {
        Self {
            source: Source::new(name, String::new()),
            diagnostics: vec![diagnostic],
        }
    }
}

/// Gathers what an assembler finds, so that a file's errors are all told at once.
#[derive(Default)]
pub struct Report {
    diagnostics: Vec<Diagnostic>,
}

impl Report {
    pub fn error(
        &mut self,
        place: impl Into<Place>,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.add(Diagnostic::error(place, message))
    }

    pub fn warning(
        &mut self,
        place: impl Into<Place>,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.add(Diagnostic::warning(place, message))
    }

    pub fn add(&mut self, diagnostic: Diagnostic) -> &mut Diagnostic {
        self.diagnostics.push_mut(diagnostic)
    }

    /// Reports a name that isn't known, and suggests the nearest one that is.
    pub fn unknown<'a>(
        &mut self,
        span: Span,
        kind: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> &mut Diagnostic {
        let hint = if self.is_flooded() {
            None
        } else {
            did_you_mean(name, known)
        };
        self.add(Diagnostic {
            hint,
            ..Diagnostic::error(span, format!("unknown {kind} `{}`", clip(name)))
        })
    }

    /// Whether there are so many diagnostics that costly hints should be skipped.
    pub fn is_flooded(&self) -> bool {
        self.diagnostics.len() >= MAX_SUGGESTIONS
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics
            .iter()
            .any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// The warnings, or everything as a rejection if there is an error.
    pub fn finish(mut self, source: &Source) -> Result<Vec<Diagnostic>, Rejection> {
        self.diagnostics.sort_by_key(Diagnostic::position);
        self.diagnostics.dedup();
        if self.has_errors() {
            Err(Rejection {
                source: source.clone(),
                diagnostics: self.diagnostics,
            })
        } else {
            Ok(self.diagnostics)
        }
    }
}
