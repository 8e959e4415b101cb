//! The machine's state, and how it starts.

use std::rc::Rc;

use super::code::Code;
use super::dialect::Dialect;
use super::frames::Frames;
use super::memory::{self, Memory};
use super::op::{Op, Registers};
use super::program::{IjvmProgram, MMV_POOL};
use super::register::Register;
use crate::machines::common::Bookkeeping;
use crate::model::Setup;
use crate::source::{Diagnostic, Place, codes};

const MMV_FIRST_LV: i32 = 0x8000;

/// MMV starts SP this far above LV, whatever main needs.
const MMV_MAIN_WORDS: usize = 0x10;

/// What the Aarhus tools push for main.
const AARHUS_OBJECT_REFERENCE: i32 = 42;

/// What MMV fetches from outside the text: the opcode of HALT.
const OUTSIDE_THE_TEXT: u8 = 0xFF;

/// A Mic-1 between two cycles.
#[derive(Clone, PartialEq, Hash)]
pub struct Mic1 {
    pub code: Bookkeeping<Rc<Code>>,
    pub registers: Registers,
    pub mpc: u16,
    /// Whether the last cycle asked for the word at MAR, which then lands in the next.
    pub is_reading: bool,
    /// Likewise, for the byte at PC.
    pub is_fetching: bool,
    pub memory: Memory,
    /// How many bytes of the memory are the program's text.
    pub text_length: usize,
    /// Reads past the end of the input since the last output.
    pub polls: u32,
    pub trail: Trail,
    /// They are read from the registers and the memory, and the run doesn't depend on them.
    pub frames: Bookkeeping<Frames>,
}

/// How the machine came to where it is. No microinstruction can read this.
#[derive(Clone, Default, PartialEq, Hash)]
pub struct Trail {
    /// Where MBR's byte was fetched from.
    pub mbr_address: Option<i32>,
    /// The address of the IJVM instruction that is being carried out.
    pub instruction: Option<i32>,
    /// Whether the next cycle is that instruction's first.
    pub is_starting: bool,
    /// The address of the word that ran last.
    pub previous: Option<u16>,
    /// Where the last JMPC went.
    pub dispatched_to: Option<u16>,
    /// The first jump to a `.default` word since then.
    pub stray: Option<Stray>,
    pub last_printed: u8,
}

/// A jump to a word that no line takes.
#[derive(Clone, Copy, PartialEq, Hash)]
pub struct Stray {
    /// `None` if the run started there.
    pub from: Option<u16>,
    pub to: u16,
}

impl Mic1 {
    /// The machine before its first cycle.
    pub fn boot(code: Rc<Code>, setup: &Setup) -> Result<Self, Diagnostic> {
        let mut machine = Self {
            registers: Registers::default(),
            mpc: code.store.entry,
            is_reading: false,
            is_fetching: false,
            memory: Memory::default(),
            text_length: 0,
            polls: 0,
            trail: Trail::default(),
            frames: Bookkeeping(Frames::default()),
            code: Bookkeeping(Rc::clone(&code)),
        };
        let program = code.program.as_deref();
        if let Some(program) = program {
            machine.load(program);
        }
        match (code.dialect(), program) {
            (Dialect::Aarhus, Some(program)) => machine.start_as_aarhus(program, setup)?,
            _ if !setup.arguments.is_empty() => {
                let message = "only a .j or .bc program takes arguments";
                return Err(Diagnostic::error(
                    codes::BAD_ARGUMENTS,
                    Place::WholeFile,
                    message,
                ));
            }
            (Dialect::Aarhus, None) => *machine.frames = Frames::new(0, 0, 0),
            (Dialect::Mmv, _) => machine.start_as_mmv(program),
        }
        Ok(machine)
    }

    fn load(&mut self, program: &IjvmProgram) {
        let image = &program.image;
        let word_of = |bytes: &[u8]| {
            let mut padded = [0; 4];
            padded[..bytes.len()].copy_from_slice(bytes);
            match program.dialect {
                Dialect::Mmv => i32::from_be_bytes(padded),
                Dialect::Aarhus => i32::from_le_bytes(padded),
            }
        };
        self.memory.write_all(0, image.text.chunks(4).map(word_of));
        self.text_length = image.text.len();
        let constants = image.constants.iter().copied();
        self.memory.write_all(program.pool_address(), constants);
    }

    fn start_as_mmv(&mut self, program: Option<&IjvmProgram>) {
        let mut reserved = MMV_MAIN_WORDS;
        // A binary doesn't say how many variables main has.
        if let Some(program) = program
            && !program.listing().is_disassembly
        {
            reserved = reserved.max(program.methods[program.main].locals);
        }
        let sp = MMV_FIRST_LV + reserved as i32;
        self.set(Register::Pc, -1);
        self.set(Register::Cpp, MMV_POOL as i32);
        self.set(Register::Lv, MMV_FIRST_LV);
        self.set(Register::Sp, sp);
        let main = program.map_or(0, |program| program.main);
        *self.frames = Frames::new(main, MMV_FIRST_LV, sp);
    }

    /// The arguments are pushed, and it is left to the microcode to call main.
    fn start_as_aarhus(&mut self, program: &IjvmProgram, setup: &Setup) -> Result<(), Diagnostic> {
        let arguments = program.main_arguments(setup)?;
        let base = program.pool_end();
        let sp = (base + arguments.len()) as i32;
        self.memory.write(base, AARHUS_OBJECT_REFERENCE);
        self.memory.write_all(base + 1, arguments);
        let main_index = program.image.main_index.expect("bytecode names its main");
        self.set(Register::H, main_index as i32);
        self.set(Register::Cpp, program.pool_address() as i32);
        self.set(Register::Sp, sp);
        *self.frames = Frames::new(program.main, base as i32, sp);
        Ok(())
    }

    /// What a register holds.
    #[inline(always)]
    pub fn get(&self, register: Register) -> i32 {
        self.registers[register as usize]
    }

    /// Gives a register a value.
    #[inline(always)]
    pub fn set(&mut self, register: Register, value: i32) {
        self.registers[register as usize] = value;
    }

    /// The word that runs next.
    pub fn op(&self) -> &Op {
        self.code.op(self.mpc)
    }

    /// The program in the memory, if there is one.
    pub fn program(&self) -> Option<&IjvmProgram> {
        self.code.program.as_deref()
    }

    /// How many words the memory has.
    #[inline(always)]
    pub fn memory_words(&self) -> usize {
        match self.code.dialect() {
            Dialect::Mmv => memory::WORDS,
            Dialect::Aarhus => memory::AARHUS_WORDS,
        }
    }

    /// Whether a word address means the console.
    #[inline(always)]
    pub fn is_console(&self, address: i32) -> bool {
        address < 0 && self.code.dialect() == Dialect::Mmv
    }

    /// The word at an address, or 0 outside the memory.
    #[inline(always)]
    pub fn word_at(&self, address: i32) -> i32 {
        self.memory.read(address as u32 as usize)
    }

    /// The byte that a fetch from an address gives.
    #[inline(always)]
    pub fn byte_at(&self, address: i32) -> u8 {
        let address = address as u32 as usize;
        let word = self.memory.read(address / 4);
        match self.code.dialect() {
            Dialect::Mmv if address >= self.text_length => OUTSIDE_THE_TEXT,
            Dialect::Mmv => (word >> (24 - 8 * (address % 4))) as u8,
            Dialect::Aarhus => (word >> (8 * (address % 4))) as u8,
        }
    }
}
