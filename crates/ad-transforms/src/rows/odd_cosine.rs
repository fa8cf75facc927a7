//! DCTs of types II and III at odd lengths, through the complex transform of the same length.
//!
//! With `Z` the DFT of the row in Makhoul's order, coefficients `k` and `n − k` of type II are the
//! real and the negated imaginary part of `exp(−iπk/2n)·Z[k]`. Type III is the transpose.

use bytemuck::cast_slice_mut;
use num_complex::Complex;

use super::fourier::Fourier;
use super::{Stage, take};
use crate::math::root;
use crate::simd::{Real, padded};

pub(super) struct OddCosine<T> {
    is_type_2: bool,
    len: usize,
    /// Forward and unscaled.
    fourier: Box<dyn Fourier<T>>,
    /// The scaled shift of each `k` up to `n/2`.
    shifts: Vec<Complex<T>>,
}

impl<T: Real> OddCosine<T> {
    /// `end` is a further factor on coefficient 0.
    #[inline(never)]
    pub(super) fn new(
        is_type_2: bool,
        len: usize,
        fourier: Box<dyn Fourier<T>>,
        [scale, end]: [f64; 2],
    ) -> Self {
        let shift = |k: usize| {
            let shift = root(k, 4 * len) * scale * if k == 0 { end } else { 1.0 };
            Complex::new(T::of(shift.re), T::of(shift.im))
        };
        Self { is_type_2, len, fourier, shifts: (0..=len / 2).map(shift).collect() }
    }

    fn type_2(&self, row: &mut [T], z: &mut [Complex<T>], scratch: &mut [T]) {
        let (even, odd) = z.split_at_mut(self.shifts.len());
        even[odd.len()] = row[self.len - 1].into();
        for ((up, down), &[a, b]) in
            even.iter_mut().zip(odd.iter_mut().rev()).zip(row.as_chunks().0)
        {
            (*up, *down) = (a.into(), b.into());
        }
        self.fourier.run(cast_slice_mut(z), scratch);
        let (low, high) = row.split_at_mut(self.shifts.len());
        low[0] = z[0].re * self.shifts[0].re;
        let shifted = z[1..].iter().zip(&self.shifts[1..]).map(|(z, shift)| z * shift);
        for ((near, far), value) in low[1..].iter_mut().zip(high.iter_mut().rev()).zip(shifted) {
            (*near, *far) = (value.re, -value.im);
        }
    }

    fn type_3(&self, row: &mut [T], z: &mut [Complex<T>], scratch: &mut [T]) {
        z[0] = self.shifts[0] * row[0];
        let pairs =
            row[1..].iter().zip(row.iter().rev()).map(|(&near, &far)| Complex::new(near, far));
        for ((z, shift), pair) in z[1..].iter_mut().zip(&self.shifts[1..]).zip(pairs) {
            *z = pair * shift;
        }
        z[self.shifts.len()..].fill(Complex::default());
        self.fourier.run(cast_slice_mut(z), scratch);
        row[self.len - 1] = z[self.len / 2].re;
        for (pair, (up, down)) in row.as_chunks_mut().0.iter_mut().zip(z.iter().zip(z.iter().rev()))
        {
            *pair = [up.re, down.re];
        }
    }
}

impl<T: Real> Stage<T> for OddCosine<T> {
    fn run(&self, rows: &mut [T], scratch: &mut [T]) {
        let (z, scratch) = take(scratch, 2 * self.len);
        let transform = if self.is_type_2 { Self::type_2 } else { Self::type_3 };
        for row in rows.chunks_exact_mut(self.len) {
            transform(self, row, cast_slice_mut(z), scratch);
        }
    }

    fn scratch_len(&self, _: usize) -> usize {
        padded(2 * self.len) + self.fourier.scratch_len(2 * self.len)
    }
}
