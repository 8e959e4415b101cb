//! What the next instruction will do, in a sentence with the real values and as moves between cells.

use super::cell::Datum;
use super::execute::are_equal;
use super::memory::{Checked, FIRST_CALL_CELL, Location};
use super::op::Kind;
use super::state::Ewvm;
use crate::model::{Effect, Move, Origin, Value, View};
use crate::source::words::{count, quoted};

impl Ewvm {
    pub fn explain(&self) -> Checked<Effect> {
        use Kind::*;
        let (op, length) = (self.op(), self.stack.len());
        let first = length - op.kind.stack_use().0.min(length);
        let shown = |depth: usize| self.operand(depth).map(|datum| self.describe(datum));
        let pushes = |what: String, origin: &str| {
            Effect::new(format!("pushes {what}")).writing(first, Origin::given(origin))
        };
        let computes = |formula: String, result: String| {
            Effect::new(format!("pushes {formula}, which is {result}"))
                .writing(first, Origin::computed(formula, first..length))
        };
        let new_string = || Datum::Text(self.strings.len()).to_string();
        let effect = match op.kind {
            PushN | Dup | DupN | Copy | CopyN | Pop | PopN => return self.explain_repeat(),
            PushG | PushL | Load | LoadN | StoreG | StoreL | Store | StoreN => {
                self.explain_access(first)?
            }
            PushI | PushF => pushes(Datum::from(op.number).to_string(), "a literal"),
            PushS => pushes(
                format!(
                    "{}, a new string {}",
                    new_string(),
                    quoted(&self.code.texts[&self.pc])
                ),
                "a literal string",
            ),
            PushA => pushes(
                format!(
                    "code#{}, the address of {}",
                    op.index,
                    self.code.name_of(op.index as usize)
                ),
                "a label's address",
            ),
            PushGp => pushes(
                "stack#0, the address of the first global".into(),
                "the global pointer",
            ),
            PushFp => pushes(
                format!("stack#{}, the address of the first local", self.fp),
                "the frame pointer",
            ),
            PushSp => pushes(
                format!("stack#{}, the address of the top value", length as i64 - 1),
                "the stack pointer",
            ),
            PushSt => pushes(format!("struct#{}#0", op.index), "a block's address"),
            Read => pushes(
                format!("{}, a new string with the next line of input", new_string()),
                "a line of the input",
            ),
            Alloc | AllocN => {
                let cells = if op.kind == Alloc {
                    op.index
                } else {
                    self.integer(0)? as i64
                } as usize;
                let block = self.structs.block_count();
                pushes(
                    format!(
                        "struct#{block}#0, a new block of {}",
                        count(cells, "unset cell")
                    ),
                    "a new block's address",
                )
                .writing_all(
                    self.structs.cell_id(block, 0)..self.structs.cell_id(block, cells),
                    Origin::given("what a new block's cells start as"),
                )
            }
            Equal => {
                let is_equal = are_equal(self.operand(1)?, self.operand(0)?) == Some(true);
                computes(
                    format!("{} = {}", self.operand(1)?, self.operand(0)?),
                    u8::from(is_equal).to_string(),
                )
            }
            PAdd => computes(
                format!("{} + {}", shown(1)?, shown(0)?),
                Datum::from(self.location(1, self.integer(0)? as i64)?).to_string(),
            ),
            Concat => computes(
                format!("{} followed by {}", shown(0)?, shown(1)?),
                new_string(),
            ),
            StrI | StrF => computes(format!("the text of {}", shown(0)?), new_string()),
            StrLen | ChrCode | CharAt | AtoI | AtoF => {
                let formula = match op.kind {
                    StrLen => format!("the length of {}", shown(0)?),
                    ChrCode => format!("the first character's code in {}", shown(0)?),
                    CharAt => format!("the code of character {} in {}", shown(0)?, shown(1)?),
                    _ => format!("the number at the start of {}", shown(0)?),
                };
                computes(
                    formula,
                    Datum::from(self.measure_string(op.kind)?).to_string(),
                )
            }
            Not | FSin | FCos | FtoI | ItoF => {
                let words = [
                    (Not, "not"),
                    (FSin, "the sine of"),
                    (FCos, "the cosine of"),
                    (FtoI, "the whole part of"),
                ];
                let function = words
                    .iter()
                    .find(|word| word.0 == op.kind)
                    .map_or("the real for", |word| word.1);
                computes(
                    format!("{function} {}", shown(0)?),
                    Datum::from(op.kind.calculate(0.0, self.number(0)?)).to_string(),
                )
            }
            Swap => Effect::new(format!("exchanges {} and {}", shown(1)?, shown(0)?))
                .writing(first, Origin::copied(first + 1, Move::Shuffled))
                .writing(first + 1, Origin::copied(first, Move::Shuffled)),
            Check => Effect::new(format!(
                "finds {} within its bounds, and leaves it there",
                shown(0)?
            )),
            Free => Effect::new(format!("frees the block of {}", shown(0)?)),
            PopSt => Effect::new("drops the newest block of the struct heap"),
            WriteI | WriteF | WriteS => Effect::new(format!("takes {} and prints it", shown(0)?)),
            WriteChr => Effect::new(format!(
                "takes {} and prints the character with that code",
                shown(0)?
            )),
            WriteLn => Effect::new("prints a line break"),
            Jump => Effect::new(format!("jumps to {}", self.place(op.index as usize))),
            Jz if are_equal(self.operand(0)?, 0.0.into()) == Some(true) => Effect::new(format!(
                "takes 0, so it jumps to {}",
                self.place(op.index as usize)
            )),
            Jz => Effect::new(format!(
                "takes {}, which is not 0, so it doesn't jump",
                shown(0)?
            )),
            Call => {
                let name = if let Datum::Code(entry) = self.operand(0)? {
                    self.code.name_of(entry)
                } else {
                    shown(0)?
                };
                let entry = FIRST_CALL_CELL + 2 * self.depth();
                Effect::new(format!(
                    "calls {name}: PC and FP go on the call stack, and FP becomes {first}"
                ))
                .writing_all(
                    entry..entry + 2,
                    Origin::given(format!("part of the way back from `{name}`")),
                )
            }
            Return => {
                let left = count(length - self.fp, "value");
                Effect::new(format!(
                    "goes back to {}, and leaves {left} of its own on the stack",
                    self.place(self.frames[self.depth() - 1].return_to as usize)
                ))
            }
            Start => Effect::new(format!(
                "sets FP to {length}, so that nothing pushed so far can be popped"
            )),
            Nop => Effect::new("does nothing"),
            Halt | Abort | End => Effect::new("ends the program"),
            _ => {
                let (second, top) = (self.number(1)?, self.number(0)?);
                let formula = format!(
                    "{} {} {}",
                    Datum::from(second),
                    symbol(op.kind),
                    Value::from(Datum::from(top)).as_operand()
                );
                computes(
                    formula,
                    Datum::from(op.kind.calculate(second, top)).to_string(),
                )
            }
        };
        Ok(effect.taking(first..length))
    }

    fn place(&self, instruction: usize) -> String {
        if self.code.ops[instruction].kind == Kind::End {
            "the end".into()
        } else {
            self.code
                .listing
                .place_name(crate::model::InstructionId::new(instruction))
        }
    }

    /// The cell that the next instruction loads or stores, if it does.
    pub fn addressed(&self) -> Checked<Option<Location>> {
        let op = self.op();
        Ok(Some(match op.kind {
            Kind::PushG | Kind::StoreG => Location::Stack(op.index),
            Kind::PushL | Kind::StoreL => Location::Stack(op.index.saturating_add(self.fp as i64)),
            Kind::Load => self.location(0, op.index)?,
            Kind::LoadN => self.location(1, self.integer(0)? as i64)?,
            Kind::Store => self.location(1, op.index)?,
            Kind::StoreN => self.location(2, self.integer(1)? as i64)?,
            _ => return Ok(None),
        }))
    }

    /// `first` is the stack's length once the operands are taken.
    fn explain_access(&self, first: usize) -> Checked<Effect> {
        let (op, location) = (self.op(), self.addressed()?.unwrap_or(Location::Stack(0)));
        let cell = self.cell_id(location);
        let variable = match op.kind {
            Kind::PushG | Kind::StoreG => format!("gp[{}]", op.index),
            Kind::PushL | Kind::StoreL => format!("fp[{}]", op.index),
            _ => Datum::from(location).to_string(),
        };
        let is_past_top = matches!(location, Location::Stack(index) if index >= first as i64);
        if op.kind.stack_use().1 == 1 {
            let sentence = format!(
                "pushes a copy of {variable}, which is {}",
                self.describe(self.load(location, first))
            );
            let origin = match is_past_top || self.read(cell as u64).is_none() {
                true => Origin::given(format!("what `{variable}` holds, being outside the stack")),
                false => Origin::copied(cell, Move::Loaded { variable }),
            };
            return Ok(Effect::new(sentence).writing(first, origin));
        }
        let growth = if is_past_top {
            ", which grows the stack"
        } else {
            ""
        };
        Ok(Effect::new(format!(
            "takes {} and stores it in {variable}{growth}",
            self.describe(self.operand(0)?)
        ))
        .writing_all(
            if is_past_top { first..cell } else { 0..0 },
            Origin::given("a gap left by a store past the top"),
        )
        .writing(
            cell,
            Origin::copied(self.stack.len() - 1, Move::Stored { variable }),
        ))
    }

    fn explain_repeat(&self) -> Checked<Effect> {
        let (op, taken) = (self.op(), self.op().kind.stack_use().0);
        let amount = if taken == 1 {
            self.integer(0)? as i64
        } else {
            op.index
        }
        .max(0) as usize;
        let first = self.stack.len() - taken;
        let (new, used) = (
            first..first.saturating_add(amount),
            first.saturating_sub(amount)..self.stack.len(),
        );
        Ok(match op.kind {
            _ if amount == 0 => {
                Effect::new("has a count of 0, so it pushes and drops nothing more").taking(used)
            }
            Kind::PushN => Effect::new(format!("pushes {}", count(amount, "zero")))
                .writing_all(new, Origin::given("what PUSHN reserves a cell with")),
            Kind::Pop | Kind::PopN => {
                Effect::new(format!("throws {} away", count(amount, "value"))).taking(used)
            }
            Kind::Copy | Kind::CopyN => {
                Effect::new(format!("pushes the top {} again", count(amount, "value")))
                    .copying(new, used.start, Move::Shuffled)
                    .taking(used)
            }
            _ => Effect::new(format!(
                "pushes {} {}",
                self.describe(self.operand(taken)?),
                count(amount, "more time")
            ))
            .writing_all(new, Origin::copied(first - 1, Move::Shuffled))
            .taking(first - 1..used.end),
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
        _ => "or",
    }
}
