//! The screen for a program that doesn't assemble or start: its errors, until it is mended.

use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::keymap::Action;
use super::layout::header_body_footer;
use super::panes::hints;
use super::preferences::Preferences;
use super::prompt::Prompt;
use super::row::{PLAIN, Row, draw_all};
use super::theme::Role;
use super::workspace::Workspace;
use crate::debugger::{Carried, Launch, Refusal};
use crate::source::Severity;
use crate::source::words::count;

pub struct Broken {
    pub launch: Launch,
    pub refusal: Refusal,
    /// The file is fine, and it is the arguments that don't fit.
    pub lacks_arguments: bool,
    /// What the last version that worked hands on to the next.
    pub carried: Carried,
    pub earlier: Option<Box<Workspace>>,
    pub first_row: usize,
    pub notice: Option<String>,
    pub prompt: Option<Prompt>,
}

impl Broken {
    pub fn first_error_line(&self) -> usize {
        let rejection = &self.refusal.0;
        (rejection
            .diagnostics
            .iter()
            .find(|found| found.severity == Severity::Error)
            .and_then(|error| error.line(&rejection.source))
            .unwrap_or(crate::source::Line::new(1)))
        .number()
    }

    pub fn draw(&mut self, preferences: &Preferences, buffer: &mut Buffer) -> Option<Position> {
        let (theme, (header, body, footer)) =
            (preferences.theme(), header_body_footer(buffer.area));
        let width = usize::from(body.width);
        let errors = self
            .refusal
            .0
            .diagnostics
            .iter()
            .filter(|found| found.severity == Severity::Error)
            .count();
        let status = Row::of(format!(" {} ", count(errors, "error")), theme[Role::Error]);
        Row::of(format!(" {}", self.launch.file.name), theme[Role::Title])
            .spread(status, width)
            .draw(buffer, header, 0);

        let remedy = match self.lacks_arguments {
            true => format!(
                "Press {} to give the program its arguments.",
                preferences.keymap.first_key(Action::Choose)
            ),
            false => "Mend it in any editor: it loads again when you save.".into(),
        };
        let advice = Row::of(self.notice.clone().unwrap_or(remedy), theme[Role::Notice]);
        let mut rows = [
            advice.wrapped(width.saturating_sub(2), 0),
            vec![Row::default()],
        ]
        .concat();
        for line in self.refusal.to_string().lines() {
            let (gutter, rest) = line.split_at(
                line.find(['|', '='])
                    .filter(|&at| at < 10)
                    .map_or(0, |at| at + 1),
            );
            let (style, wraps) = match line.split(':').next() {
                Some("error") => (theme[Role::Error], true),
                Some("warning") => (theme[Role::Warning], true),
                _ if gutter.trim() == "|" => (theme[Role::Error], false),
                _ => (PLAIN, !gutter.ends_with('|')),
            };
            let row = Row::of(gutter, theme[Role::Faint]).and(rest, style);
            rows.extend(if wraps {
                row.wrapped(width.saturating_sub(2), gutter.len() + 1)
            } else {
                vec![row]
            });
        }
        self.first_row = rows
            .len()
            .saturating_sub(body.height.into())
            .min(self.first_row);
        draw_all(
            rows.into_iter()
                .skip(self.first_row)
                .map(|row| Row::of(" ", PLAIN).then(row)),
            buffer,
            body,
        );
        if let Some(prompt) = &self.prompt {
            return prompt.draw(buffer, footer, theme);
        }
        let arguments = self
            .launch
            .machine
            .takes_arguments
            .then_some((Action::Choose, Some("give arguments")));
        let others = [
            Action::Down,
            Action::Up,
            Action::Reload,
            Action::Open,
            Action::Help,
            Action::Quit,
        ]
        .map(|action| (action, None));
        let keys: Vec<_> = [(Action::Edit, None)]
            .into_iter()
            .chain(arguments)
            .chain(others)
            .collect();
        hints::row(&keys, preferences, width).draw(buffer, footer, 0);
        None
    }
}
