//! Opcodes, and their decoding.

use super::datum::{Datum, Operator, TYPES, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Kind {
    Halt, Jmp, Jmpc, Call, Ret,
    Push, PushV, PopM, PopA, PopV, Peek, Poke, Swp,
    Add, Sub, Mul, Div, CmpE, CmpLt, CmpGt,
    Print,
    /// An unknown opcode, or a literal that the end of the file cuts off.
    Invalid,
}

/// Opcode, name, kind, and whether the next three opcodes are its other types.
pub const OPCODES: &[(u8, &str, Kind, bool)] = &[
    (0, "halt", Kind::Halt, false),
    (36, "jmp", Kind::Jmp, false),
    (40, "jmpc", Kind::Jmpc, false),
    (44, "call", Kind::Call, false),
    (48, "ret", Kind::Ret, false),
    (68, "push", Kind::Push, true),
    (72, "pushv", Kind::PushV, true),
    (76, "popm", Kind::PopM, false),
    (77, "popa", Kind::PopA, false),
    (80, "popv", Kind::PopV, false),
    (84, "peek", Kind::Peek, true),
    (88, "poke", Kind::Poke, true),
    (94, "swp", Kind::Swp, false),
    (100, "add", Kind::Add, false),
    (104, "sub", Kind::Sub, false),
    (108, "mul", Kind::Mul, false),
    (112, "div", Kind::Div, false),
    (132, "cmpe", Kind::CmpE, false),
    (136, "cmplt", Kind::CmpLt, false),
    (140, "cmpgt", Kind::CmpGt, false),
    (144, "print", Kind::Print, true),
    // The older course document's numbers: run, but never written.
    (148, "print", Kind::Print, true),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Op {
    pub kind: Kind,
    /// Of a typed opcode.
    pub of_type: Type,
    /// The bits of a push's literal.
    pub literal: i32,
    /// Half of any compiled program is `pushi`, and a flag is quicker to test than a kind is to dispatch on.
    pub is_pushi: bool,
}

impl Op {
    pub fn new(kind: Kind, of_type: Type) -> Self {
        Self {
            kind,
            of_type,
            literal: 0,
            is_pushi: false,
        }
    }

    pub fn push(datum: Datum) -> Self {
        Self {
            kind: Kind::Push,
            is_pushi: datum.is(Type::Int),
            of_type: datum.type_of(),
            literal: datum.bits(),
        }
    }

    pub fn decode(bytes: &[u8]) -> Self {
        let row = |&(first, _, kind, is_typed): &(u8, &str, Kind, bool)| {
            let offset = bytes
                .first()?
                .checked_sub(first)
                .filter(|&offset| offset < if is_typed { 4 } else { 1 })?;
            let of_type = TYPES[usize::from(offset)];
            if kind != Kind::Push {
                return Some(Self::new(kind, of_type));
            }
            let little_endian = bytes.get(1..=of_type.size())?.iter().rev();
            Some(Self::push(Datum::new(
                of_type,
                little_endian.fold(0, |bits, &byte| bits << 8 | i32::from(byte)),
            )))
        };
        OPCODES
            .iter()
            .find_map(row)
            .unwrap_or(Self::new(Kind::Invalid, Type::Char))
    }

    pub fn is_push(self) -> bool {
        self.kind == Kind::Push
    }

    pub fn size(self) -> usize {
        1 + if self.is_push() {
            self.of_type.size()
        } else {
            0
        }
    }

    fn row(self) -> Option<&'static (u8, &'static str, Kind, bool)> {
        OPCODES.iter().find(|row| row.2 == self.kind)
    }

    pub fn encode(self) -> Vec<u8> {
        let opcode = self
            .row()
            .map(|&(first, .., is_typed)| first + if is_typed { self.of_type as u8 } else { 0 });
        opcode
            .into_iter()
            .chain(self.literal.to_le_bytes())
            .take(self.size())
            .collect()
    }

    pub fn mnemonic(self) -> String {
        self.row()
            .map_or("(invalid)".into(), |&(_, name, _, is_typed)| {
                format!("{name}{}", &self.of_type.name()[..usize::from(is_typed)])
            })
    }

    pub fn text(self) -> String {
        match self.of_type {
            _ if !self.is_push() => self.mnemonic(),
            Type::Float => format!("pushf {:?}", f32::from_bits(self.literal as u32)),
            _ => format!("{} {}", self.mnemonic(), self.literal),
        }
    }
}

impl Kind {
    pub fn operator(self) -> Option<Operator> {
        Some(match self {
            Self::Add => Operator::Add,
            Self::Sub => Operator::Sub,
            Self::Mul => Operator::Mul,
            Self::Div => Operator::Div,
            Self::CmpE => Operator::Equal,
            Self::CmpLt => Operator::Less,
            Self::CmpGt => Operator::Greater,
            _ => return None,
        })
    }

    /// How many cells it takes and gives, leaving out those that depend on a count.
    pub fn stack_use(self) -> (usize, usize) {
        use Kind::*;
        match self {
            Halt | Ret | Invalid => (0, 0),
            Push => (0, 1),
            Jmp | PopM | PopA | Print => (1, 0),
            PushV => (1, 1),
            Jmpc | Call | PopV | Peek | Poke => (2, 0),
            Add | Sub | Mul | Div | CmpE | CmpLt | CmpGt => (2, 1),
            Swp => (2, 2),
        }
    }
}
