//! Opens the user's editor at a line.

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::source::Line;

/// A program that edits text, with its options.
pub struct Editor {
    program: String,
    options: Vec<String>,
}

impl Editor {
    /// The editor that the user has set. `path` is the file to name if there is none.
    pub fn of_user(path: &Path) -> Result<Self> {
        let mut settings = ["VISUAL", "EDITOR"].into_iter().flat_map(env::var);
        let setting = settings.find(|setting| !setting.trim().is_empty());
        let setting = setting.with_context(|| {
            let path = Path::new(".").join(path);
            format!(
                "set $VISUAL or $EDITOR; or open {} in any editor, and it loads again when you save",
                path.display()
            )
        })?;
        let mut words = words_of(&setting).into_iter();
        Ok(Self {
            program: words
                .next()
                .context("$VISUAL or $EDITOR names no program")?,
            options: words.collect(),
        })
    }

    /// Returns when the editor does.
    pub fn edit(&self, path: &Path, line: Line) -> Result<()> {
        let program = &self.program;
        let mut command = Command::new(program);
        command.args(&self.options);
        command.args(place_arguments(program, path, line));
        #[cfg(unix)]
        read_from_terminal(&mut command);
        let status = command
            .status()
            .with_context(|| format!("can't start the editor `{program}`"))?;
        ensure!(
            status.success(),
            "the editor `{program}` ended with {status}"
        );
        Ok(())
    }
}

fn words_of(setting: &str) -> Vec<String> {
    // A file's name is one word, and a Windows path's backslashes are no escapes.
    if !Path::new(setting).is_file()
        && let Some(words) = shlex::split(setting)
    {
        return words;
    }
    vec![setting.into()]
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
