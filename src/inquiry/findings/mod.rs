//! What was odd about a run. None of it is sure to be a bug, and all of it is sure to have happened.

mod events;
mod never_ran;
mod survey;

use std::collections::HashSet;

use self::events::events;
use self::never_ran::never_ran;
use self::survey::Survey;
use crate::check;
use crate::model::{InstructionId, Program, Remark};
use crate::source::{Diagnostic, Line, codes};
use crate::timeline::{History, Interrupted};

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
    let Survey { usage, remarks } = Survey::of(program, history)?;
    let mut findings = events(program, history, &usage, has_ended)?;
    findings.extend(remarks);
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
