//! Turns lines of the source into rows, with all that stands beside them.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::SourcePane;
use crate::commands::Debugger;
use crate::inquiry::why::Story;
use crate::model::{InstructionId, Listing, SiteRole, Value};
use crate::session::Session;
use crate::source::Line;
use crate::timeline::Status;
use crate::tui::settings::{Role, Theme};
use crate::tui::widgets::row::{PLAIN, Row};
use crate::tui::widgets::syntax::Highlighter;
use crate::tui::workspace::panes::Canvas;

/// From this width on, addresses and bytecode stand beside the source.
const WIDE: usize = 72;

const ADDRESS_WIDTH: usize = 5;
const BYTES_WIDTH: usize = 12;
const COUNT_WIDTH: usize = 6;

/// Where the instructions that a statement became start, if there is room for them.
const GENERATED_COLUMN: usize = 18;
const MAX_GENERATED_SHOWN: usize = 20;

/// What is the same for all the lines of one picture.
pub struct Painter<'a> {
    pane: &'a SourcePane,
    debugger: &'a Debugger,
    session: &'a Session,
    listing: &'a Listing,
    theme: &'a Theme,
    width: usize,
    /// Of the longest line number.
    digits: usize,
    shows_bytes: bool,
    shows_cursor: bool,
    breakpoints: HashSet<Line>,
    /// The lines that have given a warning as they ran.
    warned: HashSet<Line>,
    /// The lines that the last answer is about.
    pointed_at: Option<RangeInclusive<Line>>,
}

/// The sign before a line's number, and the look of the whole line if that stands out.
struct Marker {
    sign: &'static str,
    highlight: Option<Role>,
}

impl<'a> Painter<'a> {
    /// Looks up what the lines will need.
    pub fn new<'c: 'a>(pane: &'a SourcePane, debugger: &'a Debugger, canvas: &Canvas<'c>) -> Self {
        let session = debugger.session();
        let listing = session.listing();
        let has_bytes = listing
            .sites
            .iter()
            .take(2)
            .any(|site| !site.bytes.is_empty());
        let breakpoints = session.breakpoints().iter();
        let warnings = session.timeline().warnings().iter();
        Self {
            pane,
            debugger,
            session,
            listing,
            theme: canvas.theme,
            width: canvas.width(),
            digits: listing.source.line_count().to_string().len().max(2),
            shows_bytes: has_bytes && canvas.width() >= WIDE && !canvas.is_projecting,
            shows_cursor: canvas.is_focused,
            breakpoints: breakpoints
                .flat_map(|breakpoint| breakpoint.lines(listing))
                .collect(),
            pointed_at: lines_pointed_at(debugger),
            warned: warnings
                .map(|warning| listing.line_of(warning.instruction))
                .collect(),
        }
    }

    /// The columns of the flag, the marker, the number and a blank.
    pub fn gutter_width(&self) -> usize {
        self.digits + 3
    }

    /// A line. One that is expanded has its instructions on rows of their own.
    pub fn line(&self, line: Line, is_expanded: bool) -> Row {
        let marker = self.marker(line);
        let has_cursor = self.shows_cursor && self.pane.cursor == line;
        let number_role = if has_cursor {
            Role::Cursor
        } else {
            Role::Faint
        };
        let mut row = Row::new(marker.sign, self.theme[Role::Title]);
        row.push(
            format!("{line:>digits$}", digits = self.digits),
            self.theme[number_role],
        );
        row.push(" ", PLAIN);
        row.append(self.count(line));

        let mut instructions = Vec::new();
        if !is_expanded {
            instructions.extend(self.listing.instructions_on(line).take(MAX_GENERATED_SHOWN));
        }
        row.append(self.bytecode(&instructions));
        // The flag takes the first column.
        let width = self.width.saturating_sub(1);
        row.append(self.text(line, &instructions, width.saturating_sub(row.width())));
        if let Some(role) = marker.highlight {
            row = row.padded_to(width).painted(self.theme[role]);
        }
        self.flag(line).followed_by(row)
    }

    /// One of the instructions below the statement that is running.
    pub fn instruction(&self, instruction: InstructionId) -> Row {
        let count_width = if self.pane.shows_counts {
            COUNT_WIDTH
        } else {
            0
        };
        let mut row = Row::default().padded_to(self.gutter_width() + count_width);
        row.append(self.bytecode(&[instruction]));
        row.push("│", self.theme[Role::Faint]);
        let text = self.listing.site(instruction).text;
        if self.session.vm().next_instruction() == Some(instruction) {
            let (sign, role) = self.look_of_next();
            row.with(format!("{sign} {text} "), self.theme[role])
        } else {
            row.with(format!("  {text}"), PLAIN)
        }
    }

    fn look_of_next(&self) -> (&'static str, Role) {
        match self.debugger.status() {
            Status::Fault(_) => ("✗", Role::FaultLine),
            _ => ("▶", Role::NextLine),
        }
    }

    fn marker(&self, line: Line) -> Marker {
        let vm = self.session.vm();
        let is_here = |instruction: Option<InstructionId>| {
            instruction.is_some_and(|instruction| self.listing.line_of(instruction) == line)
        };
        let just_run = self
            .session
            .timeline()
            .last_step()
            .map(|last| last.instruction);
        if is_here(vm.next_instruction()) {
            let (sign, role) = self.look_of_next();
            Marker {
                sign,
                highlight: Some(role),
            }
        } else if vm.interpreted_listing().is_none()
            && is_here(vm.frame_site(self.session.selected_frame()))
        {
            Marker {
                sign: "▷",
                highlight: Some(Role::CallLine),
            }
        } else if self.is_pointed_at(line) {
            Marker {
                sign: " ",
                highlight: Some(Role::AnswerLine),
            }
        } else if is_here(just_run) {
            Marker {
                sign: "·",
                highlight: None,
            }
        } else {
            Marker {
                sign: " ",
                highlight: None,
            }
        }
    }

    fn is_pointed_at(&self, line: Line) -> bool {
        self.pointed_at
            .as_ref()
            .is_some_and(|lines| lines.contains(&line))
    }

    fn flag(&self, line: Line) -> Row {
        if self.breakpoints.contains(&line) {
            Row::new("●", self.theme[Role::Breakpoint])
        } else if self.is_pointed_at(line) {
            Row::new("»", self.theme[Role::AnswerLine])
        } else if self.pane.warnings.contains_key(&line) || self.warned.contains(&line) {
            Row::new("!", self.theme[Role::Warning])
        } else {
            Row::plain(" ")
        }
    }

    fn count(&self, line: Line) -> Row {
        if !self.pane.shows_counts {
            return Row::default();
        }
        let Some(runs) = self.debugger.runs_of_line(line) else {
            return Row::default().padded_to(COUNT_WIDTH);
        };
        let role = if runs == 0 { Role::Warning } else { Role::Good };
        let text = format!("{:>width$} ", abbreviated(runs), width = COUNT_WIDTH - 1);
        Row::new(text, self.theme[role])
    }

    /// The address of the first of a row's instructions, with its bytes if it is the only one.
    fn bytecode(&self, instructions: &[InstructionId]) -> Row {
        if !self.shows_bytes {
            return Row::default();
        }
        let mut text = String::new();
        if let Some(&first) = instructions.first() {
            text += &self.address(first);
        }
        if let &[only] = instructions {
            let bytes = self.listing.site(only).bytes;
            let gap = if bytes.len() * 3 > BYTES_WIDTH {
                ""
            } else {
                " "
            };
            for byte in bytes {
                text += &format!("{byte:02X}{gap}");
            }
        }
        Row::new(text, self.theme[Role::Faint]).padded_to(ADDRESS_WIDTH + BYTES_WIDTH)
    }

    /// In the base that the program counter is shown in.
    fn address(&self, instruction: InstructionId) -> String {
        let address = self.listing.site(instruction).address;
        let registers = self.session.vm().registers();
        match registers.first().map(|counter| &counter.value) {
            Some(Value::Address(_)) => format!("{:04X} ", address.offset()),
            // Opcodes are known in hex, and they are addresses here.
            _ if self.session.launch().is_microcode() => format!(" {:03X} ", address.offset()),
            _ => format!("{address:>4} "),
        }
    }

    /// The line's own text, and after it the instructions if they aren't what it says.
    fn text(&self, line: Line, instructions: &[InstructionId], room: usize) -> Row {
        let highlighter = Highlighter {
            theme: self.theme,
            comment: self.session.launch().machine.comment,
            sought: &self.pane.sought,
        };
        let mnemonics = self.listing.mnemonic_offsets(line);
        let text = highlighter.row(self.listing.source.line(line), &mnemonics, room);

        let sites = instructions.iter().map(|&id| self.listing.site(id));
        let is_generated = sites.clone().any(|site| site.role == SiteRole::Generated);
        let column = (text.width() + 2).max(GENERATED_COLUMN.min(room * 2 / 5));
        let has_room_for_a_mnemonic = column + 6 <= room;
        if !is_generated || !has_room_for_a_mnemonic {
            return text;
        }
        let generated: Vec<&str> = sites.map(|site| site.text).collect();
        text.padded_to(column)
            .with(generated.join("; "), self.theme[Role::Faint])
    }
}

/// A hunt's suspect stays marked while the user steps about, unless a later answer names a line.
fn lines_pointed_at(debugger: &Debugger) -> Option<RangeInclusive<Line>> {
    let suspects = debugger.suspect_lines();
    let in_story = debugger.story().and_then(Story::instruction);
    let in_story = in_story.map(|instruction| debugger.session().listing().line_of(instruction));
    let Some(line) = debugger.line_of_interest().or(in_story) else {
        return suspects;
    };
    match suspects {
        Some(suspects) if suspects.contains(&line) => Some(suspects),
        _ => Some(line..=line),
    }
}

/// In at most five columns.
fn abbreviated(runs: u64) -> String {
    match runs {
        0..10_000 => format!("{runs}×"),
        10_000..1_000_000 => format!("{}k×", runs / 1000),
        1_000_000..1_000_000_000 => format!("{}M×", runs / 1_000_000),
        _ => format!("{}G×", runs / 1_000_000_000),
    }
}
