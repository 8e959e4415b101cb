//! The instructions on strings, input and output.

use super::cell::{Datum, leading_integer, leading_real};
use super::execute::Running;
use super::memory::Checked;
use super::op::{Kind, Op};
use super::state::Ewvm;
use super::strings::MAX_LENGTH;
use crate::machines::common::input_has_ended;
use crate::model::{Fault, Incoming, Probe, Stop, Tape};
use crate::source::words::quoted;

/// Input with no line break in it is cut into lines of this many bytes.
const MAX_LINE_BYTES: usize = 1 << 20;

impl Running<'_> {
    pub fn write(&mut self, kind: Kind) -> Checked {
        let vm = &mut *self.vm;
        let units: Vec<u16>;
        let text = match kind {
            Kind::WriteLn => &[u16::from(b'\n')][..],
            Kind::WriteChr => &[vm.integer(0)?.rem_euclid(65536.0) as u16],
            Kind::WriteS => &vm.strings.units(vm.string(0)?),
            _ => {
                units = vm.number_text(kind == Kind::WriteI)?;
                &units
            }
        };
        vm.text_out.write_all(self.tape, text);
        vm.stack.truncate(vm.stack.len() - kind.stack_use().0);
        Ok(())
    }

    pub fn string_step(&mut self, op: &Op, probe: &mut impl Probe) -> Checked {
        let (vm, taken) = (&mut *self.vm, op.kind.stack_use().0);
        vm.reserve(usize::from(taken == 0))?;
        let (index, length) = match op.kind {
            Kind::PushS => (vm.strings.add_literal(op.index as u32)?, op.number as usize),
            Kind::Read => {
                let line = next_line(self.tape)?;
                let index = vm.strings.add(&line.units)?;
                if line.is_unfinished {
                    self.tape.notice_end();
                }
                self.tape.consume(line.size);
                (index, line.units.len())
            }
            Kind::Concat => {
                let joined = [
                    &*vm.strings.units(vm.string(0)?),
                    &*vm.strings.units(vm.string(1)?),
                ]
                .concat();
                (vm.strings.add(&joined)?, joined.len())
            }
            Kind::StrI | Kind::StrF => {
                (vm.strings.add(&vm.number_text(op.kind == Kind::StrI)?)?, 0)
            }
            kind => {
                vm.replace(taken, vm.measure_string(kind)?, probe);
                return Ok(());
            }
        };
        vm.replace(taken, Datum::Text(index), probe);
        if length > MAX_LENGTH {
            self.warn(
                || format!("this string of {length} characters is cut to {MAX_LENGTH}"),
                "the web VM does the same: use several strings",
            );
        }
        Ok(())
    }
}

impl Ewvm {
    fn number_text(&self, integers_only: bool) -> Checked<Vec<u16>> {
        let number = if integers_only {
            self.integer(0)?
        } else {
            self.number(0)?
        };
        Ok(ryu_js::Buffer::new()
            .format(number)
            .encode_utf16()
            .collect())
    }

    /// The instructions that make a number of a string.
    pub fn measure_string(&self, kind: Kind) -> Checked<f64> {
        let string = self.string(usize::from(kind == Kind::CharAt))?;
        let (units, text) = (self.strings.units(string), || self.strings.text(string));
        let no_number = || {
            Fault::new(
                crate::source::codes::UNSORTED,
                format!(
                    "Illegal Operand: {} doesn't start with a number",
                    quoted(&text())
                ),
            )
            .with_hint("is the input in the order that the program reads it?")
            .into()
        };
        match kind {
            Kind::StrLen => Ok(units.len() as f64),
            Kind::AtoI => leading_integer(&text()).ok_or_else(no_number),
            Kind::AtoF => leading_real(&text()).ok_or_else(no_number),
            _ => {
                let index = if kind == Kind::CharAt {
                    self.number(0)?
                } else {
                    0.0
                };
                let unit = units.get(index as usize).filter(|_| index >= 0.0);
                unit.map(|&unit| unit.into()).ok_or_else(|| {
                    let message = format!(
                        "Segmentation Fault: {} has no character {}",
                        quoted(&text()),
                        Datum::from(index)
                    );
                    Fault::new(crate::source::codes::UNSORTED, message)
                        .with_hint("characters count from 0")
                        .into()
                })
            }
        }
    }
}

struct Line {
    units: Vec<u16>,
    /// In bytes, with its ending.
    size: usize,
    /// Whether only the end of the input ends it.
    is_unfinished: bool,
}

fn next_line(tape: &Tape) -> Checked<Line> {
    let unread = match tape.unread() {
        Incoming::Ready(bytes) => &bytes[..bytes.len().min(MAX_LINE_BYTES)],
        Incoming::Waiting => return Err(Stop::NeedsInput),
        Incoming::Ended => return Err(input_has_ended().into()),
    };
    let size = match unread.iter().position(|&byte| byte == b'\n') {
        Some(end) => end + 1,
        None if tape.input_has_ended() || unread.len() == MAX_LINE_BYTES => unread.len(),
        None => return Err(Stop::NeedsInput),
    };
    let line = String::from_utf8_lossy(&unread[..size]);
    let is_unfinished = !line.ends_with('\n') && size < MAX_LINE_BYTES;
    let line = line.strip_suffix('\n').unwrap_or(&line);
    Ok(Line {
        units: line
            .strip_suffix('\r')
            .unwrap_or(line)
            .encode_utf16()
            .collect(),
        size,
        is_unfinished,
    })
}
