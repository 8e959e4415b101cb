//! A place to stop at.

use super::{Error, Expression, Names, place};
use crate::model::{FrameId, InstructionId, Listing, Vm};
use crate::source::Line;

/// Stops a move before some instructions, if its condition holds.
#[derive(Clone, Debug)]
pub struct Breakpoint {
    pub number: u64,
    /// As the user named it, so that it can be found again in an edited file.
    pub place: String,
    pub condition: Option<Expression>,
    pub(super) instructions: Vec<InstructionId>,
}

impl Breakpoint {
    pub(super) fn new(
        number: u64,
        place: &str,
        mut condition: Option<Expression>,
        names: &Names,
        vm: &dyn Vm,
    ) -> Result<Self, Error> {
        let instructions = place::resolve(names.listing(), place)?;
        if let Some(condition) = &mut condition {
            // A condition's names are those of its place, whatever frame is selected.
            let at_place = instructions
                .iter()
                .filter_map(|&at| vm.variable_names_at(at));
            let variables: Vec<String> = at_place.flatten().collect();
            *condition = condition.knowing(&variables);
            condition.check_names(names.scope(vm, FrameId::OUTERMOST), &variables)?;
        }
        Ok(Self {
            number,
            place: place.into(),
            condition,
            instructions,
        })
    }

    /// Whether it stops a machine that is in this state.
    pub fn applies(&self, vm: &dyn Vm, names: &Names) -> bool {
        let next = vm.next_instruction();
        let is_there = next.is_some_and(|next| self.instructions.contains(&next));
        let holds = |condition: &Expression| condition.holds(names.innermost_scope(vm));
        is_there && self.condition.as_ref().is_none_or(holds)
    }

    /// Whether it was set by a line's number rather than by a name.
    pub fn is_by_line(&self) -> bool {
        self.place.parse::<usize>().is_ok()
    }

    /// The lines that it is on, from the top.
    pub fn lines(&self, listing: &Listing) -> Vec<Line> {
        listing.lines_of(&self.instructions)
    }
}
