//! Steps a second, beside the C interpreter's and another build's.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::process::{baseline, command, ours, race, recording_cost, steps_of};
use crate::{Bench, row};

struct IjvmProgram {
    name: &'static str,
    /// Its argument for a run of about 200 million steps.
    long: &'static str,
    /// Its argument for a trace of a few million lines.
    short: &'static str,
}

const IJVM: [IjvmProgram; 3] = [
    IjvmProgram {
        name: "loop.j",
        long: "14300000",
        short: "150000",
    },
    IjvmProgram {
        name: "fib.j",
        long: "34",
        short: "24",
    },
    IjvmProgram {
        name: "primes.j",
        long: "6700",
        short: "700",
    },
];

const OTHER_PROGRAMS: [&str; 6] = [
    "loop.ejvm",
    "loop.jas",
    "loop.smp",
    "calls.ejvm",
    "calls.jas",
    "calls.smp",
];

pub fn measure(bench: &Bench) {
    for program in &IJVM {
        measure_ijvm(bench, program, &Bench::program(program.name));
    }
    if let Some(path) = &bench.options.real {
        measure_real(bench, path);
    }
    for name in OTHER_PROGRAMS {
        let path = Bench::program(name);
        let timing = Timing::of(bench, &["run", &path], None);
        row(
            &format!("`run` on {name}"),
            timing.figure(steps_of(&[&path]), "steps"),
        );
    }
    measure_sieve(bench);
}

fn measure_sieve(bench: &Bench) {
    let path = Bench::program("sieve.vm");
    let input = ["--input-text", "1000000\\n"];
    let timing = Timing::of(
        bench,
        &["script", &path, input[0], input[1], "-e", "continue"],
        None,
    );
    let words = [&path, input[0], input[1]];
    let figure = format!(
        "{}; {}",
        timing.figure(steps_of(&words), "steps"),
        recording_cost(bench, &words, "continue")
    );
    row("sieve.vm at 1,000,000, recording", figure);
}

fn measure_real(bench: &Bench, path: &str) {
    let emulator = bench.options.emulator.as_ref().map(|emulator| {
        let mut emulator = command(emulator, &[path]);
        emulator.stderr(Stdio::null());
        emulator
    });
    let timing = Timing::of(bench, &["script", path, "-e", "continue"], emulator);
    let name = Path::new(path).file_name().expect("it is a file");
    row(
        &format!("{}, recording", name.display()),
        timing.figure(steps_of(&[path]), "steps"),
    );
}

fn measure_ijvm(bench: &Bench, program: &IjvmProgram, path: &str) {
    let IjvmProgram { name, long, short } = *program;
    let bytecode = bench.write("program.bc", "");
    let assembled = ours(&["asm", path, "-o", &bytecode]).status();
    assert!(assembled.is_ok_and(|status| status.success()));
    let peer = |words: &[&str]| Some(command(bench.options.peer.as_ref()?, words));

    let steps = steps_of(&[path, long]);
    let running = Timing::of(bench, &["run", path, long], peer(&["-s", &bytecode, long]));
    row(&format!("`run` on {name}"), running.figure(steps, "steps"));
    let recording = Timing::of(
        bench,
        &["script", path, long, "-e", "continue"],
        peer(&["-s", &bytecode, long]),
    );
    row(
        "… recording, with `continue`",
        recording.figure(steps, "steps"),
    );

    let text = std::fs::read_to_string(path).expect("it is text");
    let with_spare = bench.scratch.path().join("spare.j").display().to_string();
    std::fs::write(&with_spare, text + "\n.method spare\nbipush 0\nireturn\n")
        .expect("a scratch file");
    let commands = vec![
        ours(&["script", path, long, "-e", "continue"]),
        ours(&[
            "script",
            &with_spare,
            long,
            "-e",
            "break spare",
            "-e",
            "continue",
        ]),
        ours(&["script", path, long, "-e", &format!("step {steps}")]),
    ];
    let times = race(bench, commands);
    row(
        "… with a breakpoint that is never hit",
        slower(times[1], times[0]),
    );
    row(
        "… watching for endless loops, against `step N`",
        slower(times[0], times[2]),
    );

    let tracing = Timing::of(bench, &["trace", path, short], peer(&[&bytecode, short]));
    row(
        "… `trace`",
        tracing.figure(steps_of(&[path, short]), "lines"),
    );
}

fn slower(seconds: f64, than: f64) -> String {
    format!("time {:+.0}%", (seconds / than - 1.0) * 100.0)
}

/// The best times for one job, in seconds.
struct Timing {
    ours: f64,
    peer: Option<f64>,
    baseline: Option<f64>,
}

impl Timing {
    fn of(bench: &Bench, words: &[&str], peer: Option<Command>) -> Self {
        let has_peer = peer.is_some();
        let mut commands = vec![ours(words)];
        // A warning would be repeated in every round.
        commands[0].stderr(Stdio::null());
        commands.extend(peer);
        commands.extend(baseline(bench, words));
        let mut times = race(bench, commands).into_iter();
        Self {
            ours: times.next().expect("ours is the first"),
            peer: if has_peer { times.next() } else { None },
            baseline: times.next(),
        }
    }

    fn figure(&self, count: f64, unit: &str) -> String {
        let mut figure = format!("{:.0} M {unit}/s", count / self.ours / 1e6);
        if let Some(peer) = self.peer {
            figure += &format!(", {:.1}x the peer", peer / self.ours);
        }
        if let Some(baseline) = self.baseline {
            figure += &format!(", {:.2}x the baseline", baseline / self.ours);
        }
        figure
    }
}
