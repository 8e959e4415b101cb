//! A binary, decoded once and tied to its text.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::op::Op;
use crate::model::{Executable, Listing, Program, Site, SiteRole, Symbol};
use crate::source::{Diagnostic, Place, Rejection, Source, Span};

/// What `subr 0 main` becomes: a call of main, and a halt to return to.
pub const START_UP: [u8; 17] = [70, 16, 0, 0, 0, 70, 17, 0, 0, 0, 70, 1, 0, 0, 0, 44, 0];
const MAX_INSTRUCTIONS: usize = 1 << 21;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Text {
    /// The course's language.
    Statements,
    /// Source with an instruction a line.
    Bytecode,
    Disassembly,
}

pub struct Subroutine {
    pub name: String,
    pub entry: usize,
    pub arguments: usize,
    /// Each with the address from which it exists.
    pub variables: Vec<(String, usize)>,
    pub labels: Vec<(String, usize)>,
}

pub struct Compiled {
    pub bytes: Vec<u8>,
    pub source: Source,
    pub text: Text,
    pub statements: BTreeMap<usize, Span>,
    /// In the order of their addresses.
    pub subroutines: Vec<Subroutine>,
    pub lints: Vec<Diagnostic>,
}

pub struct Code {
    /// One for every byte, since a jump can go anywhere.
    pub ops: Vec<Op>,
    /// For every byte, the instruction that it is part of.
    sites: Vec<u32>,
    pub subroutines: Vec<Subroutine>,
    pub has_start_up: bool,
    pub text: Text,
    pub listing: Rc<Listing>,
}

impl Compiled {
    pub fn into_program(self, executable: impl Executable + 'static) -> Result<Program, Rejection> {
        let Self {
            bytes,
            source,
            text,
            statements,
            subroutines,
            lints,
        } = self;
        let ops: Vec<Op> = (0..bytes.len())
            .map(|address| Op::decode(&bytes[address..]))
            .collect();
        let role = if text == Text::Statements {
            SiteRole::Generated
        } else {
            SiteRole::Written
        };
        let (mut sites, mut site_of_byte) = (crate::model::Sites::default(), Vec::new());
        while let Some(op) = ops.get(site_of_byte.len()) {
            if sites.len() == MAX_INSTRUCTIONS {
                let message = format!(
                    "the program has more than the limit of {MAX_INSTRUCTIONS} instructions"
                );
                return Err(Rejection::of_file(
                    &source.name,
                    Diagnostic::error(crate::source::codes::UNSORTED, Place::WholeFile, message),
                ));
            }
            let (address, end) = (site_of_byte.len(), site_of_byte.len() + op.size());
            let span = statements
                .range(..=address)
                .next_back()
                .map(|(_, &span)| span)
                .unwrap_or_default();
            site_of_byte.resize(end, sites.len() as u32);
            sites.push(Site {
                role,
                span,
                address: crate::model::Address::new(address),
                bytes: &bytes[address..end],
                text: &op.text(),
            });
        }
        let past_end = sites.len();
        sites.push_past_end(crate::model::Address::new(bytes.len()));

        let symbol = |name: &String, method: Option<&String>, address: usize| Symbol {
            name: name.clone(),
            method: method.cloned(),
            instruction: site_of_byte
                .get(address)
                .map_or(crate::model::InstructionId::new(past_end), |&site| {
                    crate::model::InstructionId::new(site as usize)
                }),
        };
        let symbols = subroutines.iter().flat_map(|subroutine| {
            let labels = subroutine
                .labels
                .iter()
                .map(move |(name, address)| symbol(name, Some(&subroutine.name), *address));
            std::iter::once(symbol(&subroutine.name, None, subroutine.entry)).chain(labels)
        });
        let listing = Rc::new(Listing::new(
            source,
            text == Text::Disassembly,
            sites,
            symbols.collect(),
        ));
        let code = Code {
            ops,
            sites: site_of_byte,
            subroutines,
            has_start_up: bytes.starts_with(&START_UP),
            text,
            listing: listing.clone(),
        };
        Ok(Program {
            title: None,
            listing,
            warnings: Vec::new(),
            lints,
            image: Box::new(Rc::new(code)),
            executable: Some(Box::new(executable)),
        })
    }
}

impl Code {
    #[inline(always)]
    pub fn site_at(&self, address: usize) -> usize {
        self.sites
            .get(address)
            .map_or(self.listing.sites.len().wrapping_sub(1), |&site| {
                site as usize
            })
    }

    /// The op of a site.
    pub fn op(&self, instruction: usize) -> Option<Op> {
        if instruction >= self.listing.sites.len() {
            return None;
        }
        self.ops
            .get(
                self.listing
                    .site(crate::model::InstructionId::new(instruction))
                    .address
                    .offset(),
            )
            .copied()
    }

    pub fn subroutine_at(&self, address: usize) -> Option<&Subroutine> {
        self.subroutines[..self
            .subroutines
            .partition_point(|subroutine| subroutine.entry <= address)]
            .last()
    }
}
