//! Operands such as `size - (2 + 1)`, put in postfix order by pest's Pratt parser.

use std::cell::{Cell, RefCell};
use std::sync::LazyLock;

use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::{Node, Rule, match_rule, mistakes};
use crate::machines::ijvm::syntax::{Expression, Term, Terms, word_at};
use crate::machines::intvm::InstructionSet;
use crate::source::{Diagnostic, Source, Span, codes};

/// The depth at which the grammar's `too_deep` matches.
const MAX_NESTING: usize = 200;

/// From the loosest to the tightest.
static OPERATORS: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    PrattParser::new()
        .op(Op::infix(Rule::add, Assoc::Left) | Op::infix(Rule::subtract, Assoc::Left))
        .op(Op::prefix(Rule::negate))
});

/// Why an operand can't be read.
pub struct Mistake {
    pub error: Diagnostic,
    /// Where the operand should be taken to end.
    pub resume_at: usize,
}

/// Reads what the rule `operand` matched. `previous` is the word or sign before it.
pub fn parse(
    source: &Source,
    set: &InstructionSet,
    operand: &Node,
    previous: Span,
) -> Result<Expression, Mistake> {
    let content = operand.first_child();
    let text = content.span();
    let mut reader = Reader {
        source,
        set,
        unread: text,
        start: None,
        previous,
        latest: text,
        resume_at: text.end,
        terms: Terms::new(),
        error: None,
    };
    if content.rule() == Rule::formula {
        let shared = RefCell::new(reader);
        read_sum(&shared, 0);
        reader = shared.into_inner();
    } else {
        reader.start = Some(text.start);
        reader.add_value(content.rule());
    }

    if let Some(error) = reader.error {
        let resume_at = reader.resume_at;
        return Err(Mistake { error, resume_at });
    }
    let start = reader.start.expect("an expression has a term");
    reader.terms.shrink_to_fit();
    Ok(Expression {
        span: Span::new(start, text.end),
        terms: reader.terms,
    })
}

/// The error for an expression with too many brackets and minus signs inside each other.
pub fn too_deep(place: Span) -> Diagnostic {
    let message = format!("an expression can be nested only {MAX_NESTING} deep");
    Diagnostic::error(codes::LIMIT_EXCEEDED, place, message)
}

/// Reads terms and operators, up to a closing bracket or the end. `depth` is how many brackets and
/// minus signs they are inside.
///
/// The reader is shared, since the Pratt parser takes a piece only when it is done with the last.
fn read_sum(reader: &RefCell<Reader>, depth: usize) {
    let negations = Cell::new(0);
    let mut wants_term = true;
    let pieces = std::iter::from_fn(|| {
        let mut reader = reader.borrow_mut();
        if !wants_term {
            wants_term = true;
            negations.set(0);
            return reader.take_operator();
        }
        let piece = reader.take_term_start(depth + negations.get());
        wants_term = piece.as_rule() == Rule::negate;
        negations.set(negations.get() + usize::from(wants_term));
        Some(piece)
    });
    OPERATORS
        .map_primary(|piece| match piece.as_rule() {
            Rule::open => read_group(reader, depth + negations.get() + 1),
            rule => reader.borrow_mut().add_value(rule),
        })
        .map_prefix(|_, ()| reader.borrow_mut().terms.push(Term::Negate))
        .map_infix(|(), operator, ()| {
            let term = match operator.as_rule() {
                Rule::add => Term::Add,
                _ => Term::Subtract,
            };
            reader.borrow_mut().terms.push(term);
        })
        .parse(pieces.fuse());
}

/// Reads what follows the opening bracket that was just taken.
fn read_group(reader: &RefCell<Reader>, depth: usize) {
    let bracket = reader.borrow().latest;
    reader.borrow_mut().previous = bracket;
    read_sum(reader, depth);
    reader.borrow_mut().close_group(bracket);
}

/// Goes through an expression from left to right, up to its first mistake.
struct Reader<'a> {
    source: &'a Source,
    set: &'a InstructionSet,
    unread: Span,
    /// Where its first word or sign is.
    start: Option<usize>,
    /// The last word or sign that was in order.
    previous: Span,
    /// The last word or sign that was taken.
    latest: Span,
    resume_at: usize,
    terms: Terms,
    error: Option<Diagnostic>,
}

impl<'a> Reader<'a> {
    /// The word or sign that a rule finds next. After a mistake there is none.
    fn take(&mut self, rule: Rule) -> Option<Pair<'a, Rule>> {
        let found = match_rule(rule, self.source, self.unread)?;
        let piece = found.children().next()?;
        self.latest = piece.span();
        self.start.get_or_insert(self.latest.start);
        self.unread.start = self.latest.end;
        Some(piece.pair)
    }

    fn take_operator(&mut self) -> Option<Pair<'a, Rule>> {
        let operator = self.take(Rule::next_operator)?;
        self.previous = self.latest;
        Some(operator)
    }

    fn take_term_start(&mut self, depth: usize) -> Pair<'a, Rule> {
        if depth > MAX_NESTING {
            self.fail(too_deep(self.previous));
        }
        let piece = self.take(Rule::term_start);
        let piece = piece.expect("where there is no term, a missing one matches");
        if piece.as_rule() == Rule::negate {
            self.previous = self.latest;
        }
        piece
    }

    /// Adds the piece that was just taken, which a rule other than a bracket's or a sign's matched.
    fn add_value(&mut self, rule: Rule) {
        let word = word_at(self.source, self.latest);
        let term = match rule {
            Rule::name if self.set.named(word.text).is_some() => {
                // The grammar knows no mnemonics, and took the next instruction for the operand.
                if word.span.end == self.resume_at {
                    self.resume_at = self.previous.end;
                }
                return self.fail(self.missing_term());
            }
            Rule::name => Term::Name(word.span.into()),
            Rule::number => Term::Number(word.span.into()),
            Rule::bad_number => Term::BadNumber(word.span.into()),
            Rule::missing_term => return self.fail(self.missing_term()),
            _ => return self.fail(mistakes::stray(word)),
        };
        self.previous = word.span;
        self.terms.push(term);
    }

    fn close_group(&mut self, bracket: Span) {
        if self.take(Rule::next_group_end).is_some() {
            self.previous = self.latest;
        } else {
            let message = "this bracket is never closed";
            self.fail(Diagnostic::error(codes::SYNTAX, bracket, message));
        }
    }

    /// Keeps the first mistake, and leaves nothing to read.
    fn fail(&mut self, error: Diagnostic) {
        self.error.get_or_insert(error);
        self.unread.start = self.unread.end;
    }

    fn missing_term(&self) -> Diagnostic {
        let previous = self.source.slice(self.previous);
        let message = format!("a number or a name is missing after `{previous}`");
        Diagnostic::error(codes::MISSING_OPERAND, self.previous, message)
            .with_hint("operands are made of numbers, names, `+`, `-` and brackets")
    }
}
