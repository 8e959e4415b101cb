//! `stackstep completions` and `stackstep man`

use std::path::Path;

use anyhow::Result;
use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use super::arguments::Arguments;
use super::console;
use super::exit::Exit;
use crate::files::{self, Replace};

pub fn completions(shell: Shell) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "stackstep", &mut script);
    console::print(&script)?;
    Ok(Exit::Success)
}

pub fn man(folder: Option<&Path>) -> Result<Exit> {
    let Some(folder) = folder else {
        console::print(&render(&Man::new(Arguments::command()))?)?;
        return Ok(Exit::Success);
    };
    // Building it gives each subcommand its full name.
    let mut command = Arguments::command().disable_help_subcommand(true);
    command.build();
    let subcommands: Vec<Command> = command.get_subcommands().cloned().collect();
    for command in subcommands.into_iter().chain([command]) {
        let page = Man::new(command);
        let path = folder.join(page.get_filename());
        files::write(&path, &render(&page)?, Replace::AnythingBut(&[]))?;
    }
    Ok(Exit::Success)
}

fn render(page: &Man) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    page.render(&mut text)?;
    Ok(text)
}
