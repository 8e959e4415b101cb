//! Hints for students who know one stack machine and are writing for another.

use super::Word;
use crate::source::words::{clip, count};
use crate::source::{Diagnostic, Report, codes};

/// Each row is one idea as the various machines spell it.
const SYNONYMS: &[&[&str]] = &[
    &["bipush", "pushi", "iconst", "push", "sipush"],
    &["ldc", "ldc_w", "ldcw"],
    &["pushf", "fconst"],
    &["iload", "pushv", "pushl"],
    &["istore", "popv", "storel"],
    &["pop", "popm"],
    &["swap", "swp"],
    &["iadd", "add"],
    &["isub", "sub"],
    &["imul", "mul"],
    &["idiv", "div"],
    &["irem", "mod", "imod"],
    &["iand", "and"],
    &["ior", "or"],
    &["ibnot", "not"],
    &["ieq", "equal", "cmpe"],
    &["ilt", "inf", "cmplt"],
    &["igt", "sup", "cmpgt"],
    &["i2f", "itof"],
    &["f2i", "ftoi"],
    &["goto", "jump", "jmp"],
    &["ifeq", "jz"],
    &["if_icmpeq", "ificmpeq"],
    &["invokevirtual", "call", "invokestatic"],
    &["return", "ireturn", "ret"],
    &["halt", "stop"],
    &["in", "read"],
    &["out", "writechr", "printc"],
    &["writei", "printv", "top", "write", "print"],
    &[".vars", ".var", ".locals"],
    &[".end-vars", ".end-var"],
    &[".constants", ".constant", ".define"],
    &[".end-constants", ".end-constant"],
    &[".end-method", ".end-main"],
];

/// Ideas whose instructions differ in more than spelling: in their operands, or in what they give.
const INEXACT_IDEAS: [&str; 11] = [
    "pushl", "storel", "pop", "and", "or", "not", "call", "return", "read", "out", "write",
];

/// What to do on a machine that has no spelling of an idea.
struct Workaround {
    /// A word of the idea's row in [`SYNONYMS`].
    idea: &'static str,
    advice: &'static str,
}

const WORKAROUNDS: &[Workaround] = &[
    Workaround {
        idea: "mul",
        advice: "this machine can't multiply: add in a loop",
    },
    Workaround {
        idea: "div",
        advice: "this machine can't divide: subtract in a loop, and count the laps",
    },
    Workaround {
        idea: "mod",
        advice: "this machine has no remainder: subtract in a loop, and keep what is left",
    },
    Workaround {
        idea: "halt",
        advice: "this machine has no such instruction: a program ends when its main code does",
    },
];

/// How various languages start a comment.
const COMMENT_MARKERS: [&str; 5] = ["//", "/*", ";", "#", "--"];

/// Reports a mnemonic or directive that isn't one of `known`, with the best hint to be had.
///
/// `kind` is the noun for it in the message, such as "instruction" or "directive".
pub fn unknown_word<'r, 'a>(
    report: &'r mut Report,
    kind: &str,
    word: Word,
    known: impl Iterator<Item = &'a str> + Clone,
) -> &'r mut Diagnostic {
    let code = match kind {
        "directive" => codes::UNKNOWN_DIRECTIVE,
        _ => codes::UNKNOWN_INSTRUCTION,
    };
    let error = report.unknown(code, word.span, kind, word.text, known.clone());
    if let Some(hint) = foreign_word_hint(word, known) {
        error.hint(hint);
    }
    error
}

/// What to write for a word that another machine has.
fn foreign_word_hint<'a>(
    word: Word,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Option<String> {
    let mut rows = SYNONYMS.iter();
    let synonyms = rows.find(|row| row.iter().any(|name| word.is(name)))?;
    let spelling_here = |name: &str| known.clone().find(|ours| ours.eq_ignore_ascii_case(name));
    // A word that is wrong only in its case has the right hint already.
    if spelling_here(word.text).is_some() {
        return None;
    }
    let theirs = word.text;
    if let Some(ours) = synonyms.iter().find_map(|name| spelling_here(name)) {
        if INEXACT_IDEAS.iter().any(|idea| synonyms.contains(idea)) {
            return Some(format!(
                "`{theirs}` is another machine's word: perhaps you want `{ours}`"
            ));
        }
        return Some(format!(
            "`{theirs}` is another machine's spelling: here it is `{ours}`"
        ));
    }
    let mut workarounds = WORKAROUNDS.iter();
    let workaround = workarounds.find(|workaround| synonyms.contains(&workaround.idea))?;
    Some(workaround.advice.into())
}

/// The hint for an unknown word that is known to be meant as a label.
pub fn colon_hint(word: Word) -> String {
    let name = clip(word.text);
    format!("a label needs a colon after it: write `{name}:`")
}

/// The hint for an unknown word that only looks like a label, as an instruction follows it.
pub fn possible_colon_hint(word: Word) -> String {
    let name = clip(word.text);
    format!("perhaps it is a label, which needs a colon: `{name}:`")
}

/// A hint if the text starts a comment the way another language would. `ours` is how this one does.
pub fn comment_hint(text: &str, ours: Option<&str>) -> Option<String> {
    let mut markers = COMMENT_MARKERS.into_iter();
    let theirs = markers.find(|marker| text.starts_with(marker))?;
    let hint = match ours {
        Some(ours) => format!("a comment starts with `{ours}` here, not `{theirs}`"),
        None => "this machine has no comments".into(),
    };
    Some(hint)
}

/// Checks that an instruction has as many operands as its usage shows, and reports it if not.
///
/// A usage is such as `IINC variable amount`, and `comment` is how the language starts a comment.
pub fn check_operand_count(
    report: &mut Report,
    head: Word,
    given: &[Word],
    usage: &str,
    comment: Option<&str>,
) -> bool {
    let wanted = usage.split(' ').count() - 1;
    if given.len() == wanted {
        return true;
    }
    let takes = match wanted {
        0 => "no operand".into(),
        _ => count(wanted, "operand"),
    };
    let message = format!("`{}` takes {takes}, but has {}", head.text, given.len());
    let hint = format!("write `{usage}`");
    let Some(first_extra) = given.get(wanted) else {
        report
            .error(codes::MISSING_OPERAND, head.span, message)
            .hint(hint);
        return false;
    };

    let extras = first_extra.span_through(given);
    if let Some(hint) = comment_hint(first_extra.text, comment) {
        let message = match comment {
            Some(_) => "this is neither an operand nor a comment",
            None => "this is not an operand",
        };
        report.error(codes::SYNTAX, extras, message).hint(hint);
    } else {
        report
            .error(codes::EXTRA_OPERAND, extras, message)
            .hint(hint);
    }
    false
}
