//! The file side of `save`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use same_file::is_same_file;

use super::write::may_replace;
use super::{Replace, expand_home, read_up_to, write, write_copy};
use crate::commands::{Debugger, Saved};
use crate::session::Recording;

/// Writes a recording of the session. The path gets the extension if it has none.
pub fn save_recording(debugger: &mut Debugger, path: &Path) -> Result<Saved> {
    let extension = Recording::EXTENSION;
    ensure!(
        path.file_name().is_some(),
        "`save` needs a file's name, such as lesson.{extension}"
    );
    let mut path = expand_home(path);
    if path.extension().is_none() && path.symlink_metadata().is_err() {
        path.set_extension(extension);
    }
    let recording = Recording::of(debugger.session());
    let origin = debugger.session().launch().recording.as_ref();
    let mut earlier_copy = None;
    if !origin.is_some_and(|origin| is_same_file(origin, &path).unwrap_or(false)) {
        earlier_copy = keep_other_lesson(&path, &recording)?;
    }
    write(&path, recording.to_text().as_bytes(), Replace::Recording)?;
    debugger.note_saved();
    Ok(Saved {
        path: path.display().to_string(),
        earlier_copy: earlier_copy.map(|copy| copy.display().to_string()),
    })
}

/// Copies the recording at a path aside, if it has marks that the new one lacks. A question would
/// not do, since scripts save too.
fn keep_other_lesson(path: &Path, new: &Recording) -> Result<Option<PathBuf>> {
    // Nothing is copied for a save that will be refused.
    if !may_replace(path, Replace::Recording) {
        return Ok(None);
    }
    let file = read_up_to(path, Recording::MAX_BYTES)?;
    if !Recording::parse(&file)?.has_marks_missing_from(new) {
        return Ok(None);
    }
    write_copy(path, "old", &file.bytes).map(Some)
}
