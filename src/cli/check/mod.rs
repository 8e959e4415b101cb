//! `stackstep check`

mod json;

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;

use super::console;
use super::exit::Exit;
use super::options::MachineOptions;
use crate::check;
use crate::commands::wording;
use crate::model::{Cost, Program};
use crate::source::words::{count, visible};
use crate::source::{Diagnostic, Place, Source, codes};

#[derive(Args)]
pub struct Options {
    /// The programs; - is stdin
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Exit with 1 if there is a warning
    #[arg(long)]
    deny_warnings: bool,
    /// Print the findings on stdout, as one JSON array
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    machine: MachineOptions,
}

/// All that there is to say of one file.
struct Checked {
    source: Source,
    diagnostics: Vec<Diagnostic>,
    exit: Exit,
    /// `None` if it didn't load.
    program: Option<Program>,
}

impl Checked {
    /// The program that it interprets, if it is microcode.
    fn interpreted(&self) -> Option<&Program> {
        self.program.as_ref()?.image.interpreted()
    }

    fn costs(&self) -> Vec<Cost> {
        self.program
            .as_ref()
            .map_or(Vec::new(), |program| program.image.costs())
    }
}

pub fn main(options: &Options) -> Result<Exit> {
    let mut exit = Exit::Success;
    let mut records = Vec::new();
    for path in &options.files {
        let checked = examine(options, path);
        exit = exit.max(checked.exit);
        if options.json {
            records.extend(json::records_of(checked));
        } else {
            print(&checked, path)?;
        }
    }
    if options.json {
        console::print_verdict(&serde_json::to_string(&records)?)?;
    }
    Ok(exit)
}

fn print(checked: &Checked, path: &Path) -> Result<()> {
    let mut name = path.display().to_string();
    if let Some(interpreted) = checked.interpreted() {
        let source = &interpreted.listing.source;
        console::diagnose(source, &interpreted.warnings);
        console::print_verdict(&format!(
            "{}: {}",
            visible(&source.name),
            summary(&interpreted.warnings)
        ))?;
        name.clone_from(&checked.source.name);
    }
    console::diagnose(&checked.source, &checked.diagnostics);
    console::print_verdict(&format!(
        "{}: {}",
        visible(&name),
        summary(&checked.diagnostics)
    ))?;
    let costs = checked.costs();
    if !costs.is_empty() {
        console::print_verdict(&wording::cost_table(&costs).join("\n"))?;
    }
    Ok(())
}

fn examine(options: &Options, path: &Path) -> Checked {
    let launch = match options.machine.launch_path(path) {
        Ok(launch) => launch,
        Err(error) => return unreadable(path, &error),
    };
    match launch.load() {
        Ok(program) => {
            let diagnostics = check::warnings(&program);
            let interpreted = program.image.interpreted();
            let has_warnings =
                !diagnostics.is_empty() || interpreted.is_some_and(|own| !own.warnings.is_empty());
            let is_denied = options.deny_warnings && has_warnings;
            Checked {
                source: program.listing.source.clone(),
                diagnostics,
                exit: if is_denied {
                    Exit::Failure
                } else {
                    Exit::Success
                },
                program: Some(program),
            }
        }
        Err(rejection) => Checked {
            source: rejection.source,
            diagnostics: rejection.diagnostics,
            exit: Exit::Rejected,
            program: None,
        },
    }
}

fn unreadable(path: &Path, error: &anyhow::Error) -> Checked {
    let message = format!("{error:#}");
    let diagnostic = Diagnostic::error(codes::UNREADABLE_FILE, Place::WholeFile, message);
    Checked {
        source: Source::new(path.display().to_string(), String::new()),
        diagnostics: vec![diagnostic],
        exit: Exit::Usage,
        program: None,
    }
}

fn summary(diagnostics: &[Diagnostic]) -> String {
    let errors = diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.is_error())
        .count();
    match (errors, diagnostics.len() - errors) {
        (0, 0) => "ok".into(),
        (0, warnings) => count(warnings, "warning"),
        (errors, 0) => count(errors, "error"),
        (errors, warnings) => format!(
            "{} and {}",
            count(errors, "error"),
            count(warnings, "warning")
        ),
    }
}
