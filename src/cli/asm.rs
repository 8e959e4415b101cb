//! `stackstep asm`

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;

use super::console;
use super::exit::Exit;
use super::options::MachineOptions;
use super::paths::one_file;
use crate::files::{self, Replace};
use crate::model::{Executable, ExecutableOptions};
use crate::session::Launch;

#[derive(Args)]
pub struct Options {
    /// The source; - is stdin
    #[arg(value_parser = one_file())]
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
    let has_choice = options.symbols || options.no_debug;
    let bytes = executable.to_bytes(ExecutableOptions {
        symbols: has_choice.then_some(options.symbols),
    });
    let source = options.machine.microcode.as_ref().unwrap_or(&options.file);
    let path = match &options.output {
        Some(path) => path.clone(),
        None if files::is_standard_input(source) => source.clone(),
        None => source.with_extension(executable.extension()),
    };
    write(&launch, Some(&path), &bytes)
}

/// Loads the program, and tells its warnings.
pub fn executable_of(launch: &Launch) -> Result<Box<dyn Executable>> {
    let program = launch.load()?;
    console::tell_warnings(&program);
    let title = launch.machine.title;
    let lack = || format!("{title} has no executable format: its programs are run from source");
    program.executable.with_context(lack)
}

/// To a file that is none of those that were read. No path, or `-`, is standard output.
pub fn write(launch: &Launch, path: Option<&Path>, bytes: &[u8]) -> Result<Exit> {
    match path {
        Some(path) if path != "-" => {
            files::write(path, bytes, Replace::AnythingBut(&launch.paths()))?
        }
        _ => console::print(bytes)?,
    }
    Ok(Exit::Success)
}
