//! The subcommands. Help, completions and the man page are made from these.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Arg, Command, Parser};

use super::options::RunOptions;
use super::{asm, check, debug, disasm, export, hunt, samples, script, test};

/// A beginner reads from the top, so the first things to type come before the lists.
const HELP_TEMPLATE: &str = "\
{about}

Start here:
  stackstep                        pick a sample, or a program in this folder
  stackstep samples change.ejvm    copy a sample with a bug into this folder
  stackstep run change.ejvm        run it
  stackstep change.ejvm            debug it; press ? for the keys
  stackstep hunt change.ejvm --expect-text \"8\\n\"
                                   say what it should print, and see the line
  stackstep run yours.txt --input-text \"21\\n\"
                                   give a program of your own its input

{usage-heading} {usage}

{all-args}{after-help}";

const EXIT_STATUSES: &str = "\
Exit status:
  0  normal end
  1  a fault at run time, wrong output, or a failed test or script command
  2  wrong usage, or a file that can't be read
  3  the program doesn't assemble or load
  4  --max-steps was reached";

/// Step forward and backward through programs for teaching stack machines
#[derive(Parser)]
#[command(name = "stackstep", version, args_conflicts_with_subcommands = true)]
#[command(help_template = HELP_TEMPLATE, after_help = EXIT_STATUSES)]
pub struct Arguments {
    #[command(subcommand)]
    pub subcommand: Option<Subcommand>,
    #[command(flatten)]
    pub debugger: debug::Options,
}

#[derive(clap::Subcommand)]
pub enum Subcommand {
    /// Find the line to look at, given what the program should print
    #[command(after_help = "Example:\n  stackstep hunt change.ejvm --expect-text \"8\\n\"")]
    Hunt(hunt::Options),
    /// Run a program, and print its output as its course's tool does
    #[command(after_help = "Example:\n  stackstep run double.ejvm --input-text \"21\\n\"")]
    Run(RunOptions),
    /// Run a program, and print a line for each step
    #[command(after_help = "Example:\n  stackstep trace triangle.j 3")]
    Trace(RunOptions),
    /// Run debugger commands with no screen
    #[command(
        after_help = "Example:\n  stackstep script fib.ejvm -e \"break fib\" -e continue -e \"why n\""
    )]
    Script(script::Options),
    /// Make a figure for a slide, or a page that steps through a program in a browser
    #[command(
        after_help = "Examples:\n  stackstep export fib.ejvm --goto 24 -o step.svg\n  \
        stackstep export frames.stackstep -o lesson.html"
    )]
    Export(export::Options),
    /// Write a program in its machine's executable format
    #[command(after_help = "Example:\n  stackstep asm fib.ejvm -o fib.ejx")]
    Asm(asm::Options),
    /// Print source that assembles to the same code
    #[command(after_help = "Example:\n  stackstep disasm fib.ejx")]
    Disasm(disasm::Options),
    /// Report errors and likely bugs, without running
    #[command(after_help = "Example:\n  stackstep check --deny-warnings *.jas")]
    Check(check::Options),
    /// Run programs against expected results
    #[command(
        after_help = "Examples:\n  stackstep test cases.ron handins/*.ejvm\n  \
        stackstep test cases.ron --class download.zip --csv marks.csv"
    )]
    Test(test::Options),
    /// List the built-in samples, or copy one into this folder
    #[command(after_help = "Example:\n  stackstep samples ejvm/fib.ejvm")]
    Samples(samples::Options),
    /// Stand in for the Aarhus course's `ijvm`
    #[command(override_usage = "stackstep ijvm [-f SPEC] [-s] FILE [ARG...]")]
    Ijvm {
        #[arg(allow_hyphen_values = true, hide = true)]
        words: Vec<OsString>,
    },
    /// Stand in for the Aarhus course's `ijvm-asm`
    #[command(override_usage = "stackstep ijvm-asm [-f SPEC] [IN [OUT]]")]
    IjvmAsm {
        #[arg(allow_hyphen_values = true, hide = true)]
        words: Vec<OsString>,
    },
    /// Stand in for the Aarhus course's `mic1`
    #[command(
        override_usage = "stackstep mic1 [-f SPEC] [-s] [-b MNEMONIC] [-t] STORE [FILE ARG...]"
    )]
    Mic1 {
        #[arg(allow_hyphen_values = true, hide = true)]
        words: Vec<OsString>,
    },
    /// Stand in for the Aarhus course's `mic1-asm`
    #[command(override_usage = "stackstep mic1-asm [IN [OUT]]")]
    Mic1Asm {
        #[arg(allow_hyphen_values = true, hide = true)]
        words: Vec<OsString>,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page, or write all of them into a folder
    Man { folder: Option<PathBuf> },
}

/// Writes main's negative hex arguments in decimal, since clap takes `-5` for a value but `-0x10` for flags.
///
/// A flag's value, and whatever follows `--`, is left as it is.
pub fn with_decimal_arguments(mut words: Vec<OsString>, command: &Command) -> Vec<OsString> {
    let mut is_a_value = false;
    for word in &mut words {
        if *word == "--" && !is_a_value {
            break;
        }
        if !is_a_value && let Some(decimal) = word.to_str().and_then(negative_hex_in_decimal) {
            *word = decimal.into();
        }
        let is_a_flag_with_a_value = word
            .to_str()
            .is_some_and(|word| takes_a_value(word, command));
        is_a_value = is_a_flag_with_a_value && !is_a_value;
    }
    words
}

fn negative_hex_in_decimal(word: &str) -> Option<String> {
    let digits = word.strip_prefix("-0x").or(word.strip_prefix("-0X"))?;
    let magnitude = u32::from_str_radix(digits, 16).ok()?;
    Some(format!("-{magnitude}"))
}

fn takes_a_value(word: &str, command: &Command) -> bool {
    let is_that_flag = |flag: &Arg| {
        let long = flag.get_long().map(|long| format!("--{long}"));
        let short = flag.get_short().map(|short| format!("-{short}"));
        long.as_deref() == Some(word) || short.as_deref() == Some(word)
    };
    let commands = command.get_subcommands().chain([command]);
    let mut flags = commands.flat_map(Command::get_arguments);
    word.starts_with('-')
        && flags.any(|flag| flag.get_action().takes_values() && is_that_flag(flag))
}
