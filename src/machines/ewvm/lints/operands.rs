//! Instructions whose operands make the result a foregone conclusion.
//!
//! Values are followed only through straight code, so what is said of them holds on every path.

use crate::machines::common::history::instruction_at;
use crate::machines::ewvm::code::Code;
use crate::machines::ewvm::codes;
use crate::machines::ewvm::faults::number_against_string;
use crate::machines::ewvm::op::{Kind, Op};
use crate::model::InstructionId;
use crate::source::Report;

/// How many values from the top are followed.
const MAX_DEPTH: usize = 16;

/// What is known of a working value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Known {
    Nothing,
    Number {
        is_literal: bool,
    },
    String {
        is_literal: bool,
    },
    /// It is one of several copies that this DUP made.
    CopyBy(InstructionId),
}

/// Reports a number compared with a string, and a `DUP 2` that stands for `COPY 2`.
pub fn lint(code: &Code, report: &mut Report) {
    let mut stack = Vec::new();
    for instruction in code.listing.sites.ids() {
        if code.label_at(instruction).is_some() {
            stack.clear();
        }
        if let [.., second, top] = stack[..] {
            judge(code, instruction, second, top, report);
        }
        follow(&mut stack, code.op(instruction), instruction);
    }
}

fn judge(code: &Code, user: InstructionId, second: Known, top: Known, report: &mut Report) {
    let kind = code.op(user).kind;
    match (second, top) {
        // Whoever compares two literals can see the answer, and is trying the machine out.
        (Known::Number { is_literal: a }, Known::String { is_literal: b })
        | (Known::String { is_literal: a }, Known::Number { is_literal: b })
            if kind == Kind::Equal && !(a && b) =>
        {
            let cause = number_against_string();
            let warning = report.warning(cause.code, code.listing.place_of(user), cause.message);
            warning.hint = cause.hint;
        }
        (Known::CopyBy(dup), _) if second == top && needs_different_operands(kind) => {
            let count = code.op(dup).count();
            let message = format!(
                "DUP repeats only the top value, so {} gets the same value twice",
                instruction_at(&code.listing, user)
            );
            let hint = format!("perhaps `COPY {count}` was meant, which repeats the top {count}");
            let place = code.listing.place_of(dup);
            report
                .warning(codes::DUP_FOR_COPY, place, message)
                .hint(hint);
        }
        _ => {}
    }
}

/// Whether giving it the same value twice is pointless, as it isn't for a sum or a product.
fn needs_different_operands(kind: Kind) -> bool {
    use Kind::*;
    let compares = matches!(
        kind,
        Equal | Inf | InfEq | Sup | SupEq | FInf | FInfEq | FSup | FSupEq
    );
    let cancels = matches!(kind, Sub | Div | Mod | FSub | FDiv | Swap);
    let indexes = matches!(kind, LoadN | PAdd | CharAt);
    compares || cancels || indexes
}

fn follow(stack: &mut Vec<Known>, op: Op, instruction: InstructionId) {
    use Kind::*;
    match op.kind {
        Dup => {
            let copy = match op.count() {
                1 => stack.last().copied().unwrap_or(Known::Nothing),
                _ => Known::CopyBy(instruction),
            };
            stack.resize(stack.len() + op.count().min(MAX_DEPTH), copy);
        }
        Swap if stack.len() >= 2 => {
            let top = stack.len() - 1;
            stack.swap(top - 1, top);
        }
        // These move an unknown number of values, or may store over one.
        PushN | Copy | Pop | DupN | CopyN | PopN | Call | Start => stack.clear(),
        StoreG | StoreL | Store | StoreN => stack.clear(),
        Jump | Return | Halt | Abort => stack.clear(),
        kind => {
            stack.truncate(stack.len().saturating_sub(kind.takes()));
            stack.resize(stack.len() + kind.gives(), result_of(op));
        }
    }
    stack.drain(..stack.len().saturating_sub(MAX_DEPTH));
}

fn result_of(op: Op) -> Known {
    use Kind::*;
    let is_literal = matches!(op.kind, PushI | PushF | PushS);
    match op.kind {
        PushS | Read | Concat | StrI | StrF => Known::String { is_literal },
        PushI | PushF | CharAt | ChrCode | StrLen | AtoI | AtoF | ItoF | FtoI => {
            Known::Number { is_literal }
        }
        Add | Sub | Mul | Div | Mod | FAdd | FSub | FMul | FDiv => Known::Number { is_literal },
        _ => Known::Nothing,
    }
}
