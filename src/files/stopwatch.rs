//! The clock that marking is given.

use std::time::{Duration, Instant};

use crate::classroom::limits::Clock;

/// Tells the time since it was started.
pub struct Stopwatch(Instant);

impl Stopwatch {
    /// From now.
    pub fn start() -> Self {
        Self(Instant::now())
    }
}

impl Clock for Stopwatch {
    fn now(&self) -> Duration {
        self.0.elapsed()
    }
}
