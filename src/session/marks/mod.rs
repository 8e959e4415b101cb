//! Steps that the user has named.

mod anchor;
mod following;
mod outline;
mod viewpoint;

use std::collections::HashMap;

pub(super) use self::anchor::{Anchor, LineVisit};
pub use self::following::{Followed, Unplaced, Whereabouts};
pub(super) use self::outline::Outline;
pub use self::viewpoint::{PaneName, Viewpoint};
use super::Session;

/// A named step, with what to say and to show there.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mark {
    pub name: String,
    pub step: u64,
    pub caption: String,
    /// Whether what comes next is hidden here, until the step is taken.
    pub is_question: bool,
    /// Whether a clicker goes from here to the next mark one step at a time.
    pub is_stepwise: bool,
    /// `None` leaves the screen as it is.
    pub view: Option<Viewpoint>,
}

#[derive(Clone, Default)]
pub(super) struct Marks {
    /// In the order of their steps. Those of one step are in the order in which they show.
    pub placed: Vec<Mark>,
    /// Those for which an edited program has no step.
    pub unplaced: Vec<Unplaced>,
    /// By the marks' names. They take a replay, so they are made only for a save or an edit.
    pub anchors: HashMap<String, Anchor>,
    /// As they stand in a recording.
    saved: Vec<Mark>,
}

impl Marks {
    pub fn all(&self) -> impl Iterator<Item = &Mark> {
        let unplaced = self.unplaced.iter().map(|unplaced| &unplaced.mark);
        self.placed.iter().chain(unplaced)
    }

    /// Those of the marks that have no step stay, since nothing else says where they belong.
    pub fn forget_anchors(&mut self) {
        for mark in &self.placed {
            self.anchors.remove(&mark.name);
        }
    }

    /// Drops the marks of later steps.
    pub fn forget_after(&mut self, step: u64) {
        for mark in self.placed.extract_if(.., |mark| mark.step > step) {
            self.anchors.remove(&mark.name);
        }
    }

    fn remove(&mut self, name: &str) -> Option<Mark> {
        self.anchors.remove(name);
        if let Some(index) = self.placed.iter().position(|mark| mark.name == name) {
            return Some(self.placed.remove(index));
        }
        let mut unplaced = self.unplaced.iter();
        let index = unplaced.position(|unplaced| unplaced.mark.name == name)?;
        Some(self.unplaced.remove(index).mark)
    }
}

impl Session {
    /// Those that have a step, in the order in which they show.
    pub fn marks(&self) -> &[Mark] {
        &self.marks.placed
    }

    /// Those for which the program has had no step since an edit.
    pub fn unplaced_marks(&self) -> &[Unplaced] {
        &self.marks.unplaced
    }

    /// Every mark, with a step or without.
    pub fn all_marks(&self) -> impl Iterator<Item = &Mark> {
        self.marks.all()
    }

    /// The marks of one step, in the order in which they show.
    pub fn marks_at(&self, step: u64) -> &[Mark] {
        let marks = self.marks();
        let first = marks.partition_point(|mark| mark.step < step);
        let end = marks.partition_point(|mark| mark.step <= step);
        &marks[first..end]
    }

    /// The marks of the present step.
    pub fn marks_here(&self) -> &[Mark] {
        self.marks_at(self.step())
    }

    /// Adds a mark, and returns the one of that name that it replaces.
    ///
    /// On the same step it keeps that one's turn.
    pub fn add_mark(&mut self, mark: Mark) -> Option<Mark> {
        let is_its_old_self = |old: &Mark| old.name == mark.name && old.step == mark.step;
        let old_turn = self.marks.placed.iter().position(is_its_old_self);
        let replaced = self.marks.remove(&mark.name);
        let placed = &mut self.marks.placed;
        let last_turn = placed.partition_point(|other| other.step <= mark.step);
        placed.insert(old_turn.unwrap_or(last_turn), mark);
        replaced
    }

    /// Removes the mark of this name, if there is one.
    pub fn remove_mark(&mut self, name: &str) -> Option<Mark> {
        self.marks.remove(name)
    }

    /// Notes that the marks as they are now stand in a recording.
    pub fn note_saved(&mut self) {
        self.marks.saved = self.marks.all().cloned().collect();
    }

    /// Whether it has marks that have come from a recording, or gone into one.
    pub fn has_saved_marks(&self) -> bool {
        !self.marks.saved.is_empty()
    }

    /// Whether leaving now would lose a mark or a caption.
    pub fn has_unsaved_marks(&self) -> bool {
        let saved = &self.marks.saved;
        self.marks.all().any(|mark| !saved.contains(mark))
    }
}
