//! Complex Fourier transforms of one row at a time.

use std::sync::Arc;

use bytemuck::cast_slice_mut;
use rustfft::{FftDirection, FftPlanner};

use super::{Stage, take};
use crate::math::{prime_factors, root};
use crate::simd::{Real, Table, Vector, padded, vectorized};
use crate::tile::{Columns, Machine, dft};

/// Below this length rustfft is faster than splitting the row into a matrix.
const SHORTEST_SPLIT: usize = 2048;
/// The longest side of a split whose tile stays in the L2 cache.
const LONGEST_SIDE: usize = 8192;

/// A scaled DFT of interleaved complex values. As a [`Stage`] it works in place.
pub(super) trait Fourier<T>: Stage<T> {
    /// Transforms one row into `output`, and may overwrite `input`.
    fn run_into(&self, input: &mut [T], output: &mut [T], scratch: &mut [T]);

    /// The scratch that [`run_into`](Self::run_into) needs.
    fn scratch_len_into(&self) -> usize;
}

pub(super) fn fourier<V: Vector>(
    isa: V::Isa,
    planner: &mut FftPlanner<V::Real>,
    len: usize,
    inverse: bool,
    scale: f64,
) -> Box<dyn Fourier<V::Real>> {
    if let Some(height) = split(len, V::LANES) {
        return Box::new(FourStep::<V>::new(isa, height, len / height, inverse, scale));
    }
    let direction = if inverse { FftDirection::Inverse } else { FftDirection::Forward };
    Box::new(Library::<V> { isa, fft: planner.plan_fft(len, direction), scale })
}

/// The height of the squarest matrix of `len` values that wastes few lanes, if one is worth using.
fn split(len: usize, lanes: usize) -> Option<usize> {
    if len < SHORTEST_SPLIT || lanes < 4 || prime_factors(len).last() > Some(&13) {
        return None;
    }
    let heights =
        (lanes..=len.isqrt()).filter(|&h| len.is_multiple_of(h) && len / h <= LONGEST_SIDE);
    let waste = |side: usize| side.next_multiple_of(lanes) as f64 / side as f64;
    let cost = |h: usize| waste(h) + waste(len / h) + 0.05 * (len as f64 / (h * h) as f64).log2();
    heights.min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
}

/// rustfft, then the scale.
struct Library<V: Vector> {
    isa: V::Isa,
    fft: Arc<dyn rustfft::Fft<V::Real>>,
    scale: f64,
}

impl<V: Vector> Library<V> {
    fn rescale(&self, values: &mut [V::Real]) {
        if self.scale != 1.0 {
            let scale = Real::of(self.scale);
            vectorized!(V, self.isa, rescale::<V>(self.isa, values, scale));
        }
    }
}

#[inline(always)]
fn rescale<V: Vector>(isa: V::Isa, values: &mut [V::Real], scale: V::Real) {
    let mut vectors = values.chunks_exact_mut(V::LANES);
    for vector in &mut vectors {
        (V::load(isa, vector) * V::splat(isa, scale)).store(vector);
    }
    vectors.into_remainder().iter_mut().for_each(|value| *value = *value * scale);
}

impl<V: Vector> Stage<V::Real> for Library<V> {
    fn run(&self, rows: &mut [V::Real], scratch: &mut [V::Real]) {
        let scratch = cast_slice_mut(&mut scratch[..self.scratch_len(0)]);
        for row in rows.chunks_exact_mut(2 * self.fft.len()) {
            self.fft.process_with_scratch(cast_slice_mut(row), scratch);
            self.rescale(row);
        }
    }

    fn scratch_len(&self, _: usize) -> usize {
        2 * self.fft.get_inplace_scratch_len()
    }
}

impl<V: Vector> Fourier<V::Real> for Library<V> {
    fn run_into(&self, input: &mut [V::Real], output: &mut [V::Real], scratch: &mut [V::Real]) {
        let scratch = cast_slice_mut(&mut scratch[..self.scratch_len_into()]);
        self.fft.process_outofplace_with_scratch(
            cast_slice_mut(input),
            cast_slice_mut(output),
            scratch,
        );
        self.rescale(output);
    }

    fn scratch_len_into(&self) -> usize {
        2 * self.fft.get_outofplace_scratch_len()
    }
}

/// The four-step method: with the row as a matrix, transform its columns, twiddle, transpose, and
/// transform the columns again. Adjacent columns fill the lanes, and the row is swept only twice.
struct FourStep<V: Vector> {
    height: usize,
    width: usize,
    first: Machine<V>,
    second: Machine<V>,
    /// The twiddle of column `c + lane` is that of `lane`, a vector here, times that of `c`.
    lane_twiddles: Table<V::Real>,
    tile_twiddles: Table<V::Real>,
}

impl<V: Vector> FourStep<V> {
    fn new(isa: V::Isa, height: usize, width: usize, inverse: bool, scale: f64) -> Self {
        let machine = |len: usize, scale: f64| {
            let program = dft(len, scale);
            Machine::new(isa, &if inverse { program.transposed() } else { program })
        };
        let twiddle = |power: usize| {
            let root = root(power, height * width);
            [root.re, if inverse { -root.im } else { root.im }]
        };
        let vector = |k: usize, part: usize| (0..V::LANES).map(move |lane| twiddle(k * lane)[part]);
        let by_lane = (0..height).flat_map(|k| vector(k, 0).chain(vector(k, 1)));
        let tile = |column: usize| (0..height).flat_map(move |k| twiddle(k * column));
        let by_tile = (0..width).step_by(V::LANES).flat_map(tile);
        Self {
            height,
            width,
            first: machine(height, scale),
            second: machine(width, 1.0),
            lane_twiddles: Table::new(2 * height * V::LANES, by_lane),
            tile_twiddles: Table::new(2 * height * width.div_ceil(V::LANES), by_tile),
        }
    }

    fn first_sweep(&self, input: &[V::Real], middle: &mut [V::Real], tile: &mut [V::Real]) {
        let twiddles = self.tile_twiddles.values().chunks_exact(2 * self.height);
        let bands = middle.chunks_mut(2 * self.height * V::LANES).zip(twiddles);
        for (first, (band, twiddles)) in (0..).step_by(V::LANES).zip(bands) {
            self.first.load_columns(input, Columns { planes: 2, width: self.width, first }, tile);
            self.first.run(tile);
            self.first.twiddle(tile, self.lane_twiddles.values(), twiddles);
            self.first.store_rows(tile, band);
        }
    }

    /// Without an `output`, works in place.
    fn second_sweep(
        &self,
        middle: &mut [V::Real],
        mut output: Option<&mut [V::Real]>,
        tile: &mut [V::Real],
    ) {
        for first in (0..self.height).step_by(V::LANES) {
            let columns = Columns { planes: 2, width: self.height, first };
            self.second.load_columns(middle, columns, tile);
            self.second.run(tile);
            self.second.store_columns(tile, columns, output.as_deref_mut().unwrap_or(middle));
        }
    }
}

impl<V: Vector> Stage<V::Real> for FourStep<V> {
    fn run(&self, rows: &mut [V::Real], scratch: &mut [V::Real]) {
        let (middle, tile) = take(scratch, 2 * self.height * self.width);
        for row in rows.chunks_exact_mut(middle.len()) {
            self.first_sweep(row, middle, tile);
            self.second_sweep(middle, Some(row), tile);
        }
    }

    fn scratch_len(&self, _: usize) -> usize {
        padded(2 * self.height * self.width) + self.scratch_len_into()
    }
}

impl<V: Vector> Fourier<V::Real> for FourStep<V> {
    fn run_into(&self, input: &mut [V::Real], output: &mut [V::Real], tile: &mut [V::Real]) {
        self.first_sweep(input, output, tile);
        self.second_sweep(output, None, tile);
    }

    fn scratch_len_into(&self) -> usize {
        self.first.tile_len().max(self.second.tile_len())
    }
}

/// A Hartley transform through the complex transform of the same length.
pub(super) struct FullLength<T> {
    pub(super) len: usize,
    pub(super) fourier: Box<dyn Fourier<T>>,
    pub(super) scale: T,
}

impl<T: Real> Stage<T> for FullLength<T> {
    fn run(&self, rows: &mut [T], scratch: &mut [T]) {
        let (complex, scratch) = take(scratch, 2 * self.len);
        for row in rows.chunks_exact_mut(self.len) {
            complex.as_chunks_mut().0.iter_mut().zip(&*row).for_each(|(z, &x)| *z = [x, T::zero()]);
            self.fourier.run(complex, scratch);
            for (y, &[re, im]) in row.iter_mut().zip(complex.as_chunks().0) {
                *y = (re - im) * self.scale;
            }
        }
    }

    fn scratch_len(&self, _: usize) -> usize {
        padded(2 * self.len) + self.fourier.scratch_len(2 * self.len)
    }
}
