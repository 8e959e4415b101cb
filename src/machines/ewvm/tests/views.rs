use super::{Run, load};
use crate::model::{CallEdge, FrameId, InstructionId, SectionKind};

/// The arguments of the innermost frame after some steps, as `name=value`.
fn arguments(text: &str, steps: u64) -> Vec<String> {
    let vm = Run::for_steps(text, steps).vm;
    let frame = vm.innermost_frame();
    let cells = vm.frame(frame).parameters.map(|cell| vm.cell(frame, cell));
    cells
        .map(|cell| format!("{}={}", cell.name, cell.value))
        .collect()
}

/// The notes beside the innermost frame's variables after some steps.
fn notes(text: &str, steps: u64) -> Vec<String> {
    let vm = Run::for_steps(text, steps).vm;
    let frame = vm.innermost_frame();
    let view = vm.frame(frame);
    view.cells_of(SectionKind::Vstack)
        .map(|cell| vm.cell(frame, cell).note)
        .collect()
}

#[test]
fn arguments_are_the_cells_that_a_function_reads_under_fp() {
    let power = include_str!("../../../../samples/ewvm/power.vm");
    assert_eq!(arguments(power, 6), ["fp[-2]=3", "fp[-1]=4"]);
    assert_eq!(
        arguments("pushi 7 pusha f call f: pushfp load -1", 3),
        ["fp[-1]=7"]
    );
    assert_eq!(
        arguments("pushi 7 pusha f call f: pushl -9", 3),
        ["fp[-1]=7"]
    );
    assert_eq!(arguments("pushi 7 pusha f call f: nop", 3), [""; 0]);
}

#[test]
fn calls_are_those_whose_label_is_pushed_just_before() {
    let program = load("pusha f call pusha f dup 1 call f: return").unwrap();
    let edge = CallEdge {
        call: InstructionId::new(1),
        entry: InstructionId::new(5),
    };
    assert_eq!(program.image.calls(), [edge]);
}

#[test]
fn a_cell_of_a_block_has_a_name_and_is_an_element() {
    let vm = Run::of("alloc 0 alloc 3 dup 1 pushi 9 store 2 alloc 9 pushgp").vm;
    let named = |name| Some(vm.variable(FrameId::OUTERMOST, name)?.cell);
    let cell = named("struct#1#2").unwrap();
    assert_eq!(vm.read(cell).unwrap().to_string(), "9");
    assert_eq!(vm.heap_cell_name(cell).unwrap(), "struct#1#2");
    assert_eq!(vm.element(1, 2), Some(cell));
    assert_eq!(vm.element(3, 2), Some(2));
    assert_eq!(vm.referent(1).unwrap(), "struct#1 [unset unset 9]");
    assert!(vm.referent(2).unwrap().ends_with("unset …]"));

    assert_eq!(vm.element(1, 3), None);
    assert_eq!(vm.element(1, -1), None);
    assert_eq!(vm.heap_cell_name(1), None);
    assert_eq!(named("struct#1#3"), None);
    assert_eq!(named("struct#0#0"), None);
    assert_eq!(named("struct#3#0"), None);
}

#[test]
fn an_effect_names_its_index_and_a_cell_that_is_missing() {
    let effect = |text, steps| Run::for_steps(text, steps).vm.effect();
    assert_eq!(effect("alloc 2 pushi 1 loadn", 2).index, Some(1));
    assert_eq!(effect("alloc 2 pushi 1 pushi 5 storen", 3).index, Some(1));
    assert_eq!(effect("pushi 8 storeg 0 pop 1 pushg 0", 3).missing, Some(0));
    assert_eq!(effect("pushi 8 pushg 0", 1).missing, None);
}

#[test]
fn a_comment_is_shown_beside_the_cell_that_its_line_reserves_or_stores() {
    let globals = "pushi 0 // total|pushn 2 // i, j|pushn 2 // table|pushi 0|start|\
                   pushi 1 // one|storeg 0 // again|pushi 2|storeg 4 // last|pushi 3 storeg 6 // new";
    assert_eq!(
        notes(globals, 100),
        [
            "// total", "// i", "// j", "// table", "// last", "", "// new"
        ]
    );
    let locals = "pushi 1 // argument|pusha f call|f: pushn 1 // sum|pushs \"//\" storel 1 // text";
    assert_eq!(notes(locals, 100), ["// sum", "\"//\" // text"]);
    assert_eq!(
        notes("pushn 1 start pushi 1 storel 0 // local", 100),
        ["", "// local"]
    );
}
