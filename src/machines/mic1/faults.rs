//! The words for what stops a run.

use super::codes::{DEFAULT_REACHED, NO_MICROCODE};
use super::dialect::Dialect;
use super::execute::{Fetched, MAX_POLLS};
use super::op::Hazard;
use super::register::Register;
use super::state::{Mic1, Stray};
use super::store::{HALT_ADDRESS, Placement};
use crate::machines::common::stack_overflow;
use crate::model::{Fault, FrameId, View};
use crate::source::codes;
use crate::source::words::{count, grouped};

/// The opcode of ERR.
const ERROR_ADDRESS: u16 = 0xFE;

/// Whether the run has come to a normal end.
pub fn has_ended(machine: &Mic1) -> bool {
    machine.op().hazard == Hazard::End && stray_of(machine).is_none() && !is_after_err(machine)
}

/// What went wrong on the way to the word at which the machine stops, if anything did.
pub fn at_halt(machine: &Mic1) -> Option<Fault> {
    if is_after_err(machine) {
        let message = format!(
            "the program stopped itself with {}",
            running_instruction(machine)
        );
        return Some(Fault::new(codes::PROGRAM_ERROR, message));
    }
    let stray = stray_of(machine)?;
    let code = &machine.code;
    let Some(from) = stray.from else {
        let message = "no line is at address 0, where the machine starts, so `.default` ran";
        let hint = "put the first line there with `.label NAME 0x00`";
        return Some(Fault::new(DEFAULT_REACHED, message).with_hint(hint));
    };
    if code.store.word(from).jmpc {
        let message = format!(
            "there is no microcode for {}, so `.default` ran",
            running_instruction(machine)
        );
        return Some(Fault::new(NO_MICROCODE, message).with_hint(code.fixing_hint(stray.to)));
    }
    let site = code.op(from).site;
    let message = format!(
        "`{}` at {}:{} jumped to a word that no line takes, so `.default` ran",
        code.name_at(from),
        code.listing.source.name,
        code.listing.line_of(site)
    );
    let hint = "perhaps the label that it names is misspelt: case matters";
    Some(Fault::new(DEFAULT_REACHED, message).with_hint(hint))
}

fn is_after_err(machine: &Mic1) -> bool {
    machine.code.dialect() == Dialect::Mmv && machine.trail.dispatched_to == Some(ERROR_ADDRESS)
}

/// A `.default` word that only jumps to itself ends the run, and so is reached but never runs.
fn stray_of(machine: &Mic1) -> Option<Stray> {
    let is_default = machine.code.store.placement(machine.mpc) == Placement::Default;
    if machine.trail.stray.is_none() && is_default && machine.mpc != HALT_ADDRESS {
        return Some(Stray {
            from: machine.trail.previous,
            to: machine.mpc,
        });
    }
    machine.trail.stray
}

fn running_instruction(machine: &Mic1) -> String {
    let address = machine.trail.dispatched_to.expect("a word has dispatched");
    instruction_name(machine, address as u8, machine.trail.instruction)
}

/// "IMUL (0x68) on line 4 of times.jas"
fn instruction_name(machine: &Mic1, opcode: u8, address: Option<i32>) -> String {
    let name = match machine.code.mnemonic(opcode) {
        Some(mnemonic) => format!("{mnemonic} (0x{opcode:02X})"),
        None => format!("opcode 0x{opcode:02X}"),
    };
    let (Some(program), Some(address)) = (machine.program(), address) else {
        return name;
    };
    match program.instruction_at(address) {
        Some(instruction) => format!("{name} on {}", program.place_name(instruction)),
        None => format!("{name} at byte {address}, where no instruction of the program starts"),
    }
}

/// JMPC would go to a word that is not meant to start an instruction.
#[cold]
pub fn lands_in_other_code(machine: &Mic1, target: u16, opcode: Fetched) -> Fault {
    let code = &machine.code;
    let name = instruction_name(machine, opcode.byte, opcode.address);
    let mut message = format!("there is no microcode for {name}");
    if code.store.placement(target) == Placement::Chosen {
        let line = code.listing.line_of(code.op(target).site);
        let owner = code.name_at(target);
        message += &format!(": its address happens to hold `{owner}`, from line {line}");
    }
    let starts_instruction = |address| machine.program()?.instruction_at(address);
    let hint = match opcode.address.and_then(starts_instruction) {
        Some(_) => code.fixing_hint(target),
        None => "perhaps the instruction before it left PC in the wrong place".into(),
    };
    Fault::new(NO_MICROCODE, message).with_hint(hint)
}

/// The next word enables the B bus with nothing on it.
pub fn no_source(machine: &Mic1) -> Fault {
    let field = machine.op().word.b_bus;
    let message =
        format!("this word reads the B bus, but its B field is {field}, which is no register");
    Fault::new(codes::BAD_OPCODE, message)
}

/// The next word writes where there is no memory.
#[cold]
pub fn write_outside(machine: &Mic1, address: i32) -> Fault {
    let words = machine.memory_words();
    let is_near = |other: i32| other.abs_diff(address) <= u32::from(u16::MAX);
    if is_near(words as i32) && is_near(machine.get(Register::Sp)) {
        let frames = (0..machine.depth()).rev().map(FrameId::new);
        let names = frames.map(|frame| machine.frame(frame).name);
        return stack_overflow(&count(words, "word"), names);
    }
    let last = words - 1;
    let message =
        format!("`wr` has MAR = {address}, and the memory has only the words 0 to {last}");
    Fault::new(codes::BAD_ADDRESS, message).with_hint("`why MAR` tells where an address came from")
}

/// The console has been read for ever after the end of the input.
pub fn polls_for_ever() -> Fault {
    let reads = grouped(MAX_POLLS.into());
    let message =
        format!("the program is still waiting for input, after {reads} reads past its end");
    Fault::new(codes::INPUT_ENDED, message)
        .with_hint("a read gives 0 when the input has ended: give it more, or have it stop at 0")
}

/// The warning for a HALT that is only what a fetch from outside the text gives.
pub fn wild_halt(machine: &Mic1, address: i32) -> Fault {
    let message =
        format!("the run ends because PC went to {address}, which is outside the program");
    let warning = Fault::new(codes::BAD_JUMP, message);
    let (Some(program), Some(last)) = (machine.program(), machine.trail.instruction) else {
        return warning;
    };
    let Some(instruction) = program.instruction_at(last) else {
        return warning;
    };
    let mnemonic = program.listing().site(instruction).mnemonic();
    let place = program.place_name(instruction);
    warning.with_hint(format!("the last instruction was {mnemonic} on {place}"))
}
