//! The hints that a fault gets from the run before it.

use super::ejvm;
use crate::machines::intvm::defect::LINK_OVERWRITTEN;
use crate::machines::intvm::faults::NEGATIVE_LENGTH;
use crate::source::{ErrorCode, codes};
use crate::testing::fault_of;

/// Asserts a program's fault, and that its hint tells these facts.
#[track_caller]
fn assert_hint(machine: &str, text: &str, code: ErrorCode, facts: &str) {
    let fault = fault_of(machine, text);
    assert_eq!(fault.code, code, "{}", fault.message);
    let hint = fault.hint.expect("the fault has a hint");
    assert!(hint.contains(facts), "{hint}");
}

#[track_caller]
fn assert_underflow(machine: &str, text: &str, facts: &str) {
    assert_hint(machine, text, codes::STACK_UNDERFLOW, facts);
}

#[test]
fn a_result_that_was_taken_is_not_said_to_be_missing() {
    let f = ".method f()|BIPUSH 65|IRETURN|.end-method";
    let text = ejvm("INVOKEVIRTUAL f|l: OUT|GOTO l", f);
    let facts = "the call of `f` on line 3 returned 65, and an earlier run of this OUT took it";
    assert_underflow("ejvm", &text, facts);
}

#[test]
fn a_call_that_gave_no_value_is_named_across_other_steps() {
    let f = ".method f()|BIPUSH 65|RETURN|.end-method";
    let text = ejvm("INVOKEVIRTUAL f|BIPUSH 1|BIPUSH 2|IADD|IADD", f);
    let facts =
        "`f` on line 3 returned no value: it ended with RETURN on line 12, which threw 65 away";
    assert_underflow("ejvm", &text, facts);
}

#[test]
fn a_call_that_gave_no_value_is_named_across_a_call_that_gave_one() {
    let methods = ".method f(a)|RETURN|.end-method|.method g()|BIPUSH 1|IRETURN|.end-method";
    let text = ejvm("BIPUSH 5|INVOKEVIRTUAL f|INVOKEVIRTUAL g|IADD", methods);
    assert_underflow("ejvm", &text, "`f` on line 4 took 5 and returned no value");
}

#[test]
fn a_call_that_was_jumped_over_is_not_blamed() {
    let f = ".method f()|RETURN|.end-method";
    let text = ejvm("GOTO l|INVOKEVIRTUAL f|l: OUT", f);
    assert_underflow("ejvm", &text, "nothing has been pushed since `main` began");
}

#[test]
fn a_value_that_a_branch_took_is_named_on_every_dialect() {
    let text = ejvm("BIPUSH 7|IFEQ l|l: POP", "");
    assert_underflow(
        "ejvm",
        &text,
        "BIPUSH on line 3 pushed 7, and IFEQ on line 4 took it",
    );
    let text = ".method main|bipush 7|ifeq l|l: pop|ireturn";
    assert_underflow(
        "ijvm",
        text,
        "bipush on line 2 pushed 7, and ifeq on line 3 took it",
    );
    let text = ".main|BIPUSH 7|BIPUSH 8|SWAP|POP|IFEQ l|l: POP|.end-main";
    assert_underflow(
        "jas",
        text,
        "BIPUSH on line 3 pushed 8, and IFEQ on line 6 took it",
    );
}

#[test]
fn values_that_became_one_are_named() {
    let text = ".main|BIPUSH 1|BIPUSH 2|IADD|IADD|.end-main";
    assert_underflow(
        "jas",
        text,
        "IADD on line 4 took 1 and 2, and left one value",
    );
}

#[test]
fn arguments_are_not_on_the_working_stack() {
    let f = ".method f(a, b)|IADD|IRETURN|.end-method";
    let text = ejvm("BIPUSH 1|BIPUSH 2|INVOKEVIRTUAL f", f);
    assert_underflow(
        "ejvm",
        &text,
        "since `f` began. Its arguments are variables",
    );
}

#[test]
fn a_call_one_short_asks_whether_the_lowest_value_is_the_reference() {
    let code = codes::TOO_FEW_ARGUMENTS;
    let text = ".method main|bipush 65|invokevirtual putchar|ireturn";
    let facts = "If the 65 from bipush on line 2 is the first argument, the reference is missing";
    assert_hint("ijvm", text, code, facts);

    let text = ".main|LDC_W objref|INVOKEVIRTUAL f|.end-main|.method f(a)|IRETURN|.end-method";
    let facts =
        "`f` takes 1 argument after the object reference (objref) that LDC_W on line 2 pushed";
    assert_hint("jas", text, code, facts);
}

#[test]
fn a_value_that_a_call_took_as_its_reference_is_named() {
    let f = ".method f(a)|ILOAD a|IRETURN|.end-method";
    let text = format!(".main|BIPUSH 7|BIPUSH 2|INVOKEVIRTUAL f|IADD|.end-main|{f}");
    let facts = "`f` on line 4 took the 7 from BIPUSH on line 2 as its object reference";
    assert_underflow("jas", &text, facts);

    let text = format!(".main|LDC_W objref|BIPUSH 2|INVOKEVIRTUAL f|IADD|.end-main|{f}");
    assert_underflow(
        "jas",
        &text,
        "`f` on line 4 took 0 and 2, and left one value",
    );
}

#[test]
fn a_bad_index_is_traced_through_variables_and_calls() {
    let text = ".main|BIPUSH 0|BIPUSH 1|BIPUSH 2|IADD|INVOKEVIRTUAL f|.end-main|\
                .method f(i)|ILOAD i|BIPUSH 3|NEWARRAY|IALOAD|IRETURN|.end-method";
    let facts = "0 to 2, and the 3 comes from IADD on line 5, by way of `i`: it is 1 + 2";
    assert_hint("jas", text, codes::BAD_ADDRESS, facts);
}

#[test]
fn a_word_that_is_no_array_is_traced_unless_the_array_lies_under_it() {
    let text = ".main|.var|a|.end-var|BIPUSH 0|ILOAD a|IALOAD|.end-main";
    let facts = "the 0 comes from `a`, in which nothing had been stored";
    assert_hint("jas", text, codes::WRONG_TYPE, facts);

    let text = ".main|BIPUSH 0|INVOKEVIRTUAL f|.end-main|\
                .method f()|.var|a|.end-var|BIPUSH 0|ILOAD a|IALOAD|.end-method";
    assert_hint("jas", text, codes::WRONG_TYPE, facts);

    let text = ".main|BIPUSH 3|NEWARRAY|BIPUSH 0|IALOAD|.end-main";
    assert_hint("jas", text, codes::WRONG_TYPE, "array 0 lies under it");
}

#[test]
fn a_length_that_wrapped_says_so() {
    let text = ".main|LDC_W =0x7FFFFFFF|BIPUSH 1|IADD|NEWARRAY|.end-main";
    let facts = "IADD on line 4: it is 2147483647 + 1 = 2147483648, which wrapped";
    assert_hint("jas", text, NEGATIVE_LENGTH, facts);
}

#[test]
fn a_value_for_the_link_is_traced() {
    let text = ".method main|bipush 1|istore 0|ireturn";
    let facts = "count from 1, and the 1 comes from bipush on line 2";
    assert_hint("ijvm", text, LINK_OVERWRITTEN, facts);
}

#[test]
fn a_leak_inside_a_short_recursion_is_not_taken_for_one() {
    let f = ".method f(n)|ILOAD n|IFEQ l|BIPUSH 0|INVOKEVIRTUAL f|l: BIPUSH 9|GOTO l|RETURN|.end-method";
    let text = ejvm("BIPUSH 1|INVOKEVIRTUAL f", f);
    let facts = "values from BIPUSH on line 12 pile up on the wstack of `f`";
    assert_hint("ejvm", &text, codes::STACK_OVERFLOW, facts);
    assert!(!fault_of("ejvm", &text).message.contains("calling"));
}

#[test]
fn results_that_pile_up_are_traced_to_their_call() {
    let text = ".method main|l: bipush 0|invokevirtual f|goto l|.method f|bipush 1|ireturn";
    let facts = "values from the call of `f` on line 3 pile up";
    assert_hint("ijvm", text, codes::STACK_OVERFLOW, facts);
}

#[test]
fn a_recursion_is_told_by_the_arguments_that_were_passed() {
    let f = ".method f(n)|ILOAD n|IINC n -1|INVOKEVIRTUAL f|RETURN|.end-method";
    let text = ejvm("BIPUSH 5|INVOKEVIRTUAL f", f);
    let facts = "the innermost two calls of `f` both had n = 5";
    assert_hint("ejvm", &text, codes::STACK_OVERFLOW, facts);

    let text = ".method main|bipush 0|bipush 5|invokevirtual f|ireturn|\
                .method f|.args 2|.define n = 1|iinc n, -2|bipush 0|iload n|invokevirtual f|ireturn";
    let facts = "`f` was called with n = 5, then n = 3, then n = 1, and in the end with n = -";
    assert_hint("ijvm", text, codes::STACK_OVERFLOW, facts);
}

#[test]
fn arguments_that_go_back_and_forth_are_shown_to() {
    let facts = "with n = 53, then n = -52, then n = 53, and in the end with n = ";
    let f = ".method f(n)|BIPUSH 1|ILOAD n|ISUB|INVOKEVIRTUAL f|RETURN|.end-method";
    let on_ejvm = ejvm("BIPUSH 53|INVOKEVIRTUAL f", f);
    let on_ijvm = ".method main|bipush 0|bipush 53|invokevirtual f|ireturn|.method f|.args 2|\
                   .define n = 1|bipush 0|bipush 1|iload n|isub|invokevirtual f|ireturn";
    // Its many variables fill the large stack in few steps.
    let variables: String = (0..200).map(|number| format!("v{number}|")).collect();
    let on_jas = format!(
        ".main|BIPUSH 0|BIPUSH 53|INVOKEVIRTUAL f|.end-main|.method f(n)|.var|{variables}.end-var|\
         BIPUSH 0|BIPUSH 1|ILOAD n|ISUB|INVOKEVIRTUAL f|IRETURN|.end-method"
    );
    for (machine, text) in [("ejvm", &*on_ejvm), ("ijvm", on_ijvm), ("jas", &on_jas)] {
        let hint = fault_of(machine, text).hint.expect("the fault has a hint");
        assert!(hint.contains(facts), "{hint}");
        assert!(hint.contains(" again: perhaps the call on line"), "{hint}");
    }
}

#[test]
fn the_way_past_a_methods_end_is_named() {
    let text = ".method main|l: bipush 1|ifeq l";
    assert_hint("ijvm", text, codes::PAST_END, "ifeq on line 3 didn't jump");
    let text = ".method main|goto l|ireturn|l:";
    assert_hint("ijvm", text, codes::PAST_END, "goto on line 2 jumped");
}
