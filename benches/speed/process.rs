//! Timing whole commands, and single debugger commands in a running `script`.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;

pub const BINARY: &str = env!("CARGO_BIN_EXE_stackstep");
const ROUNDS: usize = 21;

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

/// The best time of each in seconds. They take turns, so that a busy spell slows them all alike.
pub fn race(mut commands: Vec<Command>) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; commands.len()];
    for _ in 0..ROUNDS {
        for (command, best) in commands.iter_mut().zip(&mut best) {
            let start = Instant::now();
            assert!(
                command.status().expect("it starts").success(),
                "{command:?} failed"
            );
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best
}

pub struct Script {
    child: Child,
    answers: BufReader<ChildStdout>,
    /// As of the last move.
    pub step: u64,
}

impl Script {
    pub fn open(words: &[&str]) -> Self {
        let mut child = ours(&[&["script", "-x", "-"], words].concat())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("it starts");
        let mut script = Self {
            answers: BufReader::new(child.stdout.take().expect("piped")),
            child,
            step: 0,
        };
        script.time("goto 0");
        script
    }

    pub fn tell(&mut self, command: &str) {
        self.child
            .stdin
            .as_mut()
            .expect("piped")
            .write_all(format!("{command}\n").as_bytes())
            .expect("it listens");
    }

    /// The seconds until a move has answered.
    pub fn time(&mut self, command: &str) -> f64 {
        let start = Instant::now();
        self.tell(command);
        let mut lines = self.answers.by_ref().lines().map_while(Result::ok);
        self.step = lines
            .find_map(|line| line.strip_prefix("step ")?.split(',').next()?.parse().ok())
            .expect("an answer");
        start.elapsed().as_secs_f64()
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

/// Only Linux tells.
pub fn peak_memory(process: u32) -> String {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let kibibytes = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?
            .split_whitespace()
            .next()?
            .parse::<u64>()
            .ok()
    });
    kibibytes.map_or("unknown memory".into(), |size| {
        format!("{} MiB", size.div_ceil(1024))
    })
}

/// The median and the slowest, in milliseconds.
pub fn spread(mut seconds: Vec<f64>) -> String {
    seconds.sort_by(f64::total_cmp);
    format!(
        "median {:.2} ms, slowest of {} {:.2} ms",
        seconds[seconds.len() / 2] * 1e3,
        seconds.len(),
        seconds[seconds.len() - 1] * 1e3
    )
}
