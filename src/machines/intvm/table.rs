//! Instruction tables that courses supply: `ijvm.spec` and the Mic-1's `ijvm.conf`.

use pest_derive::Parser;

use super::{Entry, InstructionSet, Kind, Operand};
use crate::machines::common::numbers::parse_c_integer;
use crate::machines::common::{Word, parse};
use crate::source::words::list;
use crate::source::{File, Place, Rejection, Report};

#[derive(Parser)]
#[grammar = "../grammar/common.pest"]
#[grammar = "../grammar/table.pest"]
struct Grammar;

const MAX_ENTRIES: usize = 1024;

/// The usual exercise instructions, which exist only under a table that lists them.
const ADDED: &[(&str, &[Operand], Kind)] = &[
    ("iconst_0", &[], Kind::Push),
    ("imul", &[], Kind::Mul),
    ("idiv", &[], Kind::Div),
    ("ishl", &[], Kind::ShiftLeft),
    ("ishr", &[], Kind::ShiftRight),
    ("iushr", &[], Kind::ShiftRightUnsigned),
    ("if_icmplt", &[Operand::Label], Kind::IfLess),
];

pub fn added_meaning(mnemonic: &str) -> Option<(&'static [Operand], Kind)> {
    ADDED
        .iter()
        .find(|added| added.0.eq_ignore_ascii_case(mnemonic))
        .map(|&(_, operands, kind)| (operands, kind))
}

/// The set that replaces `standard`. `kinds` are the dialect's words for operands.
pub fn read_table(
    file: &File,
    standard: InstructionSet,
    kinds: &[(&str, Operand)],
) -> Result<InstructionSet, Rejection> {
    let source = file.to_source();
    let mut report = Report::default();
    let mut entries = Vec::new();
    for row in parse::<Grammar, _>(Rule::table, &source, &mut report)
        .filter(|pair| pair.as_rule() == Rule::row)
    {
        let words: Vec<Word> = row.into_inner().map(Word::from).collect();
        entries.extend(read_row(&words, &standard, kinds, &mut report));
    }
    if !(1..=MAX_ENTRIES).contains(&entries.len()) && !report.has_errors() {
        report.error(
            crate::source::codes::UNSORTED,
            Place::WholeFile,
            format!("an instruction table needs 1 to {MAX_ENTRIES} instructions"),
        );
    }
    report.finish(&source)?;
    Ok(InstructionSet {
        entries,
        ..standard
    })
}

fn read_row(
    words: &[Word],
    standard: &InstructionSet,
    kinds: &[(&str, Operand)],
    report: &mut Report,
) -> Option<Entry> {
    let opcode = parse_c_integer(words[0].text).and_then(|number| u8::try_from(number).ok());
    let (Some(opcode), [_, mnemonic, operand_words @ ..]) = (opcode, words) else {
        report
            .error(
                crate::source::codes::UNSORTED,
                words[0].span,
                "a line of an instruction table starts with an opcode, 0 to 255, and a mnemonic",
            )
            .hint("for example `0x68 imul`");
        return None;
    };
    let names = kinds.iter().map(|kind| kind.0);
    let mut operands = Vec::new();
    for word in operand_words {
        match kinds.iter().find(|kind| word.is(kind.0)) {
            Some(kind) => operands.push(kind.1),
            None => report
                .unknown(
                    crate::source::codes::UNSORTED,
                    word.span,
                    "kind of operand",
                    word.text,
                    names.clone(),
                )
                .or_hint(format!("the kinds are {}", list(names.clone(), "and"))),
        }
    }
    let of_entry = |entry: &'_ Entry| Some((entry.operands.clone(), entry.meaning?));
    let by_name = standard.named(mnemonic.text).and_then(of_entry);
    let added = added_meaning(mnemonic.text).map(|(operands, kind)| (operands.to_vec(), kind));
    // A table may rename one of the book's instructions, but the opcodes above them are anyone's to reuse.
    let renamed = standard
        .entries
        .iter()
        .find(|entry| entry.opcode == opcode && is_in_the_book(entry))
        .and_then(of_entry);
    let has_shape = |(expected, _): &(Vec<Operand>, Kind)| {
        expected
            .iter()
            .map(|operand| operand.placeholder())
            .eq(operands.iter().map(|operand| operand.placeholder()))
    };
    let meaning = by_name
        .or(added)
        .or(renamed)
        .filter(has_shape)
        .map(|(_, kind)| kind);
    Some(Entry {
        opcode,
        mnemonic: mnemonic.text.into(),
        operands,
        meaning,
    })
}

fn is_in_the_book(entry: &Entry) -> bool {
    use Kind::*;
    !matches!(
        entry.meaning,
        Some(TailCall | NewArray | ArrayLoad | ArrayStore | Collect | Network)
    )
}
