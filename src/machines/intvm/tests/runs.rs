//! Fused runs against single steps, on code that no compiler would write.

use proptest::prelude::*;

use crate::machines;
use crate::model::{
    Alerts, Breakpoints, InstructionId, Program, Setup, Stop, Tape, Usage, Vm, WatchedCell,
};
use crate::source::File;
use crate::testing::config;

const STEPS: u64 = 600;

/// What every machine has. Fetches come twice, so that most code has values to work on.
const COMMON: &[&str] = &[
    "ILOAD a",
    "ILOAD a",
    "ILOAD b",
    "ILOAD b",
    "ILOAD c",
    "BIPUSH 0",
    "BIPUSH 1",
    "BIPUSH -3",
    "BIPUSH 100",
    "DUP",
    "DUP",
    "ISTORE a",
    "ISTORE b",
    "ISTORE c",
    "IINC a 1",
    "IINC c -1",
    "IADD",
    "ISUB",
    "IAND",
    "IOR",
    "SWAP",
    "POP",
    "NOP",
    "ILOAD b|DUP|IADD|ISTORE b",
    "ILOAD a|ILOAD b|ISUB|DUP|IFLT on|ISTORE a",
    "IFEQ again",
    "IFEQ on",
    "IFLT on",
    "IF_ICMPEQ on",
    "GOTO on",
    "CALL",
];

/// What only jas gets from a table. The others do nothing in their place.
const ADDED: &[&str] = &["IMUL", "IDIV", "IREM", "ISHL", "INEG", "IF_ICMPLT on"];

const JAS_TABLE: &str = "0x10 BIPUSH byte|0x59 DUP|0xA7 GOTO label|0x60 IADD|0x7E IAND|\
    0x99 IFEQ label|0x9B IFLT label|0x9F IF_ICMPEQ label|0x84 IINC varnum const|0x15 ILOAD varnum|\
    0xB6 INVOKEVIRTUAL offset|0xB0 IOR|0xAC IRETURN|0x36 ISTORE varnum|0x64 ISUB|0x00 NOP|0x57 POP|\
    0x5F SWAP|0x68 IMUL|0x6C IDIV|0x70 IREM|0x78 ISHL|0x74 INEG|0xA1 IF_ICMPLT label";

/// A main that loops, and a method that it can call.
#[derive(Clone, Debug)]
struct Soup {
    main: Vec<&'static str>,
    after_branches: Vec<&'static str>,
    method: Vec<&'static str>,
}

fn any_soup() -> impl Strategy<Value = Soup> {
    let lines =
        |most| prop::collection::vec(prop::sample::select([COMMON, ADDED].concat()), 0..most);
    (lines(40), lines(6), lines(10)).prop_map(|(main, after_branches, method)| Soup {
        main,
        after_branches,
        method,
    })
}

impl Soup {
    fn load(&self, machine: &str) -> Program {
        let spell = |lines: &[&str], call: &str| {
            let spelled = lines.iter().map(|&line| match line {
                "CALL" => call.to_owned(),
                _ if machine != "jas" && ADDED.contains(&line) => "NOP".into(),
                _ if machine == "ijvm" && line.starts_with("IINC") => {
                    line.replacen(" 1", ", 1", 1).replacen(" -", ", -", 1)
                }
                _ => line.into(),
            });
            spelled.map(|line| line + "|").collect::<String>()
        };
        let spare = "BIPUSH 7|DUP|DUP|DUP|DUP|DUP";
        let first = spell(&self.main, "INVOKEVIRTUAL f");
        let second = spell(&self.after_branches, "INVOKEVIRTUAL f");
        let main = format!("{spare}|again: {first}on: {second}GOTO again");
        let method = spell(&self.method, "NOP");
        let method = format!("{spare}|again: {method}on: IRETURN");
        let text = match machine {
            "ejvm" => format!(
                ".program P|.method main()|.vars|a|b|c|.end-vars|{main}|RETURN|.end-method|\
                 .method f(a)|.vars|b|c|.end-vars|{method}|.end-method"
            ),
            "jas" => format!(
                ".main|.var|a|b|c|.end-var|{main}|.end-main|\
                 .method f(a)|.var|b|c|.end-var|{method}|.end-method"
            ),
            _ => {
                let names = ".define a = 1|.define b = 2|.define c = 3";
                format!(
                    ".method main|.locals 3|{names}|{main}|.method f|.args 2|.locals 2|{names}|{method}"
                )
            }
        };
        let file = File::new("program", text.replace('|', "\n"));
        let table = File::new("table", JAS_TABLE.replace('|', "\n"));
        let table = (machine == "jas").then_some(&table);
        machines::load(machines::by_id(machine).unwrap(), &file, table).unwrap()
    }
}

/// What a run is to watch for.
#[derive(Default)]
struct Watch {
    breakpoints: Option<Breakpoints>,
    cells: Vec<WatchedCell>,
    usage: Option<Usage>,
}

/// A machine where it paused or stopped.
struct Pause {
    step: u64,
    stop: Stop,
    vm: Box<dyn Vm>,
}

/// Every pause of a run that is taken in slices of this many steps, and its end.
fn pauses(program: &Program, watch: &mut Watch, slice_steps: u64) -> Vec<Pause> {
    let mut vm = program.image.boot(&Setup::default()).unwrap();
    let mut tape = Tape::default();
    let mut pauses = Vec::new();
    let mut step = 0;
    loop {
        let mut alerts = Alerts {
            breakpoints: watch.breakpoints.as_ref(),
            cells: &watch.cells,
            usage: watch.usage.as_mut(),
            ..Alerts::default()
        };
        let slice = vm.run(&mut tape, slice_steps.min(STEPS - step), &mut alerts);
        step += slice.steps;
        let is_over = step == STEPS || !matches!(slice.stop, Stop::Paused(_));
        let is_at_breakpoint = match (&watch.breakpoints, vm.next_instruction()) {
            (Some(breakpoints), Some(next)) => breakpoints[next.index()],
            _ => false,
        };
        if is_over || is_at_breakpoint || slice.stop != Stop::Paused(Default::default()) {
            pauses.push(Pause {
                step,
                stop: slice.stop,
                vm: vm.duplicate(),
            });
        }
        if is_over {
            return pauses;
        }
    }
}

fn assert_same_as_single_steps(soup: &Soup, watch_for: impl Fn(usize) -> Watch) {
    for machine in super::MACHINES {
        let program = soup.load(machine);
        let count = program.listing.sites.len();
        let mut singly = watch_for(count);
        let mut at_once = watch_for(count);
        let expected = pauses(&program, &mut singly, 1);
        let found = pauses(&program, &mut at_once, STEPS);
        assert_eq!(found.len(), expected.len(), "{machine}");
        for (found, expected) in found.iter().zip(&expected) {
            assert_eq!(found.step, expected.step, "{machine}");
            assert_eq!(found.stop, expected.stop, "{machine}");
            assert!(found.vm.same_as(&*expected.vm), "{machine}: {}", found.step);
        }
        if let (Some(found), Some(expected)) = (at_once.usage, singly.usage) {
            for id in (0..count).map(InstructionId::new) {
                assert_eq!(found.of(id), expected.of(id), "{machine}: {id:?}");
            }
        }
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn a_run_leaves_every_cell_as_its_steps_do(soup in any_soup()) {
        assert_same_as_single_steps(&soup, |_| Watch::default());
    }

    #[test]
    fn a_run_stops_for_a_breakpoint_and_a_watched_cell(
        soup in any_soup(),
        instruction in 0..60_usize,
        cell in 0..20_u64,
        ignores_small: bool,
    ) {
        assert_same_as_single_steps(&soup, |count| Watch {
            breakpoints: Some((0..count).map(|index| index == instruction).collect()),
            cells: vec![WatchedCell {
                ignored: ignores_small.then_some(0..=7),
                ..WatchedCell::new(cell)
            }],
            usage: None,
        });
    }

    #[test]
    fn a_run_reports_the_usage_of_its_steps(soup in any_soup()) {
        assert_same_as_single_steps(&soup, |count| Watch {
            usage: Some(Usage::new(count, 0)),
            ..Watch::default()
        });
    }
}
