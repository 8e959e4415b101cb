//! Ten times the work should cost ten times as much.

use std::process::Stdio;

use crate::process::{baseline, ours, race, recording_cost};
use crate::{Bench, row};

/// A long program. Its piece has five lines, in which `@` is the piece's number.
struct Language {
    machine: &'static str,
    opening: &'static str,
    piece: &'static str,
    closing: &'static str,
}

const LANGUAGES: [Language; 6] = [
    Language {
        machine: "ejvm",
        opening: ".program Long|.method main()|",
        piece: "l@: BIPUSH 1|IFEQ l@|BIPUSH 2|POP|NOP|",
        closing: "RETURN|.end-method",
    },
    Language {
        machine: "ijvm",
        opening: ".method main|",
        piece: "l@: bipush 1|ifeq l@|ldc_w @|pop|nop|",
        closing: "ireturn",
    },
    Language {
        machine: "jas",
        opening: ".main|",
        piece: "l@: BIPUSH 1|IFEQ l@|BIPUSH 2|POP|NOP|",
        closing: ".end-main",
    },
    Language {
        machine: "ewvm",
        opening: "start|",
        piece: "l@: pushi 1|jz l@|pushs \"@\"|pop 1|nop|",
        closing: "",
    },
    Language {
        machine: "javm",
        opening: "",
        piece: "iconst @|istore v@|iload v@|istore a|val a|",
        closing: "",
    },
    Language {
        machine: "rstack",
        opening: "subr 0 main|",
        piece: "lab l@|pushi 0|jmpc l@|pushi 2|popm 1|",
        closing: "ret",
    },
];

const PRINTER: &str =
    "pushi 0|start|l: pushg 0|pushi 1|add|dup 1|storeg 0|stri|writes|pushs \" \"|writes|jump l";

pub fn measure(bench: &Bench) {
    for language in &LANGUAGES {
        measure_check(bench, language);
    }
    let path = bench.write("strings.vm", PRINTER);
    let cost = |turns: u64| recording_cost(bench, &[&path], &format!("step {}", 10 * turns));
    row(
        "recording 1 M and 10 M turns of an EWVM loop that prints strings",
        format!("{} and {}", cost(1_000_000), cost(10_000_000)),
    );
}

fn measure_check(bench: &Bench, language: &Language) {
    let machine = language.machine;
    let short = bench.write("short", &program(language, 10_000));
    let long = bench.write("long", &program(language, 100_000));
    let words = |path| ["check", "--machine", machine, path];
    let mut commands = vec![ours(&words(&short)), ours(&words(&long))];
    commands.extend(baseline(bench, &words(&long)));
    for command in &mut commands {
        command.stderr(Stdio::null());
    }
    let times = race(bench, commands);
    let mut figure = format!("{:.0} ms and {:.0} ms", times[0] * 1e3, times[1] * 1e3);
    if let Some(baseline) = times.get(2) {
        figure += &format!(", {:.2}x the baseline", baseline / times[1]);
    }
    let measure = format!("assembling and checking 10,000 and 100,000 lines of {machine}");
    row(&measure, figure);
}

fn program(language: &Language, lines: usize) -> String {
    let mut text = String::from(language.opening);
    for number in 0..lines / 5 {
        text += &language.piece.replace('@', &number.to_string());
        // eJVM's methods are limited in size.
        if language.machine == "ejvm" && number % 1000 == 999 {
            text += &format!("RETURN|.end-method|.method m{number}()|");
        }
    }
    text + language.closing
}
