//! The lecturer's own program, which gives the right output.

use anyhow::{Result, anyhow, ensure};

use super::cases::ScoredCase;
use super::limits::Watchdog;
use super::marking::Grader;
use super::marks::Verdict;
use crate::inquiry::trial::Watch;
use crate::session::Launch;

/// Gives the reference's output to each case that states none.
///
/// An output that is written down stands. Returns a sentence for each that the reference fails.
pub fn complete(
    cases: &mut [ScoredCase],
    reference: &Launch,
    watchdog: Watchdog,
) -> Result<Vec<String>> {
    let grader = Grader::new(reference, watchdog)
        .map_err(|obstacle| anyhow!("the reference can't be used: {}", obstacle.message))?;
    let mut disagreements = Vec::new();
    for ScoredCase { case, .. } in cases {
        let fails = format!(
            "the reference {} fails case {}",
            reference.file.name, case.name
        );
        let watched = grader
            .run(case, Watch::CloselyKeepingOutput)
            .map_err(|rejection| anyhow!("{fails}: {}", rejection.summary()))?;
        if watched.verdict != Verdict::Pass {
            let complaint = format!("{fails}: {}", grader.explain(case, &watched));
            ensure!(case.expected.output.is_some(), complaint);
            disagreements.push(complaint);
        }
        case.expected.output.get_or_insert(watched.trial.output);
    }
    Ok(disagreements)
}
