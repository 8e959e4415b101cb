//! The syntax tree, and the parser that reads it an item at a time.

use pest_derive::Parser;

use crate::machines::common::{Items, Node, Word};
use crate::source::{Diagnostic, Source, Span};

#[derive(Parser)]
#[grammar = "../grammar/common.pest"]
#[grammar = "../grammar/ewvm.pest"]
struct Grammar;

/// One piece of a program.
#[derive(Clone, Copy, Debug)]
pub enum Item<'a> {
    /// A label's definition: its name, without the colon.
    Label(Word<'a>),
    Instruction(Instruction<'a>),
    /// A mnemonic without the operand that it needs.
    Incomplete {
        mnemonic: Word<'a>,
        needs: Needs,
    },
    /// Text that fits no rule, to the end of its line.
    Stray(Word<'a>),
}

/// A mnemonic with its operand.
#[derive(Clone, Copy, Debug)]
pub struct Instruction<'a> {
    pub span: Span,
    pub mnemonic: Word<'a>,
    pub operand: Operand<'a>,
}

/// What follows a mnemonic.
#[derive(Clone, Copy, Debug)]
pub enum Operand<'a> {
    None,
    Number(Word<'a>),
    /// With its quotes.
    String(Word<'a>),
    Label(Word<'a>),
    Bounds {
        low: Word<'a>,
        high: Word<'a>,
    },
}

/// The kind of operand that a mnemonic needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Needs {
    Integer,
    Real,
    String,
    Label,
    Bounds,
}

/// The items of a file, in order. An error ends them.
pub struct Reader<'a> {
    source: &'a Source,
    items: Items<'a, Grammar, Rule>,
}

impl<'a> Reader<'a> {
    /// A reader at the start of the text.
    pub fn new(source: &'a Source) -> Self {
        Self {
            source,
            items: Items::of(Rule::items, source),
        }
    }
}

impl<'a> Iterator for Reader<'a> {
    type Item = Result<Item<'a>, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        let item = match self.items.next()? {
            Ok(item) => item,
            Err(error) => return Some(Err(error)),
        };
        let node = item.children().next()?;
        let rest = &self.source.text[item.span().end..];
        self.items.go_on_with(rule_after(&node, rest));
        match node.rule() {
            Rule::label => {
                let name = node.child(Rule::name).expect("a label has a name");
                Some(Ok(Item::Label(name.word())))
            }
            Rule::instruction => Some(Ok(instruction(&node))),
            Rule::stray => Some(Ok(Item::Stray(node.word()))),
            Rule::EOI => None,
            rule => unreachable!("{rule:?} is not an item"),
        }
    }
}

/// Whether a label can start right after an item, given the text that follows.
fn rule_after(node: &Node<Rule>, rest: &str) -> Rule {
    let run_goes_on = rest.starts_with(|next: char| next.is_ascii_alphanumeric());
    if run_goes_on && node.text().bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        Rule::glued_item
    } else {
        Rule::items
    }
}

fn instruction<'a>(node: &Node<'a, Rule>) -> Item<'a> {
    let mut children = node.children();
    let head = children.next().expect("an instruction has a mnemonic");
    let mnemonic = head.word();
    let operand = match (children.next(), needs(head.rule())) {
        (Some(child), _) => operand(&child),
        (None, Some(needs)) => return Item::Incomplete { mnemonic, needs },
        (None, None) => Operand::None,
    };
    Item::Instruction(Instruction {
        span: node.span(),
        mnemonic,
        operand,
    })
}

fn needs(mnemonic: Rule) -> Option<Needs> {
    match mnemonic {
        Rule::takes_nothing => None,
        Rule::takes_integer => Some(Needs::Integer),
        Rule::takes_real => Some(Needs::Real),
        Rule::takes_string => Some(Needs::String),
        Rule::takes_label => Some(Needs::Label),
        Rule::takes_bounds => Some(Needs::Bounds),
        rule => unreachable!("{rule:?} is not a mnemonic"),
    }
}

fn operand<'a>(node: &Node<'a, Rule>) -> Operand<'a> {
    match node.rule() {
        Rule::integer | Rule::real => Operand::Number(node.word()),
        Rule::string => Operand::String(node.word()),
        Rule::name => Operand::Label(node.word()),
        Rule::bounds => {
            let mut bounds = node.children();
            let low = bounds.next().expect("there is a lower bound").word();
            let high = bounds.next().expect("there is an upper bound").word();
            Operand::Bounds { low, high }
        }
        rule => unreachable!("{rule:?} is not an operand"),
    }
}

/// The text that a string literal stands for, given the literal with its quotes.
pub fn unquote(literal: &str) -> String {
    literal[1..literal.len() - 1].replace("\\n", "\n")
}

/// The value of a number that the grammar has matched, rounded as JavaScript does.
pub fn number_value(text: &str) -> f64 {
    text.parse().expect("Rust reads every number that EWVM has")
}
