//! The codes of diagnostics and faults, by which scripts and tests tell them apart.
//!
//! Messages get reworded, but a released code keeps its meaning. The same mistake has the same code
//! on every machine, so most are here. One that only a single machine or room can give is declared
//! beside the code that gives it.

use std::fmt;

use serde::Serialize;

/// Names one kind of diagnostic or fault, such as `unknown-label`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct ErrorCode(&'static str);

impl ErrorCode {
    /// Declares a code: lower-case words with hyphens between them.
    pub const fn new(name: &'static str) -> Self {
        Self(name)
    }
}

impl fmt::Display for ErrorCode {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.0)
    }
}

// Reading a file.

/// The file can't be read, or its machine can't be told.
pub const UNREADABLE_FILE: ErrorCode = ErrorCode::new("unreadable-file");

/// A listing was pasted with its line numbers.
pub const PASTED_LINE_NUMBERS: ErrorCode = ErrorCode::new("pasted-line-numbers");

/// There are more problems than are listed.
pub const TOO_MANY_PROBLEMS: ErrorCode = ErrorCode::new("too-many-problems");

/// A program, a name or a nesting is larger than the machine or stackstep allows.
pub const LIMIT_EXCEEDED: ErrorCode = ErrorCode::new("limit-exceeded");

/// The file has no instructions.
pub const EMPTY_PROGRAM: ErrorCode = ErrorCode::new("empty-program");

// Assembling.

/// The text fits no rule of the language.
pub const SYNTAX: ErrorCode = ErrorCode::new("syntax");

/// A name has a character that names can't have.
pub const BAD_NAME: ErrorCode = ErrorCode::new("bad-name");

/// A number or a character literal is malformed.
pub const BAD_NUMBER: ErrorCode = ErrorCode::new("bad-number");

/// A string is not closed, or holds what it can't.
pub const BAD_STRING: ErrorCode = ErrorCode::new("bad-string");

/// A number doesn't fit where it stands.
pub const OUT_OF_RANGE: ErrorCode = ErrorCode::new("out-of-range");

/// An instruction or a directive has too few operands.
pub const MISSING_OPERAND: ErrorCode = ErrorCode::new("missing-operand");

/// An instruction or a directive has too many operands.
pub const EXTRA_OPERAND: ErrorCode = ErrorCode::new("extra-operand");

/// An operand is of the wrong kind.
pub const BAD_OPERAND: ErrorCode = ErrorCode::new("bad-operand");

/// No instruction has this mnemonic.
pub const UNKNOWN_INSTRUCTION: ErrorCode = ErrorCode::new("unknown-instruction");

/// No directive has this name.
pub const UNKNOWN_DIRECTIVE: ErrorCode = ErrorCode::new("unknown-directive");

/// No label has this name.
pub const UNKNOWN_LABEL: ErrorCode = ErrorCode::new("unknown-label");

/// No variable has this name or number.
pub const UNKNOWN_VARIABLE: ErrorCode = ErrorCode::new("unknown-variable");

/// No constant has this name or number.
pub const UNKNOWN_CONSTANT: ErrorCode = ErrorCode::new("unknown-constant");

/// No method has this name or number.
pub const UNKNOWN_METHOD: ErrorCode = ErrorCode::new("unknown-method");

/// A name is defined twice.
pub const DUPLICATE_NAME: ErrorCode = ErrorCode::new("duplicate-name");

/// A directive, a declaration or an instruction stands where it can't.
pub const MISPLACED: ErrorCode = ErrorCode::new("misplaced");

/// A block is never closed.
pub const UNCLOSED_BLOCK: ErrorCode = ErrorCode::new("unclosed-block");

/// A block is closed that is not open.
pub const UNOPENED_BLOCK: ErrorCode = ErrorCode::new("unopened-block");

/// A directive that the language requires is missing.
pub const MISSING_DIRECTIVE: ErrorCode = ErrorCode::new("missing-directive");

/// There is no main method, or it has the wrong form.
pub const BAD_MAIN: ErrorCode = ErrorCode::new("bad-main");

/// An instruction table is malformed.
pub const BAD_TABLE: ErrorCode = ErrorCode::new("bad-table");

// Loading and starting.

/// The file is not an executable of this machine.
pub const NOT_AN_EXECUTABLE: ErrorCode = ErrorCode::new("not-an-executable");

/// An executable is cut short or contradicts itself.
pub const DAMAGED_EXECUTABLE: ErrorCode = ErrorCode::new("damaged-executable");

/// The program can't start with these arguments or this stack size.
pub const BAD_ARGUMENTS: ErrorCode = ErrorCode::new("bad-arguments");

// Running, and what `check` foresees of it.

/// An instruction needs more values than the stack holds.
pub const STACK_UNDERFLOW: ErrorCode = ErrorCode::new("stack-underflow");

/// The stack is full.
pub const STACK_OVERFLOW: ErrorCode = ErrorCode::new("stack-overflow");

/// A call finds fewer arguments than its method takes.
pub const TOO_FEW_ARGUMENTS: ErrorCode = ErrorCode::new("too-few-arguments");

/// A value is not of the type that the instruction needs.
pub const WRONG_TYPE: ErrorCode = ErrorCode::new("wrong-type");

/// A number is divided by zero.
pub const DIVISION_BY_ZERO: ErrorCode = ErrorCode::new("division-by-zero");

/// A cell, an element or a block that doesn't exist is used.
pub const BAD_ADDRESS: ErrorCode = ErrorCode::new("bad-address");

/// A jump, a call or a return leads to no instruction.
pub const BAD_JUMP: ErrorCode = ErrorCode::new("bad-jump");

/// The bytes that are to run are no instruction.
pub const BAD_OPCODE: ErrorCode = ErrorCode::new("bad-opcode");

/// A method runs past its last instruction.
pub const PAST_END: ErrorCode = ErrorCode::new("past-end");

/// A return has no call to return from.
pub const BAD_RETURN: ErrorCode = ErrorCode::new("bad-return");

/// A variable is read that has no value.
pub const UNSET_VARIABLE: ErrorCode = ErrorCode::new("unset-variable");

/// The program stopped itself with an error.
pub const PROGRAM_ERROR: ErrorCode = ErrorCode::new("program-error");

/// The instruction needs something that stackstep doesn't offer.
pub const UNSUPPORTED: ErrorCode = ErrorCode::new("unsupported");

/// The program reads after its input has ended.
pub const INPUT_ENDED: ErrorCode = ErrorCode::new("input-ended");

/// The machine's heap, or the computer's memory, is full.
pub const OUT_OF_MEMORY: ErrorCode = ErrorCode::new("out-of-memory");

/// The run is proved never to end.
pub const ENDLESS_LOOP: ErrorCode = ErrorCode::new("endless-loop");

/// The run reached the limit on its steps.
pub const STEP_LIMIT: ErrorCode = ErrorCode::new("step-limit");

// What only `check` mentions.

/// A variable is never used.
pub const UNUSED_VARIABLE: ErrorCode = ErrorCode::new("unused-variable");

/// An argument is never read.
pub const UNUSED_ARGUMENT: ErrorCode = ErrorCode::new("unused-argument");

/// It works here, but the course's own tool refuses it or does something else.
pub const COURSE_TOOL_DIFFERS: ErrorCode = ErrorCode::new("course-tool-differs");
