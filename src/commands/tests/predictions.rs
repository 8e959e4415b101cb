//! Questions about the next step: what is asked, what counts as right, and what is hidden meanwhile.

use proptest::prelude::*;

use super::{complaint, run, sample};
use crate::commands::wording::prediction;
use crate::commands::{Answer, Debugger, Score, json};
use crate::inquiry::prediction::{Prediction, Solution, Verdict};
use crate::session::Session;
use crate::testing::{
    any_program_or_microcode, command, config, debugger, give_input, usual_limits,
};

fn first_question(machine: &str, text: &str) -> Prediction {
    let mut debugger = debugger(machine, text);
    run(&mut debugger, "predict|continue");
    let question = debugger.open_question().cloned();
    question.unwrap_or_else(|| panic!("nothing is asked of {text}"))
}

#[test]
fn each_machine_asks_about_its_calculations_and_branches() {
    let ejvm = |code| format!(".program P|.method main()|{code}|x: RETURN|.end-method");
    let ijvm = |code| format!(".method main|.args 1|{code}|x: bipush 0|ireturn");
    let jas = |code| format!(".main|{code}|x: HALT|.end-main");
    let cases = [
        (
            "ejvm",
            ejvm("BIPUSH 3|BIPUSH 5|ISUB"),
            "What will ISUB push? -2",
        ),
        ("ejvm", ejvm("BIPUSH -1|IFLT x|NOP"), "Will IFLT jump? yes"),
        (
            "ijvm",
            ijvm("bipush 1|bipush 2|if_icmpeq x"),
            "Will if_icmpeq jump? no",
        ),
        (
            "jas",
            jas("BIPUSH 6|BIPUSH 3|IAND"),
            "What will IAND push? 2",
        ),
        (
            "jas",
            jas(".var|i|.end-var|BIPUSH 4|ISTORE i|IINC i 3"),
            "What will IINC store in i? 7",
        ),
        ("ewvm", "pushi 0|jz x|x: stop".into(), "Will jz jump? yes"),
        (
            "ewvm",
            "pushs \"a\"|pushs \"b\"|concat".into(),
            "What will concat push? \"ba\"",
        ),
        (
            "javm",
            "fconst 1.0|fconst 4.0|fdiv".into(),
            "What will fdiv push? 0.25",
        ),
        (
            "rstack",
            "subr 0 main|lab x|pushi 0|jmpc x|ret".into(),
            "Will jmpc jump? no",
        ),
        (
            "rstack",
            "subr 0 main|pushi 2|pushi 3|mul|ret".into(),
            "What will mul push? 6",
        ),
        (
            "mic1",
            ".label a 0x00|.default goto c|a H = 1|b TOS = H + 1|c goto c".into(),
            "What will TOS hold after this cycle? 2",
        ),
    ];
    for (machine, text, expected) in cases {
        let asked = first_question(machine, &text);
        let said = format!(
            "{} {}",
            prediction::question(&asked),
            prediction::solution(&asked)
        );
        assert_eq!(said.to_lowercase(), expected.to_lowercase());
    }
}

#[test]
fn a_step_that_only_moves_a_value_is_asked_about_only_at_a_mark() {
    let mut debugger = debugger("ewvm", "pushi 1|pushi 2|swap|stop");
    run(&mut debugger, "predict|goto 2");
    assert_eq!(debugger.open_question(), None);
    run(&mut debugger, "ask q Well?");
    let asked = debugger.open_question().unwrap();
    assert_eq!(
        prediction::question(asked),
        "What will be on top after SWAP?"
    );
    assert_eq!(prediction::solution(asked), "1");
}

#[test]
fn an_answer_may_be_written_in_several_ways() {
    use Verdict::*;
    let integer = |value| Solution::Integer {
        value,
        word_bits: 16,
    };
    let real = |value: f64| Solution::Real {
        value,
        text: value.to_string(),
    };
    let cases = [
        (
            integer(-2),
            vec![" -2 ", "−2", "0xFFFE", "-2.0"],
            vec!["2", "0x2", "-2.5"],
            vec!["", "two", "0x", "NaN"],
        ),
        (
            integer(65),
            vec!["'A'", "+65", "0x41"],
            vec!["'a'"],
            vec!["A", "6 5"],
        ),
        (
            real(2.0 / 3.0),
            vec!["0.67", "0.66", ".6667"],
            vec!["0.7", "0.68", "1"],
            vec!["2/3"],
        ),
        (real(2.0), vec!["2", "2.0"], vec!["2.01", "1.99"], vec![]),
        (
            Solution::Text("\"ba\"".into()),
            vec!["ba", "\"ba\""],
            vec!["ab", "BA"],
            vec![""],
        ),
        (
            Solution::Branch(false),
            vec!["n", "No", "false"],
            vec!["y", "yes"],
            vec!["0", "maybe"],
        ),
    ];
    let mut asked = first_question("ewvm", "pushi 1|pushi 1|add");
    for (solution, right, wrong, unreadable) in cases {
        asked.solution = solution;
        for (answers, verdict) in [(right, Right), (wrong, Wrong), (unreadable, Unreadable)] {
            for typed in answers {
                assert_eq!(
                    asked.judge(typed),
                    verdict,
                    "{typed} for {:?}",
                    asked.solution
                );
            }
        }
    }
}

#[test]
fn a_step_waits_for_its_answer_and_only_first_tries_count() {
    let mut debugger = debugger("ewvm", "pushi 7|pushi 2|sub|pushi 3|mul|jz x|x: stop");
    run(&mut debugger, "predict|step 9");
    assert!(matches!(command(&mut debugger, "step"), Answer::Asked));
    assert_eq!(debugger.session().step(), 2);
    assert_eq!(
        complaint(&mut debugger, "answer five"),
        "`five` doesn't count as a try: type a number"
    );
    assert_eq!(
        run(&mut debugger, "answer -5"),
        "Wrong: it is 5, not -5. SUB pushes 7 − 2, which is 5"
    );
    assert!(run(&mut debugger, "back|answer 5").ends_with("(only a first try counts)"));
    assert!(complaint(&mut debugger, "answer x").ends_with("type a number"));
    assert!(run(&mut debugger, "continue|answer 15").starts_with("Right: 15."));
    assert!(run(&mut debugger, "answer ?").starts_with("The answer is no."));
    assert!(complaint(&mut debugger, "answer 1").contains("no value or branch to predict"));
    assert_eq!(
        run(&mut debugger, "continue"),
        "Score: 1 of 3 right at the first try."
    );
    run(&mut debugger, "restart");
    assert_eq!(debugger.score(), Score { right: 0, asked: 0 });
}

#[test]
fn a_loop_with_nothing_to_ask_is_still_found_to_be_endless() {
    let mut debugger = debugger("ewvm", "x: jump x");
    assert!(run(&mut debugger, "predict|continue").starts_with("endless loop"));
}

#[test]
fn lists_stop_at_the_present_while_a_question_lies_ahead() {
    let mut debugger = sample("ejvm/fib.ejvm");
    run(
        &mut debugger,
        "continue|goto 31|ask q What comes back?|goto 10",
    );
    let calls = run(&mut debugger, "calls");
    assert!(
        calls.contains("fib(n=4)") && !calls.contains('→'),
        "{calls}"
    );
    assert!(!run(&mut debugger, "why-not 9").contains("did run"));
    assert!(run(&mut debugger, "goto 32|calls").contains("fib(n=6) → 8"));
}

#[test]
fn a_fault_that_is_asked_about_shows_only_when_its_step_is_tried() {
    let mut debugger = debugger("ewvm", "pushi 1|pushi 0|div");
    run(
        &mut debugger,
        "expect 1|continue|ask q What now?|goto start",
    );
    for line in ["continue", "state", "back", "click"] {
        let answer = command(&mut debugger, line);
        let object = json::answer(&answer, &debugger, true);
        assert!(
            object["fault"].is_null() && object["right"] != false,
            "{object}"
        );
        assert!(
            object["stop"] != "fault" && object["status"] != "fault",
            "{object}"
        );
    }
    run(&mut debugger, "click");
    assert!(debugger.fault().is_some());
    assert!(matches!(
        command(&mut debugger, "click"),
        Answer::NoFurtherMark(_)
    ));
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn on_every_machine_the_solution_is_what_the_step_does(program in any_program_or_microcode()) {
        let mut debugger = Debugger::new(Session::new(program.0, usual_limits()).unwrap());
        give_input(&mut debugger);
        for _ in 0..150 {
            let asked = Prediction::of(debugger.session());
            let effect = debugger.session().vm().effect();
            command(&mut debugger, "step");
            if debugger.status().is_over() {
                break;
            }
            let vm = debugger.session().vm();
            let Some(asked) = asked else {
                let mut written = effect.first_cells_written();
                let is_computed = |origin: &_| matches!(origin, crate::model::Origin::Computed { .. });
                prop_assert!(!written.any(|(_, origin)| is_computed(origin)), "{}", effect.sentence);
                continue;
            };
            prop_assert_eq!(asked.judge(&prediction::solution(&asked)), Verdict::Right);
            match asked.solution {
                Solution::Branch(is_taken) => {
                    let denials = ["doesn't jump", "is not zero", "is not negative"];
                    let is_denied = denials.iter().any(|words| asked.sentence.contains(words));
                    prop_assert_eq!(is_taken, !is_denied, "{}", asked.sentence);
                }
                Solution::Integer { value, .. } => {
                    let mut cells = effect.first_cells_written();
                    prop_assert!(cells.any(|(cell, _)| vm.read(cell).unwrap().as_integer() == Some(value)));
                }
                Solution::Real { .. } | Solution::Text(_) => {}
            }
        }
    }
}
