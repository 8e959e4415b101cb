//! A debugger's present as a figure: the screen without its cursors and its keys.

mod glyphs;
mod painter;
mod words;

use anyhow::Result;
use ratatui::layout::Size;

use self::painter::Painter;
use super::panes::{ListPane, Panes};
use crate::commands::{Debugger, List, wording};
use crate::export::{DrawFigure, Figure, FigureSize};
use crate::timeline::Host;
use crate::tui::settings::{Choices, Preferences};
use crate::tui::widgets::ascii;

/// How figures look.
pub struct FigureStyle {
    preferences: Preferences,
    size: Option<Size>,
}

impl FigureStyle {
    /// Light, unless a theme is chosen.
    pub fn new(choices: Choices, size: Option<FigureSize>) -> Result<Self> {
        let usual_theme = if choices.projector {
            "projector"
        } else {
            "light"
        };
        let choices = Choices {
            theme: choices.theme.or(Some(usual_theme.into())),
            ..choices
        };
        Ok(Self {
            preferences: Preferences::new(&choices)?,
            size: size.map(|size| Size::new(size.columns, size.rows)),
        })
    }

    /// For the debugger's command, which has no flags.
    pub fn light(projector: bool) -> Self {
        let choices = Choices {
            projector,
            ..Choices::default()
        };
        Self::new(choices, None).expect("the built-in themes are valid")
    }
}

impl DrawFigure for FigureStyle {
    fn draw(
        &self,
        debugger: &mut Debugger,
        pane: Option<&str>,
        host: &mut dyn Host,
    ) -> Result<Figure> {
        debugger.recall_last_step(host);
        let view = debugger.viewpoint();
        let mut panes = Panes::new(debugger.session());
        let shows_calls = match pane {
            Some(name) => name.eq_ignore_ascii_case("calls"),
            None => view.shows_calls,
        };
        if shows_calls {
            let tree = List::Calls(debugger.call_tree(host)?.into());
            panes.list = Some(ListPane::new(tree, debugger.session()));
        } else if pane.is_some()
            && let Some(list) = debugger.list()
            && !matches!(list, List::Calls(_))
        {
            panes.list = Some(ListPane::new(list.clone(), debugger.session()));
        }
        if let Some(line) = debugger.line_of_interest() {
            panes.source.cursor = line;
        }
        let mut painter = Painter {
            debugger,
            preferences: &self.preferences,
            view,
            panes,
        };
        let mut buffer = match pane {
            Some(name) => painter.one_pane(painter.pane_called(name)?, self.size),
            None => painter.whole(self.size),
        };
        if self.preferences.is_ascii {
            ascii::replace_glyphs(&mut buffer);
        }
        let session = debugger.session();
        let description = format!("{}: {}", session.title(), wording::position(session));
        Ok(glyphs::figure(
            &buffer,
            self.preferences.theme(),
            description,
        ))
    }
}
