//! What a session hands on to the one for the edited file.

use super::marks::Marks;
use super::{Alias, Breakpoint, Expectation, Expression, Session, Watchpoint, place};
use crate::model::FrameId;
use crate::source::{Line, LineMap, Rejection, Text};

/// What the user has set up in a session, apart from the program.
#[derive(Default)]
pub struct Carryover {
    text: Text,
    interpreted_text: Text,
    breakpoints: Vec<CarriedBreakpoint>,
    watchpoints: Vec<Watchpoint>,
    marks: Marks,
    aliases: Vec<Alias>,
    folds_preambles: bool,
    input: Vec<u8>,
    input_ended: bool,
    expectation: Option<Expectation>,
}

struct CarriedBreakpoint {
    breakpoint: Breakpoint,
    /// The line that it was on, if it was set by number.
    line: Option<Line>,
}

/// What had no place in the edited program.
#[derive(Clone, Debug, PartialEq)]
pub enum Dropped {
    Breakpoint { place: String },
    Watchpoint { name: String },
}

impl Carryover {
    /// All that there is to hand on.
    pub fn of(session: &Session) -> Self {
        let listing = session.listing();
        let carry = |breakpoint: &Breakpoint| CarriedBreakpoint {
            breakpoint: breakpoint.clone(),
            line: numbered_line(breakpoint, session),
        };
        Self {
            text: listing.source.text.clone(),
            interpreted_text: session
                .interpreted_listing()
                .map(|program| program.source.text.clone())
                .unwrap_or_default(),
            breakpoints: session.breakpoints().iter().map(carry).collect(),
            watchpoints: session.watchpoints().to_vec(),
            marks: session.marks.clone(),
            aliases: session.names.aliases.clone(),
            folds_preambles: session.folds_preambles,
            input: session.timeline.input().to_vec(),
            input_ended: session.timeline.input_has_ended(),
            expectation: session.expectation.clone(),
        }
    }

    /// For a first session: the input, if all of it is given, and what the program should do.
    pub fn initial(whole_input: Option<Vec<u8>>, expectation: Option<Expectation>) -> Self {
        Self {
            input_ended: whole_input.is_some(),
            input: whole_input.unwrap_or_default(),
            expectation,
            ..Self::default()
        }
    }

    /// Sets it all up in a session that is at step 0.
    pub fn apply(&self, session: &mut Session) -> Vec<Dropped> {
        session.timeline.add_input(&self.input);
        if self.input_ended {
            session.end_input();
        }
        session.marks = self.marks.clone();
        session.names.aliases = self.aliases.clone();
        session.folds_preambles = self.folds_preambles;
        session.expectation = self.expectation.clone();
        let mut dropped = self.apply_breakpoints(session);
        dropped.extend(self.apply_watchpoints(session));
        dropped
    }

    fn apply_breakpoints(&self, session: &mut Session) -> Vec<Dropped> {
        if self.breakpoints.is_empty() {
            return Vec::new();
        }
        let lines = LineMap::new(&self.text, &session.listing().source.text);
        let interpreted = session.interpreted_listing();
        let prefix = interpreted.map(place::file_prefix).unwrap_or_default();
        let new_text = interpreted.map_or("", |program| &program.source.text);
        let interpreted_lines = LineMap::new(&self.interpreted_text, new_text);
        let mut dropped = Vec::new();
        for CarriedBreakpoint { breakpoint, line } in &self.breakpoints {
            let place = match line {
                Some(line) if breakpoint.is_by_line() => lines.nearest(*line).to_string(),
                Some(line) => format!("{prefix}{}", interpreted_lines.nearest(*line)),
                None => breakpoint.place.clone(),
            };
            let condition = breakpoint.condition.clone();
            if session
                .add_breakpoint(Some(breakpoint.number), &place, condition)
                .is_err()
            {
                let place = breakpoint.place.clone();
                dropped.push(Dropped::Breakpoint { place });
            }
        }
        dropped
    }

    fn apply_watchpoints(&self, session: &mut Session) -> Vec<Dropped> {
        let mut dropped = Vec::new();
        for watchpoint in &self.watchpoints {
            if !restore(watchpoint, session) {
                let name = watchpoint.target.name.clone();
                dropped.push(Dropped::Watchpoint { name });
            }
        }
        dropped
    }
}

/// The line of a breakpoint that was set by number, in whichever listing it is.
fn numbered_line(breakpoint: &Breakpoint, session: &Session) -> Option<Line> {
    if breakpoint.is_by_line() {
        return Some(breakpoint.lines(session.listing())[0]);
    }
    let in_program = place::within_file(session.interpreted_listing()?, &breakpoint.place)?;
    in_program.parse::<usize>().ok()?;
    breakpoint.interpreted_lines.first().copied()
}

fn restore(watchpoint: &Watchpoint, session: &mut Session) -> bool {
    // Only the first frame is the same frame in another run.
    let frame = watchpoint.target.frame;
    if frame != FrameId::OUTERMOST {
        return false;
    }
    let Ok(reference) = Expression::parse_name(&watchpoint.target.name) else {
        return false;
    };
    let condition = watchpoint.condition.clone();
    session
        .add_watchpoint(Some(watchpoint.number), frame, &reference, condition)
        .is_ok()
}

impl Session {
    /// A session of the same program that runs one of the other cases, with this run among its others.
    pub fn with_case(&self, index: usize) -> Result<Self, Rejection> {
        let mut cases = self.cases();
        let chosen = cases.remove(index);
        let mut launch = self.launch.clone();
        launch.setup = chosen.setup(&launch.setup);
        let mut carryover = Carryover::of(self);
        carryover.input = chosen.input;
        carryover.input_ended = true;
        if let Some(expectation) = &mut carryover.expectation {
            expectation.name = chosen.name;
            expectation.expected = chosen.expected;
            expectation.max_steps = chosen.max_steps;
            expectation.other_cases = cases;
        }
        let mut session = Self::new(launch, self.limits)?;
        carryover.apply(&mut session);
        session.revision = self.revision + 1;
        Ok(session)
    }
}
