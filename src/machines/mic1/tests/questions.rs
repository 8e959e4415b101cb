//! What the rooms above ask of the machine: its frames, its audit and its editor.

use proptest::prelude::*;

use super::{Run, changed, exercise, load};
use crate::machines::mic1::codes::{STALE_TOS, WRONG_EFFECT};
use crate::model::{Edit, Editor, Phrase, Remark, Replacement, Setup};
use crate::testing::{INTERPRETER, Launch, any_jas_program, config, naive_run, on_microcode};

fn remarks(launch: &Launch) -> Vec<Remark> {
    let program = launch.load().unwrap();
    let mut auditor = program.image.auditor().unwrap();
    let mut remarks = Vec::new();
    for state in naive_run(launch.boot(&program).unwrap(), 1500) {
        if state.vm.starting_instruction().is_some() {
            remarks.extend(auditor.inspect(&*state.vm, state.output.len()));
        }
    }
    remarks
}

#[test]
fn a_standard_instruction_that_goes_wrong_is_the_only_one_blamed() {
    let main =
        ".var|x|.end-var|BIPUSH 9|BIPUSH 7|BIPUSH 2|ISUB|DUP|ISTORE x|IFEQ end|OUT|end: HALT";
    let bugs = [
        ("TOS = MDR + H + 1;", "TOS = MDR + H;", "ISUB", WRONG_EFFECT),
        (
            "isub    MAR = SP = SP - 1",
            "isub    MAR = SP - 1",
            "ISUB",
            WRONG_EFFECT,
        ),
        (
            "TOS = MDR + H + 1; goto store",
            "MDR = MDR + H + 1; wr; goto next",
            "ISUB",
            STALE_TOS,
        ),
        (
            "storeat MAR = LV + H",
            "storeat MAR = LV + H + 1",
            "ISTORE",
            WRONG_EFFECT,
        ),
        ("Z = H; if", "Z = 0; if", "IFEQ", WRONG_EFFECT),
        (
            "MAR = NOT H\n        MDR = TOS",
            "MAR = NOT H\n        MDR = H",
            "OUT",
            WRONG_EFFECT,
        ),
    ];
    for (old, new, mnemonic, code) in bugs {
        let remarks = remarks(&changed(old, new, main));
        assert_eq!(remarks.len(), 1, "{new}: {remarks:?}");
        assert_eq!(remarks[0].code, code, "{new}");
        assert!(remarks[0].message.starts_with(mnemonic), "{new}");
    }
}

/// The statement left out, with each other choice for a part, and with each line put before it.
fn changes_of(editor: &dyn Editor, statement: usize) -> Vec<Vec<Phrase>> {
    let own = &editor.statements()[statement].phrase;
    let mut changes = vec![Vec::new()];
    for (position, &kind) in editor.forms()[own.form].operands.iter().enumerate() {
        for operand in editor.operands(statement, kind) {
            let mut phrase = own.clone();
            phrase.operands[position] = operand;
            changes.push(vec![phrase]);
        }
    }
    for line in editor.operands(statement, editor.forms()[1].operands[0]) {
        let operands = vec![line];
        changes.push(vec![Phrase { form: 1, operands }, own.clone()]);
    }
    changes
}

#[test]
fn an_edit_runs_as_the_changed_text_does() {
    let text = exercise(
        "H = OPC = 1|again OPC = OPC - 1; if (N) goto a; else goto again|a TOS = H + 1|goto stop",
    );
    let program = load(&text).unwrap();
    let editor = program.image.editor().unwrap();
    let mut tried = 0;
    for statement in 0..editor.statements().len() {
        for phrases in changes_of(&*editor, statement) {
            let edit = Edit::Statements(vec![Replacement { statement, phrases }]);
            let changed_text = edit.apply(&*editor, &program.listing.source.text);
            let by_text = load(&changed_text)
                .ok()
                .map(|program| program.image.boot(&Setup::default()).unwrap());
            let outcome = |vm| naive_run(vm, 30).pop().unwrap().vm.registers();
            assert_eq!(
                editor.boot(&edit, &Setup::default()).map(outcome),
                by_text.map(outcome),
                "{changed_text}"
            );
            tried += 1;
        }
    }
    assert!(tried > 50);
}

#[test]
fn the_data_path_marks_what_the_next_cycle_uses() {
    let program = load(&exercise("MAR = LV; rd|MAR = SP = SP - 1; rd; goto stop")).unwrap();
    let states = naive_run(program.image.boot(&Setup::default()).unwrap(), 1);
    let mut drawings = String::new();
    for width in [58, 30] {
        let panel = states[1].vm.panel(0, width);
        for row in (0..panel.rows).map(&panel.row) {
            let line: String = row.parts.into_iter().map(|part| part.text).collect();
            drawings += line.trim_end();
            drawings.push('\n');
        }
    }
    insta::assert_snapshot!(drawings);
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn right_microcode_gets_no_remark(generated in any_jas_program()) {
        prop_assert_eq!(remarks(&on_microcode(INTERPRETER, generated.0.file)), []);
    }

    #[test]
    fn the_frames_are_those_of_jas_whenever_an_instruction_begins(generated in any_jas_program()) {
        prop_assume!(Run::of(&generated.0).tape.warnings().is_empty());
        let states_of = |launch: &Launch, steps| naive_run(launch.boot(&launch.load().unwrap()).unwrap(), steps);
        let by_jas = states_of(&generated.0, 200);
        let mut by_microcode = states_of(&on_microcode(INTERPRETER, generated.0.file), 1000);
        by_microcode.retain(|state| state.vm.starting_instruction().is_some());
        for (expected, state) in by_jas.iter().zip(&by_microcode) {
            let (Some(next), jas, mic1) = (expected.vm.next_instruction(), &expected.vm, &state.vm) else {
                break;
            };
            prop_assert_eq!(mic1.starting_instruction(), Some(next));
            prop_assert_eq!(mic1.depth(), jas.depth());
            let frame = jas.innermost_frame();
            prop_assert_eq!(mic1.variable_names(frame), jas.variable_names(frame));
            prop_assert_eq!(mic1.top().is_some(), jas.top().is_some());
        }
    }
}
