//! `stackstep test`: marks programs against a file of cases.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::Result;
use clap::Args;
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;
use serde_json::{Value as Json, json};

use super::console;
use super::exit::Exit;
use super::options::MachineOptions;
use crate::classroom::cases::Cases;
use crate::classroom::marking::{self, Grade, Verdict};
use crate::commands::wording;
use crate::files;
use crate::session::Case;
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

/// One program's grades, in the order of the cases.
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

struct Results<'a> {
    cases: &'a [Case],
    programs: Vec<Marked>,
}

pub fn main(options: &Options) -> Result<Exit> {
    let cases = Cases::parse(&files::read(&options.cases)?, options.max_steps)?;
    let mut machine = options.machine.clone();
    machine.machine = machine.machine.or(cases.machine);
    let results = Results {
        cases: &cases.cases,
        programs: mark_all(&options.files, &machine, &cases.cases),
    };
    let text = if options.json {
        results.to_json().to_string()
    } else {
        results.to_text()
    };
    console::print_verdict(&text)?;
    Ok(if results.passed() == results.total() {
        Exit::Success
    } else {
        Exit::Failure
    })
}

fn mark_all(paths: &[PathBuf], machine: &MachineOptions, cases: &[Case]) -> Vec<Marked> {
    let done = AtomicUsize::new(0);
    let mark_and_count = |path: &PathBuf| {
        let marked = mark(path, machine, cases);
        let done = done.fetch_add(1, Ordering::Relaxed) + 1;
        console::show_progress(&format!("marked {done} of {}", paths.len()));
        marked
    };
    let programs = match ThreadPoolBuilder::new().build() {
        Ok(pool) => pool.install(|| paths.par_iter().map(mark_and_count).collect()),
        // No thread can be started, so this one does all the work.
        Err(_) => paths.iter().map(mark_and_count).collect(),
    };
    console::show_progress("");
    programs
}

fn mark(path: &Path, machine: &MachineOptions, cases: &[Case]) -> Marked {
    let grades = match machine.launch_path(path) {
        Ok(launch) => marking::grade_all(&launch, cases),
        Err(error) => vec![Grade::rejected(format!("{error:#}")); cases.len()],
    };
    let name = path.display().to_string();
    Marked { name, grades }
}

impl Results<'_> {
    fn passed(&self) -> usize {
        self.programs.iter().map(Marked::passed).sum()
    }

    fn total(&self) -> usize {
        self.programs.len() * self.cases.len()
    }

    fn to_json(&self) -> Json {
        let case = |(case, grade): (&Case, &Grade)| {
            json!({
                "name": case.name,
                "verdict": grade.verdict,
                "step": grade.step,
                "message": grade.message,
                "command": grade.command,
            })
        };
        let file = |marked: &Marked| {
            let cases = self.cases.iter().zip(&marked.grades).map(case);
            json!({"file": marked.name, "passed": marked.passed(), "cases": Json::from_iter(cases)})
        };
        json!({
            "passed": self.passed(),
            "failed": self.total() - self.passed(),
            "files": Json::from_iter(self.programs.iter().map(file)),
        })
    }

    fn to_text(&self) -> String {
        let mut lines: Vec<String> = self
            .programs
            .iter()
            .flat_map(|marked| self.failures(marked))
            .collect();
        if !lines.is_empty() {
            lines.push(String::new());
        }
        lines.extend(self.table());
        lines.push(String::new());
        lines.push(format!(
            "{} of {} passed",
            self.passed(),
            count(self.total(), "run")
        ));
        lines.join("\n")
    }

    fn failures(&self, marked: &Marked) -> Vec<String> {
        let mut lines = Vec::new();
        let mut last_message = None;
        for (case, grade) in self.cases.iter().zip(&marked.grades) {
            let Some(message) = &grade.message else {
                continue;
            };
            // A program that doesn't assemble fails every case alike.
            if grade.verdict == Verdict::Rejected && last_message == Some(message) {
                continue;
            }
            last_message = Some(message);
            lines.push(visible(&format!(
                "{}, case {}: {message}",
                marked.name, case.name
            )));
            if let Some(command) = &grade.command {
                lines.push(format!("  {command}"));
            }
        }
        lines
    }

    fn table(&self) -> Vec<String> {
        let mut heading = vec!["file".to_owned()];
        heading.extend(self.cases.iter().map(|case| visible(&case.name)));
        heading.push("passed".into());
        let mut rows = vec![heading];
        for marked in &self.programs {
            let mut row = vec![visible(&marked.name)];
            row.extend(
                marked
                    .grades
                    .iter()
                    .map(|grade| word_for(grade.verdict).to_owned()),
            );
            row.push(format!("{}/{}", marked.passed(), marked.grades.len()));
            rows.push(row);
        }
        wording::aligned(&rows)
    }
}

fn word_for(verdict: Verdict) -> &'static str {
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
