//! From a byte of the code to the instruction that it is part of.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::machines::common::BreakpointCache;
use crate::model::{Breakpoints, InstructionId, Listing, Sites};

/// A watched run asks at every step, and gets a table. Loading does without, since two bytes of
/// source can be six of code.
pub struct ByteIndex {
    /// `None` if every address is beyond the code.
    listing: Option<Rc<Listing>>,
    table: OnceCell<Vec<InstructionId>>,
    breakpoints: BreakpointCache<[bool]>,
    /// Stands for every address beyond the code.
    pub past_end: InstructionId,
}

/// The instruction of a byte, among sites that cover the code from its start and end with its end.
pub fn search(sites: &Sites, offset: usize) -> InstructionId {
    let begun = sites.count_up_to(offset);
    InstructionId::new(begun - 1)
}

impl ByteIndex {
    /// The index of a listing's code.
    pub fn new(listing: &Rc<Listing>) -> Self {
        let past_end = listing.sites.ids().next_back();
        Self {
            listing: Some(Rc::clone(listing)),
            ..Self::empty(past_end.expect("the end has a site"))
        }
    }

    /// One to which every address is beyond the code.
    pub fn empty(past_end: InstructionId) -> Self {
        Self {
            listing: None,
            table: OnceCell::new(),
            breakpoints: BreakpointCache::default(),
            past_end,
        }
    }

    /// The instruction of the byte at this offset.
    pub fn get(&self, offset: usize) -> InstructionId {
        match &self.listing {
            Some(listing) => search(&listing.sites, offset),
            None => self.past_end,
        }
    }

    /// For every byte, whether its instruction has a breakpoint. That saves a look-up at each step.
    pub fn by_byte(&self, breakpoints: &Breakpoints) -> Rc<[bool]> {
        self.breakpoints.get(breakpoints, || {
            let instructions = self.table().iter();
            instructions.map(|id| breakpoints[id.index()]).collect()
        })
    }

    /// The instruction of every byte of the code.
    pub fn table(&self) -> &[InstructionId] {
        self.table.get_or_init(|| {
            let mut table = Vec::new();
            if let Some(listing) = &self.listing {
                for id in listing.sites.ids() {
                    table.extend(listing.site(id).bytes.iter().map(|_| id));
                }
            }
            table
        })
    }
}
