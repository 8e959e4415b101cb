//! A page of text for each student, and a recording of their first failure.
//!
//! Both are made from the visible runs alone. Of the hidden cases, a page only counts the passes.

mod file_names;
mod investigation;

use std::path::Path;
use std::time::Duration;

pub use self::file_names::FileNames;
use super::cases::Cases;
use super::limits::Clock;
use super::marks::{Row, Run};
use crate::commands::shell::CommandLine;
use crate::session::Launch;
use crate::source::words::{count, list, quoted, visible, visible_lines};

/// What one student is sent.
pub struct Feedback {
    pub page: String,
    /// The text of the recording that the page speaks of, if it does.
    pub recording: Option<String>,
}

/// Writes feedback for the hand-ins of one class.
pub struct FeedbackWriter<'a> {
    pub cases: &'a Cases,
    pub clock: &'a dyn Clock,
    /// How long to hunt in one program. `None` turns that off.
    pub hunt_time: Option<Duration>,
}

impl FeedbackWriter<'_> {
    /// `launch` is the program that was marked, if there was one.
    pub fn feedback(&self, row: &Row, launch: Option<&Launch>, recording_name: &str) -> Feedback {
        let mut paragraphs = vec![self.heading(row)];
        let mut recording = None;
        if let Some(obstacle) = &row.obstacle {
            paragraphs.push(vec![
                "No case could be run.".into(),
                match launch.map(Launch::load) {
                    Some(Err(rejection)) => rejection.to_string().trim_end().into(),
                    _ => visible(&obstacle.message),
                },
            ]);
        } else {
            let runs = row.runs(self.cases);
            let visible_runs = Vec::from_iter(runs.filter(|run| !run.scored.is_hidden));
            paragraphs.push(self.results(&visible_runs, row));
            if let Some(launch) = launch {
                paragraphs.push(self.suspects(launch, &visible_runs));
                if let Some(recorded) = self.record(launch, &visible_runs) {
                    paragraphs.push(invitation(&recorded, recording_name));
                    recording = Some(recorded.text);
                }
            }
        }
        paragraphs.retain(|lines| !lines.is_empty());
        let texts = Vec::from_iter(paragraphs.iter().map(|lines| lines.join("\n")));
        Feedback {
            page: visible_lines(&texts.join("\n\n")) + "\n",
            recording,
        }
    }

    fn heading(&self, row: &Row) -> Vec<String> {
        let mut lines = vec![visible(&row.student.to_string())];
        if let Some(file) = &row.file
            && *file != row.student.name
        {
            lines.push(format!("Program: {}", visible(file)));
        }
        let points = row.points(self.cases);
        lines.push(format!("Points: {points} of {}", self.cases.full_points()));
        lines
    }

    fn results(&self, visible_runs: &[Run], row: &Row) -> Vec<String> {
        let mut lines = Vec::new();
        for &run in visible_runs {
            let name = visible(run.name());
            if run.grade.has_passed() {
                lines.push(format!("ok      case {name}"));
                continue;
            }
            lines.push(format!("FAILED  case {name}"));
            for line in failure_lines(run) {
                lines.push(format!("          {line}"));
            }
        }
        let hidden_count = row.grades.len() - visible_runs.len();
        if hidden_count > 0 {
            let visible_passes = visible_runs.iter().filter(|run| run.grade.has_passed());
            let passed = row.passed() - visible_passes.count();
            let hidden = count(hidden_count, "hidden case");
            lines.push(format!("{passed} of {hidden} passed"));
        }
        lines
    }
}

/// What a run was given, and what went wrong. This is never for a hidden case.
pub fn failure_lines(run: Run) -> Vec<String> {
    assert!(!run.scored.is_hidden, "a hidden case is never described");
    let case = &run.scored.case;
    let mut lines = Vec::new();
    if !case.arguments.is_empty() {
        lines.push(format!("arguments: {}", list(&case.arguments, "and")));
    }
    if !case.input.is_empty() {
        let input = quoted(&String::from_utf8_lossy(&case.input));
        lines.push(format!("input: {input}"));
    }
    lines.extend(run.grade.message.clone());
    lines.iter().map(|line| visible(line)).collect()
}

fn invitation(recorded: &investigation::Recorded, recording_name: &str) -> Vec<String> {
    vec![
        format!(
            "To see case {} at step {}, and step back from there:",
            visible(&recorded.case_name),
            recorded.step
        ),
        format!("  {}", CommandLine::for_file(Path::new(recording_name))),
    ]
}
