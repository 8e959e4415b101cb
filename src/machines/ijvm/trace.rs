//! The course's trace, to the byte.
//!
//! ```text
//! iinc 1, -3          [84 01 fd]  stack = 0, 1, 43, 77, 15
//! ```

use std::cell::OnceCell;
use std::path::PathBuf;

use crate::machines::intvm::{Dialect, IntVm, Module};
use crate::model::{Address, CourseTrace, InstructionId};

const STACK_COLUMN: usize = 32;
const WORDS_SHOWN: usize = 8;
const SEPARATOR: &[u8] = b", ";

/// The left half of each instruction's line, which never changes.
#[derive(Default)]
pub struct Columns {
    /// Made when a trace first needs them.
    by_instruction: OnceCell<Vec<String>>,
}

impl<D: Dialect<Extra = Columns>> CourseTrace for IntVm<D> {
    fn heading(&self, file_name: &str, out: &mut Vec<u8>) {
        // The course's interpreter runs only bytecode, so its trace never names a source.
        let mut path = PathBuf::from(file_name);
        if path.extension().is_some_and(|extension| extension == "j") {
            path.set_extension("bc");
        }
        out.extend(format!("IJVM Trace of {}\n\n", path.display()).bytes());
        out.extend([b' '; STACK_COLUMN]);
        self.state(out);
    }

    fn instruction(&self, instruction: InstructionId, out: &mut Vec<u8>) {
        let code = &self.code;
        let columns = code.extra.by_instruction.get_or_init(|| {
            let sites = code.listing.sites.iter();
            sites
                .map(|site| left_half(&code.module, site.address))
                .collect()
        });
        out.extend_from_slice(columns[instruction.index()].as_bytes());
    }

    fn state(&self, out: &mut Vec<u8>) {
        // The last line shows the result alone.
        let words = match &self.devices.result {
            Some(result) => std::slice::from_ref(result),
            None => self.cells(),
        };
        out.extend_from_slice(b"stack = ");
        for &word in words.iter().rev().take(WORDS_SHOWN) {
            write_word(word, out);
        }
        out.truncate(out.len() - SEPARATOR.len());
        out.push(b'\n');
    }
}

/// Writes a word and the separator after it.
#[inline]
fn write_word(word: i32, out: &mut Vec<u8>) {
    // Most words are small, and a trace has millions.
    let digit = |power: i32| b'0' + (word / power % 10) as u8;
    match word {
        0..=9 => out.extend_from_slice(&[digit(1)]),
        10..=99 => out.extend_from_slice(&[digit(10), digit(1)]),
        100..=999 => out.extend_from_slice(&[digit(100), digit(10), digit(1)]),
        _ => out.extend_from_slice(itoa::Buffer::new().format(word).as_bytes()),
    }
    out.extend_from_slice(SEPARATOR);
}

/// Always decoded as if narrow: after `wide` the course's tool shows only the index's high byte.
fn left_half(module: &Module, address: Address) -> String {
    let start = address.offset();
    let Ok(instruction) = module.decode(start, false) else {
        return String::new();
    };
    let operands: Vec<String> = instruction.operands.iter().map(i32::to_string).collect();
    let text = instruction.spelled(&operands, ", ");
    let bytes = &module.bytes[start..instruction.end()];
    let hex: Vec<String> = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    let bracketed = format!("[{}]", hex.join(" "));
    format!("{text:<20}{bracketed:<10}  ")
}
