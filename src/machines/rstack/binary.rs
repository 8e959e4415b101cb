//! Binaries, which are bare code, and their disassembly in the `.bytecode` form.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::code::{Compiled, Form, START_UP, Subroutine, check_size};
use super::datum::Type;
use super::emitter::{Stretch, Stretches};
use super::op::{Kind, Op, sweep};
use super::syntax::BYTECODE_DIRECTIVE;
use crate::model::{Address, Executable, ExecutableOptions};
use crate::source::{Draft, File, Rejection, Report, Source, Span};

/// A program as the course's interpreter reads it.
pub struct Binary(pub Rc<[u8]>);

impl Executable for Binary {
    fn extension(&self) -> &'static str {
        "rbc"
    }

    fn to_bytes(&self, _options: ExecutableOptions) -> Vec<u8> {
        self.0.to_vec()
    }

    fn disassemble(&self) -> String {
        text_of(&self.0)
    }
}

/// Takes a file's bytes for code, and gives them a text.
pub fn load(file: &File) -> Result<Compiled, Rejection> {
    check_size(&file.name, &file.bytes)?;
    let subroutines = find_subroutines(&file.bytes);
    let disassembly = Disassembly::new(&file.bytes, &subroutines, Draft::measuring());
    let bytes = file.bytes.clone();
    Ok(Compiled {
        bytes: file.bytes.clone(),
        source: Source::deferred(&file.name, disassembly.text, move || text_of(&bytes)),
        form: Form::Disassembly,
        stretches: disassembly.stretches,
        placeholders: Vec::new(),
        subroutines,
        lints: Report::default(),
    })
}

fn text_of(bytes: &[u8]) -> String {
    let disassembly = Disassembly::new(bytes, &find_subroutines(bytes), Draft::keeping());
    disassembly.text.into_text()
}

struct Disassembly {
    text: Draft,
    stretches: Stretches,
}

impl Disassembly {
    fn new(bytes: &[u8], subroutines: &[Subroutine], mut text: Draft) -> Self {
        text.write(&format!("{BYTECODE_DIRECTIVE}\n"));
        let mut stretches = Stretches::default();
        for decoded in sweep(bytes) {
            let address = decoded.address;
            if let Ok(index) = subroutines.binary_search_by_key(&address, |each| each.entry) {
                text.write(&format!("// {}\n", subroutines[index].name));
            }
            text.write(&format!("{address:>5}: "));
            let start = text.len();
            text.write(&spell(decoded.op, decoded.bytes));
            stretches.push(Stretch {
                start: address,
                span: Span::new(start, text.len()),
            });
            text.write("\n");
        }
        Self { text, stretches }
    }
}

/// The instruction's text if that assembles to the same bytes, and otherwise a `byte` line.
fn spell(op: Op, bytes: &[u8]) -> String {
    let mut encoded = Vec::new();
    op.encode(&mut encoded);
    let has_no_literal = op.of_type == Type::Float && !op.pushed().widened().is_finite();
    if encoded == bytes && !has_no_literal {
        return op.text();
    }
    let mut text = String::from("byte");
    for byte in bytes {
        text += &format!(" {byte}");
    }
    text
}

/// The subroutines that are called the way the compiler calls them, in the order of their addresses.
pub fn find_subroutines(bytes: &[u8]) -> Vec<Subroutine> {
    let ops: Vec<Op> = sweep(bytes).map(|decoded| decoded.op).collect();
    let mut entries = BTreeSet::new();
    for [target, count, call] in ops.array_windows() {
        if target.is_pushi()
            && count.is_pushi()
            && call.kind == Kind::Call
            && let Ok(entry) = usize::try_from(target.literal)
            && entry < bytes.len()
        {
            entries.insert(entry);
        }
    }

    let mut subroutines = Vec::new();
    for entry in entries {
        let name = if entry == START_UP.len() && bytes.starts_with(&START_UP) {
            "main".into()
        } else {
            format!("subr{entry}")
        };
        subroutines.push(Subroutine::new(name, Address::new(entry), 0));
    }
    subroutines
}
