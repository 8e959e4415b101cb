//! An instruction as the interpreter holds it, and what is known of each kind without a run.

use super::javascript::{is_true, wrap_to_32_bits};
use crate::model::InstructionId;

/// What an instruction does. Most are named as their mnemonics are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    // Integers.
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Not,
    Inf,
    InfEq,
    Sup,
    SupEq,

    // Any numbers.
    FAdd,
    FSub,
    FMul,
    FDiv,
    FSin,
    FCos,
    FInf,
    FInfEq,
    FSup,
    FSupEq,

    // Logic and addresses.
    And,
    Or,
    Equal,
    Check,
    PAdd,

    // Strings and conversions.
    Concat,
    ChrCode,
    StrLen,
    CharAt,
    AtoI,
    AtoF,
    ItoF,
    FtoI,
    StrI,
    StrF,

    // Pushes.
    PushI,
    PushN,
    PushF,
    PushS,
    PushG,
    PushL,
    PushSp,
    PushFp,
    PushGp,
    PushSt,
    PushA,

    // Loads and stores.
    Load,
    LoadN,
    StoreL,
    StoreG,
    Store,
    StoreN,

    // Shuffles.
    Dup,
    DupN,
    Copy,
    CopyN,
    Pop,
    PopN,
    Swap,

    // The struct heap.
    Alloc,
    AllocN,
    Free,
    PopSt,

    // Input and output.
    WriteI,
    WriteF,
    WriteS,
    WriteLn,
    WriteChr,
    Read,

    // Control.
    Jump,
    Jz,
    Call,
    Return,
    Start,
    Nop,
    /// ERR.
    Abort,
    /// STOP.
    Halt,
    /// No instruction: the place after the last one, where a run ends normally.
    End,
}

/// An instruction with its operand.
#[derive(Clone, Copy, Debug)]
pub struct Op {
    pub kind: Kind,
    /// The kind says how to read it, so the interpreter has no tag to test.
    operand: u64,
}

impl Op {
    /// An op with no operand.
    pub fn new(kind: Kind) -> Self {
        Self { kind, operand: 0 }
    }

    /// An op whose operand is a [number](Self::number).
    pub fn with_number(kind: Kind, number: f64) -> Self {
        let operand = number.to_bits();
        Self { kind, operand }
    }

    /// An op whose operand is an [integer](Self::integer).
    pub fn with_integer(kind: Kind, integer: i64) -> Self {
        let operand = integer.cast_unsigned();
        Self { kind, operand }
    }

    /// An op whose operand is an [index](Self::index).
    pub fn with_index(kind: Kind, index: usize) -> Self {
        let operand = index as u64;
        Self { kind, operand }
    }

    /// What PUSHI or PUSHF pushes.
    #[inline(always)]
    pub fn number(self) -> f64 {
        f64::from_bits(self.operand)
    }

    /// An offset or a count. One that doesn't fit is held as the nearest that does.
    #[inline(always)]
    pub fn integer(self) -> i64 {
        self.operand.cast_signed()
    }

    /// A count, of which a negative one means none.
    pub fn count(self) -> usize {
        self.integer().max(0) as usize
    }

    /// The position of a label's instruction, or of a string or bounds among the constants.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.operand as usize
    }

    /// The instruction that its label names.
    pub fn target(self) -> InstructionId {
        InstructionId::new(self.index())
    }
}

impl Kind {
    /// How many values it takes, leaving out those that depend on a count.
    pub fn takes(self) -> usize {
        use Kind::*;
        match self {
            StoreN => 3,
            Add | Sub | Mul | Div | Mod | Inf | InfEq | Sup | SupEq => 2,
            FAdd | FSub | FMul | FDiv | FInf | FInfEq | FSup | FSupEq => 2,
            And | Or | Equal | PAdd | Concat | CharAt | LoadN | Store | Swap => 2,
            Not | FSin | FCos | Check | ChrCode | StrLen => 1,
            AtoI | AtoF | ItoF | FtoI | StrI | StrF => 1,
            Load | StoreL | StoreG | DupN | CopyN | PopN | AllocN | Free => 1,
            WriteI | WriteF | WriteS | WriteChr | Jz | Call => 1,
            PushI | PushN | PushF | PushS | PushG | PushL => 0,
            PushSp | PushFp | PushGp | PushSt | PushA => 0,
            Dup | Copy | Pop | Alloc | PopSt | WriteLn | Read => 0,
            Jump | Return | Start | Nop | Abort | Halt | End => 0,
        }
    }

    /// How many values it pushes, leaving out those that depend on a count.
    pub fn gives(self) -> usize {
        use Kind::*;
        match self {
            Swap => 2,
            Add | Sub | Mul | Div | Mod | Not | Inf | InfEq | Sup | SupEq => 1,
            FAdd | FSub | FMul | FDiv | FSin | FCos | FInf | FInfEq | FSup | FSupEq => 1,
            And | Or | Equal | Check | PAdd | Concat | ChrCode | StrLen | CharAt => 1,
            AtoI | AtoF | ItoF | FtoI | StrI | StrF => 1,
            PushI | PushF | PushS | PushG | PushL | PushSp | PushFp | PushGp | PushSt | PushA => 1,
            Load | LoadN | Alloc | AllocN | Read => 1,
            StoreL | StoreG | Store | StoreN => 0,
            PushN | Dup | DupN | Copy | CopyN | Pop | PopN | Free | PopSt => 0,
            WriteI | WriteF | WriteS | WriteLn | WriteChr => 0,
            Jump | Jz | Call | Return | Start | Nop | Abort | Halt | End => 0,
        }
    }

    /// The result of an instruction on one number.
    pub fn calculate_unary(self, top: f64) -> f64 {
        match self {
            Kind::Not => f64::from(top == 0.0),
            Kind::FSin => top.sin(),
            Kind::FCos => top.cos(),
            Kind::FtoI => top.trunc(),
            Kind::ItoF => top,
            _ => unreachable!("{self:?} doesn't work on one number"),
        }
    }

    /// The result of an instruction on two numbers. Its caller checks for a zero divisor.
    #[inline(always)]
    pub fn calculate(self, second: f64, top: f64) -> f64 {
        use Kind::*;
        match self {
            Add | FAdd => second + top,
            Sub | FSub => second - top,
            Mul | FMul => second * top,
            FDiv => second / top,
            Div => wrap_to_32_bits(second / top),
            Mod => second % top,
            Inf | FInf => f64::from(second < top),
            InfEq | FInfEq => f64::from(second <= top),
            Sup | FSup => f64::from(second > top),
            SupEq | FSupEq => f64::from(second >= top),
            And => f64::from(is_true(second) && is_true(top)),
            Or => f64::from(is_true(second) || is_true(top)),
            _ => unreachable!("{self:?} doesn't work on two numbers"),
        }
    }
}
