//! Turning a table into rows that are centred, light-tailed and as good as independent.
//!
//! Matrices here hold one sample in each column.

use ad_groups::SeededStream;
use ad_linalg::{Cholesky, Mat, Scalar, hermitian_eigen, product, product_adjoint};
use ad_rep::Commutant;

use super::ridge::{crowding, stabilized, with_ridge};
use crate::Error;

/// Rounds of reweighting. The weights need only be near their limit.
const REWEIGHTINGS: usize = 3;
/// Rows whose Student law has more degrees of freedom than this are left unweighted.
const GAUSSIAN_FREEDOM: f64 = 25.0;
/// Keeps rows near the mean from being blown up.
const LEAST_FREEDOM: f64 = 2.0;

/// `n` samples as `n − 1` of mean zero, with outlying ones scaled down.
pub(crate) struct Tamed<T> {
    pub(crate) columns: Mat<T>,
    /// The variance of their second moments, over that of Gaussian samples.
    pub(crate) noise: f64,
}

/// Weights the samples as maximum likelihood does under a Student law fitted to their lengths.
///
/// Lengths are measured in a metric with the given `pattern`, so the weights do not change when
/// its group acts on a sample, and a symmetric law stays symmetric.
pub(crate) fn tame<T: Scalar>(samples: &Mat<T>, pattern: &Commutant) -> Result<Tamed<T>, Error> {
    let count = samples.ncols();
    let dimension = real_dimension::<T>(samples.nrows());
    let leverage = crowding(pattern, count) / samples.nrows() as f64;
    let (mut weights, mut noise) = (vec![1.0; count], 1.0);
    for round in 0..REWEIGHTINGS {
        let weighted = weighted_residuals(samples, &weights);
        let lengths = squared_lengths(&weighted, pattern)?;
        // A sample shortens itself by taking part in the metric: undo that, and its weight.
        let own =
            |(length, weight): (&f64, &f64)| length / weight / (1.0 - leverage * length).max(0.1);
        let distances: Vec<f64> = lengths.iter().zip(&weights).map(own).collect();
        let (freedom, typical) = student_fit(&distances, dimension);
        if round == 0 && freedom > GAUSSIAN_FREEDOM {
            noise = kurtosis(&lengths, dimension);
            break;
        }
        let weight = |distance: &f64| (freedom + dimension) / (freedom + distance / typical);
        weights = distances.iter().map(weight).collect();
        noise = 1.0 + 2.0 / (freedom + dimension);
    }
    let mut columns = without_mean(&weighted_residuals(samples, &weights), &weights);
    // Standardizing by unweighted variances has put their noise into the weighted ones.
    if is_standardized(samples) {
        let units = deviations(&columns);
        let scaled =
            |i: usize, k| if units[i] > 0.0 { columns[(i, k)] / units[i] } else { T::ZERO };
        columns = Mat::from_fn(columns.nrows(), columns.ncols(), scaled);
    }
    Ok(Tamed { columns, noise })
}

/// The root of the sum of squares of each variable.
fn deviations<T: Scalar>(samples: &Mat<T>) -> Vec<f64> {
    samples.row_iter().map(|row| row.iter().map(|x| x.norm_sqr()).sum::<f64>().sqrt()).collect()
}

/// Whether the variables that vary all have one variance, which chance would never give them.
fn is_standardized<T: Scalar>(samples: &Mat<T>) -> bool {
    let deviations = deviations(samples);
    let largest = deviations.iter().copied().fold(0.0, f64::max);
    deviations.iter().all(|&deviation| deviation == 0.0 || deviation > largest * (1.0 - 1e-6))
}

/// The mean of `x·xᴴ` over the columns.
pub(crate) fn second_moment<T: Scalar>(columns: &Mat<T>) -> Result<Mat<T>, Error> {
    let sum = product_adjoint(columns.as_ref(), columns.as_ref())?;
    let share = 0.5 / columns.ncols() as f64;
    Ok(Mat::from_fn(sum.nrows(), sum.ncols(), |i, j| (sum[(i, j)] + sum[(j, i)].conj()) * share))
}

/// The squared Mahalanobis length of each column, by their second moment averaged over `pattern`.
pub(crate) fn squared_lengths<T: Scalar>(
    columns: &Mat<T>,
    pattern: &Commutant,
) -> Result<Vec<f64>, Error> {
    let average = pattern.average(&second_moment(columns)?);
    let metric = stabilized(&average, 2.0 * crowding(pattern, columns.ncols()))?;
    Ok(squared_norms(&Cholesky::new(metric.as_ref())?.whiten(columns.as_ref())?))
}

pub(crate) fn squared_norms<T: Scalar>(columns: &Mat<T>) -> Vec<f64> {
    let norm = |k| columns.col_as_slice(k).iter().map(|x: &T| x.norm_sqr()).sum();
    (0..columns.ncols()).map(norm).collect()
}

/// The real coordinates of a vector of `size` entries.
pub(crate) fn real_dimension<T: Scalar>(size: usize) -> f64 {
    if T::IS_COMPLEX { 2.0 * size as f64 } else { size as f64 }
}

/// Mardia's kurtosis over its Gaussian value, and at least 1.
pub(crate) fn kurtosis(squared_lengths: &[f64], dimension: f64) -> f64 {
    let (mean, variance) = mean_and_variance(squared_lengths);
    ((1.0 + variance / (mean * mean)) * dimension / (dimension + 2.0)).max(1.0)
}

pub(crate) fn mean_and_variance(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    (mean, values.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / (count - 1.0).max(1.0))
}

/// `count` Gaussian samples, drawn on the condition that their second moment is a multiple of
/// `covariance`. `None` if its rank is too high for that.
pub(crate) fn conditional_gaussians<T: Scalar>(
    covariance: &Mat<T>,
    count: usize,
    stream: &mut SeededStream,
) -> Result<Option<Mat<T>>, Error> {
    let size = covariance.nrows();
    let units = with_ridge(covariance, 0.0);
    let unit = |i: usize| units[(i, i)].re().sqrt();
    let correlation = Mat::from_fn(size, size, |i, j| covariance[(i, j)] / unit(i) / unit(j));
    let eigen = hermitian_eigen(correlation.as_ref())?;
    let rank = size.min(count);
    if eigen.values().get(rank).is_some_and(|&value| value > 1e-3 * eigen.values()[rank - 1]) {
        return Ok(None);
    }
    let noise = Mat::from_fn(rank, count, |_, _| T::standard_normal(|| stream.next_u64()));
    let whitener = Cholesky::new(second_moment(&noise)?.as_ref())?;
    let frame = whitener.whiten(noise.as_ref())?;
    let factor = Mat::from_fn(size, rank, |i, k| {
        eigen.vectors()[(i, k)] * (unit(i) * eigen.values()[k].max(0.0).sqrt())
    });
    Ok(Some(product(factor.as_ref(), frame.as_ref())?))
}

/// The degrees of freedom and the scale of a Student law, from the logarithms of its squared
/// lengths, whose moments exist however heavy the tails.
fn student_fit(distances: &[f64], dimension: f64) -> (f64, f64) {
    let floor = 1e-6 * distances.iter().sum::<f64>() / distances.len() as f64;
    let logarithms: Vec<f64> = distances.iter().map(|d| d.max(floor).ln()).collect();
    let (mean, variance) = mean_and_variance(&logarithms);
    // The variance of the logarithm of a χ² of f degrees of freedom is close to this.
    let spread = |f: f64| 2.0 / f + 2.0 / (f * f) + 1.0 / (f * f * f);
    let excess = (variance - spread(dimension)).max(1e-6);
    ((1.0 + 2.0 / excess).max(LEAST_FREEDOM), mean.exp() / dimension)
}

/// `√w·(x − m)` for each sample, with `m` the weighted mean.
fn weighted_residuals<T: Scalar>(samples: &Mat<T>, weights: &[f64]) -> Mat<T> {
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
fn without_mean<T: Scalar>(residuals: &Mat<T>, weights: &[f64]) -> Mat<T> {
    let last = weights.len() - 1;
    let divisor = weights.iter().sum::<f64>().sqrt() + weights[last].sqrt();
    let shares: Vec<f64> = weights.iter().map(|weight| weight.sqrt() / divisor).collect();
    Mat::from_fn(residuals.nrows(), last, |i, k| {
        residuals[(i, k)] - residuals[(i, last)] * shares[k]
    })
}
