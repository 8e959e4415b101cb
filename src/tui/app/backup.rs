//! A copy of marks that aren't saved, for an end that leaves no time to ask.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::program::named_file;
use crate::files;
use crate::session::{Launch, Mark, Recording, Session};

/// As in `fib.unsaved.stackstep`.
const KIND_OF_COPY: &str = "unsaved";

/// A recording of a session as it was when its marks or its input last changed.
pub struct Backup {
    recording: Recording,
    /// The file beside which it belongs.
    origin: PathBuf,
    marks: Vec<Mark>,
    input_length: usize,
}

impl Backup {
    /// This copies the program and the input, so it is not for every key.
    pub fn of(session: &Session) -> Self {
        Self {
            recording: Recording::of(session),
            origin: origin_of(session.launch()),
            marks: session.marks().into(),
            input_length: session.timeline().input().len(),
        }
    }

    /// Whether it has all that the user would miss of a session.
    pub fn is_current(&self, session: &Session) -> bool {
        self.marks == session.marks() && self.input_length == session.timeline().input().len()
    }

    /// Writes it beside the program, or else in the temporary folder. No file is replaced.
    pub fn write(&self) -> Result<PathBuf> {
        if let Ok(path) = self.write_beside(&self.origin) {
            return Ok(path);
        }
        let name = self.origin.file_name().unwrap_or_default();
        self.write_beside(&env::temp_dir().join(name))
    }

    fn write_beside(&self, origin: &Path) -> Result<PathBuf> {
        files::write_copy(origin, KIND_OF_COPY, self.recording.to_text().as_bytes())
    }

    /// The last copy that an earlier session of a program has left beside it.
    pub fn left_for(launch: &Launch) -> Option<PathBuf> {
        files::copies_beside(&origin_of(launch), KIND_OF_COPY)
            .take_while(|path| path.is_file())
            .last()
    }
}

fn origin_of(launch: &Launch) -> PathBuf {
    match launch.recording.as_ref().or(launch.file.path.as_ref()) {
        Some(path) => path.clone(),
        None => named_file(launch).base_name().into(),
    }
}
