//! The program that microcode interprets, with the instruction that is under way and its breakpoints.

use super::Canvas;
use crate::model::{FrameId, Listing};
use crate::session::Session;
use crate::source::Line;
use crate::tui::settings::Role;
use crate::tui::widgets::border::Captions;
use crate::tui::widgets::row::{PLAIN, Row};
use crate::tui::widgets::scroll::keep_in_view;
use crate::tui::widgets::syntax::Highlighter;
use crate::tui::workspace::targets::Target;

/// Where the user is looking in the interpreted program.
pub struct ProgramPane {
    pub cursor: Line,
    /// How many lines are scrolled out above.
    scroll: usize,
}

fn listing_of(session: &Session) -> &Listing {
    let listing = session.interpreted_listing();
    listing.expect("the pane shows only where there is such a program")
}

/// The line that a frame is at, once an instruction has begun.
fn line_of_frame(session: &Session, frame: FrameId) -> Option<Line> {
    let site = session.vm().interpreted_site(frame)?;
    Some(listing_of(session).line_of(site))
}

impl ProgramPane {
    /// The pane at its top.
    pub fn new() -> Self {
        Self {
            cursor: Line::FIRST,
            scroll: 0,
        }
    }

    /// Moves the cursor down by some lines, or up if the number is negative.
    pub fn move_cursor(&mut self, session: &Session, distance: isize) {
        let index = self.cursor.index().saturating_add_signed(distance);
        self.cursor = Line::from_index(index).min(listing_of(session).source.last_line());
    }

    /// Puts the cursor on the line where the selected frame stands, or else on the first instruction.
    pub fn show_selected_frame(&mut self, session: &Session) {
        if let Some(listing) = session.interpreted_listing() {
            let line = line_of_frame(session, session.selected_frame());
            self.cursor = line
                .or(listing.code_line_from(Line::FIRST))
                .unwrap_or(Line::FIRST);
        }
    }

    /// Draws the lines around the cursor.
    pub fn draw(&mut self, session: &Session, canvas: &mut Canvas) -> Captions {
        let source = &listing_of(session).source;
        let height = canvas.height();
        self.scroll = keep_in_view(
            self.scroll,
            self.cursor.index(),
            height,
            source.line_count(),
        );
        let digits = source.line_count().to_string().len().max(2);
        for (index, line) in source.lines().skip(self.scroll).take(height).enumerate() {
            canvas.put(index, self.row(session, line, digits, canvas));
            canvas.target_row(index, Target::ProgramLine(line));
            canvas.target_columns(index, 0, digits + 3, Target::ProgramGutter(line));
        }
        let name = session.launch().program_file().base_name();
        Captions {
            top: Row::new(name, canvas.theme[Role::Faint]),
            bottom: Row::default(),
        }
    }

    fn row(&self, session: &Session, line: Line, digits: usize, canvas: &Canvas) -> Row {
        let theme = canvas.theme;
        let listing = listing_of(session);
        let is_at = |frame| line_of_frame(session, frame) == Some(line);
        let (sign, highlight) = if is_at(session.vm().innermost_frame()) {
            ("▶", Some(Role::NextLine))
        } else if is_at(session.selected_frame()) {
            ("▷", Some(Role::CallLine))
        } else {
            (" ", None)
        };
        let has_cursor = canvas.is_focused && self.cursor == line;
        let number_role = if has_cursor {
            Role::Cursor
        } else {
            Role::Faint
        };
        let mut row = Row::new(sign, theme[Role::Title]);
        row.push(format!("{line:>digits$}"), theme[number_role]);
        row.push(" ", PLAIN);

        // The flag takes the first column.
        let width = canvas.width().saturating_sub(1);
        let highlighter = Highlighter {
            theme,
            comment: session.launch().machine.comment,
            sought: "",
        };
        let room = width.saturating_sub(row.width());
        row.append(highlighter.row(
            listing.source.line(line),
            &listing.mnemonic_offsets(line),
            room,
        ));
        if let Some(role) = highlight {
            row = row.padded_to(width).painted(theme[role]);
        }
        let mut breakpoints = session.breakpoints().iter();
        let has_breakpoint =
            breakpoints.any(|breakpoint| breakpoint.interpreted_lines.contains(&line));
        let flag = if has_breakpoint { "●" } else { " " };
        Row::new(flag, theme[Role::Breakpoint]).followed_by(row)
    }
}
