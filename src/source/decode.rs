//! Turns a file, as any editor saved it, into text with LF line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub fn decode(bytes: &[u8]) -> String {
    let (encoding, mark) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let bytes = &bytes[mark..];
    let text = if encoding == UTF_8 {
        // Line by line, because files edited on two systems mix UTF-8 with Windows-1252.
        bytes
            .split_inclusive(|&byte| byte == b'\n' || byte == b'\r')
            .map(decode_line)
            .collect()
    } else {
        encoding.decode_without_bom_handling(bytes).0.into_owned()
    };
    let dos_end_of_file = '\x1a';
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches(dos_end_of_file);
    text.replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

/// Whether the bytes are text in one of the encodings that [`decode`] reads.
pub fn is_text(bytes: &[u8]) -> bool {
    !bytes.contains(&0) || Encoding::for_bom(bytes).is_some() || unmarked_encoding(bytes) != UTF_8
}

fn decode_line(line: &[u8]) -> std::borrow::Cow<'_, str> {
    str::from_utf8(line).map_or_else(
        |_| WINDOWS_1252.decode_without_bom_handling(line).0,
        Into::into,
    )
}

/// Programs are mostly ASCII, so UTF-16 without a byte-order mark shows in its zero bytes.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let (units, rest) = bytes.as_chunks::<2>();
    let mostly_ascii = |low: usize| {
        let is_ascii = |unit: &&[u8; 2]| {
            unit[1 - low] == 0 && (unit[low].is_ascii_graphic() || unit[low].is_ascii_whitespace())
        };
        units.iter().filter(is_ascii).count() * 2 > units.len()
    };
    if units.len() < 3 || !rest.is_empty() || units.contains(&[0, 0]) {
        UTF_8
    } else if mostly_ascii(0) {
        UTF_16LE
    } else if mostly_ascii(1) {
        UTF_16BE
    } else {
        UTF_8
    }
}

/// A program's output as characters, each with its size in bytes. What isn't UTF-8 becomes U+FFFD.
pub fn lossy_chars(bytes: &[u8]) -> impl Iterator<Item = (usize, char)> {
    bytes.utf8_chunks().flat_map(|chunk| {
        let invalid = (!chunk.invalid().is_empty())
            .then_some((chunk.invalid().len(), char::REPLACEMENT_CHARACTER));
        chunk
            .valid()
            .chars()
            .map(|character| (character.len_utf8(), character))
            .chain(invalid)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let clean = "zähler 1\nOUT €\n";
        let utf16 =
            |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        let marked = format!("\u{feff}{clean}");
        let saved: [Vec<u8>; 9] = [
            marked.clone().into(),
            clean.replace('\n', "\r\n").into(),
            clean.replace('\n', "\r").into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(clean, u16::to_le_bytes),
            utf16(clean, u16::to_be_bytes),
            b"z\xe4hler 1\nOUT \x80\n".to_vec(),
            b"z\xe4hler 1\nOUT \xe2\x82\xac\n".to_vec(),
        ];
        for bytes in saved {
            assert!(is_text(&bytes));
            assert_eq!(decode(&bytes), clean, "{bytes:x?}");
        }
    }

    #[test]
    fn bytecode_is_not_text() {
        assert!(!is_text(&[70, 16, 0, 0, 0, 146, 0, 0]));
    }
}
