//! The call tree, as a lecturer draws it: `fib(n=3) → 2`, hanging from its caller.
//!
//! The calls under way are bold, and what has yet to happen is faint.

use std::ops::Range;

use ratatui::style::Style;

use crate::commands::wording;
use crate::inquiry::call_tree::CallNode;
use crate::tui::settings::{Role, Theme};
use crate::tui::widgets::row::{PLAIN, Row};

/// The most columns that are kept for a call's words, however deep it is.
const MAX_ROOM_FOR_WORDS: usize = 24;

/// A guide is drawn for no more levels than this.
const MAX_LEVELS: usize = u32::BITS as usize;

/// The lines that join the calls.
#[derive(Default)]
pub struct Tree {
    /// For each call: bit n is set if the line of the level n to its left goes on below it.
    lines: Vec<u32>,
    deepest: usize,
    room_for_words: usize,
}

/// How the levels are drawn in one picture.
struct Indentation {
    /// The levels up to this one are cut off at the left.
    hidden: usize,
    /// Whether a level takes three columns rather than two.
    is_airy: bool,
}

impl Tree {
    /// The tree of some calls, which are in the order of calling.
    pub fn new(calls: &[CallNode]) -> Self {
        let mut lines = Vec::new();
        // Going upward: the depths at which a later call hangs from a caller that is still above.
        let mut awaited: Vec<usize> = Vec::new();
        for node in calls.iter().rev() {
            while awaited.last().is_some_and(|&depth| depth > node.depth) {
                awaited.pop();
            }
            let distances = awaited.iter().rev().map(|depth| node.depth - depth);
            let nearby = distances.take_while(|&distance| distance < MAX_LEVELS);
            lines.push(nearby.map(|distance| 1 << distance).sum());
            if awaited.last() != Some(&node.depth) {
                awaited.push(node.depth);
            }
        }
        lines.reverse();
        let widths = calls.iter().map(|node| words(node, Look::PLAIN).width());
        Self {
            room_for_words: widths.max().unwrap_or(0).min(MAX_ROOM_FOR_WORDS),
            lines,
            deepest: calls.iter().map(|node| node.depth).max().unwrap_or(0),
        }
    }

    /// The rows of some of its calls, as they stand at a step.
    pub fn rows(
        &self,
        calls: &[CallNode],
        in_view: Range<usize>,
        step: u64,
        theme: &Theme,
        width: usize,
    ) -> Vec<Row> {
        let depths = calls[in_view.clone()].iter().map(|node| node.depth);
        let indentation = self.indentation(depths.max().unwrap_or(0), width);
        let mut rows = Vec::new();
        for number in in_view {
            let node = &calls[number];
            let mut row = Row::default();
            // Where the indentation no longer tells the depth, a number does.
            if indentation.hidden > 0 {
                row.push(
                    format!("{:>digits$} ", node.depth, digits = self.digits()),
                    theme[Role::Faint],
                );
            }
            row.push(
                self.guide(number, node.depth, &indentation),
                theme[Role::Border],
            );
            row.append(words(node, Look::at(step, node, theme)));
            rows.push(row);
        }
        rows
    }

    fn indentation(&self, deepest_in_view: usize, width: usize) -> Indentation {
        let room = width.saturating_sub(self.room_for_words);
        let mut levels = (room / 2).min(MAX_LEVELS);
        if deepest_in_view > levels {
            levels = (room.saturating_sub(self.digits() + 1) / 2).clamp(1, MAX_LEVELS);
        }
        Indentation {
            hidden: deepest_in_view.saturating_sub(levels),
            is_airy: 3 * self.deepest <= room,
        }
    }

    /// Of the greatest depth.
    fn digits(&self) -> usize {
        self.deepest.to_string().len()
    }

    fn guide(&self, number: usize, depth: usize, indentation: &Indentation) -> String {
        let mut guide = String::new();
        for level in indentation.hidden + 1..=depth {
            let goes_on = self.lines[number] & (1 << (depth - level)) != 0;
            let is_own = level == depth;
            guide.push(match (is_own, goes_on) {
                (true, true) => '├',
                (true, false) => '╰',
                (false, true) => '│',
                (false, false) => ' ',
            });
            guide.push(if is_own { '─' } else { ' ' });
            if indentation.is_airy {
                guide.push(' ');
            }
        }
        guide
    }
}

/// The styles of a call's words.
struct Look {
    call: Style,
    signs: Style,
    result: Style,
}

impl Look {
    const PLAIN: Self = Self {
        call: PLAIN,
        signs: PLAIN,
        result: PLAIN,
    };

    fn at(step: u64, node: &CallNode, theme: &Theme) -> Self {
        let faint = theme[Role::Faint];
        let future = Self {
            call: faint,
            signs: faint,
            result: faint,
        };
        if node.end.is_some_and(|end| end <= step) {
            Self {
                call: PLAIN,
                result: theme[Role::Good],
                ..future
            }
        } else if node.step <= step {
            Self {
                call: theme[Role::Key],
                ..future
            }
        } else {
            future
        }
    }
}

fn words(node: &CallNode, look: Look) -> Row {
    let mut row = Row::new(wording::call(&node.call), look.call);
    if let Some(result) = &node.result {
        row.push(" → ", look.signs);
        row.push(result.to_string(), look.result);
    }
    if node.is_folded {
        row.push(" …", look.signs);
    }
    row
}
