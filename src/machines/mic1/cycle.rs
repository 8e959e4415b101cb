//! What the next cycle will do, worked out for the sentence and the drawing.

use super::alu::Function;
use super::execute::Fetched;
use super::microinstruction::Microinstruction;
use super::op::Dispatch;
use super::register::Register;
use super::spell;
use super::state::Mic1;
use crate::model::Value;

/// One cycle, before it has run.
pub struct Cycle<'a> {
    pub machine: &'a Mic1,
    pub word: Microinstruction,
    /// `None` if the ALU's lines are none that MAL has a name for.
    pub function: Option<Function>,
    /// The register on the B bus.
    pub source: Option<Register>,
    pub reads_h: bool,
    /// What N and Z are taken from.
    pub tested: i32,
    /// What is on the C bus.
    pub value: i32,
    /// MAR and PC as the memory sees them at the end of the cycle.
    pub mar: i32,
    pub pc: i32,
    /// What lands in MDR.
    pub landing: Option<Landing>,
    /// What lands in MBR.
    pub landing_byte: Option<u8>,
    /// The byte that JMPC jumps on.
    pub opcode: Option<Fetched>,
    pub next: u16,
}

/// What the last cycle's `rd` brings.
#[derive(Clone, Copy)]
pub enum Landing {
    Word {
        address: i32,
        value: i32,
    },
    /// A byte that only the input can tell.
    Console,
}

impl<'a> Cycle<'a> {
    /// The cycle that a machine runs next.
    pub fn of(machine: &'a Mic1) -> Self {
        let op = machine.op();
        let dialect = machine.code.dialect();
        let result = op.compute(&machine.registers);
        let value = op.shift(result);
        let opcode = (op.dispatch != Dispatch::None).then(|| machine.byte_for(op.dispatch));
        let fetched = || machine.byte_at(machine.get(Register::Pc));
        Self {
            machine,
            word: op.word,
            function: op.word.function(dialect),
            source: op.word.source(dialect),
            reads_h: op.word.enables_h(dialect),
            tested: op.tested(result),
            value,
            mar: machine.after(op, Register::Mar, value),
            pc: machine.after(op, Register::Pc, value),
            landing: machine.is_reading.then(|| landing(machine)),
            landing_byte: machine.is_fetching.then(fetched),
            opcode,
            next: op.next_address(result) | opcode.map_or(0, |opcode| opcode.byte.into()),
        }
    }

    /// Whether the ALU's result is used for anything.
    pub fn computes(&self) -> bool {
        self.word.c_bus != 0 || self.word.branches()
    }

    /// Whether a flag that it jumps on is set.
    pub fn is_flag_set(&self) -> bool {
        (self.word.jamn && self.tested < 0) || (self.word.jamz && self.tested == 0)
    }

    /// The registers that the ALU reads.
    pub fn inputs(&self) -> impl Iterator<Item = Register> + use<> {
        let h = self.reads_h.then_some(Register::H);
        self.source.into_iter().chain(h)
    }

    /// The register whose value reaches the C bus unchanged.
    pub fn copied(&self) -> Option<Register> {
        if self.word.sll8 || self.word.sra1 {
            return None;
        }
        match self.function? {
            Function::H => Some(Register::H),
            Function::B => self.source,
            _ => None,
        }
    }

    /// "SP − 1"
    pub fn expression(&self) -> String {
        self.formula("H", self.source.map_or("0", Register::name))
    }

    /// "32785 − 1"
    pub fn arithmetic(&self) -> String {
        let value_of = |register| Value::integer(self.machine.get(register));
        let b = self.source.map_or(Value::Integer(0), value_of);
        let h = value_of(Register::H);
        // Only the first operand can have a bare minus sign.
        match self.function {
            Some(Function::H | Function::HPlusOne) => self.formula(&h.to_string(), ""),
            _ => self.formula(&h.as_operand(), &b.to_string()),
        }
    }

    fn formula(&self, h: &str, b: &str) -> String {
        let plain = match self.function {
            Some(function) => function.spell(h, b).replace(" - ", " − "),
            None if self.word.alu == 0 => "0".into(),
            None => format!("function 0x{:02X} of {h} and {b}", self.word.alu),
        };
        match spell::shifts(self.word).as_str() {
            "" => plain,
            shifts if plain.contains(' ') => format!("({plain}){shifts}"),
            shifts => plain + shifts,
        }
    }

    /// "SP − 1 = 32785 − 1 = 32784", without a stage that says nothing new.
    pub fn working(&self) -> String {
        let mut stages = vec![self.expression(), self.arithmetic(), self.value.to_string()];
        stages.dedup();
        stages.join(" = ")
    }

    /// What MDR holds at the end of the cycle, unless that comes from the console.
    pub fn mdr(&self) -> Option<i32> {
        let op = self.machine.op();
        match self.landing {
            Some(Landing::Word { value, .. }) if self.machine.read_wins(op) => Some(value),
            Some(Landing::Console) => None,
            _ => Some(self.machine.after(op, Register::Mdr, self.value)),
        }
    }
}

fn landing(machine: &Mic1) -> Landing {
    let address = machine.get(Register::Mar);
    if machine.is_console(address) {
        return Landing::Console;
    }
    let value = machine.word_at(address);
    Landing::Word { address, value }
}
