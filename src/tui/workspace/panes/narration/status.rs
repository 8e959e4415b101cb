//! What the next instruction will do, or why there is no next step.

use super::{Narrator, ROOMY_WIDTH};
use crate::commands::wording::{self, Outlook, prediction};
use crate::inquiry::prediction::Prediction;
use crate::timeline::Status;
use crate::tui::settings::{Action, Role};
use crate::tui::widgets::prompt::Purpose;
use crate::tui::widgets::row::{PLAIN, Row};

impl Narrator<'_> {
    pub(super) fn status(&mut self) {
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
            Status::Fault(_) => self.fault(),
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
        if let Some(mark) = self.workspace.debugger.shown_mark()
            && mark.step == self.session.step()
            && prediction::is_asked_by(&mark.caption, question)
        {
            self.say(Row::plain(advice));
        } else {
            let question = prediction::question(question);
            self.say(Row::new(question + " ", self.theme[Role::Title]).with(advice, PLAIN));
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

    fn fault(&mut self) {
        let outlook = Outlook::of(&self.workspace.debugger);
        self.say(Row::new(outlook.text, self.theme[Role::Error]));
        if let Some(hint) = outlook.hint {
            self.say(Row::plain(hint));
        }
    }
}
