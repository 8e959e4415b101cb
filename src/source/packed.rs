//! A vector for tables that have a row for every line or instruction.
//!
//! One byte of a file can make two instructions, so such tables can't afford whole words. But rows
//! that are neighbours are alike: offsets rise steadily, and counts stay small. So each block of rows
//! keeps, for each column, a straight line, and only the few bits by which each row lies above it.

use std::marker::PhantomData;

const BLOCK_ROWS: usize = 512;

/// A field is read as one word, from the byte that it starts in.
const WORD_BYTES: usize = size_of::<u64>();

/// A value that can be told as `N` numbers.
pub trait Packable<const N: usize> {
    fn pack(self) -> [u32; N];
    fn unpack(fields: [u32; N]) -> Self;
}

impl Packable<1> for u32 {
    fn pack(self) -> [u32; 1] {
        [self]
    }

    fn unpack([number]: [u32; 1]) -> Self {
        number
    }
}

/// Reads any row quickly. Writing is quick near the last write, and costs a block's worth elsewhere.
#[derive(Debug)]
pub struct PackedVec<T, const N: usize> {
    len: usize,
    /// The one at `open_index` is out of date.
    blocks: Vec<Block<N>>,
    open_index: usize,
    /// The rows of the block that was written last.
    open: Vec<[u32; N]>,
    item: PhantomData<T>,
}

#[derive(Clone, Debug)]
struct Block<const N: usize> {
    columns: [Column; N],
    /// In bits.
    row_width: u8,
    /// Row after row, how far each field lies above its column's line. Empty if all lie on them.
    bits: Box<[u8]>,
}

/// Its arithmetic wraps, so any numbers at all fit in 32 bits.
#[derive(Clone, Copy, Debug, Default)]
struct Column {
    /// Where the line is at the first row.
    base: u32,
    /// How much it climbs over a whole block.
    rise: i32,
    /// How many bits of a row come before its own.
    offset: u8,
    /// In bits.
    width: u8,
}

impl<T, const N: usize> Default for PackedVec<T, N> {
    fn default() -> Self {
        Self::zeroed(0)
    }
}

impl<T, const N: usize> PackedVec<T, N> {
    /// This many rows, all of whose fields are 0.
    pub fn zeroed(len: usize) -> Self {
        Self {
            len,
            blocks: vec![Block::zeroed(); len / BLOCK_ROWS + 1],
            open_index: 0,
            open: vec![[0; N]; len.min(BLOCK_ROWS)],
            item: PhantomData,
        }
    }

    /// How many rows there are.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Packs the open block, and unpacks the one that has this row.
    fn open_block_of(&mut self, index: usize) {
        let wanted = index / BLOCK_ROWS;
        if wanted == self.open_index {
            return;
        }
        self.blocks[self.open_index] = Block::new(&self.open);
        if wanted == self.blocks.len() {
            self.blocks.push(Block::zeroed());
        }
        let block = &self.blocks[wanted];
        let rows = BLOCK_ROWS.min(self.len - wanted * BLOCK_ROWS);
        self.open.clear();
        self.open.extend((0..rows).map(|row| block.row(row)));
        self.open_index = wanted;
    }
}

impl<T: Packable<N>, const N: usize> PackedVec<T, N> {
    /// Adds a row at the end.
    pub fn push(&mut self, item: T) {
        self.open_block_of(self.len);
        self.open.push(item.pack());
        self.len += 1;
    }

    /// Replaces a row, which must exist.
    pub fn set(&mut self, index: usize, item: T) {
        self.open_block_of(index);
        self.open[index % BLOCK_ROWS] = item.pack();
    }

    /// A row, which must exist. It is inlined, so that fields that aren't used aren't unpacked.
    #[inline(always)]
    pub fn get(&self, index: usize) -> T {
        assert!(index < self.len, "row {index} is beyond the table");
        let block = index / BLOCK_ROWS;
        let row = index % BLOCK_ROWS;
        if block == self.open_index {
            T::unpack(self.open[row])
        } else {
            T::unpack(self.blocks[block].row(row))
        }
    }

    /// The row at the end.
    pub fn last(&self) -> Option<T> {
        Some(self.get(self.len.checked_sub(1)?))
    }

    /// All the rows, in order.
    pub fn iter(&self) -> impl Iterator<Item = T> {
        (0..self.len).map(|index| self.get(index))
    }

    /// How many rows are early, given that those come before all the others.
    pub fn partition_point(&self, is_early: impl Fn(T) -> bool) -> usize {
        let mut unsure = 0..self.len;
        while unsure.start < unsure.end {
            let middle = unsure.start.midpoint(unsure.end);
            if is_early(self.get(middle)) {
                unsure.start = middle + 1;
            } else {
                unsure.end = middle;
            }
        }
        unsure.start
    }
}

impl<T: Packable<N>, const N: usize> FromIterator<T> for PackedVec<T, N> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut all = Self::default();
        for item in items {
            all.push(item);
        }
        all
    }
}

impl<const N: usize> Block<N> {
    fn zeroed() -> Self {
        Self {
            columns: [Column::default(); N],
            row_width: 0,
            bits: Box::default(),
        }
    }

    fn new(rows: &[[u32; N]]) -> Self {
        const { assert!(N * u32::BITS as usize <= u8::MAX as usize) };
        let mut columns: [Column; N] = std::array::from_fn(|field| Column::fitting(rows, field));
        let mut row_width = 0;
        for column in &mut columns {
            column.offset = row_width;
            row_width += column.width;
        }
        if row_width == 0 {
            return Self {
                columns,
                ..Self::zeroed()
            };
        }

        let mut bits = vec![0; rows.len() * usize::from(row_width) / 8 + WORD_BYTES];
        let mut position = 0;
        for (row, fields) in rows.iter().enumerate() {
            for (column, field) in columns.iter().zip(fields) {
                let excess = field.wrapping_sub(column.line_at(row));
                write_bits(&mut bits, position, excess);
                position += usize::from(column.width);
            }
        }
        Self {
            columns,
            row_width,
            bits: bits.into(),
        }
    }

    #[inline(always)]
    fn row(&self, row: usize) -> [u32; N] {
        let start = row * usize::from(self.row_width);
        let mut fields = [0; N];
        for (column, field) in self.columns.iter().zip(&mut fields) {
            let excess = read_bits(&self.bits, start + usize::from(column.offset), column.width);
            *field = column.line_at(row).wrapping_add(excess);
        }
        fields
    }
}

impl Column {
    /// The narrower of a level line, and one with the slope from the first row to the last.
    fn fitting<const N: usize>(rows: &[[u32; N]], field: usize) -> Self {
        let climb = rows[rows.len() - 1][field].wrapping_sub(rows[0][field]) as i32;
        // The last row is one short of a whole block from the first.
        let rise = climb.wrapping_add(climb / (BLOCK_ROWS as i32 - 1));
        let sloping = Self::rising(rise, rows, field);
        if rise == 0 || sloping.width == 0 {
            return sloping;
        }
        std::cmp::min_by_key(Self::rising(0, rows, field), sloping, |column| column.width)
    }

    /// The highest line with this rise that passes under all the rows.
    fn rising<const N: usize>(rise: i32, rows: &[[u32; N]], field: usize) -> Self {
        let first = rows[0][field];
        let mut column = Self {
            base: first,
            rise,
            offset: 0,
            width: 0,
        };
        let mut lowest = 0;
        let mut highest = 0;
        for (row, fields) in rows.iter().enumerate() {
            let excess = fields[field].wrapping_sub(column.line_at(row)) as i32;
            lowest = excess.min(lowest);
            highest = excess.max(highest);
        }
        column.base = first.wrapping_add_signed(lowest);
        column.width = (u32::BITS - highest.abs_diff(lowest).leading_zeros()) as u8;
        column
    }

    #[inline(always)]
    fn line_at(self, row: usize) -> u32 {
        let climbed = (i64::from(self.rise) * row as i64).div_euclid(BLOCK_ROWS as i64);
        self.base.wrapping_add(climbed as u32)
    }
}

fn write_bits(bytes: &mut [u8], position: usize, value: u32) {
    let word = bytes[position / 8..].first_chunk_mut::<WORD_BYTES>();
    let word = word.expect("a whole word follows the last field");
    let with_value = u64::from_le_bytes(*word) | u64::from(value) << (position % 8);
    *word = with_value.to_le_bytes();
}

#[inline(always)]
fn read_bits(bytes: &[u8], position: usize, width: u8) -> u32 {
    let Some(&word) = bytes.get(position / 8..).and_then(<[u8]>::first_chunk) else {
        // The block needs no bits at all.
        return 0;
    };
    let value = u64::from_le_bytes(word) >> (position % 8);
    (value & ((1 << width) - 1)) as u32
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    impl Packable<2> for [u32; 2] {
        fn pack(self) -> Self {
            self
        }

        fn unpack(fields: Self) -> Self {
            fields
        }
    }

    fn any_row() -> impl Strategy<Value = [u32; 2]> {
        (any::<u32>(), 0..32_u32).prop_map(|(bits, shift)| [bits, bits >> shift >> 20])
    }

    proptest! {
        #![proptest_config(crate::testing::config(24))]

        #[test]
        fn holds_what_a_plain_vector_does(
            zeros in prop_oneof![Just(0), Just(BLOCK_ROWS), 0..3 * BLOCK_ROWS],
            pushed in vec(any_row(), 1..3 * BLOCK_ROWS),
            changes in vec((any::<usize>(), any_row()), 0..8),
        ) {
            let mut packed = PackedVec::zeroed(zeros);
            let mut plain = vec![[0; 2]; zeros];
            for &row in &pushed {
                packed.push(row);
                plain.push(row);
            }
            for (index, row) in changes {
                let index = index % plain.len();
                packed.set(index, row);
                plain[index] = row;
                packed.push(row);
                plain.push(row);
            }
            prop_assert_eq!(packed.iter().collect::<Vec<_>>(), plain);
        }
    }

    #[test]
    fn numbers_that_rise_steadily_take_no_bits() {
        let packed: PackedVec<u32, 1> = (0..2000).map(|row| 7 + 3 * row).collect();
        assert!(packed.blocks.iter().all(|block| block.bits.is_empty()));
        assert_eq!(packed.partition_point(|number| number < 1507), 500);
    }
}
