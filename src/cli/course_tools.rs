//! Tells which Aarhus tool a course script calls, and stands in for `ijvm` and `ijvm-asm`.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::exit::Exit;
use super::options::MachineOptions;
use super::run::Runner;
use super::{asm, console, course_microcode, trace};
use crate::files;
use crate::model::{ExecutableOptions, Setup};

/// One of the course's four commands.
#[derive(Clone, Copy)]
pub enum Tool {
    Ijvm(IjvmTool),
    Simulator,
    MicroAssembler,
}

/// The two that have no microcode.
#[derive(Clone, Copy)]
pub enum IjvmTool {
    Interpreter,
    Assembler,
}

/// A tool, and the words after its name.
pub struct Invocation<'a> {
    pub tool: Tool,
    pub words: &'a [OsString],
}

impl Tool {
    /// The tool and its words, if the binary is linked under its name or that name comes first.
    pub fn invoked_by(words: &[OsString]) -> Option<Invocation<'_>> {
        let (program, rest) = words.split_first()?;
        // Windows and macOS find a program by its name in any case.
        let name = Path::new(program).file_stem().unwrap_or_default();
        if let Some(tool) = Self::named(&name.to_ascii_lowercase()) {
            return Some(Invocation { tool, words: rest });
        }
        let (subcommand, rest) = rest.split_first()?;
        let tool = Self::named(subcommand)?;
        Some(Invocation { tool, words: rest })
    }

    fn named(name: &OsStr) -> Option<Self> {
        match name.to_str()? {
            "ijvm" => Some(Self::Ijvm(IjvmTool::Interpreter)),
            "ijvm-asm" => Some(Self::Ijvm(IjvmTool::Assembler)),
            "mic1" => Some(Self::Simulator),
            "mic1-asm" => Some(Self::MicroAssembler),
            _ => None,
        }
    }

    /// Does what the tool would with these words after its name.
    pub fn run(self, words: &[OsString]) -> Result<Exit> {
        match self {
            Self::Ijvm(tool) => tool.run(words),
            Self::Simulator => course_microcode::simulate(words),
            Self::MicroAssembler => course_microcode::assemble(words),
        }
    }
}

impl IjvmTool {
    fn usage(self) -> &'static str {
        match self {
            Self::Interpreter => {
                "usage: ijvm [-f SPEC] [-s] FILE [ARG...]\n  -s  print no trace\n  \
                 FILE is bytecode, or - for stdin"
            }
            Self::Assembler => {
                "usage: ijvm-asm [-v] [-f SPEC] [IN [OUT]]\n  IN and OUT default to stdin and stdout"
            }
        }
    }

    pub fn run(self, words: &[OsString]) -> Result<Exit> {
        let mut options = MachineOptions {
            machine: Some("ijvm".into()),
            ..MachineOptions::default()
        };
        let mut rest = Vec::new();
        let mut words = words.iter();
        while let Some(word) = words.next() {
            // The long form is what hints name.
            if word == "-f" || word == "--spec" {
                let path = words
                    .next()
                    .with_context(|| format!("-f needs a file\n{}", self.usage()))?;
                options.spec = Some(path.into());
            } else {
                rest.push(Path::new(word));
            }
        }
        match (self, &rest[..]) {
            (_, [flag]) if *flag == "--help" || *flag == "-h" => print(self.usage()),
            (Self::Assembler, [flag, ..]) if *flag == "-v" => print(&version("ijvm-asm")),
            (Self::Assembler, []) => assemble(&options, Path::new("-"), None),
            (Self::Assembler, [source]) => assemble(&options, source, None),
            (Self::Assembler, [source, output]) => assemble(&options, source, Some(output)),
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

/// What a tool says to `-v`.
pub fn version(tool: &str) -> String {
    format!("{tool} version {} (stackstep)", env!("CARGO_PKG_VERSION"))
}

/// Prints what a flag such as `--help` asks for, which is all that the tool then does.
pub fn print(text: &str) -> Result<Exit> {
    console::print_verdict(text)?;
    Ok(Exit::Success)
}

fn assemble(options: &MachineOptions, source: &Path, output: Option<&Path>) -> Result<Exit> {
    let launch = options.launch(files::read_program(source)?, Setup::default())?;
    let bytes = asm::executable_of(&launch)?.to_bytes(ExecutableOptions::default());
    asm::write(&launch, output, &bytes)
}

fn runner(options: &MachineOptions, path: &Path, arguments: &[&Path]) -> Result<Runner> {
    let arguments = arguments
        .iter()
        .map(|argument| argument.to_string_lossy().into());
    let setup = Setup {
        arguments: arguments.collect(),
        stack_size: None,
    };
    let mut runner = Runner::new(options.launch(files::read_program(path)?, setup)?, None)?;
    if files::is_standard_input(path) {
        runner.run.tape.end_input();
    }
    Ok(runner)
}
