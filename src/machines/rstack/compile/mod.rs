//! From the course's statements to the very bytes that the course's compiler writes.
//!
//! After an error the code is thrown away, so a statement with one may write any part of its own.

mod scope;

use std::collections::HashSet;
use std::mem;

use self::scope::{Reference, Scope};
use super::code::{Compiled, Form, Named, START_UP, Subroutine, check_size, check_size_so_far};
use super::datum::{Datum, Type};
use super::emitter::Emitter;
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
    for line in syntax::lines(Rule::line, source, whole_file) {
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
            StatementKind::Retr(result) => self.return_with(result),
            StatementKind::Ret => {
                self.code.push_int(0);
                self.code.plain(Kind::PopA);
                self.code.plain(Kind::Ret);
            }
            StatementKind::Push(literal) => {
                self.push_literal(literal);
            }
            StatementKind::PushV(variable) => {
                self.push_variable(variable);
            }
            StatementKind::PopV(variable) => self.pop_variable(variable),
            StatementKind::PopM(amount) => {
                self.push_literal(amount);
                self.code.plain(Kind::PopM);
            }
            StatementKind::Peek(transfer) => self.transfer(Kind::Peek, transfer),
            StatementKind::Poke(transfer) => self.transfer(Kind::Poke, transfer),
            StatementKind::Print(literal) => {
                if let Some(of_type) = self.push_literal(literal) {
                    self.code.op(Op::new(Kind::Print, of_type));
                }
            }
            StatementKind::PrintV(variable) => {
                if let Some(of_type) = self.push_variable(variable) {
                    self.code.op(Op::new(Kind::Print, of_type));
                }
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
            placeholder: self.code.push_placeholder(),
        });
        self.code.plain(kind);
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

        let return_address = self.code.push_placeholder();
        for &argument in &call.arguments {
            self.push_variable(argument);
        }
        let target = Reference {
            name: call.subroutine,
            placeholder: self.code.push_placeholder(),
        };
        self.calls.push(PendingCall { target, arguments });
        // The count includes the return address.
        self.code.push_int(arguments + 1);
        self.code.plain(Kind::Call);
        self.code.patch(return_address, self.code.here());
        if let Some(result) = call.result {
            self.pop_variable(result);
        }
    }

    fn return_with(&mut self, result: Word) {
        self.push_variable(result);
        self.code.push_int(1);
        self.code.plain(Kind::PopA);
        // The result goes under the return address, where `ret` leaves it alone.
        self.code.plain(Kind::Swp);
        self.code.plain(Kind::Ret);
    }

    fn transfer(&mut self, kind: Kind, transfer: Transfer) {
        let of_type = self.push_offset(transfer.variable);
        self.push_literal(transfer.offset);
        if let Some(of_type) = of_type {
            self.code.op(Op::new(kind, of_type));
        }
    }

    /// Returns the literal's type, unless it is malformed.
    fn push_literal(&mut self, literal: Literal) -> Option<Type> {
        match literal.value {
            Ok(datum) => {
                self.code.op(Op::push(datum));
                Some(datum.type_of())
            }
            Err(mut error) => {
                if open(&mut self.scope).has_variable(literal.word.text) {
                    let name = clip(literal.word.text);
                    error.hint(format!("`{name}` is a variable, and this takes only a literal: `pushv` and `printv` take variables"));
                }
                self.report.add(error);
                None
            }
        }
    }

    /// Returns the variable's type, unless it is unknown.
    fn push_offset(&mut self, name: Word) -> Option<Type> {
        let slot = open(&mut self.scope).resolve_variable(name, &mut self.report)?;
        self.code.push_int(slot.offset);
        Some(slot.of_type)
    }

    /// Returns the variable's type, unless it is unknown.
    fn push_variable(&mut self, name: Word) -> Option<Type> {
        let of_type = self.push_offset(name)?;
        self.code.op(Op::new(Kind::PushV, of_type));
        Some(of_type)
    }

    fn pop_variable(&mut self, name: Word) {
        self.push_offset(name);
        self.code.plain(Kind::PopV);
    }
}

/// Takes the field alone, so that the compiler's other fields can be used beside it.
fn open<'s, 'a>(scope: &'s mut Option<Scope<'a>>) -> &'s mut Scope<'a> {
    scope.as_mut().expect("a body is read only after a `subr`")
}
