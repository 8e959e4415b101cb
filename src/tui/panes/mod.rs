//! Draws the debugger's screen, a file for each pane. Only what is visible is ever built.

mod header;
pub mod hints;
pub mod output;
mod panel;
mod registers;
mod source;
pub mod stack;
mod stack_rows;
mod story;
pub mod strip;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::widgets::{Block, BorderType, Borders, Widget};

use super::layout::{Frame, Layout, Needs, Pane, Slot};
use super::preferences::Preferences;
use super::row::{PLAIN, Row, draw_all, line_of};
use super::theme::{Role, Theme};
use super::workspace::{Target, Workspace};

/// What a pane draws on.
pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
    pub area: Rect,
    pub is_focused: bool,
    pub is_projecting: bool,
    pub targets: Vec<(Rect, Target)>,
}

/// What a pane has to say in its frame.
#[derive(Default)]
pub struct Captions {
    pub top: String,
    pub bottom: Row,
}

impl Canvas<'_> {
    pub fn width(&self) -> usize {
        self.area.width.into()
    }

    pub fn height(&self) -> usize {
        self.area.height.into()
    }

    pub fn put(&mut self, index: usize, row: Row, target: Option<Target>) {
        row.draw(self.buffer, self.area, index);
        self.targets
            .extend(target.map(|target| (line_of(self.area, index), target)));
    }
}

/// Returns where the terminal's cursor goes, if anywhere.
pub fn draw(
    workspace: &mut Workspace,
    preferences: &Preferences,
    buffer: &mut Buffer,
) -> Option<Position> {
    let (theme, screen) = (preferences.theme(), buffer.area);
    let story = story::rows(workspace, preferences, screen.width.into());
    let (focus, is_zoomed, is_projecting) = (
        workspace.focus,
        workspace.is_zoomed,
        preferences.is_projecting,
    );
    let panels = workspace.session.vm().panels();
    let has_output = !workspace.session.timeline.output().is_empty();
    let layout = Layout::new(
        screen,
        &Needs {
            focus,
            is_zoomed,
            is_projecting,
            panels: &panels,
            story_rows: story.len(),
            has_output,
        },
    );

    workspace.targets.clear();
    header::row(workspace, theme, screen.width.into()).draw(buffer, layout.header, 0);
    for slot in layout.slots.iter().filter(|slot| !slot.area.is_empty()) {
        draw_slot(workspace, preferences, buffer, slot);
    }
    registers::row(workspace, theme, screen.width.into()).draw(buffer, layout.registers, 0);
    let is_cut = story.len() > layout.story.height.into();
    let last = usize::from(layout.story.height).saturating_sub(1);
    let marked = story.into_iter().enumerate().map(|(index, row)| {
        if is_cut && index == last {
            row.and(" …", PLAIN)
        } else {
            row
        }
    });
    draw_all(marked, buffer, layout.story);
    strip::draw(workspace, theme, buffer, layout.strip);
    match &workspace.prompt {
        Some(prompt) => prompt.draw(buffer, layout.footer, theme),
        None => {
            hints::row(
                &hints::for_workspace(workspace),
                preferences,
                screen.width.into(),
            )
            .draw(buffer, layout.footer, 0);
            None
        }
    }
}

fn title_of(workspace: &Workspace, pane: Pane) -> &'static str {
    match pane {
        Pane::Source if workspace.session.listing().is_disassembly => "Disassembly",
        Pane::Source => "Source",
        Pane::Stack => "Stack",
        Pane::Output => "Output",
        Pane::Panel(index) => workspace.session.vm().panels()[index].title,
    }
}

fn draw_slot(
    workspace: &mut Workspace,
    preferences: &Preferences,
    buffer: &mut Buffer,
    slot: &Slot,
) {
    let (theme, is_focused) = (preferences.theme(), workspace.focus == slot.pane);
    let mut title = Row::default();
    for &pane in if slot.tabs.is_empty() {
        std::slice::from_ref(&slot.pane)
    } else {
        &slot.tabs
    } {
        let name = title_of(workspace, pane);
        let x = slot.area.x + 2 + title.width() as u16;
        workspace.targets.push((
            Rect::new(x, slot.area.y, name.len() as u16 + 2, 1).intersection(slot.area),
            Target::Tab(pane),
        ));
        // Brackets, so that the focus doesn't show by colour alone.
        title = match (pane == slot.pane, is_focused) {
            (true, true) => title.and(
                format!("[{name}]"),
                theme[Role::Title].patch(theme[Role::FocusedBorder]),
            ),
            (true, false) => title.and(format!(" {name} "), theme[Role::Title]),
            (false, _) => title.and(format!(" {name} "), theme[Role::Faint]),
        };
    }
    let area = frame(
        buffer,
        slot.area,
        slot.frame,
        theme[if is_focused {
            Role::FocusedBorder
        } else {
            Role::Border
        }],
        title.clone(),
    );
    let targets = vec![(area, Target::Pane(slot.pane))];
    let mut canvas = Canvas {
        buffer,
        theme,
        area,
        is_focused,
        is_projecting: preferences.is_projecting,
        targets,
    };
    let captions = match slot.pane {
        Pane::Source => source::draw(workspace, &mut canvas),
        Pane::Stack => stack::draw(workspace, &mut canvas),
        Pane::Output => output::draw(workspace, &mut canvas),
        Pane::Panel(index) => panel::draw(workspace, index, &mut canvas),
    };
    workspace.targets.append(&mut canvas.targets);

    let room = usize::from(slot.area.width).saturating_sub(4);
    let mut caption = |row: Row, room: usize, line: usize| {
        if row.width() > 0 && room > 8 {
            let row = Row::of(" ", PLAIN)
                .then(row.fitted_to(room - 2))
                .and(" ", PLAIN);
            let width = row.width() as u16;
            row.draw(
                buffer,
                Rect {
                    x: slot.area.right() - 2 - width,
                    width,
                    ..slot.area
                },
                line,
            );
        }
    };
    if slot.frame != Frame::Inline {
        caption(
            Row::of(captions.top, theme[Role::Faint]),
            room.saturating_sub(title.width() + 1),
            0,
        );
    }
    if slot.frame == Frame::Box && slot.area.height > 2 {
        caption(captions.bottom, room, usize::from(slot.area.height) - 1);
    }
}

/// Draws a pane's frame with its title, and returns the inside.
pub fn frame(buffer: &mut Buffer, area: Rect, kind: Frame, border: Style, title: Row) -> Rect {
    if kind == Frame::Inline {
        let taken = (title.width() as u16).min(area.width);
        title.draw(buffer, area, 0);
        return Rect {
            x: area.x + taken,
            width: area.width - taken,
            ..area
        };
    }
    let borders = if kind == Frame::Box {
        Borders::ALL
    } else {
        Borders::TOP
    };
    let block = Block::new()
        .borders(borders)
        .border_type(BorderType::Rounded)
        .border_style(border);
    let inside = block.inner(area);
    block.render(area, buffer);
    title.draw(
        buffer,
        Rect {
            x: area.x + 2,
            width: area.width.saturating_sub(4),
            ..area
        },
        0,
    );
    inside
}
