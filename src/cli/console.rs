//! Standard input and standard error.

use std::io::{self, BufRead, IsTerminal, Read, Write};

use same_file::Handle;

use crate::model::Incoming;
use crate::source::words::visible_lines;
use crate::source::{Diagnostic, Look, Source, render_all};

/// A line with no end is handed over in pieces of this size.
const MAX_PIECE_BYTES: u64 = 1 << 16;

pub fn wants_no_colour() -> bool {
    std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
}

pub fn look() -> Look {
    // An older Windows console shows the codes instead of the colours.
    if cfg!(unix) && io::stderr().is_terminal() && !wants_no_colour() {
        Look::Coloured
    } else {
        Look::Plain
    }
}

/// Whether standard output and standard error end up in one place.
pub fn are_streams_merged() -> bool {
    io::stdout().is_terminal()
        || Handle::stdout()
            .ok()
            .zip(Handle::stderr().ok())
            .is_some_and(|(out, error)| out == error)
}

/// Writes a line that may hold a program's text to standard error.
pub fn tell(text: &str) {
    write_rendered(&(visible_lines(text) + "\n"));
}

pub fn diagnose(source: &Source, diagnostics: &[Diagnostic]) {
    write_rendered(&render_all(source, diagnostics, look()));
}

/// For text that is safe already, and may be coloured.
pub fn write_rendered(text: &str) {
    // If standard error is closed, there is no one left to tell.
    _ = io::stderr().write_all(text.as_bytes());
}

/// A line at a time, so that a program can prompt and then wait.
pub fn read_line() -> Incoming<Vec<u8>> {
    let mut line = Vec::new();
    if let Err(error) = io::stdin()
        .lock()
        .take(MAX_PIECE_BYTES)
        .read_until(b'\n', &mut line)
    {
        tell(&format!("warning: can't read the input: {error}"));
    }
    // There the Enter key gives CR LF, which no course's program expects.
    if cfg!(windows) && io::stdin().is_terminal() {
        line.retain(|&byte| byte != b'\r');
    }
    if line.is_empty() {
        Incoming::Ended
    } else {
        Incoming::Ready(line)
    }
}
