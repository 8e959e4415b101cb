//! The file side of `save`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use same_file::is_same_file;

use super::{Replace, expand_home, read_up_to, write};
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
    // What is no recording, or is read-only, `write` refuses to replace.
    let is_replaceable = path
        .metadata()
        .is_ok_and(|metadata| metadata.is_file() && !metadata.permissions().readonly());
    if !is_replaceable {
        return Ok(None);
    }
    let file = read_up_to(path, Recording::MAX_BYTES)?;
    if !Recording::parse(&file).is_ok_and(|old| old.has_marks_missing_from(new)) {
        return Ok(None);
    }
    let mut names = (1..).map(|number| match number {
        1 => path.with_extension(format!("old.{}", Recording::EXTENSION)),
        _ => path.with_extension(format!("old-{number}.{}", Recording::EXTENSION)),
    });
    let copy = names.find(|name| name.symlink_metadata().is_err());
    let copy = copy.expect("a folder has only so many files");
    write(&copy, &file.bytes, Replace::Nothing)?;
    Ok(Some(copy))
}
