//! The debugger's screen: a session, and where the user is looking in it.

use std::collections::BTreeMap;
use std::time::Duration;

use ratatui::layout::Rect;

use super::base::Base;
use super::layout::Pane;
use super::prompt::Prompt;
use super::theme::Role;
use crate::check;
use crate::debugger::Session;
use crate::model::CellId;
use crate::source::Diagnostic;

/// In steps a second.
const SPEEDS: [f64; 9] = [0.5, 1.0, 2.0, 3.0, 5.0, 10.0, 20.0, 60.0, 300.0];
const USUAL_SPEED: usize = 2;

pub struct Workspace {
    pub session: Session,
    /// What `check` says, by line.
    pub warnings: BTreeMap<usize, Diagnostic>,
    pub focus: Pane,
    pub is_zoomed: bool,
    pub base: Base,
    pub shows_counts: bool,
    pub sought: String,
    pub cursors: Cursors,
    /// It stays until the next key.
    pub notice: Option<(Role, String)>,
    pub prompt: Option<Prompt>,
    pub history: Vec<String>,
    pub is_playing: bool,
    speed: usize,
    /// What the last picture shows where, latest on top.
    pub targets: Vec<(Rect, Target)>,
    /// The strip, while the mouse drags along it.
    pub dragged: Option<Rect>,
}

#[derive(Default)]
pub struct Cursors {
    pub line: usize,
    /// Counted from 0.
    pub first_line: usize,
    /// `None` while the stack pane follows the top.
    pub stack: Option<StackRow>,
    pub first_stack_row: Option<StackRow>,
    /// A byte of the output, or `None` to follow its end.
    pub output: Option<usize>,
    /// The cursor, if it has been moved, and the first row shown.
    pub panels: Vec<(Option<usize>, usize)>,
}

/// A row of the stack pane, counted from its frame's heading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StackRow {
    pub frame: usize,
    pub row: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// The inside of a pane.
    Pane(Pane),
    Tab(Pane),
    Gutter(usize),
    Line(usize),
    Frame(usize),
    Cell(CellId),
    Output(usize),
    Strip,
}

impl Workspace {
    pub fn new(session: Session) -> Self {
        let listing = session.listing();
        let line_of = |warning: Diagnostic| {
            let at_byte = || {
                listing
                    .sites
                    .iter()
                    .position(|site| site.address == crate::model::Address::new(warning.position()))
                    .map(|at| listing.line_of(crate::model::InstructionId::new(at)))
            };
            Some((
                warning.line(&listing.source).or_else(at_byte)?.number(),
                warning,
            ))
        };
        let warnings = check::warnings(&session.program)
            .into_iter()
            .take(1000)
            .rev()
            .filter_map(line_of)
            .collect();
        let panels = vec![(None, 0); session.vm().panels().len()];
        let mut workspace = Self {
            session,
            warnings,
            focus: Pane::Source,
            is_zoomed: false,
            base: Base::Decimal,
            shows_counts: false,
            sought: String::new(),
            cursors: Cursors {
                line: 1,
                panels,
                ..Cursors::default()
            },
            notice: None,
            prompt: None,
            history: Vec::new(),
            is_playing: false,
            speed: USUAL_SPEED,
            targets: Vec::new(),
            dragged: None,
        };
        workspace.follow_the_run();
        workspace
    }

    /// Takes over the habits of the workspace that it replaces.
    pub fn inherit(&mut self, old: Workspace) {
        (self.base, self.shows_counts, self.speed) = (old.base, old.shows_counts, old.speed);
        (self.sought, self.history) = (old.sought, old.history);
    }

    /// Puts every cursor back on the present.
    pub fn follow_the_run(&mut self) {
        self.show_selected_frame();
        (
            self.cursors.stack,
            self.cursors.first_stack_row,
            self.cursors.output,
        ) = (None, None, None);
        self.cursors
            .panels
            .iter_mut()
            .for_each(|panel| panel.0 = None);
    }

    pub fn show_selected_frame(&mut self) {
        let session = &self.session;
        let site = session
            .vm()
            .frame_site(crate::model::FrameId::new(session.selected_frame()))
            .or(session.timeline.last_step().map(|last| last.instruction));
        self.cursors.line = site.map_or(self.cursors.line, |site| {
            session.listing().line_of(site).number()
        });
    }

    pub fn tell(&mut self, text: impl Into<String>) {
        self.notice = Some((Role::Notice, text.into()));
    }

    pub fn complain(&mut self, error: &anyhow::Error) {
        self.notice = Some((Role::Error, format!("{error:#}")));
    }

    /// In the order that Tab goes through them.
    pub fn panes(&self) -> Vec<Pane> {
        [Pane::Source, Pane::Stack, Pane::Output]
            .into_iter()
            .chain((0..self.cursors.panels.len()).map(Pane::Panel))
            .collect()
    }

    /// The inside of a pane, as it was last drawn.
    pub fn area_of(&self, pane: Pane) -> Rect {
        self.targets
            .iter()
            .rfind(|target| target.1 == Target::Pane(pane))
            .map(|target| target.0)
            .unwrap_or_default()
    }

    pub fn speed(&self) -> f64 {
        SPEEDS[self.speed]
    }

    pub fn change_speed(&mut self, notches: isize) {
        self.speed = self
            .speed
            .saturating_add_signed(notches)
            .min(SPEEDS.len() - 1);
    }

    pub fn time_between_steps(&self) -> Duration {
        Duration::from_secs_f64(1.0 / self.speed())
    }
}
