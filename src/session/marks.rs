//! Steps that the user has named.

use serde::{Deserialize, Serialize};

use super::Session;

/// A named step, with what to say there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Mark {
    pub name: String,
    pub step: u64,
    #[serde(default)]
    pub caption: String,
}

#[derive(Clone, Default)]
pub(super) struct Marks {
    /// In the order of their steps.
    pub all: Vec<Mark>,
    /// As they stand in a recording.
    saved: Vec<Mark>,
}

impl Marks {
    pub fn are_unsaved(&self) -> bool {
        self.all.iter().any(|mark| !self.saved.contains(mark))
    }
}

impl Session {
    /// In the order of their steps.
    pub fn marks(&self) -> &[Mark] {
        &self.marks.all
    }

    /// The latest mark of the present step.
    pub fn mark_here(&self) -> Option<&Mark> {
        self.marks().iter().rfind(|mark| mark.step == self.step())
    }

    /// Adds a mark, and returns the one of that name that it replaces.
    ///
    /// With no caption of its own it keeps that one's, since a caption is work to type again.
    pub fn add_mark(&mut self, mut mark: Mark) -> Option<Mark> {
        let marks = &mut self.marks.all;
        let same_name = marks.iter().position(|other| other.name == mark.name);
        let replaced = same_name.map(|index| marks.remove(index));
        if let Some(old) = &replaced
            && mark.caption.is_empty()
        {
            mark.caption = old.caption.clone();
        }
        let position = marks.partition_point(|other| other.step <= mark.step);
        marks.insert(position, mark);
        replaced
    }

    /// Sets the marks to those of a recording.
    pub fn restore_marks(&mut self, mut marks: Vec<Mark>) {
        marks.sort_by_key(|mark| mark.step);
        self.marks.all = marks;
        self.note_saved();
    }

    /// Notes that the marks as they are now stand in a recording.
    pub fn note_saved(&mut self) {
        self.marks.saved = self.marks.all.clone();
    }

    /// Whether leaving now would lose a mark or a caption.
    pub fn has_unsaved_marks(&self) -> bool {
        self.marks.are_unsaved()
    }
}
