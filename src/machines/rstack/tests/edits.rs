//! A change that an editor makes is the change that its text says, on rstack and on JAVM.

use proptest::prelude::*;
use proptest::sample::Index;

use crate::model::{
    Alerts, Edit, Editor, Operand, OperandKind, Phrase, Replacement, Setup, Stop, Tape, Vm,
};
use crate::source::ErrorCode;
use crate::testing::{Launch, any_program, config, launch};

const MAX_STEPS: u64 = 3000;

/// Programs with what the generated ones lack. In the text, `|` is a line break.
const WRITTEN: [[&str; 2]; 4] = [
    [
        "rstack",
        include_str!("../../../../samples/rstack/digits.smp"),
    ],
    [
        "rstack",
        "subr 0 main|decl f float|printc 7|printc ' '|pushf 2|popv f|call 0 g|lab end|subr 0 g|ret",
    ],
    [
        "rstack",
        ".bytecode|pushi 13|jmp|byte 70 1|pushf 2.5f|13: pushc 65|pushs 3|prints|halt",
    ],
    [
        "javm-array",
        "iconst 1|istore 04||  fconst 2.5|fstore 254|iload 4|top|val 254|val 300",
    ],
];

/// Any program in source, as a machine's id and a text.
fn any_source() -> impl Strategy<Value = [String; 2]> {
    let generated = any_program().prop_filter_map("another machine's", |program| {
        let Launch { machine, file, .. } = program.0;
        let text = String::from_utf8(file.bytes).unwrap();
        matches!(machine.id, "rstack" | "javm").then(|| [machine.id.into(), text])
    });
    let written = prop::sample::select(&WRITTEN[..]);
    prop_oneof![
        generated,
        written.prop_map(|[id, text]| [id.into(), text.replace('|', "\n")])
    ]
}

/// The random choices that make one replacement.
#[derive(Clone, Debug)]
struct Choices {
    statement: Index,
    /// For each phrase, its form and then its operands.
    phrases: Vec<[Index; 4]>,
}

fn any_choices() -> impl Strategy<Value = Choices> {
    let phrases = prop::collection::vec(any::<[Index; 4]>(), 0..=2);
    (any::<Index>(), phrases).prop_map(|(statement, phrases)| Choices { statement, phrases })
}

fn edit(editor: &dyn Editor, choices: &[Choices]) -> Edit {
    let mut replacements = Vec::new();
    for choice in choices {
        let statement = choice.statement.index(editor.statements().len());
        let phrases = choice
            .phrases
            .iter()
            .map(|picks| phrase(editor, statement, picks));
        replacements.push(Replacement {
            statement,
            phrases: phrases.collect(),
        });
    }
    replacements.sort_by_key(|replacement| replacement.statement);
    replacements.dedup_by_key(|replacement| replacement.statement);
    Edit::Statements(replacements)
}

/// A random instruction or, if there is nothing for an operand to name, the statement as it is.
fn phrase(editor: &dyn Editor, statement: usize, picks: &[Index; 4]) -> Phrase {
    let form = picks[0].index(editor.forms().len());
    let mut operands = Vec::new();
    for (&kind, pick) in editor.forms()[form].operands.iter().zip(&picks[1..]) {
        let candidates = match kind {
            OperandKind::Number => [-1, 0, 1, 2, 3, 40_000, 1 << 40]
                .map(Operand::Number)
                .into(),
            _ => editor.operands(statement, kind),
        };
        if candidates.is_empty() {
            return editor.statements()[statement].phrase.clone();
        }
        operands.push(pick.get(&candidates).clone());
    }
    Phrase { form, operands }
}

#[derive(Debug, PartialEq)]
struct Outcome {
    steps: u64,
    output: Vec<u8>,
    fault: Option<ErrorCode>,
    has_ended: bool,
}

fn outcome(mut vm: Box<dyn Vm>) -> Outcome {
    let mut tape = Tape::default();
    let slice = vm.run(&mut tape, MAX_STEPS, &mut Alerts::default());
    let fault = match slice.stop {
        Stop::Fault(fault) => Some(*fault),
        _ => None,
    };
    Outcome {
        steps: slice.steps,
        output: [tape.output(), &vm.closing_output(fault.as_ref())].concat(),
        fault: fault.map(|fault| fault.code),
        has_ended: vm.next_instruction().is_none(),
    }
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn a_changed_program_runs_as_its_changed_text_does(
        [machine, text] in any_source(),
        edits in prop::collection::vec(prop::collection::vec(any_choices(), 1..=2), 8),
    ) {
        let setup = Setup::default();
        let program = launch(&machine, text.clone()).load().unwrap();
        let editor = program.image.editor().unwrap();
        for choices in &edits {
            let edit = edit(&*editor, choices);
            let changed_text = edit.apply(&*editor, &text);
            let assembled = launch(&machine, changed_text.clone()).load().ok();
            let expected = assembled.map(|program| outcome(program.image.boot(&setup).unwrap()));
            prop_assert_eq!(editor.boot(&edit, &setup).map(outcome), expected, "{}", changed_text);
        }
    }

    #[test]
    fn putting_a_statement_in_its_own_place_changes_nothing([machine, text] in any_source(), pick: Index) {
        let setup = Setup::default();
        let program = launch(&machine, text).load().unwrap();
        let editor = program.image.editor().unwrap();
        let statement = pick.index(editor.statements().len());
        let phrases = vec![editor.statements()[statement].phrase.clone()];
        let edit = Edit::Statements(vec![Replacement { statement, phrases }]);
        let unchanged = outcome(program.image.boot(&setup).unwrap());
        prop_assert_eq!(editor.boot(&edit, &setup).map(outcome), Some(unchanged));
    }
}
