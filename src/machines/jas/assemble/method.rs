//! One method's header and code.

use super::Assembler;
use crate::machines::common::spelling::{
    check_operand_count, comment_hint, possible_colon_hint, unknown_word,
};
use crate::machines::common::{Case, Names, Word};
use crate::machines::intvm::{Entry, Kind, Method, SlotNames, added_meaning};
use crate::machines::jas::COMMENT;
use crate::machines::jas::limits::{MAX_HEADER_FIELD, MAX_LINTS, MAX_SLOTS};
use crate::machines::jas::parse::Statements;
use crate::machines::jas::syntax::{
    self, Instruction, Operand, OperandKind, Statement, span_through,
};
use crate::source::words::{clip, did_you_mean};
use crate::source::{Span, codes};

/// Writes one method.
pub(super) struct MethodAssembler<'p, 'a> {
    pub(super) program: &'p mut Assembler<'a>,
    /// The method's place in the module, where main has 0.
    index: usize,
    /// The parameters, and then the names in the `.var` block.
    pub(super) variables: Names<'a>,
    /// In a bare listing, how many slots go by number. Elsewhere no variable may.
    pub(super) numbered_slots: Option<usize>,
    /// A WIDE that still waits for its instruction.
    pub(super) pending_wide: Option<Span>,
}

impl<'p, 'a> MethodAssembler<'p, 'a> {
    /// Starts on the method that will have this index.
    pub(super) fn new(program: &'p mut Assembler<'a>, index: usize) -> Self {
        Self {
            program,
            index,
            variables: Names::new("variable", Case::Forgiven),
            numbered_slots: None,
            pending_wide: None,
        }
    }

    /// Writes the header and the code, and returns the method's entry for the module.
    pub(super) fn assemble(mut self, method: &syntax::Method<'a>) -> Method {
        let arguments = self.reference_slots() + method.parameters.len();
        let locals = self.numbered_slots.unwrap_or(0) + method.variables.len();
        if arguments.max(locals) > MAX_HEADER_FIELD || arguments + locals > MAX_SLOTS {
            let message =
                format!("a method can have only {MAX_HEADER_FIELD} parameters and variables");
            let report = &mut self.program.report;
            report.error(codes::LIMIT_EXCEEDED, method.name.span, message);
        }
        for &name in method.parameters.iter().chain(&method.variables) {
            self.declare(name);
        }

        let header = self.program.code.address();
        self.program.code.statement(method.name.span);
        if !self.is_main() {
            self.program.code.number(2, arguments as i64);
            self.program.code.number(2, locals as i64);
        }
        let start = self.program.code.address();
        self.code(&method.code);

        self.variables
            .lint_unused(method.parameters.len(), &mut self.program.lints);
        self.program.lints.truncate(MAX_LINTS);
        Method {
            name: method.name.text.into(),
            header,
            code: start..self.program.code.address(),
            arguments,
            locals,
            variable_names: self.variable_names(),
        }
    }

    fn is_main(&self) -> bool {
        self.index == 0
    }

    /// A method keeps slot 0 for the object reference.
    fn reference_slots(&self) -> usize {
        if self.is_main() { 0 } else { 1 }
    }

    /// The slot of the first variable that has a name.
    pub(super) fn first_slot(&self) -> usize {
        self.reference_slots() + self.numbered_slots.unwrap_or(0)
    }

    fn declare(&mut self, name: Word<'a>) {
        let earlier = self.variables.add(name);
        if earlier.is_some() {
            let message = format!("the variable `{}` is declared twice", clip(name.text));
            self.program
                .report
                .warning(codes::DUPLICATE_NAME, name.span, message)
                .hint("both get a slot, but only the first can be used");
        }
    }

    fn variable_names(&self) -> SlotNames {
        let mut names = Vec::new();
        for (number, name) in self.variables.words().iter().enumerate() {
            // The second slot of a name that is declared twice doesn't go by that name.
            if self.variables.get(name.text) == Some(number) {
                names.push((self.first_slot() + number, name.text.into()));
            }
        }
        names.into_iter().collect()
    }

    fn code(&mut self, stretches: &[Span]) {
        for &lines in stretches {
            let mut statements =
                Statements::within(self.program.source, lines, self.program.max_operands);
            while let Some(statement) = statements.next(&mut self.program.report) {
                match statement {
                    Statement::Label(name) => self.label(name),
                    Statement::Instruction(instruction) => self.line(&instruction),
                    Statement::Print(print) => self.print(&print),
                }
            }
        }
        self.refuse_pending_wide();
        self.program.code.resolve_jumps(&mut self.program.report);
    }

    fn label(&mut self, name: Word<'a>) {
        self.refuse_pending_wide();
        let Assembler {
            code,
            source,
            report,
            ..
        } = self.program;
        // Each definition is kept, so a file of repeats would fill memory only to be rejected.
        if report.has_errors() && report.is_flooded() && code.has_label(name.text) {
            return;
        }
        code.define_label(self.index, name, source, report);
    }

    fn line(&mut self, line: &Instruction<'a>) {
        let mut mnemonic = line.mnemonic;
        let mut operands = &line.operands[..];
        if let [next, rest @ ..] = operands
            && self.is_label_without_colon(line)
        {
            let name = clip(mnemonic.text);
            let message = format!("unknown instruction `{name}`");
            self.program
                .report
                .error(codes::UNKNOWN_INSTRUCTION, mnemonic.span, message)
                .hint(possible_colon_hint(mnemonic));
            self.label(mnemonic);
            mnemonic = next.word;
            operands = rest;
        }

        // emuIJVM's programs have WIDE on the line of its instruction.
        while let Some(entry) = self.program.set.named(mnemonic.text) {
            if entry.meaning != Some(Kind::Wide) {
                let entry = self.program.form_for(entry, operands);
                self.instruction(entry, mnemonic, operands);
                return;
            }
            self.wide(entry, mnemonic, operands);
            let [next, rest @ ..] = operands else {
                return;
            };
            mnemonic = next.word;
            operands = rest;
        }
        self.refuse_pending_wide();
        self.report_unknown_instruction(mnemonic);
        if line.operands.is_empty() {
            self.program
                .code
                .note_lone_word(mnemonic, &self.program.report);
        }
    }

    fn is_label_without_colon(&self, line: &Instruction) -> bool {
        let set = self.program.set;
        let Some(next) = line.operands.first() else {
            return false;
        };
        let first = line.mnemonic.text;
        if !first.starts_with(char::is_alphabetic)
            || set.named(first).is_some()
            || set.named(next.word.text).is_none()
        {
            return false;
        }
        // A label may be named like an instruction, so `IFQE ERR` is a misspelt jump.
        let fitting = set
            .entries
            .iter()
            .filter(|entry| entry.operands.len() == line.operands.len());
        did_you_mean(first, fitting.map(|entry| entry.mnemonic.as_str())).is_none()
    }

    fn wide(&mut self, entry: &Entry, mnemonic: Word, rest_of_line: &[Operand]) {
        self.refuse_pending_wide();
        let code = &mut self.program.code;
        code.statement(span_through(mnemonic, rest_of_line));
        code.bytes.push(entry.opcode);
        self.pending_wide = Some(mnemonic.span);
    }

    /// Reports a WIDE that still waits, since what comes next can't be widened.
    pub(super) fn refuse_pending_wide(&mut self) {
        if let Some(wide) = self.pending_wide.take() {
            let message = "WIDE has to stand just before ILOAD, ISTORE or IINC";
            self.program
                .report
                .error(codes::MISPLACED, wide, message)
                .hint("not even a label may come between");
        }
    }

    fn instruction(&mut self, entry: &Entry, mnemonic: Word, operands: &[Operand<'a>]) {
        if !entry.can_be_widened() {
            self.refuse_pending_wide();
        }
        let words: Vec<Word> = operands.iter().map(|operand| operand.word).collect();
        let stray_comma = self.stray_comma(operands);
        let report = &mut self.program.report;
        if let Some(comma) = stray_comma {
            report
                .error(codes::SYNTAX, comma, "an instruction has no commas")
                .hint("leave it out: blanks separate operands");
        } else if check_operand_count(report, mnemonic, &words, &entry.usage(), Some(COMMENT)) {
            self.program.keep_meaning(entry, mnemonic);
            self.write(entry, span_through(mnemonic, operands), operands);
        }
        self.pending_wide = None;
    }

    /// The first comma that is not a part of a literal, a declared name or another language's comment.
    fn stray_comma(&self, operands: &[Operand]) -> Option<Span> {
        for operand in operands {
            let word = operand.word;
            if comment_hint(word.text, Some(COMMENT)).is_some() {
                return None;
            }
            if let Some(offset) = word.text.find(',')
                && operand.kind == OperandKind::Name
                && self.variables.get(word.text).is_none()
                && !self.program.pool.is_declared(word.text)
            {
                let start = word.span.start + offset;
                return Some(Span::new(start, start + 1));
            }
        }
        None
    }

    fn write(&mut self, entry: &Entry, span: Span, operands: &[Operand<'a>]) {
        let is_wide = self.pending_wide.is_some();
        // A WIDE and its instruction are one statement, which starts at the WIDE.
        if !is_wide {
            self.program.code.statement(span);
        }
        let mut values = Vec::new();
        for (&wanted, &operand) in entry.operands.iter().zip(operands) {
            values.push(self.operand_value(entry, wanted, operand));
        }
        self.program.code.instruction(entry, is_wide, &values);
    }

    fn report_unknown_instruction(&mut self, mnemonic: Word) {
        if mnemonic.is("GLOAD") || mnemonic.is("GSTORE") {
            let message = format!("`{}` is not supported", mnemonic.text);
            self.program
                .report
                .error(codes::UNKNOWN_INSTRUCTION, mnemonic.span, message)
                .hint("there are no global variables here: pass the value as a parameter");
            return;
        }
        let known = self.program.set.mnemonics();
        let error = unknown_word(&mut self.program.report, "instruction", mnemonic, known);
        let table_hint = "if your course added it, it needs a line in an `ijvm.conf` \
                          that lies beside this file or is named with `--spec`";
        if let Some(hint) = comment_hint(mnemonic.text, Some(COMMENT)) {
            error.hint(hint);
        } else if added_meaning(mnemonic.text).is_some() {
            error.hint(table_hint);
        } else if mnemonic.text.starts_with(char::is_alphabetic) {
            error.or_hint(table_hint);
        }
    }
}
