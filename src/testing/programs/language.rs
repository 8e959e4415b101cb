//! The small language that programs are generated in.

use proptest::prelude::*;

/// How many functions a program has beside its main one. They are numbered from 1.
pub const FUNCTIONS: usize = 2;

/// Code that leaves one value.
#[derive(Clone, Debug)]
pub enum Expression {
    Number(i8),
    Variable(usize),
    Input,
    Call(usize),
    Combine {
        /// Picks one of the machine's ways to make one value of two.
        way: usize,
        left: Box<Expression>,
        right: Box<Expression>,
    },
}

/// Code that leaves the stack as it found it.
#[derive(Clone, Debug)]
pub enum Statement {
    Assign {
        variable: usize,
        value: Expression,
    },
    Print(Expression),
    /// Picks one of the machine's own snippets.
    Special(usize),
    If {
        condition: Expression,
        body: Vec<Statement>,
    },
    Repeat {
        times: i8,
        body: Vec<Statement>,
    },
}

impl Expression {
    /// Two expressions, joined in the machine's way with this number.
    pub fn combine(way: usize, left: Self, right: Self) -> Self {
        Self::Combine {
            way,
            left: Box::new(left),
            right: Box::new(right),
        }
    }
}

/// The statements of one function. Loops don't nest, since they share a counter.
pub fn any_body() -> impl Strategy<Value = Vec<Statement>> {
    let block = || prop::collection::vec(any_simple_statement(), 1..3);
    let choice = (any_expression(), block());
    let repetition = (1..4_i8, block());
    let statement = prop_oneof![
        4 => any_simple_statement(),
        1 => choice.prop_map(|(condition, body)| Statement::If { condition, body }),
        1 => repetition.prop_map(|(times, body)| Statement::Repeat { times, body }),
    ];
    prop::collection::vec(statement, 1..5)
}

fn any_simple_statement() -> impl Strategy<Value = Statement> {
    let assignment = (1..3_usize, any_expression());
    prop_oneof![
        assignment.prop_map(|(variable, value)| Statement::Assign { variable, value }),
        any_expression().prop_map(Statement::Print),
        (0..100_usize).prop_map(Statement::Special),
    ]
}

fn any_expression() -> impl Strategy<Value = Expression> {
    let leaf = prop_oneof![
        3 => any::<i8>().prop_map(Expression::Number),
        4 => (0..3_usize).prop_map(Expression::Variable),
        1 => Just(Expression::Input),
        2 => (1..=FUNCTIONS).prop_map(Expression::Call),
    ];
    leaf.prop_recursive(2, 6, 2, |inner| {
        let parts = (0..100_usize, inner.clone(), inner);
        parts.prop_map(|(way, left, right)| Expression::combine(way, left, right))
    })
}
