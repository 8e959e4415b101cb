//! The back end of the three assemblers: writes instructions, and fills in jumps and calls later.

use super::{Entry, Instruction, InstructionSet, Label, Symbols};
use crate::machines::common::spelling::colon_hint;
use crate::machines::common::{Case, Names, Word};
use crate::source::words::clip;
use crate::source::{Report, Source, Span, codes};

/// The bytes and symbols of a program that is being assembled, one method after another.
pub struct CodeWriter<'a> {
    set: &'a InstructionSet,
    pub bytes: Vec<u8>,
    pub symbols: Symbols,
    /// The current method's. Their addresses are the last of `symbols.labels`.
    labels: Names<'a>,
    /// The current method's unknown words that stand alone, and so may be labels without a colon.
    lone_words: Names<'a>,
    /// The current method's, whose distances are still to be filled in.
    jumps: Vec<Jump<'a>>,
    /// The whole program's, whose pool indices are still to be filled in.
    calls: Vec<Call>,
}

/// What is written for an operand.
#[derive(Clone, Copy)]
pub enum OperandValue<'a> {
    Number(i64),
    /// The distance to a label, which is known at the method's end.
    Label(Word<'a>),
    /// The index of a method's word in the pool, which is known at the program's end.
    /// It holds the assembler's own number for the method.
    Callee(usize),
}

struct Call {
    operand_at: usize,
    callee: usize,
}

struct Jump<'a> {
    opcode_at: usize,
    operand_at: usize,
    label: Word<'a>,
}

impl<'a> CodeWriter<'a> {
    /// The code will follow `start` bytes, which the caller fills in.
    pub fn new(set: &'a InstructionSet, start: usize, label_case: Case) -> Self {
        Self {
            set,
            bytes: vec![0; start],
            symbols: Symbols::default(),
            labels: Names::new("label", label_case),
            lone_words: Names::new("label", label_case),
            jumps: Vec::new(),
            calls: Vec::new(),
        }
    }

    /// The address of the next byte to be written.
    pub fn address(&self) -> usize {
        self.bytes.len()
    }

    /// Says that what is written next comes from this text.
    pub fn statement(&mut self, span: Span) {
        self.symbols.statements.insert(self.address(), span);
    }

    /// Names the next address, and reports a name that the method has already.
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

    /// Notes a word that is alone on its line, and has been reported as an unknown instruction.
    ///
    /// If a jump names it, that error gets a hint about the colon, and the jump gets no error.
    pub fn note_lone_word(&mut self, word: Word<'a>, report: &Report) {
        if !report.is_flooded() {
            self.lone_words.add(word);
        }
    }

    /// Whether the current method has a label of this name so far.
    pub fn has_label(&self, name: &str) -> bool {
        self.labels.get(name).is_some()
    }

    /// Writes an instruction, with a value for each of its operands.
    pub fn instruction(&mut self, entry: &Entry, is_wide: bool, values: &[OperandValue<'a>]) {
        let opcode_at = self.address();
        self.bytes.push(entry.opcode);
        for (&operand, &value) in entry.operands.iter().zip(values) {
            let operand_at = self.address();
            let number = match value {
                OperandValue::Number(number) => number,
                OperandValue::Label(label) => {
                    self.jumps.push(Jump {
                        opcode_at,
                        operand_at,
                        label,
                    });
                    0
                }
                OperandValue::Callee(callee) => {
                    self.calls.push(Call { operand_at, callee });
                    0
                }
            };
            self.number(self.set.size_of(operand, is_wide), number);
        }
    }

    /// Writes the low `size` bytes of a number, big-endian.
    pub fn number(&mut self, size: usize, value: i64) {
        let bytes = value.to_be_bytes();
        self.bytes.extend(&bytes[bytes.len() - size..]);
    }

    /// Overwrites two bytes that were written earlier.
    fn patch_u16(&mut self, at: usize, value: u16) {
        self.bytes[at..at + 2].copy_from_slice(&value.to_be_bytes());
    }

    /// Ends a method, and with it the scope of its labels.
    pub fn resolve_jumps(&mut self, report: &mut Report) {
        for jump in std::mem::take(&mut self.jumps) {
            self.resolve_jump(jump, report);
        }
        self.labels.clear();
        self.lone_words.clear();
    }

    /// Ends the program. `pool_index` gives the word of the pool for an [`OperandValue::Callee`].
    pub fn resolve_calls(&mut self, mut pool_index: impl FnMut(usize) -> usize) {
        for call in std::mem::take(&mut self.calls) {
            self.patch_u16(call.operand_at, pool_index(call.callee) as u16);
        }
    }

    fn resolve_jump(&mut self, jump: Jump, report: &mut Report) {
        if !self.has_label(jump.label.text)
            && let Some(number) = self.lone_words.get(jump.label.text)
        {
            let word = self.lone_words.words()[number];
            let error = report.error_at(word.span);
            error
                .expect("a lone word has been reported")
                .hint(colon_hint(word));
            return;
        }
        let name = clip(jump.label.text);
        let advice = format!("put `{name}:` before an instruction of this method");
        let Some(number) = self.labels.resolve(jump.label, report, None, &advice) else {
            return;
        };
        let first_label = self.symbols.labels.len() - self.labels.len();
        let target = self.symbols.labels[first_label + number].address;
        let distance = target as i64 - jump.opcode_at as i64;
        if !Instruction::JUMP_RANGE.contains(&distance) {
            let message = format!(
                "`{name}` is {distance} bytes away, and a jump reaches only -32768 to 32767"
            );
            let error = report.error(codes::OUT_OF_RANGE, jump.label.span, message);
            error.hint("split the method, or jump there in two hops");
        }
        self.patch_u16(jump.operand_at, distance as u16);
    }
}
