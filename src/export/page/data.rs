//! What a page is given, as JSON. `web/data.js` has the same types, and says what the fields mean.

use std::collections::{BTreeMap, HashMap};

use serde::Serialize;
use serde_json::{Map, Value as Json};

use super::Scheme;

/// An index into the parts.
pub type PartId = usize;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Run {
    pub title: String,
    pub machine: &'static str,
    pub theme: Option<Scheme>,
    pub first: u64,
    pub opening: u64,
    pub cut: Option<String>,
    pub folds_preambles: bool,
    pub listings: Vec<Listing>,
    pub panels: Vec<PanelInfo>,
    pub calls: Vec<Call>,
    pub marks: Vec<Mark>,
    pub questions: BTreeMap<u64, Question>,
    pub output: String,
    pub parts: Vec<Json>,
    pub changes: Vec<Map<String, Json>>,
}

/// The name of a class in the style sheet, and some text.
#[derive(Serialize)]
pub struct Span(pub &'static str, pub String);

#[derive(Serialize)]
pub struct Listing {
    pub title: &'static str,
    pub file: String,
    pub lines: Vec<SourceLine>,
}

#[derive(Serialize)]
pub struct SourceLine {
    pub number: usize,
    pub spans: Vec<Span>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct PanelInfo {
    pub title: &'static str,
    pub is_prominent: bool,
}

#[derive(Serialize)]
pub struct Call {
    pub text: String,
    pub depth: usize,
    pub step: u64,
    #[serde(skip_serializing_if = "is_default")]
    pub end: Option<u64>,
    #[serde(skip_serializing_if = "is_default")]
    pub result: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Mark {
    pub name: String,
    pub step: u64,
    pub caption: String,
    pub is_question: bool,
    pub is_stepwise: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub view: Option<View>,
    /// Marks on one step may differ in their number base, and a question hides part of the step.
    pub scene: Scene,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct View {
    pub pane: String,
    pub is_zoomed: bool,
    pub shows_calls: bool,
    pub folds_preambles: bool,
}

#[derive(Serialize)]
pub struct Question {
    pub prompt: String,
    pub form: &'static str,
    pub solution: Solution,
    pub answer: String,
    pub reason: String,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Solution {
    /// In digits, since JavaScript's numbers have only 53 bits.
    Integer {
        value: String,
        bits: u32,
    },
    Real {
        value: f64,
        text: String,
    },
    Text {
        value: String,
    },
    Branch {
        value: bool,
    },
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Scene {
    pub status: &'static str,
    pub lines: Vec<Option<usize>>,
    pub just_run: Option<usize>,
    pub depth: usize,
    pub values: usize,
    pub frames: Vec<PartId>,
    pub panels: Vec<PartId>,
    pub registers: Vec<PartId>,
    pub printed: usize,
    pub read: String,
    pub sentence: PartId,
}

#[derive(Serialize)]
pub struct Frame {
    pub heading: String,
    #[serde(skip_serializing_if = "is_default")]
    pub place: Option<String>,
    pub sections: Vec<PartId>,
}

#[derive(Serialize)]
pub struct Section {
    pub kind: &'static str,
    pub label: &'static str,
    pub cells: Vec<PartId>,
    #[serde(skip_serializing_if = "is_default")]
    pub more: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Cell {
    pub value: String,
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(skip_serializing_if = "is_default")]
    pub note: String,
    #[serde(skip_serializing_if = "is_default")]
    pub pointers: String,
    #[serde(skip_serializing_if = "is_default")]
    pub is_taken: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub is_written: bool,
}

#[derive(Serialize)]
pub struct Panel {
    pub rows: Vec<PartId>,
    #[serde(skip_serializing_if = "is_default")]
    pub focus: Option<usize>,
}

#[derive(Serialize)]
pub struct Sentence {
    #[serde(skip_serializing_if = "is_default")]
    pub mnemonic: Option<String>,
    pub text: String,
    #[serde(skip_serializing_if = "is_default")]
    pub remark: Option<String>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// The things that scenes are made of, each kept once. Most of a step is as it was in some other.
#[derive(Default)]
pub struct Parts {
    pub all: Vec<Json>,
    /// Of all of them as JSON.
    pub bytes: usize,
    ids: HashMap<String, PartId>,
}

impl Parts {
    /// Keeps a part, unless an equal one is kept.
    pub fn add(&mut self, part: &impl Serialize) -> PartId {
        let text = serde_json::to_string(part).expect("a part has no map");
        if let Some(&id) = self.ids.get(&text) {
            return id;
        }
        let id = self.all.len();
        self.all
            .push(serde_json::to_value(part).expect("a part has no map"));
        self.bytes += text.len();
        self.ids.insert(text, id);
        id
    }
}

/// For each scene, the fields that differ from those of the one before it.
pub fn changes(scenes: &[Scene]) -> Vec<Map<String, Json>> {
    let mut changes = Vec::new();
    let mut before = Map::new();
    for scene in scenes {
        let Ok(Json::Object(fields)) = serde_json::to_value(scene) else {
            unreachable!("a scene is a struct");
        };
        let mut change = fields.clone();
        change.retain(|name, value| before.get(name) != Some(value));
        changes.push(change);
        before = fields;
    }
    changes
}
