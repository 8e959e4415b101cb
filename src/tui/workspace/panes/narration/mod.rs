//! The words below the panes: what the next instruction will do, and whatever else needs saying.

mod lesson;
mod remarks;
mod status;

use crate::commands::wording::StoryText;
use crate::inquiry::why::Story;
use crate::session::{Mark, Session};
use crate::tui::settings::{Action, Keymap, Preferences, Role, Theme};
use crate::tui::widgets::notice::Notice;
use crate::tui::widgets::prompt::{Prompt, Purpose};
use crate::tui::widgets::row::{PLAIN, Row};
use crate::tui::workspace::Workspace;
use crate::tui::workspace::layout::NarrationRoom;

/// More than any screen has room for.
const MAX_NOTICE_LINES: usize = 100;

/// A narrower screen has no rows to spare for what matters less.
const ROOMY_WIDTH: usize = 72;

const FOLLOW_ACTIONS: [Action; 4] = [
    Action::FollowFirst,
    Action::FollowSecond,
    Action::FollowThird,
    Action::FollowFourth,
];

/// The words of one picture.
#[derive(Default)]
pub struct Narration {
    pub rows: Vec<Row>,
    /// The first row of the caption that there was no room for.
    pub next_caption_row: Option<usize>,
}

/// Gathers the paragraphs of one picture.
pub struct Narrator<'a> {
    workspace: &'a Workspace,
    session: &'a Session,
    preferences: &'a Preferences,
    theme: &'a Theme,
    keymap: &'a Keymap,
    width: usize,
    room: NarrationRoom,
    said: Narration,
}

impl<'a> Narrator<'a> {
    /// For a screen of this width.
    pub fn new(
        workspace: &'a Workspace,
        preferences: &'a Preferences,
        width: usize,
        room: NarrationRoom,
    ) -> Self {
        Self {
            workspace,
            session: workspace.session(),
            preferences,
            theme: preferences.theme(),
            keymap: &preferences.keymap,
            width,
            room,
            said: Narration::default(),
        }
    }

    /// All that there is to say, the most urgent first.
    pub fn tell(mut self) -> Narration {
        if !self.question() {
            self.completions();
            self.answers();
        }
        self.said.rows = self.said.rows.into_iter().map(Row::indented).collect();
        self.said
    }

    fn text_width(&self) -> usize {
        self.width.saturating_sub(2)
    }

    fn say(&mut self, paragraph: Row) {
        let rows = paragraph.wrapped(self.text_width(), 0);
        self.said.rows.extend(rows);
    }

    /// The rows of something that would be said, to be put in later.
    fn rows_of(&mut self, speak: impl FnOnce(&mut Self)) -> Vec<Row> {
        let start = self.said.rows.len();
        speak(self);
        self.said.rows.split_off(start)
    }

    fn completions(&mut self) {
        if let Some(prompt) = &self.workspace.prompt
            && !prompt.offered().is_empty()
        {
            let offered = Row::new(prompt.offered().join("  "), self.theme[Role::Notice]);
            // Two rows, less what wrapping wastes.
            self.say(offered.fitted_to(2 * self.width.saturating_sub(16)));
        }
    }

    /// Says what an open prompt is asking for, if that isn't plain. Returns whether it did.
    fn question(&mut self) -> bool {
        let (question, advice) = match self.workspace.prompt.as_ref().map(Prompt::purpose) {
            Some(Purpose::Expected) => (
                "What should the program print?",
                " Type or paste it, and press Enter. \
                 \\n is a line break, and ↑ brings in what it did print, to be corrected.",
            ),
            Some(Purpose::NewInput) => (
                "Enter starts the run again with this input in place of the old.",
                " Tab queues it behind the old input instead.",
            ),
            _ => return false,
        };
        self.say(Row::new(question, self.theme[Role::Title]).with(advice, PLAIN));
        true
    }

    fn answers(&mut self) {
        if let Some(notice) = &self.workspace.notice {
            self.notice(notice);
        }
        let debugger = &self.workspace.debugger;
        let Some(story) = debugger.story() else {
            return self.present();
        };
        // The story of a later step could give away the answer to a question.
        if story.step() > self.session.step() && debugger.hides_next() {
            return self.present();
        }
        // Once the user has stepped away from the answer, what happens here matters again.
        let is_at_story = story.step() == self.session.step() || self.workspace.notice.is_some();
        if !is_at_story || self.session.is_waiting() || debugger.open_question().is_some() {
            self.status();
        }
        self.story(story);
    }

    fn notice(&mut self, notice: &Notice) {
        let mut style = notice.style(self.theme);
        for line in notice.lines.iter().take(MAX_NOTICE_LINES) {
            self.say(Row::new(line, style));
            style = PLAIN;
        }
    }

    fn story(&mut self, story: &Story) {
        let text = StoryText::new(story, self.session);
        self.say(Row::new(text.origin, self.theme[Role::Title]));
        for (lead, action) in text.leads.iter().zip(FOLLOW_ACTIONS) {
            let key = format!("[{}] ", self.keymap.first_key(action));
            self.say(Row::new(key, self.theme[Role::Key]).with(lead, PLAIN));
        }
        if let Some(route) = text.route {
            self.say(Row::new(
                format!("It was then {route}."),
                self.theme[Role::Faint],
            ));
        }
    }

    fn present(&mut self) {
        let debugger = &self.workspace.debugger;
        // A suspect or a finding has just been named, and the rest would only bury that.
        if debugger.line_of_interest().is_some() && self.workspace.notice.is_some() {
            return;
        }
        let is_here = |mark: &Mark| mark.step == self.session.step();
        match debugger.shown_mark() {
            Some(mark) if !mark.caption.is_empty() => return self.lesson(mark),
            Some(mark) if is_here(mark) => self.caption(mark, 0),
            _ => {}
        }
        self.answer_to_mark();
        self.status();
        self.remarks();
    }
}
