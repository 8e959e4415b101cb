//! The labels and instructions in a block.

use super::{DIRECTIVES, Grammar, Node, Rule, items, literal};
use crate::machines::common::Items;
use crate::machines::common::spelling::unknown_word;
use crate::machines::jas::syntax::{Instruction, Statement};
use crate::source::{ErrorCode, Report, Source, Span, codes};

/// A line starts with `#` and is no `#print`, so the assemblers ignore it.
const IGNORED_LINE: ErrorCode = ErrorCode::new("ignored-line");

/// Reads the statements in a stretch of lines, one at a time.
pub struct Statements<'a> {
    source: &'a Source,
    items: Items<'a, Grammar, Rule>,
    max_operands: usize,
}

impl<'a> Statements<'a> {
    /// The statements in these lines. One with more than `max_operands` is an error.
    pub fn within(source: &'a Source, lines: Span, max_operands: usize) -> Self {
        Self {
            source,
            items: Items::within(Rule::statements, source, lines),
            max_operands,
        }
    }

    /// The next statement. The lines before it that are none are reported.
    pub fn next(&mut self, report: &mut Report) -> Option<Statement<'a>> {
        loop {
            let item = self.items.next()?;
            let node = item.expect("any text is a statement").first_child();
            match node.rule() {
                Rule::label => return Some(Statement::Label(node.first_child().word())),
                Rule::instruction | Rule::print => {
                    let line = self.instruction(&node);
                    if line.operands.len() > self.max_operands {
                        let message =
                            format!("this line has more than {} words", self.max_operands);
                        report.error(codes::LIMIT_EXCEEDED, line.mnemonic.span, message);
                    } else if node.rule() == Rule::print {
                        return Some(Statement::Print(line));
                    } else {
                        return Some(Statement::Instruction(line));
                    }
                }
                Rule::EOI => return None,
                _ => report_other_line(&node, report),
            }
        }
    }

    fn instruction(&self, line: &Node<'a>) -> Instruction<'a> {
        let mut parts = line.children();
        let mnemonic = parts.next().expect("a line starts with a word");
        let mut operands = Vec::new();
        for part in parts {
            if part.rule() == Rule::operand {
                operands.push(literal::operand(&part.first_child()));
            } else {
                let nodes =
                    items(Rule::operand, self.source, part.span()).take(self.max_operands + 1);
                operands.extend(nodes.map(|node| literal::operand(&node)));
            }
        }
        Instruction {
            mnemonic: mnemonic.word(),
            operands,
        }
    }
}

/// Reports a line that means nothing in any block.
pub(super) fn report_other_line(line: &Node, report: &mut Report) {
    match line.rule() {
        Rule::unknown_directive => {
            let directive = line.first_child().word();
            unknown_word(report, "directive", directive, DIRECTIVES.into_iter());
        }
        Rule::ignored_line => report
            .warning(IGNORED_LINE, line.span(), "this line is ignored")
            .hint("only `#print` starts with `#`; a comment starts with `//`"),
        rule => unreachable!("{rule:?} is not a kind of line"),
    }
}
