//! Tanenbaum's Mic-1, a cycle at a time: `.mal` microcode, and the IJVM program that it interprets.
//!
//! 1. `parse` and `assemble` make a control `store` from source, or the store is read from a file.
//! 2. `program` loads the IJVM program as `jas` or `ijvm` does, but only for its bytes and names.
//! 3. `op` decodes each word once, and `execute` runs the ops on the `state`.
//! 4. `inspect`, `explain`, `data_path` and `faults` put the state and the next cycle into words.
//! 5. `audit` holds each standard instruction to its meaning, and `costs` counts its cycles.

mod alu;
mod assemble;
mod audit;
mod code;
mod codes;
mod costs;
mod cycle;
mod data_path;
mod dialect;
mod disassemble;
mod editor;
mod execute;
mod explain;
mod faults;
mod flow;
mod frames;
mod gauges;
mod inspect;
mod listing;
mod memory;
mod microinstruction;
mod neighbours;
mod op;
mod parse;
mod program;
mod register;
mod spell;
mod state;
mod store;
mod syntax;
#[cfg(test)]
mod tests;
mod trace;

use std::rc::Rc;

use self::code::Code;
use self::dialect::Dialect;
use self::listing::MicroListing;
use self::program::IjvmProgram;
use self::store::Store;
use crate::model::{Machine, Program};
use crate::source::{Diagnostic, File, Place, Rejection, Report, decode};

/// This machine's line in the list of machines.
pub const MACHINE: Machine = Machine {
    extensions: &["mal", "mic1"],
    has_magic: store::has_magic,
    vocabulary: || parse::DIRECTIVES.map(String::from).into(),
    reads_end_of_input: true,
    takes_arguments: true,
    takes_spec: true,
    load_microcode: Some(load_with_program),
    ..Machine::plain("mic1", "Mic-1", load_alone)
};

/// A control store with the text that it is shown as.
struct Loaded {
    store: Store,
    listing: MicroListing,
    warnings: Vec<Diagnostic>,
}

/// An exercise, which runs with no program in memory.
fn load_alone(microcode: &File, _table: Option<&File>) -> Result<Program, Rejection> {
    let loaded = if store::is_store_file(microcode) {
        load_store(microcode)?
    } else {
        let dialect = Dialect::of_source(&decode(&microcode.bytes));
        load_source(microcode, dialect.unwrap_or(Dialect::Mmv))?
    };
    Ok(into_program(loaded, None))
}

fn load_with_program(
    microcode: &File,
    program: &File,
    table: Option<&File>,
) -> Result<Program, Rejection> {
    let program = IjvmProgram::load(program, table)?;
    let loaded = if store::is_store_file(microcode) {
        load_store(microcode)?
    } else {
        load_source(microcode, program.dialect).map_err(|rejection| {
            match Dialect::of_source(&rejection.source.text) {
                Some(own) if own != program.dialect && load_source(microcode, own).is_ok() => {
                    wrong_dialect(microcode, own)
                }
                _ => rejection,
            }
        })?
    };
    if loaded.store.dialect != program.dialect {
        return Err(wrong_dialect(microcode, loaded.store.dialect));
    }
    Ok(into_program(loaded, Some(program)))
}

fn wrong_dialect(microcode: &File, own: Dialect) -> Rejection {
    let message = format!("this microcode is in {}", own.programs());
    let error = Diagnostic::error(codes::WRONG_DIALECT, Place::WholeFile, message);
    Rejection::of_file(&microcode.name, error)
}

fn load_store(file: &File) -> Result<Loaded, Rejection> {
    let store = Store::read(file)?;
    Ok(Loaded {
        listing: MicroListing::of_store(&store, &file.name),
        store,
        warnings: Vec::new(),
    })
}

fn load_source(file: &File, dialect: Dialect) -> Result<Loaded, Rejection> {
    let source = file.to_source();
    let mut report = Report::default();
    let syntax = parse::parse(&source, dialect, &mut report);
    // A line that couldn't be read may be the one that leads to others, so they would get false errors.
    let mut assembly = None;
    if !report.has_errors() {
        assembly = assemble::assemble(&syntax, dialect, &source, &mut report);
    }
    if let Some(assembly) = &assembly {
        assemble::lint(&syntax, assembly, &source, &mut report);
    }
    let warnings = report.finish(&source)?;
    let assembly = assembly.expect("there is a store unless an error was reported");
    Ok(Loaded {
        listing: MicroListing::of_source(&syntax, &assembly, &source),
        store: assembly.store,
        warnings,
    })
}

fn into_program(loaded: Loaded, program: Option<IjvmProgram>) -> Program {
    let executable = loaded.store.clone();
    let code = Code::new(loaded.store, loaded.listing, program);
    Program {
        title: None,
        listing: Rc::clone(&code.listing),
        warnings: loaded.warnings,
        lints: code.missing_opcodes(),
        image: Box::new(Rc::new(code)),
        executable: Some(Box::new(executable)),
    }
}
