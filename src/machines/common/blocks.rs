//! Source that is made of blocks such as `.method` … `.end-method`, as eJVM's and jas's is.

use super::Word;
use super::spelling::comment_hint;
use crate::source::{Report, Span, codes};

/// A kind of block, known by the directive that closes it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Block(pub &'static str);

/// Innermost last, each with the place that opened it.
#[derive(Default)]
pub struct OpenBlocks(Vec<(Block, Span)>);

pub struct MethodText<'a> {
    pub name: Word<'a>,
    pub parameters: Vec<Word<'a>>,
    pub locals: Vec<Word<'a>>,
    pub body: Vec<Line<'a>>,
}

pub enum Line<'a> {
    Label(Word<'a>),
    /// The mnemonic, then the operands.
    Instruction(Vec<Word<'a>>),
}

impl OpenBlocks {
    pub fn innermost(&self) -> Option<Block> {
        self.0.last().map(|open| open.0)
    }

    pub fn open_at_top(&mut self, block: Block, opener: Word, report: &mut Report) {
        self.close_all(report);
        self.0.push((block, opener.span));
    }

    /// `method` is the one that is open, if the innermost block is a method.
    pub fn open_variables(
        &mut self,
        block: Block,
        opener: Word,
        method: Option<&MethodText>,
        report: &mut Report,
    ) {
        if !method.is_some_and(|method| method.body.is_empty()) {
            report
                .error(
                    codes::MISPLACED,
                    opener.span,
                    "variables are declared at the start of a method",
                )
                .hint("move this block to just below the method's first line");
        }
        if self.innermost() != Some(block) {
            self.0.push((block, opener.span));
        }
    }

    pub fn close(&mut self, block: Block, closer: Word, report: &mut Report) {
        match self.0.iter().rposition(|open| open.0 == block) {
            Some(depth) => self.close_down_to(depth + 1, report),
            None => {
                let error = report.error(
                    codes::UNOPENED_BLOCK,
                    closer.span,
                    format!("`{}` has no open block to close", closer.text),
                );
                error.hint = self
                    .innermost()
                    .map(|open| format!("did you mean `{}`?", open.0));
            }
        }
        self.0.pop();
    }

    pub fn close_all(&mut self, report: &mut Report) {
        self.close_down_to(0, report);
    }

    fn close_down_to(&mut self, depth: usize, report: &mut Report) {
        for (Block(closer), opener) in self.0.drain(depth..) {
            report
                .error(codes::UNCLOSED_BLOCK, opener, "this block is never closed")
                .hint(format!("add `{closer}` after its last line"));
        }
    }
}

impl<'a> MethodText<'a> {
    pub fn new(name: Word<'a>, parameters: &[Word<'a>]) -> Self {
        Self {
            name,
            parameters: parameters.into(),
            locals: Vec::new(),
            body: Vec::new(),
        }
    }

    /// Takes a line of the block of variables. `comment` is how the language starts one.
    pub fn declare_local(&mut self, words: &[Word<'a>], comment: &str, report: &mut Report) {
        if let Some(extra) = words.get(1) {
            let usual =
                "declare one a line: each starts as 0. If this is code, close the block above it";
            let hint = comment_hint(extra.text, Some(comment)).unwrap_or(usual.into());
            report
                .error(
                    codes::EXTRA_OPERAND,
                    extra.span,
                    "a variable is declared by its name alone",
                )
                .hint(hint);
        }
        self.locals.push(words[0]);
    }
}
