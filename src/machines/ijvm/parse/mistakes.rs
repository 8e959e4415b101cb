//! The errors for text that is not IJVM, with hints for those who know another assembler.

use super::DIRECTIVES;
use crate::machines::common::Word;
use crate::machines::common::spelling::{comment_hint, possible_colon_hint, unknown_word};
use crate::machines::ijvm::COMMENT;
use crate::machines::ijvm::syntax::{Expression, Term};
use crate::machines::intvm::{Entry, InstructionSet, added_meaning};
use crate::source::words::{clip, count};
use crate::source::{Diagnostic, Report, Span, codes, pasted};

/// Reports a name that is no mnemonic. `following` is what comes next on its line.
pub fn report_unknown_instruction(
    name: Word,
    following: Option<&str>,
    set: &InstructionSet,
    report: &mut Report,
) {
    let error = unknown_word(report, "instruction", name, set.mnemonics());
    if following.is_some_and(|text| text.starts_with(':')) {
        error.hint("a label has no blank before its colon");
    } else if added_meaning(name.text).is_some() {
        error.hint(
            "it is not among the default instructions: name a table that lists it with `--spec FILE`",
        );
    } else if following.is_some_and(|text| set.named(text).is_some()) {
        error.or_hint(possible_colon_hint(name));
    }
}

/// Reports a word with a dot that is no directive.
pub fn report_unknown_directive(word: Word, report: &mut Report) {
    let error = unknown_word(report, "directive", word, DIRECTIVES.into_iter());
    if word.text.to_lowercase().starts_with(".end") {
        error.hint("leave it out: a method lasts until the next `.method`");
    }
    error.or_hint("the directives are .method, .args, .locals and .define");
}

/// For `.main`.
pub fn mic1_main(word: Word) -> Diagnostic {
    let message = "`.main` is the Mic-1 dialect's spelling";
    Diagnostic::error(codes::UNKNOWN_DIRECTIVE, word.span, message).with_hint(
        "write `.method main`; if the whole program is for the Mic-1, use `--machine jas`",
    )
}

/// For `.method name(a, b)`.
pub fn parameter_list(bracket: Span) -> Diagnostic {
    let message = "a method has no list of parameters here";
    Diagnostic::error(codes::SYNTAX, bracket, message)
        .with_hint("write `.method name`, then `.args N`, where N counts the object reference too")
}

/// For `.define name 1`.
pub fn missing_equals(name: Word) -> Diagnostic {
    let hint = format!("write `.define {} =` and then the value", clip(name.text));
    Diagnostic::error(codes::SYNTAX, name.span, "`=` is missing after this name").with_hint(hint)
}

/// For an instruction that needs another operand after `last`.
pub fn missing_comma(mnemonic: Word, entry: &Entry, last: &Expression) -> Diagnostic {
    let operands = count(entry.operands.len(), "operand");
    let message = format!("`{}` takes {operands}, with a comma between", mnemonic.text);
    let placeholders: Vec<&str> = entry
        .operands
        .iter()
        .map(|kind| kind.placeholder())
        .collect();
    let mut hint = format!("write `{} {}`", entry.mnemonic, placeholders.join(", "));
    if last.terms.last() == Some(&Term::Subtract) {
        hint += ": without the comma, `1 -1` is one subtraction";
    }
    Diagnostic::error(codes::MISSING_OPERAND, mnemonic.span.to(last.span), message).with_hint(hint)
}

/// For a number or a sign that belongs to no operand.
pub fn leftover(word: Word) -> Diagnostic {
    let message = format!(
        "`{}` stands where an instruction should start",
        clip(word.text)
    );
    let hint = match word.text {
        "," => "a comma stands only between two operands",
        ")" => "no bracket is open here",
        "=" => "`=` stands only in a `.define`",
        _ => "perhaps there is one operand too many, or a mnemonic is missing",
    };
    Diagnostic::error(codes::SYNTAX, word.span, message).with_hint(hint)
}

/// For the rest of a line, whose first character the language doesn't have.
pub fn stray(rest_of_line: Word) -> Diagnostic {
    let first = rest_of_line.text.chars().next();
    let first = first.expect("stray text is never empty");
    let start = rest_of_line.span.start;
    let span = Span::new(start, start + first.len_utf8());
    let message = format!("`{first}` has no meaning in IJVM");
    Diagnostic::error(codes::SYNTAX, span, message).with_hint(stray_hint(rest_of_line.text))
}

fn stray_hint(text: &str) -> String {
    if let Some(hint) = comment_hint(text, Some(COMMENT)) {
        return hint;
    }
    let start: Vec<char> = text.chars().take(3).collect();
    if let Some(hint) = pasted::hint_for(&String::from_iter(&start)) {
        return hint;
    }
    match start[..] {
        ['\'', character, '\''] => {
            format!("write a character as its code: {}", u32::from(character))
        }
        ['*' | '/', ..] => "expressions have only `+` and `-`".into(),
        [':', ..] => "a colon stands only right after a label's name".into(),
        ['_', ..] => "a name starts with a letter".into(),
        _ => "names are made of the letters a to z, digits and `_`".into(),
    }
}
