//! Steps a second, beside the C interpreter's.

use std::process::Command;

use crate::process::{Script, command, ours, race, steps_of};
use crate::{Bench, row};

/// Each with its argument for a run of about 200 million steps, and for a trace of a few million lines.
const IJVM: [(&str, &str, &str); 3] = [
    ("loop.j", "14300000", "150000"),
    ("fib.j", "34", "24"),
    ("primes.j", "6700", "700"),
];

fn rate(steps: f64, seconds: f64) -> String {
    format!("{:.0} M steps/s", steps / seconds / 1e6)
}

fn against(ours: f64, peer: Option<f64>) -> String {
    peer.map(|peer| format!(", {:.1}x the peer", peer / ours))
        .unwrap_or_default()
}

fn slower(seconds: f64, than: f64) -> String {
    format!("{:+.0}%", (seconds / than - 1.0) * 100.0)
}

pub fn measure(bench: &Bench) {
    let peer =
        |words: &[&str]| -> Option<Command> { Some(command(bench.options.peer.as_ref()?, words)) };
    let mut peer_rates = Vec::new();
    for (name, long, short) in IJVM {
        let Some(path) = bench.given(name) else {
            continue;
        };
        let bytecode = bench.write("program.bc", "");
        assert!(
            ours(&["asm", &path, "-o", &bytecode])
                .status()
                .is_ok_and(|status| status.success())
        );
        let with_spare = bench.scratch.path().join("spare.j");
        std::fs::write(
            &with_spare,
            std::fs::read_to_string(&path).expect("text") + "\n.method spare\nbipush 0\nireturn\n",
        )
        .expect("a copy");

        let steps = steps_of(&[&path, long]);
        let mut commands = vec![
            ours(&["run", &path, long]),
            ours(&["script", &path, long, "-e", "continue"]),
            ours(&[
                "script",
                &with_spare.display().to_string(),
                long,
                "-e",
                "break spare",
                "-e",
                "continue",
            ]),
            ours(&["script", &path, long, "-e", &format!("step {steps}")]),
        ];
        commands.extend(peer(&["-s", &bytecode, long]));
        let (times, of) = (race(commands), format!("on {name}"));
        let peer_time = times.get(4).copied();
        peer_time.inspect(|&seconds| {
            row(
                &format!("the peer, `ijvm -s`, {of}"),
                "",
                rate(steps, seconds),
            )
        });
        peer_rates.push((name, peer_time.map(|seconds| steps / seconds)));
        row(
            &format!("`run` {of}"),
            "2x the peer; goal 3x",
            rate(steps, times[0]) + &against(times[0], peer_time),
        );
        let recording = format!(
            "{}{}, time {} on `run`",
            rate(steps, times[1]),
            against(times[1], peer_time),
            slower(times[1], times[0])
        );
        row(
            "… recording, with `continue`",
            "1.5x the peer; within 15%",
            recording,
        );
        row(
            "… with a breakpoint that is never hit",
            "within 15%",
            format!("time {}", slower(times[2], times[1])),
        );
        row(
            "… watching for endless loops, against `step N`",
            "under 5%",
            format!("time {}", slower(times[1], times[3])),
        );

        let lines = steps_of(&[&path, short]);
        let times = race(
            [ours(&["trace", &path, short])]
                .into_iter()
                .chain(peer(&[&bytecode, short]))
                .collect(),
        );
        row(
            "… `trace`",
            "5x the peer",
            format!(
                "{:.1} M lines/s{}",
                lines / times[0] / 1e6,
                against(times[0], times.get(1).copied())
            ),
        );
    }
    for (shape, like) in [("loop", "loop.j"), ("calls", "fib.j")] {
        let peer_rate = peer_rates
            .iter()
            .find(|found| found.0 == like)
            .and_then(|found| found.1);
        for extension in ["ejvm", "jas", "smp"] {
            let path = Bench::own(&format!("{shape}.{extension}"));
            let (steps, seconds) = (steps_of(&[&path]), race(vec![ours(&["run", &path])])[0]);
            let figure =
                rate(steps, seconds) + &against(seconds, peer_rate.map(|rate| steps / rate));
            row(
                &format!("`run` on {shape}.{extension}"),
                &format!("1x the peer on {like}"),
                figure,
            );
        }
    }
    if let Some(path) = bench.given("sieve.vm") {
        let words = [&*path, "--input-text", "1000000\\n"];
        let seconds = race(vec![ours(
            &[&["script", "-e", "continue"], &words[..]].concat(),
        )])[0];
        let mut script = Script::open(&words);
        script.time("continue");
        row(
            "sieve.vm at 1,000,000, recording",
            "100 M steps/s; 320 MiB",
            format!(
                "{}, {}",
                rate(script.step as f64, seconds),
                script.peak_memory()
            ),
        );
    }
}
