//! A microinstruction as text.

use super::alu::Function;
use super::dialect::Dialect;
use super::microinstruction::{HIGH_BIT, Microinstruction};
use super::register::Register;

/// The parts of a line of source. Each is empty if the line doesn't have it.
pub struct Parts {
    /// "MAR = SP = "
    pub targets: String,
    pub expression: String,
    /// "rd; fetch"
    pub requests: String,
    pub jump: String,
}

impl Parts {
    /// `label` names an address, or leaves the jump there out.
    pub fn of(
        word: Microinstruction,
        dialect: Dialect,
        label: impl Fn(u16) -> Option<String>,
    ) -> Self {
        let mut parts = Self {
            targets: word
                .targets()
                .map(|target| format!("{target} = "))
                .collect(),
            expression: String::new(),
            requests: Vec::from_iter(requests(word)).join("; "),
            jump: String::new(),
        };
        if word.alu != 0 || word.c_bus != 0 {
            parts.expression = expression(word, dialect) + &shifts(word);
        }
        if word.is_halt(dialect) {
            parts.jump = "halt".into();
        } else if word.jmpc && word.next == 0 {
            parts.jump = "goto (MBR)".into();
        } else if word.jmpc {
            parts.jump = format!("goto (MBR OR 0x{:X})", word.next);
        } else if let Some(flag) = flag(word) {
            let name = |address| label(address).expect("a branch names both its targets");
            let then = name(word.next | HIGH_BIT);
            let otherwise = name(word.next);
            parts.jump = format!("if ({flag}) goto {then}; else goto {otherwise}");
        } else if let Some(name) = label(word.next) {
            parts.jump = format!("goto {name}");
        }
        parts
    }

    /// The whole line.
    pub fn joined(&self, dialect: Dialect) -> String {
        let mut assignment = format!("{}{}", self.targets, self.expression);
        if self.targets.is_empty() && !self.expression.is_empty() {
            let flag = if self.jump.starts_with("if (N)") {
                "N"
            } else {
                "Z"
            };
            assignment = format!("{flag} = {assignment}");
        }
        let mut parts = vec![assignment.as_str(), &self.requests, &self.jump];
        parts.retain(|part| !part.is_empty());
        if parts.is_empty() {
            return dialect.nop().into();
        }
        parts.join("; ")
    }
}

/// As the Aarhus tools show it in a store file and in a trace.
pub fn as_the_course_does(word: Microinstruction) -> String {
    if word.is_halt(Dialect::Aarhus) {
        return "halt".into();
    }
    let mut text = targets(word);
    if !text.is_empty() {
        let value = course_expression(word);
        text += &match shifts(word).as_str() {
            "" => format!("{value}; "),
            shifts => format!("({value}){shifts}; "),
        };
    }
    for request in requests(word) {
        text += &format!("{request}; ");
    }
    let next = word.next;
    text + &match flag(word) {
        Some(flag) => {
            let then = next | HIGH_BIT;
            format!("if ({flag}) goto 0x{then:03x}; else goto 0x{next:03x};")
        }
        None if !word.jmpc => format!("goto 0x{next:03x};"),
        None if next == 0 => "goto (MBR);".into(),
        None => format!("goto (MBR or 0x{next:03x});"),
    }
}

/// " << 8", " >> 1", both or nothing.
pub fn shifts(word: Microinstruction) -> String {
    let left = if word.sll8 { " << 8" } else { "" };
    let right = if word.sra1 { " >> 1" } else { "" };
    format!("{left}{right}")
}

/// The flag that it tests.
pub fn flag(word: Microinstruction) -> Option<&'static str> {
    if word.jamz {
        Some("Z")
    } else if word.jamn {
        Some("N")
    } else {
        None
    }
}

/// "MAR = SP = ", or else the flag that it tests.
fn targets(word: Microinstruction) -> String {
    let mut names: Vec<&str> = word.targets().map(Register::name).collect();
    if names.is_empty() {
        names.extend(flag(word));
    }
    names.iter().map(|name| format!("{name} = ")).collect()
}

fn requests(word: Microinstruction) -> impl Iterator<Item = &'static str> {
    let write = word.write.then_some("wr");
    let read = word.read.then_some("rd");
    let fetch = word.fetch.then_some("fetch");
    [write, read, fetch].into_iter().flatten()
}

fn source_name(word: Microinstruction, dialect: Dialect) -> &'static str {
    word.source(dialect).map_or("?", Register::name)
}

fn expression(word: Microinstruction, dialect: Dialect) -> String {
    let source = source_name(word, dialect);
    match (word.function(dialect), dialect) {
        (Some(Function::NotH), Dialect::Aarhus) => "inv(H)".into(),
        (Some(Function::NotB), Dialect::Aarhus) => format!("inv({source})"),
        (Some(function), _) => function.spell("H", source),
        (None, _) => format!("ALU_0x{:02X}", word.alu),
    }
}

fn course_expression(word: Microinstruction) -> String {
    let source = source_name(word, Dialect::Aarhus);
    match word.function(Dialect::Aarhus) {
        Some(Function::NotH) => "inv (H)".into(),
        Some(Function::NotB) => format!("inv ({source})"),
        Some(Function::Sum) => format!("H + {source}"),
        Some(Function::SumPlusOne) => format!("H + {source} + 1"),
        Some(Function::And) => format!("H and {source}"),
        Some(Function::Or) => format!("H or {source}"),
        _ => expression(word, Dialect::Aarhus),
    }
}
