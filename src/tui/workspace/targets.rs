//! What the last picture shows where, so that a click can be understood.

use ratatui::layout::{Position, Rect};

use super::layout::Pane;
use crate::model::{CellId, FrameId};
use crate::source::Line;

/// Something that can be clicked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// The inside of a pane.
    Pane(Pane),
    /// A pane's title.
    Tab(Pane),
    /// A line's number.
    Gutter(Line),
    Line(Line),
    /// The same two, in the program that microcode interprets.
    ProgramGutter(Line),
    ProgramLine(Line),
    /// A frame's heading.
    Frame(FrameId),
    Cell(CellId),
    /// The character at this byte of the output.
    Output(usize),
    /// A row of the list.
    Row(usize),
    Strip,
}

/// The targets of one picture. A later one lies on top of an earlier one.
#[derive(Default)]
pub struct Targets(Vec<Spot>);

struct Spot {
    area: Rect,
    target: Target,
}

impl Targets {
    /// Puts a target on top.
    pub fn add(&mut self, area: Rect, target: Target) {
        self.0.push(Spot { area, target });
    }

    /// Those at a position, from the top.
    pub fn at(&self, position: Position) -> impl Iterator<Item = Target> {
        let spots = self.0.iter().rev();
        spots
            .filter(move |spot| spot.area.contains(position))
            .map(|spot| spot.target)
    }

    /// Where a target is. The area is empty if the picture doesn't show it.
    pub fn area_of(&self, target: Target) -> Rect {
        match self.0.iter().rfind(|spot| spot.target == target) {
            Some(spot) => spot.area,
            None => Rect::ZERO,
        }
    }
}
