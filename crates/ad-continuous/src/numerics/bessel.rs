//! Bessel functions of the first kind and their zeros, for real orders from −1/2.

use std::f64::consts::PI;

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
        let constant = (-order * 2f64.ln() - ln_gamma(order + 1.0)).exp();
        return Ok(constant * x.powf(order - power) * normalised_series(order, x));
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

/// Whether term `k` of the series is under `1/k!`. Orders are capped so that `Γ` stays in range.
fn series_converges_fast(order: f64, x: f64) -> bool {
    x * x < 4.0 * (order + 1.0) && (order < 128.0 || x == 0.0)
}

fn normalised_series(order: f64, x: f64) -> f64 {
    let ratio = |k: f64| -x * x / (4.0 * k * (order + k));
    (1..=20).rev().fold(1.0, |tail, k| 1.0 + ratio(f64::from(k)) * tail)
}

/// The first `count` positive zeros of `J_order`.
pub(crate) fn bessel_zeros(order: f64, count: usize) -> Result<Vec<f64>> {
    if order >= 0.0 {
        return Ok(bessel_zeros::bessel_zeros_j(order, count));
    }
    // The crate stops at order 0. Below it, McMahon's first term is within 0.05 of each zero.
    let newton = |x: f64, _| {
        let value = bessel_j(order, x)?;
        Ok(x - value / (order / x * value - bessel_j(order + 1.0, x)?))
    };
    (1..=count).map(|k| (0..5).try_fold((k as f64 + order / 2.0 - 0.25) * PI, newton)).collect()
}
