//! From a course site's download to each student's program.
//!
//! A download is a [`Bundle`]: a folder or a zip. [`roster`] sorts its entries by student, and
//! [`search`] finds the program among one student's. Nothing is unpacked onto the disk.

mod archive;
mod names;
mod roster;
mod search;
#[cfg(test)]
mod tests;

use std::fmt;

use anyhow::Result;

pub use self::archive::Archive;
pub use self::names::is_clutter;
pub use self::roster::Roster;
pub use self::search::{Found, Wanted, find_program};
use crate::source::File;

/// The files of a folder or a zip, at any depth.
pub trait Bundle: Sync {
    /// All but the [clutter](is_clutter).
    fn entries(&self) -> &[Entry];

    /// The contents of one of them, unless it has more bytes than `limit`.
    fn read(&self, index: usize, limit: u64) -> Result<File>;
}

/// A file or a folder in a bundle.
pub struct Entry {
    /// The folders that it lies in, and then its own name. It is never empty.
    pub path: Vec<String>,
    pub kind: EntryKind,
}

/// What an entry is, as far as its listing tells.
#[derive(PartialEq)]
pub enum EntryKind {
    File {
        size: u64,
    },
    Folder,
    /// Something that can't be looked into, and why.
    Unreadable(String),
}

impl EntryKind {
    /// A link could pass off the lecturer's own files as a student's.
    pub fn link() -> Self {
        Self::Unreadable("it is a link, and links are not followed".into())
    }
}

/// Whose a hand-in is.
#[derive(Clone, Debug, PartialEq)]
pub struct Student {
    pub name: String,
    /// The course site's number for them. Empty if the download has none.
    pub id: String,
}

impl fmt::Display for Student {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if self.id.is_empty() {
            write!(formatter, "{}", self.name)
        } else {
            write!(formatter, "{} ({})", self.name, self.id)
        }
    }
}

/// An entry that belongs to a hand-in.
pub struct Item {
    /// Among the bundle's entries.
    index: usize,
    /// As the student named it, without what the course site added.
    path: Vec<String>,
}

impl Item {
    /// For a bundle that is one hand-in as a whole.
    pub fn all_of(bundle: &dyn Bundle) -> Vec<Self> {
        let item = |(index, entry): (usize, &Entry)| Self {
            index,
            path: entry.path.clone(),
        };
        bundle.entries().iter().enumerate().map(item).collect()
    }
}
