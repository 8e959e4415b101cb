//! The number of a line.

use std::fmt;

use serde::Serialize;

/// A line of a [`Source`](super::Source), numbered from 1 as an editor does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct Line(usize);

impl Line {
    /// The line that every text has, even an empty one.
    pub const FIRST: Self = Self(1);

    /// The line with this number.
    ///
    /// # Panics
    ///
    /// If the number is 0. Use [`Line::checked`] for a number that a user typed.
    pub fn new(number: usize) -> Self {
        Self::checked(number).expect("lines are numbered from 1")
    }

    /// The line with this number, unless it is 0.
    pub fn checked(number: usize) -> Option<Self> {
        (number > 0).then_some(Self(number))
    }

    /// The line that has this many lines above it.
    pub fn from_index(index: usize) -> Self {
        Self(index + 1)
    }

    /// Its number, from 1.
    pub fn number(self) -> usize {
        self.0
    }

    /// How many lines are above it.
    pub fn index(self) -> usize {
        self.0 - 1
    }

    /// The line below, which the text may not have.
    pub fn next(self) -> Self {
        Self(self.0.saturating_add(1))
    }
}

impl fmt::Display for Line {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
