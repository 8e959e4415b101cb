//! The words for the answer to a "why".

use super::calls::{call, shown_value};
use super::run::instruction;
use crate::inquiry::why::{Lead, Loss, MAX_COPIES, Story, Subject, Trail, TrailEnd, Write};
use crate::model::{InputKind, Listing, Move, Origin};
use crate::session::{Names, Session};
use crate::source::words::list;

/// A longer route has its middle left out.
const MOVES_TOLD: usize = 4;

/// A story in sentences, in the parts that a screen styles apart.
#[derive(Clone, Debug, PartialEq)]
pub struct StoryText {
    /// "-10 is 5 − 15, from ISUB on line 25"
    pub origin: String,
    /// One for each of the story's leads: "5 came from `divisor`, stored on line 20".
    pub leads: Vec<String>,
    /// "stored in `x` on line 28", if the value was moved after it was made.
    pub route: Option<String>,
}

impl StoryText {
    /// The words for a story about a session.
    pub fn new(story: &Story, session: &Session) -> Self {
        let writer = StoryWriter {
            listing: session.listing(),
            names: session.names(),
        };
        let leads = story.leads.iter().map(|lead| writer.lead(lead)).collect();
        match &story.subject {
            Subject::Value(trail) => Self {
                origin: writer.origin(trail),
                leads,
                route: writer.route(trail),
            },
            Subject::Branch {
                instruction: branch,
                sentence,
                ..
            } => Self {
                origin: format!(
                    "{} decided it: it {sentence}",
                    instruction(*branch, writer.listing)
                ),
                leads,
                route: None,
            },
        }
    }

    /// As plain lines.
    pub(super) fn into_lines(self) -> Vec<String> {
        let mut lines = vec![[vec![self.origin], self.leads].concat().join("; ")];
        lines.extend(self.route.map(|route| format!("it was then {route}")));
        lines
    }
}

/// "8 was stored there on line 4, and taken by ADD on line 6"
pub(super) fn loss(loss: &Loss, listing: &Listing) -> String {
    let written = if loss.was_stored {
        format!("stored there on line {}", listing.line_of(loss.written_by))
    } else {
        format!("put there by {}", instruction(loss.written_by, listing))
    };
    format!(
        "{} was {written}, and taken by {}",
        loss.value,
        instruction(loss.taken_by, listing)
    )
}

struct StoryWriter<'a> {
    listing: &'a Listing,
    names: &'a Names,
}

impl StoryWriter<'_> {
    fn by(&self, write: &Write) -> String {
        instruction(write.instruction, self.listing)
    }

    /// In backquotes, and by the user's own name if it has one.
    fn variable(&self, name: &str) -> String {
        format!("`{}`", self.names.alias_of(name).unwrap_or(name))
    }

    fn origin(&self, trail: &Trail) -> String {
        let value = value_of(trail);
        if let TrailEnd::Start {
            variable: Some(name),
        } = &trail.end
        {
            let variable = self.variable(name);
            return format!("{value} is what {variable} held when the program started");
        }
        let Some(write) = trail.source() else {
            return format!("{value} has been there since the program started");
        };

        let by = self.by(write);
        if let TrailEnd::Lost(lost) = &trail.end {
            return format!("{by} found its cell gone: {}", loss(lost, self.listing));
        }
        match &write.origin {
            Origin::Computed {
                formula,
                unwrapped: Some(exact),
                ..
            } => {
                format!(
                    "{value} is {formula} wrapped round, as {exact} doesn't fit in a word, from {by}"
                )
            }
            Origin::Computed { formula: what, .. } | Origin::Given(what) => {
                format!("{value} is {what}, from {by}")
            }
            Origin::Input(kind) => format!("{value} is {}, from {by}", input_of(trail, *kind)),
            Origin::Copied { .. } => {
                format!(
                    "{value} has been copied over {MAX_COPIES} times, by {by} at step {} among them",
                    write.step
                )
            }
        }
    }

    fn movement(&self, how: &Move, write: &Write, trail: &Trail) -> String {
        let line = self.listing.line_of(write.instruction);
        match how {
            Move::Loaded { variable } => {
                format!("loaded from {} on line {line}", self.variable(variable))
            }
            Move::Stored { variable } => {
                format!("stored in {} on line {line}", self.variable(variable))
            }
            Move::Passed { method } => format!("passed to {method} on line {line}"),
            Move::Returned { method } => match &trail.returned_by {
                Some(last) if is_last_return(write, trail) => {
                    format!("returned by {} on line {line}", call(last))
                }
                _ => format!("returned by {method} on line {line}"),
            },
            Move::Shuffled => format!("moved by {}", self.by(write)),
        }
    }

    fn route(&self, trail: &Trail) -> Option<String> {
        let told = trail
            .moves()
            .map(|(how, write)| self.movement(how, write, trail));
        let mut moves: Vec<String> = told.collect();
        if moves.len() > MOVES_TOLD + 1 {
            let skipped = moves.len() - MOVES_TOLD;
            let middle = MOVES_TOLD / 2..MOVES_TOLD / 2 + skipped;
            moves.splice(middle, [format!("copied {skipped} more times")]);
        }
        (!moves.is_empty()).then(|| list(moves, "and"))
    }

    fn lead(&self, lead: &Lead) -> String {
        let text = self.provenance(&lead.trail);
        if lead.is_index {
            format!("the index {text}")
        } else {
            text
        }
    }

    /// In terms of the variable that the value was loaded from, if it was.
    fn provenance(&self, trail: &Trail) -> String {
        let value = value_of(trail);
        let loaded_from = trail.moves().find_map(|(how, _)| match how {
            Move::Loaded { variable } => Some(self.variable(variable)),
            _ => None,
        });
        if let Some(write) = trail.source()
            && let Origin::Copied { how, .. } = &write.origin
        {
            if let Move::Stored { variable } = how {
                let variable = self.variable(variable);
                let line = self.listing.line_of(write.instruction);
                return format!("{value} came from {variable}, stored on line {line}");
            }
            let movement = self.movement(how, write, trail);
            return match loaded_from {
                Some(variable) => format!("{value} came from {variable}, {movement}"),
                None => format!("{value} was {movement}"),
            };
        }

        let Some(variable) = loaded_from else {
            return self.origin(trail);
        };
        let Some(write) = trail.source() else {
            return format!("{value} came from {variable}, which has not changed since the start");
        };
        match &write.origin {
            Origin::Computed {
                formula, unwrapped, ..
            } => {
                let wrapped = if unwrapped.is_some() {
                    " wrapped round"
                } else {
                    ""
                };
                let by = self.by(write);
                format!("{value} came from {variable}, set to {formula}{wrapped} by {by}")
            }
            Origin::Given(what) => format!("{value} came from {variable}, and is {what}"),
            Origin::Input(kind) => {
                let what = input_of(trail, *kind);
                format!("{value} came from {variable}, and is {what}")
            }
            Origin::Copied { .. } => unreachable!("a copy has been told above"),
        }
    }
}

fn is_last_return(write: &Write, trail: &Trail) -> bool {
    let mut later = trail.moves().filter(|(_, other)| other.step > write.step);
    !later.any(|(how, _)| matches!(how, Move::Returned { .. }))
}

/// What a value that was read stands for: "the code of the character '5' in the input".
fn input_of(trail: &Trail, kind: InputKind) -> String {
    match trail.asked.value.as_integer() {
        Some(code) => kind.describe(code),
        None => kind.noun().into(),
    }
}

fn value_of(trail: &Trail) -> String {
    shown_value(&trail.asked.value, &trail.asked.referent)
}
