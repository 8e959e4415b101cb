//! One call of a method: what it was given, and when it was made.

use crate::model::{FrameId, Value, Vm};
use crate::timeline::{History, Interrupted};

/// A method can have tens of thousands of parameters.
const MAX_ARGUMENTS: usize = 64;

/// A method with the values of its parameters, as in `fib(n=3)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub method: String,
    pub arguments: Vec<Argument>,
}

/// A parameter and its value.
#[derive(Clone, Debug, PartialEq)]
pub struct Argument {
    pub name: String,
    pub value: Value,
    /// What the value refers to, if it is a reference.
    pub referent: Option<String>,
}

impl Call {
    /// A frame's method, with what its parameters hold now.
    pub fn of(vm: &dyn Vm, frame: FrameId) -> Self {
        let view = vm.frame(frame);
        let argument = |id| {
            let cell = vm.cell(frame, id);
            Argument {
                name: cell.name,
                value: cell.value,
                referent: vm.referent(id),
            }
        };
        Self {
            method: view.name,
            arguments: view.parameters.take(MAX_ARGUMENTS).map(argument).collect(),
        }
    }

    /// The call that made a frame which exists at a step, with the arguments that it was given.
    pub fn as_made(history: &mut History, frame: FrameId, step: u64) -> Result<Self, Interrupted> {
        let start = start_of(history, frame, step)?;
        history.look_at(start, |point| Self::of(&*point.vm, frame))
    }
}

/// The step that made a frame which exists at a given step. For the first frame that is 0.
pub fn start_of(history: &mut History, frame: FrameId, step: u64) -> Result<u64, Interrupted> {
    if frame == FrameId::OUTERMOST {
        return Ok(0);
    }
    history.step_that_made(frame, step)
}
