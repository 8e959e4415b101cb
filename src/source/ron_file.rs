//! Reading the RON files that users keep: recordings, test cases, themes and settings.

use anyhow::{Result, anyhow, ensure};
use ron::error::{Position, SpannedError};
use ron::extensions::Extensions;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::words::{clip, did_you_mean, list};
use super::{Diagnostic, File, Line, Look, Source, Span, codes, pasted, render};

/// The version of every format so far. A file that gives none is of version 1.
pub const VERSION: u32 = 1;

#[derive(Deserialize)]
struct Versioned {
    version: Option<u32>,
}

/// Reads a file of the format that `kind` names in messages.
pub fn parse<T: DeserializeOwned>(file: &File, kind: &str) -> Result<T> {
    let source = file.to_source();
    check_version(&source, kind)?;
    options().from_str(&source.text).map_err(|error| {
        let text = render(&source, &diagnose(&source, &error, kind), Look::Plain);
        // Whoever prints it says that it is an error.
        anyhow!("{}", text.trim_start_matches("error: "))
    })
}

/// As [`parse`], but a file with nothing in it except comments gives the defaults.
pub fn parse_or_default<T: DeserializeOwned + Default>(file: &File, kind: &str) -> Result<T> {
    if skip_preamble(&file.to_source().text).is_empty() {
        return Ok(T::default());
    }
    parse(file, kind)
}

/// The text from its first value on: after any blanks, comments and `#![…]` attributes.
pub fn skip_preamble(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let closer = if text.starts_with("//") {
            "\n"
        } else if text.starts_with("/*") {
            "*/"
        } else if text.starts_with("#![") {
            "]"
        } else {
            return text;
        };
        text = text.split_once(closer).map_or("", |(_, rest)| rest);
    }
}

fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

/// The version is read by itself, since a newer file may hold fields that would be an error.
fn check_version(source: &Source, kind: &str) -> Result<()> {
    let unnamed = skip_preamble(&source.text).trim_start_matches(char::is_alphabetic);
    let versioned: Option<Versioned> = options().from_str(unnamed).ok();
    let Some(version) = versioned.and_then(|versioned| versioned.version) else {
        return Ok(());
    };
    let name = &source.name;
    ensure!(
        version <= VERSION,
        "{name} is a {kind} of version {version}, and this stackstep reads only version \
         {VERSION}: update stackstep"
    );
    ensure!(
        version > 0,
        "{name} gives version 0, and versions start at 1"
    );
    Ok(())
}

fn diagnose(source: &Source, error: &SpannedError, kind: &str) -> Diagnostic {
    let start = offset_of(source, error.span.start);
    let end = offset_of(source, error.span.end).max(start);
    let complaint = |cause: String| {
        let message = format!("this {kind} can't be read: {cause}");
        Diagnostic::error(codes::SYNTAX, Span::new(start, end), message)
    };
    match &error.code {
        ron::Error::NoSuchEnumVariant {
            expected, found, ..
        }
        | ron::Error::NoSuchStructField {
            expected, found, ..
        } => {
            let hint = did_you_mean(found, expected.iter().copied())
                .unwrap_or_else(|| format!("write {}", list(*expected, "or")));
            complaint(format!("`{}` means nothing here", clip(found))).with_hint(hint)
        }
        other => {
            let mut diagnostic = complaint(other.to_string());
            diagnostic.hint = pasting_hint(source, start, end);
            diagnostic
        }
    }
}

/// A pasted character can stop the reader at once, or end a string and so stop it later on the line.
fn pasting_hint(source: &Source, start: usize, end: usize) -> Option<String> {
    let first_line = source.line_span(source.line_at(start));
    let last_line = source.line_span(source.line_at(end));
    let text = source.slice(first_line.to(last_line));
    let is_odd_blank = |character: char| {
        (character.is_whitespace() && !character.is_ascii()) || character == '\u{200b}'
    };
    if text.contains(is_odd_blank) {
        let hint = "this line has a no-break space or the like, as pasted from a web page: \
                    type a plain space";
        return Some(hint.into());
    }
    pasted::hint_for(text)
}

fn offset_of(source: &Source, position: Position) -> usize {
    let line = Line::new(position.line.clamp(1, source.line_count()));
    let span = source.line_span(line);
    let mut characters = source.slice(span).char_indices();
    match characters.nth(position.col.saturating_sub(1)) {
        Some((offset, _)) => span.start + offset,
        None => span.end,
    }
}
