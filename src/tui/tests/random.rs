//! Random keys, clicks and sizes, held to a list of every state of the run.

use crossterm::event::{Event, MouseButton, MouseEventKind};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use ratatui::layout::Rect;

use super::driver::Driver;
use crate::classroom::samples;
use crate::model::{Alerts, Tape};
use crate::session::Session;
use crate::source::words::grouped;
use crate::testing::{any_program, config, shown};

/// No `e` here or in a command, since as a key that would copy a sample into the working folder.
const KEYS: &str = "Right Right Left n N f F c C g G Space + ] [ Enter Enter 1 2 Backspace b w m i : / \
                    Up Down Down Ctrl-d Ctrl-u h l Tab Tab BackTab z x # t p r o ? Esc Esc 漢 ! T v y Y W 0 3 R H";
const COMMANDS: &[&str] = &[
    ":why top",
    ":input 7",
    ":goto 40",
    ":bt",
    ":findings",
    ":watch top",
];

/// None of these may move the present.
const KEYS_THAT_ONLY_LOOK: &str = "Up Down Ctrl-u Tab BackTab z x # t p b Esc";

const MOUSE: &[MouseEventKind] = &[
    MouseEventKind::Down(MouseButton::Left),
    MouseEventKind::Drag(MouseButton::Left),
    MouseEventKind::ScrollUp,
    MouseEventKind::ScrollDown,
];

/// A run that goes further is not followed step by step.
const MAX_NAIVE_STEPS: u64 = 3000;

#[derive(Clone, Debug)]
enum Act {
    Keys(&'static str),
    Mouse {
        kind: MouseEventKind,
        column: u16,
        row: u16,
    },
    Resize {
        width: u16,
        height: u16,
    },
    Paste,
    Wait,
}

impl Act {
    fn any() -> impl Strategy<Value = Self> {
        let keys: Vec<&str> = KEYS
            .split_whitespace()
            .chain(COMMANDS.iter().copied())
            .collect();
        let mouse = (select(MOUSE), 0..90_u16, 0..26_u16);
        let resize = |(width, height)| Self::Resize { width, height };
        prop_oneof![
            20 => select(keys).prop_map(Self::Keys),
            4 => mouse.prop_map(|(kind, column, row)| Self::Mouse { kind, column, row }),
            1 => (0..12_u16, 0..12_u16).prop_map(resize),
            2 => (0..210_u16, 0..64_u16).prop_map(resize),
            1 => Just(Self::Paste),
            1 => Just(Self::Wait),
        ]
    }

    fn apply(&self, driver: &mut Driver) {
        match *self {
            Self::Keys(keys) => driver.keys(keys),
            Self::Mouse { kind, column, row } => driver.mouse(kind, column, row),
            Self::Paste => driver.send(Event::Paste("4\t𝄞\r\n\x1b[2J\n".into())),
            Self::Wait => driver.tick(),
            Self::Resize { width, height } => {
                driver.area = Rect::new(0, 0, width, height);
                driver
            }
        };
    }

    fn only_looks(&self) -> bool {
        match self {
            Self::Keys(keys) => KEYS_THAT_ONLY_LOOK.split(' ').any(|key| key == *keys),
            Self::Mouse { kind, .. } => {
                matches!(kind, MouseEventKind::ScrollUp | MouseEventKind::ScrollDown)
            }
            Self::Resize { .. } | Self::Paste => true,
            Self::Wait => false,
        }
    }
}

fn step_of(driver: &Driver) -> Option<u64> {
    Some(driver.app.debugger()?.session().step())
}

/// However the present was reached, it is what that many single steps make of the input.
fn assert_present_is_true(session: &Session) {
    if session.step() > MAX_NAIVE_STEPS {
        return;
    }
    let timeline = session.timeline();
    let mut vm = session.launch().boot(session.program()).unwrap();
    let mut tape = Tape::default();
    tape.feed(timeline.input());
    if timeline.input_has_ended() {
        tape.end_input();
    }
    for _ in 0..session.step() {
        assert_eq!(vm.run(&mut tape, 1, &mut Alerts::default()).steps, 1);
    }
    assert_eq!(shown(session.vm()), shown(&*vm));
    assert_eq!(
        &timeline.output()[..timeline.present().cursor.output],
        tape.output()
    );
}

/// The header has the step, and a line that is marked as the next one is that.
fn assert_screen_is_true(screen: &str, session: &Session) {
    let header = screen.lines().next().unwrap_or_default();
    let Some((_, rest)) = header.split_once(" at step ") else {
        return;
    };
    assert_eq!(
        rest.split(' ').next(),
        Some(&*grouped(session.step())),
        "{screen}"
    );
    let next_line = session
        .vm()
        .next_instruction()
        .map(|next| session.listing().line_of(next).number());
    for row in screen.lines() {
        if let Some(number) = marked_line_number(row) {
            assert_eq!(Some(number), next_line, "{screen}");
        }
    }
}

/// The number after the sign of the next line, in a boxed source pane at the screen's left edge.
fn marked_line_number(row: &str) -> Option<usize> {
    let after_flag = row.strip_prefix('│')?.strip_prefix([' ', '●', '!'])?;
    let after_sign = after_flag.strip_prefix(['▶', '✗'])?;
    after_sign.split_whitespace().next()?.parse().ok()
}

proptest! {
    #![proptest_config(config(32))]

    #[test]
    fn whatever_the_user_does_the_screen_shows_a_true_state(
        program in any_program(),
        sample: Option<Index>,
        patience in 1..20_usize,
        acts in prop::collection::vec(Act::any(), 60),
    ) {
        let mut driver = match sample {
            Some(index) => Driver::file(index.get(&samples::all()).clone()),
            None => Driver::launch(program.0),
        };
        driver.patience = patience;
        for act in acts {
            let step_before = step_of(&driver);
            act.apply(&mut driver);
            if act.only_looks() {
                prop_assert_eq!(step_of(&driver), step_before, "{:?}", act);
            }
            let screen = driver.screen();
            prop_assert!(!screen.replace('\n', "").contains(char::is_control), "{:?}", screen);
            if let Some(debugger) = driver.app.debugger() {
                assert_present_is_true(debugger.session());
                if driver.area.width >= 72 {
                    assert_screen_is_true(&screen, debugger.session());
                }
            }
        }
    }

    #[test]
    fn the_next_line_and_the_top_always_show(
        program in any_program(),
        step in 0..120,
        width in 40..200_u16,
        height in 12..60_u16,
        is_projecting: bool,
    ) {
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
fn a_visit_to_any_small_size_leaves_the_step_and_the_keys_working() {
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
        for width in (0..14).chain([55, 56, 71, 72, 130]) {
            for height in 0..22 {
                driver.area = Rect::new(0, 0, width, height);
                driver.buffer();
            }
        }
        driver
            .sized(80, 24)
            .keys("Esc|Esc|Home|Right")
            .shows("step 1")
            .shows("▶");
    }
}
