//! `stackstep FILE`: the debugger itself.

use std::env;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};
use anyhow::{Result, bail};
use clap::{Args, CommandFactory};

use super::arguments::Arguments;
use super::exit::Exit;
use super::expectation::{Assignment, ExpectOptions};
use super::open::Opened;
use super::options::{HistoryOptions, RunSettings};
use super::paths::one_file;
use crate::commands::Handover;
use crate::commands::shell::CommandLine;
use crate::files;
use crate::source::MAX_FILE_BYTES;
use crate::source::words::did_you_mean;
use crate::tui::{self, App, Choices, Preferences, Start};

#[derive(Args)]
pub struct Options {
    /// Source, an executable or a recording; - is stdin; with none, a picker opens
    #[arg(value_parser = one_file())]
    file: Option<PathBuf>,
    #[command(flatten)]
    run: RunSettings,
    #[command(flatten)]
    expect: ExpectOptions,
    #[command(flatten)]
    history: HistoryOptions,
    /// High contrast, and only what matters
    #[arg(long)]
    #[arg(help_heading = "The look")]
    projector: bool,
    /// default, dark, light, projector, mono, or a theme's file
    #[arg(long, value_name = "NAME|FILE")]
    #[arg(help_heading = "The look")]
    theme: Option<String>,
    /// Draw with plain ASCII
    #[arg(long)]
    #[arg(help_heading = "The look")]
    ascii: bool,
}

pub fn main(options: &Options) -> Result<Exit> {
    let is_dumb = env::var_os("TERM").is_some_and(|name| name == "dumb");
    let has_terminal = io::stdout().is_terminal() && !is_dumb;
    let choices = Choices {
        theme: options.theme.clone(),
        projector: options.projector,
        ascii: options.ascii,
        no_color: has_terminal && AutoStream::choice(&io::stdout()) == ColorChoice::Never,
        settings: Choices::usual_settings_file(),
    };
    // What is wrong with the files is worth telling even where there is no terminal.
    let start = start(options, has_terminal)?;
    let limits = options.history.limits(&options.run);
    let mut app = App::new(start, Preferences::new(&choices)?, limits)?;
    if options.history.predict {
        app.predict();
    }
    if has_terminal {
        tui::run(&mut app, options.history.goto)?;
    }
    if let Some(rejection) = app.into_rejection() {
        return Err(rejection.into());
    }
    if !has_terminal {
        let file = options.file.as_deref().unwrap_or(Path::new("FILE"));
        let run = CommandLine::for_file(file).subcommand("run");
        bail!(
            "the debugger needs a terminal. Without one, use `{run}`, \
             or `stackstep script` for debugger commands"
        );
    }
    Ok(Exit::Success)
}

fn start(options: &Options, has_terminal: bool) -> Result<Start> {
    let Some(path) = &options.file else {
        return Ok(Start::Picker);
    };
    refuse_mistyped_subcommand(path)?;
    let Assignment {
        opened,
        expectation,
    } = options.expect.open(path, &options.run)?;
    let (launch, mut input) = match opened {
        Opened::Recording(recording) => return Ok(Start::Recording(recording, expectation)),
        Opened::Program { launch, input } => (launch, input),
    };
    if input.is_none() && has_terminal && !files::is_standard_input(path) {
        input = piped_input()?;
    }
    Ok(Start::Program(
        launch,
        Box::new(Handover::initial(input, expectation)),
    ))
}

fn refuse_mistyped_subcommand(path: &Path) -> Result<()> {
    if path.exists() || files::is_standard_input(path) {
        return Ok(());
    }
    let command = Arguments::command();
    let subcommands = command
        .get_subcommands()
        .map(|subcommand| subcommand.get_name());
    if let Some(hint) = did_you_mean(&path.to_string_lossy(), subcommands) {
        bail!(
            "there is no file called {}: {hint} A subcommand comes first, before any flag",
            path.display()
        );
    }
    Ok(())
}

/// Keys come from the terminal itself, which leaves a pipe on stdin free for the program.
fn piped_input() -> Result<Option<Vec<u8>>> {
    if io::stdin().is_terminal() {
        return Ok(None);
    }
    let bytes = files::read_standard_input(MAX_FILE_BYTES)?.bytes;
    Ok(if bytes.is_empty() { None } else { Some(bytes) })
}
