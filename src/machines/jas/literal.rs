//! Numbers, characters and strings in all the forms that the three assemblers take.

use crate::machines::common::Word;
use crate::machines::common::numbers::{parse_digits, split_sign};
use crate::source::Diagnostic;
use crate::source::words::clip;

pub fn number(word: Word) -> Result<i64, Diagnostic> {
    let error = |hint: &str| {
        Diagnostic::error(
            crate::source::codes::UNSORTED,
            word.span,
            format!("`{}` is not a number", clip(word.text)),
        )
        .with_hint(hint)
    };
    if let Some(quoted) = word.text.strip_prefix('\'') {
        return match quoted.as_bytes() {
            [character @ b' '..=b'~'] | [character @ b' '..=b'~', b'\''] => Ok((*character).into()),
            b"\\n'" | b"\\n" => Err(error(
                "a character has no escapes: write 10 for a line break",
            )),
            _ => Err(error(
                "quotes hold one printable ASCII character: write any other as its code",
            )),
        };
    }
    let (sign, digits) = split_sign(word.text);
    let digits = digits.to_lowercase();
    let prefixes = [("0x", 16), ("#", 16), ("0b", 2), ("0o", 8), ("0", 8)];
    let prefixed = prefixes
        .into_iter()
        .find_map(|(prefix, radix)| Some((digits.strip_prefix(prefix)?, radix)));
    let (digits, radix) = prefixed.filter(|_| digits != "0").unwrap_or((&digits, 10));
    match parse_digits(&digits.replace('_', ""), radix) {
        Some(magnitude) => Ok(sign * magnitude),
        None if radix == 8 => Err(error(
            "after a leading 0 a number is octal, with digits 0 to 7",
        )),
        None => Err(error(
            "write decimal, hex as in 0x1F, or a character as in 'A'; a constant is pushed with LDC_W",
        )),
    }
}

/// The bytes of a `#print`, whose escapes are Go's.
pub fn string(word: Word) -> Result<Vec<u8>, Diagnostic> {
    let error =
        |message: &str| Diagnostic::error(crate::source::codes::UNSORTED, word.span, message);
    let text = word
        .text
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    let mut characters = text
        .ok_or_else(|| error("`#print` needs a text in double quotes"))?
        .chars();
    let mut bytes = Vec::new();
    while let Some(character) = characters.next() {
        let code = match character {
            '\\' => escape(&mut characters).ok_or_else(|| {
                error("this text has an unknown escape")
                    .with_hint(r#"the usual ones are \n \t \\ \" and \x41"#)
            })?,
            plain => u32::from(plain).into(),
        };
        bytes
            .push(u8::try_from(code).map_err(|_| {
                error("this text has a character above 255, which OUT can't print")
            })?);
    }
    Ok(bytes)
}

fn escape(characters: &mut std::str::Chars) -> Option<i64> {
    let letter = characters.next()?;
    let mut digits = |count: usize, radix: u32| {
        let digits: String = characters.take(count).collect();
        parse_digits(&digits, radix).filter(|_| digits.len() == count)
    };
    match letter {
        'x' => digits(2, 16),
        'u' => digits(4, 16),
        'U' => digits(8, 16),
        '0'..='7' => Some(i64::from(letter.to_digit(8)?) * 64 + digits(2, 8)?),
        '\\' | '"' | '\'' => Some(u32::from(letter).into()),
        _ => "abtnvfr".find(letter).map(|position| 7 + position as i64),
    }
}
