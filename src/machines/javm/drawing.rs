//! Draws the tree: from the top down where that fits, and on its side where it doesn't.

use std::rc::Rc;

use unicode_width::UnicodeWidthStr;

use super::op::VariableId;
use super::tree::{Side, Tree};
use crate::model::{PanelPart, PanelRow, Tone};
use crate::source::words::{clip, visible};

/// A tree and what is needed to draw it.
pub struct Drawing<'a> {
    pub tree: &'a Tree,
    /// Every variable's.
    pub keys: &'a [Rc<str>],
    /// The node that the next instruction is about.
    pub current: Option<VariableId>,
}

/// A drawing from the top down, in which each node has columns of its own, in the order of the keys.
struct Canvas {
    /// One for each level.
    rows: Vec<PanelRow>,
    /// Where the next node's label starts.
    next_column: usize,
}

impl Drawing<'_> {
    /// The rows for a pane of this many columns.
    pub fn rows(&self, width: usize) -> Vec<PanelRow> {
        let Some(root) = self.tree.root() else {
            return Vec::new();
        };
        let levels = usize::from(self.tree.height(Some(root)));
        let mut canvas = Canvas {
            rows: vec![PanelRow::default(); levels],
            next_column: 0,
        };
        self.draw_downward(root, 0, &mut canvas);
        // The last label needs no blank after it.
        if canvas.next_column - 1 <= width {
            return canvas.rows;
        }
        let mut rows = Vec::new();
        self.draw_sideways(root, None, "", &mut rows);
        rows
    }

    fn label(&self, node: VariableId) -> PanelPart {
        let tone = if self.current == Some(node) {
            Tone::Current
        } else {
            Tone::Name
        };
        tone.part(visible(&clip(&self.keys[node.index()])))
    }

    /// Draws a subtree, and returns the column of the middle of its root.
    fn draw_downward(&self, node: VariableId, level: usize, canvas: &mut Canvas) -> usize {
        let label = self.label(node);
        let label_width = label.text.width();

        let mut left_arm = String::new();
        if let Some(child) = self.tree.child(node, Side::Left) {
            let column = self.draw_downward(child, level + 1, canvas);
            left_arm = format!("┌{}", "─".repeat(canvas.next_column - column - 1));
        }
        let start = canvas.next_column;
        let end = start + label_width;
        canvas.next_column = end + 1;

        let mut right_arm = String::new();
        if let Some(child) = self.tree.child(node, Side::Right) {
            let column = self.draw_downward(child, level + 1, canvas);
            right_arm = format!("{}┐", "─".repeat(column - end));
        }

        let row = &mut canvas.rows[level].parts;
        let used: usize = row.iter().map(|part| part.text.width()).sum();
        let gap = " ".repeat(start.saturating_sub(used + left_arm.width()));
        row.push(Tone::Faint.part(gap + &left_arm));
        row.push(label);
        row.push(Tone::Faint.part(right_arm));
        start + label_width.saturating_sub(1) / 2
    }

    /// Draws a subtree with its root at the left and greater keys above.
    ///
    /// `side` is which child it is, and `guide` has the lines that pass it on their way to others.
    fn draw_sideways(
        &self,
        node: VariableId,
        side: Option<Side>,
        guide: &str,
        rows: &mut Vec<PanelRow>,
    ) {
        let draw_child = |child_side: Side, rows: &mut Vec<PanelRow>| {
            let Some(child) = self.tree.child(node, child_side) else {
                return;
            };
            let indent = match side {
                None => "",
                Some(side) if side == child_side => "  ",
                // This child lies between the node and its parent, so their line passes it.
                Some(_) => "│ ",
            };
            self.draw_sideways(child, Some(child_side), &format!("{guide}{indent}"), rows);
        };
        let arm = match side {
            None => "",
            Some(Side::Left) => "└─",
            Some(Side::Right) => "┌─",
        };

        draw_child(Side::Right, rows);
        let lines = Tone::Faint.part(format!("{guide}{arm}"));
        rows.push(PanelRow::new([lines, self.label(node)]));
        draw_child(Side::Left, rows);
    }
}
