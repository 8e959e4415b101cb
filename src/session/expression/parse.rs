//! From the text of an expression to its tree.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::sync::LazyLock;

use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};
use pest_derive::Parser;

use super::evaluate::number;
use super::{Node, Operator, Reference};
use crate::model::Value;

/// This also bounds how deeply an expression can nest.
const MAX_BYTES: usize = 500;

#[derive(Parser)]
#[grammar = "../grammar/expression.pest"]
struct Grammar;

/// Why a text is no expression.
#[derive(Clone, Debug, PartialEq)]
pub enum SyntaxError {
    /// It is longer than this many bytes.
    TooLong(usize),
    /// It multiplies or divides.
    UnknownOperator,
    /// The rest of the text, from where it can't be read. It is empty if something is missing.
    Unreadable(String),
}

/// Loosest first.
static OPERATORS: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let infix = |rule| Op::infix(rule, Assoc::Left);
    let equality = infix(Rule::equal) | infix(Rule::unequal);
    let order =
        infix(Rule::less) | infix(Rule::at_most) | infix(Rule::greater) | infix(Rule::at_least);
    PrattParser::new()
        .op(infix(Rule::or))
        .op(infix(Rule::and))
        .op(Op::prefix(Rule::not))
        .op(equality | order)
        .op(infix(Rule::plus) | infix(Rule::minus))
        .op(Op::prefix(Rule::negative))
});

pub fn parse(text: &str) -> Result<Node, SyntaxError> {
    if text.len() > MAX_BYTES {
        return Err(SyntaxError::TooLong(MAX_BYTES));
    }
    let mut pairs = Grammar::parse(Rule::whole_expression, text).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        match text[at..].trim() {
            rest if rest.starts_with(['*', '/', '%']) => SyntaxError::UnknownOperator,
            rest => SyntaxError::Unreadable(rest.into()),
        }
    })?;
    let root = pairs.next().expect("the rule starts with an expression");
    Ok(expression(root))
}

fn expression(pair: Pair<Rule>) -> Node {
    OPERATORS
        .map_primary(operand)
        .map_prefix(|prefix, operand| match prefix.as_rule() {
            Rule::not => Node::Not(Box::new(operand)),
            _ => negative(operand),
        })
        .map_infix(|left, sign, right| Node::Binary {
            operator: operator(sign.as_rule()),
            left: Box::new(left),
            right: Box::new(right),
        })
        .parse(pair.into_inner())
}

fn negative(operand: Node) -> Node {
    match operand {
        // With a sign of its own, it is a number and no bit pattern.
        Node::Hex(magnitude) => Node::Constant(Value::Integer(-magnitude)),
        Node::Constant(Value::Integer(magnitude)) => {
            Node::Constant(Value::Integer(magnitude.saturating_neg()))
        }
        operand => Node::Binary {
            operator: Operator::Subtract,
            left: Box::new(Node::Constant(Value::Integer(0))),
            right: Box::new(operand),
        },
    }
}

fn operand(pair: Pair<Rule>) -> Node {
    let text = pair.as_str();
    match pair.as_rule() {
        Rule::hex => hex(&text[2..]),
        Rule::integer | Rule::real => {
            let value = text
                .parse()
                .expect("the grammar allows only digits and a point");
            Node::Constant(number(value))
        }
        Rule::character => {
            let character = text.chars().nth(1).expect("it stands between two quotes");
            Node::Constant(Value::integer(u32::from(character)))
        }
        Rule::reference => Node::Reference(reference(pair)),
        _ => expression(pair),
    }
}

fn hex(digits: &str) -> Node {
    if let Ok(bits) = i64::from_str_radix(digits, 16) {
        return Node::Hex(bits);
    }
    let values = digits.chars().filter_map(|digit| digit.to_digit(16));
    let magnitude = values.fold(0.0, |sum, digit| sum * 16.0 + f64::from(digit));
    Node::Constant(number(magnitude))
}

fn reference(pair: Pair<Rule>) -> Reference {
    let text = pair.as_str().trim().replace('`', "");
    let mut parts = pair.into_inner();
    let name = parts.next().expect("a reference starts with a name");
    Reference {
        text,
        name: name.as_str().trim_matches('`').into(),
        indices: parts.map(expression).collect(),
    }
}

fn operator(rule: Rule) -> Operator {
    match rule {
        Rule::or => Operator::Or,
        Rule::and => Operator::And,
        Rule::plus => Operator::Add,
        Rule::minus => Operator::Subtract,
        Rule::unequal => Operator::Differs,
        Rule::equal => Operator::Compare(&[Equal]),
        Rule::less => Operator::Compare(&[Less]),
        Rule::at_most => Operator::Compare(&[Less, Equal]),
        Rule::greater => Operator::Compare(&[Greater]),
        Rule::at_least => Operator::Compare(&[Greater, Equal]),
        _ => unreachable!("{rule:?} is no infix operator"),
    }
}
