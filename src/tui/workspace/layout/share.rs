//! Divides a column among panes by what they hold.

use ratatui::layout::Rect;

use super::{Pane, Slot};
use crate::tui::widgets::area::{cells, take_top};
use crate::tui::widgets::border::Border;

/// The top and the bottom of a box.
const BORDER_ROWS: usize = 2;

/// What a pane asks of a column, in rows of its inside.
pub struct Claim {
    /// The pane to show, among those that take turns with it.
    pub pane: Pane,
    pub tabs: Vec<Pane>,
    /// With fewer it is of no use.
    pub least: usize,
    pub wanted: usize,
    /// How many rows it gets in each round, when there are too few for all.
    pub weight: usize,
}

impl Claim {
    /// For a pane that has a box to itself.
    pub fn new(pane: Pane, least: usize, wanted: usize) -> Self {
        Self {
            pane,
            tabs: vec![pane],
            least,
            wanted,
            weight: 1,
        }
    }

    /// The same, for the column's main pane.
    pub fn weighty(self) -> Self {
        Self { weight: 2, ..self }
    }

    /// The height of a box with all the rows that it wants.
    pub fn full_height(&self) -> usize {
        self.wanted + BORDER_ROWS
    }
}

/// Boxes from the top of a column down. Rows that nobody wants go to the pane `filler`.
///
/// Where even the least is too much, the later claims go without, unless one has the focus.
pub fn share(mut column: Rect, claims: Vec<Claim>, filler: Pane, focus: Pane) -> Vec<Slot> {
    let mut spare = usize::from(column.height);
    let mut heights = vec![0; claims.len()];
    let mut by_urgency: Vec<usize> = (0..claims.len()).collect();
    by_urgency.sort_by_key(|&index| claims[index].pane != focus);
    for index in by_urgency {
        let least = claims[index].least + BORDER_ROWS;
        let is_first = spare == usize::from(column.height);
        if least <= spare || is_first {
            heights[index] = least.min(spare);
            spare -= heights[index];
        }
    }
    loop {
        let spare_before = spare;
        for (claim, height) in claims.iter().zip(&mut heights) {
            if *height > 0 {
                let lacking = claim.full_height().saturating_sub(*height);
                let granted = lacking.min(claim.weight).min(spare);
                *height += granted;
                spare -= granted;
            }
        }
        if spare == spare_before {
            break;
        }
    }
    let is_shown = |index: &usize| heights[*index] > 0;
    let mut shown = (0..claims.len()).filter(is_shown);
    let filling = shown
        .clone()
        .find(|&index| claims[index].pane == filler)
        .or(shown.next());
    if let Some(index) = filling {
        heights[index] += spare;
    }

    let mut slots = Vec::new();
    for (claim, height) in claims.into_iter().zip(heights) {
        let area = take_top(&mut column, cells(height));
        slots.push(Slot {
            pane: claim.pane,
            area,
            border: Border::Box,
            tabs: claim.tabs,
        });
    }
    slots
}
