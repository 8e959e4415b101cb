//! Draws the debugger's screen. Only what is visible is ever built.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};

use super::Workspace;
use super::layout::{Layout, NarrationRoom, Needs, Pane, Slot, output_width};
use super::panes::narration::Narrator;
use super::panes::{Canvas, ListPane, header, registers, standing_caption, strip};
use super::targets::{Target, Targets};
use crate::commands::arguments_wanted;
use crate::tui::settings::{Preferences, Role, Theme};
use crate::tui::widgets::area::{columns_of, row_of};
use crate::tui::widgets::border::CORNER;
use crate::tui::widgets::prompt::Purpose;
use crate::tui::widgets::row::{PLAIN, Row, draw_rows};

impl Workspace {
    /// Returns where the terminal's cursor goes, if anywhere.
    pub fn draw(&mut self, preferences: &Preferences, buffer: &mut Buffer) -> Option<Position> {
        let theme = preferences.theme();
        let width = usize::from(buffer.area.width);
        let room = NarrationRoom::new(buffer.area, preferences.is_projecting);
        let narration = Narrator::new(self, preferences, width, room).tell();
        self.narration_rows = narration.rows.len();
        self.caption_page.next_row = narration.next_caption_row;
        let session = self.debugger.session();
        self.panes.size_hints.measure(
            session.vm(),
            self.debugger.output(),
            output_width(buffer.area),
        );
        let layout = Layout::new(buffer.area, &self.needs(preferences));

        self.targets = Targets::default();
        for slot in &layout.slots {
            if !slot.area.is_empty() {
                self.draw_slot(slot, preferences, buffer);
            }
        }
        let session = self.debugger.session();
        header::row(&self.debugger, &self.playback, theme, width).draw(buffer, layout.header);
        registers::row(session.vm(), theme, width).draw(buffer, layout.registers);
        draw_narration(narration.rows, buffer, layout.narration);
        let strip_area = layout.strip.inner(Margin::new(1, 0));
        strip::draw(&self.debugger, theme, buffer, strip_area);
        self.targets.add(strip_area, Target::Strip);

        if let Some(prompt) = &self.prompt {
            let placeholder = match prompt.purpose() {
                Purpose::Command => arguments_wanted(prompt.text()),
                _ => None,
            };
            return prompt.draw(placeholder.unwrap_or(""), buffer, layout.footer, theme);
        }
        self.hints(preferences)
            .row(preferences, width)
            .draw(buffer, layout.footer);
        None
    }

    pub(super) fn needs(&self, preferences: &Preferences) -> Needs {
        let session = self.session();
        Needs {
            focus: self.focus,
            is_zoomed: self.is_zoomed,
            is_projecting: preferences.is_projecting,
            size_hints: self.panes.size_hints.clone(),
            list: self.panes.list.as_ref().map(ListPane::needs),
            narration_rows: self.narration_rows,
            has_caption: self.debugger.shown_mark().is_some(),
            is_microcode: session.launch().is_microcode(),
            has_program: session.interpreted_listing().is_some(),
            has_output: !self.debugger.output().is_empty() || self.panes.output.has_note(),
        }
    }

    fn draw_slot(&mut self, slot: &Slot, preferences: &Preferences, buffer: &mut Buffer) {
        let theme = preferences.theme();
        let is_focused = self.focus == slot.pane;
        let title = self.title(slot, theme);
        let title_width = title.width();
        let border_role = if is_focused {
            Role::FocusedBorder
        } else {
            Role::Border
        };
        let area = slot
            .border
            .draw(buffer, slot.area, theme[border_role], title);
        self.targets.add(area, Target::Pane(slot.pane));

        let mut canvas = Canvas {
            buffer,
            targets: &mut self.targets,
            area,
            theme,
            is_focused,
            is_projecting: preferences.is_projecting,
        };
        let mut captions = self
            .panes
            .draw(slot.pane, &self.debugger, self.base, &mut canvas);
        if slot.pane == Pane::Output {
            captions.top = standing_caption(self.standing, theme);
        }
        slot.border
            .draw_captions(buffer, slot.area, title_width, captions);
    }

    /// The names of a slot's tabs, each of which can be clicked.
    fn title(&mut self, slot: &Slot, theme: &Theme) -> Row {
        let mut title = Row::default();
        for pane in self.tabs_that_fit(slot) {
            let name = self.name_of(pane);
            let tab = if pane == self.focus {
                // Brackets, so that the focus doesn't show by colour alone.
                Row::new(
                    format!("[{name}]"),
                    theme[Role::Title].patch(theme[Role::FocusedBorder]),
                )
            } else if pane == slot.pane {
                Row::new(format!(" {name} "), theme[Role::Title])
            } else {
                Row::new(format!(" {name} "), theme[Role::Faint])
            };
            let area = columns_of(row_of(slot.area, 0), CORNER + title.width(), tab.width());
            self.targets.add(area, Target::Tab(pane));
            title.append(tab);
        }
        title
    }

    /// Where they don't all fit, the first ones give way to the one that shows.
    fn tabs_that_fit(&self, slot: &Slot) -> Vec<Pane> {
        let room = usize::from(slot.area.width).saturating_sub(2 * CORNER);
        let mut tabs = slot.tabs.clone();
        let width = |&pane: &Pane| self.name_of(pane).len() + 2;
        while tabs.len() > 1 && tabs.iter().map(width).sum::<usize>() > room {
            let is_last_shown = tabs.last() == Some(&slot.pane);
            tabs.remove(if is_last_shown { 0 } else { tabs.len() - 1 });
        }
        tabs
    }

    fn name_of(&self, pane: Pane) -> &'static str {
        self.panes.title_of(pane, self.session())
    }
}

/// With an ellipsis after the last row, if there is more.
fn draw_narration(mut rows: Vec<Row>, buffer: &mut Buffer, area: Rect) {
    if rows.len() > area.height.into() {
        rows.truncate(area.height.into());
        if let Some(last) = rows.last_mut() {
            last.push(" …", PLAIN);
        }
    }
    draw_rows(rows, buffer, area);
}
