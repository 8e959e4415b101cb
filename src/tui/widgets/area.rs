//! Cutting a rectangle into parts. Each part is as large as was asked, or as there is room for.

use ratatui::layout::Rect;

/// From this width on, two panes stand side by side.
const SIDE_BY_SIDE: u16 = 56;

/// The parts that every screen has.
pub struct Page {
    /// The first row.
    pub header: Rect,
    pub body: Rect,
    /// The last row.
    pub footer: Rect,
}

impl Page {
    /// Divides a whole screen.
    pub fn new(screen: Rect) -> Self {
        let mut body = screen;
        let header = take_top(&mut body, 1);
        let footer = take_bottom(&mut body, 1);
        Self {
            header,
            body,
            footer,
        }
    }
}

/// Two panes side by side where there is room, and else one above the other.
pub struct Halves {
    pub first: Rect,
    pub second: Rect,
    pub are_side_by_side: bool,
}

impl Halves {
    /// Divides an area evenly.
    pub fn new(area: Rect) -> Self {
        let are_side_by_side = area.width >= SIDE_BY_SIDE;
        let mut first = area;
        let second = if are_side_by_side {
            take_right(&mut first, area.width / 2)
        } else {
            take_bottom(&mut first, area.height.div_ceil(2))
        };
        Self {
            first,
            second,
            are_side_by_side,
        }
    }
}

/// Cuts rows off the top of an area, and returns them.
pub fn take_top(area: &mut Rect, rows: u16) -> Rect {
    let height = rows.min(area.height);
    let taken = Rect { height, ..*area };
    area.y += height;
    area.height -= height;
    taken
}

/// Cuts rows off the bottom of an area, and returns them.
pub fn take_bottom(area: &mut Rect, rows: u16) -> Rect {
    let height = rows.min(area.height);
    area.height -= height;
    Rect {
        y: area.bottom(),
        height,
        ..*area
    }
}

/// Cuts columns off the left of an area, and returns them.
pub fn take_left(area: &mut Rect, columns: u16) -> Rect {
    let width = columns.min(area.width);
    let taken = Rect { width, ..*area };
    area.x += width;
    area.width -= width;
    taken
}

/// Cuts columns off the right of an area, and returns them.
pub fn take_right(area: &mut Rect, columns: u16) -> Rect {
    let width = columns.min(area.width);
    area.width -= width;
    Rect {
        x: area.right(),
        width,
        ..*area
    }
}

/// One row of an area. It is empty if the area has no such row.
pub fn row_of(mut area: Rect, index: usize) -> Rect {
    take_top(&mut area, cells(index));
    take_top(&mut area, 1)
}

/// Some columns of an area, counted from its left edge.
pub fn columns_of(mut area: Rect, first: usize, count: usize) -> Rect {
    take_left(&mut area, cells(first));
    take_left(&mut area, cells(count))
}

/// A number of rows or columns, as a terminal counts them.
pub fn cells(count: usize) -> u16 {
    count.try_into().unwrap_or(u16::MAX)
}
