//! Signals, and a terminal that closes. They get threads of their own, since the main one may be
//! deep in a run.

use std::io::{self, IsTerminal};
use std::time::Duration;
use std::{process, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
use signal_hook::iterator::Signals;
use signal_hook::low_level::{emulate_default_handler, raise};

use super::modes;

const LOOK_FOR_TERMINAL_EVERY: Duration = Duration::from_millis(500);

/// Starts the threads.
pub fn watch() -> io::Result<()> {
    let mut signals = Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP])?;
    thread::Builder::new().spawn(move || signals.forever().for_each(handle))?;
    thread::Builder::new().spawn(end_with_the_terminal)?;
    Ok(())
}

/// Stops the process.
pub fn stop() -> io::Result<()> {
    emulate_default_handler(SIGTSTP)
}

fn handle(signal: i32) {
    // Ctrl-C in the editor is meant for the editor.
    if matches!(signal, SIGINT | SIGQUIT) && !modes::is_taken() {
        return;
    }
    let was_taken = modes::leave();
    _ = emulate_default_handler(signal);
    // Only a stop comes back. The event that a resize raises makes the main thread draw again.
    if was_taken && modes::enter().is_ok() {
        _ = raise(SIGWINCH);
    }
}

/// A closed terminal sends no SIGHUP to a process that it doesn't control, and crossterm then spins.
fn end_with_the_terminal() {
    while io::stdout().is_terminal() {
        thread::sleep(LOOK_FOR_TERMINAL_EVERY);
    }
    process::exit(128 + SIGHUP);
}
