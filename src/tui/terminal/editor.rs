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
const NO_SUCH_COMMAND: &str = "there is no such command";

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
        if let Some(&name) = FALLBACKS.iter().find(|name| which::which(name).is_ok()) {
            return Ok(Self {
                command: name.into(),
            });
        }
        bail!(
            "set $VISUAL or $EDITOR; or open {} in any editor, and it loads again when you save",
            Path::new(".").join(path).display()
        )
    }

    /// Returns when the editor does, or at once if it is Notepad.
    pub fn edit(&self, path: &Path, line: Line) -> Result<()> {
        let editor = &self.command;
        let failure = || format!("can't start the editor `{editor}`");
        let name = self.name();
        let mut process = self.process().with_context(failure)?;
        process.args(place_arguments(&name, path, line));
        #[cfg(unix)]
        read_from_terminal(&mut process);
        let mut child = process.spawn().with_context(failure)?;
        // It has a window of its own, so the debugger can stay in sight and reload at each save.
        if cfg!(windows) && name == "notepad" {
            return Ok(());
        }
        let status = child.wait().with_context(failure)?;
        match status.code() {
            Some(0) => Ok(()),
            Some(NOT_FOUND) => bail!("{}: {NO_SUCH_COMMAND}", failure()),
            _ => bail!("the editor `{editor}` ended with {status}"),
        }
    }

    fn process(&self) -> Result<Command> {
        if self.is_a_path() {
            return Ok(Command::new(&self.command));
        }
        if cfg!(windows) {
            // Left to itself, `Command` finds no `code.cmd`. cmd would, but reads a file's name as code.
            let program = which::which(self.program()).ok().context(NO_SUCH_COMMAND)?;
            let mut process = Command::new(program);
            process.args(windows_words(&self.command).iter().skip(1));
            return Ok(process);
        }
        // A shell reads the command, as it does for git, so `~`, variables and quotes all work.
        let mut process = Command::new("/bin/sh");
        // The file's name is passed as an argument, so the shell never reads it as code.
        process
            .arg("-c")
            .arg(format!("{} \"$@\"", self.command))
            .arg(&self.command);
        Ok(process)
    }

    /// Whether the whole command names one file, blanks and all.
    fn is_a_path(&self) -> bool {
        Path::new(&self.command).is_file()
    }

    /// The command without its options.
    fn program(&self) -> String {
        let first_word = if self.is_a_path() {
            None
        } else if cfg!(windows) {
            windows_words(&self.command)
                .first()
                .map(|&word| word.into())
        } else {
            shlex::Shlex::new(&self.command).next()
        };
        first_word.unwrap_or_else(|| self.command.clone())
    }

    /// The program without its folder and extension, in lower case.
    fn name(&self) -> String {
        let program = self.program();
        let name = Path::new(&program).file_stem().unwrap_or_default();
        name.to_string_lossy().to_lowercase()
    }
}

/// The words of a command on Windows, where a backslash is part of a path and escapes nothing.
fn windows_words(command: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut rest = command.trim();
    // Windows lets a program's path have blanks without quotes.
    if !rest.starts_with(['"', '\''])
        && let Some(start) = rest.to_ascii_lowercase().find(".exe ")
    {
        let (program, options) = rest.split_at(start + ".exe".len());
        if Path::new(program).is_file() {
            words.push(program);
            rest = options.trim_start();
        }
    }
    while let Some(first) = rest.chars().next() {
        let (text, end) = match first {
            '"' | '\'' => (&rest[1..], first),
            _ => (rest, ' '),
        };
        let (word, after) = text.split_once(end).unwrap_or((text, ""));
        words.push(word);
        rest = after.trim_start();
    }
    words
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
fn place_arguments(name: &str, path: &Path, line: Line) -> Vec<OsString> {
    let looks_like_an_option = path.to_string_lossy().starts_with(['-', '+']);
    let path: OsString = if looks_like_an_option {
        Path::new(".").join(path).into()
    } else {
        path.into()
    };
    let mut path_and_line = path.clone();
    path_and_line.push(format!(":{line}"));
    match name {
        "code" | "codium" | "cursor" => vec!["--goto".into(), path_and_line],
        "subl" | "zed" | "hx" => vec![path_and_line],
        "notepad++" => vec![format!("-n{line}").into(), path],
        "notepad" | "open" => vec![path],
        _ => vec![format!("+{line}").into(), path],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_on_windows_keeps_its_backslashes() {
        assert_eq!(
            windows_words(r"C:\tools\ed.exe  -f "),
            [r"C:\tools\ed.exe", "-f"]
        );
        assert_eq!(
            windows_words(r#""C:\Program Files\ed.exe" -u 'my rc' C:\O'Neil"#),
            [r"C:\Program Files\ed.exe", "-u", "my rc", r"C:\O'Neil"]
        );
    }

    #[test]
    fn a_program_on_windows_may_have_blanks_without_quotes() {
        let folder = tempfile::tempdir().unwrap();
        let program = folder.path().join("my ed.EXE");
        std::fs::write(&program, "").unwrap();
        let program = program.to_str().unwrap();
        assert_eq!(windows_words(&format!("{program} -f")), [program, "-f"]);
    }

    #[cfg(windows)]
    #[test]
    fn a_batch_file_is_found_without_its_extension_and_gets_the_place() {
        let folder = tempfile::tempdir().unwrap();
        let script = "@echo %1 %2 %3> \"%~dp0got.txt\"\r\n";
        std::fs::write(folder.path().join("Code.cmd"), script).unwrap();
        let editor = Editor {
            command: format!("\"{}\" --wait", folder.path().join("Code").display()),
        };
        editor.edit(Path::new("a&b.vm"), Line::FIRST).unwrap();
        let got = std::fs::read_to_string(folder.path().join("got.txt")).unwrap();
        assert_eq!(got.trim_end(), "--wait --goto \"a&b.vm:1\"");
    }
}
