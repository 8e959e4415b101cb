//! Lays one method out as ops.
//!
//! The ops come in chains. A chain starts at the method's entry, a statement or a jump's target, and
//! goes on until an op that doesn't fall through. So the op after any other is the one that runs next,
//! even where a damaged binary jumps into the middle of an instruction.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};
use std::marker::PhantomData;
use std::ops::Range;
use std::rc::Rc;

use super::lower::lower;
use super::{Cover, Output, tangled_code, too_many_instructions};
use crate::machines::intvm::code::Callee;
use crate::machines::intvm::defect::Defect;
use crate::machines::intvm::op::Op;
use crate::machines::intvm::symbols::{MAX_INSTRUCTIONS, NumberedLabel, SortedStatements};
use crate::machines::intvm::{
    Dialect, Instruction, Kind, Label, Method, Module, Operand, WideRule,
};
use crate::model::{Address, InstructionId, Site, SiteRole, Symbol, numbered_label};
use crate::source::words::clip;
use crate::source::{Diagnostic, PackedVec, Span};

/// The work on one method.
pub(super) struct MethodLinker<'a, D> {
    module: &'a Module,
    method: &'a Method,
    index: usize,
    /// Whether it is a main program that nothing calls.
    is_bare_main: bool,
    statements: &'a SortedStatements,
    /// The method's own, by address.
    labels: &'a mut [Label],
    /// Of all methods.
    numbered_labels: &'a PackedVec<NumberedLabel, 2>,
    /// Where the method's own are among those.
    own_numbered: Range<usize>,
    output: &'a mut Output,
    /// The method's first op.
    entry: InstructionId,
    /// Those whose targets are still to be filled in.
    jumps: Vec<Jump>,
    /// Addresses in the code that are jumped to, and may have no op yet.
    targets: BTreeSet<usize>,
    /// For each label without code that is jumped to, the first op made for it.
    ends: HashMap<usize, InstructionId>,
    /// The op for every jump out of the code, once there is one. They share its defect.
    jump_outside: Option<Op>,
    dialect: PhantomData<D>,
}

struct Jump {
    from: InstructionId,
    /// Narrow, since a damaged binary can have a jump at every byte. Its largest value is outside the code too.
    to_address: u32,
}

impl<'a, D: Dialect> MethodLinker<'a, D> {
    /// Starts on the method with this index.
    pub fn new(
        module: &'a Module,
        index: usize,
        statements: &'a SortedStatements,
        labels: &'a mut [Label],
        numbered_labels: &'a PackedVec<NumberedLabel, 2>,
        output: &'a mut Output,
    ) -> Self {
        let first = numbered_labels.partition_point(|label| label.method < index);
        let end = numbered_labels.partition_point(|label| label.method <= index);
        Self {
            module,
            method: &module.methods[index],
            is_bare_main: module.is_bare_main::<D>(index),
            statements,
            labels,
            numbered_labels,
            own_numbered: first..end,
            index,
            entry: output.sites.next_id(),
            output,
            jumps: Vec::new(),
            targets: BTreeSet::new(),
            ends: HashMap::new(),
            jump_outside: None,
            dialect: PhantomData,
        }
    }

    /// Adds the method's ops, sites and symbols to the output.
    pub fn link(mut self) -> Result<(), Diagnostic> {
        self.output.callees.push(Callee {
            entry: self.entry,
            arguments: self.method.arguments as u32,
            locals: self.method.locals as u32,
        });
        self.lay_chains()?;
        self.resolve_jumps();
        self.add_symbols();
        Ok(())
    }

    /// Lays the entry's chain, and then the others in the order of their addresses.
    fn lay_chains(&mut self) -> Result<(), Diagnostic> {
        self.lay_chain(self.method.code.start)?;
        // Unreachable statements get ops too, so that they are listed and `check` can warn of them.
        let statements = self.statements;
        for statement in statements.addresses_in(self.method.code.clone()) {
            self.lay_targets_below(statement)?;
            self.lay_chain(statement)?;
        }
        self.lay_targets_below(usize::MAX)
    }

    fn lay_targets_below(&mut self, limit: usize) -> Result<(), Diagnostic> {
        while let Some(&target) = self.targets.first()
            && target < limit
        {
            self.targets.remove(&target);
            self.lay_chain(target)?;
        }
        Ok(())
    }

    /// Lays the chain that starts at an address, unless that has an op already.
    fn lay_chain(&mut self, mut address: usize) -> Result<(), Diagnostic> {
        if self.op_at(address).is_some() {
            return Ok(());
        }
        let mut span = self.statements.span_at(self.method.header);
        let mut after_wide = false;
        while !self.is_end(address) {
            if self.output.ops.len() >= MAX_INSTRUCTIONS {
                return Err(too_many_instructions());
            }
            if self.output.ops.len() > self.most_ops() {
                return Err(tangled_code());
            }
            // A jump past a `wide` finds the narrow instruction, so it needs a chain of its own.
            if !after_wide && self.op_at(address).is_none() {
                self.cover(address, true);
            }
            span = self.statements.span_at(address);
            let Ok(instruction) = self.module.decode(address, after_wide) else {
                let defect = Defect::Undecodable { after_wide };
                let op = self.output.faulting(Kind::Invalid, defect);
                let bytes = address..address + 1;
                self.push(op, SiteRole::Written, span, bytes, "(invalid)");
                return Ok(());
            };
            for operand_byte in address + 1..instruction.end() {
                if !self.output.op_at.get(operand_byte).is_start {
                    self.cover(operand_byte, false);
                }
            }
            let kind = self.push_instruction(&instruction, span);
            if !kind.falls_through() {
                return Ok(());
            }
            address = self.address_after(&instruction);
            after_wide = kind == Kind::Wide && self.is_widened(address);
        }
        self.push_end(address, span);
        Ok(())
    }

    /// Sound code has at most an op a byte. Each jump into an instruction lays the code after it
    /// again, and many such would take memory out of all proportion to the file.
    fn most_ops(&self) -> usize {
        const ALLOWED_EXTRA_OPS: usize = 1 << 17;

        self.module.bytes.len() + ALLOWED_EXTRA_OPS
    }

    /// Notes that a byte is part of the next op.
    fn cover(&mut self, address: usize, is_start: bool) {
        let op = self.output.sites.next_id();
        self.output.op_at.set(address, Cover { op, is_start });
    }

    /// The instruction's end, or the method's if the instruction reaches over that.
    fn address_after(&self, instruction: &Instruction) -> usize {
        let mut inside = instruction.address + 1..instruction.end();
        let method_end = inside.find(|&address| self.is_end(address));
        method_end.unwrap_or(instruction.end())
    }

    /// Whether a `wide` that is a step of its own changes the instruction at this address.
    fn is_widened(&self, address: usize) -> bool {
        let decoded = self.module.decode(address, true);
        self.module.set.wide == WideRule::OwnStep && decoded.is_ok_and(|next| next.is_wide)
    }

    /// Adds an instruction's op, and returns its kind.
    fn push_instruction(&mut self, instruction: &Instruction, span: Span) -> Kind {
        let op = match lower::<D>(self.module, self.method, self.is_bare_main, instruction) {
            Ok(op) => op,
            Err(defect @ Defect::OwnError { .. }) => self.output.faulting(Kind::Abort, defect),
            Err(defect) => self.output.faulting(Kind::Faulty, defect),
        };
        let role = self.role_for(span);
        let text = self.text_of(instruction);
        let bytes = instruction.address..instruction.end();
        let from = self.push(op, role, span, bytes, &text);
        // An instruction of unknown meaning that has a label is taken for a branch.
        if let Some(to_address) = instruction.target() {
            self.jumps.push(Jump {
                from,
                to_address: u32::try_from(to_address).unwrap_or(u32::MAX),
            });
            if to_address < self.module.bytes.len() && !self.is_end(to_address) {
                self.targets.insert(to_address);
            }
        }
        op.kind
    }

    /// The role of the next site. If the last one has the same span, both count as generated.
    fn role_for(&mut self, span: Span) -> SiteRole {
        let sites = &mut self.output.sites;
        let Some(previous) = sites.next_id().previous() else {
            return SiteRole::Written;
        };
        let site = sites.get(previous);
        if site.span != span || site.role == SiteRole::PastEnd {
            return SiteRole::Written;
        }
        sites.set_role(previous, SiteRole::Generated);
        SiteRole::Generated
    }

    /// Such as `ILOAD n`.
    fn text_of(&self, instruction: &Instruction) -> String {
        let mut text = instruction.entry.mnemonic.clone();
        for (operand, value) in instruction.typed_operands() {
            text.push(' ');
            text += &match self.operand_name(instruction, operand, value as usize) {
                // A name that is written once can stand for an operand of every instruction.
                Some(name) => clip(name),
                None => Cow::from(self.unnamed_operand(instruction, operand, value)),
            };
        }
        text
    }

    fn unnamed_operand(&self, instruction: &Instruction, operand: Operand, value: i32) -> String {
        match instruction.target() {
            Some(target) if operand == Operand::Label && self.has_numbered_label(target) => {
                numbered_label(Address::new(target))
            }
            _ => self.module.operand_text(self.method, operand, value),
        }
    }

    fn is_labelled(&self, address: usize) -> bool {
        self.label_at(address).is_some() || self.has_numbered_label(address)
    }

    fn has_numbered_label(&self, address: usize) -> bool {
        let wanted = NumberedLabel {
            method: self.index,
            address,
        };
        let position = self.numbered_labels.partition_point(|label| label < wanted);
        self.own_numbered.contains(&position) && self.numbered_labels.get(position) == wanted
    }

    fn operand_name(
        &self,
        instruction: &Instruction,
        operand: Operand,
        index: usize,
    ) -> Option<&str> {
        if operand == Operand::Label {
            return self.label_at(instruction.target()?);
        }
        if operand == Operand::Method
            && let Some(builtin) = D::builtin(index)
        {
            return Some(builtin.name);
        }
        self.module.operand_name(self.method, operand, index)
    }

    /// The first label at an address.
    fn label_at(&self, address: usize) -> Option<&str> {
        let below = self.labels.partition_point(|label| label.address < address);
        let label = self.labels.get(below)?;
        (label.address == address).then_some(label.name.as_str())
    }

    fn resolve_jumps(&mut self) {
        for Jump { from, to_address } in std::mem::take(&mut self.jumps) {
            let to_address = to_address as usize;
            let target = match self.op_at(to_address) {
                Some(target) => target,
                None => {
                    // One for each jump, so that the fault is reported at the jump that was taken.
                    let span = self.output.sites.get(from).span;
                    let end = self.push_end(to_address, span);
                    if self.is_labelled(to_address) {
                        self.ends.entry(to_address).or_insert(end);
                    }
                    end
                }
            };
            let op = &mut self.output.ops[from.index()];
            if op.kind.jumps() {
                *op = Op::jump(op.kind, target);
            } else {
                let target = Some(target);
                self.output.defects[op.defect()] = Defect::UnknownMeaning { target };
            }
        }
    }

    fn add_symbols(&mut self) {
        self.output.symbols.push(Symbol {
            name: self.method.name.clone(),
            method: None,
            instruction: self.entry,
        });
        // Completion writes it out before each label, so a huge name must be cut.
        let method_name: Rc<str> = clip(&self.method.name).into();
        for label in std::mem::take(&mut self.labels) {
            if let Some(instruction) = self.op_labelled(label.address) {
                self.output.symbols.push(Symbol {
                    name: std::mem::take(&mut label.name).into(),
                    method: Some(Rc::clone(&method_name)),
                    instruction,
                });
            } else {
                self.output.labels_without_op.push(Label {
                    name: std::mem::take(&mut label.name),
                    ..*label
                });
            }
        }
        for position in self.own_numbered.clone() {
            let label = self.numbered_labels.get(position);
            if let Some(instruction) = self.op_labelled(label.address) {
                self.output.numbered_labels.push(instruction);
            }
        }
    }

    /// The op that a label at an address stands for, if anything leads there.
    fn op_labelled(&self, address: usize) -> Option<InstructionId> {
        self.op_at(address).or(self.ends.get(&address).copied())
    }

    /// Adds the op that a run meets at an address where the method has no code.
    fn push_end(&mut self, address: usize, span: Span) -> InstructionId {
        let op = if !self.is_end(address) {
            let output = &mut *self.output;
            *self
                .jump_outside
                .get_or_insert_with(|| output.faulting(Kind::PastEnd, Defect::JumpOutside))
        } else if self.is_bare_main {
            Op::plain(Kind::End)
        } else {
            self.output.faulting(Kind::PastEnd, Defect::PastEnd)
        };
        let address = address.min(self.module.bytes.len());
        self.push(op, SiteRole::PastEnd, span, address..address, "")
    }

    fn push(
        &mut self,
        op: Op,
        role: SiteRole,
        span: Span,
        bytes: Range<usize>,
        text: &str,
    ) -> InstructionId {
        let site = Site {
            role,
            span,
            address: Address::new(bytes.start),
            bytes: &self.module.bytes[bytes],
            text,
        };
        self.output.push(op, site)
    }

    /// This method's op for an address, if it has one yet.
    fn op_at(&self, address: usize) -> Option<InstructionId> {
        if address >= self.module.bytes.len() {
            return None;
        }
        let Cover { op, is_start } = self.output.op_at.get(address);
        (is_start && op >= self.entry).then_some(op)
    }

    /// Whether a run that comes to this address has left the method.
    fn is_end(&self, address: usize) -> bool {
        address == self.module.bytes.len()
            || (self.module.has_method_ends && address == self.method.code.end)
    }
}
