//! What a run should print, and how its output is held to that.

use serde::{Deserialize, Serialize};

/// A flood of blanks is wrong however they are compared, and must not fill the memory.
const MAX_SPARE_BLANKS: usize = 1 << 20;

/// What a right run does.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Expected {
    /// `None` accepts any.
    pub output: Option<Vec<u8>>,
    pub compare: Compare,
    pub outcome: Outcome,
}

/// How a right run ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Outcome {
    #[default]
    Ok,
    Fault,
}

/// Which differences between two outputs don't count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Compare {
    /// None.
    #[default]
    Exact,
    /// CR LF is LF, and the output may end in a line break that the expected text leaves out.
    Lines,
    /// Blanks at the ends of lines, and blanks and line breaks at the end of the output.
    Trimmed,
    /// How many and which blanks and line breaks stand between words.
    Words,
}

/// Where an output first differs from the expected one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Difference {
    /// In the output. It is the output's length if something is missing at the end.
    pub offset: usize,
    /// In the expected output, of what should stand there.
    pub expected_offset: usize,
}

impl Compare {
    /// Whether a byte belongs to a gap: a stretch that is compared as a whole, and leniently.
    fn is_in_gap(self, byte: u8) -> bool {
        match self {
            Self::Exact => false,
            Self::Lines => byte == b'\r' || byte == b'\n',
            Self::Trimmed | Self::Words => byte.is_ascii_whitespace(),
        }
    }

    /// For gaps that are followed by more text.
    fn gaps_agree(self, got: &[u8], wanted: &[u8], is_at_start: bool) -> bool {
        match self {
            Self::Exact => true,
            Self::Lines | Self::Trimmed => {
                line_breaks(got) == line_breaks(wanted) && last_line(got) == last_line(wanted)
            }
            Self::Words => is_at_start || got.is_empty() == wanted.is_empty(),
        }
    }

    fn last_gaps_agree(self, got: &[u8], wanted: &[u8]) -> bool {
        match self {
            Self::Exact | Self::Trimmed | Self::Words => true,
            Self::Lines if wanted.is_empty() => line_breaks(got) <= 1,
            Self::Lines => line_breaks(got) == line_breaks(wanted),
        }
    }
}

fn line_breaks(gap: &[u8]) -> usize {
    gap.iter().filter(|&&byte| byte == b'\n').count()
}

fn last_line(gap: &[u8]) -> &[u8] {
    let start = gap.iter().rposition(|&byte| byte == b'\n');
    &gap[start.map_or(0, |line_break| line_break + 1)..]
}

impl Expected {
    /// A run that ends normally, having printed this.
    pub fn output(output: Vec<u8>, compare: Compare) -> Self {
        Self {
            output: Some(output),
            compare,
            outcome: Outcome::Ok,
        }
    }

    /// Holds an output to it from its start. `None` if any output will do.
    pub fn matcher(&self) -> Option<Matcher<'_>> {
        Some(Matcher {
            wanted: self.output.as_deref()?,
            compare: self.compare,
            agreed: Difference {
                offset: 0,
                expected_offset: 0,
            },
            gap: Vec::new(),
        })
    }

    /// As [`Expected::matcher`] with this much fed, or `None` if that is wrong already.
    pub(super) fn matcher_after(&self, printed: &[u8]) -> Option<Matcher<'_>> {
        let mut matcher = self.matcher()?;
        matcher.feed(printed).ok()?;
        Some(matcher)
    }

    /// Where an output first goes wrong. One that isn't whole may still lack its end.
    pub fn difference(&self, output: &[u8], is_whole: bool) -> Option<Difference> {
        let mut matcher = self.matcher()?;
        match matcher.feed(output) {
            Ok(()) if is_whole => matcher.finish().err(),
            fed => fed.err(),
        }
    }
}

/// Compares an output piece by piece, so that a run can be stopped at its first wrong byte.
#[derive(Clone)]
pub struct Matcher<'a> {
    wanted: &'a [u8],
    compare: Compare,
    /// How far the two agree, not counting `gap`.
    agreed: Difference,
    /// The gap that the output ends in so far.
    gap: Vec<u8>,
}

impl<'a> Matcher<'a> {
    /// Takes the next piece of the output.
    pub fn feed(&mut self, bytes: &[u8]) -> Result<(), Difference> {
        for &byte in bytes {
            if self.compare.is_in_gap(byte) {
                self.gap.push(byte);
                if self.gap.len() > self.wanted.len() + MAX_SPARE_BLANKS {
                    return Err(self.difference_in_gap());
                }
                continue;
            }
            let wanted_gap = self.wanted_gap();
            let is_at_start = self.agreed.offset == 0;
            if !self.compare.gaps_agree(&self.gap, wanted_gap, is_at_start) {
                return Err(self.difference_in_gap());
            }
            self.agreed.offset += self.gap.len();
            self.agreed.expected_offset += wanted_gap.len();
            self.gap.clear();
            if self.wanted.get(self.agreed.expected_offset) != Some(&byte) {
                return Err(self.agreed);
            }
            self.agreed.offset += 1;
            self.agreed.expected_offset += 1;
        }
        Ok(())
    }

    /// Takes the end of the output.
    pub fn finish(&self) -> Result<(), Difference> {
        let wanted_gap = self.wanted_gap();
        let has_all = self.agreed.expected_offset + wanted_gap.len() == self.wanted.len();
        if has_all && self.compare.last_gaps_agree(&self.gap, wanted_gap) {
            Ok(())
        } else {
            Err(self.difference_in_gap())
        }
    }

    fn wanted_gap(&self) -> &'a [u8] {
        let rest = &self.wanted[self.agreed.expected_offset..];
        let gap = rest
            .iter()
            .take_while(|&&byte| self.compare.is_in_gap(byte));
        &rest[..gap.count()]
    }

    fn difference_in_gap(&self) -> Difference {
        let pairs = self.gap.iter().zip(self.wanted_gap());
        let alike = pairs.take_while(|(got, wanted)| got == wanted).count();
        Difference {
            offset: self.agreed.offset + alike,
            expected_offset: self.agreed.expected_offset + alike,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Compare::{Exact, Lines, Trimmed, Words};
    use super::*;

    fn wrong_at(compare: Compare, wanted: &str, got: &str) -> Option<usize> {
        let expected = Expected::output(wanted.into(), compare);
        let difference = expected.difference(got.as_bytes(), true);
        difference.map(|difference| difference.offset)
    }

    #[test]
    fn each_comparison_forgives_only_what_it_names() {
        let cases = [
            (Exact, "81\n", "81\n", None),
            (Exact, "81\n", "81", Some(2)),
            (Exact, "81", "81\n", Some(2)),
            (Exact, "81\n", "87\n", Some(1)),
            (Lines, "81", "81\n", None),
            (Lines, "81", "81\n\n", Some(2)),
            (Lines, "81\n", "81", Some(2)),
            (Lines, "a\r\nb\r\n", "a\nb\n", None),
            (Lines, "a\nb", "a \nb", Some(1)),
            (Trimmed, "a\n b\n", "a \t\r\n b  \n\n", None),
            (Trimmed, "a\n b\n", "a\nb\n", Some(2)),
            (Trimmed, "a b", "a  b", Some(2)),
            (Trimmed, "a\nb", "a\n\nb", Some(2)),
            (Words, "a b\n", " a\n\tb", None),
            (Words, "a b", "ab", Some(1)),
            (Words, "a b", "a", Some(1)),
            (Words, "a", "a b", Some(1)),
        ];
        for (compare, wanted, got, offset) in cases {
            assert_eq!(
                wrong_at(compare, wanted, got),
                offset,
                "{compare:?} {wanted:?} {got:?}"
            );
        }
    }

    #[test]
    fn an_unfinished_output_is_wrong_only_in_what_it_has() {
        let expected = Expected::output("abc".into(), Exact);
        assert_eq!(expected.difference(b"ab", false), None);
        assert!(expected.difference(b"ax", false).is_some());
    }
}
