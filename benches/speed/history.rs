//! Jumps and questions in long runs.

use crate::process::{Script, spread};
use crate::{Bench, row};

const LONG_RUN: u64 = 1_000_000_000;

/// A program that sets two variables, works for 100 million steps, and then adds the two.
struct Searched {
    name: &'static str,
    text: &'static str,
    /// A variable that changes all the time.
    busy: &'static str,
    /// Conditions of each kind that never hold, so that a search goes through the whole run.
    conditions: &'static [&'static str],
}

const SEARCHED: [Searched; 4] = [
    Searched {
        name: "an IJVM loop",
        text: ".method main|.locals 3|bipush 1|istore 1|early: bipush 2|istore 2|ldc_w 12500000|istore 3|\
               turn: iload 3|bipush 1|isub|dup|istore 3|ifeq done|nop|goto turn|\
               done: iload 1|iflt never|iload 1|iload 2|iadd|late: ireturn|never: bipush 0|ireturn",
        busy: "local3",
        conditions: &[
            "local3 == -7",
            "top == -7",
            "SP == 1",
            "PC == 1",
            "local3 == -7 or local2 > 5",
            "local3 + local1 < local2 - 5",
        ],
    },
    Searched {
        name: "IJVM recursion",
        text: ".method main|.locals 2|bipush 1|istore 1|early: bipush 2|istore 2|iload 1|iflt never|\
               bipush 0|bipush 23|invokevirtual tree|iload 1|iload 2|iadd|late: ireturn|never: bipush 0|ireturn|\
               .method tree|.args 2|iload 1|ifeq leaf|iinc 1, -1|bipush 0|iload 1|invokevirtual tree|\
               bipush 0|iload 1|invokevirtual tree|leaf: iload 1|ireturn",
        busy: "local1",
        conditions: &[
            "local1 == -7",
            "top == -7",
            "SP == 1",
            "PC == 1",
            "depth > 30",
            "local1 == 20 and depth == 9",
            "local1 + depth == 99",
        ],
    },
    Searched {
        name: "an EWVM loop",
        text: "pushi 1|early: pushi 2|pushi 14300000|start|pushg 0|jz never|\
               turn: pushg 2|pushi 1|sub|storeg 2|pushg 2|jz done|jump turn|\
               done: pushg 0|pushg 1|add|late: stop|never: stop",
        busy: "gp[2]",
        conditions: &[
            "gp[2] == -7",
            "top == -7",
            "SP == 99",
            "PC == 99",
            "gp[2] + gp[0] < gp[1] - 5",
        ],
    },
    Searched {
        name: "EWVM recursion",
        text: "pushi 1|early: pushi 2|pushi 0|start|pushg 0|jz never|pushi 22|pusha tree|call|pop 1|\
               pushg 0|pushg 1|add|late: stop|never: stop|\
               tree: pushl -1|jz leaf|pushl -1|pushi 1|sub|pusha tree|call|pusha tree|call|storeg 2|leaf: return",
        busy: "gp[2]",
        conditions: &["fp[-1] == -7", "top == -7", "SP == 99", "depth > 30"],
    },
];

pub fn measure(bench: &Bench) {
    for program in &SEARCHED {
        measure_questions(bench, program);
    }
    measure_jumps(&Bench::program("fib.ejvm"));
}

/// Each question is asked near the end of the run, and has to look through all of it.
fn measure_questions(bench: &Bench, program: &Searched) {
    let path = bench.write("searched.txt", program.text);
    let busy = program.busy;
    let history = format!("history {busy}");
    let questions = [
        "why top",
        "findings",
        "calls",
        &history,
        "why-here",
        "why-not never",
        "reverse-continue",
    ];
    let mut run = f64::INFINITY;
    let mut asked = vec![f64::INFINITY; questions.len()];
    let mut searched = vec![f64::INFINITY; program.conditions.len()];
    let mut forward = f64::INFINITY;
    let mut watched = f64::INFINITY;
    let mut steps = 0;
    for _ in 0..bench.options.rounds.min(3) {
        let mut script = Script::open(&[&path]);
        run = run.min(script.time("until late"));
        steps = script.step;
        let back_to_the_end = format!("goto {steps}");

        for (condition, best) in program.conditions.iter().zip(&mut searched) {
            *best = best.min(script.time(&format!("reverse-when {condition}")));
            assert_eq!(script.step, steps, "{condition} held");
        }
        script.time(&format!("watch {busy} if {busy} == -7"));
        watched = watched.min(script.time("reverse-continue"));
        script.time("delete");
        forward = forward.min(script.time(&format!("when {}", program.conditions[0])));
        script.time(&back_to_the_end);

        script.time("break early");
        for (question, best) in questions.iter().zip(&mut asked) {
            *best = best.min(script.time(question));
            script.time(&back_to_the_end);
        }
    }

    let figure = |name: &str, seconds: f64| format!("{name} {:.1}x", seconds / run);
    let mut figures = Vec::new();
    for (question, seconds) in questions.iter().zip(asked) {
        let name = question.split(' ').next().expect("it has a name");
        figures.push(figure(name, seconds));
    }
    figures.push(figure("when", forward));
    figures.push(figure("watch with a condition", watched));
    let measure = format!(
        "questions across {} M steps of {}, against the run's time",
        steps / 1_000_000,
        program.name
    );
    row(&measure, figures.join(", "));

    let mut figures = Vec::new();
    for (condition, seconds) in program.conditions.iter().zip(searched) {
        figures.push(figure(&format!("`{condition}`"), seconds));
    }
    row("… `reverse-when`", figures.join(", "));
}

fn measure_jumps(path: &str) {
    let mut script = Script::open(&[path, "--input-text", "40\\n"]);
    let run = script.time(&format!("goto {LONG_RUN}"));
    assert_eq!(script.step, LONG_RUN);
    let mut jumps = Vec::new();
    let mut backs = vec![script.time("back")];
    for turn in 0..300 {
        // The golden ratio spreads the steps evenly.
        let step = (turn * 618_033_989 + 1) % LONG_RUN;
        jumps.push(script.time(&format!("goto {step}")));
        assert_eq!(script.step, step);
        backs.push(script.time("back"));
    }
    let cost = format!("{run:.1} s, {}", script.peak_memory());
    row("1,000,000,000 steps of fib.ejvm, recording", cost);
    row("… a jump to any step", spread(jumps));
    row("… a step back", spread(backs));
}
