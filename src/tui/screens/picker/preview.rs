//! The start of the selected program.

use ratatui::layout::Rect;

use super::Choice;
use crate::tui::settings::Theme;
use crate::tui::widgets::row::Row;
use crate::tui::widgets::syntax::Highlighter;

/// At least enough rows to fill an area, if the program is that long.
pub fn rows(choice: &Choice, theme: &Theme, area: Rect) -> Vec<Row> {
    let width = usize::from(area.width);
    let launch = &choice.launch;
    let listing = choice.listing();
    let source = match &listing {
        Some(listing) => listing.source.clone(),
        None => launch.file.to_source(),
    };
    let comment = launch.machine.comment;
    let highlighter = Highlighter {
        theme,
        comment,
        sought: "",
    };
    let mut rows = Vec::new();
    for line in source.lines().take(area.height.into()) {
        let text = source.line(line);
        let mnemonics = match &listing {
            Some(listing) => listing.mnemonic_offsets(line),
            None => Vec::new(),
        };
        let row = highlighter.row(text, &mnemonics, width);
        // The comments at the top say what the program is, so they are worth reading whole.
        if comment.is_some_and(|marker| text.starts_with(marker)) {
            rows.extend(row.wrapped(width, 2));
        } else {
            rows.push(row);
        }
    }
    rows
}
