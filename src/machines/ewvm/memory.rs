//! Checked access to the stack and the heaps. Nothing here changes the machine before it can no longer fault.

use super::cell::{Datum, Element, is_integer};
use super::state::Ewvm;
use crate::machines::common::{out_of_memory, stack_overflow};
use crate::model::{Fault, Probe, Stop, View};
use crate::source::words::count;

const MAX_STACK_CELLS: usize = 1 << 24;
const MAX_CALLS: usize = 1 << 22;
const MAX_STRUCT_CELLS: usize = 1 << 25;
const MAX_BLOCKS: usize = 1 << 23;
const MAX_HIDDEN_CELLS: usize = 1 << 20;

/// Cell numbers for what is not on the operand stack or in a block.
pub const FIRST_HIDDEN_CELL: usize = 1 << (usize::BITS - 3);
pub const FIRST_CALL_CELL: usize = 1 << (usize::BITS - 4);

pub type Checked<T = ()> = Result<T, Stop>;

#[derive(Clone, Copy)]
pub enum Location {
    Stack(i64),
    Struct(usize, usize),
}

impl From<Location> for Datum {
    fn from(location: Location) -> Self {
        match location {
            Location::Stack(index) => Self::Stack(index),
            Location::Struct(block, index) => Self::Struct(Element::new(block, index)),
        }
    }
}

impl Ewvm {
    /// The value this far below the top, which has to lie above FP.
    #[inline(always)]
    pub fn operand(&self, depth: usize) -> Checked<Datum> {
        self.need(depth + 1)?;
        Ok(self.stack[self.stack.len() - 1 - depth])
    }

    #[inline(always)]
    pub fn need(&self, values: usize) -> Checked {
        if self.stack.len() - self.fp < values {
            Err(self.too_few_values(values))
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    pub fn number(&self, depth: usize) -> Checked<f64> {
        match self.operand(depth)? {
            Datum::Number(number) => Ok(number.get()),
            other => Err(self.wrong_kind("a number", other)),
        }
    }

    #[inline(always)]
    pub fn integer(&self, depth: usize) -> Checked<f64> {
        match self.operand(depth)? {
            Datum::Number(number) if is_integer(number.get()) => Ok(number.get()),
            other => Err(self.wrong_kind("an integer", other)),
        }
    }

    pub fn string(&self, depth: usize) -> Checked<usize> {
        match self.operand(depth)? {
            Datum::Text(index) => Ok(index),
            other => Err(self.wrong_kind("a string", other)),
        }
    }

    /// The cell at an offset from the address that lies this far below the top.
    #[inline(always)]
    pub fn location(&self, depth: usize, offset: i64) -> Checked<Location> {
        match self.operand(depth)? {
            Datum::Stack(index) => Ok(Location::Stack(index.saturating_add(offset))),
            Datum::Struct(element) => {
                let (block, index) = (
                    element.block(),
                    offset.saturating_add(element.index() as i64),
                );
                match self.structs.block(block) {
                    Some(cells) if (0..cells.len() as i64).contains(&index) => {
                        Ok(Location::Struct(block, index as usize))
                    }
                    _ => Err(self.outside_block(block, index)),
                }
            }
            other => Err(self.wrong_kind("a stack or struct address", other)),
        }
    }

    /// `length` is the stack's once the instruction has taken its operands. Past it, cells are unset.
    #[inline(always)]
    pub fn load(&self, location: Location, length: usize) -> Datum {
        let found = match location {
            Location::Stack(index @ ..0) => self.hidden.get(&index),
            Location::Stack(index) => self.stack[..length].get(index as usize),
            Location::Struct(block, index) => self.structs.block(block).map(|cells| &cells[index]),
        };
        found.copied().unwrap_or(Datum::Unset)
    }

    /// Takes `taken` values and stores the top one. A store past the top grows the stack.
    #[inline(always)]
    pub fn store(&mut self, location: Location, taken: usize, probe: &mut impl Probe) -> Checked {
        let (value, length) = (self.operand(0)?, self.stack.len() - taken);
        let mut new_length = length;
        match location {
            Location::Stack(index @ ..0) => self.store_hidden(index, value)?,
            Location::Stack(index) if (index as usize) < length => {
                self.stack[index as usize] = value
            }
            Location::Stack(index) => {
                self.reserve((index as usize + 1).saturating_sub(self.stack.len()))?;
                self.stack.truncate(length);
                self.stack.resize(index as usize, Datum::Unset);
                self.stack.push(value);
                new_length = self.stack.len();
                probe.wrote_all(length..new_length);
            }
            Location::Struct(block, index) => self
                .structs
                .block_mut(block)
                .into_iter()
                .for_each(|cells| cells[index] = value),
        }
        self.stack.truncate(new_length);
        probe.wrote(self.cell_id(location));
        Ok(())
    }

    #[inline(always)]
    pub fn cell_id(&self, location: Location) -> usize {
        match location {
            Location::Stack(index @ ..0) => {
                FIRST_HIDDEN_CELL + index.unsigned_abs() as usize % FIRST_HIDDEN_CELL
            }
            Location::Stack(index) => index as usize,
            Location::Struct(block, index) => self.structs.cell_id(block, index),
        }
    }

    #[cold]
    fn store_hidden(&mut self, index: i64, value: Datum) -> Checked {
        if self.hidden.len() == MAX_HIDDEN_CELLS && !self.hidden.contains_key(&index) {
            return Err(Fault::new(
                crate::source::codes::UNSORTED,
                format!(
                    "only {} below the stack can be used",
                    count(MAX_HIDDEN_CELLS, "cell")
                ),
            )
            .into());
        }
        self.hidden.insert(index, value);
        Ok(())
    }

    /// Puts a value in place of the top `taken` ones. With none taken, room must have been reserved.
    #[inline(always)]
    pub fn replace(&mut self, taken: usize, value: impl Into<Datum>, probe: &mut impl Probe) {
        self.stack.truncate(self.stack.len() - taken);
        probe.wrote(self.stack.len());
        self.stack.push(value.into());
    }

    #[inline(always)]
    pub fn push(&mut self, value: impl Into<Datum>, probe: &mut impl Probe) -> Checked {
        self.reserve(1)?;
        self.replace(0, value, probe);
        Ok(())
    }

    #[inline(always)]
    pub fn reserve(&mut self, cells: usize) -> Checked {
        if cells > self.stack.capacity().min(MAX_STACK_CELLS) - self.stack.len() {
            self.grow(cells)
        } else {
            Ok(())
        }
    }

    #[cold]
    fn grow(&mut self, cells: usize) -> Checked {
        if cells > MAX_STACK_CELLS - self.stack.len() {
            return Err(self.overflow(&count(MAX_STACK_CELLS, "cell")));
        }
        self.stack
            .try_reserve(cells)
            .map_err(|_| out_of_memory().into())
    }

    pub fn reserve_frame(&mut self) -> Checked {
        if self.frames.len() > MAX_CALLS {
            return Err(self.overflow(&count(MAX_CALLS, "frame")));
        }
        self.frames
            .try_reserve(1)
            .map_err(|_| out_of_memory().into())
    }

    fn overflow(&self, limit: &str) -> Stop {
        stack_overflow(
            limit,
            (0..self.depth()).rev().map(|frame| self.frame_name(frame)),
        )
        .into()
    }

    pub fn allocate(&mut self, length: i64, probe: &mut impl Probe) -> Checked<Datum> {
        let length = usize::try_from(length).map_err(|_| {
            Fault::new(
                crate::source::codes::UNSORTED,
                format!("Illegal Operand: a block can't have {length} cells"),
            )
        })?;
        if length > MAX_STRUCT_CELLS - self.structs.live_cells()
            || self.structs.block_count() == MAX_BLOCKS
        {
            let limits = format!(
                "{} in {}",
                count(MAX_STRUCT_CELLS, "cell"),
                count(MAX_BLOCKS, "block")
            );
            return Err(Fault::new(
                crate::source::codes::UNSORTED,
                format!(
                    "no room for a block of {}: the struct heap holds {limits}",
                    count(length, "cell")
                ),
            )
            .into());
        }
        let block = self
            .structs
            .allocate(length, Datum::Unset)
            .ok_or_else(out_of_memory)?;
        probe.wrote_all(self.structs.cell_id(block, 0)..self.structs.cell_id(block, length));
        Ok(Datum::Struct(Element::new(block, 0)))
    }
}
