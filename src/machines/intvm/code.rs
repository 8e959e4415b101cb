//! A linked program, ready to run.

use std::rc::Rc;

use super::fuse::Plans;
use super::op::Op;
use super::{Dialect, Module};
use crate::model::{Fault, Listing};

pub struct Code<D: Dialect> {
    pub module: Module,
    pub listing: Rc<Listing>,
    pub extra: D::Extra,
    pub(super) ops: Vec<Op>,
    pub(super) callees: Vec<Callee>,
    pub(super) faults: Vec<Fault>,
    pub(super) plans: Plans,
}

/// What a call needs to know of a method.
#[derive(Clone, Copy)]
pub(super) struct Callee {
    pub entry: u32,
    pub arguments: u32,
    pub locals: u32,
}
