//! Gathers what an assembler finds, so that a file's mistakes are all told at once.

use super::words::{clip, count, did_you_mean};
use super::{Diagnostic, ErrorCode, Place, Rejection, Severity, Source, Span, codes};

/// Looking for a near miss costs a pass over all names, so a flood of errors goes without.
const MAX_SUGGESTIONS: usize = 100;

/// Of each severity. A diagnostic is far larger than the text that can cause it.
const MAX_KEPT: usize = 10_000;

/// The diagnostics about one file so far.
#[derive(Default)]
pub struct Report {
    kept: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
    /// The latest one that was over the limit, which its caller may still give a hint.
    dropped: Option<Diagnostic>,
}

impl Report {
    /// Adds an error, and returns it for a hint to be set.
    pub fn error(
        &mut self,
        code: ErrorCode,
        place: impl Into<Place>,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.add(Diagnostic::error(code, place, message))
    }

    /// Adds a warning, and returns it for a hint to be set.
    pub fn warning(
        &mut self,
        code: ErrorCode,
        place: impl Into<Place>,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.add(Diagnostic::warning(code, place, message))
    }

    /// Adds a diagnostic, and returns it for a hint to be set.
    pub fn add(&mut self, diagnostic: Diagnostic) -> &mut Diagnostic {
        let seen = match diagnostic.severity {
            Severity::Error => &mut self.errors,
            Severity::Warning => &mut self.warnings,
        };
        *seen += 1;
        if *seen <= MAX_KEPT {
            self.kept.push_mut(diagnostic)
        } else {
            self.dropped.insert(diagnostic)
        }
    }

    /// Reports a name that isn't known, and suggests the nearest one that is.
    ///
    /// `kind` is the noun for it in the message: "unknown label `x`".
    pub fn unknown<'a>(
        &mut self,
        code: ErrorCode,
        span: Span,
        kind: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> &mut Diagnostic {
        let message = format!("unknown {kind} `{}`", clip(name));
        let mut error = Diagnostic::error(code, span, message);
        if !self.is_flooded() {
            error.hint = did_you_mean(name, known);
        }
        self.add(error)
    }

    /// The error that was reported at a place, so that it can be given a better hint.
    pub fn error_at(&mut self, span: Span) -> Option<&mut Diagnostic> {
        let mut kept = self.kept.iter_mut();
        kept.find(|diagnostic| diagnostic.is_error() && diagnostic.place == Place::Text(span))
    }

    /// Whether there are so many diagnostics that costly hints should be skipped.
    pub fn is_flooded(&self) -> bool {
        self.kept.len() >= MAX_SUGGESTIONS
    }

    /// Whether the file will be rejected.
    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Everything that was reported, in reading order.
    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        let dropped = self.errors + self.warnings - self.kept.len();
        let mut diagnostics = self.kept;
        diagnostics.sort_by_key(Diagnostic::position);
        diagnostics.dedup();
        if dropped > 0 {
            let message = format!("{} not listed", count(dropped, "further problem"));
            let note = Diagnostic::warning(codes::TOO_MANY_PROBLEMS, Place::WholeFile, message);
            diagnostics.push(note);
        }
        diagnostics
    }

    /// The warnings, or everything as a rejection if there is an error.
    pub fn finish(self, source: &Source) -> Result<Vec<Diagnostic>, Rejection> {
        if !self.has_errors() {
            return Ok(self.into_diagnostics());
        }
        Err(Rejection {
            source: source.clone(),
            diagnostics: self.into_diagnostics(),
        })
    }
}
