//! The file side of `reload`: finding the newer version of a program, also of one that came in a recording.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use super::{expand_home, read};
use crate::session::{Launch, Recording, Session};
use crate::source::File;

/// The same launch with this file in place of its program, or else with its own files as they are now.
pub fn newer_version(launch: &Launch, path: Option<&Path>) -> Result<Launch> {
    let mut newer = launch.with_file(launch.file.clone());
    if let Some(path) = path {
        let file = read(&expand_home(path))?;
        ensure!(
            !Recording::is_in(&file),
            "{} is a recording, and `reload` takes a program",
            file.name
        );
        let is_microcode = file.extension() == launch.file.extension();
        match &mut newer.interpreted {
            Some(program) if !is_microcode => *program = file,
            _ => newer.file = file,
        }
        return Ok(newer);
    }
    let mut has_found_one = false;
    for file in [&mut newer.file].into_iter().chain(&mut newer.interpreted) {
        if let Some(path) = file.path.clone().or_else(|| beside_recording(launch, file)) {
            *file = read(&path)?;
            has_found_one = true;
        }
    }
    if !has_found_one {
        let name = launch.program_file().base_name();
        bail!("there is no file to load {name} from: name one, as in `reload FILE`");
    }
    Ok(newer)
}

/// A file beside a lesson that has the name of its program or microcode, but other contents.
pub fn edited_beside_recording(session: &Session) -> Option<PathBuf> {
    session.all_marks().next()?;
    let launch = session.launch();
    let mut files = [&launch.file].into_iter().chain(&launch.interpreted);
    files.find_map(|file| {
        let path = beside_recording(launch, file)?;
        (read(&path).ok()?.bytes != file.bytes).then_some(path)
    })
}

fn beside_recording(launch: &Launch, file: &File) -> Option<PathBuf> {
    let name = Path::new(file.base_name()).file_name()?;
    let path = launch.recording.as_ref()?.with_file_name(name);
    path.is_file().then_some(path)
}
