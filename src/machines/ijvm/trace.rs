//! The course's trace, to the byte.

use std::cell::OnceCell;
use std::path::Path;

use crate::machines::intvm::{Dialect, IntVm, Module};
use crate::model::CourseTrace;

const STACK_COLUMN: usize = 32;
const WORDS_SHOWN: usize = 8;

/// The left half of each instruction's line, which never changes.
#[derive(Default)]
pub struct Columns(OnceCell<Vec<String>>);

impl<D: Dialect<Extra = Columns>> CourseTrace for IntVm<D> {
    fn heading(&self, file_name: &str, out: &mut Vec<u8>) {
        let path = Path::new(file_name);
        let name = if path.extension().is_some_and(|extension| extension == "j") {
            path.with_extension("bc")
        } else {
            path.into()
        };
        out.extend(format!("IJVM Trace of {}\n\n{:STACK_COLUMN$}", name.display(), "").bytes());
        self.state(out);
    }

    fn instruction(&self, instruction: crate::model::InstructionId, out: &mut Vec<u8>) {
        let code = &self.code;
        let columns = code.extra.0.get_or_init(|| {
            code.listing
                .sites
                .iter()
                .map(|site| column(&code.module, site.address.offset()))
                .collect()
        });
        out.extend_from_slice(columns[instruction.index()].as_bytes());
    }

    fn state(&self, out: &mut Vec<u8>) {
        let result = self.devices.result.as_slice();
        let words = if result.is_empty() {
            self.cells()
        } else {
            result
        };
        out.extend_from_slice(b"stack = ");
        for &word in words.iter().rev().take(WORDS_SHOWN) {
            match word {
                0..=9 => out.extend_from_slice(&[b'0' + word as u8, b',', b' ']),
                _ => {
                    out.extend_from_slice(itoa::Buffer::new().format(word).as_bytes());
                    out.extend_from_slice(b", ");
                }
            }
        }
        out.truncate(out.len() - ", ".len());
        out.push(b'\n');
    }
}

/// Always decoded as if narrow: after `wide` the course's tool shows only the index's high byte.
fn column(module: &Module, address: usize) -> String {
    let Ok(instruction) = module.decode(address, false) else {
        return String::new();
    };
    let operands: Vec<String> = instruction.operands.iter().map(i32::to_string).collect();
    let bytes: Vec<String> = module.bytes[address..instruction.end()]
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect();
    format!(
        "{:<20}{:<10}  ",
        instruction.spelled(&operands, ", "),
        format!("[{}]", bytes.join(" "))
    )
}
