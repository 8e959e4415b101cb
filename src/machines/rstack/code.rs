//! A program's bytes, decoded once and tied to their text.

use std::mem;
use std::rc::Rc;

use super::binary::Binary;
use super::byte_index::{self, ByteIndex};
use super::emitter::Stretches;
use super::op::{Kind, Op, Purpose, decode_everywhere, sweep};
use crate::model::{Address, InstructionId, Listing, Program, Site, SiteRole, Sites, Symbol};
use crate::source::words::{clip, count};
use crate::source::{Diagnostic, Place, Rejection, Report, Source, Span, codes};

/// What `subr 0 main` becomes: a call of main, and a halt to return to.
pub const START_UP: [u8; 17] = [70, 16, 0, 0, 0, 70, 17, 0, 0, 0, 70, 1, 0, 0, 0, 44, 0];

/// The most instructions in a program.
pub const MAX_INSTRUCTIONS: usize = 1 << 21;

/// Code that is longer than this has too many instructions, even if all are the longest.
const MAX_BYTES: usize = 5 * MAX_INSTRUCTIONS;

/// What kind of text a program has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// The course's language.
    Statements,
    /// Source with an instruction a line.
    Bytecode,
    /// The same, made from a binary.
    Disassembly,
}

/// A name that belongs to an address.
pub struct Named {
    pub name: String,
    pub address: Address,
}

impl Named {
    /// Copies the name out of the source.
    pub fn new(name: &str, address: Address) -> Self {
        Self {
            name: name.into(),
            address,
        }
    }
}

/// What is known of a subroutine. Of one in bytecode, that is only its entry.
pub struct Subroutine {
    pub name: String,
    pub entry: Address,
    pub arguments: usize,
    /// Each with the address from which it exists.
    pub variables: Vec<Named>,
    /// These move to the listing when the program is made.
    pub labels: Vec<Named>,
}

impl Subroutine {
    /// One with no variables or labels.
    pub fn new(name: String, entry: Address, arguments: usize) -> Self {
        Self {
            name,
            entry,
            arguments,
            variables: Vec::new(),
            labels: Vec::new(),
        }
    }

    /// The variables whose `decl` has run when this address is reached.
    pub fn variables_at(&self, address: Address) -> &[Named] {
        let declared = self
            .variables
            .partition_point(|each| each.address <= address);
        &self.variables[..declared]
    }

    /// The variable whose `decl` is at this address.
    pub fn declared_at(&self, address: Address) -> Option<&Named> {
        self.variables.get(self.variables_at(address).len())
    }
}

/// Refuses code that has too many instructions.
pub fn check_size(file_name: &str, bytes: &[u8]) -> Result<(), Rejection> {
    // Short code needs no counting.
    if bytes.len() > MAX_INSTRUCTIONS && sweep(bytes).nth(MAX_INSTRUCTIONS).is_some() {
        return Err(too_large(file_name));
    }
    Ok(())
}

/// A rougher [`check_size`] that is quick enough to follow every line.
pub fn check_size_so_far(file_name: &str, bytes: &[u8]) -> Result<(), Rejection> {
    if bytes.len() > MAX_BYTES {
        return Err(too_large(file_name));
    }
    Ok(())
}

fn too_large(file_name: &str) -> Rejection {
    let limit = count(MAX_INSTRUCTIONS, "instruction");
    let message = format!("the program has more than the limit of {limit}");
    let error = Diagnostic::error(codes::LIMIT_EXCEEDED, Place::WholeFile, message);
    Rejection::of_file(file_name, error)
}

/// What each kind of file is translated to.
pub struct Compiled {
    pub bytes: Vec<u8>,
    pub source: Source,
    pub form: Form,
    pub stretches: Stretches,
    /// Where the compiler pushes addresses, in order.
    pub placeholders: Vec<Address>,
    /// In the order of their addresses.
    pub subroutines: Vec<Subroutine>,
    pub lints: Report,
}

impl Compiled {
    /// Decodes the bytes, and makes their listing.
    pub fn into_program(mut self) -> Program {
        let sites = self.take_sites();
        self.lint_infinite_literals(&sites);
        let symbols = self.take_symbols(&sites);
        let is_disassembly = self.form == Form::Disassembly;
        let listing = Rc::new(Listing::new(self.source, is_disassembly, sites, symbols));

        let bytes: Rc<[u8]> = self.bytes.into();
        let mut code = Code {
            ops: decode_everywhere(&bytes),
            bytes: Rc::clone(&bytes),
            placeholders: self.placeholders,
            index: ByteIndex::new(&listing),
            subroutines: self.subroutines,
            has_start_up: bytes.starts_with(&START_UP),
            can_run_on: false,
            form: self.form,
            listing: Rc::clone(&listing),
        };
        if self.form == Form::Statements {
            code.mark_purposes();
            code.mark_running_on();
        }
        Program {
            title: None,
            listing,
            warnings: Vec::new(),
            lints: self.lints.into_diagnostics(),
            image: Box::new(Rc::new(code)),
            executable: Some(Box::new(Binary(bytes))),
        }
    }

    /// Uses up the stretches, so that their memory is free for the ops.
    fn take_sites(&mut self) -> Sites {
        let stretches = mem::take(&mut self.stretches);
        let role = match self.form {
            Form::Statements => SiteRole::Generated,
            Form::Bytecode | Form::Disassembly => SiteRole::Written,
        };
        let mut sites = Sites::default();
        let mut stretches = stretches.iter().peekable();
        let mut span = Span::default();
        for decoded in sweep(&self.bytes) {
            let address = decoded.address;
            while let Some(stretch) = stretches.next_if(|each| each.start <= address) {
                span = stretch.span;
            }
            sites.push(Site {
                role,
                span,
                address,
                bytes: decoded.bytes,
                text: &decoded.op.text(),
            });
        }
        sites.push_past_end(Address::new(self.bytes.len()));
        sites
    }

    /// A float that is too large is rounded to infinity, which its author is unlikely to want.
    fn lint_infinite_literals(&mut self, sites: &Sites) {
        for site in sites.iter() {
            let is_pushf = site.mnemonic() == "pushf";
            // A `byte` line is how an infinity is written on purpose.
            if is_pushf
                && Op::decode(site.bytes).pushed().widened().is_infinite()
                && self.form != Form::Disassembly
                && !self.source.slice(site.span).starts_with("byte")
            {
                let message = "this number is too large for a float, and becomes infinity";
                self.lints.warning(codes::OUT_OF_RANGE, site.span, message);
            }
        }
    }

    fn take_symbols(&mut self, sites: &Sites) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        for subroutine in &mut self.subroutines {
            symbols.push(Symbol {
                name: subroutine.name.clone(),
                method: None,
                instruction: byte_index::search(sites, subroutine.entry.offset()),
            });
            // Completion writes it out before each label, so a huge name must be cut.
            let method: Rc<str> = clip(&subroutine.name).into();
            for label in mem::take(&mut subroutine.labels) {
                symbols.push(Symbol {
                    name: label.name,
                    method: Some(Rc::clone(&method)),
                    instruction: byte_index::search(sites, label.address.offset()),
                });
            }
        }
        symbols
    }
}

/// A program that is ready to run.
pub struct Code {
    /// One for every byte, since a jump can go anywhere.
    pub ops: Vec<Op>,
    pub bytes: Rc<[u8]>,
    /// Where the compiler pushes addresses, in order.
    pub placeholders: Vec<Address>,
    pub index: ByteIndex,
    /// In the order of their addresses.
    pub subroutines: Vec<Subroutine>,
    /// Whether it starts as the compiler's code does.
    pub has_start_up: bool,
    /// Whether a subroutine lacks its last `ret`, and so can run on into the next.
    pub can_run_on: bool,
    pub form: Form,
    pub listing: Rc<Listing>,
}

impl Code {
    /// Other bytes in its place, good only for running: they have no names and no text.
    pub fn with_bytes(&self, bytes: Vec<u8>) -> Self {
        Self {
            ops: decode_everywhere(&bytes),
            has_start_up: bytes.starts_with(&START_UP),
            can_run_on: false,
            bytes: bytes.into(),
            placeholders: Vec::new(),
            index: ByteIndex::empty(self.index.past_end),
            subroutines: Vec::new(),
            form: Form::Bytecode,
            listing: Rc::clone(&self.listing),
        }
    }

    fn mark_purposes(&mut self) {
        for site in self.listing.sites.iter() {
            let Some(subroutine) = self.subroutine_at(site.address) else {
                continue;
            };
            let is_declaration = subroutine.declared_at(site.address).is_some();
            let slots = subroutine.arguments + subroutine.variables.len();
            match self.ops.get_mut(site.address.offset()) {
                Some(op) if is_declaration => op.purpose = Purpose::Declaration,
                Some(op) if op.kind == Kind::PopA => {
                    op.purpose = Purpose::Return;
                    op.literal = slots as i32;
                }
                _ => {}
            }
        }
    }

    fn mark_running_on(&mut self) {
        self.can_run_on = self.subroutines.iter().any(|subroutine| {
            let before = self.kind_near(self.instruction_at(subroutine.entry), -1);
            !matches!(before, None | Some(Kind::Ret | Kind::Jmp | Kind::Halt))
        });
        // Only an instruction that is dispatched by itself looks out for that.
        if self.can_run_on {
            for op in &mut self.ops {
                op.follower = None;
            }
        }
    }

    /// Whether a subroutine starts at an address.
    pub fn is_entry(&self, address: Address) -> bool {
        let subroutine = self.subroutine_at(address);
        subroutine.is_some_and(|subroutine| subroutine.entry == address)
    }

    /// The instruction that an address is part of.
    pub fn instruction_at(&self, address: Address) -> InstructionId {
        self.index.get(address.offset())
    }

    /// What runs if control comes to an address.
    pub fn op_at(&self, address: Address) -> Option<Op> {
        self.ops.get(address.offset()).copied()
    }

    /// The op this many instructions after another, or before it, if the code reaches so far.
    pub fn op_near(&self, instruction: InstructionId, distance: isize) -> Option<Op> {
        let index = instruction.index().checked_add_signed(distance)?;
        if index >= self.index.past_end.index() {
            return None;
        }
        self.op_at(self.listing.site(InstructionId::new(index)).address)
    }

    /// As [`Self::op_near`], for its kind alone.
    pub fn kind_near(&self, instruction: InstructionId, distance: isize) -> Option<Kind> {
        self.op_near(instruction, distance).map(|op| op.kind)
    }

    /// The subroutine that an address lies in.
    pub fn subroutine_at(&self, address: Address) -> Option<&Subroutine> {
        let begun = self
            .subroutines
            .partition_point(|each| each.entry <= address);
        self.subroutines[..begun].last()
    }

    /// The variable whose `decl` is at an address.
    pub fn declared_at(&self, address: Address) -> Option<&Named> {
        self.subroutine_at(address)?.declared_at(address)
    }

    /// "line 12", or "byte 51" where there is no source.
    pub fn place_name(&self, address: Address) -> String {
        self.listing.place_name(self.instruction_at(address))
    }
}
