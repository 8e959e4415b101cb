//! Keeps the manual true. `UPDATE_DOCS=1 cargo test` remakes the picture.

mod common;

use std::fs;

use common::{Folder, project_file};

/// Every `:command` in the tutorial's blocks is run, and the lines under it have to be part of its answer.
#[test]
fn the_tutorial_finds_the_bug() {
    let page = fs::read_to_string(project_file("docs/tutorial.md")).unwrap();
    let blocks = |kind: &'static str| {
        page.split("```")
            .filter_map(move |block| block.strip_prefix(kind))
    };
    let folder = Folder::new();
    for block in blocks("console\n") {
        for (command, expected) in block
            .split("$ stackstep ")
            .filter_map(|part| part.split_once('\n'))
        {
            folder.run(command).prints(expected);
        }
        if block.contains("\n-8\n") {
            follow_the_commands(&folder, &blocks("text\n").collect::<String>());
            let (old, new) = sides_of_diff(blocks("diff\n").next().unwrap());
            folder.write(
                "change.ejvm",
                String::from_utf8(folder.read("change.ejvm"))
                    .unwrap()
                    .replace(&old, &new),
            );
        }
    }
    folder.run("run change.ejvm").prints("8\n");
}

fn follow_the_commands(folder: &Folder, transcript: &str) {
    let (mut commands, mut seen) = (String::new(), 0);
    for exchange in format!("\n{transcript}").split("\n:").skip(1) {
        let mut lines = exchange.lines();
        commands += &format!("{}\n", lines.next().unwrap());
        let outcome = folder.feed("script change.ejvm -x -", &commands);
        assert_eq!(outcome.status, 0, "{}", outcome.stderr);
        lines.for_each(|line| {
            assert!(
                outcome.stdout[seen..].contains(line),
                "no {line:?} in {:?}",
                &outcome.stdout[seen..]
            )
        });
        seen = outcome.stdout.len();
    }
    assert!(commands.lines().count() > 5);
}

fn sides_of_diff(diff: &str) -> (String, String) {
    let without = |sign: char| {
        diff.lines()
            .filter(|line| !line.starts_with(sign))
            .map(|line| format!("{}\n", &line[1..]))
            .collect()
    };
    (without('+'), without('-'))
}

#[test]
fn each_machines_example_prints_what_its_page_says() {
    for entry in fs::read_dir(project_file("docs/machines")).unwrap() {
        let page = fs::read_to_string(entry.unwrap().path()).unwrap();
        let block = |kind: &str| {
            page.split("```")
                .find_map(|block| block.strip_prefix(kind))
                .unwrap()
        };
        let (command, expected) = block("console\n$ stackstep ").split_once('\n').unwrap();
        let (folder, name) = (Folder::new(), command.split(' ').nth(1).unwrap());
        folder.write(name, block("text\n"));
        assert_eq!(
            folder.run(command).stdout.trim_end(),
            expected.trim_end(),
            "{command}"
        );
        folder
            .run(&format!("check --deny-warnings {name}"))
            .prints(&format!("{name}: ok\n"));
    }
}

#[test]
fn the_lecturers_examples_are_valid() {
    let page = fs::read_to_string(project_file("docs/lecturers.md")).unwrap();
    let folder = Folder::new().with_sample("ejvm/double.ejvm");
    fs::create_dir(folder.path("stackstep")).unwrap();
    for (name, text) in page
        .split("```")
        .filter_map(|block| block.strip_prefix("ron\n// ")?.split_once('\n'))
    {
        folder.write(
            &if name == "cases.ron" {
                name.into()
            } else {
                format!("stackstep/{name}")
            },
            text,
        );
    }
    assert!(
        folder
            .run("test cases.ron double.ejvm")
            .stdout
            .ends_with("3 of 3 runs passed\n")
    );
    // Themes and settings are read before the terminal is asked for.
    folder
        .run("double.ejvm --theme stackstep/chalk.ron")
        .fails(2, "needs a terminal");
    folder.run("double.ejvm").fails(2, "needs a terminal");
}

#[cfg(unix)]
#[test]
fn the_picture_is_of_todays_screen() {
    let folder = Folder::new().with_sample("ejvm/fib.ejvm");
    let mut command = portable_pty::CommandBuilder::new(common::BINARY);
    command.args(["fib.ejvm", "--theme", "dark"]);
    command.cwd(folder.path(""));
    command.env("XDG_CONFIG_HOME", folder.path(""));
    let mut pty = common::pty::Pty::spawn(command, 100, 28);
    // The prompt is drawn last, so once it has come and gone the picture is whole.
    pty.wait_for("step 0")
        .send("c:break split\r:goto 113\r:")
        .wait_for("step 113")
        .wait_until(|screen| !screen.contents().contains("q quit"));
    pty.send("\x03").wait_for("q quit");

    let (picture, path) = (svg(pty.screen()), project_file("docs/screen.svg"));
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return fs::write(path, picture).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == picture,
        "the picture is stale: run `UPDATE_DOCS=1 cargo test`"
    );
}

#[cfg(unix)]
fn svg(screen: &vt100::Screen) -> String {
    const WIDTH: u16 = 9;
    const HEIGHT: u16 = 18;
    // The dark theme uses only xterm's colour cube and greys.
    let colour = |colour: vt100::Color| match colour {
        vt100::Color::Idx(grey @ 232..) => format!("#{0:02x}{0:02x}{0:02x}", 8 + 10 * (grey - 232)),
        vt100::Color::Idx(cube @ 16..) => [36, 6, 1]
            .map(|unit| [0, 95, 135, 175, 215, 255][usize::from((cube - 16) / unit % 6)])
            .iter()
            .fold("#".into(), |text, level| format!("{text}{level:02x}")),
        other => panic!("{other:?}"),
    };
    let (rows, columns) = (screen.size().0.get(), screen.size().1.get());
    let (width, height, paper) = (
        columns * WIDTH,
        rows * HEIGHT,
        screen.cell(0, 0).unwrap().bgcolor(),
    );
    let mut shapes = format!(
        "<rect x='-8' y='-8' width='{}' height='{}' rx='8' fill='{}'/>\n",
        width + 16,
        height + 16,
        colour(paper)
    );
    let mut texts = String::new();
    for row in 0..rows {
        let cells: Vec<_> = (0..columns)
            .map(|column| (column * WIDTH, screen.cell(row, column).unwrap()))
            .collect();
        let look = |cell: &vt100::Cell| (cell.fgcolor(), cell.bgcolor(), cell.bold());
        for run in cells.chunk_by(|a, b| look(a.1) == look(b.1)) {
            let ((x, cell), y) = (run[0], row * HEIGHT);
            if cell.bgcolor() != paper {
                shapes += &format!(
                    "<rect x='{x}' y='{y}' width='{}' height='{HEIGHT}' fill='{}'/>\n",
                    run.len() as u16 * WIDTH,
                    colour(cell.bgcolor())
                );
            }
            let (xs, text): (Vec<String>, String) = run
                .iter()
                .filter(|(_, cell)| !cell.contents().trim().is_empty())
                .map(|(x, cell)| (x.to_string(), cell.contents()))
                .unzip();
            if !text.is_empty() {
                let (weight, text) = (
                    if cell.bold() {
                        " font-weight='bold'"
                    } else {
                        ""
                    },
                    text.replace('&', "&amp;").replace('<', "&lt;"),
                );
                texts += &format!(
                    "<text x='{}' y='{}' fill='{}'{weight}>{text}</text>\n",
                    xs.join(" "),
                    y + 14,
                    colour(cell.fgcolor())
                );
            }
        }
    }
    let font = "font-family='DejaVu Sans Mono, Menlo, Consolas, monospace' font-size='15'";
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='-8 -8 {} {}' {font}>\n{shapes}{texts}</svg>\n",
        width + 16,
        height + 16
    )
}
