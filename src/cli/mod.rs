//! The command line.

mod arguments;
mod asm;
mod check;
mod console;
mod course_tools;
mod debug;
mod disasm;
mod exit;
mod open;
mod options;
mod run;
mod samples;
mod script;
mod test;
mod trace;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches};

use self::arguments::{Arguments, Subcommand};
use self::course_tools::Tool;
use self::exit::Exit;
use crate::debugger::Refusal;

pub fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().collect();
    let outcome = match Tool::invoked_by(&words) {
        Some((tool, rest)) => tool.run(rest),
        None => dispatch(words),
    };
    ExitCode::from(outcome.unwrap_or_else(report) as u8)
}

fn dispatch(words: Vec<OsString>) -> Result<Exit> {
    let command = Arguments::command();
    let subcommands: Vec<String> = command
        .get_subcommands()
        .map(|own| own.get_name().into())
        .collect();
    let matches =
        &command.get_matches_from(words.into_iter().map(arguments::decimal_if_negative_hex));
    let arguments = Arguments::from_arg_matches(matches)?;
    match arguments.subcommand {
        None => debug::main(&arguments.debugger, &subcommands),
        Some(Subcommand::Run(options)) => run::main(&options),
        Some(Subcommand::Trace(options)) => trace::main(&options),
        Some(Subcommand::Script(options)) => script::main(
            &options,
            matches.subcommand().map_or(matches, |(_, own)| own),
        ),
        Some(Subcommand::Asm(options)) => asm::main(&options),
        Some(Subcommand::Disasm(options)) => disasm::main(&options),
        Some(Subcommand::Check(options)) => check::main(&options),
        Some(Subcommand::Test(options)) => test::main(&options),
        Some(Subcommand::Samples(options)) => samples::main(&options),
        Some(Subcommand::Ijvm { words }) => Tool::Interpreter.run(&words),
        Some(Subcommand::IjvmAsm { words }) => Tool::Assembler.run(&words),
        Some(Subcommand::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "stackstep", &mut script);
            io::stdout().write_all(&script)?;
            Ok(Exit::Success)
        }
        Some(Subcommand::Man { folder }) => {
            match folder {
                Some(folder) => clap_mangen::generate_to(Arguments::command(), folder)?,
                None => clap_mangen::Man::new(Arguments::command()).render(&mut io::stdout())?,
            }
            Ok(Exit::Success)
        }
    }
}

fn report(error: anyhow::Error) -> Exit {
    if error
        .downcast_ref::<io::Error>()
        .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
    {
        return Exit::Success;
    } else if let Some(Refusal(rejection)) = error.downcast_ref() {
        console::diagnose(&rejection.source, &rejection.diagnostics);
        return Exit::Rejected;
    }
    console::tell(&format!("error: {error:#}"));
    Exit::Usage
}
