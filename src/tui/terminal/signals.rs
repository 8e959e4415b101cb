//! Signals that end the process, and a terminal that closes.
//!
//! They get threads of their own, since the main one may be deep in a run.

use std::io::{self, IsTerminal};
use std::time::Duration;
use std::{process, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::{job_control, modes, rescue};

const LOOK_FOR_TERMINAL_EVERY: Duration = Duration::from_millis(500);

/// Starts the threads.
pub fn watch() -> io::Result<()> {
    let mut signals = Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT])?;
    thread::Builder::new().spawn(move || signals.forever().for_each(handle))?;
    thread::Builder::new().spawn(end_with_the_terminal)?;
    Ok(())
}

fn handle(signal: i32) {
    // Ctrl-C in the editor is meant for the editor.
    if matches!(signal, SIGINT | SIGQUIT) && !modes::is_taken() {
        return;
    }
    job_control::allow_restoring_from_background();
    modes::leave();
    rescue::save();
    _ = emulate_default_handler(signal);
}

/// A closed terminal sends no SIGHUP to a process that it doesn't control, and crossterm then spins.
fn end_with_the_terminal() {
    while io::stdout().is_terminal() {
        thread::sleep(LOOK_FOR_TERMINAL_EVERY);
    }
    rescue::save();
    process::exit(128 + SIGHUP);
}
