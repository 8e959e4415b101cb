//! From flags and paths to a program that is ready to load.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::console;
use super::options::{MachineOptions, RunSettings};
use crate::commands::{Debugger, Handover};
use crate::files;
use crate::machines;
use crate::model::{Machine, Setup};
use crate::session::{Expectation, Launch, Limits, Recording};
use crate::source::words::visible;
use crate::source::{File, escapes};

pub const MAX_INPUT_BYTES: u64 = 256 << 20;

/// What a file turned out to be.
pub enum Opened {
    Program {
        launch: Box<Launch>,
        /// All the input, if it is given beforehand.
        input: Option<Vec<u8>>,
    },
    Recording(Box<Recording>),
}

impl Opened {
    /// A debugger that has yet to begin, once the assembler's warnings are told.
    pub fn into_debugger(
        self,
        limits: Limits,
        expectation: Option<Expectation>,
    ) -> Result<Debugger> {
        let debugger = match self {
            Self::Recording(recording) => Debugger::open_recording(recording, limits, expectation)?,
            Self::Program { launch, input } => {
                Debugger::open(*launch, limits, &Handover::initial(input, expectation))?
            }
        };
        console::tell_warnings(debugger.session().program());
        Ok(debugger)
    }
}

impl MachineOptions {
    /// A file with the machine, the table and the microcode that the flags or its own kind give it.
    pub fn launch(&self, mut file: File, setup: Setup) -> Result<Launch> {
        let mut interpreted = self.program.as_deref().map(files::read).transpose()?;
        if let Some(path) = &self.microcode {
            interpreted = Some(std::mem::replace(&mut file, files::read(path)?));
        }
        self.launch_both(file, interpreted, setup)
    }

    /// `interpreted` is the program to run, if `file` is microcode.
    pub fn launch_both(
        &self,
        file: File,
        interpreted: Option<File>,
        setup: Setup,
    ) -> Result<Launch> {
        let mut spec = self.spec.as_deref().map(files::read).transpose()?;
        let machine = match self.machine.as_deref() {
            Some(id) => {
                machines::by_id(id).with_context(|| format!("there is no machine `{id}`"))?
            }
            None if interpreted.is_some() => machines::for_microcode(),
            None => machines::detect(&file, spec.as_ref())?,
        };
        check_microcode(machine, &file, interpreted.as_ref())?;
        let title = machine.title;
        ensure!(
            machine.takes_spec || spec.is_none(),
            "{title} has no instruction table for --spec to replace"
        );
        ensure!(
            machine.takes_stack_size || setup.stack_size.is_none(),
            "the stack of {title} has a fixed size, so --stack-size doesn't apply"
        );
        if spec.is_none() {
            spec = match &interpreted {
                Some(program) => match machines::detect(program, None) {
                    Ok(own_machine) => unnamed_spec(own_machine, program)?,
                    Err(_) => None,
                },
                None => unnamed_spec(machine, &file)?,
            };
        }
        if spec.is_some() && interpreted.is_none() {
            mention_microcode(machine, &file);
        }
        Ok(Launch {
            interpreted,
            spec,
            setup,
            ..Launch::new(machine, file)
        })
    }

    /// For a subcommand that doesn't run the program.
    pub fn launch_path(&self, path: &Path) -> Result<Launch> {
        let file = files::read_program(path)?;
        if Recording::is_in(&file) {
            return self.parse_recording(&file)?.launch();
        }
        self.launch(file, Setup::default())
    }

    fn parse_recording(&self, file: &File) -> Result<Recording> {
        ensure!(
            self.microcode.is_none() && self.program.is_none(),
            "{} is a recording, which brings its own program and microcode",
            file.name
        );
        Recording::parse(file)
    }
}

/// Refuses files that are not the microcode and the program that they are given as.
fn check_microcode(machine: &Machine, file: &File, interpreted: Option<&File>) -> Result<()> {
    let title = machine.title;
    if machine.load_microcode.is_none() {
        ensure!(
            interpreted.is_none(),
            "{title} runs no microcode: leave --machine out"
        );
        return Ok(());
    }
    let owner_of = |file: &File| {
        let extension = file.extension();
        let mut all = machines::MACHINES.iter();
        all.find(|machine| machine.extensions.contains(&extension.as_str()))
    };
    if let Some(owner) = owner_of(file) {
        let name = &file.name;
        ensure!(
            owner.id == machine.id,
            "{name} is no microcode: {title} is given a program as in `PROGRAM --microcode FILE.mal`"
        );
    }
    if let Some(program) = interpreted
        && let Some(owner) = owner_of(program)
    {
        let name = &program.name;
        ensure!(
            owner.id != machine.id,
            "{name} is microcode, and no program for other microcode to run"
        );
    }
    Ok(())
}

/// The instruction table that a program gets when no flag names one.
fn unnamed_spec(machine: &Machine, program: &File) -> Result<Option<File>> {
    match spec_from_environment(machine)? {
        Some(spec) => Ok(Some(spec)),
        None => spec_beside(machine, program),
    }
}

fn spec_from_environment(machine: &Machine) -> Result<Option<File>> {
    let Some(name) = machine.spec_variable else {
        return Ok(None);
    };
    let path = std::env::var_os(name).unwrap_or_default();
    if path.is_empty() {
        return Ok(None);
    }
    let spec = files::read(Path::new(&path)).with_context(|| format!("{name} is set"))?;
    Ok(Some(spec))
}

/// The table in the program's folder, if there is one and the program can't do without it.
fn spec_beside(machine: &Machine, program: &File) -> Result<Option<File>> {
    let (Some(beside), Some(program_path)) = (machine.spec_beside, &program.path) else {
        return Ok(None);
    };
    let path = program_path.with_file_name(beside.file_name);
    if !path.is_file() || !(beside.is_needed_by)(program) {
        return Ok(None);
    }
    let spec = files::read(&path)?;
    console::tell(&format!(
        "note: {} has an instruction that is not built in, so the table in {} is used",
        program.name, spec.name
    ));
    Ok(Some(spec))
}

/// Names the microcode in a program's folder, if the program has an instruction that only microcode defines.
fn mention_microcode(machine: &Machine, program: &File) {
    let source_extension = machines::for_microcode().extensions[0];
    if let (Some(beside), Some(path)) = (machine.spec_beside, &program.path)
        && let Some(microcode) = files::first_beside(path, source_extension)
        && (beside.is_needed_by)(program)
    {
        let name = microcode.display().to_string();
        console::tell(&format!(
            "note: {} lies beside it, and --microcode would run the added instructions as that file says",
            visible(&name)
        ));
    }
}

impl RunSettings {
    /// Reads a program or a recording, and the input that the flags give it.
    pub fn open(&self, path: &Path) -> Result<Opened> {
        let file = files::read_program(path)?;
        let input = self.whole_input()?;
        if !Recording::is_in(&file) {
            let setup = Setup {
                arguments: self.arguments.clone(),
                stack_size: self.stack_size,
            };
            let launch = Box::new(self.machine.launch(file, setup)?);
            return Ok(Opened::Program { launch, input });
        }
        let mut recording = self.machine.parse_recording(&file)?;
        let takes_input = input.is_none() || !recording.input_has_ended();
        ensure!(
            self.arguments.is_empty() && self.stack_size.is_none() && takes_input,
            "{} is a recording, which brings its own arguments, input and stack size",
            file.name
        );
        if let Some(rest) = input {
            recording.complete_input(&rest)?;
        }
        Ok(Opened::Recording(Box::new(recording)))
    }

    fn whole_input(&self) -> Result<Option<Vec<u8>>> {
        if let Some(path) = &self.input {
            return Ok(Some(files::read_up_to(path, MAX_INPUT_BYTES)?.bytes));
        }
        let text = self.input_text.as_deref();
        text.map(|text| unescape(text, "--input-text")).transpose()
    }
}

/// The bytes that a flag's text stands for.
pub fn unescape(text: &str, flag: &str) -> Result<Vec<u8>> {
    escapes::unescape(text)
        .with_context(|| format!("{flag} has an unknown escape: it knows {}", escapes::KNOWN))
}
