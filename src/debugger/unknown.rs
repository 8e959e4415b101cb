//! The error for a name that means nothing in the selected frame.

use std::fmt;

use crate::model::{Listing, Vm};
use crate::source::words::{clip, did_you_mean, list};

const VARIABLES_LISTED: usize = 8;

#[derive(Debug)]
pub struct UnknownName {
    name: String,
    hint: String,
}

impl std::error::Error for UnknownName {}

impl fmt::Display for UnknownName {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(
            formatter,
            "unknown name `{}`: {}",
            clip(&self.name),
            self.hint
        )
    }
}

/// `others` are the names that would have served, apart from variables.
pub fn unknown_name(name: &str, variables: &[String], others: &[String]) -> anyhow::Error {
    let listed = || match list(variables.iter().take(VARIABLES_LISTED).chain(others), "and") {
        none if none.is_empty() => "this frame has no variables".into(),
        names => format!("the names here are {names}"),
    };
    let hint = did_you_mean(name, variables.iter().chain(others).map(String::as_str))
        .unwrap_or_else(listed);
    UnknownName {
        name: name.into(),
        hint,
    }
    .into()
}

impl UnknownName {
    /// Tells of a method that has such a variable, if there is one.
    pub fn look_in_methods(&mut self, listing: &Listing, vm: &dyn Vm) {
        let methods = listing
            .symbols
            .iter()
            .filter(|symbol| symbol.method.is_none());
        // By its last instruction, a method has declared all its variables.
        let ends = methods
            .clone()
            .skip(1)
            .map(|next| next.instruction.index())
            .chain([listing.sites.len()]);
        let has_it = |end: usize| {
            end.checked_sub(1)
                .and_then(|last| vm.variable_names_at(crate::model::InstructionId::new(last)))
                .is_some_and(|names| names.contains(&self.name))
        };
        if let Some((method, _)) = methods.zip(ends).find(|&(_, end)| has_it(end)) {
            self.hint = format!(
                "it belongs to `{}`, so it has a value only in a frame of that. Step forward or back into one, or select one with `frame`",
                clip(&method.name)
            );
        }
    }
}
