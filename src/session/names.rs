//! The names that a session knows at every step: registers, methods' variables and the user's own.

use std::rc::Rc;

use super::place::Location;
use super::{Error, Expression, Scope, Session};
use crate::model::{FrameId, InstructionId, Listing, Vm};

/// A name that the user has given to a cell.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Alias {
    pub name: String,
    /// The machine's own name for the cell, such as `gp[2]`.
    pub cell: String,
}

/// What is known about names at every step of a session.
pub struct Names {
    listing: Rc<Listing>,
    /// That of the program which microcode interprets. It is then the one with methods and variables.
    interpreted: Option<Rc<Listing>>,
    pub(super) word_bits: u32,
    pub(super) registers: Vec<&'static str>,
    /// In the order of their code.
    pub(super) methods: Vec<Method>,
    pub(super) aliases: Vec<Alias>,
}

pub(super) struct Method {
    pub name: String,
    /// By its last instruction, a method has declared all its variables.
    pub last_instruction: InstructionId,
}

impl Names {
    pub(super) fn new(listing: Rc<Listing>, vm: &dyn Vm, word_bits: u32) -> Self {
        let interpreted = vm.interpreted_listing().cloned();
        let with_methods = interpreted.as_ref().unwrap_or(&listing);
        let entries: Vec<_> = with_methods
            .symbols
            .iter()
            .filter(|symbol| symbol.method.is_none())
            .collect();
        let mut methods = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            let next = entries.get(index + 1);
            let end = next.map_or(with_methods.sites.next_id(), |next| next.instruction);
            if let Some(last_instruction) = end.previous() {
                let name = entry.name.clone();
                methods.push(Method {
                    name,
                    last_instruction,
                });
            }
        }
        let registers = vm.registers();
        Self {
            registers: registers.iter().map(|register| register.name).collect(),
            listing,
            interpreted,
            word_bits,
            methods,
            aliases: Vec::new(),
        }
    }

    /// The names as one frame of a machine sees them.
    pub fn scope<'a>(&'a self, vm: &'a dyn Vm, frame: FrameId) -> Scope<'a> {
        Scope::new(self, vm, frame)
    }

    /// The names as the running frame sees them.
    pub fn innermost_scope<'a>(&'a self, vm: &'a dyn Vm) -> Scope<'a> {
        self.scope(vm, vm.innermost_frame())
    }

    /// The names that the user has given.
    pub fn aliases(&self) -> &[Alias] {
        &self.aliases
    }

    /// The user's name for the cell that the machine calls this.
    pub fn alias_of(&self, cell_name: &str) -> Option<&str> {
        let alias = self.aliases.iter().find(|alias| alias.cell == cell_name)?;
        Some(&alias.name)
    }

    /// The variables of all methods, as far as the code settles them.
    pub fn all_variables(&self, vm: &dyn Vm) -> Vec<String> {
        let ends = self.methods.iter().map(|method| method.last_instruction);
        let mut names: Vec<String> = ends
            .filter_map(|end| vm.variable_names_at(end))
            .flatten()
            .collect();
        names.sort();
        names.dedup();
        names
    }

    /// The registers, `top` and `depth`, less those whose name a variable or an alias has too.
    pub(super) fn built_in_everywhere(&self, vm: &dyn Vm) -> Vec<String> {
        let mut taken = self.all_variables(vm);
        taken.extend(self.aliases.iter().map(|alias| alias.name.clone()));
        let mut names = self.innermost_scope(vm).other_names();
        names.retain(|name| !taken.iter().any(|other| other.eq_ignore_ascii_case(name)));
        names
    }

    /// The variables that will be known at a place, as far as the code settles them.
    pub fn variables_at(&self, location: &Location, vm: &dyn Vm) -> Vec<String> {
        // A line of microcode runs for every method.
        if self.interpreted.is_some() && location.interpreted.is_empty() {
            return self.all_variables(vm);
        }
        let instructions = location.own.iter().chain(&location.interpreted);
        let known = instructions.filter_map(|&at| vm.variable_names_at(at));
        known.flatten().collect()
    }

    pub(super) fn listing(&self) -> &Listing {
        &self.listing
    }

    pub(super) fn interpreted(&self) -> Option<&Listing> {
        self.interpreted.as_deref()
    }
}

impl Session {
    /// Gives a cell a name of the user's own, in place of any that it had.
    pub fn add_alias(&mut self, alias: Alias) -> Result<(), Error> {
        let is_readable = Expression::parse(&alias.name).is_ok_and(|name| name.is_reference());
        let is_own = self.names.aliases.iter().any(|own| own.name == alias.name);
        let is_taken = !is_own && self.scope().other_names().contains(&alias.name);
        if !is_identifier(&alias.name) || !is_readable || is_taken {
            return Err(Error::BadAlias(alias.name));
        }
        let aliases = &mut self.names.aliases;
        aliases.retain(|own| own.name != alias.name && own.cell != alias.cell);
        aliases.push(alias);
        Ok(())
    }
}

fn is_identifier(name: &str) -> bool {
    let starts_well = name.starts_with(|first: char| first.is_alphabetic() || first == '_');
    starts_well
        && name
            .chars()
            .all(|later| later.is_alphanumeric() || later == '_')
}
