//! Draws the whole screen or one pane into a buffer of the size that it needs.

use anyhow::{Context, Result};
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect, Size};

use super::words;
use crate::commands::Debugger;
use crate::session::{PaneName, Viewpoint};
use crate::source::words::{clip, list};
use crate::tui::settings::{Preferences, Role};
use crate::tui::widgets::area::cells;
use crate::tui::widgets::border::Border;
use crate::tui::widgets::row::draw_rows;
use crate::tui::workspace::layout::{Layout, NarrationRoom, Needs, Pane, Slot, output_width};
use crate::tui::workspace::panes::{ListPane, Panes, draw_inert, header, registers, strip};

/// Both are about as wide for their height as a slide is.
const USUAL_SIZE: Size = Size::new(100, 25);
const PROJECTOR_SIZE: Size = Size::new(68, 17);
/// Those sizes have this many rows for words, and grow for more.
const USUAL_WORD_ROWS: usize = 2;
const MAX_WORD_ROWS: usize = 1000;
/// A pane by itself is cut down from this to what it holds.
const LARGEST_PANE: Size = Size::new(100, 50);
/// It has room for a title and a caption.
const NARROWEST_PANE: u16 = 32;
/// The stack and a machine's drawing fill any width, so theirs is fixed.
const STACK_WIDTH: u16 = 46;
const DRAWING_WIDTH: u16 = 78;

/// One figure while it is drawn.
pub struct Painter<'a> {
    pub debugger: &'a Debugger,
    pub preferences: &'a Preferences,
    pub view: Viewpoint,
    pub panes: Panes,
}

impl Painter<'_> {
    /// By the first word of its title.
    pub fn pane_called(&self, name: &str) -> Result<Pane> {
        let session = self.debugger.session();
        let word_for = |pane| match pane {
            Pane::Source => "source".into(),
            _ => {
                let title = self.panes.title_of(pane, session);
                title.split(' ').next().unwrap_or(title).to_lowercase()
            }
        };
        let panes = self.panes.tab_order(session);
        let found = panes
            .iter()
            .find(|&&pane| word_for(pane).eq_ignore_ascii_case(name));
        found.copied().with_context(|| {
            let mut known: Vec<String> = panes.iter().map(|&pane| word_for(pane)).collect();
            known.retain(|word| word != "calls");
            known.push("calls".into());
            format!(
                "there is no pane `{}` here: there are {}",
                clip(name),
                list(known, "and")
            )
        })
    }

    fn blank(&self, size: Size) -> Buffer {
        let mut buffer = Buffer::empty(size.into());
        buffer.set_style(buffer.area, self.preferences.theme()[Role::Screen]);
        buffer
    }

    pub fn whole(&mut self, given_size: Option<Size>) -> Buffer {
        let theme = self.preferences.theme();
        let is_projecting = self.preferences.is_projecting;
        let size = given_size.unwrap_or(if is_projecting {
            PROJECTOR_SIZE
        } else {
            USUAL_SIZE
        });
        let width = usize::from(size.width);
        let mut words = words::rows(self.debugger, theme, width);
        words.truncate(MAX_WORD_ROWS);

        // The screen's last row is for the keys, and falls outside the figure.
        let mut screen = Rect::new(0, 0, size.width, size.height + 1);
        if given_size.is_none() {
            screen.height += cells(words.len().saturating_sub(USUAL_WORD_ROWS));
        }
        while NarrationRoom::new(screen, is_projecting).for_a_caption < words.len() {
            screen.height += 1;
        }
        let mut layout = Layout::new(screen, &self.needs(screen, words.len()));
        if self.debugger.output().is_empty() && self.view.pane != PaneName::Output {
            drop_output(&mut layout.slots);
        }

        let mut buffer = self.blank(Size::new(screen.width, screen.height - 1));
        for slot in layout.slots.iter().filter(|slot| !slot.area.is_empty()) {
            self.draw_slot(slot, is_projecting, &mut buffer);
        }
        let session = self.debugger.session();
        header::figure_row(session, theme, width).draw(&mut buffer, layout.header);
        registers::row(session.vm(), theme, width).draw(&mut buffer, layout.registers);
        draw_rows(words, &mut buffer, layout.narration);
        // The strip says where in the run the step is, which it can only if more of the run is known.
        if self.debugger.last_step_shown() > session.step() {
            strip::draw(
                self.debugger,
                theme,
                &mut buffer,
                layout.strip.inner(Margin::new(1, 0)),
            );
        }
        if given_size.is_none() {
            let height = written_size(&buffer, buffer.area).height;
            buffer.resize(Rect {
                height,
                ..buffer.area
            });
        }
        buffer
    }

    fn needs(&mut self, screen: Rect, narration_rows: usize) -> Needs {
        let session = self.debugger.session();
        let output = self.debugger.output();
        self.panes
            .size_hints
            .measure(session.vm(), output, output_width(screen));
        let focus = self.panes.pane_called(&self.view.pane, session);
        Needs {
            focus: focus.unwrap_or(Pane::Source),
            is_zoomed: self.view.is_zoomed && focus.is_some(),
            is_projecting: self.preferences.is_projecting,
            size_hints: self.panes.size_hints.clone(),
            list: self.panes.list.as_ref().map(ListPane::needs),
            narration_rows,
            has_caption: true,
            has_output: !output.is_empty(),
            is_microcode: session.launch().is_microcode(),
            has_program: session.interpreted_listing().is_some(),
        }
    }

    /// Without a size, its box is as small as what it holds.
    pub fn one_pane(&mut self, pane: Pane, size: Option<Size>) -> Buffer {
        if let Some(size) = size {
            return self.boxed(pane, size);
        }
        let fixed_width = match pane {
            Pane::Stack => Some(STACK_WIDTH),
            Pane::Panel(index) if self.debugger.session().vm().panels()[index].prominent => {
                Some(DRAWING_WIDTH)
            }
            _ => None,
        };
        let trial_width = fixed_width.unwrap_or(LARGEST_PANE.width);
        let trial = self.boxed(pane, Size::new(trial_width, LARGEST_PANE.height));
        let content = written_size(&trial, trial.area.inner(Margin::new(1, 1)));
        // A blank column keeps the text off the border.
        let width =
            fixed_width.unwrap_or((content.width + 3).clamp(NARROWEST_PANE, LARGEST_PANE.width));
        self.boxed(pane, Size::new(width, content.height.max(1) + 2))
    }

    fn boxed(&mut self, pane: Pane, size: Size) -> Buffer {
        let mut buffer = self.blank(size);
        let slot = Slot::new(pane, buffer.area, Border::Box);
        // As on a projector, addresses and bytes are left out.
        self.draw_slot(&slot, true, &mut buffer);
        buffer
    }

    fn draw_slot(&mut self, slot: &Slot, is_projecting: bool, buffer: &mut Buffer) {
        let theme = self.preferences.theme();
        let name = self.panes.title_of(slot.pane, self.debugger.session());
        draw_inert(slot, name, theme, is_projecting, buffer, |canvas| {
            self.panes
                .draw(slot.pane, self.debugger, self.view.base, canvas)
        });
    }
}

/// Gives the output's rows to the pane above it, if one is as wide.
fn drop_output(slots: &mut Vec<Slot>) {
    let Some(index) = slots.iter().position(|slot| slot.pane == Pane::Output) else {
        return;
    };
    let freed = slots[index].area;
    let is_above =
        |area: Rect| area.bottom() == freed.y && area.x == freed.x && area.width == freed.width;
    if let Some(above) = slots.iter_mut().find(|slot| is_above(slot.area)) {
        above.area.height += freed.height;
        slots.remove(index);
    }
}

/// How far from an area's corner anything is written in it.
fn written_size(buffer: &Buffer, area: Rect) -> Size {
    let mut size = Size::ZERO;
    for position in area
        .positions()
        .filter(|&position| buffer[position].symbol() != " ")
    {
        size.width = size.width.max(position.x + 1 - area.x);
        size.height = position.y + 1 - area.y;
    }
    size
}
