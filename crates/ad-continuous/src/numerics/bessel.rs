//! Bessel functions of the first kind and their zeros, for real orders from −1/2.

use std::f64::consts::LN_2;

use ad_linalg::c64;
use statrs::function::gamma::ln_gamma;

use crate::error::{Error, Result};

/// `J_order(x)` for `x > 0`.
pub(crate) fn bessel_j(order: f64, x: f64) -> Result<f64> {
    if order < 0.0 {
        return Ok(2.0 * (order + 1.0) / x * bessel_j(order + 1.0, x)? - bessel_j(order + 2.0, x)?);
    }
    // Given a real argument, the crate refuses results whose imaginary rounding error is large.
    match amos_bessel_rs::bessel_j(order, c64::new(x, 0.0)) {
        Ok(value) => Ok(value.re),
        Err(_) => Err(Error::Overflow { name: "argument of a Bessel function" }),
    }
}

/// `J_order(x) / x^power` for `x ≥ 0`, with its limit at 0.
pub(crate) fn bessel_j_over_power(order: f64, power: f64, x: f64) -> Result<f64> {
    if series_converges_fast(order, x) {
        let ln_growth = if order == power { 0.0 } else { (order - power) * x.ln() };
        let leading = (ln_growth - order * LN_2 - ln_gamma(order + 1.0)).exp();
        return Ok(leading * normalised_series(order, x));
    }
    Ok(bessel_j(order, x)? * x.powf(-power))
}

/// `Γ(order + 1)·(2/x)^order·J_order(x)`, which is even and is 1 at 0.
pub(crate) fn normalised_bessel_j(order: f64, x: f64) -> Result<f64> {
    let x = x.abs();
    if series_converges_fast(order, x) {
        return Ok(normalised_series(order, x));
    }
    Ok((ln_gamma(order + 1.0) + order * (2.0 / x).ln()).exp() * bessel_j(order, x)?)
}

/// Whether term `k` of the series is under `1/k!`.
fn series_converges_fast(order: f64, x: f64) -> bool {
    x * x < 4.0 * (order + 1.0)
}

fn normalised_series(order: f64, x: f64) -> f64 {
    let ratio = |k: f64| -x * x / (4.0 * k * (order + k));
    (1..=20).rev().fold(1.0, |tail, k| 1.0 + ratio(f64::from(k)) * tail)
}

/// The first `count` positive zeros of `J_order`, bracketed one by one so that none is skipped.
///
/// The `bessel-zeros` crate is not used: its first guess has a pole at order `√(31/28)`, where it
/// panics.
pub(crate) fn bessel_zeros(order: f64, count: usize) -> Result<Vec<f64>> {
    /// Less than the gap between any two zeros.
    const STRIDE: f64 = 3.0;
    let mut zeros = Vec::with_capacity(count);
    let mut below = order + 1.0;
    while zeros.len() < count {
        let positive_below = zeros.len().is_multiple_of(2);
        if (bessel_j(order, below + STRIDE)? > 0.0) != positive_below {
            zeros.push(zero_between(order, below, below + STRIDE, positive_below)?);
        }
        below += STRIDE;
    }
    Ok(zeros)
}

/// Bisects until Newton's method is safe.
fn zero_between(order: f64, mut below: f64, mut above: f64, positive_below: bool) -> Result<f64> {
    for _ in 0..4 {
        let middle = below.midpoint(above);
        if (bessel_j(order, middle)? > 0.0) == positive_below {
            below = middle;
        } else {
            above = middle;
        }
    }
    (0..5).try_fold(below.midpoint(above), |x, _| {
        let value = bessel_j(order, x)?;
        Ok(x - value / (order / x * value - bessel_j(order + 1.0, x)?))
    })
}
