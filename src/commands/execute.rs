//! What each command does.

use super::{Answer, Command, Debugger, Error, Request};
use crate::inquiry::call_chain::{CallChain, ChainFrame};
use crate::session::{self, Alias, Expression, Goal, Movement};
use crate::timeline::Host;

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
                Answer::Moved(self.move_with(|session| Ok(session.step_back(steps, host)))?)
            }
            Command::Next => Answer::Moved(self.go(Movement::Over, host)),
            Command::ReverseNext => {
                Answer::Moved(self.move_with(|session| session.reverse_next(host))?)
            }
            Command::Play => self.go_far(Movement::Into, host),
            Command::Seek(step) => self.go_far(Movement::To(step), host),
            Command::Finish => {
                let goal = Goal {
                    depth: frame.index(),
                    ..Goal::default()
                };
                self.go_far(Movement::Onward(goal), host)
            }
            Command::Continue => self.go_far(Movement::Onward(Goal::default()), host),
            Command::Until(place) => self.go_far(Movement::Onward(self.goal_at(&place)?), host),
            Command::When(condition) => {
                let condition = self.session.prepare_condition(&condition)?;
                self.go_far(Movement::When(condition), host)
            }
            Command::ReverseFinish => {
                let moved = self.move_with(|session| session.reverse_finish(host))?;
                self.drop_story_after(moved)
            }
            Command::ReverseContinue => {
                let moved = self.move_with(|session| session.reverse_continue(host))?;
                self.drop_story_after(moved)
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
                let selected = self.session.selected_frame();
                Answer::FrameSelected(ChainFrame::of(self.session.vm(), selected))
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

    fn print(&self, expression: &Expression) -> Result<Answer, Error> {
        let scope = self.session.scope();
        let variable = expression.locate(scope).ok();
        Ok(Answer::Value {
            text: expression.text().into(),
            value: expression.evaluate(scope)?,
            referent: variable.and_then(|variable| scope.vm.referent(variable.cell)),
        })
    }

    fn name_cell(&mut self, reference: &Expression, name: String) -> Result<Answer, Error> {
        let scope = self.session.scope();
        let text = reference.text();
        let variable = reference.locate(scope)?;
        // The name must lead to the same cell later, whatever an index in it has become by then.
        let cell = match scope.vm.variable(scope.frame, text) {
            Some(_) => Some(text.into()),
            None => scope.vm.heap_cell_name(variable.cell),
        };
        let cell = cell.ok_or_else(|| session::Error::NotACell(text.into()))?;
        let alias = Alias { name, cell };
        self.session.add_alias(alias.clone())?;
        Ok(Answer::Named(alias))
    }
}
