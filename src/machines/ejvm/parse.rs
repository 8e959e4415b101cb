//! From text to blocks and methods.

use pest_derive::Parser;

use crate::machines::common::spelling::{comment_hint, unknown_word};
use crate::machines::common::{Block, Line, MethodText, OpenBlocks, Word, parse};
use crate::source::pasted::DASHES;
use crate::source::{Report, Source};

#[derive(Parser)]
#[grammar = "../grammar/common.pest"]
#[grammar = "../grammar/ejvm.pest"]
struct Grammar;

pub const DIRECTIVES: [&str; 9] = [
    ".program",
    ".constants",
    ".end-constants",
    ".errors",
    ".end-errors",
    ".method",
    ".end-method",
    ".vars",
    ".end-vars",
];

const CONSTANTS: Block = Block(".end-constants");
const ERRORS: Block = Block(".end-errors");
const METHOD: Block = Block(".end-method");
const VARIABLES: Block = Block(".end-vars");

#[derive(Default)]
pub struct Syntax<'a> {
    pub title: Option<Word<'a>>,
    pub constants: Vec<Vec<Word<'a>>>,
    pub errors: Vec<Vec<Word<'a>>>,
    pub methods: Vec<MethodText<'a>>,
}

struct Reader<'a, 'r> {
    syntax: Syntax<'a>,
    open: OpenBlocks,
    report: &'r mut Report,
}

pub fn read<'a>(source: &'a Source, report: &mut Report) -> Syntax<'a> {
    let items = parse::<Grammar, _>(Rule::program, source, report);
    let mut reader = Reader {
        syntax: Syntax::default(),
        open: OpenBlocks::default(),
        report,
    };
    for item in items {
        let (rule, whole) = (item.as_rule(), Word::from(item.clone()));
        let words: Vec<Word> = item.into_inner().map(Word::from).collect();
        match rule {
            Rule::title => reader.title(whole, words[0]),
            Rule::header => reader.open_method(whole, words[0], &words[1..]),
            Rule::label => reader.code(whole, Line::Label(words[0])),
            Rule::statement if whole.text.starts_with('.') => reader.directive(whole, &words),
            Rule::statement => reader.statement(whole, words),
            _ => {}
        }
    }
    reader.open.close_all(reader.report);
    reader.syntax
}

impl<'a> Reader<'a, '_> {
    fn title(&mut self, whole: Word, name: Word<'a>) {
        if self.syntax.title.is_some() {
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    whole.span,
                    "the program has a name already",
                )
                .hint("a file holds one `.program`");
        } else if !name.text.starts_with(char::is_alphabetic) {
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    whole.span,
                    "the program needs a name that starts with a letter",
                )
                .hint("write `.program My Homework`");
        }
        self.syntax.title.get_or_insert(name);
    }

    fn open_method(&mut self, whole: Word, name: Word<'a>, parameters: &[Word<'a>]) {
        self.open.open_at_top(METHOD, whole, self.report);
        self.syntax.methods.push(MethodText::new(name, parameters));
    }

    fn directive(&mut self, whole: Word<'a>, words: &[Word<'a>]) {
        let head = words[0];
        let name = head.text.to_lowercase();
        // A foreign spelling is reported and then understood, or every line of its block would be an error too.
        if name == ".main" {
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    head.span,
                    "eJVM has no `.main`",
                )
                .hint("write `.method main()`, and close it with `.end-method`");
            return self.open_method(
                whole,
                Word {
                    text: "main",
                    ..head
                },
                &[],
            );
        } else if !DIRECTIVES.contains(&&*name) {
            unknown_word(self.report, "directive", head, DIRECTIVES.into_iter());
        } else if let Some(extra) = words.get(1).filter(|_| name != ".method") {
            let hint = comment_hint(extra.text, Some(";"))
                .unwrap_or("put what follows on a line of its own".into());
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    extra.span,
                    format!("`{name}` stands alone on its line"),
                )
                .hint(hint);
        }
        match &*name.replace(DASHES, "-") {
            ".method" => self.malformed_header(whole, words),
            ".constants" | ".constant" => self.open.open_at_top(CONSTANTS, head, self.report),
            ".errors" | ".error" => self.open.open_at_top(ERRORS, head, self.report),
            ".vars" | ".var" => {
                let method = self
                    .syntax
                    .methods
                    .last()
                    .filter(|_| self.open.innermost() == Some(METHOD));
                self.open
                    .open_variables(VARIABLES, head, method, self.report);
            }
            ".end-constants" | ".end-constant" => self.open.close(CONSTANTS, head, self.report),
            ".end-errors" | ".end-error" => self.open.close(ERRORS, head, self.report),
            ".end-method" | ".end-main" => self.open.close(METHOD, head, self.report),
            ".end-vars" | ".end-var" => self.open.close(VARIABLES, head, self.report),
            _ => {}
        }
    }

    fn malformed_header(&mut self, whole: Word<'a>, words: &[Word<'a>]) {
        let name = words.get(1).unwrap_or(&words[0]);
        let name = Word {
            text: name.text.split('(').next().unwrap_or_default(),
            ..*name
        };
        let usual = "write `.method name()`, or `.method name(first, second)`";
        let hint = words
            .iter()
            .find_map(|word| comment_hint(word.text, Some(";")))
            .unwrap_or(usual.into());
        self.report
            .error(
                crate::source::codes::UNSORTED,
                whole.span,
                "a method's name is followed by its parameters in round brackets",
            )
            .hint(hint);
        // Taken as parameters, or each use of them would be an error too.
        let parameters = words
            .iter()
            .skip(2)
            .take_while(|word| word.text.chars().all(char::is_alphanumeric));
        self.open_method(whole, name, &parameters.copied().collect::<Vec<_>>());
    }

    fn statement(&mut self, whole: Word, words: Vec<Word<'a>>) {
        if let Some(hint) = comment_hint(whole.text, Some(";")) {
            return self
                .report
                .error(
                    crate::source::codes::UNSORTED,
                    whole.span,
                    "this is not an instruction or a directive",
                )
                .hint(hint);
        }
        match (self.open.innermost(), self.syntax.methods.last_mut()) {
            (Some(CONSTANTS), _) => self.syntax.constants.push(words),
            (Some(ERRORS), _) => self.syntax.errors.push(words),
            (Some(VARIABLES), Some(method)) => method.declare_local(&words, ";", self.report),
            // The block itself has been reported.
            (Some(VARIABLES), None) => {}
            _ => self.code(whole, Line::Instruction(words)),
        }
    }

    fn code(&mut self, whole: Word, line: Line<'a>) {
        match (self.open.innermost(), self.syntax.methods.last_mut()) {
            (Some(METHOD), Some(method)) => method.body.push(line),
            _ => self
                .report
                .error(
                    crate::source::codes::UNSORTED,
                    whole.span,
                    "code belongs in the body of a method",
                )
                .hint("put it between `.method main()` and `.end-method`"),
        }
    }
}
