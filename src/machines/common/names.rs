//! Tables of labels, variables, constants and methods.

use std::collections::HashMap;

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
    by_name: HashMap<&'a str, usize>,
    /// Empty if case matters. `None` where several names differ only in case.
    by_lower_case: HashMap<String, Option<usize>>,
}

impl<'a> Names<'a> {
    /// `kind` is what they are called in messages, such as "label".
    pub fn new(kind: &'static str, case: Case) -> Self {
        Self {
            kind,
            case,
            words: Vec::new(),
            is_used: Vec::new(),
            by_name: HashMap::new(),
            by_lower_case: HashMap::new(),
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
        let first = match self.case {
            Case::Ignored => self.get(name.text),
            Case::Matters | Case::Forgiven => self.by_name.get(name.text).copied(),
        };
        let number = self.words.len();
        self.words.push(name);
        // A second definition is an error of its own, and needs no warning that it is unused.
        self.is_used.push(first.is_some());
        if let Some(first) = first {
            return Some(self.words[first].span);
        }
        self.by_name.insert(name.text, number);
        if self.case != Case::Matters {
            self.by_lower_case
                .entry(name.text.to_lowercase())
                .and_modify(|only| *only = None)
                .or_insert(Some(number));
        }
        None
    }

    /// A name's number, if it is defined.
    pub fn get(&self, name: &str) -> Option<usize> {
        if let Some(&number) = self.by_name.get(name) {
            return Some(number);
        }
        if self.case == Case::Matters {
            return None;
        }
        *self.by_lower_case.get(&name.to_lowercase())?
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
