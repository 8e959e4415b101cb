//! Marks, questions and scores.

use serde_json::{Value as Json, json};

use crate::commands::wording::{self, prediction};
use crate::commands::{Debugger, Guessed, Score};
use crate::session::{Base, Mark, PaneName, Session, Viewpoint};

pub fn mark(mark: &Mark) -> Json {
    json!({
        "name": mark.name,
        "step": mark.step,
        "caption": mark.caption,
        "question": mark.is_question,
        "stepwise": mark.is_stepwise,
        "view": mark.view.as_ref().map(view),
    })
}

pub fn marks(session: &Session) -> Json {
    let mut unplaced = Vec::new();
    for each in session.unplaced_marks() {
        let mut object = mark(&each.mark);
        object["step"] = Json::Null;
        unplaced.push(object);
    }
    json!({"marks": Json::from_iter(session.marks().iter().map(mark)), "unplaced": unplaced})
}

pub fn view(view: &Viewpoint) -> Json {
    let pane = match &view.pane {
        PaneName::Source => "source",
        PaneName::Program => "program",
        PaneName::Stack => "stack",
        PaneName::Output => "output",
        PaneName::Calls => "calls",
        PaneName::Panel(title) => title,
    };
    let base = match view.base {
        Base::Decimal => "decimal",
        Base::Hex => "hex",
        Base::Character => "characters",
    };
    json!({
        "pane": pane.to_lowercase(),
        "zoom": view.is_zoomed,
        "calls": view.shows_calls,
        "base": base,
        "folded": view.folds_preambles,
    })
}

/// Each key is there only while it has something to say.
pub fn present(debugger: &Debugger) -> Json {
    let mut object = json!({});
    if let Some(shown) = debugger.shown_mark()
        && shown.step == debugger.session().step()
    {
        object["mark"] = mark(shown);
    }
    if let Some(answer) = wording::answer_to_mark(debugger) {
        object["answer"] = answer.into();
    }
    if let Some(question) = debugger.open_question() {
        object["question"] = prediction::question(question).into();
    }
    if debugger.is_predicting() {
        object["score"] = score(debugger.score());
    }
    object
}

pub fn score(score: Score) -> Json {
    json!({"right": score.right, "asked": score.asked})
}

pub fn guessed(guessed: &Guessed, debugger: &Debugger) -> Json {
    json!({
        "guess": {
            "typed": guessed.guess,
            "right": guessed.is_right,
            "first_try": guessed.is_first_try,
            "solution": prediction::solution(&guessed.prediction),
            "reason": prediction::reason(&guessed.prediction),
        },
        "score": score(debugger.score()),
    })
}
