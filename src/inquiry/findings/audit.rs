//! Where microcode does something else than the instruction that it interprets.

use std::convert::Infallible;

use super::{Finding, Oddity};
use crate::model::{Alerts, Auditor, Breakpoints, Fired, Program, with_interpreted};
use crate::timeline::{History, Interrupted, Observer, Point};

/// What the machine's own auditor has to say, if it has one.
pub(super) fn remarks(
    program: &Program,
    history: &mut History,
) -> Result<Vec<Finding>, Interrupted> {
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
