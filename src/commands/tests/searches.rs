//! Every move and question, compared with a list of all the states.

use std::collections::HashMap;

use proptest::prelude::*;
use proptest::sample::Index;

use crate::commands::{Answer, Command, Debugger, List};
use crate::inquiry::branches::Absence;
use crate::inquiry::call::Call;
use crate::inquiry::findings::Oddity;
use crate::inquiry::why::{Subject, Trail};
use crate::model::{CellId, Exit, FrameId, InstructionId, Origin, Value};
use crate::session::{Expression, Launch, Limits, Session, StopReason};
use crate::testing::{
    NaiveState, any_program_or_microcode, command, config, give_input, naive_run, shown,
};
use crate::timeline::{Budget, Status, Unattended};

const MAX_STEPS: usize = 700;

/// Room for a handful of snapshots, so that they are thinned again and again.
const TIGHT: Budget = Budget {
    bytes: 12_000,
    spacing: 4,
    steps_per_byte: 0,
};

/// A debugger, and every state of the same run.
struct Pair {
    debugger: Debugger,
    states: Vec<NaiveState>,
}

impl Pair {
    fn new(launch: &Launch) -> Self {
        let limits = Limits {
            snapshots: TIGHT,
            steps: Some(MAX_STEPS as u64),
        };
        let session = Session::new(launch.clone(), limits).unwrap();
        let states = naive_run(launch.boot(session.program()).unwrap(), MAX_STEPS);
        let mut debugger = Debugger::new(session);
        give_input(&mut debugger);
        Self { debugger, states }
    }

    /// With the whole run recorded, and the present at some step of it.
    fn recorded(launch: &Launch, at: Index) -> Self {
        let mut pair = Self::new(launch);
        pair.goto(pair.last());
        pair.goto(at.index(pair.states.len()));
        pair
    }

    fn run(&mut self, line: &str) -> Answer {
        command(&mut self.debugger, line)
    }

    fn goto(&mut self, step: usize) {
        self.run(&format!("goto {step}"));
    }

    fn step(&self) -> usize {
        self.debugger.session().step() as usize
    }

    fn last(&self) -> usize {
        self.states.len() - 1
    }

    fn depth(&self, step: usize) -> usize {
        self.states[step].vm.depth()
    }

    fn next(&self, step: usize) -> Option<InstructionId> {
        self.states[step].vm.next_instruction()
    }

    #[track_caller]
    fn assert_at(&self, step: usize, after: &str) {
        let timeline = self.debugger.session().timeline();
        let state = &self.states[step];
        assert_eq!(self.step(), step, "after `{after}`");
        assert_eq!(shown(timeline.vm()), shown(&*state.vm), "after `{after}`");
        assert_eq!(timeline.present().cursor.input, state.input_read);
        assert_eq!(
            timeline.output()[..timeline.present().cursor.output],
            state.output
        );
        if step < self.last() {
            assert_eq!(timeline.status(), Status::Paused);
            assert_eq!(timeline.output(), state.output);
        } else if step < MAX_STEPS {
            assert_ne!(timeline.status(), Status::Paused);
        }
        assert!(timeline.snapshots().bytes() <= TIGHT.bytes);
    }

    /// Where a move ends, given the steps at which a breakpoint or a watchpoint stops it.
    fn end_of_move(&self, name: &str, stops: &[bool]) -> usize {
        let from = self.step();
        let is_next = |step: usize| {
            let vm = &self.states[step].vm;
            match vm.interpreted_listing() {
                Some(_) => vm.starting_instruction().is_some(),
                None => self.depth(step) <= self.depth(from),
            }
        };
        let arrives = |&step: &usize| {
            stops[step]
                || (name.ends_with("next") && is_next(step))
                || (name.ends_with("finish") && self.depth(step) < self.depth(from))
        };
        if name.starts_with("reverse") {
            (0..from).rev().find(arrives).unwrap_or(0)
        } else {
            (from + 1..=self.last())
                .find(arrives)
                .unwrap_or(self.last())
        }
    }

    fn walk(&mut self, moves: &[(&str, Index)], stops: &[bool]) {
        for &(name, index) in moves {
            if name == "goto" {
                let step = index.index(self.states.len());
                self.goto(step);
                self.assert_at(step, name);
            } else {
                let step = self.end_of_move(name, stops);
                self.run(name);
                self.assert_at(step, name);
            }
        }
    }

    /// For each step, whether the call that a frame of the present belongs to is on the stack.
    fn lifetime(&self, frame: FrameId) -> Vec<bool> {
        let serial = self.debugger.session().vm().frame_serial(frame);
        let lives = |state: &NaiveState| {
            state.vm.has_frame(frame) && state.vm.frame_serial(frame) == serial
        };
        self.states.iter().map(lives).collect()
    }
}

fn value(state: &NaiveState, frame: FrameId, name: &str) -> Option<Value> {
    state.vm.read(state.vm.variable(frame, name)?.cell)
}

/// A variable that the innermost frame can name.
fn some_variable(state: &NaiveState, which: Index) -> Option<String> {
    let mut names = state.vm.variable_names(state.vm.innermost_frame());
    names.truncate(8);
    (!names.is_empty()).then(|| which.get(&names).clone())
}

/// A condition on two variables or the machine, with numbers that turn up somewhere in the run.
fn some_condition(pair: &Pair, name: &str, other: &str, when: Index, which: Index) -> String {
    let elsewhere = when.get(&pair.states);
    let scope = pair
        .debugger
        .session()
        .names()
        .innermost_scope(&*elsewhere.vm);
    let seen = |text: &str| {
        let value = Expression::parse(text).unwrap().evaluate(scope).ok();
        value.and_then(|value| value.as_integer()).unwrap_or(1)
    };
    let number = seen(name);
    let registers = elsewhere.vm.registers();
    let register = registers[which.index(1000) % registers.len()].name;
    let conditions = [
        format!("{name} == {number}"),
        format!("{name} > {number} and depth < 3"),
        format!("{name} < {other}"),
        format!("{name} != {other} + 1 and {other} >= 1"),
        format!("{name} + {other} == {}", number + seen(other)),
        format!("{number} <= {name} or not {other}"),
        format!("top == {}", seen("top")),
        format!("top > {name} or top == {number}"),
        format!("not {name} <= 0 or depth == 3"),
        format!("depth == {}", seen("depth")),
        format!("{name} == 0x{:X}", number as u16),
        format!("{name} > 0x{:X}", number as u32),
        format!("{name} - depth == {}", number - seen("depth")),
        format!("{} - top == {other} - 1", seen("top") + seen(other) - 1),
        format!("top == {} or top == {}", seen("top"), seen("top") + 2),
        format!("{name} + 0.5 > {number} and {name} < {number}.5"),
        format!("{register} == {} or {name} == {number}", seen(register)),
        format!("{register} + {name} == {}", seen(register) + number),
        format!("{register} == {}", seen(register)),
        format!("{register} > {} and {name} == {number}", seen(register)),
        format!("top >= {} and top < {}.5", seen("top"), seen("top") + 1),
        format!("top + {register} == {}", seen("top") + seen(register)),
        format!("{name} == {other}"),
        format!("top != {name} and {other} == {}", seen(other)),
    ];
    which.get(&conditions).clone()
}

fn moves() -> impl Strategy<Value = Vec<(&'static str, Index)>> {
    const NAMES: &[&str] = &[
        "goto",
        "next",
        "reverse-next",
        "finish",
        "reverse-finish",
        "continue",
        "reverse-continue",
        "continue",
        "reverse-continue",
    ];
    prop::collection::vec((prop::sample::select(NAMES), any::<Index>()), 14)
}

fn pairs_of_indices(count: usize) -> impl Strategy<Value = Vec<(Index, Index)>> {
    prop::collection::vec(any::<(Index, Index)>(), count)
}

fn any_walk(launch: &Launch, hops: Vec<(usize, usize)>) {
    let mut pair = Pair::new(launch);
    for (kind, distance) in hops {
        let step = pair.step();
        let (name, target) = [
            ("step", step + distance),
            ("back", step.saturating_sub(distance)),
            ("goto", distance),
        ][kind];
        pair.run(&format!("{name} {distance}"));
        pair.assert_at(target.min(pair.last()), name);
    }
    pair.run("continue");
    let spacing = pair.debugger.session().timeline().snapshots().spacing();
    assert!(
        pair.states.len() < 400 || spacing > TIGHT.spacing,
        "nothing was thinned"
    );
}

fn breakpoints(launch: &Launch, places: Vec<(Index, Option<Index>)>, moves: &[(&str, Index)]) {
    let mut pair = Pair::new(launch);
    let listing = pair.debugger.session().program().listing.clone();
    let mut stops = vec![false; pair.states.len()];
    for (place, variable) in places {
        let state = place.get(&pair.states);
        let next = state.vm.next_instruction();
        let Some(line) = next.and_then(|next| listing.code_line_from(listing.line_of(next))) else {
            continue;
        };
        let first = listing.instructions_on(line).next().unwrap();
        let declared = match state.vm.interpreted_listing() {
            Some(_) => None,
            None => state.vm.variable_names_at(first),
        };
        let is_usable =
            |name: &String| next == Some(first) && declared.is_none_or(|all| all.contains(name));
        let name = variable
            .and_then(|which| some_variable(state, which))
            .filter(is_usable);
        for (stop, state) in stops.iter_mut().zip(&pair.states) {
            let holds = |name: &String| {
                let found = value(state, state.vm.innermost_frame(), name);
                let is_large = |found: Value| found.as_number().is_some_and(|number| number > 1.0);
                found.is_some_and(|found| is_large(found) || state.vm.depth() == 3)
            };
            *stop |= state.vm.next_instruction() == Some(first) && name.as_ref().is_none_or(holds);
        }
        let condition = name.map(|name| format!(" if {name} > 1 or depth == 3"));
        pair.run(&format!("break {line}{}", condition.unwrap_or_default()));
    }
    pair.walk(moves, &stops);
}

fn watchpoint(launch: &Launch, at: Index, which: Index, moves: &[(&str, Index)]) {
    let mut pair = Pair::new(launch);
    let step = at.index(pair.states.len());
    let state = &pair.states[step];
    let Some(name) = some_variable(state, which) else {
        return;
    };
    let Some(variable) = state.vm.variable(state.vm.innermost_frame(), &name) else {
        return;
    };
    pair.goto(step);
    pair.run(&format!("watch {name}"));
    let lives = pair.lifetime(variable.frame);
    let value_at = |step: usize| value(&pair.states[step], variable.frame, &name);
    let changes = |step: usize| {
        step > 0 && lives[step - 1] && lives[step] && value_at(step - 1) != value_at(step)
    };
    let stops: Vec<bool> = (0..pair.states.len()).map(changes).collect();
    pair.walk(moves, &stops);
}

fn conditional_watchpoint(launch: &Launch, at: Index, about: [Index; 4], moves: &[(&str, Index)]) {
    let mut pair = Pair::new(launch);
    let step = at.index(pair.states.len());
    let state = &pair.states[step];
    let (Some(name), Some(other)) = (
        some_variable(state, about[0]),
        some_variable(state, about[1]),
    ) else {
        return;
    };
    let set_in = state.vm.innermost_frame();
    let Some(variable) = state.vm.variable(set_in, &name) else {
        return;
    };
    let text = some_condition(&pair, &name, &other, about[2], about[3]);
    pair.goto(step);
    pair.run(&format!("watch {name} if {text}"));

    let condition = Expression::parse(&text).unwrap();
    let lives = pair.lifetime(variable.frame);
    let names = pair.debugger.session().names();
    let values: Vec<_> = (0..pair.states.len())
        .map(|step| lives[step].then(|| value(&pair.states[step], variable.frame, &name)))
        .collect();
    let stops_at = |step: usize| {
        let vm = &*pair.states[step].vm;
        step > 0
            && lives[step - 1]
            && lives[step]
            && values[step - 1] != values[step]
            && condition.holds(names.scope(vm, set_in.min(vm.innermost_frame())))
    };
    let stops: Vec<bool> = (0..pair.states.len()).map(stops_at).collect();
    pair.walk(moves, &stops);

    // The old value is right also where the writes before it passed without a pause.
    pair.goto(0);
    if let Answer::Moved(moved) = pair.run("continue")
        && let StopReason::Watchpoint { old, .. } = moved.reason
    {
        assert_eq!(Some(old), values[pair.step() - 1]);
    }
}

fn why(launch: &Launch, questions: Vec<(Index, Index)>) {
    let mut pair = Pair::new(launch);
    for (at, which) in questions {
        let step = at.index(pair.states.len());
        let vm = pair.states[step].vm.duplicate();
        let sections = vm.frames().flat_map(|frame| vm.frame(frame).sections);
        let cells: Vec<CellId> = sections.flat_map(|section| section.cells.take(8)).collect();
        if cells.is_empty() {
            continue;
        }
        let cell = *which.get(&cells);
        pair.goto(step);
        pair.debugger
            .execute(Command::WhyCell(cell), &mut Unattended)
            .unwrap();
        let written = (1..=step)
            .rev()
            .find(|&step| pair.states[step - 1].vm.effect().writes(cell));
        pair.assert_at(written.unwrap_or(0), "why");
        let story = pair.debugger.story().cloned().unwrap();
        let Subject::Value(trail) = &story.subject else {
            panic!("{story:?}")
        };
        assert_eq!(Some(&trail.asked.value), vm.read(cell).as_ref());
        for (number, lead) in (1..).zip(&story.leads) {
            pair.run(&format!("follow {number}"));
            let held = pair
                .debugger
                .session()
                .vm()
                .read(lead.trail.earliest().cell);
            assert_eq!(held.as_ref(), Some(&lead.trail.asked.value));
            pair.run("retrace");
            assert_eq!(pair.debugger.story(), Some(&story));
        }
        pair.run("retrace");
        pair.assert_at(step, "retrace");
    }
}

/// The trail of what a cell holds at a step, and whether that was made in a lap of a loop.
fn trail_of(pair: &mut Pair, cell: CellId, step: usize) -> (Trail, bool) {
    pair.goto(step);
    let why = Command::WhyCell(cell);
    pair.debugger.execute(why, &mut Unattended).unwrap();
    (last_trail(pair), pair.debugger.story().unwrap().has_laps())
}

fn last_trail(pair: &Pair) -> Trail {
    match &pair.debugger.story().unwrap().subject {
        Subject::Value(trail) => trail.clone(),
        branch => panic!("{branch:?}"),
    }
}

fn origin(launch: &Launch, questions: Vec<(Index, Index)>) {
    let mut pair = Pair::new(launch);
    for (at, which) in questions {
        let step = at.index(pair.states.len());
        let vm = pair.states[step].vm.duplicate();
        let name = some_variable(&pair.states[step], which);
        let variable = name.and_then(|name| vm.variable(vm.innermost_frame(), &name));
        let Some(variable) = variable.filter(|variable| vm.read(variable.cell).is_some()) else {
            continue;
        };
        let (trail, true) = trail_of(&mut pair, variable.cell, step) else {
            continue;
        };
        pair.run("origin");
        let start = last_trail(&pair).asked;
        let mut laps = trail.writes.iter().filter(|write| write.cell == start.cell);
        let lap = laps.next_back().unwrap().step as usize;
        let start_step = start.step as usize;
        let writes = |&step: &usize| pair.states[step - 1].vm.effect().writes(start.cell);
        assert!(start_step < lap && (start_step == 0 || writes(&start_step)));

        // Each instruction that was passed over made a lap the last time that it wrote.
        let mut last_writes = HashMap::new();
        for write in (start_step + 1..=lap).filter(writes) {
            last_writes.insert(pair.next(write - 1), write);
        }
        for write in last_writes.into_values() {
            assert!(trail_of(&mut pair, start.cell, write).1, "step {write}");
        }
    }
}

fn output_and_counts(launch: &Launch, questions: Vec<(Index, Index)>) {
    let mut pair = Pair::new(launch);
    let listing = pair.debugger.session().program().listing.clone();
    for (at, which) in questions {
        let step = at.index(pair.states.len());
        pair.goto(step);
        pair.debugger.update_counts(&mut Unattended).unwrap();
        for line in listing.source.lines() {
            let runs = |&first| {
                (0..step)
                    .filter(|&earlier| pair.next(earlier) == Some(first))
                    .count() as u64
            };
            assert_eq!(
                pair.debugger.runs_of_line(line),
                listing.instructions_on(line).next().as_ref().map(runs)
            );
        }
        let length = pair.states[step].output.len();
        if length > 0 {
            let offset = which.index(length);
            pair.run(&format!("why-printed {}", offset + 1));
            let printed = pair
                .states
                .iter()
                .position(|state| state.output.len() > offset);
            pair.assert_at(printed.unwrap(), "why-printed");
        }
    }
}

fn traffic(launch: &Launch, at: Index, wrong: Index) {
    let mut pair = Pair::new(launch);
    let from = at.index(pair.states.len());
    let later = || from + 1..=pair.last();
    let prints =
        later().find(|&step| pair.states[step].output.len() > pair.states[from].output.len());
    let reads = later().find(|&step| pair.states[step].input_read > pair.states[from].input_read);
    pair.goto(from);
    pair.run("until output");
    pair.assert_at(prints.unwrap_or(pair.last()), "until output");
    if let Some(reads) = reads {
        pair.goto(from);
        pair.run("until input");
        pair.assert_at(reads, "until input");
    }

    let mut expected = pair.states[pair.last()].output.clone();
    let letters: Vec<usize> = (0..expected.len())
        .filter(|&at| !expected[at].is_ascii_whitespace())
        .collect();
    if letters.is_empty() {
        return;
    }
    let offset = *wrong.get(&letters);
    expected[offset] = if expected[offset] == b'x' { b'y' } else { b'x' };
    pair.debugger
        .execute(Command::Expect(Some(expected)), &mut Unattended)
        .unwrap();
    pair.goto(0);
    let answer = pair.run("continue");
    assert_eq!(answer.movement().unwrap().reason, StopReason::WrongOutput);
    let printed = pair
        .states
        .iter()
        .position(|state| state.output.len() > offset);
    pair.assert_at(printed.unwrap(), "continue");
}

fn when(launch: &Launch, at: Index, about: [Index; 4]) {
    let mut pair = Pair::recorded(launch, at);
    let from = pair.step();
    let state = &pair.states[from];
    let (Some(name), Some(other)) = (
        some_variable(state, about[0]),
        some_variable(state, about[1]),
    ) else {
        return;
    };
    let text = &some_condition(&pair, &name, &other, about[2], about[3]);
    let condition = Expression::parse(text).unwrap();
    let names = pair.debugger.session().names();
    let holds: Vec<bool> = pair
        .states
        .iter()
        .map(|state| condition.holds(names.innermost_scope(&*state.vm)))
        .collect();

    pair.run(&format!("when {text}"));
    pair.assert_at(
        (from + 1..=pair.last())
            .find(|&step| holds[step])
            .unwrap_or(pair.last()),
        text,
    );
    pair.goto(from);
    pair.run(&format!("reverse-when {text}"));
    pair.assert_at(
        (0..from).rev().find(|&step| holds[step]).unwrap_or(from),
        text,
    );
}

fn history(launch: &Launch, at: Index, which: Index) {
    let mut pair = Pair::recorded(launch, at);
    let step = pair.step();
    let state = &pair.states[step];
    let Some(name) = some_variable(state, which) else {
        return;
    };
    let Some(variable) = state.vm.variable(state.vm.innermost_frame(), &name) else {
        return;
    };
    let lives = pair.lifetime(variable.frame);
    let mut expected = Vec::new();
    let mut last_value = None;
    for earlier in (0..=step).filter(|&earlier| lives[earlier]) {
        let held = value(&pair.states[earlier], variable.frame, &name);
        if held != last_value {
            let instruction = earlier.checked_sub(1).and_then(|before| pair.next(before));
            expected.push((earlier as u64, instruction, held.clone()));
        }
        last_value = held;
    }
    let Answer::Listed(List::History(changes)) = pair.run(&format!("history {name}")) else {
        panic!()
    };
    let rows: Vec<_> = changes
        .rows
        .iter()
        .map(|row| (row.step, row.instruction, row.values[0].clone()))
        .collect();
    assert_eq!(rows, expected);
    pair.assert_at(step, "history");
}

fn calls(launch: &Launch, at: Index) {
    let mut pair = Pair::recorded(launch, at);
    let step = pair.step();
    let serial = |step: usize, frame| {
        pair.states[step]
            .vm
            .has_frame(frame)
            .then(|| pair.states[step].vm.frame_serial(frame))
    };
    let mut expected = Vec::new();
    for (made, state) in pair.states.iter().enumerate() {
        let frame = state.vm.innermost_frame();
        if made == 0 || serial(made - 1, frame) != serial(made, frame) {
            let end =
                (made..=pair.last()).find(|&later| serial(later, frame) != serial(made, frame));
            expected.push((
                Call::of(&*state.vm, frame),
                frame.index(),
                made as u64,
                end.map(|end| end as u64),
            ));
        }
    }
    let Answer::Listed(List::Calls(tree)) = pair.run("calls") else {
        panic!()
    };
    let listed: Vec<_> = tree
        .calls
        .iter()
        .map(|node| (node.call.clone(), node.depth, node.step, node.end))
        .collect();
    assert_eq!(listed, expected);
    assert_eq!(
        tree.calls[tree.call_at(step as u64)].depth + 1,
        pair.depth(step)
    );
    pair.assert_at(step, "calls");
}

fn findings(launch: &Launch, at: Index) {
    let mut pair = Pair::recorded(launch, at);
    let listing = pair.debugger.session().program().listing.clone();
    let Answer::Listed(List::Findings(findings)) = pair.run("findings") else {
        panic!()
    };
    let mut wraps = Vec::new();
    for step in 1..=pair.last() {
        let effect = pair.states[step - 1].vm.effect();
        let line = listing.line_of(pair.next(step - 1).unwrap());
        let has_wrapped = |(_, origin): (CellId, &Origin)| {
            matches!(
                origin,
                Origin::Computed {
                    unwrapped: Some(_),
                    ..
                }
            )
        };
        if effect.first_cells_written().any(has_wrapped)
            && wraps.iter().all(|(known, _)| *known != line)
        {
            wraps.push((line, Some(step as u64)));
        }
    }
    let found = findings
        .iter()
        .filter(|finding| matches!(finding.oddity, Oddity::Wrap { .. }));
    assert_eq!(
        found
            .map(|finding| (finding.line, finding.step))
            .collect::<Vec<_>>(),
        wraps
    );

    for finding in findings.iter() {
        let ran_at = |step: usize| pair.next(step - 1) == finding.instruction;
        match (&finding.oddity, finding.step) {
            (Oddity::NeverRan { .. }, _) => assert!(!(1..=pair.last()).any(ran_at)),
            (Oddity::NeverRead { .. }, _) => {
                for step in (1..=pair.last()).filter(|&step| ran_at(step)) {
                    assert!(!is_store_read(&pair, step), "{finding:?}");
                }
            }
            (_, Some(step)) => assert!(ran_at(step as usize)),
            (_, None) => {}
        }
    }
}

/// Whether what a step stored is loaded before its cell is written again.
fn is_store_read(pair: &Pair, step: usize) -> bool {
    let store = pair.states[step - 1].vm.effect();
    let (cell, _) = store.first_cells_written().next().unwrap();
    for later in step..pair.last() {
        let effect = pair.states[later].vm.effect();
        if effect.reads(cell) && !effect.takes.contains(&cell) {
            return true;
        }
        if effect.writes(cell) {
            break;
        }
    }
    false
}

/// Whether any path leads from one instruction to another, within a method.
fn leads_to(pair: &Pair, from: InstructionId, target: InstructionId) -> bool {
    let graph = pair.debugger.session().program().image.flow();
    let mut seen = vec![from];
    let mut index = 0;
    while let Some(&instruction) = seen.get(index) {
        for successor in graph.successors(instruction) {
            if !seen.contains(&successor) {
                seen.push(successor);
            }
        }
        index += 1;
    }
    seen.contains(&target)
}

fn why_here(launch: &Launch, at: Index) {
    let mut pair = Pair::recorded(launch, at);
    let step = pair.step();
    let Some(target) = pair.next(step) else {
        return;
    };
    let graph = pair.debugger.session().program().image.flow();
    let lives = pair.lifetime(pair.states[step].vm.innermost_frame());
    // The latest branch of this call with one way that can't lead here, or that goes round first.
    // On microcode, only the branches of the instruction that is being interpreted count.
    let begins = |&earlier: &usize| pair.states[earlier].vm.starting_instruction().is_some();
    let beginning = (0..=step).rfind(begins).unwrap_or(0);
    let own_steps = (beginning..step)
        .rev()
        .filter(|&earlier| lives[earlier] && pair.depth(earlier) == pair.depth(step));
    let own_branches: Vec<usize> = own_steps
        .filter(|&earlier| {
            matches!(
                graph.node(pair.next(earlier).unwrap()).exit,
                Exit::Branch(_)
            )
        })
        .collect();
    let can_avoid = |&earlier: &usize| {
        let mut ways = graph.successors(pair.next(earlier).unwrap());
        ways.any(|way| !leads_to(&pair, way, target))
    };
    let must_have_decided = own_branches.iter().copied().find(can_avoid);

    let answer = pair.run("why-here");
    if let Some(earliest) = must_have_decided {
        assert!(
            own_branches.contains(&pair.step()) && pair.step() >= earliest,
            "{answer:?}"
        );
    }
    if let Answer::Story { story, .. } = answer {
        let branch = pair.step();
        assert!(
            branch < step && matches!(graph.node(pair.next(branch).unwrap()).exit, Exit::Branch(_))
        );
        let vm = &pair.states[branch].vm;
        let deciding: Vec<Value> = vm.effect().takes.filter_map(|cell| vm.read(cell)).collect();
        let leads: Vec<Value> = story
            .leads
            .iter()
            .map(|lead| lead.trail.asked.value.clone())
            .collect();
        assert_eq!(leads, deciding);
    }
}

fn why_not(launch: &Launch, at: Index) {
    let mut pair = Pair::recorded(launch, at);
    let present = pair.step();
    let listing = pair.debugger.session().program().listing.clone();
    let graph = pair.debugger.session().program().image.flow();
    for line in listing.source.lines().take(60) {
        let Some(target) = listing.instructions_on(line).next() else {
            continue;
        };
        let ran = |instruction| {
            (0..pair.last())
                .filter(|&step| pair.next(step) == Some(instruction))
                .count()
        };
        let runs = ran(target);
        let turns_away = |&step: &usize| {
            let branch = pair.next(step).unwrap();
            matches!(graph.node(branch).exit, Exit::Branch(_))
                && graph.successors(branch).any(|way| way == target)
        };
        let last_direct_turn = (0..pair.last()).rev().find(turns_away);
        match pair.run(&format!("why-not {line}")) {
            Answer::Absence {
                absence:
                    Absence::Ran {
                        runs: counted,
                        step,
                    },
                ..
            } => {
                assert_eq!(counted as usize, runs);
                assert_eq!(pair.next(step as usize), Some(target));
            }
            Answer::Story { .. } => {
                assert_eq!(runs, 0);
                assert!(matches!(
                    graph.node(pair.next(pair.step()).unwrap()).exit,
                    Exit::Branch(_)
                ));
                assert!(last_direct_turn.is_none_or(|turn| turn <= pair.step()));
                pair.goto(present);
            }
            _ => assert!(
                runs == 0 && (last_direct_turn.is_none() || pair.next(pair.last()) == Some(target))
            ),
        }
        assert_eq!(pair.step(), present);
    }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn any_walk_gives_the_state_of_a_plain_run(
        program in any_program_or_microcode(),
        hops in prop::collection::vec((0..3_usize, 0..300_usize), 20),
    ) {
        any_walk(&program.0, hops);
    }

    #[test]
    fn moves_stop_at_breakpoints(
        program in any_program_or_microcode(),
        places in prop::collection::vec(any::<(Index, Option<Index>)>(), 0..3),
        moves in moves(),
    ) {
        breakpoints(&program.0, places, &moves);
    }

    #[test]
    fn moves_stop_just_after_a_watched_variable_changes(
        program in any_program_or_microcode(), at: Index, which: Index, moves in moves(),
    ) {
        watchpoint(&program.0, at, which, &moves);
    }

    #[test]
    fn why_goes_to_the_last_write_and_retrace_comes_back(
        program in any_program_or_microcode(), questions in pairs_of_indices(6),
    ) {
        why(&program.0, questions);
    }

    #[test]
    fn origin_passes_over_laps_and_nothing_else(
        program in any_program_or_microcode(), questions in pairs_of_indices(12),
    ) {
        origin(&program.0, questions);
    }

    #[test]
    fn output_and_counts_lead_to_their_steps(
        program in any_program_or_microcode(), questions in pairs_of_indices(6),
    ) {
        output_and_counts(&program.0, questions);
    }

    #[test]
    fn moves_stop_at_input_output_and_wrong_output(program in any_program_or_microcode(), at: Index, wrong: Index) {
        traffic(&program.0, at, wrong);
    }

    #[test]
    fn a_watchpoint_stops_only_where_its_condition_holds(
        program in any_program_or_microcode(), at: Index, about: [Index; 4], moves in moves(),
    ) {
        conditional_watchpoint(&program.0, at, about, &moves);
    }

    #[test]
    fn when_finds_the_nearest_step_in_both_directions(
        program in any_program_or_microcode(), at: Index, about: [Index; 4],
    ) {
        when(&program.0, at, about);
    }

    #[test]
    fn history_lists_every_change_in_the_call(program in any_program_or_microcode(), at: Index, which: Index) {
        history(&program.0, at, which);
    }

    #[test]
    fn calls_lists_every_frame_that_was_made(program in any_program_or_microcode(), at: Index) {
        calls(&program.0, at);
    }

    #[test]
    fn every_finding_is_true_and_no_wrap_is_missed(program in any_program_or_microcode(), at: Index) {
        findings(&program.0, at);
    }

    #[test]
    fn why_here_goes_to_a_branch_that_had_a_say(program in any_program_or_microcode(), at: Index) {
        why_here(&program.0, at);
    }

    #[test]
    fn why_not_tells_whether_each_line_ran(program in any_program_or_microcode(), at: Index) {
        why_not(&program.0, at);
    }
}
