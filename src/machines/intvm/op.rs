//! Instructions as the interpreter runs them: operands resolved, and what can be checked early checked.

/// What an instruction means. The comments name what `a` and `b` of its [`Op`] hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Nop,
    Wide,
    Collect,
    /// a: the value. b: its index among the constants, or -1 for a literal.
    Push,
    /// a: the variable's slot, as for `Store` and `Inc`.
    Load,
    Store,
    /// A store to slot 0 where that holds the link pointer.
    StoreLink,
    /// b: the amount.
    Inc,
    Dup,
    Pop,
    Swap,
    Add,
    Sub,
    And,
    Or,
    Mul,
    Div,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    /// a: the target's index, as for the branches.
    Goto,
    IfZero,
    IfNegative,
    IfEqual,
    IfLess,
    /// a: the method. b: the address to return to.
    Call,
    TailCall,
    ReturnValue,
    Return,
    Halt,
    ReadUnit,
    WriteUnit,
    /// a: 1 to print numbers, 0 for characters.
    SetMode,
    ReadByte,
    WriteByte,
    GetChar,
    PutChar,
    NewArray,
    ArrayLoad,
    ArrayStore,
    /// The program's own `ERR`. a: the fault, as for the next three.
    Abort,
    /// An instruction that is known at load to fault.
    Faulty,
    /// Bytes that are no instruction.
    Invalid,
    PastEnd,
    /// The end of a main program that may simply run out.
    End,
    /// In tables only: it becomes a `Faulty`.
    Network,
}

#[derive(Clone, Copy, Debug)]
pub struct Op {
    pub kind: Kind,
    pub a: i32,
    pub b: i32,
}

impl Op {
    pub fn new(kind: Kind, a: i32, b: i32) -> Self {
        Self { kind, a, b }
    }
}

impl Kind {
    pub fn jumps(self) -> bool {
        matches!(
            self,
            Self::Goto | Self::IfZero | Self::IfNegative | Self::IfEqual | Self::IfLess
        )
    }

    pub fn calls(self) -> bool {
        matches!(self, Self::Call | Self::TailCall)
    }

    pub fn falls_through(self) -> bool {
        use Kind::*;
        !matches!(
            self,
            Goto | TailCall | ReturnValue | Return | Halt | Abort | Invalid | PastEnd | End
        )
    }

    /// How many working values it takes and gives. A call's depend on its method.
    pub fn stack_use(self) -> (usize, usize) {
        use Kind::*;
        match self {
            Push | Load | ReadUnit | ReadByte => (0, 1),
            Store | StoreLink | Pop | IfZero | IfNegative | ReturnValue | WriteUnit | WriteByte => {
                (1, 0)
            }
            GetChar | NewArray => (1, 1),
            Dup => (1, 2),
            IfEqual | IfLess => (2, 0),
            Add | Sub | And | Or | Mul | Div | ShiftLeft | ShiftRight | ShiftRightUnsigned => {
                (2, 1)
            }
            PutChar | ArrayLoad => (2, 1),
            Swap => (2, 2),
            ArrayStore => (3, 0),
            Nop | Wide | Collect | Inc | Goto | Call | TailCall | Return | Halt | SetMode => (0, 0),
            Abort | Faulty | Invalid | PastEnd | End | Network => (0, 0),
        }
    }

    /// The result of an arithmetic instruction before it is wrapped to a word. `None` for a division by 0.
    #[inline(always)]
    pub fn calculate(self, second: i32, top: i32) -> Option<i64> {
        let (a, b) = (i64::from(second), i64::from(top));
        match self {
            Self::Add => Some(a + b),
            Self::Sub => Some(a - b),
            Self::And => Some(a & b),
            Self::Or => Some(a | b),
            Self::Mul => Some(a * b),
            Self::Div => a.checked_div(b),
            Self::ShiftLeft => Some(a << (b & 31)),
            Self::ShiftRight => Some(a >> (b & 31)),
            Self::ShiftRightUnsigned => Some(i64::from(second as u32 >> (b & 31))),
            _ => None,
        }
    }

    /// Whether a branch is taken. One that tests a single value compares it with a `top` of 0.
    #[inline(always)]
    pub fn branches(self, second: i32, top: i32) -> bool {
        match self {
            Self::IfZero | Self::IfEqual => second == top,
            _ => second < top,
        }
    }
}
