//! The ways to show a number.

use crate::model::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Base {
    Decimal,
    Hex,
    Character,
}

impl Base {
    pub fn show(self, value: &Value, word_bits: u32) -> String {
        match (value, self) {
            (&Value::Integer(number), Self::Hex) => {
                format!("0x{:X}", number as u64 & (u64::MAX >> (64 - word_bits)))
            }
            (&Value::Integer(number), Self::Character) => {
                let character = u32::try_from(number)
                    .ok()
                    .and_then(char::from_u32)
                    .filter(|&c| !c.is_control() || "\n\t\r".contains(c));
                character.map_or(number.to_string(), |character| format!("{character:?}"))
            }
            _ => value.to_string(),
        }
    }
}
