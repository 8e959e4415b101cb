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
const LARGE_STATE: &str = "alloc 2500000|pushi 0|start|l: pushg 0|pushg 1|pushi 2500000|mod|\
                           pushg 1|storen|pushg 1|pushi 1|add|storeg 1|jump l";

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
    idle(bench, &long);
}

fn start_up(bench: &Bench, path: &str) {
    let mut times = Vec::new();
    for _ in 0..21 {
        let start = Instant::now();
        let _pty = open(bench, path);
        times.push(start.elapsed().as_secs_f64());
    }
    row("start to first frame, 1,000 lines", "20 ms", spread(times));
}

fn deep_recursion(bench: &Bench) {
    let text = ".program Deep|.method main()|INVOKEVIRTUAL main|RETURN|.end-method";
    let mut pty = open(bench, &bench.write("deep.ejvm", text));
    let times = steps_back(&mut pty, 10_000 + STEPS_TIMED);
    row("key to frame, 10,000 frames deep", "5 ms", spread(times));
}

fn much_output(bench: &Bench) {
    let text = format!("l: pushs \"{}\\n\"|writes|jump l", "x".repeat(99));
    let mut pty = open(bench, &bench.write("wordy.vm", &text));
    let times = steps_back(&mut pty, 300_000 + STEPS_TIMED);
    row("key to frame, with 10 MB of output", "5 ms", spread(times));
}

fn large_state(bench: &Bench) {
    const LAST_STEP: u64 = 500_000_000;
    let mut pty = open(bench, &bench.write("large.vm", LARGE_STATE));
    let times = spread(steps_back(&mut pty, LAST_STEP));
    let lag = lag_after_holding(&mut pty, LAST_STEP - STEPS_TIMED);
    row(
        "`←` with a state of 40 MB, after 500 M steps",
        "smooth; 256 MiB of snapshots",
        format!("{times}; {} in all", peak_memory(process_id(&pty))),
    );
    row(
        "… held for 3 s at 50 presses a second",
        "smooth",
        format!("the screen is {} ms behind at the release", lag.as_millis()),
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
    row("an idle debugger", "no measurable CPU", share);
}

fn open(bench: &Bench, path: &str) -> Pty {
    let mut command = CommandBuilder::new(BINARY);
    command.arg(path);
    command.env("STACKSTEP_SETTINGS", bench.scratch.path().join("none.ron"));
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
