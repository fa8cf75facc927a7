//! Moves samples from the caller's points to a plan's.

use ad_linalg::Scalar;

use crate::error::{Result, check_ascending, check_count, check_len, check_within};

/// Past this, the ends of an even grid amplify noise more than a hundredfold.
const MAX_POLYNOMIAL_DEGREE: usize = 13;

/// Interpolates `values`, known at the ascending `points`, at each of `targets`.
///
/// Each result comes from the polynomial of the given `degree` (1 to 13) through the `degree + 1`
/// points around it, so the error falls as the spacing to the power `degree + 1`. Take a low
/// degree for noisy data. No plan ever resamples unasked.
///
/// ```
/// use ad_continuous::{HankelTransform, Transform, resample};
///
/// let radii: Vec<f64> = (0..=200).map(|j| 0.05 * j as f64).collect();
/// let measured: Vec<f64> = radii.iter().map(|r| (-r * r / 2.0).exp()).collect();
/// let plan = HankelTransform::new(0.0, 50, 10.0)?;
/// let samples = resample(&radii, &measured, plan.grid().axes()[0].points(), 9)?;
/// let lowest = plan.output_grid().axes()[0].points()[0];
/// assert!((plan.forward(&samples)?[0] - (-lowest * lowest / 2.0).exp()).abs() < 1e-10);
/// # Ok::<(), ad_continuous::Error>(())
/// ```
///
/// # Errors
/// If the lengths differ, the points do not ascend or are too few for the degree, or a target
/// lies outside them.
pub fn resample<T: Scalar>(
    points: &[f64],
    values: &[T],
    targets: &[f64],
    degree: usize,
) -> Result<Vec<T>> {
    check_len("list of values", values.len(), points.len())?;
    check_count("degree of the interpolation", degree, 1..=MAX_POLYNOMIAL_DEGREE)?;
    check_count("number of points", points.len(), degree + 1..=crate::MAX_LEN)?;
    check_ascending("point", points)?;
    let interpolate = |&target: &f64| {
        check_within("target point", target, points[0], points[points.len() - 1])?;
        let above = points.partition_point(|&point| point < target);
        let first = above.saturating_sub(degree.div_ceil(2)).min(points.len() - degree - 1);
        let window = first..=first + degree;
        Ok(lagrange(&points[window.clone()], &values[window], target))
    };
    targets.iter().map(interpolate).collect()
}

fn lagrange<T: Scalar>(points: &[f64], values: &[T], target: f64) -> T {
    let cardinal = |own: f64| -> f64 {
        let others = points.iter().filter(|&&other| other != own);
        others.map(|other| (target - other) / (own - other)).product()
    };
    points.iter().zip(values).map(|(&point, &value)| value * cardinal(point)).sum()
}
