//! The back end of the three assemblers: writes instructions, and fills in jumps at a method's end.

use super::{Entry, Instruction, InstructionSet, Label, Operand, Symbols};
use crate::machines::common::spelling::colon_hint;
use crate::machines::common::{Case, Names, Word};
use crate::source::words::clip;
use crate::source::{Report, Source, Span};

pub struct CodeWriter<'a> {
    set: &'a InstructionSet,
    pub bytes: Vec<u8>,
    pub symbols: Symbols,
    /// The current method's. Their addresses are the last of `symbols.labels`.
    labels: Names<'a>,
    jumps: Vec<Jump<'a>>,
}

struct Jump<'a> {
    opcode_at: usize,
    operand_at: usize,
    label: Word<'a>,
}

impl<'a> CodeWriter<'a> {
    /// The code will follow this many bytes, which the caller fills in.
    pub fn new(set: &'a InstructionSet, start: usize, label_case: Case) -> Self {
        let labels = Names::new("label", label_case);
        Self {
            set,
            bytes: vec![0; start],
            symbols: Symbols::default(),
            labels,
            jumps: Vec::new(),
        }
    }

    pub fn address(&self) -> usize {
        self.bytes.len()
    }

    /// Says that what is written next comes from this text.
    pub fn statement(&mut self, span: Span) {
        self.symbols.statements.insert(self.address(), span);
    }

    pub fn define_label(
        &mut self,
        method: usize,
        name: Word<'a>,
        source: &Source,
        report: &mut Report,
    ) {
        self.labels.define(name, source, report);
        self.symbols.labels.push(Label {
            method,
            address: self.address(),
            name: name.text.into(),
        });
    }

    /// Reports and defines a label that lacks its colon, if the line starts with one. Returns the other words.
    pub fn skip_bare_label<'w>(
        &mut self,
        method: usize,
        words: &'w [Word<'a>],
        source: &Source,
        report: &mut Report,
    ) -> &'w [Word<'a>] {
        let is_mnemonic = |word: &Word| self.set.named(word.text).is_some();
        match words {
            [name, next, ..]
                if name.text.starts_with(char::is_alphabetic)
                    && !is_mnemonic(name)
                    && is_mnemonic(next) =>
            {
                report
                    .error(
                        crate::source::codes::UNSORTED,
                        name.span,
                        format!("unknown instruction `{}`", clip(name.text)),
                    )
                    .hint(colon_hint(*name));
                self.define_label(method, *name, source, report);
                &words[1..]
            }
            _ => words,
        }
    }

    pub fn has_label(&self, name: &str) -> bool {
        self.labels.get(name).is_some()
    }

    /// Each operand comes with its word; a label's value is not used. Returns the operands' addresses.
    pub fn instruction(
        &mut self,
        entry: &Entry,
        is_wide: bool,
        operands: &[(Word<'a>, i64)],
    ) -> Vec<usize> {
        let mut addresses = Vec::new();
        let opcode_at = self.address();
        self.bytes.push(entry.opcode);
        for (&operand, &(word, value)) in entry.operands.iter().zip(operands) {
            if operand == Operand::Label {
                self.jumps.push(Jump {
                    opcode_at,
                    operand_at: self.address(),
                    label: word,
                });
            }
            addresses.push(self.address());
            self.number(self.set.size_of(operand, is_wide), value);
        }
        addresses
    }

    pub fn number(&mut self, size: usize, value: i64) {
        self.bytes.extend(&value.to_be_bytes()[8 - size..]);
    }

    pub fn patch_u16(&mut self, at: usize, value: u16) {
        self.bytes[at..at + 2].copy_from_slice(&value.to_be_bytes());
    }

    /// Ends a method, and with it the scope of its labels.
    pub fn resolve_jumps(&mut self, report: &mut Report) {
        let first_label = self.symbols.labels.len() - self.labels.len();
        for Jump {
            opcode_at,
            operand_at,
            label,
        } in std::mem::take(&mut self.jumps)
        {
            let advice = format!(
                "put `{}:` before an instruction of this method",
                clip(label.text)
            );
            let Some(number) = self.labels.resolve(label, report, None, &advice) else {
                continue;
            };
            let distance =
                self.symbols.labels[first_label + number].address as i64 - opcode_at as i64;
            if !Instruction::JUMP_RANGE.contains(&distance) {
                let message = format!(
                    "`{}` is {distance} bytes away, and a jump reaches only -32768 to 32767",
                    label.text
                );
                report
                    .error(crate::source::codes::UNSORTED, label.span, message)
                    .hint("split the method, or jump there in two hops");
            }
            self.patch_u16(operand_at, distance as u16);
        }
        self.labels.clear();
    }
}
