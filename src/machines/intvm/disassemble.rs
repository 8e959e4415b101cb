//! Writes a module as text. A front end adds its directives; the methods' code is written here.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use super::symbols::{MAX_INSTRUCTIONS, NumberedLabel};
use super::{Instruction, Label, Linked, Method, Module, Operand, Symbols, WideRule};
use crate::model::{Address, numbered_label};
use crate::source::{Diagnostic, Draft, Source, Span};

const INSTRUCTION_INDENT: &str = "        ";

/// A module's text, as far as it has been written.
pub struct Disassembly<'a> {
    module: &'a Module,
    /// What starts a comment.
    comment: &'static str,
    pub text: Draft,
    symbols: Symbols,
    /// The names that the executable has for addresses.
    known_labels: HashMap<usize, &'a str>,
    instructions_written: usize,
}

/// All that linking needs of a disassembly, which is not its text.
pub struct Outline {
    symbols: Symbols,
    measured: Draft,
}

/// The addresses of one method that get a label.
struct LabelledAddresses {
    first: usize,
    /// From `first` up to and including the method's end.
    is_labelled: Vec<bool>,
}

impl<'a> Disassembly<'a> {
    /// Writes to an empty draft. Of several known labels at one address, the first is used.
    pub fn new(
        module: &'a Module,
        comment: &'static str,
        known_labels: &'a [Label],
        text: Draft,
    ) -> Self {
        let mut names = HashMap::new();
        for label in known_labels {
            names.entry(label.address).or_insert(label.name.as_str());
        }
        Self {
            module,
            comment,
            text,
            symbols: Symbols::default(),
            known_labels: names,
            instructions_written: 0,
        }
    }

    /// Writes a line that stands for no address.
    pub fn line(&mut self, text: impl AsRef<str>) {
        self.text.write(text.as_ref());
        self.text.write("\n");
    }

    /// Writes lines between a directive, such as `.vars`, and its `.end-`; nothing if there are none.
    pub fn block(
        &mut self,
        indent: &str,
        directive: &str,
        lines: impl IntoIterator<Item = String>,
    ) {
        let mut lines = lines.into_iter().peekable();
        if lines.peek().is_none() {
            return;
        }
        self.line(format!("{indent}.{directive}"));
        for line in lines {
            self.line(format!("{indent}    {line}"));
        }
        self.line(format!("{indent}.end-{directive}"));
    }

    /// Writes a line that stands for an address.
    pub fn statement(&mut self, address: usize, indent: &str, text: &str) {
        self.text.write(indent);
        let start = self.text.len();
        let span = Span::new(start, start + text.len());
        self.symbols.statements.insert(address, span);
        self.line(text);
    }

    /// Writes the code of the method with this index.
    ///
    /// `spell` writes an instruction, given its operands as text.
    pub fn code(&mut self, index: usize, spell: impl Fn(&Instruction, Vec<String>) -> String) {
        let module = self.module;
        let method = &module.methods[index];
        let labelled = self.labelled_addresses(method);
        for Swept { address, decoded } in sweep(module, method.code.clone()) {
            // Linking refuses such a module, so its text is never seen.
            if self.instructions_written > MAX_INSTRUCTIONS {
                return;
            }
            self.instructions_written += 1;
            if labelled.contains(address) {
                self.label(index, address);
            }
            let text = match decoded {
                Ok(instruction) => {
                    let operands = self.operand_texts(method, &instruction, &labelled);
                    spell(&instruction, operands)
                }
                Err(cause) => format!("{} {cause}", self.comment),
            };
            self.statement(address, INSTRUCTION_INDENT, &text);
        }
        if labelled.contains(method.code.end) {
            self.label(index, method.code.end);
        }
    }

    /// Ends the writing of a text that was only measured.
    pub fn into_outline(self) -> Outline {
        Outline {
            symbols: self.symbols,
            measured: self.text,
        }
    }

    /// The instructions that have a name or are jumped to, and the method's end if that is jumped to.
    fn labelled_addresses(&self, method: &Method) -> LabelledAddresses {
        let first = method.code.start;
        let length = method.code.len();
        let mut is_boundary = vec![false; length + 1];
        let mut is_labelled = vec![false; length + 1];
        is_boundary[length] = true;
        for Swept { address, decoded } in sweep(self.module, method.code.clone()) {
            is_boundary[address - first] = true;
            if self.known_labels.contains_key(&address) {
                is_labelled[address - first] = true;
            }
            if let Ok(instruction) = decoded
                && let Some(target) = instruction.target()
                && (first..=first + length).contains(&target)
            {
                is_labelled[target - first] = true;
            }
        }
        // A jump into the middle of an instruction keeps its number.
        for (is_labelled, is_boundary) in is_labelled.iter_mut().zip(is_boundary) {
            *is_labelled &= is_boundary;
        }
        LabelledAddresses { first, is_labelled }
    }

    fn operand_texts(
        &self,
        method: &Method,
        instruction: &Instruction,
        labelled: &LabelledAddresses,
    ) -> Vec<String> {
        let mut texts = Vec::new();
        for (operand, value) in instruction.typed_operands() {
            if operand == Operand::Label
                && let Some(target) = instruction.target()
                && labelled.contains(target)
            {
                texts.push(self.label_name(target));
            } else {
                texts.push(self.module.operand_text(method, operand, value));
            }
        }
        texts
    }

    fn label(&mut self, method: usize, address: usize) {
        let name = self.label_name(address);
        self.line(format!("{name}:"));
        if self.known_labels.contains_key(&address) {
            let name = name.into();
            self.symbols.labels.push(Label {
                method,
                address,
                name,
            });
        } else {
            self.symbols
                .numbered_labels
                .push(NumberedLabel { method, address });
        }
    }

    fn label_name(&self, address: usize) -> String {
        match self.known_labels.get(&address) {
            Some(&name) => name.into(),
            None => numbered_label(Address::new(address)),
        }
    }
}

impl Outline {
    /// The module, with the disassembly as its listing. `write` gives the text if it is ever shown.
    pub fn into_linked(
        self,
        module: Arc<Module>,
        file_name: &str,
        warnings: Vec<Diagnostic>,
        write: impl FnOnce() -> String + Send + 'static,
    ) -> Linked {
        Linked {
            module,
            symbols: self.symbols,
            source: Source::deferred(file_name, self.measured, write),
            is_disassembly: true,
            warnings,
            lints: Vec::new(),
        }
    }
}

impl LabelledAddresses {
    fn contains(&self, address: usize) -> bool {
        let Some(offset) = address.checked_sub(self.first) else {
            return false;
        };
        self.is_labelled.get(offset) == Some(&true)
    }
}

/// What a sweep finds at one address.
struct Swept<'a> {
    address: usize,
    /// The instruction, or why the byte there starts none.
    decoded: Result<Instruction<'a>, String>,
}

/// Decodes a stretch of code from its start to its end, whatever its jumps do.
fn sweep(module: &Module, code: Range<usize>) -> impl Iterator<Item = Swept<'_>> {
    let mut next = code.start;
    std::iter::from_fn(move || {
        if next >= code.end {
            return None;
        }
        let address = next;
        let decoded = decode_as_written(module, address);
        next = match &decoded {
            Ok(instruction) => instruction.end(),
            Err(_) => address + 1,
        };
        Some(Swept { address, decoded })
    })
}

/// A `wide` that the next instruction needs is folded into it, as the assembler puts it back.
fn decode_as_written(module: &Module, address: usize) -> Result<Instruction<'_>, String> {
    let instruction = module.decode(address, false)?;
    if module.set.wide == WideRule::OwnStep
        && instruction.entry.widens()
        && let Ok(next) = module.decode(address + 1, true)
        && next.is_wide
        && next.slot().is_some_and(|slot| slot > u8::MAX.into())
    {
        return Ok(next.with_prefix());
    }
    Ok(instruction)
}
