//! The method table, and the debug blocks that give the methods' names and sizes.

use std::collections::HashSet;
use std::ops::Range;

use super::damaged;
use super::fields::FieldReader;
use crate::machines::ejvm::assemble::MAIN;
use crate::machines::ejvm::limits::MAX_COUNT;
use crate::machines::ejvm::parse::is_name;
use crate::machines::intvm::{Method, SlotNames};
use crate::source::Diagnostic;

/// What the file says of each method. There is at least one.
pub struct MethodTable {
    entries: Vec<TableEntry>,
}

struct TableEntry {
    /// Where the entry itself lies.
    offset: usize,
    start: usize,
    arguments: usize,
    locals: usize,
    /// 0 if the method has no debug block.
    debug_address: usize,
    debug_block: Option<DebugBlock>,
}

struct DebugBlock {
    name: String,
    code_size: usize,
    /// Where the field for that size lies.
    code_size_at: usize,
}

impl MethodTable {
    /// Reads `count` entries, whose addresses have to lie in `after_tables`.
    pub fn read(
        reader: &mut FieldReader,
        count: usize,
        after_tables: &Range<usize>,
    ) -> Result<Self, Diagnostic> {
        let mut entries = Vec::new();
        for index in 0..count {
            entries.push(read_entry(reader, index, after_tables)?);
        }
        Ok(Self { entries })
    }

    /// The address of the method that lies last in the file.
    pub fn last_start(&self) -> usize {
        let starts = self.entries.iter().map(|entry| entry.start);
        starts.max().expect("there is a main method")
    }

    /// Reads the debug blocks, and returns the bytes that they cover if there are any.
    pub fn read_debug_blocks(
        &mut self,
        reader: &mut FieldReader,
        title_offset: usize,
    ) -> Result<Option<Range<usize>>, Diagnostic> {
        let mut pool: Option<Range<usize>> = None;
        for (index, entry) in self.entries.iter_mut().enumerate() {
            let start = entry.debug_address;
            if start == 0 {
                continue;
            }
            reader.seek(start);
            entry.debug_block = Some(read_debug_block(reader)?);
            let end = reader.offset();
            if end > title_offset {
                let message = format!("mnsize of method {index} reaches past pnoff");
                return Err(damaged(start, message));
            }
            let pool = pool.get_or_insert(start..end);
            pool.start = pool.start.min(start);
            pool.end = pool.end.max(end);
        }
        Ok(pool)
    }

    /// The methods, given where the code of the last one has to end.
    pub fn into_methods(self, code_end: usize) -> Result<Vec<Method>, Diagnostic> {
        let mut methods = Vec::new();
        for (index, name) in self.names().into_iter().enumerate() {
            let entry = &self.entries[index];
            methods.push(Method {
                name,
                header: entry.start,
                code: self.code_of(index, code_end)?,
                arguments: entry.arguments,
                locals: entry.locals,
                variable_names: SlotNames::default(),
            });
        }
        Ok(methods)
    }

    /// A name for each method that source could use: its own if it has one, or else its number.
    fn names(&self) -> Vec<String> {
        // Every real name is claimed before any is made up, as a real one may look like `method2`.
        let mut taken = HashSet::from([MAIN]);
        let mut own_names = vec![Some(MAIN)];
        for entry in &self.entries[1..] {
            match &entry.debug_block {
                Some(block) if is_name(&block.name) && !taken.contains(block.name.as_str()) => {
                    taken.insert(&block.name);
                    own_names.push(Some(&block.name));
                }
                _ => own_names.push(None),
            }
        }
        let mut names = Vec::new();
        for (index, own_name) in own_names.into_iter().enumerate() {
            match own_name {
                Some(name) => names.push(name.into()),
                None => names.push(made_up_name(index, &taken)),
            }
        }
        names
    }

    /// Without a debug block, a method's code goes on until the next method's.
    fn code_of(&self, index: usize, code_end: usize) -> Result<Range<usize>, Diagnostic> {
        let entry = &self.entries[index];
        let start = entry.start;
        let earlier = &self.entries[..index];
        if start >= code_end || earlier.iter().any(|other| other.start == start) {
            let message =
                format!("maddr of method {index} is 0x{start:X}, where it has no code of its own");
            return Err(damaged(entry.offset, message));
        }
        let mut limit = code_end;
        for other in &self.entries {
            if other.start > start {
                limit = limit.min(other.start);
            }
        }
        let Some(block) = &entry.debug_block else {
            return Ok(start..limit);
        };
        if start + block.code_size > limit {
            let message = format!("msize of method {index} reaches past its code");
            return Err(damaged(block.code_size_at, message));
        }
        Ok(start..start + block.code_size)
    }
}

fn made_up_name(index: usize, taken: &HashSet<&str>) -> String {
    let mut name = format!("method{index}");
    while taken.contains(name.as_str()) {
        name.push('_');
    }
    name
}

fn read_entry(
    reader: &mut FieldReader,
    index: usize,
    after_tables: &Range<usize>,
) -> Result<TableEntry, Diagnostic> {
    let offset = reader.offset();
    let start = reader.address("maddr")?;
    let arguments_at = reader.offset();
    let arguments = reader.count(1, "pcnt")?;
    let locals = reader.count(1, "lcnt")?;
    let debug_address_at = reader.offset();
    let debug_address = reader.address("dbgaddr")?;

    let is_main = index == 0;
    if !after_tables.contains(&start) || (is_main && start != after_tables.start) {
        let message = format!(
            "maddr of method {index} is 0x{start:X}, which is not where its code can start"
        );
        return Err(damaged(offset, message));
    }
    if is_main && arguments > 0 {
        let message = format!("pcnt of main is {arguments}, but main has no parameters");
        return Err(damaged(arguments_at, message));
    }
    if arguments + locals > MAX_COUNT {
        let message = format!("pcnt + lcnt of method {index} is more than {MAX_COUNT}");
        return Err(damaged(arguments_at, message));
    }
    if debug_address != 0 && !(start..after_tables.end).contains(&debug_address) {
        let message =
            format!("dbgaddr of method {index} is 0x{debug_address:X}, outside the debug pool");
        return Err(damaged(debug_address_at, message));
    }
    Ok(TableEntry {
        offset,
        start,
        arguments,
        locals,
        debug_address,
        debug_block: None,
    })
}

fn read_debug_block(reader: &mut FieldReader) -> Result<DebugBlock, Diagnostic> {
    let name_size = reader.count(1, "mnsize")?;
    let code_size_at = reader.offset();
    let code_size = reader.count(2, "msize")?;
    Ok(DebugBlock {
        name: reader.text(name_size, "mname")?,
        code_size,
        code_size_at,
    })
}
