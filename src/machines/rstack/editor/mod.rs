//! Small changes to a program's statements, made in its bytes.
//!
//! A changed program has exactly the bytes that its text would compile to. Nothing less would do,
//! since a faulty program can print an address, or return into the middle of an instruction.

mod forms;
mod outline;
mod splice;

use std::rc::Rc;
use std::sync::Arc;

use self::outline::Outline;
use super::code::{self, Code, check_size};
use super::state::Rstack;
use crate::model::{Edit, Editor, Form, Operand, OperandKind, Phrase, Setup, Statement, Vm};

/// A program in either form of source, open to changes.
pub struct RstackEditor<'a> {
    code: &'a Code,
    outline: Outline,
}

impl<'a> RstackEditor<'a> {
    /// Reads the program's source again. A binary has none.
    pub fn new(code: &'a Code) -> Option<Self> {
        let outline = match code.form {
            code::Form::Statements => Outline::of_statements(code),
            code::Form::Bytecode => Outline::of_bytecode(code),
            code::Form::Disassembly => return None,
        };
        Some(Self { code, outline })
    }
}

impl Editor for RstackEditor<'_> {
    fn forms(&self) -> &[Form] {
        &self.outline.forms.forms
    }

    fn statements(&self) -> &[Statement] {
        &self.outline.statements
    }

    fn operands(&self, statement: usize, kind: OperandKind) -> Vec<Operand> {
        let outline = &self.outline;
        let scope = &outline.scopes[outline.statements[statement].scope];
        match kind {
            OperandKind::Variable => words(scope.variables.keys()),
            OperandKind::Label => words(scope.labels.keys()),
            OperandKind::Method => words(outline.subroutines.keys()),
            OperandKind::Literal => words(outline.literals.keys()),
            OperandKind::Number | OperandKind::Constant => Vec::new(),
        }
    }

    fn spell(&self, phrase: &Phrase) -> String {
        let mut text = self.forms()[phrase.form].mnemonic.clone();
        for operand in &phrase.operands {
            match operand {
                Operand::Number(number) => text += &format!(" {number}"),
                Operand::Word(word) => text += &format!(" {word}"),
            }
        }
        text
    }

    fn boot(&self, edit: &Edit, _setup: &Setup) -> Option<Box<dyn Vm>> {
        let Edit::Statements(replacements) = edit else {
            return None;
        };
        let bytes = splice::splice(self.code, &self.outline, replacements)?;
        check_size("", &bytes).ok()?;
        let code = self.code.with_bytes(bytes);
        Some(Box::new(Rstack::new(Rc::new(code))))
    }
}

fn words<'w>(names: impl Iterator<Item = &'w Arc<str>>) -> Vec<Operand> {
    names.cloned().map(Operand::Word).collect()
}
