//! The blocks of a file, and the declarations in them.

use super::habits::{has_directive, has_main, is_from_naples};
use super::statements::{Statements, report_other_line};
use super::{DIRECTIVES, NAPLES_ENDS, Node, Rule, first_child, items, literal};
use crate::machines::common::Word;
use crate::machines::common::spelling::{comment_hint, unknown_word};
use crate::machines::jas::COMMENT;
use crate::machines::jas::limits::{MAX_OPERANDS, MAX_POOL_WORDS, MAX_SLOTS};
use crate::machines::jas::syntax::{Constant, Method, Program, Statement};
use crate::source::words::did_you_mean;
use crate::source::{ErrorCode, Report, Source, Span, codes};

/// Text stands outside every block, or after a header, where the assemblers ignore it.
const STRAY_TEXT: ErrorCode = ErrorCode::new("stray-text");

/// The directive that closes a kind of block.
#[derive(Clone, Copy)]
struct End {
    rule: Rule,
    spelling: &'static str,
}

const CONSTANT_END: End = End {
    rule: Rule::constant_end,
    spelling: ".end-constant",
};
const VARIABLE_END: End = End {
    rule: Rule::variable_end,
    spelling: ".end-var",
};
const MAIN_END: End = End {
    rule: Rule::main_end,
    spelling: ".end-main",
};
const METHOD_END: End = End {
    rule: Rule::method_end,
    spelling: ".end-method",
};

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

struct Parser<'a, 'r> {
    source: &'a Source,
    report: &'r mut Report,
    program: Program<'a>,
    has_main: bool,
    is_from_naples: bool,
    /// What stands outside the blocks of a file that has no `.main`.
    outside: Method<'a>,
    has_had_constants: bool,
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
            Rule::block_end if !first_child(part).text().contains('-') => {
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
        first_child(block).rule() == Rule::naples_header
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

    fn constant_block(&mut self, block: &Node<'a>) {
        let start = first_child(block).word();
        self.check_spelling(start);
        let has_had_code = self.program.main.is_some() || !self.program.methods.is_empty();
        if self.has_had_constants || has_had_code {
            let message = "constants are declared in one block, before main and every method";
            self.report
                .error(codes::MISPLACED, start.span, message)
                .hint("keep them all in one `.constant` block, at the top of the file");
        }
        self.has_had_constants = true;

        for line in items(Rule::constant_line, self.source, lines_of(block)) {
            match line.rule() {
                Rule::constant => self.constant(&line),
                Rule::label => self.report_misplaced_label(line.span(), CONSTANT_END),
                _ => report_other_line(&line, self.report),
            }
        }
        self.check_end(block, CONSTANT_END);
    }

    fn constant(&mut self, line: &Node<'a>) {
        let name = first_child(line).word();
        let value = line
            .child(Rule::operand)
            .map(|operand| literal::operand(&first_child(&operand)))
            .filter(|operand| operand.word.text != "=");
        if value.is_none() {
            let message = "a constant is a name and a number";
            self.report
                .error(codes::SYNTAX, name.span, message)
                .hint("write for example `OBJREF 0x40`, with no `=`");
        }
        if self.program.constants.len() <= MAX_POOL_WORDS {
            self.program.constants.push(Constant { name, value });
        }
    }

    fn main_block(&mut self, block: &Node<'a>) {
        let span = first_child(block).span();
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
        let header = first_child(block);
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
            None => first_child(&header).word(),
        };
        let mut parameters = Vec::new();
        let list = header.child(Rule::parameters);
        if let Some(list) = list.or(header.child(Rule::bad_parameters)) {
            let names = items(Rule::parameter, self.source, list.span());
            parameters.extend(names.map(|name| name.word()).take(MAX_SLOTS));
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

    /// The names that a `.var` block declares.
    fn variable_block(&mut self, block: &Node) -> Vec<Word<'a>> {
        self.check_spelling(first_child(block).word());
        let mut names = Vec::new();
        let mut statements = Statements::within(self.source, lines_of(block), MAX_OPERANDS);
        while let Some(statement) = statements.next(self.report) {
            let (Statement::Instruction(line) | Statement::Print(line)) = &statement else {
                self.report_misplaced_label(statement.span(), VARIABLE_END);
                continue;
            };
            // In `a, b` both are declared, so that their uses give no further errors.
            let is_list = line.mnemonic.text.ends_with(',') && !line.operands.is_empty();
            if is_list {
                let listed = items(Rule::parameter, self.source, line.span());
                names.extend(listed.map(|name| name.word()).take(MAX_OPERANDS));
            } else {
                names.push(line.mnemonic);
            }
            names.truncate(MAX_SLOTS);
            if let Some(extra) = line.operands.first() {
                self.report_text_after_variable(extra.word);
            }
        }
        self.check_end(block, VARIABLE_END);
        names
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
            warning.hint = did_you_mean(first_child(line).text(), DIRECTIVES);
        }
        warning
            .or_hint("code goes between `.main` and `.end-main`, and a comment starts with `//`");
    }

    /// Reports a directive that the grammar takes only so that its block can be read.
    fn check_spelling(&mut self, directive: Word) {
        let mut spellings = DIRECTIVES.iter().chain(&NAPLES_ENDS);
        if !spellings.any(|known| directive.is(known)) {
            unknown_word(self.report, "directive", directive, DIRECTIVES.into_iter());
        }
    }

    fn check_end(&mut self, block: &Node, wanted: End) {
        match block.child(Rule::block_end) {
            Some(end) if first_child(&end).rule() == wanted.rule => {
                self.check_spelling(first_child(&end).word());
            }
            Some(end)
                if wanted.rule == Rule::main_end && first_child(&end).word().is(".endmethod") => {}
            Some(end) => self.report_unopened(&end, Some(wanted)),
            None => {
                let start = first_child(block).span();
                self.report
                    .error(codes::UNCLOSED_BLOCK, start, "this block is never closed")
                    .hint(format!("add `{}` after its last line", wanted.spelling));
            }
        }
    }

    /// `wanted` is the end of the block that is open in its place.
    fn report_unopened(&mut self, end: &Node, wanted: Option<End>) {
        let directive = first_child(end).word();
        let message = format!("`{}` has no open block to close", directive.text);
        let error = self
            .report
            .error(codes::UNOPENED_BLOCK, directive.span, message);
        if let Some(wanted) = wanted {
            error.hint(format!("the open block ends with `{}`", wanted.spelling));
        }
    }

    fn report_misplaced_variables(&mut self, block: &Node) {
        let message = "variables are declared at the start of a method";
        self.report
            .error(codes::MISPLACED, first_child(block).span(), message)
            .hint("put this block just below `.main` or `.method`");
    }

    fn report_misplaced_label(&mut self, label: Span, end: End) {
        self.report
            .error(codes::MISPLACED, label, "code can't stand in this block")
            .hint(format!("perhaps `{}` is missing above it", end.spelling));
    }

    fn report_text_after_variable(&mut self, extra: Word) {
        let message = "a variable is declared by its name alone";
        let error = self.report.error(codes::SYNTAX, extra.span, message);
        error.hint = comment_hint(extra.text, Some(COMMENT));
        error.or_hint(
            "declare one a line: each starts as 0. If this is code, close the block above it",
        );
    }
}

/// What a `.constant` or `.var` block holds, which may be nothing.
fn lines_of(block: &Node) -> Span {
    match block.child(Rule::lines) {
        Some(lines) => lines.span(),
        None => Span::default(),
    }
}
