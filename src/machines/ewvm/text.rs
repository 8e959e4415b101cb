//! The instructions on strings, input and output.

use super::codes;
use super::datum::Datum;
use super::execute::Running;
use super::javascript::{leading_integer, leading_real};
use super::memory::Checked;
use super::op::{Kind, Op};
use super::state::Ewvm;
use super::strings::MAX_LENGTH;
use crate::machines::common::input_has_ended;
use crate::model::{Fault, Incoming, Probe, Stop, Tape};
use crate::source::words::quoted;

/// Input with no line break in it is cut into lines of this many bytes.
const MAX_LINE_BYTES: usize = 1 << 20;

/// A string that has just been put on the heap.
struct NewString {
    index: usize,
    uncut_length: usize,
}

/// A line of the input.
struct InputLine {
    /// Without its ending.
    units: Vec<u16>,
    /// In bytes, with its ending.
    size: usize,
    /// Whether only the end of the input ends it.
    is_unfinished: bool,
}

/// The UTF-16 unit that WRITECHR prints for an integer.
pub fn code_unit(integer: f64) -> u16 {
    integer.rem_euclid(65536.0) as u16
}

impl Running<'_> {
    /// Runs one of the instructions that print.
    pub fn write(&mut self, kind: Kind, probe: &mut impl Probe) -> Checked {
        let vm = &mut *self.vm;
        let text: &[u16] = match kind {
            Kind::WriteLn => &[u16::from(b'\n')],
            Kind::WriteChr => &[code_unit(vm.integer(0)?)],
            Kind::WriteS => &vm.strings.units(vm.string(0)?),
            Kind::WriteI => &number_text(vm.integer(0)?),
            Kind::WriteF => &number_text(vm.number(0)?),
            _ => unreachable!("{kind:?} prints nothing"),
        };
        vm.text_out.write_all(self.tape, text);
        vm.report_use(kind.takes(), probe);
        vm.stack.truncate(vm.stack.len() - kind.takes());
        Ok(())
    }

    /// Runs one of the instructions that push a new string.
    pub fn make_string(&mut self, op: &Op, probe: &mut impl Probe) -> Checked {
        let vm = &mut *self.vm;
        let taken = op.kind.takes();
        if taken == 0 {
            vm.reserve(1)?;
        }
        let string = match op.kind {
            Kind::PushS => vm.add_literal(*op)?,
            Kind::Read => vm.read_line(self.tape)?,
            Kind::Concat => vm.concatenate()?,
            Kind::StrI => vm.add_string(&number_text(vm.integer(0)?))?,
            Kind::StrF => vm.add_string(&number_text(vm.number(0)?))?,
            kind => unreachable!("{kind:?} makes no string"),
        };
        vm.replace(taken, Datum::Text(string.index), probe);
        if string.uncut_length > MAX_LENGTH {
            self.warn(|| string_is_cut(string.uncut_length));
        }
        Ok(())
    }
}

impl Ewvm {
    fn add_string(&mut self, text: &[u16]) -> Checked<NewString> {
        Ok(NewString {
            index: self.strings.add(text)?,
            uncut_length: text.len(),
        })
    }

    fn add_literal(&mut self, op: Op) -> Checked<NewString> {
        let literal = self.code.constants.literals[op.index()];
        Ok(NewString {
            index: self.strings.add_literal(literal.start)?,
            uncut_length: literal.length,
        })
    }

    fn read_line(&mut self, tape: &mut Tape) -> Checked<NewString> {
        let line = next_line(tape)?;
        let string = self.add_string(&line.units)?;
        if line.is_unfinished {
            tape.notice_end();
        }
        tape.consume(line.size);
        Ok(string)
    }

    /// The top string comes first.
    fn concatenate(&mut self) -> Checked<NewString> {
        let top = self.string(0)?;
        let second = self.string(1)?;
        let joined = [&*self.strings.units(top), &*self.strings.units(second)].concat();
        self.add_string(&joined)
    }

    /// The result of one of the instructions that make a number of a string.
    pub fn number_from_string(&self, kind: Kind) -> Checked<f64> {
        match kind {
            Kind::StrLen => Ok(self.strings.units(self.string(0)?).len() as f64),
            Kind::ChrCode => self.character(self.string(0)?, 0.0),
            Kind::CharAt => self.character(self.string(1)?, self.number(0)?),
            Kind::AtoI => self.parse(self.string(0)?, leading_integer),
            Kind::AtoF => self.parse(self.string(0)?, leading_real),
            _ => unreachable!("{kind:?} makes no number of a string"),
        }
    }

    fn character(&self, string: usize, position: f64) -> Checked<f64> {
        if position >= 0.0
            && let Some(&unit) = self.strings.units(string).get(position as usize)
        {
            return Ok(f64::from(unit));
        }
        let text = quoted(&self.strings.text(string));
        let position = Datum::from(position);
        let message = format!("Segmentation Fault: {text} has no character {position}");
        let fault = Fault::new(codes::NO_SUCH_CHARACTER, message);
        Err(fault.with_hint("characters count from 0").into())
    }

    fn parse(&self, string: usize, leading_number: fn(&str) -> Option<f64>) -> Checked<f64> {
        let text = self.strings.text(string);
        if let Some(number) = leading_number(&text) {
            return Ok(number);
        }
        let message = format!(
            "Illegal Operand: {} doesn't start with a number",
            quoted(&text)
        );
        Err(Fault::new(codes::NOT_A_NUMBER, message).into())
    }
}

fn number_text(number: f64) -> Vec<u16> {
    ryu_js::Buffer::new()
        .format(number)
        .encode_utf16()
        .collect()
}

fn string_is_cut(length: usize) -> Fault {
    let message = format!("this string of {length} characters is cut to {MAX_LENGTH}");
    Fault::new(codes::STRING_CUT, message)
        .with_hint("the web VM does the same: use several strings")
}

/// Looks at the next line without taking it.
fn next_line(tape: &Tape) -> Checked<InputLine> {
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
    let text = line.strip_suffix('\n').unwrap_or(&line);
    let text = text.strip_suffix('\r').unwrap_or(text);
    Ok(InputLine {
        units: text.encode_utf16().collect(),
        size,
        is_unfinished: !line.ends_with('\n') && size < MAX_LINE_BYTES,
    })
}
