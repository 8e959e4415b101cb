//! A zip, read in memory.

use std::io::{Read, Seek};
use std::sync::{Mutex, PoisonError};

use anyhow::{Result, ensure};
use zip::{CompressionMethod, ZipArchive};

use super::{Bundle, Entry, EntryKind, is_clutter};
use crate::source::File;

/// A zip whose list of files has been read.
pub struct Archive<R> {
    zip: Mutex<ZipArchive<R>>,
    entries: Vec<Entry>,
    /// Each entry's number in the zip, which counts the clutter too.
    numbers: Vec<usize>,
}

impl<R: Read + Seek> Archive<R> {
    /// Reads the list of files.
    pub fn open(reader: R) -> Result<Self> {
        let zip = ZipArchive::new(reader)?;
        let mut entries = Vec::new();
        let mut numbers = Vec::new();
        for number in 0..zip.len() {
            let header = zip.by_index_data(number)?;
            let full_name = header.name()?;
            let path = split_path(&full_name);
            if path.is_empty() || path.iter().any(|name| is_clutter(name)) {
                continue;
            }
            let can_unpack = matches!(
                header.compression(),
                CompressionMethod::Stored | CompressionMethod::Deflated
            );
            let kind = if full_name.ends_with(['/', '\\']) {
                EntryKind::Folder
            } else if header.is_symlink() {
                EntryKind::link()
            } else if header.encrypted() {
                EntryKind::Unreadable("it needs a password".into())
            } else if !can_unpack {
                EntryKind::Unreadable("it is packed in another way than Deflate".into())
            } else {
                EntryKind::File {
                    size: header.size(),
                }
            };
            entries.push(Entry { path, kind });
            numbers.push(number);
        }
        Ok(Self {
            zip: Mutex::new(zip),
            entries,
            numbers,
        })
    }
}

/// Some Windows tools write backslashes. The names are only ever shown, so `..` can just be dropped.
fn split_path(path: &str) -> Vec<String> {
    let names = path.split(['/', '\\']);
    let names = names.filter(|name| !matches!(*name, "" | "." | ".."));
    names.map(String::from).collect()
}

impl<R: Read + Seek + Send> Bundle for Archive<R> {
    fn entries(&self) -> &[Entry] {
        &self.entries
    }

    fn read(&self, index: usize, limit: u64) -> Result<File> {
        // Each read starts with a seek, so one that failed half-way leaves nothing wrong behind.
        let mut zip = self.zip.lock().unwrap_or_else(PoisonError::into_inner);
        let mut bytes = Vec::new();
        // The size in a zip's list can be a lie.
        let mut reader = zip.by_index(self.numbers[index])?.take(limit + 1);
        reader.read_to_end(&mut bytes)?;
        ensure!(
            bytes.len() as u64 <= limit,
            "it is larger than its zip says"
        );
        Ok(File::new(self.entries[index].path.join("/"), bytes))
    }
}
