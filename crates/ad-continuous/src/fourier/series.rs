use std::f64::consts::TAU;

use ad_linalg::{Scalar, c64};

use super::modulated::ModulatedFft;
use crate::error::{Result, check_count, check_finite, check_len};
use crate::grid::{Axis, Grid, centred_indices};
use crate::numerics::phase::cis_multiple;
use crate::transform::{Layout, transform_by};

/// Fourier series on the circle: `c_n = ∫ f(θ)·e^{−inθ} dθ/2π`, and `f(θ) = Σ c_n·e^{inθ}`.
///
/// The samples lie at `θ_j = 2πj/len` radians. The harmonics ascend from `n = −⌊len/2⌋`. The
/// result is exact if `f` has no harmonic at or past `len/2`; higher ones alias.
///
/// ```
/// use ad_continuous::{FourierSeries, Transform, c64};
///
/// let plan = FourierSeries::new(32)?;
/// let coefficients = plan.forward(&plan.grid().sample(|at| c64::from(at[0].cos().exp())))?;
/// assert!((plan.evaluate(&coefficients, 0.1)? - 0.1f64.cos().exp()).norm() < 1e-14);
/// # Ok::<(), ad_continuous::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FourierSeries {
    layout: Layout,
    sums: ModulatedFft,
}

transform_by!(sums for FourierSeries, c64);

impl FourierSeries {
    /// Plans for `len` samples and as many harmonics.
    ///
    /// # Errors
    /// If `len` is 0 or past [`MAX_LEN`](crate::MAX_LEN).
    pub fn new(len: usize) -> Result<Self> {
        check_count("length", len, 1..=crate::MAX_LEN)?;
        let sums = ModulatedFft::new(len, 0.0, 1.0, 1.0 / len as f64)?;
        let layout = Layout {
            input: Grid::line(Axis::circle("angle", len, 1.0)?),
            output: Grid::line(Axis::centred("harmonic", len, 1.0)?),
            scratch_len: sums.scratch_len(),
        };
        Ok(Self { layout, sums })
    }

    /// The series at any angle. For an even length the first harmonic counts as
    /// `cos(len·θ/2)`, so that real samples give a real function.
    ///
    /// # Errors
    /// If `coefficients` is not one row, or the angle is not finite.
    pub fn evaluate(&self, coefficients: &[c64], angle: f64) -> Result<c64> {
        let len = self.layout.output.len();
        check_len("row of coefficients", coefficients.len(), len)?;
        check_finite("angle", angle)?;
        let term = |(n, coefficient): (f64, &c64)| {
            let wave = cis_multiple(n, angle);
            if -2.0 * n == len as f64 { coefficient * wave.re } else { coefficient * wave }
        };
        Ok(centred_indices(len).zip(coefficients).map(term).sum())
    }

    /// The eigenvalue `λ_n = ∫ r(θ)·e^{−inθ} dθ/2π` of the kernel `R(θ₁, θ₂) = r(θ₁ − θ₂)` on each
    /// harmonic `e^{inθ}`. `r` is called on `[−π, π]`.
    ///
    /// # Errors
    /// [`Error::InvalidKernel`](crate::Error::InvalidKernel) unless `r(−θ) = conj r(θ)`.
    pub fn kernel_eigenvalues<T: Scalar>(&self, r: impl Fn(f64) -> T) -> Result<Vec<f64>> {
        self.sums.kernel_spectrum(TAU / self.layout.input.len() as f64, &|lag| r(lag).to_c64())
    }
}
