//! The screen for a program that doesn't assemble or start: its errors, until it is mended.

use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use crate::session::Launch;
use crate::source::words::count;
use crate::source::{Diagnostic, File, Line, Look, Place, Rejection, Severity, Source, render};
use crate::tui::settings::{Action, Preferences, Role, Theme};
use crate::tui::widgets::area::Page;
use crate::tui::widgets::hints::Hints;
use crate::tui::widgets::notice::Notice;
use crate::tui::widgets::prompt::{Prompt, Purpose, Typed};
use crate::tui::widgets::row::{PLAIN, Row, draw_rows};
use crate::tui::widgets::scroll;

/// Nobody scrolls through more, and every picture lays them all out.
const MAX_SHOWN: usize = 200;

/// The errors of one attempt to start a program.
pub struct Errors {
    launch: Launch,
    rejection: Rejection,
    /// Whether the file is fine, and it is the arguments that don't fit.
    lacks_arguments: bool,
    first_row: usize,
    /// It stays until the next key.
    pub notice: Option<Notice>,
    /// For the program's arguments.
    pub prompt: Option<Prompt>,
}

impl Errors {
    /// The screen for a launch that was rejected.
    pub fn new(launch: Launch, rejection: Rejection) -> Self {
        Self {
            lacks_arguments: launch.machine.takes_arguments && launch.load().is_ok(),
            launch,
            rejection,
            first_row: 0,
            notice: None,
            prompt: None,
        }
    }

    /// What was tried.
    pub fn launch(&self) -> &Launch {
        &self.launch
    }

    /// Whether the errors are in the program that microcode interprets, rather than in the microcode.
    pub fn is_in_program(&self) -> bool {
        let program = self.launch.interpreted.as_ref();
        program.is_some_and(|program| program.name == self.rejection.source.name)
    }

    fn file_at_fault(&self) -> &File {
        if self.is_in_program() {
            self.launch.program_file()
        } else {
            &self.launch.file
        }
    }

    /// Why it failed.
    pub fn into_rejection(self) -> Rejection {
        self.rejection
    }

    /// Where an editor should open.
    pub fn first_error_line(&self) -> Line {
        let line = self.rejection.first_error().line(&self.rejection.source);
        line.unwrap_or(Line::FIRST)
    }

    /// Does what a key stands for on this screen.
    pub fn perform(&mut self, action: Action) {
        if action == Action::Choose && self.launch.machine.takes_arguments {
            let arguments = self.launch.setup.arguments.join(" ");
            self.prompt = Some(Prompt::new(Purpose::Arguments, &arguments));
        } else if let Some(rows) = scroll::distance(action) {
            self.scroll(rows);
        }
    }

    /// Scrolls down by some rows, or up if the number is negative.
    pub fn scroll(&mut self, rows: isize) {
        self.first_row = self.first_row.saturating_add_signed(rows);
    }

    /// Gives a key to the prompt. Returns the launch to try, once arguments are entered.
    pub fn type_key(&mut self, event: KeyEvent) -> Option<Launch> {
        let prompt = self.prompt.as_mut()?;
        match prompt.key(event, &[]) {
            Typed::Entered => {
                let mut launch = self.launch.clone();
                launch.setup.arguments = prompt.text().split_whitespace().map(Into::into).collect();
                return Some(launch);
            }
            Typed::Cancelled => self.prompt = None,
            Typed::Edited | Typed::EndOfInput | Typed::WantsCompletion => {}
        }
        None
    }

    /// Returns where the terminal's cursor goes, if anywhere.
    pub fn draw(&mut self, preferences: &Preferences, buffer: &mut Buffer) -> Option<Position> {
        let theme = preferences.theme();
        let page = Page::new(buffer.area);
        let width = usize::from(page.body.width);
        self.header(theme, width).draw(buffer, page.header);

        let rows = self.rows(preferences, width.saturating_sub(2));
        let last_first_row = rows.len().saturating_sub(page.body.height.into());
        self.first_row = self.first_row.min(last_first_row);
        let in_view = rows.into_iter().skip(self.first_row);
        draw_rows(in_view.map(Row::indented), buffer, page.body);

        if let Some(prompt) = &self.prompt {
            return prompt.draw("", buffer, page.footer, theme);
        }
        self.hints()
            .row(preferences, width)
            .draw(buffer, page.footer);
        None
    }

    fn header(&self, theme: &Theme, width: usize) -> Row {
        let diagnostics = self.rejection.diagnostics.iter();
        let errors = diagnostics.filter(|found| found.is_error()).count();
        let status = Row::new(format!(" {} ", count(errors, "error")), theme[Role::Error]);
        Row::new(&self.file_at_fault().name, theme[Role::Title])
            .indented()
            .spread(status, width)
    }

    fn rows(&self, preferences: &Preferences, width: usize) -> Vec<Row> {
        let theme = preferences.theme();
        let mut rows = match &self.notice {
            Some(notice) => notice.row(theme).wrapped(width, 0),
            None => Row::new(self.advice(preferences), theme[Role::Notice]).wrapped(width, 0),
        };
        let Rejection {
            source,
            diagnostics,
        } = &self.rejection;
        for diagnostic in diagnostics.iter().take(MAX_SHOWN) {
            rows.push(Row::default());
            rows.extend(diagnostic_rows(source, diagnostic, theme, width));
        }
        if diagnostics.len() > MAX_SHOWN {
            let further = count(diagnostics.len() - MAX_SHOWN, "further problem");
            rows.push(Row::default());
            rows.push(Row::plain(format!("… and {further}")));
        }
        rows
    }

    fn advice(&self, preferences: &Preferences) -> String {
        let keymap = &preferences.keymap;
        if self.lacks_arguments {
            format!(
                "Press {} to give the program its arguments.",
                keymap.first_key(Action::Choose)
            )
        } else if self.launch.file.path.is_some() {
            "Mend it in any editor: it loads again when you save.".into()
        } else {
            format!(
                "It is in no file yet: {} writes one to edit.",
                keymap.first_key(Action::Edit)
            )
        }
    }

    fn hints(&self) -> Hints {
        let mut hints = Hints::default();
        hints.add(&[Action::Edit]);
        if self.launch.machine.takes_arguments {
            hints.add_as(Action::Choose, "give arguments");
        }
        hints.add(&[Action::Down, Action::Up, Action::Reload, Action::Open]);
        hints.add(&[Action::Help, Action::Quit]);
        hints
    }
}

/// A diagnostic as the command line shows it, but coloured by the theme and with its words wrapped.
fn diagnostic_rows(
    source: &Source,
    diagnostic: &Diagnostic,
    theme: &Theme,
    width: usize,
) -> Vec<Row> {
    let style = match diagnostic.severity {
        Severity::Error => theme[Role::Error],
        Severity::Warning => theme[Role::Warning],
    };
    let faint = theme[Role::Faint];
    // The line's number, a blank and a bar.
    let gutter_width = diagnostic
        .line(source)
        .map_or(1, |line| line.to_string().len())
        + 2;

    // With no hint, the rendering is a title, a place, and any excerpt with its carets last.
    let without_hint = Diagnostic {
        hint: None,
        ..diagnostic.clone()
    };
    let text = render(source, &without_hint, Look::Fitted(width));
    let mut lines = text.lines();
    let title = lines.next().expect("a diagnostic has a message");
    let mut rows = Row::new(title, style).wrapped(width, 1);
    if let Some(place) = lines.next() {
        rows.extend(Row::plain(place).wrapped(width, 1));
    }
    let mut excerpt = lines.peekable();
    while let Some(line) = excerpt.next() {
        let has_carets = excerpt.peek().is_none() && matches!(diagnostic.place, Place::Text(_));
        let (gutter, rest) = line.split_at_checked(gutter_width).unwrap_or((line, ""));
        rows.push(Row::new(gutter, faint).with(rest, if has_carets { style } else { PLAIN }));
    }
    if let Some(hint) = &diagnostic.hint {
        rows.push(Row::new(format!("{:>gutter_width$}", "|"), faint));
        let row = Row::new(format!("{:>gutter_width$}", "="), faint);
        rows.extend(
            row.with(format!(" hint: {hint}"), PLAIN)
                .wrapped(width, gutter_width + 1),
        );
    }
    rows
}
