//! The names of the copies that are kept beside a program or a lesson.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::{Replace, write};
use crate::session::Recording;

/// How many copies of one kind may stand beside one file.
const MAX_COPIES: usize = 1000;

/// With the kind `old`: `fib.old.stackstep`, `fib.old-2.stackstep` and so on.
pub fn copies_beside(origin: &Path, kind: &str) -> impl Iterator<Item = PathBuf> {
    (1..=MAX_COPIES).map(move |number| {
        let extension = Recording::EXTENSION;
        origin.with_extension(match number {
            1 => format!("{kind}.{extension}"),
            _ => format!("{kind}-{number}.{extension}"),
        })
    })
}

/// Writes a recording under the first of those names that is free, and returns that.
pub fn write_copy(origin: &Path, kind: &str, bytes: &[u8]) -> Result<PathBuf> {
    let mut paths = copies_beside(origin, kind);
    let path = paths.find(|path| path.symlink_metadata().is_err());
    let path = path.with_context(|| format!("{} has too many copies already", origin.display()))?;
    write(&path, bytes, Replace::Nothing)?;
    Ok(path)
}
