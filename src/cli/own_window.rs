//! A start by a double click or a dropped file, for which Windows opens a window that ends with us.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::{env, thread};

use clap::CommandFactory;

use super::arguments::Arguments;
use super::console;

/// A console that no shell shares. Dropping it waits, if there is something to read in it.
pub struct OwnWindow {
    pub shows_an_error: bool,
}

impl OwnWindow {
    /// The window, if the debugger was started in one of its own. `words` follow the program's name.
    pub fn of_debugger(words: &[OsString]) -> Option<Self> {
        if !is_alone_in_console() || !io::stdin().is_terminal() || !io::stderr().is_terminal() {
            return None;
        }
        // A subcommand may have been started by another program, with nobody there to press a key.
        if let Some(first) = words.first()
            && Arguments::command().find_subcommand(first).is_some()
        {
            return None;
        }
        if let [file] = words {
            work_beside(Path::new(file));
        }
        Some(Self {
            shows_an_error: false,
        })
    }
}

impl Drop for OwnWindow {
    fn drop(&mut self) {
        if self.shows_an_error || thread::panicking() {
            console::tell("\nPress Enter to close this window.");
            console::read_line();
        }
    }
}

/// Explorer may start us in a folder of the system, where `save` and the picker are of no use.
fn work_beside(file: &Path) {
    if file.is_absolute()
        && let Some(folder) = file.parent()
    {
        // If the folder isn't there, opening the file says so.
        _ = env::set_current_dir(folder);
    }
}

#[cfg(windows)]
fn is_alone_in_console() -> bool {
    // The list is padded with zeros.
    win32console::console::WinConsole::get_process_list()
        .is_ok_and(|ids| ids.iter().filter(|&&id| id != 0).count() == 1)
}

/// The Mac's Terminal keeps its window open by itself.
#[cfg(not(windows))]
fn is_alone_in_console() -> bool {
    false
}
