//! The command line: a file for each subcommand, and the flags that they share.

mod arguments;
mod asm;
mod check;
mod console;
mod course_microcode;
mod course_tools;
mod debug;
mod disasm;
mod exit;
mod expectation;
mod export;
mod hunt;
mod lossy;
mod manual;
mod open;
mod options;
mod own_window;
mod paths;
mod run;
mod samples;
mod script;
mod stdin_host;
mod test;
mod trace;

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches};

use self::arguments::{Arguments, Subcommand};
use self::course_tools::{IjvmTool, Tool};
use self::exit::Exit;
use self::own_window::OwnWindow;
use crate::source::Rejection;

/// Does what the command line says.
pub fn main() -> ExitCode {
    let words: Vec<OsString> = std::env::args_os().collect();
    if let Some(invocation) = Tool::invoked_by(&words) {
        let outcome = invocation.tool.run(invocation.words);
        return outcome.unwrap_or_else(report).into();
    }
    let mut window = OwnWindow::of_debugger(words.get(1..).unwrap_or_default());
    let exit = dispatch(words).unwrap_or_else(report);
    if let Some(window) = &mut window {
        window.shows_an_error = exit != Exit::Success;
    }
    exit.into()
}

fn dispatch(words: Vec<OsString>) -> Result<Exit> {
    let command = Arguments::command();
    let words = arguments::with_decimal_arguments(words, &command);
    let matches = match command.try_get_matches_from(words) {
        Ok(matches) => matches,
        Err(complaint) if complaint.use_stderr() => {
            // If standard error is closed, there is no one left to tell.
            _ = complaint.print();
            return Ok(Exit::Usage);
        }
        Err(help) => help.exit(),
    };
    let arguments = Arguments::from_arg_matches(&matches)?;
    let Some(subcommand) = arguments.subcommand else {
        return debug::main(&arguments.debugger);
    };
    match subcommand {
        Subcommand::Hunt(options) => hunt::main(&options),
        Subcommand::Run(options) => run::main(&options),
        Subcommand::Trace(options) => trace::main(&options),
        Subcommand::Script(options) => {
            let (_, own_matches) = matches.subcommand().expect("a subcommand was given");
            script::main(&options, own_matches)
        }
        Subcommand::Export(options) => export::main(&options),
        Subcommand::Asm(options) => asm::main(&options),
        Subcommand::Disasm(options) => disasm::main(&options),
        Subcommand::Check(mut options) => {
            options.files = paths::all_files(&options.files);
            check::main(&options)
        }
        Subcommand::Test(mut options) => {
            options.files = paths::all_files(&options.files);
            test::main(&options)
        }
        Subcommand::Samples(options) => samples::main(&options),
        Subcommand::Ijvm { words } => IjvmTool::Interpreter.run(&words),
        Subcommand::IjvmAsm { words } => IjvmTool::Assembler.run(&words),
        Subcommand::Mic1 { words } => Tool::Simulator.run(&words),
        Subcommand::Mic1Asm { words } => Tool::MicroAssembler.run(&words),
        Subcommand::Completions { shell } => manual::completions(shell),
        Subcommand::Man { folder } => manual::man(folder.as_deref()),
    }
}

fn report(error: anyhow::Error) -> Exit {
    if error.downcast_ref().is_some_and(console::is_closed_pipe) {
        return Exit::Success;
    }
    if let Some(rejection) = error.downcast_ref::<Rejection>() {
        console::diagnose(&rejection.source, &rejection.diagnostics);
        return Exit::Rejected;
    }
    console::tell(&format!("error: {error:#}"));
    Exit::Usage
}
