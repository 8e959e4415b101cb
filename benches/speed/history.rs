//! Jumps and searches in long runs.

use crate::process::{Script, spread};
use crate::{Bench, row};

const LONG_RUN: u64 = 1_000_000_000;

/// Each sets two variables, works for 100 million steps, and then adds the two.
const SEARCHED: [(&str, &str); 3] = [
    (
        "an IJVM loop",
        ".method main|.locals 3|bipush 1|istore 1|early: bipush 2|istore 2|ldc_w 12500000|istore 3\
         |turn: iload 3|bipush 1|isub|dup|istore 3|ifeq done|nop|goto turn|done: iload 1|iload 2|iadd|late: ireturn",
    ),
    (
        "IJVM recursion",
        ".method main|.locals 2|bipush 1|istore 1|early: bipush 2|istore 2|bipush 0|bipush 23|invokevirtual tree|iload 1|iload 2|iadd|late: ireturn\
         |.method tree|.args 2|iload 1|ifeq leaf|iinc 1, -1|bipush 0|iload 1|invokevirtual tree|bipush 0|iload 1|invokevirtual tree|leaf: iload 1|ireturn",
    ),
    (
        "an EWVM loop",
        "pushi 1|early: pushi 2|pushi 14300000|start|turn: pushg 2|pushi 1|sub|storeg 2|pushg 2|jz done|jump turn|done: pushg 0|pushg 1|add|late: stop",
    ),
];

pub fn measure(bench: &Bench) {
    for (name, text) in SEARCHED {
        let (path, mut best, mut steps) =
            (bench.write("searched.txt", text), [f64::INFINITY; 3], 0);
        for _ in 0..5 {
            let mut script = Script::open(&[&path]);
            let run = script.time("until late");
            steps = script.step;
            script.tell("break early");
            let rewind = script.time("reverse-continue");
            script.time("goto end");
            best = [
                best[0].min(run),
                best[1].min(rewind),
                best[2].min(script.time("why top")),
            ];
        }
        let figure = format!(
            "{:.1}x and {:.1}x the run's time",
            best[1] / best[0],
            best[2] / best[0]
        );
        row(
            &format!(
                "reverse-continue and why across {} M steps of {name}",
                steps / 1_000_000
            ),
            "3x",
            figure,
        );
    }

    let Some(path) = bench.given("fib.ejvm") else {
        return;
    };
    let mut script = Script::open(&[&path, "--input-text", "40\\n"]);
    let run = script.time(&format!("goto {LONG_RUN}"));
    assert_eq!(script.step, LONG_RUN);
    let (mut jumps, mut backs) = (Vec::new(), vec![script.time("back")]);
    for turn in 0..300 {
        let step = (turn * 618_033_989 + 1) % LONG_RUN;
        jumps.push(script.time(&format!("goto {step}")));
        assert_eq!(script.step, step);
        backs.push(script.time("back"));
    }
    row(
        "1,000,000,000 steps of fib.ejvm, recording",
        "64 MiB",
        format!("{run:.1} s, {}", script.peak_memory()),
    );
    row(
        "… a jump to any step",
        &format!("1/200 of the run: {:.1} ms", run * 5.0),
        spread(jumps),
    );
    row("… a step back", "1 ms", spread(backs));
}
