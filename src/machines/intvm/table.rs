//! Instruction tables that courses supply: `ijvm.spec` and the Mic-1's `ijvm.conf`.
//!
//! A table gives only opcodes, mnemonics and operands. What an instruction does is found by its
//! mnemonic, or else by its opcode.

use pest_derive::Parser;

use super::{Entry, InstructionSet, Kind, Operand};
use crate::machines::common::numbers::parse_c_integer;
use crate::machines::common::{Items, Node, Word};
use crate::source::words::list;
use crate::source::{Diagnostic, File, Place, Rejection, Report, Source, Span, codes};

#[derive(Parser)]
#[grammar = "../grammar/common.pest"]
#[grammar = "../grammar/table.pest"]
struct Grammar;

/// The most instructions that a table can list.
const MAX_ENTRIES: usize = 1024;

/// What an instruction does, and the operands that it needs for that.
struct Meaning<'a> {
    mnemonic: &'a str,
    operands: &'a [Operand],
    kind: Kind,
}

/// The usual exercise instructions, which exist only under a table that lists them.
const ADDED: &[Meaning] = &[
    Meaning::new("iconst_0", &[], Kind::Push),
    Meaning::new("imul", &[], Kind::Mul),
    Meaning::new("idiv", &[], Kind::Div),
    Meaning::new("irem", &[], Kind::Rem),
    Meaning::new("imod", &[], Kind::Rem),
    Meaning::new("ineg", &[], Kind::Negate),
    Meaning::new("neg", &[], Kind::Negate),
    Meaning::new("inot", &[], Kind::Not),
    Meaning::new("ixor", &[], Kind::Xor),
    Meaning::new("ishl", &[], Kind::ShiftLeft),
    Meaning::new("ishr", &[], Kind::ShiftRight),
    Meaning::new("iushr", &[], Kind::ShiftRightUnsigned),
    Meaning::new("if_icmplt", &[Operand::Label], Kind::IfLess),
];

impl<'a> Meaning<'a> {
    const fn new(mnemonic: &'a str, operands: &'a [Operand], kind: Kind) -> Self {
        Self {
            mnemonic,
            operands,
            kind,
        }
    }
}

/// What one of the usual exercise instructions does, if a table lists it.
pub fn added_meaning(mnemonic: &str) -> Option<Kind> {
    find_added(mnemonic).map(|added| added.kind)
}

fn find_added(mnemonic: &str) -> Option<&'static Meaning<'static>> {
    ADDED
        .iter()
        .find(|added| added.mnemonic.eq_ignore_ascii_case(mnemonic))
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
    let mut rows = 0;
    for line in Items::<Grammar, Rule>::of(Rule::line, &source) {
        let line = line.expect("any text is a line of a table");
        let Some(node) = line.children().next() else {
            continue;
        };
        if rows > MAX_ENTRIES {
            break;
        }
        match Row::parse(&node, &source) {
            Ok(row) => {
                rows += 1;
                let entry = row.to_entry(&standard, kinds, &mut report);
                entries.extend(row.forms(entry, &standard));
            }
            Err(error) => {
                report.add(error);
            }
        }
    }
    if rows > MAX_ENTRIES || (rows == 0 && !report.has_errors()) {
        let message = format!("an instruction table needs 1 to {MAX_ENTRIES} instructions");
        report.error(codes::BAD_TABLE, Place::WholeFile, message);
    }
    report.finish(&source)?;
    Ok(InstructionSet {
        entries,
        ..standard
    })
}

/// A line of a table, as it is written.
struct Row<'a> {
    opcode: u8,
    mnemonic: Word<'a>,
    operands: Vec<Word<'a>>,
}

impl<'a> Row<'a> {
    fn parse(node: &Node<'a, Rule>, source: &'a Source) -> Result<Self, Diagnostic> {
        let mut children = node.children();
        let first = children.next().expect("a row starts with a word");
        if node.rule() == Rule::bad_row {
            return Err(bad_row(first.span()));
        }
        let number = parse_c_integer(first.text()).expect("the grammar takes only C's integers");
        let opcode = u8::try_from(number).map_err(|_| bad_row(first.span()))?;
        let mnemonic = children.next().expect("a row has a mnemonic").word();

        let mut operands = Vec::new();
        if let Some(list) = children.next() {
            for operand in Items::<Grammar, Rule>::within(Rule::operand, source, list.span()) {
                let operand = operand.expect("the list has matched as operands before");
                operands.extend(operand.children().map(|word| word.word()));
            }
        }
        Ok(Self {
            opcode,
            mnemonic,
            operands,
        })
    }

    fn to_entry(
        &self,
        standard: &InstructionSet,
        kinds: &[(&str, Operand)],
        report: &mut Report,
    ) -> Entry {
        let mut operands = Vec::new();
        for &word in &self.operands {
            operands.extend(operand_kind(word, kinds, report));
        }
        Entry {
            opcode: self.opcode,
            mnemonic: self.mnemonic.text.into(),
            meaning: self.meaning(&operands, standard),
            operands,
        }
    }

    /// The row's entry, and a second one where its operand may also be a constant's name.
    ///
    /// That is how Mic-1 MMV reads a lone `const`. A binary is decoded by the first of the two.
    fn forms(&self, entry: Entry, standard: &InstructionSet) -> Vec<Entry> {
        let has_lone_const = matches!(self.operands[..], [kind] if kind.is("const"));
        if !has_lone_const || entry.meaning.is_some() {
            return vec![entry];
        }
        let operands = vec![Operand::Constant];
        let with_constant = Entry {
            meaning: self.meaning(&operands, standard),
            operands,
            ..entry.clone()
        };
        if with_constant.meaning.is_some() {
            vec![with_constant, entry]
        } else {
            vec![entry, with_constant]
        }
    }

    /// What the instruction does, if it is a known one and has that one's operands.
    fn meaning(&self, operands: &[Operand], standard: &InstructionSet) -> Option<Kind> {
        let known = if let Some(entry) = standard.named(self.mnemonic.text) {
            entry
        } else if let Some(added) = find_added(self.mnemonic.text) {
            return are_alike(added.operands, operands).then_some(added.kind);
        } else {
            // A table may rename the book's instructions, but other opcodes are anyone's to reuse.
            let mut in_the_book = standard
                .entries
                .iter()
                .filter(|entry| is_in_the_book(entry));
            in_the_book.find(|entry| entry.opcode == self.opcode)?
        };
        if are_alike(&known.operands, operands) {
            known.meaning
        } else {
            None
        }
    }
}

fn bad_row(first_word: Span) -> Diagnostic {
    let message = "a line of an instruction table starts with an opcode, 0 to 255, and a mnemonic";
    Diagnostic::error(codes::BAD_TABLE, first_word, message).with_hint("for example `0x68 imul`")
}

fn operand_kind(word: Word, kinds: &[(&str, Operand)], report: &mut Report) -> Option<Operand> {
    for &(name, kind) in kinds {
        if word.is(name) {
            return Some(kind);
        }
    }
    let names = kinds.iter().map(|&(name, _)| name);
    let hint = format!("the kinds are {}", list(names.clone(), "and"));
    let noun = "kind of operand";
    report
        .unknown(codes::BAD_TABLE, word.span, noun, word.text, names)
        .or_hint(hint);
    None
}

/// Whether two lists of operands differ at most in their widths.
fn are_alike(first: &[Operand], second: &[Operand]) -> bool {
    let placeholder = |operand: &Operand| operand.placeholder();
    let first = first.iter().map(placeholder);
    first.eq(second.iter().map(placeholder))
}

fn is_in_the_book(entry: &Entry) -> bool {
    !matches!(
        entry.meaning,
        Some(
            Kind::TailCall
                | Kind::NewArray
                | Kind::ArrayLoad
                | Kind::ArrayStore
                | Kind::Collect
                | Kind::Network
        )
    )
}
