//! From a place as the user names it to the instructions that it means.

use std::path::Path;

use super::Error;
use crate::model::{InstructionId, Listing, Symbol, Vm};
use crate::source::Line;

/// The instructions that a place stands for. They are all in one of the two lists.
#[derive(Clone, Debug, Default)]
pub struct Location {
    /// Of the code that the steps run.
    pub own: Vec<InstructionId>,
    /// Of the program that microcode interprets.
    pub interpreted: Vec<InstructionId>,
}

impl Location {
    /// Whether a machine is just about to run one of them.
    pub fn is_next_in(&self, vm: &dyn Vm) -> bool {
        let is_own = |next| self.own.contains(&next);
        let is_interpreted = |next| self.interpreted.contains(&next);
        vm.next_instruction().is_some_and(is_own)
            || vm.starting_instruction().is_some_and(is_interpreted)
    }
}

/// As [`resolve`], but `FILE:PLACE`, or a name that the microcode lacks, is in the interpreted program.
pub fn locate(
    listing: &Listing,
    interpreted: Option<&Listing>,
    place: &str,
) -> Result<Location, Error> {
    let in_own = |own| Location {
        own,
        ..Location::default()
    };
    let in_interpreted = |interpreted| Location {
        interpreted,
        ..Location::default()
    };
    let Some(interpreted) = interpreted else {
        return resolve(listing, place).map(in_own);
    };
    if let Some(rest) = within_file(interpreted, place) {
        return resolve(interpreted, rest).map(in_interpreted);
    }
    match resolve(listing, place) {
        Err(Error::UnknownPlace { name, mut known }) => {
            known.extend(names(interpreted));
            let found = named(interpreted, place).map(in_interpreted);
            found.or(Err(Error::UnknownPlace { name, known }))
        }
        found => found.map(in_own),
    }
}

/// As [`resolve`], but it tells a place that is in the interpreted program from one that is unknown.
pub fn resolve_own(
    listing: &Listing,
    interpreted: Option<&Listing>,
    place: &str,
) -> Result<Vec<InstructionId>, Error> {
    let location = locate(listing, interpreted, place)?;
    if location.own.is_empty() {
        return Err(Error::InterpretedPlace(place.into()));
    }
    Ok(location.own)
}

/// The name of a listing's file, without any folder.
pub fn file_name(listing: &Listing) -> String {
    let base_name = Path::new(&listing.source.name).file_name();
    base_name.unwrap_or_default().display().to_string()
}

/// How a place in a listing's file starts.
pub fn file_prefix(listing: &Listing) -> String {
    file_name(listing) + ":"
}

/// What follows the name of a listing's file, if a place starts with that, with or without a folder.
pub(super) fn within_file<'a>(listing: &Listing, place: &'a str) -> Option<&'a str> {
    let (folder, rest) = place.split_once(&file_prefix(listing))?;
    (folder.is_empty() || folder.ends_with(std::path::is_separator)).then_some(rest)
}

/// The instructions that a line, a label, `method:label` or a method stands for. There is at least one.
pub fn resolve(listing: &Listing, place: &str) -> Result<Vec<InstructionId>, Error> {
    // A label may be a number, and then `:10` is the label and `10` the line.
    if let Ok(number) = place.parse() {
        return on_line(listing, number).or_else(|error| named(listing, place).or(Err(error)));
    }
    if let Some((file, number)) = place.rsplit_once(':')
        && file.contains('.')
        && listing.source.name.ends_with(file)
        && let Ok(number) = number.parse()
    {
        return on_line(listing, number);
    }
    named(listing, place)
}

/// Every way to name a method or a label.
pub fn names(listing: &Listing) -> Vec<String> {
    let mut names = Vec::new();
    for symbol in listing.all_symbols() {
        names.push(symbol.name.clone());
        if let Some(method) = &symbol.method {
            names.push(format!("{method}:{}", symbol.name));
        }
    }
    names
}

/// A line with no code means the next one that has some.
fn on_line(listing: &Listing, number: usize) -> Result<Vec<InstructionId>, Error> {
    let line = Line::checked(number)
        .and_then(|line| listing.code_line_from(line))
        .ok_or(Error::NoInstructionFrom(number))?;
    // Code that two methods run into is decoded once for each, at the same address.
    let instructions = listing.instructions_on(line);
    let first = instructions.clone().next().expect("the line has code");
    let first_address = listing.site(first).address;
    let is_first = |id: &InstructionId| listing.site(*id).address == first_address;
    Ok(instructions.filter(is_first).collect())
}

fn named(listing: &Listing, place: &str) -> Result<Vec<InstructionId>, Error> {
    let bare = place.trim_end_matches(':').trim_end_matches("()");
    let exact = matching(listing, bare, |a, b| a == b);
    if !exact.is_empty() {
        return Ok(exact);
    }
    let in_any_case = matching(listing, bare, str::eq_ignore_ascii_case);
    if !in_any_case.is_empty() {
        return Ok(in_any_case);
    }
    Err(Error::UnknownPlace {
        name: bare.into(),
        known: names(listing),
    })
}

fn matching(listing: &Listing, place: &str, is_same: fn(&str, &str) -> bool) -> Vec<InstructionId> {
    let (method, name) = place.split_once(':').unwrap_or(("", place));
    let is_in_method = |symbol: &Symbol| {
        let own = symbol.method.as_deref();
        method.is_empty() || own.is_some_and(|own| is_same(own, method))
    };
    listing
        .all_symbols()
        .filter(|symbol| is_same(&symbol.name, name) && is_in_method(symbol))
        .map(|symbol| symbol.instruction)
        .collect()
}
