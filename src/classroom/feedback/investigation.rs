//! The parts of feedback that run the program again: the hunt, and the recording.
//!
//! They are given only the visible runs. A hunt that knew a hidden case could betray it by its
//! suspects, and a recording holds its cases in full.

use std::time::Duration;

use super::FeedbackWriter;
use crate::classroom::limits::Clock;
use crate::classroom::marks::Run;
use crate::inquiry::hunt::Hunt;
use crate::session::{Case, Expectation, Launch, Limits, Movement, Recording, Session};
use crate::source::words::{clip, count, visible};
use crate::timeline::{Budget, Host, Progress, Unattended};

const SUSPECTS_NAMED: usize = 3;

/// The session is saved at once, and never steps back.
const SNAPSHOT_MIB: u32 = 8;

/// A recording of a failure.
pub struct Recorded {
    pub text: String,
    pub case_name: String,
    /// Where it opens.
    pub step: u64,
}

impl FeedbackWriter<'_> {
    /// The lines at which a change makes the program pass. The change itself is never given.
    pub(super) fn suspects(&self, launch: &Launch, visible_runs: &[Run]) -> Vec<String> {
        let all_pass = visible_runs.iter().all(|run| run.grade.has_passed());
        let is_costly = visible_runs.iter().any(|run| run.grade.verdict.is_costly());
        let Some(hunt_time) = self.hunt_time else {
            return Vec::new();
        };
        if all_pass || is_costly {
            return Vec::new();
        }
        let Ok(program) = launch.load() else {
            return Vec::new();
        };
        let cases = Vec::from_iter(visible_runs.iter().map(|run| run.scored.case.clone()));
        let mut deadline = Deadline {
            clock: self.clock,
            end: self.clock.now().saturating_add(hunt_time),
        };
        let Ok(hunt) = Hunt::run(launch, &program, &cases, &mut deadline) else {
            return Vec::new();
        };
        if hunt.suspects.is_empty() {
            return vec!["No change of one line was found that makes these cases pass.".into()];
        }
        let mut lines = vec![format!(
            "Perhaps look here. A change at one of these lines passes the {} above:",
            count(cases.len(), "case")
        )];
        for suspect in hunt.suspects.iter().take(SUSPECTS_NAMED) {
            let text = program.listing.source.line(suspect.line).replace('\t', " ");
            let text = visible(&clip(text.trim()));
            lines.push(format!("  line {}: {text}", suspect.line));
        }
        lines
    }

    /// The first failure, at the step where it goes wrong. It knows the other visible cases too.
    pub(super) fn record(&self, launch: &Launch, visible_runs: &[Run]) -> Option<Recorded> {
        let can_be_shown = |run: &Run| {
            let grade = run.grade;
            !grade.has_passed() && !grade.verdict.is_costly() && grade.step.is_some()
        };
        let index = visible_runs.iter().position(can_be_shown)?;
        let step = visible_runs[index].grade.step?;
        let mut cases: Vec<Case> = Vec::new();
        cases.extend(visible_runs.iter().map(|run| run.scored.case.clone()));
        let case = cases.remove(index);

        let mut launch = launch.clone();
        launch.setup = case.setup(&launch.setup);
        let limits = Limits {
            snapshots: Budget::of_mebibytes(SNAPSHOT_MIB),
            steps: None,
        };
        let mut session = Session::new(launch, limits).ok()?;
        session.add_input(&case.input).ok()?;
        session.end_input();
        // These steps have been run within the limits once already.
        session.go(Movement::To(step), &mut Unattended);
        session.expect(Some(Expectation {
            name: case.name.clone(),
            expected: case.expected,
            max_steps: case.max_steps,
            other_cases: cases,
            may_reveal: self.cases.may_reveal,
        }));
        Some(Recorded {
            text: Recording::of(&session).to_text(),
            case_name: case.name,
            step: session.step(),
        })
    }
}

/// Stops whatever work it hosts at a given time.
struct Deadline<'a> {
    clock: &'a dyn Clock,
    end: Duration,
}

impl Host for Deadline<'_> {
    fn keep_going(&mut self, _: Progress) -> bool {
        self.clock.now() < self.end
    }
}
