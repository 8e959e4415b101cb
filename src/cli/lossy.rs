//! Any bytes as UTF-8, for a Windows console, which takes nothing else.

/// Turns a stream of bytes into text, with U+FFFD for those that aren't UTF-8.
pub struct LossyText {
    /// The start of a character whose rest may come with the next bytes.
    unfinished: Vec<u8>,
}

impl LossyText {
    /// At the start of a stream.
    pub const fn new() -> Self {
        Self {
            unfinished: Vec::new(),
        }
    }

    /// The text that these bytes complete.
    pub fn push(&mut self, bytes: &[u8]) -> String {
        let mut whole = std::mem::take(&mut self.unfinished);
        whole.extend_from_slice(bytes);
        if let Some(last) = whole.utf8_chunks().last()
            && str::from_utf8(last.invalid()).is_err_and(|error| error.error_len().is_none())
        {
            self.unfinished = whole.split_off(whole.len() - last.invalid().len());
        }
        String::from_utf8_lossy(&whole).into_owned()
    }

    /// What is left at the end of the stream.
    pub fn finish(&mut self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut self.unfinished)).into_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn where_the_bytes_are_cut_makes_no_difference() {
        let bytes = b"caf\xc3\xa9 \xa9\xc3fac \xf0\x9f\x98\x80\xff\xe2\x82";
        for size in 1..=bytes.len() {
            let mut stream = LossyText::new();
            let mut text: String = bytes.chunks(size).map(|piece| stream.push(piece)).collect();
            text += &stream.finish();
            assert_eq!(text, "café ��fac 😀��", "in pieces of {size}");
        }
    }
}
