//! A rotation of the phase plane as quarter turns and three shears.

use std::f64::consts::FRAC_PI_2;

use ad_linalg::c64;

use crate::error::Result;
use crate::numerics::fft::{Fft, fft, wrapped_indices};
use crate::numerics::phase::{multiply, multiply_conjugate, turn_product};

/// The fractional Fourier transform on the self-dual grid.
///
/// Whole quarter turns are FFTs. What is left is at most an eighth of a turn, so its shears
/// (chirp, Fresnel, chirp) stretch the plane by no more than `1/cos(π/8)`.
#[derive(Clone, Debug)]
pub(super) struct Shears {
    fft: Fft,
    quarters: u8,
    /// The chirps in time and in frequency, in the FFT's order; empty for whole quarter turns.
    time_chirp: Vec<c64>,
    frequency_chirp: Vec<c64>,
}

impl Shears {
    pub(super) fn new(order: f64, len: usize) -> Result<Self> {
        let order = order % 4.0;
        let angle = (order - order.round()) * FRAC_PI_2;
        // `phase·e^{−i·rate·t²/2}` at each point `t` of the grid.
        let chirp = |rate: f64, phase: c64| -> Vec<c64> {
            let indices = wrapped_indices(if angle == 0.0 { 0 } else { len });
            indices.map(|j| phase * turn_product(j * j, -rate / (2.0 * len as f64))).collect()
        };
        Ok(Self {
            fft: fft(len)?,
            quarters: order.round().rem_euclid(4.0) as u8,
            time_chirp: chirp((angle / 2.0).tan(), c64::ONE),
            frequency_chirp: chirp(angle.sin(), c64::cis(angle / 2.0)),
        })
    }

    pub(super) fn scratch_len(&self) -> usize {
        self.fft.scratch_len()
    }

    pub(super) fn forward(&self, x: &[c64], y: &mut [c64], scratch: &mut [c64]) -> Result<()> {
        y.copy_from_slice(x);
        y.rotate_left(x.len() / 2);
        self.quarter_turns(self.quarters, y, scratch)?;
        self.shear(multiply, y, scratch)?;
        y.rotate_right(x.len() / 2);
        Ok(())
    }

    pub(super) fn inverse(&self, y: &[c64], x: &mut [c64], scratch: &mut [c64]) -> Result<()> {
        x.copy_from_slice(y);
        self.inverse_in_place(x, scratch)
    }

    pub(super) fn inverse_in_place(&self, values: &mut [c64], scratch: &mut [c64]) -> Result<()> {
        values.rotate_left(values.len() / 2);
        self.shear(multiply_conjugate, values, scratch)?;
        self.quarter_turns(4 - self.quarters, values, scratch)?;
        values.rotate_right(values.len() / 2);
        Ok(())
    }

    fn quarter_turns(&self, count: u8, values: &mut [c64], scratch: &mut [c64]) -> Result<()> {
        match count {
            1 => self.fft.forward_with_scratch(values, scratch)?,
            2 => values[1..].reverse(),
            3 => self.fft.inverse_with_scratch(values, scratch)?,
            _ => {}
        }
        Ok(())
    }

    fn shear(
        &self,
        apply: fn(&mut [c64], &[c64]),
        values: &mut [c64],
        scratch: &mut [c64],
    ) -> Result<()> {
        if !self.time_chirp.is_empty() {
            apply(values, &self.time_chirp);
            self.fft.forward_with_scratch(values, scratch)?;
            apply(values, &self.frequency_chirp);
            self.fft.inverse_with_scratch(values, scratch)?;
            apply(values, &self.time_chirp);
        }
        Ok(())
    }
}
