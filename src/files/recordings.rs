//! The file side of `save`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::{Replace, expand_home, write};
use crate::commands::Debugger;
use crate::session::Recording;

/// Writes a recording of the session. Returns its path, which gets the extension if it has none.
pub fn save_recording(debugger: &mut Debugger, path: &Path) -> Result<PathBuf> {
    let extension = Recording::EXTENSION;
    ensure!(
        path.file_name().is_some(),
        "`save` needs a file's name, such as lesson.{extension}"
    );
    let mut path = expand_home(path);
    if path.extension().is_none() && path.symlink_metadata().is_err() {
        path.set_extension(extension);
    }
    let text = Recording::of(debugger.session()).to_text();
    write(&path, text.as_bytes(), Replace::Recording)?;
    debugger.note_saved();
    Ok(path)
}
