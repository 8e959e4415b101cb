//! Draws the tree: from the top down where that fits, and on its side where it doesn't.

use unicode_width::UnicodeWidthStr;

use super::tree::Tree;
use crate::model::{PanelRow, Tone};

pub struct Drawing<'a> {
    pub tree: &'a Tree,
    pub label: &'a dyn Fn(usize) -> String,
    /// The node that the next instruction is about.
    pub current: Option<usize>,
}

impl Drawing<'_> {
    /// The rows, and the one with the current node.
    pub fn rows(&self, width: usize) -> (Vec<PanelRow>, Option<usize>) {
        let mut rows = vec![PanelRow::default(); self.tree.height(self.tree.root).into()];
        if let Some(root) = self.tree.root {
            let mut next_column = 0;
            self.draw_downward(root, 0, &mut next_column, &mut rows);
            if next_column > width + 1 {
                rows.clear();
                self.draw_sideways(root, "", "", &mut rows);
            }
        }
        let focus = rows
            .iter()
            .position(|row| row.parts.iter().any(|part| part.tone == Tone::Current));
        (rows, focus)
    }

    fn node(&self, node: usize) -> crate::model::PanelPart {
        Tone::part(
            if self.current == Some(node) {
                Tone::Current
            } else {
                Tone::Name
            },
            (self.label)(node),
        )
    }

    /// Each node has columns of its own, in the order of the keys. Returns the column of its middle.
    fn draw_downward(
        &self,
        node: usize,
        level: usize,
        next_column: &mut usize,
        rows: &mut [PanelRow],
    ) -> usize {
        let [left, right] = self.tree.children(node);
        let left = left.map(|child| self.draw_downward(child, level + 1, next_column, rows));
        let (label, start) = (self.node(node), *next_column);
        let end = start + label.text.width();
        *next_column = end + 1;
        let right = right.map(|child| self.draw_downward(child, level + 1, next_column, rows));

        let row = &mut rows[level].parts;
        let used: usize = row.iter().map(|part| part.text.width()).sum();
        let left_arm = left
            .map(|column| format!("┌{}", "─".repeat(start - column - 1)))
            .unwrap_or_default();
        let right_arm = right
            .map(|column| format!("{}┐", "─".repeat(column - end)))
            .unwrap_or_default();
        let gap = " ".repeat(left.unwrap_or(start).saturating_sub(used));
        row.extend([
            Tone::part(Tone::Faint, gap + &left_arm),
            label,
            Tone::part(Tone::Faint, right_arm),
        ]);
        start + (end - start).saturating_sub(1) / 2
    }

    /// The root is at the left, and greater keys are above.
    fn draw_sideways(&self, node: usize, guide: &str, arm: &str, rows: &mut Vec<PanelRow>) {
        let [left, right] = self.tree.children(node);
        let deeper = |passes_parent: bool| {
            format!(
                "{guide}{}",
                if arm.is_empty() {
                    ""
                } else if passes_parent {
                    "│ "
                } else {
                    "  "
                }
            )
        };
        if let Some(child) = right {
            self.draw_sideways(child, &deeper(arm == "└─"), "┌─", rows);
        }
        rows.push(PanelRow::new([
            Tone::part(Tone::Faint, format!("{guide}{arm}")),
            self.node(node),
        ]));
        if let Some(child) = left {
            self.draw_sideways(child, &deeper(arm == "┌─"), "└─", rows);
        }
    }
}
