//! Tells which machine a file is for: by magic bytes, then a telling extension, then content.

use std::collections::HashSet;
use std::fmt;

use super::MACHINES;
use crate::model::Machine;
use crate::source::words::{list, visible};
use crate::source::{File, decode, is_text};

/// A directive says more than a mnemonic does, since the machines share many of those.
const DIRECTIVE_WEIGHT: usize = 3;

#[derive(Debug)]
pub struct Undetected {
    file_name: String,
    /// Empty if none fits better than another.
    fitting: Vec<&'static str>,
}

impl std::error::Error for Undetected {}

impl fmt::Display for Undetected {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(
            formatter,
            "can't tell which machine {} is for: ",
            visible(&self.file_name)
        )?;
        match &self.fitting[..] {
            [] => write!(
                formatter,
                "it looks like none of them. Name one with --machine {}",
                list(MACHINES.iter().map(|machine| machine.id), "or")
            ),
            fitting => write!(
                formatter,
                "it fits {}. Name one, as in --machine {}",
                list(fitting, "and"),
                fitting[0]
            ),
        }
    }
}

pub fn detect(file: &File, spec: Option<&File>) -> Result<&'static Machine, Undetected> {
    let machines = || MACHINES.iter().copied();
    let extension = file.extension();
    let by_magic = machines().find(|machine| (machine.has_magic)(&file.bytes));
    if let Some(machine) =
        by_magic.or_else(|| machines().find(|machine| machine.extensions.contains(&&*extension)))
    {
        return Ok(machine);
    }
    let undetected = |fitting: Vec<&Machine>| Undetected {
        file_name: file.name.clone(),
        fitting: fitting.iter().map(|machine| machine.id).collect(),
    };
    if !is_text(&file.bytes) {
        return Err(undetected(Vec::new()));
    }

    let words = leading_words(&decode(&file.bytes));
    let scored: Vec<_> = machines()
        .filter_map(|machine| Some((score(machine, &words)?, machine)))
        .collect();
    let best_of = |candidates: &[(usize, &'static Machine)]| -> Vec<&'static Machine> {
        let best = candidates.iter().map(|candidate| candidate.0).max();
        candidates
            .iter()
            .filter(|candidate| Some(candidate.0) == best)
            .map(|candidate| candidate.1)
            .collect()
    };
    let has_evidence = scored.iter().any(|candidate| candidate.0 > 0);
    let mut fitting = if has_evidence {
        best_of(&scored)
    } else {
        Vec::new()
    };
    if fitting.len() != 1 {
        // The words alone leave it open, but perhaps only one machine can assemble it.
        let loading: Vec<_> = scored
            .into_iter()
            .filter(|(_, machine)| (machine.load)(file, spec).is_ok())
            .collect();
        fitting = if loading.is_empty() {
            fitting
        } else {
            best_of(&loading)
        };
    }
    if let [machine] = fitting[..] {
        Ok(machine)
    } else {
        Err(undetected(fitting))
    }
}

/// As `detect`, but only on good evidence, for telling programs from the other files in a folder.
pub fn recognise(file: &File) -> Option<&'static Machine> {
    let machine = detect(file, None).ok()?;
    let has_words = || score(machine, &leading_words(&decode(&file.bytes))) > Some(1);
    let is_marked = machine.extensions.contains(&&*file.extension());
    (is_marked
        || ((machine.load)(file, None).is_ok()
            && (has_words() || (machine.has_magic)(&file.bytes))))
    .then_some(machine)
}

/// `None` for a machine that has to be asked for by name.
fn score(machine: &Machine, words: &HashSet<String>) -> Option<usize> {
    let vocabulary: HashSet<String> = (machine.vocabulary)()
        .iter()
        .map(|word| word.to_lowercase())
        .collect();
    let weight = |word: &String| {
        if word.starts_with('.') {
            DIRECTIVE_WEIGHT
        } else {
            1
        }
    };
    (!vocabulary.is_empty()).then(|| vocabulary.intersection(words).map(weight).sum())
}

/// The first word of each line, after any labels and line numbers.
fn leading_words(text: &str) -> HashSet<String> {
    let first_word = |line: &str| {
        let mut words = line
            .split_whitespace()
            .map(|word| word.rsplit(':').next().unwrap_or(word));
        let word = words.find(|word| {
            !word.is_empty() && !word.starts_with(|first: char| first.is_ascii_digit())
        })?;
        word.split(['/', ';', '"', '('])
            .next()
            .map(str::to_lowercase)
    };
    text.lines().filter_map(first_word).collect()
}
