//! The parts of the debugger's screen, a file or a folder each.

mod canvas;
mod caption;
pub mod header;
mod list;
pub mod narration;
mod output;
mod panel;
mod program;
pub mod registers;
mod scene;
mod source;
mod stack;
pub mod strip;

pub use self::canvas::Canvas;
pub use self::list::ListPane;
pub use self::output::{
    Mistake, OutputPane, Printed, Quote, input_caption, output_rows, standing_caption,
};
pub use self::panel::PanelPane;
use self::program::ProgramPane;
pub use self::scene::Scene;
use self::source::SourcePane;
pub use self::stack::{StackPane, stack_rows};
use super::appetite::{Appetite, Content};
use super::layout::Pane;
use crate::session::Session;

/// The panes that can have the focus, each with its own cursor.
pub struct Panes {
    pub source: SourcePane,
    pub program: ProgramPane,
    pub stack: StackPane,
    pub output: OutputPane,
    /// One for each of the machine's own.
    pub panels: Vec<PanelPane>,
    /// Out of sight until a question is asked that has rows.
    pub list: Option<ListPane>,
    pub appetite: Appetite,
}

impl Panes {
    /// With every cursor on the present.
    pub fn new(session: &Session) -> Self {
        let panel_count = session.vm().panels().len();
        let mut panes = Self {
            source: SourcePane::new(session),
            program: ProgramPane::new(),
            stack: StackPane::default(),
            output: OutputPane::default(),
            panels: (0..panel_count).map(PanelPane::new).collect(),
            list: None,
            appetite: Appetite::new(session.vm()),
        };
        panes.follow(session);
        panes
    }

    /// Puts every cursor back on the present.
    pub fn follow(&mut self, session: &Session) {
        self.source.show_selected_frame(session);
        self.program.show_selected_frame(session);
        self.stack.follow();
        self.output.follow();
        for panel in &mut self.panels {
            panel.follow();
        }
        if let Some(list) = &mut self.list {
            list.follow(session.step());
        }
    }

    /// In the order that Tab goes through them. The program's own data comes before the output.
    pub fn tab_order(&self, session: &Session) -> Vec<Pane> {
        let mut order = vec![Pane::Source];
        if session.interpreted_listing().is_some() {
            order.push(Pane::Program);
        }
        if self.list.is_some() {
            order.push(Pane::List);
        }
        order.push(Pane::Stack);
        let mut later = vec![Pane::Output];
        for (index, panel) in self.appetite.panels.iter().enumerate() {
            let group = if panel.content >= Content::Cells {
                &mut order
            } else {
                &mut later
            };
            group.push(Pane::Panel(index));
        }
        order.extend(later);
        order
    }
}
