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

/// A file in which a byte or two make an instruction, a label or a term, given roughly its size.
struct Dense {
    machine: &'static str,
    content: &'static str,
    make: fn(usize) -> Vec<u8>,
}

const DENSE: [Dense; 15] = [
    Dense {
        machine: "jas",
        content: "one `#print`",
        make: |size| {
            let letters: String = (0..size)
                .map(|at| char::from(b'a' + (at * at % 23) as u8))
                .collect();
            format!(".main\n#print \"{letters}\"\n.end-main").into()
        },
    },
    Dense {
        machine: "jas",
        content: "variables",
        make: |size| {
            let method = |number| {
                format!(
                    ".method m{number}(a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p,q,r,s,t,u,v,w,x,y,z)\n.end-method\n"
                )
            };
            let methods: String = (0..size / 82).map(method).collect();
            format!(".main\n.end-main\n{methods}").into()
        },
    },
    Dense {
        machine: "jas",
        content: "one-byte instructions",
        make: |size| jas_binary(&[0x59].repeat(size)),
    },
    Dense {
        machine: "jas",
        content: "unknown opcodes",
        make: |size| jas_binary(&[0x01].repeat(size)),
    },
    Dense {
        machine: "jas",
        content: "branches, each with a label",
        make: |size| jas_binary(&[0x99, 0, 6].repeat(size / 3)),
    },
    Dense {
        machine: "jas",
        content: "branches into the middle of each other",
        make: |size| jas_binary(&[0x99, 0x99, 0].repeat(size / 3)),
    },
    Dense {
        machine: "jas",
        content: "random bytes",
        make: |size| jas_binary(&noise(size)),
    },
    Dense {
        machine: "ijvm",
        content: "one expression",
        make: |size| format!(".method main bipush 0{} ireturn", "+0".repeat(size / 2)).into(),
    },
    Dense {
        machine: "ijvm",
        content: "jumps",
        make: |size| format!(".method main a:{}", "goto a ".repeat(size / 7)).into(),
    },
    Dense {
        machine: "rstack",
        content: "`ret` lines",
        make: |size| format!("subr 0 main{}", "\nret".repeat(size / 4)).into(),
    },
    Dense {
        machine: "rstack",
        content: "calls with 200 arguments",
        make: |size| {
            let call = format!("call 200{} f\n", " a".repeat(200));
            let calls = call.repeat(size / call.len());
            format!("subr 0 main\ndecl a int\n{calls}subr 200 f\nret").into()
        },
    },
    Dense {
        machine: "rstack",
        content: "one-byte instructions",
        make: |size| vec![0; size],
    },
    Dense {
        machine: "rstack",
        content: "random bytes",
        make: noise,
    },
    Dense {
        machine: "ewvm",
        content: "one label again and again",
        make: |size| "l:".repeat(size / 2).into(),
    },
    Dense {
        machine: "mic1",
        content: "mistakes",
        make: |size| {
            format!("l {}\n", "x;".repeat(990))
                .repeat(size / 1983)
                .into()
        },
    },
];

const SMALL: usize = 1 << 20;

/// Just under the limit, to leave room for a file's opening and closing.
const LARGE: usize = (16 << 20) - 4096;

pub fn measure(bench: &Bench) {
    for language in &LANGUAGES {
        let worst = |pieces: &[&str], size| {
            let files = pieces
                .iter()
                .map(|piece| filled(language, piece, size).replace('|', "\n"));
            let figures =
                files.map(|text| times_the_size(bench, language.machine, text.as_bytes()));
            figures.fold(0.0, f64::max)
        };
        let small = worst(&[language.instruction, language.label, "?|", "|"], SMALL);
        // Only so many mistakes are kept, so they count for less in a larger file.
        let large = worst(&[language.instruction, language.label], LARGE);
        let measure = format!(
            "memory for `check` of 1 and 16 MiB of {}, at worst",
            language.machine
        );
        row(&measure, format!("{small:.0}x and {large:.0}x"));
    }
    for dense in &DENSE {
        let small = times_the_size(bench, dense.machine, &(dense.make)(SMALL));
        let large = times_the_size(bench, dense.machine, &(dense.make)(LARGE));
        let measure = format!("… of {}: {}", dense.machine, dense.content);
        row(&measure, format!("{small:.0}x and {large:.0}x"));
    }
}

/// What `check` takes for a file, beyond what it takes for an empty one.
fn times_the_size(bench: &Bench, machine: &str, bytes: &[u8]) -> f64 {
    let path = bench.write("large", "");
    let idle = peak_of_check(machine, &path);
    std::fs::write(&path, bytes).expect("a scratch file");
    let used = peak_of_check(machine, &path).saturating_sub(idle);
    used as f64 * 1024.0 / bytes.len() as f64
}

/// An `.ijvm` file with an empty constant pool.
fn jas_binary(code: &[u8]) -> Vec<u8> {
    let heading = [0x1DEA_DFAD, 0x1_0000, 0, 0, code.len() as u32];
    [heading.map(u32::to_be_bytes).as_flattened(), code].concat()
}

/// The same bytes every time.
fn noise(size: usize) -> Vec<u8> {
    let mut state: u64 = 1;
    let mut next = || {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 56) as u8
    };
    (0..size).map(|_| next()).collect()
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
