//! A loaded microprogram, ready to run.

use std::rc::Rc;

use super::audit::InstructionAuditor;
use super::codes::NO_MICROCODE;
use super::dialect::Dialect;
use super::editor::MicroEditor;
use super::listing::MicroListing;
use super::microinstruction::STORE_WORDS;
use super::op::Op;
use super::program::IjvmProgram;
use super::state::Mic1;
use super::store::{HALT_ADDRESS, Placement, Store};
use super::trace::AarhusTrace;
use super::{costs, flow};
use crate::model::{
    Auditor, Cost, CycleTrace, Editor, FlowGraph, Image, InstructionId, Listing, Program, Setup,
    SiteRole, Vm,
};
use crate::source::{Diagnostic, Place};

/// All that stays the same during a run. Every copy of the machine shares it.
pub struct Code {
    pub store: Store,
    /// One for each address.
    pub ops: Box<[Op; STORE_WORDS]>,
    pub listing: Rc<Listing>,
    pub program: Option<Rc<IjvmProgram>>,
}

impl Code {
    /// Decodes a store.
    pub fn new(store: Store, micro: MicroListing, program: Option<IjvmProgram>) -> Self {
        // A disassembly too has its places named by line, since a word has no byte address.
        let listing = Listing::new(micro.source, false, micro.sites, micro.symbols);
        Self {
            ops: decode(&store, |address| micro.site_at[address]),
            store,
            listing: Rc::new(listing),
            program: program.map(Rc::new),
        }
    }

    /// The same program on another store. The listing no longer fits, so it is only good for running.
    pub fn with_store(&self, store: Store) -> Self {
        Self {
            ops: decode(&store, |address| self.ops[address].site),
            store,
            listing: Rc::clone(&self.listing),
            program: self.program.clone(),
        }
    }

    /// Whose rules it runs by.
    #[inline(always)]
    pub fn dialect(&self) -> Dialect {
        self.store.dialect
    }

    /// The op at an address.
    #[inline(always)]
    pub fn op(&self, address: u16) -> &Op {
        &self.ops[usize::from(address) % STORE_WORDS]
    }

    /// "iadd+2", or "0x0FF" for a word that has no line.
    pub fn name_at(&self, address: u16) -> String {
        let site = self.listing.site(self.op(address).site);
        let has_line = !matches!(
            self.store.placement(address),
            Placement::Default | Placement::Unused
        );
        if has_line
            && site.role != SiteRole::PastEnd
            && site.address.offset() == usize::from(address)
        {
            site.mnemonic().into()
        } else {
            format!("0x{address:03X}")
        }
    }

    /// The mnemonic of an opcode, if the program has it.
    pub fn mnemonic(&self, opcode: u8) -> Option<&str> {
        self.program.as_ref()?.mnemonic(opcode)
    }

    /// A warning for each opcode that the program has and the microcode lacks.
    pub fn missing_opcodes(&self) -> Vec<Diagnostic> {
        let Some(program) = &self.program else {
            return Vec::new();
        };
        // The line that would jump to the missing code is the nearest thing to a place.
        let main_loop = self.ops.iter().find(|op| op.word.begins_instruction());
        let at_main_loop = main_loop.map_or(Place::WholeFile, |op| self.listing.place_of(op.site));
        let mut warnings = Vec::new();
        for opcode in (0..=u8::MAX).filter(|&opcode| !self.has_code_for(opcode)) {
            let (Some(id), Some(mnemonic)) = (program.first_use(opcode), program.mnemonic(opcode))
            else {
                continue;
            };
            let place = program.place_name(id);
            let message = format!("there is no microcode for {mnemonic}, which is on {place}");
            let warning = Diagnostic::warning(NO_MICROCODE, at_main_loop, message);
            warnings.push(warning.with_hint(self.fixing_hint(opcode.into())));
        }
        warnings
    }

    /// Whether JMPC finds a line that is meant for an opcode.
    pub fn has_code_for(&self, opcode: u8) -> bool {
        let address = u16::from(opcode);
        let halts = self.dialect() == Dialect::Mmv && address == HALT_ADDRESS;
        let placement = self.store.placement(address);
        halts || matches!(placement, Placement::Fixed | Placement::Unknown)
    }

    /// How to put a line at an address.
    pub fn fixing_hint(&self, address: u16) -> String {
        let directive = match self.dialect() {
            Dialect::Mmv => format!(".label NAME 0x{address:02X}"),
            Dialect::Aarhus => format!("NAME = 0x{address:02X}:"),
        };
        format!(
            "an instruction's first line must lie at its opcode: put it there with `{directive}`"
        )
    }
}

fn decode(store: &Store, site_at: impl Fn(usize) -> InstructionId) -> Box<[Op; STORE_WORDS]> {
    let op_at = |address: usize| Op::decode(store, address as u16, site_at(address));
    Box::new(std::array::from_fn(op_at))
}

impl Image for Rc<Code> {
    fn boot(&self, setup: &Setup) -> Result<Box<dyn Vm>, Diagnostic> {
        Ok(Box::new(Mic1::boot(Rc::clone(self), setup)?))
    }

    fn flow(&self) -> FlowGraph {
        flow::graph(self)
    }

    fn editor(&self) -> Option<Box<dyn Editor + '_>> {
        if self.store.placement(0) == Placement::Unknown {
            return None;
        }
        Some(Box::new(MicroEditor::new(self)))
    }

    fn interpreted(&self) -> Option<&Program> {
        Some(&self.program.as_ref()?.loaded)
    }

    fn costs(&self) -> Vec<Cost> {
        costs::of_instructions(self)
    }

    fn auditor(&self) -> Option<Box<dyn Auditor>> {
        let program = Rc::clone(self.program.as_ref()?);
        Some(Box::new(InstructionAuditor::new(program)))
    }

    fn cycle_trace(&self, detailed: &[String]) -> Option<Box<dyn CycleTrace>> {
        if self.dialect() != Dialect::Aarhus {
            return None;
        }
        Some(Box::new(AarhusTrace::new(self, detailed)))
    }
}
