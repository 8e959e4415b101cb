//! `stackstep samples`

use std::io::{self, Write};

use anyhow::{Context, Result};
use clap::Args;

use super::exit::Exit;
use crate::debugger::samples;
use crate::source::words::{clip, did_you_mean};

#[derive(Args)]
pub struct Options {
    /// The sample to copy, such as ejvm/fib.ejvm or just fib.ejvm
    name: Option<String>,
}

pub fn main(options: &Options) -> Result<Exit> {
    let all = samples::all();
    let Some(name) = &options.name else {
        all.iter()
            .try_for_each(|sample| writeln!(io::stdout(), "{}", sample.name))?;
        return Ok(Exit::Success);
    };
    let sample = all
        .iter()
        .find(|sample| sample.name == *name || sample.name.ends_with(&format!("/{name}")))
        .with_context(|| {
            let hint = did_you_mean(
                name,
                all.iter()
                    .flat_map(|sample| {
                        sample
                            .name
                            .split_once('/')
                            .map(|(_, base)| [&*sample.name, base])
                    })
                    .flatten(),
            );
            format!(
                "no sample is called `{}`: {}",
                clip(name),
                hint.as_deref().unwrap_or("`stackstep samples` lists them")
            )
        })?;
    writeln!(
        io::stdout(),
        "copied to {}",
        samples::copy_out(sample)?.display()
    )?;
    Ok(Exit::Success)
}
