//! What a lesson does to the screen: a mark's view, a caption's pages, and the prompt for a guess.

use super::Workspace;
use super::layout::Pane;
use crate::commands::{Answer, Command, Direction, Error};
use crate::session::{PaneName, Viewpoint};
use crate::tui::monitor::Monitor;
use crate::tui::settings::Preferences;
use crate::tui::widgets::prompt::Purpose;

/// Which rows show of a caption that is too long for the screen.
#[derive(Default)]
pub struct CaptionPage {
    /// The name of its mark.
    mark: Option<String>,
    pub first_row: usize,
    /// Where the next page starts, if the last picture left any rows out.
    pub next_row: Option<usize>,
}

impl Workspace {
    /// Whether marks are being shown to others, rather than kept by someone who is debugging.
    pub fn is_lesson(&self, preferences: &Preferences) -> bool {
        let session = self.session();
        !session.marks().is_empty() && (session.has_saved_marks() || preferences.is_projecting)
    }

    /// Goes through the lesson, but first through what is left of the caption.
    pub(super) fn turn(
        &mut self,
        direction: Direction,
        command: fn(Direction) -> Command,
        monitor: &mut Monitor,
    ) {
        let page = &mut self.caption_page;
        match (direction, page.next_row.take()) {
            (Direction::Forward, Some(next_row)) => page.first_row = next_row,
            (Direction::Back, _) if page.first_row > 0 => page.first_row = 0,
            _ => {
                self.execute(command(direction), monitor);
            }
        }
    }

    /// Tells the debugger what the screen shows, which a mark may remember or change.
    pub(super) fn report_view(&mut self) {
        self.debugger.set_viewpoint(self.viewpoint());
    }

    fn viewpoint(&self) -> Viewpoint {
        let shows_calls = self.panes.shows_calls();
        let pane = match self.focus {
            Pane::List if shows_calls => PaneName::Calls,
            Pane::Source | Pane::List => PaneName::Source,
            Pane::Program => PaneName::Program,
            Pane::Stack => PaneName::Stack,
            Pane::Output => PaneName::Output,
            Pane::Panel(index) => PaneName::Panel(self.session().vm().panels()[index].title.into()),
        };
        Viewpoint {
            pane,
            // A mark remembers no other list, nor that one was zoomed.
            is_zoomed: self.is_zoomed && (self.focus != Pane::List || shows_calls),
            shows_calls,
            base: self.base,
            folds_preambles: self.session().folds_preambles(),
        }
    }

    /// Takes on the view of a mark that has come up, and starts a new caption at its top.
    pub(super) fn follow_lesson(&mut self, answer: &Answer, monitor: &mut Monitor) {
        let shown = self.debugger.shown_mark().map(|mark| mark.name.clone());
        if shown != self.caption_page.mark || matches!(answer, Answer::Marked { .. }) {
            self.caption_page = CaptionPage {
                mark: shown,
                ..CaptionPage::default()
            };
        }
        // The answer to a "why" may land on a mark, and then needs the screen as it is.
        let may_change_view = matches!(
            answer,
            Answer::Moved(_)
                | Answer::AtMark(_)
                | Answer::Guessed(_)
                | Answer::Opened(_)
                | Answer::Viewed(_)
        );
        let view = self.debugger.viewpoint();
        if may_change_view && view != self.viewpoint() {
            self.take_view(&view, monitor);
        }
    }

    fn take_view(&mut self, view: &Viewpoint, monitor: &mut Monitor) {
        if !view.shows_calls {
            self.close_list();
        } else if !self.panes.shows_calls() {
            self.open_calls(monitor);
        }
        let pane = self.panes.pane_called(&view.pane, self.session());
        self.focus = pane.unwrap_or(Pane::Source);
        self.is_zoomed = view.is_zoomed && pane.is_some();
        self.base = view.base;
    }

    /// Opens the prompt, if there is a question to answer.
    pub(super) fn ask_for_a_guess(&mut self) {
        if self.debugger.open_question().is_some() {
            self.ask(Purpose::Guess, "");
        }
    }

    /// What isn't an answer at all leaves the question open.
    pub(super) fn enter_guess(&mut self, text: &str, monitor: &mut Monitor) {
        if text.trim().is_empty() {
            self.ask_for_a_guess();
            return;
        }
        if let Err(error) = self.try_execute(Command::guess(text), monitor) {
            if matches!(error, Error::UnreadableGuess { .. }) {
                self.ask_for_a_guess();
            }
            self.complain(error);
        }
    }
}
