//! The words below the panes: what the next instruction will do, and whatever else needs saying.

use crate::debugger::Story;
use crate::model::Fault;
use crate::timeline::Status;
use crate::tui::keymap::Action;
use crate::tui::preferences::Preferences;
use crate::tui::prompt::Purpose;
use crate::tui::row::{PLAIN, Row};
use crate::tui::theme::Role;
use crate::tui::workspace::Workspace;

const MAX_NOTICE_LINES: usize = 100;

pub fn rows(workspace: &Workspace, preferences: &Preferences, width: usize) -> Vec<Row> {
    let (session, theme) = (&workspace.session, preferences.theme());
    let mut paragraphs = Vec::new();
    if let Some(prompt) = workspace
        .prompt
        .as_ref()
        .filter(|prompt| !prompt.offered.is_empty())
    {
        paragraphs.push(
            Row::of(prompt.offered.join("  "), theme[Role::Notice])
                .fitted_to(2 * width.saturating_sub(16)),
        );
    }
    if let Some((role, text)) = &workspace.notice {
        let style = if text.contains('\n') {
            PLAIN
        } else {
            theme[*role]
        };
        paragraphs.extend(
            text.lines()
                .take(MAX_NOTICE_LINES)
                .map(|line| Row::of(line, style)),
        );
    }
    if let Some(story) = &session.story {
        paragraphs.extend(why(story, preferences));
    } else if let Some(mark) = session.mark_here().filter(|mark| !mark.caption.is_empty()) {
        paragraphs.push(Row::of("◆ ", theme[Role::Label]).and(&mark.caption, theme[Role::Title]));
        // A caption is what the audience should read, so where rows are few it has them all.
        paragraphs.extend(
            status(workspace, preferences)
                .into_iter()
                .filter(|_| width >= 72 || session.timeline.status() != Status::Paused),
        );
    } else {
        paragraphs.extend(
            session
                .mark_here()
                .map(|mark| Row::of(format!("◆ {}", mark.name), theme[Role::Label])),
        );
        paragraphs.extend(status(workspace, preferences));
        paragraphs.extend(
            warning(workspace).map(|text| Row::of("! ", theme[Role::Warning]).and(text, PLAIN)),
        );
    }
    let wrapped = paragraphs
        .into_iter()
        .flat_map(|paragraph| paragraph.wrapped(width.saturating_sub(2), 0));
    wrapped.map(|row| Row::of(" ", PLAIN).then(row)).collect()
}

fn status(workspace: &Workspace, preferences: &Preferences) -> Vec<Row> {
    let (session, theme, keymap) = (&workspace.session, preferences.theme(), &preferences.keymap);
    let next = session.vm().next_instruction();
    let name = Row::of(
        next.map_or("", |next| session.listing().site(next).mnemonic()),
        theme[Role::Mnemonic].patch(theme[Role::Key]),
    );
    match session.timeline.status() {
        Status::Paused => vec![name.and(format!(" {}", session.vm().effect().sentence), PLAIN)],
        Status::NeedsInput
            if workspace
                .prompt
                .as_ref()
                .is_some_and(|prompt| prompt.purpose == Purpose::Input) =>
        {
            vec![name.and(" waits for input: type a line and press Enter. Ctrl-D ends the input, and Esc leaves this for later.", PLAIN)]
        }
        Status::NeedsInput => {
            vec![name.and(
                format!(
                    " will read input: press {} and type it",
                    keymap.first_key(Action::Step)
                ),
                PLAIN,
            )]
        }
        Status::Ended => {
            let result = session
                .vm()
                .result()
                .map(|value| format!(" with the result {value}"))
                .unwrap_or_default();
            let advice = format!(
                " Every step is still there: {} goes back.",
                keymap.first_key(Action::Back)
            );
            vec![
                Row::of(format!("The program has ended{result}."), theme[Role::Good])
                    .and(advice, PLAIN),
            ]
        }
        Status::Fault(Fault { message, hint, .. }) => {
            let place = next
                .map(|next| format!(" at {}", session.listing().place_name(next)))
                .unwrap_or_default();
            let hint = hint
                .iter()
                .map(|hint| Row::of(format!("hint: {hint}"), PLAIN));
            [Row::of(
                format!("Fault{place}: {message}"),
                theme[Role::Error],
            )]
            .into_iter()
            .chain(hint)
            .collect()
        }
    }
}

/// About the line that the cursor is on, or else about the step just run.
fn warning(workspace: &Workspace) -> Option<String> {
    let (session, line) = (&workspace.session, workspace.cursors.line);
    let just_run = session.timeline.last_step().map(|last| last.instruction);
    let mut given = session.timeline.warnings().iter();
    let at_run_time = given.find(|warning| {
        session.listing().line_of(warning.instruction) == crate::source::Line::new(line)
            || Some(warning.instruction) == just_run
    });
    let foreseen = workspace
        .warnings
        .get(&line)
        .filter(|_| !matches!(session.timeline.status(), Status::Fault(_)));
    let (message, hint) = at_run_time
        .map(|warning| (&warning.cause.message, &warning.cause.hint))
        .or(foreseen.map(|warning| (&warning.message, &warning.hint)))?;
    Some(
        hint.iter()
            .fold(message.clone(), |text, hint| format!("{text}; {hint}")),
    )
}

fn why(story: &Story, preferences: &Preferences) -> Vec<Row> {
    let theme = preferences.theme();
    let keys = [Action::FollowFirst, Action::FollowSecond]
        .map(|action| preferences.keymap.first_key(action));
    let leads =
        story.leads.iter().zip(keys).map(|(lead, key)| {
            Row::of(format!("[{key}] "), theme[Role::Key]).and(&lead.text, PLAIN)
        });
    let route = story
        .route
        .iter()
        .map(|route| Row::of(format!("It was then {route}."), theme[Role::Faint]));
    [Row::of(&story.origin, theme[Role::Title])]
        .into_iter()
        .chain(leads)
        .chain(route)
        .collect()
}
