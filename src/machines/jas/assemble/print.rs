//! goJASM's `#print "text"`, which stands for the instructions that print the text.

use super::method::MethodAssembler;
use crate::machines::intvm::OperandValue;
use crate::machines::jas::parse::string_bytes;
use crate::machines::jas::syntax::{Instruction, OperandKind};
use crate::source::{Diagnostic, codes};

impl<'a> MethodAssembler<'_, 'a> {
    /// Writes a `#print`, or reports what is wrong with it.
    pub(super) fn print(&mut self, print: &Instruction<'a>) {
        self.refuse_pending_wide();
        if let Err(error) = self.expand_print(print) {
            self.program.report.add(error);
        }
    }

    /// Writes a BIPUSH and an OUT for each character.
    fn expand_print(&mut self, print: &Instruction<'a>) -> Result<(), Diagnostic> {
        let span = print.span();
        let [text] = print.operands[..] else {
            let message = "`#print` takes one text in double quotes";
            return Err(Diagnostic::error(codes::BAD_STRING, span, message));
        };
        if text.kind != OperandKind::String {
            let message = "`#print` needs a text in double quotes";
            let error = Diagnostic::error(codes::BAD_STRING, text.word.span, message);
            return Err(error);
        }
        let bytes = string_bytes(self.program.source, text.word.span)?;

        let set = self.program.set;
        let (Some(push), Some(out)) = (set.named("BIPUSH"), set.named("OUT")) else {
            let message = "`#print` needs BIPUSH and OUT";
            let error = Diagnostic::error(codes::UNKNOWN_INSTRUCTION, span, message);
            return Err(error.with_hint("add them to the instruction table"));
        };
        let code = &mut self.program.code;
        if !bytes.is_empty() {
            code.statement(span);
        }
        for byte in bytes {
            code.instruction(push, false, &[OperandValue::Number(byte.into())]);
            code.instruction(out, false, &[]);
        }
        Ok(())
    }
}
