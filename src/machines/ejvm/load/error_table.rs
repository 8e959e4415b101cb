//! The table of error messages. No field says where it starts, but it ends where the title starts.

use super::damaged;
use super::fields::FieldReader;
use crate::machines::common::Reader;
use crate::machines::intvm::{InstructionSet, Message};
use crate::source::Diagnostic;

/// The specification gives a message's size two bytes in one place and one in another.
const SIZE_WIDTHS: [usize; 2] = [2, 1];

/// Reads `count` messages, from `start` to the end of `before_title`.
pub fn read(
    reader: &mut FieldReader,
    before_title: &[u8],
    start: usize,
    count: usize,
) -> Result<Vec<Message>, Diagnostic> {
    let mut widths = SIZE_WIDTHS.into_iter();
    let Some(width) = widths.find(|&width| fits(&before_title[start..], count, width)) else {
        let message = format!("errtbl doesn't hold errcnt = {count} messages that end at pnoff");
        return Err(damaged(start, message));
    };
    reader.seek(start);
    let mut messages = Vec::new();
    for index in 0..count {
        let size = reader.count(width, "emsize")?;
        let text = reader.text(size, "emsg")?;
        let name = format!("ERROR{index}");
        messages.push(Message { name, text });
    }
    Ok(messages)
}

/// Where the table starts in a file with no debug blocks, in which it follows the last method.
pub fn find(
    set: &InstructionSet,
    before_title: &[u8],
    last_method: usize,
    count: usize,
) -> Result<usize, Diagnostic> {
    let boundaries = instruction_ends(set, before_title, last_method);
    let reachable_end = reachable_end(set, before_title, last_method);
    let first_past = boundaries.partition_point(|&boundary| boundary < reachable_end);
    let (within_reach, past_reach) = boundaries.split_at(first_past);
    // Every start is tried with the wider size first: its high byte is 0, which is also a NOP, so
    // a table of one message fits the narrower size too, one byte later.
    for width in SIZE_WIDTHS {
        // Code that runs past its end seems to reach into the table, so those starts are tried too.
        for &start in past_reach.iter().chain(within_reach) {
            if fits(&before_title[start..], count, width) {
                return Ok(start);
            }
        }
    }
    let message = format!(
        "text has no instruction here, and errtbl with errcnt = {count} messages doesn't fit either"
    );
    let code_end = boundaries.last().copied().unwrap_or(last_method);
    Err(damaged(code_end, message))
}

/// Whether the bytes are exactly `count` messages, each after a size of `width` bytes.
fn fits(table: &[u8], count: usize, width: usize) -> bool {
    let mut reader = Reader::at(table, 0);
    for _ in 0..count {
        if reader.offset + width > table.len() {
            return false;
        }
        let size = reader.number(width, "emsize").expect("the size is there");
        if !size.is_multiple_of(2) {
            return false;
        }
        reader.offset += size;
    }
    reader.offset == table.len()
}

/// Where each instruction from `start` on ends, for as long as the bytes are instructions.
fn instruction_ends(set: &InstructionSet, bytes: &[u8], start: usize) -> Vec<usize> {
    let mut ends = Vec::new();
    let mut address = start;
    while let Ok(instruction) = set.decode(bytes, address, false) {
        address = instruction.end();
        ends.push(address);
    }
    ends
}

/// The end of the last instruction that a run of the method at `start` can reach.
fn reachable_end(set: &InstructionSet, bytes: &[u8], start: usize) -> usize {
    let mut is_reached = vec![false; bytes.len()];
    let mut pending = vec![start];
    let mut end = start;
    while let Some(address) = pending.pop() {
        if !(start..bytes.len()).contains(&address) || is_reached[address] {
            continue;
        }
        is_reached[address] = true;
        let Ok(instruction) = set.decode(bytes, address, false) else {
            continue;
        };
        end = end.max(instruction.end());
        pending.extend(instruction.target());
        if instruction.falls_through() {
            pending.push(instruction.end());
        }
    }
    end
}
