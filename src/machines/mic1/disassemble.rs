//! A control store as source, in which each word is labelled with its address.

use std::collections::HashMap;

use super::dialect::Dialect;
use super::microinstruction::{Microinstruction, STORE_WORDS};
use super::spell::Parts;
use super::store::Store;
use crate::source::Span;

/// The source of a store, and where each word stands in it.
pub struct Disassembly {
    pub text: String,
    /// In the order of the text.
    pub lines: Vec<ListedWord>,
    /// The `.default` line, which stands for all the words that are not listed.
    pub default: Option<Span>,
}

/// A word that has a line of its own.
pub struct ListedWord {
    pub address: u16,
    pub span: Span,
}

/// The label that a disassembly gives to an address.
pub fn label(address: u16) -> String {
    format!("w{address:03X}")
}

/// The word that fills the store where the source had no line.
pub fn filler(store: &Store) -> Microinstruction {
    if store.dialect == Dialect::Aarhus {
        return Microinstruction::default();
    }
    let mut counts = HashMap::<Microinstruction, usize>::new();
    for slot in &store.slots {
        *counts.entry(slot.word).or_default() += 1;
    }
    let words = store.slots.iter().map(|slot| slot.word);
    let commonest = words.max_by_key(|word| counts[word]);
    commonest.expect("a store has words")
}

/// Source that assembles to the same store, if MAL can say all its words.
pub fn disassemble(store: &Store) -> Disassembly {
    let filler = filler(store);
    let listed = listed_addresses(store, filler);
    let spelled =
        |word| Parts::of(word, store.dialect, |address| Some(label(address))).joined(store.dialect);
    let mut text = String::new();
    let mut lines = Vec::new();
    for &address in &listed {
        text += &match store.dialect {
            Dialect::Mmv => format!("{}  ", label(address)),
            Dialect::Aarhus => format!("{} = 0x{address:03X}:  ", label(address)),
        };
        let span = add_line(&mut text, &spelled(store.word(address)));
        lines.push(ListedWord { address, span });
    }
    let mut default = None;
    if store.dialect == Dialect::Mmv {
        text.push('\n');
        default = Some(add_line(
            &mut text,
            &format!(".default {}", spelled(filler)),
        ));
        for &address in &listed {
            text += &format!(".label {} 0x{address:03X}\n", label(address));
        }
    }
    Disassembly {
        text,
        lines,
        default,
    }
}

fn add_line(text: &mut String, line: &str) -> Span {
    let start = text.len();
    text.push_str(line);
    text.push('\n');
    Span::new(start, start + line.len())
}

/// The entry first, since the Aarhus tools start at the first line.
fn listed_addresses(store: &Store, filler: Microinstruction) -> Vec<u16> {
    let mut is_listed = [false; STORE_WORDS];
    for address in Store::addresses() {
        let word = store.word(address);
        is_listed[usize::from(address)] |= word != filler;
        if !word.is_halt(store.dialect) {
            for successor in word.successors() {
                is_listed[usize::from(successor)] = true;
            }
        }
    }
    is_listed[usize::from(store.entry)] = false;
    let others = Store::addresses().filter(|&address| is_listed[usize::from(address)]);
    std::iter::once(store.entry).chain(others).collect()
}
