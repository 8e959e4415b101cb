//! Turns a file, as any editor saved it, into text with LF line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const BYTE_ORDER_MARK: char = '\u{feff}';
const DOS_END_OF_FILE: char = '\x1a';

/// The text of a file in UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
pub fn decode(bytes: &[u8]) -> String {
    let text = match encoding_of(bytes) {
        encoding if encoding == UTF_8 => decode_mixed(bytes),
        encoding => encoding.decode_with_bom_removal(bytes).0.into_owned(),
    };
    text.trim_start_matches(BYTE_ORDER_MARK)
        .trim_end_matches(DOS_END_OF_FILE)
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

/// Whether the bytes are text in one of the encodings that [`decode`] reads.
pub fn is_text(bytes: &[u8]) -> bool {
    !bytes.contains(&0) || Encoding::for_bom(bytes).is_some() || encoding_of(bytes) != UTF_8
}

/// Goes line by line, because a file that was edited on two systems mixes UTF-8 with Windows-1252.
fn decode_mixed(bytes: &[u8]) -> String {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    let mut text = String::with_capacity(bytes.len());
    for line in bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r') {
        match str::from_utf8(line) {
            Ok(line) => text.push_str(line),
            Err(_) => text.push_str(&WINDOWS_1252.decode_without_bom_handling(line).0),
        }
    }
    text
}

/// Programs are mostly ASCII, so UTF-16 without a byte-order mark shows in its zero bytes.
fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return encoding;
    }
    let (units, odd_byte) = bytes.as_chunks::<2>();
    if units.len() < 3 || !odd_byte.is_empty() || units.contains(&[0, 0]) {
        UTF_8
    } else if is_mostly_ascii(units, u16::from_le_bytes) {
        UTF_16LE
    } else if is_mostly_ascii(units, u16::from_be_bytes) {
        UTF_16BE
    } else {
        UTF_8
    }
}

fn is_mostly_ascii(units: &[[u8; 2]], byte_order: fn([u8; 2]) -> u16) -> bool {
    let bytes = units
        .iter()
        .filter_map(|&unit| u8::try_from(byte_order(unit)).ok());
    let ascii = bytes.filter(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
    ascii.count() * 2 > units.len()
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
