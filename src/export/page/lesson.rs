//! A lesson's marks and questions in a page.

use super::data::{self, Scene};
use crate::commands::wording::prediction as words;
use crate::inquiry::prediction::{Prediction, Solution};
use crate::session::{Mark, PaneName, Viewpoint};
use crate::source::words::{visible, visible_lines};

pub fn mark(mark: &Mark, scene: Scene) -> data::Mark {
    data::Mark {
        name: visible(&mark.name),
        step: mark.step,
        caption: visible_lines(&mark.caption),
        is_question: mark.is_question,
        is_stepwise: mark.is_stepwise,
        view: mark.view.as_ref().map(view),
        scene,
    }
}

fn view(viewpoint: &Viewpoint) -> data::View {
    let pane = match &viewpoint.pane {
        PaneName::Source => "source",
        PaneName::Program => "program",
        PaneName::Stack => "stack",
        PaneName::Output => "output",
        PaneName::Calls => "tree",
        PaneName::Panel(title) => title,
    };
    data::View {
        pane: pane.to_lowercase(),
        is_zoomed: viewpoint.is_zoomed,
        shows_calls: viewpoint.shows_calls,
        folds_preambles: viewpoint.folds_preambles,
    }
}

pub fn question(prediction: &Prediction) -> data::Question {
    let solution = match prediction.solution.clone() {
        Solution::Integer { value, word_bits } => data::Solution::Integer {
            value: value.to_string(),
            bits: word_bits,
        },
        Solution::Real { value, text } => data::Solution::Real { value, text },
        Solution::Text(value) => data::Solution::Text { value },
        Solution::Branch(value) => data::Solution::Branch { value },
    };
    data::Question {
        prompt: visible(&words::question(prediction)),
        form: words::form(prediction),
        solution,
        answer: visible(&words::solution(prediction)),
        reason: visible(&words::reason(prediction)),
    }
}
