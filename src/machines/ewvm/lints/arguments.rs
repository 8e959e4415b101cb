//! Functions that are passed an argument and never read it.
//!
//! Nothing marks a value as an argument: what is pushed before a call may as well be an operand that
//! waits for the result. So there has to be a second sign, in the function or after its calls.

use std::collections::{BTreeMap, BTreeSet};

use crate::machines::ewvm::body::{Bodies, Body};
use crate::machines::ewvm::code::Code;
use crate::machines::ewvm::codes;
use crate::machines::ewvm::flow::{callee, reserved_globals};
use crate::machines::ewvm::op::{Kind, Op};
use crate::model::InstructionId;
use crate::source::Report;
use crate::source::words::clip;

/// What all the calls of one function have in common.
struct Calls {
    first: InstructionId,
    /// Whether a value is pushed just before each.
    pass_value: bool,
    /// Whether each is followed by POP.
    pop_after: bool,
    /// Whether each is followed by something that ends a statement, so that no operand was waiting.
    end_statement: bool,
}

/// Reports each such function once.
pub fn lint(code: &Code, report: &mut Report) {
    let opening = Opening::of(code);
    let mut bodies = Bodies::new(code);
    for (entry, calls) in calls_by_function(code) {
        if !calls.pass_value {
            continue;
        }
        let Some(body) = bodies.starting_at(entry) else {
            continue;
        };
        if body.may_read_under_frame() || opening.may_be_read_as_global(calls.first, &body) {
            continue;
        }

        let function = code.name_of(entry);
        let function = clip(&function);
        let call = code.listing.place_name(calls.first);
        let message =
            format!("`{function}` never reads the value that is pushed for it before {call}");
        let advice = "arguments lie at negative offsets, and the last one is read with `PUSHL -1`";
        if let Some(read) = body.read_of_empty_local(&calls) {
            let offset = code.op(read).integer();
            let hint =
                format!("fp[{offset}] is a local, so perhaps the argument was meant: {advice}");
            let place = code.listing.place_of(read);
            report
                .warning(codes::UNUSED_ARGUMENT, place, message)
                .hint(hint);
        } else if calls.pop_after && body.leaves_nothing() {
            let place = code.listing.place_of(entry);
            report
                .warning(codes::UNUSED_ARGUMENT, place, message)
                .hint(advice);
        }
    }
}

fn calls_by_function(code: &Code) -> BTreeMap<InstructionId, Calls> {
    use Kind::*;
    let mut functions = BTreeMap::new();
    for call in code.listing.sites.ids() {
        if code.op(call).kind != Call {
            continue;
        }
        let Some(entry) = callee(code, call) else {
            continue;
        };
        let calls = functions.entry(entry).or_insert(Calls {
            first: call,
            pass_value: true,
            pop_after: true,
            end_statement: true,
        });
        let before_label = call.previous().and_then(InstructionId::previous);
        let after = code.op(call.next());
        calls.pass_value &= before_label.is_some_and(|push| code.op(push).kind.gives() > 0);
        calls.pop_after &= after.kind == Pop && after.count() > 0;
        calls.end_statement &= matches!(after.kind, Halt | End | StoreG | StoreL);
    }
    functions
}

/// The pushes that a program starts with, which may all be its globals.
struct Opening {
    /// The first instruction that is none of them.
    end: InstructionId,
    cells: usize,
}

impl Opening {
    fn of(code: &Code) -> Self {
        use Kind::*;
        let opens = |op: &&Op| {
            matches!(
                op.kind,
                PushN | PushI | PushF | PushS | Alloc | AllocN | Start | Nop
            )
        };
        Self {
            end: InstructionId::new(code.ops.iter().take_while(opens).count()),
            cells: reserved_globals(code),
        }
    }

    /// Whether the value before a call is the last of the opening, and the function may get at it from GP.
    fn may_be_read_as_global(&self, call: InstructionId, body: &Body) -> bool {
        let reaches_it = |op: Op| match op.kind {
            Kind::PushG | Kind::StoreG => op.count() + 1 >= self.cells,
            Kind::PushGp | Kind::Call => true,
            _ => false,
        };
        call == self.end.next() && body.ops().any(reaches_it)
    }
}

impl Body<'_> {
    /// A store there counts too, since the value may be the cell for a result.
    fn may_read_under_frame(&self) -> bool {
        self.ops().any(|op| match op.kind {
            Kind::PushL | Kind::StoreL => op.integer() < 0,
            Kind::PushFp | Kind::PushSp => true,
            _ => false,
        })
    }

    /// The first PUSHL of a local that has been given no value of its own.
    fn read_of_empty_local(&self, calls: &Calls) -> Option<InstructionId> {
        let mut prologue = 0;
        let mut reserved: usize = 0;
        for op in self.ops() {
            match op.kind {
                Kind::PushN => reserved = reserved.saturating_add(op.count()),
                // A pushed 0 may be a sum that is built up in place, so it takes the other sign too.
                Kind::PushI if op.number() == 0.0 && calls.end_statement => {
                    reserved = reserved.saturating_add(1);
                }
                Kind::Start | Kind::Nop => {}
                _ => break,
            }
            prologue += 1;
        }

        let stores = self.ops().filter(|op| op.kind == Kind::StoreL);
        let ever_stored: BTreeSet<usize> = stores.map(Op::count).collect();
        let mut stored = BTreeSet::new();
        for (position, op) in self.ops().enumerate() {
            let local = op.count();
            if op.kind == Kind::StoreL {
                stored.insert(local);
            }
            if op.kind != Kind::PushL || stored.contains(&local) {
                continue;
            }
            let is_absent = position == prologue && local >= reserved;
            // A local that is stored later may be a counter that starts at PUSHN's zero.
            let is_zero_meant = ever_stored.contains(&local) && !calls.end_statement;
            if is_absent || (local < reserved && !is_zero_meant) {
                return Some(self.instructions[position]);
            }
        }
        None
    }

    /// Whether it takes as many values as it pushes, so that a POP after its call drops the caller's.
    fn leaves_nothing(&self) -> bool {
        let mut balance: i128 = 0;
        for op in self.ops() {
            let count = op.count() as i128;
            balance += match op.kind {
                Kind::PushN | Kind::Dup | Kind::Copy => count,
                Kind::Pop => -count,
                // A store to a local may grow the stack, and the rest move an unknown number of values.
                Kind::StoreL | Kind::Call | Kind::DupN | Kind::CopyN | Kind::PopN => return false,
                kind => kind.gives() as i128 - kind.takes() as i128,
            };
        }
        balance == 0 && self.ops().filter(|op| op.kind == Kind::Return).count() == 1
    }
}
