//! The sites of a microprogram, and which of them each address holds.
//!
//! A site's text starts with its name, which is its label or how far it is past one: `iadd+2`.

use super::assemble::Assembly;
use super::disassemble::{self, disassemble};
use super::microinstruction::{Microinstruction, STORE_WORDS};
use super::store::Store;
use super::syntax::Microprogram;
use crate::model::{Address, InstructionId, Site, SiteRole, Sites, Symbol};
use crate::source::words::clip;
use crate::source::{Source, Span};

/// What a listing is made from.
pub struct MicroListing {
    pub source: Source,
    pub sites: Sites,
    pub symbols: Vec<Symbol>,
    /// For each address. All the words that no line takes share one site.
    pub site_at: Vec<InstructionId>,
}

impl MicroListing {
    /// The listing of source that has assembled.
    pub fn of_source(program: &Microprogram, assembly: &Assembly, source: &Source) -> Self {
        let store = &assembly.store;
        let mut builder = Builder::new(source.clone(), store);
        let mut last_label = "start";
        let mut distance = 0;
        for (statement, &address) in program.statements.iter().zip(&assembly.addresses) {
            if let Some(label) = statement.labels.last() {
                last_label = label.text;
                distance = 0;
            }
            let name = match distance {
                0 => clip(last_label).into(),
                _ => format!("{}+{distance}", clip(last_label)),
            };
            distance += 1;
            let text = if statement.has_parts {
                format!("{name}  {}", squeezed(source.slice(statement.span)))
            } else {
                format!("{name}  nop")
            };
            let instruction = builder.add(statement.span, address, &text);
            for label in &statement.labels {
                builder.add_label(label.text.into(), instruction);
            }
        }
        let default = program.default.as_ref().map(|default| default.span);
        builder.finish(default)
    }

    /// The listing of a store file, which is its disassembly.
    pub fn of_store(store: &Store, file_name: &str) -> Self {
        let disassembly = disassemble(store);
        let source = Source::new(format!("{file_name} (disassembled)"), disassembly.text);
        let mut builder = Builder::new(source.clone(), store);
        for line in disassembly.lines {
            let label = disassemble::label(line.address);
            let text = format!("{label}  {}", source.slice(line.span));
            let instruction = builder.add(line.span, line.address, &text);
            builder.add_label(label, instruction);
        }
        builder.finish(disassembly.default)
    }
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

struct Builder<'a> {
    source: Source,
    store: &'a Store,
    sites: Sites,
    symbols: Vec<Symbol>,
    site_at: Vec<Option<InstructionId>>,
}

impl<'a> Builder<'a> {
    fn new(source: Source, store: &'a Store) -> Self {
        Self {
            source,
            store,
            sites: Sites::default(),
            symbols: Vec::new(),
            site_at: vec![None; STORE_WORDS],
        }
    }

    fn add(&mut self, span: Span, address: u16, text: &str) -> InstructionId {
        let word = self.store.word(address);
        let instruction = self.sites.push(Site {
            role: SiteRole::Written,
            span,
            address: Address::new(address.into()),
            bytes: &bytes_of(word),
            text,
        });
        // A flow graph has a branch go on to the next site, so one stands for the way of its `else`.
        if word.branches() {
            self.sites.push_past_end(Address::new(address.into()));
        }
        self.site_at[usize::from(address)] = Some(instruction);
        instruction
    }

    fn add_label(&mut self, name: String, instruction: InstructionId) {
        self.symbols.push(Symbol {
            name,
            method: None,
            instruction,
        });
    }

    /// `default` is where the text says what the other words hold, if it does.
    fn finish(mut self, default: Option<Span>) -> MicroListing {
        let mut unlisted = Store::addresses().filter(|&at| self.site_at[usize::from(at)].is_none());
        let filler = match (unlisted.next(), default) {
            (Some(address), Some(span)) => {
                let text = squeezed(self.source.slice(span));
                self.add(span, address, &text)
            }
            (address, _) => {
                let address = address.map_or(STORE_WORDS, usize::from);
                self.sites.push_past_end(Address::new(address))
            }
        };
        let site_at = self.site_at.iter().map(|site| site.unwrap_or(filler));
        MicroListing {
            site_at: site_at.collect(),
            source: self.source,
            sites: self.sites,
            symbols: self.symbols,
        }
    }
}

fn bytes_of(word: Microinstruction) -> [u8; 5] {
    let [_, _, _, low_five @ ..] = word.to_bits().to_be_bytes();
    low_five
}
