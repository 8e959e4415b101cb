//! Generated programs: one small language with loops, recursion, input and output, spelled for each machine.

mod language;
mod spellings;
mod writer;

use std::fmt;

use proptest::prelude::*;

use self::language::{FUNCTIONS, any_body};
use self::spellings::{SPELLINGS, STANDARD_JAS};
use super::{INTERPRETER, Launch, launch, on_microcode};

/// What the programs read: numbers on lines, which are fine as characters too.
pub const INPUT: &str = "12\n7\n30\n4\n5\n66\n8\n9\n10\n11\n";

/// A program and its machine. A failing test prints it on one line, with `|` for a line break.
#[derive(Clone)]
pub struct Generated(pub Launch);

impl fmt::Debug for Generated {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self(launch) = self;
        let file = launch.interpreted.as_ref().unwrap_or(&launch.file);
        let text = file.to_source().text.replace('\n', "|");
        write!(formatter, "{}: {text}", launch.machine.id)
    }
}

/// For any of the six machines that need no microcode. It assembles, but may fault.
pub fn any_program() -> impl Strategy<Value = Generated> {
    let bodies = prop::collection::vec(any_body(), 1 + FUNCTIONS);
    (0..SPELLINGS.len(), bodies).prop_map(|(index, bodies)| {
        let spelling = SPELLINGS[index];
        Generated(launch(spelling.machine, writer::source(spelling, bodies)))
    })
}

/// For `jas`, with only the instructions that every IJVM has.
pub fn any_jas_program() -> impl Strategy<Value = Generated> {
    let bodies = prop::collection::vec(any_body(), 1 + FUNCTIONS);
    bodies.prop_map(|bodies| Generated(launch("jas", writer::source(&STANDARD_JAS, bodies))))
}

/// For any of the seven machines.
pub fn any_program_or_microcode() -> impl Strategy<Value = Generated> {
    let interpreted = |Generated(launch)| Generated(on_microcode(INTERPRETER, launch.file));
    prop_oneof![6 => any_program(), 1 => any_jas_program().prop_map(interpreted)]
}
