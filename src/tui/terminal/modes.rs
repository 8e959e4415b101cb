//! Taking the terminal, and giving it back however the process ends.

use std::io;
use std::panic;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result};
use crossterm::cursor::{MoveTo, Show};
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{
    Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{execute, style};

use super::rescue;
#[cfg(unix)]
use super::{job_control, signals};

// The panic hook and the signal threads have to know these too. Whoever changes the terminal's
// modes or draws on it holds the lock of stdout meanwhile, which a panic can take a second time.
static IS_TAKEN: AtomicBool = AtomicBool::new(false);
static WAS_RETAKEN: AtomicBool = AtomicBool::new(false);
static EXTENSIONS: OnceLock<Extensions> = OnceLock::new();

/// What to ask of the terminal besides its keys.
#[derive(Clone, Copy)]
pub struct Extensions {
    pub mouse: bool,
    pub marked_pastes: bool,
}

/// The terminal in raw mode and on its alternate screen, until this is dropped.
pub struct Modes;

impl Modes {
    /// Takes the terminal, and sees to it that a panic or a signal gives it back.
    pub fn take(extensions: Extensions) -> Result<Self> {
        EXTENSIONS.get_or_init(|| extensions);
        let usual_hook = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            leave();
            usual_hook(panic);
        }));
        #[cfg(unix)]
        {
            job_control::start()?;
            signals::watch()?;
        }
        // Ctrl-C is a signal only while the editor has the console, and is meant for the editor.
        #[cfg(windows)]
        ctrlc::set_handler(|| {})?;
        // The theme sees to NO_COLOR. Left to crossterm, a colour change would undo reverse video.
        style::force_color_output(true);
        let modes = Self;
        enter()
            .context("can't use this terminal; `stackstep run` and `stackstep script` need none")?;
        Ok(modes)
    }

    /// Lets something else use the terminal for a while.
    pub fn lend<T>(&mut self, borrower: impl FnOnce() -> T) -> Result<T> {
        leave();
        #[cfg(unix)]
        let borrower = || job_control::while_stoppable(borrower);
        let outcome = borrower();
        enter()?;
        Ok(outcome)
    }

    /// Stops the process until the shell lets it go on, where there is such a thing.
    pub fn suspend(&mut self) -> Result<()> {
        #[cfg(unix)]
        self.lend(job_control::stop_group)??;
        Ok(())
    }
}

impl Drop for Modes {
    fn drop(&mut self) {
        leave();
        // After an error or a panic. An end that the user chose has left nothing to save.
        rescue::save();
    }
}

/// Whether the terminal is ours to draw on.
pub fn is_taken() -> bool {
    IS_TAKEN.load(Ordering::SeqCst)
}

/// Whether it has been taken since this was last asked, so that nothing of ours is left on it.
pub fn was_retaken() -> bool {
    WAS_RETAKEN.swap(false, Ordering::SeqCst)
}

/// Takes the terminal, once it is this job's.
pub fn enter() -> io::Result<()> {
    #[cfg(unix)]
    job_control::wait_for_foreground();
    let mut out = io::stdout().lock();
    enable_raw_mode()?;
    IS_TAKEN.store(true, Ordering::SeqCst);
    WAS_RETAKEN.store(true, Ordering::SeqCst);
    execute!(out, EnterAlternateScreen)?;
    // Older Windows consoles refuse these, and the debugger works without them.
    if extensions().marked_pastes {
        _ = execute!(out, EnableBracketedPaste);
    }
    if extensions().mouse {
        _ = execute!(out, EnableMouseCapture);
    }
    Ok(())
}

/// Gives the terminal back. Returns whether it was taken.
pub fn leave() -> bool {
    let mut out = io::stdout().lock();
    if !IS_TAKEN.swap(false, Ordering::SeqCst) {
        return false;
    }
    // Each part is tried whatever became of the one before.
    if extensions().mouse {
        _ = execute!(out, DisableMouseCapture);
    }
    if extensions().marked_pastes {
        _ = execute!(out, DisableBracketedPaste);
    } else {
        // A terminal this old has no alternate screen either, and our picture would stay.
        _ = execute!(out, Clear(ClearType::All), MoveTo(0, 0));
    }
    _ = execute!(out, style::ResetColor, LeaveAlternateScreen, Show);
    _ = disable_raw_mode();
    true
}

fn extensions() -> Extensions {
    *EXTENSIONS
        .get()
        .expect("they are set before the terminal is taken")
}

#[cfg(all(test, unix))]
mod tests {
    use std::env;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    use super::{Extensions, Modes};

    const IS_CHILD: &str = "STACKSTEP_TEST_PANICS";

    /// The test runs itself again in a pseudo-terminal, and panics there.
    #[test]
    fn a_panic_is_told_on_a_restored_terminal() {
        if env::var_os(IS_CHILD).is_some() {
            let extensions = Extensions {
                mouse: true,
                marked_pastes: true,
            };
            let _modes = Modes::take(extensions).unwrap();
            panic!("the message");
        }
        let mut command = CommandBuilder::new(env::current_exe().unwrap());
        command.args(["a_panic_is_told_on_a_restored_terminal", "--nocapture"]);
        command.env(IS_CHILD, "1");
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut child = pair.slave.spawn_command(command).unwrap();
        drop(pair.slave);
        let mut written = Vec::new();
        // The child's end of the terminal closing is an error on some systems.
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
            let last_set = before.rfind(&format!("?{mode}h"));
            let last_reset = before.rfind(&format!("?{mode}l"));
            assert!(last_reset > last_set, "{mode} in {before:?}");
        }
    }
}
