//! Complex Fourier transforms of one row at a time.

use std::sync::Arc;

use bytemuck::{cast_slice, cast_slice_mut};
use rustfft::{FftDirection, FftPlanner};

use super::{Stage, take};

use crate::math::has_factors_up_to;
use crate::simd::{Real, Vector, padded, vectorized};
use crate::tile::LongRow;

/// From this length in each lane, our own transform of one row wins with 16 registers too.
const SHORTEST_NARROW_LANE: usize = 256;
/// From this length rustfft is faster on a batch than a tile.
const SHORTEST_LIBRARY_BATCH: usize = 64;
/// Rows are scaled after about this many reals, while they are still in the L1 cache.
const LIBRARY_GROUP: usize = 1024;

/// A scaled DFT of interleaved complex values. As a [`Stage`] it works in place.
pub(super) trait Fourier<T: Copy>: Stage<T> {
    /// Transforms one row into `output`, and may overwrite `input`.
    fn run_into(&self, input: &mut [T], output: &mut [T], scratch: &mut [T]);

    /// The scratch that [`run_into`](Self::run_into) needs.
    fn scratch_len_into(&self) -> usize;
}

#[inline(never)]
pub(super) fn fourier<V: Vector>(
    isa: V::Isa,
    planner: &mut FftPlanner<V::Real>,
    len: usize,
    inverse: bool,
    scale: f64,
) -> Box<dyn Fourier<V::Real>> {
    if beats_library::<V>(len) {
        return Box::new(LongRow::<V>::new(isa, len, inverse, scale));
    } else if LongRow::<V::Narrower>::supports(len) && !has_factors_up_to(len, 3) {
        // On twos and threes, rustfft fills whole vectors.
        return Box::new(LongRow::<V::Narrower>::new(V::narrower(isa), len, inverse, scale));
    }
    let direction = if inverse { FftDirection::Inverse } else { FftDirection::Forward };
    let group_len = LIBRARY_GROUP.next_multiple_of(2 * len);
    let fft = planner.plan_fft(len, direction);
    Box::new(Library::<V> {
        isa,
        scratch_len: 2 * fft.get_inplace_scratch_len(),
        fft,
        scale,
        group_len,
    })
}

/// rustfft keeps the lead at short lengths made of twos and threes. With 32 registers, that is
/// until the passes have paid for a transposition, which costs more the wider the vectors.
fn beats_library<V: Vector>(len: usize) -> bool {
    let per_lane = if V::MANY_REGISTERS { V::LANES * V::LANES / 2 } else { SHORTEST_NARROW_LANE };
    LongRow::<V>::supports(len) && (len >= per_lane * V::LANES || !has_factors_up_to(len, 3))
}

/// Whether complex rows of this length are faster one at a time than side by side in a tile.
pub(super) fn beats_tile<V: Vector>(len: usize) -> bool {
    beats_library::<V>(len) || (len >= SHORTEST_LIBRARY_BATCH && has_factors_up_to(len, 3))
}

/// The same for real rows of twice this length, whose tiles need no pass to untangle them.
pub(super) fn beats_real_tile<V: Vector>(half: usize) -> bool {
    beats_tile::<V>(half) && (!V::MANY_REGISTERS || LongRow::<V>::supports(half))
}

/// rustfft, then the scale.
struct Library<V: Vector> {
    isa: V::Isa,
    fft: Arc<dyn rustfft::Fft<V::Real>>,
    scale: f64,
    group_len: usize,
    scratch_len: usize,
}

impl<V: Vector> Library<V> {
    fn rescale(&self, values: &mut [V::Real]) {
        if self.scale != 1.0 {
            let scale = Real::of(self.scale);
            vectorized!(V, self.isa, rescale(values, scale));
        }
    }
}

/// Left to the compiler, which vectorises and unrolls it for the enabled instructions.
#[inline(always)]
fn rescale<T: Real>(values: &mut [T], scale: T) {
    for value in values {
        *value = *value * scale;
    }
}

impl<V: Vector> Stage<V::Real> for Library<V> {
    fn run(&self, rows: &mut [V::Real], scratch: &mut [V::Real]) {
        let scratch = cast_slice_mut(&mut scratch[..self.scratch_len(0)]);
        if self.scale == 1.0 {
            return self.fft.process_with_scratch(cast_slice_mut(rows), scratch);
        }
        for group in rows.chunks_mut(self.group_len) {
            self.fft.process_with_scratch(cast_slice_mut(group), scratch);
            self.rescale(group);
        }
    }

    fn run_from(&self, input: &[V::Real], output: &mut [V::Real], scratch: &mut [V::Real]) {
        let needed = 2 * self.fft.get_immutable_scratch_len();
        for (input, output) in input.chunks(self.group_len).zip(output.chunks_mut(self.group_len)) {
            if needed <= self.scratch_len(0) {
                let scratch = cast_slice_mut(&mut scratch[..needed]);
                let (from, to) = (cast_slice(input), cast_slice_mut(output));
                self.fft.process_immutable_with_scratch(from, to, scratch);
                self.rescale(output);
            } else {
                output.copy_from_slice(input);
                self.run(output, scratch);
            }
        }
    }

    fn scratch_len(&self, _: usize) -> usize {
        self.scratch_len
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

impl<V: Vector> Stage<V::Real> for LongRow<V> {
    fn run(&self, rows: &mut [V::Real], tile: &mut [V::Real]) {
        for row in rows.chunks_mut(self.len()) {
            self.start(row, tile);
            self.finish(tile, row);
        }
    }

    fn run_from(&self, input: &[V::Real], output: &mut [V::Real], tile: &mut [V::Real]) {
        let mut inputs = input.chunks(self.len());
        for row in output.chunks_mut(self.len()) {
            self.start(inputs.next().unwrap_or_default(), tile);
            self.finish(tile, row);
        }
    }

    fn scratch_len(&self, _: usize) -> usize {
        self.tile_len()
    }
}

impl<V: Vector> Fourier<V::Real> for LongRow<V> {
    fn run_into(&self, input: &mut [V::Real], output: &mut [V::Real], tile: &mut [V::Real]) {
        self.start(input, tile);
        self.finish(tile, output);
    }

    fn scratch_len_into(&self) -> usize {
        self.tile_len()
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
