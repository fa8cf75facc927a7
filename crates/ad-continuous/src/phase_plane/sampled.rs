use ad_linalg::c64;

use super::self_dual_layout;
use super::shears::Shears;
use crate::error::{Result, check_count, check_finite};
use crate::transform::{Layout, transform_by};

/// Samples of the continuous fractional Fourier transform, in `O(len·log len)`. With
/// `α = order·π/2`,
/// `F(u) = √((1 − i·cot α)/2π) ∫ f(t)·e^{i(u² + t²)·cot α/2 − iut/sin α} dt`.
///
/// It multiplies the Hermite-Gauss function `ψ_n` by `e^{−inα}`, and order 1 has the kernel
/// `e^{−iut}/√(2π)`. Both grids are `t_j = (j − ⌊len/2⌋)·√(2π/len)`.
///
/// **Domain.** The result is accurate to rounding for functions whose time-frequency content lies
/// within `0.92·√(π·len/2)` of the origin: 92% of the largest disc that the grid holds. Pad other
/// data with zeros and oversample it. For any data the plan is unitary, its inverse is exact, and
/// whole orders are powers of the centred DFT; but orders add only inside the domain.
/// [`DiscreteFractionalFourier`](crate::DiscreteFractionalFourier) adds them for any data.
///
/// ```
/// use ad_continuous::{SampledFractionalFourier, Transform, c64};
///
/// let plan = SampledFractionalFourier::new(0.3, 1000)?;
/// let first = plan.grid().sample(|t| c64::from(t[0] * (-t[0] * t[0] / 2.0).exp()));
/// let eigenvalue = c64::cis(-0.15 * std::f64::consts::PI);
/// let turned = plan.forward(&first)?;
/// assert!(turned.iter().zip(first).all(|(y, x)| (y - eigenvalue * x).norm() < 1e-14));
/// # Ok::<(), ad_continuous::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SampledFractionalFourier {
    layout: Layout,
    shears: Shears,
}

transform_by!(shears for SampledFractionalFourier, c64);

impl SampledFractionalFourier {
    /// Plans the transform of any real `order` for `len` samples.
    ///
    /// # Errors
    /// If the order is not finite, or `len` is 0 or past [`MAX_LEN`](crate::MAX_LEN).
    pub fn new(order: f64, len: usize) -> Result<Self> {
        check_finite("order", order)?;
        check_count("length", len, 1..=crate::MAX_LEN)?;
        let shears = Shears::new(order, len)?;
        Ok(Self { layout: self_dual_layout(len, shears.scratch_len())?, shears })
    }
}
