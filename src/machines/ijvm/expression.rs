//! Operands such as `size - (2 + 1)`, and the `.define`s that they may use.

use crate::machines::common::numbers::parse_c_integer;
use crate::machines::common::{Case, Names, Word};
use crate::source::words::clip;
use crate::source::{Report, Span};

const MAX_DEFINE_CHAIN: usize = 500;

pub struct Expression<'a> {
    pub span: Span,
    /// In postfix order, so that a long sum needs no recursion.
    pub terms: Vec<Term<'a>>,
}

pub enum Term<'a> {
    Number(Word<'a>),
    Name(Word<'a>),
    Add,
    Subtract,
    Negate,
}

impl<'a> Expression<'a> {
    pub fn as_name(&self) -> Option<Word<'a>> {
        match self.terms[..] {
            [Term::Name(name)] => Some(name),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
enum Progress {
    Untouched,
    UnderWay,
    Done(Option<i32>),
}

/// One method's `.define`s. Each is worked out when first used, so an unused one can't be wrong.
pub struct Defines<'a, 's> {
    names: Names<'a>,
    definitions: &'s [(Word<'a>, Expression<'a>)],
    progress: Vec<Progress>,
    chain: usize,
}

impl<'a, 's> Defines<'a, 's> {
    pub fn new(definitions: &'s [(Word<'a>, Expression<'a>)], report: &mut Report) -> Self {
        let mut names = Names::new("name", Case::Ignored);
        for &(name, _) in definitions {
            if names.add(name).is_some() {
                warn_of_duplicate(
                    name.span,
                    &format!("definition of `{}`", clip(name.text)),
                    report,
                );
            }
        }
        Self {
            names,
            definitions,
            progress: vec![Progress::Untouched; definitions.len()],
            chain: 0,
        }
    }

    /// The name as its `.define` spells it.
    pub fn spelling(&self, name: Word) -> Option<&'a str> {
        self.names
            .get(name.text)
            .map(|index| self.definitions[index].0.text)
    }

    /// The names that nothing has used so far and whose value is a plain number.
    pub fn unused(&self) -> impl Iterator<Item = (&'a str, i64)> {
        self.definitions
            .iter()
            .zip(&self.progress)
            .filter_map(
                |((name, value), progress)| match (&value.terms[..], progress) {
                    ([Term::Number(number)], Progress::Untouched) => {
                        Some((name.text, parse_c_integer(number.text)?))
                    }
                    _ => None,
                },
            )
    }

    /// `None` after an error has been reported.
    pub fn evaluate(&mut self, expression: &Expression, report: &mut Report) -> Option<i32> {
        let mut stack: Vec<i64> = Vec::new();
        for (index, term) in expression.terms.iter().enumerate() {
            let value = match term {
                Term::Number(word) => number(
                    *word,
                    matches!(expression.terms.get(index + 1), Some(Term::Negate)),
                    report,
                )?,
                Term::Name(word) => self.value_of(*word, report)?.into(),
                Term::Add => stack.pop()? + stack.pop()?,
                Term::Subtract => -stack.pop()? + stack.pop()?,
                Term::Negate => -stack.pop()?,
            };
            if !matches!(term, Term::Number(_)) && i32::try_from(value).is_err() {
                report.error(
                    crate::source::codes::UNSORTED,
                    expression.span,
                    format!("this comes to {value} on the way, which doesn't fit in 32 bits"),
                );
                return None;
            }
            stack.push(value);
        }
        stack.pop()?.try_into().ok()
    }

    fn value_of(&mut self, name: Word, report: &mut Report) -> Option<i32> {
        let advice = format!(
            "add `.define {} = …` to this method: each method has its own names",
            clip(name.text)
        );
        let index = self.names.resolve(name, report, None, &advice)?;
        let complaint = match self.progress[index] {
            Progress::Done(value) => return value,
            Progress::UnderWay => format!("`{}` is defined in terms of itself", clip(name.text)),
            Progress::Untouched if self.chain == MAX_DEFINE_CHAIN => {
                format!("definitions can build on each other only {MAX_DEFINE_CHAIN} deep")
            }
            Progress::Untouched => {
                self.progress[index] = Progress::UnderWay;
                self.chain += 1;
                let value = self.evaluate(&self.definitions[index].1, report);
                self.chain -= 1;
                self.progress[index] = Progress::Done(value);
                return value;
            }
        };
        report.error(crate::source::codes::UNSORTED, name.span, complaint);
        None
    }
}

fn number(word: Word, is_negated: bool, report: &mut Report) -> Option<i64> {
    let text = clip(word.text);
    match parse_c_integer(word.text) {
        Some(value) if value <= i64::from(i32::MAX) + i64::from(is_negated) => return Some(value),
        Some(_) => report
            .error(crate::source::codes::UNSORTED, word.span, format!("`{text}` is more than 2147483647, the largest number"))
            .hint("hex is no bit pattern here: write -1 for 0xffffffff"),
        None => report.error(crate::source::codes::UNSORTED, word.span, format!("`{text}` is not a number")).hint(
            "write decimal, or hex after `0x`; after a leading 0 a number is octal, with digits 0 to 7",
        ),
    }
    None
}

pub fn warn_of_duplicate(span: Span, what: &str, report: &mut Report) {
    report
        .warning(
            crate::source::codes::UNSORTED,
            span,
            format!("this second {what} is ignored"),
        )
        .hint("the first one counts: rename or remove this one");
}
