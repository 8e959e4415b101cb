//! From a key to its picture, through a pseudo-terminal of 120x40.

use std::time::{Duration, Instant};

use portable_pty::CommandBuilder;

use crate::process::{BINARY, peak_memory, spread};
use crate::pty::Pty;
use crate::{Bench, row};

fn open(bench: &Bench, path: &str) -> Pty {
    let mut command = CommandBuilder::new(BINARY);
    command.arg(path);
    command.env("XDG_CONFIG_HOME", bench.scratch.path());
    let mut pty = Pty::spawn(command, 120, 40);
    pty.wait_for("q quit");
    pty
}

fn shown_step(screen: &vt100::Screen) -> Option<u64> {
    let header = screen.rows(0, 120).next()?;
    header
        .split_once("paused at step ")?
        .1
        .split(' ')
        .next()?
        .replace(',', "")
        .parse()
        .ok()
}

/// The times of so many steps back, from this step.
fn steps_back(pty: &mut Pty, from: u64, count: u64) -> Vec<f64> {
    pty.send(&format!(":goto {from}\r"))
        .wait_until(|screen| shown_step(screen) == Some(from));
    let time = |step: u64| {
        let start = Instant::now();
        pty.send("\x1b[D")
            .wait_until(|screen| shown_step(screen) == Some(step));
        start.elapsed().as_secs_f64()
    };
    (from - count..from).rev().map(time).collect()
}

fn lag_after_holding(pty: &mut Pty, from: u64) -> f64 {
    const PRESSES: u64 = 150;
    for _ in 0..PRESSES {
        std::thread::sleep(Duration::from_millis(20));
        pty.send("\x1b[D");
    }
    let release = Instant::now();
    pty.wait_until(|screen| shown_step(screen) == Some(from - PRESSES));
    release.elapsed().as_secs_f64()
}

pub fn measure(bench: &Bench) {
    let long = bench.write(
        "long.ejvm",
        &format!(
            ".program Long|.method main()|{}RETURN|.end-method",
            "    BIPUSH 1  ; one|    POP|".repeat(500)
        ),
    );
    let start_up = |_| {
        let start = Instant::now();
        let _pty = open(bench, &long);
        start.elapsed().as_secs_f64()
    };
    row(
        "start to first frame, 1,000 lines",
        "20 ms",
        spread((0..21).map(start_up).collect()),
    );

    let deep = bench.write(
        "deep.ejvm",
        ".program Deep|.method main()|INVOKEVIRTUAL main|RETURN|.end-method",
    );
    row(
        "key to frame, 10,000 frames deep",
        "5 ms",
        spread(steps_back(&mut open(bench, &deep), 10_200, 200)),
    );
    let wordy = bench.write(
        "wordy.vm",
        &format!("l: pushs \"{}\\n\"|writes|jump l", "x".repeat(99)),
    );
    row(
        "key to frame, with 10 MB of output",
        "5 ms",
        spread(steps_back(&mut open(bench, &wordy), 300_200, 200)),
    );

    let large = bench.write("large.vm", "alloc 2500000|pushi 0|start|l: pushg 0|pushg 1|pushi 2500000|mod|pushg 1|storen|pushg 1|pushi 1|add|storeg 1|jump l");
    let mut pty = open(bench, &large);
    let figure = spread(steps_back(&mut pty, 500_000_000, 200));
    let process = pty.child.process_id().unwrap_or(0);
    let lag = lag_after_holding(&mut pty, 500_000_000 - 200);
    row(
        "`←` with a state of 40 MB, after 500 M steps",
        "smooth; 256 MiB of snapshots",
        format!("{figure}; {} in all", peak_memory(process)),
    );

    row(
        "… held for 3 s at 50 presses a second",
        "smooth",
        format!("the screen is {:.0} ms behind at the release", lag * 1e3),
    );

    let pty = open(bench, &long);
    let (process, wait) = (pty.child.process_id().unwrap_or(0), Duration::from_secs(5));
    let busy = || -> Option<u64> {
        let threads = std::fs::read_dir(format!("/proc/{process}/task"))
            .ok()?
            .flatten();
        threads
            .map(|thread| {
                std::fs::read_to_string(thread.path().join("schedstat"))
                    .ok()?
                    .split(' ')
                    .next()?
                    .parse::<u64>()
                    .ok()
            })
            .sum()
    };
    let before = busy();
    std::thread::sleep(wait);
    let share = before.zip(busy()).map(|(before, after)| {
        format!(
            "{:.3}% of a core",
            (after - before) as f64 / wait.as_nanos() as f64 * 100.0
        )
    });
    row(
        "an idle debugger",
        "no measurable CPU",
        share.unwrap_or("only Linux tells".into()),
    );
}
