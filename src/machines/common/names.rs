//! Tables of labels, variables, constants and methods.

use std::collections::HashMap;

use super::Word;
use crate::source::words::clip;
use crate::source::{Diagnostic, Report, Source, Span};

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
    words: Vec<Word<'a>>,
    case: Case,
    index: HashMap<&'a str, usize>,
    /// By lower-case name; `None` where several names differ only in case.
    folded: HashMap<String, Option<usize>>,
    used: Vec<bool>,
}

impl<'a> Names<'a> {
    /// `kind` is what they are called in messages, such as "label".
    pub fn new(kind: &'static str, case: Case) -> Self {
        Self {
            kind,
            case,
            words: Vec::new(),
            index: HashMap::new(),
            folded: HashMap::new(),
            used: Vec::new(),
        }
    }

    /// Gives the name the next number, and reports it if it has one already.
    pub fn define(&mut self, name: Word<'a>, source: &Source, report: &mut Report) {
        if let Some(first) = self.add(name) {
            let line = source.line_at(first.start);
            report
                .error(
                    crate::source::codes::UNSORTED,
                    name.span,
                    format!("the {} `{}` is defined twice", self.kind, clip(name.text)),
                )
                .hint(format!(
                    "the first is on line {line}: rename or remove one of them"
                ));
        }
    }

    /// As `define`, but silently. The first definition wins, and its place is returned.
    pub fn add(&mut self, name: Word<'a>) -> Option<Span> {
        let number = self.words.len();
        let same_but_for_case = self.get(name.text).filter(|_| self.case == Case::Ignored);
        let first =
            same_but_for_case.unwrap_or_else(|| *self.index.entry(name.text).or_insert(number));
        if first == number && self.case != Case::Matters {
            self.folded
                .entry(name.text.to_lowercase())
                .and_modify(|only| *only = None)
                .or_insert(Some(number));
        }
        self.words.push(name);
        self.used.push(first != number);
        (first != number).then(|| self.words[first].span)
    }

    pub fn get(&self, name: &str) -> Option<usize> {
        self.index
            .get(name)
            .copied()
            .or_else(|| *self.folded.get(&name.to_lowercase())?)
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
        let found = self.get(name.text);
        match found {
            Some(number) => self.used[number] = true,
            None => {
                let error = report.unknown(
                    crate::source::codes::UNSORTED,
                    name.span,
                    self.kind,
                    name.text,
                    self.words.iter().map(|word| word.text),
                );
                error.hint = diagnosis.or(error.hint.take()).or(Some(advice.into()));
            }
        }
        found
    }

    pub fn words(&self) -> &[Word<'a>] {
        &self.words
    }

    /// Empties it for the next method.
    pub fn clear(&mut self) {
        *self = Self::new(self.kind, self.case);
    }

    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// Warns of each name from this number on that was never resolved.
    pub fn lint_unused(&self, from: usize, lints: &mut Vec<Diagnostic>) {
        let unused = self
            .words
            .iter()
            .zip(&self.used)
            .skip(from)
            .filter(|(_, used)| !**used);
        lints.extend(unused.map(|(word, _)| {
            let message = format!("the {} `{}` is never used", self.kind, clip(word.text));
            Diagnostic::warning(crate::source::codes::UNSORTED, word.span, message)
                .with_hint("remove it, or look for the place that should have used it")
        }));
    }
}
