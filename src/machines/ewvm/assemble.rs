//! From the syntax tree to ops. EWVM has no executable format, so these are its image.

use std::cell::OnceCell;
use std::rc::Rc;

use super::code::{Code, Constants};
use super::invisible::{OddBlanks, report_byte_order_mark};
use super::labels::Labels;
use super::lints;
use super::mistakes::Mistakes;
use super::mnemonics::{self, Mnemonic};
use super::op::{Kind, Op};
use super::syntax::{Instruction, Item, Operand, Reader, number_value, unquote};
use crate::machines::common::Word;
use crate::model::{Address, InstructionId, Listing, Program, Sites};
use crate::source::words::quoted;
use crate::source::{File, Rejection, Report, Source};

/// Assembles a file, or reports all its mistakes.
pub fn assemble(file: &File) -> Result<Program, Rejection> {
    let source = file.to_source();
    let mut assembler = Assembler::new(&source);
    let mut odd_blanks = OddBlanks::new(&source);
    for item in Reader::new(&source) {
        match item {
            Ok(item) => {
                odd_blanks.pass(item);
                assembler.add(item);
            }
            Err(error) => {
                assembler.report.add(error);
            }
        }
    }
    assembler.resolve_labels();
    if !assembler.report.has_errors() {
        report_byte_order_mark(file, &mut assembler.report);
        odd_blanks.report(&mut assembler.report);
    }
    assembler.finish()
}

/// An operand that names a label, which may be defined further down.
struct Reference<'a> {
    instruction: InstructionId,
    name: Word<'a>,
}

struct Assembler<'a> {
    source: &'a Source,
    ops: Vec<Op>,
    sites: Sites,
    constants: Constants,
    labels: Labels<'a>,
    references: Vec<Reference<'a>>,
    /// The last whole instruction, which often explains a mistake after it.
    previous: Option<Instruction<'a>>,
    mistakes: Mistakes<'a>,
    report: Report,
}

impl<'a> Assembler<'a> {
    fn new(source: &'a Source) -> Self {
        Self {
            source,
            ops: Vec::new(),
            sites: Sites::default(),
            constants: Constants::default(),
            labels: Labels::default(),
            references: Vec::new(),
            previous: None,
            mistakes: Mistakes::new(source),
            report: Report::default(),
        }
    }

    fn add(&mut self, item: Item<'a>) {
        let report = &mut self.report;
        match item {
            Item::Label(name) => self.labels.define(name, self.sites.next_id()),
            Item::Instruction(instruction) => self.add_instruction(instruction),
            Item::Incomplete { mnemonic, needs } => {
                self.mistakes
                    .incomplete(mnemonic, needs, self.previous, report);
            }
            Item::Stray(rest) => self.mistakes.stray(rest, self.previous, report),
        }
    }

    fn add_instruction(&mut self, instruction: Instruction<'a>) {
        let Mnemonic { name, kind } = mnemonics::of_word(instruction.mnemonic);
        let op = self.encode(kind, instruction.operand);
        self.ops.push(op);

        let text = listed_text(name, instruction.operand);
        self.sites.push_written(instruction.span, &text);
        self.previous = Some(instruction);
    }

    fn encode(&mut self, kind: Kind, operand: Operand<'a>) -> Op {
        match operand {
            Operand::None => Op::new(kind),
            Operand::Number(number) if matches!(kind, Kind::PushI | Kind::PushF) => {
                Op::with_number(kind, number_value(number.text))
            }
            Operand::Number(number) => Op::with_integer(kind, number_value(number.text) as i64),
            Operand::String(literal) => Op::with_index(kind, self.constants.add_literal(literal)),
            Operand::Bounds { low, high } => {
                let bounds = number_value(low.text)..=number_value(high.text);
                Op::with_index(kind, self.constants.add_bounds(bounds))
            }
            Operand::Label(name) => {
                let instruction = self.sites.next_id();
                self.references.push(Reference { instruction, name });
                Op::new(kind)
            }
        }
    }

    fn resolve_labels(&mut self) {
        self.labels.settle(self.source, &mut self.report);
        for Reference { instruction, name } in std::mem::take(&mut self.references) {
            if let Some(target) = self.labels.find(name.text) {
                let op = &mut self.ops[instruction.index()];
                *op = Op::with_index(op.kind, target.index());
            } else if !self.mistakes.is_on_faulty_line(name.span) {
                self.labels.report_unknown(name, &mut self.report);
            }
        }
    }

    fn finish(mut self) -> Result<Program, Rejection> {
        let warnings = self.report.finish(self.source)?;
        self.sites.push_past_end(Address::new(self.ops.len()));
        self.ops.push(Op::new(Kind::End));

        let symbols = self.labels.into_symbols();
        let listing = Rc::new(Listing::new(
            self.source.clone(),
            false,
            self.sites,
            symbols,
        ));
        let code = Code {
            ops: self.ops,
            constants: self.constants,
            listing: Rc::clone(&listing),
            is_edited: false,
            functions: OnceCell::new(),
        };
        Ok(Program {
            title: None,
            listing,
            warnings,
            lints: lints::all(&code),
            image: Box::new(Rc::new(code)),
            executable: None,
        })
    }
}

/// An instruction as the listing shows it, whatever its case and layout in the source.
fn listed_text(mnemonic: &str, operand: Operand) -> String {
    match operand {
        Operand::None => mnemonic.to_owned(),
        Operand::Number(word) | Operand::Label(word) => format!("{mnemonic} {}", word.text),
        Operand::String(literal) => format!("{mnemonic} {}", quoted(&unquote(literal.text))),
        Operand::Bounds { low, high } => format!("{mnemonic} {}, {}", low.text, high.text),
    }
}
