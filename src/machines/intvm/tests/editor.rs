//! A change made in the ops runs as the changed text does.

use proptest::prelude::*;
use proptest::sample::Index;

use super::{MACHINES, Sample, ejvm, load, samples, setup_for};

use crate::model::{
    Alerts, Edit, Editor, ExecutableOptions, Operand, OperandKind, Phrase, Replacement, Stop, Tape,
    Vm,
};
use crate::testing::{INPUT, any_program, config};

const NUMBERS: [i64; 12] = [0, 1, -1, 2, 4, 48, 127, 128, -255, 300, 40_000, 1 << 33];

/// Programs with what the generated ones lack. The first reads its own addresses.
const UNUSUAL: [(&str, &str); 4] = [
    (
        "ijvm",
        ".method f|.locals 300|.define k = 7|.define far = 299|iload 0|iload 2|iadd|istore far|\
         ldc_w k|iinc 1, k|iload far|iadd|ireturn|\
         .method g|bipush 0|invokevirtual f|iload 0|iadd|ireturn|\
         .method main|.define n = 2|.define m = n + 1|bipush n|invokevirtual g|bipush m|\
         invokevirtual h|iadd|ldc_w 1000|iadd|ireturn|.method h|.locals 3|iload 1|iload 2|iadd|ireturn|end:",
    ),
    ("ijvm", ".method main|ireturn"),
    (
        "jas",
        ".constant|A 65|.end-constant|.method f(a)|ILOAD a|IFEQ out|LDC_W objref|BIPUSH 0|TAILCALL f|\
         out: LDC_W A|IRETURN|unused:|.end-method|\
         .main|.var|v|.end-var|BIPUSH 2|NEWARRAY|WIDE|ISTORE v|l: #print \"hi\"|LDC_W =7|LDC_W A|\
         INVOKEVIRTUAL f|OUT|BIPUSH 1|ILOAD v|IALOAD|IFEQ end|ERR|end:|.end-main",
    ),
    (
        "ejvm",
        ".program P|.constants|A 65|.end-constants|.errors|E \"no\"|.end-errors|\
         .method f()|ldc A|ireturn|.end-method|\
         .method main()|invokevirtual f|dup|out|setout NUMBER|nop|out|err E|return|.end-method",
    ),
];

/// All that can be told of a run from outside.
#[derive(Debug, PartialEq)]
struct Behaviour {
    steps: u64,
    ending: &'static str,
    output: Vec<u8>,
    closing_output: Vec<u8>,
}

fn behaviour(mut vm: Box<dyn Vm>) -> Behaviour {
    let mut tape = Tape::default();
    tape.feed(INPUT.as_bytes());
    tape.end_input();
    let slice = vm.run(&mut tape, 3000, &mut Alerts::default());
    let ending = match slice.stop {
        Stop::Paused(_) => "paused",
        Stop::NeedsInput => "waiting",
        Stop::Ended => "ended",
        Stop::Fault(_) => "fault",
    };
    Behaviour {
        steps: slice.steps,
        ending,
        output: tape.output().into(),
        closing_output: vm.closing_output(None),
    }
}

/// Random choices, from which an edit is made.
type Choices = [Index; 10];

fn any_phrase(editor: &dyn Editor, statement: usize, choices: &[Index]) -> Option<Phrase> {
    let form = choices[0].index(editor.forms().len());
    let mut operands = Vec::new();
    for (&kind, choice) in editor.forms()[form].operands.iter().zip(&choices[1..]) {
        let options = match kind {
            OperandKind::Number => NUMBERS.map(Operand::Number).into(),
            _ => editor.operands(statement, kind),
        };
        if options.is_empty() {
            return None;
        }
        operands.push(choice.get(&options).clone());
    }
    Some(Phrase { form, operands })
}

fn any_edit(editor: &dyn Editor, choices: &Choices) -> Option<Edit> {
    let statements = editor.statements();
    let statement = choices[0].index(statements.len());
    let own = statements[statement].phrase.clone();
    let new = any_phrase(editor, statement, &choices[1..4]);
    let phrases = match choices[4].index(7) {
        0 => vec![],
        1 => vec![new?],
        2 => vec![new?, own],
        3 => vec![own, new?],
        4 => vec![new?, any_phrase(editor, statement, &choices[5..8])?],
        5 if !editor.constants().is_empty() => {
            return Some(Edit::Constant {
                constant: choices[8].index(editor.constants().len()),
                value: *choices[9].get(&NUMBERS),
            });
        }
        _ => {
            let next = statements.get(statement + 1)?;
            if next.scope != statements[statement].scope {
                return None;
            }
            let replacement = |statement, phrase| Replacement {
                statement,
                phrases: vec![phrase],
            };
            return Some(Edit::Statements(vec![
                replacement(statement, next.phrase.clone()),
                replacement(statement + 1, own),
            ]));
        }
    };
    Some(Edit::Statements(vec![Replacement { statement, phrases }]))
}

fn assert_edits_agree(machine: &str, text: Vec<u8>, edits: &[Choices]) {
    let program = load(machine, text).unwrap();
    let setup = setup_for(&program);
    let editor = program.image.editor().expect("it came from source");
    if editor.statements().is_empty() {
        return;
    }
    for edit in edits
        .iter()
        .filter_map(|choices| any_edit(&*editor, choices))
    {
        let text = edit.apply(&*editor, &program.listing.source.text);
        let assembled = load(machine, text.clone()).ok();
        let from_text = assembled.and_then(|program| program.image.boot(&setup).ok());
        let from_ops = editor.boot(&edit, &setup);
        assert_eq!(
            from_ops.map(behaviour),
            from_text.map(behaviour),
            "{edit:?}\n{text}"
        );
    }
}

fn edits() -> impl Strategy<Value = Vec<Choices>> {
    prop::collection::vec(any::<Choices>(), 12)
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn edits_of_generated_programs_agree(program in any_program(), edits in edits()) {
        if MACHINES.contains(&program.0.machine.id) {
            assert_edits_agree(program.0.machine.id, program.0.file.bytes, &edits);
        }
    }

    #[test]
    fn edits_of_unusual_programs_agree(edits in edits()) {
        for (machine, text) in UNUSUAL {
            assert_edits_agree(machine, text.replace('|', "\n").into(), &edits);
        }
    }
}

proptest! {
    #![proptest_config(config(3))]

    #[test]
    fn edits_of_samples_agree(edits in edits()) {
        for Sample { machine, text } in samples() {
            assert_edits_agree(machine, text.into(), &edits);
        }
    }
}

#[test]
fn statements_are_in_the_order_and_the_case_of_the_text() {
    let (machine, text) = UNUSUAL[3];
    let program = load(machine, text.replace('|', "\n")).unwrap();
    let editor = program.image.editor().unwrap();
    let statements = editor.statements().iter();
    let spelled: Vec<String> = statements
        .map(|found| editor.spell(&found.phrase))
        .collect();
    assert_eq!(spelled[..3], ["ldc A", "ireturn", "invokevirtual f"]);
    assert_eq!(editor.constants()[0].value, 65);
}

#[test]
fn a_label_between_two_statements_is_noted() {
    let program = load("ejvm", ejvm("NOP|l:|NOP", "").replace('|', "\n")).unwrap();
    let editor = program.image.editor().unwrap();
    let statements = editor.statements().iter();
    let labelled: Vec<bool> = statements.map(|found| found.is_labelled).collect();
    assert_eq!(labelled, [false, true, false]);
}

#[test]
fn an_executable_has_no_editor() {
    let program = load("ejvm", ejvm("NOP", "").replace('|', "\n")).unwrap();
    let executable = program.executable.unwrap();
    let program = load("ejvm", executable.to_bytes(ExecutableOptions::default())).unwrap();
    assert!(program.image.editor().is_none());
}
