//! The Walsh-Hadamard transform within a row, blocked for the cache.

#![expect(clippy::needless_range_loop, reason = "counted loops unroll where adaptors may not")]

use std::slice::{from_raw_parts, from_raw_parts_mut};

use super::Stage;
use super::layout::Permute;
use crate::simd::{Real, Vector, vectorized};
use crate::tile::walsh;

/// Stretches of this many bytes go through all their passes while in the L1 cache.
const BLOCK_BYTES: usize = 16 << 10;
/// At this stride all inputs of a butterfly share one L1 set, which holds no more than 8 for sure.
const SET_BYTES: usize = 4 << 10;
/// For each distance 1, 2, 4 and 8, the sign of each lane in its butterfly.
const SIGNS: [[f64; 16]; 4] = {
    let (mut signs, mut i) = ([[1.0; 16]; 4], 0);
    while i < 64 {
        signs[i / 16][i % 16] = if (i % 16) >> (i / 16) & 1 == 1 { -1.0 } else { 1.0 };
        i += 1;
    }
    signs
};

/// Butterflies of `radix` vectors that lie `stride` values apart.
#[derive(Clone, Copy)]
struct Pass {
    radix: usize,
    stride: usize,
}

/// Where the first pass reads.
#[derive(Clone, Copy)]
enum Input<'a, T> {
    InPlace,
    From(&'a [T]),
    /// A row, and the index in it of each value.
    Gathered(&'a [T], &'a [u32]),
}

/// Calls the instance of a pass for a radix that is known only at run time.
macro_rules! with_radix {
    ($walsh:expr, $pass:ident, $radix:expr, $($argument:expr),*) => {
        match $radix {
            2 => vectorized!(V, $walsh.isa, $walsh.$pass::<2>($($argument),*)),
            4 => vectorized!(V, $walsh.isa, $walsh.$pass::<4>($($argument),*)),
            8 => vectorized!(V, $walsh.isa, $walsh.$pass::<8>($($argument),*)),
            _ => vectorized!(V, $walsh.isa, $walsh.$pass::<16>($($argument),*)),
        }
    };
}

pub(super) struct Walsh<V: Vector> {
    isa: V::Isa,
    scale: V::Real,
    signs: [[V::Real; 16]; 4],
    /// By rising stride. The first also does the butterflies within each vector.
    passes: Vec<Pass>,
}

impl<V: Vector> Walsh<V> {
    pub(super) fn supports(len: usize) -> bool {
        len >= 2 * V::LANES
    }

    pub(super) fn new(isa: V::Isa, len: usize, scale: f64) -> Self {
        let (mut passes, mut stride) = (Vec::new(), V::LANES);
        while stride < len {
            let is_wide = V::MANY_REGISTERS && stride * size_of::<V::Real>() < SET_BYTES;
            let radix = (len / stride).min(if is_wide { 16 } else { 8 });
            passes.push(Pass { radix, stride });
            stride *= radix;
        }
        Self { isa, scale: Real::of(scale), signs: SIGNS.map(|signs| signs.map(Real::of)), passes }
    }

    /// Runs `passes` on a whole number of the stretches that the last of them spans.
    fn run_passes(&self, passes: &[Pass], input: Input<'_, V::Real>, values: &mut [V::Real]) {
        let Some((&last, earlier)) = passes.split_last() else { return };
        let len = (last.radix * last.stride).max(BLOCK_BYTES / size_of::<V::Real>());
        for (start, block) in (0..).step_by(len).zip(values.chunks_mut(len)) {
            let input = match input {
                Input::InPlace => Input::InPlace,
                Input::From(row) => Input::From(&row[start..]),
                Input::Gathered(row, source) => Input::Gathered(row, &source[start..]),
            };
            if earlier.is_empty() {
                with_radix!(self, first_pass, last.radix, input, block);
            } else {
                self.run_passes(earlier, input, block);
                with_radix!(self, later_pass, last.radix, block, last.stride, None);
            }
        }
    }

    #[inline(always)]
    fn first_pass<const RADIX: usize>(&self, input: Input<'_, V::Real>, values: &mut [V::Real]) {
        let (isa, scale) = (self.isa, V::splat(self.isa, self.scale));
        let mut signs = [scale; 4];
        for level in 0..4 {
            signs[level] = V::load(isa, &self.signs[level]);
        }
        let len = RADIX * V::LANES;
        for (index, group) in values.chunks_exact_mut(len).enumerate() {
            let (mut x, start) = ([scale; RADIX], index * len);
            if let Input::Gathered(row, source) = input {
                let (source, rest) = (&source[start..start + len], source.len() - start);
                for j in 0..RADIX {
                    // A gather hides from the processor's prefetcher where the next row is.
                    V::prefetch(isa, row, 2 * row.len() - rest + j * V::LANES);
                    x[j] =
                        within_vector(V::gather(isa, row, &source[j * V::LANES..]) * scale, &signs);
                }
            } else {
                let from =
                    if let Input::From(row) = input { &row[start..start + len] } else { &*group };
                for j in 0..RADIX {
                    x[j] = within_vector(V::load_at(isa, from, j * V::LANES) * scale, &signs);
                }
            }
            walsh(&mut x);
            for j in 0..RADIX {
                x[j].store_at(group, j * V::LANES);
            }
        }
    }

    /// Without an `output`, works in place.
    #[inline(always)]
    #[expect(unsafe_code, reason = "bounds checks here make the transform a fifth slower")]
    fn later_pass<const RADIX: usize>(
        &self,
        values: &mut [V::Real],
        stride: usize,
        output: Option<&mut [V::Real]>,
    ) {
        let (isa, len, from) = (self.isa, values.len(), values.as_mut_ptr());
        let to = output.map_or(from, |output| output[..len].as_mut_ptr());
        for group in 0..len / (RADIX * stride) {
            for step in 0..stride / V::LANES {
                let start = group * RADIX * stride + step * V::LANES;
                let mut x = [V::constant(isa, 0.0); RADIX];
                for j in 0..RADIX {
                    // SAFETY: the vector ends within its group, so within the `len` values.
                    x[j] = V::load(isa, unsafe {
                        from_raw_parts(from.add(start + j * stride), V::LANES)
                    });
                }
                walsh(&mut x);
                for j in 0..RADIX {
                    // SAFETY: as above; both buffers are borrowed exclusively.
                    x[j].store(unsafe { from_raw_parts_mut(to.add(start + j * stride), V::LANES) });
                }
            }
        }
    }
}

#[inline(always)]
fn within_vector<V: Vector>(mut x: V, signs: &[V; 4]) -> V {
    for level in 0..4 {
        if 1 << level < V::LANES {
            x = x.mul_add(signs[level], x.swap(1 << level));
        }
    }
    x
}

impl<V: Vector> Stage<V::Real> for Walsh<V> {
    fn run(&self, rows: &mut [V::Real], _: &mut [V::Real]) {
        self.run_passes(&self.passes, Input::InPlace, rows);
    }

    fn scratch_len(&self, _: usize) -> usize {
        0
    }
}

/// A Walsh-Hadamard transform before or after a permutation, with no pass spent on copying.
pub(super) struct PermutedWalsh<V: Vector> {
    pub(super) walsh: Walsh<V>,
    pub(super) permute: Permute<V>,
    pub(super) permute_first: bool,
}

impl<V: Vector> Stage<V::Real> for PermutedWalsh<V> {
    fn run(&self, rows: &mut [V::Real], scratch: &mut [V::Real]) {
        let (walsh, source) = (&self.walsh, &self.permute.source[..]);
        let middle = &mut scratch[..source.len()];
        for row in rows.chunks_exact_mut(source.len()) {
            match &walsh.passes[..] {
                passes if !self.permute_first => {
                    walsh.run_passes(passes, Input::From(row), middle);
                    self.permute.run_into(middle, row);
                }
                [earlier @ .., last] if !earlier.is_empty() => {
                    walsh.run_passes(earlier, Input::Gathered(row, source), middle);
                    with_radix!(walsh, later_pass, last.radix, middle, last.stride, Some(row));
                }
                passes => {
                    middle.copy_from_slice(row);
                    walsh.run_passes(passes, Input::Gathered(middle, source), row);
                }
            }
        }
    }

    fn scratch_len(&self, _: usize) -> usize {
        self.permute.source.len()
    }
}
