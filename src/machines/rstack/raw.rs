//! Bytecode as text, an instruction a line.
//!
//! The course's language can't say most hand-made binaries, so a disassembly starts with `.bytecode`
//! and is assembled here instead.

use std::collections::{BTreeMap, BTreeSet};

use super::code::{Compiled, START_UP, Subroutine, Text};
use super::datum::{Datum, TYPES, Type};
use super::op::{Kind, OPCODES, Op};
use crate::machines::common::Word;
use crate::machines::common::numbers::parse_f32;
use crate::machines::common::spelling::{check_operand_count, unknown_word};
use crate::model::{Executable, ExecutableOptions};
use crate::source::words::clip;
use crate::source::{Diagnostic, Report, Source, Span};

pub const DIRECTIVE: &str = ".bytecode";

pub struct Binary(pub Vec<u8>);

impl Executable for Binary {
    fn extension(&self) -> &'static str {
        "rbc"
    }

    fn to_bytes(&self, _: ExecutableOptions) -> Vec<u8> {
        self.0.clone()
    }

    fn disassemble(&self) -> String {
        disassemble("", &self.0).source.text.to_string()
    }
}

pub fn disassemble(file_name: &str, bytes: &[u8]) -> Compiled {
    let subroutines = find_subroutines(bytes);
    let (mut text, mut statements) = (format!("{DIRECTIVE}\n"), BTreeMap::new());
    for (address, op) in sweep(bytes) {
        if let Ok(index) = subroutines.binary_search_by_key(&address, |subroutine| subroutine.entry)
        {
            text += &format!("// {}\n", subroutines[index].name);
        }
        let own = &bytes[address..address + op.size()];
        let is_finite = op.of_type != Type::Float || f32::from_bits(op.literal as u32).is_finite();
        let spelled = if op.encode() == own && is_finite {
            op.text()
        } else {
            own.iter()
                .fold("byte".into(), |text, byte| format!("{text} {byte}"))
        };
        text += &format!("{address:>5}: ");
        statements.insert(address, Span::new(text.len(), text.len() + spelled.len()));
        text += &(spelled + "\n");
    }
    Compiled {
        bytes: bytes.into(),
        source: Source::new(file_name, text),
        text: Text::Disassembly,
        statements,
        subroutines,
        lints: Vec::new(),
    }
}

fn sweep(bytes: &[u8]) -> impl Iterator<Item = (usize, Op)> {
    let at =
        |address: usize| (address < bytes.len()).then(|| (address, Op::decode(&bytes[address..])));
    std::iter::successors(at(0), move |(address, op)| at(address + op.size()))
}

/// Those that are called the way the compiler calls them.
pub fn find_subroutines(bytes: &[u8]) -> Vec<Subroutine> {
    let ops: Vec<Op> = sweep(bytes).map(|(_, op)| op).collect();
    let is_call = |run: &&[Op]| run[0].is_pushi && run[1].is_pushi && run[2].kind == Kind::Call;
    let entries: BTreeSet<usize> = ops
        .windows(3)
        .filter(is_call)
        .map(|run| run[0].literal as usize)
        .collect();
    let subroutine = |entry: usize| {
        let name = if entry == START_UP.len() && bytes.starts_with(&START_UP) {
            "main".into()
        } else {
            format!("subr{entry}")
        };
        Subroutine {
            name,
            entry,
            arguments: 0,
            variables: Vec::new(),
            labels: Vec::new(),
        }
    };
    entries
        .into_iter()
        .filter(|&entry| entry < bytes.len())
        .map(subroutine)
        .collect()
}

/// The bytes of one line. An address in front of it is only there to be read.
pub fn assemble_line(words: &[Word], report: &mut Report) -> Option<(Span, Vec<u8>)> {
    let words = &words[usize::from(words[0].text.ends_with(':'))..];
    let (&head, operands) = words.split_first()?;
    let ops = OPCODES
        .iter()
        .flat_map(|row| TYPES.map(|of_type| Op::new(row.2, of_type)));
    let bytes = if head.text == "byte" {
        let byte = |&word| literal(Type::Char, word).map(|datum| datum.bits() as u8);
        operands.iter().map(byte).collect()
    } else if let Some(op) = ops.clone().find(|op| op.mnemonic() == head.text) {
        let usage = format!("{}{}", head.text, if op.is_push() { " number" } else { "" });
        check_operand_count(report, head, operands, &usage, None).then_some(())?;
        operands
            .first()
            .map_or(Ok(op), |&word| literal(op.of_type, word).map(Op::push))
            .map(Op::encode)
    } else {
        let known: Vec<String> = ops.map(Op::mnemonic).collect();
        unknown_word(
            report,
            "instruction",
            head,
            known.iter().map(String::as_str),
        );
        return None;
    };
    Some((
        head.span_through(operands),
        bytes.map_err(|error| report.add(error)).ok()?,
    ))
}

/// A number of that type; for a char, its code.
pub fn literal(of_type: Type, word: Word) -> Result<Datum, Diagnostic> {
    let text = word
        .text
        .strip_suffix(&of_type.name()[..1])
        .unwrap_or(word.text);
    let (datum, rule) = match of_type {
        Type::Char => (
            text.parse()
                .ok()
                .map(|code: u8| Datum::new(of_type, code.into())),
            "a whole number from 0 to 255",
        ),
        Type::Short => (
            text.parse()
                .ok()
                .map(|short: i16| Datum::new(of_type, short.into())),
            "a whole number from -32768 to 32767",
        ),
        Type::Int => (
            text.parse().ok().map(|int| Datum::new(of_type, int)),
            "a whole number from -2147483648 to 2147483647",
        ),
        Type::Float => (
            parse_f32(text).map(Datum::float),
            "a decimal number, such as 12.5",
        ),
    };
    datum.ok_or_else(|| {
        Diagnostic::error(
            crate::source::codes::UNSORTED,
            word.span,
            format!("`{}` is not {rule}", clip(word.text)),
        )
    })
}
