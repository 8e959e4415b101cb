//! The words for a fault. They start as the web VM's do, since students know those.

use super::cell::Datum;
use super::flow::uses_unreserved_globals;
use super::op::Kind;
use super::state::Ewvm;
use crate::model::{Fault, Stop};
use crate::source::words::count;

const RESERVE: &str = "reserve the global variables with PUSHN before START, or working values will share their cells";

impl Ewvm {
    fn mnemonic(&self) -> &str {
        self.code
            .listing
            .site(crate::model::InstructionId::new(self.pc))
            .mnemonic()
    }

    #[cold]
    pub fn too_few_values(&self, needs: usize) -> Stop {
        let (needs, has) = (
            needs.max(self.op().kind.stack_use().0),
            self.stack.len() - self.fp,
        );
        let message = format!(
            "Segmentation Fault: {} needs {}, but finds {has} above FP",
            self.mnemonic(),
            count(needs, "value")
        );
        let hint = match self.op().kind {
            Kind::Dup | Kind::DupN if has > 0 => {
                "DUP n repeats only the top value, yet wants n values: use DUP 1 several times"
            }
            _ if self.frames.len() > 1 => {
                "a function can't pop its arguments: read them with PUSHL -1, PUSHL -2 and so on"
            }
            _ if self.fp > 0 => "what was pushed before START can't be popped: read it with PUSHG",
            _ => "most instructions remove the values they use: keep one with DUP 1",
        };
        Fault::new(crate::source::codes::UNSORTED, message)
            .with_hint(hint)
            .into()
    }

    #[cold]
    pub fn wrong_kind(&self, wanted: &str, found: Datum) -> Stop {
        let shown = if found == Datum::Unset {
            "an unset cell".into()
        } else {
            self.describe(found)
        };
        let hint = match (self.op().kind, found) {
            (Kind::StoreN, Datum::Stack(_) | Datum::Struct(_) | Datum::Code(_))
                if wanted.ends_with("store") =>
            {
                "STOREN refuses addresses: use PADD, then STORE 0"
            }
            (_, Datum::Unset) if uses_unreserved_globals(&self.code) => RESERVE,
            (_, Datum::Unset) => "nothing was ever stored there: only PUSHN gives zeros",
            (_, Datum::Text(_)) if wanted.ends_with("integer") || wanted.ends_with("number") => {
                "turn a string into a number with ATOI or ATOF"
            }
            (Kind::WriteI, Datum::Number(_)) => {
                "print a real with WRITEF, or cut it with FTOI first"
            }
            (Kind::WriteS, Datum::Number(_)) => "print a number with WRITEI or WRITEF",
            (_, Datum::Number(_)) if wanted == "an integer" => {
                "reals have instructions of their own, such as FADD; FTOI cuts one to an integer"
            }
            (_, Datum::Number(_)) if wanted == "a string" => {
                "turn a number into a string with STRI or STRF"
            }
            _ if uses_unreserved_globals(&self.code) => RESERVE,
            (Kind::Call, _) => "push the function's label with PUSHA just before CALL",
            _ if wanted.ends_with("address") => {
                "the address is pushed first, and comes from PUSHGP, PUSHFP or ALLOC"
            }
            _ => "check the order in which the operands are pushed",
        };
        Fault::new(
            crate::source::codes::UNSORTED,
            format!(
                "Illegal Operand: {} needs {wanted}, but finds {shown}",
                self.mnemonic()
            ),
        )
        .with_hint(hint)
        .into()
    }

    #[cold]
    pub fn past_the_top(&self, index: i64) -> Stop {
        let message = format!(
            "Segmentation Fault: there is no cell {index}, as the stack has {}",
            count(self.stack.len(), "cell")
        );
        Fault::new(crate::source::codes::UNSORTED, message)
            .with_hint("reserve variables with PUSHN before they are used")
            .into()
    }

    #[cold]
    pub fn outside_block(&self, block: usize, index: i64) -> Stop {
        let cause = match self.structs.block(block) {
            Some(cells) => {
                format!(
                    "struct#{block} has {}, so there is no cell {index}",
                    count(cells.len(), "cell")
                )
            }
            None if block < self.structs.block_count() => format!("struct#{block} has been freed"),
            None => format!("struct#{block} has been dropped by POPST"),
        };
        Fault::new(
            crate::source::codes::UNSORTED,
            format!("Segmentation Fault: {cause}"),
        )
        .into()
    }

    #[cold]
    pub fn check_failed(&self) -> Stop {
        let (op, value) = (self.op(), self.stack[self.stack.len() - 1]);
        Fault::new(
            crate::source::codes::UNSORTED,
            format!(
                "Illegal Operand: CHECK fails, as {value} is not from {} to {}",
                Datum::from(op.number),
                op.index
            ),
        )
        .into()
    }
}
