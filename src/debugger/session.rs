//! One program being debugged, and the commands on it.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::counts::Counts;
use super::moves::Journey;
use super::stops::Stops;
use super::unknown::UnknownName;
use super::{COMMANDS, Command, Destination, Launch, Recording, Refusal, Story, call_chain, place};
use crate::model::{Listing, Program, Vm};
use crate::source::words::{clip, count, did_you_mean, grouped};
use crate::timeline::{Budget, Host, Status, Timeline};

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
    pub(super) counts: Counts,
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
        let mut timeline =
            Timeline::new(launch.boot(&program)?, program.listing.sites.len(), limits.snapshots);
        timeline.step_limit = limits.steps;
        let (stops, marks, story, counts, selected_frame, unfinished, departures) = Default::default();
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
        self.marks.iter().rfind(|mark| mark.step == self.timeline.step())
    }

    pub fn execute(&mut self, command: Command, host: &mut dyn Host) -> Result<Reply> {
        self.carry_out(command, host).map_err(|mut error| {
            if let Some(unknown) = error.downcast_mut::<UnknownName>() {
                unknown.look_in_methods(self.listing(), self.vm());
            }
            error
        })
    }

    fn carry_out(&mut self, command: Command, host: &mut dyn Host) -> Result<Reply> {
        let (step, frame) = (self.timeline.step(), self.selected_frame());
        let listing = self.program.listing.clone();
        Ok(match command {
            Command::Step(steps) => self.travel(Journey::To(step.saturating_add(steps)), host),
            Command::Back(_) if step == 0 => Reply::Moved(Some("this is the start".into())),
            Command::Back(steps) => self.travel(Journey::To(step.saturating_sub(steps)), host),
            Command::Next => self.travel(Journey::Over, host),
            Command::Finish => self.travel(Journey::Onward { floor: frame, also_at: Vec::new() }, host),
            Command::Continue => self.travel(Journey::Onward { floor: 0, also_at: Vec::new() }, host),
            Command::Until(place) => {
                self.travel(Journey::Onward { floor: 0, also_at: place::resolve(&listing, &place)? }, host)
            }
            Command::ReverseNext => self.reverse_next(host)?,
            Command::ReverseFinish => self.reverse(frame, step, host)?,
            Command::ReverseContinue => self.reverse(0, step, host)?,
            Command::Goto(Destination::End)
                if step == self.timeline.recorded() && self.timeline.status() == Status::Paused =>
            {
                Reply::Moved(Some("the run has come no further than this: `continue` runs on".into()))
            }
            Command::Goto(destination) => self.jump(self.step_of(&destination)?, host),
            Command::Why(name) => self.why_name(&name, host)?,
            Command::Follow(operand) => self.follow(operand, host)?,
            Command::Retrace => self.retrace(host)?,
            Command::Break { place, condition } => Reply::Text(
                self.stops
                    .add_breakpoint(&listing, self.timeline.vm(), &place, condition)?
                    .describe(&listing),
            ),
            Command::Watch(name) => {
                Reply::Text(self.stops.add_watchpoint(self.timeline.vm(), step, frame, &name)?.describe())
            }
            Command::Delete(number) => {
                let removed = self.stops.delete(&listing, number)?;
                Reply::Text(
                    number.map_or(format!("deleted {removed} in all"), |number| {
                        format!("deleted number {number}")
                    }),
                )
            }
            Command::Breakpoints => {
                let breakpoints =
                    self.stops.breakpoints().iter().map(|breakpoint| breakpoint.describe(&listing));
                let watchpoints = self.stops.watchpoints().iter().map(|watchpoint| watchpoint.describe());
                lines_or(breakpoints.chain(watchpoints), "there are no breakpoints or watchpoints")
            }
            Command::Print(expression) => {
                Reply::Text(format!("{} = {}", expression.text, expression.evaluate(self.vm(), frame)?))
            }
            Command::Where => Reply::Text(call_chain::lines(&listing, self.vm()).join("\n")),
            Command::Frame(number) => {
                let depth = self.vm().depth();
                ensure!(
                    number < depth as u64,
                    "there is no frame #{number}: the call chain has {}",
                    count(depth, "frame")
                );
                self.select_frame(depth - 1 - number as usize);
                Reply::Text(call_chain::line(&listing, self.vm(), self.selected_frame()))
            }
            Command::Input(line) => self.add_input(&format!("{line}\n"))?,
            Command::EndInput => {
                self.timeline.end_input();
                Reply::Text("the input has ended".into())
            }
            Command::ClearInput => self.clear_input(),
            Command::Mark { name, caption } => self.add_mark(Mark { name, step, caption })?,
            Command::Marks => lines_or(self.marks.iter().map(Mark::describe), "there are no marks"),
            Command::Save(path) => {
                Reply::Text(format!("saved {}", Recording::of(self).save(Path::new(&path))?.display()))
            }
            Command::State => Reply::Json(self.state_json(true)),
            Command::Help => {
                lines_or(COMMANDS.iter().map(|info| format!("{:<27} {}", info.usage, info.help)), "")
            }
            Command::Quit => Reply::Quit,
        })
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
        Ok(Reply::Text(format!("queued {} of input", count(text.chars().count(), "character"))))
    }

    fn clear_input(&mut self) -> Reply {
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
        let line = listing.code_line_from(line).context("there is no instruction on or after this line")?;
        let on_line =
            self.stops.breakpoints().iter().filter(|breakpoint| breakpoint.lines(&listing).contains(&line));
        let existing: Vec<_> =
            on_line.map(|breakpoint| (breakpoint.number, breakpoint.describe(&listing))).collect();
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

    fn add_mark(&mut self, mark: Mark) -> Result<Reply> {
        let is_free = matches!(Destination::parse(&mark.name), Ok(Destination::Mark(_)));
        ensure!(is_free, "`{}` already means a step, so it can't name a mark", clip(&mark.name));
        let reply = Reply::Text(match self.marks.iter().find(|other| other.name == mark.name) {
            Some(old) => format!("marked {}, in place of {}", mark.describe(), old.describe()),
            None => format!("marked {}", mark.describe()),
        });
        self.marks.retain(|other| other.name != mark.name);
        self.marks.insert(self.marks.partition_point(|other| other.step <= mark.step), mark);
        Ok(reply)
    }

    fn step_of(&self, destination: &Destination) -> Result<u64> {
        match destination {
            Destination::Step(step) => Ok(*step),
            Destination::Start => Ok(0),
            Destination::End => Ok(self.timeline.recorded()),
            Destination::Mark(name) => {
                self.marks.iter().find(|mark| mark.name == *name).map(|mark| mark.step).with_context(|| {
                    let hint =
                        did_you_mean(name, self.marks.iter().map(|mark| &*mark.name).chain(["start", "end"]));
                    format!(
                        "no mark is called `{}`: {}",
                        clip(name),
                        hint.as_deref().unwrap_or("`goto` takes a step, and `until` a label")
                    )
                })
            }
        }
    }
}

impl Mark {
    fn describe(&self) -> String {
        let colon = if self.caption.is_empty() { "" } else { ": " };
        format!("{} at step {}{colon}{}", self.name, grouped(self.step), self.caption)
    }
}

fn lines_or(lines: impl Iterator<Item = String>, otherwise: &str) -> Reply {
    let text = lines.collect::<Vec<_>>().join("\n");
    Reply::Text(if text.is_empty() { otherwise.into() } else { text })
}
