//! From text to a syntax tree, by `grammar/ejvm.pest`. Every mistake of form is reported here.

mod declarations;
mod directives;
mod methods;
mod tokens;

use pest_derive::Parser;

pub use self::directives::DIRECTIVES;
pub use self::tokens::{is_name, number};
use super::limits::MAX_COUNT;
use super::syntax::Program;
use crate::machines::common::Items;
use crate::machines::common::spelling::comment_hint;
use crate::source::{Report, Source, Span, codes};

/// What starts a comment.
pub const COMMENT: &str = ";";

/// Of one kind of declaration, and of the words of a line. A program a little over eJVM's limits
/// still has all its mistakes told, and one far over them costs no memory.
const MAX_KEPT: usize = 4 * MAX_COUNT;

/// The parser that pest makes of the grammar.
#[derive(Parser)]
#[grammar = "../grammar/common.pest"]
#[grammar = "../grammar/ejvm.pest"]
pub struct Grammar;

type Node<'a> = crate::machines::common::Node<'a, Rule>;

/// Reads a whole file, whatever mistakes it has.
pub fn parse<'a>(source: &'a Source, report: &mut Report) -> Program<'a> {
    let mut builder = TreeBuilder {
        source,
        report,
        program: Program::default(),
    };
    let whole_file = Span::new(0, source.text.len());
    builder.for_each(Rule::part, whole_file, TreeBuilder::part);
    builder.program
}

struct TreeBuilder<'a, 'r> {
    source: &'a Source,
    report: &'r mut Report,
    program: Program<'a>,
}

impl<'a> TreeBuilder<'a, '_> {
    /// Reads a stretch as matches of one rule, and hands on what each of them holds.
    fn for_each(&mut self, rule: Rule, span: Span, mut read: impl FnMut(&mut Self, Node<'a>)) {
        for item in Items::<Grammar, Rule>::within(rule, self.source, span) {
            match item {
                Ok(item) => {
                    if let Some(content) = item.children().next() {
                        read(self, content);
                    }
                }
                Err(error) => {
                    self.report.add(error);
                }
            }
        }
    }

    fn part(&mut self, part: Node<'a>) {
        match part.rule() {
            Rule::constants_block => self.constants_block(&part),
            Rule::errors_block => self.errors_block(&part),
            Rule::method => self.method(&part),
            Rule::constants_end | Rule::errors_end | Rule::method_end | Rule::vars_end => {
                self.unopened_block(&part, None);
            }
            _ => self.other_line(&part),
        }
    }

    /// A line that is not what the block around it is for.
    fn other_line(&mut self, line: &Node<'a>) {
        match line.rule() {
            Rule::title => self.title(line),
            Rule::stray_directive => self.stray_directive(line),
            Rule::vars_block => {
                self.misplaced_variables(&child(line, Rule::vars_start));
                self.vars_block(line, &mut Vec::new());
            }
            Rule::label | Rule::instruction => {
                let message = "code belongs in the body of a method";
                self.report
                    .error(codes::MISPLACED, line.span(), message)
                    .hint("put it between `.method main()` and `.end-method`");
            }
            Rule::foreign_comment => {
                let message = "this is not an instruction or a directive";
                let error = self.report.error(codes::SYNTAX, line.span(), message);
                error.hint = comment_hint(line.text(), Some(COMMENT));
            }
            Rule::stray_comma => {
                self.report
                    .error(codes::SYNTAX, line.span(), "stray comma")
                    .hint("remove it: a comma stands only between parameters or operands");
            }
            rule => unreachable!("the grammar has no line that is a {rule:?}"),
        }
    }

    fn title(&mut self, title: &Node<'a>) {
        if self.program.title.is_some() {
            let message = "the program has a name already";
            self.report
                .error(codes::DUPLICATE_NAME, title.span(), message)
                .hint("a file holds one `.program`");
            return;
        }
        let name = child(title, Rule::title_text).word();
        if !name.text.starts_with(char::is_alphabetic) {
            let message = "the program needs a name that starts with a letter";
            self.report
                .error(codes::BAD_NAME, title.span(), message)
                .hint("write `.program My Homework`");
        }
        self.check_length(name.span, name.text, "the program's name");
        self.program.title = Some(name);
    }

    /// Whether a list of this many declarations may have another.
    fn has_room(&mut self, declared: usize) -> bool {
        if declared >= MAX_KEPT {
            self.program.is_cut_short = true;
        }
        declared < MAX_KEPT
    }
}

/// A child that the grammar always gives a node.
fn child<'a>(node: &Node<'a>, rule: Rule) -> Node<'a> {
    node.child(rule).expect("the grammar requires this child")
}
