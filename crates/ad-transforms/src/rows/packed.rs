//! The real DFT of one row of even length at a time.

use rustfft::FftPlanner;

use super::fourier::{Fourier, fourier};
use super::half_length::twiddles;
use super::spectrum::HalfSpectrum;
use crate::simd::{Real, Split, Table, Vector, vectorized};
use crate::tile::LongRealRow;

/// Through the complex transform of half the length: see [`super::half_length`].
pub(super) struct Packed<V: Vector> {
    isa: V::Isa,
    len: usize,
    forward: Forward<V>,
    /// Unscaled.
    inverse: Box<dyn Fourier<V::Real>>,
    scales: [V::Real; 2],
    twiddles: Table<V::Real>,
}

enum Forward<V: Vector> {
    Lanes(LongRealRow<V>),
    NarrowLanes(LongRealRow<V::Narrower>),
    Half(Box<dyn Fourier<V::Real>>),
}

impl<V: Vector> Packed<V> {
    /// The scales are those of the forward and the inverse transform.
    #[inline(never)]
    pub(super) fn new(
        isa: V::Isa,
        planner: &mut FftPlanner<V::Real>,
        len: usize,
        scales: [f64; 2],
    ) -> Self {
        let forward = if LongRealRow::<V>::supports(len) {
            Forward::Lanes(LongRealRow::new(isa, len, scales[0]))
        } else if LongRealRow::<V::Narrower>::supports(len) {
            Forward::NarrowLanes(LongRealRow::new(V::narrower(isa), len, scales[0]))
        } else {
            Forward::Half(fourier::<V>(isa, planner, len / 2, false, 1.0))
        };
        let (inverse, twiddles) =
            (fourier::<V>(isa, planner, len / 2, true, 1.0), twiddles(len, V::LANES, None));
        Self {
            isa,
            len,
            forward,
            inverse,
            scales: scales.map(Real::of),
            twiddles: Table::new(&twiddles),
        }
    }

    /// Bins `k` and `h − k` of one spectrum from those of the other, which is `values` itself if
    /// there is no `input`. The two directions differ only in the conjugate of the twiddle.
    #[inline(always)]
    fn mirror<const INVERSE: bool>(&self, input: Option<&[V::Real]>, values: &mut [V::Real]) {
        let scale = if INVERSE { self.scales[1] } else { self.scales[0] * Real::of(0.5) };
        let (twiddles, last) = (self.twiddles.values(), self.len / 4 + 1 - V::LANES);
        let (twiddles, last_twiddles) = twiddles.split_at(twiddles.len() - 2 * V::LANES);
        // The last step may overlap the one before it, so it reads before that one writes.
        let middle = self.pair::<INVERSE>(input.unwrap_or(values), last, last_twiddles, scale);
        for (step, twiddles) in twiddles.chunks_exact(2 * V::LANES).enumerate() {
            let k = 1 + step * V::LANES;
            self.store(
                self.pair::<INVERSE>(input.unwrap_or(values), k, twiddles, scale),
                k,
                values,
            );
        }
        self.store(middle, last, values);
    }

    #[inline(always)]
    fn pair<const INVERSE: bool>(
        &self,
        values: &[V::Real],
        k: usize,
        twiddles: &[V::Real],
        scale: V::Real,
    ) -> [Split<V>; 2] {
        let (scale, twiddle) = (V::splat(self.isa, scale), Split::load(self.isa, twiddles));
        let near = Split::<V>::load_pairs(self.isa, values, 2 * k);
        let far = Split::<V>::load_pairs(self.isa, values, self.far(k)).reverse();
        let even = Split { re: near.re + far.re, im: near.im - far.im }.scaled(scale);
        let odd = Split { re: near.re - far.re, im: near.im + far.im }.scaled(scale);
        let odd = if INVERSE { odd.mul_conj(twiddle) } else { odd * twiddle };
        [even + odd, Split { re: even.re - odd.re, im: odd.im - even.im }]
    }

    #[inline(always)]
    fn store(&self, [near, far]: [Split<V>; 2], k: usize, values: &mut [V::Real]) {
        near.store_pairs(values, 2 * k);
        far.reverse().store_pairs(values, self.far(k));
    }

    /// Where the mirror images of the bins from `k` on start.
    #[inline(always)]
    fn far(&self, k: usize) -> usize {
        self.len - 2 * (k + V::LANES - 1)
    }
}

impl<V: Vector> HalfSpectrum<V::Real> for Packed<V> {
    fn forward(&self, rows: &[V::Real], spectra: &mut [V::Real], scratch: &mut [V::Real]) {
        let (n, scale, zero) = (self.len, self.scales[0], Real::of(0.0));
        // Unlike a `zip` of exact chunks, this takes no division, which a short row would feel.
        let mut rows = rows.chunks(n);
        for spectrum in spectra.chunks_mut(n + 2) {
            let row = rows.next().unwrap_or_default();
            match &self.forward {
                Forward::Lanes(lanes) => lanes.run(row, spectrum, scratch),
                Forward::NarrowLanes(lanes) => lanes.run(row, spectrum, scratch),
                Forward::Half(fourier) => {
                    fourier.run_from(row, &mut spectrum[..n], scratch);
                    vectorized!(V, self.isa, self.mirror::<false>(None, spectrum));
                    let (even, odd) = (spectrum[0] * scale, spectrum[1] * scale);
                    (spectrum[0], spectrum[n]) = (even + odd, even - odd);
                }
            }
            (spectrum[1], spectrum[n + 1]) = (zero, zero);
        }
    }

    fn inverse(&self, spectra: &[V::Real], rows: &mut [V::Real], scratch: &mut [V::Real]) {
        let (n, scale) = (self.len, self.scales[1]);
        for (spectrum, row) in spectra.chunks_exact(n + 2).zip(rows.chunks_exact_mut(n)) {
            vectorized!(V, self.isa, self.mirror::<true>(Some(spectrum), row));
            let (first, last) = (spectrum[0] * scale, spectrum[n] * scale);
            (row[0], row[1]) = (first + last, first - last);
            self.inverse.run(row, scratch);
        }
    }

    fn scratch_len(&self) -> usize {
        self.inverse.scratch_len(self.len).max(match &self.forward {
            Forward::Lanes(lanes) => lanes.tile_len(),
            Forward::NarrowLanes(lanes) => lanes.tile_len(),
            Forward::Half(fourier) => fourier.scratch_len(self.len),
        })
    }
}
