//! From the changes that pass to the lines to look at, best first.
//!
//! With one case, most changes that pass do so by luck. Such a change tends to leave the program
//! stranger than it was: a value is stored and never read, or some lines no longer run. So each is
//! weighed by how likely its slip is, and by how little is odd about the program that it makes.

use std::collections::{BTreeMap, BTreeSet};

use super::describe::describe;
use super::slips::Slip;
use super::{Change, Failure, Mend, Suspect};
use crate::inquiry::findings::{self, Finding, Oddity};
use crate::inquiry::trial::Trial;
use crate::model::{Editor, Program};
use crate::session::{Case, Launch};
use crate::source::{File, Line};
use crate::timeline::Unattended;

/// The most lines that are named.
const MAX_SUSPECTS: usize = 10;

/// Assembling and examining a change takes a thousand times as long as trying it. So only the
/// likeliest are, a few for each line, and fewer if the runs are long.
const MAX_EXAMINED: usize = 80;
const MAX_EXAMINED_ON_A_LINE: usize = 4;
const MAX_STEPS_EXAMINED: u64 = 200_000_000;

/// The factors by which evidence changes a likelihood.
const FOR_EACH_ODDITY_LEFT: f64 = 0.1;
const FOR_EACH_COMMONPLACE_ODDITY_LEFT: f64 = 0.4;
const FOR_A_FINDING_NEARBY: f64 = 1.5;
const FOR_FEEDING_THE_WRONG_VALUE: f64 = 1.5;

/// Whoever looks at a line sees the next one too, so a list of neighbours would say little.
const FOR_BEING_NEXT_TO_A_BETTER_SUSPECT: f64 = 0.2;

struct Candidate {
    suspect: Suspect,
    score: f64,
}

/// `slips` are those that passed, likeliest first.
pub fn suspects(
    launch: &Launch,
    editor: &dyn Editor,
    program: &Program,
    cases: &[Case],
    failure: &Failure,
    slips: Vec<&Slip>,
) -> Vec<Suspect> {
    let mut candidates: Vec<Candidate> = Vec::new();
    let mut examined_on = BTreeMap::<Line, usize>::new();
    let mut steps_examined = 0;
    for slip in slips {
        let suspect = describe(&slip.edit, editor, &program.listing);
        if let Some(same) = candidates
            .iter_mut()
            .find(|known| is_same_change(&known.suspect, &suspect))
        {
            same.absorb(&suspect);
            continue;
        }
        let on_line = examined_on.entry(suspect.line).or_default();
        if *on_line == MAX_EXAMINED_ON_A_LINE {
            continue;
        }
        *on_line += 1;
        if let Some(mended) = examine(launch, &suspect.mend, cases, failure) {
            steps_examined += mended.steps;
            let score = slip.likelihood * mended.plausibility * evidence_for(suspect.line, failure);
            candidates.push(Candidate { suspect, score });
        }
        if examined_on.values().sum::<usize>() == MAX_EXAMINED
            || steps_examined > MAX_STEPS_EXAMINED
        {
            break;
        }
    }
    pick(best_of_each_line(candidates))
}

impl Candidate {
    fn absorb(&mut self, other: &Suspect) {
        let lines = &mut self.suspect.lines;
        *lines = *lines.start().min(other.lines.start())..=*lines.end().max(other.lines.end());
    }
}

/// Two changes amount to the same if they give the same program, or put the same instruction a
/// line higher or lower.
fn is_same_change(one: &Suspect, other: &Suspect) -> bool {
    let touches = *other.lines.start() <= one.lines.end().next()
        && *one.lines.start() <= other.lines.end().next();
    let inserted = |suspect: &Suspect| match &suspect.mend.change {
        Change::InsertBefore { new, .. } | Change::InsertAfter { new, .. } => Some(new.clone()),
        _ => None,
    };
    let inserts_the_same = inserted(one).is_some() && inserted(one) == inserted(other);
    let words = one.mend.text.split_whitespace();
    touches && (inserts_the_same || words.eq(other.mend.text.split_whitespace()))
}

struct Examined {
    /// 1 if nothing is odd about it.
    plausibility: f64,
    steps: u64,
}

/// Assembles the changed text, and holds it to every case. `None` if it doesn't pass after all.
fn examine(launch: &Launch, mend: &Mend, cases: &[Case], failure: &Failure) -> Option<Examined> {
    let launch = launch.with_file(File::new(&launch.file.name, mend.text.as_bytes()));
    let program = launch.load().ok()?;
    let mut trials = Vec::new();
    for case in cases {
        let trial = Trial::of(&launch, &program, case, &mut Unattended).ok()?;
        if !trial.has_passed() {
            return None;
        }
        trials.push(trial);
    }

    let case = &failure.case;
    let vm = launch
        .boot_with(&program, &case.setup(&launch.setup))
        .ok()?;
    let mut host = Unattended;
    let mut timeline =
        trials[failure.case_index].replay(vm, program.listing.sites.len(), case, &mut host);
    let findings = findings::of(&program, &mut timeline.history(&mut host), true).ok()?;
    Some(Examined {
        plausibility: findings.iter().map(factor_for).product(),
        steps: trials.iter().map(|trial| trial.steps).sum(),
    })
}

fn factor_for(finding: &Finding) -> f64 {
    match finding.oddity {
        // The more lines a change cuts off, the less likely it is to be the right one.
        Oddity::NeverRan { last_line } => {
            let lines = last_line.number() - finding.line.number() + 1;
            FOR_EACH_COMMONPLACE_ODDITY_LEFT / (lines as f64).sqrt()
        }
        _ if finding.oddity.is_commonplace() => FOR_EACH_COMMONPLACE_ODDITY_LEFT,
        _ => FOR_EACH_ODDITY_LEFT,
    }
}

fn evidence_for(line: Line, failure: &Failure) -> f64 {
    let mut factor = 1.0;
    let mut findings = failure.findings.iter();
    if findings
        .any(|finding| !finding.oddity.is_commonplace() && are_neighbours(finding.line, line))
    {
        factor *= FOR_A_FINDING_NEARBY;
    }
    if let Some(distance) = failure.feeding.iter().position(|&feeding| feeding == line) {
        // Of two changes that are alike, the one nearer to the wrong value is the better guess.
        factor *= FOR_FEEDING_THE_WRONG_VALUE + 1.0 / (distance + 10) as f64;
    }
    factor
}

fn are_neighbours(one: Line, other: Line) -> bool {
    one.number().abs_diff(other.number()) <= 1
}

/// A line is as good as its best change: that others pass there too is mostly luck.
fn best_of_each_line(mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
    let mut lines = BTreeSet::new();
    candidates.retain(|candidate| lines.insert(candidate.suspect.line));
    candidates
}

fn pick(mut candidates: Vec<Candidate>) -> Vec<Suspect> {
    let mut suspects = Vec::new();
    while !candidates.is_empty() && suspects.len() < MAX_SUSPECTS {
        candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
        let best = candidates.remove(0).suspect;
        for other in &mut candidates {
            if are_neighbours(other.suspect.line, best.line) {
                other.score *= FOR_BEING_NEXT_TO_A_BETTER_SUSPECT;
            }
        }
        suspects.push(best);
    }
    suspects
}
