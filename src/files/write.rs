//! Writing files, whole or not at all. Every write goes through a [`Destination`], which alone decides
//! whether a file may be replaced.

use std::fs;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Component, Path, PathBuf, Prefix};

use anyhow::{Context, Result, bail, ensure};
use same_file::Handle;

use super::read_up_to;
use crate::session::Recording;
use crate::source::File;

/// As the system does, this gives up on links that lead round in a circle.
const MAX_LINKS: usize = 40;

/// Windows' error for a file that is locked, as Excel locks a spreadsheet.
const SHARING_VIOLATION: i32 = 32;

/// A larger file is not looked into, and so not replaced.
const MAX_BYTES_EXAMINED: u64 = 256 << 20;

/// Which existing file a write may take the place of. A read-only one is never replaced.
#[derive(Clone, Copy)]
pub enum Replace<'a> {
    Nothing,
    /// Only a recording that this version can read.
    Recording,
    /// Only an empty file, or one whose bytes pass this test. The name continues after "is not".
    Kind {
        name: &'static str,
        is_one: fn(&[u8]) -> bool,
    },
    /// Any file but these, which the new contents were made from, and the one on standard input.
    AnythingBut(&'a [&'a Path]),
}

/// A path that may be written to.
pub(super) struct Destination<'a> {
    path: &'a Path,
    occupant: Occupant,
    /// With [`Replace::Recording`], the one that is there now.
    pub old_recording: Option<OldRecording>,
}

/// What is at a destination.
enum Occupant {
    Nothing,
    /// Or a pipe. It must be written to, not renamed over.
    Device,
    File(fs::Metadata),
}

/// A recording that is about to be replaced.
pub(super) struct OldRecording {
    pub file: File,
    pub recording: Recording,
}

/// Writes a file. A failure leaves what was there before, and nothing else.
///
/// A link is written through, and stays a link.
pub fn write(path: &Path, bytes: &[u8], replace: Replace) -> Result<()> {
    Destination::check(path, replace)?.write(bytes)
}

impl<'a> Destination<'a> {
    /// Fails if what is at the path may not be replaced.
    pub fn check(path: &'a Path, replace: Replace) -> Result<Self> {
        let mut destination = Self {
            path,
            occupant: Occupant::Nothing,
            old_recording: None,
        };
        if is_windows_device(path) {
            ensure!(
                matches!(replace, Replace::AnythingBut(_)),
                "on Windows, {} is a device and no file: choose another name",
                path.display()
            );
            destination.occupant = Occupant::Device;
        } else if let Ok(existing) = fs::metadata(path) {
            destination.old_recording = check_may_replace(path, &existing, replace)?;
            destination.occupant = if existing.is_file() {
                Occupant::File(existing)
            } else {
                Occupant::Device
            };
        }
        Ok(destination)
    }

    /// As [`write`].
    pub fn write(self, bytes: &[u8]) -> Result<()> {
        let path = self.path;
        let outcome = match &self.occupant {
            Occupant::Nothing => create(path, bytes),
            Occupant::Device => write_to_device(path, bytes),
            Occupant::File(_) if has_other_names(path) => overwrite(path, bytes),
            Occupant::File(existing) => swap_in(path, bytes, existing),
        };
        outcome.with_context(|| format!("can't write {}", path.display()))
    }
}

/// Writes a sample or a recording's program into the current folder, but never over other work.
pub fn copy_out(file: &File) -> Result<PathBuf> {
    let path = PathBuf::from(file.base_name());
    let is_there = super::read(&path).is_ok_and(|existing| existing.bytes == file.bytes);
    if !is_there {
        write(&path, &file.bytes, Replace::Nothing)?;
    }
    Ok(path)
}

/// Returns the recording that it had to read for that, if any.
fn check_may_replace(
    path: &Path,
    existing: &fs::Metadata,
    replace: Replace,
) -> Result<Option<OldRecording>> {
    let name = path.display();
    let mut old_recording = None;
    match replace {
        Replace::Nothing => {
            bail!(
                "this folder has a different {name} already: open that one, or move it away first"
            )
        }
        Replace::Recording => {
            let no_recording =
                || format!("{name} exists and is not a recording, so it was left alone");
            ensure!(existing.is_file(), no_recording());
            let file = read_up_to(path, Recording::MAX_BYTES)?;
            ensure!(Recording::starts(&file), no_recording());
            let recording =
                Recording::parse(&file).with_context(|| format!("{name} was left alone"))?;
            old_recording = Some(OldRecording { file, recording });
        }
        Replace::Kind { name: kind, is_one } => {
            let is_expendable = |file: File| file.bytes.is_empty() || is_one(&file.bytes);
            ensure!(
                existing.is_file() && read_up_to(path, MAX_BYTES_EXAMINED).is_ok_and(is_expendable),
                "{name} exists and is not {kind}, so it was left alone"
            );
        }
        Replace::AnythingBut(sources) => ensure!(
            !(existing.is_file() && is_among(path, sources)),
            "the output would overwrite {name}, which it is made from: name another file"
        ),
    }
    let is_protected = existing.is_file() && existing.permissions().readonly();
    ensure!(!is_protected, "{name} is read-only, so it was left alone");
    Ok(old_recording)
}

/// By what the paths lead to, however they are spelled or linked.
fn is_among(path: &Path, sources: &[&Path]) -> bool {
    let Ok(target) = Handle::from_path(path) else {
        return false;
    };
    // Opening a named pipe again would wait for a writer that has gone.
    let files = sources.iter().filter(|source| source.is_file());
    let mut handles = files
        .map(Handle::from_path)
        .chain([Handle::stdin()])
        .flatten();
    handles.any(|source| source == target)
}

#[cfg(unix)]
fn has_other_names(path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;

    fs::metadata(path).is_ok_and(|metadata| metadata.nlink() > 1)
}

#[cfg(windows)]
fn has_other_names(path: &Path) -> bool {
    let information = fs::File::open(path).and_then(winapi_util::file::information);
    information.is_ok_and(|information| information.number_of_links() > 1)
}

/// `NUL`, `CON` and their like, which have no metadata to tell them by. Windows puts them in `\\.\`.
fn is_windows_device(path: &Path) -> bool {
    let Ok(path) = std::path::absolute(path) else {
        return false;
    };
    let mut components = path.components();
    let is_in_devices = matches!(
        components.next(),
        Some(Component::Prefix(prefix)) if matches!(prefix.kind(), Prefix::DeviceNS(_))
    );
    // `\\.\C:\a.ejx` is an ordinary file.
    is_in_devices && components.all(|component| component == Component::RootDir)
}

/// Where a path's links end, whether or not a file is there.
fn real_path(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else {
            return Ok(path);
        };
        path = folder_of(&path).join(target);
    }
    Err(io::Error::other("its links lead round in a circle"))
}

fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

/// The new contents in a file of their own beside `path`, which goes away unless it is kept.
fn draft(path: &Path, bytes: &[u8]) -> io::Result<tempfile::NamedTempFile> {
    // Made with `create_new` so that it gets the usual permissions, not a temporary file's private ones.
    let create = |name: &Path| fs::File::create_new(name);
    let mut draft = tempfile::Builder::new().make_in(folder_of(path), create)?;
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    Ok(draft)
}

fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = real_path(path)?;
    draft(&path, bytes)?.persist_noclobber(&path)?;
    Ok(())
}

fn swap_in(path: &Path, bytes: &[u8], existing: &fs::Metadata) -> io::Result<()> {
    let path = real_path(path)?;
    let draft = draft(&path, bytes)?;
    draft.as_file().set_permissions(existing.permissions())?;
    match draft.persist(&path) {
        Ok(_) => Ok(()),
        // Windows replaces no file that another program has open, but that may let us write to it.
        Err(failure) if cfg!(windows) => {
            drop(failure);
            overwrite(&path, bytes)
        }
        Err(failure) => Err(failure.error),
    }
}

fn write_to_device(path: &Path, bytes: &[u8]) -> io::Result<()> {
    open_to_write(path)?.write_all(bytes)
}

fn open_to_write(path: &Path) -> io::Result<fs::File> {
    match fs::OpenOptions::new().write(true).open(path) {
        Err(error) if cfg!(windows) && error.raw_os_error() == Some(SHARING_VIOLATION) => Err(
            io::Error::other("another program has it open: close it there, and try again"),
        ),
        outcome => outcome,
    }
}

/// Changes a file where it is. One with several names needs that, or they would part.
fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = open_to_write(path)?;
    let old_length = file.seek(SeekFrom::End(0))?;
    let (head, tail) = bytes.split_at(bytes.len().min(old_length as usize));
    // Only growing can find the disk full, so that comes first, while it can still be undone.
    if let Err(error) = file.write_all(tail).and_then(|()| file.sync_all()) {
        file.set_len(old_length)?;
        return Err(error);
    }
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}
