//! Marks whole classes with the real binary, and reads back every file that it writes.

mod common;

use std::fs;
use std::io::{Cursor, Write};

use common::{BINARY, Folder, Outcome, finish};
use serde_json::{Value as Json, json};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

const RIGHT: &str = "read atoi\npushi 2\nmul\nwritei writeln\n";
const TRIPLES: &str = "read atoi\npushi 3\nmul\nwritei writeln\n";
const TRAILING_BLANK: &str = "read atoi pushi 2 mul writei pushs \" \" writes writeln";
const ALLOCATES: &str = "start l: alloc 1000000 pop 1 jump l";
const SLOW_STEPS: &str =
    "pushi 0 start l: pushn 1000000 pop 1000000 pushg 0 pushi 1 add storeg 0 jump l";

/// The hidden case's name, its input, and what the right and the wrong programs print for it.
const SECRETS: [&str; 4] = ["classified", "40404", "80808", "121212"];

const CASES: &str = r#"(
    reference: "solution.vm",
    reveal: false,
    cases: [
        (name: "classified", input: "40404\n", hidden: true, points: 2.5),
        (name: "small", input: "21\n", output: "42\n"),
        (name: "=lenient", input_file: "7.txt", output_file: "14.txt", compare: Trimmed, points: 0.1),
        (name: "zero <&>", input: "0\n", compare: Words, points: 0.2),
    ],
)"#;

/// The files of a folder or a zip. A name that ends in `/` is an empty folder.
#[derive(Default)]
struct Tree(Vec<(String, Vec<u8>)>);

impl Tree {
    fn with(mut self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        self.0.push((name.into(), bytes.as_ref().into()));
        self
    }

    /// Adds to a student's folder, as Moodle names it.
    fn moodle(self, student: &str, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        self.with(&format!("{student}_assignsubmission_file/{name}"), bytes)
    }

    fn zipped(&self) -> Vec<u8> {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        let options = SimpleFileOptions::default();
        for (name, bytes) in &self.0 {
            if name.ends_with('/') {
                zip.add_directory(name, options).unwrap();
            } else {
                zip.start_file(name, options).unwrap();
                zip.write_all(bytes).unwrap();
            }
        }
        zip.finish().unwrap().into_inner()
    }

    fn unpack(&self, folder: &Folder, top: &str) {
        for (name, bytes) in &self.0 {
            let path = folder.path(top).join(name);
            if name.ends_with('/') {
                fs::create_dir_all(path).unwrap();
            } else {
                fs::create_dir_all(path.parent().unwrap()).unwrap();
                fs::write(path, bytes).unwrap();
            }
        }
    }
}

fn nested(depth: usize) -> Vec<u8> {
    let mut zip = Tree::default().with("a.vm", RIGHT).zipped();
    for _ in 1..depth {
        zip = Tree::default().with("in.zip", zip).zipped();
    }
    zip
}

fn awkward_class() -> Tree {
    let from_a_mac = Tree::default()
        .with("lab/a.vm", RIGHT)
        .with("__MACOSX/lab/._a.vm", b"\0\x05\x16\x07")
        .with("lab/.DS_Store", b"\0");
    Tree::default()
        .moodle("=1+1_1", "a.vm", RIGHT)
        .moodle("Backup_2", "a.vm", RIGHT)
        .moodle("Backup_2", "a.vm~", TRIPLES)
        .moodle("Backup_2", "a - Copy.vm", TRIPLES)
        .moodle("Backup_2", "old/a.vm", TRIPLES)
        .moodle("Backup_2", "report.pdf", b"%PDF-1.7\0")
        .moodle("Blank_3", "a.vm", TRAILING_BLANK)
        .moodle("Broken zip_4", "a.zip", "PK, but no more")
        .moodle("Deep_5", "a.zip", nested(3))
        .moodle("Deeper_6", "a.zip", nested(4))
        .moodle("Empty_7", "", "")
        .moodle("Mac_8", "lab.zip", from_a_mac.zipped())
        .with("Mac_8_assignsubmission_onlinetext/onlinetext.html", "<p>")
        .moodle("Paper_9", "report.pdf", b"%PDF-1.7\0")
        .moodle("Several_10", "a.vm", RIGHT)
        .moodle("Several_10", "b.vm", TRIPLES)
        .moodle("Text_11", "answer.txt", RIGHT)
        .moodle("Twin_12", "a.vm", TRIPLES)
        .with("Twin_13_assignsubmission_file_/src/A.VM", TRIPLES)
        .moodle("Typo_14", "a.vm", "reed \x1b[2J\u{ffff}")
        .moodle("Zoë Müller, \"Z\"_15", "a.vm", RIGHT)
        .with("grades.csv", "")
}

fn course() -> Folder {
    Folder::new()
        .with("cases.ron", CASES)
        .with("solution.vm", RIGHT)
        .with("7.txt", "7|")
        .with("14.txt", "\u{feff}14\r|")
}

fn mark_awkward_class(flags: &str) -> (Folder, Outcome) {
    let folder = course();
    folder.write("class.zip", awkward_class().zipped());
    let outcome = folder.run(&format!("test cases.ron --class class.zip {flags}"));
    assert_eq!(outcome.status, 1, "{outcome:#?}");
    (folder, outcome)
}

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

/// With the heading.
fn records(folder: &Folder, name: &str) -> Vec<Vec<String>> {
    let bytes = folder.read(name);
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap());
    reader.deserialize().map(Result::unwrap).collect()
}

/// Each hand-in's verdict on the first case.
fn verdicts(outcome: &Outcome) -> Vec<String> {
    let results = outcome.state();
    let verdict = |file: &Json| file["cases"][0]["verdict"].as_str().unwrap().to_owned();
    let files = results["files"].as_array().unwrap();
    files.iter().map(verdict).collect()
}

#[track_caller]
fn assert_keeps_secrets(text: &str) {
    for secret in SECRETS {
        assert!(!text.contains(secret), "{secret} in {text}");
    }
}

#[test]
fn the_spreadsheet_has_a_row_for_each_student() {
    let (folder, outcome) = mark_awkward_class("--csv marks.csv");
    assert!(outcome.stderr.contains("grades.csv"));
    let rows = records(&folder, "marks.csv");
    assert_eq!(
        rows[0].join("|"),
        "student|id|points|classified|small|'=lenient|zero <&>|note"
    );
    let expected = [
        "'=1+1|1|3.8|2.5|1|0.1|0.2|",
        "Backup|2|3.8|2.5|1|0.1|0.2|",
        "Blank|3|0.3|0|0|0.1|0.2|",
        "Broken zip|4|0|0|0|0|0|no program: can't read a.zip",
        "Deep|5|3.8|",
        "Deeper|6|0|0|0|0|0|no program: can't read a.zip/in.zip/in.zip/in.zip: zips may",
        "Empty|7|0|0|0|0|0|no program: the hand-in is empty",
        "Mac|8|3.8|",
        "Paper|9|0|0|0|0|0|no program: there is only report.pdf",
        "Several|10|0|0|0|0|0|several programs: a.vm and b.vm",
        "Text|11|3.8|",
        "Twin|12|0.2|0|0|0|0.2|",
        "Twin|13|0.2|0|0|0|0.2|",
        "Typo|14|0|0|0|0|0|a.vm:1:",
        "Zoë Müller, \"Z\"|15|3.8|",
    ];
    assert_eq!(rows.len(), 1 + expected.len());
    for (row, start) in rows[1..].iter().zip(expected) {
        assert!(row.join("|").starts_with(start), "{row:?}");
    }
}

// Windows has no quotes in the names of folders.
#[cfg(unix)]
#[test]
fn a_folder_is_marked_as_its_zip_is_even_with_the_outputs_in_it() {
    let (folder, _) = mark_awkward_class("--csv zip.csv");
    awkward_class().unpack(&folder, "download/lab 1");
    for _ in 0..2 {
        folder.run("test cases.ron --class download --csv download/marks.csv --feedback download/out --no-hunt");
        assert_eq!(
            text(&folder, "download/marks.csv"),
            text(&folder, "zip.csv")
        );
    }
}

#[test]
fn canvas_names_give_students_and_the_cases_can_name_the_file() {
    let folder = Folder::new().with(
        "cases.ron",
        r#"(file: "twice.vm", cases: [(input: "2\n", output: "4\n")])"#,
    );
    let class = Tree::default()
        .with("kingada_LATE_11_901_twice-1.vm", RIGHT)
        .with("kingada_LATE_11_902_thrice.vm", TRIPLES)
        .with("wirthnik_12_903_thrice.vm", TRIPLES);
    folder.write("submissions.zip", class.zipped());
    folder.run("test cases.ron --class submissions.zip --csv marks.csv");
    let rows = records(&folder, "marks.csv");
    assert_eq!(rows[1], ["kingada", "11", "1", "1", ""]);
    let note = "no program called twice.vm: there is only thrice.vm";
    assert_eq!(rows[2], ["wirthnik", "12", "0", "0", note]);
    assert_eq!(rows.len(), 3);
}

#[test]
fn junit_counts_agree_with_its_elements() {
    let (folder, _) = mark_awkward_class("--junit marks.xml");
    let xml = text(&folder, "marks.xml");
    let document = roxmltree::Document::parse(&xml).unwrap();
    let root = document.root_element();
    assert_eq!(root.tag_name().name(), "testsuites");
    let suites = Vec::from_iter(
        root.children()
            .filter(|node| node.has_tag_name("testsuite")),
    );
    assert_eq!(suites.len(), 15);
    assert_eq!(suites[14].attribute("name"), Some("Zoë Müller, \"Z\" (15)"));
    for node in suites.iter().chain([&root]) {
        for (attribute, tag) in [
            ("tests", "testcase"),
            ("failures", "failure"),
            ("errors", "error"),
        ] {
            let count = node
                .descendants()
                .filter(|inner| inner.has_tag_name(tag))
                .count();
            assert_eq!(node.attribute(attribute), Some(&*count.to_string()));
        }
    }
    assert_eq!(root.attribute("failures"), Some("8"));
    assert_eq!(root.attribute("errors"), Some("24"));
}

#[test]
fn gradescope_shows_nothing_of_a_hidden_case() {
    let folder = course();
    let submission = Tree::default().with("lab/a.vm", TRIPLES).with("a.pdf", "");
    submission.unpack(&folder, "submission");
    folder.run("test cases.ron submission --gradescope results.json");
    let mut results: Json = serde_json::from_slice(&folder.read("results.json")).unwrap();
    assert_eq!(results["stdout_visibility"], "hidden");
    let hidden = results["tests"].as_array_mut().unwrap().remove(0);
    assert_eq!(
        hidden,
        json!({"name": "classified", "score": 0, "max_score": 2.5, "status": "failed",
            "output": "wrong output", "output_format": "text", "visibility": "hidden"})
    );
    assert_keeps_secrets(&results.to_string());
    let visible = &results["tests"];
    assert!(visible[0]["output"].as_str().unwrap().contains("63"));
    assert_eq!(visible[2]["score"], 0.2);
    assert_eq!(visible[2]["status"], "passed");
    assert_eq!(visible[2]["visibility"], "visible");
}

#[test]
fn feedback_shows_the_visible_failures_and_opens_at_the_first() {
    let (folder, outcome) = mark_awkward_class("--feedback out --hunt-seconds 600 --json");
    let mut pages = 0;
    for entry in fs::read_dir(folder.path("out")).unwrap() {
        let path = entry.unwrap().path();
        assert_keeps_secrets(&fs::read_to_string(&path).unwrap());
        pages += usize::from(path.extension().unwrap() == "txt");
    }
    assert_eq!(pages, 15);
    let page = text(&folder, "out/Twin_12.txt");
    for part in [
        "Points: 0.2 of 3.8",
        r#"expected "42\n", got "63\n""#,
        "0 of 1 hidden case passed",
        "line 2: pushi 3",
        "stackstep Twin_12.stackstep",
    ] {
        assert!(page.contains(part), "{part} in {page}");
    }
    assert!(!page.contains("pushi 2"));
    assert!(text(&folder, "out/Blank_3.txt").contains("only white space"));
    assert!(text(&folder, "out/Typo_14.txt").contains("reed"));

    let opened = folder.run("script out/Twin_12.stackstep -e state").state();
    assert_eq!(opened["step"], 5);
    assert_eq!(outcome.state()["files"][11]["cases"][1]["step"], 5);
    let hunted = folder.run("hunt out/Twin_12.stackstep --reveal");
    assert!(hunted.stderr.contains("don't allow"), "{hunted:#?}");
}

#[test]
fn marking_again_leaves_nothing_of_a_case_that_is_now_hidden() {
    let cases =
        |hidden| format!(r#"(cases: [(input: "40404\n", output: "80808\n", hidden: {hidden})])"#);
    let folder = Folder::new().with("a.vm", TRIPLES);
    folder.write("cases.ron", cases(false));
    folder.run("test cases.ron a.vm --feedback out --no-hunt");
    assert!(!text(&folder, "out/a_vm.txt").contains("line 2:"));
    assert!(folder.path("out/a_vm.stackstep").exists());
    folder.write("cases.ron", cases(true));
    folder.run("test cases.ron a.vm --feedback out");
    assert_keeps_secrets(&text(&folder, "out/a_vm.txt"));
    assert!(!folder.path("out/a_vm.stackstep").exists());
}

#[test]
fn a_name_cannot_lead_out_of_the_feedback_folder() {
    let folder = course();
    let class = Tree::default()
        .moodle("../../up_1", "a.vm", TRIPLES)
        .moodle("..\\..\\back_2", "a.vm", RIGHT)
        .moodle("/root_3", "a.vm", RIGHT);
    folder.write("class.zip", class.zipped());
    folder.run("test cases.ron --class class.zip --feedback a/b/out --no-hunt");
    let names = |path| {
        let entries = fs::read_dir(folder.path(path)).unwrap();
        let mut names = Vec::from_iter(entries.map(|entry| entry.unwrap().file_name()));
        names.sort();
        names
    };
    assert_eq!(names("a"), ["b"]);
    assert_eq!(names("a/b"), ["out"]);
    assert_eq!(
        names("a/b/out"),
        ["back_2.txt", "root_3.txt", "up_1.stackstep", "up_1.txt"]
    );
}

#[test]
fn a_text_file_with_a_typo_gets_its_error_and_prose_does_not() {
    let folder = course();
    for student in ["ivy", "joe"] {
        fs::create_dir_all(folder.path("class").join(student)).unwrap();
    }
    folder.write(
        "class/ivy/homework.txt",
        "read\natoi\npushi 2\nmull\nwritei\n",
    );
    folder.write(
        "class/joe/notes.txt",
        "Sorry.\nI could not\nstart or\nread it,\nand\nhad to give up.\nJoe\nGroup 4\n",
    );
    let outcome = folder.run("test cases.ron --class class --json");
    assert_eq!(verdicts(&outcome), ["rejected", "no-program"]);
}

#[cfg(unix)]
#[test]
fn a_link_to_the_solution_earns_nothing() {
    let folder = course();
    fs::create_dir_all(folder.path("class/eve")).unwrap();
    std::os::unix::fs::symlink("../../solution.vm", folder.path("class/eve/a.vm")).unwrap();
    let outcome = folder.run("test cases.ron --class class --json");
    assert_eq!(verdicts(&outcome), ["no-program"]);
}

#[test]
fn a_file_that_unpacks_beyond_the_limit_is_not_read() {
    let folder = course();
    let class = Tree::default().moodle("Bomb_1", "a.vm", vec![b' '; 17 << 20]);
    folder.write("class.zip", class.zipped());
    let outcome = folder.run("test cases.ron --class class.zip");
    assert!(outcome.stdout.contains("larger than the limit of 16 MiB"));
}

#[test]
fn the_summary_names_hard_cases_and_shared_outputs() {
    let (_, outcome) = mark_awkward_class("--json");
    let results = outcome.state();
    assert_eq!(
        results["failed_cases"][2],
        json!({"name": "=lenient", "failed": 2})
    );
    let shared = results["shared_outputs"].as_array().unwrap();
    assert_eq!(shared.len(), 3);
    assert_eq!(shared[0]["students"], json!(["Twin (12)", "Twin (13)"]));
}

#[test]
fn twenty_cases_fit_in_eighty_columns() {
    let case =
        |number: usize| format!(r#"(name: "number {number}", input: "{number}\n", points: 2),"#);
    let cases = String::from_iter((0..20).map(case));
    let folder = course();
    folder.write(
        "cases.ron",
        format!(r#"(reference: "solution.vm", cases: [{cases}])"#),
    );
    let class = Tree::default()
        .moodle("Ada King_100001", "a.vm", RIGHT)
        .moodle(
            "María del Carmen Fernández de Córdoba y Álvarez_100002",
            "a.vm",
            TRIPLES,
        )
        .moodle("Niklaus Wirth_100003", "a.pdf", "")
        .moodle("王小明_100004", "a.vm", TRIPLES);
    folder.write("class.zip", class.zipped());
    let printed = folder.run("test cases.ron --class class.zip").stdout;
    let (_failures, rest) = printed.split_once("\n\n").unwrap();
    insta::assert_snapshot!(rest);
}

#[test]
fn only_a_difference_in_white_space_is_called_that() {
    let folder = Folder::new().with("cases.ron", r#"(cases: [(output: "1 2\n")])"#);
    let long_pause = "pushi 999 l: pushi 1 sub dup 1 jz e jump l e:";
    let examples = [
        (r#"pushs "12\n" writes"#.to_owned(), true),
        (
            format!(r#"pushs "1      " writes {long_pause} pushs "2" writes"#),
            true,
        ),
        (
            format!(r#"pushs "1 2 \n" writes {long_pause} pushs "3" writes"#),
            false,
        ),
        (r#"pushs "1  " writes"#.to_owned(), false),
        (r#"pushs "1  2\n" writes add"#.to_owned(), false),
    ];
    for (program, is_only_white_space) in examples {
        folder.write("a.vm", &program);
        let printed = folder.run("test cases.ron a.vm").stdout;
        assert!(printed.contains("WRONG"), "{printed}");
        assert_eq!(
            printed.contains("only white space"),
            is_only_white_space,
            "{program}"
        );
    }
}

#[test]
fn a_mistake_in_the_cases_is_named_before_any_marking() {
    let examples = [
        (
            r#"cases: [(input: "", input_file: "7.txt")]"#,
            "case 1: give `input` or",
        ),
        (
            r#"cases: [(output_file: "gone.txt")]"#,
            "case 1: can't read gone.txt",
        ),
        ("cases: [(points: -1)]", "`points` is -1"),
        ("cases: [(points: NaN)]", "`points` is NaN"),
        ("cases: [(compare: Trimed)]", "did you mean `Trimmed`"),
        (
            r#"reference: "solution.vm", cases: [()]"#,
            "solution.vm fails case 1",
        ),
    ];
    for (fields, complaint) in examples {
        let folder = course().with("cases.ron", &format!("({fields})"));
        folder.run("test cases.ron solution.vm").fails(2, complaint);
    }
    let empty = course().with("cases.ron", "// to do");
    empty
        .run("test cases.ron solution.vm")
        .fails(2, "has no cases");
}

#[test]
fn an_output_never_replaces_what_it_is_made_from() {
    let folder = course();
    Tree::default()
        .with("ada/a.vm", RIGHT)
        .unpack(&folder, "class");
    for name in ["cases.ron", "solution.vm", "14.txt", "class/ada/a.vm"] {
        let before = folder.read(name);
        let outcome = folder.run(&format!("test cases.ron --class class --csv {name}"));
        outcome.fails(2, "would overwrite");
        assert_eq!(folder.read(name), before);
    }
}

#[test]
fn hunt_and_the_debugger_read_the_same_cases_from_anywhere() {
    let folder = course().with("a.vm", TRIPLES);
    fs::create_dir(folder.path("work")).unwrap();
    let run = |words| {
        let mut command = folder.command(BINARY, words);
        finish(command.current_dir(folder.path("work")), "")
    };
    let hunted = run("hunt ../a.vm --cases ../cases.ron --seconds 600");
    assert!(hunted.stdout.contains("3 of 4 cases fail"), "{hunted:#?}");
    let judged = run("script ../solution.vm --cases ../cases.ron -e hunt");
    assert!(judged.stdout.contains("all 4 cases pass"), "{judged:#?}");
}

fn greedy_class() -> Folder {
    Folder::new()
        .with("cases.ron", r#"(cases: [(input: "2\n", output: "4\n")])"#)
        .with("right.vm", RIGHT)
        .with("allocates.vm", ALLOCATES)
        .with("slow.vm", SLOW_STEPS)
}

#[test]
fn each_limit_has_its_own_verdict() {
    let folder = greedy_class().with("brief.vm", &format!("alloc 1000000 {RIGHT}"));
    let outcome = folder.run("test cases.ron slow.vm right.vm --max-seconds 0.2 --json");
    assert_eq!(verdicts(&outcome), ["time-limit", "pass"]);
    let outcome = folder.run("test cases.ron brief.vm right.vm --max-memory 4 --json");
    assert_eq!(verdicts(&outcome), ["memory-limit", "pass"]);
}

#[test]
fn strings_count_towards_the_memory_limit() {
    let folder = greedy_class().with("strings.vm", "l: pushi 123456789|stri|pop 1|jump l");
    let outcome = folder.run("test cases.ron strings.vm --max-memory 4 --json");
    assert_eq!(verdicts(&outcome), ["memory-limit"]);
}

#[cfg(target_os = "linux")]
#[test]
fn hand_ins_that_take_all_the_memory_fail_alone() {
    let folder = greedy_class();
    let files = "allocates.vm right.vm ".repeat(4);
    let script = format!("ulimit -v 768000; exec \"$0\" test cases.ron {files} --json");
    let outcome = finish(
        &mut folder.command("sh", &format!("-c '{script}' {BINARY}")),
        "",
    );
    assert_eq!(verdicts(&outcome), ["memory-limit", "pass"].repeat(4));
}
