//! What the next instruction will do, in a sentence with the real values and as moves between cells.

mod moves;

use std::ops::Range;

use super::datum::Datum;
use super::javascript::EXACT_INTEGERS;
use super::memory::{Checked, call_cells};
use super::op::Kind;
use super::state::Ewvm;
use super::text::code_unit;
use crate::model::{Effect, InstructionId, Origin, Value, View};
use crate::source::words::{count, quoted};

impl Ewvm {
    /// The effect of the next instruction. For one that faults, it may be an error or empty.
    pub fn explain(&self) -> Checked<Effect> {
        use Kind::*;
        let kind = self.op().kind;
        self.need(kind.takes())?;
        let effect = match kind {
            // How many values these take depends on their count.
            PushN | Dup | DupN | Copy | CopyN | Pop | PopN => return self.explain_repeat(),
            PushI | PushF | PushS | PushA | PushGp | PushFp | PushSp | PushSt | Read => {
                self.explain_push()
            }
            PushG | PushL | Load | LoadN => self.explain_load(),
            StoreG | StoreL | Store | StoreN => self.explain_store()?,
            Alloc => self.explain_allocation(self.op().count()),
            AllocN => self.explain_allocation(self.count(0)?),
            Add | Sub | Mul | Div | Mod | Inf | InfEq | Sup | SupEq | And | Or => {
                self.explain_binary()?
            }
            FAdd | FSub | FMul | FDiv | FInf | FInfEq | FSup | FSupEq => self.explain_binary()?,
            Not | FSin | FCos | FtoI | ItoF => self.explain_unary()?,
            Concat | StrI | StrF | StrLen | ChrCode | CharAt | AtoI | AtoF => {
                self.explain_string()?
            }
            Equal => self.explain_equal()?,
            PAdd => self.explain_address_sum()?,
            Swap => self.explain_swap()?,
            Jz => self.explain_branch()?,
            Call => self.explain_call()?,
            Return => self.explain_return(),
            Check | Free | PopSt | WriteI | WriteF | WriteS | WriteChr | WriteLn => {
                Effect::new(self.plain_sentence()?)
            }
            Jump | Start | Nop | Halt | Abort | End => Effect::new(self.plain_sentence()?),
        };
        let effect = effect.taking(self.operand_cells());
        Ok(match self.index_cell() {
            Some(index) => effect.indexed_by(index),
            None => effect,
        })
    }

    /// The operand that picks the element which the next instruction loads or stores.
    fn index_cell(&self) -> Option<usize> {
        let op = self.op();
        let address = self.operand_cells().start;
        match op.kind {
            Kind::LoadN | Kind::StoreN => Some(address + 1),
            // With no offset of its own, the address has been worked out from the index with PADD.
            Kind::Load | Kind::Store if op.integer() == 0 => Some(address),
            _ => None,
        }
    }

    /// The cells that the next instruction takes, count aside. Its result goes where they start.
    pub fn operand_cells(&self) -> Range<usize> {
        let length = self.stack.len();
        length - self.op().kind.takes()..length
    }

    /// The operand at a depth, as sentences name it.
    pub fn shown(&self, depth: usize) -> Checked<String> {
        Ok(self.describe_operand(self.operand(depth)?))
    }

    fn place(&self, instruction: InstructionId) -> String {
        if self.code.op(instruction).kind == Kind::End {
            return "the end".into();
        }
        self.code.listing.place_name(instruction)
    }

    /// The effect of pushing a value that comes from no cell.
    fn pushes(&self, value: String, origin: &str) -> Effect {
        let cell = self.operand_cells().start;
        Effect::new(format!("pushes {value}")).writing(cell, Origin::given(origin))
    }

    /// The effect of putting the result of a formula in place of its operands.
    fn computes(&self, formula: String, result: impl Into<Datum>) -> Effect {
        let operands = self.operand_cells();
        let sentence = format!("pushes {formula}, which is {}", result.into());
        Effect::new(sentence).writing(operands.start, Origin::computed(formula, operands))
    }

    fn next_string(&self) -> Datum {
        Datum::Text(self.strings.len())
    }

    fn address_of(&self, index: i64) -> String {
        format!(
            "stack#{index}, the address of {}",
            self.stack_cell_name(index)
        )
    }

    fn explain_push(&self) -> Effect {
        let op = self.op();
        let string = self.next_string();
        match op.kind {
            Kind::PushI | Kind::PushF => {
                self.pushes(Datum::from(op.number()).to_string(), "a literal")
            }
            Kind::PushS => {
                let text = quoted(&self.code.text_of(op));
                self.pushes(format!("{string}, a new string {text}"), "a literal string")
            }
            Kind::Read => {
                let value = format!("{string}, a new string with the next line of input");
                self.pushes(value, "a line of the input")
            }
            Kind::PushA => {
                let label = self.code.name_of(op.target());
                let value = format!("{}, the address of {label}", Datum::Code(op.index()));
                self.pushes(value, "a label's address")
            }
            Kind::PushGp => self.pushes(self.address_of(0), "the global pointer"),
            Kind::PushFp => self.pushes(self.address_of(self.fp as i64), "the frame pointer"),
            Kind::PushSp => {
                let top = Datum::Stack(self.stack.len() as i64 - 1);
                self.pushes(
                    format!("{top}, the address of the top value"),
                    "the stack pointer",
                )
            }
            Kind::PushSt => self.pushes(format!("struct#{}#0", op.integer()), "a block's address"),
            kind => unreachable!("{kind:?} is no plain push"),
        }
    }

    fn explain_allocation(&self, length: usize) -> Effect {
        let block = self.structs.block_count();
        let cells = self.structs.cell_id(block, 0)..self.structs.cell_id(block, length);
        let value = format!(
            "struct#{block}#0, a new block of {}",
            count(length, "unset cell")
        );
        self.pushes(value, "a new block's address")
            .writing_all(cells, Origin::given("what a new block's cells start as"))
    }

    fn explain_binary(&self) -> Checked<Effect> {
        let kind = self.op().kind;
        let second = self.number(1)?;
        let top = self.number(0)?;
        let left = Datum::from(second);
        let right = Value::from(Datum::from(top)).as_operand();
        let formula = format!("{left} {} {right}", symbol(kind));
        let result = kind.calculate(second, top);
        let exact = (second / top).trunc();
        if kind == Kind::Div && result != exact {
            return Ok(self.explain_wrapped_quotient(formula, exact, result));
        }
        Ok(self.computes(formula, result))
    }

    fn explain_wrapped_quotient(&self, formula: String, exact: f64, result: f64) -> Effect {
        let operands = self.operand_cells();
        let quotient = Datum::from(exact);
        let sentence = format!("pushes {formula}, which is {quotient} and wraps to {result}");
        let origin = if exact.abs() <= EXACT_INTEGERS {
            Origin::computed(formula, operands.clone()).wrapping(exact as i64, result as i64)
        } else {
            Origin::computed(format!("{formula}, wrapped to 32 bits"), operands.clone())
        };
        Effect::new(sentence).writing(operands.start, origin)
    }

    fn explain_unary(&self) -> Checked<Effect> {
        let kind = self.op().kind;
        let function = match kind {
            Kind::Not => "not",
            Kind::FSin => "the sine of",
            Kind::FCos => "the cosine of",
            Kind::FtoI => "the whole part of",
            _ => "the real for",
        };
        let formula = format!("{function} {}", self.shown(0)?);
        Ok(self.computes(formula, kind.calculate_unary(self.number(0)?)))
    }

    fn explain_string(&self) -> Checked<Effect> {
        let kind = self.op().kind;
        let top = self.shown(0)?;
        let formula = match kind {
            Kind::Concat => format!("{top} followed by {}", self.shown(1)?),
            Kind::StrI | Kind::StrF => format!("the text of {top}"),
            Kind::StrLen => format!("the length of {top}"),
            Kind::ChrCode => format!("the first character's code in {top}"),
            Kind::CharAt => format!("the code of character {top} in {}", self.shown(1)?),
            _ => format!("the number at the start of {top}"),
        };
        let result = match kind {
            Kind::Concat | Kind::StrI | Kind::StrF => self.next_string(),
            _ => Datum::from(self.number_from_string(kind)?),
        };
        Ok(self.computes(formula, result))
    }

    fn explain_equal(&self) -> Checked<Effect> {
        let second = self.operand(1)?;
        let top = self.operand(0)?;
        Ok(self.computes(
            format!("{} = {}", self.shown(1)?, self.shown(0)?),
            f64::from(second.equals(top)),
        ))
    }

    fn explain_address_sum(&self) -> Checked<Effect> {
        let formula = format!("{} + {}", self.shown(1)?, self.shown(0)?);
        let sum = self.location(1, self.integer(0)? as i64)?;
        Ok(self.computes(formula, sum))
    }

    fn explain_branch(&self) -> Checked<Effect> {
        let is_taken = self.operand(0)?.equals(Datum::from(0.0));
        let sentence = if is_taken {
            format!("takes 0, so it jumps to {}", self.place(self.op().target()))
        } else {
            format!(
                "takes {}, which is not 0, so it doesn't jump",
                self.shown(0)?
            )
        };
        Ok(Effect::new(sentence).branching(is_taken))
    }

    fn explain_call(&self) -> Checked<Effect> {
        let name = self.code.name_of(InstructionId::new(self.code_address(0)?));
        let fp = self.operand_cells().start;
        let sentence = format!("calls {name}: PC and FP go on the call stack, and FP becomes {fp}");
        let cells = call_cells(self.innermost_frame().callee());
        let origin = Origin::given(format!("part of the way back from `{name}`"));
        Ok(Effect::new(sentence).writing_all(cells, origin))
    }

    fn explain_return(&self) -> Effect {
        let frame = self.innermost_frame();
        let place = self.place(self.activation(frame).return_to);
        let left = count(self.stack.len() - self.fp, "value");
        let sentence = format!("goes back to {place}, and leaves {left} of its own on the stack");
        Effect::new(sentence).reading(call_cells(frame))
    }

    /// The sentence for an instruction that writes no cell.
    fn plain_sentence(&self) -> Checked<String> {
        let op = self.op();
        Ok(match op.kind {
            Kind::Check => {
                let bounds = self.code.bounds_of(op);
                let low = Datum::from(*bounds.start());
                let high = Datum::from(*bounds.end());
                format!(
                    "finds that {} is from {low} to {high}, and leaves it there",
                    self.shown(0)?
                )
            }
            Kind::Free => format!("frees the block of {}", self.shown(0)?),
            Kind::PopSt => format!(
                "drops struct#{}, the newest block",
                self.structs.block_count().saturating_sub(1)
            ),
            Kind::WriteI | Kind::WriteF | Kind::WriteS => {
                format!("takes {} and prints it", self.shown(0)?)
            }
            Kind::WriteChr => {
                let character = quoted(&String::from_utf16_lossy(&[code_unit(self.integer(0)?)]));
                format!(
                    "takes {} and prints {character}, which has that code",
                    self.shown(0)?
                )
            }
            Kind::WriteLn => "prints a line break".into(),
            Kind::Jump => format!("jumps to {}", self.place(op.target())),
            Kind::Start => {
                let fp = self.stack.len();
                format!("sets FP to {fp}, so that nothing pushed so far can be popped")
            }
            Kind::Nop => "does nothing".into(),
            Kind::Halt | Kind::Abort | Kind::End => "ends the program".into(),
            kind => unreachable!("{kind:?} has an effect of its own"),
        })
    }
}

fn symbol(kind: Kind) -> &'static str {
    use Kind::*;
    match kind {
        Add | FAdd => "+",
        Sub | FSub => "−",
        Mul | FMul => "×",
        Div | FDiv => "/",
        Mod => "mod",
        Inf | FInf => "<",
        InfEq | FInfEq => "<=",
        Sup | FSup => ">",
        SupEq | FSupEq => ">=",
        And => "and",
        Or => "or",
        _ => unreachable!("{kind:?} is no operator"),
    }
}
