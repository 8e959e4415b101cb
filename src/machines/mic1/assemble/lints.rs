//! Mistakes of timing and flow, which assemble and then give wrong results.

use super::Assembly;
use crate::machines::mic1::codes::{EARLY_DISPATCH, EARLY_MDR, FALLS_THROUGH};
use crate::machines::mic1::dialect::Dialect;
use crate::machines::mic1::register::Register;
use crate::machines::mic1::store::{Placement, Store};
use crate::machines::mic1::syntax::{Microprogram, Statement};
use crate::source::words::clip;
use crate::source::{Report, Source};

/// Warns of each line that is likely not to do what it seems to.
pub fn lint(program: &Microprogram, assembly: &Assembly, source: &Source, report: &mut Report) {
    let store = &assembly.store;
    let statement_at = |address: u16| {
        let index = assembly.addresses.iter().position(|&own| own == address)?;
        Some(&program.statements[index])
    };
    for (statement, &address) in program.statements.iter().zip(&assembly.addresses) {
        if store.ends_at(address) {
            continue;
        }
        for successor in store.word(address).successors() {
            let Some(next) = statement_at(successor) else {
                continue;
            };
            let reads_mdr = next.word.source(store.dialect) == Some(Register::Mdr);
            if statement.word.read && reads_mdr && !follows_a_read(store, address) {
                let line = source.line_at(statement.span.start);
                let message = format!(
                    "MDR still has its old value here: the `rd` on line {line} has not landed"
                );
                let nop = store.dialect.nop();
                let hint = format!(
                    "a read takes a cycle, so put another line between the two, if only `{nop}`"
                );
                report.warning(EARLY_MDR, next.span, message).hint(hint);
            }
            if dispatches_early(statement, next, store.dialect) {
                let line = source.line_at(next.span.start);
                let message = format!(
                    "this `fetch` has not landed when line {line} jumps on MBR, so it jumps on the old byte"
                );
                report
                    .warning(EARLY_DISPATCH, statement.span, message)
                    .hint(
                        "a fetch takes a cycle, so put the `goto` on a line of its own after this",
                    );
            }
            if statement.falls_through() && store.placement(successor) == Placement::Fixed {
                let label = next.labels.last().expect("only a label can be fixed");
                let message = format!(
                    "this line runs on into `{}`, which starts another instruction",
                    clip(label.text)
                );
                report
                    .warning(FALLS_THROUGH, statement.span, message)
                    .hint("perhaps it lacks a `goto` back to the main loop");
            }
        }
    }
}

/// Reads in a row are meant to overlap: MDR then holds the first while the second is under way.
fn follows_a_read(store: &Store, address: u16) -> bool {
    let mut words = store.slots.iter().map(|slot| slot.word);
    words.any(|word| word.read && word.successors().contains(&address))
}

fn dispatches_early(statement: &Statement, next: &Statement, dialect: Dialect) -> bool {
    let is_main_loop = next.word.fetch && next.word.begins_instruction();
    dialect == Dialect::Mmv && statement.word.fetch && is_main_loop
}
