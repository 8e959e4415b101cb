//! From a `bytecode_line` of the grammar to an [`Instruction`].

use std::sync::LazyLock;

use pest::Parser;

use super::lines::{Grammar, Item, Malformed, Node, Rule, content, lines, parts};
use super::literals::literal;
use super::{Instruction, InstructionKind};
use crate::machines::common::spelling::{check_operand_count, unknown_word};
use crate::machines::rstack::datum::Datum;
use crate::machines::rstack::op::Op;
use crate::source::{Report, Source, Span};

/// What a file in the `.bytecode` form starts with.
pub const BYTECODE_DIRECTIVE: &str = ".bytecode";

static MNEMONICS: LazyLock<Vec<String>> = LazyLock::new(|| Op::all().map(Op::mnemonic).collect());

/// All that follows the directive, if the file is in the `.bytecode` form.
pub fn bytecode_body(source: &Source) -> Option<Span> {
    let mut pairs = Grammar::parse(Rule::bytecode_heading, &source.text).ok()?;
    let heading = pairs.next()?;
    Some(Span::new(heading.as_span().end(), source.text.len()))
}

/// The instruction on a line, unless it has none or a mistake, which is reported.
pub fn parse_instruction<'a>(
    line: Item<'a>,
    source: &'a Source,
    report: &mut Report,
) -> Option<Instruction<'a>> {
    let node = content(line, report)?;
    let mut operand = None;
    let kind = match node.rule() {
        Rule::mnemonic => {
            let op = Op::named(node.text()).expect("every `mnemonic` has an opcode");
            InstructionKind::Op(op)
        }
        Rule::push | Rule::push_code => {
            let parts = parts(&node, report);
            operand = Some(parts[0].word());
            InstructionKind::Op(Op::push(value(&parts[0], report)?))
        }
        Rule::bytes => {
            let parts = parts(&node, report);
            InstructionKind::Bytes(listed_bytes(&parts[0], source, report))
        }
        Rule::malformed => {
            let line = Malformed::new(&node, source, report);
            report_malformed(&line, report);
            return None;
        }
        rule => unreachable!("{rule:?} is no instruction"),
    };
    Some(Instruction {
        span: node.span(),
        operand,
        kind,
    })
}

fn value(node: &Node, report: &mut Report) -> Option<Datum> {
    match literal(node).value {
        Ok(datum) => Some(datum),
        Err(error) => {
            report.add(error);
            None
        }
    }
}

fn listed_bytes(list: &Node, source: &Source, report: &mut Report) -> Vec<u8> {
    let mut bytes = Vec::new();
    for item in lines(Rule::listed_code, source, list.span()) {
        if let Some(code) = content(item, report)
            && let Some(datum) = value(&code, report)
        {
            bytes.push(datum.bits() as u8);
        }
    }
    bytes
}

fn report_malformed(line: &Malformed, report: &mut Report) {
    let head = line.head;
    let Some(op) = Op::named(head.text) else {
        let known = MNEMONICS.iter().map(String::as_str);
        unknown_word(report, "instruction", head, known);
        return;
    };
    let operand = if op.is_push() { " number" } else { "" };
    let usage = format!("{}{operand}", head.text);
    check_operand_count(report, head, &line.operands, &usage, Some("//"));
}
