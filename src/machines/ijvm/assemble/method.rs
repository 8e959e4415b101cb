//! One method's header and code.

use std::collections::BTreeMap;

use compact_str::CompactString;

use super::defines::Defines;
use super::lints::SlotUses;
use super::operands::TWO_BYTES;
use super::{Assembler, warn_of_duplicate};
use crate::machines::common::Word;

use crate::machines::ijvm::set::WIDE;
use crate::machines::ijvm::syntax::{self, Expression, Instruction, Statement, word_at};
use crate::machines::intvm::{Kind, Method, Operand, OperandUse, OperandValue};
use crate::source::words::clip;
use crate::source::{ErrorCode, Span, codes};

/// A `wide` is written by hand, where it doesn't do what it seems to.
const HANDWRITTEN_WIDE: ErrorCode = ErrorCode::new("handwritten-wide");

/// Writes one method.
pub(super) struct MethodAssembler<'p, 'a> {
    pub(super) program: &'p mut Assembler<'a>,
    /// The method's place in the module.
    index: usize,
    syntax: &'a syntax::Method<'a>,
    pub(super) defines: Defines<'a>,
    /// A slot takes the name of the first `.define` that it is used by.
    pub(super) variable_names: BTreeMap<usize, CompactString>,
    pub(super) slot_uses: SlotUses,
}

impl<'p, 'a> MethodAssembler<'p, 'a> {
    /// Starts on the method that will have this index.
    pub(super) fn new(
        program: &'p mut Assembler<'a>,
        index: usize,
        syntax: &'a syntax::Method<'a>,
    ) -> Self {
        Self {
            defines: Defines::new(program.source, &syntax.defines, &mut program.report),
            program,
            index,
            syntax,
            variable_names: BTreeMap::new(),
            slot_uses: SlotUses::default(),
        }
    }

    /// Writes the header and the code, and returns the method's entry for the module.
    pub(super) fn assemble(mut self) -> Method {
        let syntax = self.syntax;
        let header = self.program.code.address();
        self.program.pool.add(header as i32);
        self.program.code.statement(syntax.name.span);
        let arguments = self.header_field(&syntax.arguments, "`.args`", 1);
        let locals = self.header_field(&syntax.locals, "`.locals`", 0);

        let start = self.program.code.address();
        self.code();
        self.name_unused_slots(arguments + locals);
        let definitions = self.defines.definitions();
        self.program.code.symbols.definitions.extend(definitions);

        let method = Method {
            name: syntax.name.text.into(),
            header,
            code: start..self.program.code.address(),
            arguments,
            locals,
            variable_names: self.variable_names.into_iter().collect(),
        };
        self.slot_uses
            .lint(&method, syntax, &mut self.program.lints);
        method
    }

    /// Writes the value of `.args` or `.locals`, and returns it.
    fn header_field(&mut self, given: &[Expression], directive: &str, default: usize) -> usize {
        for repeat in given.iter().skip(1) {
            warn_of_duplicate(repeat.span, directive, &mut self.program.report);
        }
        let value = match given.first() {
            Some(expression) => self.number(expression, TWO_BYTES, directive) as usize,
            None => default,
        };
        self.program.code.number(2, value as i64);
        value
    }

    fn code(&mut self) {
        if self.syntax.code.is_empty() && !self.program.has_syntax_errors {
            let message = "this method has no instructions";
            self.program
                .report
                .error(codes::SYNTAX, self.syntax.name.span, message)
                .hint("the shortest method is `bipush 0` and `ireturn`");
        }
        let source = self.program.source;
        for statement in &self.syntax.code {
            match statement {
                &Statement::Label(name) => self.label(word_at(source, name.into())),
                &Statement::MalformedLabel(name) => {
                    let name = word_at(source, name.into());
                    if !self.program.code.has_label(name.text) {
                        self.label(name);
                    }
                }
                Statement::Instruction(instruction) => self.instruction(instruction),
            }
        }
        for &word in &self.syntax.lone_words {
            self.program.code.note_lone_word(word, &self.program.report);
        }
        self.program.code.resolve_jumps(&mut self.program.report);
    }

    /// Gives each slot that no instruction names the name of an unused `.define` with its number.
    fn name_unused_slots(&mut self, slots: usize) {
        for unused in self.defines.unused_numbers() {
            if (1..slots as i64).contains(&unused.value) {
                let name = self.variable_names.entry(unused.value as usize);
                name.or_insert_with(|| unused.name.into());
            }
        }
    }

    fn label(&mut self, name: Word<'a>) {
        let Assembler {
            code,
            source,
            report,
            ..
        } = self.program;
        if code.has_label(name.text) {
            let what = format!("label `{}`", clip(name.text));
            warn_of_duplicate(name.span, &what, report);
        } else {
            code.define_label(self.index, name, source, report);
        }
    }

    fn instruction(&mut self, instruction: &Instruction<'a>) {
        let entry = instruction.entry;
        if entry.meaning == Some(Kind::Wide) {
            let message = "a `wide` written by hand doesn't widen the operand after it";
            self.program
                .report
                .warning(HANDWRITTEN_WIDE, Span::from(instruction.mnemonic), message)
                .hint("leave it out: the assembler adds `wide` wherever an index is above 255");
        }
        let mut values = Vec::new();
        for (&wanted, expression) in entry.operands.iter().zip(&instruction.operands) {
            values.extend(self.operand(entry, wanted, expression));
        }
        if values.len() == entry.operands.len() {
            self.write(instruction, &values);
        }
    }

    fn write(&mut self, instruction: &Instruction<'a>, values: &[OperandValue<'a>]) {
        let entry = instruction.entry;
        let code = &mut self.program.code;
        let address = code.address();
        let mut is_wide = false;
        for (position, &wanted) in entry.operands.iter().enumerate() {
            is_wide |= wanted == Operand::WideLocal
                && matches!(values[position], OperandValue::Number(256..));
            if !matches!(wanted, Operand::Label | Operand::Method)
                && let Some(name) = instruction.operands[position].as_name(self.program.source)
            {
                self.defines
                    .note_bare_use(name, OperandUse { address, position });
            }
        }

        code.statement(instruction.span());
        if is_wide {
            code.bytes.push(WIDE);
        }
        code.instruction(entry, is_wide, values);
    }
}
