//! Following addresses for the debugger: the elements of a block, and their names.

use super::datum::{Datum, Element};
use super::state::Ewvm;
use crate::model::{CellId, HeapAddress, InstructionId, View};
use crate::source::words::quoted;

/// How many of a block's cells are shown beside its address.
const CELLS_SHOWN: usize = 8;

impl Ewvm {
    /// The cell at an offset from an address, if it exists.
    pub fn cell_at(&self, address: Datum, offset: i64) -> Option<CellId> {
        let cell = match address {
            Datum::Stack(index) => {
                let index = usize::try_from(index.checked_add(offset)?).ok()?;
                self.stack.get(index)?;
                index
            }
            Datum::Struct(element) => {
                let index = element
                    .index()
                    .checked_add_signed(offset.try_into().ok()?)?;
                self.structs.block(element.block())?.get(index)?;
                self.structs.cell_id(element.block(), index)
            }
            _ => return None,
        };
        Some(cell as CellId)
    }

    /// The cell that a name such as `struct#0#2` stands for. Its block may have been freed.
    pub fn struct_cell_named(&self, name: &str) -> Option<CellId> {
        let HeapAddress { block, index } = self.heap_address(name)?;
        if block >= self.structs.block_count() || index >= self.block_length(block) {
            return None;
        }
        Some(self.structs.cell_id(block, index) as CellId)
    }

    /// The address of a cell of the struct heap.
    pub fn address_of_struct_cell(&self, cell: CellId) -> Option<Datum> {
        let cell = cell as usize;
        // Blocks are numbered in the order of their cells, so the one that holds it is bisected for.
        let mut blocks = 0..self.structs.block_count();
        while !blocks.is_empty() {
            let block = blocks.start.midpoint(blocks.end);
            match cell.checked_sub(self.structs.cell_id(block, 0)) {
                None => blocks.end = block,
                Some(index) if index >= self.block_length(block) => blocks.start = block + 1,
                Some(index) => return Some(Datum::Struct(Element::new(block, index))),
            }
        }
        None
    }

    /// How many cells a block was made with. One number lies unused between two blocks' cells.
    fn block_length(&self, block: usize) -> usize {
        self.structs.cell_id(block + 1, 0) - self.structs.cell_id(block, 0) - 1
    }

    /// What an address in a heap or in the code leads to.
    pub fn referent_of(&self, datum: Datum) -> Option<String> {
        match datum {
            Datum::Text(string) => Some(quoted(&self.strings.text(string))),
            Datum::Code(entry) => Some(self.code.name_of(InstructionId::new(entry))),
            Datum::Struct(element) => Some(self.block_summary(element.block())),
            Datum::Unset | Datum::Number(_) | Datum::Stack(_) => None,
        }
    }

    /// `struct#0 [5 2 9]`
    fn block_summary(&self, block: usize) -> String {
        let Some(cells) = self.structs.block(block) else {
            return format!("struct#{block}, which is gone");
        };
        let mut shown: Vec<String> = cells
            .iter()
            .take(CELLS_SHOWN)
            .map(|cell| cell.datum().to_string())
            .collect();
        if cells.len() > CELLS_SHOWN {
            shown.push("…".into());
        }
        format!("struct#{block} [{}]", shown.join(" "))
    }
}
