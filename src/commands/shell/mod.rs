//! The command lines that are printed for the user to copy. All of them are built here.

mod quoting;

use std::ffi::OsString;
use std::fmt;
use std::path::Path;

use self::quoting::Shell;
use crate::machines;
use crate::session::Launch;
use crate::source::escapes;

/// A call of stackstep. Its `Display` is a line that this system's shells run as meant.
#[derive(Clone)]
pub struct CommandLine {
    subcommand: Option<&'static str>,
    file: OsString,
    arguments: Vec<String>,
    flags: Vec<Flag>,
}

#[derive(Clone)]
struct Flag {
    name: &'static str,
    value: Value,
}

#[derive(Clone)]
enum Value {
    Word(OsString),
    /// One in which stackstep reads escapes.
    Text(String),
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
            Input::Text(bytes) => command.with_text("--input-text", escapes::escape(bytes)),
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
    pub fn with(mut self, name: &'static str, value: impl Into<OsString>) -> Self {
        let value = Value::Word(value.into());
        self.flags.push(Flag { name, value });
        self
    }

    /// The same, with a flag whose text has [`escapes`].
    pub fn with_text(mut self, name: &'static str, text: impl Into<String>) -> Self {
        let value = Value::Text(text.into());
        self.flags.push(Flag { name, value });
        self
    }

    /// The same, with a flag that names a file.
    pub fn with_path(self, flag: &'static str, path: &Path) -> Self {
        if starts_like_a_flag(path) {
            return self.with(flag, in_this_folder(path));
        }
        self.with(flag, path)
    }

    fn written_for(&self, shell: Shell) -> String {
        let mut words = vec!["stackstep".to_owned()];
        words.extend(self.subcommand.map(String::from));
        words.push(shell.quote(&self.file));
        let arguments = self.arguments.iter().map(|word| shell.quote(word.as_ref()));
        let flags = self.flags.iter().map(|flag| flag.written_for(shell));
        let is_like_a_flag =
            |argument: &String| argument.starts_with('-') && argument.parse::<i64>().is_err();
        if self.arguments.iter().any(is_like_a_flag) {
            words.extend(flags.chain(["--".into()]).chain(arguments));
        } else {
            words.extend(arguments.chain(flags));
        }
        words.join(" ")
    }
}

impl fmt::Display for CommandLine {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.written_for(Shell::OF_THIS_SYSTEM))
    }
}

impl Flag {
    fn written_for(&self, shell: Shell) -> String {
        let name = self.name;
        match &self.value {
            Value::Word(word) => format!("{name} {}", shell.quote(word)),
            // Windows PowerShell drops an empty argument.
            Value::Text(text) if text.is_empty() => format!("{name}="),
            Value::Text(text) => format!("{name} {}", shell.quote_text(text)),
        }
    }
}

/// With a slash on every system, since that needs no quotes.
fn in_this_folder(path: &Path) -> OsString {
    let mut word = OsString::from("./");
    word.push(path);
    word
}

fn starts_like_a_flag(path: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().starts_with(b"-")
}

/// A path that can be taken neither for a flag nor for a subcommand, none of which has a dot.
fn unmistakable(path: &Path) -> OsString {
    let is_bare_word =
        path.extension().is_none() && path.components().count() == 1 && !path.starts_with(".");
    if starts_like_a_flag(path) || is_bare_word {
        return in_this_folder(path);
    }
    path.into()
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
