//! Making, changing and removing marks.

use crate::commands::{Answer, Debugger, Destination, Error};
use crate::session::{Base, Mark, PaneName, Session, Viewpoint};

/// A word that `view` takes, and what it does.
pub struct ViewWord {
    pub word: String,
    setting: Setting,
}

enum Setting {
    Focus(PaneName),
    Zoom,
    Calls,
    Base(Base),
    Folded,
    Nothing,
}

impl ViewWord {
    /// Those of a session's machine. One of its own panes goes by the first word of its title.
    pub fn all(session: &Session) -> Vec<Self> {
        let word = |word: &str, setting| Self {
            word: word.to_lowercase(),
            setting,
        };
        let mut words = vec![
            word("source", Setting::Focus(PaneName::Source)),
            word("stack", Setting::Focus(PaneName::Stack)),
            word("output", Setting::Focus(PaneName::Output)),
        ];
        if session.interpreted_listing().is_some() {
            words.push(word("program", Setting::Focus(PaneName::Program)));
        }
        words.extend([
            word("calls", Setting::Calls),
            word("zoom", Setting::Zoom),
            word("decimal", Setting::Base(Base::Decimal)),
            word("hex", Setting::Base(Base::Hex)),
            word("characters", Setting::Base(Base::Character)),
            word("folded", Setting::Folded),
            word("plain", Setting::Nothing),
        ]);
        for panel in session.vm().panels() {
            let first_word = panel.title.split(' ').next().unwrap_or_default();
            let mut own = word(
                first_word,
                Setting::Focus(PaneName::Panel(panel.title.into())),
            );
            if words.iter().any(|other| other.word == own.word) {
                own.word += "-pane";
            }
            words.push(own);
        }
        words
    }
}

impl Debugger {
    /// With no caption, it keeps what the mark of that name says, since that is work to type again.
    pub(in crate::commands) fn mark(
        &mut self,
        name: String,
        caption: String,
        is_question: bool,
    ) -> Result<Answer, Error> {
        if !matches!(Destination::parse(&name), Ok(Destination::Mark(_))) {
            return Err(Error::BadMarkName(name));
        }
        let mut mark = self.mark_called(&name).unwrap_or_default();
        if caption.is_empty() {
            mark.is_question |= is_question;
        } else {
            mark.caption = caption;
            mark.is_question = is_question;
        }
        if mark.is_question && mark.caption.is_empty() {
            return Err(Error::NoQuestion);
        }
        mark.name = name;
        mark.step = self.session.step();
        mark.view = Some(self.viewpoint());
        let replaced = self.session.add_mark(mark.clone());
        self.lesson.is_step_tried = false;
        self.make_current(&mark);
        Ok(Answer::Marked { mark, replaced })
    }

    pub(in crate::commands) fn unmark(&mut self, name: &str) -> Result<Answer, Error> {
        let removed = self.session.remove_mark(name);
        let mark = removed.ok_or_else(|| self.unknown_mark(name))?;
        Ok(Answer::Unmarked(mark))
    }

    pub(in crate::commands) fn set_stepwise(
        &mut self,
        name: &str,
        is_stepwise: bool,
    ) -> Result<Answer, Error> {
        let mut mark = self.placed_mark(name)?;
        mark.is_stepwise = is_stepwise;
        self.session.add_mark(mark.clone());
        Ok(Answer::StepwiseSet(mark))
    }

    /// What the words don't name is as on the first screen.
    pub(in crate::commands) fn view(&mut self, words: &[String]) -> Result<Answer, Error> {
        let known = ViewWord::all(&self.session);
        let mut view = Viewpoint::default();
        let mut focus = None;
        for word in words {
            let Some(found) = known
                .iter()
                .find(|each| each.word.eq_ignore_ascii_case(word))
            else {
                return Err(Error::UnknownView {
                    word: word.clone(),
                    known: known.into_iter().map(|each| each.word).collect(),
                });
            };
            match &found.setting {
                Setting::Focus(pane) => focus = Some(pane.clone()),
                Setting::Zoom => view.is_zoomed = true,
                Setting::Calls => view.shows_calls = true,
                Setting::Base(base) => view.base = *base,
                Setting::Folded => view.folds_preambles = true,
                Setting::Nothing => {}
            }
        }
        if let Some(pane) = focus {
            view.pane = pane;
        } else if view.shows_calls {
            view.pane = PaneName::Calls;
        }
        self.set_viewpoint(view.clone());
        Ok(Answer::Viewed(view))
    }

    fn mark_called(&self, name: &str) -> Option<Mark> {
        let mut marks = self.session.all_marks();
        marks.find(|mark| mark.name == name).cloned()
    }

    pub(super) fn placed_mark(&self, name: &str) -> Result<Mark, Error> {
        let mut unplaced = self.session.unplaced_marks().iter();
        if let Some(unplaced) = unplaced.find(|each| each.mark.name == name) {
            return Err(Error::UnplacedMark(Box::new(unplaced.clone())));
        }
        self.mark_called(name)
            .ok_or_else(|| self.unknown_mark(name))
    }

    fn unknown_mark(&self, name: &str) -> Error {
        let marks = self.session.all_marks();
        Error::UnknownMark {
            name: name.into(),
            known: marks.map(|mark| mark.name.clone()).collect(),
        }
    }
}
