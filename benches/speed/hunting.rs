//! How often `hunt` names the line of a planted bug, and how long it takes.

use std::path::Path;
use std::time::Instant;

use serde_json::Value;

use crate::planting::{Bug, Planter};
use crate::process::{ours, race};
use crate::{Bench, row};

const BUGS_A_PROGRAM: usize = 30;

/// A right program, and what it is run on: input, or main's arguments if it starts with a blank.
struct Homework {
    path: &'static str,
    runs: &'static [&'static str],
}

const HOMEWORK: [Homework; 12] = [
    Homework {
        path: "tests/bugs/power/right.ejvm",
        runs: &["3 4\n", "2 5\n", "7 0\n", "1 9\n", "5 3\n", "0 2\n"],
    },
    Homework {
        path: "tests/bugs/digits/right.ejvm",
        runs: &["47215\n", "9\n", "\n", "1000\n", "38\n", "999999\n"],
    },
    Homework {
        path: "samples/ejvm/double.ejvm",
        runs: &["21\n", "0\n", "7\n", "150\n", "999\n", "48\n"],
    },
    Homework {
        path: "tests/bugs/sort/right.jas",
        runs: &[
            "52941\n", "12345\n", "54321\n", "33133\n", "90807\n", "21435\n",
        ],
    },
    Homework {
        path: "samples/jas/mirror.jas",
        runs: &["stack\n", "a\n", "\n", "ab\n", "Hello, world\n", "12321\n"],
    },
    Homework {
        path: "samples/ijvm/triangle.j",
        runs: &[" 4", " 0", " 1", " 10", " 7", " 25"],
    },
    Homework {
        path: "benches/homework/gcd.j",
        runs: &[" 84 36", " 7 7", " 5 15", " 17 4", " 1 9", " 100 75"],
    },
    Homework {
        path: "benches/homework/collatz.vm",
        runs: &["6\n", "1\n", "7\n", "16\n", "27\n", "2\n"],
    },
    Homework {
        path: "benches/homework/factors.vm",
        runs: &["60\n", "2\n", "49\n", "97\n", "1\n", "231\n"],
    },
    Homework {
        path: "samples/ewvm/squares.vm",
        runs: &["5\n", "1\n", "2\n", "12\n", "3\n", "30\n"],
    },
    // These two machines have no input, so a program has only one case.
    Homework {
        path: "samples/rstack/digits.smp",
        runs: &[""],
    },
    Homework {
        path: "samples/javm/celsius.javm",
        runs: &[""],
    },
];

/// How the hunts of some bugs went.
#[derive(Default)]
struct Score {
    bugs: usize,
    first: usize,
    in_first_three: usize,
    slowest: f64,
}

impl Score {
    fn add(&mut self, rank: Option<usize>, seconds: f64) {
        self.bugs += 1;
        self.first += usize::from(rank == Some(0));
        self.in_first_three += usize::from(rank.is_some_and(|rank| rank < 3));
        self.slowest = self.slowest.max(seconds);
    }

    fn figure(&self) -> String {
        let percent = |count: usize| 100.0 * count as f64 / self.bugs as f64;
        format!(
            "first {:.0}%, in the first three {:.0}%; slowest {:.2} s",
            percent(self.first),
            percent(self.in_first_three),
            self.slowest
        )
    }
}

pub fn measure(bench: &Bench) {
    let mut with_one = Score::default();
    let mut with_six = Score::default();
    for homework in &HOMEWORK {
        hunt_planted_bugs(bench, homework, &mut with_one, &mut with_six);
    }
    row(
        &format!("`hunt` on {} planted bugs, with one case", with_one.bugs),
        with_one.figure(),
    );
    row(
        &format!("… on {} of them, with six cases", with_six.bugs),
        with_six.figure(),
    );
    for shape in &SHAPES {
        time_a_large_hunt(bench, shape);
    }
}

fn hunt_planted_bugs(
    bench: &Bench,
    homework: &Homework,
    with_one: &mut Score,
    with_six: &mut Score,
) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(homework.path);
    let extension = path.extension().expect("each has one").display();
    let text = std::fs::read_to_string(&path).expect("the program is there");
    let cases: Vec<String> = homework.runs.iter().map(|run| case(&path, run)).collect();
    let all_cases = write_cases(bench, "all.ron", &cases);
    let buggy = bench.scratch.path().join(format!("buggy.{extension}"));
    let buggy_name = buggy.display().to_string();

    let mut hunted = 0;
    for bug in Planter::new(&text, bench.options.seed).take(20 * BUGS_A_PROGRAM) {
        std::fs::write(&buggy, &bug.text).expect("a scratch file");
        let Some(failing) = first_failing_case(&all_cases, &buggy_name) else {
            continue;
        };
        let one_case = write_cases(bench, "one.ron", &cases[failing..=failing]);
        hunt(&buggy_name, &one_case, &bug, with_one);
        if cases.len() > 1 {
            hunt(&buggy_name, &all_cases, &bug, with_six);
        }
        hunted += 1;
        if hunted == BUGS_A_PROGRAM {
            break;
        }
    }
}

/// A case in RON, whose output is what the right program prints.
fn case(program: &Path, run: &str) -> String {
    let (input, arguments) = match run.strip_prefix(' ') {
        Some(arguments) => ("", arguments.split(' ').collect()),
        None => (run, Vec::new()),
    };
    let mut command = ours(&["run", "--input-text", input]);
    let output = printed(command.arg(program).args(&arguments));
    format!("(input: {input:?}, arguments: {arguments:?}, output: {output:?})")
}

fn write_cases(bench: &Bench, name: &str, cases: &[String]) -> String {
    let path = bench.scratch.path().join(name);
    let text = format!("(max_steps: 1000000, cases: [{}])", cases.join(", "));
    std::fs::write(&path, text).expect("a scratch file");
    path.display().to_string()
}

fn printed(command: &mut std::process::Command) -> String {
    let output = command.stdout(std::process::Stdio::piped()).output();
    String::from_utf8_lossy(&output.expect("it starts").stdout).into()
}

fn json(words: &[&str]) -> Value {
    serde_json::from_str(&printed(&mut ours(words))).expect("it prints JSON")
}

/// `None` for a bug that no case shows, or that the assembler catches.
fn first_failing_case(cases: &str, program: &str) -> Option<usize> {
    let marked = json(&["test", cases, program, "--json"]);
    let grades = marked["files"][0]["cases"].as_array()?;
    let failing = grades.iter().position(|grade| grade["verdict"] != "pass")?;
    (grades[failing]["verdict"] != "rejected").then_some(failing)
}

fn hunt(program: &str, cases: &str, bug: &Bug, score: &mut Score) {
    let start = Instant::now();
    let found = json(&["hunt", program, "--cases", cases, "--json"]);
    let suspects = found["suspects"].as_array().expect("a list");
    let is_near = |suspect: &Value| {
        suspect["line"]
            .as_u64()
            .is_some_and(|line| line.abs_diff(bug.line as u64) <= 1)
    };
    score.add(
        suspects.iter().position(is_near),
        start.elapsed().as_secs_f64(),
    );
}

/// A loop of 34 laps round 37 pieces of 8 instructions. In a piece, `@` is its number, and `#` the
/// variable that it adds to.
struct Shape {
    extension: &'static str,
    opening: &'static str,
    piece: &'static str,
    closing: &'static str,
    /// The bug, which changes the last piece.
    right: &'static str,
    wrong: &'static str,
}

const SHAPES: [Shape; 3] = [
    Shape {
        extension: "ejvm",
        opening: ".program P|.method main()|.vars|v0|v1|v2|v3|v4|v5|n|.end-vars|BIPUSH 34|ISTORE n|lap:|",
        piece: "ILOAD v#|BIPUSH @|IADD|ILOAD n|ISUB|ISTORE v#|ILOAD n|IFEQ out|",
        closing: "IINC n -1|ILOAD n|IFEQ out|GOTO lap|out: SETOUT NUMBER|ILOAD v0|OUT|ILOAD v1|OUT|RETURN|.end-method",
        right: "BIPUSH 36|IADD",
        wrong: "BIPUSH 36|ISUB",
    },
    Shape {
        extension: "vm",
        opening: "pushn 6|pushi 34|start|lap:|",
        piece: "pushg #|pushi @|add|pushg 6|sub|storeg #|pushg 6|jz out|",
        closing: "pushg 6|pushi 1|sub|dup 1|storeg 6|jz out|jump lap|out: pushg 0|writei|pushg 1|writei|stop",
        right: "pushi 36|add",
        wrong: "pushi 36|sub",
    },
    Shape {
        extension: "smp",
        opening: "subr 0 main|decl v0 int|decl v1 int|decl v2 int|decl v3 int|decl v4 int|decl v5 int|decl n int|pushi 22|popv n|lab lap|",
        piece: "pushv v#|pushi @|add|pushv n|sub|pushi 1|add|popv v#|",
        closing: "pushv n|pushi 1|sub|popv n|pushv n|pushi 0|cmpe|jmpc out|jmp lap|lab out|printv v0|printv v1|ret",
        right: "pushi 36|add",
        wrong: "pushi 36|sub",
    },
];

fn time_a_large_hunt(bench: &Bench, shape: &Shape) {
    let piece = |number: usize| {
        shape
            .piece
            .replace('@', &number.to_string())
            .replace('#', &(number % 6).to_string())
    };
    let body: String = (0..37).map(piece).collect();
    let text = format!("{}{body}{}", shape.opening, shape.closing);
    let right = bench.write(&format!("right.{}", shape.extension), &text);
    let wrong = bench.write(
        &format!("wrong.{}", shape.extension),
        &text.replace(shape.right, shape.wrong),
    );
    let expected = printed(&mut ours(&["run", &right]));
    let words = ["hunt", &wrong, "--expect-text", &expected, "--json"];
    let found = json(&words);
    assert!(
        found["complete"] == true && found["suspects"][0].is_object(),
        "{found}"
    );
    let hopeless = [
        "hunt",
        &wrong,
        "--expect-text",
        "beyond one change",
        "--json",
    ];
    let seconds = race(bench, vec![ours(&words), ours(&hopeless)]);
    let steps = crate::process::steps_of(&[&right]);
    let measure = format!(
        "`hunt` on 300 instructions of .{} that run {steps} steps",
        shape.extension
    );
    row(
        &measure,
        format!(
            "{:.2} s; {:.2} s if no change mends it",
            seconds[0], seconds[1]
        ),
    );
}
