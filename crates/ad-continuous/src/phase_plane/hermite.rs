use std::marker::PhantomData;

use ad_linalg::Scalar;

use crate::error::{Result, check_count, check_finite, check_len, check_positive};
use crate::grid::{Axis, Grid};
use crate::numerics::dense::DenseMap;
use crate::numerics::oscillator::{Oscillator, stretched};
use crate::transform::{Layout, transform_by};

const MAX_ORDER: usize = 1_000_000;

/// The Hermite-Gauss functions `ψ_n(t) = H_n(t)·e^{−t²/2}/√(2^n·n!·√π)` at `t`, for each `n` from 0
/// to `max_order`. They stay accurate where the polynomial overflows and the Gaussian underflows.
///
/// ```
/// let values = ad_continuous::hermite_functions(2000, 0.0)?;
/// assert!((values[0] - std::f64::consts::PI.powf(-0.25)).abs() < 1e-15);
/// # Ok::<(), ad_continuous::Error>(())
/// ```
///
/// # Errors
/// If the order is past a million, or `t` is not finite.
pub fn hermite_functions(max_order: usize, t: f64) -> Result<Vec<f64>> {
    check_count("order", max_order, 0..=MAX_ORDER)?;
    check_finite("position", t)?;
    Ok(Oscillator::new(max_order + 1, 0.0).values(t))
}

/// Expansion in Hermite-Gauss functions: `c_n = ∫ f(t)·ψ_n(t/width)/√width dt` for `n < len`, with
/// `ψ_n` as in [`hermite_functions`].
///
/// The samples lie at `width` times the Gauss-Hermite nodes, which reach to about `√(2·len)`. The
/// plan is orthogonal, and exact for sums of the first `len` functions. A row costs `O(len²)`.
///
/// ```
/// use ad_continuous::{HermiteTransform, Transform};
///
/// let plan = HermiteTransform::new(40, 1.0)?;
/// let shifted = |t: f64| (-(t - 1.0) * (t - 1.0) / 2.0).exp();
/// let coefficients = plan.forward(&plan.grid().sample(|at| shifted(at[0])))?;
/// assert!((plan.evaluate(&coefficients, 0.3)? - shifted(0.3)).abs() < 1e-14);
/// # Ok::<(), ad_continuous::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct HermiteTransform<T = f64> {
    layout: Layout,
    map: DenseMap<f64>,
    width: f64,
    values: PhantomData<T>,
}

transform_by!(map for HermiteTransform<T>, T);

impl<T: Scalar> HermiteTransform<T> {
    /// Plans for `len` samples and the orders below `len`.
    ///
    /// # Errors
    /// If `len` is 0 or past [`MAX_DENSE_LEN`](crate::MAX_DENSE_LEN), or the width is not positive.
    pub fn new(len: usize, width: f64) -> Result<Self> {
        check_count("length", len, 1..=crate::MAX_DENSE_LEN)?;
        check_positive("width", width)?;
        let (nodes, map) = Oscillator::new(len, 0.0).analysis()?;
        let layout = Layout {
            input: Grid::line(stretched("position", &nodes, 0.0, width)?),
            output: Grid::line(Axis::indices("order", len)?),
            scratch_len: 0,
        };
        Ok(Self { layout, map: map.with_input_mass(width), width, values: PhantomData })
    }

    /// The expansion at any point.
    ///
    /// # Errors
    /// If `coefficients` is not one row, or `t` is not finite.
    pub fn evaluate(&self, coefficients: &[T], t: f64) -> Result<T> {
        check_len("row of coefficients", coefficients.len(), self.layout.output.len())?;
        check_finite("position", t)?;
        let functions = Oscillator::new(coefficients.len(), 0.0).values(t / self.width);
        let sum: T = coefficients.iter().zip(functions).map(|(&c, value)| c * value).sum();
        Ok(sum / self.width.sqrt())
    }
}
