//! The Haar transform within a row.
//!
//! A level turns `count` means into half as many, and into details that go straight to their
//! final place. The means alternate between two scratch buffers. At powers of two, the last few
//! vectors of means finish in registers.

#![expect(clippy::needless_range_loop, reason = "counted loops unroll where adaptors may not")]

use std::f64::consts::FRAC_1_SQRT_2;

use super::{Stage, take};
use crate::math::haar_weights;
use crate::recipe::haar_levels;
use crate::simd::{Real, Split, Table, Vector, padded, vectorized};

/// The most vectors that finish in registers.
const TOP_VECTORS: usize = 8;

#[derive(Clone, Copy)]
struct Level<T> {
    /// The means that enter.
    count: usize,
    /// The pairs of blocks of equal size. One block may be left over, or one unequal pair.
    pairs: usize,
    last_weights: [T; 2],
    /// Whether it does the next two levels as well, to spare the cache.
    is_triple: bool,
}

pub(super) struct Haar<V: Vector> {
    isa: V::Isa,
    len: usize,
    inverse: bool,
    /// From fine to coarse, without those done in registers.
    levels: Vec<Level<V::Real>>,
    /// The means that the levels leave.
    left: usize,
    /// The columns of the transform of one vector, if the last levels are done in registers.
    top: Option<Table<V::Real>>,
}

impl<V: Vector> Haar<V> {
    pub(super) fn new(isa: V::Isa, len: usize, mut depth: usize, inverse: bool) -> Self {
        let has_top = len.is_power_of_two() && len >= V::LANES && depth == haar_levels(len);
        if has_top {
            depth = depth.saturating_sub(haar_levels(TOP_VECTORS * V::LANES));
        }
        let top = has_top.then(|| Table::new(&dyadic_columns(V::LANES, inverse)));
        let levels = levels(len, depth, V::LANES);
        Self { isa, len, inverse, levels, left: len.div_ceil(1 << depth), top }
    }

    #[inline(always)]
    fn forward_levels(&self, row: &mut [V::Real], scratch: &mut [V::Real]) {
        let (mut means, mut spare) = take(scratch, self.len.div_ceil(2));
        analyse::<V>(self.isa, self.levels[0], None, means, row);
        for &level in &self.levels[1..] {
            if level.is_triple {
                let groups = means[..level.count].chunks_exact(TOP_VECTORS * V::LANES);
                for (index, group) in groups.enumerate() {
                    let x = load::<V, TOP_VECTORS>(self.isa, group);
                    analyse_group::<V, TOP_VECTORS>(self.isa, x, level.count, index, row)
                        .store_at(spare, index * V::LANES);
                }
            } else {
                analyse::<V>(self.isa, level, Some(means), spare, row);
            }
            std::mem::swap(&mut means, &mut spare);
        }
        match &self.top {
            Some(top) => analyse_top::<V, TOP_VECTORS>(self.isa, top.values(), Some(means), row),
            None => row[..self.left].copy_from_slice(&means[..self.left]),
        }
    }

    #[inline(always)]
    fn inverse_levels(&self, row: &mut [V::Real], scratch: &mut [V::Real]) {
        let (mut means, mut spare) = take(scratch, self.len.div_ceil(2));
        if self.levels.len().is_multiple_of(2) {
            std::mem::swap(&mut means, &mut spare);
        }
        match &self.top {
            Some(top) => synthesise_top::<V, TOP_VECTORS>(self.isa, top.values(), row, Some(means)),
            None => means[..self.left].copy_from_slice(&row[..self.left]),
        }
        for &level in self.levels[1..].iter().rev() {
            if level.is_triple {
                let groups = spare[..level.count].chunks_exact_mut(TOP_VECTORS * V::LANES);
                for (index, group) in groups.enumerate() {
                    let mean = V::load_at(self.isa, means, index * V::LANES);
                    store::<V, TOP_VECTORS>(
                        synthesise_group::<V, TOP_VECTORS>(self.isa, mean, level.count, index, row),
                        group,
                    );
                }
            } else {
                synthesise::<V>(self.isa, level, means, row, Some(spare));
            }
            std::mem::swap(&mut means, &mut spare);
        }
        synthesise::<V>(self.isa, self.levels[0], means, row, None);
    }

    /// Rows of `N` vectors.
    fn run_short<const N: usize>(&self, top: &[V::Real], rows: &mut [V::Real]) {
        let isa = self.isa;
        if self.inverse {
            vectorized!(
                V,
                isa,
                for row in rows.chunks_exact_mut(N * V::LANES) {
                    synthesise_top::<V, N>(isa, top, row, None);
                }
            );
        } else {
            vectorized!(
                V,
                isa,
                for row in rows.chunks_exact_mut(N * V::LANES) {
                    analyse_top::<V, N>(isa, top, None, row);
                }
            );
        }
    }
}

impl<V: Vector> Stage<V::Real> for Haar<V> {
    fn run(&self, rows: &mut [V::Real], scratch: &mut [V::Real]) {
        match (&self.top, self.len / V::LANES) {
            (Some(top), 1) => self.run_short::<1>(top.values(), rows),
            (Some(top), 2) => self.run_short::<2>(top.values(), rows),
            (Some(top), 4) => self.run_short::<4>(top.values(), rows),
            (Some(top), TOP_VECTORS) => self.run_short::<TOP_VECTORS>(top.values(), rows),
            _ if self.inverse => vectorized!(
                V,
                self.isa,
                for row in rows.chunks_exact_mut(self.len) {
                    self.inverse_levels(row, scratch);
                }
            ),
            _ => vectorized!(
                V,
                self.isa,
                for row in rows.chunks_exact_mut(self.len) {
                    self.forward_levels(row, scratch);
                }
            ),
        }
    }

    fn scratch_len(&self, _: usize) -> usize {
        padded(self.len.div_ceil(2)) + self.len.div_ceil(4)
    }
}

#[inline(never)]
fn levels<T: Real>(len: usize, depth: usize, lanes: usize) -> Vec<Level<T>> {
    let (mut levels, mut level) = (Vec::new(), 0);
    while level < depth {
        let (width, count) = (1 << level, len.div_ceil(1 << level));
        let last_weights = haar_weights(width, len - (count - 1) * width).map(Real::of);
        // The first level works in place, where the next two would overwrite its input.
        let is_triple =
            level > 0 && level + 3 <= depth && len.is_multiple_of(width * TOP_VECTORS * lanes);
        levels.push(Level { count, pairs: len / (2 * width), last_weights, is_triple });
        level += if is_triple { 3 } else { 1 };
    }
    levels
}

/// The columns of the transform of `n` values, or of its inverse.
#[inline(never)]
fn dyadic_columns(n: usize, inverse: bool) -> Vec<f64> {
    let entry = |i: usize| {
        let (k, j) = if inverse { (i / n, i % n) } else { (i % n, i / n) };
        dyadic_entry(n, k, j)
    };
    (0..n * n).map(entry).collect()
}

/// Entry `j` of Haar vector `k`, when `n` is a power of two.
fn dyadic_entry(n: usize, k: usize, j: usize) -> f64 {
    let count = 1 << k.max(1).ilog2();
    let width = n / count;
    let size = (width as f64).recip().sqrt();
    match k {
        0 => size,
        _ if j / width != k - count => 0.0,
        _ if j % width < width / 2 => size,
        _ => -size,
    }
}

/// `(a ± b)/√2`.
#[inline(always)]
fn butterfly<V: Vector>(isa: V::Isa, [a, b]: [V; 2]) -> [V; 2] {
    let half = V::constant(isa, FRAC_1_SQRT_2);
    let scaled = a * half;
    [b.mul_add(half, scaled), b.neg_mul_add(half, scaled)]
}

#[inline(always)]
fn reflect<T: Real>([a, b]: [T; 2], x: T, y: T) -> (T, T) {
    (a * x + b * y, b * x - a * y)
}

/// One level, from `input` or else from the row itself. It goes backwards, so that details never
/// land on values still to be read.
#[inline(always)]
fn analyse<V: Vector>(
    isa: V::Isa,
    Level { count, pairs, last_weights, .. }: Level<V::Real>,
    input: Option<&[V::Real]>,
    means: &mut [V::Real],
    row: &mut [V::Real],
) {
    let half = count.div_ceil(2);
    match input.unwrap_or(row)[2 * pairs..count] {
        [x] => means[pairs] = x,
        [x, y] => (means[pairs], row[count - 1]) = reflect(last_weights, x, y),
        _ => {}
    }
    if pairs < V::LANES {
        for i in (0..pairs).rev() {
            let x = input.unwrap_or(row);
            (means[i], row[half + i]) =
                reflect([Real::of(FRAC_1_SQRT_2); 2], x[2 * i], x[2 * i + 1]);
        }
        return;
    }
    // The vector that ends the pairs overlaps the whole ones, so it is read first and written last.
    let last = pairs - V::LANES;
    let Split { re, im } = Split::<V>::load_pairs(isa, input.unwrap_or(row), 2 * last);
    for step in (0..last.div_ceil(V::LANES)).rev() {
        let i = step * V::LANES;
        let Split { re, im } = Split::<V>::load_pairs(isa, input.unwrap_or(row), 2 * i);
        let [mean, detail] = butterfly(isa, [re, im]);
        mean.store_at(means, i);
        detail.store_at(row, half + i);
    }
    let [mean, detail] = butterfly(isa, [re, im]);
    mean.store_at(means, last);
    detail.store_at(row, half + last);
}

/// The inverse of [`analyse`], into `output` or else into the row itself.
#[inline(always)]
fn synthesise<V: Vector>(
    isa: V::Isa,
    Level { count, pairs, last_weights, .. }: Level<V::Real>,
    means: &[V::Real],
    row: &mut [V::Real],
    mut output: Option<&mut [V::Real]>,
) {
    let half = count.div_ceil(2);
    if pairs < V::LANES {
        for i in 0..pairs {
            let values = reflect([Real::of(FRAC_1_SQRT_2); 2], means[i], row[half + i]);
            let x = output.as_deref_mut().unwrap_or(row);
            (x[2 * i], x[2 * i + 1]) = values;
        }
    } else {
        let last = pairs - V::LANES;
        let [re, im] =
            butterfly(isa, [V::load_at(isa, means, last), V::load_at(isa, row, half + last)]);
        for step in 0..last.div_ceil(V::LANES) {
            let i = step * V::LANES;
            let [re, im] =
                butterfly(isa, [V::load_at(isa, means, i), V::load_at(isa, row, half + i)]);
            Split { re, im }.store_pairs(output.as_deref_mut().unwrap_or(row), 2 * i);
        }
        Split { re, im }.store_pairs(output.as_deref_mut().unwrap_or(row), 2 * last);
    }
    let detail = row[count - 1];
    match &mut output.unwrap_or(row)[2 * pairs..count] {
        [x] => *x = means[pairs],
        [x, y] => (*x, *y) = reflect(last_weights, means[pairs], detail),
        _ => {}
    }
}

/// The whole transform of `N` vectors, from `input` or else from the row itself.
#[inline(always)]
fn analyse_top<V: Vector, const N: usize>(
    isa: V::Isa,
    columns: &[V::Real],
    input: Option<&[V::Real]>,
    row: &mut [V::Real],
) {
    let row = &mut row[..N * V::LANES];
    let x = load::<V, N>(isa, input.unwrap_or(row));
    analyse_group::<V, N>(isa, x, N * V::LANES, 0, row).store(row);
    product::<V>(isa, columns, row).store(row);
}

/// The inverse of [`analyse_top`], into `output` or else into the row itself.
#[inline(always)]
fn synthesise_top<V: Vector, const N: usize>(
    isa: V::Isa,
    columns: &[V::Real],
    row: &mut [V::Real],
    output: Option<&mut [V::Real]>,
) {
    let row = &mut row[..N * V::LANES];
    let x = synthesise_group::<V, N>(isa, product(isa, columns, row), N * V::LANES, 0, row);
    store::<V, N>(x, output.unwrap_or(row));
}

/// Reduces group `index` of `count` means from `N` vectors to one, and writes its details.
#[inline(always)]
fn analyse_group<V: Vector, const N: usize>(
    isa: V::Isa,
    mut x: [V; TOP_VECTORS],
    count: usize,
    index: usize,
    row: &mut [V::Real],
) -> V {
    for half in [4, 2, 1] {
        for j in 0..4 {
            if j < half && half < N {
                let [mean, detail] = butterfly(isa, x[2 * j].unzip(x[2 * j + 1]));
                x[j] = mean;
                detail.store_at(row, count / N * half + (index * half + j) * V::LANES);
            }
        }
    }
    x[0]
}

/// The inverse of [`analyse_group`].
#[inline(always)]
fn synthesise_group<V: Vector, const N: usize>(
    isa: V::Isa,
    mean: V,
    count: usize,
    index: usize,
    row: &[V::Real],
) -> [V; TOP_VECTORS] {
    let mut x = [mean; TOP_VECTORS];
    for half in [1, 2, 4] {
        for j in [3, 2, 1, 0] {
            if j < half && half < N {
                let detail = V::load_at(isa, row, count / N * half + (index * half + j) * V::LANES);
                let [even, odd] = butterfly(isa, [x[j], detail]);
                [x[2 * j], x[2 * j + 1]] = even.zip(odd);
            }
        }
    }
    x
}

#[inline(always)]
fn load<V: Vector, const N: usize>(isa: V::Isa, values: &[V::Real]) -> [V; TOP_VECTORS] {
    let (mut x, values) = ([V::constant(isa, 0.0); TOP_VECTORS], &values[..N * V::LANES]);
    for j in 0..N {
        x[j] = V::load_at(isa, values, j * V::LANES);
    }
    x
}

#[inline(always)]
fn store<V: Vector, const N: usize>(x: [V; TOP_VECTORS], values: &mut [V::Real]) {
    let values = &mut values[..N * V::LANES];
    for j in 0..N {
        x[j].store_at(values, j * V::LANES);
    }
}

/// A square matrix of one vector a column, times the start of `values`.
#[inline(always)]
fn product<V: Vector>(isa: V::Isa, columns: &[V::Real], values: &[V::Real]) -> V {
    let columns = &columns[..V::LANES * V::LANES];
    let mut sums = [V::constant(isa, 0.0); 2];
    for j in 0..V::LANES {
        let (column, value) = (V::load_at(isa, columns, j * V::LANES), V::splat(isa, values[j]));
        sums[j % 2] = if j < 2 { column * value } else { column.mul_add(value, sums[j % 2]) };
    }
    sums[0] + sums[1]
}
