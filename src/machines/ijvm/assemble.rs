//! From syntax to the method area and the constant pool.

use std::collections::{BTreeMap, HashMap};
use std::ops::RangeInclusive;

use super::dialect::{Aarhus, FIRST_BUILTIN};
use super::expression::{Defines, Expression, warn_of_duplicate};
use super::parse::{self, MethodSyntax, Statement};
use super::set::WIDE;
use crate::machines::common::{Case, Names, Word};
use crate::machines::intvm::{
    CodeWriter, Constant, Dialect, Entry, InstructionSet, Kind, Linked, Method, Module, Operand,
};
use crate::source::words::{clip, count};
use crate::source::{Diagnostic, Place, Rejection, Report, Source, Span};

pub fn assemble(source: Source, set: InstructionSet) -> Result<Linked, Rejection> {
    let mut report = Report::default();
    let syntax = parse::read(&source, &set, &mut report);
    let mut assembler = Assembler {
        source: &source,
        code: CodeWriter::new(&set, 0, Case::Ignored),
        methods: Names::new("method", Case::Ignored),
        pool: Vec::new(),
        pool_index: HashMap::new(),
        calls: Vec::new(),
        is_complete: !report.has_errors(),
        report,
        lints: Vec::new(),
    };
    for method in &syntax {
        if assembler.methods.add(method.name).is_some() {
            warn_of_duplicate(
                method.name.span,
                &format!("method `{}`", clip(method.name.text)),
                &mut assembler.report,
            );
        }
    }
    let methods: Vec<Method> = syntax
        .iter()
        .enumerate()
        .map(|(index, method)| assembler.method(index, method))
        .collect();
    for (operand_at, callee) in std::mem::take(&mut assembler.calls) {
        let index = assembler.pool_entry(methods[callee].header as i32);
        assembler.code.patch_u16(operand_at, index as u16);
    }

    let Assembler {
        code: CodeWriter { bytes, symbols, .. },
        methods: names,
        pool,
        mut report,
        lints,
        ..
    } = assembler;
    let main = names.get("main");
    if main.is_none() {
        report
            .error(
                crate::source::codes::UNSORTED,
                Place::WholeFile,
                "the program has no method called `main`",
            )
            .hint("it starts in `.method main`");
    }
    if pool.len() > FIRST_BUILTIN {
        report.error(
            crate::source::codes::UNSORTED,
            Place::WholeFile,
            format!(
                "the constant pool has {} words, and the limit is {FIRST_BUILTIN}",
                pool.len()
            ),
        );
    }
    let warnings = report.finish(&source)?;
    let constants = pool
        .into_iter()
        .map(|value| Constant { value, name: None })
        .collect();
    let module = Module {
        bytes,
        set,
        constants,
        messages: Vec::new(),
        methods,
        main: main.unwrap_or(0),
        has_method_ends: true,
    };
    Ok(Linked {
        module,
        symbols,
        source,
        is_disassembly: false,
        warnings,
        lints,
    })
}

struct Assembler<'a> {
    source: &'a Source,
    code: CodeWriter<'a>,
    methods: Names<'a>,
    pool: Vec<i32>,
    pool_index: HashMap<i32, usize>,
    /// Where a call's operand goes, and the method whose pool entry it will be.
    calls: Vec<(usize, usize)>,
    /// Whether the parser kept every statement.
    is_complete: bool,
    report: Report,
    lints: Vec<Diagnostic>,
}

struct Scope<'a, 's> {
    defines: Defines<'a, 's>,
    variable_names: BTreeMap<usize, String>,
    /// Each with its first use.
    used_slots: HashMap<usize, Span>,
}

impl<'a> Assembler<'a> {
    /// Equal values share an entry, be they constants or addresses.
    fn pool_entry(&mut self, value: i32) -> usize {
        *self.pool_index.entry(value).or_insert_with(|| {
            self.pool.push(value);
            self.pool.len() - 1
        })
    }

    fn method(&mut self, index: usize, syntax: &MethodSyntax<'a>) -> Method {
        let defines = Defines::new(&syntax.defines, &mut self.report);
        let mut scope = Scope {
            defines,
            variable_names: BTreeMap::new(),
            used_slots: HashMap::new(),
        };
        let header = self.code.address();
        self.pool_entry(header as i32);
        self.code.statement(syntax.name.span);
        let arguments = self.header_field(&syntax.arguments, "`.args`", 1, &mut scope);
        let locals = self.header_field(&syntax.locals, "`.locals`", 0, &mut scope);
        let start = self.code.address();
        if syntax.body.is_empty() && self.is_complete {
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    syntax.name.span,
                    "this method has no instructions",
                )
                .hint("it needs at least `bipush 0` and `ireturn`");
        }
        for statement in &syntax.body {
            match statement {
                Statement::Label(name) if self.code.has_label(name.text) => {
                    warn_of_duplicate(
                        name.span,
                        &format!("label `{}`", clip(name.text)),
                        &mut self.report,
                    );
                }
                Statement::Label(name) => {
                    self.code
                        .define_label(index, *name, self.source, &mut self.report)
                }
                Statement::Instruction {
                    head,
                    entry,
                    operands,
                } => self.instruction(*head, entry, operands, &mut scope),
            }
        }
        self.code.resolve_jumps(&mut self.report);

        let Scope {
            defines,
            mut variable_names,
            used_slots,
        } = scope;
        for (name, slot) in defines
            .unused()
            .filter(|&(_, slot)| (1..(arguments + locals) as i64).contains(&slot))
        {
            variable_names
                .entry(slot as usize)
                .or_insert_with(|| name.into());
        }
        let name = syntax.name.text.into();
        let method = Method {
            name,
            header,
            code: start..self.code.address(),
            arguments,
            locals,
            variable_names,
        };
        self.lint_slots(&method, syntax, &used_slots);
        method
    }

    fn lint_slots(&mut self, method: &Method, syntax: &MethodSyntax, used: &HashMap<usize, Span>) {
        let locals = method.arguments..method.slots();
        let unused = locals.clone().find(|slot| !used.contains_key(slot));
        if let Some((slot, declaration)) = unused.zip(syntax.locals.first()) {
            let others =
                match locals.len() - 1 - used.keys().filter(|slot| locals.contains(slot)).count() {
                    0 => String::new(),
                    more => format!(", along with {}", count(more, "other")),
                };
            let message = format!(
                "the variable `{}` is never used{others}",
                method.variable_name(slot)
            );
            let hint = "lower `.locals`, or look for the place that should have used it";
            self.lints.push(
                Diagnostic::warning(crate::source::codes::UNSORTED, declaration.span, message)
                    .with_hint(hint),
            );
        }
        let skips_last_argument =
            method.arguments > 1 && !used.contains_key(&(method.arguments - 1));
        if let Some(&span) = used.get(&0).filter(|_| skips_last_argument) {
            let message = "slot 0 holds the link pointer, and the last argument is never used";
            self.lints.push(
                Diagnostic::warning(crate::source::codes::UNSORTED, span, message)
                    .with_hint("arguments count from 1"),
            );
        }
    }

    fn header_field(
        &mut self,
        given: &[Expression],
        directive: &str,
        default: usize,
        scope: &mut Scope,
    ) -> usize {
        for repeat in given.iter().skip(1) {
            warn_of_duplicate(repeat.span, directive, &mut self.report);
        }
        let value = given.first().map_or(default, |expression| {
            self.number(expression, 0..=65535, directive, scope) as usize
        });
        self.code.number(2, value as i64);
        value
    }

    fn instruction(
        &mut self,
        head: Word<'a>,
        entry: &Entry,
        operands: &[Expression<'a>],
        scope: &mut Scope,
    ) {
        if entry.meaning == Some(Kind::Wide) {
            self.report
                .warning(
                    crate::source::codes::UNSORTED,
                    head.span,
                    "a `wide` written by hand doesn't widen the operand after it",
                )
                .hint("leave it out: the assembler adds `wide` wherever an index is above 255");
        }
        let typed = || entry.operands.iter().copied().zip(operands);
        let values: Vec<(Word, i64)> = typed()
            .map(|(kind, expression)| {
                (
                    expression.as_name().unwrap_or(head),
                    self.operand(kind, expression, scope),
                )
            })
            .collect();
        let is_wide = typed()
            .zip(&values)
            .any(|((kind, _), value)| kind == Operand::WideLocal && value.1 > 255);
        self.code.statement(
            head.span
                .to(operands.last().map_or(head.span, |last| last.span)),
        );
        if is_wide {
            self.code.bytes.push(WIDE);
        }
        if typed()
            .any(|(kind, expression)| kind == Operand::Label && expression.as_name().is_none())
        {
            return;
        }
        let offsets = self.code.instruction(entry, is_wide, &values);
        for (((kind, _), (_, callee)), at) in typed().zip(values).zip(offsets) {
            if kind == Operand::Method && (callee as usize) < self.methods.len().min(FIRST_BUILTIN)
            {
                self.calls.push((at, callee as usize));
            }
        }
    }

    /// For a method, its number or a builtin's index; the pool entry is filled in later.
    fn operand(&mut self, kind: Operand, expression: &Expression, scope: &mut Scope) -> i64 {
        match (kind, expression.as_name()) {
            (Operand::Label | Operand::Method, None) => {
                let what = kind.placeholder();
                self.report
                    .error(
                        crate::source::codes::UNSORTED,
                        expression.span,
                        format!("this has to be the name of a {what}"),
                    )
                    .hint("the assembler works out the number");
                0
            }
            (Operand::Label, _) => 0,
            (Operand::Method, Some(name)) => {
                let builtin = Aarhus::BUILTINS
                    .iter()
                    .find(|builtin| name.is(builtin.1))
                    .map(|builtin| builtin.0);
                let advice = "define it with `.method`; only getchar and putchar are built in";
                builtin
                    .or_else(|| self.methods.resolve(name, &mut self.report, None, advice))
                    .unwrap_or(0) as i64
            }
            (Operand::Local | Operand::WideLocal, name) => {
                let highest = if kind == Operand::Local { 255 } else { 65535 };
                let slot =
                    self.number(expression, 0..=highest, "this variable's index", scope) as usize;
                scope.used_slots.entry(slot).or_insert(expression.span);
                if let Some(name) = name.and_then(|name| scope.defines.spelling(name)) {
                    scope
                        .variable_names
                        .entry(slot)
                        .or_insert_with(|| name.into());
                }
                slot as i64
            }
            (Operand::Constant, _) => {
                let value = self.number(expression, i32::MIN..=i32::MAX, "a constant", scope);
                self.pool_entry(value) as i64
            }
            _ => self.number(expression, -128..=127, "a byte", scope).into(),
        }
    }

    fn number(
        &mut self,
        expression: &Expression,
        range: RangeInclusive<i32>,
        what: &str,
        scope: &mut Scope,
    ) -> i32 {
        let value = scope
            .defines
            .evaluate(expression, &mut self.report)
            .unwrap_or(0);
        if range.contains(&value) {
            return value;
        }
        let message = format!(
            "{what} has to be from {} to {}, and this is {value}",
            range.start(),
            range.end()
        );
        let error = self
            .report
            .error(crate::source::codes::UNSORTED, expression.span, message);
        if *range.start() < 0 {
            error.hint(format!("push a larger number with `ldc_w {value}`"));
        }
        0
    }
}
