//! Opens the user's editor at a line.

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::source::Line;

/// For a user who has set no editor. The first is the kindest to a beginner.
const FALLBACKS: &[&str] = if cfg!(windows) {
    &["notepad.exe"]
} else {
    &["nano", "vi"]
};

/// The status with which a shell says that it found no such command.
const NOT_FOUND: i32 = 127;

/// A command that edits the files which are named after it.
pub struct Editor {
    command: String,
}

impl Editor {
    /// The editor that the user has set, or else a usual one. `path` is to be named if there is none.
    pub fn of_user(path: &Path) -> Result<Self> {
        let mut settings = ["VISUAL", "EDITOR"].into_iter().flat_map(env::var);
        if let Some(command) = settings.find(|setting| !setting.trim().is_empty()) {
            return Ok(Self { command });
        }
        if let Some(&name) = FALLBACKS.iter().find(|name| is_installed(name)) {
            return Ok(Self {
                command: name.into(),
            });
        }
        bail!(
            "set $VISUAL or $EDITOR; or open {} in any editor, and it loads again when you save",
            Path::new(".").join(path).display()
        )
    }

    /// Returns when the editor does.
    pub fn edit(&self, path: &Path, line: Line) -> Result<()> {
        let mut process = self.process();
        process.args(place_arguments(&self.program(), path, line));
        #[cfg(unix)]
        read_from_terminal(&mut process);
        let editor = &self.command;
        let status = process
            .status()
            .with_context(|| format!("can't start the editor `{editor}`"))?;
        match status.code() {
            Some(0) => Ok(()),
            Some(NOT_FOUND) => bail!("can't start the editor `{editor}`: there is no such command"),
            _ => bail!("the editor `{editor}` ended with {status}"),
        }
    }

    /// A shell reads the command, as it does for git, so `~`, variables and quotes all work.
    fn process(&self) -> Command {
        if self.is_a_path() {
            return Command::new(&self.command);
        }
        if cfg!(windows) {
            let mut process = Command::new("cmd");
            process.arg("/C").args(self.command.split_whitespace());
            return process;
        }
        let mut process = Command::new("/bin/sh");
        // The file's name is passed as an argument, so the shell never reads it as code.
        process
            .arg("-c")
            .arg(format!("{} \"$@\"", self.command))
            .arg(&self.command);
        process
    }

    /// Whether the whole command names one file, blanks and all.
    fn is_a_path(&self) -> bool {
        Path::new(&self.command).is_file()
    }

    /// The command without its options.
    fn program(&self) -> String {
        if !self.is_a_path()
            && let Some(first_word) = shlex::Shlex::new(&self.command).next()
        {
            return first_word;
        }
        self.command.clone()
    }
}

fn is_installed(program: &str) -> bool {
    let folders = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&folders).any(|folder| folder.join(program).is_file())
}

/// Our own stdin may be a pipe that held the program or its input.
#[cfg(unix)]
fn read_from_terminal(command: &mut Command) {
    use std::fs::File;
    use std::io::{self, IsTerminal};

    if !io::stdin().is_terminal()
        && let Ok(terminal) = File::options().read(true).write(true).open("/dev/tty")
    {
        command.stdin(terminal);
    }
}

/// How an editor is told of a file and a line.
fn place_arguments(program: &str, path: &Path, line: Line) -> Vec<OsString> {
    let looks_like_an_option = path.to_string_lossy().starts_with(['-', '+']);
    let path: OsString = if looks_like_an_option {
        Path::new(".").join(path).into()
    } else {
        path.into()
    };
    let mut path_and_line = path.clone();
    path_and_line.push(format!(":{line}"));
    let name = Path::new(program).file_stem().unwrap_or_default();
    match &*name.to_string_lossy() {
        "code" | "codium" | "cursor" => vec!["--goto".into(), path_and_line],
        "subl" | "zed" | "hx" => vec![path_and_line],
        "notepad" | "open" => vec![path],
        _ => vec![format!("+{line}").into(), path],
    }
}
