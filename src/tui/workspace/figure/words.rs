//! The words under a figure's panes. None of them names a key.

use crate::commands::Debugger;
use crate::commands::wording::{self, Outlook, StoryText};
use crate::timeline::Status;
use crate::tui::settings::{Role, Theme};
use crate::tui::widgets::row::{PLAIN, Row};

/// The answer to a "why" or else the caption, and what comes next unless that is being asked.
pub fn rows(debugger: &Debugger, theme: &Theme, width: usize) -> Vec<Row> {
    let session = debugger.session();
    let mut paragraphs = Vec::new();
    if let Some(story) = debugger.story()
        && story.step() == session.step()
    {
        let text = StoryText::new(story, session);
        paragraphs.push(Row::new(text.origin, theme[Role::Title]));
        paragraphs.extend(
            text.leads
                .iter()
                .map(|lead| Row::plain(format!("  {lead}"))),
        );
    } else {
        paragraphs.extend(caption(debugger, theme));
        paragraphs.extend(outlook(debugger, theme));
    }
    let wrapped = paragraphs
        .into_iter()
        .flat_map(|paragraph| paragraph.wrapped(width.saturating_sub(2), 0));
    wrapped.map(Row::indented).collect()
}

/// One that has stayed on from an earlier step would read as being about this one.
fn caption(debugger: &Debugger, theme: &Theme) -> Option<Row> {
    let mark = debugger.shown_mark()?;
    if mark.step != debugger.session().step() || mark.caption.is_empty() {
        return None;
    }
    Some(Row::new("◆ ", theme[Role::Label]).with(&mark.caption, theme[Role::Title]))
}

fn outlook(debugger: &Debugger, theme: &Theme) -> Vec<Row> {
    if debugger.hides_next() {
        let question = debugger.open_question().map(wording::prediction::question);
        return Vec::from_iter(question.map(|question| Row::new(question, theme[Role::Title])));
    }
    let outlook = Outlook::of(debugger);
    let mut sentence = Row::default();
    if let Some(mnemonic) = outlook.mnemonic {
        sentence.push(
            format!("{mnemonic} "),
            theme[Role::Mnemonic].patch(theme[Role::Key]),
        );
    }
    let style = match debugger.status() {
        Status::Fault(_) => theme[Role::Error],
        Status::Ended => theme[Role::Good],
        Status::Paused | Status::NeedsInput => PLAIN,
    };
    let mut rows = vec![sentence.with(outlook.text, style)];
    rows.extend(outlook.hint.map(Row::plain));
    rows
}
