//! `stackstep test`: marks programs, or a whole class, against a file of cases.

mod hand_ins;
mod options;
mod outputs;
mod workers;

use std::io::{self, IsTerminal};

use anyhow::Result;

use self::hand_ins::HandIns;
pub use self::options::Options;
use super::console;
use super::exit::Exit;
use super::expectation::read_cases;
use crate::classroom::cases::Cases;
use crate::classroom::limits::Watchdog;
use crate::classroom::marking::Grader;
use crate::classroom::marks::{Grade, Marks, Obstacle, Row};
use crate::classroom::reports::json;
use crate::classroom::reports::screen::{self, Layout};
use crate::files::Stopwatch;

/// The width of the table, where no terminal gives one.
const USUAL_COLUMNS: usize = 80;

pub fn main(options: &Options) -> Result<Exit> {
    let limits = options.limits();
    let mut machine = options.machine.clone();
    let cases = read_cases(&options.cases, options.max_steps, &mut machine, limits)?;
    let hand_ins = HandIns::open(options, &cases, machine)?;
    let watchdog = Watchdog {
        limits,
        clock: &Stopwatch::start(),
    };
    let rows = workers::map(hand_ins.count(), limits, |index| {
        mark(&hand_ins, index, &cases, watchdog)
    });
    let marks = Marks {
        cases: &cases,
        rows,
    };

    // The marks are printed first, so that a file that can't be written doesn't lose them.
    if options.json {
        console::print_verdict(&json::render(&marks).to_string())?;
    } else {
        let layout = Layout {
            is_class: options.class.is_some(),
            columns: columns(),
        };
        console::print_verdict(&screen::render(&marks, layout))?;
    }
    outputs::write_all(options, &marks, &hand_ins)?;
    Ok(if marks.passed() == marks.run_count() {
        Exit::Success
    } else {
        Exit::Failure
    })
}

fn mark(hand_ins: &HandIns, index: usize, cases: &Cases, watchdog: Watchdog) -> Row {
    let mut row = Row {
        student: hand_ins.student(index),
        file: None,
        path: None,
        obstacle: None,
        unread: Vec::new(),
        grades: Vec::new(),
    };
    let grade_all = || -> Result<Vec<Grade>, Obstacle> {
        let fetched = hand_ins.fetch(index);
        row.file = fetched.file_name;
        row.unread = fetched.unread;
        let launch = fetched.launch?;
        row.path = launch.file.path.clone().or(launch.recording.clone());
        Ok(Grader::new(&launch, watchdog)?.grade_all(&cases.cases))
    };
    let outcome = workers::contain(grade_all).unwrap_or_else(|| {
        let message = "stackstep itself failed on this hand-in: please report that";
        Err(Obstacle::rejected(message))
    });
    match outcome {
        Ok(grades) => row.grades = grades,
        Err(obstacle) => {
            row.grades = vec![obstacle.to_grade(); cases.cases.len()];
            row.obstacle = Some(obstacle);
        }
    }
    row
}

fn columns() -> usize {
    if io::stdout().is_terminal()
        && let Ok((columns @ 1.., _rows)) = crossterm::terminal::size()
    {
        return columns.into();
    }
    USUAL_COLUMNS
}
