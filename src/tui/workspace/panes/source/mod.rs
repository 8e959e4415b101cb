//! The source, with the next instruction, the one just run, breakpoints and warnings.

mod expansion;
mod painter;

use std::collections::BTreeMap;

use self::expansion::expansion;
use self::painter::Painter;
use super::Canvas;
use crate::check;
use crate::commands::Debugger;
use crate::session::Session;
use crate::source::{Diagnostic, Line, Source};
use crate::tui::settings::Role;
use crate::tui::widgets::border::Captions;
use crate::tui::widgets::row::Row;
use crate::tui::widgets::scroll::keep_in_view;
use crate::tui::workspace::targets::Target;

/// Finding a warning's line can take a pass over the program.
const MAX_WARNINGS: usize = 1000;

/// Where the user is looking in the source, and what stands beside its lines.
pub struct SourcePane {
    pub cursor: Line,
    /// How many lines are scrolled out above.
    scroll: usize,
    /// The text that was last searched for.
    pub sought: String,
    /// The first thing that `check` says of each line.
    warnings: BTreeMap<Line, Diagnostic>,
    /// Whether each line has beside it how often it has run.
    pub shows_counts: bool,
}

impl SourcePane {
    /// The pane at the top of a session's program.
    pub fn new(session: &Session) -> Self {
        let mut warnings = BTreeMap::new();
        for warning in check::warnings(session.program())
            .into_iter()
            .take(MAX_WARNINGS)
        {
            if let Some(line) = session.listing().line_of_diagnostic(&warning) {
                warnings.entry(line).or_insert(warning);
            }
        }
        Self {
            cursor: Line::FIRST,
            scroll: 0,
            sought: String::new(),
            warnings,
            shows_counts: false,
        }
    }

    /// What `check` says of the cursor's line.
    pub fn warning_at_cursor(&self) -> Option<&Diagnostic> {
        self.warnings.get(&self.cursor)
    }

    /// Moves the cursor down by some lines, or up if the number is negative.
    pub fn move_cursor(&mut self, source: &Source, distance: isize) {
        let index = self.cursor.index().saturating_add_signed(distance);
        self.cursor = Line::from_index(index).min(source.last_line());
    }

    /// Moves the text as well as the cursor.
    pub fn scroll(&mut self, source: &Source, distance: isize) {
        self.move_cursor(source, distance);
        self.scroll = self.scroll.saturating_add_signed(distance);
    }

    /// Puts the cursor on the line where the selected frame stands, or where the run ended.
    pub fn show_selected_frame(&mut self, session: &Session) {
        let last = session.timeline().last_step().map(|last| last.instruction);
        // A frame waits in the program that microcode interprets, and not in the microcode.
        let frame = match session.interpreted_listing() {
            Some(_) => session.vm().innermost_frame(),
            None => session.selected_frame(),
        };
        if let Some(site) = session.vm().frame_site(frame).or(last) {
            self.cursor = session.listing().line_of(site);
        }
    }

    /// Goes to the next line that has the sought text, round the end. Returns whether there is one.
    pub fn find_next(&mut self, source: &Source) -> bool {
        let below = source.lines().skip(self.cursor.number());
        self.find_among(
            below.chain(source.lines().take(self.cursor.number())),
            source,
        )
    }

    /// As [`SourcePane::find_next`], but upward.
    pub fn find_previous(&mut self, source: &Source) -> bool {
        let above = (0..self.cursor.index()).rev().map(Line::from_index);
        self.find_among(above.chain(source.lines().rev()), source)
    }

    fn find_among(&mut self, mut lines: impl Iterator<Item = Line>, source: &Source) -> bool {
        let sought = self.sought.to_ascii_lowercase();
        let found = lines.find(|&line| source.line(line).to_ascii_lowercase().contains(&sought));
        if let Some(line) = found {
            self.cursor = line;
        }
        found.is_some()
    }

    /// How many lines `check` has something to say of.
    pub fn warning_count(&self) -> usize {
        self.warnings.len()
    }

    /// Draws the lines around the cursor.
    pub fn draw(&mut self, debugger: &Debugger, canvas: &mut Canvas) -> Captions {
        let session = debugger.session();
        let listing = session.listing();
        let height = canvas.height();
        let next = session.vm().next_instruction();
        let next_line = next.map(|next| listing.line_of(next));
        let expansion = match next {
            Some(next) => expansion(listing, next, height / 2),
            None => Vec::new(),
        };
        let room = height - expansion.len();
        let line_count = listing.source.line_count();
        // An answer's line is best read together with the present one, if both fit.
        if debugger.line_of_interest() == Some(self.cursor)
            && let Some(present) = next_line
            && present.index().abs_diff(self.cursor.index()) < room / 2
        {
            self.scroll = keep_in_view(self.scroll, present.index(), room, line_count);
        }
        self.scroll = keep_in_view(self.scroll, self.cursor.index(), room, line_count);

        let painter = Painter::new(self, debugger, canvas);
        let mut index = 0;
        for line in listing.source.lines().skip(self.scroll).take(height) {
            let is_expanded = next_line == Some(line) && !expansion.is_empty();
            canvas.put(index, painter.line(line, is_expanded));
            canvas.target_row(index, Target::Line(line));
            canvas.target_columns(index, 0, painter.gutter_width(), Target::Gutter(line));
            index += 1;
            if is_expanded {
                for &instruction in &expansion {
                    canvas.put(index, painter.instruction(instruction));
                    index += 1;
                }
            }
        }
        let name = session.launch().file.base_name();
        Captions {
            top: Row::new(name, canvas.theme[Role::Faint]),
            bottom: Row::default(),
        }
    }
}
