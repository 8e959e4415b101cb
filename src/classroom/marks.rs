//! What marking gives: a grade for each run, and a row for each hand-in.

use std::fmt;
use std::iter::Sum;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};
use serde::{Serialize, Serializer};

use super::cases::{Cases, ScoredCase};
use super::download::Student;

/// A number of points. It is kept in millionths, so that 0.1 and 0.2 make 0.3.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Points(u64);

impl Points {
    /// What a failed case earns.
    pub const ZERO: Self = Self(0);
    /// What a case is worth unless its file says otherwise.
    pub const ONE: Self = Self(1_000_000);

    /// The most that one case can be worth, which keeps every sum in range.
    const MAX: f64 = 1e6;

    /// As a file of cases gives them.
    pub fn new(number: f64) -> Result<Self> {
        ensure!(
            (0.0..=Self::MAX).contains(&number),
            "`points` is {number}, and must lie between 0 and 1,000,000"
        );
        Ok(Self((number * Self::ONE.0 as f64).round() as u64))
    }

    fn to_number(self) -> f64 {
        self.0 as f64 / Self::ONE.0 as f64
    }
}

impl Sum for Points {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        Self(all.map(|points| points.0).sum())
    }
}

impl fmt::Display for Points {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.to_number().fmt(formatter)
    }
}

impl Serialize for Points {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_multiple_of(Self::ONE.0) {
            serializer.serialize_u64(self.0 / Self::ONE.0)
        } else {
            serializer.serialize_f64(self.to_number())
        }
    }
}

/// What came of one program on one case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Pass,
    WrongOutput,
    Fault,
    NoFault,
    Endless,
    StepLimit,
    TimeLimit,
    MemoryLimit,
    /// It can't be read, assembled or started, or it has no instructions.
    Rejected,
    /// The hand-in holds no program.
    NoProgram,
    /// It holds more than one, and nothing says which to mark.
    SeveralPrograms,
}

impl Verdict {
    /// Its name in JSON and XML. These are a contract.
    pub fn id(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::WrongOutput => "wrong-output",
            Self::Fault => "fault",
            Self::NoFault => "no-fault",
            Self::Endless => "endless",
            Self::StepLimit => "step-limit",
            Self::TimeLimit => "time-limit",
            Self::MemoryLimit => "memory-limit",
            Self::Rejected => "rejected",
            Self::NoProgram => "no-program",
            Self::SeveralPrograms => "several-programs",
        }
    }

    /// What it means, in a few words that say nothing of the case.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Pass => "passed",
            Self::WrongOutput => "wrong output",
            Self::Fault => "fault",
            Self::NoFault => "no fault",
            Self::Endless => "endless loop",
            Self::StepLimit => "step limit",
            Self::TimeLimit => "time limit",
            Self::MemoryLimit => "memory limit",
            Self::Rejected => "can't be run",
            Self::NoProgram => "no program",
            Self::SeveralPrograms => "several programs",
        }
    }

    /// Whether a second run would cost the marker as much as a run may.
    pub fn is_costly(self) -> bool {
        matches!(self, Self::TimeLimit | Self::MemoryLimit)
    }
}

/// A verdict, and how to see the cause.
#[derive(Clone)]
pub struct Grade {
    pub verdict: Verdict,
    /// The step at which it ended or first went wrong. `None` if it never ran.
    pub step: Option<u64>,
    /// What went wrong. It may quote the case's input and output.
    pub message: Option<String>,
    /// The command line that opens the debugger at that step.
    pub command: Option<String>,
    /// A hash of the output, if that is what was wrong.
    pub wrong_output: Option<u64>,
    pub time: Duration,
}

impl Grade {
    /// With nothing but the verdict.
    pub fn new(verdict: Verdict) -> Self {
        Self {
            verdict,
            step: None,
            message: None,
            command: None,
            wrong_output: None,
            time: Duration::ZERO,
        }
    }

    /// Whether it earns the case's points.
    pub fn has_passed(&self) -> bool {
        self.verdict == Verdict::Pass
    }
}

/// Why a hand-in can't be run on any case.
#[derive(Clone, Debug)]
pub struct Obstacle {
    pub verdict: Verdict,
    pub message: String,
}

impl Obstacle {
    /// For a program that can't be read, assembled or started.
    pub fn rejected(message: impl fmt::Display) -> Self {
        Self {
            verdict: Verdict::Rejected,
            message: format!("{message:#}"),
        }
    }

    /// The grade of a run that it prevents.
    pub fn to_grade(&self) -> Grade {
        Grade {
            message: Some(self.message.clone()),
            ..Grade::new(self.verdict)
        }
    }
}

/// One hand-in's marks.
pub struct Row {
    pub student: Student,
    /// The name of the file that was marked, if one was found.
    pub file: Option<String>,
    /// Where that is, if it is on disk by itself.
    pub path: Option<PathBuf>,
    /// If there is one, it is every grade's cause.
    pub obstacle: Option<Obstacle>,
    /// What in the hand-in couldn't be looked at, and why.
    pub unread: Vec<String>,
    /// In the order of the cases.
    pub grades: Vec<Grade>,
}

/// One hand-in on one case.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub scored: &'a ScoredCase,
    pub grade: &'a Grade,
}

impl Run<'_> {
    /// The case's name.
    pub fn name(&self) -> &str {
        &self.scored.case.name
    }

    /// All of the case's points, or none.
    pub fn points(&self) -> Points {
        if self.grade.has_passed() {
            self.scored.points
        } else {
            Points::ZERO
        }
    }
}

impl Row {
    /// Each grade beside its case.
    pub fn runs<'a>(&'a self, cases: &'a Cases) -> impl Iterator<Item = Run<'a>> {
        let pairs = cases.cases.iter().zip(&self.grades);
        pairs.map(|(scored, grade)| Run { scored, grade })
    }

    /// How many cases it passes.
    pub fn passed(&self) -> usize {
        let passes = self.grades.iter().filter(|grade| grade.has_passed());
        passes.count()
    }

    /// The points of those.
    pub fn points(&self, cases: &Cases) -> Points {
        self.runs(cases).map(|run| run.points()).sum()
    }

    /// What the lecturer should know of the hand-in as a whole. Usually it is empty.
    pub fn note(&self) -> String {
        match &self.obstacle {
            Some(obstacle) => obstacle.message.clone(),
            None => self.unread.join("; "),
        }
    }
}

/// The marks of all the hand-ins.
pub struct Marks<'a> {
    pub cases: &'a Cases,
    pub rows: Vec<Row>,
}

impl Marks<'_> {
    /// How many runs passed.
    pub fn passed(&self) -> usize {
        self.rows.iter().map(Row::passed).sum()
    }

    /// One for each hand-in on each case.
    pub fn run_count(&self) -> usize {
        self.rows.len() * self.cases.cases.len()
    }
}
