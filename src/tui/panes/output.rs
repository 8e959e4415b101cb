//! The program's output, with a cursor that can ask who printed a character.

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthChar;

use super::{Canvas, Captions};
use crate::source::lossy_chars;
use crate::source::words::visible_char;
use crate::tui::layout::Pane;
use crate::tui::row::{PLAIN, Row, line_of};
use crate::tui::theme::Role;
use crate::tui::workspace::{Target, Workspace};

/// A longer line is wrapped from a multiple of this, not from its start.
const LONGEST_LINE: usize = 4096;
const TAB_STOP: usize = 8;
const INPUT_SHOWN: usize = 10;

/// A character with its byte offset.
type Glyph = (usize, char);

/// The rows around an offset: at least `reach` on each side, where the output has them.
fn rows_around(output: &[u8], offset: usize, width: usize, reach: usize) -> Vec<Vec<Glyph>> {
    let bytes = (reach + 1) * width.max(1) * char::MAX_LEN_UTF8;
    let far = offset.saturating_sub(bytes) / LONGEST_LINE * LONGEST_LINE;
    let mut breaks = (far..offset)
        .rev()
        .filter(|&at| output[at] == b'\n')
        .take(reach + 1);
    let start = breaks.nth(reach).map_or(far, |at| at + 1);
    let (mut rows, mut row, mut used, mut at) = (Vec::new(), Vec::new(), 0, start);
    let mut rows_after = 0;
    for (size, character) in lossy_chars(&output[start..output.len().min(offset + bytes)]) {
        if used + columns(character, used) > width && character != '\n'
            || row.last().is_some_and(|&(_, last)| last == '\n')
        {
            rows.push(std::mem::take(&mut row));
            (used, rows_after) = (0, rows_after + usize::from(at > offset));
        }
        if rows_after > reach {
            return rows;
        }
        row.push((at, character));
        (used, at) = (used + columns(character, used), at + size);
    }
    rows.extend((!row.is_empty()).then_some(row));
    rows
}

fn columns(character: char, column: usize) -> usize {
    if character == '\t' {
        TAB_STOP - column % TAB_STOP
    } else {
        visible_char(character).width().unwrap_or(1)
    }
}

/// The row and the index in it of the character that holds a byte.
fn locate(rows: &[Vec<Glyph>], offset: usize) -> (usize, usize) {
    let row = rows
        .partition_point(|row| row[0].0 <= offset)
        .saturating_sub(1);
    (
        row,
        rows.get(row).map_or(0, |row| {
            row.partition_point(|glyph| glyph.0 <= offset)
                .saturating_sub(1)
        }),
    )
}

/// The offset of the last byte that the program printed itself, before what its course's tool adds.
fn last_own(workspace: &Workspace) -> usize {
    let timeline = &workspace.session.timeline;
    timeline
        .present()
        .cursor
        .output
        .checked_sub(1)
        .unwrap_or(timeline.output().len().saturating_sub(1))
}

/// It rests on the last character that can be seen, until it is moved.
pub fn cursor(workspace: &Workspace) -> Option<usize> {
    let output = workspace.session.timeline.output();
    let last = output.len().checked_sub(1)?;
    let last_visible = || {
        (0..=last_own(workspace))
            .rev()
            .take(LONGEST_LINE)
            .find(|&at| !output[at].is_ascii_whitespace())
    };
    Some(
        workspace
            .cursors
            .output
            .or_else(last_visible)
            .unwrap_or(last)
            .min(last),
    )
}

fn rows_at_cursor(workspace: &Workspace, reach: usize) -> Option<(Vec<Vec<Glyph>>, usize)> {
    let offset = cursor(workspace)?;
    Some((
        rows_around(
            workspace.session.timeline.output(),
            offset,
            usize::from(workspace.area_of(Pane::Output).width).max(1),
            reach,
        ),
        offset,
    ))
}

pub fn move_cursor(workspace: &mut Workspace, distance: isize) {
    if let Some((rows, offset)) =
        rows_at_cursor(workspace, distance.unsigned_abs()).filter(|_| distance != 0)
    {
        let (row, index) = locate(&rows, offset);
        let row = &rows[row.saturating_add_signed(distance).min(rows.len() - 1)];
        let last_visible = row.iter().rposition(|glyph| glyph.1 != '\n').unwrap_or(0);
        workspace.cursors.output = Some(row[index.min(last_visible)].0);
    }
}

pub fn move_sideways(workspace: &mut Workspace, forward: bool) {
    if let Some((rows, offset)) = rows_at_cursor(workspace, 1) {
        let starts: Vec<usize> = rows.iter().flatten().map(|glyph| glyph.0).collect();
        let index = starts
            .partition_point(|&start| start <= offset)
            .saturating_sub(1);
        workspace.cursors.output = starts
            .get(if forward {
                index + 1
            } else {
                index.saturating_sub(1)
            })
            .copied()
            .or(Some(offset));
    }
}

pub fn draw(workspace: &Workspace, canvas: &mut Canvas) -> Captions {
    let (output, height, theme) = (
        workspace.session.timeline.output(),
        canvas.height(),
        canvas.theme,
    );
    let cursor =
        cursor(workspace).filter(|_| canvas.is_focused || workspace.cursors.output.is_some());
    let anchor = cursor.unwrap_or_else(|| last_own(workspace));
    let rows = rows_around(output, anchor, canvas.width(), height);
    let (anchor_row, anchor_index) = locate(&rows, anchor);
    // A long closing text must not push the program's own output out of view.
    let rows_above = if cursor.is_some() {
        height / 2
    } else {
        height.saturating_sub(1 + height.div_ceil(3))
    };
    let first = anchor_row
        .saturating_sub(rows_above)
        .min(rows.len().saturating_sub(height));
    for (index, glyphs) in rows.iter().enumerate().skip(first).take(height) {
        let (mut row, area) = (Row::default(), line_of(canvas.area, index - first));
        for (position, &(offset, character)) in glyphs.iter().enumerate() {
            let (column, has_cursor) = (
                row.width(),
                cursor.is_some() && (index, position) == (anchor_row, anchor_index),
            );
            let text = match character {
                '\n' if has_cursor && column < canvas.width() => "⏎".into(),
                '\n' => String::new(),
                '\t' => " ".repeat(columns(character, column)),
                _ => character.to_string(),
            };
            row.add(
                text,
                if has_cursor {
                    theme[Role::Cursor]
                } else {
                    PLAIN
                },
            );
            let spot = Rect {
                x: area.x + column as u16,
                width: (row.width() - column) as u16,
                ..area
            };
            canvas
                .targets
                .push((spot.intersection(area), Target::Output(offset)));
        }
        canvas.put(index - first, row, None);
    }
    Captions {
        top: String::new(),
        bottom: input(workspace, canvas),
    }
}

/// The last of what has been read, and the first of what hasn't.
fn input(workspace: &Workspace, canvas: &Canvas) -> Row {
    let timeline = &workspace.session.timeline;
    let (read, unread) = timeline.input().0.split_at(timeline.present().cursor.input);
    let shown = |bytes: &[u8]| String::from_utf8_lossy(bytes).replace('\n', "⏎");
    let mut row = Row::default();
    if !read.is_empty() {
        let cut = read.len().saturating_sub(INPUT_SHOWN);
        row = row
            .and(
                if cut > 0 { "read …" } else { "read " },
                canvas.theme[Role::Faint],
            )
            .and(shown(&read[cut..]), PLAIN);
    }
    if !unread.is_empty() {
        let label = if read.is_empty() {
            "unread "
        } else {
            "  unread "
        };
        row = row
            .and(label, canvas.theme[Role::Faint])
            .and(shown(&unread[..unread.len().min(4 * INPUT_SHOWN)]), PLAIN);
    }
    row
}
