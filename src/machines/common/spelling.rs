//! Hints for students who know one stack machine and are writing for another.

use super::Word;
use crate::source::words::{clip, count};
use crate::source::{Diagnostic, Report};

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

/// What to do on a machine that has no spelling of an idea.
const WORKAROUNDS: &[(&str, &str)] = &[
    ("mul", "this machine can't multiply: add in a loop"),
    (
        "div",
        "this machine can't divide: subtract in a loop, and count the laps",
    ),
    (
        "mod",
        "this machine has no remainder: subtract in a loop, and keep what is left",
    ),
    (
        "halt",
        "this machine has no such instruction: a program ends when its main code does",
    ),
];

/// Reports a mnemonic or directive that isn't one of `known`, with the best hint to be had.
pub fn unknown_word<'r, 'a>(
    report: &'r mut Report,
    kind: &str,
    word: Word,
    known: impl Iterator<Item = &'a str> + Clone,
) -> &'r mut Diagnostic {
    let error = report.unknown(
        crate::source::codes::UNSORTED,
        word.span,
        kind,
        word.text,
        known.clone(),
    );
    let synonyms = SYNONYMS
        .iter()
        .find(|row| row.iter().any(|name| name.eq_ignore_ascii_case(word.text)));
    let ours = synonyms
        .into_iter()
        .flat_map(|row| row.iter())
        .find_map(|synonym| {
            known.clone().find(|name| {
                name.eq_ignore_ascii_case(synonym) && !name.eq_ignore_ascii_case(word.text)
            })
        });
    if let Some(ours) = ours {
        error.hint(format!(
            "`{}` is another machine's spelling: here it is `{ours}`",
            clip(word.text)
        ));
    } else if let Some(row) = synonyms.filter(|_| !known.clone().any(|name| word.is(name))) {
        let advice = WORKAROUNDS
            .iter()
            .find(|workaround| row.contains(&workaround.0));
        error.hint = advice.map(|advice| advice.1.into()).or(error.hint.take());
    }
    error
}

/// The hint for an unknown word that has an instruction after it.
pub fn colon_hint(word: Word) -> String {
    format!(
        "a label needs a colon after it: write `{}:`",
        clip(word.text)
    )
}

/// A hint if the text starts a comment the way another language would. `ours` is how this one does.
pub fn comment_hint(text: &str, ours: Option<&str>) -> Option<String> {
    let theirs = ["//", "/*", ";", "#", "--"]
        .into_iter()
        .find(|marker| text.starts_with(marker))?;
    Some(match ours {
        Some(ours) => format!("a comment starts with `{ours}` here, not `{theirs}`"),
        None => "this machine has no comments".into(),
    })
}

/// Checks that an instruction has as many operands as its usage, such as `IINC variable amount`, shows.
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
    let extra = given
        .get(wanted..)
        .and_then(|extra| Some(extra.first()?.span.to(extra.last()?.span)));
    let (message, hint) = match given
        .get(wanted)
        .and_then(|word| comment_hint(word.text, comment))
    {
        Some(hint) if comment.is_none() => ("this is not an operand".into(), hint),
        Some(hint) => ("this is neither an operand nor a comment".into(), hint),
        None => (
            format!("`{}` takes {takes}, but has {}", head.text, given.len()),
            format!("write `{usage}`"),
        ),
    };
    report
        .error(
            crate::source::codes::UNSORTED,
            extra.unwrap_or(head.span),
            message,
        )
        .hint(hint);
    false
}
