//! stackstep steps forward and backward through programs for the stack machines that universities teach.
//!
//! Each row of rooms imports only from the rows below it:
//!
//! - [`cli`] and [`tui`]: the front ends, which with [`files`] alone touch files, the clock and the terminal
//! - [`classroom`]: cases, marking and the samples
//! - [`commands`]: the command language, and the words for every answer
//! - [`inquiry`] and [`check`]: questions about a run, and about a program
//! - [`session`]: one program being debugged
//! - [`timeline`]: any step of a run, and a replay of any stretch
//! - [`machines`]: a folder for each machine
//! - [`model`] and [`source`]: what every machine is to the rooms above; text, places and diagnostics

mod check;
mod classroom;
mod cli;
mod commands;
mod files;
mod inquiry;
mod machines;
mod model;
mod session;
mod source;
#[cfg(test)]
mod testing;
mod timeline;
mod tui;

fn main() -> std::process::ExitCode {
    cli::main()
}
