//! `expect` and `hunt`. Each `hunt` gives away a little more than the last.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::{Answer, Debugger, Error, HuntStage, Judgement, List};
use crate::inquiry::hunt::{self, Departure, Hunt, Obstacle};
use crate::inquiry::trial;
use crate::session::{Compare, Expectation, Expected, Movement, StopReason};
use crate::source::Line;
use crate::timeline::Host;

/// A hunt's result, and how much of it the user has seen.
pub(super) struct HuntState {
    hunt: Rc<Hunt>,
    suspect: usize,
    shown: Shown,
}

#[derive(Clone, Copy, PartialEq)]
enum Shown {
    Place,
    Departure,
    Change,
}

impl From<Obstacle> for Error {
    fn from(obstacle: Obstacle) -> Self {
        match obstacle {
            Obstacle::NoSource => Self::NoSource,
            Obstacle::Rejected(rejection) => Self::Rejected(rejection),
            Obstacle::Interrupted(cause) => cause.into(),
        }
    }
}

impl Debugger {
    /// The lines that the hunt points at now.
    pub fn suspect_lines(&self) -> Option<RangeInclusive<Line>> {
        let state = self.hunt.as_ref()?;
        Some(state.hunt.suspects.get(state.suspect)?.lines.clone())
    }

    /// Whether a hunt may show the change that it finds.
    pub fn may_reveal(&self) -> bool {
        let expectation = self.session.expectation();
        expectation.is_some_and(|expectation| expectation.may_reveal)
    }

    pub(super) fn expect(&mut self, output: Option<Vec<u8>>) -> Answer {
        let expected = output.map(|output| Expected::output(output, Compare::Lines));
        let mut expectation = expected.map(Expectation::new);
        // Typing the output again must not lift a lecturer's ban.
        if let (Some(new), Some(old)) = (&mut expectation, self.session.expectation()) {
            new.may_reveal = old.may_reveal;
        }
        self.session.expect(expectation);
        self.hunt = None;
        Answer::Expecting
    }

    pub(super) fn hunt_further(&mut self, host: &mut dyn Host) -> Result<Answer, Error> {
        let state = match &self.hunt {
            Some(state) if !state.hunt.suspects.is_empty() => state,
            _ => return self.start_hunt(host),
        };
        let hunt = state.hunt.clone();
        let suspect = state.suspect;
        let shown = match state.shown {
            Shown::Place => Shown::Departure,
            Shown::Departure => Shown::Change,
            Shown::Change => {
                let next = (suspect + 1) % hunt.suspects.len();
                return Ok(self.choose_suspect(hunt, next));
            }
        };
        let stage = if shown == Shown::Departure {
            self.go_to_departure(&hunt, suspect, host)?
        } else if self.may_reveal() {
            HuntStage::Change
        } else {
            HuntStage::Withheld
        };
        self.line_of_interest = Some(hunt.suspects[suspect].line);
        self.hunt = Some(HuntState {
            hunt: hunt.clone(),
            suspect,
            shown,
        });
        Ok(Answer::Hunted {
            hunt,
            suspect,
            stage,
        })
    }

    fn start_hunt(&mut self, host: &mut dyn Host) -> Result<Answer, Error> {
        if self.session.expectation().is_none() {
            return Err(Error::NothingExpected);
        }
        if let Some(waiting) = self.gather_input(host)? {
            return Ok(waiting);
        }
        let session = &self.session;
        let mut hunt = Hunt::run(session.launch(), session.program(), &session.cases(), host)?;
        if let Some(failure) = &mut hunt.failure {
            self.open_case(failure.case_index, host)?;
            failure.case_index = 0;
        }
        Ok(self.choose_suspect(Rc::new(hunt), 0))
    }

    /// A run that has yet to be given its input would be hunted for the wrong fault. So the present
    /// goes to each read that lacks input, where the host or the user can supply it.
    fn gather_input(&mut self, host: &mut dyn Host) -> Result<Option<Answer>, Error> {
        while let Some(step) = self.step_that_lacks_input(host)? {
            let moved = self.go(Movement::To(step + 1), host);
            if self.session.step() <= step
                && !matches!(moved.reason, StopReason::Ended | StopReason::Fault)
            {
                return Ok(Some(Answer::Moved(moved)));
            }
        }
        Ok(None)
    }

    fn step_that_lacks_input(&self, host: &mut dyn Host) -> Result<Option<u64>, Error> {
        let session = &self.session;
        if session.timeline().input_has_ended() {
            return Ok(None);
        }
        let vm = session
            .launch()
            .boot(session.program())
            .map_err(Error::Rejected)?;
        let instruction_count = session.listing().sites.len();
        Ok(trial::step_that_lacks_input(
            vm,
            instruction_count,
            session.timeline().input(),
            host,
        )?)
    }

    /// Makes one of the cases the session's own run. The first already is.
    pub(super) fn open_case(&mut self, index: usize, host: &mut dyn Host) -> Result<(), Error> {
        if index > 0 {
            self.session = self.session.with_case(index).map_err(Error::Rejected)?;
            self.catch_up(host);
        }
        Ok(())
    }

    pub(super) fn choose_suspect(&mut self, hunt: Rc<Hunt>, suspect: usize) -> Answer {
        self.story = None;
        self.line_of_interest = match (hunt.suspects.get(suspect), &hunt.failure) {
            (Some(suspect), _) => Some(suspect.line),
            (None, Some(failure)) => failure.feeding.first().copied(),
            (None, None) => None,
        };
        self.list = Some(List::Suspects(hunt.clone()));
        self.hunt = Some(HuntState {
            hunt: hunt.clone(),
            suspect,
            shown: Shown::Place,
        });
        Answer::Hunted {
            hunt,
            suspect,
            stage: HuntStage::Place,
        }
    }

    fn go_to_departure(
        &mut self,
        hunt: &Hunt,
        suspect: usize,
        host: &mut dyn Host,
    ) -> Result<HuntStage, Error> {
        let failure = hunt
            .failure
            .as_ref()
            .expect("only a wrong program has suspects");
        let mend = &hunt.suspects[suspect].mend;
        let session = &self.session;
        let departure = Departure::find(session.launch(), session.program(), failure, mend, host)?;
        let moved = self.jump(departure.step, host);
        Ok(HuntStage::Departure { moved, departure })
    }

    /// Runs all that is expected, and opens the first case that fails. `None` if nothing is expected,
    /// the run still lacks input, or the host gave up.
    pub(super) fn judge(&mut self, host: &mut dyn Host) -> Option<Judgement> {
        let mut cases = self.session.cases();
        if cases.is_empty() || self.step_that_lacks_input(host).ok()?.is_some() {
            return None;
        }
        let session = &self.session;
        let mut trials = hunt::try_cases(session.launch(), session.program(), &cases, host).ok()?;
        let Some(index) = trials.iter().position(|trial| !trial.has_passed()) else {
            return Some(Judgement::Right {
                case_count: cases.len(),
            });
        };
        self.open_case(index, host).ok()?;
        Some(Judgement::Wrong {
            case: Box::new(cases.swap_remove(index)),
            trial: Box::new(trials.swap_remove(index)),
        })
    }
}
