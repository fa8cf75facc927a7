//! Unchecked access to a tile, and to the rows that are transposed into it.

#![expect(unsafe_code, reason = "bounds checks here make batches of transforms a fifth slower")]

use crate::simd::{MAX_LANES, Vector};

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

/// Transposes the first `LANES` rows, or all if they are fewer, into the table's slots.
#[inline(always)]
pub(super) fn load_rows<V: Vector>(
    isa: V::Isa,
    rows: &[V::Real],
    table: &SlotTable,
    tile: &mut [V::Real],
) {
    let (len, half) = (table.len(), V::LANES / 2);
    let starts = row_starts(V::LANES, len, rows.len());
    if len < half {
        for (column, &slot) in table.starts.iter().enumerate() {
            let lanes = tile[slot as usize..].iter_mut().zip(&starts[..V::LANES]);
            lanes.for_each(|(lane, start)| *lane = rows[start + column]);
        }
        return;
    }
    let mut slots = table.items::<V>(isa, tile, half);
    let mut block = [V::constant(isa, 0.0); MAX_LANES / 2];
    for step in 0..len.div_ceil(half) {
        // The last block overlaps the one before it.
        let column = (step * half).min(len - half);
        for lane in 0..half {
            let (low, high) = (starts[lane] + column, starts[lane + half] + column);
            // SAFETY: a row of `len` values fits at each start, and `column + half <= len`.
            let (low, high) = unsafe {
                (rows.get_unchecked(low..low + half), rows.get_unchecked(high..high + half))
            };
            block[lane] = V::load_halves(isa, low, high);
        }
        V::transpose_halves(&mut block);
        slots.item = &table.starts[column..column + half];
        for (index, &vector) in block[..half].iter().enumerate() {
            slots.set(index, vector);
        }
    }
}

/// The inverse of [`load_rows`].
#[inline(always)]
pub(super) fn store_rows<V: Vector>(
    isa: V::Isa,
    tile: &mut [V::Real],
    table: &SlotTable,
    rows: &mut [V::Real],
) {
    let (len, half) = (table.len(), V::LANES / 2);
    let starts = row_starts(V::LANES, len, rows.len());
    if len < half {
        for (column, &slot) in table.starts.iter().enumerate() {
            let lanes = tile[slot as usize..].iter().zip(&starts[..V::LANES]);
            lanes.rev().for_each(|(lane, start)| rows[start + column] = *lane);
        }
        return;
    }
    let mut slots = table.items::<V>(isa, tile, half);
    let mut block = [V::constant(isa, 0.0); MAX_LANES / 2];
    for step in 0..len.div_ceil(half) {
        let column = (step * half).min(len - half);
        slots.item = &table.starts[column..column + half];
        for (index, vector) in block[..half].iter_mut().enumerate() {
            *vector = slots.get(index);
        }
        V::transpose_halves(&mut block);
        // Backwards, so that the last row's own lane overwrites the spare ones.
        for lane in (0..V::LANES).rev() {
            let start = starts[lane] + column;
            // SAFETY: a row of `len` values fits at each start, and `column + half <= len`.
            let values = unsafe { rows.get_unchecked_mut(start..start + half) };
            if lane < half {
                block[lane].store_low(values)
            } else {
                block[lane - half].store_high(values)
            }
        }
    }
}
