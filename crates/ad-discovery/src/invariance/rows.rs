//! Turning a table into rows that are centred, light-tailed and as good as independent.
//!
//! Matrices here hold one sample in each column.

use ad_linalg::{Cholesky, Mat, Scalar};

use super::Hypothesis;
use super::ridge::{crowding, stabilized};
use crate::Error;
use crate::samples::{Student, second_moment};

/// Rounds of reweighting. The weights need only be near their limit.
const REWEIGHTINGS: usize = 3;
/// Rows whose Student law has more degrees of freedom than this are left unweighted.
const GAUSSIAN_FREEDOM: f64 = 25.0;

/// `n` samples as `n − 1` of mean zero, with outlying ones scaled down.
pub(crate) struct Tamed<T> {
    pub(crate) columns: Mat<T>,
    /// The variance of their second moments, over that of Gaussian samples.
    pub(crate) noise: f64,
}

/// Weights the samples as maximum likelihood does under a Student law fitted to their lengths.
///
/// Lengths are measured in a metric with the given `hypothesis`, so the weights do not change when
/// its group acts on a sample, and a symmetric law stays symmetric.
pub(crate) fn tame<T: Scalar>(
    samples: &Mat<T>,
    hypothesis: &Hypothesis,
    is_standardized: bool,
) -> Result<Tamed<T>, Error> {
    let count = samples.ncols();
    let dimension = real_dimension::<T>(samples.nrows());
    let leverage = crowding(hypothesis, count) / samples.nrows() as f64;
    let (mut weights, mut noise) = (vec![1.0; count], 1.0);
    for round in 0..REWEIGHTINGS {
        let weighted = weighted_residuals(samples, &weights);
        let lengths = squared_lengths(&weighted, hypothesis)?;
        // A sample shortens itself by taking part in the metric: undo that, and its weight.
        let own =
            |(length, weight): (&f64, &f64)| length / weight / (1.0 - leverage * length).max(0.1);
        let distances: Vec<f64> = lengths.iter().zip(&weights).map(own).collect();
        let law = Student::fit(&distances, dimension);
        if round == 0 && law.freedom > GAUSSIAN_FREEDOM {
            noise = kurtosis(&lengths, dimension);
            break;
        }
        weights = law.weights(&distances);
        noise = 1.0 + 2.0 / (law.freedom + dimension);
    }
    let mut columns = without_mean(&weighted_residuals(samples, &weights), &weights);
    // Standardizing by unweighted variances has put their noise into the weighted ones.
    if is_standardized {
        let units: Vec<f64> = columns.row_iter().map(|row| row.norm_l2()).collect();
        let scaled =
            |i: usize, k| if units[i] > 0.0 { columns[(i, k)] / units[i] } else { T::ZERO };
        columns = Mat::from_fn(columns.nrows(), columns.ncols(), scaled);
    }
    Ok(Tamed { columns, noise })
}

/// The squared Mahalanobis length of each column, by their second moment averaged over `hypothesis`.
fn squared_lengths<T: Scalar>(
    columns: &Mat<T>,
    hypothesis: &Hypothesis,
) -> Result<Vec<f64>, Error> {
    let average = hypothesis.average(&second_moment(columns.transpose()));
    let metric = stabilized(&average, 2.0 * crowding(hypothesis, columns.ncols()))?;
    Ok(squared_norms(&Cholesky::new(metric.as_ref())?.whiten(columns.as_ref())?))
}

pub(crate) fn squared_norms<T: Scalar>(columns: &Mat<T>) -> Vec<f64> {
    columns.col_iter().map(|column| column.squared_norm_l2()).collect()
}

/// The real coordinates of a vector of `size` entries.
pub(crate) fn real_dimension<T: Scalar>(size: usize) -> f64 {
    if T::IS_COMPLEX { 2.0 * size as f64 } else { size as f64 }
}

/// Mardia's kurtosis over its Gaussian value, and at least 1.
fn kurtosis(squared_lengths: &[f64], dimension: f64) -> f64 {
    let (mean, variance) = mean_and_variance(squared_lengths);
    ((1.0 + variance / (mean * mean)) * dimension / (dimension + 2.0)).max(1.0)
}

pub(crate) fn mean_and_variance(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    (mean, values.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / (count - 1.0).max(1.0))
}

/// `√w·(x − m)` for each sample, with `m` the weighted mean.
pub(crate) fn weighted_residuals<T: Scalar>(samples: &Mat<T>, weights: &[f64]) -> Mat<T> {
    let total: f64 = weights.iter().sum();
    let mut mean = vec![T::ZERO; samples.nrows()];
    for (k, weight) in weights.iter().enumerate() {
        for (sum, &x) in mean.iter_mut().zip(samples.col_as_slice(k)) {
            *sum += x * (weight / total);
        }
    }
    let roots: Vec<f64> = weights.iter().map(|weight| weight.sqrt()).collect();
    Mat::from_fn(samples.nrows(), samples.ncols(), |i, k| (samples[(i, k)] - mean[i]) * roots[k])
}

/// Removes the linear constraint that centring put on the residuals, by the Householder
/// reflection that makes the last one zero. The rest keep their scatter and are uncorrelated.
pub(super) fn without_mean<T: Scalar>(residuals: &Mat<T>, weights: &[f64]) -> Mat<T> {
    let last = weights.len() - 1;
    let divisor = weights.iter().sum::<f64>().sqrt() + weights[last].sqrt();
    let shares: Vec<f64> = weights.iter().map(|weight| weight.sqrt() / divisor).collect();
    Mat::from_fn(residuals.nrows(), last, |i, k| {
        residuals[(i, k)] - residuals[(i, last)] * shares[k]
    })
}
