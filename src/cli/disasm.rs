//! `stackstep disasm`

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::exit::Exit;
use super::options::MachineOptions;
use super::{asm, console};
use crate::debugger::Launch;
use crate::model::ExecutableOptions;
use crate::source::File;
use crate::source::words::visible_lines;

#[derive(Args)]
pub struct Options {
    /// An executable, or source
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
    let text = executable.disassemble();

    let bare = ExecutableOptions {
        symbols: Some(false),
    };
    let again = Launch {
        file: File::new("disassembly", text.clone()),
        ..launch.clone()
    }
    .load()
    .ok()
    .and_then(|program| program.executable);
    if again.is_none_or(|again| again.to_bytes(bare) != executable.to_bytes(bare)) {
        console::tell(
            "warning: this file holds something that source can't say, so the text won't assemble to the same bytes",
        );
    }
    let is_on_screen = options.output.is_none() && io::stdout().is_terminal();
    asm::write(
        &launch,
        options.output.as_deref(),
        if is_on_screen {
            visible_lines(&text)
        } else {
            text
        }
        .as_bytes(),
    )
}
