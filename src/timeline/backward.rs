//! Searches from a step toward the start.
//!
//! The stretches between snapshots are replayed from the last to the first, so a search costs only as
//! much as it has to go back.

use std::collections::VecDeque;
use std::ops::{Range, RangeInclusive};

use super::{Found, History, Interrupted, Observer, Point};
use crate::model::{Fired, Journal};

/// The least that a pause costs.
const STEPS_PER_PAUSE: u64 = 8;

/// What came of searching a stretch.
enum Outcome<T> {
    /// Its latest findings, oldest first.
    Searched(VecDeque<Found<T>>),
    /// It was given up, since finding after finding cost a pause and only the latest count.
    Crowded,
}

impl History<'_> {
    /// The latest of these steps at which an observer finds something.
    pub fn find_last<O: Observer>(
        &mut self,
        steps: RangeInclusive<u64>,
        observer: &mut O,
    ) -> Result<Option<Found<O::Finding>>, Interrupted> {
        Ok(self.find_last_few(steps, 1, observer)?.pop())
    }

    /// The same, as a step alone. Unlike the other searches, it looks at step 0 too.
    pub fn last_step_in(
        &mut self,
        steps: Range<u64>,
        observer: &mut impl Observer,
    ) -> Result<Option<u64>, Interrupted> {
        if steps.is_empty() {
            return Ok(None);
        }
        if let Some(found) = self.find_last(steps.start..=steps.end - 1, observer)? {
            return Ok(Some(found.step));
        }
        let finds = |point: &Point| observer.observe(point, Fired::default()).is_some();
        if steps.start == 0 && self.look_at(0, finds)? {
            return Ok(Some(0));
        }
        Ok(None)
    }

    /// An observer's latest `count` findings in these steps, oldest first.
    pub fn find_last_few<O: Observer>(
        &mut self,
        steps: RangeInclusive<u64>,
        count: usize,
        observer: &mut O,
    ) -> Result<Vec<Found<O::Finding>>, Interrupted> {
        let first = (*steps.start()).max(1);
        let mut last = *steps.end();
        let mut found = VecDeque::new();
        let mut can_halve = true;
        while last >= first && found.len() < count {
            let journal = self.journal_up_to(last)?;
            let mut point = self.snapshots.restore_at_or_before(last - 1)?;
            self.replay.skip_to(&mut point, first - 1)?;
            let stretch_start = point.step;
            let wanted = count - found.len();
            let outcome = self.search_stretch(&mut point, last, wanted, can_halve, observer)?;
            point.adopt_journal(journal);
            match outcome {
                Outcome::Searched(mut in_stretch) => {
                    in_stretch.append(&mut found);
                    found = in_stretch;
                    last = stretch_start;
                }
                Outcome::Crowded => can_halve = self.halve(&mut point, last)?,
            }
            self.snapshots.recycle(point);
        }
        Ok(found.into())
    }

    /// The pages that the stretch up to a step writes, if it is short and the stack is deep.
    ///
    /// A watched replay keeps no journal, and without one the next would copy the stack whole. That
    /// costs far more than to run the stretch twice.
    fn journal_up_to(&mut self, last: u64) -> Result<Option<Journal>, Interrupted> {
        if !self.snapshots.journals_up_to(last) {
            return Ok(None);
        }
        let mut point = self.snapshots.restore_at_or_before(last - 1)?;
        self.replay.skip_to(&mut point, last)?;
        let journal = point.journal().cloned();
        self.snapshots.recycle(point);
        Ok(journal)
    }

    fn search_stretch<O: Observer>(
        &mut self,
        point: &mut Point,
        last: u64,
        wanted: usize,
        may_give_up: bool,
        observer: &mut O,
    ) -> Result<Outcome<O::Finding>, Interrupted> {
        let reach = self.snapshots.reach(point);
        let mut found = VecDeque::new();
        let mut wasted_steps = 0;
        observer.start(point);
        while let Some(finding) = self.replay.observe(point, last, observer)? {
            if found.len() == wanted {
                found.pop_front();
                wasted_steps += STEPS_PER_PAUSE;
            }
            if may_give_up && wasted_steps > reach && last - point.step > reach {
                return Ok(Outcome::Crowded);
            }
            let step = point.step;
            found.push_back(Found { step, finding });
        }
        Ok(Outcome::Searched(found))
    }

    /// Makes two stretches of the steps from a point up to `last`. Returns whether there was room to.
    fn halve(&mut self, point: &mut Point, last: u64) -> Result<bool, Interrupted> {
        let middle = point.step.midpoint(last);
        self.snapshots.keep_nearby(point);
        self.replay.skip_to(point, middle)?;
        self.snapshots.keep_nearby(point);
        Ok(self.snapshots.step_at_or_before(last - 1) == middle)
    }
}
