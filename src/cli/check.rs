//! `stackstep check`

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use serde::Serialize;

use super::console;
use super::exit::Exit;
use super::options::MachineOptions;
use crate::check;
use crate::source::words::{count, visible};
use crate::source::{Diagnostic, ErrorCode, Line, Place, Source, codes};

#[derive(Args)]
pub struct Options {
    /// The programs; - is stdin
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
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
}

/// A diagnostic in JSON. The keys are a contract.
#[derive(Serialize)]
struct Record {
    file: String,
    severity: &'static str,
    line: Option<Line>,
    column: Option<usize>,
    end_line: Option<Line>,
    end_column: Option<usize>,
    byte: Option<usize>,
    message: String,
    hint: Option<String>,
    code: ErrorCode,
}

pub fn main(options: &Options) -> Result<Exit> {
    let mut exit = Exit::Success;
    let mut records = Vec::new();
    for path in &options.files {
        let checked = examine(options, path);
        exit = exit.max(checked.exit);
        if options.json {
            let diagnostics = checked.diagnostics.into_iter();
            records.extend(diagnostics.map(|diagnostic| record(&checked.source, diagnostic)));
            continue;
        }
        console::diagnose(&checked.source, &checked.diagnostics);
        let name = visible(&path.display().to_string());
        console::print_verdict(&format!("{name}: {}", summary(&checked.diagnostics)))?;
    }
    if options.json {
        console::print_verdict(&serde_json::to_string(&records)?)?;
    }
    Ok(exit)
}

fn examine(options: &Options, path: &Path) -> Checked {
    match options
        .machine
        .launch_path(path)
        .map(|launch| launch.load())
    {
        Ok(Ok(program)) => {
            let diagnostics = check::warnings(&program);
            let is_denied = options.deny_warnings && !diagnostics.is_empty();
            Checked {
                source: program.listing.source.clone(),
                diagnostics,
                exit: if is_denied {
                    Exit::Failure
                } else {
                    Exit::Success
                },
            }
        }
        Ok(Err(rejection)) => Checked {
            source: rejection.source,
            diagnostics: rejection.diagnostics,
            exit: Exit::Rejected,
        },
        Err(error) => Checked {
            source: Source::new(path.display().to_string(), String::new()),
            diagnostics: vec![Diagnostic::error(
                codes::UNREADABLE_FILE,
                Place::WholeFile,
                format!("{error:#}"),
            )],
            exit: Exit::Usage,
        },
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

fn record(source: &Source, diagnostic: Diagnostic) -> Record {
    let (span, byte) = match diagnostic.place {
        Place::Text(span) => (Some(span), None),
        Place::Byte(offset) => (None, Some(offset)),
        Place::WholeFile => (None, None),
    };
    Record {
        file: source.name.clone(),
        severity: if diagnostic.is_error() {
            "error"
        } else {
            "warning"
        },
        line: span.map(|span| source.line_at(span.start)),
        column: span.map(|span| source.column_at(span.start)),
        end_line: span.map(|span| source.line_at(span.end)),
        end_column: span.map(|span| source.column_at(span.end)),
        byte,
        message: diagnostic.message,
        hint: diagnostic.hint,
        code: diagnostic.code,
    }
}
