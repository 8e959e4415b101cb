//! From text to the syntax tree, by `grammar/ijvm.pest`.

mod expression;
mod items;
mod mistakes;

use pest_derive::Parser;

use self::items::{Item, ItemKind, ItemReader};
use super::limits::MAX_POOL_WORDS;
use super::syntax::Method;
use crate::machines::common;
use crate::machines::intvm::InstructionSet;
use crate::source::{Report, Source, Span, codes};

#[derive(Parser)]
#[grammar = "../grammar/common.pest"]
#[grammar = "../grammar/ijvm.pest"]
struct Grammar;

type Node<'a> = common::Node<'a, Rule>;

/// Every directive.
pub const DIRECTIVES: [&str; 4] = [".method", ".args", ".locals", ".define"];

/// Reads a file, and reports all that is wrong with its syntax.
///
/// It stops at the first method for which the constant pool has no room.
pub fn parse<'a>(
    source: &'a Source,
    set: &'a InstructionSet,
    report: &mut Report,
) -> Vec<Method<'a>> {
    let mut methods: Vec<Method> = Vec::new();
    let mut reader = ItemReader::new(source, set);
    while methods.len() <= MAX_POOL_WORDS
        && let Some(item) = reader.next(report)
    {
        if let ItemKind::Method(name) = item.kind {
            if let Some(previous) = methods.last_mut() {
                previous.code.shrink_to_fit();
            }
            methods.push(Method::new(name));
        } else if let Some(method) = methods.last_mut() {
            add_item(method, item, report);
        } else if !matches!(item.kind, ItemKind::LoneWord) {
            let message = "this comes before the first method";
            report
                .error(codes::MISPLACED, item.head.span, message)
                .hint("start with `.method main`");
            reader.skip_line();
        }
    }
    methods
}

fn add_item<'a>(method: &mut Method<'a>, item: Item<'a>, report: &mut Report) {
    match item.kind {
        ItemKind::Statement(statement) => {
            method.code.push(statement);
            return;
        }
        ItemKind::LoneWord => {
            // A file can have millions.
            if !report.is_flooded() {
                method.lone_words.push(item.head);
            }
            return;
        }
        ItemKind::Arguments(value) => method.arguments.push(value),
        ItemKind::Locals(value) => method.locals.push(value),
        ItemKind::Define(define) => method.defines.push(define),
        ItemKind::Method(_) => unreachable!("a method is not a part of another"),
    }
    if !method.code.is_empty() {
        let directive = item.head.text;
        let message = format!("`{directive}` comes after the method's code has begun");
        report
            .error(codes::MISPLACED, item.head.span, message)
            .hint("move it up, to just below `.method`");
    }
}

/// What a rule matches at the start of a stretch of the source, if anything.
fn match_rule(rule: Rule, source: &Source, span: Span) -> Option<Node<'_>> {
    let mut pairs = <Grammar as pest::Parser<Rule>>::parse(rule, source.slice(span)).ok()?;
    Some(Node {
        pair: pairs.next()?,
        offset: span.start,
    })
}
