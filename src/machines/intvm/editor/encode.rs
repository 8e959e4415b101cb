//! Between phrases and ops: what the assembler and the linker would make of one instruction.

use super::names::Names;
use super::splice::Splice;
use super::{CodeEditor, Written};
use crate::machines::intvm::layout::Layout;
use crate::machines::intvm::link::lower_variable;
use crate::machines::intvm::op::Op;
use crate::machines::intvm::{self, Entry, FrontEnd, Kind};
use crate::model::{InstructionId, Operand, Phrase};

/// The most operands that an instruction with a known meaning has.
const MAX_OPERANDS: usize = 2;

impl<D: FrontEnd> CodeEditor<'_, D> {
    /// An instruction's operands, as source could write them.
    pub(super) fn operands_of(&self, found: &Written) -> Option<Vec<Operand>> {
        let module = &self.code.module;
        let mut operands = Vec::new();
        for (operand, value) in found.instruction.typed_operands() {
            let index = value as usize;
            operands.push(match operand {
                intvm::Operand::Byte | intvm::Operand::Short => Operand::Number(value.into()),
                intvm::Operand::Local | intvm::Operand::WideLocal => {
                    self.names.variable(found.method, index)
                }
                intvm::Operand::Label => {
                    let address = found.address.wrapping_add(index);
                    self.names.label_at(found.method, address)?
                }
                intvm::Operand::Method if D::builtin(index).is_some() => {
                    self.names.methods.name_of(Names::BUILT_IN + index)?
                }
                intvm::Operand::Method => self.names.methods.name_of(module.callee(index)?)?,
                intvm::Operand::Constant if D::SOURCE.has_expressions => {
                    Operand::Number(module.constants[index].value.into())
                }
                intvm::Operand::Constant => self.names.constants.name_of(index)?,
                intvm::Operand::Message => self.names.messages.name_of(index)?,
                intvm::Operand::Mode => self.names.modes.name_of(index)?,
            });
        }
        Some(operands)
    }

    /// Adds a phrase's ops to a splice. `None` if it would not assemble in that method.
    pub(super) fn encode(&self, phrase: &Phrase, scope: usize, splice: &mut Splice) -> Option<()> {
        let entry = self.forms.entry(phrase.form);
        if phrase.operands.len() != entry.operands.len() {
            return None;
        }
        let mut values = [0; MAX_OPERANDS];
        let mut size = 1;
        for (position, &wanted) in entry.operands.iter().enumerate() {
            let value = self.value_of(&phrase.operands[position], wanted, scope)?;
            let is_wide = wanted == intvm::Operand::WideLocal && value > u8::MAX.into();
            if is_wide {
                splice.push(Op::plain(Kind::Wide), 1);
            }
            size += self.code.module.set.size_of(wanted, is_wide);
            if let Some(kept) = values.get_mut(position) {
                *kept = value;
            }
        }
        splice.push(self.op_for(entry, values, scope), size);
        Some(())
    }

    /// The number that an operand stands for. That of a label is the index of its op.
    fn value_of(&self, operand: &Operand, wanted: intvm::Operand, scope: usize) -> Option<i32> {
        let rules = D::SOURCE;
        let names = &self.names;
        let index = match (wanted, operand) {
            (intvm::Operand::Byte, &Operand::Number(number)) => {
                let fits = rules.number_range.contains(&number);
                return fits.then_some((number as i8).into());
            }
            (intvm::Operand::Short, &Operand::Number(number)) => {
                let fits = rules.number_range.contains(&number);
                return fits.then_some(number as i32);
            }
            (intvm::Operand::Constant, &Operand::Number(number)) if rules.has_expressions => {
                return i32::try_from(number).ok();
            }
            (intvm::Operand::Byte | intvm::Operand::Short, Operand::Word(_)) => return None,
            (intvm::Operand::Local | intvm::Operand::WideLocal, _) => {
                self.slot_of(operand, wanted, scope)?
            }
            (intvm::Operand::Label, _) => names.scopes[scope].labels.number_of(operand)?,
            (intvm::Operand::Method, _) => names.methods.number_of(operand)?,
            (intvm::Operand::Constant, _) => names.constants.number_of(operand)?,
            (intvm::Operand::Message, _) => names.messages.number_of(operand)?,
            (intvm::Operand::Mode, _) => names.modes.number_of(operand)?,
        };
        Some(index as i32)
    }

    fn slot_of(&self, operand: &Operand, wanted: intvm::Operand, scope: usize) -> Option<usize> {
        let slot = match *operand {
            Operand::Number(number) if D::SOURCE.has_expressions => usize::try_from(number).ok()?,
            _ => self.names.scopes[scope].variables.number_of(operand)?,
        };
        let highest = if wanted == intvm::Operand::WideLocal && D::SOURCE.adds_wide {
            u16::MAX.into()
        } else {
            u8::MAX.into()
        };
        (slot <= highest).then_some(slot)
    }

    /// The op for an instruction. A call's return address is left to be filled in.
    fn op_for(&self, entry: &Entry, [first, second]: [i32; MAX_OPERANDS], scope: usize) -> Op {
        let module = &self.code.module;
        let index = first as usize;
        let is_in_bare_main = module.is_bare_main::<D>(scope);
        // A changed program's faults get no words, so no defect is recorded.
        let faulty = Op::plain(Kind::Faulty);
        let Some(kind) = entry.meaning else {
            return faulty;
        };
        match kind {
            Kind::Push if entry.operands != [intvm::Operand::Constant] => Op::push_literal(first),
            // Where the assembler makes the pool, only the count of its words matters.
            Kind::Push if D::SOURCE.has_expressions => Op::push_constant(0, first),
            Kind::Push => Op::push_constant(index, module.constants[index].value),
            Kind::Load | Kind::Store | Kind::Inc => {
                lower_variable::<D>(&module.methods[scope], kind, index, second).unwrap_or(faulty)
            }
            Kind::ReturnValue | Kind::TailCall if is_in_bare_main => faulty,
            Kind::Call | Kind::TailCall => {
                if let Some(operand) = index.checked_sub(Names::BUILT_IN) {
                    let builtin =
                        D::builtin(operand).expect("only built-in methods are so numbered");
                    Op::plain(builtin.kind)
                } else if module.methods[index].arguments < D::Layout::REFERENCE_CELLS {
                    faulty
                } else {
                    Op::call(kind, index, 0)
                }
            }
            Kind::SetMode => Op::set_mode(first == 1),
            Kind::Network => faulty,
            _ if kind.jumps() => Op::jump(kind, InstructionId::new(index)),
            _ => Op::plain(kind),
        }
    }
}
