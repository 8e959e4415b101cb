//! The words for each kind of answer.

use super::{StoryText, Table, calls, hunt, marks, prediction, stops, story, tables};
use crate::commands::{Answer, Debugger, Group, List, Opened, Saved};
use crate::inquiry::branches::Absence;
use crate::session::{Dropped, Repair, Session, StopReason};
use crate::source::words::{count, list};

/// All that there is to say of an answer, as plain lines.
pub fn lines(answer: &Answer, debugger: &Debugger) -> Vec<String> {
    let session = debugger.session();
    let mut lines = sentences(answer, debugger);
    match answer {
        Answer::Story { story, .. }
        | Answer::Printed {
            story: Some(story), ..
        } => {
            lines.extend(StoryText::new(story, session).into_lines());
        }
        Answer::Listed(list) => {
            let table = Table::new(list, session.listing());
            lines.extend(table.into_lines(list.row_at(session.step())));
        }
        Answer::Help => lines.extend(help()),
        _ => {}
    }
    lines
}

/// What there is to say of an answer besides its story or its table, which a screen draws itself.
pub fn sentences(answer: &Answer, debugger: &Debugger) -> Vec<String> {
    let session = debugger.session();
    let mut sentences = Vec::new();
    if let Some(moved) = answer.movement() {
        sentences.extend(stops::stop(&moved.reason, session));
    }
    sentences.extend(own_sentences(answer, debugger));
    if debugger.is_predicting() && answer.movement().is_some() && debugger.status().is_over() {
        sentences.push(prediction::score(debugger.score()));
    }
    sentences
}

/// As [`sentences`], for a screen: that stresses the first of them, and may not show the list.
pub fn sentences_for_a_screen(answer: &Answer, debugger: &Debugger) -> Vec<String> {
    // After a save, the verdict is what the user is waiting for.
    if let Answer::Opened(opened) = answer
        && let Some(judgement) = &opened.judgement
    {
        let rest = Answer::Opened(Opened {
            judgement: None,
            ..opened.clone()
        });
        let mut lines = vec![hunt::judgement(judgement, debugger.session().listing())];
        lines.extend(sentences(&rest, debugger));
        return lines;
    }

    let mut lines = sentences(answer, debugger);
    if let Answer::Row { index, .. } = answer
        && let Some(List::Findings(findings)) = debugger.list()
    {
        let finding = lines.last_mut().expect("a finding has a sentence");
        *finding += &format!(" ({} of {})", index + 1, findings.len());
    }
    lines
}

/// "saved lesson.stackstep"
pub fn saved(saved: &Saved) -> String {
    let path = &saved.path;
    match &saved.earlier_copy {
        Some(copy) => format!("saved {path}; the lesson that had that name is now {copy}"),
        None => format!("saved {path}"),
    }
}

fn own_sentences(answer: &Answer, debugger: &Debugger) -> Vec<String> {
    let session = debugger.session();
    let listing = session.listing();
    let sentence = match answer {
        Answer::Moved(moved) | Answer::AtMark(moved)
            if matches!(moved.reason, StopReason::Ended | StopReason::Fault) =>
        {
            return Vec::from_iter(hunt::standing(session));
        }
        Answer::Moved(_)
        | Answer::AtMark(_)
        | Answer::Asked
        | Answer::State
        | Answer::Story { .. }
        | Answer::Listed(_)
        | Answer::Help
        | Answer::Request(_) => {
            return Vec::new();
        }
        Answer::AtTheFrontier(_) => {
            "the run has come no further than this: `continue` runs on".into()
        }
        Answer::NeverHeld(_) => "that has not held at any earlier step".into(),
        Answer::Opened(opened) => return opening(opened, session),

        Answer::BreakpointSet {
            breakpoint,
            is_here,
        } => {
            let here = if *is_here {
                "; the run is there now"
            } else {
                ""
            };
            stops::breakpoint(breakpoint, listing) + here
        }
        Answer::WatchpointSet(watchpoint) => stops::watchpoint(watchpoint),
        Answer::BreakpointsRemoved(removed) => {
            format!("deleted {}", stops::breakpoint(&removed[0], listing))
        }
        Answer::StopDeleted(number) => format!("deleted number {number}"),
        Answer::AllStopsDeleted(number) => format!("deleted {number} in all"),
        Answer::Stops => {
            let breakpoints = session
                .breakpoints()
                .iter()
                .map(|each| stops::breakpoint(each, listing));
            let watchpoints = session.watchpoints().iter().map(stops::watchpoint);
            return lines_or(
                breakpoints.chain(watchpoints),
                "there are no breakpoints or watchpoints",
            );
        }

        Answer::Value {
            text,
            value,
            referent,
        } => format!("{text} = {}", calls::shown_value(value, referent)),
        Answer::CallChain(chain) => {
            return calls::chain_outline(&chain.outline, listing, session.vm());
        }
        Answer::FrameSelected(frame) => calls::chain_frame(frame, listing, session.vm()),
        Answer::Named(alias) => format!("{} is now called {}", alias.cell, alias.name),
        Answer::Folded(true) => "preambles are folded".into(),
        Answer::Folded(false) => "preambles show where there is room".into(),

        Answer::Printed { is_closing, .. } => printing(session, *is_closing),
        Answer::Lost { name, loss, .. } => format!(
            "`{name}` is no longer on the stack: {}",
            story::loss(loss, listing)
        ),
        Answer::Unconditional if session.interpreted_listing().is_some() => {
            "no `if` of this instruction's microcode decided it: its opcode leads here".into()
        }
        Answer::Unconditional => "no branch decided it: every way from the start leads here".into(),
        Answer::Absence {
            place,
            absence: why,
        } => absence(place, why, debugger),
        Answer::Row { index, .. } => match debugger.list() {
            Some(List::Findings(findings)) => tables::finding_with_line(&findings[*index], listing),
            _ => return Vec::new(),
        },

        Answer::Expecting if session.expectation().is_none() => "no output is expected now".into(),
        Answer::Expecting => hunt::standing(session)
            .unwrap_or_else(|| "`continue` now stops at the first wrong character".into()),
        Answer::Hunted {
            hunt,
            suspect,
            stage,
        } => return hunt::stage(hunt, *suspect, stage, listing),

        Answer::InputQueued { characters } => {
            format!("queued {} of input", count(*characters, "character"))
        }
        Answer::InputEnded => "the input has ended".into(),
        Answer::InputCleared => "forgot the unread input, and the steps after this one".into(),
        Answer::Restarted {
            dropped_expectation: true,
            ..
        } => "restarted, without the old input and the output that was expected for it".into(),
        Answer::Restarted { .. } => "restarted, without the old input".into(),

        Answer::Marked {
            mark: new,
            replaced: Some(old),
        } => format!(
            "marked {}, in place of {}",
            marks::mark(new),
            marks::mark(old)
        ),
        Answer::Marked {
            mark: new,
            replaced: None,
        } => format!("marked {}", marks::mark(new)),
        Answer::Unmarked(mark) => format!("removed {}", marks::mark(mark)),
        Answer::StepwiseSet(mark) => marks::stepwise(mark),
        Answer::Viewed(view) => marks::view(view),
        Answer::Marks => return marks::all(session),
        Answer::NoFurtherMark(direction) => marks::no_further(*direction).into(),
        Answer::Predicting if debugger.is_predicting() => {
            "predicting: you are asked before each calculation and each branch".into()
        }
        Answer::Predicting => format!("Predicting is off. {}", prediction::score(debugger.score())),
        Answer::Guessed(guessed) => {
            let mut sentences = vec![prediction::verdict(guessed)];
            if debugger.status().is_over() {
                sentences.extend(hunt::standing(session));
            }
            return sentences;
        }
    };
    vec![sentence]
}

fn lines_or(lines: impl Iterator<Item = String>, otherwise: &str) -> Vec<String> {
    let lines: Vec<String> = lines.collect();
    if lines.is_empty() {
        vec![otherwise.into()]
    } else {
        lines
    }
}

fn printing(session: &Session, is_closing: bool) -> String {
    match session.timeline().last_step() {
        Some(last) if !is_closing => {
            let listing = session.listing();
            let line = listing.line_of(last.instruction);
            let mnemonic = listing.site(last.instruction).mnemonic();
            format!(
                "printed by line {line}: {mnemonic} {}",
                last.effect.sentence
            )
        }
        _ => "the course's tool prints this when the run is over".into(),
    }
}

fn absence(place: &str, absence: &Absence, debugger: &Debugger) -> String {
    let place = match place.parse::<usize>() {
        Ok(line) => format!("line {line}"),
        Err(_) => format!("`{place}`"),
    };
    let timeline = debugger.session().timeline();
    let is_over =
        timeline.status_at(debugger.last_step_shown()).is_over() && !debugger.hides_next();
    match absence {
        Absence::Ran { runs: 1, step } => {
            format!("{place} did run, once: `goto {step}` goes there")
        }
        Absence::Ran { runs, step } => {
            format!(
                "{place} did run, {}: `goto {step}` goes to the nearest",
                count(*runs, "time")
            )
        }
        Absence::Unreachable => {
            format!("nothing leads to {place}: no jump, call or line above it can get there")
        }
        Absence::NotReached | Absence::TurnedAway { .. } if is_over => {
            format!("no branch turned away from {place}: the run was over before it came near")
        }
        Absence::NotReached | Absence::TurnedAway { .. } => {
            format!("no branch has turned away from {place}: the run hasn't come that far yet")
        }
    }
}

fn opening(opened: &Opened, session: &Session) -> Vec<String> {
    let mut dropped = Vec::new();
    let mut sentences = Vec::new();
    let mut of_marks = Vec::new();
    for repair in &opened.repairs {
        match repair {
            Repair::Dropped(Dropped::Breakpoint { place }) => dropped.push(format!("the breakpoint at {place}")),
            Repair::Dropped(Dropped::Watchpoint { name }) => dropped.push(format!("the watchpoint on {name}")),
            Repair::Marks(followed) => of_marks = marks::followed(*followed, session),
            Repair::Cut { named, last } => sentences.push(format!(
                "the recording names step {named}, but its run stops at step {last}: the steps past that are cut"
            )),
        }
    }
    if opened.is_reload {
        let place = if opened.is_at_old_place && session.step() > 0 {
            "place, "
        } else {
            ""
        };
        let mut sentence = format!("reloaded, with the same {place}breakpoints and input");
        if !dropped.is_empty() {
            sentence += &format!("; dropped {}", list(dropped, "and"));
        }
        sentences.push(sentence);
    } else if !dropped.is_empty() {
        sentences.push(format!(
            "dropped what no longer fits the program: {}",
            list(dropped, "and")
        ));
    }
    sentences.extend(of_marks);
    if let Some(judgement) = &opened.judgement {
        sentences.push(hunt::judgement(judgement, session.listing()));
    }
    sentences
}

fn help() -> Vec<String> {
    let mut lines = Vec::new();
    for group in Group::ALL {
        lines.push(format!("{}:", group.title()));
        lines.extend(
            group
                .commands()
                .map(|info| format!("  {:<27} {}", info.usage, info.help)),
        );
    }
    lines
}
