//! Tells a label without its colon, as in `done RETURN`, from a mistyped mnemonic, as in `IFQE err`.
//!
//! Both are an unknown word and then a mnemonic, since names may be spelled like mnemonics.

use std::collections::HashSet;

use super::method::MethodAssembler;
use crate::machines::common::spelling::{colon_hint, possible_colon_hint};
use crate::machines::ejvm::syntax::{Instruction, Statement, TokenKind};
use crate::machines::intvm::{InstructionSet, Operand};
use crate::source::codes;
use crate::source::words::clip;

/// What a method's other lines say about its labels.
pub struct LabelUse<'a> {
    jumped_to: HashSet<&'a str>,
    /// Only those that are spelled like mnemonics.
    defined: HashSet<&'a str>,
}

impl<'a> LabelUse<'a> {
    /// Looks through a method's code.
    pub fn of(body: &[Statement<'a>], set: &InstructionSet) -> Self {
        let is_jump = |mnemonic: &str| {
            let entry = set.named(mnemonic);
            entry.is_some_and(|entry| entry.operands == [Operand::Label])
        };
        let mut jumped_to = HashSet::new();
        let mut defined = HashSet::new();
        for statement in body {
            match statement {
                Statement::Label(name) if set.named(name.text).is_some() => {
                    defined.insert(name.text);
                }
                Statement::Label(_) => {}
                Statement::Instruction(line) => {
                    // The jump may have a bare label of its own before it.
                    let (mnemonic, target) = match &line.operands[..] {
                        [target] => (line.mnemonic, target),
                        [mnemonic, target] => (mnemonic.word, target),
                        _ => continue,
                    };
                    if is_jump(mnemonic.text) {
                        jumped_to.insert(target.word.text);
                    }
                }
            }
        }
        Self { jumped_to, defined }
    }
}

impl<'a> MethodAssembler<'a, '_> {
    /// If a line starts with a label that lacks its colon, reports it and returns the rest.
    pub(super) fn after_bare_label(
        &mut self,
        line: &Instruction<'a>,
        labels: &LabelUse,
    ) -> Option<Instruction<'a>> {
        let name = line.mnemonic;
        let (next, operands) = line.operands.split_first()?;
        let could_be_label = name.text.starts_with(char::is_alphabetic)
            && next.kind == TokenKind::Name
            && self.set.named(name.text).is_none();
        if !could_be_label {
            return None;
        }
        let entry = self.set.named(next.word.text)?;
        let is_jumped_to = labels.jumped_to.contains(name.text);
        let hint = if is_jumped_to && !self.code.has_label(name.text) {
            colon_hint(name)
        } else if self.is_declared(next.word.text, labels) || operands.len() != entry.operands.len()
        {
            return None;
        } else {
            possible_colon_hint(name)
        };
        let message = format!("unknown instruction `{}`", clip(name.text));
        self.report
            .error(codes::UNKNOWN_INSTRUCTION, name.span, message)
            .hint(hint);
        if !self.code.has_label(name.text) {
            self.label(name);
        }
        Some(Instruction {
            mnemonic: next.word,
            operands: operands.into(),
        })
    }

    fn is_declared(&self, name: &str, labels: &LabelUse) -> bool {
        let tables = [
            &self.variables,
            &self.globals.constants,
            &self.globals.errors,
            &self.globals.methods,
        ];
        labels.defined.contains(name) || tables.iter().any(|names| names.get(name).is_some())
    }
}
