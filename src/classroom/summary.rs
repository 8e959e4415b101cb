//! What the class as a whole gets wrong.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::download::Student;
use super::marks::Marks;

/// Of the hand-ins that could be run. The others fail every case alike, and would hide the rest.
pub struct Summary<'a> {
    /// How many could be run.
    pub running: usize,
    /// The cases that any of them fails, the hardest first.
    pub failed_cases: Vec<FailedCase<'a>>,
    /// The most common first.
    pub shared_outputs: Vec<SharedOutput<'a>>,
}

/// A case, and how many fail it.
pub struct FailedCase<'a> {
    /// From 1.
    pub number: usize,
    pub name: &'a str,
    pub failures: usize,
}

/// One wrong output that several hand-ins print on one case.
pub struct SharedOutput<'a> {
    pub case_name: &'a str,
    /// How it differs from the right one.
    pub message: &'a str,
    pub students: Vec<&'a Student>,
}

impl<'a> Summary<'a> {
    /// Counts the failures.
    pub fn of(marks: &'a Marks) -> Self {
        let rows = Vec::from_iter(marks.rows.iter().filter(|row| row.obstacle.is_none()));
        let mut failed_cases = Vec::new();
        let mut outputs: Vec<SharedOutput> = Vec::new();
        for (index, scored) in marks.cases.cases.iter().enumerate() {
            let name = &*scored.case.name;
            let mut failures = 0;
            let mut position_of_output = HashMap::new();
            for row in &rows {
                let grade = &row.grades[index];
                failures += usize::from(!grade.has_passed());
                let (Some(hash), Some(message)) = (grade.wrong_output, &grade.message) else {
                    continue;
                };
                let position = *position_of_output.entry(hash).or_insert(outputs.len());
                if position == outputs.len() {
                    outputs.push(SharedOutput {
                        case_name: name,
                        message,
                        students: Vec::new(),
                    });
                }
                outputs[position].students.push(&row.student);
            }
            if failures > 0 {
                failed_cases.push(FailedCase {
                    number: index + 1,
                    name,
                    failures,
                });
            }
        }
        failed_cases.sort_by_key(|case| Reverse(case.failures));
        outputs.retain(|output| output.students.len() > 1);
        outputs.sort_by_key(|output| Reverse(output.students.len()));
        Self {
            running: rows.len(),
            failed_cases,
            shared_outputs: outputs,
        }
    }
}
