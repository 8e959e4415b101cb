//! What a session hands on to the one for the edited file.

use std::time::Duration;

use similar::{DiffTag, TextDiff};

use super::stops::{Breakpoint, Watchpoint};
use super::{Mark, Session};
use crate::model::Listing;

#[derive(Default)]
pub struct Carried {
    text: String,
    /// One that was set by number comes with the line that it was on.
    breakpoints: Vec<(Breakpoint, Option<usize>)>,
    watchpoints: Vec<Watchpoint>,
    marks: Vec<Mark>,
    input: Vec<u8>,
    input_ended: bool,
}

impl Carried {
    pub fn from_session(session: &Session) -> Self {
        let listing = session.listing();
        let with_line = |breakpoint: &Breakpoint| {
            let line = breakpoint
                .place
                .parse::<usize>()
                .ok()
                .and(breakpoint.lines(listing).first().copied());
            (breakpoint.clone(), line)
        };
        let (input, input_ended) = session.timeline.input();
        Self {
            text: listing.source.text.to_string(),
            breakpoints: session.stops.breakpoints().iter().map(with_line).collect(),
            watchpoints: session.stops.watchpoints().into(),
            marks: session.marks.clone(),
            input: input.into(),
            input_ended,
        }
    }

    /// Input that is all there is, and nothing else.
    pub fn whole_input(input: Vec<u8>) -> Self {
        Self {
            input,
            input_ended: true,
            ..Self::default()
        }
    }

    /// Returns the names of the breakpoints and watchpoints that have no place any more.
    pub fn apply(&self, session: &mut Session) -> Vec<String> {
        session.timeline.add_input(&self.input);
        if self.input_ended {
            session.timeline.end_input();
        }
        session.marks = self.marks.clone();
        let (listing, vm, mut lost) =
            (&*session.program.listing, session.timeline.vm(), Vec::new());
        for (breakpoint, line) in &self.breakpoints {
            let place = line.map_or(breakpoint.place.clone(), |line| {
                self.new_line(listing, line).to_string()
            });
            session.stops.number_next(breakpoint.number);
            if session
                .stops
                .add_breakpoint(listing, vm, &place, breakpoint.condition.clone())
                .is_err()
            {
                lost.push(format!("the breakpoint at {}", breakpoint.place));
            }
        }
        for watchpoint in &self.watchpoints {
            session.stops.number_next(watchpoint.number);
            // Only the first frame is the same frame in another run.
            if watchpoint.frame > 0
                || session
                    .stops
                    .add_watchpoint(vm, 0, 0, &watchpoint.name)
                    .is_err()
            {
                lost.push(format!("the watchpoint on {}", watchpoint.name));
            }
        }
        lost
    }

    /// A line that was removed leads to whatever stands in its place.
    fn new_line(&self, listing: &Listing, line: usize) -> usize {
        let diff = TextDiff::configure()
            .timeout(Duration::from_millis(200))
            .diff_lines(&*self.text, &*listing.source.text);
        let change = diff
            .ops()
            .iter()
            .map(|op| op.as_tag_tuple())
            .find(|(_, old, _)| old.contains(&(line - 1)));
        change.map_or(line, |(tag, old, new)| match tag {
            DiffTag::Delete => new.start + 1,
            _ => (new.start + line - old.start).min(new.end),
        })
    }
}
