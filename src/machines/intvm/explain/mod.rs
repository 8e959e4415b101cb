//! What the next instruction will do: a sentence with the real values, and the cells that it reads
//! and writes.

mod arithmetic;
mod arrays;
mod calls;
mod input_output;

use super::layout::Layout;
use super::op::Op;
use super::{Dialect, EmptyReturn, IntVm, Kind, WideRule};
use crate::model::{Effect, InputKind, InstructionId, Move, Origin};

impl<D: Dialect> IntVm<D> {
    /// The effect of the next instruction. One that can't use its operands has none.
    pub(super) fn explain(&self) -> Effect {
        use Kind::*;
        let op = self.op();
        if !self.has_usable_operands(op) {
            return Effect::default();
        }
        let effect = match op.kind {
            ReturnValue | Return => self.explain_return(op.kind),
            Call | TailCall => self.explain_call(op),
            Nop => Effect::new("does nothing"),
            Wide if self.code.module.set.wide == WideRule::OwnStep => {
                Effect::new("gives a following iload or istore a two-byte index")
            }
            Wide | Collect => Effect::new("changes nothing that the program can see"),
            Push => self.explain_push(op),
            Load => self.explain_load(op),
            Store => self.explain_store(op),
            // It compares the value with the link pointer, which it may not change.
            StoreLink => {
                let link = self.variable_cell(op);
                self.explain_store(op).reading(link..link + 1)
            }
            Inc => self.explain_increment(op),
            Dup => self.explain_dup(),
            Pop => {
                let [value] = self.shown_operands();
                Effect::new(format!("throws {value} away"))
            }
            Swap => self.explain_swap(),
            Add | Sub | And | Or | Xor | Mul | Div | Rem | ShiftLeft | ShiftRight
            | ShiftRightUnsigned => self.explain_arithmetic(op.kind),
            Negate | Not => self.explain_unary(op.kind),
            Goto => Effect::new(format!("jumps to {}", self.destination(op.target()))),
            IfZero | IfNegative => {
                let [value] = self.operands();
                let outcome = self.branch_outcome(op, value, 0);
                Effect::new(format!("takes {value}: {outcome}"))
                    .branching(op.kind.branches(value, 0))
            }
            IfEqual | IfLess => {
                let [second, top] = self.operands();
                let outcome = self.branch_outcome(op, second, top);
                Effect::new(format!("takes {second} and {top}: {outcome}"))
                    .branching(op.kind.branches(second, top))
            }
            Halt => Effect::new("ends the program"),
            ReadUnit => self.explain_read(InputKind::Utf16Unit),
            ReadByte => self.explain_read(InputKind::Byte { at_end: 0 }),
            WriteUnit => self.explain_write_unit(),
            WriteByte => self.explain_write_byte(),
            GetChar => self.explain_getchar(),
            PutChar => self.explain_putchar(),
            SetMode if op.prints_numbers() => Effect::new("makes OUT print values as numbers"),
            SetMode => Effect::new("makes OUT print values as characters"),
            NewArray => self.explain_new_array(),
            ArrayLoad => self.explain_array_load(),
            ArrayStore => self.explain_array_store(),
            Abort | Faulty | Invalid | PastEnd | End | Network => Effect::default(),
        };
        // Some dialects let `IRETURN` go without its value.
        let taken = self
            .code
            .values_taken_by(op)
            .min(self.working_values().len());
        effect.taking(self.sp - taken..self.sp)
    }

    /// The timeline asks for an effect before it knows whether the step will run.
    fn has_usable_operands(&self, op: Op) -> bool {
        match (op.kind, self.working_values()) {
            (Kind::ReturnValue, []) => D::EMPTY_RETURN != EmptyReturn::Faults,
            (_, values) if values.len() < self.code.values_taken_by(op) => false,
            (Kind::Div | Kind::Rem, &[.., divisor]) => divisor != 0,
            (Kind::NewArray, &[.., length]) => length >= 0,
            (Kind::ArrayLoad | Kind::ArrayStore, &[.., index, reference]) => {
                self.devices.element_cell(reference, index).is_some()
            }
            _ => true,
        }
    }

    fn explain_push(&self, op: Op) -> Effect {
        let value = op.value();
        if let Some(index) = op.constant()
            && let Some(name) = &self.code.module.constants[index].name
        {
            let origin = Origin::given(format!("the constant `{name}`"));
            let sentence = format!("pushes the constant {name}, which is {value}");
            return Effect::new(sentence).writing(self.sp, origin);
        }
        Effect::new(format!("pushes {value}")).writing(self.sp, Origin::given("a literal"))
    }

    fn explain_load(&self, op: Op) -> Effect {
        let variable = self.variable_name(op);
        let cell = self.variable_cell(op);
        let value = self.devices.show(self.stack[cell]);
        let sentence = format!("pushes a copy of {variable}, which is {value}");
        let origin = Origin::copied(cell, Move::Loaded { variable });
        Effect::new(sentence).writing(self.sp, origin)
    }

    fn explain_store(&self, op: Op) -> Effect {
        let [value] = self.shown_operands();
        let variable = self.variable_name(op);
        let cell = self.variable_cell(op);
        let old = self.devices.show(self.stack[cell]);
        let stack = D::Layout::TERMS.working_stack;
        let sentence =
            format!("takes {value} off the {stack} and stores it in {variable}, which was {old}");
        let origin = Origin::copied(self.sp - 1, Move::Stored { variable });
        Effect::new(sentence).writing(cell, origin)
    }

    fn explain_dup(&self) -> Effect {
        let [value] = self.shown_operands();
        let origin = Origin::copied(self.sp - 1, Move::Shuffled);
        Effect::new(format!("pushes a second {value}")).writing(self.sp, origin)
    }

    fn explain_swap(&self) -> Effect {
        let [second, top] = self.shown_operands();
        let sentence = format!("exchanges {second} and {top}, which leaves {second} on top");
        Effect::new(sentence)
            .writing(self.sp - 2, Origin::copied(self.sp - 1, Move::Shuffled))
            .writing(self.sp - 1, Origin::copied(self.sp - 2, Move::Shuffled))
    }

    /// "3 is less than 5, so it jumps to line 9"
    fn branch_outcome(&self, op: Op, left: i32, right: i32) -> String {
        let relation = match op.kind {
            Kind::IfZero | Kind::IfEqual => "equal to",
            _ => "less than",
        };
        if op.kind.branches(left, right) {
            let destination = self.destination(op.target());
            format!("{left} is {relation} {right}, so it jumps to {destination}")
        } else {
            format!("{left} is not {relation} {right}, so it doesn't jump")
        }
    }

    /// The place that a jump or a return leads to, in words.
    fn destination(&self, instruction: InstructionId) -> String {
        match self.code.op(instruction).kind {
            Kind::PastEnd | Kind::End => "the end of the method".into(),
            _ => self.code.listing.place_name(instruction),
        }
    }

    /// The top working values as a sentence has them, with an array in place of its reference.
    fn shown_operands<const N: usize>(&self) -> [String; N] {
        self.operands().map(|word| self.devices.show(word))
    }

    fn variable_name(&self, op: Op) -> String {
        self.method_of(self.innermost()).variable_name(op.slot())
    }

    fn variable_cell(&self, op: Op) -> usize {
        self.innermost().lv as usize + op.slot()
    }
}
