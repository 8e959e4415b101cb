//! Opcodes, and the way between an instruction and its bytes.

use std::iter;
use std::ops::Range;
use std::sync::LazyLock;

use super::datum::{Datum, TYPES, Type};
use super::operator::Operator;
use crate::model::Address;

/// An instruction, leaving out its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Halt,
    Jmp,
    Jmpc,
    Call,
    Ret,
    Push,
    PushV,
    PopM,
    PopA,
    PopV,
    Peek,
    Poke,
    Swp,
    Add,
    Sub,
    Mul,
    Div,
    CmpE,
    CmpLt,
    CmpGt,
    Print,
    /// An unknown opcode, or a literal that the end of the file cuts off.
    Invalid,
}

/// The opcodes that a literal follows.
pub const PUSH_OPCODES: Range<u8> = 68..72;

const OPCODES: &[Opcode] = &[
    Opcode::plain(0, "halt", Kind::Halt),
    Opcode::plain(36, "jmp", Kind::Jmp),
    Opcode::plain(40, "jmpc", Kind::Jmpc),
    Opcode::plain(44, "call", Kind::Call),
    Opcode::plain(48, "ret", Kind::Ret),
    Opcode::typed(PUSH_OPCODES.start, "push", Kind::Push),
    Opcode::typed(72, "pushv", Kind::PushV),
    Opcode::plain(76, "popm", Kind::PopM),
    Opcode::plain(77, "popa", Kind::PopA),
    Opcode::plain(80, "popv", Kind::PopV),
    Opcode::typed(84, "peek", Kind::Peek),
    Opcode::typed(88, "poke", Kind::Poke),
    Opcode::plain(94, "swp", Kind::Swp),
    Opcode::plain(100, "add", Kind::Add),
    Opcode::plain(104, "sub", Kind::Sub),
    Opcode::plain(108, "mul", Kind::Mul),
    Opcode::plain(112, "div", Kind::Div),
    Opcode::plain(132, "cmpe", Kind::CmpE),
    Opcode::plain(136, "cmplt", Kind::CmpLt),
    Opcode::plain(140, "cmpgt", Kind::CmpGt),
    Opcode::typed(144, "print", Kind::Print),
    // The older course document's numbers: run, but never written.
    Opcode::typed(148, "print", Kind::Print),
];

/// What each byte is as an opcode. A push still lacks its literal.
static BY_OPCODE: LazyLock<[Op; 256]> = LazyLock::new(|| {
    let mut ops = [Op::new(Kind::Invalid, Type::Char); 256];
    for opcode in OPCODES {
        for (offset, &of_type) in opcode.types().iter().enumerate() {
            ops[usize::from(opcode.first) + offset] = Op::new(opcode.kind, of_type);
        }
    }
    ops
});

struct Opcode {
    first: u8,
    name: &'static str,
    kind: Kind,
    /// Whether there is an opcode for each type, from `first` on.
    is_typed: bool,
}

impl Opcode {
    const fn plain(first: u8, name: &'static str, kind: Kind) -> Self {
        Self {
            first,
            name,
            kind,
            is_typed: false,
        }
    }

    const fn typed(first: u8, name: &'static str, kind: Kind) -> Self {
        Self {
            is_typed: true,
            ..Self::plain(first, name, kind)
        }
    }

    /// One for each of its opcodes.
    fn types(&self) -> &'static [Type] {
        if self.is_typed { &TYPES } else { &TYPES[..1] }
    }

    fn suffix(&self, of_type: Type) -> &'static str {
        if self.is_typed { of_type.letter() } else { "" }
    }
}

/// What the compiler wrote an instruction for, where the interpreter has to report that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Other,
    /// The push of a `decl`.
    Declaration,
    /// The `popa` of a `ret` or a `retr`.
    Return,
}

/// A decoded instruction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Op {
    pub kind: Kind,
    /// Of a typed opcode. For another it means nothing.
    pub of_type: Type,
    /// The bits of a push's literal, or for [`Purpose::Return`] how many slots the frame has.
    pub literal: i32,
    /// Of a `pushi` in a program, the kind of the instruction after it. The two are dispatched as one.
    pub follower: Option<Kind>,
    pub purpose: Purpose,
}

impl Op {
    /// An instruction with no literal.
    pub fn new(kind: Kind, of_type: Type) -> Self {
        Self {
            kind,
            of_type,
            literal: 0,
            follower: None,
            purpose: Purpose::Other,
        }
    }

    /// The instruction that pushes this.
    pub fn push(datum: Datum) -> Self {
        Self {
            kind: Kind::Push,
            of_type: datum.type_of(),
            literal: datum.bits(),
            follower: None,
            purpose: Purpose::Other,
        }
    }

    /// One for every opcode.
    pub fn all() -> impl Iterator<Item = Self> {
        OPCODES.iter().flat_map(|opcode| {
            let types = opcode.types().iter();
            types.map(|&of_type| Self::new(opcode.kind, of_type))
        })
    }

    /// The instruction with this mnemonic.
    pub fn named(mnemonic: &str) -> Option<Self> {
        for opcode in OPCODES {
            let Some(suffix) = mnemonic.strip_prefix(opcode.name) else {
                continue;
            };
            for &of_type in opcode.types() {
                if suffix == opcode.suffix(of_type) {
                    return Some(Self::new(opcode.kind, of_type));
                }
            }
        }
        None
    }

    /// The instruction at the start of some bytes, of which there is at least one.
    #[inline]
    pub fn decode(bytes: &[u8]) -> Self {
        let op = BY_OPCODE[usize::from(bytes[0])];
        if !op.is_push() {
            return op;
        }
        let Some(literal) = bytes.get(1..op.size()) else {
            return Self::new(Kind::Invalid, Type::Char);
        };
        let mut bits = 0;
        for &byte in literal.iter().rev() {
            bits = bits << 8 | i32::from(byte);
        }
        Self::push(Datum::new(op.of_type, bits))
    }

    /// Appends its bytes. An invalid instruction has none.
    pub fn encode(self, bytes: &mut Vec<u8>) {
        let Some(opcode) = self.opcode() else {
            return;
        };
        let offset = if opcode.is_typed {
            self.of_type as u8
        } else {
            0
        };
        bytes.push(opcode.first + offset);
        bytes.extend(&self.literal.to_le_bytes()[..self.size() - 1]);
    }

    /// Whether a literal follows its opcode.
    pub fn is_push(self) -> bool {
        self.kind == Kind::Push
    }

    /// Whether it pushes an int, as it would every offset, count and address.
    pub fn is_pushi(self) -> bool {
        self.is_push() && self.of_type == Type::Int
    }

    /// The same `pushi`, with its type as a constant for the compiler.
    #[inline(always)]
    pub fn known_to_be_int(self) -> Self {
        Self {
            of_type: Type::Int,
            ..self
        }
    }

    /// The literal of a push.
    pub fn pushed(self) -> Datum {
        Datum::new(self.of_type, self.literal)
    }

    /// How many bytes it has.
    pub fn size(self) -> usize {
        if self.is_push() {
            1 + self.of_type.size()
        } else {
            1
        }
    }

    /// Such as `pushvi`.
    pub fn mnemonic(self) -> String {
        match self.opcode() {
            Some(opcode) => format!("{}{}", opcode.name, opcode.suffix(self.of_type)),
            None => "(invalid)".into(),
        }
    }

    /// As the `.bytecode` form writes it.
    pub fn text(self) -> String {
        let mnemonic = self.mnemonic();
        if !self.is_push() {
            mnemonic
        } else if self.of_type == Type::Float {
            // With all its digits, where the machine would print six.
            format!("{mnemonic} {:?}", self.pushed().widened())
        } else {
            format!("{mnemonic} {}", self.literal)
        }
    }

    fn opcode(self) -> Option<&'static Opcode> {
        OPCODES.iter().find(|opcode| opcode.kind == self.kind)
    }
}

/// The instruction that starts at each byte of some code.
pub fn decode_everywhere(code: &[u8]) -> Vec<Op> {
    let starts = 0..code.len();
    let mut ops: Vec<Op> = starts.map(|start| Op::decode(&code[start..])).collect();
    for start in 0..ops.len() {
        if ops[start].is_pushi() {
            let next = ops.get(start + ops[start].size());
            ops[start].follower = next.map(|next| next.kind);
        }
    }
    ops
}

/// An instruction in its place.
pub struct Decoded<'a> {
    pub address: Address,
    pub op: Op,
    pub bytes: &'a [u8],
}

/// The instructions of some code, each starting where the one before it ends.
pub fn sweep(code: &[u8]) -> impl Iterator<Item = Decoded<'_>> {
    let mut offset = 0;
    iter::from_fn(move || {
        let rest = &code[offset..];
        if rest.is_empty() {
            return None;
        }
        let address = Address::new(offset);
        let op = Op::decode(rest);
        offset += op.size();
        let bytes = &rest[..op.size()];
        Some(Decoded { address, op, bytes })
    })
}

impl Kind {
    /// What it calculates, if it makes one cell of two.
    pub fn operator(self) -> Option<Operator> {
        match self {
            Self::Add => Some(Operator::Add),
            Self::Sub => Some(Operator::Sub),
            Self::Mul => Some(Operator::Mul),
            Self::Div => Some(Operator::Div),
            Self::CmpE => Some(Operator::Equal),
            Self::CmpLt => Some(Operator::Less),
            Self::CmpGt => Some(Operator::Greater),
            _ => None,
        }
    }

    /// How many cells it takes, leaving out those that depend on a count.
    pub fn takes(self) -> usize {
        match self {
            Self::Halt | Self::Ret | Self::Invalid | Self::Push => 0,
            Self::Jmp | Self::PopM | Self::PopA | Self::Print | Self::PushV => 1,
            _ => 2,
        }
    }

    /// How many cells it leaves in their place.
    pub fn gives(self) -> usize {
        match self {
            Self::Swp => 2,
            Self::Push | Self::PushV => 1,
            _ if self.operator().is_some() => 1,
            _ => 0,
        }
    }
}
