//! Writes a generated program as one machine's source.

use super::language::{Expression, Statement};
use super::spellings::Spelling;

/// The variable that falls with each call, so that every recursion ends.
const ARGUMENT: usize = 0;
const LOOP_COUNTER: usize = 3;

/// Two of the ways to combine values, which are the same in every spelling.
const SUBTRACT: usize = 0;
const ADD: usize = 1;

/// The source of a program whose main function has the first of these bodies.
pub fn source(spelling: &'static Spelling, bodies: Vec<Vec<Statement>>) -> String {
    let mut writer = Writer {
        spelling,
        text: String::new(),
        labels: 0,
    };
    writer.write(spelling.preamble);
    for (index, body) in bodies.into_iter().enumerate() {
        writer.function(index, body);
    }
    writer.text
}

struct Writer {
    spelling: &'static Spelling,
    text: String,
    /// How many labels have been handed out.
    labels: usize,
}

impl Writer {
    fn write(&mut self, template: &str) {
        self.text += &template.replace('|', "\n");
        self.text.push('\n');
    }

    fn fill(&mut self, template: &str, filler: impl ToString) {
        self.write(&template.replace('@', &filler.to_string()));
    }

    fn new_label(&mut self) -> usize {
        self.labels += 1;
        self.labels
    }

    fn function(&mut self, index: usize, mut body: Vec<Statement>) {
        let is_main = index == 0;
        let frame = if is_main {
            &self.spelling.main
        } else {
            &self.spelling.function
        };
        self.fill(frame.before, index);
        if is_main {
            self.assign(ARGUMENT, &Expression::Number(3));
            body.push(Statement::Assign {
                variable: 1,
                value: Expression::Call(1),
            });
        }
        self.statement(&Statement::If {
            condition: Expression::Variable(ARGUMENT),
            body,
        });
        let result = Expression::combine(ADD, Expression::Variable(1), Expression::Variable(2));
        self.expression(&result);
        self.write(frame.after);
    }

    fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &Statement) {
        let spelling = self.spelling;
        let end = self.new_label();
        match statement {
            Statement::Assign { variable, value } => self.assign(*variable, value),
            Statement::Print(value) => {
                self.expression(value);
                self.write(spelling.print);
            }
            Statement::Special(choice) => self.fill(pick(spelling.specials, *choice), end),
            Statement::If { condition, body } => {
                self.expression(condition);
                self.fill(spelling.jump_if_zero, end);
                self.statements(body);
                self.fill(spelling.label, end);
            }
            Statement::Repeat { times, body } => {
                let again = self.new_label();
                self.assign(LOOP_COUNTER, &Expression::Number(*times));
                self.fill(spelling.label, again);
                self.fill(spelling.load, LOOP_COUNTER);
                self.fill(spelling.jump_if_zero, end);
                self.assign(LOOP_COUNTER, &one_less_than(LOOP_COUNTER));
                self.statements(body);
                self.fill(spelling.jump, again);
                self.fill(spelling.label, end);
            }
        }
    }

    fn assign(&mut self, variable: usize, value: &Expression) {
        self.expression(value);
        self.fill(self.spelling.store, variable);
    }

    fn expression(&mut self, expression: &Expression) {
        let spelling = self.spelling;
        match expression {
            Expression::Number(number) => self.fill(spelling.push, number),
            Expression::Variable(variable) => self.fill(spelling.load, variable),
            Expression::Input => self.write(spelling.input),
            Expression::Call(function) => {
                self.write(spelling.call.before);
                self.expression(&one_less_than(ARGUMENT));
                self.fill(spelling.call.after, function);
            }
            Expression::Combine { way, left, right } => {
                self.expression(left);
                self.expression(right);
                self.write(pick(spelling.combine, *way));
            }
        }
    }
}

fn one_less_than(variable: usize) -> Expression {
    Expression::combine(
        SUBTRACT,
        Expression::Variable(variable),
        Expression::Number(1),
    )
}

fn pick(templates: &[&'static str], choice: usize) -> &'static str {
    templates[choice % templates.len()]
}
