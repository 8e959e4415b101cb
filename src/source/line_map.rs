//! Where the lines of a text are after an edit.

use std::hash::Hash;

use similar::{Algorithm, DiffOp, capture_diff_slices};

use super::Line;

/// Comparing takes time in the square of the lines between the first and the last change.
const MAX_COMPARED_LINES: usize = 4000;

/// From the lines of an old text to those of a new one.
pub struct LineMap {
    /// They cover the old text, in order.
    stretches: Vec<DiffOp>,
}

impl LineMap {
    /// Compares the two texts.
    pub fn new(old: &str, new: &str) -> Self {
        let old: Vec<&str> = old.lines().collect();
        let new: Vec<&str> = new.lines().collect();
        Self::between(&old, &new)
    }

    /// Compares two texts by something that stands for each line.
    pub fn between<T: Hash + Ord>(old: &[T], new: &[T]) -> Self {
        let head = count_alike(old.iter(), new.iter());
        let tail = count_alike(old[head..].iter().rev(), new[head..].iter().rev());
        let old_len = old.len() - head - tail;
        let new_len = new.len() - head - tail;
        if old_len.min(new_len) <= MAX_COMPARED_LINES
            && old_len.max(new_len) <= 4 * MAX_COMPARED_LINES
        {
            let stretches = capture_diff_slices(Algorithm::Myers, old, new);
            return Self { stretches };
        }
        let stretches = vec![
            DiffOp::Equal {
                old_index: 0,
                new_index: 0,
                len: head,
            },
            DiffOp::Replace {
                old_index: head,
                old_len,
                new_index: head,
                new_len,
            },
            DiffOp::Equal {
                old_index: head + old_len,
                new_index: head + new_len,
                len: tail,
            },
        ];
        Self { stretches }
    }

    /// Where a line is now. One that was changed or removed leads to whatever stands in its place.
    pub fn nearest(&self, line: Line) -> Line {
        let Some(stretch) = self.stretch_of(line) else {
            return line;
        };
        let new = stretch.new_range();
        let distance = line.index() - stretch.old_range().start;
        Line::from_index(new.start + distance.min(new.len().saturating_sub(1)))
    }

    /// Where a line is now, if it is unchanged.
    pub fn kept(&self, line: Line) -> Option<Line> {
        let is_kept = matches!(self.stretch_of(line)?, DiffOp::Equal { .. });
        is_kept.then(|| self.nearest(line))
    }

    /// What a line has become, if it is one of some that have been replaced by as many.
    pub fn rewritten(&self, line: Line) -> Option<Line> {
        let stretch = self.stretch_of(line)?;
        let is_one_for_one = stretch.old_range().len() == stretch.new_range().len();
        is_one_for_one.then(|| self.nearest(line))
    }

    /// The lines that stand in place of a changed line and its changed neighbours.
    pub fn replacements(&self, line: Line) -> impl Iterator<Item = Line> + use<> {
        let indices = self.stretch_of(line).map_or(0..0, DiffOp::new_range);
        indices.map(Line::from_index)
    }

    /// Whether a changed line has no changed neighbour.
    pub fn was_replaced_alone(&self, line: Line) -> bool {
        self.stretch_of(line)
            .is_some_and(|stretch| stretch.old_range().len() == 1)
    }

    fn stretch_of(&self, line: Line) -> Option<&DiffOp> {
        let mut stretches = self.stretches.iter();
        stretches.find(|stretch| stretch.old_range().contains(&line.index()))
    }
}

fn count_alike<T: PartialEq>(old: impl Iterator<Item = T>, new: impl Iterator<Item = T>) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).count()
}
