//! From text to the syntax tree, by `grammar/mal.pest`, a line at a time.

mod expression;
mod parts;

use pest::Parser;
use pest_derive::Parser;

use self::parts::PartsReader;
use super::dialect::Dialect;
use super::microinstruction::STORE_WORDS;
use super::syntax::{Fix, Microprogram, Statement};
use crate::machines::common::numbers::parse_digits;
use crate::machines::common::{self, Word};
use crate::source::words::{clip, did_you_mean};
use crate::source::{Report, Source, Span, codes};

/// MMV's directives.
pub const DIRECTIVES: [&str; 2] = [".label", ".default"];

/// Of a line without its comment. The grammar's tree is many times the size of its text.
const MAX_LINE_BYTES: usize = 2000;

/// Far more than the store has words for.
const MAX_LABELS: usize = 8 * STORE_WORDS;

#[derive(Parser)]
#[grammar = "../grammar/common.pest"]
#[grammar = "../grammar/mal.pest"]
struct Grammar;

type Node<'a> = common::Node<'a, Rule>;

/// Reads a whole source. The tree has every line that could be made out, also after errors.
pub fn parse<'a>(source: &'a Source, dialect: Dialect, report: &mut Report) -> Microprogram<'a> {
    let mut reader = Reader::new(dialect, report);
    for line in source.lines() {
        let span = source.line_span(line);
        reader.read_line(source.slice(span), span.start);
        if let Some(message) = reader.excess() {
            reader.report.error(codes::LIMIT_EXCEEDED, span, message);
            return reader.program;
        }
    }
    if let Some(label) = reader.labels.last() {
        let message = format!("no microinstruction follows `{}`", clip(label.text));
        reader.report.error(codes::MISPLACED, label.span, message);
    }
    reader.program
}

/// Reads one microinstruction that has no label, unless it has a mistake.
pub fn parse_statement(text: &str, dialect: Dialect) -> Option<Statement<'_>> {
    let mut report = Report::default();
    let mut reader = Reader::new(dialect, &mut report);
    reader.read_line(text, 0);
    let statement = reader.program.statements.pop()?;
    (!report.has_errors()).then_some(statement)
}

struct Reader<'a, 'r> {
    dialect: Dialect,
    report: &'r mut Report,
    program: Microprogram<'a>,
    /// Those that the next microinstruction will bear.
    labels: Vec<Word<'a>>,
    label_count: usize,
}

impl<'a, 'r> Reader<'a, 'r> {
    fn new(dialect: Dialect, report: &'r mut Report) -> Self {
        Self {
            dialect,
            report,
            program: Microprogram::default(),
            labels: Vec::new(),
            label_count: 0,
        }
    }

    /// What there is too much of, if anything.
    fn excess(&self) -> Option<String> {
        if self.program.statements.len() > STORE_WORDS {
            return Some(format!(
                "the control store is full: it has {STORE_WORDS} words"
            ));
        }
        if self.label_count > MAX_LABELS {
            return Some(format!("there are more than {MAX_LABELS} labels"));
        }
        None
    }

    fn read_line(&mut self, text: &'a str, offset: usize) {
        let code_length = text.find(self.dialect.comment()).unwrap_or(text.len());
        if text[..code_length].trim().is_empty() {
            return;
        }
        if code_length > MAX_LINE_BYTES {
            let message = "this line is far too long for one microinstruction";
            let span = Span::new(offset, offset + code_length);
            self.report.error(codes::LIMIT_EXCEEDED, span, message);
            return;
        }
        let rule = match self.dialect {
            Dialect::Mmv => Rule::mmv_line,
            Dialect::Aarhus => Rule::aarhus_line,
        };
        let mut pairs = Grammar::parse(rule, text).expect("the grammar takes any line");
        let pair = pairs.next().expect("a line is one pair");
        let line = Node { pair, offset };
        for item in line.children() {
            match item.rule() {
                Rule::fix => self.read_fix(&item),
                Rule::default => self.read_default(&item),
                Rule::mmv_label if self.is_misspelt_directive(&item, &line) => return,
                Rule::mmv_label | Rule::aarhus_label => self.read_label(&item),
                Rule::mmv_parts | Rule::aarhus_parts => {
                    let statement = PartsReader::read(&item, self.dialect, self.report);
                    self.add(statement);
                }
                _ => {}
            }
        }
        // In MMV a label alone takes a cycle.
        if self.dialect == Dialect::Mmv
            && let Some(label) = self.labels.last()
        {
            self.add(Statement {
                span: label.span,
                ..Statement::default()
            });
        }
    }

    fn add(&mut self, mut statement: Statement<'a>) {
        statement.labels = std::mem::take(&mut self.labels);
        self.program.statements.push(statement);
    }

    /// A label may start with a dot, so a word is taken for a directive only on a line that is wrong anyway.
    fn is_misspelt_directive(&mut self, label: &Node, line: &Node) -> bool {
        let name = first_name(label);
        let parts = line.child(Rule::mmv_parts);
        let has_bad_part = parts.is_some_and(|parts| parts.child(Rule::bad_part).is_some());
        if !name.text.starts_with('.') || !has_bad_part {
            return false;
        }
        let message = format!("unknown directive `{}`", clip(name.text));
        let hint = did_you_mean(name.text, DIRECTIVES);
        self.report
            .error(codes::UNKNOWN_DIRECTIVE, name.span, message)
            .hint(hint.unwrap_or("the directives are `.label` and `.default`".into()));
        true
    }

    fn read_label(&mut self, node: &Node<'a>) {
        let label = first_name(node);
        if self.dialect == Dialect::Mmv
            && let Some(colon) = node.child(Rule::colon)
        {
            let hint = format!("write just `{}`, and then the parts", clip(label.text));
            self.report
                .error(codes::SYNTAX, colon.span(), "a label has no colon in MAL")
                .hint(hint);
        }
        check_label(label, self.dialect, self.report);
        if let Some(address) = names(node).nth(1) {
            self.fix(label, address);
        }
        self.labels.push(label);
        self.label_count += 1;
    }

    fn read_fix(&mut self, node: &Node<'a>) {
        let mut names = names(node);
        let (Some(label), Some(address)) = (names.next(), names.next()) else {
            let message = "`.label` takes a name and an address";
            self.report
                .error(codes::SYNTAX, trimmed(node).span, message)
                .hint("write it as in `.label iadd 0x60`");
            return;
        };
        check_label(label, self.dialect, self.report);
        self.fix(label, address);
        self.label_count += 1;
    }

    fn fix(&mut self, label: Word<'a>, number: Word) {
        if let Some(address) = read_address(number, self.dialect, self.report) {
            self.program.fixes.push(Fix {
                label,
                address,
                span: label.span.to(number.span),
            });
        }
    }

    fn read_default(&mut self, node: &Node<'a>) {
        let mut statement = match node.child(Rule::mmv_parts) {
            Some(parts) => PartsReader::read(&parts, self.dialect, self.report),
            None => Statement::default(),
        };
        statement.span = trimmed(node).span;
        self.program.default = Some(statement);
    }
}

/// A node's text without the blanks that the grammar skipped after it.
fn trimmed<'a>(node: &Node<'a>) -> Word<'a> {
    let text = node.text().trim_end();
    let start = node.span().start;
    Word {
        text,
        span: Span::new(start, start + text.len()),
    }
}

fn names<'a>(node: &Node<'a>) -> impl Iterator<Item = Word<'a>> + use<'a> {
    let names = node.children().filter(|child| child.rule() == Rule::name);
    names.map(|name| name.word())
}

fn first_name<'a>(node: &Node<'a>) -> Word<'a> {
    names(node).next().expect("the rule has a name in it")
}

/// Reports a word that the language keeps for itself.
fn check_label(label: Word, dialect: Dialect, report: &mut Report) {
    let is_reserved_in_mmv = |text: &str| Grammar::parse(Rule::mmv_reserved, text).is_ok();
    let is_reserved = match dialect {
        Dialect::Mmv => is_reserved_in_mmv(label.text),
        Dialect::Aarhus => {
            let is_own_word = ["empty", "halt", "inv"].iter().any(|word| label.is(word));
            let is_mmv_word = label.is("nop") || label.is("not");
            let is_shared = is_reserved_in_mmv(&label.text.to_uppercase())
                || is_reserved_in_mmv(&label.text.to_lowercase());
            is_own_word || (is_shared && !is_mmv_word)
        }
    };
    if !is_reserved {
        return;
    }
    let message = format!("`{}` can't be a label", clip(label.text));
    let hint = if label.is("MBR") {
        "to jump to the opcode in MBR, write `goto (MBR)`"
    } else {
        "it is a register, a keyword or a number: choose another name"
    };
    report
        .error(codes::BAD_NAME, label.span, message)
        .hint(hint);
}

/// An address in the control store. MMV takes only hex.
fn read_address(number: Word, dialect: Dialect, report: &mut Report) -> Option<u16> {
    let text = number.text;
    let value = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => parse_digits(digits, 16),
        None if dialect == Dialect::Aarhus => parse_digits(text, 10),
        None => None,
    };
    let Some(value) = value else {
        let message = format!("`{}` is no address", clip(text));
        report
            .error(codes::BAD_NUMBER, number.span, message)
            .hint("write it in hex, as in `0x60`");
        return None;
    };
    if value >= STORE_WORDS as i64 {
        let message = format!("{} is past the end of the control store", clip(text));
        report
            .error(codes::OUT_OF_RANGE, number.span, message)
            .hint("the last address is 0x1FF");
        return None;
    }
    Some(value as u16)
}
