//! Everything that decides what a run does, apart from its input.

use std::fmt;

use crate::machines;
use crate::model::{Machine, Program, Setup, Vm};
use crate::source::{Diagnostic, File, Look, Place, Rejection, Severity, render_all};

#[derive(Clone)]
pub struct Launch {
    pub machine: &'static Machine,
    pub file: File,
    pub spec: Option<File>,
    pub setup: Setup,
}

/// A program that doesn't assemble, load or start.
#[derive(Debug)]
pub struct Refusal(pub Rejection);

impl std::error::Error for Refusal {}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&render_all(
            &self.0.source,
            &self.0.diagnostics,
            Look::Plain,
        ))
    }
}

impl Launch {
    pub fn load(&self) -> Result<Program, Refusal> {
        machines::load(self.machine, &self.file, self.spec.as_ref()).map_err(Refusal)
    }

    pub fn boot(&self, program: &Program) -> Result<Box<dyn Vm>, Refusal> {
        let refusal = |error| Refusal(Rejection::of_file(&self.file.name, error));
        if !self.machine.takes_arguments && !self.setup.arguments.is_empty() {
            let error = Diagnostic::error(
                crate::source::codes::UNSORTED,
                Place::WholeFile,
                format!("a program for {} takes no arguments", self.machine.title),
            );
            return Err(refusal(
                error.with_hint("give it input on stdin, or with `--input FILE`"),
            ));
        }
        program.image.boot(&self.setup).map_err(refusal)
    }
}

impl Refusal {
    /// On one line.
    pub fn first_error(&self) -> String {
        let Rejection {
            source,
            diagnostics,
        } = &self.0;
        let first = diagnostics
            .iter()
            .find(|diagnostic| diagnostic.severity == Severity::Error);
        first
            .map(|error| format!("{}: {}", error.location(source), error.message))
            .unwrap_or_default()
    }
}
