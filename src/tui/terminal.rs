//! Taking the terminal, and giving it back however the process ends.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result};
use crossterm::cursor::Show;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{
    Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{execute, style};
use ratatui::DefaultTerminal;
use ratatui::backend::CrosstermBackend;

// The panic hook and the signal thread have to know these too.
static IS_TAKEN: AtomicBool = AtomicBool::new(false);
static USES_MOUSE: AtomicBool = AtomicBool::new(false);
static NEEDS_REPAIR: AtomicBool = AtomicBool::new(false);

pub struct Terminal {
    pub screen: DefaultTerminal,
}

impl Terminal {
    pub fn take(uses_mouse: bool) -> Result<Self> {
        USES_MOUSE.store(uses_mouse, Ordering::SeqCst);
        let usual_hook = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            leave();
            usual_hook(panic);
        }));
        #[cfg(unix)]
        unix::watch_over_the_process()?;
        // The theme sees to NO_COLOR. Left to crossterm, each colour change would also undo reverse video.
        style::force_color_output(true);
        let terminal = Self {
            screen: DefaultTerminal::new(CrosstermBackend::new(io::stdout()))?,
        };
        enter()
            .context("can't use this terminal; `stackstep run` and `stackstep script` need none")?;
        Ok(terminal)
    }

    /// Lets something else use the terminal for a while.
    pub fn lend<T>(&mut self, borrower: impl FnOnce() -> T) -> Result<T> {
        leave();
        let outcome = borrower();
        enter()?;
        Ok(outcome)
    }

    pub fn suspend(&mut self) -> Result<()> {
        #[cfg(unix)]
        self.lend(unix::stop)??;
        Ok(())
    }

    /// After the screen was given away, nothing of the last picture is left on it.
    pub fn repair_if_needed(&mut self) -> Result<()> {
        if NEEDS_REPAIR.swap(false, Ordering::SeqCst) {
            execute!(io::stdout(), Clear(ClearType::All))?;
            self.screen.swap_buffers();
        }
        Ok(())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.screen.show_cursor();
        leave();
    }
}

fn enter() -> io::Result<()> {
    enable_raw_mode()?;
    IS_TAKEN.store(true, Ordering::SeqCst);
    NEEDS_REPAIR.store(true, Ordering::SeqCst);
    execute!(io::stdout(), EnterAlternateScreen)?;
    // Older Windows consoles refuse these, and the debugger works without them.
    _ = execute!(io::stdout(), EnableBracketedPaste);
    if USES_MOUSE.load(Ordering::SeqCst) {
        _ = execute!(io::stdout(), EnableMouseCapture);
    }
    Ok(())
}

/// Each part is tried whatever became of the one before. Returns whether there was anything to do.
fn leave() -> bool {
    let was_taken = IS_TAKEN.swap(false, Ordering::SeqCst);
    if was_taken {
        _ = execute!(io::stdout(), DisableMouseCapture);
        _ = execute!(io::stdout(), DisableBracketedPaste);
        _ = execute!(io::stdout(), style::ResetColor, LeaveAlternateScreen, Show);
        _ = disable_raw_mode();
    }
    was_taken
}

#[cfg(unix)]
mod unix {
    use std::io::{self, IsTerminal};
    use std::sync::atomic::Ordering;
    use std::time::Duration;
    use std::{process, thread};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::{emulate_default_handler, raise};

    use super::{IS_TAKEN, enter, leave};

    pub fn stop() -> io::Result<()> {
        emulate_default_handler(SIGTSTP)
    }

    /// On threads of their own, since the main one may be deep in a run.
    pub fn watch_over_the_process() -> io::Result<()> {
        let mut signals = Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP])?;
        thread::Builder::new().spawn(move || signals.forever().for_each(handle))?;
        // A closed terminal sends no SIGHUP to a process that it doesn't control, and crossterm then spins.
        thread::Builder::new().spawn(|| {
            while io::stdout().is_terminal() {
                thread::sleep(Duration::from_millis(500));
            }
            process::exit(128 + SIGHUP);
        })?;
        Ok(())
    }

    fn handle(signal: i32) {
        // Ctrl-C in the editor is meant for the editor.
        if matches!(signal, SIGINT | SIGQUIT) && !IS_TAKEN.load(Ordering::SeqCst) {
            return;
        }
        // Held so that no picture is drawn on the screen that has been given back.
        let _stdout = io::stdout().lock();
        let was_taken = leave();
        _ = emulate_default_handler(signal);
        // Only a stop comes back. The event that a resize raises makes the main thread draw again.
        if was_taken && enter().is_ok() {
            _ = raise(SIGWINCH);
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    const IS_CHILD: &str = "STACKSTEP_TEST_PANICS";

    /// The test runs itself again in a pseudo-terminal, and panics there.
    #[test]
    fn a_panic_is_told_on_a_restored_terminal() {
        if std::env::var_os(IS_CHILD).is_some() {
            let _terminal = super::Terminal::take(true).unwrap();
            panic!("the message");
        }
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_is_told_on_a_restored_terminal", "--nocapture"]);
        command.env(IS_CHILD, "1");
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let (mut child, mut written) = (pair.slave.spawn_command(command).unwrap(), Vec::new());
        drop(pair.slave);
        _ = pair
            .master
            .try_clone_reader()
            .unwrap()
            .read_to_end(&mut written);
        assert!(!child.wait().unwrap().success());

        let written = String::from_utf8_lossy(&written);
        let (before, _) = written
            .split_once("the message\r\n")
            .expect("told, and not in raw mode");
        for mode in ["1049", "1000", "2004"] {
            assert!(
                before.rfind(&format!("?{mode}l")) > before.rfind(&format!("?{mode}h")),
                "{mode} in {before:?}"
            );
        }
    }
}
