//! A place to stop at.

use super::place::{self, Location};
use super::{Error, Expression, Names};
use crate::model::{FrameId, Listing, Vm};
use crate::source::Line;

/// Stops a move before some instructions, if its condition holds.
#[derive(Clone, Debug)]
pub struct Breakpoint {
    pub number: u64,
    /// As the user named it, so that it can be found again in an edited file.
    pub place: String,
    pub condition: Option<Expression>,
    /// The lines that it is on if it is in the program that microcode interprets, and otherwise none.
    pub interpreted_lines: Vec<Line>,
    pub(super) location: Location,
}

impl Breakpoint {
    pub(super) fn new(
        number: u64,
        place: &str,
        mut condition: Option<Expression>,
        names: &Names,
        vm: &dyn Vm,
    ) -> Result<Self, Error> {
        let location = place::locate(names.listing(), names.interpreted(), place)?;
        if let Some(condition) = &mut condition {
            // A condition's names are those of its place, whatever frame is selected.
            let variables = names.variables_at(&location, vm);
            *condition = condition.knowing(&variables);
            condition.check_names(names.scope(vm, FrameId::OUTERMOST), &variables)?;
        }
        let interpreted_lines = match names.interpreted() {
            Some(listing) => listing.lines_of(&location.interpreted),
            None => Vec::new(),
        };
        Ok(Self {
            number,
            place: place.into(),
            condition,
            interpreted_lines,
            location,
        })
    }

    /// Whether it stops a machine that is in this state.
    pub fn applies(&self, vm: &dyn Vm, names: &Names) -> bool {
        let is_there = self.location.is_next_in(vm);
        let holds = |condition: &Expression| condition.holds(names.innermost_scope(vm));
        is_there && self.condition.as_ref().is_none_or(holds)
    }

    /// Whether it was set by a line's number rather than by a name.
    pub fn is_by_line(&self) -> bool {
        self.place.parse::<usize>().is_ok()
    }

    /// The lines that it is on, from the top.
    pub fn lines(&self, listing: &Listing) -> Vec<Line> {
        listing.lines_of(&self.location.own)
    }
}
