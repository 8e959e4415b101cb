//! What each command does.

use super::{Answer, Command, Debugger, Destination, Error, Move, Request};
use crate::inquiry::call_chain::{CallChain, ChainFrame};
use crate::session::{self, Alias, Breakpoint, Expression, Goal, Movement, Traffic, place};
use crate::source::Line;
use crate::timeline::{Host, Status};

impl Debugger {
    /// Carries out a command. The host is told of long work, and asked for input.
    pub fn execute(&mut self, command: Command, host: &mut dyn Host) -> Result<Answer, Error> {
        self.line_of_interest = None;
        let answer = self.carry_out(command, host);
        self.catch_up(host);
        answer
    }

    pub(super) fn carry_out(
        &mut self,
        command: Command,
        host: &mut dyn Host,
    ) -> Result<Answer, Error> {
        if let Some(answer) = self.move_to_question(&command, host) {
            return Ok(answer);
        }
        let step = self.session.step();
        let frame = self.session.selected_frame();
        Ok(match command {
            Command::Step(steps) => {
                Answer::Moved(self.go(Movement::To(step.saturating_add(steps)), host))
            }
            Command::Back(steps) => {
                Answer::Moved(self.moving(|session| Ok(session.step_back(steps, host)))?)
            }
            Command::Next => Answer::Moved(self.go(Movement::Over, host)),
            Command::ReverseNext => {
                Answer::Moved(self.moving(|session| session.reverse_next(host))?)
            }
            Command::Play => self.leave(Movement::Into, host),
            Command::Seek(step) => self.leave(Movement::To(step), host),
            Command::Finish => {
                let goal = Goal {
                    depth: frame.index(),
                    ..Goal::default()
                };
                self.leave(Movement::Onward(goal), host)
            }
            Command::Continue => self.leave(Movement::Onward(Goal::default()), host),
            Command::Until(place) => self.leave(Movement::Onward(self.goal_at(&place)?), host),
            Command::When(condition) => {
                let condition = self.session.prepare_condition(&condition)?;
                self.leave(Movement::When(condition), host)
            }
            Command::ReverseFinish => {
                let moved = self.moving(|session| session.reverse_finish(host))?;
                self.left(moved)
            }
            Command::ReverseContinue => {
                let moved = self.moving(|session| session.reverse_continue(host))?;
                self.left(moved)
            }
            Command::ReverseWhen(condition) => self.reverse_when(&condition, host)?,
            Command::Resume => self.resume(host),
            Command::Goto(destination) => self.goto(&destination, host)?,
            Command::Retrace => self.retrace(host)?,

            Command::Break { place, condition } => self.set_breakpoint(&place, condition)?,
            Command::ToggleBreakpoint(line) => self.toggle_breakpoint(line)?,
            Command::ToggleInterpretedBreakpoint(line) => {
                self.toggle_interpreted_breakpoint(line)?
            }
            Command::Watch { cell, condition } => {
                let watchpoint = self.session.add_watchpoint(None, frame, &cell, condition)?;
                Answer::WatchpointSet(watchpoint.clone())
            }
            Command::Delete(Some(number)) => {
                self.session.delete_stop(number)?;
                Answer::StopDeleted(number)
            }
            Command::Delete(None) => Answer::AllStopsDeleted(self.session.delete_all_stops()),
            Command::Breakpoints => Answer::Stops,

            Command::Print(expression) => self.print(&expression)?,
            Command::Where => Answer::CallChain(CallChain::of(self.session.vm())),
            Command::Frame(number) => {
                self.session.select_frame(number)?;
                Answer::FrameSelected(ChainFrame::of(
                    self.session.vm(),
                    self.session.selected_frame(),
                ))
            }
            Command::Name { cell, name } => self.name_cell(&cell, name)?,
            Command::Fold(folds) => {
                self.session.set_folds_preambles(folds);
                Answer::Folded(folds)
            }
            Command::State => Answer::State,

            Command::Why(cell) => self.why(&cell, host)?,
            Command::WhyCell(cell) => self.why_cell(cell, host)?,
            Command::WhyPrinted(offset) => self.why_printed(offset, host)?,
            Command::WhyHere(place) => self.why_here(place, host)?,
            Command::WhyNot(place) => self.why_not(place, host)?,
            Command::Follow(number) => self.follow(number, host)?,
            Command::Origin => self.origin(host)?,
            Command::Findings => self.list_findings(host)?,
            Command::Calls => self.list_calls(host)?,
            Command::History(cells) => self.list_changes(&cells, host)?,
            Command::Row(number) => self.go_to_row(number, host)?,

            Command::Expect(output) => self.expect(output),
            Command::Hunt => self.hunt_further(host)?,

            Command::Input(bytes) => {
                self.session.add_input(&bytes)?;
                self.hunt = None;
                let characters = String::from_utf8_lossy(&bytes).chars().count();
                Answer::InputQueued { characters }
            }
            Command::EndInput => {
                self.session.end_input();
                Answer::InputEnded
            }
            Command::ClearInput => {
                self.session.clear_input();
                Answer::InputCleared
            }
            Command::Restart(first_line) => self.restart(first_line, host)?,

            Command::Mark {
                name,
                caption,
                is_question,
            } => self.mark(name, caption, is_question)?,
            Command::Unmark(name) => self.unmark(&name)?,
            Command::Stepwise { name, is_on } => self.set_stepwise(&name, is_on)?,
            Command::View(words) => self.view(&words)?,
            Command::Marks => Answer::Marks,
            Command::NeighbouringMark(direction) => self.go_to_neighbouring_mark(direction, host),
            Command::Click(direction) => self.click(direction, host)?,
            Command::Predict(is_on) => {
                self.set_predicting(is_on);
                Answer::Predicting
            }
            Command::Guess(guess) => self.guess(guess, host)?,

            Command::Save(path) => {
                // If the user stops this, the marks are saved all the same, by their steps.
                _ = self.session.anchor_marks(host);
                Answer::Request(Request::Save(path))
            }
            Command::Reload(path) => Answer::Request(Request::Reload(path)),
            Command::Export { path, part } => Answer::Request(Request::Export { path, part }),
            Command::Help => Answer::Help,
            Command::Quit => Answer::Request(Request::Quit),
        })
    }

    /// A move that may go far, and so leaves the last "why" behind.
    fn leave(&mut self, movement: Movement, host: &mut dyn Host) -> Answer {
        let moved = self.go(movement, host);
        self.left(moved)
    }

    fn left(&mut self, moved: Move) -> Answer {
        self.story = None;
        Answer::Moved(moved)
    }

    fn resume(&mut self, host: &mut dyn Host) -> Answer {
        let mut moved = self.staying();
        let from = self.session.step();
        if let Some(reason) = self.session.resume(host) {
            moved.reason = reason;
        }
        self.note_move(&mut moved, from, false);
        Answer::Moved(moved)
    }

    /// A label called `input` or `output` wins.
    fn goal_at(&self, place: &str) -> Result<Goal, Error> {
        let mut goal = Goal::default();
        match (self.session.locate(place), place) {
            (Ok(location), _) => goal.location = location,
            (Err(_), "input") => goal.traffic = Some(Traffic::Input),
            (Err(_), "output") => goal.traffic = Some(Traffic::Output),
            (Err(error), _) => return Err(error.into()),
        }
        Ok(goal)
    }

    fn reverse_when(
        &mut self,
        condition: &Expression,
        host: &mut dyn Host,
    ) -> Result<Answer, Error> {
        let condition = self.session.prepare_condition(condition)?;
        let mut moved = self.staying();
        let Some(reason) = self.session.reverse_when(&condition, host)? else {
            return Ok(Answer::NeverHeld(moved));
        };
        moved.reason = reason;
        Ok(self.left(moved))
    }

    fn goto(&mut self, destination: &Destination, host: &mut dyn Host) -> Result<Answer, Error> {
        let session = &self.session;
        let step = match destination {
            Destination::Step(step) => *step,
            Destination::Start => 0,
            Destination::End => session.last_step_seen(),
            Destination::Mark(name) => return self.go_to_mark(name, host),
        };
        let is_at_end = matches!(destination, Destination::End) && step == session.step();
        if is_at_end && session.status() == Status::Paused {
            return Ok(Answer::AtTheFrontier(self.staying()));
        }
        Ok(Answer::Moved(self.jump(step, host)))
    }

    fn set_breakpoint(
        &mut self,
        place: &str,
        condition: Option<Expression>,
    ) -> Result<Answer, Error> {
        let breakpoint = self.session.add_breakpoint(None, place, condition)?.clone();
        let is_here = breakpoint.applies(self.session.vm(), self.session.names());
        Ok(Answer::BreakpointSet {
            breakpoint,
            is_here,
        })
    }

    fn toggle_breakpoint(&mut self, line: Line) -> Result<Answer, Error> {
        let code_line = self.session.listing().code_line_from(line);
        let line = code_line.ok_or(session::Error::NoInstructionFrom(line.number()))?;
        let removed = self.session.take_breakpoints_on(line);
        self.set_unless_removed(&line.to_string(), removed)
    }

    fn toggle_interpreted_breakpoint(&mut self, line: Line) -> Result<Answer, Error> {
        let no_instruction = || session::Error::NoInstructionFrom(line.number());
        let listing = self
            .session
            .interpreted_listing()
            .ok_or_else(no_instruction)?;
        let line = listing.code_line_from(line).ok_or_else(no_instruction)?;
        let place = format!("{}{line}", place::file_prefix(listing));
        let removed = self.session.take_interpreted_breakpoints_on(line);
        self.set_unless_removed(&place, removed)
    }

    fn set_unless_removed(
        &mut self,
        place: &str,
        removed: Vec<Breakpoint>,
    ) -> Result<Answer, Error> {
        if !removed.is_empty() {
            return Ok(Answer::BreakpointsRemoved(removed));
        }
        let breakpoint = self.session.add_breakpoint(None, place, None)?.clone();
        // The user is looking at the line, and sees whether the run is there.
        Ok(Answer::BreakpointSet {
            breakpoint,
            is_here: false,
        })
    }

    fn print(&self, expression: &Expression) -> Result<Answer, Error> {
        let scope = self.session.scope();
        let variable = expression.locate(scope).ok();
        Ok(Answer::Value {
            text: expression.text().into(),
            value: expression.evaluate(scope)?,
            referent: variable.and_then(|variable| scope.vm.referent(variable.cell)),
        })
    }

    fn name_cell(&mut self, cell: &str, name: String) -> Result<Answer, Error> {
        let scope = self.session.scope();
        let reference = Expression::parse_name(cell).expect("the command's parser has read it");
        let variable = reference.locate(scope)?;
        // The name must lead to the same cell later, whatever an index in it has become by then.
        let cell = match scope.vm.variable(scope.frame, cell) {
            Some(_) => Some(cell.into()),
            None => scope.vm.heap_cell_name(variable.cell),
        };
        let cell = cell.ok_or_else(|| session::Error::NotACell(reference.text().into()))?;
        let alias = Alias { name, cell };
        self.session.add_alias(alias.clone())?;
        Ok(Answer::Named(alias))
    }

    fn restart(
        &mut self,
        first_line: Option<String>,
        host: &mut dyn Host,
    ) -> Result<Answer, Error> {
        let had_input = !self.session.timeline().input().is_empty();
        let moved = self.moving(|session| Ok(session.restart(host)))?;
        if self.session.step() > 0 {
            return Ok(Answer::Moved(moved));
        }
        // The right output for the old input is not the right one for the new.
        let dropped_expectation = had_input && self.session.expectation().is_some();
        if dropped_expectation {
            self.session.expect(None);
        }
        if let Some(line) = first_line {
            self.session.add_input(format!("{line}\n").as_bytes())?;
        }
        Ok(Answer::Restarted {
            moved,
            dropped_expectation,
        })
    }
}
