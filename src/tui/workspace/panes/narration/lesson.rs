//! A mark's caption, and what shares the rows with it.

use super::{Narrator, ROOMY_WIDTH};
use crate::commands::wording;
use crate::session::Mark;
use crate::timeline::Status;
use crate::tui::settings::Role;
use crate::tui::widgets::row::{PLAIN, Row};
use crate::tui::workspace::panes::caption;

/// One for its text, and one that says that there is more.
const FEWEST_CAPTION_ROWS: usize = 2;

impl Narrator<'_> {
    /// A caption is what the audience should read, so it shares its rows only with what it has to.
    pub(super) fn lesson(&mut self, mark: &Mark) {
        let debugger = &self.workspace.debugger;
        let is_here = mark.step == self.session.step();
        let mut below = self.rows_of(Self::answer_to_mark);
        let is_answered = !below.is_empty();
        if is_here {
            // It answers an earlier mark.
            self.said.rows.append(&mut below);
        }
        let mut status = self.rows_of(Self::status);
        if debugger.open_question().is_some() || debugger.status() != Status::Paused {
            below.append(&mut status);
        }
        self.caption(mark, below.len());
        self.said.rows.append(&mut below);

        let is_plain_step = !is_here && self.workspace.notice.is_none();
        if !is_answered && (is_plain_step || self.width >= ROOMY_WIDTH) {
            self.say_if_it_fits(status);
        }
        if !is_here && !is_answered {
            let remarks = self.rows_of(Self::remarks);
            self.say_if_it_fits(remarks);
        }
    }

    /// Whole or not at all, since an ellipsis under a caption would look as if that were cut.
    fn say_if_it_fits(&mut self, rows: Vec<Row>) {
        if self.said.rows.len() + rows.len() <= self.room.usual {
            self.said.rows.extend(rows);
        }
    }

    /// It leaves some rows for what follows it.
    pub(super) fn caption(&mut self, mark: &Mark, rows_below: usize) {
        let rows = caption::rows(mark, self.session, self.preferences, self.text_width());
        let first_row = self.workspace.caption_page.first_row;
        let left = self.room.for_a_caption.saturating_sub(self.said.rows.len());
        let room = left.saturating_sub(rows_below).max(FEWEST_CAPTION_ROWS);
        let is_crowded_out = self.workspace.notice.is_some() && left < room.min(rows.len());
        if is_crowded_out {
            // The next key takes the notice away, and must not go past the caption unread.
            self.said.next_caption_row = Some(first_row);
            return;
        }
        let page = caption::page(rows, first_row, room, self.preferences);
        self.said.rows.extend(page.rows);
        self.said.next_caption_row = page.next_row;
    }

    pub(super) fn answer_to_mark(&mut self) {
        if let Some(answer) = wording::answer_to_mark(&self.workspace.debugger) {
            self.say(Row::new("Answer: ", self.theme[Role::Good]).with(answer, PLAIN));
        }
    }
}
