//! What the picker offers.

use std::cell::OnceCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::classroom::samples;
use crate::model::Listing;
use crate::session::{Launch, Recording};
use crate::source::File;
use crate::{files, machines};

/// So that the picker opens at once in any folder.
const MAX_FILES_LOOKED_AT: usize = 500;
const MAX_FILE_BYTES: u64 = 1 << 20;

/// A program or a recording.
pub struct Choice {
    /// As it was when the picker opened.
    pub file: File,
    /// Of a recording, that of the program in it.
    pub launch: Launch,
    /// Loaded when it is first previewed. It is `None` inside if the program has errors.
    listing: OnceCell<Option<Rc<Listing>>>,
}

impl Choice {
    /// The choice for a file, if it is plainly one of ours.
    pub(super) fn of(file: File) -> Option<Self> {
        if Recording::is_in(&file) {
            let launch = Recording::parse(&file).ok()?.launch().ok()?;
            return Some(Self {
                file,
                launch,
                listing: OnceCell::new(),
            });
        }
        let mut launch = Launch::new(machines::recognise(&file)?, file.clone());
        if launch.machine.takes_arguments {
            launch.setup.arguments = samples::arguments(&file);
        }
        Some(Self {
            file,
            launch,
            listing: OnceCell::new(),
        })
    }

    /// The program's listing, if it loads.
    pub(super) fn listing(&self) -> Option<&Listing> {
        let load = || Some(self.launch.load().ok()?.listing);
        self.listing.get_or_init(load).as_deref()
    }

    /// Whether it is built into the binary.
    pub fn is_sample(&self) -> bool {
        self.file.path.is_none()
    }
}

/// The choices among a folder's files, by name. What can't be read is left out.
pub fn in_folder(folder: &Path) -> Vec<Choice> {
    let Ok(entries) = fs::read_dir(folder.join(".")) else {
        return Vec::new();
    };
    let mut paths: Vec<PathBuf> = entries
        .flatten()
        .map(|entry| folder.join(entry.file_name()))
        .collect();
    paths.retain(|path| path.is_file());
    paths.sort();
    let mut choices = Vec::new();
    for path in paths.iter().take(MAX_FILES_LOOKED_AT) {
        if let Ok(file) = files::read_up_to(path, MAX_FILE_BYTES) {
            choices.extend(Choice::of(file));
        }
    }
    choices
}
