//! The files that `test` writes.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};

use super::hand_ins::HandIns;
use super::{Options, workers};
use crate::classroom::feedback::{FeedbackWriter, FileNames};
use crate::classroom::marks::{Marks, Row};
use crate::classroom::reports::{gradescope, junit, spreadsheet};
use crate::cli::console;
use crate::files::{self, Replace, Stopwatch};
use crate::session::Recording;

/// Writes all that the flags ask for. A file that can't be written doesn't hold back the others.
pub fn write_all(options: &Options, marks: &Marks, hand_ins: &HandIns) -> Result<()> {
    let mut sources = Vec::from_iter(marks.cases.paths.iter().map(PathBuf::as_path));
    sources.extend(options.machine.spec.as_deref());
    sources.extend(options.class.as_deref());
    let lecturers_files = sources.clone();
    sources.extend(options.files.iter().map(PathBuf::as_path));
    sources.extend(marks.rows.iter().filter_map(|row| row.path.as_deref()));
    let replace = Replace::AnythingBut(&sources);

    let mut outcomes = Vec::new();
    if let Some(path) = &options.csv {
        outcomes.push(files::write(path, &spreadsheet::render(marks), replace));
    }
    if let Some(path) = &options.junit {
        outcomes.push(files::write(path, &junit::render(marks), replace));
    }
    if let Some(path) = &options.gradescope {
        if marks.rows.len() > 1 {
            console::tell(
                "warning: Gradescope takes one hand-in at a time, and would add these up",
            );
        }
        outcomes.push(files::write(path, &gradescope::render(marks), replace));
    }
    if let Some(path) = &options.feedback {
        let folder = FeedbackFolder {
            path,
            lecturers_files,
            writer: FeedbackWriter {
                cases: marks.cases,
                clock: &Stopwatch::start(),
                hunt_time: options.hunt_time(),
            },
        };
        match files::create_folder(path) {
            Ok(()) => outcomes.extend(folder.write_all(marks, hand_ins)),
            Err(error) => outcomes.push(Err(error)),
        }
    }

    let mut errors = Vec::from_iter(outcomes.into_iter().filter_map(Result::err));
    let last_error = errors.pop();
    for error in errors {
        console::tell(&format!("error: {error:#}"));
    }
    last_error.map_or(Ok(()), Err)
}

struct FeedbackFolder<'a> {
    path: &'a Path,
    lecturers_files: Vec<&'a Path>,
    writer: FeedbackWriter<'a>,
}

impl FeedbackFolder<'_> {
    /// One student at a time, since a hunt uses all cores itself.
    fn write_all(&self, marks: &Marks, hand_ins: &HandIns) -> Vec<Result<()>> {
        let mut file_names = FileNames::default();
        let mut outcomes = Vec::new();
        for (index, row) in marks.rows.iter().enumerate() {
            console::show_progress(&format!("feedback {} of {}", index + 1, marks.rows.len()));
            let name = file_names.next(&row.student);
            let outcome = workers::contain(|| self.write(row, &name, hand_ins, index));
            outcomes.push(outcome.unwrap_or_else(|| {
                Err(anyhow!(
                    "stackstep itself failed on the feedback for {}",
                    row.student
                ))
            }));
        }
        console::show_progress("");
        outcomes
    }

    fn write(&self, row: &Row, name: &str, hand_ins: &HandIns, index: usize) -> Result<()> {
        let recording_name = format!("{name}.{}", Recording::EXTENSION);
        let launch = hand_ins.fetch_again(index);
        let feedback = self.writer.feedback(row, launch.as_ref(), &recording_name);

        let mut sources = self.lecturers_files.clone();
        sources.extend(row.path.as_deref());
        let replace = Replace::AnythingBut(&sources);
        let page_path = self.path.join(format!("{name}.txt"));
        files::write(&page_path, feedback.page.as_bytes(), replace)?;
        let recording_path = self.path.join(recording_name);
        match feedback.recording {
            Some(text) => files::write(&recording_path, text.as_bytes(), replace),
            // One from an earlier marking could hold a case that has been hidden since.
            None => files::remove_recording(&recording_path, &sources),
        }
    }
}
