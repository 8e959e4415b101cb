//! The words for wrong output, and for what a hunt found.

use super::faults::endless_loop;
use super::run::lines;
use super::tables::finding_with_line;
use crate::commands::{HuntStage, Judgement};
use crate::inquiry::findings::Oddity;
use crate::inquiry::hunt::{Change, Departure, Divergence, Failure, Hunt, Suspect};
use crate::inquiry::trial::{Trial, Verdict};
use crate::model::{Listing, Value};
use crate::session::{Case, Compare, Difference, Session, Standing};
use crate::source::words::{count, list, quoted};
use crate::source::{Line, codes};
use crate::timeline::{Finish, Status};

/// How many bytes before a difference are quoted.
const CONTEXT: usize = 20;

const OTHER_SUSPECTS_NAMED: usize = 3;
const FEEDING_LINES_NAMED: usize = 6;
const VALUES_SHOWN: usize = 4;

/// How the run up to the present compares with what is expected, if there is anything to say yet.
pub fn standing(session: &Session) -> Option<String> {
    let wanted = session.expectation()?.expected.output.as_deref();
    match session.standing()? {
        Standing::RightSoFar => None,
        Standing::Right => Some("the output is right".into()),
        Standing::WrongOutput(at) => Some(difference(wanted?, session.timeline().output(), at)),
        Standing::WrongOutcome if session.status() == Status::Ended => Some(NO_FAULT.into()),
        Standing::WrongOutcome => Some("it should have ended normally".into()),
    }
}

const NO_FAULT: &str = "it ended normally, but should have stopped with a fault";

/// The first line that differs, from shortly before the difference.
fn difference(wanted: &[u8], got: &[u8], at: Difference) -> String {
    let line_breaks = wanted[..at.expected_offset]
        .iter()
        .filter(|&&byte| byte == b'\n');
    let line = line_breaks.count() + 1;
    let mut text = format!(
        "line {line} of the output: expected {}, got {}",
        excerpt(wanted, at.expected_offset),
        excerpt(got, at.offset)
    );
    if at.expected_offset == wanted.len() && got[at.offset..] == *b"\n" {
        text += " (only the line break at the end is extra)";
    }
    if at.offset == got.len() && wanted[at.expected_offset..] == *b"\n" {
        text += " (only the line break at the end is missing)";
    }
    text
}

fn excerpt(output: &[u8], offset: usize) -> String {
    let line_break = output[..offset].iter().rposition(|&byte| byte == b'\n');
    let start = line_break
        .map_or(0, |at| at + 1)
        .max(offset.saturating_sub(CONTEXT));
    match output[start..]
        .split_inclusive(|&byte| byte == b'\n')
        .next()
    {
        Some(line) => quoted(&String::from_utf8_lossy(line)),
        None => "nothing more".into(),
    }
}

/// What went wrong in a case that didn't pass.
pub fn wrong_case(case: &Case, trial: &Trial, listing: &Listing) -> String {
    if trial.verdict == Verdict::NoFault {
        return NO_FAULT.into();
    }
    if trial.verdict == Verdict::WrongOutput
        && let Some(at) = trial.difference
        && let Some(wanted) = &case.expected.output
    {
        return difference(wanted, &trial.output, at);
    }

    let place = match trial.next_instruction {
        Some(next) => listing.place_name(next),
        None => "its end".into(),
    };
    match &trial.finish {
        Some(Finish::Fault(fault)) => format!("fault at {place}: {}", fault.message),
        Some(Finish::Endless(cycle)) => endless_loop(listing, cycle).message,
        _ => {
            let steps = count(trial.steps, "step");
            format!("still running at {place} after {steps}")
        }
    }
}

fn named_wrong_case(case: &Case, trial: &Trial, listing: &Listing) -> String {
    let trouble = wrong_case(case, trial, listing);
    if case.name.is_empty() {
        trouble
    } else {
        format!("case {}: {trouble}", case.name)
    }
}

pub(super) fn judgement(judgement: &Judgement, listing: &Listing) -> String {
    match judgement {
        Judgement::Right { case_count: 1 } => "the output is right".into(),
        Judgement::Right { case_count } => format!("all {case_count} cases pass"),
        Judgement::Wrong { case, trial } => {
            format!("not right yet: {}", named_wrong_case(case, trial, listing))
        }
    }
}

/// The answer to one `hunt` in the debugger.
pub(super) fn stage(
    hunt: &Hunt,
    suspect: usize,
    stage: &HuntStage,
    listing: &Listing,
) -> Vec<String> {
    let Some(failure) = &hunt.failure else {
        return vec![nothing_to_find(hunt)];
    };
    let Some(chosen) = hunt.suspects.get(suspect) else {
        return no_suspect(hunt, failure, listing);
    };
    match stage {
        HuntStage::Place => {
            let mut sentences = vec![place(chosen), backing(hunt)];
            sentences.extend(other_suspects(hunt, suspect));
            sentences.extend(incompleteness(hunt));
            sentences
        }
        HuntStage::Departure {
            departure: found, ..
        } => vec![departure(found, chosen.line)],
        HuntStage::Change => vec![revelation(chosen), backing(hunt)],
        HuntStage::Withheld => {
            vec!["these cases don't allow showing the change: that part is yours".into()]
        }
    }
}

/// All that a hunt found, for the command line.
pub fn report(
    hunt: &Hunt,
    departure_of_first: Option<&Departure>,
    reveals: bool,
    listing: &Listing,
) -> Vec<String> {
    let Some(failure) = &hunt.failure else {
        return vec![nothing_to_find(hunt)];
    };
    let mut sentences = vec![named_wrong_case(&failure.case, &failure.trial, listing)];
    if hunt.case_count > 1 {
        sentences[0] += &format!(
            " ({} of {} cases fail)",
            hunt.failing_count, hunt.case_count
        );
    }
    sentences.push(String::new());
    let Some(first) = hunt.suspects.first() else {
        sentences.extend(no_suspect(hunt, failure, listing));
        return sentences;
    };
    sentences.push(place(first));
    for line in (first.lines.start().number()..=first.lines.end().number()).map(Line::new) {
        let text = listing.source.line(line).replace('\t', "    ");
        sentences.push(format!("{line:>5} | {text}"));
    }
    sentences.extend(departure_of_first.map(|found| departure(found, first.line)));
    if reveals {
        sentences.extend(hunt.suspects.iter().map(revelation));
    } else {
        sentences.extend(other_suspects(hunt, 0));
    }
    sentences.push(backing(hunt));
    sentences.extend(incompleteness(hunt));
    sentences
}

fn nothing_to_find(hunt: &Hunt) -> String {
    match hunt.case_count {
        1 => "the output is right: there is nothing to find".into(),
        cases => format!("all {cases} cases pass: there is nothing to find"),
    }
}

fn place(suspect: &Suspect) -> String {
    format!(
        "look at line {}: a change there makes the output right",
        suspect.line
    )
}

fn backing(hunt: &Hunt) -> String {
    match hunt.case_count {
        1 => "only 1 case backs this, and one case proves little: a wrong change can pass it too"
            .into(),
        cases => format!("all {cases} cases back this"),
    }
}

fn other_suspects(hunt: &Hunt, chosen: usize) -> Option<String> {
    let mut others: Vec<Line> = hunt.suspects.iter().map(|suspect| suspect.line).collect();
    others.remove(chosen);
    others.truncate(OTHER_SUSPECTS_NAMED);
    (!others.is_empty()).then(|| format!("a change would also do on line {}", list(others, "or")))
}

fn incompleteness(hunt: &Hunt) -> Option<String> {
    let tried = count(hunt.tried, "change");
    (!hunt.is_complete)
        .then(|| format!("the search was stopped after {tried}, so it may have missed the best"))
}

fn no_suspect(hunt: &Hunt, failure: &Failure, listing: &Listing) -> Vec<String> {
    let tried = count(hunt.tried, "one-line change");
    let mut sentences = vec![if hunt.is_complete {
        format!(
            "no one-line change makes the output right ({tried} tried): perhaps there is more than one mistake"
        )
    } else {
        format!("the search was stopped before it found a change that works ({tried} tried)")
    }];
    sentences.extend(doubt_about_the_case(failure).map(String::from));
    let feeding = &failure.feeding[..failure.feeding.len().min(FEEDING_LINES_NAMED)];
    if !feeding.is_empty() {
        let subject = match failure.trial.verdict {
            _ if failure.trial.wrong_byte().is_some() => "the first wrong value",
            Verdict::Endless | Verdict::StepLimit => "the loop",
            _ => "the last value that it worked on",
        };
        sentences.push(format!("{subject} depends on {}", lines(feeding)));
    }
    let mut findings = failure.findings.iter();
    if let Some(wrap) = findings.find(|finding| matches!(finding.oddity, Oddity::Wrap { .. })) {
        sentences.push(finding_with_line(wrap, listing));
    }
    sentences
}

/// No change can work if the case itself has a slip, and these are the usual ones.
fn doubt_about_the_case(failure: &Failure) -> Option<&'static str> {
    let trial = &failure.trial;
    let lacked_input =
        matches!(&trial.finish, Some(Finish::Fault(fault)) if fault.code == codes::INPUT_ENDED);
    if failure.case.input.is_empty() && (lacked_input || trial.saw_end_of_input) {
        return Some(
            "the program reads input and was given none: on the command line, add it as in --input-text \"5\\n\"",
        );
    }
    let wanted = failure.case.expected.output.as_ref()?;
    if trial.finish != Some(Finish::Ended) || trial.output.is_empty() {
        return None;
    }
    match (
        failure.case.expected.compare,
        wanted.ends_with(b"\n"),
        trial.output.ends_with(b"\n"),
    ) {
        (Compare::Exact | Compare::Lines, true, false) => Some(
            "the expected output ends in a line break, and this run's doesn't: if none is wanted, leave out the last \\n",
        ),
        (Compare::Exact, false, true) => Some(
            "this run's output ends in a line break, and the expected one doesn't: if one is wanted, end it with \\n",
        ),
        _ => None,
    }
}

fn departure(departure: &Departure, line: Line) -> String {
    let (own, mended) = match &departure.divergence {
        Divergence::Variable { name, own, mended } => (
            format!("`{name}` is {own}"),
            format!("it would be {mended}"),
        ),
        Divergence::WorkingValues { own, mended } => (
            format!("the stack holds {}", values(own)),
            format!("it would hold {}", values(mended)),
        ),
        Divergence::Path { own, mended } => {
            let own = own.map_or("the run is over".into(), |line| {
                format!("the run goes on at line {line}")
            });
            let mended = mended.map_or("it would be over".into(), |line| {
                format!("it would go on at line {line}")
            });
            (own, mended)
        }
        Divergence::Output { own, mended } => (
            format!("it has just printed {}", printed(own)),
            format!("it would have printed {}", printed(mended)),
        ),
        Divergence::Stuck => ("the run can go no further".into(), "it would go on".into()),
    };
    format!(
        "at step {} {own}; with line {line} changed, {mended}",
        departure.step
    )
}

fn values(values: &[Value]) -> String {
    let first_shown = values.len().saturating_sub(VALUES_SHOWN);
    let shown: Vec<String> = values[first_shown..].iter().map(Value::to_string).collect();
    match (values.len(), first_shown) {
        (0, _) => "nothing".into(),
        (_, 0) => format!("[{}]", shown.join(", ")),
        (all, _) => format!("[…, {}] ({all} values)", shown.join(", ")),
    }
}

fn printed(bytes: &[u8]) -> String {
    if bytes.is_empty() {
        "nothing".into()
    } else {
        quoted(&String::from_utf8_lossy(bytes))
    }
}

fn revelation(suspect: &Suspect) -> String {
    format!("line {}: {}", suspect.line, change(&suspect.mend.change))
}

/// "change `ILOAD c` to `ILOAD d`"
pub fn change(change: &Change) -> String {
    match change {
        Change::Replace { old, new } => format!("change `{old}` to `{new}`"),
        Change::Delete { old } => format!("remove `{old}`"),
        Change::InsertBefore { new, next } => format!("add `{new}` before `{next}`"),
        Change::InsertAfter { new, previous } => format!("add `{new}` after `{previous}`"),
        Change::Exchange { first, second } => format!("exchange `{first}` and `{second}`"),
        Change::MoveAcrossLabel {
            instruction,
            is_downward: true,
        } => format!("move `{instruction}` below the label"),
        Change::MoveAcrossLabel {
            instruction,
            is_downward: false,
        } => format!("move `{instruction}` above the label"),
        Change::Renumber { old, new } => format!("change {old} to {new}"),
    }
}
