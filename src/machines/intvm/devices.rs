//! The machine's state apart from its stack: input, output and arrays.

use super::Kind;
use super::defect::MICROCODE_HINT;
use super::trap::Trap;
use crate::machines::common::{Cells, Heap, Utf16Input, Utf16Output};
use crate::model::{Fault, Incoming, InstructionId, Tape};
use crate::source::ErrorCode;

/// An instruction that a table adds has run with the meaning that its name has in the JVM.
pub const ASSUMED_MEANING: ErrorCode = ErrorCode::new("assumed-meaning");

/// The reference to array 0; the others follow it.
const FIRST_ARRAY: i32 = 0x7A00_0000;

/// The most elements that all arrays together can have.
pub const MAX_ARRAY_ELEMENTS: usize = 1 << 26;

/// The most arrays that a run can make.
pub const MAX_ARRAYS: usize = 1 << 24;

/// Programs for the Mic-1 poll for ever, so this many fruitless reads in a row are a fault.
pub const MAX_POLLS: u32 = 100_000;

/// What instructions work on besides the stack.
#[derive(Clone, Default, PartialEq, Hash)]
pub struct Devices {
    /// Whether eJVM's `OUT` prints numbers rather than characters.
    pub prints_numbers: bool,
    pub text_out: Utf16Output,
    text_in: Utf16Input,
    /// Reads past the end of the input since the last output.
    polls: u32,
    pub arrays: Heap<i32>,
    /// The added instructions that have been warned of.
    assumed: Vec<Kind>,
    /// What main returned.
    pub result: Option<i32>,
}

// Input and output are never inlined, to keep the interpreter's loop small.
impl Devices {
    /// Reads a UTF-16 unit, as a signed word.
    #[inline(never)]
    pub(super) fn read_unit(&mut self, tape: &mut Tape) -> Result<i32, Trap> {
        match self.text_in.read(tape) {
            Incoming::Ready(unit) => Ok(i32::from(unit as i16)),
            Incoming::Waiting => Err(Trap::NeedsInput),
            Incoming::Ended => Err(Trap::InputEnded),
        }
    }

    /// Prints a word as a number or as a UTF-16 unit, according to the mode.
    #[inline(never)]
    pub(super) fn write_unit(&mut self, tape: &mut Tape, value: i32) {
        if self.prints_numbers {
            for digit in itoa::Buffer::new().format(value).bytes() {
                self.text_out.write(tape, digit.into());
            }
        } else {
            self.text_out.write(tape, value as u16);
        }
    }

    /// Reads a byte, or 0 at the end of the input.
    #[inline(never)]
    pub(super) fn poll_byte(&mut self, tape: &mut Tape) -> Result<i32, Trap> {
        if self.polls + 1 == MAX_POLLS && matches!(tape.unread(), Incoming::Ended) {
            return Err(Trap::PollsForEver);
        }
        let Some(byte) = read_byte(tape)? else {
            self.polls += 1;
            return Ok(0);
        };
        Ok(byte)
    }

    /// Says what an added instruction is taken to do, unless that has been said.
    #[inline(never)]
    pub(super) fn warn_of_assumption(&mut self, tape: &mut Tape, at: InstructionId, kind: Kind) {
        if self.assumed.contains(&kind) {
            return;
        }
        self.assumed.push(kind);
        tape.warn(at, || {
            let action = kind.assumption().expect("only added kinds are warned of");
            let message = format!("the meaning of this added instruction is assumed: it {action}");
            Fault::new(ASSUMED_MEANING, message).with_hint(MICROCODE_HINT)
        });
    }

    /// Prints the low byte of a word.
    #[inline(never)]
    pub(super) fn write_byte(&mut self, tape: &mut Tape, value: i32) {
        self.polls = 0;
        tape.write(&[value as u8]);
    }

    /// Makes an array of zeros, and returns its number.
    #[inline(never)]
    pub(super) fn new_array(&mut self, length: i32) -> Result<usize, Trap> {
        let Ok(length) = usize::try_from(length) else {
            return Err(Trap::BadArrayLength);
        };
        let elements = self.arrays.live_cells() + length;
        if elements > MAX_ARRAY_ELEMENTS || self.arrays.block_count() == MAX_ARRAYS {
            return Err(Trap::BadArrayLength);
        }
        self.arrays.allocate(length, 0).ok_or(Trap::OutOfMemory)
    }

    /// What an element holds.
    #[inline(always)]
    pub(super) fn element(&self, reference: i32, index: i32) -> Result<&i32, Trap> {
        let element = self.arrays.get(array_number(reference), index as usize);
        element.ok_or(Trap::BadElement)
    }

    /// Writes an element.
    #[inline(always)]
    pub(super) fn set_element(
        &mut self,
        reference: i32,
        index: i32,
        value: i32,
    ) -> Result<(), Trap> {
        let written = self
            .arrays
            .set(array_number(reference), index as usize, value);
        written.ok_or(Trap::BadElement)
    }

    /// The array that a word refers to, if it is a reference.
    pub(super) fn array(&self, reference: i32) -> Option<&Cells<i32>> {
        self.arrays.block(array_number(reference))
    }

    /// The cell of an element, if there is such an element.
    pub(super) fn element_cell(&self, reference: i32, index: i32) -> Option<usize> {
        let index = usize::try_from(index).ok()?;
        Some(self.arrays.find(array_number(reference), index)?.id)
    }
}

/// The number of the array that a word would refer to.
#[inline(always)]
pub(super) fn array_number(reference: i32) -> usize {
    reference.wrapping_sub(FIRST_ARRAY) as u32 as usize
}

/// The word that refers to an array.
#[inline(always)]
pub(super) fn array_reference(number: usize) -> i32 {
    FIRST_ARRAY + number as i32
}

/// Reads a byte, or `None` at the end of the input.
#[inline(never)]
pub(super) fn read_byte(tape: &mut Tape) -> Result<Option<i32>, Trap> {
    match tape.unread() {
        Incoming::Ready(&[byte, ..]) => {
            tape.consume(1);
            Ok(Some(byte.into()))
        }
        Incoming::Ended => {
            tape.notice_end();
            Ok(None)
        }
        Incoming::Ready([]) | Incoming::Waiting => Err(Trap::NeedsInput),
    }
}
