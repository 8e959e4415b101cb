//! Microcode and the program that it interprets, through the real binary.

mod common;

use common::{Folder, project_file};
use serde_json::{Value, json};

const STARS: &str = "stars.jas --microcode ijvm.mal";

/// Pushes a byte and returns it, in the Aarhus dialect. It skips main's header and makes no frame.
const AARHUS: &str = "\
pc = pc + 1|pc = pc + 1|pc = pc + 1|pc = pc + 1; fetch|\
next: pc = pc + 1; fetch; goto (mbr)|\
push = 0x10: pc = pc + 1; fetch|mdr = tos = mbr|mar = sp = sp + 1; wr; goto next|\
done = 0xAC: halt";

fn stars() -> Folder {
    Folder::new()
        .with_sample("mic1/ijvm.mal")
        .with_sample("jas/stars.jas")
}

/// The answers to commands with `|` between them.
fn answers(folder: &Folder, files: &str, commands: &str) -> Vec<Value> {
    folder.write("commands", commands.replace('|', "\n"));
    let outcome = folder.run(&format!("script {files} --json -x commands"));
    assert_eq!(outcome.status, 0, "{outcome:?}");
    let lines = outcome.stdout.lines();
    lines
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn the_manual_adds_an_instruction() {
    let page = std::fs::read_to_string(project_file("docs/machines/mic1.md")).unwrap();
    let mut blocks = page
        .split("   ```text\n")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap());
    let folder = Folder::new().with_sample("mic1/ijvm.mal");
    folder.write(
        "ijvm.mal",
        [&folder.read("ijvm.mal"), blocks.next().unwrap().as_bytes()].concat(),
    );
    folder.write("ijvm.conf", blocks.next().unwrap());
    folder.write("negate.jas", blocks.next().unwrap());
    folder
        .run("run negate.jas --microcode ijvm.mal")
        .prints("A");
    let checked = folder.run("check --deny-warnings --json negate.jas --microcode ijvm.mal");
    assert_eq!(checked.status, 0, "{checked:?}");
    assert!(
        checked
            .stdout
            .contains(r#""cycles":{"opcode":116,"least":4,"most":4}"#)
    );
}

#[test]
fn a_store_file_runs_as_its_source_does() {
    let folder = stars();
    folder.run("asm ijvm.mal").prints("");
    folder.run("disasm ijvm.mic1 -o again.mal").prints("");
    for microcode in ["ijvm.mal", "ijvm.mic1", "again.mal"] {
        folder
            .run(&format!("run stars.jas --microcode {microcode}"))
            .prints("*\n**\n***\n****\n");
    }
    folder.write("short.mic1", &folder.read("ijvm.mic1")[..100]);
    folder.run("run short.mic1").fails(3, "2,564 bytes");
}

#[test]
fn files_in_the_wrong_places_are_refused() {
    let folder = stars();
    folder
        .run("run --machine mic1 stars.jas")
        .fails(2, "--microcode");
    folder
        .run("run ijvm.mal --microcode stars.jas")
        .fails(2, "is no microcode");
    folder
        .run(&format!("run --machine jas {STARS}"))
        .fails(2, "runs no microcode");
    folder
        .run(&format!("asm {STARS} -o stars.jas"))
        .fails(2, "stars.jas");
}

#[test]
fn next_goes_by_instructions_both_ways() {
    let moves = answers(
        &stars(),
        STARS,
        "next|next|step|next|reverse-next|step 2|reverse-next|reverse-next|reverse-next",
    );
    let steps: Vec<&Value> = moves.iter().map(|answer| &answer["step"]).collect();
    assert_eq!(steps, [4, 11, 12, 19, 11, 13, 11, 4, 0]);
    assert_eq!(moves[3]["program_line"], 13);
}

#[test]
fn both_files_take_breakpoints_and_a_recording_keeps_them() {
    let folder = stars();
    let commands =
        "break stars.jas:28 if left == 2|break ireturn|continue|continue|where|save r.stackstep";
    let seen = answers(&folder, STARS, commands);
    assert_eq!(seen[2]["number"], 2);
    assert_eq!(
        (&seen[3]["number"], &seen[3]["program_line"]),
        (&json!(1), &json!(28))
    );
    assert_eq!(seen[4]["frames"][1]["program_line"], 14);
    let elsewhere = Folder::new();
    elsewhere.write("r.stackstep", folder.read("r.stackstep"));
    let reopened = answers(&elsewhere, "r.stackstep", "continue|reverse-continue");
    assert_eq!(
        (&reopened[1]["step"], &reopened[1]["number"]),
        (&seen[3]["step"], &json!(1))
    );
}

#[test]
fn why_follows_a_value_through_a_read() {
    let folder = stars().with(
        "sum.jas",
        ".main|.var|x|.end-var|BIPUSH 3|BIPUSH 4|IADD|ISTORE x|ILOAD x|HALT|.end-main",
    );
    let seen = answers(
        &folder,
        "sum.jas --microcode ijvm.mal",
        "watch x|continue|continue|why TOS|print mem[32768]",
    );
    assert_eq!(seen[1]["new"], 7);
    let chain = seen[3]["chain"].as_array().unwrap();
    assert_eq!(chain.len(), 4, "{chain:?}");
    assert_eq!(seen[3]["operands"][0]["value"], 3);
    assert_eq!(seen[4]["value"], 7);
}

#[test]
fn the_samples_bug_is_a_finding_and_is_hunted_down() {
    let folder = Folder::new().with_sample("mic1/max.stackstep");
    let seen = answers(&folder, "max.stackstep", "continue|continue|findings");
    assert_eq!(seen[2]["findings"][0]["code"], "stale-tos");
    let hunted = folder.run("hunt max.stackstep");
    assert!(
        hunted.stdout.contains("top     MDR = TOS; goto next"),
        "{hunted:?}"
    );
}

#[test]
fn a_class_of_microprograms_is_marked_on_one_program() {
    let folder = stars().with(
        "cases.ron",
        r#"(version: 1, cases: [(name: "stars", output: "*\n**\n***\n****\n")])"#,
    );
    let right = String::from_utf8(folder.read("ijvm.mal")).unwrap();
    folder.write(
        "wrong.mal",
        right.replace("MDR = MDR + H; wr", "MDR = MDR - H; wr"),
    );
    let marked = folder
        .run("test cases.ron ijvm.mal wrong.mal --program stars.jas --json --max-steps 100000");
    let results: Value = serde_json::from_str(&marked.stdout).unwrap();
    assert_eq!(
        (&results["passed"], &results["failed"]),
        (&json!(1), &json!(1))
    );
}

#[test]
fn a_class_that_is_given_a_program_is_marked_on_its_microcode() {
    let folder = stars().with("cases.ron", "(cases: [(input: \"\")])");
    let hand_in = "class/Ann_1_assignsubmission_file";
    std::fs::create_dir_all(folder.path(hand_in)).unwrap();
    for name in ["ijvm.mal", "stars.jas"] {
        folder.write(&format!("{hand_in}/{name}"), folder.read(name));
    }
    let marked = folder.run("test cases.ron --class class --program stars.jas");
    assert_eq!(marked.status, 0, "{marked:?}");
}

#[test]
fn the_aarhus_command_lines_work() {
    let folder = Folder::new()
        .with("m.mal", AARHUS)
        .with("p.j", ".method main|bipush -7|ireturn");
    folder.run("mic1-asm m.mal m.mic1").prints("");
    folder.run("ijvm-asm p.j p.bc").prints("");
    folder
        .run("mic1 -s m.mic1 p.bc")
        .prints("return value: -7\n");
    folder.run("mic1 m.mic1 p.bc").prints(
        "Mic1 Trace of m.mic1 with p.bc\n\n                                stack = 42\n\
         bipush -7           [10 f9]     stack = -7, 42\n\
         ireturn             [ac]        stack = -7, 42\n\
         return value: -7\n",
    );
    let detailed = folder.run("mic1 -b bipush m.mic1 p.bc").stdout;
    let cycle = "0x005:  MDR = TOS = MBR; goto 0x006;\n\n  \
                 MAR=0 MDR=-7 PC=6 MBR=-84 MBRU=172 SP=3 LV=0 CPP=2 TOS=-7 OPC=0 H=0\n\n";
    assert!(detailed.contains(cycle), "{detailed}");
    folder
        .run("mic1 -b bipsh m.mic1 p.bc")
        .fails(2, "unknown instruction");
}

#[test]
fn why_not_says_that_a_place_of_the_program_is_no_microcode() {
    let folder = stars();
    folder.write("commands", "why-not stars.jas:20");
    folder.run(&format!("script {STARS} -x commands")).fails(
        1,
        "is in the program, and this asks about a line of the microcode",
    );
}
