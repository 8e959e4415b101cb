//! From text to the syntax tree, by `grammar/jas.pest`.

mod blocks;
mod declarations;
mod directives;
mod literal;
mod prescan;
mod statements;

use pest_derive::Parser;

pub use self::blocks::parse;
pub use self::literal::{not_a_number, string_bytes};
pub use self::prescan::without_naples_comments;
pub use self::statements::Statements;
use crate::machines::common;
use crate::source::{Source, Span};

#[derive(Parser)]
#[grammar = "../grammar/common.pest"]
#[grammar = "../grammar/jas.pest"]
struct Grammar;

type Node<'a> = common::Node<'a, Rule>;

/// Every directive, as it should be spelled.
pub const DIRECTIVES: [&str; 8] = [
    ".constant",
    ".end-constant",
    ".main",
    ".end-main",
    ".method",
    ".end-method",
    ".var",
    ".end-var",
];

/// The ends of blocks as Naples spells them.
pub const NAPLES_ENDS: [&str; 3] = [".endconstant", ".endvar", ".endmethod"];

/// Whether a text can name a method or a label.
pub fn is_name(text: &str) -> bool {
    let matched = <Grammar as pest::Parser<Rule>>::parse(Rule::name, text);
    matched.is_ok_and(|name| name.as_str() == text)
}

/// The successive matches of a rule in a stretch of the source.
fn matches(rule: Rule, source: &Source, span: Span) -> impl Iterator<Item = Node<'_>> {
    let items = common::Items::<Grammar, Rule>::within(rule, source, span);
    items.map(|item| item.expect("the grammar takes any text, and none of its rules nests"))
}

/// As [`matches`], but gives what each match holds in place of the match.
fn items(rule: Rule, source: &Source, span: Span) -> impl Iterator<Item = Node<'_>> {
    matches(rule, source, span)
        .filter_map(|node| node.children().next())
        .filter(|node| node.rule() != Rule::EOI)
}
