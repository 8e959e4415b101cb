//! The words below the panes: what the next instruction will do, and whatever else needs saying.

use crate::commands::wording::{self, StoryText};
use crate::inquiry::why::Story;
use crate::model::Fault;
use crate::session::Session;
use crate::source::words::count;
use crate::timeline::Status;
use crate::tui::settings::{Action, Keymap, Preferences, Role, Theme};
use crate::tui::widgets::notice::Notice;
use crate::tui::widgets::prompt::{Prompt, Purpose};
use crate::tui::widgets::row::{PLAIN, Row};
use crate::tui::workspace::Workspace;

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

/// Gathers the paragraphs of one picture.
pub struct Narrator<'a> {
    workspace: &'a Workspace,
    session: &'a Session,
    theme: &'a Theme,
    keymap: &'a Keymap,
    width: usize,
    paragraphs: Vec<Row>,
}

impl<'a> Narrator<'a> {
    /// For a screen of this width.
    pub fn new(workspace: &'a Workspace, preferences: &'a Preferences, width: usize) -> Self {
        Self {
            workspace,
            session: workspace.session(),
            theme: preferences.theme(),
            keymap: &preferences.keymap,
            width,
            paragraphs: Vec::new(),
        }
    }

    /// All that there is to say, the most urgent first.
    pub fn rows(mut self) -> Vec<Row> {
        if !self.question() {
            self.completions();
            self.answers();
        }
        let width = self.width.saturating_sub(2);
        let rows = self
            .paragraphs
            .into_iter()
            .flat_map(|paragraph| paragraph.wrapped(width, 0));
        rows.map(Row::indented).collect()
    }

    fn say(&mut self, paragraph: Row) {
        self.paragraphs.push(paragraph);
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
        let Some(story) = self.workspace.debugger.story() else {
            self.present();
            return;
        };
        // Once the user has stepped away from the answer, what happens here matters again.
        let is_at_story = story.step() == self.session.step() || self.workspace.notice.is_some();
        if !is_at_story || self.session.is_waiting() {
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
        let sign = Row::new("◆ ", self.theme[Role::Label]);
        match self.session.mark_here() {
            Some(mark) if !mark.caption.is_empty() => {
                self.say(sign.with(&mark.caption, self.theme[Role::Title]));
                // A caption is what the audience should read, so where rows are few it has them all.
                if self.width >= ROOMY_WIDTH || self.session.status() != Status::Paused {
                    self.status();
                }
                return;
            }
            Some(mark) => self.say(sign.with(&mark.name, self.theme[Role::Label])),
            None => {}
        }
        let debugger = &self.workspace.debugger;
        // A suspect or a finding has just been named, and the rest would only bury that.
        if debugger.line_of_interest().is_some() && self.workspace.notice.is_some() {
            return;
        }
        self.status();
        self.warning();
        self.findings();
    }

    fn status(&mut self) {
        match self.session.status() {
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
