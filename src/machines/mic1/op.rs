//! A microinstruction decoded for the interpreter, so that a cycle picks no bits apart.

use super::dialect::Dialect;
use super::microinstruction::{HIGH_BIT, Microinstruction};
use super::register::Register;
use super::store::{Placement, Store};
use crate::model::InstructionId;

/// The registers by their index, then one that is always 0 and one that takes unwanted results.
///
/// Its length is a power of two, so that an index is masked rather than checked.
pub type Registers = [i32; 16];

const ALWAYS_ZERO: u8 = 14;
const NOWHERE: u8 = 15;

/// What the ALU's lines F0 and F1 choose.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Logic {
    And,
    Or,
    NotB,
    Add,
}

/// Which byte JMPC jumps on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dispatch {
    None,
    /// MBR as it is when the cycle begins.
    OnOldByte,
    /// The byte that lands in this cycle, if one does.
    OnNewByte,
}

/// What must be looked at before a word runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hazard {
    None,
    /// The run is over when it gets here.
    End,
    /// `.default` fills it.
    Default,
    /// It enables the B bus, and its B field names no register.
    NoSource,
}

/// One word of the store, ready to run. It fills a cache line, so that finding it takes one shift.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Op {
    h_mask: i32,
    h_flip: i32,
    carry: i32,
    source: u8,
    logic: Logic,
    left_shift: u8,
    right_shift: u8,
    /// Nearly all words have two targets at most, and these two are written with no test.
    first_targets: [u8; 2],
    further_targets: u16,
    tests_after_shift: bool,
    bit_if_negative: u16,
    bit_if_zero: u16,
    /// Whether it only adds, into two registers at most, and goes on to NEXT. Most words are so.
    pub is_plain: bool,
    pub word: Microinstruction,
    pub dispatch: Dispatch,
    pub hazard: Hazard,
    /// Whether JMPC may lead here: it is not in the middle of another instruction's code.
    pub is_entry: bool,
    pub site: InstructionId,
}

impl Op {
    /// The word at an address of a store.
    pub fn decode(store: &Store, address: u16, site: InstructionId) -> Self {
        let dialect = store.dialect;
        let word = store.word(address);
        let lines = word.control_lines(dialect);
        let all_ones_if = |is_set: bool| -i32::from(is_set);
        let mut targets = word.targets();
        let mut next_target = || targets.next().map_or(NOWHERE, |target| target as u8);
        let first_targets = [next_target(), next_target()];
        let mut op = Self {
            h_mask: all_ones_if(word.enables_h(dialect)),
            h_flip: all_ones_if(lines & 0b10 != 0),
            carry: i32::from(lines & 1),
            source: word
                .source(dialect)
                .map_or(ALWAYS_ZERO, |source| source as u8),
            logic: logic_of(lines),
            left_shift: 8 * u8::from(word.sll8),
            right_shift: u8::from(word.sra1),
            first_targets,
            further_targets: targets.map(Register::c_bit).sum(),
            tests_after_shift: dialect == Dialect::Aarhus,
            bit_if_negative: HIGH_BIT * u16::from(word.jamn),
            bit_if_zero: HIGH_BIT * u16::from(word.jamz),
            is_plain: false,
            word,
            dispatch: dispatch_of(word, dialect),
            hazard: hazard_at(store, address),
            is_entry: !matches!(
                store.placement(address),
                Placement::Chosen | Placement::Unused
            ),
            site,
        };
        op.is_plain = op.logic == Logic::Add
            && op.further_targets == 0
            && op.hazard == Hazard::None
            && !(word.sll8 || word.sra1 || word.branches() || word.jmpc);
        op
    }

    /// A plain op again, with constants for all that it doesn't do, so that the compiler drops their tests.
    #[inline(always)]
    pub fn known_to_be_plain(&self) -> Self {
        Self {
            logic: Logic::Add,
            left_shift: 0,
            right_shift: 0,
            further_targets: 0,
            bit_if_negative: 0,
            bit_if_zero: 0,
            dispatch: Dispatch::None,
            hazard: Hazard::None,
            ..*self
        }
    }

    /// What comes out of the ALU.
    #[inline(always)]
    pub fn compute(&self, registers: &Registers) -> i32 {
        let a = (registers[Register::H as usize] & self.h_mask) ^ self.h_flip;
        let b = registers[usize::from(self.source) % registers.len()];
        let result = match self.logic {
            Logic::And => a & b,
            Logic::Or => a | b,
            Logic::NotB => !b,
            Logic::Add => a.wrapping_add(b),
        };
        result.wrapping_add(self.carry)
    }

    /// What the shifter puts on the C bus.
    #[inline(always)]
    pub fn shift(&self, result: i32) -> i32 {
        let raised = result.wrapping_shl(self.left_shift.into());
        raised.wrapping_shr(self.right_shift.into())
    }

    /// The value that N and Z are taken from.
    #[inline(always)]
    pub fn tested(&self, result: i32) -> i32 {
        if self.tests_after_shift {
            self.shift(result)
        } else {
            result
        }
    }

    /// NEXT, with the high bit set if a flag that it tests is.
    #[inline(always)]
    pub fn next_address(&self, result: i32) -> u16 {
        // A real branch lets the processor guess the next word, rather than wait for the result.
        if self.bit_if_negative | self.bit_if_zero == 0 {
            return self.word.next;
        }
        match self.tested(result) {
            ..0 => self.word.next | self.bit_if_negative,
            0 => self.word.next | self.bit_if_zero,
            _ => self.word.next,
        }
    }

    /// Puts the C bus into its registers.
    #[inline(always)]
    pub fn assign(&self, registers: &mut Registers, value: i32) {
        for target in self.first_targets {
            registers[usize::from(target) % registers.len()] = value;
        }
        let mut further = self.further_targets;
        while further != 0 {
            registers[further.trailing_zeros() as usize] = value;
            further &= further - 1;
        }
    }
}

/// What the ALU's six lines choose. Where adding gives the same, that is taken, as it is the quick way.
fn logic_of(lines: u8) -> Logic {
    let has_a = lines & 0b1010 != 0;
    let has_b = lines & 0b0100 != 0;
    match lines >> 4 {
        0b00 if has_a || has_b => Logic::And,
        0b01 if has_a && has_b => Logic::Or,
        0b10 => Logic::NotB,
        _ => Logic::Add,
    }
}

fn dispatch_of(word: Microinstruction, dialect: Dialect) -> Dispatch {
    // The usual WIDE is one word, which would jump on its own opcode if it took the old byte.
    let is_one_word_wide = word.fetch && word.next & HIGH_BIT != 0;
    if !word.jmpc {
        Dispatch::None
    } else if dialect == Dialect::Aarhus || is_one_word_wide {
        Dispatch::OnNewByte
    } else {
        Dispatch::OnOldByte
    }
}

fn hazard_at(store: &Store, address: u16) -> Hazard {
    let word = store.word(address);
    if store.ends_at(address) {
        Hazard::End
    } else if word.enables_b(store.dialect) && word.source(store.dialect).is_none() {
        Hazard::NoSource
    } else if store.placement(address) == Placement::Default {
        Hazard::Default
    } else {
        Hazard::None
    }
}
