use ad_linalg::{Scalar, c64};

use super::modulated::ModulatedFft;
use crate::error::{Result, check_count, check_finite, check_positive};
use crate::grid::{Axis, Grid};
use crate::transform::{Layout, transform_by};

/// The Fourier transform on the line: `F(ξ) = ∫ f(t)·e^{−2πiξt} dt`, with `ξ` in cycles per unit
/// of `t`.
///
/// The samples lie at `t_j = start + j·step`, and the result at
/// `ξ_k = (k − ⌊len/2⌋)/(len·step)`. It is as accurate as `f` is small outside the window and
/// `F` is small past `1/(2·step)`. The inverse is exact for any data.
///
/// ```
/// use std::f64::consts::PI;
/// use ad_continuous::{FourierTransform, Transform, c64};
///
/// let plan = FourierTransform::new(100, -4.3, 0.1)?;
/// let gaussian = |at: &[f64]| c64::from((-PI * at[0] * at[0]).exp());
/// let spectrum = plan.forward(&plan.grid().sample(gaussian))?;
/// let expected = plan.output_grid().sample(gaussian);
/// assert!(spectrum.iter().zip(expected).all(|(ours, exact)| (ours - exact).norm() < 1e-14));
/// # Ok::<(), ad_continuous::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FourierTransform {
    layout: Layout,
    sums: ModulatedFft,
    step: f64,
}

transform_by!(sums for FourierTransform, c64);

impl FourierTransform {
    /// Plans for `len` samples, `step` apart, from `start`.
    ///
    /// # Errors
    /// If `len` is 0 or past [`MAX_LEN`](crate::MAX_LEN), `start` is not finite, or `step` is not
    /// positive.
    pub fn new(len: usize, start: f64, step: f64) -> Result<Self> {
        check_count("length", len, 1..=crate::MAX_LEN)?;
        check_finite("start", start)?;
        check_positive("step", step)?;
        let sums = ModulatedFft::new(len, start, step, step)?;
        let layout = Layout {
            input: Grid::line(Axis::uniform("time", len, start, step)?),
            output: Grid::line(Axis::centred("frequency", len, 1.0 / (len as f64 * step))?),
            scratch_len: sums.scratch_len(),
        };
        Ok(Self { layout, sums, step })
    }

    /// The spectral density `S(ξ) = ∫ r(τ)·e^{−2πiξτ} dτ` of the stationary kernel
    /// `R(s, t) = r(s − t)`, on the output grid. The lags are centred on 0, whatever `start` is.
    ///
    /// # Errors
    /// [`Error::InvalidKernel`](crate::Error::InvalidKernel) unless `r(−τ) = conj r(τ)`.
    pub fn spectral_density<T: Scalar>(&self, r: impl Fn(f64) -> T) -> Result<Vec<f64>> {
        self.sums.kernel_spectrum(self.step, &|lag| r(lag).to_c64())
    }
}
