//! Hints on programs that nobody wrote, and on those that need a table.

use proptest::prelude::*;

use crate::machines;
use crate::model::{Alerts, CellId, Fault, Past, PastStep, Setup, Stop, Tape, Vm};
use crate::source::{File, codes};
use crate::testing::config;

/// A run that keeps a copy of the machine from before every step.
struct KeptRun {
    earlier: Vec<Box<dyn Vm>>,
    present: Box<dyn Vm>,
}

impl Past for KeptRun {
    fn present(&self) -> u64 {
        self.earlier.len() as u64
    }

    fn step(&mut self, step: u64) -> Option<PastStep> {
        let before = self.earlier.get(step.checked_sub(1)? as usize)?;
        Some(PastStep {
            step,
            instruction: before.next_instruction()?,
            effect: before.effect(),
            before: before.duplicate(),
        })
    }

    fn last_write(&mut self, cell: CellId, up_to: u64) -> Option<PastStep> {
        let mut steps = (1..=up_to).rev().filter_map(|step| self.step(step));
        steps.find(|step| step.effect.writes(cell))
    }

    fn removal(&mut self, _: CellId, _: u64, _: u64) -> Option<PastStep> {
        unreachable!("the engine's hints go back step by step")
    }
}

/// A fault, and the hint that its history gives.
struct Explained {
    fault: Fault,
    hint: Option<String>,
}

/// Runs a program for a while. `None` if it doesn't fault.
fn explained(machine: &str, text: &str, table: Option<&str>, setup: &Setup) -> Option<Explained> {
    let machine = machines::by_id(machine).unwrap();
    let file = File::new("program", text.replace('|', "\n"));
    let table = table.map(|table| File::new("table", table.replace('|', "\n")));
    let program = machines::load(machine, &file, table.as_ref()).unwrap();
    let mut run = KeptRun {
        earlier: Vec::new(),
        present: program.image.boot(setup).unwrap(),
    };
    let mut tape = Tape::default();
    for _ in 0..200 {
        let before = run.present.duplicate();
        match run.present.run(&mut tape, 1, &mut Alerts::default()).stop {
            Stop::Paused(_) => run.earlier.push(before),
            Stop::Fault(fault) => {
                let hint = before.hint(&fault, &mut run);
                let fault = *fault;
                return Some(Explained { fault, hint });
            }
            Stop::Ended | Stop::NeedsInput => return None,
        }
    }
    None
}

#[test]
fn a_division_by_zero_names_where_the_zero_came_from() {
    let table = "0x10 bipush byte|0x15 iload varnum|0x36 istore varnum|0x64 isub|0x6C idiv";
    let setup = Setup {
        arguments: vec!["0".into()],
        ..Setup::default()
    };
    let hint_after = |code: &str| {
        let text = format!(
            ".method main|.args 2|.locals 1|.define n = 1|.define d = 2|{code}|bipush 9|iload d|idiv"
        );
        let Explained { fault, hint } = explained("ijvm", &text, Some(table), &setup).unwrap();
        assert_eq!(fault.code, codes::DIVISION_BY_ZERO);
        hint.unwrap()
    };
    assert_eq!(
        hint_after("bipush 5|bipush 5|isub|istore d"),
        "the 0 comes from isub on line 8, by way of `d`: it is 5 − 5"
    );
    assert_eq!(
        hint_after("iload n|istore d"),
        "the 0 comes from the argument `n` that the run was started with, by way of `d`"
    );
    assert_eq!(
        hint_after("bipush 5"),
        "the 0 comes from `d`, in which nothing had been stored"
    );
}

/// A few instructions that all three machines have, in any order.
fn any_code(callee: &'static str) -> impl Strategy<Value = String> {
    let lines = [
        "BIPUSH 1", "BIPUSH 0", "BIPUSH 2", "DUP", "POP", "SWAP", "IADD", "IFEQ end", "NOP", callee,
    ];
    let line = prop::sample::select(lines.to_vec());
    prop::collection::vec(line, 1..8).prop_map(|lines| lines.join("|"))
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn a_shortage_in_a_short_run_is_always_explained(
        main in any_code("INVOKEVIRTUAL f"),
        f in any_code("NOP"),
        ending in prop::sample::select(vec!["RETURN", "IRETURN"]),
    ) {
        let programs = [
            ("ejvm", super::ejvm(
                &format!("{main}|end:"),
                &format!(".method f(a)|{f}|end: {ending}|.end-method"),
            )),
            ("ijvm", format!(".method main|{main}|end: ireturn|.method f|.args 2|{f}|end: ireturn")),
            ("jas", format!(".main|{main}|end:|.end-main|.method f(a)|{f}|end: IRETURN|.end-method")),
        ];
        for (machine, text) in programs {
            if let Some(Explained { fault, hint }) = explained(machine, &text, None, &Setup::default()) {
                prop_assert!([codes::STACK_UNDERFLOW, codes::TOO_FEW_ARGUMENTS].contains(&fault.code));
                prop_assert!(hint.is_some(), "{}: {}", machine, text);
            }
        }
    }
}
