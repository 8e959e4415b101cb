//! `stackstep disasm`

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::exit::Exit;
use super::options::MachineOptions;
use super::paths::one_file;
use super::{asm, console};
use crate::model::{Executable, ExecutableOptions};
use crate::session::Launch;
use crate::source::File;
use crate::source::words::visible_lines;

#[derive(Args)]
pub struct Options {
    /// An executable, or source; - is stdin
    #[arg(value_parser = one_file())]
    file: PathBuf,
    /// Where to write [default: stdout]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    machine: MachineOptions,
}

pub fn main(options: &Options) -> Result<Exit> {
    let launch = options.machine.launch_path(&options.file)?;
    let executable = asm::executable_of(&launch)?;
    let mut text = executable.disassemble();
    if !assembles_to(&text, &*executable, &launch) {
        console::tell(
            "warning: this file holds something that source can't say, so the text won't assemble \
             to the same bytes",
        );
    }
    let path = options.output.as_deref();
    if path.is_none_or(|path| path == "-") && io::stdout().is_terminal() {
        text = visible_lines(&text);
    }
    asm::write(&launch, path, text.as_bytes())
}

fn assembles_to(text: &str, executable: &dyn Executable, launch: &Launch) -> bool {
    let bare = ExecutableOptions {
        symbols: Some(false),
    };
    let program = launch.with_file(File::new("disassembly", text)).load();
    let again = program.ok().and_then(|program| program.executable);
    again.is_some_and(|again| again.to_bytes(bare) == executable.to_bytes(bare))
}
