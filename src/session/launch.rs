//! Everything that decides what a run does, apart from its input.

use std::path::{Path, PathBuf};

use crate::machines;
use crate::model::{Machine, Program, Setup, Vm};
use crate::source::{Diagnostic, File, Place, Rejection, codes};

/// A program's file, and how to run it.
#[derive(Clone)]
pub struct Launch {
    pub machine: &'static Machine,
    pub file: File,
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
            spec: self.spec.clone(),
            setup: self.setup.clone(),
            recording: None,
        }
    }

    /// The files on disk that it was read from.
    pub fn paths(&self) -> Vec<&Path> {
        let spec = self.spec.as_ref().and_then(|spec| spec.path.as_deref());
        let paths = [self.file.path.as_deref(), spec, self.recording.as_deref()];
        paths.into_iter().flatten().collect()
    }

    /// Assembles the source, or loads the executable.
    pub fn load(&self) -> Result<Program, Rejection> {
        machines::load(self.machine, &self.file, self.spec.as_ref())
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
                .with_hint("give it input on stdin, or with `--input FILE`");
            return Err(reject(error));
        }
        program.image.boot(setup).map_err(reject)
    }
}
