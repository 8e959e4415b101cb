//! The words for asking what a step will do, and for what came of the answer.

use crate::commands::{Guessed, Score};
use crate::inquiry::prediction::{Prediction, Solution, Subject};
use crate::source::words::clip;

/// "What will IADD push?"
pub fn question(prediction: &Prediction) -> String {
    let mnemonic = &prediction.mnemonic;
    match &prediction.subject {
        Subject::Top => format!("What will {mnemonic} push?"),
        Subject::Shuffled => format!("What will be on top after {mnemonic}?"),
        Subject::Variable(name) => format!("What will {mnemonic} store in {name}?"),
        Subject::Register(name) => format!("What will {name} hold after this cycle?"),
        Subject::Result(method) => format!("What will {method} return?"),
        Subject::Jump => format!("Will {mnemonic} jump?"),
        Subject::Flag => "Will the flag that this cycle tests be set?".into(),
    }
}

/// Whether the author of a caption has ended it with the very question that would be asked.
pub fn is_asked_by(caption: &str, prediction: &Prediction) -> bool {
    caption.ends_with(&question(prediction))
}

/// What kind of answer is wanted: "a number".
pub fn form(prediction: &Prediction) -> &'static str {
    match &prediction.solution {
        Solution::Integer { .. } => "a number",
        Solution::Real { .. } => "a number, to two decimals",
        Solution::Text(text) if text.starts_with('"') => "the text",
        Solution::Text(_) => "the value, as the stack shows it",
        Solution::Branch(_) => "yes or no",
    }
}

/// The right answer, as it could be typed.
pub fn solution(prediction: &Prediction) -> String {
    match &prediction.solution {
        Solution::Integer { value, .. } => value.to_string(),
        Solution::Real { text, .. } | Solution::Text(text) => text.clone(),
        Solution::Branch(true) => "yes".into(),
        Solution::Branch(false) => "no".into(),
    }
}

/// Why that is right: "IADD takes 3 and 5 off the stack and pushes 3 + 5 = 8".
pub fn reason(prediction: &Prediction) -> String {
    format!("{} {}", prediction.mnemonic, prediction.sentence)
}

pub(super) fn verdict(guessed: &Guessed) -> String {
    let solution = solution(&guessed.prediction);
    let verdict = match &guessed.guess {
        Some(_) if guessed.is_right => format!("Right: {solution}."),
        Some(guess) => format!("Wrong: it is {solution}, not {}.", clip(guess.trim())),
        None => format!("The answer is {solution}."),
    };
    let count = if guessed.is_first_try {
        ""
    } else {
        " (only a first try counts)"
    };
    format!("{verdict} {}{count}", reason(&guessed.prediction))
}

/// "Score: 7 of 9 right at the first try."
pub fn score(score: Score) -> String {
    match score {
        Score { asked: 0, .. } => "No question was answered.".into(),
        Score { right, asked } => format!("Score: {right} of {asked} right at the first try."),
    }
}
