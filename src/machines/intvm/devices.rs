//! The machine's state apart from its stack: input, output and arrays.

use super::trap::Trap;
use crate::machines::common::{Heap, Utf16Input, Utf16Output};
use crate::model::{Incoming, Tape};

/// The reference to array 0; the others follow it.
pub const FIRST_ARRAY: i32 = 0x7A00_0000;
pub const MAX_ARRAY_ELEMENTS: usize = 1 << 26;
pub const MAX_ARRAYS: usize = 1 << 24;
/// Programs for the Mic-1 poll for ever, so this many fruitless reads in a row are a fault.
pub const MAX_POLLS: u32 = 100_000;

#[derive(Clone, Default, PartialEq, Hash)]
pub struct Devices {
    pub prints_numbers: bool,
    pub text_out: Utf16Output,
    text_in: Utf16Input,
    /// Reads past the end of the input since the last output.
    polls: u32,
    pub arrays: Heap<i32>,
    /// What main returned.
    pub result: Option<i32>,
}

impl Devices {
    #[inline(never)]
    pub(super) fn read_unit(&mut self, tape: &mut Tape) -> Result<i32, Trap> {
        match self.text_in.read(tape) {
            Incoming::Ready(unit) => Ok(i32::from(unit as i16)),
            Incoming::Waiting => Err(Trap::NeedsInput),
            Incoming::Ended => Err(Trap::InputEnded),
        }
    }

    #[inline(never)]
    pub(super) fn write_unit(&mut self, tape: &mut Tape, value: i32) {
        if self.prints_numbers {
            itoa::Buffer::new()
                .format(value)
                .bytes()
                .for_each(|digit| self.text_out.write(tape, digit.into()));
        } else {
            self.text_out.write(tape, value as u16);
        }
    }

    /// A byte, or 0 at the end of the input.
    #[inline(never)]
    pub(super) fn poll_byte(&mut self, tape: &mut Tape) -> Result<i32, Trap> {
        if self.polls + 1 == MAX_POLLS && matches!(tape.unread(), Incoming::Ended) {
            return Err(Trap::PollsForEver);
        }
        let byte = read_byte(tape)?;
        self.polls += u32::from(byte.is_none());
        Ok(byte.unwrap_or(0))
    }

    #[inline(never)]
    pub(super) fn write_byte(&mut self, tape: &mut Tape, value: i32) {
        self.polls = 0;
        tape.write(&[value as u8]);
    }

    /// The new array's number.
    #[inline(never)]
    pub(super) fn new_array(&mut self, length: i32) -> Result<usize, Trap> {
        let length = usize::try_from(length).map_err(|_| Trap::BadArrayLength)?;
        if self.arrays.live_cells() + length > MAX_ARRAY_ELEMENTS
            || self.arrays.block_count() == MAX_ARRAYS
        {
            return Err(Trap::BadArrayLength);
        }
        self.arrays.allocate(length, 0).ok_or(Trap::OutOfMemory)
    }

    #[inline(always)]
    pub(super) fn element(&mut self, reference: i32, index: i32) -> Result<&mut i32, Trap> {
        let array = self.arrays.block_mut(array_number(reference));
        array
            .and_then(|array| array.get_mut(index as usize))
            .ok_or(Trap::BadElement)
    }
}

#[inline(always)]
pub fn array_number(reference: i32) -> usize {
    reference.wrapping_sub(FIRST_ARRAY) as u32 as usize
}

/// `None` at the end of the input.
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
        _ => Err(Trap::NeedsInput),
    }
}
