//! Reading files within a limit, and writing them whole or not at all.

use std::fs;
use std::io::{Read, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::{Source, decode};

const MAX_FILE_BYTES: u64 = 16 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    /// The path as the user typed it.
    pub name: String,
    pub bytes: Vec<u8>,
}

impl File {
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            name: name.into(),
            bytes: bytes.into(),
        }
    }

    pub fn read(path: &Path) -> Result<Self> {
        Self::read_up_to(path, MAX_FILE_BYTES)
    }

    pub fn read_up_to(path: &Path, limit: u64) -> Result<Self> {
        let name = path.display().to_string();
        let file = fs::File::open(path).with_context(|| format!("can't read {name}"))?;
        Self::from_reader(name, file, limit)
    }

    pub fn read_standard_input() -> Result<Self> {
        Self::from_reader("-".into(), std::io::stdin(), MAX_FILE_BYTES)
    }

    fn from_reader(name: String, reader: impl Read, limit: u64) -> Result<Self> {
        let mut bytes = Vec::new();
        reader
            .take(limit + 1)
            .read_to_end(&mut bytes)
            .with_context(|| format!("can't read {name}"))?;
        ensure!(
            bytes.len() as u64 <= limit,
            "{name} is larger than the limit of {} MiB",
            limit >> 20
        );
        Ok(Self { name, bytes })
    }

    /// The extension in lower case, or nothing.
    pub fn extension(&self) -> String {
        Path::new(&self.name)
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
    }

    pub fn to_source(&self) -> Source {
        Source::new(&self.name, decode(&self.bytes))
    }
}

/// Replaces a file in one step, so that a failure leaves the old contents.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(path, bytes).with_context(|| format!("can't write {}", path.display()))
}

fn replace(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing
        .as_ref()
        .is_some_and(|metadata| !metadata.is_file())
    {
        // A device or a pipe must be written to, not renamed over.
        return fs::write(path, bytes);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    // Made with `create_new` so that it gets the usual permissions, not a temporary file's private ones.
    let mut draft = tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
    if let Some(metadata) = existing {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft
        .persist(path)
        .map(drop)
        .map_err(|failure| failure.error)
}
