//! The `.bc` file, which is text: three headings, with the code and the pool in hex under them.

use std::collections::BTreeMap;
use std::sync::Arc;

use pest_derive::Parser;

use super::disassemble;
use crate::machines::common::{Items, Node};
use crate::machines::intvm::{
    Constant, InstructionSet, METHOD_HEADER_BYTES, Module, discover_methods,
};
use crate::model::{Executable, ExecutableOptions};
use crate::source::words::{clip, count};
use crate::source::{Diagnostic, Rejection, Source, Span, codes, decode};

#[derive(Parser)]
#[grammar = "../grammar/common.pest"]
#[grammar = "../grammar/ijvm-bytecode.pest"]
struct Grammar;

const BYTES_IN_A_ROW: usize = 16;

/// Enough of a file's start for its first heading, even in UTF-16.
const HEADING_BYTES: usize = 64;

/// What a `.bc` file holds.
pub struct Bytecode {
    pub module: Arc<Module>,
}

impl Executable for Bytecode {
    fn extension(&self) -> &'static str {
        "bc"
    }

    fn to_bytes(&self, _: ExecutableOptions) -> Vec<u8> {
        let module = &self.module;
        let main_header = module.methods[module.main].header;
        let mut pool = module.constants.iter();
        let main_index = pool.position(|word| word.value as usize == main_header);
        let main_index = main_index.expect("the pool has a word for main");

        let mut text = format!("main index: {main_index}\n");
        text += &format!("method area: {} bytes\n", module.bytes.len());
        text += &hex_rows(&module.bytes);
        text += &format!("constant pool: {} words\n", module.constants.len());
        for word in &module.constants {
            text += &format!("{:08x}\n", word.value);
        }
        text.into()
    }

    fn disassemble(&self) -> String {
        disassemble::text(&self.module)
    }
}

/// The method area, laid out to the byte as the course's assembler does it.
fn hex_rows(bytes: &[u8]) -> String {
    let mut text = String::new();
    for (index, byte) in bytes.iter().enumerate() {
        text += &format!("{byte:02x}");
        let written = index + 1;
        let starts_new_row = written.is_multiple_of(BYTES_IN_A_ROW) && written < bytes.len();
        text.push(if starts_new_row { '\n' } else { ' ' });
    }
    // A full last row runs on into the next heading.
    if !bytes.len().is_multiple_of(BYTES_IN_A_ROW) {
        text.push('\n');
    }
    text
}

/// Whether a file starts as bytecode does.
pub fn has_heading(bytes: &[u8]) -> bool {
    let start = decode(&bytes[..bytes.len().min(HEADING_BYTES)]);
    let without_blanks: String = start.split_whitespace().collect();
    without_blanks.starts_with("mainindex:")
}

/// Reads a file up to its first error.
pub fn read(source: Source, set: InstructionSet) -> Result<Module, Rejection> {
    let module = Reader::new(&source).module(set);
    module.map_err(|error| Rejection {
        source,
        diagnostics: vec![error],
    })
}

struct Reader<'a> {
    items: Items<'a, Grammar, Rule>,
    /// The first item that has not been used, unless the file has ended.
    current: Option<Node<'a, Rule>>,
}

/// A line such as `method area: 40 bytes`.
struct Heading {
    span: Span,
    /// `None` if it is too large to count anything.
    number: Option<usize>,
}

impl<'a> Reader<'a> {
    fn new(source: &'a Source) -> Self {
        let mut reader = Self {
            items: Items::of(Rule::item, source),
            current: None,
        };
        reader.advance();
        reader
    }

    fn advance(&mut self) {
        self.current = self.items.next().and_then(|item| {
            let item = item.expect("any text is an item of bytecode");
            item.children().find(|node| node.rule() != Rule::EOI)
        });
    }

    fn module(&mut self, set: InstructionSet) -> Result<Module, Diagnostic> {
        let main_index = self.heading(Rule::main_index, "main index: N")?;
        let method_area = self.heading(Rule::method_area, "method area: N bytes")?;
        let bytes: Vec<u8> = self.numbers(&method_area, "byte")?;
        let constant_pool = self.heading(Rule::constant_pool, "constant pool: N words")?;
        let words: Vec<u32> = self.numbers(&constant_pool, "word")?;

        let main_header = match main_index.number.and_then(|index| words.get(index)) {
            Some(&address) if has_header_at(&bytes, address as usize) => address as usize,
            _ => {
                let message = "the main index doesn't lead through the constant pool to a method";
                return Err(damaged(main_index.span, message));
            }
        };
        let constants = words.into_iter().map(|word| Constant {
            value: word as i32,
            name: None,
        });
        let mut module = Module {
            constants: constants.collect(),
            has_method_ends: false,
            ..Module::new(bytes, set)
        };
        discover_methods(&mut module, Some(main_header), &BTreeMap::new());
        Ok(module)
    }

    /// `form` is how an error shows the heading.
    fn heading(&mut self, rule: Rule, form: &str) -> Result<Heading, Diagnostic> {
        let node = match self.current.take() {
            Some(node) if node.rule() == rule => node,
            other => {
                let place = other.map(|node| node.span()).unwrap_or_default();
                let message = format!("bytecode file not recognized: `{form}` should stand here");
                let error = Diagnostic::error(codes::NOT_AN_EXECUTABLE, place, message);
                return Err(error.with_hint("make the file again with `stackstep asm`"));
            }
        };
        self.advance();
        let digits = node.child(Rule::count).expect("a heading has a number");
        Ok(Heading {
            span: node.span(),
            number: digits.text().parse().ok(),
        })
    }

    /// The numbers under a heading. `unit` is what an error calls one.
    fn numbers<N: TryFrom<u32>>(
        &mut self,
        heading: &Heading,
        unit: &str,
    ) -> Result<Vec<N>, Diagnostic> {
        let mut numbers = Vec::new();
        while let Some(node) = &self.current
            && matches!(node.rule(), Rule::number | Rule::other)
        {
            let Some(number) = hex_value(node) else {
                let message = format!("`{}` is not a {unit} in hex", clip(node.text()));
                return Err(damaged(node.span(), message));
            };
            numbers.push(number);
            self.advance();
        }
        if heading.number != Some(numbers.len()) {
            let found = count(numbers.len(), unit);
            let message = format!("this count is wrong: the file has {found} here");
            return Err(damaged(heading.span, message));
        }
        Ok(numbers)
    }
}

fn hex_value<N: TryFrom<u32>>(node: &Node<Rule>) -> Option<N> {
    let digits = node.child(Rule::hex)?;
    let value = u32::from_str_radix(digits.text(), 16).ok()?;
    N::try_from(value).ok()
}

fn has_header_at(bytes: &[u8], address: usize) -> bool {
    address.saturating_add(METHOD_HEADER_BYTES) <= bytes.len()
}

fn damaged(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(codes::DAMAGED_EXECUTABLE, span, message)
}
