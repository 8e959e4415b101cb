//! Which entry of the table an instruction is, where its mnemonic or its opcode leaves that open.

use std::ptr;

use super::Assembler;
use crate::machines::common::Word;
use crate::machines::intvm::{self, Entry};
use crate::machines::jas::syntax::Operand;
use crate::source::ErrorCode;
use crate::source::words::clip;

/// The instruction table gives one opcode to two different instructions.
const SHARED_OPCODE: ErrorCode = ErrorCode::new("shared-opcode");

impl<'a> Assembler<'a> {
    /// The form of an instruction that suits its operands: a lone `const` is a byte or a constant.
    pub(super) fn form_for(&self, entry: &'a Entry, operands: &[Operand]) -> &'a Entry {
        let wanted = match operands {
            [operand] if operand.number().is_some() => intvm::Operand::Byte,
            [_] => intvm::Operand::Constant,
            _ => return entry,
        };
        let form = self.set.entries.iter().find(|form| {
            form.opcode == entry.opcode
                && form.operands == [wanted]
                && form.mnemonic == entry.mnemonic
        });
        form.unwrap_or(entry)
    }

    /// Sees to it that the instruction about to be written is decoded as this entry.
    pub(super) fn keep_meaning(&mut self, entry: &Entry, mnemonic: Word) {
        let mut is_hidden = false;
        for (index, other) in self.set.entries.iter().enumerate() {
            if ptr::eq(other, entry) {
                if is_hidden {
                    self.meant_entries.insert(self.code.address(), index);
                }
            } else if other.opcode == entry.opcode && !other.means_the_same_as(entry) {
                is_hidden = true;
                if !mnemonic.is(&other.mnemonic) {
                    self.warn_of_shared_opcode(mnemonic, other);
                }
            }
        }
    }

    fn warn_of_shared_opcode(&mut self, mnemonic: Word, other: &Entry) {
        if !self.shared_opcodes.insert(other.opcode) {
            return;
        }
        let message = format!(
            "the instruction table gives `{}` and `{}` the same opcode, 0x{:02X}",
            clip(mnemonic.text),
            clip(&other.mnemonic),
            other.opcode
        );
        self.report
            .warning(SHARED_OPCODE, mnemonic.span, message)
            .hint("a binary or a Mic-1 can't tell them apart: give each an opcode of its own");
    }
}
