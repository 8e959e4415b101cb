//! Running the grammar, and the layout that both forms of source share.

use pest_derive::Parser;

use crate::machines::common::{self, Items, Word};
use crate::source::{Diagnostic, Report, Source, Span, codes};

/// The parser that pest makes of the grammar.
#[derive(Parser)]
#[grammar = "../grammar/common.pest"]
#[grammar = "../grammar/rstack.pest"]
pub struct Grammar;

/// A piece of rstack source that a rule matched.
pub type Node<'a> = common::Node<'a, Rule>;

/// One match of a rule that is read over and over, or pest's refusal to go on.
pub type Item<'a> = Result<Node<'a>, Diagnostic>;

/// The lines in a stretch of a file, by `Rule::lines` or `Rule::bytecode_line`.
pub fn lines(rule: Rule, source: &Source, span: Span) -> impl Iterator<Item = Item<'_>> {
    Items::<Grammar, Rule>::within(rule, source, span)
}

/// The one statement, instruction or word in an item, if it has any.
pub fn content<'a>(item: Item<'a>, report: &mut Report) -> Option<Node<'a>> {
    match item {
        Ok(node) => parts(&node, report).pop(),
        Err(error) => {
            report.add(error);
            None
        }
    }
}

/// The children of a node, less the slips of layout among them, which are reported.
pub fn parts<'a>(node: &Node<'a>, report: &mut Report) -> Vec<Node<'a>> {
    let mut parts = Vec::new();
    for child in node.children() {
        match child.rule() {
            Rule::comment_start => {
                let message = "a comment needs a line of its own";
                let error = report.error(codes::MISPLACED, child.span(), message);
                error.hint("move it above the statement");
            }
            Rule::commas => {
                let error =
                    report.error(codes::SYNTAX, child.span(), "a comma doesn't belong here");
                error.hint("words are separated by blanks alone");
            }
            _ => parts.push(child),
        }
    }
    parts
}

/// The words of an `arguments` or `operands` node.
pub fn listed_words<'a>(list: &Node, source: &'a Source, report: &mut Report) -> Vec<Word<'a>> {
    let mut words = Vec::new();
    for item in lines(Rule::listed_word, source, list.span()) {
        if let Some(word) = content(item, report) {
            words.push(word.word());
        }
    }
    words
}

/// A line that fits no rule, as words.
pub struct Malformed<'a> {
    pub head: Word<'a>,
    pub operands: Vec<Word<'a>>,
}

impl<'a> Malformed<'a> {
    /// Splits a `malformed` node.
    pub fn new(node: &Node<'a>, source: &'a Source, report: &mut Report) -> Self {
        let parts = parts(node, report);
        Self {
            head: parts[0].word(),
            operands: listed_words(&parts[1], source, report),
        }
    }
}
