//! Notices when a file is saved, by polling: that works with every editor and file system.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

const INTERVAL: Duration = Duration::from_millis(250);

/// A change has to stand this long, so that a file isn't read while an editor is still writing it.
const SETTLING: Duration = Duration::from_millis(60);

/// Watches one file.
pub struct Watcher {
    path: PathBuf,
    /// The file as it was when a change was last reported.
    reported: Option<Stamp>,
    /// The file as it was at the last look.
    seen: Option<Stamp>,
    next_look: Instant,
}

#[derive(Clone, Copy, PartialEq)]
struct Stamp {
    modified: SystemTime,
    length: u64,
}

impl Stamp {
    fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok()?;
        // A pipe can't be read a second time.
        if !metadata.is_file() {
            return None;
        }
        Some(Self {
            modified: metadata.modified().ok()?,
            length: metadata.len(),
        })
    }
}

impl Watcher {
    /// Nothing is known of the file as it was read, so the first look reports a change.
    pub fn new(path: PathBuf) -> Self {
        Self {
            path,
            reported: None,
            seen: None,
            next_look: Instant::now() + INTERVAL,
        }
    }

    /// The file that is watched.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// When [`Watcher::look`] next has something to do.
    pub fn next_look(&self) -> Instant {
        self.next_look
    }

    /// Whether the file may have new contents.
    pub fn look(&mut self, now: Instant) -> bool {
        if now < self.next_look {
            return false;
        }
        let stamp = Stamp::of(&self.path);
        if stamp != self.seen {
            self.seen = stamp;
            self.next_look = now + SETTLING;
            return false;
        }
        self.next_look = now + INTERVAL;
        if stamp.is_none() || stamp == self.reported {
            return false;
        }
        self.reported = stamp;
        true
    }
}
