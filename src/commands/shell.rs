//! The command lines that are printed for the user to copy. All of them are built here.

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::path::Path;

use crate::machines;
use crate::session::Launch;
use crate::source::escapes;
use crate::source::words::visible_char;

/// A call of stackstep. Its `Display` is a line that a POSIX shell runs as meant.
#[derive(Clone)]
pub struct CommandLine {
    subcommand: Option<&'static str>,
    file: OsString,
    arguments: Vec<String>,
    flags: Vec<OsString>,
}

/// How a run is to get its input again.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    /// It needs none, or its recording has it.
    Nothing,
    Text(&'a [u8]),
    File(&'a Path),
    /// It was too long to keep.
    Unknown,
}

impl CommandLine {
    /// Opens a file in the debugger.
    pub fn for_file(path: &Path) -> Self {
        Self {
            subcommand: None,
            file: unmistakable(path),
            arguments: Vec::new(),
            flags: Vec::new(),
        }
    }

    /// Opens the debugger on the same run.
    pub fn for_run(launch: &Launch, input: Input) -> Self {
        let command = match &launch.recording {
            Some(recording) => Self::for_file(recording),
            None => Self::for_program(launch),
        };
        match input {
            Input::Nothing => command,
            Input::Text(bytes) => command.with("--input-text", escapes::escape(bytes)),
            Input::File(path) => command.with_path("--input", path),
            Input::Unknown => command.with("--input", "FILE-WITH-THE-SAME-INPUT"),
        }
    }

    fn for_program(launch: &Launch) -> Self {
        let placeholder = Path::new("./FILE-WITH-THE-SAME-PROGRAM");
        let mut command =
            Self::for_file(launch.program_file().path.as_deref().unwrap_or(placeholder));

        command.arguments = launch.setup.arguments.clone();
        let detected = machines::detect(&launch.file, launch.spec.as_ref());
        if let Some(microcode) = launch.microcode_file() {
            let placeholder = Path::new("FILE-WITH-THE-SAME-MICROCODE");
            command = command.with_path(
                "--microcode",
                microcode.path.as_deref().unwrap_or(placeholder),
            );
        } else if !detected.is_ok_and(|machine| machine.id == launch.machine.id) {
            command = command.with("--machine", launch.machine.id);
        }
        if let Some(path) = launch.spec.as_ref().and_then(|spec| spec.path.as_deref()) {
            command = command.with_path("--spec", path);
        }
        if let Some(size) = launch.setup.stack_size {
            command = command.with("--stack-size", size.to_string());
        }
        command
    }

    /// The same, for a subcommand in place of the debugger.
    pub fn subcommand(mut self, name: &'static str) -> Self {
        self.subcommand = Some(name);
        self
    }

    /// The same, opening at a step.
    pub fn at_step(self, step: u64) -> Self {
        self.with("--goto", step.to_string())
    }

    /// The same, with a flag whose value may start with a hyphen only if the flag allows that.
    pub fn with(mut self, flag: &str, value: impl Into<OsString>) -> Self {
        self.flags.extend([flag.into(), value.into()]);
        self
    }

    /// The same, with a flag that names a file.
    pub fn with_path(self, flag: &str, path: &Path) -> Self {
        if starts_like_a_flag(path) {
            return self.with(flag, Path::new(".").join(path));
        }
        self.with(flag, path)
    }
}

impl fmt::Display for CommandLine {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut words: Vec<&OsStr> = vec![OsStr::new("stackstep")];
        words.extend(self.subcommand.map(OsStr::new));
        words.push(&self.file);
        let arguments = self.arguments.iter().map(OsStr::new);
        let flags = self.flags.iter().map(OsString::as_os_str);
        let is_like_a_flag =
            |argument: &String| argument.starts_with('-') && argument.parse::<i64>().is_err();
        if self.arguments.iter().any(is_like_a_flag) {
            words.extend(flags.chain([OsStr::new("--")]).chain(arguments));
        } else {
            words.extend(arguments.chain(flags));
        }
        let quoted: Vec<String> = words.into_iter().map(quote).collect();
        formatter.write_str(&quoted.join(" "))
    }
}

fn starts_like_a_flag(path: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().starts_with(b"-")
}

/// A path that can be taken neither for a flag nor for a subcommand, none of which has a dot.
fn unmistakable(path: &Path) -> OsString {
    let is_bare_word =
        path.extension().is_none() && path.components().count() == 1 && !path.starts_with(".");
    if starts_like_a_flag(path) || is_bare_word {
        return Path::new(".").join(path).into();
    }
    path.into()
}

/// Single quotes where they serve, because sh and PowerShell read those alike.
fn quote(word: &OsStr) -> String {
    let is_plain =
        |character: char| character.is_ascii_alphanumeric() || "-_./:+,@".contains(character);
    let is_printable = |character: char| visible_char(character) == character;
    match word.to_str() {
        Some(text) if !text.is_empty() && text.chars().all(is_plain) => text.into(),
        Some(text) if text.chars().all(is_printable) => {
            format!("'{}'", text.replace('\'', r"'\''"))
        }
        _ => spell_out(word.as_encoded_bytes()),
    }
}

/// Has the shell make the bytes, since they can't be shown or copied as they are.
fn spell_out(bytes: &[u8]) -> String {
    // A command substitution drops the line breaks at its end, so those stand in quotes after it.
    let line_breaks = bytes
        .iter()
        .rev()
        .take_while(|&&byte| byte == b'\n')
        .count();
    let mut format = String::new();
    for &byte in &bytes[..bytes.len() - line_breaks] {
        if byte.is_ascii_alphanumeric() || b"._/ ".contains(&byte) {
            format.push(char::from(byte));
        } else {
            format += &format!("\\{byte:03o}");
        }
    }
    let mut word = format!("\"$(printf '{format}')\"");
    if line_breaks > 0 {
        word += &format!("'{}'", "\n".repeat(line_breaks));
    }
    word
}

impl<'a> Input<'a> {
    /// More input than this is not spelled out in a command line.
    pub const MAX_QUOTED: usize = 2000;

    /// This text, if it is short enough to be copied.
    pub fn quoted_if_short(bytes: &'a [u8]) -> Self {
        if bytes.len() <= Self::MAX_QUOTED {
            Self::Text(bytes)
        } else {
            Self::Unknown
        }
    }
}
