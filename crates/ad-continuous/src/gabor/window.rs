//! Windows by name.

use std::f64::consts::TAU;

use crate::error::{Result, check_count, check_positive};

/// A window's shape. Its samples are the periodic ones of SciPy's `get_window`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Window {
    /// `(1 − cos θ)/2`.
    #[default]
    Hann,
    /// `0.54 − 0.46·cos θ`.
    Hamming,
    /// `0.42 − 0.5·cos θ + 0.08·cos 2θ`.
    Blackman,
    /// All ones.
    Boxcar,
    /// A Gaussian with this standard deviation, in samples.
    Gaussian(f64),
}

impl Window {
    /// The window's `len` values.
    ///
    /// # Errors
    /// If `len` is 0 or past [`MAX_LEN`](crate::MAX_LEN), or a Gaussian's width is not positive.
    pub fn samples(self, len: usize) -> Result<Vec<f64>> {
        check_count("length of the window", len, 1..=crate::MAX_LEN)?;
        if let Self::Gaussian(deviation) = self {
            check_positive("standard deviation", deviation)?;
        }
        let value = |j: usize| {
            // From the peak, so that the ends of Hann's window are exactly 0.
            let offset = if len == 1 { 0.0 } else { j as f64 - len as f64 / 2.0 };
            let cos = (TAU * offset / len as f64).cos();
            match self {
                Self::Hann => 0.5 + 0.5 * cos,
                Self::Hamming => 0.54 + 0.46 * cos,
                Self::Blackman => (1.0 + cos) * (0.34 + 0.16 * cos),
                Self::Boxcar => 1.0,
                Self::Gaussian(deviation) => (-(offset / deviation).powi(2) / 2.0).exp(),
            }
        };
        Ok((0..len).map(value).collect())
    }
}
