//! An instruction's effect is what its step really does.

use proptest::prelude::*;

use super::{boot, program_of};
use crate::model::{CellId, Effect, Origin, Vm};
use crate::testing::{any_program_or_microcode, config, naive_run};

const MAX_STEPS: usize = 300;

fn stack_cells(vm: &(dyn Vm + 'static)) -> Vec<CellId> {
    let sections = vm.frames().flat_map(|frame| vm.frame(frame).sections);
    sections.flat_map(|section| section.cells).collect()
}

/// The cells that the value written to a cell is made from.
fn sources(effect: &Effect, cell: CellId) -> Vec<CellId> {
    match effect.origin_of(cell) {
        Some(Origin::Copied { from, .. }) => vec![from],
        Some(Origin::Computed { operands, .. }) => operands,
        Some(Origin::Given(_) | Origin::Input(_)) | None => Vec::new(),
    }
}

/// The top working value, if a step within one frame took it off the stack. Those under it may
/// have been cleared away unread.
fn popped_top(before: &dyn Vm, after: &dyn Vm) -> Option<CellId> {
    if before.depth() != after.depth() || after.next_instruction().is_none() {
        return None;
    }
    before.top().filter(|&cell| after.read(cell).is_none())
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn an_effect_tells_what_its_step_writes(generated in any_program_or_microcode()) {
        let states = naive_run(boot(&program_of(&generated.0)), MAX_STEPS);
        for pair in states.windows(2) {
            let before = &*pair[0].vm;
            let after = &*pair[1].vm;
            let effect = before.effect();
            prop_assert!(!effect.sentence.is_empty());
            for cell in stack_cells(after) {
                let source = match effect.origin_of(cell) {
                    None => cell,
                    Some(Origin::Copied { from, .. }) => from,
                    Some(_) => continue,
                };
                prop_assert_eq!(before.read(source), after.read(cell), "{}", effect.sentence);
            }
        }
    }

    #[test]
    fn an_effect_tells_what_its_step_reads(generated in any_program_or_microcode()) {
        let states = naive_run(boot(&program_of(&generated.0)), MAX_STEPS);
        for pair in states.windows(2) {
            let before = &*pair[0].vm;
            let after = &*pair[1].vm;
            let effect = before.effect();
            let sentence = &effect.sentence;
            let read: Vec<CellId> = effect.cells_read().into_iter().flatten().collect();
            for &cell in &read {
                prop_assert!(before.read(cell).is_some(), "no cell {}: {}", cell, sentence);
            }
            let mut needed = Vec::from_iter(popped_top(before, after));
            for cell in stack_cells(after) {
                needed.extend(sources(&effect, cell));
            }
            for cell in needed {
                prop_assert!(read.contains(&cell), "{} is left out: {}", cell, sentence);
            }
        }
    }
}
