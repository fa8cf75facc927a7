use std::f64::consts::{PI, SQRT_2};
use std::marker::PhantomData;

use ad_linalg::{Scalar, c64};
use ad_transforms::{Kernel, Plan, Recipe};

use crate::error::{Error, Result, check_count, check_finite, check_len};
use crate::grid::{Axis, Grid};
use crate::numerics::phase::cis_multiple;
use crate::transform::{Layout, Transform, transform_by};

/// Cosine series on `[0, π]`: `c_n = ∫ f(θ)·φ_n(θ) dθ/π`, with `φ_0 = 1` and `φ_n = √2·cos nθ`.
///
/// The samples lie at the midpoints `θ_j = π(j + ½)/len`. The result is exact if `f` has no
/// harmonic at or past `len`.
///
/// ```
/// use ad_continuous::{CosineSeries, Transform};
///
/// let plan = CosineSeries::new(8)?;
/// let coefficients = plan.forward(&plan.grid().sample(|at| 3.0 + (2.0 * at[0]).cos()))?;
/// assert!((coefficients[0] - 3.0).abs() < 1e-14);
/// assert!((coefficients[2] - 0.5f64.sqrt()).abs() < 1e-14);
/// # Ok::<(), ad_continuous::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CosineSeries<T = f64> {
    layout: Layout,
    sums: CosineSums,
    values: PhantomData<T>,
}

transform_by!(sums for CosineSeries<T>, T);

impl<T: Scalar> CosineSeries<T> {
    /// Plans for `len` samples and the harmonics below `len`.
    ///
    /// # Errors
    /// If `len` is 0 or past [`MAX_LEN`](crate::MAX_LEN).
    pub fn new(len: usize) -> Result<Self> {
        check_count("length", len, 1..=crate::MAX_LEN)?;
        let sums = CosineSums { dct: Plan::new(&Recipe::kernel(Kernel::Dct2, len)?)? };
        let angles = (0..len).map(|j| PI * (j as f64 + 0.5) / len as f64).collect();
        let layout = Layout {
            input: Grid::line(Axis::new("angle", angles, vec![1.0 / len as f64; len])?),
            output: Grid::line(Axis::indices("harmonic", len)?),
            scratch_len: len + sums.dct.scratch_len(),
        };
        Ok(Self { layout, sums, values: PhantomData })
    }

    /// The series at any angle.
    ///
    /// # Errors
    /// If `coefficients` is not one row, or the angle is not finite.
    pub fn evaluate(&self, coefficients: &[T], angle: f64) -> Result<T> {
        check_len("row of coefficients", coefficients.len(), self.output_len())?;
        check_finite("angle", angle)?;
        let wave = |n: usize| if n == 0 { 1.0 } else { SQRT_2 * cis_multiple(n as f64, angle).re };
        Ok(coefficients.iter().enumerate().map(|(n, &coefficient)| coefficient * wave(n)).sum())
    }

    /// The eigenvalue `λ_n = (1/π) ∫₀^{2π} r(θ)·cos nθ dθ` on each `φ_n` of the kernel
    /// `R(θ₁, θ₂) = r(θ₁ − θ₂) + r(θ₁ + θ₂)`, for an even `r` of period 2π. `r` is called on
    /// `[0, π]`.
    ///
    /// # Errors
    /// [`Error::InvalidKernel`] if a value is not finite.
    pub fn kernel_eigenvalues(&self, r: impl Fn(f64) -> f64) -> Result<Vec<f64>> {
        let sample = |&at: &f64| match r(at) {
            value if value.is_finite() => Ok(T::from_real(value)),
            _ => Err(Error::InvalidKernel { at }),
        };
        let samples: Result<Vec<T>> = self.grid().axes()[0].points().iter().map(sample).collect();
        let coefficients = self.forward(&samples?)?.into_iter().enumerate();
        Ok(coefficients.map(|(n, c)| c.re() * if n == 0 { 2.0 } else { SQRT_2 }).collect())
    }
}

#[derive(Clone, Debug)]
struct CosineSums {
    dct: Plan<c64>,
}

impl CosineSums {
    fn forward<T: Scalar>(&self, x: &[T], y: &mut [T], scratch: &mut [c64]) -> Result<()> {
        let (row, scratch) = scratch.split_at_mut(x.len());
        load(x, row);
        self.dct.forward_with_scratch(row, scratch)?;
        store(row, (x.len() as f64).sqrt().recip(), y);
        Ok(())
    }

    fn inverse<T: Scalar>(&self, y: &[T], x: &mut [T], scratch: &mut [c64]) -> Result<()> {
        let (row, scratch) = scratch.split_at_mut(y.len());
        load(y, row);
        self.dct.inverse_with_scratch(row, scratch)?;
        store(row, (y.len() as f64).sqrt(), x);
        Ok(())
    }
}

fn load<T: Scalar>(values: &[T], row: &mut [c64]) {
    row.iter_mut().zip(values).for_each(|(slot, value)| *slot = value.to_c64());
}

fn store<T: Scalar>(row: &[c64], gain: f64, values: &mut [T]) {
    values.iter_mut().zip(row).for_each(|(value, z)| *value = T::from_parts(z.re, z.im) * gain);
}
