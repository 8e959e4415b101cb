//! Puts new statements among a program's bytes, and moves the addresses that follow them.
//!
//! Where a function here gives `None`, the changed text would not compile.

use super::forms::Shape;
use super::outline::{Outline, Scope};
use crate::machines::rstack::code::Code;
use crate::machines::rstack::datum::{Datum, Type};
use crate::machines::rstack::emitter::{Emitter, Slot};
use crate::machines::rstack::op::{Kind, Op};
use crate::model::{Address, Operand, Phrase, Replacement};

/// Room for the new statements of nearly any change.
const SPARE_BYTES: usize = 128;

/// The bytes of a program in which some statements have given way to others.
pub fn splice(old: &Code, outline: &Outline, replacements: &[Replacement]) -> Option<Vec<u8>> {
    let mut splicer = Splicer {
        old,
        outline,
        new: Emitter::default(),
        links: Vec::with_capacity(old.placeholders.len()),
        seams: Vec::new(),
    };
    splicer.new.bytes.reserve(old.bytes.len() + SPARE_BYTES);
    let mut copied = 0;
    for replacement in replacements {
        let extent = &outline.extents[replacement.statement];
        let scope = &outline.scopes[outline.statements[replacement.statement].scope];
        splicer.copy(copied, extent.start);
        for phrase in &replacement.phrases {
            splicer.write(phrase, scope)?;
        }
        copied = extent.end;
        splicer.seams.push(Seam {
            old: extent.end,
            new: splicer.new.bytes.len(),
        });
    }
    splicer.copy(copied, old.bytes.len());
    Some(splicer.finish())
}

/// The push of an address, in the new code, whose target is an address of the old code.
struct Link {
    placeholder: Address,
    target: Address,
}

/// Where a replaced statement ends, in the old code and in the new.
struct Seam {
    old: usize,
    new: usize,
}

struct Splicer<'a> {
    old: &'a Code,
    outline: &'a Outline,
    new: Emitter,
    links: Vec<Link>,
    seams: Vec<Seam>,
}

impl Splicer<'_> {
    fn copy(&mut self, start: usize, end: usize) {
        let new_start = self.new.bytes.len();
        self.new.bytes.extend(&self.old.bytes[start..end]);
        for placeholder in &self.old.placeholders {
            let offset = placeholder.offset();
            if (start..end).contains(&offset) {
                self.links.push(Link {
                    placeholder: Address::new(offset - start + new_start),
                    target: self.old.ops[offset].pushed().as_address(),
                });
            }
        }
    }

    fn finish(mut self) -> Vec<u8> {
        for link in &self.links {
            let target = link.target.offset();
            let moved = match self.seams.iter().rfind(|seam| seam.old <= target) {
                Some(seam) => target - seam.old + seam.new,
                None => target,
            };
            self.new.patch(link.placeholder, Address::new(moved));
        }
        self.new.bytes
    }

    fn write(&mut self, phrase: &Phrase, scope: &Scope) -> Option<()> {
        let operands = &phrase.operands[..];
        let variable = |index: usize| slot(&operands[index], scope);
        let int = |index: usize| integer(&operands[index], Type::Int);
        match self.outline.forms.shapes[phrase.form] {
            Shape::Plain(kind, of_type) => self.new.op(Op::new(kind, of_type)),
            Shape::Push(Type::Float) => {
                let value = self.literal(&operands[0], Type::Float)?;
                self.new.op(Op::push(value));
            }
            Shape::Push(of_type) => self.new.op(Op::push(integer(&operands[0], of_type)?)),
            Shape::Print(of_type) => self.new.print_literal(self.literal(&operands[0], of_type)?),
            Shape::PushV => self.new.load(variable(0)?),
            Shape::PopV => self.new.store(variable(0)?),
            Shape::PrintV => self.new.print_variable(variable(0)?),
            Shape::PopM => self.new.drop_cells(int(0)?),
            Shape::Peek => self.new.transfer(Kind::Peek, variable(0)?, int(1)?),
            Shape::Poke => self.new.transfer(Kind::Poke, variable(1)?, int(0)?),
            Shape::Jump(kind) => {
                let target = *scope.labels.get(word(&operands[0])?)?;
                let placeholder = self.new.jump(kind);
                self.links.push(Link {
                    placeholder,
                    target,
                });
            }
            Shape::Call {
                has_result: false, ..
            } => self.call(operands, scope)?,
            Shape::Call {
                has_result: true, ..
            } => {
                self.call(&operands[1..], scope)?;
                self.new.store(variable(0)?);
            }
            Shape::Ret => self.new.return_nothing(),
            Shape::Retr => self.new.return_variable(variable(0)?),
        }
        Some(())
    }

    /// The operands are the arguments and then the subroutine.
    fn call(&mut self, operands: &[Operand], scope: &Scope) -> Option<()> {
        let (name, arguments) = operands.split_last()?;
        let callee = self.outline.subroutines.get(word(name)?)?;
        if callee.arguments != arguments.len() {
            return None;
        }
        let mut slots = Vec::new();
        for argument in arguments {
            slots.push(slot(argument, scope)?);
        }
        self.links.push(Link {
            placeholder: self.new.call(&slots),
            target: callee.entry,
        });
        Some(())
    }

    fn literal(&self, operand: &Operand, of_type: Type) -> Option<Datum> {
        let meanings = || self.outline.literals.get(word(operand)?);
        match of_type {
            Type::Char => meanings()?.character,
            Type::Float => meanings()?.float,
            Type::Short | Type::Int => integer(operand, of_type),
        }
    }
}

fn word(operand: &Operand) -> Option<&str> {
    match operand {
        Operand::Word(word) => Some(word),
        Operand::Number(_) => None,
    }
}

fn slot(operand: &Operand, scope: &Scope) -> Option<Slot> {
    scope.variables.get(word(operand)?).copied()
}

fn integer(operand: &Operand, of_type: Type) -> Option<Datum> {
    let Operand::Number(number) = *operand else {
        return None;
    };
    let number = i32::try_from(number).ok()?;
    if !of_type.range()?.contains(&number) {
        return None;
    }
    Some(Datum::new(of_type, number))
}
