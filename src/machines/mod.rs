//! The list of machines. Nothing above this layer names one.

mod common;
mod detect;
mod ejvm;
mod ewvm;
mod ijvm;
mod intvm;
mod jas;
mod javm;
mod mic1;
mod rstack;
#[cfg(test)]
mod tests;

pub use detect::{detect, recognise, resembles};

use crate::model::{Machine, Program};
use crate::source::{File, Rejection, pasted};

/// Every machine, in the order in which they are listed.
pub const MACHINES: &[&Machine] = &[
    &ejvm::MACHINE,
    &ijvm::MACHINE,
    &jas::MACHINE,
    &ewvm::MACHINE,
    &javm::MACHINE,
    &javm::ARRAY_MACHINE,
    &rstack::MACHINE,
    &mic1::MACHINE,
];

/// The machine that `--machine` names so.
pub fn by_id(id: &str) -> Option<&'static Machine> {
    MACHINES.iter().copied().find(|machine| machine.id == id)
}

/// The machine that microcode is for, unless another is named.
pub fn for_microcode() -> &'static Machine {
    let mut machines = MACHINES.iter();
    let machine = machines.find(|machine| machine.load_microcode.is_some());
    machine.expect("one of the machines runs microcode")
}

/// Assembles source or loads an executable. `spec` is an instruction table in place of the machine's own.
pub fn load(machine: &Machine, file: &File, spec: Option<&File>) -> Result<Program, Rejection> {
    (machine.load)(file, spec).map_err(explain_pasting)
}

/// As [`load`], for microcode and the program that it interprets.
pub fn load_microcode(
    machine: &Machine,
    microcode: &File,
    program: &File,
    spec: Option<&File>,
) -> Result<Program, Rejection> {
    let load = machine
        .load_microcode
        .expect("only a machine that runs microcode is given a program for it");
    load(microcode, program, spec).map_err(explain_pasting)
}

fn explain_pasting(mut rejection: Rejection) -> Rejection {
    pasted::explain(&mut rejection);
    rejection
}
