//! Opening, editing and reloading a program.

use anyhow::{Result, bail};

use super::screen::{Screen, load};
use super::{App, Request};
use crate::debugger::{Carried, Launch, Recording, samples};
use crate::source::File;
use crate::timeline::Host;
use crate::tui::picker::Picker;
use crate::tui::watched::Watched;
use crate::tui::workspace::Workspace;

impl App {
    pub(super) fn open_choice(&mut self, host: &mut dyn Host) -> Result<()> {
        let Screen::Picker(picker) = &self.screen else {
            return Ok(());
        };
        let choice = picker.choice();
        let file = choice
            .path
            .as_deref()
            .map_or(Ok(choice.file.clone()), Recording::read_file)?;
        (self.watched, self.screen) = if Recording::is_in(&file) {
            let recording = self.catching_up.insert(Box::new(Recording::parse(&file)?));
            (
                None,
                Screen::Debugger(Box::new(Workspace::new(recording.start(self.limits)?))),
            )
        } else {
            (
                choice.path.clone().map(Watched::new),
                load(
                    Launch {
                        file,
                        ..choice.launch.clone()
                    },
                    self.limits,
                    Carried::default(),
                    None,
                ),
            )
        };
        self.covered = None;
        self.begin(None, host);
        Ok(())
    }

    fn launch(&self) -> Option<&Launch> {
        match &self.screen {
            Screen::Picker(_) => None,
            Screen::Broken(broken) => Some(&broken.launch),
            Screen::Debugger(workspace) => Some(&workspace.session.launch),
        }
    }

    /// A sample or a recording's program is first copied into the folder.
    pub(super) fn edit(&mut self) -> Result<Request> {
        let line = match &self.screen {
            Screen::Debugger(workspace) if workspace.session.listing().is_disassembly => {
                bail!(
                    "this is an executable: `stackstep disasm` makes source of it that you can edit"
                )
            }
            Screen::Debugger(workspace) => workspace.cursors.line,
            Screen::Broken(broken) => broken.first_error_line(),
            Screen::Picker(_) => 1,
        };
        if let (None, Some(launch)) = (&self.watched, self.launch()) {
            self.watched = Some(Watched::new(samples::copy_out(&launch.file)?));
        }
        Ok(Request::Edit(
            self.watched
                .as_ref()
                .map(|watched| watched.path.clone())
                .unwrap_or_default(),
            line,
        ))
    }

    /// Starts the run afresh, from the file if there is one.
    pub(super) fn reload(&mut self) -> Result<()> {
        if !self.reload_if_changed()?
            && let Some(launch) = self.launch().cloned()
        {
            self.relaunch(launch);
        }
        Ok(())
    }

    pub fn reload_if_changed(&mut self) -> Result<bool> {
        let Some((watched, launch)) = self.watched.as_ref().zip(self.launch()) else {
            return Ok(false);
        };
        let file = File::read(&watched.path)?;
        let has_changed = file.bytes != launch.file.bytes;
        if has_changed {
            self.relaunch(Launch {
                file,
                ..launch.clone()
            });
        }
        Ok(has_changed)
    }

    pub(super) fn relaunch(&mut self, launch: Launch) {
        let placeholder = Screen::Picker(Picker::default());
        let (carried, earlier) = match std::mem::replace(&mut self.screen, placeholder) {
            Screen::Debugger(workspace) => {
                (Carried::from_session(&workspace.session), Some(workspace))
            }
            Screen::Broken(broken) => (broken.carried, broken.earlier),
            Screen::Picker(_) => (Carried::default(), None),
        };
        self.screen = load(launch, self.limits, carried, earlier);
    }
}
