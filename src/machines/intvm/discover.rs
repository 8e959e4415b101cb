//! Finds the methods of an IJVM binary, whose constant pool doesn't say which words are addresses.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::{Instruction, Method, Module, Operand, SlotNames, WideRule};

/// A method's header: two bytes for the count of arguments, and two for that of locals.
pub const METHOD_HEADER_BYTES: usize = 4;

/// Fills in a module's `methods` and `main`.
///
/// `main_header` is `None` for a main program that has no header and starts at 0. `names` has the
/// methods that the file names, by the address of their header.
pub fn discover_methods(
    module: &mut Module,
    main_header: Option<usize>,
    names: &BTreeMap<usize, String>,
) {
    let has_bare_main = main_header.is_none();
    let mut search = Search::new(module);
    for &header in names.keys() {
        search.add_method(header);
    }
    match main_header {
        Some(header) => search.add_method(header),
        None => search.pending.push(Path {
            address: 0,
            is_in_bare_main: true,
        }),
    }
    search.follow_pending();
    search.find_uncalled(has_bare_main);

    let mut methods = Vec::new();
    if has_bare_main {
        methods.push(search.bare_main());
    }
    for &header in &search.headers {
        let name = match names.get(&header) {
            Some(name) => name.clone(),
            None if Some(header) == main_header => "main".into(),
            None => format!("method{header}"),
        };
        methods.push(search.method_at(header, name));
    }
    module.main = match main_header {
        Some(header) => search.headers.range(..header).count(),
        None => 0,
    };
    module.methods = methods;
}

struct Search<'a> {
    module: &'a Module,
    /// The addresses of the methods found so far.
    headers: BTreeSet<usize>,
    /// For each address, whether a path has led there.
    is_visited: Vec<bool>,
    pending: Vec<Path>,
    /// A main program without a header gets as many variables as it uses.
    bare_main_locals: usize,
}

/// Code that is still to be followed.
#[derive(Clone, Copy)]
struct Path {
    address: usize,
    is_in_bare_main: bool,
}

impl<'a> Search<'a> {
    fn new(module: &'a Module) -> Self {
        Self {
            module,
            headers: BTreeSet::new(),
            is_visited: vec![false; module.bytes.len()],
            pending: Vec::new(),
            bare_main_locals: 0,
        }
    }

    fn add_method(&mut self, header: usize) {
        let fits = header.saturating_add(METHOD_HEADER_BYTES) <= self.module.bytes.len();
        if fits && self.headers.insert(header) {
            self.pending.push(Path {
                address: header + METHOD_HEADER_BYTES,
                is_in_bare_main: false,
            });
        }
    }

    /// Follows jumps and calls until nothing new is reached.
    fn follow_pending(&mut self) {
        // Code just after a branch waits, in case it is a header that a call on the other path reveals.
        let mut after_branches = Vec::new();
        while let Some(path) = self.pending.pop().or_else(|| after_branches.pop()) {
            if let Some(rest) = self.follow_to_branch(path) {
                after_branches.push(rest);
            }
        }
    }

    /// Follows straight code. If that ends in a branch, returns the path past it.
    fn follow_to_branch(&mut self, mut path: Path) -> Option<Path> {
        let module = self.module;
        let mut after_wide = false;
        while self.visit(path.address) {
            let instruction = module.decode(path.address, after_wide).ok()?;
            if path.is_in_bare_main {
                self.count_variable_of_main(&instruction);
            }
            if let Some(operand) = instruction.operand(Operand::Method)
                && let Some(constant) = module.constants.get(operand)
            {
                self.add_method(constant.value as usize);
            }
            if let Some(address) = instruction.target() {
                self.pending.push(Path { address, ..path });
            }
            if !instruction.falls_through() {
                return None;
            }
            path.address = instruction.end();
            if instruction.target().is_some() {
                return Some(path);
            }
            after_wide = module.set.wide == WideRule::OwnStep && instruction.entry.widens();
        }
        None
    }

    /// Marks an address as reached. Returns whether it is code that wasn't reached before.
    fn visit(&mut self, address: usize) -> bool {
        if self.headers.contains(&address) || self.is_visited.get(address) != Some(&false) {
            return false;
        }
        self.is_visited[address] = true;
        true
    }

    fn count_variable_of_main(&mut self, instruction: &Instruction) {
        if let Some(slot) = instruction.slot() {
            self.bare_main_locals = self.bare_main_locals.max(slot + 1);
        }
    }

    /// Takes code that nothing reaches for a method, if a pool word points at a plausible header there.
    fn find_uncalled(&mut self, has_bare_main: bool) {
        let module = self.module;
        let constants = module.constants.iter();
        let pool: HashSet<i32> = constants.map(|constant| constant.value).collect();
        let mut is_in_bare_main = has_bare_main;
        let mut address = 0;
        while address < module.bytes.len() {
            let has_few_arguments = matches!(module.bytes[address..], [0, 1..=255, _, _, ..]);
            if has_few_arguments && !self.is_visited[address] && pool.contains(&(address as i32)) {
                self.add_method(address);
                self.follow_pending();
            }
            if self.headers.contains(&address) {
                is_in_bare_main = false;
                address += METHOD_HEADER_BYTES;
                continue;
            }
            let Ok(instruction) = module.decode(address, false) else {
                address += 1;
                continue;
            };
            if is_in_bare_main {
                self.count_variable_of_main(&instruction);
            }
            if instruction.entry.widens()
                && let Ok(widened) = module.decode(address + 1, true)
            {
                address = widened.end();
            } else {
                address = instruction.end();
            }
        }
    }

    fn bare_main(&self) -> Method {
        Method {
            name: "main".into(),
            header: 0,
            code: 0..self.end_of_code_from(0),
            arguments: 0,
            locals: self.bare_main_locals,
            variable_names: SlotNames::default(),
        }
    }

    fn method_at(&self, header: usize, name: String) -> Method {
        let start = header + METHOD_HEADER_BYTES;
        Method {
            name,
            header,
            code: start..self.end_of_code_from(start),
            arguments: self.header_field(header),
            locals: self.header_field(header + 2),
            variable_names: SlotNames::default(),
        }
    }

    /// A method runs up to the next header, or to the end of the bytes.
    fn end_of_code_from(&self, start: usize) -> usize {
        match self.headers.range(start..).next() {
            Some(&header) => header,
            None => self.module.bytes.len(),
        }
    }

    fn header_field(&self, address: usize) -> usize {
        let bytes = &self.module.bytes;
        u16::from_be_bytes([bytes[address], bytes[address + 1]]).into()
    }
}
