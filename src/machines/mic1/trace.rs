//! The trace of the Aarhus `mic1`: a line for each IJVM instruction, and the cycles of those asked for.

use super::code::Code;
use super::faults;
use super::register::Register;
use super::spell;
use super::state::Mic1;
use crate::model::{CycleTrace, Vm};

const STACK_COLUMN: usize = 32;
const WORDS_SHOWN: i32 = 8;

/// Remembers what the course's tool does from one cycle to the next.
pub struct AarhusTrace {
    /// By opcode, whether an instruction's cycles are shown.
    is_detailed: [bool; 256],
    shows_cycles: bool,
    has_shown_a_stack: bool,
}

impl AarhusTrace {
    /// `detailed` has the mnemonics of the instructions whose cycles are shown, or `all`.
    pub fn new(code: &Code, detailed: &[String]) -> Self {
        let is_named = |name: &str| detailed.iter().any(|own| own.eq_ignore_ascii_case(name));
        let shows_all = code.program.is_none() || is_named("all");
        let is_detailed =
            |opcode: usize| shows_all || code.mnemonic(opcode as u8).is_some_and(is_named);
        Self {
            is_detailed: std::array::from_fn(is_detailed),
            shows_cycles: shows_all,
            has_shown_a_stack: false,
        }
    }
}

impl CycleTrace for AarhusTrace {
    fn heading(&self, microcode_name: &str, program_name: Option<&str>) -> String {
        match program_name {
            Some(program_name) => format!("Mic1 Trace of {microcode_name} with {program_name}\n\n"),
            None => format!("Mic1 Trace of {microcode_name}\n\n"),
        }
    }

    fn write(&mut self, vm: &dyn Vm, out: &mut Vec<u8>) {
        let machine: &Mic1 = vm.as_own();
        let word = machine.op().word;
        let mut text = String::new();
        if self.shows_cycles {
            text += &registers(machine);
        }
        // The lines are cut just before each JMPC, when PC points to the opcode that it will jump on.
        if word.jmpc {
            if self.shows_cycles || !self.has_shown_a_stack {
                text += &" ".repeat(STACK_COLUMN);
            }
            self.has_shown_a_stack = true;
            text += &stack(machine);
            let pc = machine.get(Register::Pc);
            text += &instruction(machine, pc);
            self.shows_cycles = self.is_detailed[usize::from(machine.byte_at(pc))];
            if self.shows_cycles {
                text += &format!("\n\n{}", registers(machine));
            }
        }
        if self.shows_cycles {
            text += &format!(
                "0x{:03x}:  {}\n\n",
                machine.mpc,
                spell::as_the_course_does(word)
            );
        }
        if faults::has_ended(machine) {
            text += &stack(machine);
        }
        out.extend(text.bytes());
    }

    fn is_showing_cycles(&self) -> bool {
        self.shows_cycles
    }
}

/// The instruction at an address, as the trace of the course's `ijvm` has it.
fn instruction(machine: &Mic1, address: i32) -> String {
    let mut column = Vec::new();
    if let Some(program) = machine.program()
        && let Some(instruction) = program.instruction_at(address)
        && let Some(trace) = program.own_machine.course_trace()
    {
        trace.instruction(instruction, &mut column);
        return String::from_utf8_lossy(&column).into();
    }
    format!(
        "{:STACK_COLUMN$}",
        format!("opcode 0x{:02x}", machine.byte_at(address))
    )
}

fn registers(machine: &Mic1) -> String {
    use Register::*;
    let mut line = String::from(" ");
    for register in [Mar, Mdr, Pc, Mbr, Mbru, Sp, Lv, Cpp, Tos, Opc, H] {
        line += &format!(" {register}={}", machine.get(register));
    }
    line + "\n\n"
}

fn stack(machine: &Mic1) -> String {
    let sp = machine.get(Register::Sp);
    if sp as u32 as usize >= machine.memory_words() {
        return format!("SP out of range (SP = {sp})\n");
    }
    let bottom = match machine.program() {
        Some(program) => program.pool_end() as i32,
        None => 1,
    };
    let addresses = (bottom.max(sp - WORDS_SHOWN + 1)..=sp).rev();
    let words: Vec<String> = addresses
        .map(|address| machine.word_at(address).to_string())
        .collect();
    format!("stack = {}\n", words.join(", "))
}
