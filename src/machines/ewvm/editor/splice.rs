//! Making the ops of a changed program.

use std::cell::OnceCell;
use std::rc::Rc;

use super::CodeEditor;
use super::forms::operand_kinds;
use crate::machines::ewvm::code::{Code, Constants};
use crate::machines::ewvm::mnemonics::MNEMONICS;
use crate::machines::ewvm::op::{Kind, Op};
use crate::machines::ewvm::syntax::number_value;
use crate::model::{Operand, Phrase, Replacement};

impl CodeEditor<'_> {
    /// The program with some statements replaced, or `None` if that might not assemble.
    pub(super) fn splice(&self, replacements: &[Replacement]) -> Option<Code> {
        let original = &self.code.ops;
        let mut constants = self.code.constants.clone();
        let mut ops = Vec::with_capacity(original.len() + replacements.len());
        let mut copied = 0;
        for replacement in replacements {
            if self.runs_neighbours_together(replacement) {
                return None;
            }
            ops.extend_from_slice(&original[copied..replacement.statement]);
            for phrase in &replacement.phrases {
                ops.push(self.encode(phrase, &mut constants)?);
            }
            copied = replacement.statement + 1;
        }
        ops.extend_from_slice(&original[copied..]);

        for op in &mut ops {
            if matches!(op.kind, Kind::Jump | Kind::Jz | Kind::PushA) {
                *op = Op::with_index(op.kind, moved(op.index(), replacements));
            }
        }
        Some(Code {
            ops,
            constants,
            listing: Rc::clone(&self.code.listing),
            is_edited: true,
            functions: OnceCell::new(),
        })
    }

    /// Whether taking a statement out would make one word of the text on its two sides. That may be
    /// read in another way, as a label for one, so it is not tried.
    fn runs_neighbours_together(&self, replacement: &Replacement) -> bool {
        let span = self.statements[replacement.statement].span;
        replacement.phrases.is_empty() && self.is_glued_before(span) && self.is_glued_after(span)
    }

    /// A label's target is given as it is in the unchanged program.
    fn encode(&self, phrase: &Phrase, constants: &mut Constants) -> Option<Op> {
        let kind = MNEMONICS[phrase.form].kind;
        if phrase.operands.len() != operand_kinds(kind).len() {
            return None;
        }
        match (kind, phrase.operands.as_slice()) {
            (_, []) => Some(Op::new(kind)),
            (Kind::Jump | Kind::Jz | Kind::PushA, [label]) => {
                let target = self.labels.get(word(label)?)?;
                Some(Op::with_index(kind, target.index()))
            }
            (Kind::PushS | Kind::Abort, [literal]) => {
                let user = self.literals.get(word(literal)?)?;
                if user.kind == Kind::PushF {
                    return None;
                }
                Some(Op::with_index(kind, user.index()))
            }
            (Kind::PushF, [Operand::Word(literal)]) => {
                let user = *self.literals.get(literal)?;
                if user.kind != Kind::PushF {
                    return None;
                }
                Some(user)
            }
            (Kind::PushI | Kind::PushF, [number]) => Some(Op::with_number(kind, integer(number)?)),
            (Kind::Check, [low, high]) => {
                let bounds = constants.add_bounds(integer(low)?..=integer(high)?);
                Some(Op::with_index(kind, bounds))
            }
            (_, [number]) => Some(Op::with_integer(kind, integer(number)? as i64)),
            _ => None,
        }
    }
}

/// Where an instruction is after the change. One that was replaced gives its place to what follows.
fn moved(index: usize, replacements: &[Replacement]) -> usize {
    let mut new_index = index;
    for replacement in replacements {
        if replacement.statement < index {
            new_index = new_index + replacement.phrases.len() - 1;
        }
    }
    new_index
}

fn word(operand: &Operand) -> Option<&str> {
    match operand {
        Operand::Word(word) => Some(word),
        Operand::Number(_) => None,
    }
}

fn integer(operand: &Operand) -> Option<f64> {
    match operand {
        Operand::Number(number) => Some(*number as f64),
        Operand::Word(word) => {
            let digits = word.strip_prefix(['+', '-']).unwrap_or(word);
            if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
                return None;
            }
            Some(number_value(word))
        }
    }
}
