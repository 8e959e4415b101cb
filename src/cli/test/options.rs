//! The flags of `test`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, value_parser};

use crate::classroom::limits::{DEFAULT_MEBIBYTES, DEFAULT_SECONDS, Limits};
use crate::cli::options::MachineOptions;
use crate::cli::paths::one_file;

const LIMITS: &str = "Limits of each run";
const OUTPUTS: &str = "Files to write";

#[derive(Args)]
pub struct Options {
    /// The cases, in RON
    #[arg(value_name = "CASES.ron", value_parser = one_file())]
    pub cases: PathBuf,
    /// The programs to mark; a folder or a zip is searched for its one program
    #[arg(value_name = "FILE", required_unless_present = "class")]
    pub files: Vec<PathBuf>,
    /// Mark a whole class: a folder or a zip, as Moodle or Canvas gives it
    #[arg(long, value_name = "PATH", conflicts_with = "files", value_parser = one_file())]
    pub class: Option<PathBuf>,
    /// Print the results as one JSON object
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub machine: MachineOptions,

    /// The step limit of cases that set none [default: the file's, or 100000000]
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    pub max_steps: Option<u64>,
    /// The time limit, in seconds
    #[arg(long, value_name = "N", help_heading = LIMITS, value_parser = seconds)]
    #[arg(default_value_t = DEFAULT_SECONDS as f64)]
    max_seconds: f64,
    /// The memory limit, in MiB
    #[arg(long, value_name = "MIB", help_heading = LIMITS, value_parser = value_parser!(u32).range(1..))]
    #[arg(default_value_t = DEFAULT_MEBIBYTES)]
    max_memory: u32,

    /// The points, for a spreadsheet
    #[arg(long, value_name = "FILE", help_heading = OUTPUTS)]
    pub csv: Option<PathBuf>,
    /// The results as JUnit XML
    #[arg(long, value_name = "FILE", help_heading = OUTPUTS)]
    pub junit: Option<PathBuf>,
    /// One hand-in's results, as Gradescope's results.json
    #[arg(long, value_name = "FILE", help_heading = OUTPUTS)]
    pub gradescope: Option<PathBuf>,
    /// A page for each student, and a recording of their first failure
    #[arg(long, value_name = "FOLDER", help_heading = OUTPUTS)]
    pub feedback: Option<PathBuf>,
    /// Leave the lines that `hunt` suspects out of the feedback
    #[arg(long, help_heading = OUTPUTS, requires = "feedback")]
    no_hunt: bool,
    /// How long to hunt for each page of feedback
    #[arg(long, value_name = "N", help_heading = OUTPUTS, value_parser = seconds)]
    #[arg(default_value_t = 3.0, requires = "feedback")]
    hunt_seconds: f64,
}

impl Options {
    pub(super) fn limits(&self) -> Limits {
        Limits {
            time: Duration::from_secs_f64(self.max_seconds),
            mebibytes: self.max_memory,
        }
    }

    /// `None` if there is to be no hunt.
    pub(super) fn hunt_time(&self) -> Option<Duration> {
        (!self.no_hunt).then(|| Duration::from_secs_f64(self.hunt_seconds))
    }

    /// What an earlier marking may have left among the hand-ins.
    ///
    /// A path with any other extension could be a student's work, named by mistake.
    pub(super) fn earlier_outputs(&self) -> Vec<&Path> {
        let mut paths = Vec::from_iter(self.feedback.as_deref());
        for path in [&self.csv, &self.junit, &self.gradescope]
            .into_iter()
            .flatten()
        {
            let extension = path.extension().and_then(|extension| extension.to_str());
            if matches!(extension, Some("csv" | "xml" | "json")) {
                paths.push(path);
            }
        }
        paths
    }
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    match text.parse() {
        Ok(seconds) if seconds > 0.0 && Duration::try_from_secs_f64(seconds).is_ok() => Ok(seconds),
        _ => Err("write a number of seconds above 0, such as 10 or 0.5"),
    }
}
