//! Stepping by the clock.

use std::time::{Duration, Instant};

/// In steps a second.
const SPEEDS: [f64; 9] = [0.5, 1.0, 2.0, 3.0, 5.0, 10.0, 20.0, 60.0, 300.0];
const USUAL_NOTCH: usize = 2;

/// Whether the run is playing, and how fast.
#[derive(Clone, Copy)]
pub struct Playback {
    /// An index of [`SPEEDS`].
    notch: usize,
    /// When the next step is due, while it plays.
    next_step: Option<Instant>,
}

impl Default for Playback {
    fn default() -> Self {
        Self {
            notch: USUAL_NOTCH,
            next_step: None,
        }
    }
}

impl Playback {
    /// Whether steps follow by themselves.
    pub fn is_playing(&self) -> bool {
        self.next_step.is_some()
    }

    /// When the next step is due, if it is playing.
    pub fn next_step(&self) -> Option<Instant> {
        self.next_step
    }

    /// Starts to play, with a step at once.
    pub fn play(&mut self) {
        self.next_step = Some(Instant::now());
    }

    /// Stops playing.
    pub fn pause(&mut self) {
        self.next_step = None;
    }

    /// Plays on after a step that was taken at this time.
    pub fn schedule_after(&mut self, stepped: Instant) {
        self.next_step = Some(stepped + self.interval());
    }

    /// In steps a second.
    pub fn speed(&self) -> f64 {
        SPEEDS[self.notch]
    }

    /// Goes some notches faster, or slower if the number is negative.
    pub fn change_speed(&mut self, notches: isize) {
        self.notch = self
            .notch
            .saturating_add_signed(notches)
            .min(SPEEDS.len() - 1);
        if let Some(due) = self.next_step {
            self.next_step = Some(due.min(Instant::now() + self.interval()));
        }
    }

    fn interval(&self) -> Duration {
        Duration::from_secs_f64(1.0 / self.speed())
    }
}
