//! The sixteen functions of the ALU that MAL can name.

use super::dialect::Dialect;

/// What the ALU works out from H and the B bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    H,
    B,
    NotH,
    NotB,
    Sum,
    SumPlusOne,
    HPlusOne,
    BPlusOne,
    BMinusH,
    BMinusOne,
    MinusH,
    And,
    Or,
    Zero,
    One,
    MinusOne,
}

/// A function, its six bits F0 F1 ENA ENB INVA INC, and how it is written.
pub struct Row {
    pub function: Function,
    bits: u8,
    /// `B` stands for any register on the B bus. The first is the usual one.
    spellings: &'static [&'static str],
}

const fn row(function: Function, bits: u8, spellings: &'static [&'static str]) -> Row {
    Row {
        function,
        bits,
        spellings,
    }
}

/// In the order of [`Function`].
pub const FUNCTIONS: [Row; 16] = [
    row(Function::H, 0x18, &["H"]),
    row(Function::B, 0x14, &["B"]),
    row(Function::NotH, 0x1A, &["NOT H"]),
    row(Function::NotB, 0x24, &["NOT B"]),
    row(Function::Sum, 0x3C, &["B + H", "H + B"]),
    row(Function::SumPlusOne, 0x3D, &["B + H + 1", "H + B + 1"]),
    row(Function::HPlusOne, 0x39, &["H + 1"]),
    row(Function::BPlusOne, 0x35, &["B + 1"]),
    row(Function::BMinusH, 0x3F, &["B - H"]),
    row(Function::BMinusOne, 0x36, &["B - 1"]),
    row(Function::MinusH, 0x3B, &["-H"]),
    row(Function::And, 0x0C, &["B AND H", "H AND B"]),
    row(Function::Or, 0x1C, &["B OR H", "H OR B"]),
    row(Function::Zero, 0x10, &["0"]),
    row(Function::One, 0x11, &["1"]),
    row(Function::MinusOne, 0x12, &["-1"]),
];

impl Function {
    /// The function that is written so, with `B` for a register on the B bus.
    pub fn spelled(shape: &str) -> Option<Self> {
        let row = FUNCTIONS
            .iter()
            .find(|row| row.spellings.contains(&shape))?;
        Some(row.function)
    }

    /// The function that a dialect's assembler writes as these bits.
    pub fn from_bits(bits: u8, dialect: Dialect) -> Option<Self> {
        let mut functions = FUNCTIONS.iter().map(|row| row.function);
        functions.find(|function| function.bits(dialect) == bits)
    }

    /// The ALU field for it. The Aarhus tools look their codes up, and two are not what the gates need.
    pub fn bits(self, dialect: Dialect) -> u8 {
        match (self, dialect) {
            (Self::NotB, Dialect::Aarhus) => 0x2C,
            (Self::BMinusOne, Dialect::Aarhus) => 0x37,
            _ => FUNCTIONS[self as usize].bits,
        }
    }

    /// Whether it uses the B bus.
    pub fn reads_b(self) -> bool {
        self.shape().contains('B')
    }

    /// How it is written, with these in place of its two inputs.
    pub fn spell(self, h: &str, b: &str) -> String {
        let mut text = String::new();
        for character in self.shape().chars() {
            match character {
                'H' => text.push_str(h),
                'B' => text.push_str(b),
                other => text.push(other),
            }
        }
        text
    }

    fn shape(self) -> &'static str {
        FUNCTIONS[self as usize].spellings[0]
    }
}
