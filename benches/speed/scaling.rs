//! Ten times the work should cost ten times as much.

use crate::process::{Script, ours, race};
use crate::{Bench, row};

/// An opening, and a piece of five lines in which `@` is its number.
const PROGRAMS: [(&str, &str, &str); 6] = [
    (
        "ejvm",
        ".program Long|.method main()|",
        "l@: BIPUSH 1|IFEQ l@|BIPUSH 2|POP|NOP|",
    ),
    (
        "ijvm",
        ".method main|",
        "l@: bipush 1|ifeq l@|ldc_w @|pop|nop|",
    ),
    ("jas", ".main|", "l@: BIPUSH 1|IFEQ l@|BIPUSH 2|POP|NOP|"),
    ("ewvm", "start|", "l@: pushi 1|jz l@|pushs \"@\"|pop 1|nop|"),
    ("javm", "", "iconst @|istore v@|iload v@|istore a|val a|"),
    (
        "rstack",
        "subr 0 main|",
        "lab l@|pushi 0|jmpc l@|pushi 2|popm 1|",
    ),
];

fn program(machine: &str, opening: &str, piece: &str, lines: usize) -> String {
    // eJVM's methods are limited in size.
    let new_method = |number: usize| {
        if machine == "ejvm" && number % 1000 == 999 {
            format!("RETURN|.end-method|.method m{number}()|")
        } else {
            String::new()
        }
    };
    let body: String = (0..lines / 5)
        .map(|number| piece.replace('@', &number.to_string()) + &new_method(number))
        .collect();
    let closing = match machine {
        "ejvm" => "RETURN|.end-method",
        "ijvm" => "ireturn",
        "jas" => ".end-main",
        "rstack" => "ret",
        _ => "",
    };
    format!("{opening}{body}{closing}")
}

pub fn measure(bench: &Bench) {
    for (machine, opening, piece) in PROGRAMS {
        let check = |lines: usize| {
            ours(&[
                "check",
                "--machine",
                machine,
                &bench.write(&lines.to_string(), &program(machine, opening, piece, lines)),
            ])
        };
        let times = race(vec![check(10_000), check(100_000)]);
        row(
            &format!("assembling and checking 10,000 and 100,000 lines of {machine}"),
            "linear",
            format!("{:.0} ms and {:.0} ms", times[0] * 1e3, times[1] * 1e3),
        );
    }
    let path = bench.write(
        "strings.vm",
        "pushi 0|start|l: pushg 0|pushi 1|add|dup 1|storeg 0|stri|writes|pushs \" \"|writes|jump l",
    );
    let cost = |turns: u64| {
        let mut script = Script::open(&[&path]);
        format!(
            "{:.2} s, {}",
            script.time(&format!("step {}", 10 * turns)),
            script.peak_memory()
        )
    };
    row(
        "recording 1 M and 10 M turns of an EWVM loop that prints strings",
        "linear",
        format!("{} and {}", cost(1_000_000), cost(10_000_000)),
    );
}
