//! The stack, the heaps and the output while a long run goes on.
//!
//! The debugger is busy then, so this has its own copy of the little that it needs.

use std::rc::Rc;

use ratatui::buffer::Buffer;

use super::Workspace;
use super::layout::{Layout, Needs, Pane, Slot, output_width};
use super::panes::{OutputPane, PanelPane, Printed, Scene, StackPane, draw_inert, registers};
use crate::commands::wording::CellFormat;
use crate::model::{Effect, Listing, Vm};
use crate::session::Alias;
use crate::tui::monitor::RunView;
use crate::tui::settings::Preferences;
use crate::tui::widgets::border::{Captions, clear};
use crate::tui::widgets::notice::Notice;

/// What stays the same throughout a run.
pub struct LiveView {
    needs: Needs,
    listing: Rc<Listing>,
    aliases: Vec<Alias>,
    format: CellFormat,
    folds_preambles: bool,
    notice: Option<Notice>,
}

impl LiveView {
    /// For a run that starts from the last picture of a screen.
    pub fn new(workspace: &Workspace, preferences: &Preferences) -> Self {
        let session = workspace.session();
        Self {
            needs: workspace.needs(preferences),
            listing: session.program().listing.clone(),
            aliases: session.names().aliases().into(),
            format: CellFormat {
                base: workspace.base,
                word_bits: session.launch().machine.word_bits,
            },
            folds_preambles: session.folds_preambles(),
            notice: workspace.notice.clone(),
        }
    }

    fn draw_slot(
        &self,
        slot: &Slot,
        scene: &Scene,
        output: &[u8],
        preferences: &Preferences,
        buffer: &mut Buffer,
    ) {
        let theme = preferences.theme();
        let name = match slot.pane {
            Pane::Source | Pane::Program => return,
            Pane::List => "…",
            Pane::Stack => "Stack",
            Pane::Output => "Output",
            Pane::Panel(index) => scene.vm.panels()[index].title,
        };
        clear(buffer, slot.area, theme);
        draw_inert(
            slot,
            name,
            theme,
            preferences.is_projecting,
            buffer,
            |canvas| {
                let mut captions = Captions::default();
                match slot.pane {
                    Pane::Stack => captions = StackPane::default().draw(scene, canvas),
                    Pane::Panel(index) => PanelPane::new(index).draw(scene, canvas),
                    Pane::Output => {
                        let printed = Printed {
                            bytes: output,
                            own_length: output.len(),
                        };
                        OutputPane::default().draw(printed, canvas);
                    }
                    Pane::Source | Pane::Program | Pane::List => {}
                }
                captions
            },
        );
    }
}

impl RunView for LiveView {
    fn draw(&mut self, vm: &dyn Vm, output: &[u8], preferences: &Preferences, buffer: &mut Buffer) {
        let theme = preferences.theme();
        // The source is not drawn again, so only the panes in the other columns may change size.
        let panels = self.needs.size_hints.panels.clone();
        self.needs
            .size_hints
            .measure(vm, output, output_width(buffer.area));
        self.needs.size_hints.panels = panels;
        self.needs.has_output |= !output.is_empty();

        let layout = Layout::new(buffer.area, &self.needs);
        let scene = Scene {
            vm,
            listing: &self.listing,
            aliases: &self.aliases,
            selected_frame: vm.innermost_frame(),
            last_effect: None,
            next_effect: Effect::default(),
            hides_next: false,
            format: self.format,
            folds_preambles: self.folds_preambles,
        };
        for slot in &layout.slots {
            self.draw_slot(slot, &scene, output, preferences, buffer);
        }
        clear(buffer, layout.registers, theme);
        registers::row(vm, theme, layout.registers.width.into()).draw(buffer, layout.registers);
        clear(buffer, layout.narration, theme);
        if let Some(notice) = &self.notice {
            notice.row(theme).indented().draw(buffer, layout.narration);
        }
    }
}
