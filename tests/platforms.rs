//! What differs between Linux, macOS and Windows, and between their shells.

mod common;

use std::fs;

use common::{BINARY, Folder, finish};

const CASES: &str = r#"(cases: [(output: "7")])"#;
const SEVEN: &str = "pushi 7|writei";

fn with_hand_ins() -> Folder {
    let folder = Folder::new().with("cases.ron", CASES);
    for name in ["in", "in/ann", "in/bo"] {
        fs::create_dir(folder.path(name)).unwrap();
    }
    let names = ["b.vm", "a[1].vm", "._a.vm", "notes.txt", "ann/x.vm"];
    names.iter().fold(folder, |folder, name| {
        folder.with(&format!("in/{name}"), SEVEN)
    })
}

fn checked(folder: &Folder, patterns: &str) -> String {
    let outcome = folder.run(&format!("check {patterns}"));
    assert_eq!(outcome.status, 0, "{outcome:#?}");
    outcome.stdout.replace('\\', "/")
}

#[test]
fn a_pattern_that_no_shell_has_seen_stands_for_its_files() {
    let folder = with_hand_ins();
    assert_eq!(checked(&folder, "in/*.vm"), "in/a[1].vm: ok\nin/b.vm: ok\n");
    assert_eq!(
        checked(&folder, "in/*/x.vm in/a[?].vm"),
        "in/ann/x.vm: ok\nin/a[1].vm: ok\n"
    );
    let marked = folder.run("test *.ron in/*.vm --json");
    assert_eq!(marked.state()["passed"], 2);
    folder.run("check in/*.jas").fails(2, "no file matches it");
}

#[test]
fn where_one_file_is_wanted_a_pattern_must_match_one() {
    let folder = with_hand_ins();
    folder.run("run in/b.*").prints("7");
    folder.run("run in/*.vm").fails(2, "name one file");
    folder.run("run in").fails(2, "it is a folder");
}

#[test]
fn only_paths_are_patterns() {
    let folder = Folder::new().with("echo.vm", "read|writes");
    folder.run("run echo.vm --input-text *").prints("*");
}

#[test]
fn a_hand_in_that_a_pattern_names_is_not_written_over() {
    let folder = with_hand_ins();
    folder
        .run("test cases.ron in/*.vm --csv in/b.vm")
        .fails(2, "would overwrite");
}

#[test]
fn the_course_tools_name_may_be_in_capitals() {
    let folder = Folder::new().with("a.j", ".method main|bipush 5|ireturn");
    let tool = folder.path("IJVM.EXE");
    #[cfg(unix)]
    std::os::unix::fs::symlink(BINARY, &tool).unwrap();
    #[cfg(windows)]
    fs::copy(BINARY, &tool).unwrap();
    folder.run("asm a.j").prints("");
    finish(&mut folder.command(tool, "-s a.bc"), "").prints("return value: 5\n");
}

#[test]
fn output_can_be_thrown_away() {
    let nowhere = if cfg!(windows) { "NUL" } else { "/dev/null" };
    let folder = Folder::new().with_sample("ejvm/fib.ejvm");
    folder.run(&format!("asm fib.ejvm -o {nowhere}")).prints("");
}

#[test]
fn the_deepest_expression_needs_no_large_stack() {
    let brackets = format!("print {}1{}", "(".repeat(249), ")".repeat(249));
    let folder = Folder::new().with("a.vm", SEVEN).with("deep", &brackets);
    let words = "script a.vm -x deep";
    let mut command = if cfg!(windows) {
        folder.command(BINARY, words)
    } else {
        let script = format!("-c 'ulimit -s 256; exec \"$0\" {words}' '{BINARY}'");
        folder.command("sh", &script)
    };
    let outcome = finish(&mut command, "");
    assert!(outcome.stdout.ends_with("1\n"), "{outcome:#?}");
}

#[test]
fn a_printed_command_gives_the_same_input_in_the_systems_shell() {
    let examples = [
        ("plain.vm", "21"),
        ("Zoë O'Neil & co (2).vm", "a b & c ^ <d> | 'e'"),
        ("%OS% $HOME `x`!.vm", r#"%OS% $HOME `x` "é"! \\"#),
    ];
    for (name, line) in examples {
        let folder = Folder::new().with(name, "read|writes|read|writes|add");
        let input = format!("{line}\n{line}");
        let fault = finish(folder.command(BINARY, "run").arg(name), &input);
        let printed = fault.stderr.lines().last().unwrap().trim();
        let words = printed.strip_prefix("stackstep ").unwrap();
        let again = folder.run_in_shell(&format!("script {words} -e state"));
        assert_eq!(again.state()["output"], line.repeat(2), "{printed}");
    }
}

#[cfg(windows)]
mod windows {
    use std::os::windows::fs::OpenOptionsExt;

    use super::*;

    const SHARE_READ: u32 = 1;
    const SHARE_WRITE: u32 = 2;

    fn held_open(folder: &Folder, sharing: u32) -> fs::File {
        folder.write("fib.ejx", "old");
        let mut options = fs::File::options();
        options.read(true).share_mode(sharing);
        options.open(folder.path("fib.ejx")).unwrap()
    }

    #[test]
    fn a_pattern_may_have_backslashes_and_any_case() {
        assert_eq!(checked(&with_hand_ins(), r"'in\B*.VM'"), "in/b.vm: ok\n");
    }

    #[test]
    fn a_file_that_is_open_elsewhere_is_written_if_that_is_allowed() {
        let folder = Folder::new().with_sample("ejvm/fib.ejvm");
        let _viewer = held_open(&folder, SHARE_READ | SHARE_WRITE);
        folder.run("asm fib.ejvm").prints("");
        folder.run("asm fib.ejvm -o fresh.ejx").prints("");
        assert_eq!(folder.read("fib.ejx"), folder.read("fresh.ejx"));
    }

    #[test]
    fn a_locked_file_is_named_as_such_and_stays() {
        let folder = Folder::new().with_sample("ejvm/fib.ejvm");
        let _spreadsheet = held_open(&folder, SHARE_READ);
        folder
            .run("asm fib.ejvm")
            .fails(2, "another program has it open");
        assert_eq!(folder.read("fib.ejx"), b"old");
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
    }

    #[test]
    fn a_hard_link_is_written_through() {
        let folder = Folder::new()
            .with_sample("ejvm/fib.ejvm")
            .with("fib.ejx", "old");
        fs::hard_link(folder.path("fib.ejx"), folder.path("other.ejx")).unwrap();
        folder.run("asm fib.ejvm").prints("");
        assert_eq!(folder.read("other.ejx"), folder.read("fib.ejx"));
    }

    #[test]
    fn a_recording_is_not_saved_into_a_device() {
        let folder = Folder::new().with("a.vm", SEVEN);
        let outcome = folder.run("script a.vm -e 'save nul'");
        // Windows 11 takes the name for a file's, once it has an extension.
        if outcome.status == 0 {
            folder.run("run nul.stackstep").prints("7");
        } else {
            outcome.fails(1, "is a device");
        }
    }
}
