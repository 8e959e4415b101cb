//! One program being debugged: the present, breakpoints, marks and moves.
//!
//! Everything here answers with data. The `commands` room finds the words.

mod backward;
mod base;
mod breakpoint;
mod carryover;
mod case;
mod condition;
mod error;
mod expected;
mod expression;
mod forward;
mod goal;
mod input;
mod launch;
mod marks;
mod movement;
mod names;
pub mod place;
mod recording;
mod scope;
mod stop_observer;
mod stops;
mod visit;
mod watches;
mod watchpoint;

pub use self::base::Base;
pub use self::breakpoint::Breakpoint;
pub use self::carryover::{Carryover, Dropped};
pub use self::case::{Case, Expectation, Standing};
pub use self::error::Error;
pub use self::expected::{Compare, Difference, Expected, Matcher, Outcome};
#[cfg(test)]
pub use self::expression::Binding;
pub use self::expression::{Expression, SyntaxError};
pub use self::goal::{Goal, Traffic};
pub use self::launch::Launch;
use self::marks::Marks;
pub use self::marks::{Followed, Mark, PaneName, Unplaced, Viewpoint, Whereabouts};
pub use self::movement::{Movement, StopReason};
pub use self::names::{Alias, Names};
pub use self::recording::{Recording, Repair};
pub use self::scope::Scope;
use self::stops::Stops;
pub use self::visit::{InstructionObserver, Position};
pub use self::watchpoint::{TrackedCell, Watchpoint};
use crate::model::{FrameId, Listing, Program, Vm};
use crate::source::Rejection;
use crate::timeline::{Budget, History, Host, Status, Timeline};

/// What a session may use up.
#[derive(Clone, Copy)]
pub struct Limits {
    pub snapshots: Budget,
    /// No move goes beyond this step.
    pub steps: Option<u64>,
}

/// A program, its run, and all that the user has set up around them.
pub struct Session {
    launch: Launch,
    limits: Limits,
    program: Program,
    timeline: Timeline,
    names: Names,
    stops: Stops,
    marks: Marks,
    expectation: Option<Expectation>,
    /// `None` for the innermost, which every move selects.
    selected_frame: Option<FrameId>,
    folds_preambles: bool,
    /// A move that waits for input, or was interrupted.
    unfinished: Option<Movement>,
    /// How far a recording says that its run went, which may not have been replayed yet.
    promised_step: u64,
    /// How often the run's future has been changed.
    revision: u64,
}

impl Session {
    /// Loads a program, and starts its run at step 0.
    pub fn new(launch: Launch, limits: Limits) -> Result<Self, Rejection> {
        let program = launch.load()?;
        let vm = launch.boot(&program)?;
        let names = Names::new(program.listing.clone(), &*vm, launch.machine.word_bits);
        let instruction_count = program.listing.sites.len();
        Ok(Self {
            timeline: Timeline::new(vm, instruction_count, limits.snapshots, limits.steps),
            launch,
            limits,
            program,
            names,
            stops: Stops::default(),
            marks: Marks::default(),
            expectation: None,
            selected_frame: None,
            folds_preambles: false,
            unfinished: None,
            promised_step: 0,
            revision: 0,
        })
    }

    /// A session at step 0 of the same run, with the same names for its cells and nothing else set up.
    pub fn rerun(&self) -> Result<Self, Rejection> {
        let mut session = Self::new(self.launch.clone(), self.limits)?;
        session.timeline.add_input(self.timeline.input());
        if self.timeline.input_has_ended() {
            session.end_input();
        }
        session.names.aliases = self.names.aliases.clone();
        Ok(session)
    }

    /// The name that the program gives itself, or else its file's.
    pub fn title(&self) -> &str {
        let own = self.program.title.as_deref();
        own.unwrap_or(self.launch.program_file().base_name())
    }

    /// What the program was started from.
    pub fn launch(&self) -> &Launch {
        &self.launch
    }

    /// The program, as it was loaded.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The program's text and instructions.
    pub fn listing(&self) -> &Listing {
        &self.program.listing
    }

    /// On microcode, the text and instructions of the program that it interprets.
    pub fn interpreted_listing(&self) -> Option<&Listing> {
        self.names.interpreted()
    }

    /// The instructions that a place stands for, in either listing.
    pub fn locate(&self, place: &str) -> Result<place::Location, Error> {
        place::locate(self.listing(), self.interpreted_listing(), place)
    }

    /// The run.
    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    /// The recorded run, to ask questions of.
    pub fn history<'a>(&'a mut self, host: &'a mut dyn Host) -> History<'a> {
        self.timeline.history(host)
    }

    /// The program and its recorded run together, for a question that needs both.
    pub fn program_and_history<'a>(
        &'a mut self,
        host: &'a mut dyn Host,
    ) -> (&'a Program, History<'a>) {
        (&self.program, self.timeline.history(host))
    }

    /// The machine now.
    pub fn vm(&self) -> &dyn Vm {
        self.timeline.vm()
    }

    /// How many instructions lie behind the present.
    pub fn step(&self) -> u64 {
        self.timeline.step()
    }

    /// Whether the run can go on from the present.
    pub fn status(&self) -> Status<'_> {
        self.timeline.status()
    }

    /// The furthest step that the user has seen, here or before a recording was saved.
    pub fn last_step_seen(&self) -> u64 {
        let recorded = self.timeline.recorded();
        if self.timeline.status_at(recorded) == Status::Paused {
            recorded.max(self.promised_step)
        } else {
            recorded
        }
    }

    /// Takes a recording's word for how far its run went.
    pub fn promise_step(&mut self, step: u64) {
        self.promised_step = step;
    }

    /// Changes whenever other input changes the run, and so outdates what is known of it.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The frame that expressions and `finish` are about.
    pub fn selected_frame(&self) -> FrameId {
        self.selected_frame.unwrap_or(self.vm().innermost_frame())
    }

    /// Selects a frame by its number in the call chain, where the innermost is 0.
    pub fn select_frame(&mut self, number: u64) -> Result<(), Error> {
        let depth = self.vm().depth();
        if number >= depth as u64 {
            return Err(Error::UnknownFrame { number, depth });
        }
        self.selected_frame = Some(self.vm().frame_numbered(number as usize));
        Ok(())
    }

    /// Whether pictures of the stack leave out the cells that a return needs.
    pub fn folds_preambles(&self) -> bool {
        self.folds_preambles
    }

    /// Changes [`Session::folds_preambles`].
    pub fn set_folds_preambles(&mut self, folds: bool) {
        self.folds_preambles = folds;
    }

    /// What names mean at every step.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// What names mean in the selected frame.
    pub fn scope(&self) -> Scope<'_> {
        self.names.scope(self.vm(), self.selected_frame())
    }

    /// Makes a condition ready to be held to any step: its names must be those of some method.
    pub fn prepare_condition(&self, condition: &Expression) -> Result<Expression, Error> {
        let variables = self.names.all_variables(self.vm());
        let mut known = self.scope().variable_names();
        known.extend_from_slice(&variables);
        let condition = condition.knowing(&known);
        condition.check_names(self.scope(), &variables)?;
        Ok(condition)
    }
}
