//! Picks the returns at which a working value that is left behind is odd.
//!
//! Two idioms leave values on purpose: a `DUP` that keeps a value past a branch, and, where every
//! method returns something, a call for its effect whose result nobody pops.

use std::ops::Range;

use crate::machines::intvm::code::Callee;
use crate::machines::intvm::op::Op;
use crate::machines::intvm::{Dialect, EmptyReturn, Kind};

/// A `DUP` with a branch among this many instructions after it is taken to be for that branch.
const BRANCH_DISTANCE: usize = 4;

/// Marks the returns and halts of the methods that use neither idiom.
pub(super) fn mark_tidy_exits<D: Dialect>(ops: &mut [Op], callees: &[Callee]) {
    let methods = method_ranges(ops.len(), callees);
    let has_effect = methods_with_effects(ops, &methods);
    // Only the machine that faults on an empty `IRETURN` has a return without a value.
    let every_call_gives = D::EMPTY_RETURN != EmptyReturn::Faults;
    for method in methods {
        let ops = &mut ops[method];
        let calls_for_effect = ops.iter().any(|op| match op.kind {
            Kind::Call => has_effect[op.method()],
            kind => kind == Kind::PutChar,
        });
        if keeps_value_past_branch(ops) || (every_call_gives && calls_for_effect) {
            continue;
        }
        for op in ops {
            if matches!(op.kind, Kind::Return | Kind::ReturnValue | Kind::Halt) {
                *op = Op::tidy_exit(op.kind);
            }
        }
    }
}

fn method_ranges(op_count: usize, callees: &[Callee]) -> Vec<Range<usize>> {
    let entries = callees.iter().map(|callee| callee.entry.index());
    let ends = entries.clone().skip(1).chain([op_count]);
    entries.zip(ends).map(|(entry, end)| entry..end).collect()
}

fn keeps_value_past_branch(ops: &[Op]) -> bool {
    (0..ops.len()).any(|index| {
        let mut following = ops[index + 1..].iter().take(BRANCH_DISTANCE);
        ops[index].kind == Kind::Dup && following.any(|op| op.kind.jumps())
    })
}

/// For each method, whether it prints or stores in an array, itself or through its calls.
fn methods_with_effects(ops: &[Op], methods: &[Range<usize>]) -> Vec<bool> {
    let mut callers = vec![Vec::new(); methods.len()];
    let mut pending = Vec::new();
    for (method, range) in methods.iter().enumerate() {
        let ops = &ops[range.clone()];
        for op in ops.iter().filter(|op| op.kind.calls()) {
            callers[op.method()].push(method);
        }
        let is_effect =
            |op: &Op| matches!(op.kind, Kind::WriteByte | Kind::PutChar | Kind::ArrayStore);
        if ops.iter().any(is_effect) {
            pending.push(method);
        }
    }
    let mut has_effect = vec![false; methods.len()];
    while let Some(method) = pending.pop() {
        has_effect[method] = true;
        pending.append(&mut callers[method]);
    }
    has_effect
}
