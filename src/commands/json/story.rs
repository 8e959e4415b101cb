//! The answer to a "why" as JSON.

use serde_json::{Value as Json, json};

use super::{call, merge, value};
use crate::inquiry::why::{Lead, Loss, Story, Subject, Trail, TrailEnd, Write};
use crate::model::{Listing, Move, Origin};

pub fn story(story: &Story, listing: &Listing) -> Json {
    let mut object = match &story.subject {
        Subject::Value(subject) => trail(subject, listing),
        Subject::Branch {
            step, instruction, ..
        } => {
            json!({"branch": {"step": step, "line": listing.line_of(*instruction)}})
        }
    };
    let operands = story.leads.iter().map(|each| lead(each, listing));
    object["operands"] = Json::from_iter(operands);
    object
}

fn lead(lead: &Lead, listing: &Listing) -> Json {
    let mut object = trail(&lead.trail, listing);
    object["is_index"] = lead.is_index.into();
    object
}

fn trail(trail: &Trail, listing: &Listing) -> Json {
    let chain = trail.writes.iter().map(|each| write(each, listing));
    let mut object = json!({"value": value(&trail.asked.value), "chain": Json::from_iter(chain)});
    if let Some(returned_by) = &trail.returned_by {
        object["returned_by"] = call(returned_by);
    }
    if let TrailEnd::Lost(lost) = &trail.end {
        object["lost"] = loss(lost, listing);
    }
    object
}

fn write(write: &Write, listing: &Listing) -> Json {
    let mut object = json!({"step": write.step, "line": listing.line_of(write.instruction)});
    let origin = match &write.origin {
        Origin::Copied { how, .. } => match how {
            Move::Loaded { variable } => json!({"kind": "loaded", "variable": variable}),
            Move::Stored { variable } => json!({"kind": "stored", "variable": variable}),
            Move::Passed { method } => json!({"kind": "passed", "method": method}),
            Move::Returned { method } => json!({"kind": "returned", "method": method}),
            Move::Shuffled => json!({"kind": "moved"}),
        },
        Origin::Computed {
            formula, unwrapped, ..
        } => {
            json!({"kind": "computed", "formula": formula, "unwrapped": unwrapped})
        }
        Origin::Given(what) => json!({"kind": "given", "what": what}),
        Origin::Input(kind) => json!({"kind": "given", "what": kind.noun()}),
    };
    merge(&mut object, origin);
    object
}

pub fn loss(loss: &Loss, listing: &Listing) -> Json {
    json!({
        "value": value(&loss.value),
        "written_on": listing.line_of(loss.written_by),
        "taken_on": listing.line_of(loss.taken_by),
        "step": loss.step,
    })
}
