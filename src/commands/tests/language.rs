//! Reading commands.

use proptest::prelude::*;

use crate::commands::{COMMANDS, Command, CommandInfo};
use crate::testing::config;

fn complaint(line: &str) -> String {
    Command::parse(line).unwrap_err().to_string()
}

#[test]
fn no_word_means_two_commands() {
    let mut words = Vec::new();
    for info in COMMANDS {
        words.push(info.name());
        words.extend(info.short_forms);
    }
    let count = words.len();
    words.sort();
    words.dedup();
    assert_eq!(words.len(), count);
}

#[test]
fn a_shortened_name_keeps_the_meaning_that_it_was_released_with() {
    let released: Vec<&CommandInfo> = COMMANDS.iter().filter(|info| info.release == 1).collect();
    assert_eq!(released.len(), 28);
    for info in &released {
        for start in (1..info.name().len()).map(|length| &info.name()[..length]) {
            let is_rival = |other: &&&CommandInfo| {
                other.name().starts_with(start) || other.short_forms.contains(&start)
            };
            if released.iter().filter(is_rival).count() == 1 {
                assert_eq!(
                    CommandInfo::find(start).unwrap().name(),
                    info.name(),
                    "{start}"
                );
            }
        }
    }
    assert_eq!(CommandInfo::find("e").unwrap().name(), "eof");
    assert_eq!(CommandInfo::find("whe").unwrap().name(), "where");
}

#[test]
fn mistakes_get_advice() {
    let cases = [
        (
            "contineu",
            "unknown command `contineu`: did you mean `continue`?",
        ),
        (
            "print i*2",
            "an expression can only add, subtract and compare",
        ),
        ("delete *", "can't read `*`: write `delete [N]`"),
        ("step x", "can't read `x`: write `step [N]`"),
        (
            "break f if n <",
            "something is missing: write `break PLACE [if CONDITION]`",
        ),
        ("expect", "something is missing: write `expect TEXT|clear`"),
        (
            "reverse",
            "`reverse` could be reverse-next, reverse-finish, reverse-continue or reverse-when",
        ),
    ];
    for (line, advice) in cases {
        assert_eq!(complaint(line), advice);
    }
}

#[test]
fn input_keeps_its_blanks() {
    assert!(
        matches!(Command::parse("input  a b "), Ok(Command::Input(text)) if text == b" a b \n")
    );
    assert!(matches!(Command::parse("input"), Ok(Command::Input(text)) if text == b"\n"));
}

#[test]
fn the_deepest_expression_fits_a_small_stack() {
    let parse = || {
        let brackets = format!("print {}1{}", "(".repeat(249), ")".repeat(249));
        let signs = format!("print {}1", "-".repeat(499));
        [brackets, signs].map(|line| Command::parse(&line).is_ok())
    };
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(parse);
    assert_eq!(thread.unwrap().join().unwrap(), [true, true]);
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn any_line_gives_a_command_or_advice(
        info in 0..COMMANDS.len(),
        rest in r"[ a-c0-9x#\[\]()`',<>=!+\-ifé−\\]{0,14}",
    ) {
        let line = format!("{} {rest}", COMMANDS[info].name());
        if let Err(error) = Command::parse(&line) {
            prop_assert_eq!(error.code(), "usage", "{}", error);
        }
    }
}
