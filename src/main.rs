//! stackstep steps forward and backward through programs for the stack machines that universities teach.
//!
//! Each row of rooms imports only from the rows below it:
//!
//! - [`cli`], [`tui`] and [`export`]: the front ends, which with [`files`] alone touch files, the clock and the terminal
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
mod export;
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

/// The limits on nesting are safe with this much stack. Windows may give a main thread only 1 MiB.
const LEAST_STACK_BYTES: usize = 4 << 20;

fn main() -> std::process::ExitCode {
    stacker::maybe_grow(LEAST_STACK_BYTES, 2 * LEAST_STACK_BYTES, cli::main)
}
