//! What sets the three machines on this engine apart.

use std::hash::Hash;

use super::Kind;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// Method index, old PC and old FP, then the variables. A cell is 2 bytes, and the first three are 9.
    PreambleFirst,
    /// Tanenbaum's: a link pointer over the object reference, the variables, saved PC and saved LV.
    Linked,
}

/// What `IRETURN` does with nothing to return.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EmptyReturn {
    Faults,
    GivesZero,
    /// It takes the word below the operands, with a warning.
    GivesSavedLv,
}

pub trait Dialect: Clone + PartialEq + Hash + 'static {
    /// What the front end keeps for its own panes.
    type Extra;

    const WORD_BITS: u32;
    const LAYOUT: Layout;
    const EMPTY_RETURN: EmptyReturn;
    /// Otherwise a new frame's locals hold whatever was in memory.
    const CLEARS_LOCALS: bool = true;
    /// If main is not called like a method but has bare variables, the address at which they lie.
    const BARE_MAIN_ADDRESS: Option<i32> = None;
    /// Call operands that mean an instruction and no method.
    const BUILTINS: &[(usize, &str, Kind)] = &[];
    /// The course's words for a frame's sections.
    const VARIABLES: &str;
    const OPERANDS: &str;

    #[inline(always)]
    fn wrap(value: i64) -> i32 {
        let unused_bits = 32 - Self::WORD_BITS;
        (value as i32) << unused_bits >> unused_bits
    }
}
