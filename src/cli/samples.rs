//! `stackstep samples`

use anyhow::{Context, Result};
use clap::Args;

use super::console;
use super::exit::Exit;
use crate::classroom::samples;
use crate::files;
use crate::source::File;
use crate::source::words::{clip, did_you_mean};

#[derive(Args)]
pub struct Options {
    /// The sample to copy, such as ejvm/fib.ejvm or just fib.ejvm
    name: Option<String>,
}

pub fn main(options: &Options) -> Result<Exit> {
    let all = samples::all();
    let Some(name) = &options.name else {
        let names: Vec<&str> = all.iter().map(|sample| sample.name.as_str()).collect();
        console::print_verdict(&names.join("\n"))?;
        return Ok(Exit::Success);
    };
    let sample = all
        .iter()
        .find(|sample| names_of(sample).contains(&name.as_str()));
    let sample = sample.with_context(|| {
        let hint = did_you_mean(name, all.iter().flat_map(names_of));
        let hint = hint.unwrap_or("`stackstep samples` lists them".into());
        format!("no sample is called `{}`: {hint}", clip(name))
    })?;
    let path = files::copy_out(sample)?;
    console::print_verdict(&format!("copied to {}", path.display()))?;
    Ok(Exit::Success)
}

fn names_of(sample: &File) -> [&str; 2] {
    [&sample.name, sample.base_name()]
}
