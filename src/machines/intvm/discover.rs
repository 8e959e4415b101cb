//! Finds the methods of an IJVM binary, whose constant pool doesn't say which words are addresses.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::{Kind, Method, Module, Operand, WideRule};

const HEADER_BYTES: usize = 4;

/// Fills in `methods` and `main`. `main_header` is `None` for a main program that has none and starts at 0.
pub fn discover_methods(
    module: &mut Module,
    main_header: Option<usize>,
    names: &BTreeMap<usize, String>,
) {
    let mut search = Search {
        module,
        headers: BTreeSet::new(),
        visited: HashSet::new(),
        pending: Vec::new(),
        bare_locals: 0,
    };
    names
        .keys()
        .copied()
        .chain(main_header)
        .for_each(|header| search.add_method(header));
    if main_header.is_none() {
        search.pending.push((0, true));
    }
    search.follow();
    search.find_uncalled(main_header.is_none());
    let Search {
        headers,
        bare_locals,
        ..
    } = search;

    let size = module.bytes.len();
    let end_of = |start: usize| headers.range(start..).next().copied().unwrap_or(size);
    let field =
        |at: usize| usize::from(u16::from_be_bytes([module.bytes[at], module.bytes[at + 1]]));
    let method = |name: String, header, start: usize, arguments, locals| Method {
        name,
        header,
        code: start..end_of(start),
        arguments,
        locals,
        variable_names: BTreeMap::new(),
    };
    let bare_main = main_header
        .is_none()
        .then(|| method("main".into(), 0, 0, 0, bare_locals));
    let others = headers.iter().map(|&header| {
        let made_up = || {
            if Some(header) == main_header {
                "main".into()
            } else {
                format!("method{header}")
            }
        };
        let name = names.get(&header).cloned().unwrap_or_else(made_up);
        method(
            name,
            header,
            header + HEADER_BYTES,
            field(header),
            field(header + 2),
        )
    });
    module.methods = bare_main.into_iter().chain(others).collect();
    module.main = main_header.map_or(0, |main| headers.range(..main).count());
}

struct Search<'a> {
    module: &'a Module,
    headers: BTreeSet<usize>,
    visited: HashSet<usize>,
    /// Addresses to follow, each with whether it is in a main program without a header.
    pending: Vec<(usize, bool)>,
    /// Such a program doesn't give its number of variables, so it gets as many as it uses.
    bare_locals: usize,
}

impl Search<'_> {
    fn add_method(&mut self, header: usize) {
        if header.saturating_add(HEADER_BYTES) <= self.module.bytes.len()
            && self.headers.insert(header)
        {
            self.pending.push((header + HEADER_BYTES, false));
        }
    }

    fn follow(&mut self) {
        let module = self.module;
        // Code just after a branch waits, in case it is a header that a call on the other path reveals.
        let mut fallen_into = Vec::new();
        while let Some((mut address, is_bare)) = self.pending.pop().or_else(|| fallen_into.pop()) {
            let mut after_wide = false;
            while !self.headers.contains(&address)
                && self.visited.insert(address)
                && let Ok(instruction) = module.decode(address, after_wide)
            {
                if is_bare && let Some(slot) = instruction.slot() {
                    self.bare_locals = self.bare_locals.max(slot + 1);
                }
                if let Some(constant) = instruction
                    .operand(Operand::Method)
                    .and_then(|at| module.constants.get(at))
                {
                    self.add_method(constant.value as usize);
                }
                self.pending
                    .extend(instruction.target().map(|target| (target, is_bare)));
                after_wide = module.set.wide == WideRule::OwnStep
                    && instruction.entry.meaning == Some(Kind::Wide);
                address = instruction.end();
                if !instruction.falls_through() {
                    break;
                } else if instruction.target().is_some() {
                    fallen_into.push((address, is_bare));
                    break;
                }
            }
        }
    }

    /// Takes code that nothing reaches for a method if a pool word points at a plausible header there.
    fn find_uncalled(&mut self, has_bare_main: bool) {
        let module = self.module;
        let pool: HashSet<usize> = module
            .constants
            .iter()
            .map(|constant| constant.value as usize)
            .collect();
        let mut address = 0;
        let mut in_bare_main = has_bare_main;
        while address < module.bytes.len() {
            let has_few_arguments = matches!(module.bytes[address..], [0, 1..=255, _, _, ..]);
            if pool.contains(&address) && !self.visited.contains(&address) && has_few_arguments {
                self.add_method(address);
                self.follow();
            }
            if self.headers.contains(&address) {
                in_bare_main = false;
                address += HEADER_BYTES;
                continue;
            }
            let instruction = module.decode(address, false).ok();
            if in_bare_main && let Some(slot) = instruction.as_ref().and_then(|found| found.slot())
            {
                self.bare_locals = self.bare_locals.max(slot + 1);
            }
            let is_wide = instruction
                .as_ref()
                .is_some_and(|found| found.entry.meaning == Some(Kind::Wide));
            let widened = is_wide
                .then(|| module.decode(address + 1, true).ok())
                .flatten();
            address = widened
                .or(instruction)
                .map_or(address + 1, |found| found.end());
        }
    }
}
