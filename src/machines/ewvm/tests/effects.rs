use std::collections::BTreeSet;

use super::Run;
use crate::model::{CellId, FrameId, SectionKind};

/// The cells that are read by the instruction that follows this many steps.
fn cells_read(text: &str, steps: u64) -> Vec<CellId> {
    let effect = Run::for_steps(text, steps).vm.effect();
    let cells: BTreeSet<CellId> = effect.cells_read().into_iter().flatten().collect();
    cells.into_iter().collect()
}

#[test]
fn an_effect_lists_what_it_reads() {
    assert_eq!(cells_read("pushn 3 pushg 1", 1), [1]);
    assert_eq!(cells_read("pushn 3 pushg 3", 1), [3]);
    assert_eq!(cells_read("pushn 3 storeg 0", 1), [2]);
    assert_eq!(cells_read("pushn 3 add", 1), [1, 2]);
    assert_eq!(cells_read("pushn 3 dup 2", 1), [2]);
    assert_eq!(cells_read("pushn 3 copy 2", 1), [1, 2]);
    assert_eq!(cells_read("pushn 3 pushgp pushi 1 loadn", 3), [1, 3, 4]);
    assert_eq!(cells_read("pushn 3 pushi 1", 1), [0; 0]);
}

#[test]
fn a_return_reads_the_call_stack() {
    let text = "pusha f call f: return";
    let frame = Run::for_steps(text, 2).vm.frame(FrameId::new(1));
    let call_cells: Vec<CellId> = frame.cells_of(SectionKind::Preamble).collect();
    assert_eq!(cells_read(text, 2), call_cells);
}
