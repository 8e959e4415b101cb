//! The words for a fault. They start as the web VM's do, since students know those.

use super::codes;
use super::datum::{Datum, Wanted};
use super::flow::uses_unreserved_globals;
use super::op::Kind;
use super::state::Ewvm;
use crate::model::{Fault, Stop};
use crate::source::words::count;

const RESERVE: &str = "reserve the global variables with PUSHN before START, or working values will share their cells";

impl Ewvm {
    /// Fewer values than this lie above FP.
    #[cold]
    pub fn too_few_values(&self, needed: usize) -> Stop {
        let kind = self.op().kind;
        let needed = self.count_text(needed.max(kind.takes()), "value");
        let found = self.stack.len() - self.fp;
        let mnemonic = self.mnemonic();
        let message =
            format!("Segmentation Fault: {mnemonic} needs {needed}, but finds {found} above FP");
        let hint = match kind {
            Kind::Dup | Kind::DupN if found > 0 => {
                "DUP n repeats only the top value, yet wants n values: use DUP 1 several times"
            }
            _ if self.frames.len() > 1 => {
                "a function can't pop its arguments: read them with PUSHL -1, PUSHL -2 and so on"
            }
            _ if self.fp > 0 => "what was pushed before START can't be popped: read it with PUSHG",
            _ => "most instructions remove the values they use: keep one with DUP 1",
        };
        Fault::new(codes::STACK_UNDERFLOW, message)
            .with_hint(hint)
            .into()
    }

    /// An operand is not what the instruction needs.
    #[cold]
    pub fn wrong_type(&self, wanted: Wanted, found: Datum) -> Stop {
        let shown = match found {
            Datum::Unset => "an unset cell".into(),
            _ => self.describe(found),
        };
        let mnemonic = self.mnemonic();
        let message = format!("Illegal Operand: {mnemonic} needs {wanted}, but finds {shown}");
        let hint = self.type_hint(wanted, found);
        Fault::new(codes::WRONG_TYPE, message)
            .with_hint(hint)
            .into()
    }

    fn type_hint(&self, wanted: Wanted, found: Datum) -> &'static str {
        let kind = self.op().kind;
        match (wanted, found) {
            (Wanted::Storable, _) => "STOREN refuses addresses: use PADD, then STORE 0",
            (_, Datum::Unset) if uses_unreserved_globals(&self.code) => RESERVE,
            (_, Datum::Unset) => "nothing was ever stored there: only PUSHN gives zeros",
            (Wanted::Integer | Wanted::Number, Datum::Text(_)) => {
                "turn a string into a number with ATOI or ATOF"
            }
            (_, Datum::Number(_)) if kind == Kind::WriteI => {
                "print a real with WRITEF, or cut it with FTOI first"
            }
            (_, Datum::Number(_)) if kind == Kind::WriteS => "print a number with WRITEI or WRITEF",
            (Wanted::Integer, Datum::Number(_)) => {
                "reals have instructions of their own, such as FADD; FTOI cuts one to an integer"
            }
            (Wanted::String, Datum::Number(_)) => "turn a number into a string with STRI or STRF",
            _ if uses_unreserved_globals(&self.code) => RESERVE,
            (Wanted::CodeAddress, _) => "push the function's label with PUSHA just before CALL",
            (Wanted::Address | Wanted::StructAddress, _) => {
                "the address is pushed first, and comes from PUSHGP, PUSHFP or ALLOC"
            }
            _ => "check the order in which the operands are pushed",
        }
    }

    /// PUSHG or PUSHL names a cell that the stack doesn't reach.
    #[cold]
    pub fn past_the_top(&self, index: i64) -> Stop {
        let index = self.index_text(index);
        let cells = count(self.stack.len(), "cell");
        let message =
            format!("Segmentation Fault: there is no cell {index}, as the stack has {cells}");
        Fault::new(codes::BAD_ADDRESS, message)
            .with_hint("reserve variables with PUSHN before they are used")
            .into()
    }

    /// A block has no cell with this index, or is gone.
    #[cold]
    pub fn outside_block(&self, block: usize, index: i64) -> Stop {
        let cause = match self.structs.block(block) {
            Some(cells) => {
                let index = self.index_text(index);
                let cells = count(cells.len(), "cell");
                format!("has {cells}, so there is no cell {index}")
            }
            None if block < self.structs.block_count() => "has been freed".into(),
            None => "has been dropped by POPST".into(),
        };
        let message = format!("Segmentation Fault: struct#{block} {cause}");
        Fault::new(codes::BAD_ADDRESS, message).into()
    }

    /// An address is too far from the stack to be told from its neighbours.
    #[cold]
    pub fn too_far(&self, index: i64) -> Stop {
        let index = self.index_text(index);
        let message = format!("cell {index} is too far from the stack to have an address");
        Fault::new(codes::LIMIT_EXCEEDED, message).into()
    }

    /// CHECK finds this number outside its bounds.
    #[cold]
    pub fn check_failed(&self, number: f64) -> Stop {
        let bounds = self.code.bounds_of(self.op());
        let value = Datum::from(number);
        let low = Datum::from(*bounds.start());
        let high = Datum::from(*bounds.end());
        let message =
            format!("Illegal Operand: CHECK fails, as {value} is not from {low} to {high}");
        Fault::new(codes::CHECK_FAILED, message).into()
    }

    /// RETURN is reached in the main program.
    #[cold]
    pub fn nothing_called(&self) -> Stop {
        let message = "Segmentation Fault: RETURN, but nothing was called";
        let hint = "did the program fall into a function's code? End the main program with STOP";
        Fault::new(codes::BAD_RETURN, message)
            .with_hint(hint)
            .into()
    }
}
