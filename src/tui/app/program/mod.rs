//! A program that is open: debugged while it loads, and waiting for a fix while it doesn't.

mod events;
mod reloading;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use anyhow::Result;

use super::backup::Backup;
use super::watcher::Watcher;
use crate::commands::{Debugger, Handover, wording};
use crate::files;
use crate::session::{Expectation, Launch, Limits, Recording};
use crate::source::{File, Rejection};
use crate::tui::monitor::Monitor;
use crate::tui::screens::{Choice, Errors};
use crate::tui::settings::Action;
use crate::tui::workspace::{Habits, Workspace};

/// A program through all the versions that the user saves of it.
pub struct OpenProgram {
    state: State,
    limits: Limits,
    /// `None` while it is in no file of its own: a sample, a recording's, or one from a pipe.
    watcher: Option<Watcher>,
    /// The same, for the program that microcode interprets.
    interpreted_watcher: Option<Watcher>,
    /// While there are marks that aren't saved. It outlasts a version that doesn't load.
    backup: Option<Arc<Backup>>,
}

enum State {
    Loaded(Box<Workspace>),
    Rejected {
        errors: Box<Errors>,
        retained: Box<Retained>,
    },
}

/// What is kept of the last version that loaded, for the next one that does.
#[derive(Default)]
struct Retained {
    handover: Handover,
    habits: Habits,
}

impl State {
    fn load(launch: Launch, retained: Retained, limits: Limits) -> Self {
        match Debugger::open(launch.clone(), limits, &retained.handover) {
            Ok(debugger) => Self::Loaded(Box::new(Workspace::new(debugger, retained.habits))),
            Err(rejection) => Self::Rejected {
                errors: Box::new(Errors::new(launch, rejection)),
                retained: Box::new(retained),
            },
        }
    }
}

impl OpenProgram {
    /// Opens source or an executable.
    pub fn new(launch: Launch, handover: Handover, limits: Limits) -> Self {
        let retained = Retained {
            handover,
            ..Retained::default()
        };
        Self {
            watcher: watcher_of(&launch.file),
            interpreted_watcher: launch.interpreted.as_ref().and_then(watcher_of),
            state: State::load(launch, retained, limits),
            limits,
            backup: None,
        }
    }

    /// Opens a recording.
    pub fn of_recording(
        recording: Box<Recording>,
        expectation: Option<Expectation>,
        limits: Limits,
    ) -> Result<Self> {
        let debugger = Debugger::open_recording(recording, limits, expectation)?;
        let workspace = Workspace::new(debugger, Habits::default());
        Ok(Self {
            state: State::Loaded(Box::new(workspace)),
            limits,
            watcher: None,
            interpreted_watcher: None,
            backup: None,
        })
    }

    /// Opens what the picker offers, as its file is now.
    pub fn of_choice(choice: &Choice, limits: Limits) -> Result<Self> {
        let file = match &choice.file.path {
            Some(path) => files::read_program(path)?,
            None => choice.file.clone(),
        };
        if Recording::is_in(&file) {
            return Self::of_recording(Box::new(Recording::parse(&file)?), None, limits);
        }
        Ok(Self::new(
            choice.launch.with_file(file),
            Handover::default(),
            limits,
        ))
    }

    /// Finishes opening, at this step if one is given.
    pub fn begin(&mut self, step: Option<u64>, monitor: &mut Monitor) {
        self.begin_workspace(step, monitor);
        if let Some(path) = self.edited_beside_lesson() {
            let key = monitor.preferences().keymap.first_key(Action::Reload);
            self.add_to_notice(wording::edited_program(&path.display().to_string(), &key));
        }
        if let Some(path) = Backup::left_for(self.launch()) {
            let path = path.display();
            self.add_to_notice(format!(
                "marks that an earlier session had not saved are in {path}"
            ));
        }
    }

    /// Turns predicting on, before it begins.
    pub fn predict(&mut self) {
        match &mut self.state {
            State::Loaded(workspace) => workspace.predict(),
            State::Rejected { retained, .. } => retained.handover.predict(),
        }
    }

    fn edited_beside_lesson(&self) -> Option<PathBuf> {
        files::edited_beside_recording(self.workspace()?.debugger().session())
    }

    fn begin_workspace(&mut self, step: Option<u64>, monitor: &mut Monitor) {
        if let State::Loaded(workspace) = &mut self.state {
            workspace.begin(step, monitor);
        }
    }

    /// A copy of the session, if it has marks that aren't saved.
    pub fn backup(&mut self) -> Option<Arc<Backup>> {
        if let State::Loaded(workspace) = &self.state {
            let session = workspace.debugger().session();
            let is_current = |backup: &Arc<Backup>| backup.is_current(session);
            if !session.has_unsaved_marks() {
                self.backup = None;
            } else if !self.backup.as_ref().is_some_and(is_current) {
                self.backup = Some(Arc::new(Backup::of(session)));
            }
        }
        self.backup.clone()
    }

    /// Why it doesn't load, if it doesn't.
    pub fn into_rejection(self) -> Option<Rejection> {
        match self.state {
            State::Loaded(_) => None,
            State::Rejected { errors, .. } => Some(errors.into_rejection()),
        }
    }

    fn launch(&self) -> &Launch {
        match &self.state {
            State::Loaded(workspace) => workspace.debugger().session().launch(),
            State::Rejected { errors, .. } => errors.launch(),
        }
    }

    /// When [`OpenProgram::tick`] next has something to do.
    pub fn next_tick(&self) -> Option<Instant> {
        let next_step = self.workspace().and_then(Workspace::next_tick);
        let watchers = self.watcher.iter().chain(&self.interpreted_watcher);
        watchers.map(Watcher::next_look).chain(next_step).min()
    }

    /// Plays on, and looks at the files. Returns whether the picture has changed.
    pub fn tick(&mut self, now: Instant, monitor: &mut Monitor) -> bool {
        let mut has_changed = false;
        if let State::Loaded(workspace) = &mut self.state {
            has_changed = workspace.tick(now, monitor);
        }
        let mut may_be_saved = false;
        for watcher in self.watcher.iter_mut().chain(&mut self.interpreted_watcher) {
            may_be_saved |= watcher.look(now);
        }
        if may_be_saved
            // A file that can't be read just now is not the user's concern until they ask for it.
            && let Ok(has_reloaded) = self.reload_if_changed(monitor)
        {
            has_changed |= has_reloaded;
        }
        has_changed
    }
}

fn watcher_of(file: &File) -> Option<Watcher> {
    file.path.clone().map(Watcher::new)
}

/// The program's file, under a name that can be written even if it came from a pipe.
pub fn named_file(launch: &Launch) -> File {
    let mut file = launch.file.clone();
    if files::is_standard_input(file.name.as_ref()) {
        let extension = launch.machine.extensions.first().unwrap_or(&"txt");
        file.name = format!("program.{extension}");
    }
    file
}
