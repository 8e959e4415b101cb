//! `stackstep hunt`

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::console;
use super::exit::Exit;
use super::expectation::{Assignment, ExpectOptions};
use super::open::MAX_INPUT_BYTES;
use super::options::RunOptions;
use crate::commands::shell::{CommandLine, Input};
use crate::commands::{self, json, wording};
use crate::files::{self, HUNT_SECONDS, HuntTimer};
use crate::inquiry::hunt::{Departure, Hunt, Obstacle};
use crate::inquiry::trial;
use crate::model::Incoming;
use crate::session::{Case, Session};
use crate::timeline::{Host, Progress, Unattended};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    program: RunOptions,
    #[command(flatten)]
    expect: ExpectOptions,
    /// Show the changes too, and not only their lines
    #[arg(long)]
    reveal: bool,
    /// Stop searching after this long, and give what has been found
    #[arg(long, value_name = "N", default_value_t = HUNT_SECONDS)]
    seconds: u64,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
}

pub fn main(options: &Options) -> Result<Exit> {
    let run = &options.program.run;
    let Assignment {
        opened,
        expectation,
    } = options.expect.open(&options.program.file, run)?;
    let debugger = opened.into_debugger(run.limits(), expectation)?;
    let session = debugger.session();
    let expectation = session
        .expectation()
        .context("say what the program should print, with --expect FILE, --expect-text TEXT or --cases CASES.ron")?;
    let reveals = options.reveal && expectation.may_reveal;
    if options.reveal && !reveals {
        console::tell("warning: these cases don't allow showing the change");
    }
    let mut cases = session.cases();
    if !session.timeline().input_has_ended() {
        read_input(session, &mut cases[0])?;
    }

    let mut host = HuntHost {
        timer: HuntTimer::new(Duration::from_secs(options.seconds)),
        shown: Instant::now(),
    };
    let hunt = Hunt::run(session.launch(), session.program(), &cases, &mut host);
    console::show_progress("");
    let hunt = hunt.map_err(|obstacle| match obstacle {
        Obstacle::Rejected(rejection) => anyhow::Error::from(rejection),
        other => commands::Error::from(other).into(),
    })?;

    if options.json {
        console::print_verdict(&json::hunt(&hunt, |_| reveals).to_string())?;
    } else {
        console::print_verdict(&report(&hunt, reveals, session, options))?;
    }
    Ok(if hunt.failure.is_some() {
        Exit::Failure
    } else {
        Exit::Success
    })
}

/// Takes standard input if the program asks for any: a line at a time from a person, and otherwise
/// all of it, since the mended program may read further than the faulty one.
fn read_input(session: &Session, case: &mut Case) -> Result<()> {
    let instruction_count = session.listing().sites.len();
    loop {
        let vm = session.launch().boot(session.program())?;
        let lack =
            trial::step_that_lacks_input(vm, instruction_count, &case.input, &mut Unattended);
        if !matches!(lack, Ok(Some(_))) {
            return Ok(());
        }
        if !io::stdin().is_terminal() {
            case.input
                .extend(files::read_standard_input(MAX_INPUT_BYTES)?.bytes);
            return Ok(());
        }
        console::write_rendered("input> ");
        let Incoming::Ready(line) = console::read_line() else {
            return Ok(());
        };
        case.input.extend(line);
        ensure!(
            case.input.len() as u64 <= MAX_INPUT_BYTES,
            "the input is too long"
        );
    }
}

/// The findings, and the command line that goes on from them.
fn report(hunt: &Hunt, reveals: bool, session: &Session, options: &Options) -> String {
    let mut departure = None;
    if reveals && let (Some(failure), Some(first)) = (&hunt.failure, hunt.suspects.first()) {
        let launch = session.launch();
        let program = session.program();
        departure = Departure::find(launch, program, failure, &first.mend, &mut Unattended).ok();
    }
    let lines = wording::hunt_report(hunt, departure.as_ref(), reveals, session.listing());
    let mut text = console::join_visibly(&lines);
    let Some(failure) = &hunt.failure else {
        return text;
    };
    if !hunt.is_complete {
        let seconds = options.seconds;
        text += &format!("\nit had {seconds} s: --seconds gives it longer");
    }
    let mut launch = session.launch().clone();
    let input = if options.expect.cases_path().is_some() {
        launch.setup.arguments.clear();
        Input::Nothing
    } else if let Some(path) = &options.program.run.input {
        Input::File(path)
    } else if failure.case.input.is_empty() || launch.recording.is_some() {
        Input::Nothing
    } else {
        Input::quoted_if_short(&failure.case.input)
    };
    let command = options
        .expect
        .repeat_in(CommandLine::for_run(&launch, input));
    text += &format!(
        "\n\nto see where the run goes wrong, open the debugger and hunt there:\n  {command}"
    );
    text
}

/// Shows a long search's progress, and stops it when its time is up.
struct HuntHost {
    timer: HuntTimer,
    shown: Instant,
}

impl Host for HuntHost {
    fn keep_going(&mut self, progress: Progress) -> bool {
        if let Progress::Hunting { tried, total } = progress
            && self.shown.elapsed() > PROGRESS_INTERVAL
        {
            self.shown = Instant::now();
            console::show_progress(&wording::changes_tried(tried, total));
        }
        self.timer.allows(progress)
    }
}
