//! The values of expressions, and of the `.define`s that they use.

use super::warn_of_duplicate;
use crate::machines::common::numbers::parse_c_integer;
use crate::machines::common::{Case, Names, Word};
use crate::machines::ijvm::syntax::{Define, Expression, Term, word_at};
use crate::machines::intvm::{Definition, OperandUse, Uses};
use crate::source::words::clip;
use crate::source::{Diagnostic, ErrorCode, Report, Source, Span, codes};

/// The value of a `.define` depends on itself.
const CIRCULAR_DEFINITION: ErrorCode = ErrorCode::new("circular-definition");

/// Each definition that another waits for is a call on our own stack.
const MAX_DEPTH: usize = 500;

/// One method's `.define`s. Each is worked out when first used, so an unused one can't be wrong.
pub struct Defines<'a> {
    source: &'a Source,
    defines: &'a [Define<'a>],
    names: Names<'a>,
    /// For each of `defines`.
    states: Vec<State>,
    /// For each of `defines`, how often its value was asked for.
    use_counts: Vec<usize>,
    /// The operands that are nothing but the name of a define, in the order of their addresses.
    bare_uses: Vec<BareUse>,
    /// How many are in progress.
    depth: usize,
}

struct BareUse {
    define: usize,
    operand: OperandUse,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unused,
    InProgress,
    Known(i32),
    /// Its error has been reported.
    Failed,
}

/// A `.define` whose value is a plain number.
pub struct NamedNumber<'a> {
    pub name: &'a str,
    pub value: i64,
}

impl<'a> Defines<'a> {
    /// Takes in the names, and warns of those that come twice.
    pub fn new(source: &'a Source, defines: &'a [Define<'a>], report: &mut Report) -> Self {
        let mut names = Names::new("name", Case::Ignored);
        for define in defines {
            let earlier = names.add(define.name);
            if earlier.is_some() {
                let what = format!("definition of `{}`", clip(define.name.text));
                warn_of_duplicate(define.name.span, &what, report);
            }
        }
        Self {
            source,
            defines,
            names,
            states: vec![State::Unused; defines.len()],
            use_counts: vec![0; defines.len()],
            bare_uses: Vec::new(),
            depth: 0,
        }
    }

    /// The name as its `.define` spells it.
    pub fn spelling(&self, name: Word) -> Option<&'a str> {
        let index = self.names.get(name.text)?;
        Some(self.defines[index].name.text)
    }

    /// The plain numbers that nothing has used so far.
    pub fn unused_numbers(&self) -> Vec<NamedNumber<'a>> {
        let mut unused = Vec::new();
        for (define, &state) in self.defines.iter().zip(&self.states) {
            if state == State::Unused
                && let Some(value) = &define.value
                && let [Term::Number(span)] = *value.terms
            {
                unused.push(NamedNumber {
                    name: define.name.text,
                    value: self.literal(span.into()),
                });
            }
        }
        unused
    }

    /// Notes an operand that is a number and was written as this name alone.
    pub fn note_bare_use(&mut self, name: Word, operand: OperandUse) {
        if let Some(define) = self.names.get(name.text) {
            self.bare_uses.push(BareUse { define, operand });
        }
    }

    /// Those that only stand alone as operands, so that a new value needs no expression worked out.
    pub fn definitions(&mut self) -> Vec<Definition> {
        let mut definitions = Vec::new();
        self.bare_uses.sort_by_key(|bare| bare.define);
        for uses in self
            .bare_uses
            .chunk_by(|first, second| first.define == second.define)
        {
            let index = uses[0].define;
            if uses.len() == self.use_counts[index]
                && let State::Known(value) = self.states[index]
                && let Some(expression) = &self.defines[index].value
            {
                definitions.push(Definition {
                    value: value.into(),
                    span: expression.span,
                    uses: Uses::Operands(uses.iter().map(|bare| bare.operand).collect()),
                });
            }
        }
        definitions
    }

    /// The value of an expression, or `None` after an error has been reported.
    pub fn evaluate(&mut self, expression: &Expression, report: &mut Report) -> Option<i32> {
        let mut stack = Vec::new();
        for (position, &term) in expression.terms.iter().enumerate() {
            let value = match term {
                Term::Number(span) => {
                    let is_negated = expression.terms.get(position + 1) == Some(&Term::Negate);
                    self.number(span.into(), is_negated, report)?
                }
                Term::BadNumber(span) => {
                    report.add(not_a_number(word_at(self.source, span.into())));
                    return None;
                }
                Term::Name(span) => {
                    let name = word_at(self.source, span.into());
                    self.value_of(name, report)?.into()
                }
                Term::Add | Term::Subtract | Term::Negate => {
                    let result = apply(term, &mut stack);
                    if i32::try_from(result).is_err() {
                        report.add(overflow(result, expression.span));
                        return None;
                    }
                    result
                }
            };
            stack.push(value);
        }
        let value = i32::try_from(pop(&mut stack));
        Some(value.expect("every number and every result has been checked"))
    }

    fn literal(&self, span: Span) -> i64 {
        parse_c_integer(self.source.slice(span)).expect("the grammar takes only C's integers")
    }

    /// 2147483648 may stand only right under a minus, which makes it the lowest number.
    fn number(&self, span: Span, is_negated: bool, report: &mut Report) -> Option<i64> {
        let value = self.literal(span);
        let signed = if is_negated { -value } else { value };
        if i32::try_from(signed).is_err() {
            report.add(too_large(word_at(self.source, span), signed));
            return None;
        }
        Some(value)
    }

    fn value_of(&mut self, name: Word, report: &mut Report) -> Option<i32> {
        let shown = clip(name.text);
        let advice =
            format!("add `.define {shown} = …` to this method: each method has its own names");
        let index = self.names.resolve(name, report, None, &advice)?;
        self.use_counts[index] += 1;
        match self.states[index] {
            State::Known(value) => Some(value),
            State::Failed => None,
            State::InProgress => {
                let message = format!("`{shown}` is defined in terms of itself");
                report.error(CIRCULAR_DEFINITION, name.span, message);
                None
            }
            State::Unused if self.depth == MAX_DEPTH => {
                let message = format!("definitions can build on each other only {MAX_DEPTH} deep");
                report.error(codes::LIMIT_EXCEEDED, name.span, message);
                None
            }
            State::Unused => self.work_out(index, report),
        }
    }

    fn work_out(&mut self, index: usize, report: &mut Report) -> Option<i32> {
        let expression = self.defines[index].value.as_ref()?;
        self.states[index] = State::InProgress;
        self.depth += 1;
        let value = self.evaluate(expression, report);
        self.depth -= 1;
        self.states[index] = value.map_or(State::Failed, State::Known);
        value
    }
}

/// Takes an operator's operands off the stack, and returns its result.
fn apply(operator: Term, stack: &mut Vec<i64>) -> i64 {
    let right = pop(stack);
    match operator {
        Term::Add => pop(stack) + right,
        Term::Subtract => pop(stack) - right,
        Term::Negate => -right,
        Term::Number(_) | Term::BadNumber(_) | Term::Name(_) => {
            unreachable!("{operator:?} is no operator")
        }
    }
}

fn pop(stack: &mut Vec<i64>) -> i64 {
    stack.pop().expect("an operator comes after its operands")
}

fn overflow(result: i64, expression: Span) -> Diagnostic {
    let message = format!("this comes to {result} on the way, which doesn't fit in 32 bits");
    Diagnostic::error(codes::OUT_OF_RANGE, expression, message)
}

/// `value` has the sign of a minus right before the number.
fn too_large(number: Word, value: i64) -> Diagnostic {
    let text = clip(number.text);
    let message = format!("`{text}` is more than 2147483647, the largest number");
    let mut error = Diagnostic::error(codes::OUT_OF_RANGE, number.span, message);
    if let Ok(bits) = u32::try_from(value)
        && text.to_lowercase().starts_with("0x")
    {
        error.hint(format!(
            "hex is no bit pattern here: write {} for {text}",
            bits as i32
        ));
    }
    error
}

fn not_a_number(word: Word) -> Diagnostic {
    let message = format!("`{}` is not a number", clip(word.text));
    Diagnostic::error(codes::BAD_NUMBER, word.span, message).with_hint(
        "write decimal, or hex after `0x`; after a leading 0 a number is octal, with digits 0 to 7",
    )
}
