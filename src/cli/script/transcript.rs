//! What a script prints for each command.

use std::io::{self, Write};

use serde_json::Value as Json;

use crate::cli::console;
use crate::commands::{Answer, Debugger, Exported, Move, Saved, json, wording};
use crate::source::words::visible;

/// The output is echoed in pieces of about this size, since it can be most of the memory in use.
const ECHO_PIECE: usize = 1 << 16;

pub struct Transcript {
    pub is_json: bool,
}

impl Transcript {
    pub fn answer(
        &self,
        answer: &Answer,
        debugger: &Debugger,
        is_input_exhausted: bool,
    ) -> io::Result<()> {
        if self.is_json || matches!(answer, Answer::State) {
            return print_json(&json::answer(answer, debugger, is_input_exhausted));
        }
        if let Some(moved) = answer.movement() {
            tell_what_happened(moved, debugger)?;
        }
        print_lines(&wording::transcript(answer, debugger, is_input_exhausted))
    }

    pub fn saved(&self, saved: &Saved, debugger: &Debugger) -> io::Result<()> {
        if self.is_json {
            return print_json(&json::saved(saved, debugger));
        }
        print_lines(&[wording::saved(saved)])
    }

    pub fn exported(&self, exported: &Exported) -> io::Result<()> {
        if self.is_json {
            return print_json(&json::exported(exported));
        }
        print_lines(&wording::exported(exported))
    }

    pub fn failure(
        &self,
        command: &str,
        code: &str,
        message: &str,
        debugger: &Debugger,
    ) -> io::Result<()> {
        console::tell(&format!("error: {command}: {message}"));
        if self.is_json {
            console::print_verdict(&json::failure(code, message, debugger).to_string())?;
        }
        Ok(())
    }
}

fn print_json(object: &Json) -> io::Result<()> {
    // An answer can hold all the output, so its text is not made in one piece.
    let mut out = io::BufWriter::with_capacity(ECHO_PIECE, io::stdout().lock());
    serde_json::to_writer(&mut out, object)?;
    out.write_all(b"\n")?;
    out.flush()
}

fn print_lines(lines: &[String]) -> io::Result<()> {
    let mut text = String::new();
    for line in lines {
        // Only JSON may start a line with a brace.
        if line.starts_with('{') {
            text.push(' ');
        }
        text += &visible(line);
        text.push('\n');
    }
    console::print(text.as_bytes())
}

/// The output and the warnings that a move brought.
fn tell_what_happened(moved: &Move, debugger: &Debugger) -> io::Result<()> {
    let timeline = debugger.session().timeline();
    let listing = debugger.session().listing();
    echo(debugger.output_of(moved))?;
    let warnings = timeline.warnings().iter().skip(moved.old_warnings);
    let diagnostics: Vec<_> = warnings
        .map(|warning| warning.diagnostic(listing))
        .collect();
    console::diagnose(&listing.source, &diagnostics);
    Ok(())
}

/// Shows what the program printed, each line behind a bar.
fn echo(output: &[u8]) -> io::Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    for line in output.split_inclusive(|&byte| byte == b'\n') {
        let line = line
            .strip_suffix(b"\r\n")
            .or(line.strip_suffix(b"\n"))
            .unwrap_or(line);
        out.write_all(b"| ")?;
        for chunk in line.utf8_chunks() {
            let mut text = chunk.valid();
            while !text.is_empty() {
                let (piece, rest) = text.split_at(text.floor_char_boundary(ECHO_PIECE));
                out.write_all(visible(piece).as_bytes())?;
                text = rest;
            }
            if !chunk.invalid().is_empty() {
                write!(out, "{}", char::REPLACEMENT_CHARACTER)?;
            }
        }
        out.write_all(b"\n")?;
    }
    out.flush()
}
