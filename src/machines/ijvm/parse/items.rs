//! Directives, labels and instructions, in the order of the text.

use super::{Node, Rule, expression, match_rule, mistakes};
use crate::machines::common::Word;
use crate::machines::ijvm::syntax::{Define, Expression, Instruction, Statement};
use crate::machines::intvm::{Entry, InstructionSet};
use crate::source::{Diagnostic, Report, Source, Span, codes};

/// A directive or a statement.
pub struct Item<'a> {
    /// Its first word.
    pub head: Word<'a>,
    pub kind: ItemKind<'a>,
}

/// What an item says.
pub enum ItemKind<'a> {
    Method(Word<'a>),
    Arguments(Expression),
    Locals(Expression),
    Define(Define<'a>),
    Statement(Statement<'a>),
    /// An unknown word that ends its line. It has been reported.
    LoneWord,
}

/// Reads the items of a file. After a mistake it goes on with the next line.
pub struct ItemReader<'a> {
    source: &'a Source,
    set: &'a InstructionSet,
    unread: Span,
}

impl<'a> ItemReader<'a> {
    /// A reader at the start of the text.
    pub fn new(source: &'a Source, set: &'a InstructionSet) -> Self {
        Self {
            source,
            set,
            unread: Span::new(0, source.text.len()),
        }
    }

    /// The next item that can be read. The mistakes before it and in it are reported.
    pub fn next(&mut self, report: &mut Report) -> Option<Item<'a>> {
        loop {
            let Some(item) = self.take(Rule::item) else {
                // Any text is an item, so pest has run out of stack.
                let place = Span::new(self.unread.start, self.unread.start);
                report.add(expression::too_deep(place));
                return None;
            };
            let node = item.first_child();
            if node.rule() == Rule::EOI {
                return None;
            }
            let head = node.children().next().unwrap_or(node.clone()).word();
            if let Some(kind) = self.item(&node, head, report) {
                return Some(Item { head, kind });
            }
        }
    }

    /// Drops the rest of the line that was read last.
    pub fn skip_line(&mut self) {
        let unread = self.source.slice(self.unread);
        self.unread.start += unread.find('\n').unwrap_or(unread.len());
    }

    fn take(&mut self, rule: Rule) -> Option<Node<'a>> {
        let node = match_rule(rule, self.source, self.unread)?;
        self.unread.start = node.span().end;
        Some(node)
    }

    /// Reports an error after which the rest of the line can't be trusted.
    fn give_up_line(&mut self, error: Diagnostic, report: &mut Report) {
        report.add(error);
        self.skip_line();
    }

    fn item(
        &mut self,
        node: &Node<'a>,
        head: Word<'a>,
        report: &mut Report,
    ) -> Option<ItemKind<'a>> {
        match node.rule() {
            Rule::method => Some(ItemKind::Method(self.method_name(node, head, report))),
            Rule::args => self.value(node, head, report).map(ItemKind::Arguments),
            Rule::locals => self.value(node, head, report).map(ItemKind::Locals),
            Rule::define => self.define(node, report).map(ItemKind::Define),
            Rule::label => {
                self.check_not_reserved(head, "label", report);
                Some(ItemKind::Statement(Statement::Label(head.span.into())))
            }
            Rule::mnemonic => self.statement(head, report),
            Rule::mic1_main => {
                self.give_up_line(mistakes::mic1_main(head), report);
                let span = head.span;
                Some(ItemKind::Method(Word { text: "main", span }))
            }
            Rule::unknown_directive => {
                mistakes::report_unknown_directive(head, report);
                self.skip_line();
                None
            }
            Rule::leftover => {
                self.give_up_line(mistakes::leftover(head), report);
                None
            }
            Rule::stray => {
                report.add(mistakes::stray(head));
                None
            }
            rule => unreachable!("{rule:?} is not an item"),
        }
    }

    /// The keyword stands in for a missing name, so that the method's code is still read.
    fn method_name(&mut self, node: &Node<'a>, keyword: Word<'a>, report: &mut Report) -> Word<'a> {
        let name = self.declared_name(node, "method", report);
        if let Some(list) = node.child(Rule::parameter_list) {
            self.give_up_line(mistakes::parameter_list(list.span()), report);
        }
        name.unwrap_or(keyword)
    }

    fn define(&mut self, node: &Node<'a>, report: &mut Report) -> Option<Define<'a>> {
        let name = self.declared_name(node, "constant", report)?;
        // A name whose value can't be read is still defined, so that its uses give no further errors.
        let value = match node.child(Rule::equals) {
            Some(equals) => self.value(node, equals.word(), report),
            None => {
                self.give_up_line(mistakes::missing_equals(name), report);
                None
            }
        };
        Some(Define { name, value })
    }

    /// The name after a directive's keyword. `noun` is what it names.
    fn declared_name(
        &mut self,
        node: &Node<'a>,
        noun: &str,
        report: &mut Report,
    ) -> Option<Word<'a>> {
        let Some(name) = node.child(Rule::name) else {
            let keyword = node.first_child().word();
            let message = format!("`{}` needs the name of a {noun}", keyword.text);
            let error = Diagnostic::error(codes::MISSING_OPERAND, keyword.span, message);
            self.give_up_line(error, report);
            return None;
        };
        self.check_not_reserved(name.word(), noun, report);
        Some(name.word())
    }

    fn check_not_reserved(&self, name: Word, noun: &str, report: &mut Report) {
        if self.set.named(name.text).is_some() {
            let message = format!(
                "`{}` is an instruction, so it can't name a {noun}",
                name.text
            );
            report
                .error(codes::BAD_NAME, name.span, message)
                .hint("choose another name");
        }
    }

    /// The operand that a directive ends in.
    fn value(&mut self, node: &Node, previous: Word, report: &mut Report) -> Option<Expression> {
        let operand = node.child(Rule::operand);
        let operand = operand.expect("the directive has an operand, if only an empty one");
        self.expression(&operand, previous.span, report)
    }

    fn statement(&mut self, mnemonic: Word<'a>, report: &mut Report) -> Option<ItemKind<'a>> {
        let Some(entry) = self.set.named(mnemonic.text) else {
            let following = self.following_on_line();
            mistakes::report_unknown_instruction(mnemonic, following, self.set, report);
            if following.is_none_or(str::is_empty) {
                return Some(ItemKind::LoneWord);
            }
            return self
                .recover_label(mnemonic, following)
                .map(ItemKind::Statement);
        };
        let operands = self.operands(mnemonic, entry, report)?;
        let instruction = Instruction {
            mnemonic: mnemonic.span.into(),
            entry,
            operands: operands.into(),
        };
        Some(ItemKind::Statement(Statement::Instruction(instruction)))
    }

    /// Takes an unknown word for a label if it may be one, so that jumps to it give no further errors.
    fn recover_label(&mut self, name: Word<'a>, following: Option<&str>) -> Option<Statement<'a>> {
        let is_before_code = following.is_some_and(|text| self.set.named(text).is_some());
        if !is_before_code {
            self.skip_line();
        }
        let is_before_colon = following.is_some_and(|text| text.starts_with(':'));
        if is_before_code || is_before_colon {
            Some(Statement::MalformedLabel(name.span.into()))
        } else {
            None
        }
    }

    /// The text of the next item, if it starts on this line.
    fn following_on_line(&self) -> Option<&'a str> {
        let item = match_rule(Rule::item, self.source, self.unread)?;
        let following = item.first_child();
        let between = Span::new(self.unread.start, following.span().start);
        if self.source.slice(between).contains('\n') {
            return None;
        }
        Some(following.text())
    }

    fn operands(
        &mut self,
        mnemonic: Word,
        entry: &Entry,
        report: &mut Report,
    ) -> Option<Vec<Expression>> {
        let mut operands: Vec<Expression> = Vec::with_capacity(entry.operands.len());
        let mut previous = mnemonic.span;
        for _ in &entry.operands {
            if let Some(last) = operands.last() {
                let Some(comma) = self.take(Rule::comma) else {
                    self.give_up_line(mistakes::missing_comma(mnemonic, entry, last), report);
                    return None;
                };
                let end = comma.span().end;
                previous = Span::new(end - ",".len(), end);
            }
            let Some(operand) = self.take(Rule::operand) else {
                self.give_up_line(expression::too_deep(previous), report);
                return None;
            };
            operands.push(self.expression(&operand, previous, report)?);
        }
        Some(operands)
    }

    /// Reads the operand that was just taken. `previous` is the word or sign before it.
    fn expression(
        &mut self,
        operand: &Node,
        previous: Span,
        report: &mut Report,
    ) -> Option<Expression> {
        match expression::parse(self.source, self.set, operand, previous) {
            Ok(expression) => Some(expression),
            Err(mistake) => {
                self.unread.start = mistake.resume_at;
                self.give_up_line(mistake.error, report);
                None
            }
        }
    }
}
