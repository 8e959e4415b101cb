//! A mark's step in terms that outlast an edit: which visit to which line it is.

use super::{Mark, Outline};
use crate::model::{Breakpoints, InstructionId, Listing, Vm, with_interpreted};
use crate::session::Session;
use crate::source::Line;
use crate::timeline::{Host, Interrupted};

/// Where in a run a mark is.
#[derive(Clone, Debug)]
pub enum Anchor {
    Start,
    Line(LineVisit),
    /// A cycle of microcode. Its visits are counted from where the interpreted instruction began.
    Cycle {
        program: LineVisit,
        microcode: LineVisit,
    },
    /// The run is over.
    End,
}

/// One of the times that an instruction is next.
#[derive(Clone, Debug)]
pub struct LineVisit {
    /// Of the text that the line is in.
    pub outline: Outline,
    pub line: Line,
    /// Which of the line's instructions it is.
    pub index: usize,
    /// The instruction's text.
    pub code: String,
    /// Counted from 1.
    pub visit: u64,
}

/// Counts the visits to an instruction as a run goes on.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Tally {
    pub own: Visits,
    /// On microcode, the interpreted instruction, at whose beginning `own` starts again from 0.
    pub interpreted: Option<Visits>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Visits {
    pub instruction: InstructionId,
    pub count: u64,
}

impl Visits {
    fn none_to(instruction: InstructionId) -> Self {
        Self {
            instruction,
            count: 0,
        }
    }

    /// `None` for the place past a method's end, which is on no line.
    fn in_listing(self, listing: &Listing, outline: &Outline) -> Option<LineVisit> {
        let line = listing.line_of(self.instruction);
        let mut on_line = listing.instructions_on(line);
        Some(LineVisit {
            outline: outline.clone(),
            line,
            index: on_line.position(|other| other == self.instruction)?,
            code: listing.site(self.instruction).text.into(),
            visit: self.count,
        })
    }
}

impl Tally {
    /// For the instruction that a machine is at, with nothing counted.
    fn for_next(vm: &dyn Vm) -> Option<Self> {
        let interpreted = vm.interpreted_site(vm.innermost_frame());
        Some(Self {
            own: Visits::none_to(vm.next_instruction()?),
            interpreted: interpreted.map(Visits::none_to),
        })
    }

    /// For the same instructions, with nothing counted.
    pub fn afresh(self) -> Self {
        let afresh = |visits: Visits| Visits::none_to(visits.instruction);
        Self {
            own: afresh(self.own),
            interpreted: self.interpreted.map(afresh),
        }
    }

    /// Whether a machine is at its instruction.
    pub fn is_at(self, vm: &dyn Vm) -> bool {
        let Some(here) = Self::for_next(vm) else {
            return false;
        };
        here.own.instruction == self.own.instruction
            && (self.interpreted.is_none() || here == self.afresh())
    }

    /// It must see each step at which [`Tally::breakpoints`] pause, and no step twice.
    pub fn observe(&mut self, vm: &dyn Vm) {
        if let Some(interpreted) = &mut self.interpreted
            && vm.starting_instruction() == Some(interpreted.instruction)
        {
            interpreted.count += 1;
            self.own.count = 0;
        }
        if vm.next_instruction() == Some(self.own.instruction) {
            self.own.count += 1;
        }
    }

    /// The table that makes a run pause wherever one of these has something to count.
    pub fn breakpoints(
        tallies: impl Iterator<Item = Self> + Clone,
        listing: &Listing,
    ) -> Option<Breakpoints> {
        let own = tallies.clone().map(|tally| tally.own.instruction);
        let interpreted = tallies.filter_map(|tally| Some(tally.interpreted?.instruction));
        with_interpreted(listing.breakpoints(own), listing, interpreted)
    }
}

/// The outlines of a session's two listings.
pub(super) struct Outlines {
    pub own: Outline,
    pub interpreted: Option<Outline>,
}

impl Outlines {
    pub fn of(session: &Session) -> Self {
        let comment = session.launch.machine.comment;
        let outline = |listing| Outline::of(listing, comment);
        Self {
            own: outline(session.listing()),
            interpreted: session.interpreted_listing().map(outline),
        }
    }
}

/// A mark whose visits are being counted.
struct Counted {
    name: String,
    step: u64,
    tally: Tally,
}

impl Session {
    /// Works out which visit to which line each mark is on, for a recording or an edit to go by.
    ///
    /// A mark that the run doesn't reach gets no anchor, and so will keep its step.
    pub fn anchor_marks(&mut self, host: &mut dyn Host) -> Result<(), Interrupted> {
        self.marks.forget_anchors();
        if self.marks().is_empty() {
            return Ok(());
        }
        let mut counted = self.find_marked_instructions(host)?;
        let tallies = counted.iter().map(|each| each.tally);
        let breakpoints = Tally::breakpoints(tallies, self.listing());
        let outlines = Outlines::of(self);
        let mut rerun = self.timeline.rerun()?;
        for each in &mut counted {
            each.tally.observe(rerun.vm());
        }
        for index in 0..counted.len() {
            while rerun.run_on(counted[index].step, breakpoints.as_ref(), host)? {
                for later in &mut counted[index..] {
                    later.tally.observe(rerun.vm());
                }
            }
            let anchor = self.anchor_of(counted[index].tally, &outlines);
            // Only the place past the code is on no line, and a run is over there.
            let anchor = anchor.unwrap_or(Anchor::End);
            let name = counted[index].name.clone();
            self.marks.anchors.insert(name, anchor);
        }
        Ok(())
    }

    /// Anchors the marks that are at the start or the end, and returns the others.
    fn find_marked_instructions(
        &mut self,
        host: &mut dyn Host,
    ) -> Result<Vec<Counted>, Interrupted> {
        let mut rerun = self.timeline.rerun()?;
        let mut counted = Vec::new();
        for mark in &self.marks.placed {
            while rerun.run_on(mark.step, None, host)? {}
            if rerun.step() < mark.step {
                break;
            }
            let Mark { name, step, .. } = mark.clone();
            // A title belongs to the start, but a question to its instruction.
            if step == 0 && !mark.is_question {
                self.marks.anchors.insert(name, Anchor::Start);
            } else if let Some(tally) = Tally::for_next(rerun.vm()) {
                counted.push(Counted { name, step, tally });
            } else {
                self.marks.anchors.insert(name, Anchor::End);
            }
        }
        Ok(counted)
    }

    fn anchor_of(&self, tally: Tally, outlines: &Outlines) -> Option<Anchor> {
        let own = tally.own.in_listing(self.listing(), &outlines.own)?;
        let Some(interpreted) = tally.interpreted else {
            return Some(Anchor::Line(own));
        };
        let listing = self.interpreted_listing()?;
        Some(Anchor::Cycle {
            program: interpreted.in_listing(listing, outlines.interpreted.as_ref()?)?,
            microcode: own,
        })
    }
}
