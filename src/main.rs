//! stackstep steps forward and backward through programs for the stack machines that universities teach.
//!
//! Each layer imports only from those below it:
//!
//! - [`cli`]: arguments and exit statuses, a file for each subcommand
//! - [`tui`]: the screen
//! - [`debugger`]: commands, breakpoints, searches through time, recordings
//! - [`timeline`]: any step of a run, on demand
//! - [`machines`]: a folder for each machine
//! - [`model`]: what every machine is to the layers above
//! - [`source`]: bytes to text, places, diagnostics

mod check;
mod cli;
mod debugger;
mod machines;
mod model;
mod source;
#[cfg(test)]
mod testing;
mod timeline;
mod tui;

fn main() -> std::process::ExitCode {
    cli::main()
}
