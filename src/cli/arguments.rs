//! The subcommands. Help, completions and the man page are made from these.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Parser;

use super::options::RunOptions;
use super::{asm, check, debug, disasm, samples, script, test};

const EXAMPLES: &str = "\
Examples:
  stackstep                              pick a sample, or a program in this folder
  stackstep fib.ejvm                     debug a program; press ? for the keys
  stackstep min.j 77 43                  the same, with arguments for main
  stackstep --projector lesson.stackstep show a prepared lesson
  echo 5 | stackstep run fib.ejvm        just run it
  stackstep script fib.ejvm -e 'input 5' -e 'break fib' -e continue -e where
  stackstep test cases.ron handins/*     mark many programs

Exit status:
  0  normal end
  1  a fault at run time, or a failed test or script command
  2  wrong usage, or a file that can't be read
  3  the program doesn't assemble or load
  4  --max-steps was reached";

/// Step forward and backward through programs for eJVM, IJVM, EWVM, JAVM and rstack
#[derive(Parser)]
#[command(name = "stackstep", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub subcommand: Option<Subcommand>,
    #[command(flatten)]
    pub debugger: debug::Options,
}

#[derive(clap::Subcommand)]
pub enum Subcommand {
    /// Run a program, and print its output as its course's tool does
    #[command(after_help = "Example:\n  echo 5 | stackstep run fib.ejvm")]
    Run(RunOptions),
    /// Run a program, and print a line for each step
    #[command(after_help = "Example:\n  stackstep trace min.j 77 43")]
    Trace(RunOptions),
    /// Run debugger commands with no screen
    #[command(
        after_help = "Example:\n  stackstep script fib.ejvm -e 'input 5' -e 'break fib' -e continue -e 'why n'"
    )]
    Script(script::Options),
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
    #[command(after_help = "Example:\n  stackstep test cases.ron handins/*.ejvm")]
    Test(test::Options),
    /// List the built-in samples, or copy one into this folder
    #[command(after_help = "Example:\n  stackstep samples ejvm/fib.ejvm")]
    Samples(samples::Options),
    /// The Aarhus interpreter's command line: [-f SPEC] [-s] FILE [ARG...]
    Ijvm {
        #[arg(allow_hyphen_values = true, hide = true)]
        words: Vec<OsString>,
    },
    /// The Aarhus assembler's command line: [-f SPEC] [IN [OUT]]
    IjvmAsm {
        #[arg(allow_hyphen_values = true, hide = true)]
        words: Vec<OsString>,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page, or write one for each subcommand into a folder
    Man { folder: Option<PathBuf> },
}

/// clap takes `-5` for a value, but `-0x10` for flags.
pub fn decimal_if_negative_hex(word: OsString) -> OsString {
    let digits = word
        .to_str()
        .and_then(|text| text.strip_prefix("-0x").or(text.strip_prefix("-0X")));
    digits
        .and_then(|digits| u32::from_str_radix(digits, 16).ok())
        .map_or(word, |number| format!("-{number}").into())
}
