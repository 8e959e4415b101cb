//! The one replay behind the findings.

use std::convert::Infallible;

use super::{Finding, Oddity};
use crate::model::{
    Alerts, Auditor, Breakpoints, Fired, Program, SectionKind, Usage, with_interpreted,
};
use crate::timeline::{History, Interrupted, Observer, Point};

/// What was seen in all that is recorded.
pub(super) struct Survey {
    pub usage: Usage,
    /// Where microcode does something else than the instruction that it interprets.
    pub remarks: Vec<Finding>,
}

/// Has the interpreter note its usage, and shows any auditor each step at which an interpreted
/// instruction begins.
struct Surveyor<'a> {
    program: &'a Program,
    auditor: Option<Box<dyn Auditor>>,
    beginnings: Option<Breakpoints>,
    survey: Survey,
}

impl Survey {
    pub fn of(program: &Program, history: &mut History) -> Result<Self, Interrupted> {
        let mut surveyor = Surveyor {
            program,
            auditor: program.image.auditor(),
            beginnings: beginnings(program),
            survey: Self {
                usage: usage_at_the_start(program, history)?,
                remarks: Vec::new(),
            },
        };
        history.find_first(1..=history.recorded(), &mut surveyor)?;
        Ok(surveyor.survey)
    }
}

fn beginnings(program: &Program) -> Option<Breakpoints> {
    let instructions = program.image.interpreted()?.listing.sites.ids();
    with_interpreted(None, &program.listing, instructions)
}

/// Main's variables have no value from the program yet.
fn usage_at_the_start(program: &Program, history: &mut History) -> Result<Usage, Interrupted> {
    let mut usage = Usage::new(program.listing.sites.len(), 0);
    let frame = history.look_at(0, |start| start.vm.frame(start.vm.innermost_frame()))?;
    for cell in frame.cells_of(SectionKind::Vstack) {
        if !frame.parameters.contains(&cell) {
            usage.reserve(cell as usize);
        }
    }
    Ok(usage)
}

impl Observer for Surveyor<'_> {
    type Finding = Infallible;

    fn alerts(&mut self) -> Alerts<'_> {
        Alerts {
            breakpoints: self.beginnings.as_ref(),
            usage: Some(&mut self.survey.usage),
            ..Alerts::default()
        }
    }

    fn observe(&mut self, point: &Point, _: Fired) -> Option<Infallible> {
        let auditor = self.auditor.as_mut()?;
        point.vm.starting_instruction()?;
        let remark = auditor.inspect(&*point.vm, point.cursor.output)?;
        self.survey.remarks.push(Finding {
            line: self.program.listing.line_of(remark.instruction),
            step: Some(point.step),
            instruction: Some(remark.instruction),
            oddity: Oddity::Remark(remark),
        });
        None
    }
}
