//! Stopping for the shell, as other programs do.
//!
//! Only SIGTSTP's default action knows that a process with no shell above it must not stop, and a
//! handler can't be taken off again. So the signal is blocked instead, and a thread waits for it.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::Duration;

use nix::sys::signal::{SigSet, Signal, killpg, raise};
use nix::unistd::{getpgrp, tcgetpgrp};

use super::modes;

const LOOK_FOR_FOREGROUND_EVERY: Duration = Duration::from_millis(100);

/// Set the moment that a signal to end arrives, before the thread that ends the process wakes.
static IS_ENDING: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Starts to wait for SIGTSTP. It must come before any other thread, since they inherit the block.
pub fn start() -> io::Result<()> {
    SigSet::from(Signal::SIGTSTP).thread_block()?;
    for signal in [Signal::SIGTERM, Signal::SIGHUP] {
        signal_hook::flag::register(signal as i32, IS_ENDING.clone())?;
    }
    thread::Builder::new().spawn(stop_when_told)?;
    Ok(())
}

/// Does something with SIGTSTP unblocked, for this thread and for any program that it starts.
pub fn while_stoppable<T>(work: impl FnOnce() -> T) -> T {
    let stop = SigSet::from(Signal::SIGTSTP);
    stop.thread_unblock()
        .expect("a valid signal can be unblocked");
    let outcome = work();
    stop.thread_block().expect("a valid signal can be blocked");
    outcome
}

/// Does what Ctrl-Z does outside raw mode. A script that started us is in the group, and stops too.
pub fn stop_group() -> io::Result<()> {
    Ok(killpg(getpgrp(), Signal::SIGTSTP)?)
}

/// Returns once the terminal isn't another job's.
///
/// Touching the terminal would wait too, but it stops the process so soon after `kill %1` has woken
/// it that the signal to end is never handled.
pub fn wait_for_foreground() {
    while is_in_background() {
        thread::sleep(LOOK_FOR_FOREGROUND_EVERY);
        if is_in_background() && !IS_ENDING.load(Ordering::SeqCst) {
            _ = killpg(getpgrp(), Signal::SIGTTOU);
        }
    }
}

/// Lets this thread give the terminal back even if the shell has taken it already.
pub fn allow_restoring_from_background() {
    _ = SigSet::from(Signal::SIGTTOU).thread_block();
}

fn is_in_background() -> bool {
    // A terminal that doesn't control us has no jobs to speak of.
    tcgetpgrp(io::stdout()).is_ok_and(|foreground| foreground != getpgrp())
}

fn stop_when_told() {
    allow_restoring_from_background();
    while SigSet::from(Signal::SIGTSTP).wait().is_ok() {
        let was_taken = modes::leave();
        _ = while_stoppable(|| raise(Signal::SIGTSTP));
        if was_taken && modes::enter().is_ok() {
            // The event that a resize raises makes the main thread draw again.
            _ = raise(Signal::SIGWINCH);
        }
    }
}
