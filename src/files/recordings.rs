//! The file side of `save`.

use std::path::Path;

use anyhow::{Result, ensure};
use same_file::is_same_file;

use super::write::Destination;
use super::{Replace, expand_home, write_copy};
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
    let is_its_origin = origin.is_some_and(|origin| is_same_file(origin, &path).unwrap_or(false));
    let destination = Destination::check(&path, Replace::Recording)?;

    // Another lesson is copied aside. A question would not do, since scripts save too.
    let mut earlier_copy = None;
    if let Some(old) = &destination.old_recording
        && !is_its_origin
        && old.recording.has_marks_missing_from(&recording)
    {
        earlier_copy = Some(write_copy(&path, "old", &old.file.bytes)?);
    }
    destination.write(recording.to_text().as_bytes())?;
    debugger.note_saved();
    Ok(Saved {
        path: path.display().to_string(),
        earlier_copy: earlier_copy.map(|copy| copy.display().to_string()),
    })
}
