//! The registers of the data path.

use std::fmt;

/// A register. The first nine are in the order of their bits in the C field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    Mar,
    Mdr,
    Pc,
    Sp,
    Lv,
    Cpp,
    Tos,
    Opc,
    H,
    /// The fetched byte with its sign extended.
    Mbr,
    /// The same byte as a number from 0 to 255.
    Mbru,
}

use Register::*;

impl Register {
    /// All of them, by their index.
    pub const ALL: [Self; 11] = [Mar, Mdr, Pc, Sp, Lv, Cpp, Tos, Opc, H, Mbr, Mbru];

    /// Those that the C bus leads to.
    pub const ON_C_BUS: [Self; 9] = [Mar, Mdr, Pc, Sp, Lv, Cpp, Tos, Opc, H];

    /// Those that can drive the B bus, by the value of the B field.
    pub const ON_B_BUS: [Self; 9] = [Mdr, Pc, Mbr, Mbru, Sp, Lv, Cpp, Tos, Opc];

    /// In the order in which the book draws them.
    pub const AS_DRAWN: [Self; 10] = [Mar, Mdr, Pc, Mbr, Sp, Lv, Cpp, Tos, Opc, H];

    /// The register with a name, in any case.
    pub fn named(name: &str) -> Option<Self> {
        let mut all = Self::ALL.into_iter();
        all.find(|register| register.name().eq_ignore_ascii_case(name))
    }

    /// Its name, in capitals.
    pub fn name(self) -> &'static str {
        const NAMES: [&str; 11] = [
            "MAR", "MDR", "PC", "SP", "LV", "CPP", "TOS", "OPC", "H", "MBR", "MBRU",
        ];
        NAMES[self as usize]
    }

    /// Its bit in the C field, if it is on that bus.
    #[inline(always)]
    pub fn c_bit(self) -> u16 {
        1 << self as u16
    }

    /// The value of the B field that picks it.
    pub fn b_field(self) -> Option<u8> {
        let position = Self::ON_B_BUS.iter().position(|&own| own == self)?;
        Some(position as u8)
    }
}

impl fmt::Display for Register {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}
