//! Completing a command as it is typed.

use super::command::{CommandInfo, Subject};
use super::expression::other_names;
use super::{COMMANDS, Session, place};

/// Where the word being typed starts, and the sorted words that it could become.
pub fn completions(session: &Session, line: &str) -> (usize, Vec<String>) {
    let (vm, listing) = (session.vm(), session.listing());
    let start = line
        .trim_end_matches(|c: char| !" ()+<>=!".contains(c))
        .len();
    let earlier: Vec<&str> = line[..start].split_whitespace().collect();
    let with_others = |variables: Vec<String>| [variables, other_names(vm)].concat();
    let mut candidates = match (
        earlier
            .first()
            .map(|verb| CommandInfo::find(verb).map(|info| info.subject)),
        &earlier[..],
    ) {
        (None, _) => COMMANDS
            .iter()
            .map(|info| info.name())
            .chain(["reverse-step"])
            .map(Into::into)
            .collect(),
        (Some(Ok(Subject::Place)), [_]) => place::names(listing),
        (Some(Ok(Subject::Place)), [_, _]) => vec!["if".into()],
        (Some(Ok(Subject::Place)), [_, place, ..]) => {
            let instructions = place::resolve(listing, place)
                .unwrap_or_default()
                .into_iter();
            with_others(
                instructions
                    .flat_map(|at| {
                        vm.variable_names_at(crate::model::InstructionId::new(at))
                            .unwrap_or_else(|| vm.variable_names(crate::model::FrameId::new(0)))
                    })
                    .collect(),
            )
        }
        (Some(Ok(Subject::Variable)), _) => {
            with_others(vm.variable_names(crate::model::FrameId::new(session.selected_frame())))
        }
        (Some(Ok(Subject::Destination)), _) => session
            .marks
            .iter()
            .map(|mark| &*mark.name)
            .chain(["start", "end"])
            .map(Into::into)
            .collect(),
        _ => Vec::new(),
    };
    candidates.retain(|candidate: &String| candidate.starts_with(&line[start..]));
    candidates.sort();
    candidates.dedup();
    (start, candidates)
}
