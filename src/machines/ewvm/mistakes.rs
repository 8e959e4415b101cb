//! The words for text that is no instruction.

use super::op::Kind;
use super::syntax::{Instruction, Needs, Operand};
use super::{codes, mnemonics};
use crate::machines::common::Word;
use crate::machines::common::spelling::{colon_hint, comment_hint, unknown_word};
use crate::source::words::clip;
use crate::source::{Diagnostic, Line, Report, Source, Span};

const LABEL_RULE: &str = "a label is made of the letters a to z and digits, with no underscore";

/// Reports mistakes in the order of the text.
///
/// After one mistake the rest of its line is misread, so a line gets one error.
pub struct Mistakes<'a> {
    source: &'a Source,
    /// Sorted.
    faulty_lines: Vec<Line>,
}

/// Text that fits no rule, and what surrounds it.
struct Stray<'a> {
    /// From where reading failed to the end of the line.
    rest: Word<'a>,
    /// The line up to there.
    before: &'a str,
    /// The whole word at fault, though its start may have been read as something.
    word: Word<'a>,
    /// Whether the word before it on its line is CALL.
    follows_call: bool,
    /// Whether the start of the word was read as a label's name.
    continues_label: bool,
}

impl<'a> Mistakes<'a> {
    /// None so far.
    pub fn new(source: &'a Source) -> Self {
        Self {
            source,
            faulty_lines: Vec::new(),
        }
    }

    /// Whether a mistake has been reported on the line where a span starts.
    pub fn is_on_faulty_line(&self, span: Span) -> bool {
        let line = self.source.line_at(span.start);
        self.faulty_lines.binary_search(&line).is_ok()
    }

    /// Reports a mnemonic that lacks its operand.
    pub fn incomplete(
        &mut self,
        mnemonic: Word<'a>,
        needs: Needs,
        previous: Option<Instruction<'a>>,
        report: &mut Report,
    ) {
        let line = self.line_around(mnemonic.span);
        let after = self.word(Span::new(mnemonic.span.end, line.end));
        // In `popcorn` the mnemonic is only the start of some other word.
        if after
            .text
            .starts_with(|next: char| next.is_alphabetic() || next == '_')
        {
            self.stray(after, previous, report);
        } else if self.claim_line(mnemonic.span) {
            report.add(missing_operand(mnemonic, needs, after.text));
        }
    }

    /// Reports the rest of a line, which fits no rule.
    pub fn stray(
        &mut self,
        rest: Word<'a>,
        previous: Option<Instruction<'a>>,
        report: &mut Report,
    ) {
        if !self.claim_line(rest.span) {
            return;
        }
        let stray = self.surroundings(rest, previous);
        match stray.known_mistake() {
            Some(error) => {
                report.add(error);
            }
            None => stray.report_unknown_instruction(report),
        }
    }

    fn surroundings(&self, rest: Word<'a>, previous: Option<Instruction<'a>>) -> Stray<'a> {
        let line = self.line_around(rest.span);
        let before = self.source.slice(Span::new(line.start, rest.span.start));
        let earlier_words = before.trim_end_matches(|last: char| !last.is_whitespace());
        let last_word = earlier_words.split_whitespace().next_back();
        let start = line.start + earlier_words.len();
        let length = rest
            .text
            .find(char::is_whitespace)
            .unwrap_or(rest.text.len());
        let continues_label = match previous.map(|previous| previous.operand) {
            Some(Operand::Label(name)) => name.span.start == start,
            _ => false,
        };
        Stray {
            rest,
            before,
            word: self.word(Span::new(start, rest.span.start + length)),
            follows_call: last_word.is_some_and(|word| word.eq_ignore_ascii_case("call")),
            continues_label,
        }
    }

    /// Whether this is the first error of its line.
    fn claim_line(&mut self, span: Span) -> bool {
        let line = self.source.line_at(span.start);
        if self.faulty_lines.last() == Some(&line) {
            return false;
        }
        self.faulty_lines.push(line);
        true
    }

    fn line_around(&self, span: Span) -> Span {
        self.source.line_span(self.source.line_at(span.start))
    }

    fn word(&self, span: Span) -> Word<'a> {
        let text = self.source.slice(span);
        Word { text, span }
    }
}

impl Stray<'_> {
    /// The error for one of the slips that students often make.
    fn known_mistake(&self) -> Option<Diagnostic> {
        let word = self.word.text;
        let error = |code, message: &str| Diagnostic::error(code, self.word.span, message);

        if let Some(hint) = comment_hint(self.rest.text, Some("//")) {
            return Some(error(codes::SYNTAX, "this is not an instruction").with_hint(hint));
        }
        if self.before.ends_with("\\\"") {
            let message = "a text can't hold a double quote";
            let hint = "there is no `\\\"`: print a quote with `PUSHI 34` and `WRITECHR`";
            return Some(error(codes::BAD_STRING, message).with_hint(hint));
        }
        if self.rest.text.starts_with(':') {
            let hint = "write `name:` with no blank, and check that the instruction before it \
                        has its operand";
            return Some(error(codes::SYNTAX, "this colon belongs to no label").with_hint(hint));
        }
        if word.ends_with(':') || self.continues_label {
            let hint = format!("write `{}`", plain_label(word));
            return Some(error(codes::BAD_NAME, LABEL_RULE).with_hint(hint));
        }
        if word.starts_with(|first: char| first.is_ascii_digit() || "+-.,".contains(first)) {
            let hint = "PUSHF takes 2, 0.5 or 1e-05; any other instruction takes only a decimal \
                        integer, or no operand";
            return Some(error(codes::BAD_NUMBER, "this number can't stand here").with_hint(hint));
        }
        if self.follows_call {
            let label = plain_label(word);
            let hint = format!("to call it, write `PUSHA {label}`, and then `CALL`");
            let hint = with_label_rule(hint, word);
            return Some(error(codes::EXTRA_OPERAND, "CALL takes no operand").with_hint(hint));
        }
        None
    }

    fn report_unknown_instruction(&self, report: &mut Report) {
        if report.is_flooded() {
            // Nobody reads so many hints, and looking for them would take most of the time.
            let Word { text, span } = self.word;
            report.unknown(codes::UNKNOWN_INSTRUCTION, span, "instruction", text, []);
            return;
        }
        let error = unknown_word(report, "instruction", self.word, mnemonics::all());
        let next_word = self.rest.text.split_whitespace().nth(1);
        if self.word.is("write") || self.word.is("ftan") {
            error.hint(
                "that is from the older `vms` machine: EWVM has WRITEI, WRITEF, WRITES, FSIN and FCOS",
            );
        } else if next_word.and_then(mnemonics::find).is_some() {
            let label = Word {
                text: &plain_label(self.word.text),
                span: self.word.span,
            };
            error.or_hint(with_label_rule(colon_hint(label), self.word.text));
        }
    }
}

/// `after` is the rest of the mnemonic's line.
fn missing_operand(word: Word, needs: Needs, after: &str) -> Diagnostic {
    let mnemonic = mnemonics::of_word(word);
    let name = mnemonic.name;
    let takes_count = matches!(mnemonic.kind, Kind::Dup | Kind::Pop | Kind::Copy);
    let wanted = match needs {
        Needs::Integer if takes_count => "a count",
        Needs::Integer => "an integer",
        Needs::Real => "a number",
        Needs::String => "a text in double quotes",
        Needs::Label => "a label",
        Needs::Bounds => "two integers with a comma between",
    };

    let written = after
        .split_once("//")
        .map_or(after, |(code, _)| code)
        .trim_end();
    let first = written.trim_start().chars().next();
    let starts_with_digit = first.is_some_and(|first| first.is_ascii_digit());
    let hint = match needs {
        Needs::Integer if takes_count => format!("write `{name} 1` for one value"),
        Needs::Integer => format!("write for example `{name} 0`, with no blank after a sign"),
        Needs::Real => "write for example 2 or 0.5, with digits on both sides of a point".into(),
        Needs::String if mnemonic.kind == Kind::PushS && starts_with_digit => {
            "push a number with PUSHI or PUSHF".into()
        }
        Needs::String if first == Some('"') => "the closing `\"` is missing".into(),
        Needs::String => format!("write for example `{name} \"hello\"`"),
        Needs::Label => "a label is made of letters and digits".into(),
        Needs::Bounds => "write `CHECK 0, 9`".into(),
    };

    let code = match first {
        None => codes::MISSING_OPERAND,
        Some('"') if needs == Needs::String => codes::BAD_STRING,
        Some(_) => codes::BAD_OPERAND,
    };
    let span = Span::new(word.span.start, word.span.end + written.len());
    Diagnostic::error(code, span, format!("{name} needs {wanted}")).with_hint(hint)
}

/// The text without the characters that a label can't have.
fn plain_label(text: &str) -> String {
    let mut label = clip(text).into_owned();
    label.retain(|character| character.is_ascii_alphanumeric() || character == ':');
    if label.trim_matches(':').is_empty() {
        label.insert_str(0, "name");
    }
    label
}

/// Adds to a hint why it doesn't spell a label as it was written, if it doesn't.
fn with_label_rule(hint: String, written: &str) -> String {
    if written.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return hint;
    }
    format!("{hint}; {LABEL_RULE}")
}
