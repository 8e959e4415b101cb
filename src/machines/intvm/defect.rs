//! Faults that are certain before the run: reaching the instruction is enough.

use super::op::Op;
use super::{Code, Dialect, Method};
use crate::model::{Fault, InstructionId};
use crate::source::words::{clip, count};
use crate::source::{ErrorCode, codes};

/// The link pointer, by which a method returns, would be overwritten.
pub const LINK_OVERWRITTEN: ErrorCode = ErrorCode::new("link-overwritten");

/// A method takes no object reference, and so has no cell for its link pointer.
pub const NO_ROOM_FOR_LINK: ErrorCode = ErrorCode::new("no-room-for-link");

/// The hint for an instruction that a table adds.
pub(super) const MICROCODE_HINT: &str =
    "only your microcode says what it does: name your `.mal` file with `--microcode`";

/// Why an op can only fault. A program can have millions, so the words are made on demand.
#[derive(Clone, Copy)]
pub(super) enum Defect {
    /// The program's own `ERR`, with the index of its message.
    OwnError {
        message: u32,
    },
    /// A table lists the instruction, but its meaning is not known.
    UnknownMeaning {
        /// Where its label leads, if it has one.
        target: Option<InstructionId>,
    },
    Network,
    /// A return or a tail call in a main program that nothing called.
    NoCaller,
    NoSuchConstant {
        index: u32,
    },
    NoSuchVariable {
        slot: u32,
    },
    NoMethodAt {
        address: i32,
    },
    NoRoomForLink {
        method: u32,
    },
    LinkOverwritten,
    Undecodable {
        after_wide: bool,
    },
    JumpOutside,
    PastEnd,
}

impl<D: Dialect> Code<D> {
    /// The fault of reaching an instruction that has a defect.
    pub(super) fn defect_at(&self, instruction: InstructionId) -> Fault {
        let site = self.listing.site(instruction);
        let mnemonic = site.mnemonic();
        let method = self.method_at(instruction);
        match self.defects[self.op(instruction).defect()] {
            Defect::OwnError { message } => self.own_error(message as usize),
            Defect::UnknownMeaning { .. } => unknown_meaning(mnemonic),
            Defect::Network => {
                let message = format!("`{mnemonic}`: network instructions are not supported");
                Fault::new(codes::UNSUPPORTED, message)
            }
            Defect::NoCaller => {
                let message =
                    format!("`{mnemonic}` in the main program, which has no caller to return to");
                Fault::new(codes::BAD_RETURN, message).with_hint("end the main program with `HALT`")
            }
            Defect::NoSuchConstant { index } => {
                let size = count(self.module.constants.len(), "word");
                let message = format!("there is no constant {index}: the constant pool has {size}");
                Fault::new(codes::UNKNOWN_CONSTANT, message)
            }
            Defect::NoSuchVariable { slot } => no_such_variable::<D>(method, slot as usize),
            Defect::NoMethodAt { address } => {
                let message =
                    format!("the call goes to address {address}, where there is no method");
                Fault::new(codes::BAD_JUMP, message)
            }
            Defect::NoRoomForLink { method } => {
                no_room_for_link(&self.module.methods[method as usize])
            }
            Defect::LinkOverwritten => link_overwritten(),
            Defect::Undecodable { after_wide } => {
                self.undecodable(site.address.offset(), after_wide)
            }
            Defect::JumpOutside => {
                Fault::new(codes::BAD_JUMP, "the jump went outside the program's code")
            }
            Defect::PastEnd => {
                let message = format!("the program ran past the end of `{}`", method.name);
                Fault::new(codes::PAST_END, message)
                    .with_hint("every path through a method has to return, or stop the program")
            }
        }
    }

    /// Where an instruction of unknown meaning would lead, if it has a label.
    pub(super) fn unknown_target(&self, faulty: Op) -> Option<InstructionId> {
        // A changed program's faulty ops have no defects.
        if self.is_changed {
            return None;
        }
        match self.defects[faulty.defect()] {
            Defect::UnknownMeaning { target } => target,
            _ => None,
        }
    }

    fn own_error(&self, message: usize) -> Fault {
        let text = match self.module.messages.get(message) {
            Some(message) => &message.text,
            None => "the program stopped itself with ERR",
        };
        Fault::new(codes::PROGRAM_ERROR, text)
    }

    fn undecodable(&self, address: usize, after_wide: bool) -> Fault {
        let decoded = self.module.decode(address, after_wide);
        let cause = decoded.expect_err("the linker could not decode these bytes");
        let fault = Fault::new(codes::BAD_OPCODE, cause);
        let opcode = self.module.bytes[address];
        if D::TAKES_TABLE && self.module.set.with_opcode(opcode).is_none() {
            return fault.with_hint("if your course added it, name its table with `--spec`");
        }
        fault
    }
}

fn unknown_meaning(mnemonic: &str) -> Fault {
    let message = format!(
        "`{mnemonic}` is in the instruction table, but stackstep doesn't know what it does"
    );
    Fault::new(codes::UNSUPPORTED, message).with_hint(MICROCODE_HINT)
}

fn no_such_variable<D: Dialect>(method: &Method, slot: usize) -> Fault {
    let name = clip(&method.name);
    let size = count(method.slots(), "slot");
    let message = format!("variable {slot} is outside the frame of `{name}`, which has {size}");
    let mut fault = Fault::new(codes::UNKNOWN_VARIABLE, message);
    fault.hint = D::small_frame_hint(slot + 1 - method.arguments);
    fault
}

/// The fault of entering a method that takes no object reference, where frames need one.
pub(super) fn no_room_for_link(method: &Method) -> Fault {
    let name = clip(&method.name);
    let message = format!("`{name}` takes 0 words, which leaves no room for its link pointer");
    Fault::new(NO_ROOM_FOR_LINK, message)
        .with_hint("the count of arguments includes the object reference, so it is at least 1")
}

/// The fault of changing slot 0, where a return goes by it.
pub(super) fn link_overwritten() -> Fault {
    let message = "this would overwrite variable 0, the link pointer by which the method returns";
    Fault::new(LINK_OVERWRITTEN, message).with_hint("arguments and locals count from 1")
}
