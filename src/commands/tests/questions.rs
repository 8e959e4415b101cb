//! What each question says of a small program.

use super::{complaint, run, sample};
use crate::commands::{Answer, Debugger, List};
use crate::inquiry::call_tree::MAX_CALLS;
use crate::inquiry::changes::ROWS_AT_EACH_END;
use crate::testing::{command, debugger, samples};

/// An eJVM program whose main has the variables `a` and `b`. Its first instruction is on line 7.
fn ejvm(body: &str) -> Debugger {
    debugger(
        "ejvm",
        &format!(".program P|.method main()|.vars|a|b|.end-vars|{body}|RETURN|.end-method"),
    )
}

const ARRAY: &str = ".main|.var|a|i|.end-var|BIPUSH 3|NEWARRAY|ISTORE a|BIPUSH 1|ISTORE i|\
                     BIPUSH 9|ILOAD i|ILOAD a|IASTORE|HALT|.end-main";

#[test]
fn findings_come_likeliest_first_and_once_a_line() {
    let mut debugger =
        ejvm("ILOAD b|IFEQ go|NOP|go: BIPUSH 100|l: DUP|IADD|DUP|IFLT e|GOTO l|e: DUP|ISTORE a");
    let said = run(&mut debugger, "continue|findings");
    let lines: Vec<&str> = said.lines().skip(1).collect();
    assert!(
        lines[0].contains("12") && lines[0].contains("wrap"),
        "{said}"
    );
    for odd in [
        "`b` was read before anything was stored",
        "stored in `a` was never read",
        "this line never ran",
    ] {
        assert_eq!(
            lines.iter().filter(|line| line.contains(odd)).count(),
            1,
            "{odd} in {said}"
        );
    }
    run(&mut debugger, "row 1");
    let next = debugger.session().vm().next_instruction().unwrap();
    assert_eq!(debugger.session().listing().site(next).text, "IADD");
}

#[test]
fn a_value_that_a_return_leaves_behind_is_a_finding() {
    let said = run(
        &mut debugger("ijvm", ".method main|bipush 1|bipush 2|ireturn"),
        "continue|findings",
    );
    assert_eq!(said.lines().count(), 2, "{said}");
    assert!(said.contains("stack"), "{said}");
}

#[test]
fn a_correct_sample_has_only_commonplace_findings() {
    for file in samples::all() {
        let is_correct_source = file.name != "ejvm/divide.ejvm" && file.extension() != "stackstep";
        if !is_correct_source || !samples::arguments(&file).is_empty() {
            continue;
        }
        let mut debugger = sample(&file.name);
        run(&mut debugger, "input 3|input 4|eof|continue");
        let Answer::Listed(List::Findings(findings)) = command(&mut debugger, "findings") else {
            panic!()
        };
        assert!(
            findings
                .iter()
                .all(|finding| finding.oddity.is_commonplace()),
            "{}: {findings:?}",
            file.name
        );
    }
}

#[test]
fn calls_draws_the_tree_with_the_present_marked() {
    let mut debugger = sample("ejvm/fib.ejvm");
    insta::assert_snapshot!(run(&mut debugger, "continue|reverse-when n == 2|calls"));
}

#[test]
fn a_large_tree_is_folded_and_keeps_the_present() {
    let text = ".method main|bipush 0|bipush 19|invokevirtual fib|ireturn|\
                .method fib|.args 2|iload 1|bipush 2|isub|iflt small|\
                bipush 0|iload 1|bipush 1|isub|invokevirtual fib|\
                bipush 0|iload 1|bipush 2|isub|invokevirtual fib|iadd|ireturn|small: iload 1|ireturn";
    let mut debugger = debugger("ijvm", text);
    run(&mut debugger, "continue|goto 80000|when depth == 17");
    let Answer::Listed(List::Calls(tree)) = command(&mut debugger, "calls") else {
        panic!()
    };
    assert!(!tree.is_complete() && (MAX_CALLS / 4..=MAX_CALLS).contains(&tree.calls.len()));
    assert!(tree.calls.is_sorted_by_key(|node| node.step));
    assert_eq!(
        tree.calls[tree.call_at(debugger.session().step())].depth,
        16
    );
    let fibonacci = |n: i64| (0..n).fold([0, 1], |[a, b], _| [b, a + b])[0];
    for node in &tree.calls[1..] {
        let argument = node.call.arguments[0].value.as_integer().unwrap();
        assert_eq!(
            node.result.as_ref().unwrap().as_integer(),
            Some(fibonacci(argument))
        );
    }
}

#[test]
fn a_loop_of_many_calls_lists_the_first_and_the_present() {
    let mut debugger = debugger(
        "ijvm",
        ".method main|l: bipush 0|invokevirtual f|pop|goto l|.method f|bipush 1|ireturn",
    );
    run(&mut debugger, "goto 60002");
    let Answer::Listed(List::Calls(tree)) = command(&mut debugger, "calls") else {
        panic!()
    };
    assert!(tree.calls.len() <= MAX_CALLS && tree.calls[0].is_folded);
    assert_eq!(
        [tree.calls[1].step, tree.calls.last().unwrap().step],
        [2, 60002]
    );
}

#[test]
fn several_names_give_a_trace_table() {
    let mut debugger = sample("ejvm/gcd.ejvm");
    insta::assert_snapshot!(run(&mut debugger, "until gcd|finish|back|history a b"));
}

#[test]
fn a_long_history_has_both_its_ends() {
    let mut debugger = debugger("ijvm", ".method main|.locals 2|l: iinc 1, 1|goto l");
    run(&mut debugger, "goto 200000");
    let Answer::Listed(List::History(changes)) = command(&mut debugger, "history local1") else {
        panic!()
    };
    assert_eq!(
        (changes.rows.len(), changes.gap),
        (2 * ROWS_AT_EACH_END, Some(ROWS_AT_EACH_END))
    );
    assert_eq!(
        [changes.rows[1].step, changes.rows.last().unwrap().step],
        [1, 199_999]
    );
}

#[test]
fn why_here_passes_over_a_branch_that_had_no_say() {
    let mut debugger = ejvm("ILOAD a|IFLT out|ILOAD b|IFEQ join|NOP|join: NOP|NOP|out: NOP");
    let said = run(&mut debugger, "until 13|why-here");
    assert!(said.starts_with("IFLT on line 8 decided it"), "{said}");
    assert!(said.contains("0 came from `a`"), "{said}");
    assert_eq!(debugger.session().step(), 1);
    assert!(run(&mut debugger, "follow 1").starts_with("0 is what `a` held"));
    assert!(run(&mut debugger, "until out|why-here").starts_with("no branch decided it"));
}

#[test]
fn why_not_has_an_answer_for_each_reason() {
    let mut debugger =
        ejvm("ILOAD a|IFEQ end|ILOAD b|IFEQ end|inner: NOP|GOTO end|dead: NOP|end: NOP");
    assert!(run(&mut debugger, "why-not end").ends_with("hasn't come that far yet"));
    assert!(run(&mut debugger, "continue|why-not inner").starts_with("IFEQ on line 8 decided it"));
    assert_eq!(
        run(&mut debugger, "why-not end"),
        "`end` did run, once: `goto 2` goes there"
    );
    assert!(run(&mut debugger, "why-not dead").starts_with("nothing leads to `dead`"));
}

#[test]
fn why_not_sees_what_ran_only_late_in_a_long_run() {
    let text = "pushi 30000|start|first: pushg 0|pushi 1|sub|dup 1|storeg 0|jz second|jump first|\
                second: pushg 0|pushi 1|add|dup 1|storeg 0|pushi 20000|equal|jz second|\
                pushg 0|jz never|stop|never: stop";
    let mut debugger = debugger("ewvm", text);
    assert!(run(&mut debugger, "continue|why-not second").contains("20,000 times"));
    assert!(run(&mut debugger, "why-not never").starts_with("JZ on line 19 decided it"));
}

#[test]
fn a_sum_that_wrapped_says_so() {
    let mut debugger = ejvm("BIPUSH 100|l: DUP|IADD|DUP|IFLT e|GOTO l|e: ISTORE a");
    let said = run(&mut debugger, "continue|why a");
    assert!(
        said.starts_with("-14336 is 25600 + 25600 wrapped round, as 51200 doesn't fit"),
        "{said}"
    );
}

#[test]
fn elements_are_names_everywhere() {
    let mut debugger = debugger("jas", ARRAY);
    assert_eq!(
        run(&mut debugger, "until 11|watch a[i]|continue"),
        "watchpoint 1: a[i] was 0, and is now 9"
    );
    assert_eq!(run(&mut debugger, "print a"), "a = array 0 [0 9 0]");
    assert_eq!(
        run(&mut debugger, "print a[i + 1] + a[1]"),
        "a[i + 1] + a[1] = 9"
    );
    assert_eq!(run(&mut debugger, "history a[1]").lines().count(), 3);
    assert!(run(&mut debugger, "why a[1]").contains("the index 1 came from `i`"));
    assert_eq!(
        complaint(&mut debugger, "print a[3]"),
        "there is no `a[3]` at this step"
    );
    run(&mut debugger, "goto 0|when a[1] == 9");
    assert_eq!(debugger.session().step(), 9);
}

#[test]
fn a_history_shows_an_array_and_not_its_reference() {
    let table = run(&mut debugger("jas", ARRAY), "until 11|history a");
    assert!(table.contains("array 0 [0 0 0]"), "{table}");
}

#[test]
fn an_index_that_both_stored_and_loaded_an_element_is_offered_once() {
    let text = ARRAY.replace("HALT", "ILOAD i|ILOAD a|IALOAD|HALT");
    let said = run(&mut debugger("jas", &text), "goto 12|why top");
    assert_eq!(
        said.matches("the index 1 came from `i`").count(),
        1,
        "{said}"
    );
}

#[test]
fn an_ewvm_cell_can_be_given_a_name() {
    let mut debugger = debugger(
        "ewvm",
        "alloc 3|pushi 0|start|pushg 0|pushi 7|store 2|pushi 4|storeg 1|nop",
    );
    run(&mut debugger, "step 3|name gp[1] total|continue");
    assert_eq!(
        run(&mut debugger, "print gp[0][2] + struct#0#2 + total"),
        "gp[0][2] + struct#0#2 + total = 18"
    );
    assert!(run(&mut debugger, "why total").contains("stored in `total`"));
    assert!(complaint(&mut debugger, "name gp[0] top").contains("can't name a cell"));
}

#[test]
fn why_gives_a_calls_arguments_and_survives_a_step() {
    let mut debugger = sample("ejvm/fib.ejvm");
    let said = run(&mut debugger, "continue|why-printed");
    assert!(said.contains("returned by fib(n=6)"), "{said}");
    assert_eq!(debugger.session().timeline().output(), b"8");
    assert!(said.contains("3 was returned by fib(n=4)"), "{said}");
    assert!(run(&mut debugger, "back|follow 2").starts_with("5 is"));
}

#[test]
fn origin_skips_the_laps_of_a_loop() {
    let body = "BIPUSH 7|ISTORE a|l: ILOAD a|BIPUSH 2|IADD|ISTORE a|IINC a 1|IINC b 1|ILOAD b|BIPUSH 99|IF_ICMPEQ e|GOTO l|e: NOP";
    let mut debugger = ejvm(body);
    let said = run(&mut debugger, "continue|why a|origin");
    assert!(said.starts_with("7 is a literal"), "{said}");
    assert!(complaint(&mut debugger, "origin").contains("no laps"));
    assert!(run(&mut debugger, "continue|why b|origin").starts_with("0 is what `b` held"));
}
