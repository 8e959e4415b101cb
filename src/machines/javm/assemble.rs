//! From text to ops. JAVM has no executable format, so these are its image.

use std::collections::HashMap;
use std::rc::Rc;

use pest_derive::Parser;

use super::op::{Kind, MNEMONICS, Op, Type, Typed};
use super::vm::{Code, Space};
use crate::machines::common::numbers::{parse_digits, parse_f32, split_sign};
use crate::machines::common::spelling::{check_operand_count, comment_hint, unknown_word};
use crate::machines::common::{Word, parse};
use crate::model::{Listing, Program, Site};
use crate::source::words::clip;
use crate::source::{Diagnostic, Rejection, Report, Source};

#[derive(Parser)]
#[grammar = "../grammar/common.pest"]
#[grammar = "../grammar/javm.pest"]
struct Grammar;

struct Statement {
    op: Op,
    variable: Option<String>,
}

pub fn assemble(source: Source, space: Space) -> Result<Program, Rejection> {
    let mut report = Report::default();
    let (mut statements, mut sites) = (Vec::new(), crate::model::Sites::default());
    for line in parse::<Grammar, _>(Rule::program, &source, &mut report)
        .filter(|pair| pair.as_rule() == Rule::instruction)
    {
        let words: Vec<Word> = line.into_inner().map(Word::from).collect();
        if let Some(statement) = statement(&words, space, &mut report) {
            let text = words
                .iter()
                .map(|word| word.text)
                .collect::<Vec<_>>()
                .join(" ");
            sites.push_written(words[0].span_through(&words), &text);
            statements.push(statement);
        }
    }
    let warnings = report.finish(&source)?;
    let names = number_variables(&mut statements);
    let ops: Vec<Op> = statements
        .into_iter()
        .map(|statement| statement.op)
        .collect();
    let lints = lint_unread(&ops, &names, &sites.iter().collect::<Vec<_>>());
    sites.push_past_end(crate::model::Address::new(sites.len()));
    let listing = Rc::new(Listing::new(source, false, sites, Vec::new()));
    let image = Box::new(Rc::new(Code {
        ops,
        names,
        space,
        listing: listing.clone(),
    }));
    Ok(Program {
        title: None,
        listing,
        warnings,
        lints,
        image,
        executable: None,
    })
}

fn statement(words: &[Word], space: Space, report: &mut Report) -> Option<Statement> {
    let head = words[0];
    let Some(&(_, kind)) = MNEMONICS.iter().find(|entry| entry.0 == head.text) else {
        let error = unknown_word(
            report,
            "instruction",
            head,
            MNEMONICS.iter().map(|entry| entry.0),
        );
        error.hint = comment_hint(head.text, None).or(error.hint.take());
        return None;
    };
    let operand = match kind {
        Kind::Const(_) => " number",
        Kind::Calculate(..) | Kind::Top => "",
        _ => " variable",
    };
    if !check_operand_count(
        report,
        head,
        &words[1..],
        &format!("{}{operand}", head.text),
        None,
    ) {
        return None;
    }
    let mut statement = Statement {
        op: Op {
            kind,
            constant: Typed::Int(0),
            variable: 0,
        },
        variable: None,
    };
    let Some(word) = words.get(1) else {
        return Some(statement);
    };
    let refusal = |what: &str, hint: &str| {
        Diagnostic::error(
            crate::source::codes::UNSORTED,
            word.span,
            format!("`{}` is not {what}", clip(word.text)),
        )
        .with_hint(hint)
    };
    let outcome = match (kind, space) {
        (Kind::Const(Type::Int), _) => {
            let value = word.text.parse().map_err(|_| {
                refusal(
                    "an int",
                    "an int is a whole number from -2147483648 to 2147483647; fconst takes a fraction",
                )
            });
            value.map(|value| statement.op.constant = Typed::Int(value))
        }
        (Kind::Const(Type::Float), _) => {
            let value = parse_f32(word.text)
                .ok_or_else(|| refusal("a number", "write for example 2.5, with a point"));
            value.map(|value| statement.op.constant = Typed::float(value))
        }
        (Kind::Par, Space::Array) => Err(Diagnostic::error(
            crate::source::codes::UNSORTED,
            head.span,
            "the array variant has no `par`",
        )
        .with_hint("use `--machine javm` for the tree")),
        (_, Space::Array) => {
            let (sign, digits) = split_sign(word.text);
            let index = parse_digits(digits, 10).ok_or_else(|| {
                refusal(
                    "an index",
                    "the array variant numbers its variables 0, 2, 4 and so on",
                )
            });
            index.map(|index| statement.variable = Some((sign * index).to_string()))
        }
        (_, Space::Tree) => {
            return Some(Statement {
                variable: Some(word.text.into()),
                ..statement
            });
        }
    };
    outcome
        .map_err(|error| report.add(error))
        .ok()
        .map(|()| statement)
}

/// In the order of their first stores. With no jumps, the variables that exist are then always the first so many.
fn number_variables(statements: &mut [Statement]) -> Vec<String> {
    let (mut names, mut numbers) = (Vec::new(), HashMap::new());
    let (stores, others): (Vec<_>, Vec<_>) = statements
        .iter_mut()
        .partition(|statement| matches!(statement.op.kind, Kind::Store(_)));
    for Statement { op, variable } in stores.into_iter().chain(others) {
        if let Some(name) = variable {
            op.variable = *numbers.entry(name.clone()).or_insert_with(|| {
                names.push(name.clone());
                names.len() - 1
            });
        }
    }
    names
}

fn lint_unread(ops: &[Op], names: &[String], sites: &[Site]) -> Vec<Diagnostic> {
    // A program that asks about the tree stores variables just to shape it.
    let mut is_settled = vec![ops.iter().any(|op| op.kind == Kind::Par); names.len()];
    ops.iter()
        .filter(|op| matches!(op.kind, Kind::Load(_) | Kind::Val))
        .for_each(|op| is_settled[op.variable] = true);
    let stores = ops
        .iter()
        .zip(sites)
        .filter(|(op, _)| matches!(op.kind, Kind::Store(_)));
    let unread = stores.filter(|(op, _)| !std::mem::replace(&mut is_settled[op.variable], true));
    unread
        .map(|(op, site)| {
            Diagnostic::warning(
                crate::source::codes::UNSORTED,
                site.span,
                format!(
                    "the variable `{}` is stored but never used",
                    clip(&names[op.variable])
                ),
            )
        })
        .collect()
}
