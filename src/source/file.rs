//! A file's contents. The front ends do the reading and writing.

use std::path::{Path, PathBuf};

use super::{Source, decode};

/// The most that a program, a table or a file of cases can have.
pub const MAX_FILE_BYTES: u64 = 16 << 20;

/// Bytes with a name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    /// What messages call it. A path that isn't UTF-8 is not spelled exactly, so never open this.
    pub name: String,
    /// Where it was read from, unless that was a pipe, a recording or stackstep itself.
    pub path: Option<PathBuf>,
    pub bytes: Vec<u8>,
}

impl File {
    /// A file that is not on a disk.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            name: name.into(),
            path: None,
            bytes: bytes.into(),
        }
    }

    /// Its name without any folder.
    pub fn base_name(&self) -> &str {
        let base_name = Path::new(&self.name).file_name();
        base_name.and_then(|name| name.to_str()).unwrap_or("")
    }

    /// Its extension in lower case, or nothing.
    pub fn extension(&self) -> String {
        let extension = Path::new(&self.name).extension().unwrap_or_default();
        extension.to_string_lossy().to_lowercase()
    }

    /// Its text, in whatever way it was saved.
    pub fn to_source(&self) -> Source {
        Source::new(&self.name, decode(&self.bytes))
    }
}
