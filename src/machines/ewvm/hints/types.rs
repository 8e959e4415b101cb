//! Hints for an operand of the wrong type.

use super::trail::Trail;
use super::{arrangement, variables};
use crate::machines::ewvm::datum::{Datum, Wanted};
use crate::machines::ewvm::op::Kind;
use crate::machines::ewvm::state::Ewvm;
use crate::model::Past;

/// The operand that the fault's message is about.
struct Misfit {
    index: usize,
    wanted: Wanted,
}

/// The hint for a `wrong-type` fault.
pub fn hint(vm: &Ewvm, past: &mut dyn Past) -> Option<String> {
    let misfit = misfit(vm)?;
    let trail = Trail::of_cell(vm, misfit.index, past)?;
    if let Some(story) = variables::mishap(&trail, past) {
        return Some(story);
    }
    if let Some(story) = variable_as_operand(&trail) {
        return Some(story);
    }
    if let Some(story) = arrangement::hint(vm, past) {
        return Some(story);
    }
    let origin = trail.sentence();
    Some(match guess(vm.op().kind, misfit.wanted, &trail) {
        Some(guess) => format!("{origin}: {guess}"),
        None => origin,
    })
}

/// What an instruction needs of its operands, from the lowest to the top one.
pub fn signature(kind: Kind) -> &'static [Wanted] {
    use Kind::*;
    use Wanted::{Address, Anything, Integer, Number};
    match kind {
        Add | Sub | Mul | Div | Mod | Inf | InfEq | Sup | SupEq => &[Integer, Integer],
        FAdd | FSub | FMul | FDiv | FInf | FInfEq | FSup | FSupEq | And | Or => &[Number, Number],
        Not | ItoF | StrI | WriteI | WriteChr | DupN | CopyN | PopN | AllocN => &[Integer],
        FSin | FCos | Check | StrF | WriteF => &[Number],
        FtoI => &[Wanted::FiniteNumber],
        Equal => &[Wanted::Value, Wanted::Value],
        Jz => &[Wanted::Value],
        ChrCode | StrLen | AtoI | AtoF | WriteS => &[Wanted::String],
        Concat => &[Wanted::String, Wanted::String],
        CharAt => &[Wanted::String, Number],
        Load => &[Address],
        LoadN | PAdd => &[Address, Integer],
        Store => &[Address, Anything],
        StoreN => &[Address, Integer, Wanted::Storable],
        Free => &[Wanted::StructAddress],
        Call => &[Wanted::CodeAddress],
        _ => &[],
    }
}

fn misfit(vm: &Ewvm) -> Option<Misfit> {
    let kind = vm.op().kind;
    let operands = vm.operand_cells().zip(signature(kind));
    let mut misfits = operands
        .map(|(index, &wanted)| Misfit { index, wanted })
        .filter(|operand| !operand.wanted.accepts(vm.stack[operand.index]));
    // Of several, it is the one that the interpreter checks first.
    match kind {
        Kind::LoadN | Kind::StoreN | Kind::PAdd | Kind::Concat => misfits.next_back(),
        _ => misfits.next(),
    }
}

/// For an operand that nothing pushed, since it is a variable's own cell.
fn variable_as_operand(trail: &Trail) -> Option<String> {
    let store = trail.latest();
    let op = store.machine().op();
    // A store under FP is how a function hands back its result, which is meant to be an operand.
    let is_variable = matches!(op.kind, Kind::StoreG | Kind::StoreL) && op.integer() >= 0;
    if !is_variable || !store.is_store() {
        return None;
    }
    Some(format!(
        "{} is the variable {} itself, stored on {}: \
         perhaps it was never reserved with PUSHN, or a push is missing here",
        trail.shown,
        store.machine().addressed_name(),
        store.place()
    ))
}

/// What may be missing, given where the value came from.
fn guess(kind: Kind, wanted: Wanted, trail: &Trail) -> Option<&'static str> {
    let source = trail.source().kind();
    match (wanted, trail.value) {
        (Wanted::Storable, _) => Some("STOREN refuses addresses, so use PADD and then STORE 0"),
        (Wanted::Integer | Wanted::Number | Wanted::FiniteNumber, Datum::Text(_)) => {
            guess_for_string(kind, source)
        }
        (Wanted::Integer, Datum::Number(_)) => guess_for_real(kind),
        (Wanted::String, Datum::Number(_)) => guess_for_number(kind, source),
        (Wanted::Address, Datum::Text(_)) if kind == Kind::LoadN => {
            Some("perhaps CHARAT was meant, which reads a character of a string")
        }
        (Wanted::Address, Datum::Number(_)) if is_untouched_variable(trail) => Some(
            "perhaps its address was meant, which PUSHGP or PUSHFP gives with PADD, \
             or it was to hold a block from ALLOC",
        ),
        (Wanted::CodeAddress, _) => {
            Some("perhaps PUSHA is missing: it comes after the arguments, just before CALL")
        }
        _ => None,
    }
}

fn guess_for_string(kind: Kind, source: Kind) -> Option<&'static str> {
    match (kind, source) {
        (Kind::WriteI | Kind::WriteF | Kind::WriteChr, Kind::Read) => {
            Some("READ gives a string, so perhaps ATOI or ATOF is missing, or WRITES was meant")
        }
        (Kind::WriteI | Kind::WriteF | Kind::WriteChr, _) => {
            Some("perhaps WRITES was meant, which prints a string")
        }
        (_, Kind::Read) => Some("READ gives a string, so perhaps ATOI or ATOF is missing after it"),
        _ => None,
    }
}

fn guess_for_real(kind: Kind) -> Option<&'static str> {
    use Kind::*;
    Some(match kind {
        WriteI => "perhaps WRITEF was meant, which prints a real, or FTOI is missing",
        StrI => "perhaps STRF was meant, or FTOI is missing",
        Add | Sub | Mul | Div | Inf | InfEq | Sup | SupEq => {
            "perhaps the instruction for reals was meant, which has an F in front, or FTOI is missing"
        }
        ItoF => "it is a real already, so perhaps this ITOF is one too many",
        _ => "perhaps FTOI is missing, which cuts a real to an integer",
    })
}

fn guess_for_number(kind: Kind, source: Kind) -> Option<&'static str> {
    match (kind, source) {
        // The zero of a variable that was never set is no number that anyone meant.
        (_, Kind::PushN) => None,
        (Kind::WriteS, Kind::CharAt | Kind::ChrCode) => {
            Some("that gives a character's code, so perhaps WRITECHR was meant")
        }
        (Kind::WriteS, _) => Some("perhaps WRITEI or WRITEF was meant, which print a number"),
        (Kind::AtoI | Kind::AtoF, Kind::AtoI | Kind::AtoF) => {
            Some("it is a number already, so perhaps this conversion is one too many")
        }
        (_, Kind::AtoI | Kind::AtoF) => Some("perhaps it was meant to stay a string"),
        (Kind::Concat, _) => Some("perhaps STRI or STRF is missing, which give a number's text"),
        _ => None,
    }
}

/// Whether the value is what a variable was reserved with.
fn is_untouched_variable(trail: &Trail) -> bool {
    match &trail.writes[..] {
        [load, reservation] => load.is_load() && reservation.kind() == Kind::PushN,
        _ => false,
    }
}
