use crate::error::{Result, check_count, check_positive, check_within};

/// What a wavelet sees past the ends of the signal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Boundary {
    /// The signal repeats. The inverse then holds up to both ends.
    #[default]
    Periodic,
    /// Zeros. The inverse then holds only away from the ends, since the coefficients past them
    /// are not kept.
    Zero,
}

/// How a [`WaveletTransform`](crate::WaveletTransform) reads its samples.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WaveletOptions {
    pub(super) step: f64,
    pub(super) boundary: Boundary,
}

impl Default for WaveletOptions {
    fn default() -> Self {
        Self { step: 1.0, boundary: Boundary::default() }
    }
}

impl WaveletOptions {
    /// The time between samples, in the unit of the scales. The default is 1.
    #[must_use]
    pub fn step(self, step: f64) -> Self {
        Self { step, ..self }
    }

    /// What lies past the ends. The default is [`Boundary::Periodic`].
    #[must_use]
    pub fn boundary(self, boundary: Boundary) -> Self {
        Self { boundary, ..self }
    }
}

/// The scales `first·2^{j/voices}` up to `last`: `voices` to an octave.
///
/// ```
/// assert_eq!(ad_continuous::geometric_scales(4.0, 32.0, 1)?, [4.0, 8.0, 16.0, 32.0]);
/// # Ok::<(), ad_continuous::Error>(())
/// ```
///
/// # Errors
/// Unless `0 < first ≤ last` and `voices` is from 1 to 1024.
pub fn geometric_scales(first: f64, last: f64, voices: usize) -> Result<Vec<f64>> {
    check_positive("last scale", last)?;
    check_positive("first scale", first)?;
    check_within("first scale", first, 0.0, last)?;
    check_count("number of voices", voices, 1..=1024)?;
    // The slack keeps a last scale that rounding puts just out of reach.
    let steps = ((last.log2() - first.log2()) * voices as f64 + 1e-9) as usize;
    Ok((0..=steps).map(|j| first * (j as f64 / voices as f64).exp2()).collect())
}
