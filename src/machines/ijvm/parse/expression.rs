//! Operands such as `size - (2 + 1)`, put in postfix order by pest's Pratt parser.

use std::sync::LazyLock;

use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::{Node, Rule, first_child, match_rule, mistakes};
use crate::machines::ijvm::syntax::{Expression, Term};
use crate::machines::intvm::InstructionSet;
use crate::source::{Diagnostic, Source, Span, codes};

/// The depth at which the grammar's `too_deep` matches.
const MAX_NESTING: usize = 200;

/// The operators, from the loosest to the tightest.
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

/// Reads the text that the rule `operand` matched. `previous` is the word or sign before it.
pub fn parse(
    source: &Source,
    set: &InstructionSet,
    text: Span,
    previous: Span,
) -> Result<Expression, Mistake> {
    let Some(node) = match_rule(Rule::expression, source, text) else {
        // Any text is an expression, so pest has run out of stack.
        return Err(Mistake {
            error: too_deep(previous),
            resume_at: text.end,
        });
    };
    let mut checker = Checker {
        source,
        set,
        previous,
        resume_at: text.end,
    };
    if let Err(error) = checker.check(&node) {
        let resume_at = checker.resume_at;
        return Err(Mistake { error, resume_at });
    }
    Ok(Expression {
        span: first_child(&node).span().to(text),
        terms: postfix(&node).into(),
    })
}

/// The error for an expression with too many brackets and minus signs inside each other.
pub fn too_deep(place: Span) -> Diagnostic {
    let message = format!("an expression can be nested only {MAX_NESTING} deep");
    Diagnostic::error(codes::LIMIT_EXCEEDED, place, message)
}

/// The terms of an expression that has no mistakes.
fn postfix(expression: &Node) -> Vec<Term> {
    let offset = expression.offset;
    OPERATORS
        .map_primary(|pair| primary(&Node { pair, offset }))
        .map_prefix(|_, mut terms| {
            terms.push(Term::Negate);
            terms
        })
        .map_infix(|mut terms, operator, right| {
            terms.extend(right);
            terms.push(match operator.as_rule() {
                Rule::add => Term::Add,
                _ => Term::Subtract,
            });
            terms
        })
        .parse(expression.pair.clone().into_inner())
}

fn primary(node: &Node) -> Vec<Term> {
    match node.rule() {
        Rule::number => vec![Term::Number(node.span())],
        Rule::bad_number => vec![Term::BadNumber(node.span())],
        Rule::name => vec![Term::Name(node.span())],
        Rule::group => {
            let inside = node.child(Rule::expression);
            postfix(&inside.expect("brackets hold an expression"))
        }
        rule => unreachable!("{rule:?} is a mistake, and those have been looked for"),
    }
}

/// Looks for the first mistake in an expression, from left to right.
struct Checker<'a> {
    source: &'a Source,
    set: &'a InstructionSet,
    /// The last word or sign that was in order.
    previous: Span,
    resume_at: usize,
}

impl Checker<'_> {
    fn check(&mut self, node: &Node) -> Result<(), Diagnostic> {
        match node.rule() {
            Rule::expression | Rule::group => self.check_children(node),
            Rule::too_deep => Err(too_deep(self.previous)),
            Rule::stray => Err(mistakes::stray(node.word())),
            Rule::missing_term => Err(self.missing_term()),
            Rule::name if self.set.named(node.text()).is_some() => {
                // The grammar knows no mnemonics, and took the next instruction for the operand.
                if node.span().end == self.resume_at {
                    self.resume_at = self.previous.end;
                }
                Err(self.missing_term())
            }
            _ => {
                self.previous = node.span();
                Ok(())
            }
        }
    }

    fn check_children(&mut self, node: &Node) -> Result<(), Diagnostic> {
        for child in node.children() {
            self.check(&child)?;
        }
        if node.rule() == Rule::group && node.child(Rule::close).is_none() {
            let bracket = first_child(node).span();
            let message = "this bracket is never closed";
            return Err(Diagnostic::error(codes::SYNTAX, bracket, message));
        }
        Ok(())
    }

    fn missing_term(&self) -> Diagnostic {
        let previous = self.source.slice(self.previous);
        let message = format!("a number or a name is missing after `{previous}`");
        Diagnostic::error(codes::MISSING_OPERAND, self.previous, message)
            .with_hint("operands are made of numbers, names, `+`, `-` and brackets")
    }
}
