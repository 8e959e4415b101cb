//! The marks as `test --json` prints them. The keys are a contract.

use serde_json::{Value as Json, json};

use crate::classroom::cases::Cases;
use crate::classroom::marks::{Marks, Row, Run};
use crate::classroom::summary::{FailedCase, SharedOutput, Summary};

/// One object, with all that is known of every run.
pub fn render(marks: &Marks) -> Json {
    let rows = marks.rows.iter().map(|each| row(each, marks.cases));
    let summary = Summary::of(marks);
    json!({
        "passed": marks.passed(),
        "failed": marks.run_count() - marks.passed(),
        "max_points": marks.cases.full_points(),
        "files": Json::from_iter(rows),
        "failed_cases": Json::from_iter(summary.failed_cases.iter().map(failed_case)),
        "shared_outputs": Json::from_iter(summary.shared_outputs.iter().map(shared_output)),
    })
}

fn row(row: &Row, cases: &Cases) -> Json {
    json!({
        "file": row.file,
        "student": row.student.name,
        "id": row.student.id,
        "passed": row.passed(),
        "points": row.points(cases),
        "note": row.note(),
        "cases": Json::from_iter(row.runs(cases).map(run)),
    })
}

fn run(run: Run) -> Json {
    json!({
        "name": run.name(),
        "verdict": run.grade.verdict.id(),
        "step": run.grade.step,
        "message": run.grade.message,
        "command": run.grade.command,
        "points": run.points(),
        "hidden": run.scored.is_hidden,
    })
}

fn failed_case(case: &FailedCase) -> Json {
    json!({"name": case.name, "failed": case.failures})
}

fn shared_output(output: &SharedOutput) -> Json {
    let students = output.students.iter().map(|student| student.to_string());
    json!({
        "case": output.case_name,
        "message": output.message,
        "students": Json::from_iter(students),
    })
}
