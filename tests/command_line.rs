//! Subcommands, flags and exit statuses.

mod common;

use std::io::Read;

use common::{BINARY, Folder, finish};
use serde_json::json;

const ENDLESS_PRINTER: &str = "l: pushs \"again\\n\"|writes|jump l";

#[test]
fn each_outcome_has_its_exit_status() {
    let folder = Folder::new()
        .with_sample("ejvm/divide.ejvm")
        .with_sample("ejvm/hello.ejvm")
        .with_sample("ijvm/triangle.j")
        .with("bad.vm", "pushi");
    folder.run("run hello.ejvm --max-steps 9").prints("Hi!\n");
    folder.run("run divide.ejvm").fails(1, "divide.ejvm:39:9");
    folder
        .run("run missing.ejvm")
        .fails(2, "can't read missing.ejvm");
    folder
        .run("hello.ejvm")
        .fails(2, "stackstep run hello.ejvm");
    folder.run("rnu hello.ejvm").fails(2, "did you mean `run`?");
    folder.run("asm bad.vm").fails(3, "bad.vm:1:1");
    folder
        .run("run triangle.j")
        .fails(3, "main takes 1 argument");
    folder
        .run("run hello.ejvm 1")
        .fails(3, "takes no arguments");
    folder
        .run("run hello.ejvm --max-steps 8")
        .fails(4, "after 8 steps");
    assert_eq!(folder.run("script divide.ejvm -e continue").status, 0);
    folder
        .run("script hello.ejvm -e 'print nothing'")
        .fails(1, "unknown name");
}

#[test]
fn a_fault_gives_the_command_that_reopens_it() {
    let folder = Folder::new().with("my wörk.txt", "read|atoi|read|atoi|div");
    let fault = folder.feed("run 'my wörk.txt'", "7\r\n0\r\n");
    let words = fault
        .fails(1, "Division By Zero")
        .stderr
        .lines()
        .last()
        .unwrap()
        .trim()
        .strip_prefix("stackstep ")
        .unwrap();
    let state = folder.run(&format!("script {words} -e state")).state();
    assert_eq!(
        (
            &state["step"],
            &state["status"],
            &state["frames"][0]["wstack"]
        ),
        (&json!(4), &json!("fault"), &json!([7, 0]))
    );
}

#[test]
fn state_has_real_addresses() {
    let state = Folder::new()
        .with_sample("ejvm/fib.ejvm")
        .run("script fib.ejvm -e 'step 4' -e state")
        .state();
    let expected = json!({
        "step": 4, "status": "paused", "line": 21, "output": "",
        "registers": {"PC": 0x35, "FP": 0x0FFF_FFF7, "SP": 0x0FFF_FFE8},
        "frames": [
            {"name": "main", "preamble": [0, 0, 0xFFFF_FFFF_u32], "vstack": [], "wstack": []},
            {"name": "fib", "preamble": [1, 0x26, 0x1000_0000], "vstack": [6], "wstack": [1, 6]},
        ],
    });
    expected
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(&state[key], value, "{key}"));
}

#[test]
fn a_script_takes_commands_in_order_and_input_as_it_is_needed() {
    let folder = Folder::new()
        .with_sample("ejvm/double.ejvm")
        .with("brace.vm", "pushs \"{\\n{\"|writes")
        .with("commands", "# a comment||continue|bogus");
    assert_eq!(
        folder
            .feed("script double.ejvm -e c -e state", "4\n")
            .state()["output"],
        "8\n"
    );
    assert_eq!(
        folder.run("script double.ejvm -e c -e state").state()["status"],
        "input"
    );
    assert_eq!(
        folder
            .feed(
                "script double.ejvm -e 'input 6' -x - -e state",
                "continue\n"
            )
            .state()["output"],
        "12\n"
    );
    let outcome = folder.run("script brace.vm -x commands -e state");
    assert!(
        outcome
            .fails(1, "commands:4")
            .stdout
            .lines()
            .all(|line| !line.starts_with('{'))
    );
}

#[test]
fn a_trace_has_a_line_a_step() {
    let folder = Folder::new().with("a.javm", "iconst 2||top");
    folder.run("trace a.javm").prints("      1  line 1    iconst 2                 main [2]\n      2  line 3    top                      main [2]  prints \"2\\n\"\n");
}

#[test]
fn asm_loses_nothing() {
    let folder = Folder::new()
        .with("bad.j", ".method main|oops")
        .with("bad.bc", "old")
        .with_sample("jas/stars.jas")
        .with_sample("ewvm/power.vm");
    folder.run("asm bad.j").fails(3, "oops");
    assert_eq!(folder.read("bad.bc"), b"old");
    folder
        .run("asm stars.jas -o ./stars.jas")
        .fails(2, "would overwrite");
    folder.run("asm power.vm").fails(2, "no executable format");
    folder.run("asm stars.jas --symbols").prints("");
    folder.run("asm stars.ijvm").fails(2, "would overwrite");
    assert!(
        folder
            .run("disasm stars.ijvm")
            .stdout
            .contains(".method row(arg1)\nstar:")
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new().with("for-ever.jas", ".main|l: BIPUSH 65|OUT|GOTO l|.end-main");
    for subcommand in ["run", "trace"] {
        let mut child = folder
            .command(BINARY, &format!("{subcommand} for-ever.jas"))
            .spawn()
            .unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 10])
            .unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
    }
}

#[test]
fn detection_names_the_machines_that_fit() {
    let folder = Folder::new()
        .with("both.txt", "fadd")
        .with("typo.txt", "iconst 1|istor a|iload a")
        .with("prose.txt", "Dear all,");
    folder
        .run("run both.txt")
        .fails(2, "it fits ewvm and javm. Name one, as in --machine ewvm");
    folder
        .run("run typo.txt")
        .fails(3, "did you mean `istore`?");
    folder.run("run prose.txt").fails(2, "--machine");
}

#[test]
fn check_warns_without_failing() {
    let folder = Folder::new()
        .with("a.vm", "pushi 1|  add")
        .with_sample("jas/stars.jas");
    folder
        .run("check a.vm stars.jas")
        .prints("a.vm: 1 warning\nstars.jas: ok\n");
    folder
        .run("check --deny-warnings a.vm")
        .fails(1, "a.vm:2:3");
    let found: serde_json::Value =
        serde_json::from_str(&folder.run("check --json a.vm").stdout).unwrap();
    assert_eq!(
        [
            &found[0]["severity"],
            &found[0]["line"],
            &found[0]["column"]
        ],
        [&json!("warning"), &json!(2), &json!(3)]
    );
}

#[test]
fn the_course_tools_keep_their_command_lines() {
    let folder = Folder::new()
        .with(
            "my.spec",
            "0x15 iload varnum-wide|0x59 dup|0xAC ireturn|0x68 imul",
        )
        .with("times.j", ".method main .args 2 iload 1 dup imul ireturn");
    let bytecode = "main index: 0\nmethod area: 9 bytes\n00 02 00 00 15 01 59 68 ac \nconstant pool: 1 words\n00000000\n";
    folder
        .feed("ijvm-asm -f my.spec", folder.read("times.j"))
        .prints(bytecode);
    folder
        .run("ijvm-asm times.j times.bc -f my.spec")
        .prints("");
    folder
        .feed("ijvm -f my.spec -s - -0x5", bytecode)
        .prints("return value: 25\n");
    folder
        .run("run times.bc -0x5 --spec my.spec")
        .prints("return value: 25\n");
    let linked = folder.path(&format!("ijvm{}", std::env::consts::EXE_SUFFIX));
    #[cfg(unix)]
    std::os::unix::fs::symlink(BINARY, &linked).unwrap();
    #[cfg(not(unix))]
    std::fs::copy(BINARY, &linked).unwrap();
    let trace = "IJVM Trace of times.bc

                                stack = 0, 1, 3, 6
iload 1             [15 01]     stack = 3, 0, 1, 3, 6
dup                 [59]        stack = 3, 3, 0, 1, 3, 6
imul                [68]        stack = 9, 0, 1, 3, 6
ireturn             [ac]        stack = 9
return value: 9
";
    finish(
        folder
            .command(linked, "times.bc 3")
            .env("IJVM_SPEC_FILE", "my.spec"),
        "",
    )
    .prints(trace);
}

#[test]
fn a_recording_stands_alone_and_overwrites_only_recordings() {
    let folder = Folder::new()
        .with_sample("ijvm/triangle.j")
        .with("notes.stackstep", "mine")
        .with("newer.stackstep", "Recording(version: 2, novelty: true)");
    let saved = folder
        .run(
            "script triangle.j 3 -e 'goto 20' -e 'save moment' -e 'save moment.stackstep' -e state",
        )
        .state();
    for name in ["notes.stackstep", "newer.stackstep", "triangle.j"] {
        let before = folder.read(name);
        folder
            .run(&format!("script triangle.j 3 -e 'save {name}'"))
            .fails(1, "left alone");
        assert_eq!(folder.read(name), before);
    }
    std::fs::remove_file(folder.path("triangle.j")).unwrap();
    assert_eq!(
        folder.run("script moment.stackstep -e state").state(),
        saved
    );
    folder
        .run("script newer.stackstep -e state")
        .fails(2, "version 2, and this stackstep reads only version 1");
}

#[test]
fn marking_goes_on_past_any_program() {
    let cases = r#"(max_steps: 200000, cases: [(name: "two", input: "2\n", output: "= 4\n"), (name: "none", outcome: Fault)])"#;
    let folder = Folder::new()
        .with("cases.ron", cases)
        .with(
            "good.vm",
            "read|atoi|dup 1|add|pushs \"= \"|writes|writei|writeln",
        )
        .with("wrong.vm", "pushs \"= \"|writes|read|writes|writeln")
        .with("flood.vm", ENDLESS_PRINTER)
        .with("loop.vm", "l: jump l")
        .with("typo.vm", "reed");
    let words = "test cases.ron good.vm wrong.vm flood.vm loop.vm typo.vm gone.vm";
    let outcome = folder.run(words);
    assert_eq!(outcome.status, 1);
    let missing = std::fs::File::open(folder.path("gone.vm")).unwrap_err();
    insta::assert_snapshot!(outcome.stdout.replace(&missing.to_string(), "…"));
    let results: serde_json::Value =
        serde_json::from_str(&folder.run(&format!("{words} --json")).stdout).unwrap();
    assert_eq!(
        [&results["passed"], &results["files"][1]["cases"][0]["step"]],
        [&json!(3), &json!(4)]
    );
    assert_eq!(folder.run("test cases.ron good.vm").status, 0);
}

#[test]
fn help_completions_and_man_page_know_the_subcommands() {
    for words in [
        "--help",
        "completions bash",
        "completions powershell",
        "man",
    ] {
        assert!(
            Folder::new().run(words).stdout.contains("disasm"),
            "{words}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn limits_are_faults_even_with_little_memory() {
    let programs = [
        ("a.vm", "alloc 99999999999"),
        ("b.vm", "pushn 99999999999"),
        ("c.vm", "pushi 1|storeg 99999999999"),
        ("d.vm", "l: alloc 9999999|jump l"),
        ("e.vm", "l: pushi 1|jump l"),
        (
            "f.jas",
            ".main|l: LDC_W =60000000|NEWARRAY|GOTO l|.end-main",
        ),
        ("g.smp", "subr 0 main|call 0 main|ret"),
        ("h.vm", "l: alloc 40|pop 1|jump l"),
        ("i.jas", ".main|l: BIPUSH 100|NEWARRAY|POP|GOTO l|.end-main"),
    ];
    for (name, text) in programs {
        let folder = Folder::new().with(name, text);
        finish(
            &mut folder.command(
                "sh",
                &format!("-c 'ulimit -v 200000; exec \"$0\" run {name}' {BINARY}"),
            ),
            "",
        )
        .fails(1, &format!("{name}:"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn going_back_with_little_memory_says_so() {
    let programs = [
        (
            "a.jas",
            ".main|BIPUSH 0|INVOKEVIRTUAL f|.end-main|.method f()|BIPUSH 0|INVOKEVIRTUAL f|IRETURN|.end-method",
        ),
        ("b.vm", "l: alloc 1|pop 1|jump l"),
        ("c.smp", "subr 0 main|call 0 main|ret"),
    ];
    for (name, text) in programs {
        let folder = Folder::new().with(name, text);
        let words = format!(
            "-c 'ulimit -v 120000; exec \"$0\" script {name} -e c -e back -e \"goto 2\" -e state' {BINARY}"
        );
        let outcome = finish(&mut folder.command("sh", &words), "");
        assert!(
            outcome.stdout.contains("too little memory left to replay"),
            "{outcome:#?}"
        );
        assert_eq!((outcome.status, &outcome.state()["step"]), (0, &2.into()));
    }
}

#[test]
fn a_case_gives_arguments_as_numbers_or_texts() {
    let cases = r#"(cases: [(arguments: [-3, "0x10"], output: "return value: 13\n")])"#;
    let folder = Folder::new()
        .with("cases.ron", cases)
        .with("a.j", ".method main|.args 3|iload 1|iload 2|iadd|ireturn");
    assert_eq!(folder.run("test cases.ron a.j").status, 0);
}

#[test]
fn a_sample_is_never_copied_over_other_work() {
    let folder = Folder::new()
        .with("fib.ejvm", "mine")
        .with_sample("ejvm/gcd.ejvm");
    folder
        .run("samples fib.ejvm")
        .fails(2, "a different fib.ejvm");
    assert_eq!(folder.read("fib.ejvm"), b"mine");
    folder
        .run("samples gcd.ejvm")
        .prints("copied to gcd.ejvm\n");
}
