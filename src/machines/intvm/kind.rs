//! What instructions mean, whatever a machine calls them and however it encodes them.

/// The meaning of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Nop,
    Wide,
    /// Collects garbage, which no program can notice.
    Collect,
    /// Pushes a literal or a constant.
    Push,
    Load,
    Store,
    /// A store to slot 0 where that holds the link pointer.
    StoreLink,
    Inc,
    Dup,
    Pop,
    Swap,
    Add,
    Sub,
    And,
    Or,
    Xor,
    Mul,
    Div,
    Rem,
    Negate,
    /// Flips every bit.
    Not,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    Goto,
    IfZero,
    IfNegative,
    IfEqual,
    IfLess,
    Call,
    /// A call whose frame replaces the caller's.
    TailCall,
    ReturnValue,
    Return,
    Halt,
    /// Reads one UTF-16 unit.
    ReadUnit,
    /// Prints one UTF-16 unit, or a number.
    WriteUnit,
    /// Chooses which of the two `WriteUnit` prints.
    SetMode,
    /// Reads a byte, or 0 at the end of the input.
    ReadByte,
    WriteByte,
    /// The built-in method that reads a byte, or -1 at the end of the input.
    GetChar,
    /// The built-in method that prints a byte and returns it.
    PutChar,
    NewArray,
    ArrayLoad,
    ArrayStore,
    /// The program's own `ERR`.
    Abort,
    /// An instruction that is known at load to fault.
    Faulty,
    /// Bytes that are no instruction.
    Invalid,
    /// The place after a method's last instruction.
    PastEnd,
    /// The end of a main program that may simply run out.
    End,
    /// In tables only: it becomes a `Faulty`.
    Network,
}

/// What an instruction does to the working values.
#[derive(Clone, Copy)]
pub(super) struct StackUse {
    pub takes: usize,
    pub gives: usize,
}

impl Kind {
    /// Whether it has a target to jump to, always or on a condition.
    pub fn jumps(self) -> bool {
        matches!(
            self,
            Self::Goto | Self::IfZero | Self::IfNegative | Self::IfEqual | Self::IfLess
        )
    }

    /// Whether it enters one of the program's methods.
    pub fn calls(self) -> bool {
        matches!(self, Self::Call | Self::TailCall)
    }

    /// Whether it is the call of a method that the machine has built in.
    pub fn is_builtin(self) -> bool {
        matches!(self, Self::GetChar | Self::PutChar)
    }

    /// Whether the run can go on with the instruction after it.
    pub fn falls_through(self) -> bool {
        use Kind::*;
        !matches!(
            self,
            Goto | TailCall | ReturnValue | Return | Halt | Abort | Invalid | PastEnd | End
        )
    }

    /// How many working values it takes and gives. A call's depend on its method, and count as 0.
    pub(super) const fn stack_use(self) -> StackUse {
        use Kind::*;
        const fn uses(takes: usize, gives: usize) -> StackUse {
            StackUse { takes, gives }
        }
        match self {
            Push | Load | ReadUnit | ReadByte => uses(0, 1),
            Store | StoreLink | Pop | ReturnValue | WriteUnit | WriteByte => uses(1, 0),
            IfZero | IfNegative => uses(1, 0),
            Negate | Not | GetChar | NewArray => uses(1, 1),
            Dup => uses(1, 2),
            IfEqual | IfLess => uses(2, 0),
            Add | Sub | And | Or | Xor | Mul | Div | Rem => uses(2, 1),
            ShiftLeft | ShiftRight | ShiftRightUnsigned => uses(2, 1),
            PutChar | ArrayLoad => uses(2, 1),
            Swap => uses(2, 2),
            ArrayStore => uses(3, 0),
            Nop | Wide | Collect | Inc | Goto | Halt | SetMode => uses(0, 0),
            Call | TailCall | Return => uses(0, 0),
            Abort | Faulty | Invalid | PastEnd | End | Network => uses(0, 0),
        }
    }

    /// The result of arithmetic before it is wrapped to a word. `None` for a division by 0.
    #[inline(always)]
    pub(super) fn calculate(self, second: i32, top: i32) -> Option<i64> {
        let left = i64::from(second);
        let right = i64::from(top);
        match self {
            Self::Add => Some(left + right),
            Self::Sub => Some(left - right),
            Self::And => Some(left & right),
            Self::Or => Some(left | right),
            Self::Xor => Some(left ^ right),
            Self::Mul => Some(left * right),
            Self::Div => left.checked_div(right),
            Self::Rem => left.checked_rem(right),
            Self::ShiftLeft => Some(left << (right & 31)),
            Self::ShiftRight => Some(left >> (right & 31)),
            Self::ShiftRightUnsigned => Some(i64::from(second as u32 >> (right & 31))),
            _ => None,
        }
    }

    /// The result of `Negate` or `Not`, before it is wrapped to a word.
    #[inline(always)]
    pub(super) fn calculate_unary(self, top: i32) -> i64 {
        match self {
            Self::Negate => -i64::from(top),
            _ => i64::from(!top),
        }
    }

    /// What it is taken to do, if only an instruction that a table adds has this meaning.
    #[inline(always)]
    pub(super) fn assumption(self) -> Option<&'static str> {
        match self {
            Self::Xor => Some("takes the exclusive or of the top two values"),
            Self::Mul => Some("multiplies the top two values"),
            Self::Div => Some("divides the second value by the top one"),
            Self::Rem => Some("gives the remainder of the second value by the top one"),
            Self::Negate => Some("changes the sign of the top value"),
            Self::Not => Some("flips every bit of the top value"),
            Self::ShiftLeft => Some("shifts the second value left by the top one"),
            Self::ShiftRight => Some("shifts the second value right by the top one"),
            Self::ShiftRightUnsigned => Some("shifts zeros into the second value from the left"),
            Self::IfLess => Some("jumps if the second value is less than the top one"),
            _ => None,
        }
    }

    /// Whether a branch is taken. One that tests a single value compares it with a `right` of 0.
    #[inline(always)]
    pub(super) fn branches(self, left: i32, right: i32) -> bool {
        match self {
            Self::IfZero | Self::IfEqual => left == right,
            _ => left < right,
        }
    }
}
