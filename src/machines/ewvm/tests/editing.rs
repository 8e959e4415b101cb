use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::super::MACHINE;
use super::load;
use crate::machines;
use crate::model::{
    Alerts, Edit, Editor, Operand, OperandKind, Phrase, Replacement, Setup, Stop, Tape, Vm,
};
use crate::source::File;
use crate::testing::{INPUT, any_program, config};

const MAX_STEPS: u64 = 2_000;

const PROGRAMS: [&str; 4] = [
    include_str!("../../../../samples/ewvm/power.vm"),
    include_str!("../../../../samples/ewvm/squares.vm"),
    "PUSHN 1 START a: A2: PUSHF 2.5 CHECK 0 ,\n3 WRITEF PUSHI 30000000000000000000 WRITEI\n\
     PUSHG 0 PUSHI 1 STOREG 0 JZ A PUSHS \"two\nlines\" WRITES ERR \"no\" end:",
    "pushi 3storeg 0 again:pushg 0writei pushg 0pushi 1 sub dup 1storeg 0 not jz again",
];

/// A statement to replace, and the choices that make up each instruction in its place.
type Change = (Index, Vec<(Index, [Index; 2])>);

fn phrase(editor: &dyn Editor, statement: usize, form: Index, picks: [Index; 2]) -> Phrase {
    let form = form.index(editor.forms().len());
    let mut operands = Vec::new();
    for (&kind, pick) in editor.forms()[form].operands.iter().zip(picks) {
        let mut choices = editor.operands(statement, kind);
        match kind {
            OperandKind::Number => choices.extend([-1, 0, 1, 2, i64::MAX].map(Operand::Number)),
            _ => choices.push(Operand::Word("unknown".into())),
        }
        operands.push(pick.get(&choices).clone());
    }
    Phrase { form, operands }
}

fn edit(editor: &dyn Editor, changes: &[Change]) -> Edit {
    let mut replacements = Vec::new();
    for (statement, choices) in changes {
        let statement = statement.index(editor.statements().len());
        let phrases = choices
            .iter()
            .map(|&(form, picks)| phrase(editor, statement, form, picks));
        let phrases = phrases.collect();
        replacements.push(Replacement { statement, phrases });
    }
    replacements.sort_by_key(|replacement| replacement.statement);
    replacements.dedup_by_key(|replacement| replacement.statement);
    Edit::Statements(replacements)
}

/// What a machine prints and how it stops.
fn outcome(mut vm: Box<dyn Vm>) -> String {
    let mut tape = Tape::default();
    tape.feed(INPUT.as_bytes());
    tape.end_input();
    let slice = vm.run(&mut tape, MAX_STEPS, &mut Alerts::default());
    let stop = match slice.stop {
        Stop::Fault(fault) => fault.code.to_string(),
        other => format!("{other:?}"),
    };
    let output = String::from_utf8_lossy(tape.output());
    format!("{output:?}, then {stop} after {} steps", slice.steps)
}

fn outcome_of_text(text: &str) -> Option<String> {
    let program = machines::load(&MACHINE, &File::new("test.vm", text), None).ok()?;
    Some(outcome(program.image.boot(&Setup::default()).unwrap()))
}

fn any_text() -> impl Strategy<Value = String> {
    let generated = any_program().prop_filter_map("for another machine", |generated| {
        let launch = generated.0;
        (launch.machine.id == MACHINE.id).then(|| launch.file.to_source().text.to_string())
    });
    prop_oneof![3 => select(&PROGRAMS[..]).prop_map(String::from), 1 => generated]
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn a_changed_program_runs_as_its_text_does(
        text in any_text(),
        changes in prop::collection::vec((any::<Index>(), prop::collection::vec(any::<(Index, [Index; 2])>(), 0..3)), 1..3),
    ) {
        let program = load(&text).unwrap();
        let editor = program.image.editor().unwrap();
        let edit = edit(&*editor, &changes);
        let changed = edit.apply(&*editor, &text);
        let spliced = editor.boot(&edit, &Setup::default()).map(outcome);
        prop_assert_eq!(spliced, outcome_of_text(&changed), "{}", changed);
    }
}

#[test]
fn every_statement_can_stand_in_its_own_place() {
    for text in PROGRAMS {
        let program = load(text).unwrap();
        let editor = program.image.editor().unwrap();
        for (index, statement) in editor.statements().iter().enumerate() {
            let edit = Edit::Statements(vec![Replacement {
                statement: index,
                phrases: vec![statement.phrase.clone()],
            }]);
            let spliced = editor.boot(&edit, &Setup::default()).map(outcome);
            assert_eq!(spliced, outcome_of_text(text));
            assert_eq!(spliced, outcome_of_text(&edit.apply(&*editor, text)));
        }
    }
}

#[test]
fn operands_are_those_of_the_scope_and_spelling_follows_the_program() {
    let program = load("PUSHG 5 PUSHA f CALL l: STOP f: PUSHL -3 RETURN").unwrap();
    let editor = program.image.editor().unwrap();
    let variables = |statement| editor.operands(statement, OperandKind::Variable);
    assert_eq!(variables(0), [0, 4, 5, 6].map(Operand::Number));
    assert_eq!(
        variables(4),
        [-4, -3, -2, -1, 0, 4, 5, 6].map(Operand::Number)
    );
    assert_eq!(
        editor.operands(0, OperandKind::Method),
        [Operand::Word("f".into())]
    );
    assert_eq!(editor.spell(&editor.statements()[4].phrase), "PUSHL -3");
}
