//! A copy of the ops with some replaced, and all that follows from their new addresses.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use super::names::Names;
use crate::machines::intvm::code::{Callee, Footprint};
use crate::machines::intvm::fuse::{LONGEST_RUN, Plans, Slot, find_runs};
use crate::machines::intvm::op::Op;
use crate::machines::intvm::{Code, FrontEnd, Instruction, Kind};
use crate::model::{InstructionId, SiteRole};

/// The program's ops in the order of their addresses, with one op after each method for its end.
///
/// A change can make a method's end reachable, so it is there even where the linker needed none.
pub(super) struct Original {
    slots: Vec<Slot>,
    /// One for each slot.
    addresses: Vec<u32>,
    /// The indices of each method's first op and of its end.
    methods: Vec<Range<usize>>,
}

/// What takes the place of some ops. A jump in it has its target as the [`Original`] numbers it.
pub(super) struct Splice {
    replaced: Range<usize>,
    ops: Vec<SizedOp>,
}

struct SizedOp {
    op: Op,
    bytes: u32,
}

/// The changed ops, while they are being put together.
struct Spliced {
    slots: Vec<Slot>,
    addresses: Vec<u32>,
    /// For each op of the original, where a label in front of it has come to be.
    moved_to: Vec<u32>,
}

impl Splice {
    /// One that removes these ops.
    pub fn new(replaced: Range<usize>) -> Self {
        Self {
            replaced,
            ops: Vec::new(),
        }
    }

    /// Adds an op whose instruction has this many bytes.
    pub fn push(&mut self, op: Op, bytes: usize) {
        let bytes = bytes as u32;
        self.ops.push(SizedOp { op, bytes });
    }
}

impl Original {
    /// The ops of a program from source, which the linker has laid out by address.
    pub fn new<D: FrontEnd>(code: &Code<D>) -> Self {
        let mut original = Self {
            slots: Vec::new(),
            addresses: Vec::new(),
            methods: Vec::new(),
        };
        let listing = &code.listing;
        for (index, method) in code.module.methods.iter().enumerate() {
            let first = original.slots.len();
            for id in code.instructions_of(index) {
                let site = listing.site(id);
                if site.role != SiteRole::PastEnd {
                    original.push(code.op(id), site.address.offset());
                }
            }
            let end = original.slots.len();
            original.methods.push(first..end);
            let kind = if code.module.is_bare_main::<D>(index) {
                Kind::End
            } else {
                Kind::PastEnd
            };
            original.push(Op::plain(kind), method.code.end);

            for position in first..end {
                let op = original.slots[position].op();
                if op.kind.jumps() {
                    let address = listing.site(op.target()).address.offset();
                    let target = InstructionId::new(original.op_at(index, address));
                    original.slots[position] = Slot::alone(Op::jump(op.kind, target));
                }
            }
        }
        let all = 0..original.slots.len();
        find_runs(&mut original.slots, all);
        original
    }

    fn push(&mut self, op: Op, address: usize) {
        self.slots.push(Slot::alone(op));
        self.addresses.push(address as u32);
    }

    /// The index of the op at an address of a method, which may be its end.
    pub fn op_at(&self, method: usize, address: usize) -> usize {
        let ops = self.methods[method].clone();
        let addresses = &self.addresses[ops.clone()];
        ops.start + addresses.partition_point(|&found| (found as usize) < address)
    }

    /// All the ops, the methods' ends included.
    pub fn ops(&self) -> impl Iterator<Item = Op> {
        self.slots.iter().map(Slot::op)
    }

    /// The ops of a method, without its end.
    pub fn ops_of(&self, method: usize) -> impl Iterator<Item = Op> {
        self.slots[self.methods[method].clone()]
            .iter()
            .map(Slot::op)
    }

    /// The splices that put an op in place of every push of a constant.
    pub fn replacing_pushes_of(&self, constant: usize, push: Op) -> Vec<Splice> {
        let mut splices = Vec::new();
        for (index, op) in self.ops().enumerate() {
            if op.constant() == Some(constant) {
                let bytes = self.addresses[index + 1] - self.addresses[index];
                let mut splice = Splice::new(index..index + 1);
                splice.push(push, bytes as usize);
                splices.push(splice);
            }
        }
        splices
    }

    /// The program with these splices made, or `None` if its assembler would refuse it.
    pub fn changed<D: FrontEnd>(
        &self,
        code: &Code<D>,
        names: &Names,
        mut splices: Vec<Splice>,
    ) -> Option<Code<D>> {
        splices.sort_by_key(|splice| splice.replaced.start);
        let mut spliced = self.apply(&splices)?;
        for splice in &splices {
            let start = splice.replaced.start;
            let method = self.methods.partition_point(|ops| ops.end < start);
            let has_labels = !names.scopes[method].labels.is_empty();
            if !spliced.is_valid_method::<D>(&self.methods[method], has_labels) {
                return None;
            }
        }
        spliced.resolve()?;

        let mut callees = code.callees.clone();
        for (callee, ops) in callees.iter_mut().zip(&self.methods) {
            callee.entry = InstructionId::new(spliced.moved(ops.start));
        }
        let footprint = spliced.footprint(code, &callees);
        Some(Code {
            module: Arc::clone(&code.module),
            listing: Rc::clone(&code.listing),
            extra: Rc::clone(&code.extra),
            footprint,
            plans: Plans::of_slots(spliced.slots),
            callees,
            defects: Vec::new(),
            definitions: Vec::new(),
            labels_without_op: Vec::new(),
            is_changed: true,
        })
    }

    /// Makes splices that are in order. `None` if two of them overlap.
    fn apply(&self, splices: &[Splice]) -> Option<Spliced> {
        let capacity = self.slots.len() + 4 * splices.len() + LONGEST_RUN;
        let mut spliced = Spliced {
            slots: Vec::with_capacity(capacity),
            addresses: Vec::with_capacity(capacity),
            moved_to: Vec::with_capacity(self.slots.len()),
        };
        let mut next = 0;
        let mut address = self.addresses[0];
        for splice in splices {
            if splice.replaced.start < next {
                return None;
            }
            spliced.copy(self, next..splice.replaced.start, address);
            address += self.addresses[splice.replaced.start] - self.addresses[next];
            let position = spliced.slots.len() as u32;
            spliced.moved_to.resize(splice.replaced.end, position);
            for sized in &splice.ops {
                spliced.slots.push(Slot::alone(sized.op));
                spliced.addresses.push(address);
                address += sized.bytes;
            }
            next = splice.replaced.end;
        }
        spliced.copy(self, next..self.slots.len(), address);

        // Only a run that reaches into a splice can have changed.
        for splice in splices {
            let start = spliced.moved(splice.replaced.start);
            let affected = start.saturating_sub(LONGEST_RUN - 1)..start + splice.ops.len();
            find_runs(&mut spliced.slots, affected);
        }
        Some(spliced)
    }
}

impl Spliced {
    /// Adds ops of the original, the first of them at `address`.
    fn copy(&mut self, original: &Original, ops: Range<usize>, address: u32) {
        let position = self.slots.len() as u32;
        self.moved_to.extend(position..position + ops.len() as u32);
        let old_address = original.addresses[ops.start];
        let addresses = original.addresses[ops.clone()].iter();
        self.addresses
            .extend(addresses.map(|old| old - old_address + address));
        self.slots.extend_from_slice(&original.slots[ops]);
    }

    fn moved(&self, index: usize) -> usize {
        self.moved_to[index] as usize
    }

    /// Whether the assembler would take a method, given its ops in the original.
    fn is_valid_method<D: FrontEnd>(&self, ops: &Range<usize>, has_labels: bool) -> bool {
        let rules = D::SOURCE;
        let first = self.moved(ops.start);
        let end = self.moved(ops.end);
        let bytes = (self.addresses[end] - self.addresses[first]) as usize;
        if bytes > rules.max_method_bytes {
            return false;
        }
        if rules.refuses_empty_method && first == end && !has_labels {
            return false;
        }
        let returns = |slot: &Slot| matches!(slot.kind, Kind::Return | Kind::ReturnValue);
        !rules.requires_return || self.slots[first..end].iter().any(returns)
    }

    /// Fills in targets and return addresses. `None` if a jump no longer reaches its label.
    fn resolve(&mut self) -> Option<()> {
        for (index, slot) in self.slots.iter_mut().enumerate() {
            let op = slot.op();
            if op.kind.jumps() {
                let target = self.moved_to[op.target().index()] as usize;
                let distance = i64::from(self.addresses[target]) - i64::from(self.addresses[index]);
                if !Instruction::JUMP_RANGE.contains(&distance) {
                    return None;
                }
                slot.payload = Op::jump(op.kind, InstructionId::new(target)).payload;
            } else if op.kind.calls() {
                let return_address = self.addresses[index + 1] as usize;
                slot.payload = Op::call(op.kind, op.method(), return_address).payload;
            }
        }
        Some(())
    }

    /// A program can see where its stack starts, so that has to move as it would with the text.
    fn footprint<D: FrontEnd>(&self, code: &Code<D>, callees: &[Callee]) -> Footprint {
        if !D::SOURCE.has_expressions {
            return code.footprint;
        }
        // The assembler makes the pool: one word for each distinct constant or method's address.
        let mut words = Vec::with_capacity(code.footprint.pool_words + LONGEST_RUN);
        for (callee, method) in callees.iter().zip(&code.module.methods) {
            let header_bytes = method.code.start - method.header;
            words.push(self.addresses[callee.entry.index()] as i32 - header_bytes as i32);
        }
        for op in self.slots.iter().map(Slot::op) {
            if op.constant().is_some() {
                words.push(op.value());
            }
        }
        words.sort_unstable();
        words.dedup();
        let end = self
            .addresses
            .last()
            .expect("there is a method, and so an end");
        Footprint {
            code_bytes: *end as usize,
            pool_words: words.len(),
        }
    }
}
