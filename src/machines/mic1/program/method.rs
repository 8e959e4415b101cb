//! A method of the IJVM program, as far as its frames need it.

use std::cell::OnceCell;

use super::image::MemoryImage;
use crate::machines::mic1::dialect::Dialect;
use crate::model::{InstructionId, Listing, Vm};

/// The numbers of arguments and of locals, in two bytes each.
const HEADER_BYTES: usize = 4;

/// Where a method lies, and what its frame holds.
pub struct Method {
    pub name: String,
    /// The address by which the constant pool names it.
    pub header: usize,
    /// The address of its first instruction.
    pub start: usize,
    pub entry: InstructionId,
    /// The values that a call takes, the object reference included.
    pub arguments: usize,
    pub locals: usize,
    /// Looked up when they are first shown, since a header can declare tens of thousands.
    names: OnceCell<Vec<String>>,
}

/// The methods that a listing names. MMV's main has no header, and is given no variables.
pub fn all(listing: &Listing, image: &MemoryImage, dialect: Dialect) -> Vec<Method> {
    let mut methods = Vec::new();
    for symbol in listing
        .symbols
        .iter()
        .filter(|symbol| symbol.method.is_none())
    {
        let start = listing.site(symbol.instruction).address.offset();
        let mut method = Method {
            name: symbol.name.clone(),
            header: start,
            start,
            entry: symbol.instruction,
            arguments: 0,
            locals: 0,
            names: OnceCell::new(),
        };
        if dialect == Dialect::Aarhus || !methods.is_empty() {
            method.header = start - HEADER_BYTES;
            let field =
                |at: usize| usize::from(u16::from_be_bytes([image.text[at], image.text[at + 1]]));
            method.arguments = field(method.header);
            method.locals = field(method.header + 2);
        }
        methods.push(method);
    }
    methods
}

impl Method {
    /// How many arguments and locals it has.
    pub fn slots(&self) -> usize {
        self.arguments + self.locals
    }

    /// By slot, as the program's own machine calls them.
    pub fn variable_names(&self, own_machine: &dyn Vm) -> &[String] {
        self.names.get_or_init(|| {
            let names = own_machine.variable_names_at(self.entry);
            names.expect("IJVM's code settles its variables")
        })
    }
}
