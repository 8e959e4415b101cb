//! One method's header and code.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::defines::Defines;
use super::lints::SlotUses;
use super::{Assembler, Call, warn_of_duplicate};
use crate::machines::common::Word;
use crate::machines::ijvm::dialect::Aarhus;
use crate::machines::ijvm::parse::statements;
use crate::machines::ijvm::set::WIDE;
use crate::machines::ijvm::syntax::{self, Expression, Instruction, Statement};
use crate::machines::intvm::{Dialect, Entry, Kind, Method, Operand, OperandUse};
use crate::source::words::clip;
use crate::source::{Diagnostic, ErrorCode, codes};

/// A `wide` is written by hand, where it doesn't do what it seems to.
const HANDWRITTEN_WIDE: ErrorCode = ErrorCode::new("handwritten-wide");

const SIGNED_BYTE: RangeInclusive<i32> = -128..=127;
const ONE_BYTE: RangeInclusive<i32> = 0..=255;
const TWO_BYTES: RangeInclusive<i32> = 0..=65535;

/// Writes one method.
pub(super) struct MethodAssembler<'p, 'a> {
    program: &'p mut Assembler<'a>,
    /// The method's place in the module.
    index: usize,
    syntax: &'a syntax::Method<'a>,
    defines: Defines<'a>,
    /// A slot takes the name of the first `.define` that it is used by.
    variable_names: BTreeMap<usize, String>,
    slot_uses: SlotUses,
}

/// An operand, worked out as far as it can be before the end of the program.
#[derive(Clone, Copy)]
enum Value {
    Number(i64),
    /// A method of the program, by its number.
    Callee(usize),
}

impl<'p, 'a> MethodAssembler<'p, 'a> {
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
            variable_names: self.variable_names,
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
        if self.syntax.code.is_none() && !self.program.has_syntax_errors {
            let message = "this method has no instructions";
            self.program
                .report
                .error(codes::SYNTAX, self.syntax.name.span, message)
                .hint("the shortest method is `bipush 0` and `ireturn`");
        }
        for statement in statements(self.program.source, self.program.set, self.syntax) {
            match statement {
                Statement::Label(name) => self.label(name),
                Statement::MalformedLabel(name) => {
                    if !self.program.code.has_label(name.text) {
                        self.label(name);
                    }
                }
                Statement::Instruction(instruction) => self.instruction(&instruction),
            }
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
                .warning(HANDWRITTEN_WIDE, instruction.mnemonic.span, message)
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

    fn write(&mut self, instruction: &Instruction<'a>, values: &[Value]) {
        let entry = instruction.entry;
        let mut is_wide = false;
        let mut fields = Vec::new();
        for (position, &value) in values.iter().enumerate() {
            let number = match value {
                Value::Number(number) => number,
                Value::Callee(_) => 0,
            };
            is_wide |= entry.operands[position] == Operand::WideLocal && number > 255;
            // The writer needs the word only of a label.
            let name = instruction.operands[position].as_name(self.program.source);
            if let Some(name) = name
                && !matches!(entry.operands[position], Operand::Label | Operand::Method)
            {
                let address = self.program.code.address();
                self.defines
                    .note_bare_use(name, OperandUse { address, position });
            }
            fields.push((name.unwrap_or(instruction.mnemonic), number));
        }

        let code = &mut self.program.code;
        code.statement(instruction.span());
        if is_wide {
            code.bytes.push(WIDE);
        }
        let addresses = code.instruction(entry, is_wide, &fields);
        for (&value, operand_at) in values.iter().zip(addresses) {
            if let Value::Callee(callee) = value {
                self.program.calls.push(Call { operand_at, callee });
            }
        }
    }

    /// `None` after an error that leaves nothing to write.
    fn operand(
        &mut self,
        entry: &Entry,
        wanted: Operand,
        expression: &Expression,
    ) -> Option<Value> {
        let number = match wanted {
            Operand::Method => return self.callee(expression),
            Operand::Label => {
                // The writer fills jumps in at the method's end.
                self.name(wanted, expression)?;
                0
            }
            Operand::Local => self.slot(expression, ONE_BYTE) as i64,
            Operand::WideLocal => self.slot(expression, TWO_BYTES) as i64,
            Operand::Constant => {
                let value = self.number(expression, i32::MIN..=i32::MAX, "a constant");
                self.program.pool.add(value) as i64
            }
            _ => self.byte(entry, expression).into(),
        };
        Some(Value::Number(number))
    }

    fn name(&mut self, wanted: Operand, expression: &Expression) -> Option<Word<'a>> {
        let name = expression.as_name(self.program.source);
        if name.is_none() {
            let message = format!("this has to be the name of a {}", wanted.placeholder());
            self.program
                .report
                .error(codes::BAD_OPERAND, expression.span, message)
                .hint("the assembler works out the number");
        }
        name
    }

    /// A built-in method wins over the program's own of the same name.
    fn callee(&mut self, expression: &Expression) -> Option<Value> {
        let name = self.name(Operand::Method, expression)?;
        for builtin in Aarhus::BUILTINS {
            if name.is(builtin.name) {
                return Some(Value::Number(builtin.operand as i64));
            }
        }
        let advice = "define it with `.method`; only getchar and putchar are built in";
        let report = &mut self.program.report;
        let callee = self
            .program
            .method_names
            .resolve(name, report, None, advice);
        callee.map(Value::Callee)
    }

    fn slot(&mut self, expression: &Expression, range: RangeInclusive<i32>) -> usize {
        let slot = self.number(expression, range, "this variable's index") as usize;
        self.slot_uses.note(slot, expression.span);
        if let Some(name) = expression.as_name(self.program.source)
            && let Some(spelling) = self.defines.spelling(name)
        {
            let name = self.variable_names.entry(slot);
            name.or_insert_with(|| spelling.into());
        }
        slot
    }

    /// The value of a byte operand, or 0 after an error.
    fn byte(&mut self, entry: &Entry, expression: &Expression) -> i32 {
        let report = &mut self.program.report;
        let Some(value) = self.defines.evaluate(expression, report) else {
            return 0;
        };
        if SIGNED_BYTE.contains(&value) {
            return value;
        }
        let error = report.add(out_of_range(expression, value, SIGNED_BYTE, "a byte"));
        match entry.meaning {
            Some(Kind::Push) => error.hint(format!("push a larger number with `ldc_w {value}`")),
            Some(Kind::Inc) => {
                error.hint(format!("use `iload`, `ldc_w {value}`, `iadd` and `istore`"))
            }
            _ => {}
        }
        0
    }

    /// The value of an expression, or 0 after an error. `what` is its name in that error.
    fn number(&mut self, expression: &Expression, range: RangeInclusive<i32>, what: &str) -> i32 {
        let report = &mut self.program.report;
        let Some(value) = self.defines.evaluate(expression, report) else {
            return 0;
        };
        if range.contains(&value) {
            return value;
        }
        report.add(out_of_range(expression, value, range, what));
        0
    }
}

fn out_of_range(
    expression: &Expression,
    value: i32,
    range: RangeInclusive<i32>,
    what: &str,
) -> Diagnostic {
    let lowest = range.start();
    let highest = range.end();
    let message = format!("{what} has to be from {lowest} to {highest}, and this is {value}");
    Diagnostic::error(codes::OUT_OF_RANGE, expression.span, message)
}
