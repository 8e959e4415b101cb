//! Every move and search, compared with a list of all the states.

use proptest::prelude::*;
use proptest::sample::Index;

use crate::debugger::{Command, Launch, Limits, Session};
use crate::model::Value;
use crate::testing::{INPUT, NaiveState, any_program, command, config, naive_run, shown};
use crate::timeline::{Budget, Status, Unattended};

const MAX_STEPS: usize = 700;
/// Room for a handful of snapshots, so that they are thinned again and again.
const TIGHT: Budget = Budget {
    bytes: 12_000,
    spacing: 4,
    steps_per_byte: 0,
};

fn start(launch: &Launch) -> (Session, Vec<NaiveState>) {
    let mut session = Session::new(
        launch.clone(),
        Limits {
            snapshots: TIGHT,
            steps: Some(MAX_STEPS as u64),
        },
    )
    .unwrap();
    session.add_input(INPUT).unwrap();
    command(&mut session, "eof");
    let states = naive_run(launch.boot(&session.program).unwrap(), MAX_STEPS);
    (session, states)
}

fn assert_at(session: &Session, states: &[NaiveState], step: usize, after: &str) {
    let timeline = &session.timeline;
    assert_eq!(timeline.step(), step as u64, "after `{after}`");
    assert_eq!(
        shown(session.vm()),
        shown(&*states[step].vm),
        "after `{after}`"
    );
    assert_eq!(timeline.present().cursor.input, states[step].input_read);
    assert_eq!(
        timeline.output()[..timeline.present().cursor.output],
        states[step].output
    );
    if step + 1 < states.len() {
        assert_eq!(
            (timeline.status(), timeline.output()),
            (Status::Paused, &*states[step].output)
        );
    } else if step < MAX_STEPS {
        assert_ne!(timeline.status(), Status::Paused);
    }
    assert!(timeline.snapshot_use().0 <= TIGHT.bytes);
}

fn value(state: &NaiveState, frame: usize, name: &str) -> Option<Value> {
    state.vm.read(
        state
            .vm
            .variable(crate::model::FrameId::new(frame), name)?
            .cell,
    )
}

/// A variable that the innermost frame can name.
fn some_variable(state: &NaiveState, which: Index) -> Option<String> {
    let names = state
        .vm
        .variable_names(crate::model::FrameId::new(state.vm.depth() - 1));
    (!names.is_empty()).then(|| which.get(&names[..names.len().min(8)]).clone())
}

/// Where a move ends, given the steps at which a breakpoint or a watchpoint stops it.
fn expected(states: &[NaiveState], from: usize, name: &str, stops: &[bool]) -> usize {
    let depth = |step: usize| states[step].vm.depth();
    let arrives = |&step: &usize| {
        stops[step]
            || (name.ends_with("next") && depth(step) <= depth(from))
            || (name.ends_with("finish") && depth(step) < depth(from))
    };
    match name.starts_with("reverse") {
        true => (0..from).rev().find(arrives).unwrap_or(0),
        false => (from + 1..states.len())
            .find(arrives)
            .unwrap_or(states.len() - 1),
    }
}

fn moves() -> impl Strategy<Value = Vec<(&'static str, Index)>> {
    let names = &[
        "goto",
        "next",
        "reverse-next",
        "finish",
        "reverse-finish",
        "continue",
        "reverse-continue",
        "continue",
        "reverse-continue",
    ][..];
    prop::collection::vec((prop::sample::select(names), any::<Index>()), 14)
}

fn walk(session: &mut Session, states: &[NaiveState], moves: &[(&str, Index)], stops: &[bool]) {
    for &(name, index) in moves {
        let (line, step) = match name {
            "goto" => (
                format!("goto {}", index.index(states.len())),
                index.index(states.len()),
            ),
            _ => (
                name.into(),
                expected(states, session.timeline.step() as usize, name, stops),
            ),
        };
        command(session, &line);
        assert_at(session, states, step, &line);
    }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn any_walk_gives_the_state_of_a_straight_run(program in any_program(), hops in prop::collection::vec((0..3, 0..300_usize), 20)) {
        let (mut session, states) = start(&program.0);
        let mut step = 0_usize;
        for (kind, distance) in hops {
            let (name, target) = [("step", step + distance), ("back", step.saturating_sub(distance)), ("goto", distance)][kind as usize];
            step = target.min(states.len() - 1);
            command(&mut session, &format!("{name} {distance}"));
            assert_at(&session, &states, step, name);
        }
        command(&mut session, "continue");
        prop_assert!(states.len() < 400 || session.timeline.snapshot_use().1 > TIGHT.spacing, "nothing was thinned");
    }

    #[test]
    fn moves_stop_at_breakpoints(program in any_program(), places in prop::collection::vec((any::<Index>(), any::<Option<Index>>()), 0..3), moves in moves()) {
        let (mut session, states) = start(&program.0);
        let listing = session.program.listing.clone();
        let mut stops = vec![false; states.len()];
        for (place, variable) in places {
            let state = place.get(&states);
            let Some(line) = state.vm.next_instruction().and_then(|next| listing.code_line_from(listing.line_of(next))) else { continue };
            let first = listing.instructions_on(line).first().copied();
            let name = variable.and_then(|which| some_variable(state, which)).filter(|_| state.vm.next_instruction() == first);
            let declared = first.and_then(|first| state.vm.variable_names_at(first));
            let name = name.filter(|name| declared.is_none_or(|declared| declared.contains(name)));
            command(&mut session, &format!("break {line}{}", name.iter().map(|name| format!(" if {name} > 1 or depth == 3")).collect::<String>()));
            for (stop, state) in stops.iter_mut().zip(&states) {
                let holds = |name: &String| {
                    let number = value(state, state.vm.depth() - 1, name).and_then(|value| value.as_number());
                    number.is_some_and(|number| number > 1.0 || state.vm.depth() == 3)
                        || (number.is_none() && value(state, state.vm.depth() - 1, name).is_some() && state.vm.depth() == 3)
                };
                *stop |= state.vm.next_instruction() == first && name.as_ref().is_none_or(holds);
            }
        }
        walk(&mut session, &states, &moves, &stops);
    }

    #[test]
    fn moves_stop_just_after_a_watched_variable_changes(program in any_program(), at: Index, which: Index, moves in moves()) {
        let (mut session, states) = start(&program.0);
        let (step, state) = (at.index(states.len()), at.get(&states));
        let Some(name) = some_variable(state, which) else { return Ok(()) };
        let Some(variable) = state.vm.variable(crate::model::FrameId::new(state.vm.depth() - 1), &name) else { return Ok(()) };
        command(&mut session, &format!("goto {step}"));
        command(&mut session, &format!("watch {name}"));

        let (frame, serial) = (variable.frame, state.vm.frame_serial(variable.frame));
        let lives = |state: &NaiveState| frame < crate::model::FrameId::new(state.vm.depth()) && state.vm.frame_serial(frame) == serial;
        let changes = |pair: &[NaiveState]| {
            pair.iter().all(lives) && value(&pair[1], frame.index(), &name).is_some() && value(&pair[0], frame.index(), &name) != value(&pair[1], frame.index(), &name)
        };
        let stops: Vec<bool> = [false].into_iter().chain(states.windows(2).map(changes)).collect();
        walk(&mut session, &states, &moves, &stops);
    }

    #[test]
    fn why_goes_to_the_last_write_and_retrace_comes_back(program in any_program(), questions in prop::collection::vec(any::<(Index, Index)>(), 6)) {
        let (mut session, states) = start(&program.0);
        for (at, which) in questions {
            let (step, vm) = (at.index(states.len()), &at.get(&states).vm);
            let cells: Vec<_> = (0..vm.depth()).flat_map(|frame| vm.frame(crate::model::FrameId::new(frame)).sections).flat_map(|section| section.cells.take(8)).collect();
            let Some(&cell) = cells.get(which.index(cells.len().max(1))) else { continue };
            command(&mut session, &format!("goto {step}"));
            session.why(cell, &mut Unattended).unwrap();
            let written = (1..=step).rev().find(|&step| states[step - 1].vm.effect().writes(cell)).unwrap_or(0);
            assert_at(&session, &states, written, "why");
            let story = session.story.clone().unwrap();
            prop_assert!(story.origin.starts_with(&format!("{} ", vm.read(cell).unwrap())), "{}", story.origin);
            for (number, lead) in (1..).zip(&story.leads) {
                session.execute(Command::Follow(number), &mut Unattended).unwrap();
                let followed = session.story.as_ref().unwrap();
                prop_assert!(lead.text.starts_with(&format!("{} ", session.vm().read(followed.cell).unwrap())), "{}", lead.text);
                command(&mut session, "retrace");
                prop_assert_eq!(session.story.as_ref(), Some(&story));
            }
            command(&mut session, "retrace");
            assert_at(&session, &states, step, "retrace");
        }
    }

    #[test]
    fn output_and_counts_lead_to_their_steps(program in any_program(), questions in prop::collection::vec(any::<(Index, Index)>(), 6)) {
        let (mut session, states) = start(&program.0);
        let listing = session.program.listing.clone();
        for (at, which) in questions {
            let (step, output) = (at.index(states.len()), &at.get(&states).output);
            command(&mut session, &format!("goto {step}"));
            session.update_counts(&mut Unattended).unwrap();
            for line in 1..=listing.source.line_count() {
                let runs = |first| states[..step].iter().filter(|state| state.vm.next_instruction() == Some(first)).count() as u64;
                prop_assert_eq!(session.runs_of_line(line), listing.instructions_on(crate::source::Line::new(line)).first().copied().map(runs));
            }
            if !output.is_empty() {
                let offset = which.index(output.len());
                session.jump_to_output(offset, &mut Unattended).unwrap();
                assert_at(&session, &states, states.iter().position(|state| state.output.len() > offset).unwrap(), "output");
            }
        }
    }
}
