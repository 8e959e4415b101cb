//! The instructions of each form of source, as a search for changes knows them.

use std::collections::{BTreeSet, HashMap};

use crate::machines::rstack::datum::{TYPES, Type};
use crate::machines::rstack::op::{Kind, Op};
use crate::model::{Family, Form, OperandKind};

/// A statement or an instruction, without its operands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shape {
    /// A single instruction with no literal.
    Plain(Kind, Type),
    Push(Type),
    Print(Type),
    PushV,
    PopV,
    PrintV,
    PopM,
    Peek,
    Poke,
    Jump(Kind),
    Call {
        arguments: usize,
        has_result: bool,
    },
    Ret,
    Retr,
}

impl Shape {
    /// The shape of an instruction of the `.bytecode` form.
    pub fn of(op: Op) -> Self {
        if op.is_push() {
            Self::Push(op.of_type)
        } else {
            Self::Plain(op.kind, op.of_type)
        }
    }

    /// The shape of a statement such as `add`.
    pub fn of_operation(kind: Kind) -> Self {
        // An instruction with no type is decoded with the first one.
        Self::Plain(kind, TYPES[0])
    }

    fn form(self) -> Form {
        use OperandKind::{Label, Literal, Method, Number, Variable};
        let form = |mnemonic: &str, operands: &[OperandKind], family| Form {
            mnemonic: mnemonic.into(),
            operands: operands.into(),
            family,
        };
        let typed = |stem: &str, of_type: Type| format!("{stem}{}", of_type.letter());
        match self {
            Self::Plain(kind, of_type) => {
                form(&Op::new(kind, of_type).mnemonic(), &[], family(kind))
            }
            Self::Push(Type::Float) => form("pushf", &[Literal], Family::Push),
            Self::Push(of_type) => form(&typed("push", of_type), &[Number], Family::Push),
            Self::Print(of_type @ (Type::Char | Type::Float)) => {
                form(&typed("print", of_type), &[Literal], Family::Output)
            }
            Self::Print(of_type) => form(&typed("print", of_type), &[Number], Family::Output),
            Self::PushV => form("pushv", &[Variable], Family::Load),
            Self::PopV => form("popv", &[Variable], Family::Store),
            Self::PrintV => form("printv", &[Variable], Family::Output),
            Self::PopM => form("popm", &[Number], Family::Shuffle),
            Self::Peek => form("peek", &[Variable, Number], Family::Store),
            Self::Poke => form("poke", &[Number, Variable], Family::Store),
            Self::Jump(kind) => form(&Op::new(kind, Type::Int).mnemonic(), &[Label], family(kind)),
            Self::Call {
                arguments,
                has_result,
            } => {
                let keyword = if has_result { "callr" } else { "call" };
                let mut operands = vec![Variable; usize::from(has_result) + arguments];
                operands.push(Method);
                // The count follows from the other operands, so it goes with the keyword.
                form(&format!("{keyword} {arguments}"), &operands, Family::Call)
            }
            Self::Ret => form("ret", &[], Family::Return),
            Self::Retr => form("retr", &[Variable], Family::Return),
        }
    }
}

fn family(kind: Kind) -> Family {
    match kind {
        Kind::Push => Family::Push,
        Kind::PushV => Family::Load,
        Kind::PopV | Kind::Peek | Kind::Poke => Family::Store,
        Kind::PopM | Kind::PopA | Kind::Swp => Family::Shuffle,
        Kind::Jmp => Family::Jump,
        Kind::Jmpc => Family::Branch,
        Kind::Call => Family::Call,
        Kind::Ret | Kind::Halt => Family::Return,
        Kind::Print => Family::Output,
        Kind::Add | Kind::Sub | Kind::Mul | Kind::Div => Family::Compute,
        Kind::CmpE | Kind::CmpLt | Kind::CmpGt => Family::Compute,
        Kind::Invalid => Family::Other,
    }
}

/// The shapes of one form of source, each with its number.
#[derive(Default)]
pub struct Forms {
    pub forms: Vec<Form>,
    /// Numbered as `forms` is.
    pub shapes: Vec<Shape>,
    numbers: HashMap<Shape, usize>,
}

impl Forms {
    /// Those of the course's language, in a program whose subroutines take so many arguments.
    pub fn of_statements(argument_counts: &BTreeSet<usize>) -> Self {
        let mut forms = Self::default();
        for of_type in [Type::Int, Type::Short, Type::Float] {
            forms.add(Shape::Push(of_type));
            forms.add(Shape::Print(of_type));
        }
        for op in Op::all() {
            if op.kind.operator().is_some() || op.kind == Kind::Swp {
                forms.add(Shape::of_operation(op.kind));
            }
        }
        let others = [
            Shape::Print(Type::Char),
            Shape::PushV,
            Shape::PopV,
            Shape::PrintV,
            Shape::PopM,
            Shape::Peek,
            Shape::Poke,
            Shape::Jump(Kind::Jmp),
            Shape::Jump(Kind::Jmpc),
            Shape::Ret,
            Shape::Retr,
        ];
        for shape in others {
            forms.add(shape);
        }
        for &arguments in argument_counts {
            for has_result in [false, true] {
                forms.add(Shape::Call {
                    arguments,
                    has_result,
                });
            }
        }
        forms
    }

    /// Those of the `.bytecode` form.
    pub fn of_bytecode() -> Self {
        let mut forms = Self::default();
        for op in Op::all() {
            forms.add(Shape::of(op));
        }
        forms
    }

    /// The number of a shape that the program has.
    pub fn number_of(&self, shape: Shape) -> usize {
        self.numbers[&shape]
    }

    /// Each print has two opcodes, so a shape may come twice.
    fn add(&mut self, shape: Shape) {
        if !self.numbers.contains_key(&shape) {
            self.numbers.insert(shape, self.shapes.len());
            self.shapes.push(shape);
            self.forms.push(shape.form());
        }
    }
}
