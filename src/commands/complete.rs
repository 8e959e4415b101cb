//! Completing a command as it is typed.

use super::lesson::ViewWord;
use super::table::Subject;
use super::{COMMANDS, CommandInfo};
use crate::model::FrameId;
use crate::session::{Session, place};

/// What the word at the end of a line could become.
pub struct Completions {
    /// Where in the line that word starts.
    pub start: usize,
    /// Sorted.
    pub candidates: Vec<String>,
}

/// What a command takes, such as "NAME [CAPTION]", if the line is just its name and a blank.
pub fn arguments_wanted(line: &str) -> Option<&'static str> {
    if !line.ends_with(' ') || line.trim_end().contains(' ') {
        return None;
    }
    let mut commands = COMMANDS.iter();
    commands.find_map(|command| command.usage.strip_prefix(line))
}

/// The ways to finish the last word of a line.
pub fn completions(session: &Session, line: &str) -> Completions {
    let start = line
        .trim_end_matches(|character| !" ()+<>=!,".contains(character))
        .len();
    let earlier: Vec<&str> = line[..start].split_whitespace().collect();
    let mut candidates = candidates_after(session, &earlier);
    candidates.retain(|candidate| candidate.starts_with(&line[start..]));
    candidates.sort();
    candidates.dedup();
    Completions { start, candidates }
}

/// The commands' names, and `reverse-step`, which is too long to type and so worth completing.
pub(super) fn command_names() -> impl Iterator<Item = &'static str> {
    COMMANDS
        .iter()
        .map(CommandInfo::name)
        .chain(["reverse-step"])
}

fn candidates_after(session: &Session, words: &[&str]) -> Vec<String> {
    let Some((verb, arguments)) = words.split_first() else {
        return command_names().map(String::from).collect();
    };
    let Ok(info) = CommandInfo::find(verb) else {
        return Vec::new();
    };
    let scope = session.scope();
    match (info.subject, arguments) {
        (Subject::Nothing, _) => Vec::new(),
        (Subject::Place, []) => {
            let listings = [session.listing()]
                .into_iter()
                .chain(session.interpreted_listing());
            listings.flat_map(place::names).collect()
        }
        (Subject::Place, [_]) => vec!["if".into()],
        (Subject::Place, [place, ..]) => {
            [variables_at(session, place), scope.other_names()].concat()
        }
        (Subject::Variable, _) => [scope.variable_names(), scope.other_names()].concat(),
        (Subject::Mark, []) => session.all_marks().map(|mark| mark.name.clone()).collect(),
        (Subject::Mark, _) => Vec::new(),
        (Subject::View, _) => {
            let words = ViewWord::all(session).into_iter();
            words.map(|each| each.word).collect()
        }
        (Subject::Destination, _) => {
            let marks = session.marks().iter().map(|mark| mark.name.as_str());
            marks.chain(["start", "end"]).map(String::from).collect()
        }
    }
}

fn variables_at(session: &Session, place: &str) -> Vec<String> {
    let vm = session.vm();
    let Ok(location) = session.locate(place) else {
        return Vec::new();
    };
    let names = session.names().variables_at(&location, vm);
    if names.is_empty() {
        return vm.variable_names(FrameId::OUTERMOST);
    }
    names
}
