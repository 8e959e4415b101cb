//! What sets the three machines on this engine apart.

use std::hash::Hash;

use super::Kind;
use super::layout::Layout;

/// How one machine's instructions behave. These are constants, so each gets its own compiled loop.
pub trait Dialect: Clone + PartialEq + Hash + 'static {
    /// What the front end keeps for its own panes.
    type Extra;

    /// Where the parts of a frame lie.
    type Layout: Layout;

    /// The width at which arithmetic wraps.
    const WORD_BITS: u32;

    /// What `IRETURN` does with nothing to return.
    const EMPTY_RETURN: EmptyReturn;

    /// Whether a new frame's locals are 0. Otherwise they hold whatever was in memory.
    const CLEARS_LOCALS: bool = true;

    /// Whether a store to slot 0 would change where a method returns to.
    const GUARDS_LINK: bool = false;

    /// Whether a course can add instructions with a table.
    const TAKES_TABLE: bool = false;

    /// Whether a run warns that the meaning of an added instruction is only assumed.
    const WARNS_OF_ADDED: bool = false;

    /// The methods that the machine has built in.
    const BUILTINS: &[Builtin] = &[];

    /// What to say of a variable outside a frame, which would have to have this many locals.
    fn small_frame_hint(_locals_needed: usize) -> Option<String> {
        None
    }

    /// The built-in method that a call's operand means, if it means one.
    fn builtin(operand: usize) -> Option<&'static Builtin> {
        let mut builtins = Self::BUILTINS.iter();
        builtins.find(|builtin| builtin.operand == operand)
    }

    /// Cuts a result down to a word.
    #[inline(always)]
    fn wrap(value: i64) -> i32 {
        let unused_bits = 32 - Self::WORD_BITS;
        (value as i32) << unused_bits >> unused_bits
    }
}

/// What `IRETURN` does with nothing to return.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EmptyReturn {
    Faults,
    GivesZero,
    /// It takes the word below the operands, with a warning.
    GivesSavedLv,
}

/// A method that is called like any other, but is one instruction and makes no frame.
pub struct Builtin {
    /// The operand of a call that means it.
    pub operand: usize,
    pub name: &'static str,
    pub kind: Kind,
}
