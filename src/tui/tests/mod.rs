//! The app, driven with events and drawn into a buffer.

mod behaviour;
mod manual;
mod monkey;
mod screens;

use crossterm::event::{Event, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::app::Request;
use super::keymap::Key;
use super::{App, Choices, Preferences, Start};
use crate::debugger::{Carried, Launch, Recording, samples};
use crate::machines;
use crate::model::Setup;
use crate::source::File;
use crate::testing::usual_limits;
use crate::timeline::Unattended;

struct Driver {
    app: App,
    area: Rect,
    request: Option<Request>,
}

impl Driver {
    fn start(start: Start, choices: &Choices) -> Self {
        let mut app = App::new(start, Preferences::new(choices).unwrap(), usual_limits()).unwrap();
        app.begin(None, &mut Unattended);
        Self {
            app,
            area: Rect::new(0, 0, 80, 24),
            request: None,
        }
    }

    fn launch(launch: Launch) -> Self {
        let path = launch.file.name.clone().into();
        Self::start(
            Start::Program(Box::new(launch), path, Carried::default()),
            &Choices::default(),
        )
    }

    fn file(file: File) -> Self {
        if Recording::is_in(&file) {
            return Self::start(
                Start::Recording(Box::new(Recording::parse(&file).unwrap())),
                &Choices::default(),
            );
        }
        let setup = Setup {
            arguments: samples::arguments(&file),
            stack_size: None,
        };
        Self::launch(Launch {
            machine: machines::detect(&file, None).unwrap(),
            file,
            spec: None,
            setup,
        })
    }

    fn sample(name: &str) -> Self {
        Self::file(
            samples::all()
                .into_iter()
                .find(|sample| sample.name == name)
                .unwrap(),
        )
    }

    fn sized(self, width: u16, height: u16) -> Self {
        Self {
            area: Rect::new(0, 0, width, height),
            ..self
        }
    }

    fn send(&mut self, event: Event) {
        self.buffer();
        self.request = self.app.handle(&event, &mut Unattended);
    }

    /// Keys by name, separated by `|`. Anything else is typed, and a command or a search is entered too.
    fn keys(&mut self, keys: &str) -> &mut Self {
        for name in keys.split('|') {
            match Key::try_from(name.to_owned()) {
                Ok(key) => self.send(Event::Key(KeyEvent::new(
                    key.code,
                    if key.control {
                        KeyModifiers::CONTROL
                    } else {
                        KeyModifiers::NONE
                    },
                ))),
                Err(_) => {
                    name.chars()
                        .for_each(|character| _ = self.keys(&character.to_string()));
                    if name.starts_with([':', '/']) {
                        self.keys("Enter");
                    }
                }
            }
        }
        self
    }

    fn mouse(&mut self, kind: MouseEventKind, column: u16, row: u16) -> &mut Self {
        self.send(Event::Mouse(MouseEvent {
            kind,
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }));
        self
    }

    /// On the first character of the first place that shows this text.
    fn click(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        let place = screen
            .lines()
            .enumerate()
            .find_map(|(row, line)| Some((line[..line.find(text)?].width(), row)));
        let (column, row) = place.unwrap_or_else(|| panic!("no {text:?} in\n{screen}"));
        self.mouse(
            MouseEventKind::Down(MouseButton::Left),
            column as u16,
            row as u16,
        )
    }

    fn buffer(&mut self) -> Buffer {
        let mut buffer = Buffer::empty(self.area);
        self.app.draw(&mut buffer);
        buffer
    }

    fn screen(&mut self) -> String {
        let buffer = self.buffer();
        let line = |y| {
            (0..buffer.area.width)
                .map(|x| buffer[(x, y)].symbol())
                .collect::<String>()
                .trim_end()
                .to_owned()
                + "\n"
        };
        (0..buffer.area.height).map(line).collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "no {text:?} in\n{screen}");
        self
    }
}
