//! What each question costs, against the run that it looks through.

use crate::microcode::INTERPRETER;
use crate::process::Script;
use crate::{Bench, row};

/// A program that sets two variables, works for a long time, and then tests one and adds the two.
struct Searched {
    name: &'static str,
    text: &'static str,
    options: &'static [&'static str],
    /// A place that the run never gets to.
    unreached: &'static str,
    /// A variable that changes all the time.
    busy: &'static str,
    /// What to list the history of. The fewer its changes, the more of the run is searched.
    traced: &'static str,
    /// Conditions of each kind that never hold, so that a search goes through the whole run.
    conditions: &'static [&'static str],
}

const SEARCHED: [Searched; 8] = [
    Searched {
        name: "an IJVM loop",
        text: ".method main|.locals 3|bipush 1|istore 1|early: bipush 2|istore 2|ldc_w 12500000|istore 3|\
               turn: iload 3|bipush 1|isub|dup|istore 3|ifeq done|nop|goto turn|\
               done: iload 1|iflt never|iload 1|iload 2|iadd|late: ireturn|never: bipush 0|ireturn",
        options: &[],
        unreached: "never",
        busy: "local3",
        traced: "local1 local2",
        conditions: &[
            "local3 == -7",
            "top == -7",
            "SP == 1",
            "PC == 1",
            "local3 == -7 or local2 > 5",
            "local3 + local1 < local2 - 5",
            "top > local3 + 20000000",
            "top == -7 or SP == 1",
            "PC == 19 and local3 == -7",
        ],
    },
    Searched {
        name: "IJVM recursion",
        text: ".method main|.locals 2|bipush 1|istore 1|early: bipush 2|istore 2|\
               bipush 0|bipush 23|invokevirtual tree|iload 1|iflt never|iload 1|iload 2|iadd|late: ireturn|never: bipush 0|ireturn|\
               .method tree|.args 2|iload 1|ifeq leaf|iinc 1, -1|bipush 0|iload 1|invokevirtual tree|\
               bipush 0|iload 1|invokevirtual tree|leaf: iload 1|ireturn",
        options: &[],
        unreached: "never",
        busy: "local1",
        traced: "local1",
        conditions: &[
            "local1 == -7",
            "top == -7",
            "SP == 1",
            "PC == 1",
            "depth > 30",
            "local1 == 20 and depth == 9",
            "local1 == -7 or depth > 30",
            "local1 + depth == 26",
            "top > local1 + 99",
        ],
    },
    Searched {
        name: "a jas loop over an array",
        text: ".constant|LAPS 80000|.end-constant|.main|.var|x|y|a|i|laps|.end-var|\
               BIPUSH 1|ISTORE x|early: BIPUSH 2|ISTORE y|BIPUSH 101|NEWARRAY|ISTORE a|\
               LDC_W LAPS|ISTORE laps|lap: BIPUSH 99|ISTORE i|\
               turn: ILOAD laps|ILOAD i|ILOAD a|IASTORE|IINC i -1|ILOAD i|IFLT next|GOTO turn|\
               next: IINC laps -1|ILOAD laps|IFEQ done|GOTO lap|\
               done: ILOAD x|IFLT never|ILOAD x|ILOAD y|IADD|late: HALT|never: HALT|.end-main",
        options: &[],
        unreached: "never",
        busy: "i",
        traced: "x a[100]",
        conditions: &[
            "a[7] < 0",
            "a[i] < 0",
            "a[i] + a[i + 1] < 0",
            "a[99 - i] < 0",
            "i > 99 or laps < 0",
            "a[i] + a[i + 1] + a[i + 2] < 0",
            "a[a[i]] < 0",
        ],
    },
    Searched {
        name: "an EWVM loop",
        text: "pushi 1|early: pushi 2|pushi 14300000|start|\
               turn: pushg 2|pushi 1|sub|storeg 2|pushg 2|jz done|jump turn|\
               done: pushg 0|jz never|pushg 0|pushg 1|add|late: stop|never: stop",
        options: &[],
        unreached: "never",
        busy: "gp[2]",
        traced: "gp[0] gp[1]",
        conditions: &[
            "gp[2] == -7",
            "top == -7",
            "SP == 99",
            "PC == 99",
            "gp[2] + gp[0] < gp[1] - 5",
            "gp[2] + 0.5 < 0",
        ],
    },
    Searched {
        name: "EWVM recursion",
        text: "pushi 1|early: pushi 2|pushi 0|start|pushi 22|pusha tree|call|pop 1|\
               pushg 0|jz never|pushg 0|pushg 1|add|late: stop|never: stop|\
               tree: pushl -1|jz leaf|pushl -1|pushi 1|sub|pusha tree|call|pusha tree|call|storeg 2|leaf: return",
        options: &[],
        unreached: "never",
        busy: "gp[2]",
        traced: "gp[0] gp[1]",
        conditions: &[
            "fp[-1] == -7",
            "top == -7",
            "SP == 99",
            "depth > 30",
            "fp[-1] + depth == 99",
        ],
    },
    Searched {
        name: "an rstack loop",
        text: "subr 0 main|decl x int|decl y int|decl n int|pushi 1|popv x|lab early|pushi 2|popv y|\
               pushi 5000000|popv n|\
               lab turn|pushv n|pushi 1|sub|popv n|pushv n|pushi 0|cmpgt|jmpc turn|\
               pushv y|jmpc never|pushv x|pushv y|add|lab late|ret|lab never|ret",
        options: &[],
        unreached: "never",
        busy: "n",
        traced: "x y",
        conditions: &["n == -7", "top == -7", "pc == 1", "n + x < y - 5"],
    },
    Searched {
        name: "rstack recursion",
        text: "subr 0 main|decl x int|decl y int|decl n int|pushi 1|popv x|lab early|pushi 2|popv y|\
               pushi 20|popv n|callr 1 n n tree|\
               pushv y|jmpc never|pushv x|pushv y|add|lab late|ret|lab never|ret|\
               subr 1 tree|decl n int|decl r int|peek n 0|pushv n|pushi 1|cmplt|jmpc leaf|\
               pushv n|pushi 1|sub|popv n|callr 1 r n tree|callr 1 r n tree|lab leaf|retr n",
        options: &[],
        unreached: "never",
        busy: "n",
        traced: "x y",
        conditions: &["n == -7", "top == -7", "depth > 30", "n + depth == 99"],
    },
    Searched {
        name: "calls on the Mic-1",
        text: ".constant|LAPS 400000|.end-constant|.main|.var|x|y|left|.end-var|\
               BIPUSH 1|ISTORE x|early: BIPUSH 2|ISTORE y|LDC_W LAPS|ISTORE left|\
               lap: BIPUSH 0|ILOAD left|INVOKEVIRTUAL less|DUP|ISTORE left|IFEQ done|GOTO lap|\
               done: ILOAD x|IFLT never|ILOAD x|ILOAD y|IADD|late: HALT|never: HALT|.end-main|\
               .method less(n)|ILOAD n|BIPUSH 1|ISUB|IRETURN|.end-method",
        options: &["--microcode", INTERPRETER],
        unreached: "err",
        busy: "left",
        traced: "x y",
        conditions: &[
            "left == -7",
            "H == -777",
            "MPC == 511",
            "top == -7",
            "TOS + H == -777",
        ],
    },
];

pub fn measure(bench: &Bench) {
    for program in &SEARCHED {
        measure_questions(bench, program);
    }
}

/// Each question is asked near the end of the run, and has to look through all of it.
fn measure_questions(bench: &Bench, program: &Searched) {
    let path = bench.write("searched.txt", program.text);
    let busy = program.busy;
    let history = format!("history {}", program.traced);
    let why_not = format!("why-not {}", program.unreached);
    let questions = [
        "why top",
        "findings",
        "calls",
        &history,
        "why-here",
        &why_not,
        "reverse-continue",
    ];
    let mut run = f64::INFINITY;
    let mut asked = vec![f64::INFINITY; questions.len()];
    let mut searched = vec![f64::INFINITY; program.conditions.len()];
    let mut forward = f64::INFINITY;
    let mut watched = f64::INFINITY;
    let mut steps = 0;
    for _ in 0..bench.options.rounds.min(3) {
        let mut script = Script::open(&[&[path.as_str()], program.options].concat());
        run = run.min(script.time("continue"));
        script.time("goto 0");
        script.time("until late");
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
