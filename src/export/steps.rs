//! The stretch of a run that a page holds.

use std::str::FromStr;

use anyhow::{Context, Error, Result, ensure};

use crate::source::words::{clip, grouped};

/// How many steps a page holds unless it is given a range.
const USUAL_LENGTH: u64 = 2000;

/// More would make a page slow to open on a phone.
const MAX_LENGTH: u64 = 50_000;

/// From one step to another, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Steps {
    pub first: u64,
    pub last: u64,
}

impl Steps {
    /// The usual number: from the start if that reaches the present, and else on both sides of it.
    pub(super) fn around(present: u64) -> Self {
        let first = if present <= USUAL_LENGTH {
            0
        } else {
            present - USUAL_LENGTH / 2
        };
        Self {
            first,
            last: first + USUAL_LENGTH,
        }
    }
}

impl FromStr for Steps {
    type Err = Error;

    /// `FROM..TO`. Without FROM it starts at 0, and without TO it has the usual length.
    fn from_str(text: &str) -> Result<Self> {
        let misuse = || {
            format!(
                "`{}` is no range of steps: write one such as 100..600",
                clip(text)
            )
        };
        let bound = |digits: &str, usual: u64| match digits {
            "" => Ok(usual),
            _ => digits
                .replace([',', '_'], "")
                .parse()
                .ok()
                .with_context(misuse),
        };
        let (from, to) = text.split_once("..").with_context(misuse)?;
        let first = bound(from, 0)?;
        let last = bound(to, first.saturating_add(USUAL_LENGTH))?;
        ensure!(
            first <= last,
            "the range of steps {first}..{last} ends before it starts"
        );
        ensure!(
            last - first <= MAX_LENGTH,
            "a page holds at most {} steps",
            grouped(MAX_LENGTH)
        );
        Ok(Self { first, last })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn either_end_of_a_range_may_be_left_out() {
        for (text, first, last) in [("5..9", 5, 9), ("..9", 0, 9), ("1,000..", 1000, 3000)] {
            assert_eq!(text.parse::<Steps>().unwrap(), Steps { first, last });
        }
        for text in [
            "9..5",
            "5",
            "a..b",
            "-1..2",
            "0..50001",
            "0..99999999999999999999",
        ] {
            assert!(text.parse::<Steps>().is_err(), "{text}");
        }
    }
}
