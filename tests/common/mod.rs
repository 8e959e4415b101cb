//! Runs the real binary in a scratch folder.

// Each test file uses its own part of this.
#![allow(dead_code)]

pub mod pty;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const BINARY: &str = env!("CARGO_BIN_EXE_stackstep");

/// Where in its folder a test keeps its settings, so that the user's own play no part.
pub const SETTINGS: &str = "stackstep/settings.ron";

pub struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// In the text, `|` is a line break.
    pub fn with(self, name: &str, text: &str) -> Self {
        self.write(name, text.replace('|', "\n"));
        self
    }

    pub fn with_sample(self, name: &str) -> Self {
        self.write(
            name.split('/').nth(1).unwrap(),
            fs::read(project_file("samples").join(name)).unwrap(),
        );
        self
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The words are split as a shell would.
    pub fn command(&self, program: impl AsRef<Path>, words: &str) -> Command {
        let mut command = Command::new(program.as_ref());
        command
            .args(shlex::split(words).unwrap())
            .current_dir(self.0.path())
            .env_remove("IJVM_SPEC_FILE");
        command
            .env("STACKSTEP_SETTINGS", self.path(SETTINGS))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, words: &str) -> Outcome {
        self.feed(words, "")
    }

    /// Types `stackstep` and these words into sh, or on Windows into cmd.
    pub fn run_in_shell(&self, words: &str) -> Outcome {
        #[cfg(unix)]
        let mut shell = self.command("sh", "-c");
        #[cfg(unix)]
        shell.arg(format!("'{BINARY}' {words}"));
        #[cfg(windows)]
        let mut shell = self.command("cmd", "/S /C");
        #[cfg(windows)]
        std::os::windows::process::CommandExt::raw_arg(
            &mut shell,
            format!(r#"""{BINARY}" {words}""#),
        );
        finish(&mut shell, "")
    }

    pub fn feed(&self, words: &str, input: impl AsRef<[u8]>) -> Outcome {
        finish(&mut self.command(BINARY, words), input)
    }
}

pub fn finish(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    let mut child = command.spawn().unwrap();
    // The program may end without reading.
    _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Outcome {
        status: output.status.code().unwrap_or(-1),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

impl Outcome {
    #[track_caller]
    pub fn prints(&self, expected: &str) -> &Self {
        assert_eq!(
            (self.status, &*self.stdout),
            (0, expected),
            "{}",
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn fails(&self, status: i32, complaint: &str) -> &Self {
        assert!(
            self.status == status && self.stderr.contains(complaint),
            "wanted {status} and {complaint:?}: {self:#?}"
        );
        self
    }

    /// What `state` printed last.
    pub fn state(&self) -> serde_json::Value {
        serde_json::from_str(
            self.stdout
                .lines()
                .rfind(|line| line.starts_with('{'))
                .unwrap_or_else(|| panic!("{self:#?}")),
        )
        .unwrap()
    }
}
