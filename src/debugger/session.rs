//! One program being debugged.

use anyhow::{Context, Result, bail};

use super::counts::Counts;
use super::stops::Stops;
use super::{Launch, Refusal, Story};
use crate::model::{Listing, Program, Vm};
use crate::source::words::{count, grouped};
use crate::timeline::{Budget, Host, Interrupted, Timeline};

#[derive(Clone, Copy)]
pub struct Limits {
    pub snapshots: Budget,
    pub steps: Option<u64>,
}

pub struct Session {
    pub launch: Launch,
    pub program: Program,
    pub timeline: Timeline,
    pub stops: Stops,
    /// In the order of their steps.
    pub marks: Vec<Mark>,
    /// The answer to the last "why", until the next move.
    pub story: Option<Story>,
    counts: Counts,
    /// `None` for the innermost, which every move selects.
    pub(super) selected_frame: Option<usize>,
    /// A move that waits for input.
    pub(super) unfinished: Option<Journey>,
    /// Where the user was before each jump, latest last.
    pub(super) departures: Vec<(u64, Option<Story>)>,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Mark {
    pub name: String,
    pub step: u64,
    #[serde(default)]
    pub caption: String,
}

/// A forward move, in a form that can be taken up again after a wait for input.
#[derive(Clone)]
pub(super) enum Journey {
    To(u64),
    Into,
    /// One instruction, and the whole call if it is one.
    Over,
    /// Until a breakpoint, a watchpoint, one of `also_at`, or a return to `floor` frames.
    Onward {
        floor: usize,
        also_at: Vec<usize>,
    },
}

#[derive(Debug, PartialEq)]
pub enum Reply {
    /// With why the move stopped where it did, if that isn't plain.
    Moved(Option<String>),
    Text(String),
    Json(String),
    Quit,
}

impl Session {
    pub fn new(launch: Launch, limits: Limits) -> Result<Self, Refusal> {
        let program = launch.load()?;
        let mut timeline = Timeline::new(
            launch.boot(&program)?,
            program.listing.sites.len(),
            limits.snapshots,
        );
        timeline.step_limit = limits.steps;
        let (stops, marks, story, counts, selected_frame, unfinished, departures) =
            Default::default();
        Ok(Self {
            launch,
            program,
            timeline,
            stops,
            marks,
            story,
            counts,
            selected_frame,
            unfinished,
            departures,
        })
    }

    pub fn listing(&self) -> &Listing {
        &self.program.listing
    }

    pub fn vm(&self) -> &dyn Vm {
        self.timeline.vm()
    }

    pub fn selected_frame(&self) -> usize {
        self.selected_frame.unwrap_or(self.vm().depth() - 1)
    }

    pub fn select_frame(&mut self, frame: usize) {
        self.selected_frame = (frame < self.vm().depth() - 1).then_some(frame);
    }

    pub fn mark_here(&self) -> Option<&Mark> {
        self.marks
            .iter()
            .rfind(|mark| mark.step == self.timeline.step())
    }

    pub fn update_counts(&mut self, host: &mut dyn Host) -> Result<(), Interrupted> {
        self.counts.update(&mut self.timeline, host)
    }

    /// As of the last update. `None` for a line with no instruction.
    pub fn runs_of_line(&self, line: usize) -> Option<u64> {
        self.listing()
            .instructions_on(crate::source::Line::new(line))
            .first()
            .map(|first| self.counts.of(first.index()))
    }

    pub fn add_input(&mut self, text: &str) -> Result<Reply> {
        let recorded = self.timeline.recorded();
        if !self.timeline.add_input(text.as_bytes()) {
            bail!(
                "the program has already read the end of its input: go back to before that, and use `input clear`"
            );
        }
        if self.timeline.recorded() < recorded {
            self.forget_future();
        }
        Ok(Reply::Text(format!(
            "queued {} of input",
            count(text.chars().count(), "character")
        )))
    }

    pub(super) fn clear_input(&mut self) -> Reply {
        self.timeline.clear_input();
        self.forget_future();
        Reply::Text("forgot the unread input, and the steps after this one".into())
    }

    fn forget_future(&mut self) {
        let step = self.timeline.step();
        self.marks.retain(|mark| mark.step <= step);
        self.departures.retain(|departure| departure.0 <= step);
        self.stops.forget_after(step, self.timeline.vm());
        self.counts = Counts::default();
    }

    /// Removes the breakpoints of a line, or sets one if it has none.
    pub fn toggle_breakpoint(&mut self, line: usize) -> Result<Reply> {
        let listing = self.program.listing.clone();
        let line = listing
            .code_line_from(crate::source::Line::new(line))
            .context("there is no instruction on or after this line")?;
        let on_line = self
            .stops
            .breakpoints()
            .iter()
            .filter(|breakpoint| breakpoint.lines(&listing).contains(&line.number()));
        let existing: Vec<_> = on_line
            .map(|breakpoint| (breakpoint.number, breakpoint.describe(&listing)))
            .collect();
        for (number, _) in &existing {
            self.stops.delete(&listing, Some(*number))?;
        }
        Ok(Reply::Text(match existing.first() {
            Some((_, description)) => format!("deleted {description}"),
            None => self
                .stops
                .add_breakpoint(&listing, self.timeline.vm(), &line.to_string(), None)?
                .describe(&listing),
        }))
    }
}

impl Mark {
    pub(super) fn describe(&self) -> String {
        let colon = if self.caption.is_empty() { "" } else { ": " };
        format!(
            "{} at step {}{colon}{}",
            self.name,
            grouped(self.step),
            self.caption
        )
    }
}
