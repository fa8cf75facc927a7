//! Guards against heavy tails: rows that are too large, and columns that have been too quiet.

use ad_linalg::{Cholesky, Mat, Scalar};

use super::matrices::median;
use crate::Error;
use crate::invariance::rows::{real_dimension, squared_norms};
use crate::samples::Student;

/// Rows whose Student law has more degrees of freedom than this are not reweighted.
const GAUSSIAN_FREEDOM: f64 = 41.0;

/// Columns are of like size if the logarithms of half their variances are this near the median.
/// One that lies further under it is quiet.
const LIKE_SIZE: f64 = 0.5;
/// A variance this many times under the median could be raised without limit by terms that pool.
const FAR: f64 = 5.0;
/// It is raised by a factor of at most `1 + max(f⁴, f/2)`, where `f` is this over the rows.
const FEW_ROWS: f64 = 48.0;

/// The squared Mahalanobis distance of each centred row, under an estimate made without that row.
///
/// `pilot` is an estimate that holds `own_weight` times the sample covariance.
pub(super) fn distances<T: Scalar>(
    rows: &Mat<T>,
    pilot: &Mat<T>,
    own_weight: f64,
) -> Result<Vec<f64>, Error> {
    let count = rows.nrows();
    let whitened = Cholesky::new(pilot.as_ref())?.whiten(rows.transpose())?;
    // Sherman and Morrison's formula takes each row out of the estimate that measures it.
    let left_out =
        |length: f64| length / (1.0 - own_weight * length / (count - 1) as f64).max(1e-9);
    Ok(squared_norms(&whitened).into_iter().map(left_out).collect())
}

/// The weights that Student's t gives rows of `size` values, or `None` if they look Gaussian.
pub(super) fn row_weights<T: Scalar>(distances: &[f64], size: usize) -> Option<Vec<f64>> {
    let law = Student::fit(distances, real_dimension::<T>(size));
    (law.freedom < GAUSSIAN_FREEDOM).then(|| law.weights(distances))
}

/// Weights for held-out rows, which are 1 but in two respects.
///
/// A distance counts as at most `2√n` times the mean, so that no one row decides the size of the
/// estimate. And all count a little more by the relative variance of that mean, since too small an
/// estimate costs more than too large a one. Both fade as the rows grow in number.
/// Where only some rows are `tested`, they are also brought to the mean distance of all.
pub(super) fn test_weights(distances: &[f64], tested: &[usize]) -> Vec<f64> {
    const ROUNDS: usize = 20;
    let count = distances.len() as f64;
    let mean = |cap: f64, power: i32| {
        distances.iter().map(|distance| distance.min(cap).powi(power)).sum::<f64>() / count
    };
    let cap = (0..ROUNDS).fold(f64::INFINITY, |cap, _| 2.0 * count.sqrt() * mean(cap, 1));
    let margin = 1.0 + (mean(cap, 2) / mean(cap, 1).powi(2) - 1.0) / count;
    let of_tested =
        tested.iter().map(|&i| distances[i].min(cap)).sum::<f64>() / tested.len() as f64;
    let factor = margin * mean(cap, 1) / of_tested.max(1e-6 * mean(cap, 1));
    distances.iter().map(|distance| factor * (cap / distance).min(1.0)).collect()
}

/// A column whose variance lies far under those of others that are of like size.
///
/// With few rows, it has often just not had its rare large value yet, and too small a variance
/// costs far more than too large a one. With more rows, it is just quiet.
pub(super) struct Quiet {
    pub(super) column: usize,
    /// The factor on its variance in every set of training rows.
    pub(super) lift: f64,
    /// The most variance that any term may give it.
    pub(super) ceiling: f64,
}

/// The quiet columns, given the positive `variances` of `count` rows.
pub(super) fn quiet_columns(variances: &[f64], count: usize) -> Vec<Quiet> {
    let centre = median(variances.iter().map(|variance| variance.ln()).collect());
    let distance =
        median(variances.iter().map(|variance| (variance.ln() - centre).abs()).collect());
    let floor = (centre - LIKE_SIZE).exp();
    let few = FEW_ROWS / count as f64;
    let most = 1.0 + few.powi(4).max(few / 2.0);
    let quiet = |(column, &variance): (usize, &f64)| {
        let lift = (floor / variance).min((1.0 + few.powi(4)).sqrt());
        (distance <= LIKE_SIZE && variance < floor).then_some(Quiet {
            column,
            lift,
            ceiling: if FAR * variance < centre.exp() { most * variance } else { f64::INFINITY },
        })
    };
    variances.iter().enumerate().filter_map(quiet).collect()
}
