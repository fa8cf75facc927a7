//! The Walsh-Hadamard transform within a row, blocked for the cache.

#![expect(clippy::needless_range_loop, reason = "counted loops unroll where adaptors may not")]

use super::Stage;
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
    fn run_passes(&self, passes: &[Pass], values: &mut [V::Real]) {
        let Some((&Pass { radix, stride }, earlier)) = passes.split_last() else { return };
        let block = (radix * stride).max(BLOCK_BYTES / size_of::<V::Real>());
        for block in values.chunks_mut(block) {
            self.run_passes(earlier, block);
            match (earlier.is_empty(), radix) {
                (true, 2) => vectorized!(V, self.isa, self.first_pass::<2>(block)),
                (true, 4) => vectorized!(V, self.isa, self.first_pass::<4>(block)),
                (true, 8) => vectorized!(V, self.isa, self.first_pass::<8>(block)),
                (true, _) => vectorized!(V, self.isa, self.first_pass::<16>(block)),
                (false, 2) => vectorized!(V, self.isa, self.later_pass::<2>(block, stride)),
                (false, 4) => vectorized!(V, self.isa, self.later_pass::<4>(block, stride)),
                (false, 8) => vectorized!(V, self.isa, self.later_pass::<8>(block, stride)),
                (false, _) => vectorized!(V, self.isa, self.later_pass::<16>(block, stride)),
            }
        }
    }

    #[inline(always)]
    fn first_pass<const RADIX: usize>(&self, values: &mut [V::Real]) {
        let (isa, scale) = (self.isa, V::splat(self.isa, self.scale));
        let mut signs = [scale; 4];
        for level in 0..4 {
            signs[level] = V::load(isa, &self.signs[level]);
        }
        for group in values.chunks_exact_mut(RADIX * V::LANES) {
            let mut x = [scale; RADIX];
            for j in 0..RADIX {
                x[j] = within_vector(V::load_at(isa, group, j * V::LANES) * scale, &signs);
            }
            walsh(&mut x);
            for j in 0..RADIX {
                x[j].store_at(group, j * V::LANES);
            }
        }
    }

    #[inline(always)]
    #[expect(unsafe_code, reason = "bounds checks here make the transform a fifth slower")]
    fn later_pass<const RADIX: usize>(&self, values: &mut [V::Real], stride: usize) {
        let isa = self.isa;
        for group in values.chunks_exact_mut(RADIX * stride) {
            for step in 0..stride / V::LANES {
                let start = step * V::LANES;
                let mut x = [V::constant(isa, 0.0); RADIX];
                for j in 0..RADIX {
                    let at = start + j * stride;
                    // SAFETY: `start + LANES <= stride` and `j < RADIX`, so this is in the group.
                    x[j] = V::load(isa, unsafe { group.get_unchecked(at..at + V::LANES) });
                }
                walsh(&mut x);
                for j in 0..RADIX {
                    let at = start + j * stride;
                    // SAFETY: as above.
                    x[j].store(unsafe { group.get_unchecked_mut(at..at + V::LANES) });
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
        self.run_passes(&self.passes, rows);
    }

    fn scratch_len(&self, _: usize) -> usize {
        0
    }
}
