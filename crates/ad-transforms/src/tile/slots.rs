//! Unchecked access to a tile, and to the rows that are transposed into it.

#![expect(unsafe_code, reason = "bounds checks here make batches of transforms a fifth slower")]

use crate::simd::{MAX_LANES, Vector, steps};

/// Up to this size, a tile and two sets of its rows fit in the L1 cache.
const SMALL_TILE_BYTES: usize = 14 << 10;
/// Stores wait in order for their cache lines, so those are fetched this far ahead.
const PREFETCH_BYTES: usize = 64;

/// Lists of slots of a tile, each kept as the index of the slot's first real.
pub(super) struct SlotTable {
    starts: Vec<u32>,
    /// The reals in a tile that holds every one of the slots.
    extent: usize,
    lanes: usize,
}

impl SlotTable {
    pub(super) fn new(slots: impl Iterator<Item = u32>, lanes: usize) -> Self {
        let starts: Vec<u32> = slots.map(|slot| slot * lanes as u32).collect();
        let extent = starts.iter().max().map_or(0, |&start| start as usize + lanes);
        Self { starts, extent, lanes }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.starts.len()
    }

    /// The transpose of the `LANES` slots that are `step` apart in the table, from entry `first`.
    #[inline(always)]
    pub(super) fn square<V: Vector>(
        &self,
        isa: V::Isa,
        tile: &[V::Real],
        first: usize,
        step: usize,
    ) -> Square<V> {
        assert!(self.lanes == V::LANES && self.extent <= tile.len());
        let (mut starts, entries) =
            ([0; MAX_LANES], &self.starts[first..][..=(V::LANES - 1) * step]);
        for lane in 0..V::LANES {
            starts[lane] = entries[lane * step] as usize;
        }
        // SAFETY: the assertion puts every slot within the tile.
        unsafe { Square::transposed(isa, tile, &starts) }
    }

    /// The table's slots in `tile`, in items of `width` slots.
    #[inline(always)]
    pub(super) fn items<'a, V: Vector>(
        &'a self,
        isa: V::Isa,
        tile: &'a mut [V::Real],
        width: usize,
    ) -> Items<'a, V> {
        assert!(self.lanes == V::LANES && self.extent <= tile.len());
        Items { isa, tile, item: &[], rest: &self.starts, width }
    }
}

/// A cursor over the items of a [`SlotTable`] in a tile that is known to hold all its slots.
pub(super) struct Items<'a, V: Vector> {
    isa: V::Isa,
    tile: &'a mut [V::Real],
    item: &'a [u32],
    rest: &'a [u32],
    width: usize,
}

impl<V: Vector> Items<'_, V> {
    /// Moves to the next item, if there is one.
    #[inline(always)]
    pub(super) fn advance(&mut self) -> bool {
        let Some((item, rest)) = self.rest.split_at_checked(self.width) else { return false };
        (self.item, self.rest) = (item, rest);
        true
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> V {
        let start = self.item[index] as usize;
        // SAFETY: `SlotTable::items` checked that a vector at any start lies within the tile.
        V::load(self.isa, unsafe { self.tile.get_unchecked(start..start + V::LANES) })
    }

    #[inline(always)]
    pub(super) fn set(&mut self, index: usize, value: V) {
        let start = self.item[index] as usize;
        // SAFETY: as in `get`.
        value.store(unsafe { self.tile.get_unchecked_mut(start..start + V::LANES) });
    }

    #[inline(always)]
    pub(super) fn read<const N: usize>(&self) -> [V; N] {
        let mut values = [self.get(0); N];
        for (index, value) in values.iter_mut().enumerate().skip(1) {
            *value = self.get(index);
        }
        values
    }

    #[inline(always)]
    pub(super) fn write<const N: usize>(&mut self, values: [V; N]) {
        for (index, value) in values.into_iter().enumerate() {
            self.set(index, value);
        }
    }
}

/// Where each lane's row starts. Spare lanes repeat the last row.
#[inline(always)]
fn row_starts(lanes: usize, len: usize, values: usize) -> [usize; MAX_LANES] {
    let last = values.checked_sub(len).expect("at least one row");
    let mut starts = [0; MAX_LANES];
    for (lane, start) in starts.iter_mut().enumerate().take(lanes) {
        *start = last.min(lane * len);
    }
    starts
}

/// A square of `LANES` vectors in registers, as its left and right halves.
pub(super) struct Square<V>([[V; MAX_LANES / 2]; 2]);

impl<V: Vector> Square<V> {
    /// Reads a vector at each of the first `LANES` starts, and transposes them.
    ///
    /// # Safety
    /// A vector at each of those starts must lie within `values`.
    #[inline(always)]
    unsafe fn transposed(isa: V::Isa, values: &[V::Real], starts: &[usize; MAX_LANES]) -> Self {
        let half = V::LANES / 2;
        let [mut left, mut right] = [[V::constant(isa, 0.0); MAX_LANES / 2]; 2];
        for j in 0..half {
            let (top, bottom) = (starts[j], starts[j + half]);
            // SAFETY: the caller promises it.
            let (top, bottom) = unsafe {
                (
                    values.get_unchecked(top..top + V::LANES),
                    values.get_unchecked(bottom..bottom + V::LANES),
                )
            };
            // Loading by halves does the first step of the transposition without a shuffle.
            left[j] = V::load_halves(isa, top, bottom);
            right[j] = V::load_halves(isa, &top[half..], &bottom[half..]);
        }
        V::transpose_halves(&mut left);
        V::transpose_halves(&mut right);
        Self([left, right])
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> V {
        self.0[index / (V::LANES / 2)][index % (V::LANES / 2)]
    }
}

/// Transposes the first `LANES` rows, or all if they are fewer, into the table's slots, of which
/// there are at least `LANES`.
#[inline(always)]
pub(super) fn load_rows<V: Vector>(
    isa: V::Isa,
    rows: &[V::Real],
    table: &SlotTable,
    tile: &mut [V::Real],
) {
    let (len, all) = (table.len(), &table.starts[..]);
    let starts = row_starts(V::LANES, len, rows.len());
    let mut slots = table.items::<V>(isa, tile, V::LANES);
    for column in steps(0, len, V::LANES) {
        slots.item = &all[column..column + V::LANES];
        // SAFETY: a row of `len` values fits at each start, and `column + LANES <= len`.
        let square = unsafe { Square::<V>::transposed(isa, &rows[column..], &starts) };
        for index in 0..V::LANES {
            slots.set(index, square.get(index));
        }
    }
}

/// The inverse of [`load_rows`].
#[inline(always)]
pub(super) fn store_rows<V: Vector>(
    isa: V::Isa,
    tile: &[V::Real],
    table: &SlotTable,
    rows: &mut [V::Real],
) {
    let len = table.len();
    let starts = row_starts(V::LANES, len, rows.len());
    // With a large tile these rows have left the L1 cache; with a small one, the next rows fit in it.
    let ahead = if size_of_val(tile) > SMALL_TILE_BYTES {
        PREFETCH_BYTES / size_of::<V::Real>()
    } else {
        V::LANES * len
    };
    for column in steps(0, len, V::LANES) {
        let square = table.square::<V>(isa, tile, column, 1);
        // Backwards, so that the last row's own lane overwrites the spare ones.
        for lane in (0..V::LANES).rev() {
            let start = starts[lane] + column;
            V::prefetch(isa, rows, start + ahead);
            // SAFETY: a row of `len` values fits at each start, and `column + LANES <= len`.
            square.get(lane).store(unsafe { rows.get_unchecked_mut(start..start + V::LANES) });
        }
    }
}
