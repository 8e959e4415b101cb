//! Operands such as `size - (2 + 1)`, put in postfix order.

use super::{Node, Rule, match_rule, mistakes};
use crate::machines::ijvm::syntax::{Expression, Term};
use crate::machines::intvm::InstructionSet;
use crate::source::{Diagnostic, Source, Span, codes};

/// The depth at which the grammar's `too_deep` matches.
const MAX_NESTING: usize = 200;

/// Why an operand can't be read.
pub struct Mistake {
    pub error: Diagnostic,
    /// Where the operand should be taken to end.
    pub resume_at: usize,
}

/// Reads the text that the rule `operand` matched. `previous` is the word or sign before it.
pub fn parse(
    source: &Source,
    set: &InstructionSet,
    text: Span,
    previous: Span,
) -> Result<Expression, Mistake> {
    let mut reader = Reader {
        source,
        set,
        unread: text,
        start: None,
        previous,
        resume_at: text.end,
        terms: Vec::new(),
    };
    if let Err(error) = reader.sum(0) {
        let resume_at = reader.resume_at;
        return Err(Mistake { error, resume_at });
    }
    let start = reader.start.expect("an expression has a term");
    Ok(Expression {
        span: Span::new(start, text.end),
        terms: reader.terms.into(),
    })
}

/// The error for an expression with too many brackets and minus signs inside each other.
pub fn too_deep(place: Span) -> Diagnostic {
    let message = format!("an expression can be nested only {MAX_NESTING} deep");
    Diagnostic::error(codes::LIMIT_EXCEEDED, place, message)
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
    resume_at: usize,
    terms: Vec<Term>,
}

impl<'a> Reader<'a> {
    /// The word or sign that a rule finds next.
    fn take(&mut self, rule: Rule) -> Option<Node<'a>> {
        if self.unread.start == self.unread.end {
            return None;
        }
        let piece = match_rule(rule, self.source, self.unread)?.first_child();
        self.start.get_or_insert(piece.span().start);
        self.unread.start = piece.span().end;
        Some(piece)
    }

    /// `depth` is how many brackets and minus signs it is inside.
    fn sum(&mut self, depth: usize) -> Result<(), Diagnostic> {
        self.term(depth)?;
        while let Some(operator) = self.take(Rule::operator) {
            self.previous = operator.span();
            self.term(depth)?;
            self.terms.push(match operator.rule() {
                Rule::add => Term::Add,
                _ => Term::Subtract,
            });
        }
        Ok(())
    }

    fn term(&mut self, depth: usize) -> Result<(), Diagnostic> {
        if depth > MAX_NESTING {
            return Err(too_deep(self.previous));
        }
        let Some(piece) = self.take(Rule::term_start) else {
            return Err(self.missing_term());
        };
        let span = piece.span();
        if piece.rule() == Rule::name && self.set.named(piece.text()).is_some() {
            // The grammar knows no mnemonics, and took the next instruction for the operand.
            if span.end == self.resume_at {
                self.resume_at = self.previous.end;
            }
            return Err(self.missing_term());
        }
        self.previous = span;
        let term = match piece.rule() {
            Rule::number => Term::Number(span.into()),
            Rule::bad_number => Term::BadNumber(span.into()),
            Rule::name => Term::Name(span.into()),
            Rule::negate => {
                self.term(depth + 1)?;
                Term::Negate
            }
            Rule::open => return self.group(span, depth + 1),
            _ => return Err(mistakes::stray(piece.word())),
        };
        self.terms.push(term);
        Ok(())
    }

    /// Reads what follows an opening bracket.
    fn group(&mut self, bracket: Span, depth: usize) -> Result<(), Diagnostic> {
        self.sum(depth)?;
        let Some(close) = self.take(Rule::group_end) else {
            let message = "this bracket is never closed";
            return Err(Diagnostic::error(codes::SYNTAX, bracket, message));
        };
        self.previous = close.span();
        Ok(())
    }

    fn missing_term(&self) -> Diagnostic {
        let previous = self.source.slice(self.previous);
        let message = format!("a number or a name is missing after `{previous}`");
        Diagnostic::error(codes::MISSING_OPERAND, self.previous, message)
            .with_hint("operands are made of numbers, names, `+`, `-` and brackets")
    }
}
