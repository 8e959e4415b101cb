//! What `test` prints for the lecturer: the failures, the table, and a summary.

use super::table;
use crate::classroom::marks::{Marks, Row};
use crate::classroom::summary::Summary;
use crate::source::words::{clip, count, grouped, list, visible};

/// With fewer files than this, the table is summary enough.
const MIN_FILES_SUMMARISED: usize = 10;

const CASES_NAMED: usize = 5;
const OUTPUTS_NAMED: usize = 5;
const STUDENTS_NAMED: usize = 3;

/// What is printed, and where.
#[derive(Clone, Copy)]
pub struct Layout {
    /// Whether the rows are the students of a class, rather than files.
    pub is_class: bool,
    pub columns: usize,
}

/// Paragraphs with an empty line between them. No text of a hand-in can act on a terminal.
pub fn render(marks: &Marks, layout: Layout) -> String {
    let mut failures = Vec::new();
    for row in &marks.rows {
        failures.extend(failures_of(row, marks, layout));
    }
    let mut paragraphs = vec![failures, table::render(marks, layout)];
    if layout.is_class || marks.rows.len() >= MIN_FILES_SUMMARISED {
        let summary = Summary::of(marks);
        paragraphs.push(failed_cases(&summary));
        paragraphs.push(shared_outputs(&summary, layout));
    }
    let runs = count(marks.run_count(), "run");
    paragraphs.push(vec![format!("{} of {runs} passed", marks.passed())]);

    paragraphs.retain(|lines| !lines.is_empty());
    let texts = Vec::from_iter(paragraphs.iter().map(|lines| lines.join("\n")));
    texts.join("\n\n")
}

/// Every failure of a file, but only the first of a student: a class has too many to read.
fn failures_of(row: &Row, marks: &Marks, layout: Layout) -> Vec<String> {
    let student = &row.student;
    let note = row.note();
    let mut lines = Vec::new();
    if !note.is_empty() && (layout.is_class || row.obstacle.is_none()) {
        lines.push(visible(&format!("{student}: {note}")));
        if row.obstacle.is_some() {
            return lines;
        }
    }
    let mut last_message = None;
    for run in row.runs(marks.cases) {
        let Some(message) = &run.grade.message else {
            continue;
        };
        // A program that doesn't start fails every case alike.
        if run.grade.step.is_none() && last_message == Some(message) {
            continue;
        }
        last_message = Some(message);
        lines.push(visible(&format!(
            "{student}, case {}: {message}",
            run.name()
        )));
        if let Some(command) = &run.grade.command {
            lines.push(format!("  {command}"));
        }
        if layout.is_class {
            break;
        }
    }
    lines
}

fn failed_cases(summary: &Summary) -> Vec<String> {
    if summary.failed_cases.is_empty() {
        return Vec::new();
    }
    let programs = count(summary.running, "program");
    let mut lines = vec![format!("the cases that fail most, of {programs} that ran:")];
    for case in summary.failed_cases.iter().take(CASES_NAMED) {
        let mut line = format!("{:>6}  case {}", case.failures, case.number);
        if case.name != case.number.to_string() {
            line += &format!(", {}", visible(&clip(case.name)));
        }
        lines.push(line);
    }
    lines
}

fn shared_outputs(summary: &Summary, layout: Layout) -> Vec<String> {
    if summary.shared_outputs.is_empty() {
        return Vec::new();
    }
    let mut lines = vec!["wrong outputs that are shared:".to_owned()];
    let mut remaining = Vec::from_iter(&summary.shared_outputs);
    for _ in 0..OUTPUTS_NAMED {
        let Some(&output) = remaining.first() else {
            break;
        };
        // One mistake shows on many cases, and would crowd the others out.
        let count_before = remaining.len();
        remaining.retain(|other| other.students != output.students);
        let further_cases = count_before - remaining.len() - 1;

        let sharing = output.students.len();
        let named = output.students.iter().take(STUDENTS_NAMED);
        let mut names = Vec::from_iter(named.map(|student| student.name.clone()));
        if sharing > names.len() {
            names.push(format!("{} more", grouped((sharing - names.len()) as u64)));
        }
        let what = format!("case {}: {}", output.case_name, output.message);
        lines.extend(indented(&format!("{sharing:>6}  "), &what, layout));
        let mut who = list(names, "and");
        if further_cases > 0 {
            who += &format!(", who agree on {} too", count(further_cases, "other case"));
        }
        lines.extend(indented(INDENT, &who, layout));
    }
    lines
}

const INDENT: &str = "        ";

fn indented(start: &str, text: &str, layout: Layout) -> Vec<String> {
    let options = textwrap::Options::new(layout.columns)
        .initial_indent(start)
        .subsequent_indent(INDENT);
    let text = visible(text);
    let lines = textwrap::wrap(&text, options);
    lines.into_iter().map(String::from).collect()
}
