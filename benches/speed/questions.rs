//! What each question costs, against the run that it looks through.

use crate::process::Script;
use crate::searched::{RUNAWAYS, Runaway, SEARCHED, Searched};
use crate::{Bench, row};

const MAX_ROUNDS: usize = 5;

pub fn measure(bench: &Bench) {
    for program in SEARCHED {
        measure_questions(bench, program);
    }
    for program in RUNAWAYS {
        measure_after_overflow(bench, program);
    }
}

/// Each question is the first in its session, so it finds no snapshot near the end.
fn measure_after_overflow(bench: &Bench, program: &Runaway) {
    let path = bench.write("runaway.txt", program.text);
    let why = format!("why {}", program.argument);
    let mut figures = Vec::new();
    for question in [&why, "findings", "calls", "why-here", "why-not out"] {
        let mut run = f64::INFINITY;
        let mut asked = f64::INFINITY;
        for _ in 0..bench.options.rounds.min(MAX_ROUNDS) {
            let mut script = Script::open(&[&path]);
            run = run.min(script.time("continue"));
            asked = asked.min(script.time(question));
        }
        figures.push(format!("{} {:.1}x", name_of(question), asked / run));
    }
    let measure = format!("questions after the stack overflows on {}", program.machine);
    row(&measure, figures.join(", "));
}

fn name_of(question: &str) -> &str {
    question.split(' ').next().expect("it has a name")
}

/// Each question is asked near the end of the run, and has to look through all of it.
fn measure_questions(bench: &Bench, program: &Searched) {
    let path = bench.write("searched.txt", program.text);
    let busy = program.busy;
    let history = format!("history {}", program.traced);
    let why_not = format!("why-not {}", program.unreached);
    let questions = [
        "why top",
        "findings",
        "calls",
        &history,
        "why-here",
        &why_not,
        "reverse-continue",
    ];
    let mut run = f64::INFINITY;
    let mut asked = vec![f64::INFINITY; questions.len()];
    let mut searched = vec![f64::INFINITY; program.conditions.len()];
    let mut others = vec![f64::INFINITY; program.others.len()];
    let mut forward = f64::INFINITY;
    let mut watched = f64::INFINITY;
    let mut steps = 0;
    for _ in 0..bench.options.rounds.min(MAX_ROUNDS) {
        let mut script = Script::open(&[&[path.as_str()], program.options].concat());
        run = run.min(script.time("continue"));
        script.time("goto 0");
        script.time("until late");
        steps = script.step;
        let back_to_the_end = format!("goto {steps}");

        for (condition, best) in program.conditions.iter().zip(&mut searched) {
            *best = best.min(script.time(&format!("reverse-when {condition}")));
            assert_eq!(script.step, steps, "{condition} held");
        }
        script.time(&format!("watch {busy} if {busy} == -7"));
        watched = watched.min(script.time("reverse-continue"));
        script.time("delete");
        forward = forward.min(script.time(&format!("when {}", program.conditions[0])));
        script.time(&back_to_the_end);

        for (commands, best) in program.others.iter().zip(&mut others) {
            *best = best.min(time_the_last(&mut script, commands));
            script.time("delete");
            script.time(&back_to_the_end);
        }

        script.time("break early");
        for (question, best) in questions.iter().zip(&mut asked) {
            *best = best.min(script.time(question));
            script.time(&back_to_the_end);
        }
    }

    let figure = |name: &str, seconds: f64| format!("{name} {:.1}x", seconds / run);
    let mut figures = Vec::new();
    for (question, seconds) in questions.iter().zip(asked) {
        figures.push(figure(name_of(question), seconds));
    }
    figures.push(figure("when", forward));
    figures.push(figure("watch with a condition", watched));
    let measure = format!(
        "questions across {} M steps of {}, against the run's time",
        steps / 1_000_000,
        program.name
    );
    row(&measure, figures.join(", "));

    let mut figures = Vec::new();
    for (condition, seconds) in program.conditions.iter().zip(searched) {
        figures.push(figure(&format!("`{condition}`"), seconds));
    }
    row("… `reverse-when`", figures.join(", "));

    let mut figures = Vec::new();
    for (commands, seconds) in program.others.iter().zip(others) {
        figures.push(figure(&format!("`{commands}`"), seconds));
    }
    row("… the last of", figures.join(", "));
}

fn time_the_last(script: &mut Script, commands: &str) -> f64 {
    let mut seconds = 0.0;
    for command in commands.split("; ") {
        seconds = script.time(command);
    }
    seconds
}
