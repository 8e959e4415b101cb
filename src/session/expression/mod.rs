//! Expressions over the state of a run, for `print`, `watch`, `why` and conditions.

mod compile;
mod evaluate;
mod parse;
mod tripwires;

use std::cmp::Ordering;

pub use compile::Binding;
pub use parse::SyntaxError;

use super::{Error, Scope};
use crate::model::filter::Formula;
use crate::model::{Value, Variable, WatchedCell};

/// An expression, with the text that it was read from.
#[derive(Clone, Debug)]
pub struct Expression {
    text: String,
    root: Node,
}

#[derive(Clone, Debug)]
enum Node {
    Constant(Value),
    /// A bit pattern, whose sign depends on the machine's width.
    Hex(i64),
    Reference(Reference),
    Not(Box<Node>),
    Binary {
        operator: Operator,
        left: Box<Node>,
        right: Box<Node>,
    },
}

/// A variable, a register or an element: a name, and any indices after it.
#[derive(Clone, Debug)]
struct Reference {
    text: String,
    name: String,
    indices: Vec<Node>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Operator {
    Or,
    And,
    Add,
    Subtract,
    Differs,
    /// Holds if the operands stand in one of these orders.
    Compare(&'static [Ordering]),
}

impl Expression {
    /// Reads a whole text as an expression.
    pub fn parse(text: &str) -> Result<Self, SyntaxError> {
        Ok(Self {
            text: text.trim().into(),
            root: parse::parse(text)?,
        })
    }

    /// Reads a text that names a cell. One that is no expression, such as `x.y`, is taken as a name.
    pub fn parse_name(text: &str) -> Result<Self, SyntaxError> {
        let text = text.trim();
        let is_one_word = !text.is_empty() && !text.contains(char::is_whitespace);
        match Self::parse(text) {
            Err(_) if is_one_word && !text.contains('[') => Ok(Self::of_name(text)),
            parsed => parsed,
        }
    }

    /// An expression that is this name and nothing else.
    pub fn of_name(name: &str) -> Self {
        Self {
            text: name.into(),
            root: Node::Reference(Reference {
                text: name.into(),
                name: name.into(),
                indices: Vec::new(),
            }),
        }
    }

    /// As the user typed it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether it is one name or element, with no operator.
    pub fn is_reference(&self) -> bool {
        matches!(self.root, Node::Reference(_))
    }

    /// Whether it has no names but these, in any case.
    pub fn names_only(&self, names: &[String]) -> bool {
        let is_listed = |own: &str| names.iter().any(|name| name.eq_ignore_ascii_case(own));
        let references = self.root.references();
        references
            .iter()
            .all(|reference| is_listed(&reference.name))
    }

    /// Whether its names stand for the same things whichever frame they are looked up in.
    pub fn is_alike_in_all_frames(&self, scope: Scope) -> bool {
        let references = self.root.references();
        references
            .iter()
            .all(|reference| scope.is_alike_in_all_frames(&reference.name))
    }

    /// The first name or element in it.
    pub fn first_reference(&self) -> Option<Self> {
        let reference = *self.root.references().first()?;
        Some(Self {
            text: reference.text.clone(),
            root: Node::Reference(reference.clone()),
        })
    }

    /// The same, but with `a-b` as one name if a variable is called that.
    pub fn knowing(&self, variables: &[String]) -> Self {
        let is_in_name = |character: char| character.is_alphanumeric() || "_-`".contains(character);
        let mut quoted = String::new();
        for piece in self
            .text
            .split_inclusive(|character| !is_in_name(character))
        {
            let word = piece.trim_end_matches(|character| !is_in_name(character));
            if word.contains('-') && variables.iter().any(|variable| variable == word) {
                quoted += &format!("`{word}`{}", &piece[word.len()..]);
            } else {
                quoted += piece;
            }
        }
        let mut expression = self.clone();
        if quoted != self.text
            && let Ok(root) = parse::parse(&quoted)
        {
            expression.root = root;
        }
        expression
    }

    /// Its value now.
    pub fn evaluate(&self, scope: Scope) -> Result<Value, Error> {
        let expression = self.knowing(&scope.variable_names());
        let value = expression.root.evaluate(scope);
        value.map_err(|failure| failure.into_error(scope))
    }

    /// The cell that it names now, which need not hold a value.
    pub fn locate(&self, scope: Scope) -> Result<Variable, Error> {
        let expression = self.knowing(&scope.variable_names());
        let Node::Reference(reference) = &expression.root else {
            return Err(Error::NotACell(self.text.clone()));
        };
        let variable = reference.locate(scope);
        variable.map_err(|failure| failure.into_error(scope))
    }

    /// Whether it is true. A condition that can't be worked out doesn't hold.
    pub fn holds(&self, scope: Scope) -> bool {
        self.root.is_true(scope).unwrap_or(false)
    }

    /// A formula that holds wherever it does, unless it asks for what a probe can't read.
    pub fn compile(&self, scope: Scope, binding: Binding) -> Option<Formula> {
        compile::compile(&self.root, scope, binding)
    }

    /// The cells whose writes could change whether it holds, in this frame. Returns false if it
    /// depends on something that any step can change, such as a register.
    pub fn tripwires(&self, scope: Scope, cells: &mut Vec<WatchedCell>) -> bool {
        tripwires::lay(&self.root, scope, cells)
    }

    /// Refuses a name that is none of these variables, so that a typo can't make a condition silent.
    ///
    /// With no variables given, the code doesn't settle them, and the scope is asked instead.
    pub fn check_names(&self, scope: Scope, variables: &[String]) -> Result<(), Error> {
        let others = scope.other_names();
        for reference in self.root.references() {
            let mut known = variables.iter().chain(&others);
            let is_listed = known.any(|name| name.eq_ignore_ascii_case(&reference.name));
            let may_be_found = variables.is_empty() || reference.name.contains('#');
            if !(is_listed || (may_be_found && reference.is_known_in(scope))) {
                return Err(Error::UnknownName {
                    name: reference.name.clone(),
                    variables: variables.to_vec(),
                    others,
                    owner: None,
                });
            }
        }
        Ok(())
    }
}

impl Node {
    /// Whether it is hex with the word's sign bit set. What that stands for depends on what it is
    /// compared with.
    fn is_ambiguous_hex(&self, scope: Scope) -> bool {
        matches!(*self, Self::Hex(bits) if scope.signed(bits) != bits)
    }

    /// In reading order, with those inside indices.
    fn references(&self) -> Vec<&Reference> {
        match self {
            Self::Constant(_) | Self::Hex(_) => Vec::new(),
            Self::Reference(reference) => {
                let inner = reference.indices.iter().flat_map(Self::references);
                std::iter::once(reference).chain(inner).collect()
            }
            Self::Not(operand) => operand.references(),
            Self::Binary { left, right, .. } => [left.references(), right.references()].concat(),
        }
    }
}
