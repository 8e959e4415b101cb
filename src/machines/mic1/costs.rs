//! How many cycles each IJVM instruction takes, from its first word to the jump to the next one's.

use std::collections::VecDeque;

use super::code::Code;
use super::disassemble::filler;
use super::microinstruction::{HIGH_BIT, STORE_WORDS};
use super::store::{Placement, Store};
use crate::model::Cost;

/// One for each opcode that has microcode, in their order.
pub fn of_instructions(code: &Code) -> Vec<Cost> {
    let store = &code.store;
    if !store.slots.iter().any(|slot| slot.word.jmpc) {
        return Vec::new();
    }
    let filler = filler(store);
    let is_entry = |address: u16| match store.placement(address) {
        Placement::Fixed => true,
        // A store file doesn't tell, so only the program's opcodes are known to be entries.
        Placement::Unknown => {
            address < HIGH_BIT
                && store.word(address) != filler
                && code.mnemonic(address as u8).is_some()
        }
        _ => false,
    };
    let paths = Paths {
        store,
        entries: Store::addresses()
            .filter(|&address| is_entry(address))
            .collect(),
    };
    let mut costs = Vec::new();
    for &address in paths.entries.iter().filter(|&&address| address < HIGH_BIT) {
        let Some(least) = paths.shortest(address) else {
            continue;
        };
        let name = match code.mnemonic(address as u8) {
            Some(mnemonic) if store.placement(address) == Placement::Unknown => mnemonic.into(),
            _ => code.name_at(address),
        };
        costs.push(Cost {
            name,
            opcode: address as u8,
            instruction: code.op(address).site,
            least,
            most: paths.longest(address, &mut [Visit::Unseen; STORE_WORDS]),
        });
    }
    costs
}

struct Paths<'a> {
    store: &'a Store,
    entries: Vec<u16>,
}

#[derive(Clone, Copy)]
enum Visit {
    Unseen,
    UnderWay,
    Done { cycles: usize },
}

impl Paths<'_> {
    /// Within one instruction.
    fn successors(&self, address: u16) -> Vec<u16> {
        let word = self.store.word(address);
        if word.jmpc && !word.begins_instruction() {
            let entries = self.entries.iter().copied();
            return entries
                .filter(|entry| entry & word.next == word.next)
                .collect();
        }
        word.successors()
    }

    /// `None` if the instruction never finishes.
    fn shortest(&self, entry: u16) -> Option<usize> {
        let mut cycles_before = [None; STORE_WORDS];
        cycles_before[usize::from(entry)] = Some(0);
        let mut queue = VecDeque::from([entry]);
        let mut totals = Vec::new();
        while let Some(address) = queue.pop_front() {
            let before =
                cycles_before[usize::from(address)].expect("it is set before it is queued");
            if self.store.ends_at(address) {
                totals.push(before);
                continue;
            }
            let successors = self.successors(address);
            if self.store.word(address).begins_instruction() {
                totals.push(before + 1);
            }
            for next in successors {
                if cycles_before[usize::from(next)].is_none() {
                    cycles_before[usize::from(next)] = Some(before + 1);
                    queue.push_back(next);
                }
            }
        }
        totals.into_iter().min()
    }

    /// `None` if there is a loop.
    fn longest(&self, address: u16, visits: &mut [Visit; STORE_WORDS]) -> Option<usize> {
        if self.store.ends_at(address) {
            return Some(0);
        }
        match visits[usize::from(address)] {
            Visit::Done { cycles } => return Some(cycles),
            Visit::UnderWay => return None,
            Visit::Unseen => visits[usize::from(address)] = Visit::UnderWay,
        }
        let mut cycles = 1;
        for next in self.successors(address) {
            cycles = cycles.max(1 + self.longest(next, visits)?);
        }
        visits[usize::from(address)] = Visit::Done { cycles };
        Some(cycles)
    }
}
