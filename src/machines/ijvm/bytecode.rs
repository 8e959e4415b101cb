//! The `.bc` file: written, read and disassembled.

use std::collections::BTreeMap;
use std::iter::Peekable;

use pest::iterators::Pair;

use super::dialect::Aarhus;
use super::parse::{Grammar, Rule};
use crate::machines::common::{Word, parse};
use crate::machines::intvm::{
    Constant, Dialect, Disassembly, InstructionSet, Module, Operand, discover_methods,
};
use crate::model::{Executable, ExecutableOptions};
use crate::source::words::{clip, count};
use crate::source::{Diagnostic, Rejection, Report, Source, Span, decode};

const BYTES_IN_A_ROW: usize = 16;

pub struct Bytecode(pub Module);

pub fn has_heading(bytes: &[u8]) -> bool {
    decode(&bytes[..bytes.len().min(64)])
        .split_whitespace()
        .collect::<String>()
        .starts_with("mainindex:")
}

impl Executable for Bytecode {
    fn extension(&self) -> &'static str {
        "bc"
    }

    fn to_bytes(&self, _: ExecutableOptions) -> Vec<u8> {
        let Module {
            bytes,
            constants,
            methods,
            main,
            ..
        } = &self.0;
        let main_index = constants
            .iter()
            .position(|constant| constant.value as usize == methods[*main].header);
        let row = |row: &[u8]| {
            row.iter()
                .map(|byte| format!("{byte:02x}"))
                .collect::<Vec<_>>()
                .join(" ")
        };
        let rows = bytes
            .chunks(BYTES_IN_A_ROW)
            .map(row)
            .collect::<Vec<_>>()
            .join("\n");
        // The course's assembler lets a full last row run on into the next heading.
        let row_end = if bytes.len().is_multiple_of(BYTES_IN_A_ROW) {
            " "
        } else {
            " \n"
        };
        let words: String = constants
            .iter()
            .map(|constant| format!("{:08x}\n", constant.value))
            .collect();
        let (main_index, size, pool_size) = (main_index.unwrap_or(0), bytes.len(), constants.len());
        format!("main index: {main_index}\nmethod area: {size} bytes\n{rows}{row_end}constant pool: {pool_size} words\n{words}").into()
    }

    fn disassemble(&self) -> String {
        disassemble(&self.0).text
    }
}

pub fn read(source: &Source, set: InstructionSet) -> Result<Module, Rejection> {
    let items = parse::<Grammar, _>(Rule::bytecode, source, &mut Report::default());
    read_items(&mut items.peekable(), set).map_err(|error| Rejection {
        source: source.clone(),
        diagnostics: vec![error],
    })
}

fn read_items<'a>(
    items: &mut Peekable<impl Iterator<Item = Pair<'a, Rule>>>,
    set: InstructionSet,
) -> Result<Module, Diagnostic> {
    let (main_span, main_index) = heading(items, Rule::main_index, "main index: N")?;
    let area = heading(items, Rule::method_area, "method area: N bytes")?;
    let bytes = numbers(items, area, "byte", u8::MAX.into())?
        .into_iter()
        .map(|byte| byte as u8)
        .collect();
    let pool = heading(items, Rule::constant_pool, "constant pool: N words")?;
    let words = numbers(items, pool, "word", u32::MAX)?;

    let main_header = words.get(main_index).map(|&address| address as usize);
    let constants = words
        .into_iter()
        .map(|word| Constant {
            value: word as i32,
            name: None,
        })
        .collect();
    let mut module = Module {
        bytes,
        set,
        constants,
        messages: Vec::new(),
        methods: Vec::new(),
        main: 0,
        has_method_ends: false,
    };
    let Some(main_header) =
        main_header.filter(|header| header.saturating_add(4) <= module.bytes.len())
    else {
        return Err(Diagnostic::error(
            crate::source::codes::UNSORTED,
            main_span,
            "the main index doesn't lead through the constant pool to a method",
        ));
    };
    discover_methods(&mut module, Some(main_header), &BTreeMap::new());
    Ok(module)
}

fn heading<'a>(
    items: &mut impl Iterator<Item = Pair<'a, Rule>>,
    rule: Rule,
    form: &str,
) -> Result<(Span, usize), Diagnostic> {
    let item = items.next();
    let span = item
        .clone()
        .map(|item| Word::from(item).span)
        .unwrap_or_default();
    let number = item
        .filter(|item| item.as_rule() == rule)
        .map(|item| item.into_inner().as_str().parse().unwrap_or(usize::MAX));
    let missing = || {
        Diagnostic::error(
            crate::source::codes::UNSORTED,
            span,
            format!("bytecode file not recognized: `{form}` should stand here"),
        )
    };
    Ok((
        span,
        number.ok_or_else(|| missing().with_hint("make the file again with `stackstep asm`"))?,
    ))
}

fn numbers<'a>(
    items: &mut Peekable<impl Iterator<Item = Pair<'a, Rule>>>,
    (heading, announced): (Span, usize),
    unit: &str,
    highest: u32,
) -> Result<Vec<u32>, Diagnostic> {
    let number = |word: Word| {
        let digits = word
            .text
            .strip_prefix("0x")
            .or(word.text.strip_prefix("0X"))
            .unwrap_or(word.text);
        let number = u32::from_str_radix(digits, 16)
            .ok()
            .filter(|&number| number <= highest);
        number.ok_or_else(|| {
            Diagnostic::error(
                crate::source::codes::UNSORTED,
                word.span,
                format!("`{}` is not a {unit} in hex", clip(word.text)),
            )
        })
    };
    let words =
        std::iter::from_fn(|| items.next_if(|item| item.as_rule() == Rule::item)).map(Word::from);
    let numbers = words.map(number).collect::<Result<Vec<_>, _>>()?;
    if numbers.len() != announced {
        return Err(Diagnostic::error(
            crate::source::codes::UNSORTED,
            heading,
            format!(
                "this announces {}, but {} follow",
                count(announced, unit),
                numbers.len()
            ),
        ));
    }
    Ok(numbers)
}

pub fn disassemble(module: &Module) -> Disassembly<'_> {
    let mut out = Disassembly::new(module, "//", &[]);
    for (index, method) in module.methods.iter().enumerate() {
        out.statement(method.header, "", &format!(".method {}", method.name));
        out.line(format!(
            ".args {}\n.locals {}",
            method.arguments, method.locals
        ));
        out.code(index, |instruction, mut operands| {
            for ((operand, value), text) in instruction.typed_operands().zip(&mut operands) {
                let builtin = Aarhus::BUILTINS
                    .iter()
                    .find(|builtin| builtin.0 == value as usize);
                match (operand, builtin) {
                    (Operand::Local | Operand::WideLocal, _) => *text = value.to_string(),
                    (Operand::Method, Some(builtin)) => *text = builtin.1.into(),
                    _ => {}
                }
            }
            instruction.spelled(&operands, ", ")
        });
        out.line("");
    }
    out
}
