//! The zonal polynomials of a sphere, accurate next to its poles.

use std::f64::consts::{FRAC_PI_2, PI};

/// An angle from the north pole, folded into the northern half.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Folded {
    /// `1 − |cos θ|`. Near a pole the cosine itself would lose half the angle's digits.
    pub(crate) versine: f64,
    pub(crate) sine: f64,
    /// The sign of `cos θ`.
    pub(crate) sign: f64,
}

impl Folded {
    pub(crate) fn new(angle: f64) -> Self {
        let (angle, sign) = if angle > FRAC_PI_2 { (PI - angle, -1.0) } else { (angle, 1.0) };
        Self { versine: 2.0 * (angle / 2.0).sin().powi(2), sine: angle.sin(), sign }
    }
}

/// From `P_l` and `P_l − P_{l−1}`, the next difference `P_{l+1} − P_l` (Reinsch's form of the
/// three-term recurrence) for the sphere in `R^dimension`.
#[inline]
pub(crate) fn next_difference(
    dimension: usize,
    degree: usize,
    versine: f64,
    value: f64,
    difference: f64,
) -> f64 {
    if degree == 0 {
        return -versine * value;
    }
    let (l, shifted) = (degree as f64, (degree + dimension - 2) as f64);
    (l * difference - (l + shifted) * versine * value) / shifted
}

/// `P_0(cos θ), P_1(cos θ), …` for the sphere in `R^dimension`, with `P_l(1) = 1`: Chebyshev's
/// polynomials in dimension 2 and Legendre's in dimension 3.
pub(crate) fn zonal_polynomials(dimension: usize, angle: f64) -> impl Iterator<Item = f64> {
    let Folded { versine, sign, .. } = Folded::new(angle);
    let (mut value, mut difference, mut parity) = (1.0, 0.0, 1.0);
    (0..).map(move |degree| {
        let current = parity * value;
        difference = next_difference(dimension, degree, versine, value, difference);
        value += difference;
        parity *= sign;
        current
    })
}
