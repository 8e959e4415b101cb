//! Files that are nearly right: each either runs or is rejected with errors that say where and why.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashSet};

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::TestRunner;

use super::{executable_of, program_of, tape_with_input};
use crate::check;
use crate::machines::{MACHINES, by_id, detect, load};
use crate::model::{Alerts, Machine, Program, Setup};
use crate::source::{Diagnostic, ErrorCode, File, Look, Place, Source, codes, render_all};
use crate::testing::{any_program, config, samples, shown};

/// What is often typed by mistake, or lies at the edge of what is allowed.
const PIECES: &[&str] = &[
    "\n",
    " ",
    "-",
    "\"",
    "'",
    ":",
    "(",
    ",",
    "99999999999",
    "0x",
    "\u{1b}[2J",
    "é",
    "\u{a0}",
    "255",
    "-1",
    ".",
    "\t",
    "//",
    "\0",
];

const TABLE: &str = "0x10 bipush byte\n0x15 iload varnum\n0xAC ireturn\n\
                     0xB6 invokevirtual method\n0x99 ifeq label\n";

/// A small change, so that a mutant gets far into the loader.
#[derive(Clone, Debug)]
struct Edit {
    at: Index,
    change: Change,
}

#[derive(Clone, Debug)]
enum Change {
    SetByte(u8),
    AddToByte(i8),
    Delete { length: usize },
    InsertCopy { from: Index, length: usize },
    Insert(&'static str),
    DeleteLine,
    RepeatLine,
}

/// What became of a file.
enum Fate {
    Rejected(Vec<Diagnostic>),
    /// It loaded, but not even its first instruction ran.
    Stuck,
    Ran,
}

/// What became of one machine's mutants.
#[derive(Debug, Default)]
struct Tally {
    tried: usize,
    ran: usize,
    rejected: usize,
    /// The rejections that point at a line or a byte.
    placed: usize,
    codes: HashSet<ErrorCode>,
}

impl Tally {
    fn add(&mut self, fate: Fate) {
        self.tried += 1;
        match fate {
            Fate::Ran => self.ran += 1,
            Fate::Stuck => {}
            Fate::Rejected(errors) => {
                self.rejected += 1;
                if errors.iter().any(|error| error.place != Place::WholeFile) {
                    self.placed += 1;
                }
                self.codes.extend(errors.iter().map(|error| error.code));
            }
        }
    }
}

fn any_edits() -> impl Strategy<Value = Vec<Edit>> {
    let change = prop_oneof![
        any::<u8>().prop_map(Change::SetByte),
        (-2..=2_i8).prop_map(Change::AddToByte),
        (1..24_usize).prop_map(|length| Change::Delete { length }),
        (any::<Index>(), 1..24_usize)
            .prop_map(|(from, length)| Change::InsertCopy { from, length }),
        prop::sample::select(PIECES).prop_map(Change::Insert),
        Just(Change::DeleteLine),
        Just(Change::RepeatLine),
    ];
    let edit = (any::<Index>(), change).prop_map(|(at, change)| Edit { at, change });
    prop::collection::vec(edit, 1..4)
}

fn mutated(original: &[u8], edits: &[Edit]) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for edit in edits {
        if !bytes.is_empty() {
            bytes = edited(&bytes, edit);
        }
    }
    bytes
}

fn edited(bytes: &[u8], edit: &Edit) -> Vec<u8> {
    let at = edit.at.index(bytes.len());
    let stretch = |start: usize, length: usize| start..bytes.len().min(start + length);
    let line_break = bytes[..at].iter().rposition(|&byte| byte == b'\n');
    let line_start = line_break.map_or(0, |offset| offset + 1);
    let mut lines = bytes[line_start..].split_inclusive(|&byte| byte == b'\n');
    let line = lines.next().unwrap();
    let (removed, inserted) = match edit.change {
        Change::SetByte(byte) => (stretch(at, 1), vec![byte]),
        Change::AddToByte(amount) => (stretch(at, 1), vec![bytes[at].wrapping_add_signed(amount)]),
        Change::Delete { length } => (stretch(at, length), Vec::new()),
        Change::InsertCopy { from, length } => {
            let copied = stretch(from.index(bytes.len()), length);
            (stretch(at, 0), bytes[copied].to_vec())
        }
        Change::Insert(piece) => (stretch(at, 0), piece.into()),
        Change::DeleteLine => (stretch(line_start, line.len()), Vec::new()),
        Change::RepeatLine => (stretch(line_start, 0), line.to_vec()),
    };
    [&bytes[..removed.start], &inserted, &bytes[removed.end..]].concat()
}

/// Does everything to a file that the product can, and checks each diagnostic on the way.
fn exercise(machine: &Machine, bytes: &[u8], table: Option<&File>) -> Fate {
    let file = File::new("program", bytes);
    _ = detect(&file, table);
    let program = match load(machine, &file, table) {
        Ok(program) => program,
        Err(rejection) => {
            check_diagnostics(&rejection.diagnostics, &rejection.source, bytes.len());
            let mut errors = rejection.diagnostics;
            errors.retain(Diagnostic::is_error);
            assert!(!errors.is_empty(), "rejected with no error");
            return Fate::Rejected(errors);
        }
    };
    let warnings = check::warnings(&program);
    assert!(!warnings.iter().any(Diagnostic::is_error), "{warnings:?}");
    check_diagnostics(&warnings, &program.listing.source, bytes.len());
    if let Some(executable) = &program.executable {
        // A damaged executable may have no source that assembles, but trying must be safe.
        _ = load(machine, &File::new("text", executable.disassemble()), table);
        let bytes = executable_of(&program, true).unwrap();
        _ = load(machine, &File::new("binary", bytes), table);
    }
    run(&program)
}

fn check_diagnostics(diagnostics: &[Diagnostic], source: &Source, file_size: usize) {
    for diagnostic in diagnostics {
        assert!(!diagnostic.message.is_empty());
        match diagnostic.place {
            Place::Text(span) => {
                let text = source.text.get(span.start..span.end);
                assert!(text.is_some(), "outside the text: {diagnostic:?}");
                // That is how a parser says that its grammar didn't take the text.
                let gave_up = diagnostic.code == codes::LIMIT_EXCEEDED && text == Some("");
                assert!(!gave_up, "the parser gave up: {diagnostic:?}");
            }
            Place::Byte(offset) => assert!(offset <= file_size, "outside the file: {diagnostic:?}"),
            Place::WholeFile => {}
        }
    }
    let text = render_all(source, diagnostics, Look::Plain);
    let is_unsafe = |character: char| character.is_control() && character != '\n';
    assert!(!text.contains(is_unsafe), "{text:?}");
}

/// Shows and explains the first steps one by one, and then runs on for a while.
fn run(program: &Program) -> Fate {
    let with_argument = Setup {
        arguments: vec!["3".into()],
        ..Setup::default()
    };
    let booted = program.image.boot(&Setup::default());
    let Ok(mut vm) = booted.or_else(|_| program.image.boot(&with_argument)) else {
        return Fate::Stuck;
    };
    let mut tape = tape_with_input();
    let mut fate = Fate::Stuck;
    for budget in [1; 30].into_iter().chain([2000, 1]) {
        // A mutant can ask for millions of cells, which would make each copy slow.
        if vm.size_in_bytes() > 1 << 20 {
            break;
        }
        let before = vm.duplicate();
        shown(&*before);
        if vm.run(&mut tape, budget, &mut Alerts::default()).steps == 0 {
            break;
        }
        assert!(!before.effect().sentence.is_empty());
        fate = Fate::Ran;
    }
    fate
}

/// A file, and the machine that it was made for.
#[derive(Debug)]
struct Mutant {
    machine: &'static str,
    bytes: Vec<u8>,
}

/// Exercises mutants, and checks that each machine's met with every fate in fair shares.
fn check_mutants(mutants: impl Strategy<Value = Mutant>) {
    let tallies = RefCell::new(BTreeMap::<&str, Tally>::new());
    let outcome = TestRunner::new(config(400)).run(&mutants, |mutant| {
        let fate = exercise(by_id(mutant.machine).unwrap(), &mutant.bytes, None);
        let mut tallies = tallies.borrow_mut();
        tallies.entry(mutant.machine).or_default().add(fate);
        Ok(())
    });
    outcome.unwrap();

    let tallies = tallies.into_inner();
    assert!(tallies.len() >= 6, "{tallies:?}");
    for (machine, tally) in tallies {
        assert!(tally.ran * 20 >= tally.tried, "{machine}: {tally:?}");
        assert!(tally.rejected * 10 >= tally.tried, "{machine}: {tally:?}");
        assert!(
            tally.placed * 3 >= tally.rejected * 2,
            "{machine}: {tally:?}"
        );
        assert!(tally.codes.len() >= 3, "{machine}: {tally:?}");
    }
}

/// The sample programs, each with its machine. Lessons are left out.
fn sample_programs() -> Vec<(&'static str, File)> {
    let mut programs = Vec::new();
    for sample in samples::all() {
        if sample.extension() != "stackstep" {
            programs.push((detect(&sample, None).unwrap().id, sample));
        }
    }
    programs
}

#[test]
fn mutants_of_generated_sources_and_executables_run_or_are_explained() {
    let parts = (any_program(), any::<Option<bool>>(), any_edits());
    check_mutants(parts.prop_map(|(generated, symbols, edits)| {
        let launch = generated.0;
        let executable = symbols.and_then(|symbols| executable_of(&program_of(&launch), symbols));
        Mutant {
            machine: launch.machine.id,
            bytes: mutated(&executable.unwrap_or(launch.file.bytes), &edits),
        }
    }));
}

#[test]
fn mutants_of_samples_run_or_are_explained() {
    let parts = (prop::sample::select(sample_programs()), any_edits());
    check_mutants(parts.prop_map(|((machine, sample), edits)| Mutant {
        machine,
        bytes: mutated(&sample.bytes, &edits),
    }));
}

#[test]
fn a_sample_given_to_any_machine_runs_or_is_explained() {
    for (own_machine, sample) in sample_programs() {
        for machine in MACHINES {
            let fate = exercise(machine, &sample.bytes, None);
            if machine.id == own_machine {
                assert!(!matches!(fate, Fate::Rejected(_)), "{}", sample.name);
            }
        }
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn a_mutant_of_an_instruction_table_is_used_or_explained(sample: Index, edits in any_edits()) {
        let mut programs = sample_programs();
        programs.retain(|(machine, _)| by_id(machine).unwrap().takes_spec);
        let (machine, sample) = sample.get(&programs);
        let table = File::new("table", mutated(TABLE.as_bytes(), &edits));
        exercise(by_id(machine).unwrap(), &sample.bytes, Some(&table));
    }
}
