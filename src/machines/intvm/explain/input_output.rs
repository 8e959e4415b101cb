//! The effects of instructions that read and print.

use crate::machines::intvm::{Dialect, IntVm};
use crate::model::{Effect, InputKind, Origin};

impl<D: Dialect> IntVm<D> {
    pub(super) fn explain_read(&self, input: InputKind) -> Effect {
        Effect::new("reads a character of the input and pushes its code")
            .writing(self.sp, Origin::Input(input))
    }

    pub(super) fn explain_getchar(&self) -> Effect {
        Effect::new("reads a byte of the input and puts it in place of the object reference")
            .writing(self.sp - 1, Origin::Input(InputKind::Byte { at_end: -1 }))
    }

    pub(super) fn explain_write_unit(&self) -> Effect {
        let [value] = self.operands();
        let printed = if self.devices.prints_numbers {
            "a number".into()
        } else if is_invisible(value) {
            "a character, which can't be seen: SETOUT NUMBER prints digits".into()
        } else {
            describe_unit(value as u16)
        };
        Effect::new(format!("takes {value} and prints it as {printed}"))
    }

    pub(super) fn explain_write_byte(&self) -> Effect {
        let [value] = self.operands();
        let printed = describe_byte(value as u8);
        Effect::new(format!("takes {value} and prints it as {printed}"))
    }

    pub(super) fn explain_putchar(&self) -> Effect {
        let [_reference, value] = self.operands();
        let printed = describe_byte(value as u8);
        let sentence =
            format!("takes the object reference and {value}, prints {printed} and pushes its code");
        let formula = format!("the byte that putchar made of {value}");
        Effect::new(sentence).writing(self.sp - 2, Origin::computed(formula, [self.sp - 1]))
    }
}

/// Whether it is a control character other than a tab or a line break.
fn is_invisible(code: i32) -> bool {
    matches!(code, 0..9 | 11 | 12 | 14..32)
}

fn describe_unit(unit: u16) -> String {
    match char::from_u32(unit.into()) {
        Some(character) => format!("the character {character:?}"),
        None => "half of a character".into(),
    }
}

fn describe_byte(byte: u8) -> String {
    if byte.is_ascii() {
        describe_unit(byte.into())
    } else {
        format!("the byte 0x{byte:02X}")
    }
}
