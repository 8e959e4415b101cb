//! The instructions on the struct heap.

use super::codes;
use super::datum::{Datum, Element, Wanted};
use super::execute::Running;
use super::memory::Checked;
use super::state::Ewvm;
use crate::machines::common::out_of_memory;
use crate::model::{Fault, Probe, Stop};
use crate::source::words::count;

const MAX_CELLS: usize = 1 << 25;
const MAX_BLOCKS: usize = 1 << 23;

impl Ewvm {
    /// Makes a block of unset cells, and puts its address in place of the top `taken` values.
    pub fn allocate(&mut self, length: i64, taken: usize, probe: &mut impl Probe) -> Checked {
        self.reserve(1 - taken)?;
        let Ok(length) = usize::try_from(length) else {
            let length = self.index_text(length);
            let message = format!("Illegal Operand: a block can't have {length} cells");
            return Err(Fault::new(codes::OUT_OF_RANGE, message).into());
        };
        let free_cells = MAX_CELLS - self.structs.live_cells();
        if length > free_cells || self.structs.block_count() == MAX_BLOCKS {
            return Err(no_room(&self.count_text(length, "cell")));
        }
        let Some(block) = self.structs.allocate(length, Datum::Unset.into()) else {
            return Err(out_of_memory().into());
        };
        probe.wrote_all(self.structs.cell_id(block, 0)..self.structs.cell_id(block, length));
        self.replace(taken, Datum::Struct(Element::new(block, 0)), probe);
        Ok(())
    }

    /// PUSHST.
    pub fn push_block(&mut self, block: i64, probe: &mut impl Probe) -> Checked {
        match usize::try_from(block) {
            Ok(block) if block < self.structs.block_count() => {
                self.push(Datum::Struct(Element::new(block, 0)), probe)
            }
            _ => Err(self.no_such_block()),
        }
    }

    /// POPST.
    pub fn drop_block(&mut self) -> Checked {
        if self.structs.block_count() == 0 {
            return Err(self.no_such_block());
        }
        self.structs.drop_last();
        Ok(())
    }

    fn no_such_block(&self) -> Stop {
        let blocks = count(self.structs.block_count(), "block");
        let message = format!("Segmentation Fault: no such block, as the struct heap has {blocks}");
        Fault::new(codes::BAD_ADDRESS, message).into()
    }
}

impl Running<'_> {
    /// FREE, as it is documented.
    pub fn free(&mut self, probe: &mut impl Probe) -> Checked {
        let vm = &mut *self.vm;
        let block = match vm.operand(0)? {
            Datum::Struct(element) => element.block(),
            other => return Err(vm.wrong_type(Wanted::StructAddress, other)),
        };
        if vm.structs.block(block).is_none() {
            return Err(vm.outside_block(block, 0));
        }
        vm.structs.free(block);
        vm.take(1, probe);
        self.warn(free_is_broken);
        Ok(())
    }
}

fn no_room(cells: &str) -> Stop {
    let message = format!(
        "no room for a block of {cells}: the struct heap holds {} in {}",
        count(MAX_CELLS, "cell"),
        count(MAX_BLOCKS, "block")
    );
    Fault::new(codes::OUT_OF_MEMORY, message).into()
}

fn free_is_broken() -> Fault {
    let message = "the web VM stops with an error at every FREE";
    Fault::new(codes::COURSE_TOOL_DIFFERS, message)
        .with_hint("leave it out of a program that is graded there")
}
