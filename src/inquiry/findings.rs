//! What was odd about a run. None of it is sure to be a bug, and all of it is sure to have happened.

use std::collections::HashSet;
use std::convert::Infallible;

use super::control_flow::ControlFlow;
use crate::check;
use crate::model::{
    Alerts, Auditor, Breakpoints, CellId, Exit, Fired, InstructionId, Move, Origin, PastStep,
    Program, Remark, SectionKind, SiteRole, Usage, with_interpreted,
};
use crate::source::{Diagnostic, Line, codes};
use crate::timeline::{History, Interrupted, Observer, Point, UsageObserver};

/// The most that are listed.
pub const MAX_FINDINGS: usize = 100;

/// One odd thing, at the first step at which it happened.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub oddity: Oddity,
    pub line: Line,
    /// The step that did it. `None` for what never happened, or was found without a run.
    pub step: Option<u64>,
    /// The instruction that it is about, if it is about one.
    pub instruction: Option<InstructionId>,
}

/// The kinds of finding.
#[derive(Clone, Debug, PartialEq)]
pub enum Oddity {
    /// Arithmetic that didn't fit in a word. `sentence` is the machine's account of it.
    Wrap { sentence: String },
    /// Microcode left another state than the instruction that it interprets should.
    Remark(Remark),
    /// What `check` says.
    Warning(Diagnostic),
    /// A return or a halt that left working values behind.
    LeftOnStack,
    /// A variable was read that the program had given no value.
    ReadBeforeStore {
        variable: Option<String>,
        /// Whether it is given one soon after or at other times, as a sum that starts at 0 is.
        is_stored_too: bool,
    },
    /// Nothing that an instruction stored was ever read.
    NeverRead { variable: Option<String> },
    /// The lines from the finding's to this one.
    NeverRan { last_line: Line },
}

impl Oddity {
    /// How likely it is to be a bug: 0 is the likeliest.
    fn rank(&self) -> u8 {
        match self {
            Self::Wrap { .. } | Self::Remark(_) => 0,
            Self::Warning(warning) if warning.code != codes::UNUSED_VARIABLE => 1,
            Self::ReadBeforeStore {
                is_stored_too: false,
                ..
            } => 2,
            Self::NeverRead { .. } => 3,
            Self::LeftOnStack => 4,
            Self::Warning(_) => 5,
            Self::NeverRan { .. } => 6,
            Self::ReadBeforeStore {
                is_stored_too: true,
                ..
            } => 7,
        }
    }

    /// Whether correct programs often have it.
    pub fn is_commonplace(&self) -> bool {
        self.rank() >= 5
    }
}

/// The findings of all that is recorded, likeliest first and one for a line.
///
/// `has_ended` says whether the run came to a normal end. If not, what it has yet to do is not odd.
pub fn of(
    program: &Program,
    history: &mut History,
    has_ended: bool,
) -> Result<Vec<Finding>, Interrupted> {
    let usage = usage_of_the_run(program, history)?;
    let mut findings = events(program, history, &usage, has_ended)?;
    findings.extend(remarks(program, history)?);
    findings.extend(never_ran(program, history, &usage, has_ended)?);
    for warning in check::warnings(program).into_iter().take(MAX_FINDINGS) {
        findings.push(Finding {
            line: program
                .listing
                .line_of_diagnostic(&warning)
                .unwrap_or(Line::FIRST),
            oddity: Oddity::Warning(warning),
            step: None,
            instruction: None,
        });
    }
    findings.sort_by_key(|finding| (finding.oddity.rank(), finding.step, finding.line));
    let mut lines = HashSet::new();
    findings.retain(|finding| lines.insert(finding.line));
    findings.truncate(MAX_FINDINGS);
    Ok(findings)
}

fn usage_of_the_run(program: &Program, history: &mut History) -> Result<Usage, Interrupted> {
    let mut usage = Usage::new(program.listing.sites.len(), 0);
    let start = history.point_at(0)?.vm;
    let frame = start.frame(start.innermost_frame());
    for cell in frame.cells_of(SectionKind::Vstack) {
        if !frame.parameters.contains(&cell) {
            usage.reserve(cell as usize);
        }
    }
    history.find_first(1..=history.recorded(), &mut UsageObserver(&mut usage))?;
    Ok(usage)
}

/// The findings that happened at a step.
fn events(
    program: &Program,
    history: &mut History,
    usage: &Usage,
    has_ended: bool,
) -> Result<Vec<Finding>, Interrupted> {
    let mut findings = Vec::new();
    for instruction in usage.instructions_run() {
        let used = usage.of(instruction);
        let mut add = |oddity, step| {
            findings.push(Finding {
                oddity,
                line: program.listing.line_of(instruction),
                step: Some(step),
                instruction: Some(instruction),
            });
        };
        if let Some(step) = used.wrapped {
            let sentence = history.past_step(step)?.effect.sentence;
            add(Oddity::Wrap { sentence }, step);
        }
        if let Some(step) = used.abandoned {
            add(Oddity::LeftOnStack, step);
        }
        if let Some(step) = used.loaded_unset {
            let is_always_unset = used.unset_loads == used.runs;
            add(read_before_store(history, step, is_always_unset)?, step);
        }
        if let Some(step) = used.stored
            && has_ended
            && !used.is_store_read
        {
            let variable = variable_of(&history.past_step(step)?).map(|variable| variable.name);
            add(Oddity::NeverRead { variable }, step);
        }
        // Each costs a short replay, so a flood of them is cut off here.
        if findings.len() > 4 * MAX_FINDINGS {
            break;
        }
    }
    Ok(findings)
}

/// What the machine's own auditor has to say, if it has one.
fn remarks(program: &Program, history: &mut History) -> Result<Vec<Finding>, Interrupted> {
    let (Some(auditor), Some(interpreted)) = (program.image.auditor(), program.image.interpreted())
    else {
        return Ok(Vec::new());
    };
    let mut audit = Audit {
        program,
        auditor,
        beginnings: with_interpreted(None, &program.listing, interpreted.listing.sites.ids()),
        findings: Vec::new(),
    };
    history.find_first(1..=history.recorded(), &mut audit)?;
    Ok(audit.findings)
}

/// Shows an auditor each step at which an interpreted instruction begins.
struct Audit<'a> {
    program: &'a Program,
    auditor: Box<dyn Auditor>,
    beginnings: Option<Breakpoints>,
    findings: Vec<Finding>,
}

impl Observer for Audit<'_> {
    type Finding = Infallible;

    fn alerts(&mut self) -> Alerts<'_> {
        Alerts {
            breakpoints: self.beginnings.as_ref(),
            ..Alerts::default()
        }
    }

    fn observe(&mut self, point: &Point, _: Fired) -> Option<Infallible> {
        point.vm.starting_instruction()?;
        let remark = self.auditor.inspect(&*point.vm, point.cursor.output)?;
        self.findings.push(Finding {
            line: self.program.listing.line_of(remark.instruction),
            step: Some(point.step),
            instruction: Some(remark.instruction),
            oddity: Oddity::Remark(remark),
        });
        None
    }
}

fn read_before_store(
    history: &mut History,
    step: u64,
    is_always_unset: bool,
) -> Result<Oddity, Interrupted> {
    /// A sum or a counter gets its first store within one lap.
    const LAP: u64 = 10_000;

    let Some(variable) = variable_of(&history.past_step(step)?) else {
        return Ok(Oddity::ReadBeforeStore {
            variable: None,
            is_stored_too: true,
        });
    };
    let soon = (step + LAP).min(history.recorded());
    let store = history.last_write(&[variable.cell], step - 1, soon)?;
    Ok(Oddity::ReadBeforeStore {
        variable: Some(variable.name),
        is_stored_too: store.is_some() || !is_always_unset,
    })
}

struct NamedCell {
    name: String,
    cell: CellId,
}

/// The variable that a step loads, stores or changes in place.
fn variable_of(past: &PastStep) -> Option<NamedCell> {
    for (cell, origin) in past.effect.first_cells_written() {
        match origin {
            Origin::Copied {
                from,
                how: Move::Loaded { variable },
            } => {
                return Some(NamedCell {
                    name: variable.clone(),
                    cell: *from,
                });
            }
            Origin::Copied {
                how: Move::Stored { variable },
                ..
            } => {
                return Some(NamedCell {
                    name: variable.clone(),
                    cell,
                });
            }
            _ => {}
        }
        let frame = past.before.innermost_frame();
        if past
            .before
            .frame(frame)
            .cells_of(SectionKind::Vstack)
            .any(|own| own == cell)
        {
            let name = past.before.cell(frame, cell).name;
            return Some(NamedCell { name, cell });
        }
    }
    None
}

/// A finding for each stretch of instructions that the run passed by.
fn never_ran(
    program: &Program,
    history: &mut History,
    usage: &Usage,
    has_ended: bool,
) -> Result<Vec<Finding>, Interrupted> {
    let listing = &program.listing;
    let flow = ControlFlow::of(program);
    let last_next = history.point_at(history.recorded())?.vm.next_instruction();
    let has_run = |id: InstructionId| usage.of(id).runs > 0 || Some(id) == last_next;
    let real: Vec<InstructionId> = listing
        .sites
        .ids()
        .filter(|&id| listing.site(id).role != SiteRole::PastEnd)
        .collect();

    let mut findings = Vec::new();
    for stretch in
        real.chunk_by(|&one, &next| has_run(one) == has_run(next) && !flow.is_entry(next))
    {
        let first = stretch[0];
        let last = stretch[stretch.len() - 1];
        // That a way to an error was never taken is as it should be.
        if has_run(first) || flow.exit(last) == Exit::Abort {
            continue;
        }
        // Code that nothing leads to is `check`'s to report.
        let is_turned_from = |&id: &InstructionId| {
            let mut predecessors = flow.predecessors(id);
            predecessors.any(|earlier| usage.of(earlier).runs > 0 && flow.is_branch(earlier))
        };
        if stretch.iter().any(is_turned_from) || (has_ended && flow.is_entry(first)) {
            let line = listing.line_of(first);
            findings.push(Finding {
                oddity: Oddity::NeverRan {
                    last_line: listing.line_of(last).max(line),
                },
                line,
                step: None,
                instruction: Some(first),
            });
        }
    }
    Ok(findings)
}
