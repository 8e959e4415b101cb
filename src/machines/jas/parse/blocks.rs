//! The blocks of a file: main, the methods, and the text between them.

use super::directives::{MAIN_END, METHOD_END};
use super::prescan::{has_directive, has_main, is_from_naples};
use super::statements::report_other_line;
use super::{DIRECTIVES, Node, Rule, items};
use crate::machines::common::Word;
use crate::machines::jas::limits::{MAX_POOL_WORDS, MAX_SLOTS};
use crate::machines::jas::syntax::{Method, Program};
use crate::source::words::did_you_mean;
use crate::source::{ErrorCode, Report, Source, Span, codes};

/// Text stands outside every block, or after a header, where the assemblers ignore it.
const STRAY_TEXT: ErrorCode = ErrorCode::new("stray-text");

/// Reads a file, and reports what is wrong with its blocks and declarations.
pub fn parse<'a>(source: &'a Source, report: &mut Report) -> Program<'a> {
    let mut parser = Parser {
        source,
        report,
        program: Program::default(),
        has_main: has_main(source),
        is_from_naples: is_from_naples(source),
        outside: Method::new(Word {
            text: "main",
            span: Span::default(),
        }),
        has_had_constants: false,
        has_warned_of_stray_text: false,
    };
    for part in items(Rule::part, source, Span::new(0, source.text.len())) {
        parser.part(&part);
    }
    if !parser.has_main {
        parser.take_outside_for_main();
    }
    parser.program
}

/// Builds the tree, one block after another.
pub(super) struct Parser<'a, 'r> {
    pub source: &'a Source,
    pub report: &'r mut Report,
    pub program: Program<'a>,
    has_main: bool,
    is_from_naples: bool,
    /// What stands outside the blocks of a file that has no `.main`.
    outside: Method<'a>,
    pub has_had_constants: bool,
    /// One warning serves for all the lines up to the next method.
    has_warned_of_stray_text: bool,
}

impl<'a> Parser<'a, '_> {
    fn part(&mut self, part: &Node<'a>) {
        match part.rule() {
            Rule::constant_block => self.constant_block(part),
            Rule::main_block => self.main_block(part),
            Rule::method_block if self.only_looks_like_a_method(part) => {
                self.stray_text(part.span())
            }
            Rule::method_block => self.method_block(part),
            Rule::variable_block if self.has_main => {
                self.report_misplaced_variables(part);
                self.variable_block(part);
            }
            Rule::variable_block => {
                let names = self.variable_block(part);
                self.outside.variables.extend(names);
            }
            // Without a plain dash it is no directive to most assemblers, and no block needs it.
            Rule::block_end if !part.first_child().text().contains('-') => {
                self.stray_text(part.span())
            }
            Rule::block_end => self.report_unopened(part, None),
            Rule::lines if self.has_main => self.stray_text(part.span()),
            Rule::lines => self.outside.code.push(part.span()),
            rule => unreachable!("{rule:?} is not a part of a file"),
        }
    }

    /// Outside Naples, a line like `.name(a)` that nothing closes is stray text.
    fn only_looks_like_a_method(&self, block: &Node) -> bool {
        block.first_child().rule() == Rule::naples_header
            && block.child(Rule::block_end).is_none()
            && !self.is_from_naples
    }

    /// Makes main of the lines outside the blocks, if there is an instruction among them.
    fn take_outside_for_main(&mut self) {
        let unused = Method::new(self.outside.name);
        let mut main = std::mem::replace(&mut self.outside, unused);
        let lines = main.code.iter();
        let mut statements = lines.flat_map(|&lines| items(Rule::statement, self.source, lines));
        let first = statements.find(|node| matches!(node.rule(), Rule::instruction | Rule::print));
        drop(statements);
        let Some(first) = first else {
            for lines in main.code {
                self.stray_text(lines);
            }
            return;
        };
        main.name.span = first.span();
        self.program.main = Some(main);
        self.program.is_bare_listing = !has_directive(self.source);
    }

    fn main_block(&mut self, block: &Node<'a>) {
        let span = block.first_child().span();
        let name = Word { text: "main", span };
        let main = self.method(block, name, Vec::new());
        self.check_end(block, MAIN_END);
        if self.program.main.is_some() {
            let message = "the program has a `.main` already";
            self.report.error(codes::BAD_MAIN, span, message);
        } else {
            self.program.main = Some(main);
        }
    }

    fn method_block(&mut self, block: &Node<'a>) {
        let header = block.first_child();
        if header.rule() == Rule::bad_header {
            let message = "this method's header can't be read";
            self.report
                .error(codes::SYNTAX, header.span(), message)
                .hint("write `.method name(first, second)`");
        }
        if let Some(tail) = header.child(Rule::header_tail) {
            let message = "the text after a method's brackets is ignored";
            self.report.warning(STRAY_TEXT, tail.span(), message);
        }
        let name = match header.child(Rule::name) {
            Some(name) => name.word(),
            None => header.first_child().word(),
        };
        let mut parameters = Vec::new();
        let list = header.child(Rule::parameters);
        if let Some(list) = list.or(header.child(Rule::bad_parameters)) {
            let names = items(Rule::parameter, self.source, list.span());
            parameters.extend(names.map(|name| name.word()).take(MAX_SLOTS));
            parameters.shrink_to_fit();
        }
        let method = self.method(block, name, parameters);
        self.check_end(block, METHOD_END);
        if self.program.methods.len() <= MAX_POOL_WORDS {
            self.program.methods.push(method);
        }
    }

    /// Reads what lies between the first and the last line of main or a method.
    fn method(&mut self, block: &Node, name: Word<'a>, parameters: Vec<Word<'a>>) -> Method<'a> {
        self.has_warned_of_stray_text = false;
        let mut method = Method {
            parameters,
            ..Method::new(name)
        };
        let Some(body) = block.child(Rule::method_body) else {
            return method;
        };
        let mut has_code = false;
        let mut last_lines = None;
        for section in items(Rule::section, self.source, body.span()) {
            match section.rule() {
                Rule::variable_block => {
                    if let Some(lines) = last_lines.take() {
                        has_code |= self.has_code(lines);
                    }
                    if has_code {
                        self.report_misplaced_variables(&section);
                    }
                    method.variables.extend(self.variable_block(&section));
                }
                Rule::block_end => self.report_unopened(&section, None),
                Rule::lines => {
                    method.code.push(section.span());
                    last_lines = Some(section.span());
                }
                rule => unreachable!("{rule:?} is not a section of a method"),
            }
        }
        method
    }

    /// Whether some lines hold more than what is ignored.
    fn has_code(&self, lines: Span) -> bool {
        let mut statements = items(Rule::statement, self.source, lines);
        statements.any(|node| !matches!(node.rule(), Rule::ignored_line | Rule::unknown_directive))
    }

    fn stray_text(&mut self, lines: Span) {
        for line in items(Rule::statement, self.source, lines) {
            if line.rule() == Rule::ignored_line {
                report_other_line(&line, self.report);
            } else if !self.has_warned_of_stray_text {
                self.has_warned_of_stray_text = true;
                self.warn_of_stray_text(&line);
            }
        }
    }

    fn warn_of_stray_text(&mut self, line: &Node) {
        let message = "this text is outside every block, so it is ignored";
        let warning = self.report.warning(STRAY_TEXT, line.span(), message);
        if line.rule() == Rule::unknown_directive {
            warning.hint = did_you_mean(line.first_child().text(), DIRECTIVES);
        }
        warning
            .or_hint("code goes between `.main` and `.end-main`, and a comment starts with `//`");
    }
}
