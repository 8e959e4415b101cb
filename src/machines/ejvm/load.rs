//! Reading and checking an executable, field by field.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use super::assemble::is_name;
use super::image::{Ejx, MAGIC, MAX_COUNT, VERSION, text_start};
use super::set;
use crate::machines::common::{Reader, not_an_executable};
use crate::machines::intvm::{Constant, Instruction, Method, Module, Operand};
use crate::source::words::quoted;
use crate::source::{Diagnostic, Place};

type Result<T> = std::result::Result<T, Diagnostic>;

/// A part of the file, under the specification's name for it.
pub struct Field {
    pub bytes: Range<usize>,
    pub name: &'static str,
    pub meaning: String,
}

struct Loader<'a> {
    reader: Reader<'a>,
    fields: Vec<Field>,
}

struct TableEntry {
    offset: usize,
    debug_address: usize,
    has_size: bool,
}

fn error<T>(offset: usize, message: String) -> Result<T> {
    Err(Diagnostic::error(
        crate::source::codes::UNSORTED,
        Place::Byte(offset),
        message,
    ))
}

/// The program, and its fields other than the code in the order of their offsets.
pub fn read(bytes: &[u8]) -> Result<(Ejx, Vec<Field>)> {
    let mut loader = Loader {
        reader: Reader::at(bytes, 0),
        fields: Vec::new(),
    };
    if loader.reader.take(MAGIC.len(), "magic")? != MAGIC {
        return Err(not_an_executable("eJVM"));
    }
    loader.fields.push(Field {
        bytes: 0..MAGIC.len(),
        name: "magic",
        meaning: "eJVM".into(),
    });
    let version = loader.number(1, "vno", |version| {
        format!("{}.{}", version >> 4, version & 15)
    })?;
    if version != usize::from(VERSION) {
        return error(
            4,
            format!(
                "vno gives version {}.{}, and only 1.0 is known",
                version >> 4,
                version & 15
            ),
        );
    }
    let (title_size, title_offset) = (loader.count(1, "pnsize")?, loader.address("pnoff")?);
    if bytes.len() != title_offset + title_size {
        let message = format!(
            "the file has {} bytes, but pnoff + pnsize is {}",
            bytes.len(),
            title_offset + title_size
        );
        return Err(
            Diagnostic::error(crate::source::codes::UNSORTED, Place::Byte(6), message)
                .with_hint("it was damaged or cut short: assemble or copy it again"),
        );
    }
    let (method_count, constant_count) = (loader.count(1, "mcnt")?, loader.count(1, "ccnt")?);
    let error_count = loader.count(1, "errcnt")?;
    if method_count == 0 {
        return error(10, "mcnt is 0, so there is no main method".into());
    }

    let set = set::instructions();
    let (constants, messages, methods) = Default::default();
    let mut module = Module {
        bytes: bytes.into(),
        set,
        constants,
        messages,
        methods,
        main: 0,
        has_method_ends: true,
    };
    let text = text_start(method_count, constant_count)..title_offset;
    let mut entries = (0..method_count)
        .map(|_| loader.method(&mut module, &text))
        .collect::<Result<Vec<_>>>()?;
    for index in 0..constant_count {
        let value = loader.number(2, "ctbl", |value| {
            format!("constant {index}: {}", value as i16)
        })?;
        module.constants.push(Constant {
            value: (value as i16).into(),
            name: Some(format!("CONSTANT{index}")),
        });
    }
    let debug_pool = loader.debug_blocks(&mut module, &mut entries, title_offset)?;
    let (text_end, errors_start) = match debug_pool {
        Some(pool) => (pool.start, pool.end),
        None => find_error_table(&module, error_count, title_offset).map(|start| (start, start))?,
    };
    settle_method_ends(&mut module, &entries, text_end)?;
    module.messages = loader.messages(bytes, errors_start..title_offset, error_count)?;
    module
        .methods
        .iter()
        .try_for_each(|method| check_code(&module, method))?;
    let title = loader.text(title_size, "pname")?;
    loader.fields.sort_by_key(|field| field.bytes.start);
    Ok((Ejx { title, module }, loader.fields))
}

impl Loader<'_> {
    fn number(
        &mut self,
        size: usize,
        name: &'static str,
        meaning: impl Fn(usize) -> String,
    ) -> Result<usize> {
        let start = self.reader.offset;
        let number = self.reader.number(size, name)?;
        self.fields.push(Field {
            bytes: start..start + size,
            name,
            meaning: meaning(number),
        });
        Ok(number)
    }

    fn count(&mut self, size: usize, name: &'static str) -> Result<usize> {
        self.number(size, name, |number| number.to_string())
    }

    fn address(&mut self, name: &'static str) -> Result<usize> {
        self.number(4, name, |address| format!("0x{address:X}"))
    }

    fn text(&mut self, size: usize, name: &'static str) -> Result<String> {
        let start = self.reader.offset;
        if !size.is_multiple_of(2) {
            return error(
                start,
                format!("{name} has {size} bytes, but UTF-16 takes an even number"),
            );
        }
        let text = encoding_rs::UTF_16BE
            .decode_without_bom_handling(self.reader.take(size, name)?)
            .0
            .into_owned();
        self.fields.push(Field {
            bytes: start..start + size,
            name,
            meaning: quoted(&text),
        });
        Ok(text)
    }

    fn method(&mut self, module: &mut Module, text: &Range<usize>) -> Result<TableEntry> {
        let (index, offset) = (module.methods.len(), self.reader.offset);
        let start = self.address("maddr")?;
        let (arguments, locals) = (self.count(1, "pcnt")?, self.count(1, "lcnt")?);
        let debug_address = self.address("dbgaddr")?;
        if !text.contains(&start) || (index == 0 && start != text.start) {
            return error(
                offset,
                format!(
                    "maddr of method {index} is 0x{start:X}, which is not where its code can start"
                ),
            );
        } else if index == 0 && arguments > 0 {
            return error(
                offset + 4,
                format!("pcnt of main is {arguments}, but main has no parameters"),
            );
        } else if arguments + locals > MAX_COUNT {
            return error(
                offset + 4,
                format!("pcnt + lcnt of method {index} is more than {MAX_COUNT}"),
            );
        } else if debug_address != 0 && !(start..text.end).contains(&debug_address) {
            return error(
                offset + 6,
                format!("dbgaddr of method {index} is 0x{debug_address:X}, outside the debug pool"),
            );
        }
        let name = if index == 0 {
            "main".into()
        } else {
            format!("method{index}")
        };
        module.methods.push(Method {
            name,
            header: start,
            code: start..start,
            arguments,
            locals,
            variable_names: BTreeMap::new(),
        });
        Ok(TableEntry {
            offset,
            debug_address,
            has_size: false,
        })
    }

    /// The bytes that the blocks cover, if there are any.
    fn debug_blocks(
        &mut self,
        module: &mut Module,
        entries: &mut [TableEntry],
        limit: usize,
    ) -> Result<Option<Range<usize>>> {
        let mut pool: Option<Range<usize>> = None;
        for (index, entry) in entries
            .iter_mut()
            .enumerate()
            .filter(|(_, entry)| entry.debug_address != 0)
        {
            self.reader.offset = entry.debug_address;
            let (name_size, code_size) = (self.count(1, "mnsize")?, self.count(2, "msize")?);
            let name = self.text(name_size, "mname")?;
            if self.reader.offset > limit {
                return error(
                    entry.debug_address,
                    format!("mnsize of method {index} reaches past pnoff"),
                );
            }
            if index > 0
                && is_name(&name)
                && module.methods.iter().all(|method| method.name != name)
            {
                module.methods[index].name = name;
            }
            module.methods[index].code.end += code_size;
            entry.has_size = true;
            let block = entry.debug_address..self.reader.offset;
            pool = Some(pool.map_or(block.clone(), |pool| {
                pool.start.min(block.start)..pool.end.max(block.end)
            }));
        }
        Ok(pool)
    }

    fn messages(
        &mut self,
        bytes: &[u8],
        table: Range<usize>,
        count: usize,
    ) -> Result<Vec<(String, String)>> {
        let Some(width) = size_width(bytes, table.clone(), count) else {
            return error(
                table.start,
                format!("errtbl doesn't hold errcnt = {count} messages that end at pnoff"),
            );
        };
        self.reader.offset = table.start;
        let mut message = |index: usize| {
            let size = self.count(width, "emsize")?;
            Ok((format!("ERROR{index}"), self.text(size, "emsg")?))
        };
        (0..count).map(&mut message).collect()
    }
}

/// The specification gives a message's size two bytes in one table and one in another. This is which fits.
fn size_width(bytes: &[u8], table: Range<usize>, count: usize) -> Option<usize> {
    [2, 1].into_iter().find(|&width| {
        let skip_message = |at: usize, _| {
            let size = Reader::at(bytes, at)
                .number(width, "emsize")
                .ok()
                .filter(|size| size.is_multiple_of(2))?;
            Some(at + width + size).filter(|&end| end <= table.end)
        };
        (0..count).try_fold(table.start, skip_message) == Some(table.end)
    })
}

/// Without debug blocks, nothing says where the last method ends and the error table starts.
fn find_error_table(module: &Module, count: usize, title_offset: usize) -> Result<usize> {
    let start = module
        .methods
        .iter()
        .map(|method| method.code.start)
        .max()
        .unwrap_or(0);
    let decode = |at: usize| {
        module
            .decode(at, false)
            .ok()
            .filter(|found| at >= start && found.end() <= title_offset)
    };
    let (mut reached, mut pending, mut reachable_end) = (HashSet::new(), vec![start], start);
    while let Some(at) = pending.pop() {
        if reached.insert(at)
            && let Some(instruction) = decode(at)
        {
            reachable_end = reachable_end.max(instruction.end());
            pending.extend(
                instruction
                    .target()
                    .into_iter()
                    .chain(instruction.falls_through().then(|| instruction.end())),
            );
        }
    }
    let boundaries = || {
        std::iter::successors(Some(start), |&at| {
            decode(at).map(|instruction| instruction.end())
        })
    };
    let fits = |&at: &usize| size_width(&module.bytes, at..title_offset, count).is_some();
    // Code that runs past its end seems to reach into the table, so the second try starts earlier.
    boundaries()
        .filter(|&at| at >= reachable_end)
        .find(fits)
        .or_else(|| boundaries().skip(1).find(fits))
        .ok_or_else(|| {
            let message = format!(
                "text has no instruction here, and errtbl with errcnt = {count} messages doesn't fit either"
            );
            Diagnostic::error(crate::source::codes::UNSORTED, Place::Byte(boundaries().last().unwrap_or(start)), message)
        })
}

fn settle_method_ends(module: &mut Module, entries: &[TableEntry], text_end: usize) -> Result<()> {
    let starts: Vec<usize> = module
        .methods
        .iter()
        .map(|method| method.code.start)
        .collect();
    for (index, (method, entry)) in module.methods.iter_mut().zip(entries).enumerate() {
        let start = method.code.start;
        if start >= text_end || starts[..index].contains(&start) {
            return error(
                entry.offset,
                format!("maddr of method {index} is 0x{start:X}, where it has no code of its own"),
            );
        }
        let limit = starts
            .iter()
            .copied()
            .filter(|&other| other > start)
            .fold(text_end, usize::min);
        if !entry.has_size {
            method.code.end = limit;
        } else if method.code.end > limit {
            return error(
                entry.debug_address + 1,
                format!("msize of method {index} reaches past its code"),
            );
        }
    }
    Ok(())
}

fn check_code(module: &Module, method: &Method) -> Result<()> {
    let mut instructions: Vec<Instruction> = Vec::new();
    let mut at = method.code.start;
    while at < method.code.end {
        let instruction = module
            .set
            .decode(&module.bytes[..method.code.end], at, false);
        let instruction = instruction
            .or_else(|cause| error(at, format!("text of `{}`: {cause}", method.name)))?;
        at = instruction.end();
        instructions.push(instruction);
    }
    for instruction in &instructions {
        let complain = |what: String| {
            error(
                instruction.address + 1,
                format!(
                    "text of `{}`: {} {what}",
                    method.name, instruction.entry.mnemonic
                ),
            )
        };
        for (operand, index) in instruction.typed_operands() {
            let (count, field) = match operand {
                Operand::Local => (method.slots(), "pcnt + lcnt"),
                Operand::Method => (module.methods.len(), "mcnt"),
                Operand::Constant => (module.constants.len(), "ccnt"),
                Operand::Message => (module.messages.len(), "errcnt"),
                Operand::Mode => (2, "the number of output modes"),
                _ => continue,
            };
            if index as usize >= count {
                return complain(format!("has index {index}, but {field} is {count}"));
            }
        }
        if let Some(target) = instruction
            .target()
            .filter(|&target| target != method.code.end)
            && instructions
                .binary_search_by_key(&target, |other| other.address)
                .is_err()
        {
            return complain(format!(
                "has offset {}, which leads to no instruction of the method",
                instruction.operands[0]
            ));
        }
    }
    Ok(())
}
