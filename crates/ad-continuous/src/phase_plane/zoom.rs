//! Band-limited resampling from one centred grid to another.

use ad_linalg::c64;

use crate::error::Result;
use crate::grid::centred_indices;
use crate::numerics::fft::{Fft, fast_len, fft, wrapped_indices};
use crate::numerics::phase::{multiply, turn_product};

/// Evaluates the trigonometric interpolant at `ratio` times the step, by Bluestein's convolution.
/// Points outside the old window get 0, not the interpolant's periodic copies.
#[derive(Clone, Debug)]
pub(super) struct Zoom {
    fft: Fft,
    padded_fft: Fft,
    before: Vec<c64>,
    filter: Vec<c64>,
    after: Vec<c64>,
}

impl Zoom {
    pub(super) fn new(len: usize, ratio: f64) -> Result<Self> {
        let padded = fast_len(2 * len - 1);
        let chirp = |j: f64| turn_product(j * j, ratio / (2.0 * len as f64));
        let padded_fft = fft(padded)?;
        let gain = (padded as f64 / len as f64).sqrt();
        let mut filter: Vec<_> = wrapped_indices(padded).map(|j| chirp(j).conj() * gain).collect();
        padded_fft.forward(&mut filter)?;
        let inside = |j: f64| f64::from((j * ratio).abs() <= len as f64 / 2.0);
        let before = centred_indices(len).map(chirp).collect();
        let after = centred_indices(len).map(|j| chirp(j) * inside(j)).collect();
        Ok(Self { fft: fft(len)?, padded_fft, before, filter, after })
    }

    pub(super) fn scratch_len(&self) -> usize {
        self.filter.len() + self.fft.scratch_len().max(self.padded_fft.scratch_len())
    }

    pub(super) fn apply(&self, values: &mut [c64], scratch: &mut [c64]) -> Result<()> {
        let len = values.len();
        let (padded, scratch) = scratch.split_at_mut(self.filter.len());
        values.rotate_left(len / 2);
        self.fft.forward_with_scratch(values, scratch)?;
        values.rotate_right(len / 2);
        multiply(values, &self.before);
        padded[..len].copy_from_slice(values);
        padded[len..].fill(c64::ZERO);
        self.padded_fft.forward_with_scratch(padded, scratch)?;
        multiply(padded, &self.filter);
        self.padded_fft.inverse_with_scratch(padded, scratch)?;
        values.copy_from_slice(&padded[..len]);
        multiply(values, &self.after);
        Ok(())
    }
}
