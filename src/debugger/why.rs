//! "Why is this value here?": follows a value back through its copies to the instruction that made it.

use anyhow::{Context, Result};

use super::story::{Lead, Story};
use super::unknown::unknown_name;
use super::{Reply, Session};
use crate::model::{Alerts, CellId, Move, Origin, Section, SectionKind, Value};
use crate::source::words::{count, list};
use crate::timeline::{Host, Interrupted};

/// A value passed down a deep recursion has been copied without end, and the user can ask again from there.
const MAX_COPIES: usize = 64;
const COPIES_TOLD: usize = 4;

/// A step that wrote the value.
struct Write {
    step: u64,
    cell: CellId,
    instruction: usize,
    origin: Origin,
    operands: Vec<(CellId, Value)>,
}

/// One value being followed back.
struct Trail {
    value: Value,
    /// The cell that held it at this step. Nothing wrote there between that step and the last of `writes`.
    cell: CellId,
    step: u64,
    /// Latest first.
    writes: Vec<Write>,
    is_open: bool,
}

impl Trail {
    fn new(value: Value, cell: CellId, step: u64) -> Self {
        Self {
            value,
            cell,
            step,
            writes: Vec::new(),
            is_open: true,
        }
    }

    fn moves(&self) -> impl DoubleEndedIterator<Item = (&Move, &Write)> {
        self.writes.iter().filter_map(|write| {
            if let Origin::Copied { how, .. } = &write.origin {
                Some((how, write))
            } else {
                None
            }
        })
    }
}

impl Session {
    pub(super) fn why_name(&mut self, name: &str, host: &mut dyn Host) -> Result<Reply> {
        let (vm, frame) = (self.vm(), self.selected_frame());
        let cell = match vm.variable(crate::model::FrameId::new(frame), name) {
            Some(variable) => variable.cell,
            None if name == "top" => vm
                .top()
                .context("there is no `top`: this frame has no working value")?,
            None => {
                return Err(unknown_name(
                    name,
                    &vm.variable_names(crate::model::FrameId::new(frame)),
                    &["top".into()],
                ));
            }
        };
        self.why(cell, host)
    }

    /// Goes to the step that wrote a cell, and leaves its story.
    pub fn why(&mut self, cell: CellId, host: &mut dyn Host) -> Result<Reply> {
        let value = self
            .vm()
            .read(cell)
            .context("nothing has been stored there yet")?;
        Ok(self.tell(Trail::new(value, cell, self.timeline.step()), host)?)
    }

    pub(super) fn follow(&mut self, number: u64, host: &mut dyn Host) -> Result<Reply> {
        let leads = &self
            .story
            .as_ref()
            .context("there is nothing to follow: ask `why` first")?
            .leads;
        let lead = (number as usize)
            .checked_sub(1)
            .and_then(|index| leads.get(index));
        let lead = lead.with_context(|| {
            format!(
                "there is no operand {number}: this value has {}",
                count(leads.len(), "operand")
            )
        })?;
        Ok(self.tell(Trail::new(lead.value.clone(), lead.cell, lead.step), host)?)
    }

    fn tell(&mut self, trail: Trail, host: &mut dyn Host) -> Result<Reply, Interrupted> {
        let (cell, mut trails) = (trail.cell, [trail]);
        self.trace(&mut trails, |_| true, host)?;
        let [trail] = trails;
        let operands = trail.writes.last().into_iter().flat_map(|made| {
            made.operands
                .iter()
                .map(move |operand| (operand, made.step - 1))
        });
        let mut operands: Vec<Trail> = operands
            .map(|((cell, value), step)| Trail::new(value.clone(), *cell, step))
            .collect();
        self.trace(
            &mut operands,
            |how| matches!(how, Move::Loaded { .. } | Move::Shuffled),
            host,
        )?;

        let leads = operands.iter().map(|operand| self.lead(operand)).collect();
        let story = Story {
            cell,
            origin: self.origin(&trail),
            route: self.route(&trail),
            leads,
        };
        let step = trail.writes.first().map_or(0, |write| write.step);
        let reply = self.jump(step, host);
        self.story = Some(story).filter(|_| self.timeline.step() == step);
        Ok(reply)
    }

    /// Follows all the trails in one sweep backward, for as long as `goes_through` accepts their moves.
    fn trace(
        &mut self,
        trails: &mut [Trail],
        goes_through: fn(&Move) -> bool,
        host: &mut dyn Host,
    ) -> Result<(), Interrupted> {
        let latest_below = |trails: &[Trail], limit: u64| {
            trails
                .iter()
                .filter(|trail| trail.is_open && trail.step < limit)
                .map(|trail| trail.step)
                .max()
        };
        while let Some(latest) = latest_below(trails, u64::MAX).filter(|&latest| latest > 0) {
            let earlier = latest_below(trails, latest).unwrap_or(0);
            let mut sought: Vec<&mut Trail> = trails
                .iter_mut()
                .filter(|trail| trail.is_open && trail.step == latest)
                .collect();
            let mut alerts = Alerts {
                cells: sought.iter().map(|trail| trail.cell).collect(),
                ..Alerts::default()
            };
            let found = self.timeline.find_last(
                earlier + 1..latest + 1,
                &mut alerts,
                host,
                |_, fired| fired?.wrote.then_some(()),
            )?;
            let Some((step, ())) = found else {
                sought.iter_mut().for_each(|trail| trail.step = earlier);
                continue;
            };
            let before = self.timeline.point_at(step - 1, host)?.vm;
            let (effect, instruction) = (
                before.effect(),
                before
                    .next_instruction()
                    .unwrap_or(crate::model::InstructionId::new(0)),
            );
            for trail in sought {
                trail.step = step - 1;
                let Some(origin) = effect.origin_of(trail.cell) else {
                    continue;
                };
                let (cell, mut operands) = (trail.cell, Vec::new());
                trail.is_open = false;
                match &origin {
                    Origin::Copied { from, how } => {
                        (trail.cell, trail.is_open) =
                            (*from, goes_through(how) && trail.writes.len() < MAX_COPIES)
                    }
                    Origin::Computed {
                        operands: cells, ..
                    } => operands.extend(
                        cells
                            .iter()
                            .filter_map(|&cell| Some((cell, before.read(cell)?))),
                    ),
                    Origin::Given(_) => {}
                }
                trail.writes.push(Write {
                    step,
                    cell,
                    instruction: instruction.index(),
                    origin,
                    operands,
                });
            }
        }
        Ok(())
    }

    fn by(&self, write: &Write) -> String {
        format!(
            "{} on line {}",
            self.listing()
                .site(crate::model::InstructionId::new(write.instruction))
                .mnemonic(),
            self.listing()
                .line_of(crate::model::InstructionId::new(write.instruction))
        )
    }

    fn origin(&self, trail: &Trail) -> String {
        let value = &trail.value;
        match trail.writes.last().filter(|_| !trail.is_open) {
            None => match self.name_at_start(trail.cell) {
                Some(name) => format!("{value} is what `{name}` held when the program started"),
                None => format!("{value} has been there since the program started"),
            },
            Some(write) => match &write.origin {
                Origin::Computed { formula: what, .. } | Origin::Given(what) => {
                    format!("{value} is {what}, from {}", self.by(write))
                }
                Origin::Copied { .. } => format!(
                    "{value} has been copied over {MAX_COPIES} times, by {} at step {} among them",
                    self.by(write),
                    write.step
                ),
            },
        }
    }

    fn name_at_start(&self, cell: CellId) -> Option<String> {
        let vm = self.timeline.start();
        let is_variable = |section: &Section| {
            section.kind == SectionKind::Vstack && section.cells.contains(&cell)
        };
        vm.frame(crate::model::FrameId::new(0))
            .sections
            .iter()
            .any(is_variable)
            .then(|| vm.cell(crate::model::FrameId::new(0), cell).name)
    }

    fn told(&self, how: &Move, write: &Write) -> String {
        let line = self
            .listing()
            .line_of(crate::model::InstructionId::new(write.instruction));
        match how {
            Move::Loaded { variable } => format!("loaded from `{variable}` on line {line}"),
            Move::Stored { variable } => format!("stored in `{variable}` on line {line}"),
            Move::Passed { method } => format!("passed to {method} on line {line}"),
            Move::Returned { method } => format!("returned by {method} on line {line}"),
            Move::Shuffled => format!("moved by {}", self.by(write)),
        }
    }

    fn route(&self, trail: &Trail) -> Option<String> {
        let mut moves: Vec<String> = trail
            .moves()
            .rev()
            .map(|(how, write)| self.told(how, write))
            .collect();
        if moves.len() > COPIES_TOLD + 1 {
            let skipped = moves.len() - COPIES_TOLD;
            moves.splice(
                COPIES_TOLD / 2..COPIES_TOLD / 2 + skipped,
                [format!("copied {skipped} more times")],
            );
        }
        (!moves.is_empty()).then(|| list(moves, "and"))
    }

    fn lead(&self, trail: &Trail) -> Lead {
        let value = &trail.value;
        let last = trail.writes.last().filter(|_| !trail.is_open);
        let loaded = trail.moves().rev().find_map(|(how, _)| {
            if let Move::Loaded { variable } = how {
                Some(variable)
            } else {
                None
            }
        });
        let text = match (last.map(|write| (&write.origin, write)), loaded) {
            (
                Some((
                    Origin::Copied {
                        how: Move::Stored { variable },
                        ..
                    },
                    write,
                )),
                _,
            ) => {
                format!(
                    "{value} came from `{variable}`, stored on line {}",
                    self.listing()
                        .line_of(crate::model::InstructionId::new(write.instruction))
                )
            }
            (Some((Origin::Copied { how, .. }, write)), Some(variable)) => {
                format!("{value} came from `{variable}`, {}", self.told(how, write))
            }
            (Some((Origin::Copied { how, .. }, write)), None) => {
                format!("{value} was {}", self.told(how, write))
            }
            (Some((Origin::Computed { formula, .. }, write)), Some(variable)) => {
                format!(
                    "{value} came from `{variable}`, set to {formula} by {}",
                    self.by(write)
                )
            }
            (Some((Origin::Given(what), _)), Some(variable)) => {
                format!("{value} came from `{variable}`, and is {what}")
            }
            (None, Some(variable)) => {
                format!("{value} came from `{variable}`, which has not changed since the start")
            }
            (_, None) => self.origin(trail),
        };
        let (cell, step) = last.map_or((trail.cell, 0), |write| (write.cell, write.step));
        Lead {
            text,
            cell,
            step,
            value: value.clone(),
        }
    }
}
