//! Marks hand-ins side by side, on as many cores as there is memory for.

use std::panic::{self, AssertUnwindSafe};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use crate::classroom::limits::Limits;
use crate::cli::console;
use crate::model::has_memory_for;

/// Between two checkpoints a run can grow to its machine's own limits, which come to about this.
const MIN_WORKER_BYTES: usize = 1 << 30;

/// As much as the main thread has, so that a hand-in fares alike on any of them.
const STACK_BYTES: usize = 8 << 20;

/// The results of `work` for each number below `count`, in order.
pub fn map<T: Send + Sync>(
    count: usize,
    limits: Limits,
    work: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    let results = Vec::from_iter((0..count).map(|_| OnceLock::new()));
    let taken = AtomicUsize::new(0);
    let done = AtomicUsize::new(0);
    let work_until_done = || {
        loop {
            let index = taken.fetch_add(1, Relaxed);
            let Some(result) = results.get(index) else {
                return;
            };
            result.get_or_init(|| work(index));
            let done = done.fetch_add(1, Relaxed) + 1;
            console::show_progress(&format!("marked {done} of {count}"));
        }
    };
    thread::scope(|scope| {
        for _ in 1..worker_count(limits).min(count) {
            let builder = thread::Builder::new().stack_size(STACK_BYTES);
            // Where no thread can be started, this one does all the work.
            if builder.spawn_scoped(scope, work_until_done).is_err() {
                break;
            }
        }
        work_until_done();
    });
    console::show_progress("");
    let finished = results.into_iter().map(OnceLock::into_inner);
    finished
        .map(|result| result.expect("every number was taken"))
        .collect()
}

/// If one run could take the last of the memory, another's smallest request would end the process.
fn worker_count(limits: Limits) -> usize {
    // The proof of an endless loop takes a second copy of the machine.
    let bytes_each = limits.bytes().saturating_mul(2).max(MIN_WORKER_BYTES);
    let mut count = thread::available_parallelism().map_or(1, usize::from);
    while count > 1 && !has_memory_for(bytes_each.saturating_mul(count)) {
        count -= 1;
    }
    count
}

/// `None` if the work panics: a bug that one hand-in sets off must not cost the others their marks.
pub fn contain<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}
