//! Hints for operands that are all there, but in the wrong order or with one too many among them.

use super::trail::Write;
use super::types::signature;
use crate::machines::ewvm::datum::{Datum, Wanted};
use crate::machines::ewvm::op::Kind;
use crate::machines::ewvm::state::Ewvm;
use crate::model::{CellId, Origin, Past, View};
use crate::source::words::list;

/// How many instructions that worked on a copy are looked back through, in search of its DUP.
const MAX_CONVERSIONS: usize = 8;

/// A hint, if the operands would do in another order or without one of them.
pub fn hint(vm: &Ewvm, past: &mut dyn Past) -> Option<String> {
    if let Some(hint) = spare_original(vm, past) {
        return Some(hint);
    }
    if let Some(hint) = wrong_order(vm, past) {
        return Some(hint);
    }
    buried_operand(vm, past)
}

fn fits(vm: &Ewvm, operands: &[Datum]) -> bool {
    let mut pairs = signature(vm.op().kind).iter().zip(operands);
    pairs.all(|(wanted, &operand)| wanted.accepts(operand))
}

/// The working value that lies just under the operands.
fn cell_under_operands(vm: &Ewvm) -> Option<usize> {
    let under = vm.operand_cells().start.checked_sub(1)?;
    let working = vm.layout(vm.innermost_frame()).operands;
    if under < vm.fp || !working.contains(&under) {
        return None;
    }
    Some(under)
}

/// The operands, other than the top one, without which the instruction would find what it needs.
fn spare_cells(vm: &Ewvm) -> Vec<usize> {
    let Some(under) = cell_under_operands(vm) else {
        return Vec::new();
    };
    let mut spare = Vec::new();
    for index in under + 1..vm.stack.len() - 1 {
        let mut rest = vm.stack[under..].to_vec();
        rest.remove(index - under);
        if fits(vm, &rest) {
            spare.push(index);
        }
    }
    spare
}

/// "6 from PUSHI on line 4"
fn with_pusher(vm: &Ewvm, index: usize, past: &mut dyn Past) -> Option<String> {
    let write = Write::last(index as CellId, past.present(), past)?;
    Some(format!(
        "{} from {}",
        vm.describe_operand(vm.stack[index]),
        write.at()
    ))
}

/// For a value that DUP copied, when both it and what became of the copy are among the operands.
fn spare_original(vm: &Ewvm, past: &mut dyn Past) -> Option<String> {
    for index in spare_cells(vm) {
        if let Some(duplication) = duplication_of(index as CellId, past) {
            return Some(format!(
                "there is one value too many, from the {}: {} still lies under what became of its copy",
                duplication.at(),
                vm.describe_operand(vm.stack[index])
            ));
        }
    }
    None
}

/// The DUP or COPY of a cell from which the value just above it was worked out.
fn duplication_of(original: CellId, past: &mut dyn Past) -> Option<Write> {
    let mut write = Write::last(original + 1, past.present(), past)?;
    for _ in 0..MAX_CONVERSIONS {
        let duplicates = matches!(
            write.kind(),
            Kind::Dup | Kind::DupN | Kind::Copy | Kind::CopyN
        );
        if duplicates && matches!(write.origin, Origin::Copied { from, .. } if from == original) {
            return Some(write);
        }
        if !write.took_own_cell() {
            return None;
        }
        write = write.earlier(past)?;
    }
    None
}

fn wrong_order(vm: &Ewvm, past: &mut dyn Past) -> Option<String> {
    let variables = vm.layout(vm.innermost_frame()).variables;
    if variables.contains(&vm.operand_cells().start) {
        // The lowest was not pushed for this instruction, so one is missing rather than misplaced.
        return None;
    }
    let (order, guess) = match (vm.op().kind, &vm.stack[vm.operand_cells()]) {
        (Kind::StoreN, &[lowest, second, top]) => {
            let is_address = |datum| Wanted::Address.accepts(datum);
            if is_address(lowest) || !(is_address(second) || is_address(top)) {
                return None;
            }
            let guess = "perhaps they are in the wrong order, or one is missing";
            ("the address, then the index, then the value", guess)
        }
        (kind, &[second, top]) if fits(vm, &[top, second]) => {
            let order = match kind {
                Kind::Store => "the address and then the value",
                Kind::CharAt => "the string and then the index",
                _ => "the address and then the offset",
            };
            (order, "perhaps they are the wrong way round")
        }
        _ => return None,
    };
    let mut found = Vec::new();
    for index in vm.operand_cells() {
        found.push(with_pusher(vm, index, past)?);
    }
    let mnemonic = vm.mnemonic();
    let found = list(found, "and then");
    Some(format!(
        "{mnemonic} takes {order}, but finds {found}: {guess}"
    ))
}

/// For an address or a string that lies one cell too deep. A number there would prove nothing.
fn buried_operand(vm: &Ewvm, past: &mut dyn Past) -> Option<String> {
    let under = cell_under_operands(vm)?;
    let &wanted = signature(vm.op().kind).first()?;
    let noun = match wanted {
        Wanted::Address | Wanted::StructAddress | Wanted::CodeAddress => "address",
        // Two strings to be joined are more likely to lack a conversion.
        Wanted::String if vm.op().kind != Kind::Concat => "string",
        _ => return None,
    };
    let fits_without_one = fits(vm, &vm.stack[under..]) || !spare_cells(vm).is_empty();
    if wanted.accepts(vm.stack[under + 1]) || !fits_without_one {
        return None;
    }

    let mut above = Vec::new();
    for index in vm.operand_cells() {
        above.push(with_pusher(vm, index, past)?);
    }
    Some(format!(
        "the {noun} {} lies one cell deeper, under {}: perhaps there is a value too many, or the order is wrong",
        with_pusher(vm, under, past)?,
        list(above, "and")
    ))
}
