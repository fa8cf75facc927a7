//! Tail probabilities from a few moments or a few draws.

use statrs::distribution::{ChiSquared, ContinuousCDF, StudentsT};

use super::rows::mean_and_variance;

/// The chance that a χ² variable is at least `value`.
pub(crate) fn chi_squared_tail(value: f64, freedom: f64) -> f64 {
    ChiSquared::new(freedom).map_or(1.0, |law| law.sf(value.max(0.0)))
}

/// The normal deviate that is as far out as `value` is for a χ² (Wilson and Hilferty).
pub(crate) fn chi_squared_deviate(value: f64, freedom: f64) -> f64 {
    let variance = 2.0 / (9.0 * freedom);
    ((value / freedom).cbrt() - 1.0 + variance) / variance.sqrt()
}

/// The tail at `observed` of a shifted χ² fitted to `draws`.
///
/// Student's law allows for the error of the fitted moments.
fn fitted_tail(observed: f64, draws: &[f64]) -> f64 {
    let count = draws.len() as f64;
    let (mean, variance) = mean_and_variance(draws);
    let third = draws.iter().map(|x| (x - mean).powi(3)).sum::<f64>() / count;
    // A sum of squares is at least as skewed as the χ² with its mean and variance.
    let freedom = (2.0 * mean * mean / variance)
        .min(8.0 * variance.powi(3) / third.max(0.0).powi(2))
        .clamp(1.0, 1e9);
    let spread = (variance * (1.0 + 1.0 / count)).sqrt();
    let value = freedom + (observed - mean) / spread * (2.0 * freedom).sqrt();
    let deviate = chi_squared_deviate(value, freedom);
    match StudentsT::new(0.0, 1.0, count - 1.0) {
        Ok(law) if deviate.is_finite() => law.sf(deviate),
        _ => f64::from(observed <= mean),
    }
}

/// The Monte Carlo p-value, placed by [`fitted_tail`] within the interval that the rank of
/// `observed` leaves open.
///
/// Draws within `rounding` of it are ties and count a half, as in a mid-p-value: a small group on
/// a few rows gives few distinct values.
pub(super) fn ranked_tail(observed: f64, draws: &[f64], rounding: f64) -> f64 {
    let above = |bound: f64| draws.iter().filter(|&&draw| draw >= bound).count();
    if above(observed - rounding) == draws.len() {
        return 1.0;
    }
    let reached = (above(observed - rounding) + above(observed + rounding)) as f64 / 2.0;
    let share = |count: f64| count / (draws.len() + 1) as f64;
    fitted_tail(observed, draws).clamp(share(reached), share(reached + 1.0))
}
