//! From text to constants and methods.

use pest_derive::Parser;

use crate::machines::common::spelling::unknown_word;
use crate::machines::common::{Block, Line, MethodText, OpenBlocks, Word, parse};
use crate::source::pasted::DASHES;
use crate::source::words::did_you_mean;
use crate::source::{Report, Source};

#[derive(Parser)]
#[grammar = "../grammar/common.pest"]
#[grammar = "../grammar/jas.pest"]
struct Grammar;

pub const DIRECTIVES: [&str; 8] = [
    ".constant",
    ".end-constant",
    ".main",
    ".end-main",
    ".method",
    ".end-method",
    ".var",
    ".end-var",
];

const CONSTANTS: Block = Block(".end-constant");
const MAIN: Block = Block(".end-main");
const METHOD: Block = Block(".end-method");
const VARIABLES: Block = Block(".end-var");

#[derive(Default)]
pub struct Syntax<'a> {
    pub constants: Vec<Vec<Word<'a>>>,
    pub methods: Vec<MethodText<'a>>,
    /// Which of the methods is the main program.
    pub main: Option<usize>,
}

struct Reader<'a, 'r> {
    syntax: Syntax<'a>,
    has_had_constants: bool,
    /// One warning serves for all the lines up to the next method.
    is_in_stray_text: bool,
    open: OpenBlocks,
    report: &'r mut Report,
}

pub fn read<'a>(source: &'a Source, report: &mut Report) -> Syntax<'a> {
    let items = parse::<Grammar, _>(Rule::program, source, report);
    let mut reader = Reader {
        syntax: Syntax::default(),
        has_had_constants: false,
        is_in_stray_text: false,
        open: OpenBlocks::default(),
        report,
    };
    for item in items {
        let (rule, whole) = (item.as_rule(), Word::from(item.clone()));
        let words: Vec<Word> = item.into_inner().map(Word::from).collect();
        match rule {
            Rule::header => {
                reader.open_method(METHOD, whole, MethodText::new(words[0], &words[1..]))
            }
            Rule::label => reader.code(whole, Line::Label(words[0])),
            Rule::statement if whole.text.starts_with('.') => reader.directive(whole, words[0]),
            Rule::statement => reader.statement(whole, words),
            _ => {}
        }
    }
    reader.open.close_all(reader.report);
    reader.syntax
}

impl<'a> Reader<'a, '_> {
    fn open_method(&mut self, block: Block, opener: Word, method: MethodText<'a>) {
        self.open.open_at_top(block, opener, self.report);
        self.syntax.methods.push(method);
        self.is_in_stray_text = false;
    }

    fn directive(&mut self, whole: Word<'a>, head: Word<'a>) {
        let name = head.text.to_lowercase();
        let is_foreign = [".vars", ".end-vars", ".constants", ".end-constants"].contains(&&*name);
        if !DIRECTIVES.contains(&&*name) {
            if self.open.innermost().is_none() && !is_foreign {
                return self.stray(whole, did_you_mean(head.text, DIRECTIVES));
            }
            unknown_word(self.report, "directive", head, DIRECTIVES.into_iter());
        }
        match name.replace(DASHES, "-").trim_end_matches('s') {
            ".constant" => {
                if self.has_had_constants || !self.syntax.methods.is_empty() {
                    self.report
                        .error(
                            crate::source::codes::UNSORTED,
                            head.span,
                            "constants are declared in one block, before main and every method",
                        )
                        .hint("move these up");
                }
                self.has_had_constants = true;
                self.open.open_at_top(CONSTANTS, head, self.report);
            }
            ".main" => {
                if self
                    .syntax
                    .main
                    .replace(self.syntax.methods.len())
                    .is_some()
                {
                    self.report.error(
                        crate::source::codes::UNSORTED,
                        head.span,
                        "the program has a `.main` already",
                    );
                }
                self.open_method(
                    MAIN,
                    head,
                    MethodText::new(
                        Word {
                            text: "main",
                            ..head
                        },
                        &[],
                    ),
                );
            }
            ".method" => {
                self.report
                    .error(
                        crate::source::codes::UNSORTED,
                        whole.span,
                        "this method's header can't be read",
                    )
                    .hint("write `.method name(first, second)`");
                self.open_method(METHOD, whole, MethodText::new(head, &[]));
            }
            ".var" => {
                let method = self
                    .syntax
                    .methods
                    .last()
                    .filter(|_| matches!(self.open.innermost(), Some(MAIN | METHOD)));
                self.open
                    .open_variables(VARIABLES, head, method, self.report);
            }
            closer => {
                if let Some(block) = [CONSTANTS, MAIN, METHOD, VARIABLES]
                    .into_iter()
                    .find(|block| block.0 == closer)
                {
                    self.open.close(block, head, self.report);
                }
            }
        }
    }

    fn statement(&mut self, whole: Word, words: Vec<Word<'a>>) {
        if whole.text.starts_with('#') && !words[0].is("#print") {
            return self
                .report
                .warning(
                    crate::source::codes::UNSORTED,
                    whole.span,
                    "this line is ignored",
                )
                .hint("only `#print` starts with `#`; a comment starts with `//`");
        }
        match (self.open.innermost(), self.syntax.methods.last_mut()) {
            (Some(CONSTANTS), _) => self.syntax.constants.push(words),
            (Some(VARIABLES), Some(method)) => method.declare_local(&words, "//", self.report),
            // The block itself has been reported.
            (Some(VARIABLES), None) => {}
            _ => self.code(whole, Line::Instruction(words)),
        }
    }

    fn code(&mut self, whole: Word, line: Line<'a>) {
        match (self.open.innermost(), self.syntax.methods.last_mut()) {
            (Some(MAIN | METHOD), Some(method)) => method.body.push(line),
            (Some(Block(closer)), _) => self
                .report
                .error(
                    crate::source::codes::UNSORTED,
                    whole.span,
                    "code can't stand in this block",
                )
                .hint(format!("is `{closer}` missing above it?")),
            (None, _) => self.stray(whole, None),
        }
    }

    fn stray(&mut self, text: Word, hint: Option<String>) {
        if std::mem::replace(&mut self.is_in_stray_text, true) {
            return;
        }
        let hint = hint.unwrap_or(
            "code goes between `.main` and `.end-main`, and a comment starts with `//`".into(),
        );
        self.report
            .warning(
                crate::source::codes::UNSORTED,
                text.span,
                "this text is outside every block, so it is ignored",
            )
            .hint(hint);
    }
}
