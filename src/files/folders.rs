//! Folders and zips of hand-ins, and the folder that feedback goes into.

use std::fs;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::read_up_to;
use crate::classroom::download::{Archive, Bundle, Entry, EntryKind, is_clutter};
use crate::session::Recording;
use crate::source::File;

/// How many folders may lie one inside another.
const MAX_DEPTH: usize = 32;

/// Which links in a folder are followed. One that a student made could lead to the solution.
#[derive(Clone, Copy, PartialEq)]
pub enum Links {
    None,
    /// Those directly in it, which the lecturer put there.
    AtTheTop,
}

/// Whether a path names a folder or a zip.
pub fn is_bundle(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    path.is_dir() || extension.eq_ignore_ascii_case("zip")
}

/// Lists a folder or a zip. What `except` names is left out of a folder.
pub fn open_bundle(path: &Path, links: Links, except: &[&Path]) -> Result<Box<dyn Bundle>> {
    let name = path.display();
    let failure = || format!("can't read {name}");
    if !path.is_dir() {
        let file = super::read::open(path).with_context(failure)?;
        let archive = Archive::open(BufReader::new(file))
            .with_context(|| format!("{name} is neither a folder nor a zip that can be read"))?;
        return Ok(Box::new(archive));
    }
    let mut walk = Walk {
        links,
        except: except.iter().flat_map(fs::canonicalize).collect(),
        folder: Folder::default(),
    };
    let real_path = fs::canonicalize(path).with_context(failure)?;
    walk.visit(path, &real_path, &[]).with_context(failure)?;
    Ok(Box::new(walk.folder))
}

#[derive(Default)]
struct Folder {
    entries: Vec<Entry>,
    /// Where each entry is.
    paths: Vec<PathBuf>,
}

impl Bundle for Folder {
    fn entries(&self) -> &[Entry] {
        &self.entries
    }

    fn read(&self, index: usize, limit: u64) -> Result<File> {
        read_up_to(&self.paths[index], limit)
    }
}

struct Walk {
    links: Links,
    /// Real paths.
    except: Vec<PathBuf>,
    folder: Folder,
}

impl Walk {
    /// `names` is the folder's path from the top.
    fn visit(&mut self, folder: &Path, real_folder: &Path, names: &[String]) -> io::Result<()> {
        let mut children = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
        children.sort_by_key(fs::DirEntry::file_name);
        for child in children {
            let name = child.file_name().to_string_lossy().into_owned();
            let real_path = real_folder.join(child.file_name());
            if is_clutter(&name) || self.except.contains(&real_path) {
                continue;
            }
            let path = child.path();
            let own_names = [names, &[name]].concat();
            let mut kind = self.kind_of(&path, names.len());
            if kind == EntryKind::Folder
                && let Err(error) = self.visit(&path, &real_path, &own_names)
            {
                kind = EntryKind::Unreadable(error.to_string());
            }
            self.folder.paths.push(path);
            self.folder.entries.push(Entry {
                path: own_names,
                kind,
            });
        }
        Ok(())
    }

    fn kind_of(&self, path: &Path, depth: usize) -> EntryKind {
        let metadata = if depth == 0 && self.links == Links::AtTheTop {
            fs::metadata(path)
        } else {
            fs::symlink_metadata(path)
        };
        match metadata {
            Err(error) => EntryKind::Unreadable(error.to_string()),
            Ok(link) if link.is_symlink() => EntryKind::link(),
            Ok(file) if file.is_file() => EntryKind::File { size: file.len() },
            Ok(other) if !other.is_dir() => EntryKind::Unreadable("it is no ordinary file".into()),
            Ok(_) if depth == MAX_DEPTH => {
                EntryKind::Unreadable(format!("folders may lie only {MAX_DEPTH} deep"))
            }
            Ok(_) => EntryKind::Folder,
        }
    }
}

/// Makes a folder and those around it, unless they are there.
pub fn create_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).with_context(|| format!("can't make the folder {}", path.display()))
}

/// Removes a recording that is out of date. Any other file, a read-only one, and `sources` stay.
pub fn remove_recording(path: &Path, sources: &[&Path]) -> Result<()> {
    let is_removable = fs::symlink_metadata(path)
        .is_ok_and(|metadata| metadata.is_file() && !metadata.permissions().readonly());
    let is_source = |source: &&Path| same_file::is_same_file(source, path).unwrap_or(false);
    if !is_removable || sources.iter().any(is_source) {
        return Ok(());
    }
    if Recording::starts(&read_up_to(path, Recording::MAX_BYTES)?) {
        fs::remove_file(path).with_context(|| format!("can't remove {}", path.display()))?;
    }
    Ok(())
}
