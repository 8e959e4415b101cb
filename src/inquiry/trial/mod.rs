//! Runs a program on a case, and says whether it did what it should.

mod checker;

use self::checker::OutputChecker;
use crate::model::{InstructionId, Program, Vm};
use crate::session::{Case, Difference, Launch, Outcome};
use crate::source::Rejection;
use crate::timeline::{Budget, Event, Finish, Host, Interrupted, PlainRun, Progress, Timeline};

/// The step limit of a case that has none of its own.
pub const DEFAULT_MAX_STEPS: u64 = 100_000_000;

/// Slices start short, since most wrong runs go wrong at once, and double up to the longest.
const FIRST_SLICE: u64 = 256;
const LONGEST_SLICE: u64 = 1 << 12;

/// Looking back into one case needs few snapshots, and many cases may run at once.
const SNAPSHOT_MIB: u32 = 32;

/// What came of a case.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Pass,
    WrongOutput,
    /// It faulted, and should have ended normally.
    Fault,
    /// It ended normally, and should have faulted.
    NoFault,
    Endless,
    StepLimit,
    /// Whoever ran it gave up.
    Stopped,
}

/// One run of a case, as far as it had to go.
#[derive(Clone, Debug)]
pub struct Trial {
    pub verdict: Verdict,
    /// `None` if it was cut short.
    pub finish: Option<Finish>,
    pub steps: u64,
    /// The instruction that it stopped at.
    pub next_instruction: Option<InstructionId>,
    /// With what the course's tool adds at the end. Empty if the case accepts any.
    pub output: Vec<u8>,
    /// How much of that the program's own instructions printed.
    pub printed: usize,
    /// Where the output first went wrong, if it did.
    pub difference: Option<Difference>,
    /// Whether it read the end of its input.
    pub saw_end_of_input: bool,
    /// Whether it ended as it should, and its output is wrong in nothing but white space.
    pub differs_only_in_white_space: bool,
    /// The memory that the machine held when it stopped.
    pub machine_bytes: usize,
    /// A step shortly before the first wrong byte was printed.
    last_right_step: Option<u64>,
}

/// How a run is doing, for whoever decides whether it may go on.
pub struct Checkpoint<'a> {
    pub vm: &'a dyn Vm,
    pub step: u64,
    /// How many bytes it has printed.
    pub printed: usize,
    /// Whether some of them are wrong.
    pub is_wrong: bool,
}

/// How closely a run is followed.
#[derive(Clone, Copy, PartialEq)]
pub enum Watch {
    /// As fast as it can go.
    Loosely,
    /// With frequent checkpoints, since one step can take milliseconds and many megabytes.
    Closely,
    /// The same, and its output is kept even if the case accepts any.
    CloselyKeepingOutput,
}

impl Trial {
    /// Runs a machine that has just booted with the case's arguments, for as long as `may_go_on` says.
    ///
    /// A wrong run goes on until it has printed as much as it should, so that its line can be quoted.
    pub fn run(
        vm: Box<dyn Vm>,
        instruction_count: usize,
        case: &Case,
        may_go_on: impl FnMut(Checkpoint) -> bool,
    ) -> Self {
        Self::watch(vm, instruction_count, case, Watch::Loosely, may_go_on)
    }

    /// As [`Trial::run`], with a choice of how closely.
    pub fn watch(
        vm: Box<dyn Vm>,
        instruction_count: usize,
        case: &Case,
        watch: Watch,
        mut may_go_on: impl FnMut(Checkpoint) -> bool,
    ) -> Self {
        let mut run = start(vm, instruction_count, case);
        let mut checker = OutputChecker::new(&case.expected);
        let mut slice = FIRST_SLICE;
        let finish = loop {
            let old_step = run.point.step;
            let old_length = run.tape.output().len();
            let event = run.run(slice);
            if watch == Watch::Loosely {
                slice = LONGEST_SLICE.min(2 * slice);
            }
            if let Some(checker) = &mut checker {
                checker.feed(&run.tape.output()[old_length..], old_step);
            } else if watch != Watch::CloselyKeepingOutput {
                run.tape.drop_output();
            }
            if let Event::Over(finish) = event {
                break Some(finish);
            }
            let checkpoint = Checkpoint {
                vm: &*run.point.vm,
                step: run.point.step,
                printed: run.point.cursor.output,
                is_wrong: checker.as_ref().is_some_and(OutputChecker::is_wrong),
            };
            let has_shown_enough = checker.as_ref().is_some_and(OutputChecker::has_seen_enough);
            if has_shown_enough || !may_go_on(checkpoint) {
                break None;
            }
        };
        Self::conclude(&run, finish, checker, case.expected.outcome, watch)
    }

    fn conclude(
        run: &PlainRun,
        finish: Option<Finish>,
        mut checker: Option<OutputChecker>,
        outcome: Outcome,
        watch: Watch,
    ) -> Self {
        let is_wrong_in_course = checker.as_ref().is_some_and(OutputChecker::is_wrong);
        let mut output = run.tape.output().to_vec();
        let keeps_output = checker.is_some() || watch == Watch::CloselyKeepingOutput;
        if keeps_output && let Some(finish) = &finish {
            let closing = run.closing_output(finish);
            if let Some(checker) = &mut checker {
                checker.feed(&closing, run.point.step);
                checker.finish();
            }
            output.extend(closing);
        }
        let difference = checker.as_ref().and_then(OutputChecker::difference);
        let wrong_ending = wrong_ending(finish.as_ref(), outcome);
        let verdict = match wrong_ending {
            Some(verdict) if !is_wrong_in_course => verdict,
            _ if difference.is_some() => Verdict::WrongOutput,
            _ => Verdict::Pass,
        };
        Self {
            verdict,
            finish,
            steps: run.point.step,
            next_instruction: run.point.vm.next_instruction(),
            output,
            printed: run.point.cursor.output,
            difference,
            differs_only_in_white_space: verdict == Verdict::WrongOutput
                && wrong_ending.is_none()
                && checker
                    .as_ref()
                    .is_some_and(OutputChecker::has_all_the_text),
            saw_end_of_input: run.point.cursor.saw_end,
            machine_bytes: run.point.vm.total_bytes(),
            last_right_step: checker.as_ref().and_then(OutputChecker::last_right_step),
        }
    }

    /// The step that printed the first wrong byte, or else the last one. `boot` starts the run again.
    ///
    /// Unlike [`Trial::replay`] it keeps no history, and never runs further than the trial did.
    pub fn first_wrong_step(
        &self,
        boot: impl FnOnce() -> Result<Box<dyn Vm>, Rejection>,
        instruction_count: usize,
        case: &Case,
    ) -> Result<u64, Rejection> {
        let (Some(offset), Some(right_step)) = (self.wrong_byte(), self.last_right_step) else {
            return Ok(self.steps);
        };
        let mut run = start(boot()?, instruction_count, case);
        while run.point.cursor.output <= offset {
            let steps = right_step.saturating_sub(run.point.step).max(1);
            if !matches!(run.run(steps), Event::Paused) {
                break;
            }
        }
        Ok(run.point.step)
    }

    /// Starts a loaded program on a case, and runs it while the host lets it.
    pub fn of(
        launch: &Launch,
        program: &Program,
        case: &Case,
        host: &mut dyn Host,
    ) -> Result<Self, Rejection> {
        let vm = launch.boot_with(program, &case.setup(&launch.setup))?;
        let may_go_on = |at: Checkpoint| host.keep_going(Progress::Searching { step: at.step });
        Ok(Self::run(vm, program.listing.sites.len(), case, may_go_on))
    }

    /// Whether it did what it should.
    pub fn has_passed(&self) -> bool {
        self.verdict == Verdict::Pass
    }

    /// The offset of a wrong byte that one of the program's own instructions printed.
    pub fn wrong_byte(&self) -> Option<usize> {
        let offset = self.difference?.offset;
        (self.verdict == Verdict::WrongOutput && offset < self.printed).then_some(offset)
    }

    /// The same run with its history, and its present at the step where it first went wrong.
    ///
    /// That is the step that printed the first wrong byte, or else the last. `vm` has just booted.
    pub fn replay(
        &self,
        vm: Box<dyn Vm>,
        instruction_count: usize,
        case: &Case,
        host: &mut dyn Host,
    ) -> Timeline {
        let budget = Budget::of_mebibytes(SNAPSHOT_MIB);
        let mut timeline = Timeline::new(vm, instruction_count, budget, None);
        timeline.add_input(&case.input);
        timeline.end_input();
        timeline.seek(self.steps, host);
        if let Some(offset) = self.wrong_byte()
            && let Ok(step) = timeline.history(host).step_that_printed(offset)
        {
            timeline.seek(step, host);
        }
        timeline
    }
}

fn start(vm: Box<dyn Vm>, instruction_count: usize, case: &Case) -> PlainRun {
    let limit = case.max_steps.unwrap_or(DEFAULT_MAX_STEPS);
    let mut run = PlainRun::new(vm, instruction_count, Some(limit));
    run.tape.feed(&case.input);
    run.tape.end_input();
    run
}

fn wrong_ending(finish: Option<&Finish>, outcome: Outcome) -> Option<Verdict> {
    let Some(finish) = finish else {
        return Some(Verdict::Stopped);
    };
    match (finish, outcome) {
        (Finish::Ended, Outcome::Ok) | (Finish::Fault(_), Outcome::Fault) => None,
        (Finish::Ended, Outcome::Fault) => Some(Verdict::NoFault),
        (Finish::Fault(_), Outcome::Ok) => Some(Verdict::Fault),
        (Finish::Endless(_), _) => Some(Verdict::Endless),
        (Finish::StepLimit, _) => Some(Verdict::StepLimit),
    }
}

/// The step at which a machine that has just booted wants more input than this, if it does.
pub fn step_that_lacks_input(
    vm: Box<dyn Vm>,
    instruction_count: usize,
    input: &[u8],
    host: &mut dyn Host,
) -> Result<Option<u64>, Interrupted> {
    let mut run = PlainRun::new(vm, instruction_count, Some(DEFAULT_MAX_STEPS));
    run.tape.feed(input);
    loop {
        match run.run_a_while() {
            Event::NeedsInput => return Ok(Some(run.point.step)),
            Event::Over(_) => return Ok(None),
            Event::Paused => run.tape.drop_output(),
        }
        if !host.keep_going(Progress::Searching {
            step: run.point.step,
        }) {
            return Err(Interrupted::ByHost);
        }
    }
}
