//! Reading files, within a limit.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::patterns::is_pattern;
use crate::session::Recording;
use crate::source::{File, MAX_FILE_BYTES};

/// Reads a file of the usual limit.
pub fn read(path: &Path) -> Result<File> {
    read_up_to(path, MAX_FILE_BYTES)
}

/// Reads a file, unless it has more bytes than this.
pub fn read_up_to(path: &Path, limit: u64) -> Result<File> {
    let name = path.display().to_string();
    let reader = open(path).with_context(|| format!("can't read {name}"))?;
    let mut file = read_all(name, reader, limit)?;
    file.path = Some(path.into());
    Ok(file)
}

/// Reads all of standard input, as a file called `-`.
pub fn read_standard_input(limit: u64) -> Result<File> {
    read_all("-".into(), io::stdin(), limit)
}

/// Whether a path is the `-` that stands for standard input.
pub fn is_standard_input(path: &Path) -> bool {
    path == "-"
}

/// Reads what the user named as the program: source, an executable, a recording, or `-`.
pub fn read_program(path: &Path) -> Result<File> {
    if is_standard_input(path) {
        return read_standard_input(MAX_FILE_BYTES);
    }
    if path
        .extension()
        .is_some_and(|extension| extension == Recording::EXTENSION)
    {
        return read_up_to(path, Recording::MAX_BYTES);
    }
    read(path)
}

/// A path that no shell has seen, with a leading `~` taken as the home folder.
pub fn expand_home(path: &Path) -> PathBuf {
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.into(),
    }
}

/// Opens a file to read. Where the system's own reason would mislead, the error has a better one.
pub(super) fn open(path: &Path) -> io::Result<fs::File> {
    // Windows would say that access is denied, and that the name is invalid.
    if path.is_dir() {
        return Err(io::Error::other("it is a folder"));
    }
    if is_pattern(path) && !path.exists() {
        return Err(io::Error::other("no file matches it"));
    }
    fs::File::open(path)
}

fn read_all(name: String, reader: impl Read, limit: u64) -> Result<File> {
    let mut bytes = Vec::new();
    let outcome = reader.take(limit + 1).read_to_end(&mut bytes);
    outcome.with_context(|| format!("can't read {name}"))?;
    let mebibytes = limit >> 20;
    ensure!(
        bytes.len() as u64 <= limit,
        "{name} is larger than the limit of {mebibytes} MiB"
    );
    bytes.shrink_to_fit();
    Ok(File::new(name, bytes))
}

/// Of the files with this extension in another file's folder, the first by name.
pub fn first_beside(path: &Path, extension: &str) -> Option<PathBuf> {
    let entries = fs::read_dir(path.with_file_name(".")).ok()?.flatten();
    let siblings = entries.map(|entry| path.with_file_name(entry.file_name()));
    siblings
        .filter(|sibling| sibling.extension() == Some(extension.as_ref()) && sibling.is_file())
        .min()
}
