//! Reading and checking an executable. Errors call each field by the specification's name for it.

mod code;
mod error_table;
mod fields;
mod methods;

pub use self::fields::Field;
use self::fields::FieldReader;
use self::methods::MethodTable;
use super::image::{Ejx, MAGIC, VERSION, text_start};
use super::set;
use crate::machines::common::not_an_executable;
use crate::machines::intvm::{Constant, Module};
use crate::source::{Diagnostic, Place, codes};

/// An executable that is fit to run.
pub struct Loaded {
    pub ejx: Ejx,
    /// Its fields other than the code, in the order of their offsets.
    pub fields: Vec<Field>,
}

/// The fields of fixed size at the start of the file.
struct Header {
    title_size: usize,
    title_offset: usize,
    methods: usize,
    constants: usize,
    errors: usize,
}

/// Reads an executable, or tells the first thing that is wrong with it.
pub fn read(bytes: &[u8]) -> Result<Loaded, Diagnostic> {
    let mut reader = FieldReader::new(bytes);
    let header = read_header(&mut reader, bytes.len())?;
    let title_offset = header.title_offset;
    let after_tables = text_start(header.methods, header.constants)..title_offset;
    let mut methods = MethodTable::read(&mut reader, header.methods, &after_tables)?;
    let constants = read_constants(&mut reader, header.constants)?;

    let set = set::instructions();
    let before_title = &bytes[..title_offset];
    let debug_pool = match methods.read_debug_blocks(&mut reader, title_offset)? {
        Some(pool) => pool,
        None => {
            let last_method = methods.last_start();
            let start = error_table::find(&set, before_title, last_method, header.errors)?;
            start..start
        }
    };
    let methods = methods.into_methods(debug_pool.start)?;
    let messages = error_table::read(&mut reader, before_title, debug_pool.end, header.errors)?;
    let module = Module {
        constants,
        messages,
        methods,
        ..Module::new(bytes.into(), set)
    };
    code::check(&module)?;
    let title = reader.text(header.title_size, "pname")?;
    Ok(Loaded {
        ejx: Ejx { title, module },
        fields: reader.into_fields(),
    })
}

fn read_header(reader: &mut FieldReader, file_size: usize) -> Result<Header, Diagnostic> {
    if reader.ascii(MAGIC.len(), "magic")? != MAGIC {
        return Err(not_an_executable("eJVM"));
    }
    let version_at = reader.offset();
    let version = reader.number(1, "vno", version_text)?;
    if version != usize::from(VERSION) {
        let version = version_text(version);
        let message = format!("vno gives version {version}, and only 1.0 is known");
        let place = Place::Byte(version_at);
        return Err(Diagnostic::error(codes::UNSUPPORTED, place, message));
    }

    let title_size = reader.count(1, "pnsize")?;
    let title_offset_at = reader.offset();
    let title_offset = reader.address("pnoff")?;
    let stated_size = title_offset.saturating_add(title_size);
    if file_size != stated_size {
        let message =
            format!("the file has {file_size} bytes, but pnoff + pnsize is {stated_size}");
        let hint = "perhaps it was damaged or cut short: assemble or copy it again";
        return Err(damaged(title_offset_at, message).with_hint(hint));
    }

    let counts_at = reader.offset();
    let header = Header {
        title_size,
        title_offset,
        methods: reader.count(1, "mcnt")?,
        constants: reader.count(1, "ccnt")?,
        errors: reader.count(1, "errcnt")?,
    };
    if header.methods == 0 {
        return Err(damaged(counts_at, "mcnt is 0, so there is no main method"));
    }
    Ok(header)
}

fn version_text(version: usize) -> String {
    format!("{}.{}", version >> 4, version & 0xF)
}

fn read_constants(reader: &mut FieldReader, count: usize) -> Result<Vec<Constant>, Diagnostic> {
    let mut constants = Vec::new();
    for index in 0..count {
        let meaning = |bits| format!("constant {index}: {}", bits as i16);
        let bits = reader.number(2, "ctbl", meaning)?;
        constants.push(Constant {
            value: i32::from(bits as i16),
            name: Some(format!("CONSTANT{index}")),
        });
    }
    Ok(constants)
}

/// The error for a field that contradicts the format or another field.
fn damaged(offset: usize, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(codes::DAMAGED_EXECUTABLE, Place::Byte(offset), message)
}
