//! A program's statements and names, read once so that no change needs the parser.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::forms::{Forms, Shape};
use crate::machines::common::Word;
use crate::machines::common::numbers::parse_f32;
use crate::machines::rstack::code::Code;
use crate::machines::rstack::datum::{Datum, Type};
use crate::machines::rstack::emitter::Slot;
use crate::machines::rstack::op::Kind;
use crate::machines::rstack::syntax::{self, InstructionKind, Literal, Rule, StatementKind};
use crate::model::{Address, Operand, Phrase, Statement};
use crate::source::{Report, Span};

/// The names of one subroutine.
#[derive(Default)]
pub struct Scope {
    pub variables: BTreeMap<Arc<str>, Slot>,
    pub labels: BTreeMap<Arc<str>, Address>,
}

/// What a call needs to know of a subroutine.
pub struct Callee {
    pub entry: Address,
    pub arguments: usize,
}

/// What a literal means. A digit is both a float and a character.
#[derive(Default)]
pub struct Meanings {
    pub float: Option<Datum>,
    pub character: Option<Datum>,
}

/// All that can be changed in a program, and all that a change can name.
#[derive(Default)]
pub struct Outline {
    pub forms: Forms,
    /// Those that run: not `subr`, `decl`, `lab` or `byte`.
    pub statements: Vec<Statement>,
    /// The bytes of each of `statements`.
    pub extents: Vec<Range<usize>>,
    pub scopes: Vec<Scope>,
    pub subroutines: BTreeMap<Arc<str>, Callee>,
    pub literals: BTreeMap<Arc<str>, Meanings>,
}

impl Outline {
    /// Of a program in the course's language.
    pub fn of_statements(code: &Code) -> Self {
        let argument_counts = code.subroutines.iter().map(|each| each.arguments).collect();
        let mut outline = Self {
            forms: Forms::of_statements(&argument_counts),
            ..Self::default()
        };
        let source = &code.listing.source;
        let mut report = Report::default();
        let mut is_labelled = false;
        // Where the code of the statements so far ends.
        let mut here = 0;
        for line in syntax::lines(Rule::lines, source, Span::new(0, source.text.len())) {
            let Some(statement) = syntax::parse_statement(line, source, &mut report) else {
                continue;
            };
            let start = here;
            let line = source.line_at(statement.span.start);
            for instruction in code.listing.instructions_on(line) {
                here += code.listing.site(instruction).bytes.len();
            }
            match statement.kind {
                StatementKind::Subr { name, .. } => outline.open_scope(name, code),
                StatementKind::Decl { name, of_type } => outline.declare(name, of_type, code),
                StatementKind::Lab(name) => {
                    let labels = &mut outline.scope().labels;
                    labels.insert(name.text.into(), Address::new(here));
                    is_labelled = true;
                }
                kind => {
                    let phrase = outline.phrase(kind);
                    outline.add(phrase, statement.span, start..here, is_labelled, code);
                    is_labelled = false;
                }
            }
        }
        outline
    }

    /// Of a program in the `.bytecode` form. Its addresses are plain numbers, which no change moves.
    pub fn of_bytecode(code: &Code) -> Self {
        let mut outline = Self {
            forms: Forms::of_bytecode(),
            scopes: vec![Scope::default()],
            ..Self::default()
        };
        let source = &code.listing.source;
        let body = syntax::bytecode_body(source).expect("the source is in this form");
        let mut report = Report::default();
        let mut here = 0;
        for line in syntax::lines(Rule::bytecode_line, source, body) {
            let Some(instruction) = syntax::parse_instruction(line, source, &mut report) else {
                continue;
            };
            let op = match instruction.kind {
                InstructionKind::Op(op) => op,
                InstructionKind::Bytes(bytes) => {
                    here += bytes.len();
                    continue;
                }
            };
            let mut operands = Vec::new();
            if op.is_push() && op.of_type == Type::Float {
                let word = instruction.operand.expect("a push has an operand");
                operands.push(outline.keep_literal(word.text, op.pushed()));
            } else if op.is_push() {
                operands.push(Operand::Number(op.literal.into()));
            }
            let phrase = outline.phrase_of(Shape::of(op), operands);
            outline.add(
                phrase,
                instruction.span,
                here..here + op.size(),
                false,
                code,
            );
            here += op.size();
        }
        outline
    }

    fn add(
        &mut self,
        phrase: Phrase,
        span: Span,
        extent: Range<usize>,
        is_labelled: bool,
        code: &Code,
    ) {
        self.statements.push(Statement {
            phrase,
            span,
            instruction: code.index.get(extent.start),
            scope: self.scopes.len() - 1,
            is_labelled,
        });
        self.extents.push(extent);
    }

    fn scope(&mut self) -> &mut Scope {
        self.scopes
            .last_mut()
            .expect("a program starts with `subr`")
    }

    fn open_scope(&mut self, name: Word, code: &Code) {
        let subroutine = &code.subroutines[self.scopes.len()];
        let callee = Callee {
            entry: subroutine.entry,
            arguments: subroutine.arguments,
        };
        self.subroutines.insert(name.text.into(), callee);
        self.scopes.push(Scope::default());
    }

    fn declare(&mut self, name: Word, of_type: Type, code: &Code) {
        let arguments = code.subroutines[self.scopes.len() - 1].arguments;
        let variables = &mut self.scope().variables;
        let offset = arguments + variables.len();
        variables.insert(name.text.into(), Slot { offset, of_type });
    }

    fn phrase(&mut self, kind: StatementKind) -> Phrase {
        let name = |word: Word| Operand::Word(word.text.into());
        match kind {
            StatementKind::Jmp(label) => self.phrase_of(Shape::Jump(Kind::Jmp), [name(label)]),
            StatementKind::Jmpc(label) => self.phrase_of(Shape::Jump(Kind::Jmpc), [name(label)]),
            StatementKind::Call(call) => {
                let shape = Shape::Call {
                    arguments: call.arguments.len(),
                    has_result: call.result.is_some(),
                };
                let words = call
                    .result
                    .into_iter()
                    .chain(call.arguments)
                    .chain([call.subroutine]);
                self.phrase_of(shape, words.map(name))
            }
            StatementKind::Retr(result) => self.phrase_of(Shape::Retr, [name(result)]),
            StatementKind::Ret => self.phrase_of(Shape::Ret, []),
            StatementKind::Push(literal) => self.literal_phrase(Shape::Push, &literal),
            StatementKind::Print(literal) => self.literal_phrase(Shape::Print, &literal),
            StatementKind::PushV(variable) => self.phrase_of(Shape::PushV, [name(variable)]),
            StatementKind::PopV(variable) => self.phrase_of(Shape::PopV, [name(variable)]),
            StatementKind::PrintV(variable) => self.phrase_of(Shape::PrintV, [name(variable)]),
            StatementKind::PopM(amount) => self.phrase_of(Shape::PopM, [number(&amount)]),
            StatementKind::Peek(peek) => {
                self.phrase_of(Shape::Peek, [name(peek.variable), number(&peek.offset)])
            }
            StatementKind::Poke(poke) => {
                self.phrase_of(Shape::Poke, [number(&poke.offset), name(poke.variable)])
            }
            StatementKind::Operation(kind) => self.phrase_of(Shape::of_operation(kind), []),
            StatementKind::Subr { .. }
            | StatementKind::Decl { .. }
            | StatementKind::Lab(_)
            | StatementKind::Malformed => unreachable!("these don't run"),
        }
    }

    fn phrase_of(&self, shape: Shape, operands: impl IntoIterator<Item = Operand>) -> Phrase {
        Phrase {
            form: self.forms.number_of(shape),
            operands: operands.into_iter().collect(),
        }
    }

    fn literal_phrase(&mut self, shape: fn(Type) -> Shape, literal: &Literal) -> Phrase {
        let value = value(literal);
        let operand = match value.type_of() {
            Type::Char | Type::Float => self.keep_literal(literal.word.text, value),
            Type::Short | Type::Int => number(literal),
        };
        self.phrase_of(shape(value.type_of()), [operand])
    }

    fn keep_literal(&mut self, text: &str, value: Datum) -> Operand {
        let mut meanings = Meanings::default();
        if value.is(Type::Float) {
            meanings.float = Some(value);
        } else {
            meanings.character = Some(value);
        }
        if let [digit @ b'0'..=b'9'] = *text.as_bytes() {
            meanings.float = parse_f32(text).map(Datum::float);
            meanings.character = Some(Datum::new(Type::Char, digit.into()));
        }
        self.literals.insert(text.into(), meanings);
        Operand::Word(text.into())
    }
}

fn value(literal: &Literal) -> Datum {
    *literal.value.as_ref().expect("the program has compiled")
}

fn number(literal: &Literal) -> Operand {
    Operand::Number(value(literal).bits().into())
}
