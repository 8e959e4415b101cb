//! The marks as Gradescope's `results.json`.

use serde_json::{Value as Json, json};

use crate::classroom::feedback;
use crate::classroom::marks::{Marks, Run};
use crate::source::words::visible;

/// A test for each run. Gradescope adds up their scores.
///
/// It expects one hand-in. If there are more, each test's name says whose it is.
pub fn render(marks: &Marks) -> Vec<u8> {
    let mut tests = Vec::new();
    let mut notes = Vec::new();
    for row in &marks.rows {
        let mut prefix = String::new();
        if marks.rows.len() > 1 {
            prefix = format!("{}: ", row.student);
        }
        let note = row.note();
        if !note.is_empty() {
            notes.push(visible(&format!("{prefix}{note}")));
        }
        for run in row.runs(marks.cases) {
            tests.push(test(run, &prefix));
        }
    }
    let results = json!({
        "output": notes.join("\n"),
        "output_format": "text",
        // What `test` prints quotes the hidden cases.
        "stdout_visibility": "hidden",
        "tests": tests,
    });
    format!("{results:#}\n").into_bytes()
}

fn test(run: Run, prefix: &str) -> Json {
    let is_hidden = run.scored.is_hidden;
    let output = if run.grade.has_passed() {
        String::new()
    } else if is_hidden {
        run.grade.verdict.meaning().into()
    } else {
        feedback::failure_lines(run).join("\n")
    };
    json!({
        "name": visible(&format!("{prefix}{}", run.name())),
        "score": run.points(),
        "max_score": run.scored.points,
        "status": if run.grade.has_passed() { "passed" } else { "failed" },
        "output": output,
        "output_format": "text",
        "visibility": if is_hidden { "hidden" } else { "visible" },
    })
}
