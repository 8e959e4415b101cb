//! From tokens to methods, statements and expressions.

use std::iter::Peekable;
use std::vec::IntoIter;

use pest_derive::Parser;

use super::expression::{Expression, Term};
use crate::machines::common::spelling::{colon_hint, comment_hint, unknown_word};
use crate::machines::common::{Word, parse};
use crate::machines::intvm::{Entry, InstructionSet, added_meaning};
use crate::source::words::{clip, count};
use crate::source::{Diagnostic, Report, Source, Span};

#[derive(Parser)]
#[grammar = "../grammar/common.pest"]
#[grammar = "../grammar/ijvm.pest"]
pub struct Grammar;

pub const DIRECTIVES: [&str; 4] = [".method", ".args", ".locals", ".define"];
const MAX_NESTING: usize = 200;

pub struct MethodSyntax<'a> {
    pub name: Word<'a>,
    pub arguments: Vec<Expression<'a>>,
    pub locals: Vec<Expression<'a>>,
    pub defines: Vec<(Word<'a>, Expression<'a>)>,
    pub body: Vec<Statement<'a>>,
}

pub enum Statement<'a> {
    Label(Word<'a>),
    Instruction {
        head: Word<'a>,
        entry: &'a Entry,
        operands: Vec<Expression<'a>>,
    },
}

type Token<'a> = (Rule, Word<'a>);

struct Reader<'a, 'r> {
    source: &'a Source,
    set: &'a InstructionSet,
    tokens: Peekable<IntoIter<Token<'a>>>,
    /// The token that was taken last.
    previous: Span,
    methods: Vec<MethodSyntax<'a>>,
    report: &'r mut Report,
}

pub fn read<'a>(
    source: &'a Source,
    set: &'a InstructionSet,
    report: &mut Report,
) -> Vec<MethodSyntax<'a>> {
    let tokens = parse::<Grammar, _>(Rule::program, source, report)
        .filter(|pair| pair.as_rule() != Rule::EOI);
    let tokens: Vec<Token> = tokens
        .map(|pair| {
            (
                pair.as_rule(),
                pair.clone().into_inner().next().unwrap_or(pair).into(),
            )
        })
        .collect();
    let tokens = tokens.into_iter().peekable();
    let mut reader = Reader {
        source,
        set,
        tokens,
        previous: Span::default(),
        methods: Vec::new(),
        report,
    };
    while let Some(token) = reader.take_if(|_| true) {
        if let Err(error) = reader.item(token) {
            reader.report.add(error);
            reader.skip_line();
        }
    }
    reader.methods
}

impl<'a> Reader<'a, '_> {
    fn take_if(&mut self, wanted: impl FnOnce(&Token) -> bool) -> Option<Token<'a>> {
        self.tokens
            .next_if(wanted)
            .inspect(|(_, word)| self.previous = word.span)
    }

    fn take_sign(&mut self, sign: &str) -> Option<Word<'a>> {
        self.take_if(|(rule, word)| *rule == Rule::sign && word.text == sign)
            .map(|token| token.1)
    }

    /// Of the line with the token that was taken last.
    fn line_end(&self) -> usize {
        self.source
            .line_span(self.source.line_at(self.previous.start))
            .end
    }

    fn skip_line(&mut self) {
        let end = self.line_end();
        while self.take_if(|(_, word)| word.span.start < end).is_some() {}
    }

    fn item(&mut self, (rule, word): Token<'a>) -> Result<(), Diagnostic> {
        match rule {
            Rule::directive => return self.directive(word),
            Rule::label => {
                self.check_not_reserved(word, "label");
                self.method(word)?.body.push(Statement::Label(word));
            }
            Rule::name if let Some(entry) = self.set.named(word.text) => {
                let operands = self.operands(word, entry)?;
                self.method(word)?.body.push(Statement::Instruction {
                    head: word,
                    entry,
                    operands,
                });
            }
            Rule::name => {
                let is_spaced_label = self
                    .tokens
                    .peek()
                    .is_some_and(|(_, next)| next.text.starts_with(':'));
                let line_end = self.line_end();
                let is_before_code = self.tokens.peek().is_some_and(|(_, next)| {
                    next.span.start < line_end && self.set.named(next.text).is_some()
                });
                let error = unknown_word(self.report, "instruction", word, self.set.mnemonics());
                if is_spaced_label {
                    error.hint("a label has no blank before its colon");
                } else if added_meaning(word.text).is_some() {
                    error.hint("it is not among the default instructions: name a table that lists it with `--spec FILE`");
                } else if is_before_code {
                    error.or_hint(colon_hint(word));
                }
                self.skip_line();
            }
            Rule::stray => return Err(stray(word)),
            _ => {
                let error = Diagnostic::error(
                    crate::source::codes::UNSORTED,
                    word.span,
                    format!(
                        "`{}` stands where an instruction should start",
                        clip(word.text)
                    ),
                );
                return Err(error.with_hint("has the instruction before it one operand too many?"));
            }
        }
        Ok(())
    }

    fn method(&mut self, word: Word) -> Result<&mut MethodSyntax<'a>, Diagnostic> {
        let outside = || {
            Diagnostic::error(
                crate::source::codes::UNSORTED,
                word.span,
                "this comes before the first method",
            )
            .with_hint("start with `.method main`")
        };
        self.methods.last_mut().ok_or_else(outside)
    }

    fn directive(&mut self, head: Word<'a>) -> Result<(), Diagnostic> {
        if head.is(".method") || head.is(".main") {
            let name = if head.is(".main") {
                Ok(Word {
                    text: "main",
                    ..head
                })
            } else {
                self.name(head, "method")
            };
            let (arguments, locals, defines, body) = Default::default();
            self.methods.push(MethodSyntax {
                name: *name.as_ref().unwrap_or(&head),
                arguments,
                locals,
                defines,
                body,
            });
            if head.is(".main") {
                return Err(Diagnostic::error(
                    crate::source::codes::UNSORTED,
                    head.span,
                    "`.main` is the Mic-1 dialect's spelling",
                )
                .with_hint("write `.method main`, or use `--machine jas`"));
            } else if let Some(bracket) = self.take_sign("(") {
                let hint =
                    "write `.method name`, then `.args N`, where N counts the object reference too";
                return Err(Diagnostic::error(
                    crate::source::codes::UNSORTED,
                    bracket.span,
                    "a method has no list of parameters here",
                )
                .with_hint(hint));
            }
            return name.map(drop);
        }
        if !DIRECTIVES.iter().any(|known| head.is(known)) {
            let error = unknown_word(self.report, "directive", head, DIRECTIVES.into_iter());
            if head.text.to_lowercase().starts_with(".end") {
                error.hint("leave it out: a method lasts until the next `.method`");
            }
            error.or_hint("the directives are .method, .args, .locals and .define");
            self.skip_line();
            return Ok(());
        }
        if !self.method(head)?.body.is_empty() {
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    head.span,
                    format!("`{}` comes after the method's code has begun", head.text),
                )
                .hint("move it up, to just below `.method`");
        }
        if head.is(".define") {
            let name = self.name(head, "constant")?;
            if self.take_sign("=").is_none() {
                self.report
                    .error(
                        crate::source::codes::UNSORTED,
                        name.span,
                        "`=` is missing after this name",
                    )
                    .hint(format!("write `.define {} = 1`", name.text));
            }
            let value = self.expression()?;
            self.method(head)?.defines.push((name, value));
        } else {
            let value = self.expression()?;
            let method = self.method(head)?;
            if head.is(".args") {
                &mut method.arguments
            } else {
                &mut method.locals
            }
            .push(value);
        }
        Ok(())
    }

    fn name(&mut self, head: Word, kind: &str) -> Result<Word<'a>, Diagnostic> {
        let missing = || {
            Diagnostic::error(
                crate::source::codes::UNSORTED,
                head.span,
                format!("`{}` needs the name of a {kind}", head.text),
            )
        };
        let (_, name) = self
            .take_if(|token| token.0 == Rule::name)
            .ok_or_else(missing)?;
        self.check_not_reserved(name, kind);
        Ok(name)
    }

    fn check_not_reserved(&mut self, name: Word, kind: &str) {
        if self.set.named(name.text).is_some() {
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    name.span,
                    format!(
                        "`{}` is an instruction, so it can't name a {kind}",
                        name.text
                    ),
                )
                .hint("choose another name");
        }
    }

    fn operands(&mut self, head: Word, entry: &Entry) -> Result<Vec<Expression<'a>>, Diagnostic> {
        let mut operands = Vec::new();
        for index in 0..entry.operands.len() {
            if index > 0 && self.take_sign(",").is_none() {
                let placeholders: Vec<_> = entry
                    .operands
                    .iter()
                    .map(|operand| operand.placeholder())
                    .collect();
                let message = format!(
                    "`{}` takes {}, with a comma between",
                    head.text,
                    count(placeholders.len(), "operand")
                );
                let hint = format!(
                    "write `{} {}`: without the comma, `1 -1` is one subtraction",
                    entry.mnemonic,
                    placeholders.join(", ")
                );
                return Err(Diagnostic::error(
                    crate::source::codes::UNSORTED,
                    head.span.to(self.previous),
                    message,
                )
                .with_hint(hint));
            }
            operands.push(self.expression()?);
        }
        Ok(operands)
    }

    fn expression(&mut self) -> Result<Expression<'a>, Diagnostic> {
        let start = self
            .tokens
            .peek()
            .map_or(self.previous, |token| token.1.span);
        let mut terms = Vec::new();
        self.sum(&mut terms, 0)?;
        Ok(Expression {
            span: start.to(self.previous),
            terms,
        })
    }

    fn sum(&mut self, terms: &mut Vec<Term<'a>>, nesting: usize) -> Result<(), Diagnostic> {
        self.factor(terms, nesting)?;
        while let Some(sign) = self.take_sign("+").or_else(|| self.take_sign("-")) {
            self.factor(terms, nesting)?;
            terms.push(if sign.text == "+" {
                Term::Add
            } else {
                Term::Subtract
            });
        }
        Ok(())
    }

    fn factor(&mut self, terms: &mut Vec<Term<'a>>, nesting: usize) -> Result<(), Diagnostic> {
        let set = self.set;
        if nesting > MAX_NESTING {
            return Err(Diagnostic::error(
                crate::source::codes::UNSORTED,
                self.previous,
                format!("an expression can be nested only {MAX_NESTING} deep"),
            ));
        } else if self.take_sign("-").is_some() {
            self.factor(terms, nesting + 1)?;
            terms.push(Term::Negate);
        } else if let Some(bracket) = self.take_sign("(") {
            self.sum(terms, nesting + 1)?;
            self.take_sign(")").ok_or_else(|| {
                Diagnostic::error(
                    crate::source::codes::UNSORTED,
                    bracket.span,
                    "this bracket is never closed",
                )
            })?;
        } else if let Some((_, number)) = self.take_if(|token| token.0 == Rule::number) {
            terms.push(Term::Number(number));
        } else if let Some((_, name)) =
            self.take_if(|(rule, word)| *rule == Rule::name && set.named(word.text).is_none())
        {
            terms.push(Term::Name(name));
        } else if let Some((_, word)) = self.take_if(|token| token.0 == Rule::stray) {
            return Err(stray(word));
        } else {
            let message = format!(
                "a number or a name is missing after `{}`",
                self.source.slice(self.previous)
            );
            return Err(
                Diagnostic::error(crate::source::codes::UNSORTED, self.previous, message)
                    .with_hint("operands are made of numbers, names, `+`, `-` and brackets"),
            );
        }
        Ok(())
    }
}

fn stray(word: Word) -> Diagnostic {
    let characters: Vec<char> = word.text.chars().take(3).collect();
    let span = Span::new(word.span.start, word.span.start + characters[0].len_utf8());
    let hint = comment_hint(word.text, Some("//")).unwrap_or_else(|| match characters[..] {
        ['\'', character, '\''] => {
            format!("write a character as its code: {}", u32::from(character))
        }
        ['*' | '/', ..] => "expressions have only `+` and `-`".into(),
        _ => "names are made of the letters a to z, digits and `_`".into(),
    });
    Diagnostic::error(
        crate::source::codes::UNSORTED,
        span,
        format!("`{}` has no meaning in IJVM", characters[0]),
    )
    .with_hint(hint)
}
