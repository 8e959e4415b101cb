//! Editing a program, and loading each new version of it.

use std::mem;
use std::path::Path;

use anyhow::{Result, ensure};

use super::{OpenProgram, Retained, State, named_file, watcher_of};
use crate::files;
use crate::session::Launch;
use crate::source::File;
use crate::tui::app::Request;
use crate::tui::app::watcher::Watcher;
use crate::tui::monitor::Monitor;
use crate::tui::workspace::Workspace;

impl OpenProgram {
    /// Asks for an editor. A program that is in no file is first copied into the folder.
    pub fn edit(&mut self) -> Result<Request> {
        let (line, is_in_program) = match &self.state {
            State::Loaded(workspace) => {
                ensure!(
                    !is_in_an_executable(workspace),
                    "this is an executable: `stackstep disasm` makes source of it that you can edit"
                );
                (workspace.cursor_line(), workspace.is_in_program())
            }
            State::Rejected { errors, .. } => (errors.first_error_line(), errors.is_in_program()),
        };
        let (file, watcher) = if is_in_program {
            (
                self.launch().program_file().clone(),
                &mut self.interpreted_watcher,
            )
        } else {
            (named_file(self.launch()), &mut self.watcher)
        };
        let path = match watcher {
            Some(watcher) => watcher.path().into(),
            None => {
                let path = files::copy_out(&file)?;
                *watcher = Some(Watcher::new(path.clone()));
                path
            }
        };
        Ok(Request::Edit { path, line })
    }

    /// Loads the files again if the contents of one are new. Returns whether they were.
    pub fn reload_if_changed(&mut self, monitor: &mut Monitor) -> Result<bool> {
        let old = self.launch();
        let file = new_version(&self.watcher, &old.file)?;
        let interpreted = new_version(&self.interpreted_watcher, old.program_file())?;
        if file.is_none() && interpreted.is_none() {
            return Ok(false);
        }
        let mut launch = old.with_file(file.unwrap_or_else(|| old.file.clone()));
        if interpreted.is_some() {
            launch.interpreted = interpreted;
        }
        self.relaunch(launch, monitor);
        Ok(true)
    }

    pub(super) fn reload(&mut self, monitor: &mut Monitor) -> Result<()> {
        if self.edited_beside_lesson().is_some() {
            return self.load_version(None, monitor);
        }
        if !self.reload_if_changed(monitor)? {
            self.relaunch(self.launch().clone(), monitor);
        }
        Ok(())
    }

    /// As `reload [FILE]`. The files that it finds are the ones to watch from now on.
    pub(super) fn load_version(
        &mut self,
        path: Option<&Path>,
        monitor: &mut Monitor,
    ) -> Result<()> {
        let launch = files::newer_version(self.launch(), path)?;
        if let Some(watcher) = watcher_of(&launch.file) {
            self.watcher = Some(watcher);
        }
        if let Some(watcher) = launch.interpreted.as_ref().and_then(watcher_of) {
            self.interpreted_watcher = Some(watcher);
        }
        self.relaunch(launch, monitor);
        Ok(())
    }

    pub(super) fn relaunch(&mut self, launch: Launch, monitor: &mut Monitor) {
        let retained = match &mut self.state {
            State::Loaded(workspace) => Retained {
                handover: workspace.hand_over(monitor),
                habits: workspace.habits(),
            },
            State::Rejected { retained, .. } => mem::take(&mut **retained),
        };
        // If the new version doesn't load, this is the last that is seen of the marks for a while.
        self.backup();
        self.state = State::load(launch, retained, self.limits);
        if self.workspace().is_some() {
            self.backup = None;
        }
        self.begin_workspace(None, monitor);
    }
}

/// What a watched file holds now, if that differs from what was loaded.
fn new_version(watcher: &Option<Watcher>, loaded: &File) -> Result<Option<File>> {
    let Some(watcher) = watcher else {
        return Ok(None);
    };
    let file = files::read(watcher.path())?;
    Ok((file.bytes != loaded.bytes).then_some(file))
}

/// Whether the text that the user is in is a disassembly.
fn is_in_an_executable(workspace: &Workspace) -> bool {
    let session = workspace.debugger().session();
    let launch = session.launch();
    match session.interpreted_listing() {
        Some(program) if workspace.is_in_program() => program.is_disassembly,
        _ => session.listing().is_disassembly || (launch.machine.has_magic)(&launch.file.bytes),
    }
}
