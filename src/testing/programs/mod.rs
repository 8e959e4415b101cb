//! Generated programs: one small language with loops, recursion, input and output, spelled for each machine.

mod language;
mod spellings;
mod writer;

use std::fmt;

use proptest::prelude::*;

use self::language::{FUNCTIONS, any_body};
use self::spellings::SPELLINGS;
use super::{Launch, launch};

/// What the programs read: numbers on lines, which are fine as characters too.
pub const INPUT: &str = "12\n7\n30\n4\n5\n66\n8\n9\n10\n11\n";

/// A program and its machine. A failing test prints it on one line, with `|` for a line break.
#[derive(Clone)]
pub struct Generated(pub Launch);

impl fmt::Debug for Generated {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self(launch) = self;
        let text = launch.file.to_source().text.replace('\n', "|");
        write!(formatter, "{}: {text}", launch.machine.id)
    }
}

/// For any of the six machines. It assembles, but may fault.
pub fn any_program() -> impl Strategy<Value = Generated> {
    let bodies = prop::collection::vec(any_body(), 1 + FUNCTIONS);
    (0..SPELLINGS.len(), bodies).prop_map(|(index, bodies)| {
        let spelling = SPELLINGS[index];
        Generated(launch(spelling.machine, writer::source(spelling, bodies)))
    })
}
