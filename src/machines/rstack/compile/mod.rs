//! From the course's statements to the very bytes that the course's compiler writes.
//!
//! After an error the code is thrown away, so what a faulty statement writes is of no matter.

mod scope;

use std::collections::HashSet;
use std::mem;

use self::scope::{Reference, Scope};
use super::code::{Compiled, Form, Named, START_UP, Subroutine, check_size, check_size_so_far};
use super::datum::{Datum, Type};
use super::emitter::{Emitter, Slot};
use super::op::{Kind, Op};
use super::syntax::{self, Call, Count, Literal, Rule, Statement, StatementKind, Transfer};
use crate::machines::common::{Case, Names, Word};
use crate::model::Address;
use crate::source::words::{clip, count};
use crate::source::{ErrorCode, Place, Rejection, Report, Source, Span, codes};

/// A call lists another number of arguments than it announces, or than its subroutine takes.
pub const ARGUMENT_COUNT: ErrorCode = ErrorCode::new("argument-count");

/// Compiles a file of statements.
pub fn compile(source: &Source) -> Result<Compiled, Rejection> {
    let mut compiler = Compiler::new(source);
    let whole_file = Span::new(0, source.text.len());
    for line in syntax::lines(Rule::lines, source, whole_file) {
        if let Some(statement) = syntax::parse_statement(line, source, &mut compiler.report) {
            compiler.add(statement);
            check_size_so_far(&source.name, &compiler.code.bytes)?;
        }
    }
    compiler.finish()
}

struct Compiler<'a> {
    source: &'a Source,
    code: Emitter,
    subroutine_names: Names<'a>,
    /// The subroutines that are complete, numbered as in `subroutine_names`.
    subroutines: Vec<Subroutine>,
    /// Those whose count of arguments is malformed, so that no call can be held to it.
    uncounted: HashSet<usize>,
    /// The subroutine that is being read.
    scope: Option<Scope<'a>>,
    calls: Vec<PendingCall<'a>>,
    report: Report,
    lints: Report,
}

/// A call, which may be of a subroutine further down.
struct PendingCall<'a> {
    target: Reference<'a>,
    arguments: usize,
}

impl<'a> Compiler<'a> {
    fn new(source: &'a Source) -> Self {
        Self {
            source,
            code: Emitter::default(),
            subroutine_names: Names::new("subroutine", Case::Matters),
            subroutines: Vec::new(),
            uncounted: HashSet::new(),
            scope: None,
            calls: Vec::new(),
            report: Report::default(),
            lints: Report::default(),
        }
    }

    fn add(&mut self, statement: Statement<'a>) {
        if self.code.bytes.is_empty() {
            self.start_up(&statement);
        }
        let start = self.code.here();
        let span = statement.span;
        match statement.kind {
            StatementKind::Malformed => {}
            StatementKind::Subr { count, name } => self.open_subroutine(count, name),
            // The lack of a `subr` above it has been reported.
            _ if self.scope.is_none() => {}
            StatementKind::Decl { name, of_type } => self.declare(span, name, of_type),
            kind => self.body_statement(kind),
        }
        self.code.attribute(start, span);
    }

    fn start_up(&mut self, first: &Statement) {
        let is_main = matches!(
            first.kind,
            StatementKind::Subr { count: Some(count), name }
                if count.word.text == "0" && name.text == "main"
        );
        if !is_main {
            self.report_missing_main(first.span.into());
        }
        self.code.bytes.extend(START_UP);
        self.code.attribute(Address::new(0), first.span);
    }

    fn report_missing_main(&mut self, place: Place) {
        let message = "a program starts with `subr 0 main`";
        let error = self.report.error(codes::BAD_MAIN, place, message);
        error.hint("main has no arguments, and comes before any other subroutine");
    }

    fn finish(mut self) -> Result<Compiled, Rejection> {
        if self.code.bytes.is_empty() {
            self.report_missing_main(Place::WholeFile);
        }
        self.close_subroutine();
        for call in mem::take(&mut self.calls) {
            self.link(&call);
        }
        self.report.finish(self.source)?;
        check_size(&self.source.name, &self.code.bytes)?;
        Ok(Compiled {
            bytes: self.code.bytes,
            source: self.source.clone(),
            form: Form::Statements,
            stretches: self.code.stretches,
            placeholders: self.code.placeholders,
            subroutines: self.subroutines,
            lints: self.lints,
        })
    }

    fn link(&mut self, call: &PendingCall) {
        let name = call.target.name;
        let advice = "define it with `subr`";
        let names = &mut self.subroutine_names;
        let Some(index) = names.resolve(name, &mut self.report, None, advice) else {
            return;
        };
        let subroutine = &self.subroutines[index];
        if subroutine.arguments != call.arguments && !self.uncounted.contains(&index) {
            let message = format!(
                "`{}` takes {}, and this call gives {}",
                clip(name.text),
                count(subroutine.arguments, "argument"),
                call.arguments
            );
            self.report.error(ARGUMENT_COUNT, name.span, message);
        }
        self.code.patch(call.target.placeholder, subroutine.entry);
    }

    fn open_subroutine(&mut self, count: Option<Count>, name: Word<'a>) {
        self.close_subroutine();
        let names = &mut self.subroutine_names;
        names.define(name, self.source, &mut self.report);
        if count.is_none() {
            self.uncounted.insert(self.subroutines.len());
        }
        let arguments = count.map_or(0, |count| count.value);
        let subroutine = Subroutine::new(name.text.into(), self.code.here(), arguments);
        self.scope = Some(Scope::new(subroutine));
    }

    fn close_subroutine(&mut self) {
        if let Some(scope) = self.scope.take() {
            let subroutine = scope.close(&mut self.code, &mut self.report, &mut self.lints);
            self.subroutines.push(subroutine);
        }
    }

    fn declare(&mut self, statement: Span, name: Word<'a>, of_type: Type) {
        let scope = open(&mut self.scope);
        if scope.has_code {
            let keyword = Span::new(statement.start, statement.start + "decl".len());
            let message = "`decl` comes before a subroutine's other statements";
            let error = self.report.error(codes::MISPLACED, keyword, message);
            error.hint("move it up, to just below `subr`");
        }
        self.code.op(Op::push(Datum::new(of_type, 0)));
        scope.define_variable(name, of_type, self.source, &mut self.report);
        let variable = Named::new(name.text, self.code.here());
        scope.subroutine.variables.push(variable);
    }

    fn body_statement(&mut self, kind: StatementKind<'a>) {
        let scope = open(&mut self.scope);
        scope.has_code = true;
        match kind {
            StatementKind::Lab(name) => {
                scope.define_label(name, self.code.here(), self.source, &mut self.report);
            }
            StatementKind::Jmp(label) => self.jump(Kind::Jmp, label),
            StatementKind::Jmpc(label) => self.jump(Kind::Jmpc, label),
            StatementKind::Call(call) => self.call(&call),
            StatementKind::Retr(result) => {
                let result = self.variable(result);
                self.code.return_variable(result);
            }
            StatementKind::Ret => self.code.return_nothing(),
            StatementKind::Push(literal) => {
                let value = self.value(literal);
                self.code.op(Op::push(value));
            }
            StatementKind::PushV(name) => {
                let variable = self.variable(name);
                self.code.load(variable);
            }
            StatementKind::PopV(name) => {
                let variable = self.variable(name);
                self.code.store(variable);
            }
            StatementKind::PopM(literal) => {
                let amount = self.value(literal);
                self.code.drop_cells(amount);
            }
            StatementKind::Peek(transfer) => self.transfer(Kind::Peek, transfer),
            StatementKind::Poke(transfer) => self.transfer(Kind::Poke, transfer),
            StatementKind::Print(literal) => {
                let value = self.value(literal);
                self.code.print_literal(value);
            }
            StatementKind::PrintV(name) => {
                let variable = self.variable(name);
                self.code.print_variable(variable);
            }
            StatementKind::Operation(kind) => self.code.plain(kind),
            StatementKind::Subr { .. } | StatementKind::Decl { .. } | StatementKind::Malformed => {
                unreachable!("these are no part of a body")
            }
        }
    }

    fn jump(&mut self, kind: Kind, label: Word<'a>) {
        open(&mut self.scope).jumps.push(Reference {
            name: label,
            placeholder: self.code.jump(kind),
        });
    }

    fn call(&mut self, call: &Call<'a>) {
        let Some(announced) = call.count else {
            return;
        };
        let arguments = call.arguments.len();
        if announced.value != arguments {
            let announcement = count(announced.value, "argument");
            let message = format!("this call announces {announcement}, and lists {arguments}");
            let span = announced.word.span;
            self.report.error(ARGUMENT_COUNT, span, message).hint(
                "write the count, then (for callr) the result's variable, the arguments, \
                 and the subroutine last",
            );
            return;
        }

        let slots: Vec<Slot> = call
            .arguments
            .iter()
            .map(|&name| self.variable(name))
            .collect();
        let target = Reference {
            name: call.subroutine,
            placeholder: self.code.call(&slots),
        };
        self.calls.push(PendingCall { target, arguments });
        if let Some(name) = call.result {
            let result = self.variable(name);
            self.code.store(result);
        }
    }

    fn transfer(&mut self, kind: Kind, transfer: Transfer) {
        let variable = self.variable(transfer.variable);
        let offset = self.value(transfer.offset);
        self.code.transfer(kind, variable, offset);
    }

    /// A literal's value. A malformed one is reported, and gets a stand-in.
    fn value(&mut self, literal: Literal) -> Datum {
        let mut error = match literal.value {
            Ok(datum) => return datum,
            Err(error) => error,
        };
        if open(&mut self.scope).has_variable(literal.word.text) {
            let name = clip(literal.word.text);
            error.hint(format!(
                "`{name}` is a variable, and this takes only a literal: \
                 `pushv` and `printv` take variables"
            ));
        }
        self.report.add(error);
        Datum::new(Type::Int, 0)
    }

    /// A variable's slot. An unknown one is reported, and gets a stand-in.
    fn variable(&mut self, name: Word) -> Slot {
        let slot = open(&mut self.scope).resolve_variable(name, &mut self.report);
        slot.unwrap_or(Slot {
            offset: 0,
            of_type: Type::Int,
        })
    }
}

/// Takes the field alone, so that the compiler's other fields can be used beside it.
fn open<'s, 'a>(scope: &'s mut Option<Scope<'a>>) -> &'s mut Scope<'a> {
    scope.as_mut().expect("a body is read only after a `subr`")
}
