//! `stackstep export`

use std::io::{self, IsTerminal};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clap::Args;

use super::console;
use super::exit::Exit;
use super::options::RunOptions;
use super::stdin_host::StdinHost;
use crate::commands::{Command, Debugger, Destination, wording};
use crate::export::{ExportJob, FigureSize, Scheme, Steps};
use crate::files::Replace;
use crate::source::words::visible;
use crate::tui::{Choices, FigureStyle};

const COLUMNS: RangeInclusive<u16> = 20..=400;
const ROWS: RangeInclusive<u16> = 3..=400;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    program: RunOptions,
    /// Where to write: .svg or .txt for a figure, .html for a page
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The step to show, or to open at [default: 0, or where a recording was saved]
    #[arg(long, value_name = "N|MARK", value_parser = Destination::parse)]
    goto: Option<Destination>,
    /// A page's steps, such as 100..600 [default: 2,000 of them]
    #[arg(long, value_name = "FROM..TO", help_heading = "For a page")]
    steps: Option<Steps>,
    /// One pane alone: source, stack, output, calls, or one of the machine's own
    #[arg(long, value_name = "NAME", help_heading = "For a figure")]
    pane: Option<String>,
    /// In characters, such as 80x24
    #[arg(long, value_name = "COLUMNSxROWS", value_parser = size, help_heading = "For a figure")]
    size: Option<FigureSize>,
    /// High contrast, and only what matters
    #[arg(long, help_heading = "For a figure")]
    projector: bool,
    /// Draw with plain ASCII
    #[arg(long, help_heading = "For a figure")]
    ascii: bool,
    /// light or dark; for a figure also projector, mono or a theme's file
    #[arg(long, value_name = "NAME|FILE")]
    theme: Option<String>,
}

pub fn main(options: &Options) -> Result<Exit> {
    let mut job = ExportJob::new(&options.output, options.pane.clone(), options.steps)?;
    if job.is_for_a_page() {
        job.scheme = scheme(options)?;
    }
    let choices = Choices {
        theme: options.theme.clone(),
        projector: options.projector,
        ascii: options.ascii,
        ..Choices::default()
    };
    let style = FigureStyle::new(choices, options.size)?;

    let run = &options.program.run;
    let opened = run.open(&options.program.file)?;
    let mut debugger = opened.into_debugger(run.limits(), None)?;
    let launch = debugger.session().launch().clone();
    // At a terminal, a wait for input would look like a hang.
    let mut host = StdinHost::new(!io::stdin().is_terminal(), launch.machine);
    let answer = debugger.begin(None, &mut host);
    tell_notes(wording::sentences(&answer, &debugger));
    if let Some(destination) = &options.goto {
        go_to(destination, &mut debugger, &mut host)?;
    }

    let mut sources = launch.paths();
    sources.extend(options.program.run.input.as_deref());
    sources.extend(options.theme.as_deref().map(Path::new));
    let exported = job.carry_out(
        &mut debugger,
        &style,
        Replace::AnythingBut(&sources),
        &mut host,
    )?;
    for sentence in wording::exported(&exported) {
        console::tell(&visible(&sentence));
    }
    Ok(Exit::Success)
}

fn scheme(options: &Options) -> Result<Option<Scheme>> {
    ensure!(
        options.size.is_none() && !options.projector && !options.ascii,
        "--size, --projector and --ascii are for a figure: a page fits itself to its window"
    );
    match options.theme.as_deref() {
        None => Ok(None),
        Some("light") => Ok(Some(Scheme::Light)),
        Some("dark") => Ok(Some(Scheme::Dark)),
        Some(_) => {
            bail!("a page's --theme is light or dark; without one, it follows the reader's setting")
        }
    }
}

fn go_to(destination: &Destination, debugger: &mut Debugger, host: &mut StdinHost) -> Result<()> {
    // Nobody has seen any of this run, so its end is the real one.
    let command = match destination {
        Destination::End => Command::Seek(u64::MAX),
        _ => Command::Goto(destination.clone()),
    };
    let answer = debugger.execute(command, host)?;
    tell_notes(wording::sentences(&answer, debugger));
    let reached = debugger.session().step();
    if let Destination::Step(wanted) = *destination
        && reached < wanted
    {
        tell_notes([wording::stopped_short(reached, wanted)]);
    }
    Ok(())
}

fn tell_notes(notes: impl IntoIterator<Item = String>) {
    for note in notes {
        console::tell(&format!("note: {}", visible(&note)));
    }
}

fn size(text: &str) -> Result<FigureSize, &'static str> {
    if let Some((columns, rows)) = text.split_once(['x', 'X'])
        && let Ok(columns) = columns.parse()
        && let Ok(rows) = rows.parse()
        && COLUMNS.contains(&columns)
        && ROWS.contains(&rows)
    {
        return Ok(FigureSize { columns, rows });
    }
    Err("write a size such as 80x24, from 20x3 up to 400x400")
}
