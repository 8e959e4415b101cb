//! Marks as they stand in a recording, with what it takes to place them again after an edit by hand.
//!
//! The field names are a contract.

use std::collections::HashSet;
use std::ops::Not;

use serde::{Deserialize, Serialize};

use crate::session::marks::{Anchor, LineVisit, Marks, Outline};
use crate::session::{Mark, Unplaced, Viewpoint, Whereabouts};
use crate::source::Line;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedMark {
    pub name: String,
    pub step: u64,
    #[serde(default)]
    caption: String,
    #[serde(default, skip_serializing_if = "Not::not")]
    question: bool,
    #[serde(default, skip_serializing_if = "Not::not")]
    stepwise: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    view: Option<Viewpoint>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    at: Option<SavedAnchor>,
    #[serde(default, skip_serializing_if = "Not::not")]
    unplaced: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
enum SavedAnchor {
    Start,
    Line(SavedVisit),
    Cycle {
        program: SavedVisit,
        microcode: SavedVisit,
    },
    End,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedVisit {
    line: usize,
    #[serde(default, skip_serializing_if = "is_zero")]
    index: usize,
    code: String,
    visit: u64,
    /// Which of the basis's outlines the line is of.
    #[serde(default, skip_serializing_if = "is_zero")]
    outline: usize,
}

/// What the marks were made on.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Basis {
    /// Of all that decides the run. While it holds, so do the marks' steps.
    pub checksum: String,
    outlines: Vec<String>,
}

fn is_zero(number: &usize) -> bool {
    *number == 0
}

/// The marks of a session. Their outlines are added to the basis.
pub fn save(marks: &Marks, basis: &mut Basis) -> Vec<SavedMark> {
    let mut outlines = Vec::new();
    let mut saved = Vec::new();
    for (index, mark) in marks.all().enumerate() {
        let anchor = marks.anchors.get(&mark.name);
        saved.push(SavedMark {
            name: mark.name.clone(),
            step: mark.step,
            caption: mark.caption.clone(),
            question: mark.is_question,
            stepwise: mark.is_stepwise,
            view: mark.view.clone(),
            at: anchor.map(|anchor| SavedAnchor::of(anchor, &mut outlines)),
            unplaced: index >= marks.placed.len(),
        });
    }
    basis.outlines = outlines.iter().map(Outline::to_hex).collect();
    saved
}

/// The marks of a recording, on the steps that it names. An anchor that is damaged is left out.
pub fn restore(saved: &[SavedMark], basis: Option<&Basis>) -> Marks {
    let outlines = basis.iter().flat_map(|basis| &basis.outlines);
    let outlines: Vec<_> = outlines.map(|digits| Outline::from_hex(digits)).collect();
    let mut marks = Marks::default();
    let mut names = HashSet::new();
    for each in saved {
        let mark = Mark {
            name: claim_name(&each.name, &mut names),
            step: each.step,
            caption: each.caption.clone(),
            is_question: each.question,
            is_stepwise: each.stepwise,
            view: each.view.clone(),
        };
        let anchor = each.at.as_ref().and_then(|at| at.to_anchor(&outlines));
        if let Some(anchor) = anchor {
            marks.anchors.insert(mark.name.clone(), anchor);
        }
        if each.unplaced {
            let whereabouts = Whereabouts::Unknown;
            marks.unplaced.push(Unplaced { mark, whereabouts });
        } else {
            marks.placed.push(mark);
        }
    }
    marks.placed.sort_by_key(|mark| mark.step);
    marks
}

/// A mark that was copied by hand may still have the other's name, and marks are told apart by it.
fn claim_name(name: &str, taken: &mut HashSet<String>) -> String {
    let mut unused = name.to_owned();
    let mut number = 1;
    while !taken.insert(unused.clone()) {
        number += 1;
        unused = format!("{name}-{number}");
    }
    unused
}

impl SavedAnchor {
    fn of(anchor: &Anchor, outlines: &mut Vec<Outline>) -> Self {
        match anchor {
            Anchor::Start => Self::Start,
            Anchor::Line(visit) => Self::Line(SavedVisit::of(visit, outlines)),
            Anchor::Cycle { program, microcode } => Self::Cycle {
                program: SavedVisit::of(program, outlines),
                microcode: SavedVisit::of(microcode, outlines),
            },
            Anchor::End => Self::End,
        }
    }

    fn to_anchor(&self, outlines: &[Option<Outline>]) -> Option<Anchor> {
        Some(match self {
            Self::Start => Anchor::Start,
            Self::Line(visit) => Anchor::Line(visit.to_visit(outlines)?),
            Self::Cycle { program, microcode } => Anchor::Cycle {
                program: program.to_visit(outlines)?,
                microcode: microcode.to_visit(outlines)?,
            },
            Self::End => Anchor::End,
        })
    }
}

impl SavedVisit {
    fn of(visit: &LineVisit, outlines: &mut Vec<Outline>) -> Self {
        let known = outlines.iter().position(|known| *known == visit.outline);
        let outline = known.unwrap_or(outlines.len());
        if known.is_none() {
            outlines.push(visit.outline.clone());
        }
        Self {
            line: visit.line.number(),
            index: visit.index,
            code: visit.code.clone(),
            visit: visit.visit,
            outline,
        }
    }

    fn to_visit(&self, outlines: &[Option<Outline>]) -> Option<LineVisit> {
        Some(LineVisit {
            outline: outlines.get(self.outline)?.clone()?,
            line: Line::checked(self.line)?,
            index: self.index,
            code: self.code.clone(),
            visit: self.visit,
        })
    }
}
