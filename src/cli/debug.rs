//! `stackstep FILE`: the debugger itself.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::Args;

use super::console;
use super::exit::Exit;
use super::open::Opened;
use super::options::{HistoryOptions, RunSettings};
use crate::debugger::{Carried, Recording};
use crate::source::File;
use crate::source::words::did_you_mean;
use crate::tui::{self, App, Choices, Preferences, Start};

#[derive(Args)]
pub struct Options {
    /// Source, an executable or a recording; with none, a picker opens
    file: Option<PathBuf>,
    #[command(flatten)]
    run: RunSettings,
    #[command(flatten)]
    history: HistoryOptions,
    /// High contrast, and only what matters
    #[arg(long)]
    projector: bool,
    /// default, dark, light, projector, mono, or a theme's file
    #[arg(long, value_name = "NAME|FILE")]
    theme: Option<String>,
    /// Draw with plain ASCII
    #[arg(long)]
    ascii: bool,
}

/// A missing file may be a mistyped one of `subcommands`.
pub fn main(options: &Options, subcommands: &[String]) -> Result<Exit> {
    let has_terminal =
        io::stdout().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
    let choices = Choices {
        theme: options.theme.clone(),
        projector: options.projector,
        ascii: options.ascii,
        no_color: console::wants_no_colour(),
        settings: Choices::usual_settings_file(),
    };
    let mut app = App::new(
        start(options, subcommands, has_terminal)?,
        Preferences::new(&choices)?,
        options.history.limits(&options.run),
    )?;
    if has_terminal {
        tui::run(&mut app, options.history.goto)?;
    }
    app.into_refusal().map_or(Ok(()), Err)?;
    let file = options
        .file
        .as_ref()
        .map_or("FILE".into(), |path| path.display().to_string());
    ensure!(
        has_terminal,
        "the debugger needs a terminal. Without one, use `stackstep run {file}`, or `stackstep script` for debugger commands"
    );
    Ok(Exit::Success)
}

fn start(options: &Options, subcommands: &[String], has_terminal: bool) -> Result<Start> {
    let Some(path) = &options.file else {
        return Ok(Start::Picker);
    };
    if !path.exists()
        && let Some(hint) = did_you_mean(
            &path.to_string_lossy(),
            subcommands.iter().map(String::as_str),
        )
    {
        bail!(
            "there is no file called {}: {hint} A subcommand comes first, before any flag",
            path.display()
        );
    }
    Ok(match options.run.open(Recording::read_file(path)?)? {
        Opened::Recording(recording) => Start::Recording(recording),
        Opened::Program(launch) => {
            // Keys come from the terminal itself, which leaves a pipe on stdin free for the program.
            let is_piped = has_terminal && !io::stdin().is_terminal();
            let input = match options.run.whole_input()? {
                None if is_piped => {
                    Some(File::read_standard_input()?.bytes).filter(|bytes| !bytes.is_empty())
                }
                given => given,
            };
            Start::Program(
                Box::new(launch),
                path.clone(),
                input.map(Carried::whole_input).unwrap_or_default(),
            )
        }
    })
}
