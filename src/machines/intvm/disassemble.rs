//! Writes a module as text. A front end adds its directives; the methods' code is written here.

use std::collections::{BTreeMap, HashMap};

use super::{Instruction, Kind, Label, Linked, Module, Operand, Symbols, WideRule};
use crate::source::{Diagnostic, Source, Span};

pub struct Disassembly<'a> {
    module: &'a Module,
    comment: &'static str,
    pub text: String,
    symbols: Symbols,
    known_labels: HashMap<usize, &'a str>,
}

impl<'a> Disassembly<'a> {
    pub fn new(module: &'a Module, comment: &'static str, known_labels: &'a [Label]) -> Self {
        let known_labels = known_labels
            .iter()
            .rev()
            .map(|label| (label.address, &*label.name))
            .collect();
        Self {
            module,
            comment,
            text: String::new(),
            symbols: Symbols::default(),
            known_labels,
        }
    }

    pub fn line(&mut self, text: impl AsRef<str>) {
        self.text += text.as_ref();
        self.text.push('\n');
    }

    /// The lines between an opening directive, such as `.vars`, and its `.end-`; nothing if there are none.
    pub fn block(
        &mut self,
        indent: &str,
        directive: &str,
        lines: impl IntoIterator<Item = String>,
    ) {
        let mut lines = lines.into_iter().peekable();
        if lines.peek().is_some() {
            self.line(format!("{indent}.{directive}"));
            lines.for_each(|line| self.line(format!("{indent}    {line}")));
            self.line(format!("{indent}.end-{directive}"));
        }
    }

    /// A line that stands for an address.
    pub fn statement(&mut self, address: usize, indent: &str, text: &str) {
        let start = self.text.len() + indent.len();
        self.symbols
            .statements
            .insert(address, Span::new(start, start + text.len()));
        self.line(format!("{indent}{text}"));
    }

    /// `spell` writes an instruction, given its operands as text.
    pub fn code(&mut self, index: usize, spell: impl Fn(&Instruction, Vec<String>) -> String) {
        let method = &self.module.methods[index];
        let instructions = self.sweep(index);
        let is_boundary = |at: usize| at == method.code.end || instructions.contains_key(&at);
        let targets = instructions
            .values()
            .flatten()
            .filter_map(Instruction::target)
            .filter(|&at| is_boundary(at));
        let named = instructions
            .keys()
            .copied()
            .filter(|at| self.known_labels.contains_key(at));
        let name = |at: usize| {
            self.known_labels
                .get(&at)
                .map_or_else(|| format!("L{at}"), |&name| name.into())
        };
        let labels: HashMap<usize, String> =
            targets.chain(named).map(|at| (at, name(at))).collect();

        for (&address, decoded) in &instructions {
            self.label(index, address, &labels);
            let text = match decoded {
                Ok(instruction) => {
                    let operand = |(operand, value)| {
                        let label = instruction
                            .target()
                            .and_then(|at| labels.get(&at))
                            .filter(|_| operand == Operand::Label);
                        label
                            .cloned()
                            .unwrap_or_else(|| self.module.operand_text(method, operand, value))
                    };
                    spell(
                        instruction,
                        instruction.typed_operands().map(operand).collect(),
                    )
                }
                Err(cause) => format!("{} {cause}", self.comment),
            };
            self.statement(address, "        ", &text);
        }
        self.label(index, method.code.end, &labels);
    }

    fn label(&mut self, method: usize, address: usize, labels: &HashMap<usize, String>) {
        if let Some(name) = labels.get(&address) {
            self.line(format!("{name}:"));
            self.symbols.labels.push(Label {
                method,
                address,
                name: name.clone(),
            });
        }
    }

    /// A `wide` that widens the next instruction is folded into it, as the assembler puts it back.
    fn sweep(&self, method: usize) -> BTreeMap<usize, Result<Instruction<'a>, String>> {
        let (module, code) = (self.module, &self.module.methods[method].code);
        let mut instructions = BTreeMap::new();
        let mut address = code.start;
        while address < code.end {
            let mut decoded = module.decode(address, false);
            if module.set.wide == WideRule::OwnStep
                && decoded
                    .as_ref()
                    .is_ok_and(|found| found.entry.meaning == Some(Kind::Wide))
                && let Ok(next) = module.decode(address + 1, true)
                && next.is_wide
                && next.slot() > Some(255)
            {
                decoded = Ok(Instruction {
                    address,
                    size: next.size + 1,
                    ..next
                });
            }
            let size = decoded.as_ref().map_or(1, |instruction| instruction.size);
            instructions.insert(address, decoded);
            address += size;
        }
        instructions
    }

    pub fn into_linked(self, file_name: &str, warnings: Vec<Diagnostic>) -> Linked {
        let (module, source) = (self.module.clone(), Source::new(file_name, self.text));
        Linked {
            module,
            symbols: self.symbols,
            source,
            is_disassembly: true,
            warnings,
            lints: Vec::new(),
        }
    }
}
