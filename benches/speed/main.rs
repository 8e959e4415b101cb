//! Measures the real binary from outside, and prints the table of docs/speed.md.

mod history;
mod hunting;
mod interpreters;
mod marking;
#[cfg(target_os = "linux")]
mod memory;
mod microcode;
mod planting;
mod process;
#[cfg(unix)]
#[allow(dead_code)]
#[path = "../../tests/common/pty.rs"]
mod pty;
mod questions;
mod scaling;
#[cfg(unix)]
mod screen;
mod searched;

use std::path::{Path, PathBuf};

use clap::Parser;

#[derive(Parser)]
struct Options {
    /// The `ijvm` binary of ijvm-tools, to compare with. It needs IJVM_SPEC_FILE unless it is installed
    #[arg(long)]
    peer: Option<PathBuf>,
    /// A real .ijvm program that reads no input, such as VU's mandelbread.ijvm
    #[arg(long)]
    real: Option<String>,
    /// A C emulator that takes an .ijvm file, to compare with on that program
    #[arg(long, requires = "real")]
    emulator: Option<PathBuf>,

    /// Another build of stackstep, to compare running, recording and assembling with
    #[arg(long)]
    baseline: Option<PathBuf>,
    /// How often each whole command is timed
    #[arg(long, default_value_t = 21)]
    rounds: usize,
    /// Picks the bugs that are planted
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Only these of: interpreters, microcode, questions, history, hunting, marking, screen, scaling, memory
    groups: Vec<String>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

struct Bench {
    options: Options,
    scratch: tempfile::TempDir,
}

impl Bench {
    /// In the text, `|` is a line break.
    fn write(&self, name: &str, text: &str) -> String {
        let path = self.scratch.path().join(name);
        std::fs::write(&path, text.replace('|', "\n")).expect("a scratch file");
        path.display().to_string()
    }

    fn program(name: &str) -> String {
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("benches/programs")
            .join(name)
            .display()
            .to_string()
    }
}

fn row(measure: &str, figure: String) {
    println!("| {measure} | {figure} |");
}

fn main() {
    let bench = Bench {
        options: Options::parse(),
        scratch: tempfile::tempdir().expect("a scratch folder"),
    };
    let is_wanted = |group: &str| {
        bench.options.groups.is_empty() || bench.options.groups.iter().any(|name| name == group)
    };
    println!("| measure | measured |\n| --- | --- |");
    if is_wanted("interpreters") {
        interpreters::measure(&bench);
    }
    if is_wanted("microcode") {
        microcode::measure(&bench);
    }
    if is_wanted("questions") {
        questions::measure(&bench);
    }
    if is_wanted("history") {
        history::measure();
    }
    #[cfg(unix)]
    if is_wanted("screen") {
        screen::measure(&bench);
    }
    if is_wanted("scaling") {
        scaling::measure(&bench);
    }
    if is_wanted("marking") {
        marking::measure(&bench);
    }
    if is_wanted("hunting") {
        hunting::measure(&bench);
    }
    #[cfg(target_os = "linux")]
    if is_wanted("memory") {
        memory::measure(&bench);
    }
}
