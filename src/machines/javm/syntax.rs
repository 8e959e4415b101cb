//! The syntax tree, made from `grammar/javm.pest` a line at a time.

use pest_derive::Parser;

use super::calculation::{CALCULATIONS, Calculation};
use super::op::Access;
use super::typed::{Type, Typed};
use crate::machines::common::spelling::{check_operand_count, comment_hint, unknown_word};
use crate::machines::common::{self, Items, Word};
use crate::source::words::clip;
use crate::source::{Diagnostic, ErrorCode, Report, Source, Span, codes};

const TAKING_A_NUMBER: [&str; 2] = ["iconst", "fconst"];
const TAKING_A_VARIABLE: [&str; 6] = ["iload", "fload", "istore", "fstore", "val", "par"];

#[derive(Parser)]
#[grammar = "../grammar/common.pest"]
#[grammar = "../grammar/javm.pest"]
struct Grammar;

type Node<'a> = common::Node<'a, Rule>;

/// A line that has no mistake of syntax.
pub struct Instruction<'a> {
    pub span: Span,
    /// The word after the mnemonic, if there is one.
    pub operand: Option<Word<'a>>,
    pub kind: InstructionKind<'a>,
}

/// What a line says.
pub enum InstructionKind<'a> {
    Calculate(&'static Calculation),
    Const(Typed),
    Top,
    Access(Access, VariableName<'a>),
}

/// A variable, as a line names it.
pub struct VariableName<'a> {
    pub word: Word<'a>,
    /// Whether it is a whole number, as the array variant needs.
    pub is_index: bool,
}

/// The names of all 33 instructions.
pub fn mnemonics() -> impl Iterator<Item = &'static str> + Clone {
    let calculations = CALCULATIONS.iter().map(|each| each.mnemonic);
    calculations
        .chain(TAKING_A_NUMBER)
        .chain(TAKING_A_VARIABLE)
        .chain(["top"])
}

/// Reads a file's instructions one by one.
pub struct Instructions<'a> {
    source: &'a Source,
    lines: Items<'a, Grammar, Rule>,
}

impl<'a> Instructions<'a> {
    /// Starts at the top of a file.
    pub fn of(source: &'a Source) -> Self {
        Self {
            source,
            lines: Items::of(Rule::lines, source),
        }
    }

    /// The next good instruction. The mistakes on the way to it are reported.
    pub fn read(&mut self, report: &mut Report) -> Option<Instruction<'a>> {
        for line in &mut self.lines {
            let node = match line {
                Ok(line) => line.children().next()?,
                Err(error) => {
                    report.add(error);
                    continue;
                }
            };
            if node.rule() == Rule::malformed {
                report_malformed(&node, self.source, report);
                continue;
            }
            match instruction(&node) {
                Ok(instruction) => return Some(instruction),
                Err(error) => {
                    report.add(error);
                }
            }
        }
        None
    }
}

fn instruction<'a>(node: &Node<'a>) -> Result<Instruction<'a>, Diagnostic> {
    let kind = match node.rule() {
        Rule::iconst => InstructionKind::Const(int(&operand(node))?),
        Rule::fconst => InstructionKind::Const(float(&operand(node))?),
        Rule::load => access(Access::Load(type_of(node)), node),
        Rule::store => access(Access::Store(type_of(node)), node),
        Rule::val => access(Access::Val, node),
        Rule::par => access(Access::Par, node),
        Rule::top => InstructionKind::Top,
        Rule::calculation => {
            let calculation = Calculation::named(node.text());
            InstructionKind::Calculate(calculation.expect("the table has the grammar's mnemonics"))
        }
        rule => unreachable!("{rule:?} is no instruction"),
    };
    let operand = node
        .children()
        .find(|child| child.rule() != Rule::type_letter);
    Ok(Instruction {
        span: node.span(),
        operand: operand.map(|operand| operand.word()),
        kind,
    })
}

fn operand<'a>(instruction: &Node<'a>) -> Node<'a> {
    let last = instruction.children().last();
    last.expect("the rule ends in an operand")
}

fn type_of(instruction: &Node) -> Type {
    let letter = instruction.child(Rule::type_letter);
    match letter.expect("the rule starts with a type").text() {
        "i" => Type::Int,
        _ => Type::Float,
    }
}

fn access<'a>(access: Access, instruction: &Node<'a>) -> InstructionKind<'a> {
    let operand = operand(instruction);
    let name = VariableName {
        word: operand.word(),
        is_index: operand.rule() == Rule::integer,
    };
    InstructionKind::Access(access, name)
}

fn int(operand: &Node) -> Result<Typed, Diagnostic> {
    let code = if operand.rule() != Rule::integer {
        codes::BAD_NUMBER
    } else if let Ok(value) = operand.text().parse() {
        return Ok(Typed::Int(value));
    } else {
        codes::OUT_OF_RANGE
    };
    let hint = "an int is a whole number from -2147483648 to 2147483647; fconst takes a fraction";
    Err(wrong_operand(code, operand.word(), "an int", hint))
}

fn float(operand: &Node) -> Result<Typed, Diagnostic> {
    if operand.rule() != Rule::decimal {
        let hint = "write for example 2.5, with a point";
        return Err(wrong_operand(
            codes::BAD_NUMBER,
            operand.word(),
            "a number",
            hint,
        ));
    }
    let value = operand.text().parse().expect("Rust reads every `decimal`");
    Ok(Typed::float(value))
}

/// The error for an operand that is not what it should be, such as "an int".
pub fn wrong_operand(code: ErrorCode, operand: Word, wanted: &str, hint: &str) -> Diagnostic {
    let message = format!("`{}` is not {wanted}", clip(operand.text));
    let error = Diagnostic::error(code, operand.span, message);
    if operand.text.starts_with(',') || operand.text.ends_with(',') {
        return error.with_hint("a comma doesn't belong here");
    }
    error.with_hint(hint)
}

/// Any word fits an operand's place, so a known mnemonic has the wrong number of them.
fn report_malformed(line: &Node, source: &Source, report: &mut Report) {
    let head = line
        .child(Rule::word)
        .expect("the rule starts with a word")
        .word();
    if !mnemonics().any(|mnemonic| mnemonic == head.text) {
        let error = unknown_word(report, "instruction", head, mnemonics());
        if let Some(hint) = comment_hint(head.text, None) {
            error.hint(hint);
        }
        return;
    }

    let mut usage = String::from(head.text);
    if TAKING_A_NUMBER.contains(&head.text) {
        usage += " number";
    } else if TAKING_A_VARIABLE.contains(&head.text) {
        usage += " variable";
    }
    let list = operand(line).span();
    let listed = Items::<Grammar, Rule>::within(Rule::listed_word, source, list);
    let operands: Vec<Word> = listed.flatten().map(|item| operand(&item).word()).collect();
    check_operand_count(report, head, &operands, &usage, None);
}
