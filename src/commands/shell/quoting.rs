//! Writes a word so that a shell passes it on as it is.
//!
//! A command may be printed on one system and typed on another, as in a student's feedback. So
//! where it can, a word gets a form that sh, cmd and PowerShell all read alike.

use std::ffi::OsStr;

use crate::source::escapes;
use crate::source::words::visible_char;

/// Whose rules hold for a word that has no such form.
#[derive(Clone, Copy)]
pub enum Shell {
    Posix,
    /// Both cmd and PowerShell, since there is no telling which of them will get the line.
    Windows,
}

impl Shell {
    pub const OF_THIS_SYSTEM: Self = if cfg!(windows) {
        Self::Windows
    } else {
        Self::Posix
    };

    /// A path, a name or a number.
    pub fn quote(self, word: &OsStr) -> String {
        if let Some(quoted) = word.to_str().and_then(for_any_shell) {
            return quoted;
        }
        match self {
            Self::Posix => for_posix(word),
            Self::Windows => as_a_pattern(&word.to_string_lossy()),
        }
    }

    /// A text in which stackstep reads [`escapes`].
    pub fn quote_text(self, text: &str) -> String {
        if let Some(quoted) = for_any_shell(text) {
            return quoted;
        }
        match (self, escapes::unescape(text)) {
            (Self::Windows, Some(bytes)) => with_more_escapes(&bytes),
            _ => self.quote(text.as_ref()),
        }
    }
}

fn for_any_shell(word: &str) -> Option<String> {
    let is_plain =
        |character: char| character.is_ascii_alphanumeric() || "-_./:+".contains(character);
    // PowerShell cuts such a word in two.
    let is_like_a_parameter = word.starts_with('-') && word.contains(['.', ':']);
    if !word.is_empty() && word.chars().all(is_plain) && !is_like_a_parameter {
        return Some(word.into());
    }
    let is_special_in_sh = word.contains('!') || word.contains(r"\\") || word.ends_with('\\');
    if is_special_in_sh || word.chars().any(is_special_on_windows) {
        return None;
    }
    Some(format!("\"{word}\""))
}

/// Even between double quotes. PowerShell takes the curly ones for straight ones.
fn is_special_on_windows(character: char) -> bool {
    "\"$`%“”„".contains(character) || !is_printable(character)
}

fn is_printable(character: char) -> bool {
    visible_char(character) == character
}

/// cmd and PowerShell have no escape in common, so stackstep is left to match a `?` in its place.
fn as_a_pattern(path: &str) -> String {
    // The `$` of a share such as `\\server\home$\` can't be matched, and starts no variable.
    let is_unsafe = |character: char| {
        is_special_on_windows(character) || character == char::REPLACEMENT_CHARACTER
    };
    let parts = path.trim_end_matches('\\').split(r"$\");
    let parts: Vec<String> = parts.map(|part| part.replace(is_unsafe, "?")).collect();
    format!("\"{}\"", parts.join(r"$\"))
}

fn with_more_escapes(bytes: &[u8]) -> String {
    let mut text = String::new();
    for &byte in bytes {
        if br#""$`%\"#.contains(&byte) {
            text += &format!("\\x{byte:02x}");
        } else {
            text += &escapes::escape(&[byte]);
        }
    }
    format!("\"{text}\"")
}

fn for_posix(word: &OsStr) -> String {
    match word.to_str() {
        Some(text) if text.chars().all(is_printable) => {
            format!("'{}'", text.replace('\'', r"'\''"))
        }
        _ => spell_out(word.as_encoded_bytes()),
    }
}

/// Has the shell make the bytes, since they can't be shown or copied as they are.
fn spell_out(bytes: &[u8]) -> String {
    // A command substitution drops the line breaks at its end, so those stand in quotes after it.
    let line_breaks = bytes
        .iter()
        .rev()
        .take_while(|&&byte| byte == b'\n')
        .count();
    let mut format = String::new();
    for &byte in &bytes[..bytes.len() - line_breaks] {
        if byte.is_ascii_alphanumeric() || b"._/ ".contains(&byte) {
            format.push(char::from(byte));
        } else {
            format += &format!("\\{byte:03o}");
        }
    }
    let mut word = format!("\"$(printf '{format}')\"");
    if line_breaks > 0 {
        word += &format!("'{}'", "\n".repeat(line_breaks));
    }
    word
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ordinary_words_are_the_same_on_every_system() {
        let examples = [
            ("handins/a.vm", "handins/a.vm"),
            (r"handins\a.vm", r#""handins\a.vm""#),
            ("Zoë O'Neil (2) & co.vm", r#""Zoë O'Neil (2) & co.vm""#),
            (r"21\n", r#""21\n""#),
            ("-5", "-5"),
            ("-a.b", r#""-a.b""#),
            ("@a,b", r#""@a,b""#),
        ];
        for shell in [Shell::Posix, Shell::Windows] {
            for (word, quoted) in examples {
                assert_eq!(shell.quote(word.as_ref()), quoted);
                assert_eq!(shell.quote_text(word), quoted);
            }
        }
    }

    #[test]
    fn on_windows_any_text_gets_by_both_shells() {
        let bytes: Vec<u8> = (0..=255).chain(*br"\\").collect();
        let quoted = Shell::Windows.quote_text(&escapes::escape(&bytes));
        let inside = &quoted[1..quoted.len() - 1];
        assert!(!inside.contains(['"', '$', '`', '%']) && !inside.ends_with('\\'));
        assert_eq!(escapes::unescape(inside), Some(bytes));
    }

    #[test]
    fn on_windows_a_name_that_a_shell_would_change_becomes_a_pattern() {
        let path = r"\\lab\home$\%OS% $x `y`!.vm";
        let quoted = Shell::Windows.quote(path.as_ref());
        assert_eq!(quoted, r#""\\lab\home$\?OS? ?x ?y?!.vm""#);
    }
}
