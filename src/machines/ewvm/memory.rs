//! Checked access to the stack and the heaps. Nothing here changes the machine while it can still fault.

use std::ops::Range;

use super::codes;
use super::datum::{Datum, Element, Stored, Wanted};
use super::javascript::is_integer;
use super::op::Kind;
use super::reports::report_write;
use super::state::Ewvm;
use crate::machines::common::{out_of_memory, stack_overflow};
use crate::model::{Fault, FrameId, Probe, Stop};
use crate::source::words::count;

const MAX_STACK_CELLS: usize = 1 << 24;
const MAX_CALLS: usize = 1 << 22;
const MAX_HIDDEN_CELLS: usize = 1 << 20;

/// No address is further from cell 0 than this. Beyond it, neither a float nor a clamped offset is exact.
pub const MAX_INDEX: u64 = 1 << 53;

/// The cells of the call stack are numbered from here, well clear of the operand stack.
pub const FIRST_CALL_CELL: usize = 1 << (usize::BITS - 4);

/// The cell at index −N of the stack has this number plus N.
pub const FIRST_HIDDEN_CELL: usize = 1 << (usize::BITS - 3);

/// A result, or why the instruction can't run.
pub type Checked<T = ()> = Result<T, Stop>;

/// A cell that can be loaded or stored.
#[derive(Clone, Copy)]
pub enum Location {
    /// It may lie past the top, or below the bottom.
    Stack(i64),
    /// It exists, unless it comes from [`Ewvm::unchecked_location`].
    Struct { block: usize, index: usize },
}

impl From<Location> for Datum {
    fn from(location: Location) -> Self {
        match location {
            Location::Stack(index) => Self::Stack(index),
            Location::Struct { block, index } => Self::Struct(Element::new(block, index)),
        }
    }
}

/// The numbers of a frame's two cells on the call stack: the PC and the FP to return to.
#[inline(always)]
pub fn call_cells(frame: FrameId) -> Range<usize> {
    let first = FIRST_CALL_CELL + 2 * frame.index();
    first..first + 2
}

/// Reading operands. A depth counts down from the top value, which is at 0.
impl Ewvm {
    /// Checks that this many values lie above FP.
    #[inline(always)]
    pub fn need(&self, values: usize) -> Checked {
        if self.stack.len() - self.fp < values {
            return Err(self.too_few_values(values));
        }
        Ok(())
    }

    /// An operand of any type.
    #[inline(always)]
    pub fn operand(&self, depth: usize) -> Checked<Datum> {
        self.need(depth + 1)?;
        Ok(self.stack[self.stack.len() - 1 - depth])
    }

    /// An operand that has to be of a given type.
    #[inline(always)]
    pub fn operand_as(&self, depth: usize, wanted: Wanted) -> Checked<Datum> {
        let operand = self.operand(depth)?;
        if !wanted.accepts(operand) {
            return Err(self.wrong_type(wanted, operand));
        }
        Ok(operand)
    }

    /// An operand that has to be a number.
    #[inline(always)]
    pub fn number(&self, depth: usize) -> Checked<f64> {
        match self.operand(depth)? {
            Datum::Number(number) => Ok(number.get()),
            other => Err(self.wrong_type(Wanted::Number, other)),
        }
    }

    /// An operand that has to be a whole number.
    #[inline(always)]
    pub fn integer(&self, depth: usize) -> Checked<f64> {
        match self.operand(depth)? {
            Datum::Number(number) if is_integer(number.get()) => Ok(number.get()),
            other => Err(self.wrong_type(Wanted::Integer, other)),
        }
    }

    /// An operand that is a count, of which a negative one means none.
    pub fn count(&self, depth: usize) -> Checked<usize> {
        let count = self.integer(depth)? as i64;
        Ok(count.max(0) as usize)
    }

    /// An operand that has to be a string, as its index in the string heap.
    pub fn string(&self, depth: usize) -> Checked<usize> {
        match self.operand(depth)? {
            Datum::Text(index) => Ok(index),
            other => Err(self.wrong_type(Wanted::String, other)),
        }
    }

    /// An operand that has to be a code address, as the index of its op.
    #[inline(always)]
    pub fn code_address(&self, depth: usize) -> Checked<usize> {
        match self.operand(depth)? {
            Datum::Code(index) => Ok(index),
            other => Err(self.wrong_type(Wanted::CodeAddress, other)),
        }
    }
}

/// Finding cells.
impl Ewvm {
    /// The index in the stack of the cell at an offset from FP.
    #[inline(always)]
    pub fn local_index(&self, offset: i64) -> i64 {
        offset.saturating_add(self.fp as i64)
    }

    /// The cell at an offset from the address that is the operand at a depth.
    pub fn location(&self, depth: usize, offset: i64) -> Checked<Location> {
        let location = self.unchecked_location(depth, offset)?;
        self.load_checked(location, 0)?;
        Ok(location)
    }

    /// The same, but it is left to the load or the store to find that a block has no such cell.
    #[inline(always)]
    pub fn unchecked_location(&self, depth: usize, offset: i64) -> Checked<Location> {
        match self.operand(depth)? {
            Datum::Stack(index) => Ok(Location::Stack(index.saturating_add(offset))),
            Datum::Struct(element) => {
                let block = element.block();
                let index = offset.saturating_add(element.index() as i64);
                match usize::try_from(index) {
                    Ok(index) => Ok(Location::Struct { block, index }),
                    Err(_) => Err(self.outside_block(block, index)),
                }
            }
            other => Err(self.wrong_type(Wanted::Address, other)),
        }
    }

    /// The cell that the next instruction loads or stores, unless it does neither or finds no cell.
    pub fn addressed(&self) -> Option<Location> {
        let op = self.op();
        match op.kind {
            Kind::PushG | Kind::StoreG => Some(Location::Stack(op.integer())),
            Kind::PushL | Kind::StoreL => Some(Location::Stack(self.local_index(op.integer()))),
            Kind::Load => self.location(0, op.integer()).ok(),
            Kind::LoadN => self.location(1, self.integer(0).ok()? as i64).ok(),
            Kind::Store => self.location(1, op.integer()).ok(),
            Kind::StoreN => self.location(2, self.integer(1).ok()? as i64).ok(),
            _ => None,
        }
    }

    /// The number by which probes and the debugger know a cell.
    #[inline(always)]
    pub fn cell_id(&self, location: Location) -> usize {
        match location {
            Location::Stack(index @ ..0) => {
                FIRST_HIDDEN_CELL + index.unsigned_abs() as usize % FIRST_HIDDEN_CELL
            }
            Location::Stack(index) => index as usize,
            Location::Struct { block, index } => self.structs.cell_id(block, index),
        }
    }
}

/// Loading, storing and pushing.
impl Ewvm {
    /// `length` is the stack's once the instruction has taken its operands. Past it, cells are unset.
    #[inline(always)]
    pub fn load(&self, location: Location, length: usize) -> Datum {
        let found = match location {
            Location::Stack(index @ ..0) => self.hidden.get(&index).copied(),
            Location::Stack(index) => self.stack[..length].get(index as usize).copied(),
            Location::Struct { block, index } => self.structs.get(block, index).map(Stored::datum),
        };
        found.unwrap_or(Datum::Unset)
    }

    /// As [`Ewvm::load`], but a block has to have the cell.
    #[inline(always)]
    pub fn load_checked(&self, location: Location, length: usize) -> Checked<Datum> {
        let Location::Struct { block, index } = location else {
            return Ok(self.load(location, length));
        };
        match self.structs.get(block, index) {
            Some(stored) => Ok(stored.datum()),
            None => Err(self.outside_block(block, index as i64)),
        }
    }

    /// Takes `taken` values and stores the top one. A store past the top grows the stack.
    #[inline(always)]
    pub fn store(&mut self, location: Location, taken: usize, probe: &mut impl Probe) -> Checked {
        let value = self.operand(0)?;
        let length = self.stack.len() - taken;
        match location {
            Location::Stack(index @ ..0) => {
                self.store_hidden(index, value)?;
                self.take(taken, probe);
            }
            Location::Stack(index) if (index as usize) < length => {
                self.stack[index as usize] = value;
                self.take(taken, probe);
            }
            Location::Stack(index) => {
                let index = index as usize;
                self.reserve((index + 1).saturating_sub(self.stack.len()))?;
                self.take(taken, probe);
                self.stack.resize(index, Datum::Unset);
                self.stack.push(value);
                probe.wrote_all(length..index);
                probe.reserved(length..index);
            }
            Location::Struct { block, index } => {
                if self.structs.set(block, index, value.into()).is_none() {
                    return Err(self.outside_block(block, index as i64));
                }
                self.take(taken, probe);
            }
        }
        self.report_store(location, value, probe);
        Ok(())
    }

    #[cold]
    fn store_hidden(&mut self, index: i64, value: Datum) -> Checked {
        if index.unsigned_abs() > MAX_INDEX {
            return Err(self.too_far(index));
        }
        if self.hidden.len() == MAX_HIDDEN_CELLS && !self.hidden.contains_key(&index) {
            let cells = count(MAX_HIDDEN_CELLS, "cell");
            let message = format!("only {cells} below the stack can be used");
            return Err(Fault::new(codes::LIMIT_EXCEEDED, message).into());
        }
        self.hidden.insert(index, value);
        Ok(())
    }

    /// Puts a value in place of the top `taken` ones. With none taken, room must have been reserved.
    #[inline(always)]
    pub fn replace(&mut self, taken: usize, value: impl Into<Datum>, probe: &mut impl Probe) {
        let value = value.into();
        self.take(taken, probe);
        report_write(self.stack.len(), value, probe);
        self.stack.push(value);
    }

    /// Removes the top values, which the instruction has used.
    #[inline(always)]
    pub fn take(&mut self, taken: usize, probe: &mut impl Probe) {
        self.report_use(taken, probe);
        self.stack.truncate(self.stack.len() - taken);
    }

    /// Pushes a value, if there is room.
    #[inline(always)]
    pub fn push(&mut self, value: impl Into<Datum>, probe: &mut impl Probe) -> Checked {
        self.reserve(1)?;
        self.replace(0, value, probe);
        Ok(())
    }

    /// Makes room for this many more cells on the stack.
    #[inline(always)]
    pub fn reserve(&mut self, cells: usize) -> Checked {
        let room = self.stack.capacity().min(MAX_STACK_CELLS) - self.stack.len();
        if cells > room {
            return self.grow(cells);
        }
        Ok(())
    }

    #[cold]
    fn grow(&mut self, cells: usize) -> Checked {
        if cells > MAX_STACK_CELLS - self.stack.len() {
            let mut fault = self.overflow(&count(MAX_STACK_CELLS, "cell"));
            if cells > MAX_STACK_CELLS / 2 {
                fault.hint = Some("this one instruction asks for more than half of them".into());
            }
            return Err(fault.into());
        }
        if self.stack.try_reserve(cells).is_err() {
            return Err(out_of_memory().into());
        }
        Ok(())
    }

    /// Makes room for one more call.
    pub fn reserve_frame(&mut self) -> Checked {
        if self.frames.len() > MAX_CALLS {
            return Err(self.overflow(&count(MAX_CALLS, "frame")).into());
        }
        if self.frames.try_reserve(1).is_err() {
            return Err(out_of_memory().into());
        }
        Ok(())
    }

    fn overflow(&self, limit: &str) -> Fault {
        let frames = (0..self.frames.len()).rev().map(FrameId::new);
        stack_overflow(limit, frames.map(|frame| self.frame_name(frame)))
    }
}
