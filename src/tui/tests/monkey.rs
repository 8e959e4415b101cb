//! Random keys and clicks at random sizes. These pass if nothing panics and the essentials stay in view.

use crossterm::event::{Event, MouseButton, MouseEventKind};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use ratatui::layout::Rect;

use super::Driver;
use crate::debugger::samples;
use crate::testing::{any_program, config};

/// No `e` anywhere, since that would copy a sample into the working folder.
#[rustfmt::skip]
const KEYS: &[&str] = &[
    "Right", "Right", "Left", "n", "N", "f", "F", "c", "C", "g", "G", "Space", "+", "]", "[", "Enter", "Enter", "1", "2",
    "Backspace", "b", "w", "m", "i", ":", "/", "Up", "Down", "Down", "Ctrl-d", "Ctrl-u", "h", "l", "Tab", "Tab", "BackTab", "z",
    "x", "#", "t", "p", "r", "o", "?", "Esc", "Esc", ":why top", ":input 7", ":goto 40", "漢", ":bt",
];

#[derive(Clone, Debug)]
enum Act {
    Keys(&'static str),
    Mouse(MouseEventKind, u16, u16),
    Resize(u16, u16),
    Paste,
}

fn acts() -> impl Strategy<Value = Vec<Act>> {
    use MouseEventKind::{Down, Drag, ScrollDown, ScrollUp};
    let mouse = select(
        &[
            Down(MouseButton::Left),
            Drag(MouseButton::Left),
            ScrollUp,
            ScrollDown,
        ][..],
    );
    let act = prop_oneof![
        20 => select(KEYS).prop_map(Act::Keys),
        4 => (mouse, 0..90_u16, 0..26_u16).prop_map(|(kind, column, row)| Act::Mouse(kind, column, row)),
        1 => (0..12_u16, 0..12_u16).prop_map(|(width, height)| Act::Resize(width, height)),
        2 => (0..210_u16, 0..64_u16).prop_map(|(width, height)| Act::Resize(width, height)),
        1 => Just(Act::Paste),
    ];
    prop::collection::vec(act, 60)
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn no_key_click_or_size_panics(program in any_program(), sample: Option<Index>, acts in acts()) {
        let mut driver = sample.map_or_else(|| Driver::launch(program.0), |index| Driver::file(index.get(&samples::all()).clone()));
        for act in acts {
            match act {
                Act::Keys(keys) => _ = driver.keys(keys),
                Act::Mouse(kind, column, row) => _ = driver.mouse(kind, column, row),
                Act::Resize(width, height) => driver.area = Rect::new(0, 0, width, height),
                Act::Paste => driver.send(Event::Paste("4\t𝄞\r\n\x1b[2J\n".into())),
            }
        }
    }

    #[test]
    fn the_next_line_and_the_top_always_show(program in any_program(), step in 0..120, width in 40..200_u16, height in 12..60_u16, is_projecting: bool) {
        let mut driver = Driver::launch(program.0).sized(width, height);
        driver.keys(&format!(":input 1234567|:goto {step}|Esc"));
        if is_projecting {
            driver.keys("p");
        }
        let screen = driver.screen();
        prop_assert!(screen.contains(['▶', '✗']) || screen.contains("ended"), "{}", screen);
        prop_assert!(screen.contains('▌'), "{}", screen);
    }
}

#[test]
fn every_small_size_draws() {
    for keys in [
        ":goto 24",
        "c|Tab|Enter",
        "?",
        "o",
        "c|Tab|Tab|z",
        "Tab|Tab|Tab|Tab|:",
    ] {
        let mut driver = Driver::sample("ejvm/fib.ejvm");
        driver.keys(keys);
        for (width, height) in (0..14)
            .chain([55, 56, 71, 72, 130])
            .flat_map(|width| (0..22).map(move |height| (width, height)))
        {
            driver.area = Rect::new(0, 0, width, height);
            assert_eq!(driver.screen().lines().count(), usize::from(height));
        }
    }
}
