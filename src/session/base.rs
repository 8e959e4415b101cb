//! The ways to show a number.

use serde::{Deserialize, Serialize};

use crate::model::Value;

/// How the numbers in cells are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Base {
    #[default]
    Decimal,
    Hex,
    Character,
}

impl Base {
    /// The one that the key goes on to.
    pub fn next(self) -> Self {
        match self {
            Self::Decimal => Self::Hex,
            Self::Hex => Self::Character,
            Self::Character => Self::Decimal,
        }
    }

    /// Continues after "shown".
    pub fn manner(self) -> &'static str {
        match self {
            Self::Decimal => "in decimal",
            Self::Hex => "in hex",
            Self::Character => "as characters",
        }
    }

    /// A value of a machine whose words have this many bits.
    pub fn show(self, value: &Value, word_bits: u32) -> String {
        let &Value::Integer(number) = value else {
            return value.to_string();
        };
        match self {
            Self::Decimal => number.to_string(),
            Self::Hex => {
                let mask = u64::MAX >> (u64::BITS - word_bits);
                format!("0x{:X}", number.cast_unsigned() & mask)
            }
            Self::Character => match printable_character(number) {
                Some(character) => format!("{character:?}"),
                None => number.to_string(),
            },
        }
    }
}

fn printable_character(number: i64) -> Option<char> {
    let character = char::from_u32(number.try_into().ok()?)?;
    let is_printable = !character.is_control() || matches!(character, '\n' | '\t' | '\r');
    is_printable.then_some(character)
}
