//! From text to ops. EWVM has no executable format, so these are its image.

use std::collections::HashMap;
use std::rc::Rc;

use pest_derive::Parser;

use super::op::{Kind, MNEMONICS, Op};
use super::state::Code;
use super::strings::pack;
use crate::machines::common::spelling::{colon_hint, comment_hint, unknown_word};
use crate::machines::common::{Word, parse};
use crate::model::{Listing, Program, Site, Symbol};
use crate::source::words::{clip, quoted};
use crate::source::{Rejection, Report, Source, Span};

#[derive(Parser)]
#[grammar = "../grammar/common.pest"]
#[grammar = "../grammar/ewvm.pest"]
struct Grammar;

struct Assembler<'a> {
    source: &'a Source,
    ops: Vec<Op>,
    sites: crate::model::Sites,
    literals: Vec<u16>,
    texts: HashMap<usize, String>,
    /// By name in lower case.
    labels: HashMap<String, (Word<'a>, usize)>,
    references: Vec<(usize, Word<'a>)>,
    /// Sorted. After one mistake the rest of its line is misread, so a line gets one error.
    lines_with_errors: Vec<usize>,
    report: Report,
}

pub fn assemble(source: Source) -> Result<Program, Rejection> {
    let mut report = Report::default();
    let items = parse::<Grammar, _>(Rule::program, &source, &mut report);
    let (ops, sites, literals, texts, labels, references, lines_with_errors) = Default::default();
    let mut assembler = Assembler {
        source: &source,
        ops,
        sites,
        literals,
        texts,
        labels,
        references,
        lines_with_errors,
        report,
    };
    for item in items {
        let (rule, whole) = (item.as_rule(), Word::from(item.clone()));
        let parts: Vec<(Rule, Word)> = item
            .into_inner()
            .map(|part| (part.as_rule(), part.into()))
            .collect();
        match rule {
            Rule::label => assembler.label(parts[0].1),
            Rule::instruction | Rule::glued => assembler.instruction(whole, &parts),
            Rule::stray => assembler.stray(whole),
            _ => {}
        }
    }
    assembler.resolve_labels();

    let Assembler {
        mut ops,
        mut sites,
        literals,
        texts,
        labels,
        report,
        ..
    } = assembler;
    let mut labels: Vec<_> = labels.into_values().collect();
    labels.sort_by_key(|(name, _)| name.span.start);
    let symbols = labels
        .iter()
        .map(|&(name, instruction)| Symbol {
            name: name.text.into(),
            method: None,
            instruction: crate::model::InstructionId::new(instruction),
        })
        .collect();
    let warnings = report.finish(&source)?;
    sites.push_past_end(crate::model::Address::new(ops.len()));
    ops.push(Op {
        kind: Kind::End,
        number: 0.0,
        index: 0,
    });
    let listing = Rc::new(Listing::new(source, false, sites, symbols));
    let image = Box::new(Rc::new(Code {
        ops,
        literals,
        texts,
        listing: listing.clone(),
    }));
    Ok(Program {
        title: None,
        listing,
        warnings,
        lints: Vec::new(),
        image,
        executable: None,
    })
}

impl<'a> Assembler<'a> {
    fn label(&mut self, name: Word<'a>) {
        if let Some((first, _)) = self
            .labels
            .insert(name.text.to_lowercase(), (name, self.ops.len()))
        {
            let message = format!(
                "the label `{}` is defined twice, and this one wins",
                clip(name.text)
            );
            let line = self.source.line_at(first.span.start);
            self.report
                .warning(crate::source::codes::UNSORTED, name.span, message)
                .hint(format!(
                    "no jump will reach the one on line {line}: number your labels"
                ));
        }
    }

    fn instruction(&mut self, whole: Word, parts: &[(Rule, Word<'a>)]) {
        let (class, head) = parts[0];
        let (mnemonic, kind) = MNEMONICS
            .into_iter()
            .find(|(name, _)| head.is(name))
            .unwrap_or(("NOP", Kind::Nop));
        let mut op = Op {
            kind,
            number: 0.0,
            index: 0,
        };
        let mut text = mnemonic.to_owned();
        for &(rule, operand) in &parts[1..] {
            text += if text.len() == mnemonic.len() {
                " "
            } else {
                ", "
            };
            text += &if rule == Rule::string {
                quoted(&string_text(operand))
            } else {
                operand.text.into()
            };
        }
        match parts[1..] {
            [] if class != Rule::takes_nothing => {
                return self.missing_operand(class, head, mnemonic);
            }
            [(Rule::name, label)] => self.references.push((self.ops.len(), label)),
            [(Rule::string, string)] => {
                let text = string_text(string);
                op.number = text.encode_utf16().count() as f64;
                op.index =
                    pack(&mut self.literals, &text.encode_utf16().collect::<Vec<_>>()) as i64;
                self.texts.insert(self.ops.len(), text);
            }
            [(_, first), ..] => {
                op.number = first.text.parse().unwrap_or(0.0);
                op.index = parts[parts.len() - 1].1.text.parse::<f64>().unwrap_or(0.0) as i64;
            }
            [] => {}
        }
        self.sites.push_written(whole.span, &text);
        self.ops.push(op);
    }

    /// Whether this is the first error of its line.
    fn claim_line(&mut self, span: Span) -> bool {
        let line = self.source.line_at(span.start);
        let is_first = self.lines_with_errors.last() != Some(&line.number());
        self.lines_with_errors.push(line.number());
        is_first
    }

    fn missing_operand(&mut self, class: Rule, head: Word, mnemonic: &str) {
        let line = self.source.line_span(self.source.line_at(head.span.start));
        let after = self.source.slice(Span::new(head.span.end, line.end));
        if after.starts_with(|next: char| next.is_alphabetic() || next == '_') {
            return self.stray(Word {
                text: after,
                span: Span::new(head.span.end, head.span.end + after.len()),
            });
        }
        let starts_with_digit = after
            .trim_start()
            .starts_with(|first: char| first.is_ascii_digit());
        let (needs, hint) = match (class, mnemonic) {
            (_, "DUP" | "POP" | "COPY") => {
                ("a count", format!("write `{mnemonic} 1` for one value"))
            }
            (_, "PUSHS") if starts_with_digit => (
                "a text in double quotes",
                "push a number with PUSHI or PUSHF".into(),
            ),
            (Rule::takes_string, _) if after.trim_start().starts_with('"') => (
                "a text in double quotes",
                "the closing `\"` is missing".into(),
            ),
            (Rule::takes_string, _) => (
                "a text in double quotes",
                "the text ends at the next `\"`".into(),
            ),
            (Rule::takes_real, _) => (
                "a number",
                "write digits on both sides of the point, as in 0.5".into(),
            ),
            (Rule::takes_label, _) => ("a label", "a label is made of letters and digits".into()),
            (Rule::takes_range, _) => (
                "two integers with a comma between",
                "write `CHECK 0, 9`".into(),
            ),
            _ => (
                "an integer",
                format!("write for example `{mnemonic} 0`, with no blank after a sign"),
            ),
        };
        if self.claim_line(head.span) {
            let operand = after.split("//").next().unwrap_or_default().trim_end();
            let span = Span::new(head.span.start, head.span.end + operand.len());
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    span,
                    format!("{mnemonic} needs {needs}"),
                )
                .hint(hint);
        }
    }

    fn stray(&mut self, rest: Word) {
        if !self.claim_line(rest.span) {
            return;
        }
        // The mistake is the whole word, though its start may have been read as something.
        let line = self.source.line_span(self.source.line_at(rest.span.start));
        let before = &self.source.text[line.start..rest.span.start];
        let start = line.start + before.trim_end_matches(|c: char| !c.is_whitespace()).len();
        let span = Span::new(
            start,
            rest.span.start
                + rest
                    .text
                    .find(char::is_whitespace)
                    .unwrap_or(rest.text.len()),
        );
        let word = Word {
            text: self.source.slice(span),
            span,
        };
        let (message, hint) = if let Some(hint) = comment_hint(rest.text, Some("//")) {
            ("this is not an instruction", hint)
        } else if before.ends_with("\\\"") {
            (
                "a text can't hold a double quote",
                "there is no `\\\"`: print a quote with `PUSHI 34` and `WRITECHR`".into(),
            )
        } else if rest.text.starts_with(':') {
            (
                "this colon belongs to no label",
                "write `name:` with no blank, and check that the instruction before it has its operand"
                    .into(),
            )
        } else if word.text.ends_with(':')
            || (start < rest.span.start
                && self
                    .references
                    .last()
                    .is_some_and(|last| last.1.span.start == start))
        {
            (
                "a label is made of the letters a to z and digits, with no underscore",
                format!("write `{}`", plain_label(word.text)),
            )
        } else if word
            .text
            .starts_with(|first: char| first.is_ascii_digit() || "+-.,".contains(first))
        {
            ("this number can't stand here", "PUSHF takes 2, 0.5 or 1e-05; any other instruction takes only a decimal integer, or no operand".into())
        } else if self.ops.last().is_some_and(|op| op.kind == Kind::Call)
            && self
                .sites
                .last()
                .is_some_and(|site| site.span.start >= line.start)
        {
            (
                "CALL takes no operand",
                format!("write `PUSHA {}`, and then `CALL`", clip(word.text)),
            )
        } else {
            let error = unknown_word(
                &mut self.report,
                "instruction",
                word,
                MNEMONICS.iter().map(|entry| entry.0),
            );
            if word.is("write") || word.is("ftan") {
                error.hint(
                    "that is from the older `vms` machine: EWVM has WRITEI, WRITEF, WRITES, FSIN and FCOS",
                );
            } else if rest.text.split_whitespace().nth(1).is_some_and(|next| {
                MNEMONICS
                    .iter()
                    .any(|entry| entry.0.eq_ignore_ascii_case(next))
            }) {
                error.or_hint(colon_hint(word));
            }
            return;
        };
        self.report
            .error(crate::source::codes::UNSORTED, span, message)
            .hint(hint);
    }

    fn resolve_labels(&mut self) {
        for &(instruction, name) in &self.references {
            let has_error = |word: Word| {
                self.lines_with_errors
                    .binary_search(&self.source.line_at(word.span.start).number())
                    .is_ok()
            };
            match self.labels.get(&name.text.to_lowercase()) {
                Some(&(_, target)) => self.ops[instruction].index = target as i64,
                None if has_error(name) => {}
                None => self
                    .report
                    .unknown(
                        crate::source::codes::UNSORTED,
                        name.span,
                        "label",
                        name.text,
                        self.labels.values().map(|label| label.0.text),
                    )
                    .or_hint(format!("define it with `{}:`", clip(name.text))),
            }
        }
    }
}

fn string_text(literal: Word) -> String {
    literal.text[1..literal.text.len() - 1].replace("\\n", "\n")
}

fn plain_label(text: &str) -> String {
    clip(text)
        .chars()
        .filter(|&c| c.is_ascii_alphanumeric() || c == ':')
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_grammar_and_the_table_agree_on_every_mnemonic() {
        for (mnemonic, _) in MNEMONICS {
            let assembles = |operand: &str| {
                let program = assemble(Source::new("a.vm", format!("a: {mnemonic} {operand}")));
                program.is_ok_and(|program| {
                    program.listing.sites.len() == 2
                        && program
                            .listing
                            .site(crate::model::InstructionId::new(0))
                            .mnemonic()
                            == mnemonic
                })
            };
            assert_eq!(
                ["", "1", "\"a\"", "a", "1, 2"]
                    .into_iter()
                    .filter(|operand| assembles(operand))
                    .count(),
                1,
                "{mnemonic}"
            );
        }
    }
}
