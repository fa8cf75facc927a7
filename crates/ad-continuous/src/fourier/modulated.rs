//! A Riemann sum of the Fourier integral, at centred frequencies, through one FFT.

use ad_linalg::c64;

use crate::error::{Error, Result};
use crate::grid::centred_indices;
use crate::numerics::fft::{Fft, fft};
use crate::numerics::phase::{multiply, multiply_conjugate, turn, turn_product};

/// `y_k = gain·Σ_j x_j·e^{−2πi·k·(start/step + j)/len}` for `k` from `−⌊len/2⌋`.
#[derive(Clone, Debug)]
pub(super) struct ModulatedFft {
    fft: Fft,
    /// What turns the unitary FFT's bins into the sums.
    factors: Vec<c64>,
    /// What turns the sums, already multiplied by the conjugate factors, back into bins.
    inverse_gain: f64,
}

impl ModulatedFft {
    pub(super) fn new(len: usize, start: f64, step: f64, gain: f64) -> Result<Self> {
        let count = len as f64;
        // `start/(step·len)` in two parts, since a far offset multiplies its rounding error.
        let offset = start / step;
        let rate = offset / count;
        let lost = ((-rate).mul_add(count, offset) + (-offset).mul_add(step, start) / step) / count;
        let magnitude = gain * count.sqrt();
        let inverse_gain = magnitude.powi(-2);
        if !(lost.is_finite() && (rate * count).is_finite() && inverse_gain.is_normal()) {
            return Err(Error::Overflow { name: "step, or the start measured in steps," });
        }
        let factor = |k: f64| turn_product(-k, rate) * turn(-k * lost) * magnitude;
        Ok(Self {
            fft: fft(len)?,
            factors: centred_indices(len).map(factor).collect(),
            inverse_gain,
        })
    }

    pub(super) fn scratch_len(&self) -> usize {
        self.fft.scratch_len()
    }

    pub(super) fn forward_in_place(&self, values: &mut [c64], scratch: &mut [c64]) -> Result<()> {
        self.fft.forward_with_scratch(values, scratch)?;
        values.rotate_right(values.len() / 2);
        multiply(values, &self.factors);
        Ok(())
    }

    pub(super) fn forward(&self, x: &[c64], y: &mut [c64], scratch: &mut [c64]) -> Result<()> {
        y.copy_from_slice(x);
        self.forward_in_place(y, scratch)
    }

    pub(super) fn inverse(&self, y: &[c64], x: &mut [c64], scratch: &mut [c64]) -> Result<()> {
        x.iter_mut().zip(y).for_each(|(bin, sum)| *bin = sum * self.inverse_gain);
        multiply_conjugate(x, &self.factors);
        x.rotate_left(x.len() / 2);
        Ok(self.fft.inverse_with_scratch(x, scratch)?)
    }

    /// `gain·Σ_j r(j·step)·e^{−2πijk/len}` over centred lags `j`, for a Hermitian kernel `r`.
    pub(super) fn kernel_spectrum(
        &self,
        step: f64,
        kernel: &dyn Fn(f64) -> c64,
    ) -> Result<Vec<f64>> {
        let len = self.factors.len();
        let lags = centred_indices(len).map(|j| j * step);
        let mut values: Vec<_> = lags.clone().map(kernel).collect();
        let finite = values.iter().map(|value| value.norm()).filter(|norm| norm.is_finite());
        let tolerance = 1e-8 * finite.fold(0.0, f64::max);
        for (at, value) in lags.zip(&values) {
            let mismatch = (kernel(-at) - value.conj()).norm();
            if mismatch.is_nan() || mismatch > tolerance {
                return Err(Error::InvalidKernel { at });
            }
        }
        values.rotate_left(len / 2);
        self.fft.forward(&mut values)?;
        values.rotate_right(len / 2);
        let magnitude = self.factors[len / 2].re;
        Ok(values.iter().map(|bin| bin.re * magnitude).collect())
    }
}
