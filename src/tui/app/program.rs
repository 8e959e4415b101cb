//! A program that is open: debugged while it loads, and waiting for a fix while it doesn't.

use std::mem;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use anyhow::{Result, ensure};
use crossterm::event::{KeyEvent, MouseEvent};
use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::Request;
use super::backup::Backup;
use super::watcher::Watcher;
use crate::commands::{self, Debugger, Handover, wording};
use crate::files;
use crate::session::{Expectation, Launch, Limits, Recording};
use crate::source::{File, Rejection};
use crate::tui::monitor::Monitor;
use crate::tui::screens::{Choice, Errors};
use crate::tui::settings::{Action, Preferences};
use crate::tui::widgets::notice::Notice;
use crate::tui::widgets::prompt::Prompt;
use crate::tui::widgets::scroll;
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
        legacy: Box<Legacy>,
    },
}

/// What the last version that loaded leaves to the next one that does.
#[derive(Default)]
struct Legacy {
    handover: Handover,
    habits: Habits,
}

impl State {
    fn load(launch: Launch, legacy: Legacy, limits: Limits) -> Self {
        match Debugger::open(launch.clone(), limits, &legacy.handover) {
            Ok(debugger) => Self::Loaded(Box::new(Workspace::new(debugger, legacy.habits))),
            Err(rejection) => Self::Rejected {
                errors: Box::new(Errors::new(launch, rejection)),
                legacy: Box::new(legacy),
            },
        }
    }
}

/// Opening, editing and reloading.
impl OpenProgram {
    /// Opens source or an executable.
    pub fn new(launch: Launch, handover: Handover, limits: Limits) -> Self {
        let legacy = Legacy {
            handover,
            ..Legacy::default()
        };
        Self {
            watcher: launch.file.path.clone().map(Watcher::new),
            interpreted_watcher: launch
                .interpreted
                .as_ref()
                .and_then(|file| file.path.clone())
                .map(Watcher::new),
            state: State::load(launch, legacy, limits),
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
            State::Rejected { legacy, .. } => legacy.handover.predict(),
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
            if !session.has_unsaved_marks() {
                self.backup = None;
            } else if !self
                .backup
                .as_ref()
                .is_some_and(|backup| backup.is_current(session))
            {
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

    fn reload(&mut self, monitor: &mut Monitor) -> Result<()> {
        if self.edited_beside_lesson().is_some() {
            return self.load_version(None, monitor);
        }
        if !self.reload_if_changed(monitor)? {
            self.relaunch(self.launch().clone(), monitor);
        }
        Ok(())
    }

    /// As `reload [FILE]`. The files that it finds are the ones to watch from now on.
    fn load_version(&mut self, path: Option<&Path>, monitor: &mut Monitor) -> Result<()> {
        let launch = files::newer_version(self.launch(), path)?;
        if let Some(path) = &launch.file.path {
            self.watcher = Some(Watcher::new(path.clone()));
        }
        if let Some(path) = launch
            .interpreted
            .as_ref()
            .and_then(|file| file.path.clone())
        {
            self.interpreted_watcher = Some(Watcher::new(path));
        }
        self.relaunch(launch, monitor);
        Ok(())
    }

    fn relaunch(&mut self, launch: Launch, monitor: &mut Monitor) {
        let legacy = match &mut self.state {
            State::Loaded(workspace) => Legacy {
                handover: workspace.hand_over(monitor),
                habits: workspace.habits(),
            },
            State::Rejected { legacy, .. } => mem::take(&mut **legacy),
        };
        // If the new version doesn't load, this is the last that is seen of the marks for a while.
        self.backup();
        self.state = State::load(launch, legacy, self.limits);
        if self.workspace().is_some() {
            self.backup = None;
        }
        self.begin_workspace(None, monitor);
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

/// Passing events on to the screen that shows.
impl OpenProgram {
    /// The debugger's screen, if that is the one.
    pub fn workspace(&self) -> Option<&Workspace> {
        match &self.state {
            State::Loaded(workspace) => Some(workspace),
            State::Rejected { .. } => None,
        }
    }

    /// The line that is being typed.
    pub fn prompt(&self) -> Option<&Prompt> {
        match &self.state {
            State::Loaded(workspace) => workspace.prompt.as_ref(),
            State::Rejected { errors, .. } => errors.prompt.as_ref(),
        }
    }

    /// Text that is pasted goes into the prompt, and is otherwise dropped.
    pub fn paste(&mut self, text: &str) {
        let prompt = match &mut self.state {
            State::Loaded(workspace) => &mut workspace.prompt,
            State::Rejected { errors, .. } => &mut errors.prompt,
        };
        if let Some(prompt) = prompt {
            prompt.paste(text);
        }
    }

    /// Shows a notice, or takes the last one away.
    pub fn set_notice(&mut self, notice: Option<Notice>) {
        *self.notice_mut() = notice;
    }

    fn add_to_notice(&mut self, line: String) {
        match self.notice_mut() {
            Some(notice) => notice.lines.push(line),
            none => *none = Some(Notice::new(line)),
        }
    }

    fn notice_mut(&mut self) -> &mut Option<Notice> {
        match &mut self.state {
            State::Loaded(workspace) => &mut workspace.notice,
            State::Rejected { errors, .. } => &mut errors.notice,
        }
    }

    /// Gives a key to the prompt. Returns the action that it came to, if any.
    pub fn type_key(&mut self, event: KeyEvent, monitor: &mut Monitor) -> Result<Option<Action>> {
        match &mut self.state {
            State::Loaded(workspace) => {
                let action = workspace.type_key(event, monitor);
                if let Some(commands::Request::Reload(path)) = workspace.request.take() {
                    self.load_version(path.as_deref().map(Path::new), monitor)?;
                }
                Ok(action)
            }
            State::Rejected { errors, .. } => {
                if let Some(launch) = errors.type_key(event) {
                    self.relaunch(launch, monitor);
                }
                Ok(None)
            }
        }
    }

    /// Does what a key stands for.
    pub fn perform(&mut self, action: Action, monitor: &mut Monitor) -> Result<()> {
        match &mut self.state {
            _ if action == Action::Reload => self.reload(monitor)?,
            State::Loaded(workspace) => workspace.perform(action, monitor),
            State::Rejected { errors, .. } => errors.perform(action),
        }
        Ok(())
    }

    /// As that many presses of the key.
    pub fn step_back(&mut self, steps: u64, monitor: &mut Monitor) {
        if let State::Loaded(workspace) = &mut self.state {
            workspace.step_back(steps, monitor);
        }
    }

    /// Takes a click, a drag or a turn of the wheel.
    pub fn mouse(&mut self, event: MouseEvent, monitor: &mut Monitor) {
        match &mut self.state {
            State::Loaded(workspace) => workspace.mouse(event, monitor),
            State::Rejected { errors, .. } => {
                errors.scroll(scroll::notches(event) * scroll::WHEEL_ROWS)
            }
        }
    }

    /// Returns where the terminal's cursor goes, if anywhere.
    pub fn draw(&mut self, preferences: &Preferences, buffer: &mut Buffer) -> Option<Position> {
        match &mut self.state {
            State::Loaded(workspace) => workspace.draw(preferences, buffer),
            State::Rejected { errors, .. } => errors.draw(preferences, buffer),
        }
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

/// The program's file, under a name that can be written even if it came from a pipe.
pub fn named_file(launch: &Launch) -> File {
    let mut file = launch.file.clone();
    if files::is_standard_input(file.name.as_ref()) {
        let extension = launch.machine.extensions.first().unwrap_or(&"txt");
        file.name = format!("program.{extension}");
    }
    file
}
