//! `stackstep export` and the `export` command. `tests/browser` drives the page.

mod common;

use std::{env, fs};

use common::{Folder, project_file};
use serde_json::{Value as Json, json};

const MARKUP: &str = "</script><!--]]></text>&amp;漢字";

fn fib() -> Folder {
    Folder::new().with_sample("ejvm/fib.ejvm")
}

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

/// Exports to a file, and returns what that holds.
#[track_caller]
fn exported(folder: &Folder, words: &str, name: &str) -> String {
    folder.run(&format!("export {words} -o {name}")).prints("");
    text(folder, name)
}

/// The words of a drawing, which has to be well formed.
fn words_of(svg: &str) -> String {
    let document = roxmltree::Document::parse(svg).unwrap();
    let texts = document
        .descendants()
        .filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap()).collect()
}

fn data_of(page: &str) -> Json {
    let (_, rest) = page.split_once("id=\"data\">").unwrap();
    let (data, _) = rest.split_once('<').unwrap();
    serde_json::from_str(data).unwrap()
}

#[test]
fn the_readmes_picture_is_of_todays_screen() {
    let folder = fib();
    let record = "script fib.ejvm -e continue -e 'break split' -e 'goto 113' -e 'save fib'";
    assert_eq!(folder.run(record).status, 0);
    let picture = exported(
        &folder,
        "fib.stackstep --theme dark --size 100x27",
        "screen.svg",
    );
    let path = project_file("docs/screen.svg");
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, &picture).unwrap();
    }
    let is_current = fs::read_to_string(path).unwrap() == picture;
    assert!(
        is_current,
        "the picture is stale: run `UPDATE_DOCS=1 cargo test`"
    );
}

#[test]
fn a_figure_is_the_screen_without_its_keys() {
    let folder = fib();
    let figures = [
        "--goto 24",
        "--goto end --projector",
        "--goto 24 --pane stack",
        "--goto 31 --pane calls",
    ];
    let figures = figures.map(|flags| exported(&folder, &format!("fib.ejvm {flags}"), "a.txt"));
    insta::assert_snapshot!(figures.join("\n"));
}

#[test]
fn a_drawing_is_light_unless_a_theme_is_given() {
    let folder = fib();
    let light = exported(&folder, "fib.ejvm --goto 24", "a.svg");
    assert!(light.contains("rx=\"8\" fill=\"#ffffff\""));
    assert!(words_of(&light).contains("takes 2 and -2 off the wstack"));
    let dark = exported(&folder, "fib.ejvm --theme dark", "a.svg");
    assert!(dark.contains("rx=\"8\" fill=\"#1c1c1c\""));
}

#[test]
fn every_sample_exports_in_every_format_and_a_lesson_stays_small() {
    for machine in fs::read_dir(project_file("samples")).unwrap() {
        for sample in fs::read_dir(machine.unwrap().path()).unwrap() {
            let path = sample.unwrap().path();
            let name = path.file_name().unwrap().to_str().unwrap();
            let folder = Folder::new();
            folder.write(name, fs::read(&path).unwrap());
            let is_lesson = name.ends_with(".stackstep");
            let words = match name {
                "triangle.j" => "triangle.j 3".into(),
                "ijvm.mal" => continue,
                _ if is_lesson => name.into(),
                _ => format!("{name} --max-steps 60"),
            };
            assert!(words_of(&exported(&folder, &words, "a.svg")).contains("step"));
            let page = exported(&folder, &words, "a.html");
            assert!(page.len() < 300_000, "{name}: {}", page.len());
            assert_eq!(data_of(&page)["first"], 0);
        }
    }
}

#[test]
fn a_page_holds_two_thousand_steps_or_its_range() {
    let folder = Folder::new().with("count.vm", "start|pushi 0|again: pushi 1|add|jump again");
    for (flags, first, last) in [
        ("", 0, 2000),
        ("--steps 5..9", 5, 9),
        ("--goto 9000", 8000, 10_000),
    ] {
        let data = data_of(&exported(&folder, &format!("count.vm {flags}"), "a.html"));
        assert_eq!(data["first"], first);
        assert_eq!(data["changes"].as_array().unwrap().len(), last - first + 1);
    }
}

#[test]
fn it_says_what_a_page_lacks() {
    let folder = Folder::new()
        .with_sample("ejvm/frames.stackstep")
        .with_sample("ejvm/double.ejvm");
    let outcome = folder.run("export frames.stackstep --steps 0..40 -o a.html");
    outcome
        .fails(0, "steps 0 to 40; the run goes on")
        .fails(0, "it lacks 1 mark");
    let waiting = folder.run("script double.ejvm -e 'export a.html'");
    assert!(waiting.stdout.contains("waits for input"), "{waiting:?}");
    folder
        .feed("export double.ejvm -o a.html", "21\n")
        .fails(0, "the whole run");
    assert!(
        data_of(&text(&folder, "a.html"))["output"]
            .as_str()
            .unwrap()
            .contains("42")
    );
}

#[test]
fn a_figure_of_a_question_has_no_answer() {
    let folder = fib();
    folder.run(
        "script fib.ejvm -e 'goto 24' -e 'ask sum What comes of it?' -e 'goto 0' -e 'save quiz'",
    );
    let figure = exported(&folder, "quiz.stackstep --goto sum", "a.txt");
    assert!(figure.contains("What comes of it?"), "{figure}");
    assert!(
        !figure.contains("pushes") && !figure.contains('↑'),
        "{figure}"
    );
}

#[test]
fn a_long_caption_is_whole_at_any_size() {
    let folder = fib();
    let caption = "word ".repeat(200);
    folder.run(&format!(
        "script fib.ejvm -e 'mark long {caption}' -e 'save long'"
    ));
    for flags in ["", "--size 40x12", "--size 20x3"] {
        let figure = exported(&folder, &format!("long.stackstep {flags}"), "a.txt");
        assert_eq!(figure.matches("word").count(), 200, "{figure}");
    }
}

#[test]
fn a_programs_text_stays_text() {
    let folder = Folder::new();
    folder.write(
        "a&b.vm",
        format!("start // {MARKUP}\npushs \"{MARKUP}\x1b\u{ffff}\"\nwrites\nstop"),
    );
    folder.run(&format!(
        "script a&b.vm -e continue -e 'mark m {MARKUP}\x07' -e 'save a'"
    ));
    let words = words_of(&exported(&folder, "a.stackstep", "a.svg"));
    assert!(
        words.contains(&format!("{MARKUP}␛")) && words.contains(&format!("{MARKUP}␇")),
        "{words}"
    );
    let plain = exported(&folder, "a.stackstep", "a.txt");
    assert!(
        plain.contains(MARKUP) && !plain.contains(['\x1b', '\x07']),
        "{plain}"
    );
    let page = exported(&folder, "a.stackstep", "a.html");
    assert_eq!(page.matches("</script>").count(), 2);
    assert!(!page.contains("<!--"));
    assert_eq!(data_of(&page)["marks"][0]["caption"], format!("{MARKUP}␇"));
}

#[test]
fn the_command_leaves_the_session_where_it_is_and_answers_in_json() {
    let folder = fib();
    let outcome = folder
        .run("script fib.ejvm --json -e 'goto 9' -e 'export my page.html 5..20' -e 'goto end'");
    let answers: Vec<Json> = outcome
        .stdout
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(answers[1]["exported"], "my page.html");
    assert_eq!(
        answers[1]["steps"],
        json!({"first": 5, "last": 20, "goes_on": true})
    );
    assert_eq!(answers[2]["step"], 9);
    folder
        .run("script fib.ejvm -e 'export a.txt stack'")
        .prints("wrote a.txt: step 0\n");
    assert!(text(&folder, "a.txt").starts_with("╭─ Stack"));
}

#[test]
fn nothing_of_the_users_is_replaced() {
    let folder = fib()
        .with("notes.txt", "mine")
        .with("prog.txt", "start|stop");
    folder
        .run("export prog.txt -o prog.txt")
        .fails(2, "which it is made from");
    folder
        .run("export fib.ejvm --input notes.txt -o notes.txt")
        .fails(2, "which it is made from");
    folder
        .run("script fib.ejvm -e 'export notes.txt'")
        .fails(1, "left alone");
    assert_eq!(text(&folder, "notes.txt"), "mine");
    for name in ["a.svg", "a.txt", "b.txt stack", "a.html"] {
        let twice = folder.run(&format!(
            "script fib.ejvm -e 'export {name}' -e 'export {name}'"
        ));
        assert_eq!(twice.status, 0, "{twice:?}");
    }
}

#[test]
fn wrong_usage_names_the_cause_and_writes_nothing() {
    let folder = fib().with("typo.vm", "start|writie");
    for (flags, complaint) in [
        ("-o a.png", "end its name in .svg or .txt"),
        ("-o a.svg --pane heap", "no pane `heap`"),
        ("-o a.svg --steps 1..2", "a figure shows one step"),
        ("-o a.svg --size 0x0", "such as 80x24"),
        ("-o a.svg --goto nowhere", "nowhere"),
        ("-o a.html --pane stack", "a page has every pane"),
        ("-o a.html --theme mono", "light or dark"),
        ("-o a.html --steps 900..999", "the run stops at step 254"),
        ("-o missing/a.html", "can't write"),
    ] {
        folder
            .run(&format!("export fib.ejvm {flags}"))
            .fails(2, complaint);
    }
    folder.run("export typo.vm -o a.svg").fails(3, "writie");
    assert!(!folder.path("a.svg").exists() && !folder.path("a.html").exists());
}
