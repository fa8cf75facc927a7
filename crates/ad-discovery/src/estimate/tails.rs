//! Guards against heavy tails: rows that are too large, and columns that have been too quiet.

use ad_linalg::{Cholesky, Mat, Scalar};

use super::matrices::{dot, median, scaled, variances};
use super::validation::Training;
use crate::Error;
use crate::invariance::rows::{mean_and_variance, real_dimension, squared_norms};
use crate::samples::Student;

/// Rows whose Student law has more degrees of freedom than this are not reweighted.
const GAUSSIAN_FREEDOM: f64 = 41.0;

/// Columns are of like size if the logarithms of half their variances are this near the median.
const LIKE_SIZE: f64 = 0.5;
/// A variance is low if it is this many times as far under the median.
const LOW: f64 = 3.0;
/// A low variance is raised by a factor of at most `1 + (FEW_ROWS/n)²`.
const FEW_ROWS: f64 = 40.0;

/// Sample fourth moments run low, so the squared error of a log variance is taken this much larger.
const ERROR_MARGIN: f64 = 2.0;
/// No more of a column's shortfall than this is put down to chance.
const MOST_STANDARD_ERRORS: f64 = 6.0;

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

/// Raises the variances that lie far under all the others, keeping the correlations.
///
/// Among columns of like size, a quiet one has often just not had its rare large value yet. No
/// held-out row can show that, and too small a variance costs far more than too large a one.
pub(super) fn lift_small_variances<T: Scalar>(estimate: &mut Mat<T>, samples: &Training<T>) {
    let logs: Vec<f64> = variances(&samples.plain).iter().map(|variance| variance.ln()).collect();
    let centre = median(logs.clone());
    let distance = median(logs.iter().map(|log| (log - centre).abs()).collect());
    if distance > LIKE_SIZE {
        return;
    }
    let floor = (centre - LOW * distance).exp();
    let most = 1.0 + (FEW_ROWS / samples.count as f64).powi(2);
    let factor = |variance: &f64| (floor / variance).clamp(1.0, most).sqrt();
    *estimate = scaled(estimate, &variances(estimate).iter().map(factor).collect::<Vec<_>>());
}

/// Adds independent noise to the columns whose variance may be under the mean by chance alone.
///
/// The lift grows with the sampling error of a log variance, which is large for few rows or skewed
/// columns, and with the share of the columns' differences that this error explains. So it vanishes
/// for columns in different units. It is a share of the variance that the other columns leave
/// unexplained, which spares strong correlations. `rows` may be a subset of `count` rows.
pub(super) fn allow_for_noisy_variances<T: Scalar>(
    estimate: &mut Mat<T>,
    rows: &Mat<T>,
    count: usize,
) -> Result<(), Error> {
    let Some((spread, error_per_row)) = log_variance_spread(rows) else { return Ok(()) };
    let error = error_per_row / count as f64;
    let doubt = ERROR_MARGIN * error;
    let share = doubt.min(1.0) * if doubt < spread { doubt / spread } else { 1.0 };

    let own = variances(estimate);
    let (level, most) = (mean_and_variance(&own).0, (MOST_STANDARD_ERRORS * error.sqrt()).exp());
    let precisions = variances(&Cholesky::new(estimate.as_ref())?.inverse());
    for (j, (variance, precision)) in own.iter().zip(precisions).enumerate() {
        let shortfall = (level / variance).clamp(1.0, most) - 1.0;
        estimate[(j, j)] += T::from_real(share * shortfall / precision);
    }
    Ok(())
}

/// The variance across columns of the log variances, and what sampling would give it from one
/// row. `None` unless two of the centred columns vary.
///
/// A row that is large in every column moves all the variances alike, and so adds nothing.
fn log_variance_spread<T: Scalar>(rows: &Mat<T>) -> Option<(f64, f64)> {
    let (mut logs, mut row_sums, mut squares) = (Vec::new(), vec![0.0; rows.nrows()], 0.0);
    for column in (0..rows.ncols()).map(|j| rows.col_as_slice(j)) {
        let variance = dot(column, column) / column.len() as f64;
        if variance.is_normal() {
            logs.push(variance.ln());
            for (x, sum) in column.iter().zip(&mut row_sums) {
                let influence = x.norm_sqr() / variance;
                *sum += influence;
                squares += influence * influence;
            }
        }
    }
    let size = logs.len() as f64;
    let error = (squares - dot(&row_sums, &row_sums) / size).max(0.0) / rows.nrows() as f64;
    (logs.len() > 1).then(|| (mean_and_variance(&logs).1, error / (size - 1.0)))
}
