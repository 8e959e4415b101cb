//! What the interpreter reports of variables, wrapping and values left behind.

use super::{Sample, after, ejvm, load, samples, setup_for};
use crate::model::{Alerts, CallEdge, FrameId, InstructionId, Move, Origin, Tape, Usage};
use crate::testing::INPUT;

/// What each instruction did in a whole run.
fn usage_of(machine: &str, text: &str) -> Usage {
    let program = load(machine, text.replace('|', "\n")).unwrap();
    let sites = &program.listing.sites;
    let mut usage = Usage::new(sites.len(), 0);
    let mut alerts = Alerts {
        usage: Some(&mut usage),
        ..Alerts::default()
    };
    let mut vm = program.image.boot(&setup_for(&program)).unwrap();
    let mut tape = Tape::default();
    tape.feed(INPUT.as_bytes());
    tape.end_input();
    vm.run(&mut tape, 100_000, &mut alerts);
    usage
}

fn abandons(machine: &str, text: &str) -> bool {
    let usage = usage_of(machine, text);
    let mut run = usage.instructions_run();
    run.any(|id| usage.of(id).abandoned.is_some())
}

#[test]
fn loads_and_stores_are_reported() {
    let f = ".method f(a)|.vars|x|y|.end-vars|\
             ILOAD a|ILOAD x|ISTORE y|IINC y 1|ISTORE x|RETURN|.end-method";
    let usage = usage_of("ejvm", &ejvm("BIPUSH 1|INVOKEVIRTUAL f", f));
    let in_f = [3, 4, 5, 6, 7].map(InstructionId::new);
    let [argument, unset, store, increment, unread] = in_f.map(|id| usage.of(id));
    assert_eq!(argument.loaded_unset, None);
    assert_eq!(unset.loaded_unset, Some(4));
    assert!(store.is_store_read);
    assert_eq!(increment.stored, Some(6));
    assert_eq!(unread.stored, Some(7));
    assert!(!unread.is_store_read);
}

#[test]
fn only_arithmetic_that_wraps_is_reported() {
    let main = ".vars|x|.end-vars|BIPUSH 32766|BIPUSH 1|IADD|DUP|ISTORE x|IINC x 1|DUP|IADD|POP";
    let usage = usage_of("ejvm", &ejvm(main, ""));
    let run = usage.instructions_run();
    let steps: Vec<u64> = run.filter_map(|id| usage.of(id).wrapped).collect();
    assert_eq!(steps, [6, 8]);
}

#[test]
fn a_value_left_behind_is_reported() {
    assert!(abandons("ejvm", &ejvm("BIPUSH 1", "")));
    assert!(abandons("ijvm", ".method main|bipush 1|bipush 2|ireturn"));
    assert!(abandons("jas", ".main|BIPUSH 1|HALT|.end-main"));
}

#[test]
fn a_result_and_the_usual_leftovers_are_not_reported() {
    assert!(!abandons("ijvm", ".method main|bipush 1|ireturn"));
    assert!(!abandons(
        "ejvm",
        &ejvm("BIPUSH 0|DUP|IFEQ end|POP|end:", "")
    ));
    let unpopped = ".main|BIPUSH 0|INVOKEVIRTUAL greet|HALT|.end-main|\
                    .method greet()|BIPUSH 65|OUT|IRETURN|.end-method";
    assert!(!abandons("jas", unpopped));
}

#[test]
fn no_sample_is_said_to_leave_values_behind() {
    for Sample { machine, text } in samples() {
        // A bar in a sample is no line break.
        assert!(!abandons(machine, &text.replace('|', "/")), "{text}");
    }
}

#[test]
fn calls_lead_to_their_methods() {
    let text = ejvm("INVOKEVIRTUAL f", ".method f()|RETURN|.end-method");
    let program = load("ejvm", text.replace('|', "\n")).unwrap();
    let edge = CallEdge {
        call: InstructionId::new(0),
        entry: InstructionId::new(2),
    };
    assert_eq!(program.image.calls(), [edge]);
}

#[test]
fn an_element_has_a_name_and_a_reference_shows_its_array() {
    let text = ".main|.var|a|.end-var|BIPUSH 0|NEWARRAY|POP|BIPUSH 3|NEWARRAY|ISTORE a|\
                BIPUSH 9|BIPUSH 2|ILOAD a|IASTORE|ILOAD a|.end-main";
    let storing = after("jas", text, 9);
    let reference = storing.variable(FrameId::OUTERMOST, "a").unwrap().cell;
    let element = storing.element(reference, 2).unwrap();
    assert_eq!(storing.element(reference, 3), None);
    assert_eq!(storing.heap_cell_name(element).unwrap(), "array#1#2");
    let named = storing.variable(FrameId::OUTERMOST, "array#1#2").unwrap();
    assert_eq!(named.cell, element);
    assert_eq!(storing.variable(FrameId::OUTERMOST, "array#0#0"), None);

    let effect = storing.effect();
    let top = storing.top().unwrap();
    assert_eq!(effect.index, Some(top - 1));
    let variable = "array#1#2".into();
    let stored = Origin::copied(top as usize - 2, Move::Stored { variable });
    assert_eq!(effect.origin_of(element), Some(stored));

    let loading = after("jas", text, 10);
    assert_eq!(loading.referent(reference).unwrap(), "array 1 [0 0 9]");
    assert!(
        loading
            .effect()
            .sentence
            .ends_with("which is array 1 [0 0 9]")
    );
}
