//! A run as one HTML file that needs nothing else.
//!
//! The page runs no machine. It holds what each step shows, and the scripts in `web` draw that.

mod data;
mod lesson;
mod listings;
mod output;
mod scene;
mod walk;

use anyhow::Result;
use serde::Serialize;

use self::data::Span;
use self::output::Output;
use self::walk::Walk;
use super::Steps;
use super::markup::{embedded_json, escaped};
use crate::commands::{Coverage, Debugger, Ending, wording};
use crate::session::Session;
use crate::source::words::visible;
use crate::timeline::{Host, Status};

/// How each of these files starts.
pub const SIGNATURE: &str = "<!DOCTYPE html>\n<html lang=\"en\" class=\"stackstep\">";

/// The page can load nothing and send nothing.
const POLICY: &str =
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

const STYLE: &str = include_str!("web/page.css");
const BODY: &str = include_str!("web/page.html");

/// They become one module, so each sees what those before it declare.
const SCRIPTS: [&str; 8] = [
    include_str!("web/data.js"),
    include_str!("web/places.js"),
    include_str!("web/panes.js"),
    include_str!("web/stack.js"),
    include_str!("web/layout.js"),
    include_str!("web/questions.js"),
    include_str!("web/narration.js"),
    include_str!("web/main.js"),
];

/// A page's colours.
#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Scheme {
    Light,
    Dark,
}

/// A finished page.
pub struct Page {
    pub html: String,
    pub coverage: Coverage,
}

/// The page for a session. It opens at the present step, or as near to that as it has.
pub fn of(
    session: &Session,
    steps: Option<Steps>,
    scheme: Option<Scheme>,
    host: &mut dyn Host,
) -> Result<Page> {
    let steps = steps.unwrap_or(Steps::around(session.step()));
    let mut walk = Walk::through(session, steps, host)?;
    let calls = calls(&mut walk.debugger, host)?;
    let rerun = walk.debugger.session();
    let coverage = Coverage {
        first: steps.first,
        last: rerun.step(),
        ending: match rerun.status() {
            Status::Paused => Ending::Cut,
            Status::NeedsInput => Ending::NeedsInput,
            Status::Ended | Status::Fault(_) => Ending::Over,
        },
        marks_left_out: session.all_marks().count() - walk.marks.len(),
    };

    let output = Output::new(rerun.timeline().output(), walk.scenes[0].printed);
    let of_marks = walk.marks.iter_mut().map(|mark| &mut mark.scene);
    for scene in walk.scenes.iter_mut().chain(of_marks) {
        scene.printed = output.length_at(scene.printed);
    }
    let panels = session
        .vm()
        .panels()
        .into_iter()
        .map(|panel| data::PanelInfo {
            title: panel.title,
            is_prominent: panel.prominent,
        });
    let run = data::Run {
        title: visible(session.title()),
        machine: session.launch().machine.title,
        theme: scheme,
        first: steps.first,
        opening: session.step(),
        cut: wording::end_of_page(&coverage).map(String::from),
        folds_preambles: session.folds_preambles(),
        listings: listings::of(session, &walk.scenes),
        panels: panels.collect(),
        calls,
        marks: walk.marks,
        questions: walk.questions,
        output: output.text,
        parts: walk.parts.all,
        changes: data::changes(&walk.scenes),
    };
    Ok(Page {
        html: html(&run),
        coverage,
    })
}

fn calls(debugger: &mut Debugger, host: &mut dyn Host) -> Result<Vec<data::Call>> {
    let mut calls = Vec::new();
    for node in debugger.call_tree(host)?.calls {
        let more = if node.is_folded { " …" } else { "" };
        calls.push(data::Call {
            text: visible(&wording::call(&node.call)) + more,
            depth: node.depth,
            step: node.step,
            end: node.end,
            result: node.result.map(|result| visible(&result.to_string())),
        });
    }
    Ok(calls)
}

fn html(run: &data::Run) -> String {
    let title = escaped(&run.title);
    let data = embedded_json(run);
    let script = SCRIPTS.join("\n");
    format!(
        r#"{SIGNATURE}
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<link rel="icon" href="data:,">
<title>{title} · stackstep</title>
<style>
{STYLE}</style>
</head>
<body>
{BODY}<script type="application/json" id="data">{data}</script>
<script type="module">
{script}</script>
</body>
</html>
"#
    )
}

/// Adds text to a row. It joins the last span if that has its style.
fn push_span(spans: &mut Vec<Span>, style: &'static str, text: &str) {
    let text = visible(text);
    match spans.last_mut() {
        Some(Span(last_style, last_text)) if *last_style == style => *last_text += &text,
        _ => spans.push(Span(style, text)),
    }
}
