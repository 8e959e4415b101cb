//! Opening a program or a recording, and opening a program again after an edit.
//!
//! Each has two halves. The first is quick, and gives a debugger to draw. The second may replay a
//! long run, so it waits for [`Debugger::begin`], when there is a screen to show its progress on.

use std::rc::Rc;

use super::lesson::Lesson;
use super::{Answer, Debugger, Opened};
use crate::model::Listing;
use crate::session::{
    Carryover, Expectation, Launch, Limits, Movement, Position, Recording, Repair, Session,
};
use crate::source::Rejection;
use crate::timeline::Host;

/// What a program's session starts with. It can be used again if the program doesn't assemble.
#[derive(Default)]
pub struct Handover {
    carryover: Carryover,
    lesson: Lesson,
    earlier: Option<Rc<EarlierSession>>,
}

pub(super) struct EarlierSession {
    listing: Rc<Listing>,
    position: Option<Position>,
    /// The name of a mark of the present step. The present goes where that goes.
    mark: Option<String>,
}

/// The half of opening that is still to be done.
pub(super) enum Opening {
    Program {
        earlier: Option<Rc<EarlierSession>>,
        repairs: Vec<Repair>,
    },
    Recording(Box<Recording>),
}

impl Handover {
    /// For a first session: the input, if all of it is given, and what the program should do.
    pub fn initial(whole_input: Option<Vec<u8>>, expectation: Option<Expectation>) -> Self {
        Self {
            carryover: Carryover::initial(whole_input, expectation),
            ..Self::default()
        }
    }

    /// Has the session start with predicting on.
    pub fn predict(&mut self) {
        self.lesson.predict();
    }
}

impl Debugger {
    /// Loads a program, and sets up what is handed over.
    pub fn open(launch: Launch, limits: Limits, handover: &Handover) -> Result<Self, Rejection> {
        let mut session = Session::new(launch, limits)?;
        let dropped = handover.carryover.apply(&mut session);
        let mut debugger = Self::new(session);
        debugger.lesson = handover.lesson.clone();
        debugger.opening = Some(Opening::Program {
            earlier: handover.earlier.clone(),
            repairs: dropped.into_iter().map(Repair::Dropped).collect(),
        });
        Ok(debugger)
    }

    /// Loads a recording's program. An expectation takes the place of the recording's own.
    pub fn open_recording(
        recording: Box<Recording>,
        limits: Limits,
        expectation: Option<Expectation>,
    ) -> anyhow::Result<Self> {
        let mut session = recording.start(limits)?;
        if expectation.is_some() {
            session.expect(expectation);
        }
        let mut debugger = Self::new(session);
        debugger.opening = Some(Opening::Recording(recording));
        Ok(debugger)
    }

    /// All that the session for an edited file should start with.
    pub fn hand_over(&mut self, host: &mut dyn Host) -> Handover {
        // If the user stops this, the marks keep their steps, and the reload says so.
        _ = self.session.anchor_marks(host);
        let earlier = EarlierSession {
            listing: self.session.program().listing.clone(),
            position: self.session.position(host).ok(),
            mark: self
                .session
                .marks_here()
                .first()
                .map(|mark| mark.name.clone()),
        };
        Handover {
            carryover: Carryover::of(&self.session),
            lesson: self.lesson.after_edit(),
            earlier: Some(Rc::new(earlier)),
        }
    }

    /// Finishes opening, at step `goto` if that is given.
    pub fn begin(&mut self, goto: Option<u64>, host: &mut dyn Host) -> Answer {
        let mut opened = Opened {
            moved: self.no_move(),
            is_reload: false,
            is_at_old_place: false,
            repairs: Vec::new(),
            judgement: None,
        };
        match self.opening.take() {
            Some(Opening::Recording(recording)) => {
                let caught_up = recording.catch_up(&mut self.session, goto, host);
                opened.moved.reason = caught_up.reason;
                opened.repairs = caught_up.repairs;
            }
            Some(Opening::Program { earlier, repairs }) => {
                opened.repairs = repairs;
                match earlier {
                    Some(earlier) => self.take_over(&earlier, &mut opened, host),
                    None => self.begin_afresh(goto, &mut opened, host),
                }
            }
            None => {}
        }
        self.note_move(&mut opened.moved, 0, false);
        self.catch_up(host);
        Answer::Opened(opened)
    }

    fn begin_afresh(&mut self, goto: Option<u64>, opened: &mut Opened, host: &mut dyn Host) {
        // Of several cases, the one to look at is the first that fails.
        if self.session.cases().len() > 1 {
            opened.judgement = self.judge(host);
        }
        if let Some(step) = goto {
            opened.moved.reason = self.session.go(Movement::To(step), host);
        }
    }

    fn take_over(&mut self, earlier: &EarlierSession, opened: &mut Opened, host: &mut dyn Host) {
        let revision = self.session.revision();
        opened.is_reload = true;
        let mut followed = self.session.follow_marks(host);
        if earlier.listing.has_code_of(self.session.listing()) {
            followed.unanchored = 0;
        }
        opened.repairs.push(Repair::Marks(followed));
        opened.judgement = self.judge(host);
        let is_same_case = self.session.revision() == revision;
        if !is_same_case {
            return;
        }
        let mut marks = self.session.marks().iter();
        let mark = marks.find(|mark| Some(&mark.name) == earlier.mark.as_ref());
        if let Some(step) = mark.map(|mark| mark.step) {
            self.session.go(Movement::To(step), host);
            opened.is_at_old_place = self.session.step() == step;
        } else if let Some(position) = &earlier.position {
            opened.is_at_old_place = self.session.return_to(position, host);
        }
    }
}
