//! `stackstep test`: marks programs against a file of cases.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Result, ensure};
use clap::Args;
use rayon::prelude::*;
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::console;
use super::exit::Exit;
use super::options::MachineOptions;
use crate::debugger::marking::{Cases, Grade, Verdict, grade};
use crate::machines;
use crate::source::File;
use crate::source::words::{count, visible};

#[derive(Args)]
pub struct Options {
    /// The cases, in RON
    #[arg(value_name = "CASES.ron")]
    cases: PathBuf,
    /// The programs to mark
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print the results as one JSON object
    #[arg(long)]
    json: bool,
    /// The step limit of cases that set none [default: the file's, or 100000000]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    #[command(flatten)]
    machine: MachineOptions,
}

struct Marked {
    name: String,
    grades: Vec<Grade>,
}

impl Marked {
    fn passed(&self) -> usize {
        self.grades
            .iter()
            .filter(|grade| grade.verdict == Verdict::Pass)
            .count()
    }
}

pub fn main(options: &Options) -> Result<Exit> {
    let cases = Cases::parse(&File::read(&options.cases)?)?;
    let machine = MachineOptions {
        machine: options.machine.machine.clone().or(cases.machine.clone()),
        ..options.machine.clone()
    };
    if let Some(id) = &machine.machine {
        ensure!(
            machines::by_id(id).is_some(),
            "{} names the machine `{id}`, which doesn't exist",
            options.cases.display()
        );
    }
    let (done, total) = (AtomicUsize::new(0), options.files.len() * cases.cases.len());
    let show_progress = |text: &str| {
        if io::stderr().is_terminal() {
            console::write_rendered(&format!("\r{text:<40}\r"));
        }
    };
    let mark = |path: &PathBuf| {
        let launch = machine.launch_path(path);
        let grades = cases.cases.par_iter().map(|case| {
            let grade = match &launch {
                Ok(launch) => grade(launch, case, options.max_steps.or(cases.max_steps)),
                Err(error) => Grade::rejected(format!("{error:#}")),
            };
            show_progress(&format!(
                "marked {} of {total}",
                done.fetch_add(1, Ordering::Relaxed) + 1
            ));
            grade
        });
        Marked {
            name: path.display().to_string(),
            grades: grades.collect(),
        }
    };
    let results: Vec<Marked> = options.files.par_iter().map(mark).collect();
    show_progress("");

    let passed: usize = results.iter().map(Marked::passed).sum();
    let text = if options.json {
        to_json(&cases, &results, passed, total)
    } else {
        to_text(&cases, &results, passed, total)
    };
    writeln!(io::stdout(), "{text}")?;
    Ok(if passed == total {
        Exit::Success
    } else {
        Exit::Failure
    })
}

fn to_json(cases: &Cases, results: &[Marked], passed: usize, total: usize) -> String {
    let files = results.iter().map(|marked| {
        let grades = cases.cases.iter().zip(&marked.grades).map(|(case, grade)| {
            json!({"name": case.name, "verdict": grade.verdict, "step": grade.step, "message": grade.message, "command": grade.command})
        });
        json!({"file": marked.name, "passed": marked.passed(), "cases": grades.collect::<Vec<_>>()})
    });
    json!({"passed": passed, "failed": total - passed, "files": files.collect::<Vec<_>>()})
        .to_string()
}

fn to_text(cases: &Cases, results: &[Marked], passed: usize, total: usize) -> String {
    let mut lines = Vec::new();
    for marked in results {
        let failures = cases
            .cases
            .iter()
            .zip(&marked.grades)
            .filter(|(_, grade)| grade.verdict != Verdict::Pass);
        let mut failures: Vec<_> = failures.collect();
        failures
            .dedup_by(|(_, a), (_, b)| a.verdict == Verdict::Rejected && a.message == b.message);
        for (case, grade) in failures {
            lines.push(format!(
                "{}, case {}: {}",
                marked.name,
                case.name,
                grade.message.as_deref().unwrap_or_default()
            ));
            lines.extend(grade.command.iter().map(|command| format!("  {command}")));
        }
    }
    lines.extend((!lines.is_empty()).then(String::new));
    lines.extend(table(cases, results));
    lines.extend([
        String::new(),
        format!("{passed} of {} passed", count(total, "run")),
    ]);
    lines
        .iter()
        .map(|line| visible(line))
        .collect::<Vec<_>>()
        .join("\n")
}

fn table(cases: &Cases, results: &[Marked]) -> Vec<String> {
    let heading = ["file".into()]
        .into_iter()
        .chain(cases.cases.iter().map(|case| case.name.clone()))
        .chain(["passed".into()]);
    let rows = results.iter().map(|marked| {
        let score = format!("{}/{}", marked.passed(), marked.grades.len());
        [marked.name.clone()]
            .into_iter()
            .chain(marked.grades.iter().map(|grade| word(grade.verdict).into()))
            .chain([score])
            .collect()
    });
    let rows: Vec<Vec<String>> = std::iter::once(heading.collect()).chain(rows).collect();
    let widths: Vec<usize> = (0..rows[0].len())
        .map(|column| {
            rows.iter()
                .map(|row| row[column].width())
                .max()
                .unwrap_or(0)
        })
        .collect();
    let padded = |(text, width): (&String, &usize)| {
        format!("{text}{}", " ".repeat(width + 2 - text.width()))
    };
    rows.iter()
        .map(|row| {
            row.iter()
                .zip(&widths)
                .map(padded)
                .collect::<String>()
                .trim_end()
                .into()
        })
        .collect()
}

fn word(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Pass => "ok",
        Verdict::WrongOutput => "WRONG",
        Verdict::Fault => "FAULT",
        Verdict::NoFault => "NOFAULT",
        Verdict::Endless => "LOOP",
        Verdict::StepLimit => "LIMIT",
        Verdict::Rejected => "ERROR",
    }
}
