//! The code of one method.

use super::Globals;
use super::bare_labels::LabelUse;
use crate::machines::common::spelling::{check_operand_count, unknown_word};
use crate::machines::common::{Names, Word, defined_twice};
use crate::machines::ejvm::limits::MAX_METHOD_BYTES;
use crate::machines::ejvm::parse::COMMENT;
use crate::machines::ejvm::syntax::{self, Instruction, Statement};
use crate::machines::intvm::{CodeWriter, Entry, InstructionSet, Kind, Method, OperandValue};
use crate::source::words::clip;
use crate::source::{Diagnostic, ErrorCode, Report, Source, codes};

/// A method has no RETURN or IRETURN, though the language requires one.
pub const NO_RETURN: ErrorCode = ErrorCode::new("no-return");

/// Writes one method after those before it.
pub(super) struct MethodAssembler<'a, 'm> {
    pub source: &'a Source,
    pub set: &'a InstructionSet,
    pub code: &'m mut CodeWriter<'a>,
    pub globals: &'m mut Globals<'a>,
    pub report: &'m mut Report,
    /// The method's place in the method table.
    pub index: usize,
    /// The address of its first instruction.
    pub start: usize,
    pub variables: Names<'a>,
}

impl<'a> MethodAssembler<'a, '_> {
    /// Writes the code, and returns the method's entry for the table.
    pub fn assemble(mut self, method: &syntax::Method<'a>, lints: &mut Vec<Diagnostic>) -> Method {
        for &variable in method.parameters.iter().chain(&method.locals) {
            self.variables.define(variable, self.source, self.report);
        }
        self.body(method);
        self.code.resolve_jumps(self.report);
        let code = self.start..self.code.address();
        self.check_size(method.name, code.len());
        self.variables.lint_unused(method.parameters.len(), lints);

        let variable_names = self.variables.words().iter().map(|word| word.text.into());
        Method {
            name: method.name.text.into(),
            header: self.start,
            code,
            arguments: method.parameters.len(),
            locals: method.locals.len(),
            variable_names: variable_names.enumerate().collect(),
        }
    }

    fn body(&mut self, method: &syntax::Method<'a>) {
        let labels = LabelUse::of(&method.body, self.set);
        let mut may_return = false;
        for statement in &method.body {
            let instruction = match statement {
                Statement::Label(name) => {
                    self.label(*name);
                    continue;
                }
                Statement::Instruction(instruction) => instruction,
            };
            let kind = match self.after_bare_label(instruction, &labels) {
                Some(rest) => self.instruction(&rest),
                None => self.instruction(instruction),
            };
            // A mistyped instruction may be the return, so it doesn't earn a second error.
            may_return |= matches!(kind, None | Some(Kind::Return | Kind::ReturnValue));
        }
        if !may_return {
            let message = format!("the method `{}` never returns", clip(method.name.text));
            self.report
                .error(NO_RETURN, method.name.span, message)
                .hint("every method needs a RETURN or an IRETURN, even one that ends with HALT");
        }
    }

    /// Defines a label at the next instruction.
    pub fn label(&mut self, name: Word<'a>) {
        // The writer keeps even a repeated label, at many times the size of its text.
        if self.report.is_flooded() && self.code.has_label(name.text) {
            self.report.add(defined_twice("label", name));
            return;
        }
        self.code
            .define_label(self.index, name, self.source, self.report);
    }

    /// Writes an instruction, and returns what it does if its mnemonic is known.
    fn instruction(&mut self, instruction: &Instruction<'a>) -> Option<Kind> {
        let mnemonic = instruction.mnemonic;
        let Some(entry) = self.set.named(mnemonic.text) else {
            unknown_word(self.report, "instruction", mnemonic, self.set.mnemonics());
            if instruction.operands.is_empty() {
                self.code.note_lone_word(mnemonic, self.report);
            }
            return None;
        };
        if instruction.operands.len() != entry.operands.len() {
            self.wrong_operand_count(entry, instruction);
            return entry.meaning;
        }
        let mut values = Vec::new();
        for (&operand, &token) in entry.operands.iter().zip(&instruction.operands) {
            // After a mistake any value will do, as the code is never run.
            let value = self.operand(operand, token);
            values.push(value.unwrap_or(OperandValue::Number(0)));
        }
        // Places are needed only to run, and a method that is too long could have millions.
        if self.code.address() - self.start <= MAX_METHOD_BYTES {
            self.code.statement(instruction.span());
        }
        self.code.instruction(entry, false, &values);
        entry.meaning
    }

    fn wrong_operand_count(&mut self, entry: &Entry, instruction: &Instruction) {
        let mnemonic = instruction.mnemonic;
        if entry.meaning == Some(Kind::Abort) && instruction.operands.is_empty() {
            let message = "in eJVM, ERR names the message to show";
            let hint = "declare `E_OOPS \"What went wrong\"` in an `.errors` block, \
                        and write `ERR E_OOPS`";
            self.report
                .error(codes::MISSING_OPERAND, mnemonic.span, message)
                .hint(hint);
            return;
        }
        let operands = instruction.operands.iter();
        let given: Vec<Word> = operands.map(|token| token.word).collect();
        check_operand_count(self.report, mnemonic, &given, &entry.usage(), Some(COMMENT));
    }

    fn check_size(&mut self, name: Word, size: usize) {
        if size > MAX_METHOD_BYTES {
            let message = format!(
                "this method has {size} bytes of code, and the limit is {MAX_METHOD_BYTES}"
            );
            self.report
                .error(codes::LIMIT_EXCEEDED, name.span, message)
                .hint("split it into several methods");
        }
    }
}
