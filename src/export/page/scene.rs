//! One step of a page. What it costs depends on what is shown, and not on the machine's size.

use super::data::{self, PartId, Parts, Span};
use crate::commands::Debugger;
use crate::commands::wording::{self, CellFormat, Outlook};
use crate::inquiry::call::Call;
use crate::model::{CellId, Effect, FrameId, Panel, PanelRow, Section, SectionKind, Tone, Vm};
use crate::session::{Base, Session};
use crate::source::words::{clip, count, visible};
use crate::timeline::Status;

const MAX_FRAMES: usize = 24;
const MAX_CELLS: usize = 40;
const MAX_PANEL_ROWS: usize = 60;
const READ_BYTES_SHOWN: usize = 20;

/// The columns that a machine lays its own panes out for. That many fit a phone.
const PANEL_WIDTH: usize = 40;

/// Describes the present of a debugger.
pub struct SceneBuilder<'a> {
    debugger: &'a Debugger,
    session: &'a Session,
    vm: &'a dyn Vm,
    format: CellFormat,
    /// Whether what the next instruction does is being asked.
    hides_next: bool,
    /// It is empty if the next instruction can't run, or is hidden.
    next_effect: Effect,
    parts: &'a mut Parts,
}

impl<'a> SceneBuilder<'a> {
    pub fn new(debugger: &'a Debugger, base: Base, hides_next: bool, parts: &'a mut Parts) -> Self {
        let session = debugger.session();
        let next_effect = match session.status() {
            Status::Paused if !hides_next => session.vm().effect(),
            _ => Effect::default(),
        };
        Self {
            debugger,
            session,
            vm: session.vm(),
            format: CellFormat {
                base,
                word_bits: session.launch().machine.word_bits,
            },
            hides_next,
            next_effect,
            parts,
        }
    }

    /// `printed` is in bytes, until the output has been decoded.
    pub fn scene(mut self) -> data::Scene {
        let timeline = self.session.timeline();
        let listing = self.session.listing();
        let step = self.session.step();
        let read = &timeline.input()[..timeline.present().cursor.input];
        let read = String::from_utf8_lossy(&read[read.len().saturating_sub(READ_BYTES_SHOWN)..]);
        let mut status = self.session.status();
        let mut printed = timeline.output().len();
        if self.hides_next {
            // A fault is an answer too, and so is what the course's tool prints at one.
            status = Status::Paused;
            printed = timeline.present().cursor.output;
        }
        data::Scene {
            status: wording::status(status),
            lines: self.next_lines(),
            just_run: timeline
                .last_step()
                .map(|last| listing.line_of(last.instruction).number()),
            depth: self.vm.depth(),
            values: timeline.height_in(step..step + 1).values,
            frames: self.frames(),
            panels: (0..self.vm.panels().len())
                .map(|index| self.panel(index))
                .collect(),
            registers: self.registers(),
            printed,
            read: visible(&read.replace('\n', "⏎")),
            sentence: self.sentence(),
        }
    }

    fn next_lines(&self) -> Vec<Option<usize>> {
        let next = self.vm.next_instruction();
        let mut lines = vec![next.map(|next| self.session.listing().line_of(next).number())];
        if let Some(program) = self.session.interpreted_listing() {
            let site = self.vm.interpreted_site(self.vm.innermost_frame());
            lines.push(site.map(|site| program.line_of(site).number()));
        }
        lines
    }

    fn sentence(&mut self) -> PartId {
        let outlook = Outlook::of(self.debugger);
        self.parts.add(&data::Sentence {
            mnemonic: outlook.mnemonic.as_deref().map(visible),
            text: visible(&outlook.text),
            remark: outlook.hint.as_deref().map(visible),
        })
    }

    fn registers(&mut self) -> Vec<PartId> {
        let mut ids = Vec::new();
        for register in self.vm.registers() {
            let value = register.value.to_string();
            ids.push(self.parts.add(&[register.name, &value]));
        }
        ids
    }

    /// The innermost ones, and the outermost.
    fn frames(&mut self) -> Vec<PartId> {
        let inner = (1..self.vm.depth())
            .rev()
            .take(MAX_FRAMES - 1)
            .map(FrameId::new);
        let shown = inner.chain([FrameId::OUTERMOST]);
        shown.map(|id| self.frame(id)).collect()
    }

    fn frame(&mut self, id: FrameId) -> PartId {
        let sections = self.vm.frame(id).sections;
        let is_waiting = id != self.vm.innermost_frame();
        let frame = data::Frame {
            heading: visible(&wording::call(&Call::of(self.vm, id))),
            place: is_waiting.then(|| wording::place_of_call(self.vm, self.session.listing(), id)),
            sections: sections
                .iter()
                .rev()
                .map(|section| self.section(id, section))
                .collect(),
        };
        self.parts.add(&frame)
    }

    /// Of working values the newest show. Of variables the first do, unless a later one is being written.
    fn section(&mut self, frame: FrameId, section: &Section) -> PartId {
        let shown = section.len().min(MAX_CELLS);
        let mut end = section.cells.end;
        if section.kind == SectionKind::Vstack {
            end = section.cells.start + shown as CellId;
            if let Some(written) = self.cell_just_written_in(section) {
                end = end.max(written + 1);
            }
        }
        let cells = (section.cells.start..end).rev().take(shown);
        let section = data::Section {
            kind: match section.kind {
                SectionKind::Preamble => "preamble",
                SectionKind::Vstack => "vstack",
                SectionKind::Wstack => "wstack",
            },
            label: section.label,
            cells: cells
                .map(|cell| self.cell(frame, section.kind, cell))
                .collect(),
            more: section.len() - shown,
        };
        self.parts.add(&section)
    }

    fn cell(&mut self, frame: FrameId, kind: SectionKind, id: CellId) -> PartId {
        let cell = self.vm.cell(frame, id);
        let referent = self.format.referent(self.vm, id, &cell.value);
        let note = if referent.is_some() { "" } else { &cell.note };
        let value = referent.unwrap_or_else(|| self.format.show_in(kind, &cell.value));
        let name = self
            .session
            .names()
            .alias_of(&cell.name)
            .unwrap_or(&cell.name);
        let arrow = if cell.pointers.is_empty() { "" } else { "←" };
        let cell = data::Cell {
            value: visible(&clip(&value)),
            name: visible(&clip(name)),
            note: visible(&clip(note)),
            pointers: format!("{arrow}{}", cell.pointers.join(" ")),
            is_taken: self.next_effect.takes.contains(&id),
            is_written: self.was_just_written(id),
        };
        self.parts.add(&cell)
    }

    /// The rows around the one that the machine points at.
    fn panel(&mut self, index: usize) -> PartId {
        let panel = if self.hides_next {
            Panel {
                focus: None,
                ..self.vm.panel_without_results(index, PANEL_WIDTH)
            }
        } else {
            self.vm.panel(index, PANEL_WIDTH)
        };
        let above_focus = panel.focus.unwrap_or(0).saturating_sub(MAX_PANEL_ROWS / 2);
        let first = above_focus.min(panel.rows.saturating_sub(MAX_PANEL_ROWS));
        let end = panel.rows.min(first + MAX_PANEL_ROWS);
        let mut rows = Vec::from_iter(self.gap(first));
        let focus = panel.focus.map(|focus| rows.len() + focus - first);
        rows.extend((first..end).map(|number| self.panel_row((panel.row)(number))));
        rows.extend(self.gap(panel.rows - end));
        self.parts.add(&data::Panel { rows, focus })
    }

    /// A row that stands for those left out, if there are any.
    fn gap(&mut self, rows: usize) -> Option<PartId> {
        if rows == 0 {
            return None;
        }
        let text = format!("… {}", count(rows, "more row"));
        Some(self.parts.add(&[Span("faint", text)]))
    }

    fn panel_row(&mut self, mut row: PanelRow) -> PartId {
        self.format.apply_to(&mut row, self.vm);
        let is_written = row.cell.is_some_and(|cell| self.was_just_written(cell));
        let mut spans: Vec<Span> = Vec::new();
        for part in &row.parts {
            let style = match part.tone {
                Tone::Plain | Tone::Current if is_written => "written",
                Tone::Plain => "",
                Tone::Faint => "faint",
                Tone::Name => "name",
                Tone::Current if self.hides_next => "",
                Tone::Current => "current",
            };
            super::push_span(&mut spans, style, &part.text);
        }
        if is_written {
            super::push_span(&mut spans, "written", " *");
        }
        self.parts.add(&spans)
    }

    fn cell_just_written_in(&self, section: &Section) -> Option<CellId> {
        let last = self.session.timeline().last_step()?;
        let mut written = last.effect.first_cells_written().map(|(cell, _)| cell);
        written.find(|cell| section.cells.contains(cell))
    }

    fn was_just_written(&self, cell: CellId) -> bool {
        let last = self.session.timeline().last_step();
        last.is_some_and(|last| last.effect.writes(cell))
    }
}
