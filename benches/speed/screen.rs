//! From a key to its picture, through a pseudo-terminal of 120x40.

use std::time::{Duration, Instant};
use std::{fs, thread};

use portable_pty::CommandBuilder;

use crate::process::{BINARY, peak_memory, spread};
use crate::pty::Pty;
use crate::{Bench, row};

const COLUMNS: u16 = 120;
const ROWS: u16 = 40;
const LEFT: &str = "\x1b[D";
const STEPS_TIMED: u64 = 200;

/// Writes to a block of 40 MB for ever.
const LARGE_STATE: &str = "alloc 4400000|pushi 0|start|l: pushg 0|pushg 1|pushi 4400000|mod|\
                           pushg 1|storen|pushg 1|pushi 1|add|storeg 1|jump l";

/// A program whose state has grown to about 40 MB by some step.
struct Large {
    name: &'static str,
    file_name: &'static str,
    text: &'static str,
    step: u64,
    is_on_microcode: bool,
}

const RUNAWAY: &str = ".main|BIPUSH 0|INVOKEVIRTUAL f|.end-main|.method f()|.var|a|b|c|d|.end-var|\
                       BIPUSH 0|INVOKEVIRTUAL f|IRETURN|.end-method";

const OTHER_LARGE_STATES: [Large; 6] = [
    Large {
        name: "an IJVM array",
        file_name: "array.jas",
        text: ".constant|size 10000000|.end-constant|.main|.var|a|i|.end-var|LDC_W size|NEWARRAY|ISTORE a|\
               l: ILOAD i|DUP|ILOAD a|IASTORE|IINC i 1|GOTO l|.end-main",
        step: 50_000_000,
        is_on_microcode: false,
    },
    Large {
        name: "450,000 blocks of EWVM's heap",
        file_name: "list.vm",
        text: "pushi 0|start|l: alloc 2|dup 1|pushg 0|store 0|storeg 0|jump l",
        step: 2_700_000,
        is_on_microcode: false,
    },
    Large {
        name: "EWVM's globals",
        file_name: "globals.vm",
        text: "pushi 0|pushn 2500000|start|l: pushgp|pushg 0|pushi 2500000|mod|pushi 1|add|pushg 0|storen|\
               pushg 0|pushi 1|add|storeg 0|jump l",
        step: 50_000_000,
        is_on_microcode: false,
    },
    Large {
        name: "a runaway recursion in IJVM",
        file_name: "runaway.jas",
        text: RUNAWAY,
        step: 1_500_000,
        is_on_microcode: false,
    },
    Large {
        name: "a runaway recursion in rstack",
        file_name: "runaway.smp",
        text: "subr 0 main|call 0 f|ret|subr 0 f|decl a int|call 0 f|ret",
        step: 5_000_000,
        is_on_microcode: false,
    },
    Large {
        name: "a runaway recursion on the Mic-1",
        file_name: "runaway.jas",
        text: RUNAWAY,
        step: 20_000_000,
        is_on_microcode: true,
    },
];

/// Prints the screen's rows of the table.
pub fn measure(bench: &Bench) {
    let body = "    BIPUSH 1  ; one|    POP|".repeat(500);
    let long = bench.write(
        "long.ejvm",
        &format!(".program Long|.method main()|{body}RETURN|.end-method"),
    );
    start_up(bench, &long);
    deep_recursion(bench);
    much_output(bench);
    large_state(bench);
    for program in &OTHER_LARGE_STATES {
        other_large_state(bench, program);
    }
    idle(bench, &long);
}

fn start_up(bench: &Bench, path: &str) {
    let mut times = Vec::new();
    for _ in 0..21 {
        let start = Instant::now();
        let _pty = open(bench, path);
        times.push(start.elapsed().as_secs_f64());
    }
    row("start to first frame, 1,000 lines", spread(times));
}

fn deep_recursion(bench: &Bench) {
    let text = ".program Deep|.method main()|INVOKEVIRTUAL main|RETURN|.end-method";
    let mut pty = open(bench, &bench.write("deep.ejvm", text));
    let times = steps_back(&mut pty, 10_000 + STEPS_TIMED);
    row("key to frame, 10,000 frames deep", spread(times));
}

fn much_output(bench: &Bench) {
    let text = format!("l: pushs \"{}\\n\"|writes|jump l", "x".repeat(99));
    let mut pty = open(bench, &bench.write("wordy.vm", &text));
    let times = steps_back(&mut pty, 300_000 + STEPS_TIMED);
    row("key to frame, with 10 MB of output", spread(times));
}

fn large_state(bench: &Bench) {
    const LAST_STEP: u64 = 500_000_000;
    let mut pty = open(bench, &bench.write("large.vm", LARGE_STATE));
    let times = spread(steps_back(&mut pty, LAST_STEP));
    let lag = lag_after_holding(&mut pty, LAST_STEP - STEPS_TIMED);
    row(
        "`←` with a state of 40 MB, after 500 M steps",
        format!("{times}; {} in all", peak_memory(process_id(&pty))),
    );
    row(
        "… held for 3 s at 50 presses a second",
        format!("the screen is {} ms behind at the release", lag.as_millis()),
    );
}

fn other_large_state(bench: &Bench, program: &Large) {
    let path = bench.write(program.file_name, program.text);
    let mut words = vec![path.as_str()];
    if program.is_on_microcode {
        words.extend([
            "--microcode",
            concat!(env!("CARGO_MANIFEST_DIR"), "/samples/mic1/ijvm.mal"),
        ]);
    }
    let mut pty = open_with(bench, &words);
    let times = steps_back(&mut pty, program.step);
    let slow = times.iter().filter(|&&seconds| seconds >= 0.005).count();
    let memory = peak_memory(process_id(&pty));
    row(
        &format!("`←` with 40 MB in {}", program.name),
        format!("{}, {slow} over 5 ms; {memory} in all", spread(times)),
    );
}

fn idle(bench: &Bench, path: &str) {
    const WAIT: Duration = Duration::from_secs(5);
    let pty = open(bench, path);
    let before = processor_time(process_id(&pty));
    thread::sleep(WAIT);
    let after = processor_time(process_id(&pty));
    let share = match (before, after) {
        (Some(before), Some(after)) => {
            format!(
                "{:.3}% of a core",
                (after - before).div_duration_f64(WAIT) * 100.0
            )
        }
        _ => "only Linux tells".into(),
    };
    row("an idle debugger", share);
}

fn open(bench: &Bench, path: &str) -> Pty {
    open_with(bench, &[path])
}

fn open_with(bench: &Bench, words: &[&str]) -> Pty {
    let mut command = CommandBuilder::new(BINARY);
    command.env("STACKSTEP_SETTINGS", bench.scratch.path().join("none.ron"));
    command.args(words);
    let mut pty = Pty::spawn(command, COLUMNS, ROWS);
    pty.wait_for("q quit");
    pty
}

fn process_id(pty: &Pty) -> u32 {
    pty.child
        .process_id()
        .expect("the debugger is still running")
}

fn shown_step(screen: &vt100::Screen) -> Option<u64> {
    let header = screen.rows(0, COLUMNS).next()?;
    let (_, rest) = header.split_once("paused at step ")?;
    rest.split(' ').next()?.replace(',', "").parse().ok()
}

fn wait_for_step(pty: &mut Pty, step: u64) {
    pty.wait_until(|screen| shown_step(screen) == Some(step));
}

/// The time in seconds of each of some steps back from this one.
fn steps_back(pty: &mut Pty, from: u64) -> Vec<f64> {
    pty.send(&format!(":goto {from}\r"));
    wait_for_step(pty, from);
    let mut times = Vec::new();
    for step in (from - STEPS_TIMED..from).rev() {
        let start = Instant::now();
        pty.send(LEFT);
        wait_for_step(pty, step);
        times.push(start.elapsed().as_secs_f64());
    }
    times
}

fn lag_after_holding(pty: &mut Pty, from: u64) -> Duration {
    const PRESSES: u64 = 150;
    for _ in 0..PRESSES {
        thread::sleep(Duration::from_millis(20));
        pty.send(LEFT);
    }
    let release = Instant::now();
    wait_for_step(pty, from - PRESSES);
    release.elapsed()
}

/// Of all of a process's threads.
fn processor_time(process: u32) -> Option<Duration> {
    let mut nanoseconds = 0;
    for thread in fs::read_dir(format!("/proc/{process}/task")).ok()? {
        let statistics = fs::read_to_string(thread.ok()?.path().join("schedstat")).ok()?;
        nanoseconds += statistics.split(' ').next()?.parse::<u64>().ok()?;
    }
    Some(Duration::from_nanos(nanoseconds))
}
