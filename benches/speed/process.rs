//! Timing whole commands, and single debugger commands in a running `script`.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;

use serde_json::Value;

use crate::Bench;

pub const BINARY: &str = env!("CARGO_BIN_EXE_stackstep");

pub fn command(program: impl AsRef<OsStr>, words: &[&str]) -> Command {
    let mut command = Command::new(program);
    command
        .args(words)
        .stdin(Stdio::null())
        .stdout(Stdio::null());
    command
}

pub fn ours(words: &[&str]) -> Command {
    let mut command = command(BINARY, words);
    command.env_remove("IJVM_SPEC_FILE");
    command
}

/// The same command for the build that is compared with, if there is one.
pub fn baseline(bench: &Bench, words: &[&str]) -> Option<Command> {
    let mut command = command(bench.options.baseline.as_ref()?, words);
    command.env_remove("IJVM_SPEC_FILE");
    Some(command)
}

/// The time and the memory for recording a run with one debugger command, and the baseline's.
pub fn recording_cost(bench: &Bench, words: &[&str], line: &str) -> String {
    let words = [&["script", "-x", "-"], words].concat();
    let mut figure = cost_of(ours(&words), line);
    if let Some(baseline) = baseline(bench, &words) {
        figure += &format!(" (the baseline: {})", cost_of(baseline, line));
    }
    figure
}

/// It doesn't ask for JSON, whose answer would hold a copy of all the output.
fn cost_of(mut script: Command, line: &str) -> String {
    script.stdin(Stdio::piped()).stdout(Stdio::piped());
    script.stderr(Stdio::null());
    let start = Instant::now();
    let mut child = script.spawn().expect("it starts");
    let mut commands = child.stdin.take().expect("it is piped");
    writeln!(commands, "{line}\nprint 42").expect("it listens");
    let answers = BufReader::new(child.stdout.take().expect("it is piped"));
    let mut lines = answers.lines().map_while(Result::ok);
    assert!(lines.any(|answer| answer == "42 = 42"), "{line} failed");
    let seconds = start.elapsed().as_secs_f64();
    let memory = peak_memory(child.id());
    drop(commands);
    child.wait().expect("it ends");
    format!("{seconds:.2} s, {memory}")
}

/// The best time of each in seconds. They take turns, so that a busy spell slows them all alike.
pub fn race(bench: &Bench, mut commands: Vec<Command>) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; commands.len()];
    for _ in 0..bench.options.rounds {
        for (command, best) in commands.iter_mut().zip(&mut best) {
            let start = Instant::now();
            let status = command.status().expect("it starts");
            *best = best.min(start.elapsed().as_secs_f64());
            // A hunt that finds a bug gives 1.
            let is_a_hunt = command.get_args().next().is_some_and(|word| word == "hunt");
            assert_eq!(status.code(), Some(is_a_hunt.into()), "{command:?}");
        }
    }
    best
}

/// A `script` that is told its commands one by one.
pub struct Script {
    child: Child,
    answers: BufReader<ChildStdout>,
    /// As of the last command.
    pub step: u64,
}

impl Script {
    pub fn open(words: &[&str]) -> Self {
        let mut command = ours(&["script", "--json", "-x", "-"]);
        command
            .args(words)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut child = command.spawn().expect("it starts");
        let mut script = Self {
            answers: BufReader::new(child.stdout.take().expect("it is piped")),
            child,
            step: 0,
        };
        script.time("goto 0");
        script
    }

    /// The seconds until a command has answered.
    pub fn time(&mut self, command: &str) -> f64 {
        let commands = self.child.stdin.as_mut().expect("it is piped");
        let mut line = String::new();
        let start = Instant::now();
        commands
            .write_all(format!("{command}\n").as_bytes())
            .expect("it listens");
        self.answers.read_line(&mut line).expect("it answers");
        let seconds = start.elapsed().as_secs_f64();
        let answer: Value = serde_json::from_str(&line).expect("the answer is JSON");
        assert!(answer["error"].is_null(), "{command}: {answer}");
        self.step = answer["step"].as_u64().expect("every answer has a step");
        seconds
    }

    pub fn peak_memory(&self) -> String {
        peak_memory(self.child.id())
    }
}

impl Drop for Script {
    fn drop(&mut self) {
        drop(self.child.stdin.take());
        _ = self.child.wait();
    }
}

pub fn steps_of(words: &[&str]) -> f64 {
    let mut script = Script::open(words);
    script.time("continue");
    script.step as f64
}

/// The most memory that a running process has had. Only Linux tells.
pub fn peak_kibibytes(process: u32) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    line.split_whitespace().next()?.parse().ok()
}

pub fn peak_memory(process: u32) -> String {
    match peak_kibibytes(process) {
        Some(size) => format!("{} MiB", size.div_ceil(1024)),
        None => "unknown memory".into(),
    }
}

/// The median and the slowest, in milliseconds.
pub fn spread(mut seconds: Vec<f64>) -> String {
    seconds.sort_by(f64::total_cmp);
    let count = seconds.len();
    let median = seconds[count / 2] * 1e3;
    let slowest = seconds[count - 1] * 1e3;
    format!("median {median:.2} ms, slowest of {count} {slowest:.2} ms")
}
