//! The words below the panes: what the next instruction will do, and whatever else needs saying.

use super::caption;
use crate::commands::wording::{self, StoryText, prediction};
use crate::inquiry::prediction::Prediction;
use crate::inquiry::why::Story;
use crate::model::Fault;
use crate::session::{Mark, Session};
use crate::source::words::count;
use crate::timeline::Status;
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

/// One for its text, and one that says that there is more.
const FEWEST_CAPTION_ROWS: usize = 2;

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
    fn aside(&mut self, speak: impl FnOnce(&mut Self)) -> Vec<Row> {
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
        let Some(story) = debugger.story().filter(|story| {
            // The story of a later step could give away the answer to a question.
            story.step() <= self.session.step() || !debugger.hides_next()
        }) else {
            self.present();
            return;
        };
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

    /// One line on what was odd, where the run has come to a stop.
    fn findings(&mut self) {
        let debugger = &self.workspace.debugger;
        let key = self.keymap.first_key(Action::Findings);
        let is_at_frontier = self.session.step() == self.session.timeline().recorded();
        let is_busy = debugger.suspect_lines().is_some() || debugger.line_of_interest().is_some();
        if !is_at_frontier || is_busy {
            return;
        }
        let key = Row::new(format!("[{key}] "), self.theme[Role::Key]);
        let warnings = self.workspace.panes.source.warning_count();
        if let Some(findings) = debugger.findings()
            && let Some(summary) = wording::findings_summary(findings, self.session.listing())
        {
            if !findings[0].oddity.is_commonplace() {
                self.say(key.with(summary, self.theme[Role::Warning]));
            } else if self.width >= ROOMY_WIDTH {
                self.say(key.with(summary, self.theme[Role::Faint]));
            }
        } else if self.session.step() == 0 && warnings > 0 && self.width >= ROOMY_WIDTH {
            let text = format!("{} about this program", count(warnings, "warning"));
            self.say(key.with(text, self.theme[Role::Warning]));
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

    /// A caption is what the audience should read, so it shares its rows only with what it has to.
    fn lesson(&mut self, mark: &Mark) {
        let debugger = &self.workspace.debugger;
        let is_here = mark.step == self.session.step();
        let mut below = self.aside(Self::answer_to_mark);
        let is_answered = !below.is_empty();
        if is_here {
            // It answers an earlier mark.
            self.said.rows.append(&mut below);
        }
        let mut status = self.aside(Self::status);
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
            let remarks = self.aside(Self::remarks);
            self.say_if_it_fits(remarks);
        }
    }

    /// Whole or not at all, since an ellipsis under a caption would look as if that were cut.
    fn say_if_it_fits(&mut self, rows: Vec<Row>) {
        if self.said.rows.len() + rows.len() <= self.room.usual {
            self.said.rows.extend(rows);
        }
    }

    fn remarks(&mut self) {
        if !self.workspace.debugger.hides_next() {
            self.warning();
            self.findings();
        }
    }

    /// It leaves some rows for what follows it.
    fn caption(&mut self, mark: &Mark, rows_below: usize) {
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

    fn answer_to_mark(&mut self) {
        if let Some(answer) = wording::answer_to_mark(&self.workspace.debugger) {
            self.say(Row::new("Answer: ", self.theme[Role::Good]).with(answer, PLAIN));
        }
    }

    fn open_question(&mut self, question: &Prediction) {
        let prompt = self.workspace.prompt.as_ref();
        let advice = if prompt.is_some_and(|prompt| prompt.purpose() == Purpose::Guess) {
            let mut advice = format!("Type {}", prediction::form(question));
            if self.width >= ROOMY_WIDTH {
                advice += "; ? gives up, and Esc leaves it for later";
            }
            advice + "."
        } else {
            format!("Press {} to answer.", self.keymap.first_key(Action::Step))
        };
        let question = prediction::question(question);
        let mark = self.workspace.debugger.shown_mark();
        if mark.is_some_and(|mark| {
            mark.step == self.session.step() && mark.caption.ends_with(&question)
        }) {
            self.say(Row::plain(advice));
        } else {
            self.say(Row::new(question + " ", self.theme[Role::Title]).with(advice, PLAIN));
        }
    }

    fn status(&mut self) {
        let debugger = &self.workspace.debugger;
        if let Some(question) = debugger.open_question() {
            self.open_question(question);
            return;
        }
        match debugger.status() {
            Status::Paused if debugger.hides_next() => {
                self.say_of_next("is next. What it does is hidden until the step is taken.");
            }
            Status::Paused => self.say_of_next(&self.session.vm().effect().sentence),
            Status::NeedsInput => self.need_of_input(),
            Status::Ended => self.ending(),
            Status::Fault(fault) => self.fault(self.workspace.debugger.fault().unwrap_or(fault)),
        }
    }

    /// A sentence whose subject is the next instruction.
    fn say_of_next(&mut self, predicate: &str) {
        let next = self.session.vm().next_instruction();
        let next = next.expect("a run that isn't over has a next instruction");
        let style = self.theme[Role::Mnemonic].patch(self.theme[Role::Key]);
        let subject = Row::new(self.session.listing().site(next).mnemonic(), style);
        self.say(subject.with(format!(" {predicate}"), PLAIN));
    }

    fn need_of_input(&mut self) {
        let prompt = self.workspace.prompt.as_ref();
        if prompt.is_some_and(|prompt| prompt.purpose() == Purpose::Input) {
            self.say_of_next(
                "waits for input: type a line and press Enter. \
                 Ctrl-D ends the input, and Esc leaves this for later.",
            );
        } else {
            let key = self.keymap.first_key(Action::Step);
            self.say_of_next(&format!("will read input: press {key} and type it"));
        }
    }

    fn ending(&mut self) {
        let ending = Row::new(wording::ending(self.session.vm()), self.theme[Role::Good]);
        let key = self.keymap.first_key(Action::Back);
        self.say(ending.with(
            format!(" Every step is still there: {key} goes back."),
            PLAIN,
        ));
    }

    fn fault(&mut self, fault: &Fault) {
        let place = match self.session.vm().next_instruction() {
            Some(next) => format!(" at {}", self.session.listing().place_name(next)),
            None => String::new(),
        };
        self.say(Row::new(
            format!("Fault{place}: {}", fault.message),
            self.theme[Role::Error],
        ));
        if let Some(hint) = &fault.hint {
            self.say(Row::plain(format!("hint: {hint}")));
        }
    }

    /// About the line that the cursor is on, or else about the step just run.
    fn warning(&mut self) {
        let timeline = self.session.timeline();
        let pane = &self.workspace.panes.source;
        let just_run = timeline.last_step().map(|last| last.instruction);
        let given = timeline.warnings().iter().find(|warning| {
            let line = self.session.listing().line_of(warning.instruction);
            line == pane.cursor || Some(warning.instruction) == just_run
        });
        // What was foreseen adds nothing to a fault that has come.
        let has_fault = matches!(self.session.status(), Status::Fault(_));
        if let Some(warning) = given {
            self.say_warning(&warning.cause.message, warning.cause.hint.as_deref());
        } else if let Some(warning) = pane.warning_at_cursor()
            && !has_fault
        {
            self.say_warning(&warning.message, warning.hint.as_deref());
        }
    }

    fn say_warning(&mut self, message: &str, hint: Option<&str>) {
        let mut row = Row::new("! ", self.theme[Role::Warning]).with(message, PLAIN);
        if let Some(hint) = hint {
            row.push(format!("; {hint}"), PLAIN);
        }
        self.say(row);
    }
}
