//! The parts of the debugger's screen, a file or a folder each.

mod canvas;
pub mod header;
pub mod narration;
mod output;
mod panel;
pub mod registers;
mod scene;
mod source;
mod stack;
pub mod strip;

pub use self::canvas::Canvas;
use self::output::OutputPane;
pub use self::output::{Printed, input_caption};
use self::panel::PanelPane;
pub use self::scene::Scene;
use self::source::SourcePane;
use self::stack::StackPane;
use super::layout::Pane;
use crate::session::Session;

/// The panes that can have the focus, each with its own cursor.
pub struct Panes {
    pub source: SourcePane,
    pub stack: StackPane,
    pub output: OutputPane,
    /// One for each of the machine's own.
    pub panels: Vec<PanelPane>,
}

impl Panes {
    /// With every cursor on the present.
    pub fn new(session: &Session) -> Self {
        let panel_count = session.vm().panels().len();
        let mut panes = Self {
            source: SourcePane::new(session),
            stack: StackPane::default(),
            output: OutputPane::default(),
            panels: (0..panel_count).map(PanelPane::new).collect(),
        };
        panes.follow(session);
        panes
    }

    /// Puts every cursor back on the present.
    pub fn follow(&mut self, session: &Session) {
        self.source.show_selected_frame(session);
        self.stack.follow();
        self.output.follow();
        for panel in &mut self.panels {
            panel.follow();
        }
    }

    /// In the order that Tab goes through them.
    pub fn tab_order(&self) -> Vec<Pane> {
        let mut order = vec![Pane::Source, Pane::Stack, Pane::Output];
        order.extend((0..self.panels.len()).map(Pane::Panel));
        order
    }
}
