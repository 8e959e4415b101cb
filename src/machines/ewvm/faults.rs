//! The words for a fault. They start as the web VM's do, since students know those.
//!
//! A hint here has to be true of any run. Those that depend on the run are in [`hints`](super::hints).

use super::codes;
use super::datum::{Datum, Wanted};
use super::op::Kind;
use super::state::Ewvm;
use crate::model::{Fault, Stop};
use crate::source::words::count;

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
        let fault = Fault::new(codes::STACK_UNDERFLOW, message);
        if found > 0 && matches!(kind, Kind::Dup | Kind::DupN) {
            let hint =
                "DUP n repeats only the top value, yet wants n values: use DUP 1 several times";
            return fault.with_hint(hint).into();
        }
        fault.into()
    }

    /// An operand is not what the instruction needs.
    #[cold]
    pub fn wrong_type(&self, wanted: Wanted, found: Datum) -> Stop {
        let shown = self.describe_operand(found);
        let mnemonic = self.mnemonic();
        let message = format!("Illegal Operand: {mnemonic} needs {wanted}, but finds {shown}");
        Fault::new(codes::WRONG_TYPE, message).into()
    }

    /// PUSHG or PUSHL names a cell that the stack doesn't reach.
    #[cold]
    pub fn past_the_top(&self, index: i64) -> Stop {
        let index = self.index_text(index);
        let cells = count(self.stack.len(), "cell");
        let message =
            format!("Segmentation Fault: there is no cell {index}, as the stack has {cells}");
        Fault::new(codes::BAD_ADDRESS, message).into()
    }

    /// A block has no cell with this index, or is gone.
    #[cold]
    pub fn outside_block(&self, block: usize, index: i64) -> Stop {
        let Some(cells) = self.structs.block(block) else {
            return self.block_is_gone(block);
        };
        let index = self.index_text(index);
        let size = count(cells.len(), "cell");
        let message =
            format!("Segmentation Fault: struct#{block} has {size}, so there is no cell {index}");
        let fault = Fault::new(codes::BAD_ADDRESS, message);
        match cells.len().checked_sub(1) {
            Some(last) => fault
                .with_hint(format!("the block's cells count from 0 to {last}"))
                .into(),
            None => fault.into(),
        }
    }

    fn block_is_gone(&self, block: usize) -> Stop {
        let fate = if block < self.structs.block_count() {
            "freed"
        } else {
            "dropped by POPST"
        };
        let message = format!("Segmentation Fault: struct#{block} has been {fate}");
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
        let hint = "the main program got here without a CALL: perhaps it lacks a STOP before the function, \
                    or jumps to it";
        Fault::new(codes::BAD_RETURN, message)
            .with_hint(hint)
            .into()
    }
}

/// The warning, before a run or in it, for EQUAL on a number and a string.
pub fn number_against_string() -> Fault {
    let message = "EQUAL compares a number with a string here, so it gives 0";
    let hint =
        "CHRCODE gives a string's first character as a code, and ATOI gives the number it spells";
    Fault::new(codes::NUMBER_AGAINST_STRING, message).with_hint(hint)
}
