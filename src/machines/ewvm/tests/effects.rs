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

/// The sentence for a program's last instruction, given how many run before it.
fn sentence(text: &str, steps: u64) -> String {
    Run::for_steps(text, steps).vm.effect().sentence
}

#[test]
fn sentences_name_the_values() {
    assert_eq!(sentence("pushi 1 pushi 3 dup 2", 2), "pushes 2 copies of 3");
    assert_eq!(sentence("pushi 3 dup 1", 1), "pushes a copy of 3");
    assert_eq!(
        sentence("pushi 1 pushi 3 copy 2", 2),
        "pushes copies of 1 and 3"
    );
    assert_eq!(sentence("pushi 3 pop 1", 1), "throws away 3");
    assert_eq!(
        sentence("pushn 8 pushi 3 pop 9", 2),
        "throws away the top 9 values, from 0 up to 3"
    );
    assert_eq!(
        sentence("pushi 65 writechr", 1),
        "takes 65 and prints \"A\", which has that code"
    );
    assert_eq!(
        sentence("pushi 10000000000 pushi 2 div", 2),
        "pushes 10000000000 / 2, which is 5000000000 and wraps to 705032704"
    );
}

#[test]
fn a_cell_has_the_name_that_its_pane_gives_it() {
    let global = "pushes a copy of gp[1], which is 0";
    assert_eq!(sentence("pushn 2 pushg 1", 1), global);
    assert_eq!(sentence("pushn 2 pushgp load 1", 2), global);
    assert_eq!(sentence("pushn 1 start pushn 1 pushl 0", 3), global);
    assert_eq!(sentence("pushn 2 pusha f call f: pushl -1", 3), global);

    let call = "pushi 4 pusha f call f: pushn 1";
    let local = "pushes a copy of fp[0], which is 0";
    assert_eq!(sentence(&format!("{call} pushfp load 0"), 5), local);
    assert_eq!(sentence(&format!("{call} pushg 1"), 4), local);
    assert_eq!(
        sentence(&format!("{call} pushfp load -1"), 5),
        "pushes a copy of fp[-1], which is 4"
    );
}
