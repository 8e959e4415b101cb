//! The command lines of the Aarhus tools `mic1` and `mic1-asm`, so that course scripts keep working.

use std::ffi::OsString;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::course_tools::{print, version};
use super::exit::Exit;
use super::options::MachineOptions;
use super::run::Runner;
use super::{asm, trace};
use crate::model::{ExecutableOptions, Setup};
use crate::session::Launch;
use crate::source::decode;
use crate::source::words::clip;
use crate::{files, machines};

const SIMULATOR_USAGE: &str = "\
usage: mic1 [-f SPEC] [-s] [-b MNEMONIC] [-t] STORE [PROGRAM ARG...]
  -s  print no trace
  -b  show the cycles of an instruction, or of all
  -t  wait for Enter before each cycle that is shown
  STORE is what mic1-asm writes, or - for stdin";

const ASSEMBLER_USAGE: &str =
    "usage: mic1-asm [IN [OUT]]\n  IN and OUT default to stdin and stdout";

/// What the flags of `mic1` ask for.
#[derive(Default)]
struct Flags {
    machine: MachineOptions,
    is_silent: bool,
    waits: bool,
    detailed: Vec<String>,
}

/// `mic1-asm`
pub fn assemble(words: &[OsString]) -> Result<Exit> {
    let paths: Vec<&Path> = words.iter().map(Path::new).collect();
    let (source, output) = match paths[..] {
        [flag] if flag == "--help" || flag == "-h" => return print(ASSEMBLER_USAGE),
        [flag, ..] if flag == "-v" => return print(&version("mic1-asm")),
        [] => (Path::new("-"), None),
        [source] => (source, None),
        [source, output] => (source, Some(output)),
        _ => bail!(ASSEMBLER_USAGE),
    };
    let launch = Launch::new(machines::for_microcode(), files::read_program(source)?);
    let bytes = asm::executable_of(&launch)?.to_bytes(ExecutableOptions::default());
    asm::write(&launch, output, &bytes)
}

/// `mic1`
pub fn simulate(words: &[OsString]) -> Result<Exit> {
    let mut flags = Flags::default();
    flags.machine.machine = Some(machines::for_microcode().id.into());
    let mut words = words.iter();
    let store = loop {
        let word = words.next().context(SIMULATOR_USAGE)?;
        let mut value = || {
            let lack = || format!("{} needs a value\n{SIMULATOR_USAGE}", word.display());
            words.next().with_context(lack)
        };
        match word.to_str() {
            Some("-h" | "--help") => return print(SIMULATOR_USAGE),
            Some("-v") => return print(&version("mic1")),
            Some("-s") => flags.is_silent = true,
            Some("-t") => flags.waits = true,
            Some("-b") => flags.detailed.push(value()?.to_string_lossy().into()),
            // The long form is what hints name.
            Some("-f" | "--spec") => flags.machine.spec = Some(value()?.into()),
            _ => break files::read_program(Path::new(word))?,
        }
    };
    let program = words.next().map(|path| files::read(Path::new(path)));
    let setup = Setup {
        arguments: words.map(|word| word.to_string_lossy().into()).collect(),
        stack_size: None,
    };
    let launch = flags
        .machine
        .launch_both(store, program.transpose()?, setup)?;
    for mnemonic in &flags.detailed {
        ensure!(
            is_known(mnemonic, &launch),
            "unknown instruction `{}`",
            clip(mnemonic)
        );
    }
    let runner = Runner::new(launch, None)?;
    if flags.is_silent {
        return runner.run();
    }
    match runner.program.image.cycle_trace(&flags.detailed) {
        Some(cycles) => trace::trace_cycles(runner, cycles, flags.waits),
        None => trace::trace(runner),
    }
}

/// Whether a word after `-b` is `all`, or is in the program's instruction table.
fn is_known(mnemonic: &str, launch: &Launch) -> bool {
    let table = match (&launch.spec, machines::detect(launch.program_file(), None)) {
        (Some(spec), _) => decode(&spec.bytes),
        (None, Ok(machine)) => (machine.vocabulary)().join(" "),
        (None, Err(_)) => String::new(),
    };
    let mut known = table.split_whitespace().chain(["all"]);
    known.any(|word| word.eq_ignore_ascii_case(mnemonic))
}
