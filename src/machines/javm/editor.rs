//! Small changes to a program, made in its ops.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use super::assemble::renumber;
use super::calculation::{CALCULATIONS, Calculation};
use super::op::{Access, Op, VariableId};
use super::typed::{Type, Typed};
use super::vm::{Code, Javm, SPACE_WORDS, Space};
use crate::model::{
    Edit, Editor, Family, Form, InstructionId, Operand, OperandKind, Phrase, Setup, Statement, Vm,
};
use crate::source::Line;

/// An instruction without its operand.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Calculate(&'static Calculation),
    Const(Type),
    Top,
    Access(Access),
}

impl Shape {
    fn all(space: Space) -> Vec<Self> {
        let mut shapes: Vec<Self> = CALCULATIONS.iter().map(Self::Calculate).collect();
        for of_type in [Type::Int, Type::Float] {
            shapes.push(Self::Const(of_type));
            shapes.push(Self::Access(Access::Load(of_type)));
            shapes.push(Self::Access(Access::Store(of_type)));
        }
        shapes.extend([Self::Top, Self::Access(Access::Val)]);
        if space == Space::Tree {
            shapes.push(Self::Access(Access::Par));
        }
        shapes
    }

    fn of(op: Op) -> Self {
        match op {
            Op::Calculate(calculation) => Self::Calculate(calculation),
            Op::Const(value) => Self::Const(value.type_of()),
            Op::Top => Self::Top,
            Op::Access(access, _) => Self::Access(access),
        }
    }

    fn form(self) -> Form {
        use OperandKind::{Literal, Number, Variable};
        let form = |mnemonic: &str, operands: &[OperandKind], family| Form {
            mnemonic: mnemonic.into(),
            operands: operands.into(),
            family,
        };
        match self {
            Self::Calculate(calculation) => form(calculation.mnemonic, &[], Family::Compute),
            Self::Const(Type::Int) => form("iconst", &[Number], Family::Push),
            Self::Const(Type::Float) => form("fconst", &[Literal], Family::Push),
            Self::Top => form("top", &[], Family::Output),
            Self::Access(Access::Load(Type::Int)) => form("iload", &[Variable], Family::Load),
            Self::Access(Access::Load(Type::Float)) => form("fload", &[Variable], Family::Load),
            Self::Access(Access::Store(Type::Int)) => form("istore", &[Variable], Family::Store),
            Self::Access(Access::Store(Type::Float)) => form("fstore", &[Variable], Family::Store),
            Self::Access(Access::Val) => form("val", &[Variable], Family::Output),
            Self::Access(Access::Par) => form("par", &[Variable], Family::Output),
        }
    }
}

/// A program that is open to changes. Its statements are numbered as its ops are.
pub struct JavmEditor<'a> {
    code: &'a Code,
    shapes: Vec<Shape>,
    /// Numbered as `shapes` is.
    forms: Vec<Form>,
    statements: Vec<Statement>,
    /// The program's own variables, and then those that only a change can name.
    names: Vec<Rc<str>>,
    variables: BTreeMap<Arc<str>, VariableId>,
    floats: BTreeMap<Arc<str>, Typed>,
}

impl<'a> JavmEditor<'a> {
    /// Makes the tables that every change needs.
    pub fn new(code: &'a Code) -> Self {
        let shapes = Shape::all(code.space);
        let mut editor = Self {
            code,
            forms: shapes.iter().map(|shape| shape.form()).collect(),
            shapes,
            statements: Vec::new(),
            names: Vec::new(),
            variables: BTreeMap::new(),
            floats: BTreeMap::new(),
        };
        for name in &code.names {
            editor.add_variable(name);
        }
        if code.space == Space::Array {
            editor.add_neighbours();
        }
        for (index, &op) in code.ops.iter().enumerate() {
            editor.add_statement(InstructionId::new(index), op);
        }
        editor
    }

    fn add_variable(&mut self, name: &str) {
        if !self.variables.contains_key(name) {
            self.variables
                .insert(name.into(), VariableId::new(self.names.len()));
            self.names.push(name.into());
        }
    }

    /// A variable takes two words of the array, so its neighbours are two away.
    fn add_neighbours(&mut self) {
        for name in &self.code.names {
            let Ok(index @ ..=SPACE_WORDS) = name.parse::<usize>() else {
                continue;
            };
            if index >= 2 {
                self.add_variable(&(index - 2).to_string());
            }
            if index + 2 < SPACE_WORDS {
                self.add_variable(&(index + 2).to_string());
            }
        }
    }

    fn add_statement(&mut self, instruction: InstructionId, op: Op) {
        let site = self.code.listing.site(instruction);
        let operands = match op {
            Op::Calculate(_) | Op::Top => Vec::new(),
            Op::Const(Typed::Int(number)) => vec![Operand::Number(number.into())],
            Op::Const(float) => {
                let (_, written) = site.text.split_once(' ').expect("`fconst` has an operand");
                self.floats.insert(written.into(), float);
                vec![Operand::Word(written.into())]
            }
            Op::Access(_, variable) => vec![Operand::Word(self.code.key(variable).into())],
        };
        let form = self.shapes.iter().position(|&shape| shape == Shape::of(op));
        self.statements.push(Statement {
            phrase: Phrase {
                form: form.expect("every op has a shape"),
                operands,
            },
            span: site.span,
            instruction,
            scope: 0,
            is_labelled: false,
        });
    }

    /// `None` if its text would not assemble.
    fn op(&self, phrase: &Phrase) -> Option<Op> {
        match (self.shapes[phrase.form], &phrase.operands[..]) {
            (Shape::Calculate(calculation), []) => Some(Op::Calculate(calculation)),
            (Shape::Top, []) => Some(Op::Top),
            (Shape::Const(Type::Int), &[Operand::Number(number)]) => {
                Some(Op::Const(Typed::Int(number.try_into().ok()?)))
            }
            (Shape::Const(Type::Float), [Operand::Word(written)]) => {
                Some(Op::Const(*self.floats.get(written)?))
            }
            (Shape::Access(access), [Operand::Word(name)]) => {
                Some(Op::Access(access, *self.variables.get(name)?))
            }
            _ => None,
        }
    }
}

impl Editor for JavmEditor<'_> {
    fn forms(&self) -> &[Form] {
        &self.forms
    }

    fn statements(&self) -> &[Statement] {
        &self.statements
    }

    fn operands(&self, _statement: usize, kind: OperandKind) -> Vec<Operand> {
        match kind {
            OperandKind::Variable => self.variables.keys().cloned().map(Operand::Word).collect(),
            OperandKind::Literal => self.floats.keys().cloned().map(Operand::Word).collect(),
            _ => Vec::new(),
        }
    }

    fn spell(&self, phrase: &Phrase) -> String {
        let mnemonic = &self.forms[phrase.form].mnemonic;
        match phrase.operands.first() {
            None => mnemonic.clone(),
            Some(Operand::Number(number)) => format!("{mnemonic} {number}"),
            Some(Operand::Word(word)) => format!("{mnemonic} {word}"),
        }
    }

    fn boot(&self, edit: &Edit, _setup: &Setup) -> Option<Box<dyn Vm>> {
        let Edit::Statements(replacements) = edit else {
            return None;
        };
        let mut ops = self.code.ops.clone();
        let mut lines = self.code.lines.clone();
        // From the last, so that the numbers of the earlier ones stay right.
        for replacement in replacements.iter().rev() {
            let place = replacement.statement;
            let first_line = lines[place].index();
            let amount = replacement.phrases.len();
            // A deleted instruction leaves an empty line.
            let added_lines = amount.saturating_sub(1);
            for line in &mut lines[place + 1..] {
                *line = Line::from_index(line.index() + added_lines);
            }
            lines.splice(
                place..=place,
                (first_line..first_line + amount).map(Line::from_index),
            );

            let new_ops = replacement.phrases.iter().map(|phrase| self.op(phrase));
            ops.splice(place..=place, new_ops.collect::<Option<Vec<Op>>>()?);
        }
        let code = Code {
            names: renumber(&mut ops, &self.names),
            ops,
            lines,
            space: self.code.space,
            listing: Rc::clone(&self.code.listing),
        };
        Some(Box::new(Javm::new(Rc::new(code))))
    }
}
