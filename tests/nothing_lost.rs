//! No command destroys a user's file, rewrites their words, or hides a verdict.

mod common;

use std::fs;

use common::{BINARY, Folder};

fn with_a_lesson() -> Folder {
    let folder = Folder::new().with_sample("ejvm/fib.ejvm");
    assert_eq!(
        folder
            .run("script fib.ejvm -e 'mark a Hello.' -e 'save lesson'")
            .status,
        0
    );
    folder
}

#[test]
fn no_output_replaces_the_recording_that_it_is_made_from() {
    let folder = with_a_lesson();
    let before = folder.read("lesson.stackstep");
    for subcommand in ["asm", "disasm"] {
        folder
            .run(&format!(
                "{subcommand} lesson.stackstep -o ./lesson.stackstep"
            ))
            .fails(2, "would overwrite");
    }
    assert_eq!(folder.read("lesson.stackstep"), before);
}

#[test]
fn no_output_replaces_the_table_that_was_read() {
    let folder = Folder::new()
        .with("my.spec", "0x10 bipush byte|0xAC ireturn")
        .with("a.j", ".method main|bipush 1|ireturn");
    folder
        .run("asm a.j --spec my.spec -o my.spec")
        .fails(2, "would overwrite");
    folder
        .run("ijvm-asm -f my.spec a.j my.spec")
        .fails(2, "would overwrite");
}

#[test]
fn a_read_only_file_is_left_alone() {
    let folder = with_a_lesson().with("fib.ejx", "old");
    for name in ["lesson.stackstep", "fib.ejx"] {
        let mut permissions = fs::metadata(folder.path(name)).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(folder.path(name), permissions).unwrap();
    }
    let before = folder.read("lesson.stackstep");
    folder
        .run("script fib.ejvm -e 'save lesson'")
        .fails(1, "read-only");
    folder.run("asm fib.ejvm").fails(2, "read-only");
    assert_eq!(folder.read("lesson.stackstep"), before);
    assert_eq!(folder.read("fib.ejx"), b"old");
}

#[test]
fn a_recording_that_starts_with_a_comment_can_be_saved_over() {
    let folder = with_a_lesson();
    folder.write(
        "lesson.stackstep",
        [
            b"// Week 3\n/* draft */\n",
            &folder.read("lesson.stackstep")[..],
        ]
        .concat(),
    );
    folder
        .run("script lesson.stackstep -e 'save lesson'")
        .prints("saved lesson.stackstep\n");
}

#[test]
fn a_recording_cannot_get_round_the_limit_on_the_stack() {
    let folder = with_a_lesson();
    let text = String::from_utf8(folder.read("lesson.stackstep")).unwrap();
    folder.write(
        "big.stackstep",
        text.replace("stack_size: None", "stack_size: Some(4000000000)"),
    );
    folder.run("run big.stackstep").fails(3, "128");
}

#[test]
fn pasted_quotes_and_spaces_in_ron_are_named() {
    let folder = Folder::new()
        .with("a.vm", "nop")
        .with("quotes.ron", "(cases: [(output: “1”)])")
        .with("half.ron", "(cases: [(input: \"1”, output: \"2\")])")
        .with("space.ron", "(cases:\u{a0}[(output: \"1\")])");
    folder
        .run("test quotes.ron a.vm")
        .fails(2, "typographic quote");
    folder
        .run("test half.ron a.vm")
        .fails(2, "typographic quote");
    folder.run("test space.ron a.vm").fails(2, "no-break space");
}

#[test]
fn a_flags_value_is_never_rewritten() {
    let folder = Folder::new().with("echo.vm", "read|writes");
    folder.run("run echo.vm --input-text -0x10").prints("-0x10");
    assert_eq!(
        folder
            .run("hunt echo.vm --input-text=-0x10 --expect-text -0x10")
            .status,
        0
    );
}

#[test]
fn a_program_can_come_from_standard_input() {
    let folder = Folder::new();
    let program = "pushi 7\nwritei\n";
    folder.feed("run -", program).prints("7");
    folder.feed("check -", program).prints("-: ok\n");
    assert_eq!(
        folder
            .feed("script - -e continue -e state", program)
            .state()["output"],
        "7"
    );
    assert!(
        folder
            .feed("asm -", ".method main\nbipush 1\nireturn")
            .stdout
            .starts_with("main index")
    );
}

#[test]
fn an_empty_program_runs_but_neither_checks_nor_passes() {
    let folder = Folder::new()
        .with("empty.vm", "// to do")
        .with("cases.ron", "(cases: [(output: \"\")])");
    folder.run("run empty.vm").prints("");
    folder.run("check empty.vm").prints("empty.vm: 1 warning\n");
    let marked = folder.run("test cases.ron empty.vm");
    assert!(
        marked.status == 1 && marked.stdout.contains("no instructions"),
        "{marked:#?}"
    );
}

#[test]
fn a_verdict_survives_a_closed_pipe() {
    let folder = Folder::new()
        .with("a.vm", "add")
        .with("bad.vm", "oops")
        .with("cases.ron", "(cases: [(output: \"1\")])");
    for (words, status) in [
        ("test cases.ron a.vm", 1),
        ("test cases.ron a.vm --json", 1),
        ("check bad.vm", 3),
        ("check --json --deny-warnings a.vm", 1),
        ("hunt a.vm --cases cases.ron", 1),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder
            .command(BINARY, words)
            .stdout(writer)
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(status), "{words}");
    }
}

#[test]
fn run_takes_its_hint_from_the_history_of_the_fault() {
    let text = "start|pushi 0|pushi 8|storeg 0|pushi 1|add|writei|pushg 0|writei";
    let folder = Folder::new().with("a.vm", text);
    let fault = folder.run("run a.vm");
    fault.fails(1, "line 4").fails(1, "ADD on line 6");
    let why = folder.run("script a.vm -e continue -e 'why gp[0]'").stdout;
    assert!(
        why.contains("8 was stored there on line 4, and taken by ADD on line 6"),
        "{why}"
    );
    let why = folder.run("script a.vm -e 'goto 7' -e 'why gp[0]'").stdout;
    assert!(
        why.contains("no longer on the stack: 8 was stored there on line 4"),
        "{why}"
    );
}

#[cfg(unix)]
mod unix {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::symlink;

    use super::common::finish;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    fn shell(folder: &Folder, script: &str) -> common::Outcome {
        let mut command = folder.command("sh", "-c");
        finish(command.arg(script).env("STACKSTEP", BINARY), "")
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_source_whose_name_is_not_utf8_is_guarded_too() {
        let folder = Folder::new();
        let name = OsStr::from_bytes(b"caf\xe9.jas");
        fs::write(folder.path("").join(name), ".main\nHALT\n.end-main\n").unwrap();
        finish(
            folder.command(BINARY, "asm").arg(name).arg("-o").arg(name),
            "",
        )
        .fails(2, "would overwrite");
    }

    #[test]
    fn the_file_on_standard_input_is_guarded_too() {
        let folder = Folder::new().with_sample("jas/stars.jas");
        shell(&folder, "\"$STACKSTEP\" asm - -o stars.jas < stars.jas").fails(2, "would overwrite");
    }

    #[test]
    fn links_are_written_through() {
        let folder = with_a_lesson();
        symlink("target.stackstep", folder.path("dangling.stackstep")).unwrap();
        fs::hard_link(
            folder.path("lesson.stackstep"),
            folder.path("twin.stackstep"),
        )
        .unwrap();
        let saved = folder.run(
            "script fib.ejvm -e 'step 5' -e 'save dangling.stackstep' -e 'save twin.stackstep'",
        );
        assert_eq!(saved.status, 0);
        assert!(folder.path("dangling.stackstep").is_symlink());
        assert_eq!(
            folder.read("lesson.stackstep"),
            folder.read("target.stackstep")
        );
        assert_eq!(
            folder.run("script lesson.stackstep -e state").state()["step"],
            5
        );
    }

    #[test]
    fn a_write_that_fails_leaves_nothing() {
        let folder = Folder::new();
        for words in ["samples fib.ejvm", "man ."] {
            // With the signal ignored, the limit on a file's size acts as a full disk does.
            shell(
                &folder,
                &format!("trap '' XFSZ; ulimit -f 0; exec \"$STACKSTEP\" {words}"),
            )
            .fails(2, "can't write");
            assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 0);
        }
    }

    #[test]
    fn a_tilde_is_the_home_folder() {
        let folder = Folder::new().with("a.vm", "nop");
        fs::create_dir(folder.path("home")).unwrap();
        let mut command = folder.command(BINARY, "script a.vm -e 'save ~/x'");
        finish(command.env("HOME", folder.path("home")), "");
        assert!(folder.path("home/x.stackstep").is_file());
    }

    /// Runs a printed command line through a shell, with `script` in place of the screen.
    fn state_reopened_by(folder: &Folder, stderr: &str) -> serde_json::Value {
        let (_, line) = stderr
            .split_once("in the debugger:\n")
            .unwrap_or_else(|| panic!("{stderr}"));
        let stand_in = "stackstep() { \"$STACKSTEP\" script -e state \"$@\"; }";
        shell(folder, &format!("{stand_in}\n{line}")).state()
    }

    #[test]
    fn a_printed_name_is_not_taken_for_a_subcommand() {
        let folder = Folder::new().with("test", "pushi 1|pushi 0|div");
        folder.run("run test").fails(1, "stackstep ./test --goto 2");
    }

    #[test]
    fn the_printed_command_for_a_recording_reopens_it() {
        let folder = Folder::new().with("a.vm", "read|atoi|read|atoi|div");
        folder.run("script a.vm -e 'input 7' -e 'save half' -e 'input 0' -e eof -e 'save whole'");
        for fault in [
            folder.run("run whole.stackstep"),
            folder.feed("run half.stackstep", "0\n"),
        ] {
            let state = state_reopened_by(&folder, &fault.stderr);
            assert_eq!(state["frames"][0]["wstack"], serde_json::json!([7, 0]));
        }
    }

    fn awkward_name() -> impl Strategy<Value = Vec<u8>> {
        const PIECES: &[&[u8]] = &[
            b"a",
            b"test",
            b"-",
            b"--goto",
            b" ",
            b"'",
            b"\"",
            b"\\",
            b"$HOME",
            b"`id`",
            b"*",
            b"~",
            b"!",
            b"#",
            b";",
            b"%s",
            b"\n",
            b"\t",
            b"\x1b[2J",
            "é".as_bytes(),
            "\u{202e}".as_bytes(),
            b".jas",
            b"=",
            #[cfg(target_os = "linux")]
            b"\xff",
        ];
        prop::collection::vec(prop::sample::select(PIECES), 1..5).prop_map(|pieces| pieces.concat())
    }

    proptest! {
        #![proptest_config(Config {
            cases: 80,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..Config::default()
        })]

        #[test]
        fn a_printed_command_reopens_the_same_step(
            name in awkward_name(),
            input in prop::collection::vec(any::<u8>(), 0..8),
            input_name in prop::option::of(awkward_name()),
            argument in prop::sample::select(&["5", "-5", "-0x10", "0x1F"][..]),
        ) {
            // It reads eight bytes, and then takes more values than it has.
            let reads = "bipush 0\ninvokevirtual getchar\n".repeat(8);
            let text = format!(".method main\n.args 2\niload 1\n{reads}invokevirtual f\nireturn\n.method f\n.args 12\niload 1\nireturn\n");
            let folder = Folder::new();
            let name = OsStr::from_bytes(&name);
            prop_assume!(name != "-" && input_name.as_deref() != Some(name.as_bytes()));
            fs::write(folder.path("").join(name), text).unwrap();
            let run = |subcommand: &str| {
                let mut command = folder.command(BINARY, &format!("{subcommand} --machine ijvm"));
                if let Some(input_name) = &input_name {
                    let input_name = OsStr::from_bytes(input_name);
                    fs::write(folder.path("").join(input_name), &input).unwrap();
                    command.arg([OsStr::new("--input="), input_name].join(OsStr::new("")));
                }
                finish(command.arg("--").arg(name).arg(argument), &input)
            };
            let expected = run("script -e continue -e state").state();
            prop_assert_eq!(&expected["status"], "fault");
            prop_assert_eq!(state_reopened_by(&folder, &run("run").stderr), expected);
        }
    }
}

#[test]
fn a_lesson_that_another_is_saved_over_is_kept() {
    let folder = Folder::new().with_sample("ejvm/fib.ejvm");
    let save = |source: &str, command: &str| {
        folder.write("commands", format!("{command}\nsave lesson\n"));
        folder.run(&format!("script {source} -x commands")).stdout
    };
    save("fib.ejvm", "mark first Hello");
    assert!(!save("fib.ejvm", "mark first Hello again").contains("lesson.old"));
    let earlier = folder.read("lesson.stackstep");
    assert!(save("fib.ejvm", "mark other").contains("is now lesson.old.stackstep"));
    assert_eq!(folder.read("lesson.old.stackstep"), earlier);
    assert!(!save("lesson.stackstep", "unmark other").contains("lesson.old"));
}
