//! Running a grammar over a file, one item at a time.
//!
//! pest keeps about a hundred bytes for every rule that matches, so a whole file's tree would be
//! many times the size of the file. Each parser therefore asks for a block, a token or a few lines at a
//! time, and turns them into its own syntax tree before it asks for more.

use std::marker::PhantomData;

use pest::iterators::{Pair, Pairs};
use pest::{Parser, RuleType};

use super::Word;
use crate::source::{Diagnostic, Source, Span, codes};

/// A piece of text that a rule matched, with its place in the whole file.
#[derive(Clone, Debug)]
pub struct Node<'a, R: RuleType> {
    /// Its own spans count from `offset`.
    pub pair: Pair<'a, R>,
    pub offset: usize,
}

impl<'a, R: RuleType> Node<'a, R> {
    /// The rule that matched.
    pub fn rule(&self) -> R {
        self.pair.as_rule()
    }

    /// The text that it matched.
    pub fn text(&self) -> &'a str {
        self.pair.as_str()
    }

    /// Where that text lies in the file.
    pub fn span(&self) -> Span {
        let span = self.pair.as_span();
        Span::new(self.offset + span.start(), self.offset + span.end())
    }

    /// Its text and its place together.
    pub fn word(&self) -> Word<'a> {
        Word {
            text: self.text(),
            span: self.span(),
        }
    }

    /// The rules that matched directly inside it.
    pub fn children(&self) -> impl Iterator<Item = Self> + use<'a, R> {
        let offset = self.offset;
        let pairs = self.pair.clone().into_inner();
        pairs.map(move |pair| Self { pair, offset })
    }

    /// The first child of a node whose rule always has one.
    pub fn first_child(&self) -> Self {
        let first = self.children().next();
        first.expect("the rule has another rule inside it")
    }

    /// The first child that a given rule matched.
    pub fn child(&self, rule: R) -> Option<Self> {
        self.children().find(|child| child.rule() == rule)
    }
}

/// Successive matches of one rule, which together cover a stretch of a file.
///
/// Starting pest costs as much as reading a line. So the rule can be a silent one for a batch of
/// items, which are then given one by one.
pub struct Items<'a, P, R> {
    rule: R,
    text: &'a str,
    unread: Span,
    /// What is left of the last match, and the offset that its spans count from.
    batch: Option<Pairs<'a, R>>,
    offset: usize,
    grammar: PhantomData<P>,
}

impl<'a, P: Parser<R>, R: RuleType> Items<'a, P, R> {
    /// The items of a whole file. Each must take at least one character of any text.
    pub fn of(rule: R, source: &'a Source) -> Self {
        Self::within(rule, source, Span::new(0, source.text.len()))
    }

    /// The items of a part of a file, such as the body of a block.
    pub fn within(rule: R, source: &'a Source, span: Span) -> Self {
        Self {
            rule,
            text: &source.text,
            unread: span,
            batch: None,
            offset: span.start,
            grammar: PhantomData,
        }
    }

    /// Reads by another rule once the present batch is used up.
    pub fn go_on_with(&mut self, rule: R) {
        self.rule = rule;
    }

    fn next_pair(&mut self) -> Option<Pair<'a, R>> {
        if let Some(pair) = self.batch.as_mut().and_then(Pairs::next) {
            return Some(pair);
        }
        // Dropped first, so that the next batch can have its memory.
        self.batch = None;
        self.offset = self.unread.start;
        let unread = &self.text[self.unread.start..self.unread.end];
        self.batch.insert(P::parse(self.rule, unread).ok()?).next()
    }
}

impl<'a, P: Parser<R>, R: RuleType> Iterator for Items<'a, P, R> {
    /// The grammars take any text, so the only error is pest's own limit on nesting. It ends the items.
    type Item = Result<Node<'a, R>, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        let Span { start, end } = self.unread;
        if start == end {
            return None;
        }
        if let Some(pair) = self.next_pair() {
            let offset = self.offset;
            let node = Node { pair, offset };
            self.unread.start = node.span().end;
            if self.unread.start > start {
                return Some(Ok(node));
            }
        }
        self.unread.start = end;
        let place = Span::new(start, start);
        let message = "this is nested too deeply to be read";
        let error = Diagnostic::error(codes::LIMIT_EXCEEDED, place, message);
        Some(Err(error))
    }
}
