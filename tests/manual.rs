//! Keeps the manual true, by doing what its pages say.

mod common;

use std::fs;
use std::path::PathBuf;

use common::{Folder, project_file};

fn page(name: &str) -> String {
    fs::read_to_string(project_file("docs").join(name)).unwrap()
}

/// The contents of a page's code blocks that start with `opening`.
fn blocks<'a>(page: &'a str, opening: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .filter_map(move |block| block.strip_prefix(opening))
}

/// Each `$ stackstep` line of a block must print what stands under it.
fn run_console_block(folder: &Folder, block: &str) {
    for exchange in block.split("$ stackstep ").skip(1) {
        let (command, expected) = exchange.split_once('\n').unwrap();
        folder.run_in_shell(command).prints(expected);
    }
}

#[test]
fn the_tutorial_finds_the_bug() {
    let page = page("tutorial.md");
    let folder = Folder::new();
    let console: Vec<&str> = blocks(&page, "console\n").collect();
    let [symptom, cure] = console[..] else {
        panic!("{console:?}")
    };
    run_console_block(&folder, symptom);
    follow_the_commands(&folder, &blocks(&page, "text\n").collect::<String>());

    let diff = blocks(&page, "diff\n").next().unwrap();
    let source = String::from_utf8(folder.read("change.ejvm")).unwrap();
    folder.write(
        "change.ejvm",
        source.replace(&without(diff, '+'), &without(diff, '-')),
    );
    run_console_block(&folder, cure);
}

/// Every `:command` is run, and the lines under it have to be part of its answer.
fn follow_the_commands(folder: &Folder, transcript: &str) {
    let mut commands = String::new();
    let mut seen = 0;
    for exchange in format!("\n{transcript}").split("\n:").skip(1) {
        let mut lines = exchange.lines();
        commands += &format!("{}\n", lines.next().unwrap());
        let outcome = folder.feed("script change.ejvm -x -", &commands);
        assert_eq!(outcome.status, 0, "{}", outcome.stderr);
        let answer = &outcome.stdout[seen..];
        for line in lines {
            assert!(answer.contains(line), "no {line:?} in {answer:?}");
        }
        seen = outcome.stdout.len();
    }
    assert!(commands.lines().count() > 5);
}

/// One side of a diff.
fn without(diff: &str, sign: char) -> String {
    let kept = diff.lines().filter(|line| !line.starts_with(sign));
    kept.map(|line| format!("{}\n", &line[1..])).collect()
}

#[test]
fn each_machines_example_prints_what_its_page_says() {
    for entry in fs::read_dir(project_file("docs/machines")).unwrap() {
        let page = fs::read_to_string(entry.unwrap().path()).unwrap();
        let exchange = blocks(&page, "console\n$ stackstep ").next().unwrap();
        let (command, expected) = exchange.split_once('\n').unwrap();
        let name = command.split(' ').nth(1).unwrap();
        let folder = Folder::new();
        folder.write(name, blocks(&page, "text\n").next().unwrap());
        assert_eq!(
            folder.run(command).stdout.trim_end(),
            expected.trim_end(),
            "{command}"
        );
        let checked = folder.run(&format!("check --deny-warnings {name}"));
        checked.prints(&format!("{name}: ok\n"));
    }
}

#[test]
fn the_lecturers_theme_and_settings_are_valid() {
    let folder = Folder::new().with_sample("ejvm/double.ejvm");
    fs::create_dir(folder.path("stackstep")).unwrap();
    for block in blocks(&page("lecturers.md"), "ron\n// ") {
        let (name, text) = block.split_once('\n').unwrap();
        folder.write(&format!("stackstep/{name}"), text);
    }
    // Themes and settings are read before the terminal is asked for.
    for words in ["double.ejvm --theme stackstep/chalk.ron", "double.ejvm"] {
        folder.run(words).fails(2, "needs a terminal");
    }
}

fn all_pages() -> Vec<PathBuf> {
    let mut paths = vec![project_file("README.md")];
    for folder in ["docs", "docs/machines"] {
        let entries = fs::read_dir(project_file(folder)).unwrap();
        paths.extend(entries.map(|entry| entry.unwrap().path()));
    }
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    paths
}

/// Why sh, cmd and PowerShell would not all read a line alike.
fn difference_between_shells(line: &str) -> Option<char> {
    let mut is_quoted = false;
    for character in line.chars() {
        let specials = if is_quoted { "$`%!" } else { "$`%!'\\#&;<^" };
        if specials.contains(character) {
            return Some(character);
        }
        is_quoted ^= character == '"';
    }
    None
}

#[test]
fn every_example_can_be_typed_into_any_shell() {
    let mut lines = Vec::new();
    for path in all_pages() {
        let page = fs::read_to_string(path).unwrap();
        // A script names its own shell.
        let typed = blocks(&page, "sh\n").filter(|block| !block.starts_with("#!"));
        lines.extend(typed.flat_map(str::lines).map(String::from));
        let prompted = page.lines().filter_map(|line| line.strip_prefix("$ "));
        lines.extend(prompted.map(String::from));
        let inline = page
            .split('`')
            .filter(|code| code.starts_with("stackstep "));
        lines.extend(inline.map(String::from));
    }
    let folder = Folder::new();
    for subcommand in ["hunt", "run", "trace", "script", "check", "test", "export"] {
        let help = folder.run(&format!("help {subcommand}")).stdout;
        let (_, examples) = help.split_once("\nExample").unwrap();
        lines.extend(examples.lines().map(String::from));
    }
    assert!(lines.len() > 50);
    for line in lines {
        assert_eq!(difference_between_shells(&line), None, "{line}");
    }
}

#[test]
fn every_link_between_pages_leads_somewhere() {
    for path in all_pages() {
        let text = fs::read_to_string(&path).unwrap();
        let links = text
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                path.clone()
            } else {
                path.with_file_name(file)
            };
            let target =
                fs::read_to_string(target).unwrap_or_else(|_| panic!("{link} in {path:?}"));
            assert!(
                anchor.is_empty() || has_heading(&target, anchor),
                "{link} in {path:?}"
            );
        }
    }
}

fn has_heading(page: &str, anchor: &str) -> bool {
    let mut headings = page.lines().filter(|line| line.starts_with('#'));
    headings.any(|heading| {
        let mut slug = heading
            .trim_start_matches('#')
            .trim()
            .to_lowercase()
            .replace(' ', "-");
        slug.retain(|character| character.is_alphanumeric() || character == '-');
        slug == anchor
    })
}

#[test]
fn the_lecturers_lesson_is_made_and_predicted_as_the_page_says() {
    let page = page("lecturers.md");
    let folder = Folder::new().with_sample("ejvm/fib.ejvm");
    folder.write(
        "lesson.txt",
        blocks(&page, "text\n# lesson.txt\n").next().unwrap(),
    );
    assert_eq!(folder.run("script fib.ejvm -x lesson.txt").status, 0);

    let source = String::from_utf8(folder.read("fib.ejvm")).unwrap();
    run_console_block(&folder, blocks(&page, "console\n").next().unwrap());
    folder.write("fib.ejvm", source.replace("BIPUSH 6", "NOP\nBIPUSH 6"));
    let taken = folder.run("script lesson.stackstep -e reload -e 'save lesson'");
    assert!(taken.stderr.contains("fib.ejvm differs"), "{taken:?}");
    let given = folder.run("script lesson.stackstep -e click -e click");
    let lines: Vec<&str> = given.stdout.lines().collect();
    assert_eq!(lines[0], "sum: What will IADD push?");
    assert!(lines[1].ends_with("line 34: IADD"), "{given:?}");
    assert!(
        lines[2].starts_with("answer: IADD takes 0 and 1"),
        "{given:?}"
    );
}
