//! Machines that handle text one UTF-16 unit at a time, on a tape of UTF-8.

use std::ops::Range;

use crate::model::{Incoming, Tape};

/// The units that start a surrogate pair.
const HIGH_HALVES: Range<u16> = 0xD800..0xDC00;

/// Of one character in UTF-8.
const MAX_CHARACTER_BYTES: usize = 4;

/// Prints units as characters. Half a pair prints as U+FFFD.
#[derive(Clone, Default, PartialEq, Hash)]
pub struct Utf16Output {
    /// The first half of a pair, waiting for the second.
    high_half: Option<u16>,
}

impl Utf16Output {
    /// Prints a unit, or keeps it until the next if it starts a pair.
    pub fn write(&mut self, tape: &mut Tape, unit: u16) {
        let waiting = self.high_half.take();
        let new = if HIGH_HALVES.contains(&unit) {
            self.high_half = Some(unit);
            None
        } else {
            Some(unit)
        };
        for decoded in char::decode_utf16(waiting.into_iter().chain(new)) {
            let character = decoded.unwrap_or(char::REPLACEMENT_CHARACTER);
            let mut buffer = [0; MAX_CHARACTER_BYTES];
            tape.write(character.encode_utf8(&mut buffer).as_bytes());
        }
    }

    /// Prints several units.
    pub fn write_all(&mut self, tape: &mut Tape, units: &[u16]) {
        // Short ASCII goes in one piece, which keeps the replay of a wordy program short.
        let mut buffer = [0; 128];
        if let Some(bytes) = buffer.get_mut(..units.len())
            && self.high_half.is_none()
            && is_ascii(units)
        {
            for (byte, &unit) in bytes.iter_mut().zip(units) {
                *byte = unit as u8;
            }
            tape.write(bytes);
            return;
        }
        for &unit in units {
            self.write(tape, unit);
        }
    }

    /// What is left to print when the run is over.
    pub fn leftover(&self) -> Vec<u8> {
        match self.high_half {
            Some(_) => char::REPLACEMENT_CHARACTER.to_string().into_bytes(),
            None => Vec::new(),
        }
    }
}

fn is_ascii(units: &[u16]) -> bool {
    // With no early exit, the compiler tests many units at once.
    let all_bits = units.iter().fold(0, |bits, unit| bits | unit);
    all_bits < 0x80
}

/// Reads characters as units. What isn't UTF-8 reads as U+FFFD.
#[derive(Clone, Default, PartialEq, Hash)]
pub struct Utf16Input {
    /// The second half of the pair that was read last.
    low_half: Option<u16>,
}

impl Utf16Input {
    /// The next unit of the input.
    pub fn read(&mut self, tape: &mut Tape) -> Incoming<u16> {
        if let Some(unit) = self.low_half.take() {
            return Incoming::Ready(unit);
        }
        let bytes = match tape.unread() {
            Incoming::Ready(bytes) => &bytes[..bytes.len().min(MAX_CHARACTER_BYTES)],
            Incoming::Waiting => return Incoming::Waiting,
            Incoming::Ended => return Incoming::Ended,
        };
        let chunk = bytes.utf8_chunks().next();
        let chunk = chunk.expect("input that is ready has a byte");
        let (character, size) = match chunk.valid().chars().next() {
            Some(first) => (first, first.len_utf8()),
            None if is_unfinished(bytes) && !tape.input_has_ended() => return Incoming::Waiting,
            None => (char::REPLACEMENT_CHARACTER, chunk.invalid().len()),
        };
        tape.consume(size);
        let mut buffer = [0; 2];
        let units = character.encode_utf16(&mut buffer);
        self.low_half = units.get(1).copied();
        Incoming::Ready(units[0])
    }
}

/// Whether more bytes could make a character of these.
fn is_unfinished(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_err_and(|error| error.error_len().is_none())
}
