//! What an effect says of the cells that an instruction reads and writes.

use super::{after, ejvm};
use crate::model::{CellId, Origin, SectionKind, Vm};

/// Asserts that the next instruction reads the running frame's cells for the return, and no variable.
fn assert_reads_the_way_back(vm: &dyn Vm, cells: usize) {
    let effect = vm.effect();
    let frame = vm.frame(vm.innermost_frame());
    let way_back: Vec<CellId> = frame.cells_of(SectionKind::Preamble).collect();
    assert_eq!(way_back.len(), cells);
    assert!(way_back.iter().all(|&cell| effect.reads(cell)));
    let mut variables = frame.cells_of(SectionKind::Vstack);
    assert!(!variables.any(|cell| effect.reads(cell)));
}

#[test]
fn a_return_reads_the_way_back() {
    let text = ejvm(
        "BIPUSH 1|INVOKEVIRTUAL f",
        ".method f(a)|RETURN|.end-method",
    );
    assert_reads_the_way_back(&*after("ejvm", &text, 2), 3);
    assert_reads_the_way_back(&*after("ejvm", &text, 3), 3);

    let text = ".method main|.locals 1|bipush 1|ireturn";
    assert_reads_the_way_back(&*after("ijvm", text, 1), 3);
}

#[test]
fn a_tail_call_reads_the_way_back() {
    let text = ".main|BIPUSH 0|BIPUSH 1|INVOKEVIRTUAL f|.end-main|\
                .method f(a)|BIPUSH 0|BIPUSH 2|TAILCALL f|.end-method";
    assert_reads_the_way_back(&*after("jas", text, 5), 3);
}

#[test]
fn a_store_reads_its_value_but_not_its_variable() {
    let vm = after("ejvm", &ejvm(".vars|x|.end-vars|BIPUSH 1|ISTORE x", ""), 1);
    let variable = vm.variable(vm.innermost_frame(), "x").unwrap();
    assert!(vm.effect().reads(vm.top().unwrap()));
    assert!(vm.effect().writes(variable.cell));
    assert!(!vm.effect().reads(variable.cell));
}

/// The true result of the calculation that the next instruction writes to a cell, if that wraps.
fn unwrapped(vm: &dyn Vm, cell: CellId) -> Option<i64> {
    match vm.effect().origin_of(cell) {
        Some(Origin::Computed { unwrapped, .. }) => unwrapped,
        other => panic!("{other:?} is no calculation"),
    }
}

#[test]
fn a_sum_that_wraps_says_so() {
    let vm = after("ejvm", &ejvm("BIPUSH 7776|BIPUSH 31104|IADD", ""), 2);
    assert_eq!(unwrapped(&*vm, vm.top().unwrap() - 1), Some(38880));
    assert!(vm.effect().sentence.contains("wraps to -26656"));

    let vm = after("ejvm", &ejvm("BIPUSH 1|BIPUSH 2|IADD", ""), 2);
    assert_eq!(unwrapped(&*vm, vm.top().unwrap() - 1), None);
}

#[test]
fn an_increment_that_wraps_says_so() {
    let text = ".main|.var|x|.end-var|LDC_W =0x7FFFFFFF|ISTORE x|IINC x 1|.end-main";
    let vm = after("jas", text, 2);
    let variable = vm.variable(vm.innermost_frame(), "x").unwrap();
    assert_eq!(unwrapped(&*vm, variable.cell), Some(1 << 31));
    assert!(vm.effect().sentence.contains("wraps to -2147483648"));
}

#[test]
fn a_pop_names_its_value() {
    let vm = after("ejvm", &ejvm("BIPUSH 42|POP", ""), 1);
    assert_eq!(vm.effect().sentence, "throws 42 away");
}

#[test]
fn an_instruction_that_cannot_use_its_operands_has_no_effect() {
    for last in ["IASTORE", "IALOAD", "NEWARRAY", "INVOKEVIRTUAL f"] {
        let text = format!(
            ".main|BIPUSH 0|BIPUSH -1|{last}|.end-main|.method f(a, b)|IRETURN|.end-method"
        );
        assert_eq!(after("jas", &text, 2).effect().cells_read(), [], "{last}");
    }
}
