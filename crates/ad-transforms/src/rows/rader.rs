//! The Hartley transform of one row of prime length, by Rader's method on real values.
//!
//! Ordered by the powers of a generator, it is a real cyclic convolution of one value fewer.

use rustfft::FftPlanner;

use super::layout::Permute;
use super::packed::Packed;
use super::spectrum::HalfSpectrum;
use super::{Stage, take};
use crate::math::{generator_powers, has_factors_up_to, prime_factors, rader_spectrum};
use crate::simd::{MAX_LANES, Real, Split, Table, Vector, padded, push_split, vectorized};

pub(super) struct Rader<V: Vector> {
    isa: V::Isa,
    /// Into the convolution's order, and out of it and the sum that follows it.
    orders: [Permute<V>; 2],
    cycle: Packed<V>,
    /// The kernel's half spectrum as split vectors in loose order, filled up with zeros.
    kernel: Table<V::Real>,
    scale: V::Real,
}

impl<V: Vector> Rader<V> {
    /// With a larger factor, the convolution would be no cheaper than the complex transform.
    pub(super) fn supports(len: usize) -> bool {
        len > 4 * MAX_LANES && prime_factors(len).len() == 1 && has_factors_up_to(len - 1, 11)
    }

    #[inline(never)]
    pub(super) fn new(
        isa: V::Isa,
        planner: &mut FftPlanner<V::Real>,
        prime: usize,
        scale: f64,
    ) -> Self {
        let (powers, cycle) = (generator_powers(prime), prime - 1);
        let mut exponents = vec![cycle; prime];
        powers.iter().enumerate().for_each(|(exponent, &power)| exponents[power] = exponent);
        let orders = [
            Permute::new(isa, &mut (0..cycle).map(|b| powers[(cycle - b) % cycle]), 1, false),
            Permute::new(isa, &mut exponents.into_iter(), 1, false),
        ];
        let (spectrum, mut entries) = (rader_spectrum(&powers, cycle, scale), Vec::new());
        for first in (0..=cycle / 2).step_by(V::LANES) {
            let bin = |lane: usize| spectrum[..=cycle / 2].get(first + V::loose(lane)).copied();
            push_split(&mut entries, 0, V::LANES, &|lane| bin(lane).unwrap_or_default());
        }
        let cycle = Packed::new(isa, planner, cycle, [1.0; 2]);
        Self { isa, orders, cycle, kernel: Table::new(&entries), scale: Real::of(scale) }
    }

    #[inline(always)]
    fn multiply(&self, spectrum: &mut [V::Real]) {
        let mut kernel = self.kernel.values().chunks_exact(2 * V::LANES);
        for bins in spectrum.chunks_exact_mut(2 * V::LANES) {
            let [re, im] =
                V::load(self.isa, bins).unzip_loosely(V::load_at(self.isa, bins, V::LANES));
            let factor = Split::load(self.isa, kernel.next().expect("a factor for each bin"));
            (Split { re, im } * factor).store_loosely(bins, 0);
        }
    }
}

impl<V: Vector> Stage<V::Real> for Rader<V> {
    fn run(&self, rows: &mut [V::Real], scratch: &mut [V::Real]) {
        let cycle = self.orders[0].source.len();
        let (ordered, scratch) = take(scratch, cycle + 1);
        let (spectrum, scratch) = take(scratch, self.kernel.values().len());
        spectrum[cycle + 2..].fill(Real::of(0.0));
        for row in rows.chunks_mut(cycle + 1) {
            self.orders[0].run_into(row, &mut ordered[..cycle]);
            self.cycle.forward(&ordered[..cycle], &mut spectrum[..cycle + 2], scratch);
            ordered[cycle] = (row[0] + spectrum[0]) * self.scale;
            vectorized!(V, self.isa, self.multiply(spectrum));
            spectrum[0] = spectrum[0] + row[0] * self.scale;
            self.cycle.inverse(&spectrum[..cycle + 2], &mut ordered[..cycle], scratch);
            self.orders[1].run_into(ordered, row);
        }
    }

    fn scratch_len(&self, _: usize) -> usize {
        padded(self.orders[1].source.len())
            + padded(self.kernel.values().len())
            + self.cycle.scratch_len()
    }
}
