//! What the next instruction will do, in a sentence with the real values and as moves between cells.

use super::devices::array_number;
use super::op::Op;
use super::state::PREAMBLE_CELLS;
use super::{EmptyReturn, FrontEnd, IntVm, Kind, Layout};
use crate::model::{Effect, Move, Origin, Value, View};
use crate::source::words::{count, list};

impl<D: FrontEnd> IntVm<D> {
    pub(super) fn explain(&self) -> Effect {
        use Kind::*;
        let (op, sp) = (self.op(), self.sp);
        let (top, second) = (self.below_top(0), self.below_top(1));
        let variable = || {
            self.method_of(self.innermost())
                .variable_name(op.a as usize)
        };
        let variable_cell = || self.innermost().lv as usize + op.a as usize;
        let effect = match op.kind {
            Call | TailCall => return self.explain_call(op),
            ReturnValue | Return => return self.explain_return(op.kind),
            Nop => Effect::new("does nothing"),
            Wide if D::LAYOUT == Layout::Linked => {
                Effect::new("gives a following iload or istore a two-byte index")
            }
            Wide | Collect => Effect::new("changes nothing that the program can see"),
            Push => match self
                .code
                .module
                .constants
                .get(op.b as usize)
                .and_then(|constant| constant.name.as_ref())
            {
                Some(name) => Effect::new(format!("pushes the constant {name}, which is {}", op.a))
                    .writing(sp, Origin::given(format!("the constant `{name}`"))),
                None => {
                    Effect::new(format!("pushes {}", op.a)).writing(sp, Origin::given("a literal"))
                }
            },
            Load => Effect::new(format!(
                "pushes a copy of {}, which is {}",
                variable(),
                self.stack[variable_cell()]
            ))
            .writing(
                sp,
                Origin::copied(
                    variable_cell(),
                    Move::Loaded {
                        variable: variable(),
                    },
                ),
            ),
            Store | StoreLink => {
                let old = self.stack[variable_cell()];
                Effect::new(format!(
                    "takes {top} off the {} and stores it in {}, which was {old}",
                    D::OPERANDS,
                    variable()
                ))
                .writing(
                    variable_cell(),
                    Origin::copied(
                        sp - 1,
                        Move::Stored {
                            variable: variable(),
                        },
                    ),
                )
            }
            Inc => {
                let (formula, outcome) = Self::sum(Add, self.stack[variable_cell()], op.b);
                Effect::new(format!("sets {} to {formula} = {outcome}", variable())).writing(
                    variable_cell(),
                    Origin::computed(formula, [variable_cell()]),
                )
            }
            Dup => Effect::new(format!("pushes a second {top}"))
                .writing(sp, Origin::copied(sp - 1, Move::Shuffled)),
            Pop => Effect::new(format!("throws {top} away")),
            Swap => Effect::new(format!(
                "exchanges {second} and {top}, which leaves {second} on top"
            ))
            .writing(sp - 2, Origin::copied(sp - 1, Move::Shuffled))
            .writing(sp - 1, Origin::copied(sp - 2, Move::Shuffled)),
            Add | Sub | And | Or | Mul | Div | ShiftLeft | ShiftRight | ShiftRightUnsigned => {
                let (formula, outcome) = Self::sum(op.kind, second, top);
                Effect::new(format!(
                    "takes {second} and {top} off the {} and pushes {formula} = {outcome}",
                    D::OPERANDS
                ))
                .writing(sp - 2, Origin::computed(formula, [sp - 2, sp - 1]))
            }
            Goto => Effect::new(format!("jumps to {}", self.place(op.a as usize))),
            IfZero | IfNegative => self.explain_branch(op, top, 0),
            IfEqual | IfLess => self.explain_branch(op, second, top),
            Halt => Effect::new("ends the program"),
            ReadUnit | ReadByte => {
                Effect::new("reads a character of the input and pushes its code")
                    .writing(sp, Origin::given("a character of the input"))
            }
            GetChar => Effect::new(
                "reads a byte of the input and puts it in place of the object reference",
            )
            .writing(sp - 1, Origin::given("a byte of the input")),
            WriteUnit if self.devices.prints_numbers => {
                Effect::new(format!("takes {top} and prints it as a number"))
            }
            WriteUnit if matches!(top, 0..9 | 11 | 12 | 14..32) => Effect::new(format!(
                "takes {top} and prints it as a character, which can't be seen: SETOUT NUMBER prints digits"
            )),
            WriteUnit => Effect::new(format!(
                "takes {top} and prints it as {}",
                character((top as u16).into())
            )),
            WriteByte => Effect::new(format!("takes {top} and prints it as {}", byte(top))),
            PutChar => Effect::new(format!(
                "takes the object reference and {top}, prints {} and pushes its code",
                byte(top)
            ))
            .writing(
                sp - 2,
                Origin::computed(format!("the byte that putchar made of {top}"), [sp - 1]),
            ),
            SetMode if op.a == 1 => Effect::new("makes OUT print values as numbers"),
            SetMode => Effect::new("makes OUT print values as characters"),
            NewArray | ArrayLoad | ArrayStore => self.explain_array(op.kind),
            Abort | Faulty | Invalid | PastEnd | End | Network => Effect::default(),
        };
        effect.taking(sp - op.kind.stack_use().0..sp)
    }

    fn below_top(&self, depth: usize) -> i32 {
        self.sp
            .checked_sub(depth + 1)
            .map_or(0, |cell| self.stack[cell])
    }

    fn place(&self, instruction: usize) -> String {
        match self.code.ops[instruction].kind {
            Kind::PastEnd | Kind::End => "the end of the method".into(),
            _ => self
                .code
                .listing
                .place_name(crate::model::InstructionId::new(instruction)),
        }
    }

    /// A calculation and its outcome, which tells of wrapping.
    fn sum(kind: Kind, second: i32, top: i32) -> (String, String) {
        let symbol = match kind {
            Kind::Add => "+",
            Kind::Sub => "−",
            Kind::And => "AND",
            Kind::Or => "OR",
            Kind::Mul => "×",
            Kind::Div => "/",
            Kind::ShiftLeft => "<<",
            Kind::ShiftRight => ">>",
            _ => ">>>",
        };
        let exact = kind.calculate(second, top).unwrap_or(0);
        let outcome = match D::wrap(exact) {
            wrapped if i64::from(wrapped) == exact => exact.to_string(),
            wrapped => format!("{exact}, which wraps to {wrapped} in {} bits", D::WORD_BITS),
        };
        (
            format!("{second} {symbol} {}", Value::integer(top).as_operand()),
            outcome,
        )
    }

    fn explain_branch(&self, op: Op, left: i32, right: i32) -> Effect {
        let is_taken = op.kind.branches(left, right);
        let relation = if matches!(op.kind, Kind::IfZero | Kind::IfEqual) {
            "equal to"
        } else {
            "less than"
        };
        let taken = if op.kind.stack_use().0 == 1 {
            left.to_string()
        } else {
            format!("{left} and {right}")
        };
        Effect::new(match is_taken {
            true => format!(
                "takes {taken}: {left} is {relation} {right}, so it jumps to {}",
                self.place(op.a as usize)
            ),
            false => format!("takes {taken}: {left} is not {relation} {right}, so it doesn't jump"),
        })
    }

    fn explain_call(&self, op: Op) -> Effect {
        let method = &self.code.module.methods[op.a as usize];
        let (name, pushed) = (&method.name, self.sp - method.arguments);
        let start = if op.kind == Kind::TailCall {
            self.innermost().lv as usize
        } else {
            pushed
        };
        let (lv, first, trailer) = if D::LAYOUT == Layout::Linked {
            (start, 1, 2)
        } else {
            (start + PREAMBLE_CELLS, 0, 0)
        };
        let argument = |slot: usize| {
            format!(
                "{} = {}",
                method.variable_name(slot),
                self.stack[pushed + slot]
            )
        };
        let arguments = match method.arguments - first {
            0 => String::new(),
            1..=4 => format!(
                " with {}",
                list((first..method.arguments).map(argument), "and")
            ),
            many => format!(" with {}", count(many, "argument")),
        };
        let frame = if op.kind == Kind::TailCall {
            "a frame that replaces this one"
        } else {
            "a new frame"
        };
        let locals = match D::CLEARS_LOCALS {
            true => format!("what every variable of `{name}` starts as"),
            false => format!("left over in memory, since `{name}` has not stored anything there"),
        };
        Effect::new(format!("calls {name}{arguments}, in {frame}"))
            .taking(pushed..self.sp)
            .writing_all(
                start..lv + method.slots() + trailer,
                Origin::given(format!("part of the way back from `{name}`")),
            )
            .copying(
                lv + first..lv + method.arguments,
                pushed + first,
                Move::Passed {
                    method: name.clone(),
                },
            )
            .writing_all(
                lv + method.arguments..lv + method.slots(),
                Origin::given(locals),
            )
    }

    fn explain_return(&self, kind: Kind) -> Effect {
        let frame = self.innermost();
        let name = self.method_of(frame).name.clone();
        let (value, origin) = match (kind, self.top()) {
            (Kind::Return, _) => (String::new(), None),
            (_, None) if D::EMPTY_RETURN == EmptyReturn::GivesZero => (
                " with 0, as it has no operand".into(),
                Some(Origin::given(format!(
                    "what `{name}` returns with no operand"
                ))),
            ),
            _ => (
                format!(" with the result {}", self.below_top(0)),
                Some(Origin::copied(
                    self.sp - 1,
                    Move::Returned {
                        method: name.clone(),
                    },
                )),
            ),
        };
        let takes =
            self.sp - usize::from(kind == Kind::ReturnValue && self.top().is_some())..self.sp;
        if self.depth() == 1 {
            return Effect::new(format!("leaves {name}{value}, which ends the program"))
                .taking(takes);
        }
        let caller = &self.method_of(self.calls.frames[self.depth() - 2]).name;
        let place = self.place(frame.return_to as usize);
        let effect = Effect::new(format!(
            "drops the frame of {name} and goes back to {place} in {caller}{value}"
        ));
        origin
            .into_iter()
            .fold(effect.taking(takes), |effect, origin| {
                effect.writing(Self::start_of(frame), origin)
            })
    }

    fn explain_array(&self, kind: Kind) -> Effect {
        let (sp, top, index) = (self.sp, self.below_top(0), self.below_top(1));
        let variable = format!("array {}[{index}]", array_number(top));
        let element = self.element_cell(top, index).unwrap_or(0);
        match kind {
            Kind::NewArray => {
                let first = self
                    .devices
                    .arrays
                    .cell_id(self.devices.arrays.block_count(), 0);
                Effect::new(format!(
                    "makes an array of {} and pushes a reference to it",
                    count(top, "zero")
                ))
                .writing(sp - 1, Origin::given("a reference to a new array"))
                .writing_all(
                    first..first + top as usize,
                    Origin::given("what every element starts as"),
                )
            }
            Kind::ArrayLoad => {
                let value = self
                    .devices
                    .arrays
                    .read(element as u64)
                    .copied()
                    .unwrap_or(0);
                Effect::new(format!("pushes a copy of {variable}, which is {value}"))
                    .writing(sp - 2, Origin::copied(element, Move::Loaded { variable }))
            }
            _ => Effect::new(format!("stores {} in {variable}", self.below_top(2)))
                .writing(element, Origin::copied(sp - 3, Move::Stored { variable })),
        }
    }
}

fn character(code: u32) -> String {
    char::from_u32(code).map_or("half of a character".into(), |character| {
        format!("the character {character:?}")
    })
}

fn byte(value: i32) -> String {
    match value as u8 {
        ascii @ ..0x80 => character(ascii.into()),
        other => format!("the byte 0x{other:02X}"),
    }
}
