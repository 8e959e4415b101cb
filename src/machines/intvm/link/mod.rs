//! Decodes a module once: each method's reachable bytes become ops, in step with the listing's sites.

mod leftovers;
mod lower;
mod method;

use std::rc::Rc;
use std::sync::Arc;

pub(super) use self::lower::lower_variable;
use self::method::MethodLinker;
use super::code::{Callee, Footprint};
use super::defect::Defect;
use super::fuse::Plans;
use super::op::Op;
use super::symbols::MAX_INSTRUCTIONS;
use super::{Code, Dialect, FrontEnd, Kind, Label, Module, Symbols};
use crate::model::{Executable, InstructionId, Listing, Program, Site, Sites, Symbol};
use crate::source::words::count;
use crate::source::{
    Diagnostic, Packable, PackedVec, Place, Rejection, Report, Severity, Source, codes,
};

/// Room for the ops that stand past the end of the code.
const SPARE_OPS: usize = 16;

/// A module with the text that it is shown as.
pub struct Linked {
    /// The executable shares it.
    pub module: Arc<Module>,
    pub symbols: Symbols,
    /// The source, or else the disassembly.
    pub source: Source,
    pub is_disassembly: bool,
    /// What the assembler or loader has to say on every use.
    pub warnings: Vec<Diagnostic>,
    /// What it noticed that only `check` and the gutter mention.
    pub lints: Vec<Diagnostic>,
}

impl Linked {
    /// Links it for a dialect. `extra` is what that keeps for its panes.
    pub fn into_program<D: FrontEnd>(
        mut self,
        extra: D::Extra,
        executable: impl Executable + 'static,
    ) -> Result<Program, Rejection> {
        let definitions = std::mem::take(&mut self.symbols.definitions);
        let output = link::<D>(&self.module, self.symbols)
            .map_err(|error| Rejection::of_file(&self.source.name, error))?;
        let plans = Plans::new(output.ops);
        let mut listing = Listing::new(
            self.source,
            self.is_disassembly,
            output.sites,
            output.symbols,
        );
        listing.numbered_labels = output.numbered_labels;
        let code = Code::<D> {
            footprint: Footprint {
                code_bytes: self.module.bytes.len(),
                pool_words: self.module.constants.len(),
            },
            module: self.module,
            listing: Rc::new(listing),
            extra: Rc::new(extra),
            plans,
            callees: output.callees,
            defects: output.defects,
            definitions,
            labels_without_op: output.labels_without_op,
            is_changed: false,
        };
        let mut lints = self.lints;
        lints.extend(defect_lints(&code));
        Ok(Program {
            title: None,
            listing: Rc::clone(&code.listing),
            warnings: self.warnings,
            lints,
            image: Box::new(Rc::new(code)),
            executable: Some(Box::new(executable)),
        })
    }
}

/// What has been laid out so far.
#[derive(Default)]
struct Output {
    ops: Vec<Op>,
    /// One for each op.
    sites: Sites,
    symbols: Vec<Symbol>,
    callees: Vec<Callee>,
    defects: Vec<Defect>,
    labels_without_op: Vec<Label>,
    /// The ops that have a numbered label.
    numbered_labels: PackedVec<InstructionId, 1>,
    /// For each address, its op in the latest method that reached it.
    op_at: PackedVec<Cover, 2>,
}

/// The op that a byte of code is part of. Operands have theirs only so that the table packs well.
struct Cover {
    op: InstructionId,
    /// Whether a jump to the byte leads to that op.
    is_start: bool,
}

impl Packable<2> for Cover {
    fn pack(self) -> [u32; 2] {
        [self.op.index() as u32, self.is_start.into()]
    }

    fn unpack([op, is_start]: [u32; 2]) -> Self {
        Self {
            op: InstructionId::new(op as usize),
            is_start: is_start == 1,
        }
    }
}

impl Output {
    /// Adds an op and its site.
    fn push(&mut self, op: Op, site: Site) -> InstructionId {
        self.ops.push(op);
        self.sites.push(site)
    }

    /// An op that can only fault.
    fn faulting(&mut self, kind: Kind, defect: Defect) -> Op {
        self.defects.push(defect);
        Op::faulting(kind, self.defects.len() - 1)
    }
}

fn link<D: Dialect>(module: &Module, symbols: Symbols) -> Result<Output, Diagnostic> {
    if symbols.statements.is_over_limit() {
        return Err(too_many_instructions());
    }
    let statements = symbols.statements.sorted();
    let mut labels = symbols.labels;
    if !labels.is_sorted_by_key(|label| (label.method, label.address)) {
        labels.sort_by_key(|label| (label.method, label.address));
    }
    let mut output = Output {
        // Growing would leave the smaller copies behind in the process's memory.
        ops: Vec::with_capacity(module.bytes.len().min(MAX_INSTRUCTIONS) + SPARE_OPS),
        op_at: PackedVec::zeroed(module.bytes.len()),
        ..Output::default()
    };
    for method in 0..module.methods.len() {
        let first = labels.partition_point(|label| label.method < method);
        let end = labels.partition_point(|label| label.method <= method);
        let labels = &mut labels[first..end];
        let linker = MethodLinker::<D>::new(
            module,
            method,
            &statements,
            labels,
            &symbols.numbered_labels,
            &mut output,
        );
        linker.link()?;
    }
    output.op_at = PackedVec::default();
    leftovers::mark_tidy_exits::<D>(&mut output.ops, &output.callees);
    Ok(output)
}

/// A warning for each instruction that is sure to fault, other than the program's own `ERR`.
fn defect_lints<D: Dialect>(code: &Code<D>) -> Vec<Diagnostic> {
    let mut report = Report::default();
    for instruction in code.listing.sites.ids() {
        if matches!(code.op(instruction).kind, Kind::Faulty | Kind::Invalid) {
            let place = code.listing.place_of(instruction);
            let mut lint = code.defect_at(instruction).at(place);
            lint.severity = Severity::Warning;
            report.add(lint);
        }
    }
    report.into_diagnostics()
}

/// The error for a program that has more than [`MAX_INSTRUCTIONS`].
pub fn too_many_instructions() -> Diagnostic {
    let limit = count(MAX_INSTRUCTIONS, "instruction");
    let message = format!("the program has more than the limit of {limit}");
    Diagnostic::error(codes::LIMIT_EXCEEDED, Place::WholeFile, message)
}

fn tangled_code() -> Diagnostic {
    let message = "the file is damaged: too many of its jumps lead into the middle of instructions \
                   or methods";
    Diagnostic::error(codes::LIMIT_EXCEEDED, Place::WholeFile, message)
}
