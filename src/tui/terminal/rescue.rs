//! Saves the user's marks when the process ends in a way that they didn't ask for.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::source::words::visible;
use crate::tui::app::Backup;

/// Kept ready, since the main thread may be deep in a run or stuck on a closed terminal by then.
static BACKUP: Mutex<Option<Arc<Backup>>> = Mutex::new(None);

/// Sets what is to be saved.
pub fn prepare(backup: Option<Arc<Backup>>) {
    *lock() = backup;
}

/// Saves it, if there is anything, and says where. The terminal should have been given back.
pub fn save() {
    // The lock is held throughout, so that no other thread ends the process in the middle.
    let mut backup = lock();
    let Some(backup) = backup.take() else {
        return;
    };
    let message = match backup.write() {
        Ok(path) => format!("the marks that were not saved are in {}", path.display()),
        Err(error) => format!("the marks that were not saved are lost: {error:#}"),
    };
    // With the terminal gone, the program's next opening tells of the file.
    _ = writeln!(io::stderr(), "stackstep: {}", visible(&message));
}

fn lock() -> MutexGuard<'static, Option<Arc<Backup>>> {
    BACKUP.lock().unwrap_or_else(PoisonError::into_inner)
}
