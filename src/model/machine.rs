//! A machine as the list of machines knows it, and a program once it has loaded.

use std::rc::Rc;

use super::{Auditor, Cost, CycleTrace, Editor, FlowGraph, InstructionId, Listing, Vm};
use crate::source::{Diagnostic, File, Rejection};

/// Assembles source or loads an executable, given the file and an instruction table.
type Loader = fn(&File, Option<&File>) -> Result<Program, Rejection>;

/// Loads microcode, given also the program that it interprets and an instruction table for that.
type MicrocodeLoader = fn(&File, &File, Option<&File>) -> Result<Program, Rejection>;

/// What is known of a machine before any program is loaded.
pub struct Machine {
    /// The value of `--machine`.
    pub id: &'static str,
    /// Its name in a sentence.
    pub title: &'static str,
    /// Extensions that mean this machine and no other.
    pub extensions: &'static [&'static str],
    /// Whether the bytes are one of its executables, whatever the file is called.
    pub has_magic: fn(&[u8]) -> bool,
    /// The mnemonics and directives by which its source is told from other machines'.
    pub vocabulary: fn() -> Vec<String>,
    /// Whether it takes source with no directives only as a favour, and so gives way in a tie.
    pub gives_way: bool,
    /// What starts a comment, if anything does.
    pub comment: Option<&'static str>,
    /// The width at which negative numbers are shown in hex, and at which hex is read.
    pub word_bits: u32,
    /// Whether a program can read the end of its input as a value, rather than fault on it.
    pub reads_end_of_input: bool,
    /// Whether main gets arguments from the command line.
    pub takes_arguments: bool,
    /// Whether its instruction table can be replaced.
    pub takes_spec: bool,
    /// Whether the size of its stack can be chosen.
    pub takes_stack_size: bool,
    /// The environment variable that names an instruction table when `--spec` doesn't.
    pub spec_variable: Option<&'static str>,
    /// The instruction table that is looked for beside a program when none is named.
    pub spec_beside: Option<SpecBeside>,
    pub load: Loader,
    /// `None` unless its programs are microcode.
    pub load_microcode: Option<MicrocodeLoader>,
}

/// An instruction table that a course keeps in the folder of its programs.
#[derive(Clone, Copy)]
pub struct SpecBeside {
    pub file_name: &'static str,
    /// Whether a program has an instruction that the machine's own table lacks.
    pub is_needed_by: fn(&File) -> bool,
}

impl Machine {
    /// A machine with no executables, arguments or options, for each to state its differences from.
    pub const fn plain(id: &'static str, title: &'static str, load: Loader) -> Self {
        Self {
            id,
            title,
            extensions: &[],
            has_magic: |_| false,
            vocabulary: Vec::new,
            gives_way: false,
            comment: Some("//"),
            word_bits: 32,
            reads_end_of_input: false,
            takes_arguments: false,
            takes_spec: false,
            takes_stack_size: false,
            spec_variable: None,
            spec_beside: None,
            load,
            load_microcode: None,
        }
    }
}

/// A file that has assembled or loaded.
pub struct Program {
    /// The name that the program gives itself.
    pub title: Option<String>,
    pub listing: Rc<Listing>,
    /// What the assembler has to say on every use.
    pub warnings: Vec<Diagnostic>,
    /// What it noticed that only `check` and the debugger mention.
    pub lints: Vec<Diagnostic>,
    pub image: Box<dyn Image>,
    /// `None` on a machine whose programs are run from source.
    pub executable: Option<Box<dyn Executable>>,
}

/// Compiled code, decoded and ready to run.
pub trait Image {
    /// The machine at step 0, or why it can't start with this setup.
    fn boot(&self, setup: &Setup) -> Result<Box<dyn Vm>, Diagnostic>;

    /// The control flow within methods, and each instruction's use of the stack.
    fn flow(&self) -> FlowGraph;

    /// The calls whose method can be told without a run.
    fn calls(&self) -> Vec<CallEdge> {
        Vec::new()
    }

    /// The means to try small changes, if the program came from source.
    fn editor(&self) -> Option<Box<dyn Editor + '_>> {
        None
    }

    /// The program that this one interprets, if it is microcode and has been given one.
    fn interpreted(&self) -> Option<&Program> {
        None
    }

    /// How long microcode takes for each instruction that it has code for.
    fn costs(&self) -> Vec<Cost> {
        Vec::new()
    }

    /// The means to judge a run of microcode from its start.
    fn auditor(&self) -> Option<Box<dyn Auditor>> {
        None
    }

    /// The course's trace of microcode. It shows the steps of the instructions with these mnemonics.
    fn cycle_trace(&self, _detailed: &[String]) -> Option<Box<dyn CycleTrace>> {
        None
    }
}

/// An instruction that calls a method.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CallEdge {
    pub call: InstructionId,
    /// The method's first instruction.
    pub entry: InstructionId,
}

/// A program in its machine's own file format.
pub trait Executable {
    /// The usual extension of such a file.
    fn extension(&self) -> &'static str;

    /// The file's contents.
    fn to_bytes(&self, options: ExecutableOptions) -> Vec<u8>;

    /// Source that assembles to the same code.
    fn disassemble(&self) -> String;
}

/// What a run is started with, apart from its input.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Setup {
    /// For main.
    pub arguments: Vec<String>,
    /// In bytes.
    pub stack_size: Option<u32>,
}

/// How an executable is written.
#[derive(Clone, Copy, Default)]
pub struct ExecutableOptions {
    /// Whether to write names into the file. `None` follows the format's custom.
    pub symbols: Option<bool>,
}
