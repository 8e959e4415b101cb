//! `stackstep check`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use serde_json::{Value, json};

use super::console;
use super::exit::Exit;
use super::options::MachineOptions;
use crate::check;
use crate::debugger::Refusal;
use crate::source::words::{count, visible};
use crate::source::{Diagnostic, Place, Severity, Source};

#[derive(Args)]
pub struct Options {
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

pub fn main(options: &Options) -> Result<Exit> {
    let (mut exit, mut all) = (Exit::Success, Vec::new());
    for path in &options.files {
        let (source, diagnostics, status) = examine(options, path);
        exit = exit.max(status);
        if options.json {
            all.extend(
                diagnostics
                    .iter()
                    .map(|diagnostic| to_json(&source, diagnostic)),
            );
            continue;
        }
        console::diagnose(&source, &diagnostics);
        let errors = diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.severity == Severity::Error)
            .count();
        let summary = match (errors, diagnostics.len()) {
            (0, 0) => "ok".into(),
            (0, warnings) => count(warnings, "warning"),
            (_, all) if all == errors => count(errors, "error"),
            (_, all) => format!(
                "{} and {}",
                count(errors, "error"),
                count(all - errors, "warning")
            ),
        };
        writeln!(
            io::stdout(),
            "{}: {summary}",
            visible(&path.display().to_string())
        )?;
    }
    if options.json {
        writeln!(io::stdout(), "{}", Value::from(all))?;
    }
    Ok(exit)
}

fn examine(options: &Options, path: &Path) -> (Source, Vec<Diagnostic>, Exit) {
    match options
        .machine
        .launch_path(path)
        .map(|launch| launch.load())
    {
        Ok(Ok(program)) => {
            let warnings = check::warnings(&program);
            let exit = if options.deny_warnings && !warnings.is_empty() {
                Exit::Failure
            } else {
                Exit::Success
            };
            (program.listing.source.clone(), warnings, exit)
        }
        Ok(Err(Refusal(rejection))) => (rejection.source, rejection.diagnostics, Exit::Rejected),
        Err(error) => {
            let error = Diagnostic::error(
                crate::source::codes::UNSORTED,
                Place::WholeFile,
                format!("{error:#}"),
            );
            (
                Source::new(path.display().to_string(), String::new()),
                vec![error],
                Exit::Usage,
            )
        }
    }
}

fn to_json(source: &Source, diagnostic: &Diagnostic) -> Value {
    let (span, byte) = match diagnostic.place {
        Place::Text(span) => (Some(span), None),
        Place::Byte(offset) => (None, Some(offset)),
        Place::WholeFile => (None, None),
    };
    json!({
        "file": source.name,
        "severity": if diagnostic.severity == Severity::Error { "error" } else { "warning" },
        "line": span.map(|span| source.line_at(span.start)),
        "column": span.map(|span| source.column_at(span.start)),
        "end_line": span.map(|span| source.line_at(span.end)),
        "end_column": span.map(|span| source.column_at(span.end)),
        "byte": byte,
        "message": diagnostic.message,
        "hint": diagnostic.hint,
    })
}
