//! An instruction as the machine runs it.

use super::calculation::Calculation;
use super::typed::{Type, Typed};

/// A variable's number.
///
/// Variables are numbered in the order of their first stores. There are no jumps, so those that
/// exist at any step are always the first so many.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VariableId(u32);

impl VariableId {
    /// The variable with this many before it.
    pub fn new(index: usize) -> Self {
        Self(u32::try_from(index).expect("a file has far fewer than 2³² lines"))
    }

    /// Its position, for indexing a table that has an entry for each variable.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What an instruction does with the variable that it names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Load(Type),
    Store(Type),
    /// Prints its value.
    Val,
    /// Prints the name of its parent in the tree.
    Par,
}

/// An instruction with its operand.
#[derive(Clone, Copy, Debug)]
pub enum Op {
    Calculate(&'static Calculation),
    Const(Typed),
    Top,
    Access(Access, VariableId),
}

impl Op {
    /// How many values it needs.
    pub fn takes(self) -> usize {
        match self {
            Self::Calculate(calculation) => calculation.takes(),
            Self::Top | Self::Access(Access::Store(_), _) => 1,
            Self::Const(_) | Self::Access(..) => 0,
        }
    }

    /// How many values it leaves in their place.
    pub fn gives(self) -> usize {
        match self {
            Self::Calculate(_) | Self::Const(_) | Self::Top | Self::Access(Access::Load(_), _) => 1,
            Self::Access(..) => 0,
        }
    }
}
