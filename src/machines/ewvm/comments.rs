//! Comments as the names of cells: the one on the line that reserves a cell, or else that first stores it.

use std::collections::BTreeMap;
use std::ops::Range;

use super::code::Code;
use super::op::Kind;
use super::state::Ewvm;
use crate::model::{FrameId, InstructionId};
use crate::source::words::{clip, visible};

/// The reservations at the start of a function or of the program are looked for this far.
const MAX_PROLOGUE: usize = 1000;

/// The comments about one frame's cells, by their offsets.
#[derive(Default)]
pub struct Comments {
    /// Those that are about one cell.
    own: BTreeMap<usize, String>,
    /// Those on a PUSHN of several cells, in order.
    shared: Vec<SharedComment>,
}

struct SharedComment {
    cells: Range<usize>,
    text: String,
}

impl Comments {
    /// Follows the pushes that code starts with. `store` is the instruction that sets these cells.
    pub fn of_reservations(code: &Code, entry: InstructionId, store: Kind) -> Self {
        let mut comments = Self::default();
        let mut height: usize = 0;
        let mut instruction = entry;
        for _ in 0..MAX_PROLOGUE {
            let op = code.op(instruction);
            let pushed = match op.kind {
                Kind::PushN => op.count(),
                Kind::PushI | Kind::PushF | Kind::PushS | Kind::Alloc => 1,
                Kind::Start | Kind::Nop | Kind::AllocN => 0,
                // A program may jump over its functions before it reserves anything.
                Kind::Jump if instruction == entry && store == Kind::StoreG => {
                    instruction = op.target();
                    continue;
                }
                kind => {
                    // What this takes was pushed for it, and is no variable.
                    comments.own.split_off(&height.saturating_sub(kind.takes()));
                    if kind != store {
                        break;
                    }
                    height = height.saturating_sub(1).max(op.count() + 1);
                    0
                }
            };
            let cells = height..height.saturating_add(pushed);
            height = cells.end;
            if let Some(text) = comment_after(code, instruction) {
                comments.add_reservation(cells, text);
            }
            instruction = instruction.next();
        }
        comments
    }

    fn add_reservation(&mut self, cells: Range<usize>, text: &str) {
        if cells.len() == 1 {
            self.own.insert(cells.start, shown(text));
        } else if text.split(',').count() == cells.len() {
            // `pushn 3 // a, b, c`
            self.own.extend(cells.zip(text.split(',').map(shown)));
        } else if !cells.is_empty() {
            let text = shown(text);
            self.shared.push(SharedComment { cells, text });
        }
    }

    /// Adds the comments on the stores of one kind among some instructions, for cells that have none.
    pub fn add_stores(
        &mut self,
        code: &Code,
        instructions: impl IntoIterator<Item = InstructionId>,
        store: Kind,
    ) {
        for instruction in instructions {
            let op = code.op(instruction);
            if op.kind == store
                && op.integer() >= 0
                && let Some(text) = comment_after(code, instruction)
            {
                self.own.entry(op.count()).or_insert_with(|| shown(text));
            }
        }
    }

    fn get(&self, offset: usize) -> Option<&str> {
        if let Some(text) = self.own.get(&offset) {
            return Some(text);
        }
        let shared = self
            .shared
            .iter()
            .find(|comment| comment.cells.contains(&offset))?;
        Some(&shared.text)
    }
}

/// The text of a comment that follows an instruction on its line.
fn comment_after(code: &Code, instruction: InstructionId) -> Option<&str> {
    let listing = &code.listing;
    let rest = &listing.source.text[listing.site(instruction).span.end..];
    let comment = rest.trim_start_matches([' ', '\t']).strip_prefix("//")?;
    let text = comment.lines().next()?.trim();
    if text.is_empty() {
        return None;
    }
    Some(text)
}

fn shown(text: &str) -> String {
    visible(&clip(text.trim()))
}

impl Ewvm {
    /// The comment about one of a frame's own variables, which is at this index of the stack.
    pub fn comment_on(&self, frame: FrameId, index: usize) -> Option<&str> {
        if frame != FrameId::OUTERMOST {
            let offset = index.checked_sub(self.activation(frame).base as usize)?;
            return self.function(frame)?.locals.get(offset);
        }
        let functions = self.code.functions()?;
        if let Some(comment) = functions.globals.get(index) {
            return Some(comment);
        }
        functions
            .main_locals
            .get(index.checked_sub(self.frame_pointer(frame))?)
    }
}
