//! The lists and a hunt's result as JSON.

use serde_json::{Map, Value as Json, json};

use super::{call, merge, optional_value, value};
use crate::commands::{List, wording};
use crate::inquiry::call_tree::CallNode;
use crate::inquiry::changes::{Change, Changes};
use crate::inquiry::findings::{Finding, Oddity};
use crate::inquiry::hunt::{Departure, Divergence, Hunt};
use crate::model::Listing;

pub fn list(list: &List, listing: &Listing) -> Json {
    match list {
        List::Findings(findings) => {
            let findings = findings.iter().map(|each| finding(each, listing));
            json!({"findings": Json::from_iter(findings)})
        }
        List::Calls(tree) => {
            let calls = tree.calls.iter().map(call_node);
            json!({"calls": Json::from_iter(calls), "complete": tree.is_complete()})
        }
        List::History(changes) => {
            let rows = changes.rows.iter().map(|row| change(row, changes, listing));
            json!({"history": Json::from_iter(rows), "complete": changes.gap.is_none()})
        }
        List::Suspects(found) => hunt(found, |_| false),
    }
}

fn finding(finding: &Finding, listing: &Listing) -> Json {
    let kind = match finding.oddity {
        Oddity::Wrap { .. } => "wrap",
        Oddity::Remark(_) => "microcode",
        Oddity::Warning(_) => "warning",
        Oddity::LeftOnStack => "left-on-stack",
        Oddity::ReadBeforeStore { .. } => "read-before-store",
        Oddity::NeverRead { .. } => "never-read",
        Oddity::NeverRan { .. } => "never-ran",
    };
    let mut object = json!({
        "kind": kind,
        "line": finding.line,
        "step": finding.step,
        "message": wording::finding(finding, listing),
    });
    match &finding.oddity {
        Oddity::Remark(remark) => object["code"] = json!(remark.code),
        Oddity::Warning(warning) => object["code"] = json!(warning.code),
        Oddity::NeverRan { last_line } => object["end_line"] = json!(last_line),
        _ => {}
    }
    object
}

fn call_node(node: &CallNode) -> Json {
    let mut object = call(&node.call);
    let rest = json!({
        "result": optional_value(&node.result),
        "depth": node.depth,
        "step": node.step,
        "end": node.end,
        "folded": node.is_folded,
    });
    merge(&mut object, rest);
    object
}

/// `value` is that of the first name.
fn change(row: &Change, changes: &Changes, listing: &Listing) -> Json {
    let names = changes.names.iter().cloned();
    let values: Map<String, Json> = names.zip(row.values.iter().map(optional_value)).collect();
    json!({
        "step": row.step,
        "line": row.instruction.map(|instruction| listing.line_of(instruction)),
        "value": optional_value(&row.values[0]),
        "values": values,
    })
}

/// A hunt's result. `is_revealed` says by its index whether a suspect's change may be shown.
pub fn hunt(hunt: &Hunt, is_revealed: impl Fn(usize) -> bool) -> Json {
    let mut suspects = Vec::new();
    for (index, suspect) in hunt.suspects.iter().enumerate() {
        let mut object = json!({"line": suspect.line, "cases": hunt.case_count});
        if is_revealed(index) {
            object["change"] = wording::change(&suspect.mend.change).into();
            object["mended"] = suspect.mend.text.as_str().into();
        }
        suspects.push(object);
    }
    let failure = hunt.failure.as_ref();
    json!({
        "right": failure.is_none(),
        "complete": hunt.is_complete,
        "difference": failure.map(|failure| json!({"step": failure.step, "line": failure.line})),
        "suspects": suspects,
        "depends_on": failure.map_or(&[][..], |failure| &failure.feeding),
        "tried": hunt.tried,
    })
}

pub fn departure(departure: &Departure) -> Json {
    let mut object = match &departure.divergence {
        Divergence::Variable { name, own, mended } => {
            json!({"kind": "variable", "name": name, "value": value(own), "mended": value(mended)})
        }
        Divergence::WorkingValues { own, mended } => json!({
            "kind": "stack",
            "value": Json::from_iter(own.iter().map(value)),
            "mended": Json::from_iter(mended.iter().map(value)),
        }),
        Divergence::Path { own, mended } => json!({"kind": "path", "value": own, "mended": mended}),
        Divergence::Output { own, mended } => json!({
            "kind": "output",
            "value": String::from_utf8_lossy(own),
            "mended": String::from_utf8_lossy(mended),
        }),
        Divergence::Stuck => json!({"kind": "stuck"}),
    };
    object["step"] = departure.step.into();
    object
}
