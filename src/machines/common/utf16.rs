//! Machines that handle text one UTF-16 unit at a time, on a tape of UTF-8.

use crate::model::{Incoming, Tape};

#[derive(Clone, Default, PartialEq, Hash)]
pub struct Utf16Output {
    /// The first half of a pair, waiting for the second.
    high_half: Option<u16>,
}

impl Utf16Output {
    pub fn write(&mut self, tape: &mut Tape, unit: u16) {
        let waiting = self.high_half.take();
        let starts_a_pair = (0xD800..0xDC00).contains(&unit);
        self.high_half = starts_a_pair.then_some(unit);
        for decoded in
            char::decode_utf16(waiting.into_iter().chain((!starts_a_pair).then_some(unit)))
        {
            tape.write(
                decoded
                    .unwrap_or(char::REPLACEMENT_CHARACTER)
                    .encode_utf8(&mut [0; 4])
                    .as_bytes(),
            );
        }
    }

    /// ASCII goes in one piece, which keeps the replay of a wordy program short.
    pub fn write_all(&mut self, tape: &mut Tape, units: &[u16]) {
        let mut buffer = [0; 128];
        match buffer.get_mut(..units.len()) {
            Some(bytes)
                if self.high_half.is_none()
                    && units.iter().fold(0, |bits, unit| bits | unit) < 0x80 =>
            {
                bytes
                    .iter_mut()
                    .zip(units)
                    .for_each(|(byte, &unit)| *byte = unit as u8);
                tape.write(bytes);
            }
            _ => units.iter().for_each(|&unit| self.write(tape, unit)),
        }
    }

    /// What is left to print when the run is over.
    pub fn leftover(&self) -> Vec<u8> {
        self.high_half
            .map(|_| char::REPLACEMENT_CHARACTER.to_string().into())
            .unwrap_or_default()
    }
}

#[derive(Clone, Default, PartialEq, Hash)]
pub struct Utf16Input {
    /// The second half of the pair that was read last.
    low_half: Option<u16>,
}

impl Utf16Input {
    pub fn read(&mut self, tape: &mut Tape) -> Incoming<u16> {
        if let Some(unit) = self.low_half.take() {
            return Incoming::Ready(unit);
        }
        let bytes = match tape.unread() {
            Incoming::Ready(bytes) => &bytes[..bytes.len().min(4)],
            Incoming::Waiting => return Incoming::Waiting,
            Incoming::Ended => return Incoming::Ended,
        };
        let (character, size) = match bytes.utf8_chunks().next() {
            Some(chunk) if let Some(first) = chunk.valid().chars().next() => {
                (first, first.len_utf8())
            }
            _ if is_unfinished(bytes) && !tape.input_has_ended() => return Incoming::Waiting,
            chunk => (
                char::REPLACEMENT_CHARACTER,
                chunk.map_or(1, |chunk| chunk.invalid().len()),
            ),
        };
        let mut buffer = [0; 2];
        let units = character.encode_utf16(&mut buffer);
        self.low_half = units.get(1).copied();
        tape.consume(size);
        Incoming::Ready(units[0])
    }
}

fn is_unfinished(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_err_and(|error| error.error_len().is_none())
}
