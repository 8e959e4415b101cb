//! Notices when the source file is saved, by polling: that works with every editor and file system.

use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

const INTERVAL: Duration = Duration::from_millis(250);
/// A change has to stand this long, so that a file isn't read while an editor is still writing it.
const SETTLING: Duration = Duration::from_millis(60);

type Stamp = (SystemTime, u64);

pub struct Watched {
    pub path: PathBuf,
    loaded: Option<Stamp>,
    seen: Option<Stamp>,
    pub next_look: Instant,
}

impl Watched {
    pub fn new(path: PathBuf) -> Self {
        // Nothing is known of the file as it was read, so the first look compares its contents.
        Self {
            path,
            loaded: None,
            seen: None,
            next_look: Instant::now() + INTERVAL,
        }
    }

    /// Whether the file may have new contents.
    pub fn look(&mut self) -> bool {
        let metadata = std::fs::metadata(&self.path)
            .ok()
            .filter(|metadata| metadata.is_file());
        let stamp = metadata.and_then(|metadata| Some((metadata.modified().ok()?, metadata.len())));
        let is_settled = std::mem::replace(&mut self.seen, stamp) == stamp;
        self.next_look = Instant::now() + if is_settled { INTERVAL } else { SETTLING };
        is_settled && stamp.is_some() && std::mem::replace(&mut self.loaded, stamp) != stamp
    }
}
