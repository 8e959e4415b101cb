//! `stackstep asm`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::console;
use super::exit::Exit;
use super::options::MachineOptions;
use crate::debugger::Launch;
use crate::model::{Executable, ExecutableOptions};
use crate::source::write_atomically;

#[derive(Args)]
pub struct Options {
    /// The source
    file: PathBuf,
    /// Where to write, or - for stdout [default: beside the source]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Leave names out: eJVM's debug blocks
    #[arg(long)]
    no_debug: bool,
    /// Put names in: the symbol blocks of a Mic-1 binary
    #[arg(long, conflicts_with = "no_debug")]
    symbols: bool,
    #[command(flatten)]
    machine: MachineOptions,
}

pub fn main(options: &Options) -> Result<Exit> {
    let launch = options.machine.launch_path(&options.file)?;
    let executable = executable_of(&launch)?;
    let symbols = (options.symbols || options.no_debug).then_some(options.symbols);
    let path = options
        .output
        .clone()
        .unwrap_or_else(|| options.file.with_extension(executable.extension()));
    write(
        &launch,
        Some(&*path).filter(|path| *path != "-"),
        &executable.to_bytes(ExecutableOptions { symbols }),
    )
}

/// Loads the program, and tells its warnings.
pub fn executable_of(launch: &Launch) -> Result<Box<dyn Executable>> {
    let program = launch.load()?;
    console::diagnose(&program.listing.source, &program.warnings);
    program.executable.with_context(|| {
        format!(
            "{} has no executable format: its programs are run from source",
            launch.machine.title
        )
    })
}

/// To a file that is none of those that were read, or else to standard output.
pub fn write(launch: &Launch, path: Option<&Path>, bytes: &[u8]) -> Result<Exit> {
    let Some(path) = path else {
        io::stdout()
            .write_all(bytes)
            .and_then(|()| io::stdout().flush())?;
        return Ok(Exit::Success);
    };
    for input in std::iter::once(&launch.file).chain(&launch.spec) {
        let is_same = path.is_file()
            && Path::new(&input.name).is_file()
            && same_file::is_same_file(path, &input.name).unwrap_or(false);
        ensure!(
            !is_same,
            "the output would overwrite {}, which it is made from: name another file",
            input.name
        );
    }
    write_atomically(path, bytes)?;
    Ok(Exit::Success)
}
