//! The flags that several subcommands share.

use std::path::PathBuf;

use clap::Args;
use clap::builder::PossibleValuesParser;

use super::paths::one_file;
use crate::machines::MACHINES;
use crate::session::Limits;
use crate::timeline::{Budget, DEFAULT_BUDGET_MIB};

const MAX_STACK_BYTES: u32 = 128 << 20;

// The headings under which `--help` lists the flags that a beginner can do without.
const MACHINE: &str = "The machine";
const LIMITS: &str = "Limits";

#[derive(Args, Clone, Default)]
pub struct MachineOptions {
    /// The machine; without this, stackstep works it out from the file
    #[arg(long, value_parser = PossibleValuesParser::new(MACHINES.iter().map(|machine| machine.id)))]
    #[arg(help_heading = MACHINE)]
    pub machine: Option<String>,
    /// An instruction table for IJVM: an ijvm.spec or an ijvm.conf
    #[arg(long, value_name = "FILE", value_parser = one_file())]
    #[arg(help_heading = MACHINE)]
    pub spec: Option<PathBuf>,
    /// Microcode to run the IJVM program on, a cycle a step: a .mal or a .mic1
    #[arg(long, value_name = "FILE", value_parser = one_file())]
    #[arg(help_heading = MACHINE)]
    pub microcode: Option<PathBuf>,
    /// The IJVM program to run, where the file that is named is microcode
    #[arg(long, value_name = "FILE", conflicts_with = "microcode", value_parser = one_file())]
    #[arg(help_heading = MACHINE)]
    pub program: Option<PathBuf>,
}

#[derive(Args, Clone, Default)]
pub struct RunOptions {
    /// Source, an executable or a recording; - is stdin
    #[arg(value_parser = one_file())]
    pub file: PathBuf,
    #[command(flatten)]
    pub run: RunSettings,
}

#[derive(Args, Clone, Default)]
pub struct RunSettings {
    /// Arguments for the program's main method
    #[arg(value_name = "ARG", allow_negative_numbers = true)]
    pub arguments: Vec<String>,
    #[command(flatten)]
    pub machine: MachineOptions,
    /// The program's whole input
    #[arg(long, value_name = "FILE", value_parser = one_file())]
    pub input: Option<PathBuf>,
    /// The same as text, in which \n is a line break and \xNN a byte
    #[arg(
        long,
        value_name = "TEXT",
        conflicts_with = "input",
        allow_hyphen_values = true
    )]
    pub input_text: Option<String>,
    /// Stop after this many steps
    #[arg(long, value_name = "N")]
    #[arg(help_heading = LIMITS)]
    pub max_steps: Option<u64>,
    /// The size of eJVM's stack, in bytes or with K or M after it [default: 1M]
    #[arg(long, value_name = "SIZE", value_parser = stack_size)]
    #[arg(help_heading = LIMITS)]
    pub stack_size: Option<u32>,
}

#[derive(Args, Clone)]
pub struct HistoryOptions {
    /// The memory that snapshots may take; with less, jumps take longer
    #[arg(long, value_name = "MIB", default_value_t = DEFAULT_BUDGET_MIB)]
    #[arg(help_heading = LIMITS)]
    snapshot_memory: u32,
    /// Start at this step
    #[arg(long, value_name = "N")]
    pub goto: Option<u64>,
    /// Ask what each calculation and branch will do before it runs, and keep a score
    #[arg(long)]
    pub predict: bool,
}

impl RunSettings {
    /// For a subcommand that has no flag for the snapshots' memory.
    pub fn limits(&self) -> Limits {
        Limits {
            snapshots: Budget::of_mebibytes(DEFAULT_BUDGET_MIB),
            steps: self.max_steps,
        }
    }
}

impl HistoryOptions {
    pub fn limits(&self, run: &RunSettings) -> Limits {
        Limits {
            snapshots: Budget::of_mebibytes(self.snapshot_memory),
            steps: run.max_steps,
        }
    }
}

fn stack_size(text: &str) -> Result<u32, &'static str> {
    match parse_size(text) {
        Some(size @ 1..=MAX_STACK_BYTES) => Ok(size),
        _ => Err("write a size such as 4096, 64K or 16M, up to 128M"),
    }
}

fn parse_size(text: &str) -> Option<u32> {
    let digit_count = text.bytes().take_while(u8::is_ascii_digit).count();
    let (digits, unit) = text.split_at(digit_count);
    let factor = match &*unit.to_lowercase() {
        "" => 1,
        "k" | "kib" => 1 << 10,
        "m" | "mib" => 1 << 20,
        _ => return None,
    };
    digits.parse::<u32>().ok()?.checked_mul(factor)
}
