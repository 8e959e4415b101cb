//! Tells which machine a file is for: by magic bytes, then a telling extension, then content.

use std::collections::HashSet;
use std::fmt;

use super::MACHINES;
use crate::model::{Alerts, Machine, Setup, Stop, Tape};
use crate::source::words::{list, visible};
use crate::source::{File, decode, is_text};

/// A directive says more than a mnemonic does, since the machines share many of those.
const DIRECTIVE_WEIGHT: usize = 3;

/// A file's machine can't be told.
#[derive(Debug)]
pub struct Undetected {
    file_name: String,
    /// The ids of the machines that fit equally well. Empty if none fits at all.
    fitting: Vec<&'static str>,
}

impl std::error::Error for Undetected {}

impl fmt::Display for Undetected {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let name = visible(&self.file_name);
        write!(formatter, "can't tell which machine {name} is for: ")?;
        if let Some(first) = self.fitting.first() {
            let ids = list(&self.fitting, "and");
            write!(
                formatter,
                "it fits {ids}. Name one, as in --machine {first}"
            )
        } else {
            let ids = list(MACHINES.iter().map(|machine| machine.id), "or");
            write!(
                formatter,
                "it looks like none of them. Name one with --machine {ids}"
            )
        }
    }
}

/// A machine, and how much of its vocabulary a text uses.
struct Candidate {
    machine: &'static Machine,
    score: usize,
}

/// The one machine that a file is for. `spec` is the instruction table that it would be loaded with.
pub fn detect(file: &File, spec: Option<&File>) -> Result<&'static Machine, Undetected> {
    if let Some(machine) = by_magic(file).or_else(|| by_extension(file)) {
        return Ok(machine);
    }
    let fitting = by_content(file, spec);
    if let [machine] = fitting[..] {
        return Ok(machine);
    }
    Err(Undetected {
        file_name: file.name.clone(),
        fitting: fitting.iter().map(|machine| machine.id).collect(),
    })
}

/// As `detect`, but only on good evidence, for telling programs from the other files in a folder.
pub fn recognise(file: &File) -> Option<&'static Machine> {
    let machine = detect(file, None).ok()?;
    if machine.extensions.contains(&file.extension().as_str()) {
        return Some(machine);
    }
    // One known word is too little: a line of prose can start with "in" or "add".
    let has_evidence =
        (machine.has_magic)(&file.bytes) || score(&vocabulary(machine), &decode(&file.bytes)) > 1;
    if has_evidence && (machine.load)(file, None).is_ok() {
        Some(machine)
    } else {
        None
    }
}

/// Whether a text is mostly made of a machine's instructions, though it may not assemble.
pub fn resembles(machine: &Machine, file: &File) -> bool {
    const FEWEST_KNOWN_WORDS: usize = 3;

    if !is_text(&file.bytes) {
        return false;
    }
    let text = decode(&file.bytes);
    let vocabulary = vocabulary(machine);
    let is_comment = |word: &str| word.is_empty() || word.starts_with('#');
    let words = text.lines().filter_map(leading_word);
    let (known, unknown): (Vec<&str>, Vec<&str>) = words
        .filter(|word| !is_comment(word))
        .partition(|word| vocabulary.contains(&word.to_lowercase()));
    known.len() > unknown.len() && score(&vocabulary, &text) >= FEWEST_KNOWN_WORDS
}

fn by_magic(file: &File) -> Option<&'static Machine> {
    let mut machines = MACHINES.iter().copied();
    machines.find(|machine| (machine.has_magic)(&file.bytes))
}

fn by_extension(file: &File) -> Option<&'static Machine> {
    let extension = file.extension();
    let mut machines = MACHINES.iter().copied();
    machines.find(|machine| machine.extensions.contains(&extension.as_str()))
}

/// The machines that fit a file's text best.
fn by_content(file: &File, spec: Option<&File>) -> Vec<&'static Machine> {
    if !is_text(&file.bytes) {
        return Vec::new();
    }
    let mut candidates = candidates(&decode(&file.bytes));
    let mut by_words = Vec::new();
    if candidates.iter().any(|candidate| candidate.score > 0) {
        by_words = best_of(&candidates);
    }
    if by_words.len() == 1 {
        return by_words;
    }
    // The words alone leave it open, but perhaps only one machine can assemble it.
    candidates.retain(|candidate| (candidate.machine.load)(file, spec).is_ok());
    if candidates.is_empty() {
        by_words
    } else {
        break_tie(best_of(&candidates), file, spec)
    }
}

/// Leaves out a machine that gives way, unless the file can't take one step on any other.
fn break_tie(
    tied: Vec<&'static Machine>,
    file: &File,
    spec: Option<&File>,
) -> Vec<&'static Machine> {
    let (modest, others): (Vec<&Machine>, Vec<&Machine>) =
        tied.into_iter().partition(|machine| machine.gives_way);
    if !modest.is_empty()
        && others
            .iter()
            .all(|machine| faults_at_once(machine, file, spec))
    {
        modest
    } else {
        others
    }
}

fn faults_at_once(machine: &Machine, file: &File, spec: Option<&File>) -> bool {
    let Ok(program) = (machine.load)(file, spec) else {
        return true;
    };
    let Ok(mut vm) = program.image.boot(&Setup::default()) else {
        return true;
    };
    let slice = vm.run(&mut Tape::default(), 1, &mut Alerts::default());
    matches!(slice.stop, Stop::Fault(_))
}

fn candidates(text: &str) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for &machine in MACHINES {
        let vocabulary = vocabulary(machine);
        // A machine with no words of its own has to be asked for by name.
        if !vocabulary.is_empty() {
            let score = score(&vocabulary, text);
            candidates.push(Candidate { machine, score });
        }
    }
    candidates
}

fn best_of(candidates: &[Candidate]) -> Vec<&'static Machine> {
    let best_score = candidates.iter().map(|candidate| candidate.score).max();
    let mut best = Vec::new();
    for candidate in candidates {
        if Some(candidate.score) == best_score {
            best.push(candidate.machine);
        }
    }
    best
}

fn vocabulary(machine: &Machine) -> HashSet<String> {
    let words = (machine.vocabulary)();
    words.iter().map(|word| word.to_lowercase()).collect()
}

/// Counts the words of a vocabulary that start a line. Each counts once, however often it is used.
fn score(vocabulary: &HashSet<String>, text: &str) -> usize {
    let mut unseen = vocabulary.clone();
    let mut score = 0;
    for word in text.lines().filter_map(leading_word) {
        if !unseen.remove(&word.to_lowercase()) {
            continue;
        }
        score += if word.starts_with('.') {
            DIRECTIVE_WEIGHT
        } else {
            1
        };
    }
    score
}

/// The first word of a line, after any labels and line numbers.
fn leading_word(line: &str) -> Option<&str> {
    for word in line.split_whitespace() {
        let word = match word.rsplit_once(':') {
            Some((_labels, rest)) => rest,
            None => word,
        };
        if word.starts_with(|first: char| !first.is_ascii_digit()) {
            // A comment, a string or a bracket may follow with no space between.
            return word.split(['/', ';', '"', '(']).next();
        }
    }
    None
}
