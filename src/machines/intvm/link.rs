//! Decodes a module once: each method's reachable bytes become ops, in step with the listing's sites.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::code::Callee;
use super::fuse::Plans;
use super::lower::lower;
use super::op::Op;
use super::{
    Code, Dialect, FrontEnd, Instruction, Kind, Layout, Module, Operand, Symbols, WideRule,
};
use crate::model::{Executable, Fault, Listing, Program, Site, SiteRole, Symbol};
use crate::source::{Diagnostic, Place, Rejection, Source, Span};

/// Only a damaged binary, whose methods all run through each other, comes near this.
const MAX_OPS: usize = 1 << 21;

/// A module with the text that it is shown as.
pub struct Linked {
    pub module: Module,
    pub symbols: Symbols,
    pub source: Source,
    pub is_disassembly: bool,
    pub warnings: Vec<Diagnostic>,
    pub lints: Vec<Diagnostic>,
}

impl Linked {
    pub fn into_program<D: FrontEnd>(
        self,
        extra: D::Extra,
        executable: impl Executable + 'static,
    ) -> Result<Program, Rejection> {
        let Self {
            module,
            symbols,
            source,
            is_disassembly,
            warnings,
            mut lints,
        } = self;
        let label_names = symbols
            .labels
            .iter()
            .rev()
            .map(|label| ((label.method, label.address), &*label.name));
        let mut linker = Linker {
            module: &module,
            symbols: &symbols,
            label_names: label_names.collect(),
            out: Output::default(),
        };
        for method in 0..module.methods.len() {
            linker
                .lay_out::<D>(method)
                .map_err(|error| Rejection::of_file(&source.name, error))?;
        }
        let Output {
            ops,
            sites,
            symbols,
            callees,
            faults,
        } = linker.out;
        let listing = Rc::new(Listing::new(source, is_disassembly, sites, symbols));
        for (index, op) in ops
            .iter()
            .enumerate()
            .filter(|(_, op)| matches!(op.kind, Kind::Faulty | Kind::Invalid))
        {
            let Fault { message, hint, .. } = faults[op.a as usize].clone();
            lints.push(Diagnostic {
                hint,
                ..Diagnostic::warning(
                    crate::source::codes::UNSORTED,
                    listing.place_of(crate::model::InstructionId::new(index)),
                    message,
                )
            });
        }
        let code = Code::<D> {
            module,
            listing: listing.clone(),
            extra,
            plans: Plans::new(&ops),
            ops,
            callees,
            faults,
        };
        let (image, executable) = (Box::new(Rc::new(code)), Box::new(executable));
        Ok(Program {
            title: None,
            listing,
            warnings,
            lints,
            image,
            executable: Some(executable),
        })
    }
}

#[derive(Default)]
struct Output {
    ops: Vec<Op>,
    sites: crate::model::Sites,
    symbols: Vec<Symbol>,
    callees: Vec<Callee>,
    faults: Vec<Fault>,
}

struct Linker<'a> {
    module: &'a Module,
    symbols: &'a Symbols,
    label_names: HashMap<(usize, usize), &'a str>,
    out: Output,
}

impl Linker<'_> {
    /// Lays a method out in chains, so that an op that falls through is always followed by the next.
    fn lay_out<D: Dialect>(&mut self, index: usize) -> Result<(), Diagnostic> {
        let method = &self.module.methods[index];
        let entry = self.out.ops.len();
        let (arguments, locals) = (method.arguments as u32, method.locals as u32);
        self.out.callees.push(Callee {
            entry: entry as u32,
            arguments,
            locals,
        });
        self.out.symbols.push(Symbol {
            name: method.name.clone(),
            method: None,
            instruction: crate::model::InstructionId::new(entry),
        });

        let mut placed = HashMap::new();
        let mut jumps = Vec::new();
        let mut starts: BTreeSet<usize> = self
            .symbols
            .statements
            .range(method.code.clone())
            .map(|(&at, _)| at)
            .collect();
        let mut next_start = Some(method.code.start);
        while let Some(start) = next_start {
            if !placed.contains_key(&start) {
                let known_jumps = jumps.len();
                self.lay_chain::<D>(index, start, &mut placed, &mut jumps)?;
                let targets = jumps[known_jumps..].iter().map(|&(_, target)| target);
                starts.extend(targets.filter(|&target| {
                    !self.is_end(index, target) && target < self.module.bytes.len()
                }));
            }
            next_start = starts.pop_first();
        }
        let mut ends = HashMap::new();
        for (jump, target) in jumps {
            let resolved = placed.get(&target).copied().unwrap_or_else(|| {
                // One for each jump, so that the fault is reported at the jump that was taken.
                let end = self.push_end::<D>(
                    index,
                    target,
                    self.out
                        .sites
                        .get(crate::model::InstructionId::new(jump))
                        .span,
                );
                ends.entry(target).or_insert(end);
                end
            });
            self.out.ops[jump].a = resolved as i32;
        }
        let first_label = self
            .symbols
            .labels
            .partition_point(|label| label.method < index);
        for label in self.symbols.labels[first_label..]
            .iter()
            .take_while(|label| label.method == index)
        {
            if let Some(&instruction) = placed.get(&label.address).or(ends.get(&label.address)) {
                let method = Some(method.name.clone());
                self.out.symbols.push(Symbol {
                    name: label.name.clone(),
                    method,
                    instruction: crate::model::InstructionId::new(instruction),
                });
            }
        }
        Ok(())
    }

    fn lay_chain<D: Dialect>(
        &mut self,
        method: usize,
        mut address: usize,
        placed: &mut HashMap<usize, usize>,
        jumps: &mut Vec<(usize, usize)>,
    ) -> Result<(), Diagnostic> {
        let mut span = self.span_at(self.module.methods[method].header);
        let mut after_wide = false;
        while !self.is_end(method, address) {
            let index = self.out.ops.len();
            if index >= MAX_OPS {
                let message =
                    format!("the program has more than the limit of {MAX_OPS} instructions");
                return Err(Diagnostic::error(
                    crate::source::codes::UNSORTED,
                    Place::WholeFile,
                    message,
                ));
            }
            if !after_wide {
                placed.entry(address).or_insert(index);
            }
            span = self.span_at(address);
            let instruction = match self.module.decode(address, after_wide) {
                Ok(instruction) => instruction,
                Err(cause) => {
                    let entry = self
                        .module
                        .bytes
                        .get(address)
                        .and_then(|&opcode| self.module.set.with_opcode(opcode));
                    let is_added = D::LAYOUT == Layout::Linked && entry.is_none();
                    let hint = is_added
                        .then(|| "if your course added it, name its table with `--spec`".into());
                    let op = self.faulting(
                        Kind::Invalid,
                        Fault {
                            code: crate::source::codes::UNSORTED,
                            message: cause,
                            hint,
                        },
                    );
                    self.push(
                        op,
                        SiteRole::Written,
                        span,
                        address..address + 1,
                        "(invalid)".into(),
                    );
                    return Ok(());
                }
            };
            let op = self.push_instruction::<D>(method, &instruction, span);
            if op.kind.jumps() {
                jumps.extend(instruction.target().map(|target| (index, target)));
            }
            if !op.kind.falls_through() {
                return Ok(());
            }
            after_wide = op.kind == Kind::Wide && self.module.set.wide == WideRule::OwnStep;
            address = (address + 1..instruction.end())
                .find(|&at| self.is_end(method, at))
                .unwrap_or(instruction.end());
            after_wide &= self
                .module
                .decode(address, true)
                .is_ok_and(|next| next.is_wide);
        }
        self.push_end::<D>(method, address, span);
        Ok(())
    }

    fn push_instruction<D: Dialect>(
        &mut self,
        method: usize,
        instruction: &Instruction,
        span: Span,
    ) -> Op {
        let op = match lower::<D>(self.module, method, instruction) {
            Ok(Op {
                kind: Kind::Abort,
                a,
                ..
            }) => {
                let message = self
                    .module
                    .messages
                    .get(a as usize)
                    .map(|(_, text)| text.as_str());
                self.faulting(
                    Kind::Abort,
                    Fault::new(
                        crate::source::codes::UNSORTED,
                        message.unwrap_or("the program stopped itself with ERR"),
                    ),
                )
            }
            Ok(op) => op,
            Err(fault) => self.faulting(Kind::Faulty, fault),
        };
        let mut text = instruction.entry.mnemonic.clone();
        for (operand, value) in instruction.typed_operands() {
            let label = || {
                self.label_names
                    .get(&(method, instruction.target()?))
                    .copied()
            };
            let builtin = || {
                D::BUILTINS
                    .iter()
                    .find(|builtin| builtin.0 == value as usize)
                    .map(|found| found.1)
            };
            let name = match operand {
                Operand::Label => label(),
                Operand::Method => builtin(),
                _ => None,
            };
            let plain = || {
                self.module
                    .operand_text(&self.module.methods[method], operand, value)
            };
            text = text + " " + &name.map_or_else(plain, Into::into);
        }
        let mut role = SiteRole::Written;
        if self
            .out
            .sites
            .last()
            .is_some_and(|last| last.span == span && last.role != SiteRole::PastEnd)
        {
            role = SiteRole::Generated;
            let sibling = crate::model::InstructionId::new(self.out.sites.len() - 1);
            self.out.sites.set_role(sibling, role);
        }
        self.push(op, role, span, instruction.address..instruction.end(), text);
        op
    }

    /// Adds the op that a run meets at an address where the method has no code.
    fn push_end<D: Dialect>(&mut self, method: usize, address: usize, span: Span) -> usize {
        let name = &self.module.methods[method].name;
        let op = if !self.is_end(method, address) {
            self.faulting(
                Kind::PastEnd,
                Fault::new(
                    crate::source::codes::UNSORTED,
                    "the jump went outside the program's code",
                ),
            )
        } else if D::BARE_MAIN_ADDRESS.is_some() && method == self.module.main {
            Op::new(Kind::End, 0, 0)
        } else {
            let fault = Fault::new(
                crate::source::codes::UNSORTED,
                format!("the program ran past the end of `{name}`"),
            );
            self.faulting(
                Kind::PastEnd,
                fault.with_hint("every path through a method has to end in a return"),
            )
        };
        let address = address.min(self.module.bytes.len());
        self.push(op, SiteRole::PastEnd, span, address..address, String::new());
        self.out.ops.len() - 1
    }

    fn push(
        &mut self,
        op: Op,
        role: SiteRole,
        span: Span,
        bytes: std::ops::Range<usize>,
        text: String,
    ) {
        self.out.ops.push(op);
        self.out.sites.push(Site {
            role,
            span,
            address: crate::model::Address::new(bytes.start),
            bytes: &self.module.bytes[bytes],
            text: &text,
        });
    }

    fn faulting(&mut self, kind: Kind, fault: Fault) -> Op {
        self.out.faults.push(fault);
        Op::new(kind, self.out.faults.len() as i32 - 1, 0)
    }

    fn is_end(&self, method: usize, address: usize) -> bool {
        address == self.module.bytes.len()
            || (self.module.has_method_ends && address == self.module.methods[method].code.end)
    }

    fn span_at(&self, address: usize) -> Span {
        self.symbols
            .statements
            .range(..=address)
            .next_back()
            .map(|(_, &span)| span)
            .unwrap_or_default()
    }
}
