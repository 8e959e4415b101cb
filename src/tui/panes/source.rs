//! The source, with the next instruction, the one just run, breakpoints and warnings.

use std::collections::HashSet;
use std::path::Path;

use ratatui::layout::Rect;

use super::{Canvas, Captions};
use crate::model::{Listing, SiteRole, Value};
use crate::timeline::Status;
use crate::tui::row::{PLAIN, Row, line_of, scrolled};
use crate::tui::syntax::Highlighter;
use crate::tui::theme::{Role, Theme};
use crate::tui::workspace::{Target, Workspace};

/// From this width on, addresses and bytecode stand beside the source.
const WIDE: usize = 72;
const BYTES_COLUMN: usize = 12;
/// Where a statement's instructions start, if there is room for them.
const EXPANSION_COLUMN: usize = 18;

struct Lines<'a> {
    workspace: &'a Workspace,
    listing: &'a Listing,
    theme: &'a Theme,
    width: usize,
    digits: usize,
    shows_bytes: bool,
    shows_cursor: bool,
    next: Option<usize>,
    breakpoints: HashSet<usize>,
    warned: HashSet<usize>,
}

pub fn draw(workspace: &mut Workspace, canvas: &mut Canvas) -> Captions {
    let listing = workspace.session.program.listing.clone();
    let (count, height, next) = (
        listing.source.line_count(),
        canvas.height(),
        workspace.session.vm().next_instruction(),
    );
    let next_line = next.map(|next| listing.line_of(next));
    let expansion = next
        .map(|next| expansion(&listing, next.index(), height / 2))
        .unwrap_or_default();
    let cursors = &mut workspace.cursors;
    cursors.first_line = scrolled(
        cursors.first_line,
        cursors.line - 1,
        height - expansion.len(),
        count,
    );

    let (session, first) = (&workspace.session, workspace.cursors.first_line + 1);
    let lines = Lines {
        workspace,
        listing: &listing,
        theme: canvas.theme,
        width: canvas.width(),
        digits: count.to_string().len().max(2),
        shows_bytes: canvas.width() >= WIDE
            && !canvas.is_projecting
            && listing
                .sites
                .iter()
                .take(2)
                .any(|site| !site.bytes.is_empty()),
        shows_cursor: canvas.is_focused,
        next: next.map(|id| id.index()),
        breakpoints: session
            .stops
            .breakpoints()
            .iter()
            .flat_map(|breakpoint| breakpoint.lines(&listing))
            .collect(),
        warned: session
            .timeline
            .warnings()
            .iter()
            .map(|warning| listing.line_of(warning.instruction).number())
            .collect(),
    };
    let mut index = 0;
    for line in (first..=count).take(height) {
        let is_expanded =
            next_line == Some(crate::source::Line::new(line)) && !expansion.is_empty();
        canvas.put(
            index,
            lines.line(line, is_expanded),
            Some(Target::Line(line)),
        );
        let row = line_of(canvas.area, index);
        canvas.targets.push((
            Rect {
                width: row.width.min(lines.digits as u16 + 3),
                ..row
            },
            Target::Gutter(line),
        ));
        index += 1;
        for &instruction in expansion.iter().filter(|_| is_expanded) {
            canvas.put(index, lines.instruction(instruction), None);
            index += 1;
        }
    }
    let name = Path::new(&listing.source.name)
        .file_name()
        .unwrap_or_default();
    Captions {
        top: name.to_string_lossy().into(),
        bottom: Row::default(),
    }
}

/// Up to `rows` of the instructions around this one, if its statement became several.
fn expansion(listing: &Listing, instruction: usize, rows: usize) -> Vec<usize> {
    let site = listing.site(crate::model::InstructionId::new(instruction));
    let is_sibling = |&other: &usize| {
        other < listing.sites.len() && {
            let other = listing.site(crate::model::InstructionId::new(other));
            other.role == SiteRole::Generated && other.span == site.span
        }
    };
    if !is_sibling(&instruction) || rows < 2 {
        return Vec::new();
    }
    let after = (instruction + 1..)
        .take(rows)
        .take_while(is_sibling)
        .count();
    let before = (0..instruction)
        .rev()
        .take_while(is_sibling)
        .take((rows - 1).saturating_sub(after.min(rows / 2)))
        .count();
    let siblings: Vec<usize> = (instruction - before..=instruction + after)
        .take(rows)
        .collect();
    if siblings.len() > 1 {
        siblings
    } else {
        Vec::new()
    }
}

impl Lines<'_> {
    fn next_style(&self) -> (&'static str, Role) {
        match self.workspace.session.timeline.status() {
            Status::Fault(_) => ("✗", Role::FaultLine),
            _ => ("▶", Role::NextLine),
        }
    }

    fn line(&self, line: usize, is_expanded: bool) -> Row {
        let (session, theme, listing) = (&self.workspace.session, self.theme, self.listing);
        let is_here = |instruction: Option<usize>| {
            instruction.is_some_and(|instruction| {
                listing.line_of(crate::model::InstructionId::new(instruction))
                    == crate::source::Line::new(line)
            })
        };
        let (marker, highlight) = if is_here(self.next) {
            (self.next_style().0, Some(self.next_style().1))
        } else if is_here(
            session
                .vm()
                .frame_site(crate::model::FrameId::new(session.selected_frame()))
                .map(|id| id.index()),
        ) {
            ("▷", Some(Role::CallLine))
        } else {
            (
                if is_here(
                    session
                        .timeline
                        .last_step()
                        .map(|last| last.instruction.index()),
                ) {
                    "·"
                } else {
                    " "
                },
                None,
            )
        };
        let flag = if self.breakpoints.contains(&line) {
            Row::of("●", theme[Role::Breakpoint])
        } else {
            let has_warning =
                self.workspace.warnings.contains_key(&line) || self.warned.contains(&line);
            Row::of(if has_warning { "!" } else { " " }, theme[Role::Warning])
        };
        let has_cursor =
            self.shows_cursor && self.workspace.cursors.line == line && highlight.is_none();
        let number = format!("{line:>digits$}", digits = self.digits);
        let mut row = Row::of(marker, theme[Role::Title])
            .and(
                number,
                theme[if has_cursor {
                    Role::Cursor
                } else {
                    Role::Faint
                }],
            )
            .and(" ", PLAIN);
        if self.workspace.shows_counts {
            let runs = session.runs_of_line(line);
            row.add(
                format!("{:>5} ", runs.map(abbreviated).unwrap_or_default()),
                theme[if runs == Some(0) {
                    Role::Warning
                } else {
                    Role::Good
                }],
            );
        }
        let mut instructions = listing
            .instructions_on(crate::source::Line::new(line))
            .iter()
            .copied();
        row = row.then(
            self.bytes(
                instructions
                    .clone()
                    .next()
                    .map(|id| id.index())
                    .filter(|_| !is_expanded),
                instructions.len() == 1,
            ),
        );

        let room = self.width.saturating_sub(row.width() + 1);
        let start = listing
            .source
            .line_span(crate::source::Line::new(line))
            .start;
        let starts: Vec<usize> = instructions
            .clone()
            .take(100)
            .map(|instruction| listing.site(instruction).span.start)
            .collect();
        let highlighter = Highlighter {
            theme,
            comment: session.launch.machine.comment,
            sought: &self.workspace.sought,
        };
        let mut text = highlighter.row(
            listing.source.line(crate::source::Line::new(line)),
            room,
            |at| starts.contains(&(start + at)),
        );
        if !is_expanded
            && instructions
                .clone()
                .any(|instruction| listing.site(instruction).role == SiteRole::Generated)
        {
            let became: Vec<&str> = instructions
                .by_ref()
                .take(20)
                .map(|instruction| &*listing.site(instruction).text)
                .collect();
            let column = (text.width() + 2).max(EXPANSION_COLUMN.min(room * 2 / 5));
            if column + 6 <= room {
                text = text
                    .padded_to(column)
                    .and(became.join("; "), theme[Role::Faint]);
            }
        }
        let row = row.then(text);
        flag.then(match highlight {
            Some(role) => row
                .padded_to(self.width.saturating_sub(1))
                .painted(theme[role]),
            None => row,
        })
    }

    fn bytes(&self, instruction: Option<usize>, is_alone: bool) -> Row {
        let Some(site) = instruction
            .map(|instruction| {
                self.listing
                    .site(crate::model::InstructionId::new(instruction))
            })
            .filter(|_| self.shows_bytes)
        else {
            return Row::default().padded_to(if self.shows_bytes {
                5 + BYTES_COLUMN
            } else {
                0
            });
        };
        // In the base that the program counter is shown in.
        let is_hex = self
            .workspace
            .session
            .vm()
            .registers()
            .first()
            .is_some_and(|pc| matches!(pc.value, Value::Address(_)));
        let address = if is_hex {
            format!("{:04X} ", site.address.offset())
        } else {
            format!("{:>4} ", site.address)
        };
        let gap = if site.bytes.len() * 3 > BYTES_COLUMN {
            ""
        } else {
            " "
        };
        let bytes: String = site
            .bytes
            .iter()
            .filter(|_| is_alone)
            .map(|byte| format!("{byte:02X}{gap}"))
            .collect();
        Row::of(address + &bytes, self.theme[Role::Faint]).padded_to(5 + BYTES_COLUMN)
    }

    /// One of the instructions below the statement that is running.
    fn instruction(&self, instruction: usize) -> Row {
        let is_next = self.next == Some(instruction);
        let margin = Row::default()
            .padded_to(self.digits + 3 + if self.workspace.shows_counts { 6 } else { 0 });
        let row = margin
            .then(self.bytes(Some(instruction), true))
            .and("│", self.theme[Role::Faint]);
        let text = self
            .listing
            .site(crate::model::InstructionId::new(instruction))
            .text;
        match is_next {
            true => row.and(
                format!("{} {text} ", self.next_style().0),
                self.theme[self.next_style().1],
            ),
            false => row.and(format!("  {text}"), PLAIN),
        }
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
