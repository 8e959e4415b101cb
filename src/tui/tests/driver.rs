//! Drives the app as a terminal would.

use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use crate::classroom::samples;
use crate::machines;
use crate::session::{Launch, Recording};
use crate::source::File;
use crate::testing::usual_limits;
use crate::tui::app::Request;
use crate::tui::monitor::{Console, Poll};
use crate::tui::settings::{Action, Key, Keymap};
use crate::tui::{App, Choices, Preferences, Start};

/// More than any test waits for.
const MAX_TICKS: usize = 1000;

/// An app on a screen of 80x24, unless it is given another size.
pub struct Driver {
    pub app: App,
    pub area: Rect,
    /// What the last event came to.
    pub request: Option<Request>,
    /// How often the work of one event may look at the keyboard before it finds Esc pressed.
    pub patience: usize,
    /// The time that the app is told, which runs ahead of the real one.
    now: Instant,
}

/// A console at which nobody presses a key, except Esc once their patience is used up.
struct Onlooker {
    /// In polls.
    patience: usize,
}

impl Onlooker {
    fn patient() -> Self {
        Self {
            patience: usize::MAX,
        }
    }
}

impl Console for Onlooker {
    fn poll(&mut self, _: &Keymap, _: &[Action]) -> Poll {
        self.patience = self.patience.saturating_sub(1);
        if self.patience == 0 {
            Poll::Stop
        } else {
            Poll::GoOn
        }
    }

    fn repaint(&mut self, _: &mut dyn FnMut(&mut Buffer)) {}

    fn overlay(&mut self, _: &mut dyn FnMut(&mut Buffer)) {}
}

impl Driver {
    pub fn start(start: Start, choices: &Choices) -> Self {
        let preferences = Preferences::new(choices).unwrap();
        let mut app = App::new(start, preferences, usual_limits()).unwrap();
        app.begin(None, &mut Onlooker::patient());
        Self {
            app,
            area: Rect::new(0, 0, 80, 24),
            request: None,
            patience: usize::MAX,
            now: Instant::now(),
        }
    }

    pub fn launch(launch: Launch) -> Self {
        Self::start(
            Start::Program(Box::new(launch), Box::default()),
            &Choices::default(),
        )
    }

    pub fn file(file: File) -> Self {
        if Recording::is_in(&file) {
            let recording = Box::new(Recording::parse(&file).unwrap());
            return Self::start(Start::Recording(recording, None), &Choices::default());
        }
        let mut launch = Launch::new(machines::detect(&file, None).unwrap(), file);
        launch.setup.arguments = samples::arguments(&launch.file);
        Self::launch(launch)
    }

    pub fn text(name: &str, text: &str) -> Self {
        Self::file(File::new(name, text))
    }

    pub fn sample(name: &str) -> Self {
        Self::file(
            samples::all()
                .into_iter()
                .find(|sample| sample.name == name)
                .unwrap(),
        )
    }

    pub fn sized(mut self, width: u16, height: u16) -> Self {
        self.area = Rect::new(0, 0, width, height);
        self
    }

    /// An event, after the picture that a user would see first.
    pub fn send(&mut self, event: Event) -> &mut Self {
        self.buffer();
        let mut onlooker = Onlooker {
            patience: self.patience,
        };
        self.request = self.app.handle(&event, &mut onlooker);
        self
    }

    /// Keys by name, separated by `|`. Anything else is typed, and a command or a search is entered too.
    pub fn keys(&mut self, keys: &str) -> &mut Self {
        for name in keys.split('|') {
            if let Ok(key) = name.parse() {
                self.press(key);
                continue;
            }
            for character in name.chars() {
                self.press(character.to_string().parse().unwrap());
            }
            if name.starts_with([':', '/']) {
                self.keys("Enter");
            }
        }
        self
    }

    fn press(&mut self, key: Key) {
        let mut modifiers = KeyModifiers::NONE;
        modifiers.set(KeyModifiers::CONTROL, key.control);
        modifiers.set(KeyModifiers::ALT, key.alt);
        self.send(Event::Key(KeyEvent::new(key.code, modifiers)));
    }

    pub fn mouse(&mut self, kind: MouseEventKind, column: u16, row: u16) -> &mut Self {
        let modifiers = KeyModifiers::NONE;
        self.send(Event::Mouse(MouseEvent {
            kind,
            column,
            row,
            modifiers,
        }))
    }

    /// On the first character of the first place that shows this text.
    #[track_caller]
    pub fn click(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        for (row, line) in (0..).zip(screen.lines()) {
            if let Some((before, _)) = line.split_once(text) {
                let column = before.width().try_into().unwrap();
                return self.mouse(MouseEventKind::Down(MouseButton::Left), column, row);
            }
        }
        panic!("no {text:?} in\n{screen}")
    }

    /// Lets a second pass.
    pub fn tick(&mut self) -> &mut Self {
        self.now = self.now.max(Instant::now()) + Duration::from_secs(1);
        self.app.tick(self.now, &mut Onlooker::patient());
        self
    }

    /// Lets time pass until the screen shows a text.
    #[track_caller]
    pub fn tick_until(&mut self, text: &str) -> &mut Self {
        for _ in 0..MAX_TICKS {
            if self.screen().contains(text) {
                break;
            }
            self.tick();
        }
        self.shows(text)
    }

    pub fn buffer(&mut self) -> Buffer {
        let mut buffer = Buffer::empty(self.area);
        self.app.draw(&mut buffer);
        buffer
    }

    pub fn screen(&mut self) -> String {
        text_of(&self.buffer())
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "no {text:?} in\n{screen}");
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(!screen.contains(text), "{text:?} in\n{screen}");
        self
    }
}

/// A line for each row, without blanks at its end.
pub fn text_of(buffer: &Buffer) -> String {
    let mut text = String::new();
    for y in 0..buffer.area.height {
        let row: String = (0..buffer.area.width)
            .map(|x| buffer[(x, y)].symbol())
            .collect();
        text += row.trim_end();
        text.push('\n');
    }
    text
}
