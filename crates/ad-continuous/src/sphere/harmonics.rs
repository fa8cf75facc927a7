//! Spherical harmonics at a point, and the layout of their coefficients.

use std::f64::consts::{PI, SQRT_2};

use ad_linalg::{Scalar, c64};

use super::Direction;
use crate::error::{Error, Result, check_count, check_len};
use crate::numerics::gegenbauer::{Folded, next_difference};
use crate::numerics::phase::{alternating, cis_multiple};
use crate::numerics::scaled::{Scaled, rebalance, unscale};

/// Where the coefficient of degree `l` and order `m` is kept: at `l² + l + m`.
///
/// # Errors
/// [`Error::OrderExceedsDegree`], or if the degree is past [`MAX_DEGREE`](crate::MAX_DEGREE).
pub fn harmonic_index(degree: usize, order: isize) -> Result<usize> {
    check_degree(degree)?;
    if order.unsigned_abs() > degree {
        return Err(Error::OrderExceedsDegree { degree, order });
    }
    Ok(zonal_index(degree).wrapping_add_signed(order))
}

/// The degree and order of the coefficient at `index`: the inverse of [`harmonic_index`].
pub fn degree_and_order(index: usize) -> (usize, isize) {
    let degree = index.isqrt();
    (degree, (index - degree * degree) as isize - degree as isize)
}

#[inline]
pub(super) fn zonal_index(degree: usize) -> usize {
    degree * (degree + 1)
}

pub(super) fn check_degree(degree: usize) -> Result<()> {
    check_count("degree", degree, 0..=crate::MAX_DEGREE)
}

/// The highest degree in a full row of `len` coefficients.
pub(super) fn max_degree_of(len: usize) -> Result<usize> {
    let degree = len.saturating_sub(1).isqrt();
    check_degree(degree)?;
    check_len("row of harmonic coefficients", len, (degree + 1).pow(2))?;
    Ok(degree)
}

/// The spherical harmonic `Y_l^m`, orthonormal for the surface measure (of mass 4π).
///
/// For `T = c64` it is the complex harmonic with the Condon-Shortley phase, as in SciPy's
/// `sph_harm_y`. For `T = f64` it is the real one without that phase: `√2·(−1)^m·Re Y_l^m` for
/// `m > 0`, and `√2·(−1)^m·Im Y_l^{|m|}` for `m < 0`, so that orders −1, 0, 1 of degree 1 are
/// positive multiples of `y`, `z`, `x`.
///
/// ```
/// use ad_continuous::{Direction, spherical_harmonic};
///
/// let x: f64 = spherical_harmonic(1, 1, Direction::from_vector([1.0, 0.0, 0.0])?)?;
/// assert!((x - (0.75 / std::f64::consts::PI).sqrt()).abs() < 1e-15);
/// # Ok::<(), ad_continuous::Error>(())
/// ```
///
/// # Errors
/// As for [`harmonic_index`].
pub fn spherical_harmonic<T: Scalar>(degree: usize, order: isize, at: Direction) -> Result<T> {
    harmonic_index(degree, order)?;
    let (m, angle) = (order.unsigned_abs(), Folded::new(at.colatitude()));
    let sectoral = (1..=m).fold(first_sectoral(), |value, m| next_sectoral(value, m, angle.sine));
    let legendre = legendre_column(m, sectoral, angle).nth(degree - m).unwrap_or_default();
    let [positive, negative] = waves::<T>(m, at.longitude());
    Ok(if order >= 0 { positive } else { negative } * legendre)
}

/// Every [`spherical_harmonic`] up to `max_degree` at one point, in the order of
/// [`harmonic_index`].
///
/// # Errors
/// If the degree is past [`MAX_DEGREE`](crate::MAX_DEGREE).
pub fn spherical_harmonics<T: Scalar>(max_degree: usize, at: Direction) -> Result<Vec<T>> {
    check_degree(max_degree)?;
    let angle = Folded::new(at.colatitude());
    let mut values = vec![T::ZERO; (max_degree + 1).pow(2)];
    let mut sectoral = first_sectoral();
    for m in 0..=max_degree {
        let [positive, negative] = waves::<T>(m, at.longitude());
        for (degree, legendre) in (m..=max_degree).zip(legendre_column(m, sectoral, angle)) {
            values[zonal_index(degree) - m] = negative * legendre;
            values[zonal_index(degree) + m] = positive * legendre;
        }
        sectoral = next_sectoral(sectoral, m + 1, angle.sine);
    }
    Ok(values)
}

/// `Σ a_lm·Y_l^m` at any point, in real harmonics for `f64` and complex ones for `c64`.
///
/// # Errors
/// Unless there are `(L + 1)²` coefficients, for a degree `L` up to
/// [`MAX_DEGREE`](crate::MAX_DEGREE).
pub fn evaluate_harmonics<T: Scalar>(coefficients: &[T], at: Direction) -> Result<T> {
    let harmonics = spherical_harmonics::<T>(max_degree_of(coefficients.len())?, at)?;
    Ok(coefficients.iter().zip(harmonics).map(|(&coefficient, value)| coefficient * value).sum())
}

/// The angular power spectrum `C_l = Σ_m |a_lm|²/(2l + 1)`, which no rotation changes.
///
/// # Errors
/// As for [`evaluate_harmonics`].
pub fn power_spectrum<T: Scalar>(coefficients: &[T]) -> Result<Vec<f64>> {
    let mean_power = |l: usize| {
        let band = &coefficients[l * l..(l + 1) * (l + 1)];
        band.iter().map(|value| value.norm_sqr()).sum::<f64>() / band.len() as f64
    };
    Ok((0..=max_degree_of(coefficients.len())?).map(mean_power).collect())
}

/// How the harmonics of orders `m` and `−m` vary with longitude.
fn waves<T: Scalar>(m: usize, longitude: f64) -> [T; 2] {
    let c64 { re: cos, im: sin } = cis_multiple(m as f64, longitude);
    if m == 0 {
        [T::ONE; 2]
    } else if T::IS_COMPLEX {
        [T::from_parts(cos, sin) * alternating(m), T::from_parts(cos, -sin)]
    } else {
        [T::from_real(SQRT_2 * cos), T::from_real(SQRT_2 * sin)]
    }
}

/// `P_0^0`. Here and below, `P_l^m` is the colatitude factor of `Y_l^m` without the phase `(−1)^m`.
pub(super) fn first_sectoral() -> Scaled {
    Scaled::ONE.times((4.0 * PI).sqrt().recip())
}

/// `P_m^m` from `P_{m−1}^{m−1}`.
pub(super) fn next_sectoral(previous: Scaled, m: usize, sine: f64) -> Scaled {
    previous.times((1.0 + 0.5 / m as f64).sqrt() * sine)
}

/// `P_m^m, P_{m+1}^m, …`: multiples of the zonal polynomials of dimension `2m + 3`.
fn legendre_column(m: usize, sectoral: Scaled, angle: Folded) -> impl Iterator<Item = f64> {
    let Scaled { mantissa: mut value, mut exponent } = sectoral;
    let (mut difference, mut parity) = (0.0, 1.0);
    (m..).map(move |l| {
        let current = parity * unscale(value, exponent);
        let [degree, order] = [l as f64, m as f64];
        let growth = (2.0 * degree + 3.0) * (degree + 1.0 + order);
        let growth = (growth / ((2.0 * degree + 1.0) * (degree + 1.0 - order))).sqrt();
        let step = next_difference(2 * m + 3, l - m, angle.versine, value, difference);
        (value, difference) = (growth * (value + step), growth * step);
        if let Some(factor) = rebalance(value, &mut exponent) {
            (value, difference) = (value * factor, difference * factor);
        }
        parity *= angle.sign;
        current
    })
}
