//! The IJVM program in the machine's memory. Only the microcode gives its opcodes a meaning.
//!
//! It is loaded by its own machine, and what the Mic-1 needs is taken from its executable and listing.

mod image;
mod method;

use self::image::MemoryImage;
pub use self::method::Method;
use super::dialect::Dialect;
use crate::machines::{detect, ijvm, jas, load};
use crate::model::{ExecutableOptions, InstructionId, Listing, Program, Setup, Site, SiteRole, Vm};
use crate::source::words::count;
use crate::source::{Diagnostic, File, Place, Rejection, codes};

/// The word address of the constant pool in MMV, which is also where its text must end.
pub const MMV_POOL: usize = 0x4000;

/// MMV's pool must end where main's variables start.
const MMV_POOL_WORDS: usize = 0x4000;

/// The opcode of WIDE, which a listing shows as a part of the instruction after it.
pub const WIDE: u8 = 0xC4;

/// A program's bytes, with its names and lines.
pub struct IjvmProgram {
    /// That of the microcode that can run it.
    pub dialect: Dialect,
    pub image: MemoryImage,
    /// In the order of their addresses.
    pub methods: Vec<Method>,
    /// The index of the one that a run starts in.
    pub main: usize,
    /// As its own machine loaded it.
    pub loaded: Program,
    /// That machine at step 0, which knows the names of variables and the course's trace.
    pub own_machine: Box<dyn Vm>,
    /// Without its folder.
    file_name: String,
    /// For each byte of the text, the instruction that it is part of or else the nearest before it.
    site_at: Vec<InstructionId>,
    /// For each opcode, the first instruction that has it.
    first_use: [Option<InstructionId>; 256],
}

impl IjvmProgram {
    /// Assembles or reads a program of either IJVM dialect.
    pub fn load(file: &File, table: Option<&File>) -> Result<Self, Rejection> {
        let (dialect, machine) = match detect(file, table) {
            Ok(machine) if machine.id == ijvm::MACHINE.id => (Dialect::Aarhus, machine),
            _ => (Dialect::Mmv, &jas::MACHINE),
        };
        let loaded = load(machine, file, table)?;
        Self::new(dialect, loaded, file.base_name())
            .map_err(|error| Rejection::of_file(&file.name, error))
    }

    fn new(dialect: Dialect, loaded: Program, file_name: &str) -> Result<Self, Diagnostic> {
        let executable = loaded.executable.as_ref().expect("both IJVMs have one");
        let bytes = executable.to_bytes(ExecutableOptions::default());
        let image = MemoryImage::read(&bytes, dialect).expect("it has just been written");
        if dialect == Dialect::Mmv {
            check_size(&image)?;
        }
        let mut methods = method::all(&loaded.listing, &image, dialect);
        let main_header = image.main_index.map_or(0, |index| image.constants[index]);
        let main = methods
            .iter()
            .position(|method| method.header == main_header as usize);
        let main = main.expect("every program has a main method");
        let setup = Setup {
            arguments: vec!["0".into(); methods[main].arguments.saturating_sub(1)],
            ..Setup::default()
        };
        let own_machine = loaded.image.boot(&setup)?;
        if dialect == Dialect::Mmv {
            methods[main].locals = methods[main].variable_names(&*own_machine).len();
        }
        Ok(Self {
            site_at: sites_by_byte(&loaded.listing, image.text.len()),
            first_use: first_uses(&loaded.listing),
            file_name: file_name.into(),
            dialect,
            image,
            methods,
            main,
            loaded,
            own_machine,
        })
    }

    /// Its text and its instructions.
    pub fn listing(&self) -> &Listing {
        &self.loaded.listing
    }

    /// The value that CPP starts with.
    pub fn pool_address(&self) -> usize {
        match self.dialect {
            Dialect::Mmv => MMV_POOL,
            Dialect::Aarhus => self.image.text.len().div_ceil(4),
        }
    }

    /// The address just past the pool, where the Aarhus tools start their stack.
    pub fn pool_end(&self) -> usize {
        self.pool_address() + self.image.constants.len()
    }

    /// The words that main is called with after its object reference, or why it can't be.
    pub fn main_arguments(&self, setup: &Setup) -> Result<Vec<i32>, Diagnostic> {
        let vm = self.loaded.image.boot(setup)?;
        let cells = vm.frame(vm.innermost_frame()).parameters;
        let numbers = cells.filter_map(|cell| vm.read(cell)?.as_integer());
        Ok(numbers.map(|number| number as i32).collect())
    }

    /// The instruction to show for an address. Outside the text that is the last one.
    #[inline]
    pub fn site_at(&self, address: i32) -> InstructionId {
        let site = self.site_at.get(address as usize).or(self.site_at.last());
        site.copied().unwrap_or(InstructionId::new(0))
    }

    /// The instruction that starts at exactly this address.
    pub fn instruction_at(&self, address: i32) -> Option<InstructionId> {
        let &instruction = self.site_at.get(address as usize)?;
        let site = self.listing().site(instruction);
        (site.address.offset() == address as usize).then_some(instruction)
    }

    /// The index of the method that holds an address.
    pub fn method_at(&self, address: i32) -> Option<usize> {
        let address = address as usize;
        if address >= self.image.text.len() {
            return None;
        }
        let started = self
            .methods
            .partition_point(|method| method.header <= address);
        started.checked_sub(1)
    }

    /// The method that an instruction of the listing belongs to.
    pub fn method_of(&self, instruction: InstructionId) -> &Method {
        let started = self
            .methods
            .partition_point(|method| method.entry <= instruction);
        &self.methods[started - 1]
    }

    /// The first instruction that has an opcode.
    pub fn first_use(&self, opcode: u8) -> Option<InstructionId> {
        self.first_use[usize::from(opcode)]
    }

    /// What the program calls an opcode, if it has it.
    pub fn mnemonic(&self, opcode: u8) -> Option<&str> {
        let site = self.listing().site(self.first_use(opcode)?);
        if has_wide_prefix(site) {
            return Some("WIDE");
        }
        Some(site.mnemonic())
    }

    /// "line 4 of fib.jas"
    pub fn place_name(&self, instruction: InstructionId) -> String {
        format!(
            "{} of {}",
            self.listing().place_name(instruction),
            self.file_name
        )
    }
}

/// Whether an instruction's bytes start with a WIDE that has no site of its own.
pub fn has_wide_prefix(site: Site) -> bool {
    matches!(site.bytes, [WIDE, _, _, _, ..])
}

fn check_size(image: &MemoryImage) -> Result<(), Diagnostic> {
    let limit = if image.text.len() > 4 * MMV_POOL {
        count(4 * MMV_POOL, "byte") + " of code"
    } else if image.constants.len() > MMV_POOL_WORDS {
        count(MMV_POOL_WORDS, "constant")
    } else {
        return Ok(());
    };
    let message = format!("the Mic-1 has room for only {limit}");
    Err(Diagnostic::error(
        codes::LIMIT_EXCEEDED,
        Place::WholeFile,
        message,
    ))
}

fn sites_by_byte(listing: &Listing, text_length: usize) -> Vec<InstructionId> {
    let mut starts = vec![None; text_length];
    for id in listing.sites.ids().rev() {
        let site = listing.site(id);
        if site.role != SiteRole::PastEnd {
            starts[site.address.offset()] = Some(id);
        }
    }
    let mut latest = InstructionId::new(0);
    let mut sites = Vec::new();
    for start in starts {
        latest = start.unwrap_or(latest);
        sites.push(latest);
    }
    sites
}

fn first_uses(listing: &Listing) -> [Option<InstructionId>; 256] {
    let mut first_use = [None; 256];
    for id in listing.sites.ids() {
        let site = listing.site(id);
        // A byte that the table doesn't have is listed with a remark in brackets.
        if let Some(&opcode) = site.bytes.first()
            && !site.text.starts_with('(')
        {
            first_use[usize::from(opcode)].get_or_insert(id);
        }
    }
    first_use
}
