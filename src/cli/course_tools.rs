//! The command lines of the Aarhus tools `ijvm` and `ijvm-asm`, so that course scripts keep working.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::exit::Exit;
use super::options::MachineOptions;
use super::run::Runner;
use super::{asm, trace};
use crate::model::{ExecutableOptions, Setup};
use crate::source::File;

#[derive(Clone, Copy)]
pub enum Tool {
    Interpreter,
    Assembler,
}

impl Tool {
    /// The tool and its words, if the binary is linked under its name or that name comes first.
    pub fn invoked_by(words: &[OsString]) -> Option<(Self, &[OsString])> {
        let named = |name: Option<&std::ffi::OsStr>| match name?.to_str()? {
            "ijvm" => Some(Self::Interpreter),
            "ijvm-asm" => Some(Self::Assembler),
            _ => None,
        };
        let (program, rest) = words.split_first()?;
        let linked = named(Path::new(program).file_stem()).map(|tool| (tool, rest));
        linked.or_else(|| Some((named(rest.first().map(|word| &**word))?, &rest[1..])))
    }

    fn usage(self) -> &'static str {
        match self {
            Self::Interpreter => {
                "usage: ijvm [-f SPEC] [-s] FILE [ARG...]\n  -s  print no trace\n  FILE is bytecode, or - for stdin"
            }
            Self::Assembler => {
                "usage: ijvm-asm [-v] [-f SPEC] [IN [OUT]]\n  IN and OUT default to stdin and stdout"
            }
        }
    }

    pub fn run(self, words: &[OsString]) -> Result<Exit> {
        let mut options = MachineOptions {
            machine: Some("ijvm".into()),
            spec: None,
        };
        let (mut rest, mut words) = (Vec::new(), words.iter());
        while let Some(word) = words.next() {
            match word.to_str() {
                // The long form is what hints name.
                Some("-f" | "--spec") => {
                    options.spec = Some(
                        words
                            .next()
                            .with_context(|| format!("-f needs a file\n{}", self.usage()))?
                            .into(),
                    )
                }
                _ => rest.push(Path::new(word)),
            }
        }
        let print = |text: &str| Ok(writeln!(io::stdout(), "{text}").map(|()| Exit::Success)?);
        match (self, &rest[..]) {
            (_, [flag]) if *flag == "--help" || *flag == "-h" => print(self.usage()),
            (Self::Assembler, [flag, ..]) if *flag == "-v" => print(concat!(
                "ijvm-asm version ",
                env!("CARGO_PKG_VERSION"),
                " (stackstep)"
            )),
            (Self::Assembler, paths) if paths.len() <= 2 => {
                let file = paths
                    .first()
                    .map_or_else(File::read_standard_input, |path| File::read(path))?;
                let launch = options.launch(file, Setup::default())?;
                asm::write(
                    &launch,
                    paths.get(1).copied(),
                    &asm::executable_of(&launch)?.to_bytes(ExecutableOptions::default()),
                )
            }
            (Self::Interpreter, [flag, file, arguments @ ..]) if *flag == "-s" => {
                runner(&options, file, arguments)?.run()
            }
            (Self::Interpreter, [file, arguments @ ..]) if *file != "-s" => {
                trace::trace(runner(&options, file, arguments)?)
            }
            _ => bail!("{}", self.usage()),
        }
    }
}

fn runner(options: &MachineOptions, path: &Path, arguments: &[&Path]) -> Result<Runner> {
    let file = if path == "-" {
        File::read_standard_input()
    } else {
        File::read(path)
    }?;
    let arguments = arguments
        .iter()
        .map(|argument| argument.to_string_lossy().into())
        .collect();
    let mut runner = Runner::new(
        options.launch(
            file,
            Setup {
                arguments,
                stack_size: None,
            },
        )?,
        None,
    )?;
    if path == "-" {
        runner.machine.tape.end_input();
    }
    Ok(runner)
}
