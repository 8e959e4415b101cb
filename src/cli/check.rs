//! `stackstep check`

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use serde::Serialize;

use super::console;
use super::exit::Exit;
use super::options::MachineOptions;
use crate::check;
use crate::commands::wording;
use crate::model::{Cost, Program};
use crate::source::words::{count, visible};
use crate::source::{Diagnostic, ErrorCode, Line, Place, Source, codes};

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

/// Not a mistake: how long an instruction takes in microcode.
const CYCLE_COUNT: ErrorCode = ErrorCode::new("cycle-count");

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
    #[serde(skip_serializing_if = "Option::is_none")]
    cycles: Option<Cycles>,
}

/// What a `cycle-count` note adds.
#[derive(Serialize)]
struct Cycles {
    opcode: u8,
    least: usize,
    most: Option<usize>,
}

pub fn main(options: &Options) -> Result<Exit> {
    let mut exit = Exit::Success;
    let mut records = Vec::new();
    for path in &options.files {
        let checked = examine(options, path);
        exit = exit.max(checked.exit);
        if options.json {
            records.extend(records_of(checked));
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

fn records_of(checked: Checked) -> Vec<Record> {
    let mut records = Vec::new();
    if let Some(interpreted) = checked.interpreted() {
        let warnings = interpreted.warnings.iter().cloned();
        records.extend(warnings.map(|warning| record(&interpreted.listing.source, warning)));
    }
    let diagnostics = checked.diagnostics.into_iter();
    records.extend(diagnostics.map(|diagnostic| record(&checked.source, diagnostic)));
    if let Some(program) = &checked.program {
        records.extend(
            program
                .image
                .costs()
                .iter()
                .map(|cost| cost_record(cost, program)),
        );
    }
    records
}

fn cost_record(cost: &Cost, program: &Program) -> Record {
    let message = format!("cycles of {}: {}", cost.name, wording::cycles(cost));
    let place = program.listing.place_of(cost.instruction);
    Record {
        severity: "note",
        cycles: Some(Cycles {
            opcode: cost.opcode,
            least: cost.least,
            most: cost.most,
        }),
        ..record(
            &program.listing.source,
            Diagnostic::warning(CYCLE_COUNT, place, message),
        )
    }
}

fn examine(options: &Options, path: &Path) -> Checked {
    match options
        .machine
        .launch_path(path)
        .map(|launch| launch.load())
    {
        Ok(Ok(program)) => {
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
        Ok(Err(rejection)) => Checked {
            source: rejection.source,
            diagnostics: rejection.diagnostics,
            exit: Exit::Rejected,
            program: None,
        },
        Err(error) => Checked {
            source: Source::new(path.display().to_string(), String::new()),
            diagnostics: vec![Diagnostic::error(
                codes::UNREADABLE_FILE,
                Place::WholeFile,
                format!("{error:#}"),
            )],
            exit: Exit::Usage,
            program: None,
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
        cycles: None,
    }
}
