//! The clock that a hunt stops by.

use std::time::{Duration, Instant};

use crate::timeline::Progress;

/// How long a hunt searches, unless the user says otherwise.
pub const HUNT_SECONDS: u64 = 20;

/// For a host to ask whether a hunt has had its time.
pub struct HuntTimer {
    limit: Duration,
    started: Instant,
}

impl HuntTimer {
    /// A timer that gives each hunt this long.
    pub fn new(limit: Duration) -> Self {
        Self {
            limit,
            started: Instant::now(),
        }
    }

    /// Takes each report of progress, and returns false once a hunt has run out of time.
    pub fn allows(&mut self, progress: Progress) -> bool {
        match progress {
            Progress::Hunting { total: 0, .. } => {
                self.started = Instant::now();
                true
            }
            Progress::Hunting { .. } => self.started.elapsed() < self.limit,
            _ => true,
        }
    }
}

impl Default for HuntTimer {
    fn default() -> Self {
        Self::new(Duration::from_secs(HUNT_SECONDS))
    }
}
