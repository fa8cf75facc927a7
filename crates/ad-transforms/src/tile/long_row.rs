//! The DFT of one row, whose `LANES` interleaved subsequences take the place of a tile's rows.
//!
//! The vectors of the row are already a tile of shorter transforms. The first pass of those reads
//! the row itself, and a last pass joins the lanes on the way out, so no pass only moves data.

#![expect(clippy::needless_range_loop, reason = "counted loops unroll where adaptors may not")]

use super::join::Join;
use super::lanes::{Lanes, radices};
use crate::math::root;
use crate::simd::{Split, Table, Vector, padded, steps, vectorized};

/// Past this length of a lane's transform, its tables cost more to build than they save.
const LONGEST_LANE: usize = 1 << 18;

/// The portable vectors are too narrow to beat rustfft, so no code is made for them.
const fn has_long_rows<V: Vector>() -> bool {
    V::IS_NATIVE || V::LANES > 4
}

/// Calls a method whose constant is `V::LANES`.
macro_rules! with_lanes {
    ($self:ident.$method:ident($($argument:expr),*)) => {
        if const { V::IS_NATIVE && V::LANES == 4 } {
            vectorized!(V, $self.isa, $self.$method::<4>($($argument),*));
        } else if const { V::LANES == 8 } {
            vectorized!(V, $self.isa, $self.$method::<8>($($argument),*));
        } else if const { V::LANES == 16 } {
            vectorized!(V, $self.isa, $self.$method::<16>($($argument),*));
        }
    };
}

pub(crate) struct LongRow<V: Vector> {
    isa: V::Isa,
    inverse: bool,
    lanes: Lanes<V::Real>,
    join: Join<V::Real>,
}

impl<V: Vector> LongRow<V> {
    pub(crate) fn supports(len: usize) -> bool {
        let m = len / V::LANES;
        has_long_rows::<V>()
            && len.is_multiple_of(V::LANES)
            && (V::LANES..=LONGEST_LANE).contains(&m)
            && radices(m).is_some()
    }

    pub(crate) fn new(isa: V::Isa, len: usize, inverse: bool, scale: f64) -> Self {
        let lanes = Lanes::new(len / V::LANES, V::LANES);
        // An inverse transform is a forward one with its frequencies negated.
        let mut places = lanes.places.clone();
        if inverse {
            places[1..].reverse();
        }
        Self {
            isa,
            inverse,
            join: Join::new(len, &places, (V::LANES, V::loose), inverse, scale),
            lanes,
        }
    }

    /// The reals in a row.
    pub(crate) fn len(&self) -> usize {
        2 * V::LANES * self.lanes.places.len()
    }

    pub(crate) fn tile_len(&self) -> usize {
        padded(self.lanes.tile_len)
    }

    /// All passes but the last.
    pub(crate) fn start(&self, row: &[V::Real], tile: &mut [V::Real]) {
        if const { has_long_rows::<V>() } {
            self.lanes.run::<V, true>(self.isa, row, tile);
        }
    }

    pub(crate) fn finish(&self, tile: &[V::Real], row: &mut [V::Real]) {
        with_lanes!(self.last_pass(tile, row));
    }

    #[inline(always)]
    fn last_pass<const N: usize>(&self, tile: &[V::Real], row: &mut [V::Real]) {
        let (m, inverse) = (self.lanes.places.len(), self.inverse);
        for (step, k) in steps(0, m, N).enumerate() {
            let x = self.join.step::<V, N, true>(self.isa, tile, step);
            for q in 0..N {
                x[q].store_loosely(row, 2 * (k + m * if inverse { (N - q) % N } else { q }));
            }
        }
    }
}

/// The half spectrum of a real row. Each lane's real transform of `2m` values is a complex one of
/// `m` that is then untangled, which within lanes takes no shuffle.
pub(crate) struct LongRealRow<V: Vector> {
    isa: V::Isa,
    lanes: Lanes<V::Real>,
    /// `−i·root(k, 2m)` for `k` up to `m/2`.
    twiddles: Table<V::Real>,
    join: Join<V::Real>,
}

impl<V: Vector> LongRealRow<V> {
    pub(crate) fn supports(len: usize) -> bool {
        len.is_multiple_of(2) && LongRow::<V>::supports(len / 2)
    }

    pub(crate) fn new(isa: V::Isa, len: usize, scale: f64) -> Self {
        let m = len / (2 * V::LANES);
        let mut lanes = Lanes::new(m, V::LANES);
        // Frequency m gets a slot of its own.
        lanes.places.push(lanes.tile_len as u32);
        lanes.tile_len += 2 * V::LANES;
        let roots = (0..=m / 2).map(|k| root(2 * k + m, 4 * m));
        let twiddles = Table::new(&Vec::from_iter(roots.flat_map(|w| [w.re, w.im])));
        let join = Join::new(len, &lanes.places, (V::LANES, V::loose), false, 0.5 * scale);
        Self { isa, lanes, twiddles, join }
    }

    pub(crate) fn tile_len(&self) -> usize {
        padded(self.lanes.tile_len)
    }

    pub(crate) fn run(&self, row: &[V::Real], spectrum: &mut [V::Real], tile: &mut [V::Real]) {
        if const { has_long_rows::<V>() } {
            self.lanes.run::<V, false>(self.isa, row, tile);
        }
        with_lanes!(self.last_passes(tile, spectrum));
    }

    #[inline(always)]
    fn last_passes<const N: usize>(&self, tile: &mut [V::Real], spectrum: &mut [V::Real]) {
        let (isa, places) = (self.isa, &self.lanes.places[..]);
        let (m, zero) = (places.len() - 1, V::constant(isa, 0.0));
        Split::<V>::load(isa, tile).store(&mut tile[places[m] as usize..]);
        let (twiddles, _) = self.twiddles.values().as_chunks::<2>();
        for (k, &[cos, sin]) in twiddles.iter().enumerate() {
            let (low, high) = (places[k] as usize, places[m - k] as usize);
            let (near, far) = (
                Split::<V>::load(isa, &tile[low..][..2 * N]),
                Split::<V>::load(isa, &tile[high..][..2 * N]),
            );
            let even = Split { re: near.re + far.re, im: near.im - far.im };
            let odd =
                Split { re: near.re - far.re, im: near.im + far.im } * Split::splat(isa, cos, sin);
            Split { re: even.re - odd.re, im: odd.im - even.im }.store(&mut tile[high..][..2 * N]);
            (even + odd).store(&mut tile[low..][..2 * N]);
        }
        for (step, k) in steps(0, m + 1, N).enumerate() {
            let x = self.join.step::<V, N, false>(isa, tile, step);
            for q in 0..N / 2 {
                let mirrored = Split { re: x[N - 1 - q].re, im: zero - x[N - 1 - q].im }.reverse();
                mirrored.store_loosely(spectrum, 2 * (2 * m * (q + 1) - (k + N - 1)));
                x[q].store_loosely(spectrum, 2 * (2 * m * q + k));
            }
        }
    }
}

/// Plain arrays stand in for the widest vectors, so that any processor tests their lanes.
#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;
    use crate::simd::Array;

    fn assert_is_dft(found: &[f64], input: &[Complex64], sign: f64) {
        for (k, bin) in found.chunks(2).enumerate().filter(|(k, _)| k % 7 < 2) {
            let turn = |j: usize| root(j * k, input.len());
            let terms = input
                .iter()
                .enumerate()
                .map(|(j, x)| x * Complex64::new(turn(j).re, sign * turn(j).im));
            let error = (Complex64::new(bin[0], bin[1]) - 0.5 * terms.sum::<Complex64>()).norm();
            assert!(error < 1e-11, "{error:e} at {k} of {}", input.len());
        }
    }

    #[test]
    fn sixteen_lanes_give_the_dft() {
        type Wide = Array<f64, 16>;
        for len in [16, 20, 63, 320].map(|m| 16 * m) {
            let row = Vec::from_iter((0..2 * len).map(|j| ((j * j) as f64).sin()));
            let mut found = vec![f64::NAN; 2 * len + 2];
            let real = LongRealRow::<Wide>::new((), 2 * len, 0.5);
            let mut tile = vec![f64::NAN; real.tile_len()];
            real.run(&row, &mut found, &mut tile);
            assert_is_dft(&found, &Vec::from_iter(row.iter().map(Complex64::from)), 1.0);
            for (inverse, sign) in [(false, 1.0), (true, -1.0)] {
                let complex = LongRow::<Wide>::new((), len, inverse, 0.5);
                complex.start(&row, &mut tile);
                complex.finish(&tile, &mut found);
                assert_is_dft(&found[..2 * len], bytemuck::cast_slice(&row), sign);
            }
        }
    }
}
