//! The `.ijvm` file, with goJASM's optional symbol blocks.

use std::collections::{BTreeMap, HashSet};

use super::disassemble::disassemble;
use crate::machines::common::{Reader, not_an_executable};
use crate::machines::intvm::{Constant, InstructionSet, Label, Method, Module, discover_methods};
use crate::model::{Executable, ExecutableOptions};
use crate::source::{Diagnostic, Place};

pub const MAGIC: &[u8] = &[0x1D, 0xEA, 0xDF, 0xAD];
const POOL_ORIGIN: usize = 0x1_0000;
const METHOD_SYMBOLS: usize = 0xEEEE_EEEE;
const LABEL_SYMBOLS: usize = 0xFFFF_FFFF;

/// A disassembly has a line for each, and a few damaged headers can declare billions.
const MAX_VARIABLES: usize = 1 << 22;

pub struct Binary {
    pub module: Module,
    pub labels: Vec<Label>,
}

impl Executable for Binary {
    fn extension(&self) -> &'static str {
        "ijvm"
    }

    fn to_bytes(&self, options: ExecutableOptions) -> Vec<u8> {
        let Self { module, labels } = self;
        let word = |number: usize| (number as u32).to_be_bytes();
        let block = |origin: usize, content: Vec<u8>| {
            [&word(origin)[..], &word(content.len()), &content].concat()
        };
        let pool = module
            .constants
            .iter()
            .flat_map(|constant| constant.value.to_be_bytes())
            .collect();
        let mut bytes = [
            MAGIC,
            &block(POOL_ORIGIN, pool),
            &block(0, module.bytes.clone()),
        ]
        .concat();
        if options.symbols == Some(true) {
            let symbol =
                |address: usize, name: &str| [&word(address)[..], name.as_bytes(), &[0]].concat();
            let label = |label: &Label| {
                symbol(
                    label.address,
                    &format!("{}#{}", module.methods[label.method].name, label.name),
                )
            };
            bytes.extend(block(
                METHOD_SYMBOLS,
                module
                    .methods
                    .iter()
                    .flat_map(|method| symbol(method.header, &method.name))
                    .collect(),
            ));
            bytes.extend(block(
                LABEL_SYMBOLS,
                labels.iter().flat_map(label).collect(),
            ));
        }
        bytes
    }

    fn disassemble(&self) -> String {
        disassemble(&self.module, &self.labels).text
    }
}

/// The program, and warnings about its symbols.
pub fn read(bytes: &[u8], set: InstructionSet) -> Result<(Binary, Vec<Diagnostic>), Diagnostic> {
    let mut reader = Reader::at(bytes, 0);
    if reader.take(MAGIC.len(), "the magic number")? != MAGIC {
        return Err(not_an_executable("1DEADFAD"));
    }
    let (words, rest) = read_block(&mut reader, "the constant pool")?.1.as_chunks();
    if !rest.is_empty() {
        return Err(Diagnostic::error(
            crate::source::codes::UNSORTED,
            Place::Byte(8),
            "the constant pool's size is not a multiple of 4",
        ));
    }
    let constants = words
        .iter()
        .map(|&word| Constant {
            value: i32::from_be_bytes(word),
            name: None,
        })
        .collect();
    let text = read_block(&mut reader, "the text block")?.1.into();
    let mut module = Module {
        bytes: text,
        set,
        constants,
        messages: Vec::new(),
        methods: Vec::new(),
        main: 0,
        has_method_ends: true,
    };

    let (mut method_names, mut labels) = (BTreeMap::new(), Vec::new());
    let warnings = read_symbols(&mut reader, &mut method_names, &mut labels)
        .err()
        .map(|error| {
            Diagnostic::warning(
                crate::source::codes::UNSORTED,
                error.place,
                format!("some symbols are ignored: {}", error.message),
            )
        });
    discover_methods(&mut module, None, &method_names);
    if module.methods.iter().map(Method::slots).sum::<usize>() > MAX_VARIABLES {
        let message =
            format!("the methods' headers declare more than {MAX_VARIABLES} variables in all");
        return Err(Diagnostic::error(
            crate::source::codes::UNSORTED,
            Place::WholeFile,
            message,
        ));
    }
    Ok((Binary { module, labels }, warnings.into_iter().collect()))
}

fn read_block<'a>(reader: &mut Reader<'a>, name: &str) -> Result<(usize, &'a [u8]), Diagnostic> {
    let origin = reader.number(4, &format!("the origin of {name}"))?;
    let size = reader.number(4, &format!("the size of {name}"))?;
    Ok((origin, reader.take(size, name)?))
}

/// Keeps only names that source could use again. A label's method is settled by its address, later.
fn read_symbols(
    reader: &mut Reader,
    methods: &mut BTreeMap<usize, String>,
    labels: &mut Vec<Label>,
) -> Result<(), Diagnostic> {
    let mut seen = HashSet::new();
    while !reader.is_at_end() {
        let start = reader.offset;
        let (tag, mut entries) = read_block(reader, "a block after the text")?;
        while matches!(tag, METHOD_SYMBOLS | LABEL_SYMBOLS) && !entries.is_empty() {
            let entry = entries.split_first_chunk().and_then(|(address, rest)| {
                Some((address, std::ffi::CStr::from_bytes_until_nul(rest).ok()?))
            });
            let (&address, name) = entry.ok_or_else(|| {
                Diagnostic::error(
                    crate::source::codes::UNSORTED,
                    Place::Byte(start),
                    "a symbol is cut short",
                )
            })?;
            entries = &entries[4 + name.count_bytes() + 1..];
            let (address, name) = (u32::from_be_bytes(address) as usize, name.to_string_lossy());
            let is_plain = !name.ends_with('#')
                && !name.contains("//")
                && name
                    .chars()
                    .all(|c| c.is_ascii_graphic() && !":,()'\"".contains(c) || c.is_alphanumeric());
            if name.is_empty()
                || !is_plain
                || !seen.insert(name.clone())
                || (address == 0 && name == "main")
            {
                continue;
            }
            match name.split_once('#') {
                _ if tag == METHOD_SYMBOLS => drop(methods.insert(address, name.into())),
                Some((_, label)) => labels.push(Label {
                    method: 0,
                    address,
                    name: label.into(),
                }),
                None => {}
            }
        }
    }
    Ok(())
}
