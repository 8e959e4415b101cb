//! From instructions to ops. JAVM has no executable format, so these are its image.

use std::borrow::Cow;
use std::collections::HashMap;
use std::rc::Rc;

use super::op::{Access, Op, VariableId};
use super::syntax::{Instruction, InstructionKind, Instructions, VariableName, wrong_operand};
use super::vm::{Code, Space};
use crate::model::{Address, InstructionId, Listing, Program, Sites};
use crate::source::words::clip;
use crate::source::{Diagnostic, Rejection, Report, Source, Span, codes};

/// Assembles a file for one of the two variants.
pub fn assemble(source: Source, space: Space) -> Result<Program, Rejection> {
    let mut report = Report::default();
    let mut variables = Variables::default();
    let mut ops = Vec::new();
    let mut sites = Sites::default();
    let mut instructions = Instructions::of(&source);
    while let Some(instruction) = instructions.read(&mut report) {
        match translate(&instruction, space, &mut variables) {
            Ok(op) => {
                ops.push(op);
                sites.push_written(instruction.span, &site_text(&instruction, &source));
            }
            Err(error) => {
                report.add(error);
            }
        }
    }
    let warnings = report.finish(&source)?;
    let names = renumber(&mut ops, &variables.into_names());
    sites.push_past_end(Address::new(ops.len()));

    let lines = sites
        .iter()
        .map(|site| source.line_at(site.span.start))
        .collect();
    let listing = Rc::new(Listing::new(source, false, sites, Vec::new()));
    let code = Code {
        ops,
        names,
        space,
        lines,
        listing: Rc::clone(&listing),
    };
    Ok(Program {
        title: None,
        listing,
        warnings,
        lints: lint(&code),
        image: Box::new(Rc::new(code)),
        executable: None,
    })
}

fn translate<'a>(
    instruction: &Instruction<'a>,
    space: Space,
    variables: &mut Variables<'a>,
) -> Result<Op, Diagnostic> {
    match &instruction.kind {
        InstructionKind::Calculate(calculation) => Ok(Op::Calculate(calculation)),
        InstructionKind::Const(value) => Ok(Op::Const(*value)),
        InstructionKind::Top => Ok(Op::Top),
        InstructionKind::Access(Access::Par, _) if space == Space::Array => {
            let start = instruction.span.start;
            let mnemonic = Span::new(start, start + "par".len());
            let message = "the array variant has no `par`";
            let error = Diagnostic::error(codes::UNKNOWN_INSTRUCTION, mnemonic, message);
            Err(error.with_hint("use `--machine javm` for the tree"))
        }
        InstructionKind::Access(access, name) => {
            let key = match space {
                Space::Tree => name.word.text.into(),
                Space::Array => array_index(name)?.into(),
            };
            Ok(Op::Access(*access, variables.mention(key)))
        }
    }
}

/// An index in its one spelling, so that `+04` and `4` are the same variable.
fn array_index(name: &VariableName) -> Result<String, Diagnostic> {
    if !name.is_index {
        let hint = "the array variant numbers its variables 0, 2, 4 and so on";
        return Err(wrong_operand(
            codes::BAD_OPERAND,
            name.word,
            "an index",
            hint,
        ));
    }
    // It stays text, since a number of any size is only out of range when the line runs.
    let text = name.word.text;
    let digits = text.trim_start_matches(['+', '-', '0']);
    if digits.is_empty() {
        Ok("0".into())
    } else if text.starts_with('-') {
        Ok(format!("-{digits}"))
    } else {
        Ok(digits.into())
    }
}

/// The mnemonic and any operand, with one space between them.
fn site_text(instruction: &Instruction, source: &Source) -> String {
    let written = source.slice(instruction.span);
    let Some(operand) = instruction.operand else {
        return written.into();
    };
    let mnemonic_length = written.bytes().take_while(u8::is_ascii_alphabetic).count();
    format!("{} {}", &written[..mnemonic_length], operand.text)
}

/// The variables, numbered for now in the order in which they are first mentioned.
#[derive(Default)]
struct Variables<'a> {
    numbers: HashMap<Cow<'a, str>, VariableId>,
}

impl<'a> Variables<'a> {
    fn mention(&mut self, name: Cow<'a, str>) -> VariableId {
        let unused = VariableId::new(self.numbers.len());
        *self.numbers.entry(name).or_insert(unused)
    }

    /// Their names, by those numbers.
    fn into_names(self) -> Vec<Rc<str>> {
        let mut names = vec![Rc::from(""); self.numbers.len()];
        for (name, variable) in self.numbers {
            names[variable.index()] = name.into();
        }
        names
    }
}

/// Gives the variables in some ops the numbers that [`VariableId`] promises.
///
/// `names` goes by the numbers that they have now, and the result by the new ones.
pub fn renumber(ops: &mut [Op], names: &[Rc<str>]) -> Vec<Rc<str>> {
    let mut new_numbers = vec![None; names.len()];
    let mut new_names = Vec::with_capacity(names.len());
    let mut new_number = |variable: VariableId| {
        *new_numbers[variable.index()].get_or_insert_with(|| {
            new_names.push(Rc::clone(&names[variable.index()]));
            VariableId::new(new_names.len() - 1)
        })
    };
    // The stored variables get their numbers first.
    for op in ops.iter() {
        if let Op::Access(Access::Store(_), variable) = *op {
            new_number(variable);
        }
    }
    for op in ops {
        if let Op::Access(_, variable) = op {
            *variable = new_number(*variable);
        }
    }
    new_names
}

fn lint(code: &Code) -> Vec<Diagnostic> {
    let mut lints = Report::default();
    lint_unread_variables(code, &mut lints);
    lint_infinite_literals(code, &mut lints);
    lints.into_diagnostics()
}

fn lint_unread_variables(code: &Code, lints: &mut Report) {
    let mut needs_warning = vec![true; code.names.len()];
    for op in &code.ops {
        match op {
            // A program that asks about the tree stores variables just to shape it.
            Op::Access(Access::Par, _) => return,
            Op::Access(Access::Load(_) | Access::Val, variable) => {
                needs_warning[variable.index()] = false;
            }
            _ => {}
        }
    }
    for (index, op) in code.ops.iter().enumerate() {
        if let Op::Access(Access::Store(_), variable) = *op
            && needs_warning[variable.index()]
        {
            needs_warning[variable.index()] = false;
            let name = code.variable_name(variable);
            let name = clip(&name);
            let message = format!("the variable `{name}` is stored but never used");
            let place = code.listing.place_of(InstructionId::new(index));
            lints.warning(codes::UNUSED_VARIABLE, place, message);
        }
    }
}

fn lint_infinite_literals(code: &Code, lints: &mut Report) {
    for (index, op) in code.ops.iter().enumerate() {
        if let Op::Const(value) = op
            && value.widened().is_infinite()
        {
            let message = "this number is too large for a float, and becomes infinity";
            let place = code.listing.place_of(InstructionId::new(index));
            lints.warning(codes::OUT_OF_RANGE, place, message);
        }
    }
}
