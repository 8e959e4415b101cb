//! Reading the RON files that users keep: recordings, test cases, themes and settings.

use anyhow::{Result, anyhow, ensure};
use ron::extensions::Extensions;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::source::words::{clip, did_you_mean, list};
use crate::source::{Diagnostic, File, Look, Source, Span, render};

/// The version of every format so far. A file that gives none is of version 1.
pub const VERSION: u32 = 1;

#[derive(Deserialize)]
struct Versioned {
    version: Option<u32>,
}

/// `kind` names the format in messages.
pub fn parse<T: DeserializeOwned>(file: &File, kind: &str) -> Result<T> {
    let source = file.to_source();
    let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    // Read apart, since a newer file may hold fields that would be an error below.
    let bare = source
        .text
        .trim_start()
        .trim_start_matches(char::is_alphabetic);
    if let Ok(Versioned {
        version: Some(version),
    }) = options.from_str(bare)
    {
        ensure!(
            version <= VERSION,
            "{} is a {kind} of version {version}, and this stackstep reads only version {VERSION}: update stackstep",
            file.name
        );
        ensure!(
            version > 0,
            "{} gives version 0, and versions start at 1",
            file.name
        );
    }
    options.from_str(&source.text).map_err(|error| {
        let at = offset_of(&source, error.span.start.line, error.span.start.col);
        let span = Span::new(
            at,
            offset_of(&source, error.span.end.line, error.span.end.col).max(at),
        );
        let (cause, hint) = match &error.code {
            ron::Error::NoSuchEnumVariant {
                expected, found, ..
            }
            | ron::Error::NoSuchStructField {
                expected, found, ..
            } => {
                let hint = did_you_mean(found, expected.iter().copied())
                    .unwrap_or_else(|| format!("write {}", list(*expected, "or")));
                (format!("`{}` means nothing here", clip(found)), Some(hint))
            }
            other => (other.to_string(), None),
        };
        let diagnostic = Diagnostic {
            hint,
            ..Diagnostic::error(
                crate::source::codes::UNSORTED,
                span,
                format!("this {kind} can't be read: {cause}"),
            )
        };
        anyhow!(
            "{}",
            render(&source, &diagnostic, Look::Plain).trim_start_matches("error: ")
        )
    })
}

fn offset_of(source: &Source, line: usize, column: usize) -> usize {
    let line = source.line_span(crate::source::Line::new(line.clamp(1, source.line_count())));
    source
        .slice(line)
        .char_indices()
        .nth(column.saturating_sub(1))
        .map_or(line.end, |(offset, _)| line.start + offset)
}
