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

pub use self::canvas::{Canvas, draw_inert};
pub use self::list::ListPane;
pub use self::output::{Mistake, OutputPane, Printed, Quote, output_rows, standing_caption};
pub use self::panel::PanelPane;
use self::program::ProgramPane;
pub use self::scene::Scene;
use self::source::SourcePane;
pub use self::stack::{StackPane, stack_rows};
use super::layout::Pane;
use super::size_hints::{Content, SizeHints};
use crate::commands::{Debugger, List, wording};
use crate::session::{Base, PaneName, Session};
use crate::tui::widgets::border::Captions;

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
    pub size_hints: SizeHints,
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
            size_hints: SizeHints::new(session.vm()),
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

    /// Draws the inside of one of them.
    pub fn draw(
        &mut self,
        pane: Pane,
        debugger: &Debugger,
        base: Base,
        canvas: &mut Canvas,
    ) -> Captions {
        let session = debugger.session();
        let mut captions = Captions::default();
        match pane {
            Pane::Source => captions = self.source.draw(debugger, canvas),
            Pane::Program => captions = self.program.draw(session, canvas),
            Pane::Stack => captions = self.stack.draw(&Scene::of(debugger, base), canvas),
            Pane::Panel(index) => {
                self.panels[index].draw(&Scene::of(debugger, base), canvas);
                if session.launch().is_microcode() && session.vm().panels()[index].prominent {
                    captions.top = registers::undrawn(session.vm(), canvas.theme);
                }
            }
            Pane::Output => {
                self.output.draw(Printed::of(debugger), canvas);
                captions.bottom = output::input_caption(session.timeline(), canvas.theme);
            }
            Pane::List => {
                let list = self.list.as_mut().expect("only an open list has a slot");
                captions = list.draw(session.step(), canvas);
            }
        }
        captions
    }

    /// A pane's name in its border.
    pub fn title_of(&self, pane: Pane, session: &Session) -> &'static str {
        match pane {
            Pane::Source => wording::source_title(session),
            Pane::Program => "Program",
            Pane::Stack => "Stack",
            Pane::Output => "Output",
            Pane::List => {
                let list = self.list.as_ref().expect("only an open list has a tab");
                list.title()
            }
            Pane::Panel(index) => session.vm().panels()[index].title,
        }
    }

    /// Whether the list is the tree of calls.
    pub fn shows_calls(&self) -> bool {
        let list = self.list.as_ref();
        list.is_some_and(|pane| matches!(pane.list(), List::Calls(_)))
    }

    /// A recording that was edited by hand may name a pane that isn't there.
    pub fn pane_called(&self, name: &PaneName, session: &Session) -> Option<Pane> {
        match name {
            PaneName::Source => Some(Pane::Source),
            PaneName::Program => session.interpreted_listing().map(|_| Pane::Program),
            PaneName::Stack => Some(Pane::Stack),
            PaneName::Output => Some(Pane::Output),
            PaneName::Calls => self.shows_calls().then_some(Pane::List),
            PaneName::Panel(title) => {
                let mut panels = session.vm().panels().into_iter();
                let index = panels.position(|panel| panel.title == title)?;
                Some(Pane::Panel(index))
            }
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
        for (index, panel) in self.size_hints.panels.iter().enumerate() {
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
