//! The memory that loading and checking take, as a multiple of the file's size.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::process::{ours, peak_kibibytes};
use crate::{Bench, row};

/// The pieces that cost most for their size. In a piece, `@` is its number.
struct Language {
    machine: &'static str,
    opening: &'static str,
    instruction: &'static str,
    label: &'static str,
    closing: &'static str,
}

const LANGUAGES: [Language; 6] = [
    Language {
        machine: "ejvm",
        opening: ".program P|.method main()|",
        instruction: "IN|",
        label: "l@:|",
        closing: "RETURN|.end-method",
    },
    Language {
        machine: "ijvm",
        opening: ".method main|",
        instruction: "nop|",
        label: "l@:|",
        closing: "ireturn",
    },
    Language {
        machine: "jas",
        opening: ".main|",
        instruction: "IN|",
        label: "l@:|",
        closing: "HALT|.end-main",
    },
    Language {
        machine: "ewvm",
        opening: "",
        instruction: "or ",
        label: "l@:|",
        closing: "stop",
    },
    Language {
        machine: "javm",
        opening: "",
        instruction: "top|",
        label: "val v@|",
        closing: "",
    },
    Language {
        machine: "rstack",
        opening: "subr 0 main|",
        instruction: "add|",
        label: "lab l@|",
        closing: "ret",
    },
];

pub fn measure(bench: &Bench) {
    for language in &LANGUAGES {
        let idle = peak_of_check(language.machine, &bench.write("idle", ""));
        let mut figures = Vec::new();
        for mebibytes in [1, 16] {
            let size = mebibytes << 20;
            let mut worst: f64 = 0.0;
            for piece in [language.instruction, language.label, "?|", "|"] {
                let path = bench.write("large", &filled(language, piece, size));
                let used = peak_of_check(language.machine, &path).saturating_sub(idle);
                worst = worst.max(used as f64 * 1024.0 / size as f64);
            }
            figures.push(format!("{worst:.0}x"));
        }
        let measure = format!(
            "memory for `check` of 1 and 16 MiB of {}, at worst",
            language.machine
        );
        row(&measure, "40x", figures.join(" and "));
    }
    measure_dense_files(bench);
}

/// Files in which a byte or two make an instruction, or a term of an expression.
fn measure_dense_files(bench: &Bench) {
    const SIZE: usize = 1 << 20;

    let files = [
        (
            "jas",
            "one `#print`",
            format!(".main|#print \"{}\"|.end-main", "a".repeat(SIZE)),
        ),
        (
            "ijvm",
            "one expression",
            format!(".method main|bipush 0{}|ireturn", "+0".repeat(SIZE / 2)),
        ),
        (
            "rstack",
            "`ret` lines",
            format!("subr 0 main{}", "|ret".repeat(SIZE / 4)),
        ),
        ("rstack", "one-byte instructions", "\0".repeat(SIZE)),
    ];
    for (machine, content, text) in files {
        let idle = peak_of_check(machine, &bench.write("idle", ""));
        let used = peak_of_check(machine, &bench.write("large", &text)).saturating_sub(idle);
        let times = used as f64 * 1024.0 / SIZE as f64;
        row(
            &format!("… of 1 MiB of {machine}: {content}"),
            "40x",
            format!("{times:.0}x"),
        );
    }
}

fn filled(language: &Language, piece: &str, size: usize) -> String {
    let mut text = String::from(language.opening);
    for number in 0_u64.. {
        let next = piece.replace('@', &format!("{number:x}"));
        if text.len() + next.len() + language.closing.len() > size {
            break;
        }
        text += &next;
    }
    text + language.closing
}

/// In KiB. `check` is given stdin as a second file, so that it waits there to be measured.
fn peak_of_check(machine: &str, path: &str) -> u64 {
    let mut command = ours(&["check", "--machine", machine, path, "-"]);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut child = command.spawn().expect("it starts");
    let mut verdicts = BufReader::new(child.stdout.take().expect("it is piped"));
    verdicts
        .read_line(&mut String::new())
        .expect("it gives a verdict");
    let peak = peak_kibibytes(child.id()).expect("Linux tells");
    drop(child.stdin.take());
    child.wait().expect("it ends");
    peak
}
