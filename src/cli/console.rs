//! The three standard streams.

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use same_file::Handle;

use super::lossy::LossyText;
use crate::model::{Incoming, Program};
use crate::source::words::{visible, visible_lines};
use crate::source::{Diagnostic, Look, Source, render_all};

/// A line with no end is handed over in pieces of this size.
const MAX_PIECE_BYTES: u64 = 1 << 16;

/// Whether standard output and standard error end up in one place.
pub fn are_streams_merged() -> bool {
    match (Handle::stdout(), Handle::stderr()) {
        _ if io::stdout().is_terminal() => true,
        (Ok(output), Ok(error)) => output == error,
        _ => false,
    }
}

/// Whether a write failed because its reader has gone, as `head` does.
pub fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}

/// Writes to standard output.
pub fn print(bytes: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    if cfg!(windows) && stdout.is_terminal() {
        stdout.write_all(console_text().push(bytes).as_bytes())?;
    } else {
        stdout.write_all(bytes)?;
    }
    stdout.flush()
}

/// Writes what [`print`] has held back as the start of a character.
pub fn finish_printing() -> io::Result<()> {
    let rest = console_text().finish();
    if rest.is_empty() {
        return Ok(());
    }
    print(rest.as_bytes())
}

fn console_text() -> MutexGuard<'static, LossyText> {
    static TEXT: Mutex<LossyText> = Mutex::new(LossyText::new());
    TEXT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Writes a result to standard output. If nobody reads it, the exit status must still give the verdict.
pub fn print_verdict(text: &str) -> io::Result<()> {
    match print(format!("{text}\n").as_bytes()) {
        Err(error) if is_closed_pipe(&error) => Ok(()),
        outcome => outcome,
    }
}

/// Lines that may hold a program's text, made safe to print.
pub fn join_visibly(lines: &[String]) -> String {
    let lines: Vec<String> = lines.iter().map(|line| visible(line)).collect();
    lines.join("\n")
}

/// Writes a line that may hold a program's text to standard error.
pub fn tell(text: &str) {
    write_rendered(&(visible_lines(text) + "\n"));
}

/// Writes diagnostics to standard error.
pub fn diagnose(source: &Source, diagnostics: &[Diagnostic]) {
    write_rendered(&render_all(source, diagnostics, Look::Coloured));
}

/// Writes text that is safe already to standard error. Colours are dropped where they aren't wanted.
pub fn write_rendered(text: &str) {
    // If standard error is closed, there is no one left to tell.
    _ = anstream::stderr().write_all(text.as_bytes());
}

/// Shows how far some work is, in place of the last such text, if someone is watching.
pub fn show_progress(text: &str) {
    if io::stderr().is_terminal() {
        write_rendered(&format!("\r{text:<60}\r"));
    }
}

/// A line of standard input at a time, so that a program can prompt and then wait.
pub fn read_line() -> Incoming<Vec<u8>> {
    let mut line = Vec::new();
    let mut piece = io::stdin().lock().take(MAX_PIECE_BYTES);
    if let Err(error) = piece.read_until(b'\n', &mut line) {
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

/// Tells what the assembler has to say of a program, and of the one that it interprets.
pub fn tell_warnings(program: &Program) {
    if let Some(interpreted) = program.image.interpreted() {
        tell_warnings(interpreted);
    }
    diagnose(&program.listing.source, &program.warnings);
}
