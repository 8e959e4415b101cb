//! Tries each change on every case, on all cores.
//!
//! A loaded program can't be shared between threads, so each worker loads its own. They take changes
//! from one list, likeliest first, so a search that is stopped has tried the best ones.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use super::slips::Slip;
use crate::inquiry::trial::{Checkpoint, Trial, Verdict};
use crate::model::{Edit, Editor, Program, Setup};
use crate::session::{Case, Launch};
use crate::source::codes;
use crate::timeline::{Finish, Host, Progress};

/// A changed program may take this many times the steps of the unchanged one, and at least
/// `MIN_PATIENCE`, to print its next right byte. After that it is put aside as endless.
const PATIENCE_FACTOR: u64 = 8;
const MIN_PATIENCE: u64 = 50_000;

/// Changes are tried in batches of about this many steps. The first batch in which one passes is the
/// last, since all that follow are less likely. A small program's changes make one batch.
const BATCH_STEPS: u64 = 100_000_000;
const MIN_BATCH: usize = 5_000;

/// If nothing passes, those that were put aside share this many steps in a second round: a bug that
/// faults at once or skips a loop says nothing of how long the right run is.
const SECOND_ROUND_STEPS: u64 = 400_000_000;

/// A changed program that needs more memory than this is running wild.
const MAX_MACHINE_BYTES: usize = 64 << 20;

/// A change makes at most this many instructions more.
const MAX_ADDED_INSTRUCTIONS: usize = 256;

/// How often the host is told of progress while the last workers finish.
const POLL_INTERVAL: Duration = Duration::from_millis(2);

/// What a search has found, and how far it came.
pub struct Outcome {
    /// Indices of the changes that pass every case.
    pub passing: Vec<usize>,
    pub tried: usize,
    pub is_complete: bool,
}

/// A case, ready to be run many times.
struct PreparedCase<'a> {
    case: &'a Case,
    setup: Setup,
    patience: u64,
}

/// The changes to try, and the cases to try them on.
pub struct Search<'a> {
    launch: &'a Launch,
    /// The failing ones first, since most changes fall there.
    cases: Vec<PreparedCase<'a>>,
    slips: &'a [Slip],
}

/// One pass over some of the changes, shared by the workers.
struct Round {
    /// Indices of changes.
    queue: Vec<usize>,
    min_patience: u64,
    /// Progress counts on from here, towards `total`.
    tried_before: usize,
    total: usize,
    taken: AtomicUsize,
    is_stopped: AtomicBool,
    results: Mutex<Results>,
}

impl Round {
    fn new(queue: &[usize], min_patience: u64, tried_before: usize, total: usize) -> Self {
        Self {
            queue: queue.to_vec(),
            min_patience,
            tried_before,
            total,
            taken: AtomicUsize::new(0),
            is_stopped: AtomicBool::new(false),
            results: Mutex::default(),
        }
    }
}

#[derive(Default)]
struct Results {
    tried: usize,
    passing: Vec<usize>,
    put_aside: Vec<usize>,
}

enum Attempt {
    Passed,
    Failed,
    TookTooLong,
}

impl<'a> Search<'a> {
    pub fn new(launch: &'a Launch, cases: &'a [Case], trials: &[Trial], slips: &'a [Slip]) -> Self {
        let mut order: Vec<usize> = (0..cases.len()).collect();
        order.sort_by_key(|&index| (trials[index].has_passed(), trials[index].steps));
        let prepared = |index: usize| PreparedCase {
            case: &cases[index],
            setup: cases[index].setup(&launch.setup),
            patience: patience_for(&trials[index]),
        };
        Self {
            launch,
            cases: order.into_iter().map(prepared).collect(),
            slips,
        }
    }

    pub fn run(&self, editor: &dyn Editor, program: &Program, host: &mut dyn Host) -> Outcome {
        let mut outcome = Outcome {
            passing: Vec::new(),
            tried: 0,
            is_complete: true,
        };
        let mut put_aside = Vec::new();
        let all: Vec<usize> = (0..self.slips.len()).collect();
        for batch in all.chunks(self.batch_size()) {
            let round = Round::new(batch, MIN_PATIENCE, outcome.tried, all.len());
            let results = self.run_round(round, editor, program, host);
            outcome.passing = results.passing;
            outcome.tried += results.tried;
            outcome.is_complete = results.tried == batch.len();
            put_aside.extend(results.put_aside);
            if !outcome.is_complete || !outcome.passing.is_empty() {
                return outcome;
            }
        }
        if !put_aside.is_empty() {
            let patience = SECOND_ROUND_STEPS / put_aside.len() as u64;
            let round = Round::new(&put_aside, patience, 0, put_aside.len());
            let results = self.run_round(round, editor, program, host);
            outcome.passing = results.passing;
            outcome.is_complete = results.tried == put_aside.len();
        }
        outcome
    }

    /// Most changes fall at the first case, after about as many steps as it takes unchanged.
    fn batch_size(&self) -> usize {
        let steps = self.cases[0].patience / PATIENCE_FACTOR;
        MIN_BATCH.max((BATCH_STEPS / steps.max(1)) as usize)
    }

    fn run_round(
        &self,
        round: Round,
        editor: &dyn Editor,
        program: &Program,
        host: &mut dyn Host,
    ) -> Results {
        let mut report = || {
            let total = round.total;
            let tried = round.tried_before + round.taken.load(Relaxed).min(round.queue.len());
            if !host.keep_going(Progress::Hunting { tried, total }) {
                round.is_stopped.store(true, Relaxed);
            }
        };
        thread::scope(|scope| {
            let cores = thread::available_parallelism().map_or(1, usize::from);
            // Where no thread can be started, this one does all the work.
            let spawn = |_| {
                thread::Builder::new()
                    .spawn_scoped(scope, || self.help(&round))
                    .ok()
            };
            let helpers: Vec<_> = (1..cores).filter_map(spawn).collect();
            self.work(&round, editor, program, &mut report);
            while helpers.iter().any(|helper| !helper.is_finished()) {
                thread::sleep(POLL_INTERVAL);
                report();
            }
        });
        let mut results = round.results.into_inner().expect("no worker panics");
        // Which worker got to a change first must not show in the answer.
        results.passing.sort();
        results.put_aside.sort();
        results
    }

    fn help(&self, round: &Round) {
        if let Ok(program) = self.launch.load()
            && let Some(editor) = program.image.editor()
        {
            self.work(round, &*editor, &program, &mut || {});
        }
    }

    fn work(
        &self,
        round: &Round,
        editor: &dyn Editor,
        program: &Program,
        report: &mut dyn FnMut(),
    ) {
        let instruction_count = program.listing.sites.len() + MAX_ADDED_INSTRUCTIONS;
        while let Some(&index) = round.queue.get(round.taken.fetch_add(1, Relaxed)) {
            report();
            let attempt = self.attempt(
                &self.slips[index].edit,
                round,
                editor,
                instruction_count,
                report,
            );
            let mut results = round.results.lock().expect("no worker panics");
            match attempt {
                Attempt::Passed => results.passing.push(index),
                _ if round.is_stopped.load(Relaxed) => return,
                Attempt::TookTooLong => results.put_aside.push(index),
                Attempt::Failed => {}
            }
            results.tried += 1;
        }
    }

    fn attempt(
        &self,
        edit: &Edit,
        round: &Round,
        editor: &dyn Editor,
        instruction_count: usize,
        report: &mut dyn FnMut(),
    ) -> Attempt {
        for prepared in &self.cases {
            let Some(vm) = editor.boot(edit, &prepared.setup) else {
                return Attempt::Failed;
            };
            let mut watchdog = Watchdog::new(prepared, round.min_patience);
            let trial = Trial::run(vm, instruction_count, prepared.case, |checkpoint| {
                report();
                !round.is_stopped.load(Relaxed) && watchdog.allows(&checkpoint)
            });
            match trial.verdict {
                Verdict::Pass => {}
                Verdict::Stopped if watchdog.is_out_of_patience => return Attempt::TookTooLong,
                _ => return Attempt::Failed,
            }
        }
        Attempt::Passed
    }
}

fn patience_for(trial: &Trial) -> u64 {
    match trial.finish {
        Some(Finish::Endless(_) | Finish::StepLimit) => 0,
        // A recursion without end faults only when the stack is full.
        Some(Finish::Fault(ref fault)) if fault.code == codes::STACK_OVERFLOW => 0,
        Some(Finish::Ended | Finish::Fault(_)) | None => {
            trial.steps.saturating_mul(PATIENCE_FACTOR)
        }
    }
}

/// Gives up on a changed program that has gone wrong, or is getting nowhere.
struct Watchdog {
    patience: u64,
    /// Printing counts as getting somewhere up to this many bytes.
    wanted_length: usize,
    printed: usize,
    last_printed_at: u64,
    is_out_of_patience: bool,
}

impl Watchdog {
    fn new(prepared: &PreparedCase, min_patience: u64) -> Self {
        Self {
            patience: prepared.patience.max(min_patience),
            wanted_length: prepared.case.expected.output.as_ref().map_or(0, Vec::len),
            printed: 0,
            last_printed_at: 0,
            is_out_of_patience: false,
        }
    }

    fn allows(&mut self, checkpoint: &Checkpoint) -> bool {
        if checkpoint.is_wrong || checkpoint.vm.total_bytes() > MAX_MACHINE_BYTES {
            return false;
        }
        let printed = checkpoint.printed.min(self.wanted_length);
        if printed > self.printed {
            self.printed = printed;
            self.last_printed_at = checkpoint.step;
        }
        self.is_out_of_patience = checkpoint.step - self.last_printed_at > self.patience;
        !self.is_out_of_patience
    }
}
