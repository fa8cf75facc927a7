//! Dense blocks as a packed, register-blocked matrix product.
//!
//! It is ours rather than faer's because plans must also work in `f32`, without faer, and without
//! allocating.

#![expect(clippy::needless_range_loop, reason = "counted loops unroll where adaptors may not")]

use super::{Stage, take};
use crate::recipe::Dense;
use crate::simd::{Real, Table, Vector, padded, vectorized};

/// The rows of the batch whose sums are held in registers together.
const BAND: usize = 6;
/// The terms of each sum that are taken before moving on, so that their operands stay in cache.
const DEPTH: usize = 256;
/// The rows of the batch that share one reading of the matrix.
const BATCH: usize = 192;

/// `Y = X·M` for a real `M`. For a complex block, `M` has the real and imaginary parts side by
/// side, and the real and the imaginary parts of a row of the batch are two rows of `X`.
pub(super) struct Product<V: Vector> {
    isa: V::Isa,
    len: usize,
    planes: usize,
    /// The columns of `M`, padded to whole panels.
    width: usize,
    /// `M` in slabs of [`DEPTH`] rows, each slab in panels, each panel row by row.
    packed: Table<V::Real>,
}

impl<V: Vector> Product<V> {
    const PANEL_VECTORS: usize = if V::MANY_REGISTERS { 4 } else { 2 };
    const PANEL: usize = Self::PANEL_VECTORS * V::LANES;

    pub(super) fn new(
        isa: V::Isa,
        basis: &Dense,
        len: usize,
        planes: usize,
        inverse: bool,
    ) -> Self {
        let width = (planes * len).next_multiple_of(Self::PANEL);
        Self { isa, len, planes, width, packed: pack(basis, len, planes, inverse, Self::PANEL) }
    }

    /// Adds the terms `top..top + depth` of every sum; `factors` has them for each band in turn.
    #[inline(always)]
    fn add_slab<const ROWS: usize>(&self, top: usize, factors: &[V::Real], sums: &mut [V::Real]) {
        let (isa, width, depth) = (self.isa, self.width, DEPTH.min(self.len - top));
        let panels =
            self.packed.values()[top * width..][..depth * width].chunks_exact(depth * Self::PANEL);
        for (left, panel) in (0..).step_by(Self::PANEL).zip(panels) {
            for (band, sums) in
                factors.chunks_exact(ROWS * depth).zip(sums.chunks_exact_mut(ROWS * width))
            {
                let mut block = [[V::constant(isa, 0.0); 4]; ROWS];
                for (x, entries) in
                    band.as_chunks::<ROWS>().0.iter().zip(panel.chunks_exact(Self::PANEL))
                {
                    for i in 0..ROWS {
                        for v in 0..Self::PANEL_VECTORS {
                            let entries = V::load_at(isa, entries, v * V::LANES);
                            block[i][v] = entries.mul_add(V::splat(isa, x[i]), block[i][v]);
                        }
                    }
                }
                for i in 0..ROWS {
                    let sums = &mut sums[i * width + left..][..Self::PANEL];
                    for v in 0..Self::PANEL_VECTORS {
                        let sum = if top == 0 {
                            block[i][v]
                        } else {
                            block[i][v] + V::load_at(isa, sums, v * V::LANES)
                        };
                        sum.store_at(sums, v * V::LANES);
                    }
                }
            }
        }
    }

    /// The product for rows of `X` in bands of `ROWS`; the last band repeats its last row.
    fn multiply<const ROWS: usize>(
        &self,
        rows: &[V::Real],
        sums: &mut [V::Real],
        factors: &mut [V::Real],
    ) {
        let (len, planes) = (self.len, self.planes);
        let count = rows.len() / len;
        for top in (0..len).step_by(DEPTH) {
            let depth = DEPTH.min(len - top);
            let factors = &mut factors[..count.next_multiple_of(ROWS) * depth];
            for (first, band) in (0..).step_by(ROWS).zip(factors.chunks_exact_mut(ROWS * depth)) {
                let starts: [usize; ROWS] = std::array::from_fn(|i| {
                    let row = (first + i).min(count - 1);
                    (row / planes * len + top) * planes + row % planes
                });
                for (j, terms) in band.as_chunks_mut::<ROWS>().0.iter_mut().enumerate() {
                    *terms = starts.map(|start| rows[start + j * planes]);
                }
            }
            vectorized!(V, self.isa, self.add_slab::<ROWS>(top, factors, sums));
        }
    }

    /// The rows of `X` in one batch, padded to whole bands.
    fn height(&self, values: usize) -> usize {
        (values / self.len).min(BATCH).next_multiple_of(BAND)
    }
}

impl<V: Vector> Stage<V::Real> for Product<V> {
    fn run(&self, rows: &mut [V::Real], scratch: &mut [V::Real]) {
        let (sums, factors) = take(scratch, self.height(rows.len()) * self.width);
        for batch in rows.chunks_mut(BATCH * self.len) {
            if batch.len() <= 2 * self.len {
                self.multiply::<2>(batch, sums, factors);
            } else {
                self.multiply::<BAND>(batch, sums, factors);
            }
            let results = sums.chunks_exact(self.planes * self.width);
            for (row, sums) in batch.chunks_exact_mut(self.planes * self.len).zip(results) {
                match self.planes {
                    1 => row.copy_from_slice(&sums[..self.len]),
                    _ => add_times_i(&sums[..self.width], &sums[self.width..], row),
                }
            }
        }
    }

    fn scratch_len(&self, values: usize) -> usize {
        padded(self.height(values) * self.width) + self.height(values) * DEPTH.min(self.len)
    }
}

/// [`Product::packed`], for panels of this many columns.
#[inline(never)]
fn pack<T: Real>(
    basis: &Dense,
    len: usize,
    planes: usize,
    inverse: bool,
    panel: usize,
) -> Table<T> {
    let entry = |j: usize, column: usize| {
        let (k, is_imaginary) = (column / planes, column % planes == 1);
        match (k < len, inverse, is_imaginary) {
            (false, ..) => 0.0,
            (true, false, false) => basis.real[k * len + j],
            (true, false, true) => -basis.imaginary[k * len + j],
            (true, true, false) => basis.real[j * len + k],
            (true, true, true) => basis.imaginary[j * len + k],
        }
    };
    let width = (planes * len).next_multiple_of(panel);
    let mut packed = Table::zeros(len * width);
    let mut runs = packed.values_mut().chunks_exact_mut(panel);
    for top in (0..len).step_by(DEPTH) {
        for left in (0..width).step_by(panel) {
            for (j, run) in (top..len.min(top + DEPTH)).zip(&mut runs) {
                (left..).zip(run).for_each(|(column, value)| *value = T::of(entry(j, column)));
            }
        }
    }
    packed
}

/// `sum = a + i·b`.
fn add_times_i<T: Real>(a: &[T], b: &[T], sum: &mut [T]) {
    let terms = a.as_chunks::<2>().0.iter().zip(b.as_chunks::<2>().0);
    for (sum, (a, b)) in sum.as_chunks_mut().0.iter_mut().zip(terms) {
        *sum = [a[0] - b[1], a[1] + b[0]];
    }
}
