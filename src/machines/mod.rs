//! The list of machines. Nothing above this layer names one.

mod common;
mod detect;
mod ejvm;
mod ewvm;
mod ijvm;
mod intvm;
mod jas;
mod javm;
mod rstack;
#[cfg(test)]
mod tests;

pub use detect::{detect, recognise};

use crate::model::{Machine, Program};
use crate::source::{File, Rejection, pasted};

pub const MACHINES: &[&Machine] = &[
    &ejvm::MACHINE,
    &ijvm::MACHINE,
    &jas::MACHINE,
    &ewvm::MACHINE,
    &javm::MACHINE,
    &javm::ARRAY_MACHINE,
    &rstack::MACHINE,
];

pub fn by_id(id: &str) -> Option<&'static Machine> {
    MACHINES.iter().copied().find(|machine| machine.id == id)
}

pub fn load(machine: &Machine, file: &File, spec: Option<&File>) -> Result<Program, Rejection> {
    (machine.load)(file, spec).map_err(|mut rejection| {
        pasted::explain(&mut rejection);
        rejection
    })
}
