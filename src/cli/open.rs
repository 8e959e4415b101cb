//! From flags and paths to a program that is ready to load.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::options::{MachineOptions, RunSettings};
use crate::debugger::{Launch, Recording};
use crate::machines;
use crate::model::Setup;
use crate::source::File;

const MAX_INPUT_BYTES: u64 = 256 << 20;

pub enum Opened {
    Program(Launch),
    Recording(Box<Recording>),
}

impl MachineOptions {
    pub fn launch(&self, file: File, setup: Setup) -> Result<Launch> {
        let named_spec = self.spec.as_deref().map(File::read).transpose()?;
        let machine = match self.machine.as_deref() {
            Some(id) => {
                machines::by_id(id).with_context(|| format!("there is no machine `{id}`"))?
            }
            None => machines::detect(&file, named_spec.as_ref())?,
        };
        ensure!(
            machine.takes_spec || named_spec.is_none(),
            "{} has no instruction table for --spec to replace",
            machine.title
        );
        ensure!(
            machine.takes_stack_size || setup.stack_size.is_none(),
            "the stack of {} has a fixed size, so --stack-size doesn't apply",
            machine.title
        );
        let from_environment = machine.spec_variable.and_then(|name| {
            Some((
                name,
                PathBuf::from(std::env::var_os(name).filter(|path| !path.is_empty())?),
            ))
        });
        let spec = match (named_spec, from_environment) {
            (None, Some((name, path))) => {
                Some(File::read(&path).with_context(|| format!("{name} is set"))?)
            }
            (named, _) => named,
        };
        Ok(Launch {
            machine,
            file,
            spec,
            setup,
        })
    }

    /// For a subcommand that doesn't run the program.
    pub fn launch_path(&self, path: &Path) -> Result<Launch> {
        let file = Recording::read_file(path)?;
        if Recording::is_in(&file) {
            Recording::parse(&file)?.launch()
        } else {
            self.launch(file, Setup::default())
        }
    }
}

impl RunSettings {
    pub fn open(&self, file: File) -> Result<Opened> {
        if !Recording::is_in(&file) {
            return Ok(Opened::Program(self.machine.launch(
                file,
                Setup {
                    arguments: self.arguments.clone(),
                    stack_size: self.stack_size,
                },
            )?));
        }
        let is_bare = self.arguments.is_empty()
            && self.input.is_none()
            && self.input_text.is_none()
            && self.stack_size.is_none();
        ensure!(
            is_bare,
            "{} is a recording, which brings its own arguments, input and stack size",
            file.name
        );
        Ok(Opened::Recording(Box::new(Recording::parse(&file)?)))
    }

    /// All the input, if a flag gives it.
    pub fn whole_input(&self) -> Result<Option<Vec<u8>>> {
        match (&self.input, &self.input_text) {
            (Some(path), _) => Ok(Some(File::read_up_to(path, MAX_INPUT_BYTES)?.bytes)),
            (None, text) => text.as_deref().map(unescape).transpose(),
        }
    }
}

/// The inverse of `escape_ascii`.
fn unescape(text: &str) -> Result<Vec<u8>> {
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    loop {
        let (byte, after) = match rest {
            [] => return Ok(bytes),
            [b'\\', b'n', after @ ..] => (b'\n', after),
            [b'\\', b'r', after @ ..] => (b'\r', after),
            [b'\\', b't', after @ ..] => (b'\t', after),
            [b'\\', same @ (b'\\' | b'\'' | b'"'), after @ ..] => (*same, after),
            [b'\\', b'x', high, low, after @ ..]
                if let Ok(decoded) = hex::decode([*high, *low]) =>
            {
                (decoded[0], after)
            }
            [b'\\', ..] => {
                bail!(r"--input-text has an unknown escape: it knows \n, \r, \t, \\ and \xNN")
            }
            [plain, after @ ..] => (*plain, after),
        };
        bytes.push(byte);
        rest = after;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn any_input_survives_being_written_as_text() {
        let bytes: Vec<u8> = (0..=255).collect();
        assert_eq!(
            super::unescape(&bytes.escape_ascii().to_string()).unwrap(),
            bytes
        );
    }
}
