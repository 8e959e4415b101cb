//! What a student can be asked about the next step, and whether an answer is right.

use crate::model::{CellId, Effect, Move, Origin, Section, SectionKind, Value, Vm};
use crate::session::Session;
use crate::timeline::Status;

/// A real that is typed with fewer decimals than this has to be exact.
const FEWEST_ROUNDED_DECIMALS: usize = 2;

/// A question about the next step, with its answer.
#[derive(Clone, Debug, PartialEq)]
pub struct Prediction {
    pub subject: Subject,
    pub solution: Solution,
    /// Of the instruction that it is about.
    pub mnemonic: String,
    /// Why the solution is what it is. It continues after the mnemonic.
    pub sentence: String,
    /// Whether the step works a value out or decides a branch, rather than only moving a value.
    pub is_worth_asking: bool,
}

/// What is asked for.
#[derive(Clone, Debug, PartialEq)]
pub enum Subject {
    /// The working value that the step pushes.
    Top,
    /// The working value that is on top after the step has moved some about.
    Shuffled,
    /// What it stores in the variable with this name.
    Variable(String),
    /// What a register holds after a cycle of microcode.
    Register(&'static str),
    /// What the method with this name returns.
    Result(String),
    /// Whether an instruction jumps.
    Jump,
    /// Whether the `if` of a microinstruction finds its flag set.
    Flag,
}

/// The right answer.
#[derive(Clone, Debug, PartialEq)]
pub enum Solution {
    Integer {
        value: i64,
        word_bits: u32,
    },
    /// With its text as the course's tool prints it.
    Real {
        value: f64,
        text: String,
    },
    /// A string in its quotes, or a value that is no number, such as `struct#0#2`.
    Text(String),
    /// Whether it is taken.
    Branch(bool),
}

/// What a typed answer comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Right,
    Wrong,
    /// It is not the kind of thing that is asked for, and so doesn't count as a try.
    Unreadable,
}

impl Prediction {
    /// For the step after the present, if that writes a value or decides a branch.
    pub fn of(session: &Session) -> Option<Self> {
        if session.status() != Status::Paused {
            return None;
        }
        let vm = session.vm();
        let effect = vm.effect();
        let mnemonic = session.listing().site(vm.next_instruction()?).mnemonic();
        let prediction = |subject, solution, is_worth_asking| Self {
            subject,
            solution,
            mnemonic: mnemonic.into(),
            sentence: effect.sentence.clone(),
            is_worth_asking,
        };
        if let Some(is_taken) = effect.branch {
            let subject = if session.launch().is_microcode() {
                Subject::Flag
            } else {
                Subject::Jump
            };
            return Some(prediction(subject, Solution::Branch(is_taken), true));
        }
        let written = Written::all_by(&effect);
        if written.is_empty() {
            return None;
        }
        let after = session.timeline().peek()?;
        // A call fills a whole frame, and no one cell of that is what it is about.
        if after.depth() > vm.depth() && !session.launch().is_microcode() {
            return None;
        }
        let word_bits = session.launch().machine.word_bits;
        written.iter().find_map(|written| {
            let subject = written.subject(&*after)?;
            let solution = Solution::in_cell(&*after, written.cell, word_bits)?;
            Some(prediction(subject, solution, written.is_computed()))
        })
    }

    /// Judges what was typed. Blanks around it don't matter.
    ///
    /// - A whole number may be in decimal, in hex (`0x`, also as the word's bits), or a character in
    ///   single quotes.
    /// - A real may be rounded or cut short, to two decimals or more.
    /// - A text may be without its double quotes.
    /// - A branch takes `yes`, `y` or `true`, and `no`, `n` or `false`.
    pub fn judge(&self, typed: &str) -> Verdict {
        let typed = typed.trim();
        let number = typed.replace('−', "-");
        let is_right = match &self.solution {
            Solution::Integer { value, word_bits } => is_integer(&number, *value, *word_bits),
            Solution::Real { text, .. } if text.eq_ignore_ascii_case(&number) => Some(true),
            Solution::Real { value, .. } => is_real(&number, *value),
            Solution::Text(_) if typed.is_empty() => None,
            Solution::Text(text) => Some(text == typed || *text == format!("\"{typed}\"")),
            Solution::Branch(is_taken) => yes_or_no(typed).map(|said| said == *is_taken),
        };
        match is_right {
            Some(true) => Verdict::Right,
            Some(false) => Verdict::Wrong,
            None => Verdict::Unreadable,
        }
    }
}

/// A cell that a step writes.
struct Written {
    cell: CellId,
    origin: Origin,
}

impl Written {
    /// The first cell of each write, with those that are worked out before those that are copied.
    fn all_by(effect: &Effect) -> Vec<Self> {
        let mut written = Vec::new();
        for (cell, _) in effect.first_cells_written() {
            let origin = effect.origin_of(cell).expect("it writes that cell");
            written.push(Self { cell, origin });
        }
        written.sort_by_key(|written| !written.is_computed());
        written
    }

    fn is_computed(&self) -> bool {
        matches!(self.origin, Origin::Computed { .. })
    }

    /// `None` if there is no short way to name the cell.
    fn subject(&self, after: &dyn Vm) -> Option<Subject> {
        let mut registers = after.registers().into_iter();
        if let Some(register) = registers.find(|register| register.cell == Some(self.cell)) {
            return Some(Subject::Register(register.name));
        }
        if let Origin::Copied { how, .. } = &self.origin {
            match how {
                Move::Stored { variable } => return Some(Subject::Variable(variable.clone())),
                Move::Returned { method } => return Some(Subject::Result(method.clone())),
                Move::Loaded { .. } | Move::Passed { .. } | Move::Shuffled => {}
            }
        }
        if after.top() == Some(self.cell) {
            let is_shuffled = matches!(
                self.origin,
                Origin::Copied {
                    how: Move::Shuffled,
                    ..
                }
            );
            return Some(if is_shuffled {
                Subject::Shuffled
            } else {
                Subject::Top
            });
        }
        self.variable_name(after).map(Subject::Variable)
    }

    /// The running frame is looked at first, and then the one that has any globals.
    fn variable_name(&self, after: &dyn Vm) -> Option<String> {
        let mut frames = after.frames().rev();
        let running = frames.next();
        let outermost = frames.next_back();
        let is_its_section = |section: &Section| {
            section.kind == SectionKind::Vstack && section.cells.contains(&self.cell)
        };
        let mut candidates = running.into_iter().chain(outermost);
        let frame =
            candidates.find(|&frame| after.frame(frame).sections.iter().any(is_its_section))?;
        let name = after.cell(frame, self.cell).name;
        (!name.is_empty()).then_some(name)
    }
}

impl Solution {
    fn in_cell(vm: &dyn Vm, cell: CellId, word_bits: u32) -> Option<Self> {
        Some(match vm.read(cell)? {
            Value::Integer(value) | Value::Address(value) => Self::Integer { value, word_bits },
            Value::Real(value, text) => Self::Real { value, text },
            // A string is known by its text, and not by its number.
            Value::Other(name) => match vm.referent(cell) {
                Some(text) if text.starts_with('"') => Self::Text(text),
                _ => Self::Text(name),
            },
        })
    }
}

fn is_integer(typed: &str, value: i64, word_bits: u32) -> Option<bool> {
    let characters: Vec<char> = typed.chars().collect();
    if let ['\'', character, '\''] = characters[..] {
        return Some(i64::from(u32::from(character)) == value);
    }
    if let Some(digits) = typed.to_lowercase().strip_prefix("0x") {
        let bits = u64::from_str_radix(digits, 16).ok()?;
        let mask = u64::MAX >> (u64::BITS - word_bits);
        return Some(bits == value.cast_unsigned() || bits == value.cast_unsigned() & mask);
    }
    Some(finite_number(typed)? == value as f64)
}

fn is_real(typed: &str, value: f64) -> Option<bool> {
    let number = finite_number(typed)?;
    let fraction = typed.split_once('.').map_or("", |(_, fraction)| fraction);
    let decimals = fraction.len();
    if decimals < FEWEST_ROUNDED_DECIMALS || !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some(number == value);
    }
    // Just short of a unit in the last place, so that 2.01 doesn't pass for 2.
    let leeway = 0.999 / 10f64.powi(decimals as i32);
    Some((number - value).abs() <= leeway)
}

fn finite_number(typed: &str) -> Option<f64> {
    typed.parse().ok().filter(|number: &f64| number.is_finite())
}

fn yes_or_no(typed: &str) -> Option<bool> {
    match &*typed.to_lowercase() {
        "y" | "yes" | "true" => Some(true),
        "n" | "no" | "false" => Some(false),
        _ => None,
    }
}
