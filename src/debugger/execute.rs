//! What each command does.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::session::Journey;
use super::unknown::UnknownName;
use super::{COMMANDS, Command, Destination, Mark, Recording, Reply, Session, call_chain, place};
use crate::source::words::{clip, count, did_you_mean};
use crate::timeline::{Host, Status};

impl Session {
    pub fn execute(&mut self, command: Command, host: &mut dyn Host) -> Result<Reply> {
        // A condition's names are those of its place, whatever frame is selected.
        let is_about_a_frame = !matches!(command, Command::Break { .. });
        self.carry_out(command, host).map_err(|mut error| {
            if let Some(unknown) = error
                .downcast_mut::<UnknownName>()
                .filter(|_| is_about_a_frame)
            {
                unknown.look_in_methods(self.listing(), self.vm());
            }
            error
        })
    }

    fn carry_out(&mut self, command: Command, host: &mut dyn Host) -> Result<Reply> {
        let (step, frame) = (self.timeline.step(), self.selected_frame());
        let listing = self.program.listing.clone();
        Ok(match command {
            Command::Step(steps) => self.travel(Journey::To(step.saturating_add(steps)), host),
            Command::Back(_) if step == 0 => Reply::Moved(Some("this is the start".into())),
            Command::Back(steps) => self.travel(Journey::To(step.saturating_sub(steps)), host),
            Command::Next => self.travel(Journey::Over, host),
            Command::Finish => self.travel(
                Journey::Onward {
                    floor: frame,
                    also_at: Vec::new(),
                },
                host,
            ),
            Command::Continue => self.travel(
                Journey::Onward {
                    floor: 0,
                    also_at: Vec::new(),
                },
                host,
            ),
            Command::Until(place) => self.travel(
                Journey::Onward {
                    floor: 0,
                    also_at: place::resolve(&listing, &place)?,
                },
                host,
            ),
            Command::ReverseNext => self.reverse_next(host)?,
            Command::ReverseFinish => self.reverse(frame, step, host)?,
            Command::ReverseContinue => self.reverse(0, step, host)?,
            Command::Goto(Destination::End)
                if step == self.timeline.recorded() && self.timeline.status() == Status::Paused =>
            {
                Reply::Moved(Some(
                    "the run has come no further than this: `continue` runs on".into(),
                ))
            }
            Command::Goto(destination) => self.jump(self.step_of(&destination)?, host),
            Command::Why(name) => self.why_name(&name, host)?,
            Command::Follow(operand) => self.follow(operand, host)?,
            Command::Retrace => self.retrace(host)?,
            Command::Break { place, condition } => {
                let vm = self.timeline.vm();
                let breakpoint = self.stops.add_breakpoint(&listing, vm, &place, condition)?;
                let here = if breakpoint.applies(vm) {
                    "; the run is there now"
                } else {
                    ""
                };
                Reply::Text(breakpoint.describe(&listing) + here)
            }
            Command::Watch(name) => Reply::Text(
                self.stops
                    .add_watchpoint(self.timeline.vm(), step, frame, &name)?
                    .describe(),
            ),
            Command::Delete(number) => {
                let removed = self.stops.delete(&listing, number)?;
                Reply::Text(
                    number.map_or(format!("deleted {removed} in all"), |number| {
                        format!("deleted number {number}")
                    }),
                )
            }
            Command::Breakpoints => {
                let breakpoints = self
                    .stops
                    .breakpoints()
                    .iter()
                    .map(|breakpoint| breakpoint.describe(&listing));
                let watchpoints = self
                    .stops
                    .watchpoints()
                    .iter()
                    .map(|watchpoint| watchpoint.describe());
                lines_or(
                    breakpoints.chain(watchpoints),
                    "there are no breakpoints or watchpoints",
                )
            }
            Command::Print(expression) => Reply::Text(format!(
                "{} = {}",
                expression.text,
                expression.evaluate(self.vm(), frame)?
            )),
            Command::Where => Reply::Text(call_chain::lines(&listing, self.vm()).join("\n")),
            Command::Frame(number) => {
                let depth = self.vm().depth();
                ensure!(
                    number < depth as u64,
                    "there is no frame #{number}: the call chain has {}",
                    count(depth, "frame")
                );
                self.select_frame(depth - 1 - number as usize);
                Reply::Text(call_chain::line(&listing, self.vm(), self.selected_frame()))
            }
            Command::Input(line) => self.add_input(&format!("{line}\n"))?,
            Command::EndInput => {
                self.timeline.end_input();
                Reply::Text("the input has ended".into())
            }
            Command::ClearInput => self.clear_input(),
            Command::Mark { name, caption } => self.add_mark(Mark {
                name,
                step,
                caption,
            })?,
            Command::Marks => lines_or(self.marks.iter().map(Mark::describe), "there are no marks"),
            Command::Save(path) => Reply::Text(format!(
                "saved {}",
                Recording::of(self).save(Path::new(&path))?.display()
            )),
            Command::State => Reply::Json(self.state_json(true)),
            Command::Help => lines_or(
                COMMANDS
                    .iter()
                    .map(|info| format!("{:<27} {}", info.usage, info.help)),
                "",
            ),
            Command::Quit => Reply::Quit,
        })
    }

    fn add_mark(&mut self, mark: Mark) -> Result<Reply> {
        let is_free = matches!(Destination::parse(&mark.name), Ok(Destination::Mark(_)));
        ensure!(
            is_free,
            "`{}` already means a step, so it can't name a mark",
            clip(&mark.name)
        );
        let reply = Reply::Text(
            match self.marks.iter().find(|other| other.name == mark.name) {
                Some(old) => format!("marked {}, in place of {}", mark.describe(), old.describe()),
                None => format!("marked {}", mark.describe()),
            },
        );
        self.marks.retain(|other| other.name != mark.name);
        self.marks.insert(
            self.marks.partition_point(|other| other.step <= mark.step),
            mark,
        );
        Ok(reply)
    }

    fn step_of(&self, destination: &Destination) -> Result<u64> {
        match destination {
            Destination::Step(step) => Ok(*step),
            Destination::Start => Ok(0),
            Destination::End => Ok(self.timeline.recorded()),
            Destination::Mark(name) => self
                .marks
                .iter()
                .find(|mark| mark.name == *name)
                .map(|mark| mark.step)
                .with_context(|| {
                    let hint = did_you_mean(
                        name,
                        self.marks
                            .iter()
                            .map(|mark| &*mark.name)
                            .chain(["start", "end"]),
                    );
                    format!(
                        "no mark is called `{}`: {}",
                        clip(name),
                        hint.as_deref()
                            .unwrap_or("`goto` takes a step, and `until` a label")
                    )
                }),
        }
    }
}

fn lines_or(lines: impl Iterator<Item = String>, otherwise: &str) -> Reply {
    let text = lines.collect::<Vec<_>>().join("\n");
    Reply::Text(if text.is_empty() {
        otherwise.into()
    } else {
        text
    })
}
