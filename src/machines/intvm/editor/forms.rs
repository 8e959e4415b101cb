//! The instructions that a change can put in.

use super::Written;
use crate::machines::intvm::{Code, Entry, FrontEnd, InstructionSet, Kind, Operand};
use crate::model::{Family, Form, OperandKind};

/// One form for each meaning, with the entry of the instruction set that it stands for.
pub(super) struct Forms<'a> {
    forms: Vec<Form>,
    entries: Vec<&'a Entry>,
}

impl<'a> Forms<'a> {
    /// Those that the program uses, and those that its author might have meant.
    pub fn new<D: FrontEnd>(code: &'a Code<D>, written: &[Written<'a>]) -> Self {
        let set = &code.module.set;
        let mut forms = Self {
            forms: Vec::new(),
            entries: Vec::new(),
        };
        let is_lower_case = is_mostly_lower_case(code, written);
        let mut used = written.iter().map(|found| family(found.instruction.entry));
        let has_arrays = used.any(|family| family == Family::Heap);
        for entry in &set.entries {
            let is_usual = match family(entry) {
                Family::Other => false,
                Family::Heap => has_arrays,
                _ => entry.meaning != Some(Kind::TailCall),
            };
            if is_usual && is_written_as_itself(set, entry) {
                forms.add::<D>(entry, is_lower_case);
            }
        }
        for found in written {
            forms.add::<D>(found.instruction.entry, is_lower_case);
        }
        forms
    }

    fn add<D: FrontEnd>(&mut self, entry: &'a Entry, is_lower_case: bool) {
        if self.index_of(entry).is_some() {
            return;
        }
        let mnemonic = if is_lower_case {
            entry.mnemonic.to_ascii_lowercase()
        } else {
            entry.mnemonic.to_ascii_uppercase()
        };
        let operands = entry.operands.iter().copied();
        self.entries.push(entry);
        self.forms.push(Form {
            mnemonic,
            operands: operands.map(operand_kind::<D>).collect(),
            family: family(entry),
        });
    }

    /// Every form. A phrase names one by its index here.
    pub fn all(&self) -> &[Form] {
        &self.forms
    }

    /// The entry that a form is assembled by.
    pub fn entry(&self, form: usize) -> &'a Entry {
        self.entries[form]
    }

    /// The form that means what an entry does.
    pub fn index_of(&self, entry: &Entry) -> Option<usize> {
        self.entries.iter().position(|known| {
            if matches!(entry.meaning, None | Some(Kind::Network)) {
                known.opcode == entry.opcode
            } else {
                known.meaning == entry.meaning && known.operands == entry.operands
            }
        })
    }
}

/// Whether no earlier entry has its mnemonic or its opcode.
fn is_written_as_itself(set: &InstructionSet, entry: &Entry) -> bool {
    let is_it = |found: Option<&Entry>| found.is_some_and(|found| std::ptr::eq(found, entry));
    is_it(set.named(&entry.mnemonic)) && is_it(set.with_opcode(entry.opcode))
}

fn is_mostly_lower_case<D: FrontEnd>(code: &Code<D>, written: &[Written]) -> bool {
    let listing = &code.listing;
    let lower_case = written.iter().filter(|found| {
        let text = listing.source.slice(listing.site(found.id).span);
        text.starts_with(char::is_lowercase)
    });
    2 * lower_case.count() > written.len()
}

fn operand_kind<D: FrontEnd>(operand: Operand) -> OperandKind {
    match operand {
        Operand::Byte | Operand::Short => OperandKind::Number,
        Operand::Constant if D::SOURCE.has_expressions => OperandKind::Number,
        Operand::Constant => OperandKind::Constant,
        Operand::Local | Operand::WideLocal => OperandKind::Variable,
        Operand::Label => OperandKind::Label,
        Operand::Method => OperandKind::Method,
        Operand::Message | Operand::Mode => OperandKind::Literal,
    }
}

fn family(entry: &Entry) -> Family {
    use Kind::*;
    let Some(kind) = entry.meaning else {
        return Family::Other;
    };
    match kind {
        Push => Family::Push,
        Load => Family::Load,
        Store | StoreLink => Family::Store,
        Inc => Family::Increment,
        Dup | Pop | Swap => Family::Shuffle,
        Add | Sub | And | Or | Xor | Mul | Div | Rem | Negate | Not => Family::Compute,
        ShiftLeft | ShiftRight | ShiftRightUnsigned => Family::Compute,
        IfZero | IfNegative | IfEqual | IfLess => Family::Branch,
        Goto => Family::Jump,
        Call | TailCall | GetChar | PutChar => Family::Call,
        ReturnValue | Return | Halt | Abort => Family::Return,
        ReadUnit | ReadByte => Family::Input,
        WriteUnit | WriteByte | SetMode => Family::Output,
        NewArray | ArrayLoad | ArrayStore => Family::Heap,
        Nop | Wide | Collect | Network | Faulty | Invalid | PastEnd | End => Family::Other,
    }
}
