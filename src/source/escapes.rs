//! Any bytes as one line of text, for flags and commands that take input or output.

/// The escapes that [`unescape`] knows, for a message.
pub const KNOWN: &str = r"\n, \r, \t, \\ and \xNN";

/// A text that [`unescape`] turns back into these bytes. It is all printable ASCII.
pub fn escape(bytes: &[u8]) -> String {
    let mut text = String::new();
    for &byte in bytes {
        match byte {
            // Quoting is the shell's business, and escaped quotes would only be harder to read.
            b'\'' | b'"' => text.push(char::from(byte)),
            _ => text.extend(byte.escape_ascii().map(char::from)),
        }
    }
    text
}

/// The bytes that a text stands for, or `None` if it has an unknown escape.
pub fn unescape(text: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut rest = text.bytes();
    while let Some(byte) = rest.next() {
        if byte != b'\\' {
            bytes.push(byte);
            continue;
        }
        bytes.push(match rest.next()? {
            b'n' => b'\n',
            b'r' => b'\r',
            b't' => b'\t',
            same @ (b'\\' | b'\'' | b'"') => same,
            b'x' => hex::decode([rest.next()?, rest.next()?]).ok()?[0],
            _ => return None,
        });
    }
    Some(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_bytes_survive_being_written_as_text() {
        let bytes: Vec<u8> = (0..=255).collect();
        assert_eq!(unescape(&escape(&bytes)), Some(bytes));
    }

    #[test]
    fn an_unknown_escape_is_refused() {
        assert_eq!(
            [unescape(r"\q"), unescape(r"\x4"), unescape("\\")],
            [None, None, None]
        );
    }
}
