//! Opens the user's editor at a line.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

pub struct Editor(Command);

pub fn command(path: &Path, line: usize) -> Result<Editor> {
    let chosen = ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|editor| !editor.trim().is_empty());
    let editor = chosen.with_context(|| {
        format!(
            "set $VISUAL or $EDITOR; or open {} in any editor, and it loads again when you save",
            Path::new(".").join(path).display()
        )
    })?;
    // A Windows path's backslashes are no escapes.
    let words = if Path::new(&editor).is_file() {
        None
    } else {
        shlex::split(&editor)
    }
    .unwrap_or_else(|| vec![editor.clone()]);
    let (program, options) = words
        .split_first()
        .context("$VISUAL or $EDITOR names no program")?;
    let mut command = Command::new(program);
    command
        .args(options)
        .args(place_arguments(program, path, line));
    #[cfg(unix)]
    if let Ok(terminal) = std::fs::File::open("/dev/tty").map(std::process::Stdio::from)
        && !std::io::IsTerminal::is_terminal(&std::io::stdin())
    {
        // The debugger's own stdin was the program's input.
        command.stdin(terminal);
    }
    Ok(Editor(command))
}

impl Editor {
    /// Returns when the editor does.
    pub fn run(mut self) -> Result<()> {
        let program = self.0.get_program().display().to_string();
        let status = self
            .0
            .status()
            .with_context(|| format!("can't start the editor `{program}`"))?;
        ensure!(
            status.success(),
            "the editor `{program}` ended with {status}"
        );
        Ok(())
    }
}

fn place_arguments(program: &str, path: &Path, line: usize) -> Vec<String> {
    let path = path.display().to_string();
    let path = if path.starts_with(['-', '+']) {
        format!("./{path}")
    } else {
        path
    };
    match &*Path::new(program)
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
    {
        "code" | "codium" | "cursor" => vec!["--goto".into(), format!("{path}:{line}")],
        "subl" | "zed" | "hx" => vec![format!("{path}:{line}")],
        "notepad" | "open" => vec![path],
        _ => vec![format!("+{line}"), path],
    }
}
