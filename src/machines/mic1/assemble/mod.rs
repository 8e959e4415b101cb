//! From the syntax tree to a control store.

mod labels;
mod lints;
mod placement;

use self::labels::Labels;
pub use self::lints::lint;
use super::codes::MISSING_JUMP;
use super::dialect::Dialect;
use super::microinstruction::{Microinstruction, STORE_WORDS};
use super::store::{Placement, Slot, Store};
use super::syntax::{Jump, Microprogram, Statement};
use crate::source::{Report, Source, codes};

/// A control store, and where each statement went.
pub struct Assembly {
    pub store: Store,
    /// One for each statement.
    pub addresses: Vec<u16>,
}

/// Places and encodes a microprogram that has no mistake of syntax. `None` if an error was reported.
pub fn assemble(
    program: &Microprogram,
    dialect: Dialect,
    source: &Source,
    report: &mut Report,
) -> Option<Assembly> {
    check_ends(program, dialect, source, report);
    let labels = Labels::of(program, dialect, source, report);
    if report.has_errors() {
        return None;
    }
    let layout = placement::place(program, &labels, source, report)?;
    let encode = |index: usize, statement: &Statement| {
        let mut word = statement.word;
        match statement.jump {
            Jump::FallThrough => word.next = layout.addresses[index + 1],
            Jump::Goto(label)
            | Jump::Branch {
                otherwise: label, ..
            } => {
                word.next = layout.addresses[labels.target(label)];
            }
            Jump::Dispatch | Jump::Halt => {}
        }
        word
    };

    let count = program.statements.len();
    let filler = match &program.default {
        Some(default) => Slot {
            word: encode(count, default),
            placement: Placement::Default,
        },
        None => Slot {
            word: Microinstruction::default(),
            placement: Placement::Unused,
        },
    };
    let mut slots = vec![filler; STORE_WORDS];
    for (index, statement) in program.statements.iter().enumerate() {
        slots[usize::from(layout.addresses[index])] = Slot {
            word: encode(index, statement),
            placement: layout.placements[index],
        };
    }
    let entry = match dialect {
        Dialect::Mmv => 0,
        Dialect::Aarhus => layout.addresses[0],
    };
    Some(Assembly {
        store: Store {
            dialect,
            entry,
            slots,
        },
        addresses: layout.addresses[..count].to_vec(),
    })
}

/// Reports the ways in which a run could find no word to go on with.
fn check_ends(program: &Microprogram, dialect: Dialect, source: &Source, report: &mut Report) {
    let last_line = source.line_span(source.last_line());
    match program.statements.last() {
        Some(last) if last.falls_through() => {
            let message = "the last microinstruction has no line after it to go on to";
            report
                .error(MISSING_JUMP, last.span, message)
                .hint("end it with a `goto`");
        }
        Some(_) => {}
        None => {
            let message = "there is no microinstruction in this file";
            report.error(codes::EMPTY_PROGRAM, last_line, message);
            return;
        }
    }
    match &program.default {
        Some(default) if default.falls_through() => {
            report
                .error(MISSING_JUMP, default.span, "`.default` must jump")
                .hint("write it as in `.default goto err`");
        }
        None if dialect == Dialect::Mmv => {
            report
                .error(
                    codes::MISSING_DIRECTIVE,
                    last_line,
                    "there is no `.default`",
                )
                .hint(
                    "it fills the words that no line takes: add a line such as `.default goto err`",
                );
        }
        _ => {}
    }
}
