//! Assignments: holding an expression to what the ALU and the buses can do, and saying why not.

use super::parts::PartsReader;
use super::{Node, Rule, first_name, trimmed};
use crate::machines::common::Word;
use crate::machines::mic1::alu::Function;
use crate::machines::mic1::codes::{BAD_EXPRESSION, REPEATED_PART, TWO_B_SOURCES};
use crate::machines::mic1::dialect::Dialect;
use crate::machines::mic1::register::Register;
use crate::source::words::{clip, did_you_mean};
use crate::source::{Span, codes};

/// An expression as the table of functions spells it.
#[derive(Default)]
struct Shape {
    /// Such as `B + H`.
    text: String,
    /// The registers that `B` stands for.
    sources: Vec<Register>,
}

impl<'a> PartsReader<'a, '_> {
    /// Adds an assignment to the statement.
    pub(super) fn read_assignment(&mut self, node: &Node<'a>) {
        let span = trimmed(node).span;
        if self.has_expression {
            let message = "this line has two expressions, but there is only one ALU";
            self.report_by_dialect(REPEATED_PART, span, message).hint(
                "every register on the line would get the last one: give each a line of its own",
            );
        }
        self.has_expression = true;
        let has_target = node.child(Rule::target).is_some();
        for child in node.children() {
            match child.rule() {
                Rule::target => self.read_target(first_name(&child)),
                Rule::expression => self.read_expression(&child, has_target),
                _ => self.read_shift(&child),
            }
        }
    }

    fn refuse(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.report.error(BAD_EXPRESSION, span, message).hint(hint);
    }

    fn read_target(&mut self, name: Word) {
        if name.is("N") || name.is("Z") {
            return self.check_case(name, &name.text.to_uppercase());
        }
        let Some(register) = self.read_register(name) else {
            return;
        };
        if !Register::ON_C_BUS.contains(&register) {
            let message = format!("{register} can't be assigned to");
            let hint = "only `fetch` fills MBR, with the byte that PC points to";
            return self.refuse(name.span, message, hint);
        }
        if self.dialect == Dialect::Aarhus && self.statement.word.sets(register) {
            let message = format!("this line assigns to {register} twice");
            self.report.error(REPEATED_PART, name.span, message);
        }
        self.statement.word.c_bus |= register.c_bit();
    }

    fn read_register(&mut self, name: Word) -> Option<Register> {
        if let Some(register) = Register::named(name.text) {
            self.check_case(name, register.name());
            return Some(register);
        }
        let known = Register::ALL.map(Register::name);
        let hint = did_you_mean(name.text, known.into_iter().chain(["rd", "wr", "fetch"]));
        let all = format!("the registers are {}", known.join(", "));
        let message = format!("`{}` is no register", clip(name.text));
        self.report
            .error(codes::BAD_OPERAND, name.span, message)
            .hint(hint.unwrap_or(all));
        None
    }

    fn read_expression(&mut self, node: &Node, has_target: bool) {
        let span = trimmed(node).span;
        let Some(shape) = self.shape_of(node) else {
            return;
        };
        if let [first, second, ..] = shape.sources[..] {
            let message = format!("{first} and {second} can't both be on the B bus");
            let hint = format!("one operand must be H: write `H = {first}` on a line before this");
            self.report.error(TWO_B_SOURCES, span, message).hint(hint);
            return;
        }
        let Some(function) = Function::spelled(&shape.text) else {
            let message = format!("the ALU can't work out `{}`", clip(trimmed(node).text));
            return self.refuse(span, message, way_round(&shape));
        };
        if !has_target && self.dialect == Dialect::Aarhus {
            let hint = "to test it without keeping it, assign it to N or Z";
            self.refuse(span, "this expression is assigned to nothing", hint);
        }
        let word = &mut self.statement.word;
        word.alu = function.bits(self.dialect);
        if let Some(source) = shape.sources.first() {
            word.b_bus = source.b_field().expect("H and MAR are no sources");
        }
    }

    /// `None` if an operand is wrong, which has then been reported.
    fn shape_of(&mut self, node: &Node) -> Option<Shape> {
        let mut shape = Shape::default();
        for token in node.children() {
            match token.rule() {
                Rule::name => self.add_operand(token.word(), &mut shape)?,
                Rule::plus => shape.text += " + ",
                Rule::minus if shape.text.is_empty() => shape.text += "-",
                Rule::minus => shape.text += " - ",
                Rule::and | Rule::or => {
                    let operator = token.text().to_uppercase();
                    self.check_case(token.word(), &operator);
                    shape.text += &format!(" {operator} ");
                }
                Rule::not => {
                    self.check_case(token.word(), "NOT");
                    self.check_inverse(&token, Dialect::Mmv, "write it as in `inv(H)`");
                    shape.text += "NOT ";
                }
                _ => {
                    self.check_inverse(&token, Dialect::Aarhus, "write it as in `NOT H`");
                    shape.text += "NOT ";
                    self.add_operand(first_name(&token), &mut shape)?;
                }
            }
        }
        Some(shape)
    }

    fn check_inverse(&mut self, token: &Node, own_dialect: Dialect, hint: &str) {
        if self.dialect != own_dialect {
            let message = "this dialect of MAL inverts a register in another way";
            self.refuse(token.span(), message, hint);
        }
    }

    fn add_operand(&mut self, name: Word, shape: &mut Shape) -> Option<()> {
        if name.text == "0" || name.text == "1" {
            shape.text += name.text;
            return Some(());
        }
        if name.text.starts_with(|first: char| first.is_ascii_digit()) {
            let message = format!("the ALU has no constant {}", clip(name.text));
            let hint = "the constants are 0, 1 and -1: build others over several lines, \
                        as `H = 1` and then `H = H + 1` give 2";
            self.refuse(name.span, message, hint);
            return None;
        }
        match self.read_register(name)? {
            Register::H => shape.text += "H",
            Register::Mar => {
                let hint = "it leads only to the memory: keep the address in another register too, \
                            as in `MAR = OPC = …`";
                self.refuse(name.span, "MAR can't be read", hint);
                return None;
            }
            source => {
                shape.text += "B";
                shape.sources.push(source);
            }
        }
        Some(())
    }

    fn read_shift(&mut self, node: &Node) {
        let is_left = node.child(Rule::left).is_some();
        let word = &mut self.statement.word;
        match first_name(node).text {
            "8" if is_left => word.sll8 = true,
            "1" if !is_left => word.sra1 = true,
            _ => {
                let hint = if is_left {
                    "to shift left by one bit, add the value to itself: `H = TOS`, then `TOS = TOS + H`"
                } else {
                    "to shift further, do it on several lines"
                };
                let message = "the shifter can only do `<< 8` and `>> 1`";
                self.refuse(trimmed(node).span, message, hint);
            }
        }
    }
}

/// How to get what an expression that the ALU lacks was meant to give.
fn way_round(shape: &Shape) -> String {
    let source = shape.sources.first().map_or("OPC", |source| source.name());
    match shape.text.as_str() {
        "H - B" => format!(
            "only H can be subtracted: write `{source} - H`, and negate that on a later line with `-H`"
        ),
        "H - 1" => {
            "1 can't be taken from H: copy H to another register, and write `OPC - 1`".into()
        }
        "H + H" => {
            "H is only one of the two inputs: copy it to another register, and write `OPC + H`"
                .into()
        }
        "1 + H" => "the 1 comes last: write `H + 1`".into(),
        "1 + B" => format!("the 1 comes last: write `{source} + 1`"),
        "-B" => {
            format!("only H can be negated: write `H = {source}` on a line before, and then `-H`")
        }
        _ => "with B for a register other than H, it can do H, B, NOT H, NOT B, B + H, B + H + 1, \
              H + 1, B + 1, B - H, B - 1, -H, B AND H, B OR H, 0, 1 and -1"
            .into(),
    }
}
