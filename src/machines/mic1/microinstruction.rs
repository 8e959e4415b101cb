//! A word of the control store, field by field.
//!
//! ```text
//!   35–27  26    25    24    23    22    21–16  15–7   6   5   4      3–0
//!   NEXT   JMPC  JAMN  JAMZ  SLL8  SRA1  ALU    C bus  wr  rd  fetch  B bus
//! ```

use super::alu::Function;
use super::dialect::Dialect;
use super::register::Register;

/// How many words the control store has.
pub const STORE_WORDS: usize = 512;

/// The bit of MPC that a true condition sets.
pub const HIGH_BIT: u16 = 0x100;

/// The B field of the Aarhus `halt`.
pub const HALT_FIELD: u8 = 15;

/// What the machine does in one cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Microinstruction {
    pub next: u16,
    pub jmpc: bool,
    pub jamn: bool,
    pub jamz: bool,
    pub sll8: bool,
    pub sra1: bool,
    pub alu: u8,
    /// A bit for each register that the result goes to.
    pub c_bus: u16,
    pub write: bool,
    pub read: bool,
    pub fetch: bool,
    pub b_bus: u8,
}

impl Microinstruction {
    /// The fields of the low 36 bits.
    pub fn from_bits(bits: u64) -> Self {
        let field = |lowest: u32, width: u32| (bits >> lowest) & ((1 << width) - 1);
        let flag = |position: u32| field(position, 1) == 1;
        Self {
            next: field(27, 9) as u16,
            jmpc: flag(26),
            jamn: flag(25),
            jamz: flag(24),
            sll8: flag(23),
            sra1: flag(22),
            alu: field(16, 6) as u8,
            c_bus: field(7, 9) as u16,
            write: flag(6),
            read: flag(5),
            fetch: flag(4),
            b_bus: field(0, 4) as u8,
        }
    }

    /// Its 36 bits, at the bottom.
    pub fn to_bits(self) -> u64 {
        u64::from(self.next) << 27
            | u64::from(self.jmpc) << 26
            | u64::from(self.jamn) << 25
            | u64::from(self.jamz) << 24
            | u64::from(self.sll8) << 23
            | u64::from(self.sra1) << 22
            | u64::from(self.alu) << 16
            | u64::from(self.c_bus) << 7
            | u64::from(self.write) << 6
            | u64::from(self.read) << 5
            | u64::from(self.fetch) << 4
            | u64::from(self.b_bus)
    }

    /// The registers that the result goes to.
    pub fn targets(self) -> impl Iterator<Item = Register> + Clone {
        // A watched run asks at every cycle, so only the bits that are set are visited.
        let mut bits = self.c_bus;
        std::iter::from_fn(move || {
            let register = *Register::ON_C_BUS.get(bits.trailing_zeros() as usize)?;
            bits &= !register.c_bit();
            Some(register)
        })
    }

    /// Whether the result goes to a register.
    pub fn sets(self, register: Register) -> bool {
        self.c_bus & register.c_bit() != 0
    }

    /// The ALU's function, if MAL has a name for it.
    pub fn function(self, dialect: Dialect) -> Option<Function> {
        Function::from_bits(self.alu, dialect)
    }

    /// The ALU's six control lines.
    pub fn control_lines(self, dialect: Dialect) -> u8 {
        match dialect {
            Dialect::Mmv => self.alu,
            Dialect::Aarhus => {
                let function = self.function(dialect).unwrap_or(Function::Zero);
                function.bits(Dialect::Mmv)
            }
        }
    }

    /// Whether the ALU's B input is enabled.
    pub fn enables_b(self, dialect: Dialect) -> bool {
        self.control_lines(dialect) & 0b100 != 0
    }

    /// Whether the ALU's A input, which is H, is enabled.
    pub fn enables_h(self, dialect: Dialect) -> bool {
        self.control_lines(dialect) & 0b1000 != 0
    }

    /// The register that the ALU reads from the B bus.
    pub fn source(self, dialect: Dialect) -> Option<Register> {
        if !self.enables_b(dialect) {
            return None;
        }
        Register::ON_B_BUS.get(usize::from(self.b_bus)).copied()
    }

    /// Whether N or Z decides where it goes.
    pub fn branches(self) -> bool {
        self.jamn || self.jamz
    }

    /// Whether an IJVM instruction begins after it. A jump into the upper half continues one, as WIDE does.
    pub fn begins_instruction(self) -> bool {
        self.jmpc && self.next & HIGH_BIT == 0
    }

    /// The addresses that it names. Those that MBR leads to are not among them.
    pub fn successors(self) -> Vec<u16> {
        if self.jmpc {
            Vec::new()
        } else if self.branches() {
            vec![self.next, self.next | HIGH_BIT]
        } else {
            vec![self.next]
        }
    }

    /// Whether it changes no register and uses no memory.
    pub fn is_idle(self) -> bool {
        self.c_bus == 0 && !self.write && !self.read && !self.fetch
    }

    /// Whether it is the Aarhus `halt`.
    pub fn is_halt(self, dialect: Dialect) -> bool {
        dialect == Dialect::Aarhus && self.b_bus == HALT_FIELD
    }
}
