//! The words for the lists, as tables whose rows `row N` goes to.

use unicode_width::UnicodeWidthStr;

use super::calls::{call, shown_value};
use crate::commands::List;
use crate::inquiry::call_tree::{CallNode, CallTree, MAX_CALLS};
use crate::inquiry::changes::{Changes, ROWS_AT_EACH_END};
use crate::inquiry::findings::{Finding, Oddity};
use crate::inquiry::hunt::Hunt;
use crate::model::Listing;
use crate::source::Line;
use crate::source::words::{count, grouped};

/// A deeper call is drawn no further to the right than this many levels.
const MAX_INDENTED_LEVELS: usize = 20;

/// What stands in place of the findings when there are none.
pub const NO_FINDINGS: &str = "nothing was odd about the run so far";

/// A list in words.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    pub title: &'static str,
    /// A heading for each cell of a row.
    pub columns: Vec<String>,
    /// One for each row of the list.
    pub rows: Vec<TableRow>,
    /// What is left out, or why it is empty.
    pub note: Option<String>,
}

/// One row of a table.
#[derive(Clone, Debug, PartialEq)]
pub struct TableRow {
    pub cells: Vec<String>,
    /// The line that it is about.
    pub line: Option<Line>,
}

impl Table {
    /// The words for a list.
    pub fn new(list: &List, listing: &Listing) -> Self {
        match list {
            List::Findings(findings) => findings_table(findings, listing),
            List::Calls(tree) => calls_table(tree, listing),
            List::History(changes) => history_table(changes, listing),
            List::Suspects(hunt) => suspects_table(hunt, listing),
        }
    }

    /// As plain lines, with the rows numbered and one of them marked as the present.
    pub(super) fn into_lines(self, present: Option<usize>) -> Vec<String> {
        let mut rows = Vec::new();
        if !self.rows.is_empty() {
            rows.push([vec![" row".into()], self.columns].concat());
        }
        for (index, row) in self.rows.into_iter().enumerate() {
            let mark = if Some(index) == present { '>' } else { ' ' };
            rows.push([vec![format!("{mark}{:>3}", index + 1)], row.cells].concat());
        }
        let mut lines = aligned(&rows);
        lines.extend(self.note);
        lines
    }
}

/// Rows of cells as lines, with two spaces between the columns.
pub fn aligned(rows: &[Vec<String>]) -> Vec<String> {
    let mut widths = vec![0; rows.first().map_or(0, Vec::len)];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.width().max(*width);
        }
    }
    let line = |row: &Vec<String>| {
        let mut line = String::new();
        for (cell, width) in row.iter().zip(&widths) {
            line += cell;
            line += &" ".repeat(width + 2 - cell.width());
        }
        line.trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

fn headings<const N: usize>(names: [&str; N]) -> Vec<String> {
    names.map(String::from).into()
}

fn or_blank(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// What was odd, without its line.
pub fn finding(finding: &Finding, listing: &Listing) -> String {
    let mnemonic = finding
        .instruction
        .map_or("", |id| listing.site(id).mnemonic());
    let named = |variable: &Option<String>| {
        variable
            .as_ref()
            .map_or("a variable".into(), |name| format!("`{name}`"))
    };
    match &finding.oddity {
        Oddity::Wrap { sentence } => format!("{mnemonic} {sentence}"),
        Oddity::Remark(remark) => remark.message.clone(),
        Oddity::Warning(warning) => warning.message.clone(),
        Oddity::LeftOnStack => format!("{mnemonic} left values on the stack that nothing used"),
        Oddity::ReadBeforeStore { variable, .. } => format!(
            "{} was read before anything was stored in it",
            named(variable)
        ),
        Oddity::NeverRead { variable } => {
            format!("what this stored in {} was never read", named(variable))
        }
        Oddity::NeverRan { last_line } if *last_line == finding.line => {
            "this line never ran".into()
        }
        Oddity::NeverRan { last_line } => format!("lines {}-{last_line} never ran", finding.line),
    }
}

/// "line 4: this line never ran"
pub(super) fn finding_with_line(found: &Finding, listing: &Listing) -> String {
    format!("line {}: {}", found.line, finding(found, listing))
}

/// One line about all the findings: the likeliest if it is worth a look, and otherwise their number.
pub fn findings_summary(findings: &[Finding], listing: &Listing) -> Option<String> {
    let first = findings.first()?;
    if first.oddity.is_commonplace() {
        return Some(format!(
            "{}, common in correct programs too",
            count(findings.len(), "small finding")
        ));
    }
    let mut summary = finding_with_line(first, listing);
    if findings.len() > 1 {
        summary += &format!(" (and {} more)", findings.len() - 1);
    }
    Some(summary)
}

fn findings_table(findings: &[Finding], listing: &Listing) -> Table {
    let row = |each: &Finding| TableRow {
        cells: vec![
            each.line.to_string(),
            or_blank(each.step),
            finding(each, listing),
        ],
        line: Some(each.line),
    };
    Table {
        title: "Findings",
        columns: headings(["line", "step", "what was odd"]),
        rows: findings.iter().map(row).collect(),
        note: findings.is_empty().then(|| NO_FINDINGS.into()),
    }
}

fn history_table(changes: &Changes, listing: &Listing) -> Table {
    let mut rows = Vec::new();
    for change in &changes.rows {
        let line = change.instruction.map(|id| listing.line_of(id));
        let mut cells = vec![change.step.to_string(), or_blank(line)];
        for (value, referent) in change.values.iter().zip(&change.referents) {
            cells.push(match value {
                Some(value) => shown_value(value, referent),
                None => "-".into(),
            });
        }
        rows.push(TableRow { cells, line });
    }
    let note = match changes.gap {
        Some(_) => Some(format!(
            "only the first and the last {ROWS_AT_EACH_END} changes are listed"
        )),
        None if rows.is_empty() => Some("it has had no value yet".into()),
        None => None,
    };
    Table {
        title: "History",
        columns: [headings(["step", "line"]), changes.names.clone()].concat(),
        rows,
        note,
    }
}

fn suspects_table(hunt: &Hunt, listing: &Listing) -> Table {
    let row = |line: Line| TableRow {
        cells: vec![
            line.to_string(),
            listing.source.line(line).trim().replace('\t', " "),
        ],
        line: Some(line),
    };
    Table {
        title: "Suspects",
        columns: headings(["line", "source"]),
        rows: hunt
            .suspects
            .iter()
            .map(|suspect| row(suspect.line))
            .collect(),
        note: None,
    }
}

fn calls_table(tree: &CallTree, listing: &Listing) -> Table {
    let row = |(node, guide): (&CallNode, String)| TableRow {
        cells: vec![node.step.to_string(), guide + &call_and_result(node)],
        line: node.entry.map(|entry| listing.line_of(entry)),
    };
    let limit = grouped(MAX_CALLS as u64);
    Table {
        title: "Calls",
        columns: headings(["step", "call"]),
        rows: tree
            .calls
            .iter()
            .zip(guides(&tree.calls))
            .map(row)
            .collect(),
        note: (!tree.is_complete()).then(|| {
            format!("… marks a call whose own calls are folded: at most {limit} are listed")
        }),
    }
}

/// "fib(n=3) → 2"
fn call_and_result(node: &CallNode) -> String {
    let mut text = call(&node.call);
    if let Some(result) = &node.result {
        text += &format!(" → {result}");
    }
    if node.is_folded {
        text += " …";
    }
    text
}

/// For each call, the lines that join it to its caller.
fn guides(calls: &[CallNode]) -> Vec<String> {
    let mut guides = Vec::new();
    // Going upward: for each depth, whether a later call at it hangs from the same caller.
    let mut has_later_sibling: Vec<bool> = Vec::new();
    for node in calls.iter().rev() {
        has_later_sibling.resize(node.depth + 1, false);
        let first_level = node.depth.saturating_sub(MAX_INDENTED_LEVELS) + 1;
        let mut guide = if first_level > 1 {
            format!("({}) ", node.depth)
        } else {
            String::new()
        };
        for &goes_on in has_later_sibling.iter().take(node.depth).skip(first_level) {
            guide += if goes_on { "│ " } else { "  " };
        }
        if node.depth > 0 {
            guide += if has_later_sibling[node.depth] {
                "├ "
            } else {
                "└ "
            };
        }
        has_later_sibling[node.depth] = true;
        guides.push(guide);
    }
    guides.reverse();
    guides
}
