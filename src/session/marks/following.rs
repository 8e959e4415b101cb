//! Finding the marks' steps in an edited program.

use std::mem;

use super::anchor::{Outlines, Tally, Visits};
use super::outline::LineFinder;
use super::{Anchor, LineVisit, Mark, Outline};
use crate::model::Listing;
use crate::session::Session;
use crate::session::visit::furthest_after_edit;
use crate::source::Line;
use crate::timeline::{Host, Interrupted};

/// A mark for which the program has no step. It is kept, and tried again after every edit.
#[derive(Clone, Debug, PartialEq)]
pub struct Unplaced {
    /// With the step that it last had.
    pub mark: Mark,
    pub whereabouts: Whereabouts,
}

/// Why a mark has no step.
#[derive(Clone, Debug, PartialEq)]
pub enum Whereabouts {
    /// The line that had this instruction has been deleted.
    LineGone { code: String },
    /// The run doesn't come to this line so often.
    NoSuchVisit { line: Line, visit: u64 },
    /// It was at the end, and the run doesn't get there.
    NoEnd,
    /// The search was stopped, or has yet to be made.
    Unknown,
}

/// What an edit did to the marks, besides leaving some without a step.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Followed {
    /// How many are on another step now.
    pub moved: usize,
    /// How many keep their step's number, since their line was never known.
    pub unanchored: usize,
}

/// A mark that is being looked for.
struct Search {
    mark: Mark,
    target: Target,
    /// The step if it has been found, and otherwise what to say if it never is.
    outcome: Result<u64, Whereabouts>,
}

enum Target {
    /// There is nothing more to look for.
    Settled,
    End,
    Visit {
        wanted: Tally,
        counted: Tally,
    },
}

/// Finds instructions in one listing. Nearly all marks come from one text, which is compared once.
struct Locator<'a> {
    listing: &'a Listing,
    outline: &'a Outline,
    last: Option<Comparison<'a>>,
}

/// An old text, and the way from its lines to the listing's.
struct Comparison<'a> {
    old: Outline,
    finder: LineFinder<'a>,
}

impl<'a> Locator<'a> {
    fn new(listing: &'a Listing, outline: &'a Outline) -> Self {
        Self {
            listing,
            outline,
            last: None,
        }
    }

    fn locate(&mut self, visit: &LineVisit) -> Result<Visits, Whereabouts> {
        self.last.take_if(|last| last.old != visit.outline);
        let comparison = self.last.get_or_insert_with(|| Comparison {
            old: visit.outline.clone(),
            finder: LineFinder::new(&visit.outline, self.outline, self.listing),
        });
        let mnemonic = visit.code.split(' ').next().unwrap_or_default();
        let line = comparison.finder.find(visit.line, mnemonic);
        let instruction = line.and_then(|line| self.listing.instructions_on(line).nth(visit.index));
        Ok(Visits {
            instruction: instruction.ok_or_else(|| gone(visit))?,
            count: visit.visit,
        })
    }

    fn not_reached(&self, visits: Visits) -> Whereabouts {
        Whereabouts::NoSuchVisit {
            line: self.listing.line_of(visits.instruction),
            visit: visits.count,
        }
    }
}

fn gone(visit: &LineVisit) -> Whereabouts {
    Whereabouts::LineGone {
        code: visit.code.clone(),
    }
}

struct Locators<'a> {
    own: Locator<'a>,
    interpreted: Option<Locator<'a>>,
}

/// The visit at which a mark is found.
struct Located {
    tally: Tally,
    /// What to say if the run doesn't come to it.
    if_not_reached: Whereabouts,
}

impl Locators<'_> {
    fn locate(
        &mut self,
        own: &LineVisit,
        program: Option<&LineVisit>,
    ) -> Result<Located, Whereabouts> {
        let mut tally = Tally {
            own: self.own.locate(own)?,
            interpreted: None,
        };
        let Some(program) = program else {
            let if_not_reached = self.own.not_reached(tally.own);
            return Ok(Located {
                tally,
                if_not_reached,
            });
        };
        let locator = self.interpreted.as_mut().ok_or_else(|| gone(program))?;
        let visits = locator.locate(program)?;
        tally.interpreted = Some(visits);
        Ok(Located {
            tally,
            if_not_reached: locator.not_reached(visits),
        })
    }

    fn search(&mut self, mark: Mark, anchor: Option<&Anchor>) -> Search {
        let located = match anchor {
            None => return Search::settled(Ok(mark.step), mark),
            Some(Anchor::Start) => return Search::settled(Ok(0), mark),
            Some(Anchor::End) => {
                return Search {
                    mark,
                    target: Target::End,
                    outcome: Err(Whereabouts::NoEnd),
                };
            }
            Some(Anchor::Line(visit)) => self.locate(visit, None),
            Some(Anchor::Cycle { program, microcode }) => self.locate(microcode, Some(program)),
        };
        match located {
            Ok(located) => Search {
                mark,
                target: Target::Visit {
                    wanted: located.tally,
                    counted: located.tally.afresh(),
                },
                outcome: Err(located.if_not_reached),
            },
            Err(whereabouts) => Search::settled(Err(whereabouts), mark),
        }
    }
}

impl Search {
    fn settled(outcome: Result<u64, Whereabouts>, mark: Mark) -> Self {
        Self {
            mark,
            target: Target::Settled,
            outcome,
        }
    }

    fn is_open(&self) -> bool {
        !matches!(self.target, Target::Settled)
    }

    fn wanted(&self) -> Option<Tally> {
        match self.target {
            Target::Visit { wanted, .. } => Some(wanted),
            Target::Settled | Target::End => None,
        }
    }

    fn settle(&mut self, outcome: Result<u64, Whereabouts>) {
        self.target = Target::Settled;
        self.outcome = outcome;
    }
}

impl Session {
    /// Moves each mark to the same visit to the same line, in a program that may have been edited.
    pub fn follow_marks(&mut self, host: &mut dyn Host) -> Followed {
        let mut followed = Followed::default();
        if self.all_marks().next().is_none() {
            return followed;
        }
        let mut searches = self.start_searches();
        if self.run_searches(&mut searches, host).is_err() {
            for search in searches.iter_mut().filter(|search| search.is_open()) {
                search.settle(Err(Whereabouts::Unknown));
            }
        }
        for search in searches {
            let mut mark = search.mark;
            followed.unanchored += usize::from(!self.marks.anchors.contains_key(&mark.name));
            match search.outcome {
                Ok(step) => {
                    followed.moved += usize::from(step != mark.step);
                    mark.step = step;
                    self.marks.placed.push(mark);
                }
                Err(whereabouts) => self.marks.unplaced.push(Unplaced { mark, whereabouts }),
            }
        }
        self.marks.placed.sort_by_key(|mark| mark.step);
        followed
    }

    /// Takes all the marks out of the session.
    fn start_searches(&mut self) -> Vec<Search> {
        let mut marks = mem::take(&mut self.marks.placed);
        marks.extend(self.marks.unplaced.drain(..).map(|unplaced| unplaced.mark));
        let outlines = Outlines::of(self);
        let interpreted = self
            .interpreted_listing()
            .zip(outlines.interpreted.as_ref());
        let mut locators = Locators {
            own: Locator::new(self.listing(), &outlines.own),
            interpreted: interpreted.map(|(listing, outline)| Locator::new(listing, outline)),
        };
        let search = |mark: Mark| {
            let anchor = self.marks.anchors.get(&mark.name);
            locators.search(mark, anchor)
        };
        marks.into_iter().map(search).collect()
    }

    /// One run serves them all.
    fn run_searches(
        &self,
        searches: &mut [Search],
        host: &mut dyn Host,
    ) -> Result<(), Interrupted> {
        let last_step = searches.iter().map(|search| search.mark.step).max();
        let furthest = furthest_after_edit(last_step.unwrap_or(0));
        let tallies = searches.iter().filter_map(Search::wanted);
        let breakpoints = Tally::breakpoints(tallies, self.listing());
        let mut rerun = self.timeline.rerun()?;
        loop {
            for search in &mut *searches {
                if let Target::Visit { wanted, counted } = &mut search.target {
                    counted.observe(rerun.vm());
                    if counted == wanted && counted.is_at(rerun.vm()) {
                        search.settle(Ok(rerun.step()));
                    }
                }
            }
            let is_wanted = searches.iter().any(Search::is_open);
            if !is_wanted || !rerun.run_on(furthest, breakpoints.as_ref(), host)? {
                break;
            }
        }
        for search in searches {
            if matches!(search.target, Target::End) && rerun.is_over() {
                search.settle(Ok(rerun.step()));
            }
        }
        Ok(())
    }
}
