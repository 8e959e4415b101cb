//! Tables of labels, variables, constants and methods.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use super::Word;
use crate::source::words::clip;
use crate::source::{Diagnostic, ErrorCode, Report, Source, Span, codes};

/// Nothing has this name, which is not a label's, a variable's, a constant's or a method's.
const UNKNOWN_NAME: ErrorCode = ErrorCode::new("unknown-name");

/// Of one file. A warning is far larger than the name that causes it.
const MAX_LINTS: usize = 10_000;

/// Whether `Total` and `total` are one name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Matters,
    Ignored,
    /// An exact match wins; failing that, the only name that differs in case alone.
    Forgiven,
}

/// Names numbered in the order of their definition.
pub struct Names<'a> {
    kind: &'static str,
    case: Case,
    words: Vec<Word<'a>>,
    /// For each of `words`.
    is_used: Vec<bool>,
    /// Empty if case matters.
    in_any_case: HashMap<AnyCase<'a>, FirstSpelling>,
    /// The names that aren't in `in_any_case`. A name is in one table only, to save memory.
    exact: HashMap<&'a str, usize>,
}

/// A name that equals any other which differs from it in case alone.
struct AnyCase<'a>(&'a str);

/// The first of the names that differ in case alone.
struct FirstSpelling {
    number: u32,
    has_others: bool,
}

impl PartialEq for AnyCase<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || self.0.to_lowercase() == other.0.to_lowercase()
    }
}

impl Eq for AnyCase<'_> {}

impl Hash for AnyCase<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.to_lowercase().hash(hasher);
    }
}

impl<'a> Names<'a> {
    /// `kind` is what they are called in messages, such as "label".
    pub fn new(kind: &'static str, case: Case) -> Self {
        Self {
            kind,
            case,
            words: Vec::new(),
            is_used: Vec::new(),
            in_any_case: HashMap::new(),
            exact: HashMap::new(),
        }
    }

    /// Gives the name the next number, and reports it if it has one already.
    pub fn define(&mut self, name: Word<'a>, source: &Source, report: &mut Report) {
        if let Some(first) = self.add(name) {
            let line = source.line_at(first.start);
            let hint = format!("the first is on line {line}: rename or remove one of them");
            report.add(defined_twice(self.kind, name)).hint(hint);
        }
    }

    /// As `define`, but silently. The first definition wins, and its place is returned.
    pub fn add(&mut self, name: Word<'a>) -> Option<Span> {
        let mut first = self.get(name.text);
        if self.case == Case::Forgiven {
            first = first.filter(|&number| self.words[number].text == name.text);
        }
        let number = self.words.len();
        self.words.push(name);
        // A second definition is an error of its own, and needs no warning that it is unused.
        self.is_used.push(first.is_some());
        if let Some(first) = first {
            return Some(self.words[first].span);
        }
        self.index(name.text, number);
        None
    }

    /// Enters a new name in the table that it belongs in.
    fn index(&mut self, name: &'a str, number: usize) {
        if self.case == Case::Matters {
            self.exact.insert(name, number);
        } else if let Some(first) = self.in_any_case.get_mut(&AnyCase(name)) {
            first.has_others = true;
            self.exact.insert(name, number);
        } else {
            let first = FirstSpelling {
                number: u32::try_from(number).expect("files are far smaller than 4 GiB"),
                has_others: false,
            };
            self.in_any_case.insert(AnyCase(name), first);
        }
    }

    /// A name's number, if it is defined.
    pub fn get(&self, name: &str) -> Option<usize> {
        if let Some(&number) = self.exact.get(name) {
            return Some(number);
        }
        let first = self.in_any_case.get(&AnyCase(name))?;
        let number = first.number as usize;
        if first.has_others && self.words[number].text != name {
            return None;
        }
        Some(number)
    }

    /// Looks a name up, and reports it if it is unknown.
    ///
    /// The hint is `diagnosis` if there is one, else a near miss, else `advice`.
    pub fn resolve(
        &mut self,
        name: Word,
        report: &mut Report,
        diagnosis: Option<String>,
        advice: &str,
    ) -> Option<usize> {
        if let Some(number) = self.get(name.text) {
            self.is_used[number] = true;
            return Some(number);
        }
        let known = self.words.iter().map(|word| word.text);
        let error = report.unknown(self.unknown_code(), name.span, self.kind, name.text, known);
        match diagnosis {
            Some(diagnosis) => error.hint(diagnosis),
            None => error.or_hint(advice),
        }
        None
    }

    fn unknown_code(&self) -> ErrorCode {
        match self.kind {
            "label" => codes::UNKNOWN_LABEL,
            "variable" => codes::UNKNOWN_VARIABLE,
            "constant" => codes::UNKNOWN_CONSTANT,
            "method" | "function" | "subroutine" => codes::UNKNOWN_METHOD,
            _ => UNKNOWN_NAME,
        }
    }

    /// Every definition, by its number.
    pub fn words(&self) -> &[Word<'a>] {
        &self.words
    }

    /// Empties it for the next method.
    pub fn clear(&mut self) {
        *self = Self::new(self.kind, self.case);
    }

    /// How many definitions there are, repeated ones included.
    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// Warns of each name from this number on that was never resolved.
    pub fn lint_unused(&self, from: usize, lints: &mut Vec<Diagnostic>) {
        for (word, &is_used) in self.words.iter().zip(&self.is_used).skip(from) {
            if is_used || lints.len() >= MAX_LINTS {
                continue;
            }
            let message = format!("the {} `{}` is never used", self.kind, clip(word.text));
            let lint = Diagnostic::warning(codes::UNUSED_VARIABLE, word.span, message);
            lints.push(lint.with_hint("remove it, or look for the place that should have used it"));
        }
    }
}

/// The error for the second definition of a name. `kind` is a noun such as "label".
pub fn defined_twice(kind: &str, name: Word) -> Diagnostic {
    let message = format!("the {kind} `{}` is defined twice", clip(name.text));
    Diagnostic::error(codes::DUPLICATE_NAME, name.span, message)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table(case: Case, texts: &[&'static str]) -> Names<'static> {
        let mut names = Names::new("label", case);
        for &text in texts {
            let span = Span::default();
            names.add(Word { text, span });
        }
        names
    }

    #[test]
    fn case_is_forgiven_only_where_one_name_fits() {
        let names = table(Case::Forgiven, &["Sum", "sum", "Été", "sum", "Sum"]);
        assert_eq!(names.get("Sum"), Some(0));
        assert_eq!(names.get("sum"), Some(1));
        assert_eq!(names.get("SUM"), None);
        assert_eq!(names.get("éTÉ"), Some(2));
    }

    #[test]
    fn case_can_matter_or_be_ignored() {
        assert_eq!(table(Case::Ignored, &["Sum", "sum"]).get("sum"), Some(0));
        assert_eq!(table(Case::Matters, &["Sum"]).get("sum"), None);
    }
}
