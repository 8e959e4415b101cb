//! Small pieces of the sentences that users read.

use std::borrow::Cow;
use std::fmt::Display;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// How many characters of a user's text a message quotes.
const MAX_QUOTED: usize = 60;

/// One character can carry any number of combining marks, so the bytes are limited too.
const MAX_QUOTED_BYTES: usize = 16 * MAX_QUOTED;

/// Stands in for a character that would move the cursor or reorder the line.
pub fn visible_char(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + u32::from(character))
            .expect("Unicode has a picture for each ASCII control"),
        '\x7f' => '␡',
        '\u{80}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => character,
    }
}

/// The text with every control character, line breaks too, replaced by a picture of it.
pub fn visible(text: &str) -> String {
    text.chars().map(visible_char).collect()
}

/// As [`visible`], but line breaks stay.
pub fn visible_lines(text: &str) -> String {
    let lines: Vec<String> = text.split('\n').map(visible).collect();
    lines.join("\n")
}

/// How many columns a text takes. A terminal gives each grapheme its own cells.
pub fn width_of(text: &str) -> usize {
    if text.is_ascii() {
        return text.len();
    }
    text.graphemes(true).map(UnicodeWidthStr::width).sum()
}

/// The text, cut short if it would swamp a message. A letter keeps its accents.
pub fn clip(text: &str) -> Cow<'_, str> {
    if text.len() <= MAX_QUOTED {
        return text.into();
    }
    let start = &text[..text.floor_char_boundary(MAX_QUOTED_BYTES)];
    let kept: String = start.graphemes(true).take(MAX_QUOTED).collect();
    if kept.len() == text.len() {
        text.into()
    } else {
        format!("{kept}…").into()
    }
}

/// A program's text in double quotes, with escapes for what can't be seen.
pub fn quoted(text: &str) -> String {
    format!("{:?}", clip(text))
}

/// The known name that is nearest to a mistyped one, if any is near enough to have been meant.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = clip(name).to_lowercase();
    let length = name.chars().count();
    let tolerance = if length < 2 { 0 } else { (length + 1) / 3 };
    let distance_to = |candidate: &str| strsim::osa_distance(&name, &candidate.to_lowercase());
    // Of two that are as near, the first in the alphabet wins, whatever order they came in.
    let (distance, candidate) = known
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= 2 * tolerance)
        .map(|candidate| (distance_to(candidate), candidate))
        .min()?;
    (distance <= tolerance).then_some(candidate)
}

/// "did you mean `ILOAD`?", if a known name is near enough.
pub fn did_you_mean<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    nearest(name, known).map(|meant| format!("did you mean `{meant}`?"))
}

/// "1 value", "2,000 values".
pub fn count(number: impl TryInto<u64>, noun: &str) -> String {
    let number = number.try_into().ok().expect("a count is not negative");
    let plural = if number == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", grouped(number))
}

/// A number with commas between its thousands.
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// "a", "a and b", "a, b and c".
pub fn list(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((last, earlier @ [_, ..])) => format!("{} {conjunction} {last}", earlier.join(", ")),
        _ => items.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_only_near_misses() {
        let known = ["ILOAD", "ISTORE", "n"];
        assert_eq!(
            did_you_mean("ilaod", known).as_deref(),
            Some("did you mean `ILOAD`?")
        );
        assert_eq!(
            did_you_mean("N", known).as_deref(),
            Some("did you mean `n`?")
        );
        assert_eq!(did_you_mean("x", known), None);
    }

    #[test]
    fn a_cut_leaves_each_letter_its_accent() {
        let accented = "e\u{301}";
        assert_eq!(clip(&accented.repeat(70)), accented.repeat(60) + "…");
        assert_eq!(clip(&accented.repeat(60)), accented.repeat(60));
    }

    #[test]
    fn escape_codes_become_pictures() {
        assert_eq!(visible("a\x1b[2J\u{9b}\n"), "a␛[2J\u{fffd}␊");
    }

    #[test]
    fn counts_and_lists_read_as_english() {
        assert_eq!(count(1_002_003, "step"), "1,002,003 steps");
        assert_eq!(list(["a", "b", "c"], "or"), "a, b or c");
    }
}
