//! Everything that decides what a run does, apart from its input.

use std::path::{Path, PathBuf};

use crate::machines;
use crate::model::{Machine, Program, Setup, Vm};
use crate::source::{Diagnostic, File, Place, Rejection, codes};

/// A program's file, and how to run it.
#[derive(Clone)]
pub struct Launch {
    pub machine: &'static Machine,
    /// The code that the steps run. On a machine with microcode, that is the microcode.
    pub file: File,
    /// The program that the microcode interprets.
    pub interpreted: Option<File>,
    /// An instruction table in place of the machine's own.
    pub spec: Option<File>,
    pub setup: Setup,
    /// The recording that all of this was taken from.
    pub recording: Option<PathBuf>,
}

impl Launch {
    /// A program with no table, arguments or options.
    pub fn new(machine: &'static Machine, file: File) -> Self {
        Self {
            machine,
            file,
            interpreted: None,
            spec: None,
            setup: Setup::default(),
            recording: None,
        }
    }

    /// The same, with other contents for the program's file.
    pub fn with_file(&self, file: File) -> Self {
        Self {
            machine: self.machine,
            file,
            interpreted: self.interpreted.clone(),
            spec: self.spec.clone(),
            setup: self.setup.clone(),
            recording: None,
        }
    }

    /// The file that the user thinks of as the program: not the microcode, unless that runs alone.
    pub fn program_file(&self) -> &File {
        self.interpreted.as_ref().unwrap_or(&self.file)
    }

    /// Whether the steps are microinstructions.
    pub fn is_microcode(&self) -> bool {
        self.machine.load_microcode.is_some()
    }

    /// The microcode, if it is a file beside the program.
    pub fn microcode_file(&self) -> Option<&File> {
        self.interpreted.is_some().then_some(&self.file)
    }

    /// The files that decide the run. A recording's checksum depends on their order.
    pub(super) fn files(&self) -> impl Iterator<Item = &File> {
        let others = self.interpreted.iter().chain(&self.spec);
        std::iter::once(&self.file).chain(others)
    }

    /// The files on disk that it was read from.
    pub fn paths(&self) -> Vec<&Path> {
        let paths = self.files().filter_map(|file| file.path.as_deref());
        paths.chain(self.recording.as_deref()).collect()
    }

    /// Assembles the source, or loads the executable.
    pub fn load(&self) -> Result<Program, Rejection> {
        let spec = self.spec.as_ref();
        match &self.interpreted {
            Some(program) => machines::load_microcode(self.machine, &self.file, program, spec),
            None => machines::load(self.machine, &self.file, spec),
        }
    }

    /// The machine at step 0 of the program that [`Launch::load`] gave.
    pub fn boot(&self, program: &Program) -> Result<Box<dyn Vm>, Rejection> {
        self.boot_with(program, &self.setup)
    }

    /// As [`Launch::boot`], with other arguments or options.
    pub fn boot_with(&self, program: &Program, setup: &Setup) -> Result<Box<dyn Vm>, Rejection> {
        let reject = |error| Rejection::of_file(&self.file.name, error);
        if !self.machine.takes_arguments && !setup.arguments.is_empty() {
            let message = format!("a program for {} takes no arguments", self.machine.title);
            let error = Diagnostic::error(codes::BAD_ARGUMENTS, Place::WholeFile, message)
                .with_hint(
                    r#"give it input instead, as in `--input-text "5\n"` or `--input FILE`"#,
                );
            return Err(reject(error));
        }
        program.image.boot(setup).map_err(reject)
    }
}
