//! The variables of a bare listing, which has no `.var` block and simply uses them.

use super::Assembler;
use crate::machines::common::{Case, Names, Word};
use crate::machines::intvm::{self, InstructionSet, Kind};
use crate::machines::jas::limits::MAX_SLOTS;
use crate::machines::jas::parse::Statements;
use crate::machines::jas::syntax::{Instruction, Operand, Statement};
use crate::source::{Report, Span};

/// What a listing uses as variables.
pub(super) struct Undeclared<'a> {
    /// One more than the highest slot that it gives by number. The named ones come after those.
    pub numbered_slots: usize,
    /// In the order of their first use.
    pub names: Vec<Word<'a>>,
}

impl<'a> Undeclared<'a> {
    /// Reads through the code ahead of the assembler.
    pub fn find(program: &Assembler<'a>, code: &[Span]) -> Self {
        let mut numbered_slots = 0;
        let mut names = Names::new("variable", Case::Forgiven);
        // The assembler will meet the same mistakes, and report them.
        let mut ignored = Report::default();
        for &lines in code {
            let mut statements = Statements::within(program.source, lines, program.max_operands);
            while let Some(statement) = statements.next(&mut ignored) {
                let Statement::Instruction(line) = statement else {
                    continue;
                };
                for variable in variables_of(&line, program.set) {
                    let name = variable.word;
                    if let Some(slot) = slot_number(variable) {
                        numbered_slots = numbered_slots.max(slot + 1);
                    } else if is_plain_name(name.text)
                        && names.get(name.text).is_none()
                        && names.len() <= MAX_SLOTS
                    {
                        names.add(name);
                    }
                }
            }
        }
        Self {
            numbered_slots,
            names: names.words().to_vec(),
        }
    }
}

/// The slot that an operand gives by number, if there can be such a slot.
pub(super) fn slot_number(operand: Operand) -> Option<usize> {
    let slot = u16::try_from(operand.number()?).ok()?;
    Some(slot.into())
}

/// The operands of a line that stand for variables.
fn variables_of<'a>(line: &Instruction<'a>, set: &InstructionSet) -> Vec<Operand<'a>> {
    let mut entry = set.named(line.mnemonic.text);
    let mut operands = &line.operands[..];
    if entry.is_some_and(|entry| entry.meaning == Some(Kind::Wide))
        && let [mnemonic, rest @ ..] = operands
    {
        entry = set.named(mnemonic.word.text);
        operands = rest;
    }
    let Some(entry) = entry else {
        return Vec::new();
    };
    let mut variables = Vec::new();
    for (&wanted, &operand) in entry.operands.iter().zip(operands) {
        if wanted == intvm::Operand::WideLocal {
            variables.push(operand);
        }
    }
    variables
}

/// With nothing to compare it to, a slip such as `i;` would silently be a variable of its own.
fn is_plain_name(text: &str) -> bool {
    let is_in_a_name = |character: char| character.is_alphanumeric() || "_-".contains(character);
    text.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && text.chars().all(is_in_a_name)
}
