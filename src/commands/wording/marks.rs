//! The words for marks, and for what an edit did to them.

use crate::commands::{Debugger, Direction};
use crate::session::{Base, Followed, Mark, PaneName, Session, Unplaced, Viewpoint, Whereabouts};
use crate::source::words::{clip, count, grouped, list};

/// An edit can lose every mark, and `marks` has the whole list.
const UNPLACED_TOLD: usize = 3;

/// "frame at step 2: The call has built a frame."
pub(super) fn mark(mark: &Mark) -> String {
    let mut traits = Vec::new();
    if mark.is_question {
        traits.push("a question".into());
    }
    if mark.is_stepwise {
        traits.push("stepwise".into());
    }
    if let Some(view) = &mark.view {
        traits.extend(view_traits(view));
    }
    let mut text = format!("{} at step {}", mark.name, grouped(mark.step));
    if !traits.is_empty() {
        text += &format!(" ({})", traits.join(", "));
    }
    if !mark.caption.is_empty() {
        text += &format!(": {}", mark.caption);
    }
    text
}

/// How it differs from the first screen.
fn view_traits(view: &Viewpoint) -> Vec<String> {
    let pane = match &view.pane {
        PaneName::Source => "Source",
        PaneName::Program => "Program",
        PaneName::Stack => "Stack",
        PaneName::Output => "Output",
        PaneName::Calls => "Calls",
        PaneName::Panel(title) => title,
    };
    let mut traits = Vec::new();
    if view.is_zoomed {
        traits.push(format!("{pane} zoomed"));
    } else if !matches!(view.pane, PaneName::Source | PaneName::Calls) {
        traits.push(format!("{pane} selected"));
    }
    if view.shows_calls && !view.is_zoomed {
        traits.push("the call tree".into());
    }
    if view.base != Base::Decimal {
        traits.push(format!("numbers {}", view.base.manner()));
    }
    if view.folds_preambles {
        traits.push("preambles folded".into());
    }
    traits
}

pub(super) fn view(view: &Viewpoint) -> String {
    let traits = view_traits(view);
    if traits.is_empty() {
        return "the view is plain".into();
    }
    format!("the view has {}", list(traits, "and"))
}

pub(super) fn all(session: &Session) -> Vec<String> {
    let mut lines: Vec<String> = session.marks().iter().map(mark).collect();
    for each in session.unplaced_marks() {
        let mut line = unplaced(each);
        if !each.mark.caption.is_empty() {
            line += &format!(". It says: {}", each.mark.caption);
        }
        lines.push(line);
    }
    if lines.is_empty() {
        lines.push("there are no marks".into());
    }
    lines
}

pub(super) fn stepwise(mark: &Mark) -> String {
    let name = &mark.name;
    if mark.is_stepwise {
        format!("from {name}, a clicker goes step by step to the next mark")
    } else {
        format!("from {name}, a clicker goes straight to the next mark")
    }
}

pub(super) fn no_further(direction: Direction) -> &'static str {
    match direction {
        Direction::Forward => "there is no mark after this step",
        Direction::Back => "there is no mark before this step",
    }
}

/// "the mark sum has no step: its line, `IADD`, is gone"
pub(super) fn unplaced(unplaced: &Unplaced) -> String {
    let cause = match &unplaced.whereabouts {
        Whereabouts::LineGone { code } => format!("its line, `{}`, is gone", clip(code)),
        Whereabouts::NoSuchVisit { line, visit } => {
            format!(
                "it was not found at visit {} to line {line}",
                grouped(*visit)
            )
        }
        Whereabouts::NoEnd => "it belongs at the end, which was not reached".into(),
        Whereabouts::Unknown => "the search for it was stopped".into(),
    };
    format!("the mark {} has no step: {cause}", unplaced.mark.name)
}

pub(super) fn followed(followed: Followed, session: &Session) -> Vec<String> {
    let mut sentences = Vec::new();
    let lost = session.unplaced_marks();
    sentences.extend(lost.iter().take(UNPLACED_TOLD).map(unplaced));
    if lost.len() > UNPLACED_TOLD {
        let rest = lost.len() - UNPLACED_TOLD;
        sentences.push(format!(
            "`marks` lists {} with no step",
            count(rest, "more mark")
        ));
    }
    if !lost.is_empty() {
        sentences.push("such a mark is kept: `mark NAME` puts it on this step".into());
    }
    match followed.moved {
        0 => {}
        1 => sentences.push("1 mark has followed its line to another step".into()),
        moved => sentences.push(format!(
            "{moved} marks have followed their lines to other steps"
        )),
    }
    if followed.unanchored > 0 {
        let marks = count(followed.unanchored, "mark");
        sentences.push(format!(
            "check {marks} whose line is not known, and whose step is as it was"
        ));
    }
    sentences
}

/// What the step that a mark asked about has done, once it is taken.
pub fn answer_to_mark(debugger: &Debugger) -> Option<String> {
    let step = debugger.answering_step()?;
    let mnemonic = debugger
        .session()
        .listing()
        .site(step.instruction)
        .mnemonic();
    Some(format!("{mnemonic} {}", step.effect.sentence))
}

/// "the cells' numbers are shown in hex"
pub fn base(base: Base) -> String {
    format!("the cells' numbers are shown {}", base.manner())
}

/// Of a file beside a lesson. `means` is the key or the command that reloads.
pub fn edited_program(path: &str, means: &str) -> String {
    format!("{path} differs from the lesson's own copy: {means} loads that file instead")
}
