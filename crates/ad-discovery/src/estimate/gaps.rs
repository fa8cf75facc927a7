//! Filling in missing values, so that incomplete rows can inform an estimate.
//!
//! A Gaussian is fitted to the values that are present by expectation maximisation, under a prior
//! that all correlations are equal. The prior's strength is the one that best predicts held-out
//! values of the incomplete columns. Each gap is then drawn from its law given the rest of its row.

use ad_groups::SeededStream;
use ad_linalg::{Cholesky, Mat, MatRef, Scalar, product};

use super::matrices::{accumulate, correlation, scaled};
use crate::invariance::parallel::map_indices;
use crate::samples::{FOLDS, partition, second_moment};
use crate::{Error, Samples};

/// The strengths of the prior, in rows for each column, in the order tried.
const STRENGTHS: [f64; 6] = [27.0, 9.0, 3.0, 1.0, 0.3, 0.03];
/// A fit ends when no standardised covariance changes by this much, or after so many steps.
const SETTLED: (f64, usize) = (1e-3, 60);

/// A table with gaps, in units of each column's spread. Every row gets a last entry of 1, so that
/// second moments hold the mean too.
pub(super) struct Gaps<T> {
    centres: Vec<T>,
    units: Vec<f64>,
    /// The number of values that each column has.
    present: Vec<usize>,
    /// The incomplete rows and then the retained complete ones, each in a column, with 0 in the gaps.
    rows: Mat<T>,
    /// The missing columns of each of these rows.
    missing: Vec<Vec<usize>>,
    /// The sum of `x·xᴴ` over the complete rows that were not retained.
    others: Mat<T>,
}

#[derive(Clone)]
pub(super) struct Gaussian<T> {
    mean: Vec<T>,
    covariance: Mat<T>,
    /// Whether the covariance is that of a new row, and not of those that it was fitted to.
    is_predictive: bool,
}

/// Rows with the conditional mean in each gap, and for each the factor of the gaps' precision.
type Expected<T> = (Mat<T>, Vec<Option<Cholesky<T>>>);

impl<T: Scalar> Gaps<T> {
    pub(super) fn new(complete: &Samples<T>, incomplete: MatRef<'_, T>) -> Result<Self, Error> {
        let (size, count) = (complete.variables(), complete.count());
        let (mean, covariance) = (complete.mean(), complete.covariance());
        let is_gap = |x: T| x.re().is_nan() || x.im().is_nan();
        let (mut centres, mut units, mut present) = (Vec::new(), Vec::new(), Vec::new());
        for j in 0..size {
            if let Some(row) = incomplete.col(j).iter().position(|&x| !x.is_finite() && !is_gap(x))
            {
                return Err(Error::NotFinite { row, column: j });
            }
            let mut column = complete.select(&[j])?;
            column.push_rows(&Vec::from_iter(
                incomplete.col(j).iter().copied().filter(|&x| !is_gap(x)),
            ))?;
            if column.count() < 2 {
                let (value, expected) = (
                    format!("{} in column {j}", column.count()),
                    "at least 2, or leave the column out",
                );
                return Err(Error::InvalidArgument {
                    name: "the number of values present",
                    value,
                    expected,
                });
            }
            centres.push(column.mean()[0]);
            units.push(column.covariance()[(0, 0)].re().sqrt());
            present.push(column.count());
        }
        let retained = complete.retained().unwrap_or_else(|| Mat::zeros(0, size));
        let standard =
            |offset: T, j: usize| if units[j] > 0.0 { offset / units[j] } else { T::ZERO };
        let shift = |j: usize| if j < size { standard(mean[j] - centres[j], j) } else { T::ONE };
        let first = incomplete.nrows();
        let rows = Mat::from_fn(size + 1, first + retained.nrows(), |j, i| match j {
            _ if j == size => T::ONE,
            _ if i >= first => standard(retained[(i - first, j)], j) + shift(j),
            _ if is_gap(incomplete[(i, j)]) => T::ZERO,
            _ => standard(incomplete[(i, j)] - centres[j], j),
        });
        let gaps_of =
            |i: usize| (0..size).filter(|&j| i < first && is_gap(incomplete[(i, j)])).collect();
        let mut others = Mat::zeros(size + 1, size + 1);
        if count > retained.nrows() {
            let spread = |i: usize, j: usize| {
                if i.max(j) < size { standard(standard(covariance[(i, j)], i), j) } else { T::ZERO }
            };
            others = Mat::from_fn(size + 1, size + 1, |i, j| {
                (spread(i, j) + shift(i) * shift(j).conj()) * count as f64
            });
            let kept = second_moment(rows.subcols(first, retained.nrows()).transpose());
            accumulate(&mut others, -(retained.nrows() as f64), &kept);
        }
        Ok(Self {
            missing: (0..rows.ncols()).map(gaps_of).collect(),
            centres,
            units,
            present,
            rows,
            others,
        })
    }

    /// The Gaussian of all the rows, under the best prior.
    pub(super) fn fit(&self) -> Result<Gaussian<T>, Error> {
        let (size, all) = (self.units.len(), Vec::from_iter(0..self.rows.ncols()));
        let folds = partition(all.len(), FOLDS);
        let start = Gaussian {
            mean: vec![T::ZERO; size],
            covariance: Mat::identity(size, size),
            is_predictive: false,
        };
        let (mut fits, mut best) = (vec![start; folds.len()], (f64::INFINITY, STRENGTHS[0]));
        for strength in STRENGTHS {
            let trial = |f: usize| {
                let training: Vec<usize> =
                    all.iter().copied().filter(|i| folds[f].binary_search(i).is_err()).collect();
                let fit = self.maximise(fits[f].clone(), &training, strength)?;
                Ok((self.surprise(&fit, &folds[f])?, fit))
            };
            let trials: Result<Vec<_>, Error> =
                map_indices(folds.len(), trial).into_iter().collect();
            let (losses, next): (Vec<f64>, _) = trials?.into_iter().unzip();
            if losses.iter().sum::<f64>() >= best.0 {
                break;
            }
            (fits, best) = (next, (losses.iter().sum(), strength));
        }
        self.maximise(fits.swap_remove(0), &all, best.1)
    }

    /// `fit` with an estimate, in the table's own units, for its covariance.
    pub(super) fn with_covariance(&self, fit: Gaussian<T>, estimate: MatRef<'_, T>) -> Gaussian<T> {
        let unit = |j: usize| {
            if self.units[j] > 0.0 { self.units[j] } else { estimate[(j, j)].re().sqrt() }
        };
        let factors: Vec<f64> = (0..self.units.len()).map(|j| unit(j).recip()).collect();
        Gaussian { covariance: scaled(&estimate.to_owned(), &factors), is_predictive: true, ..fit }
    }

    /// The first `count` rows in their own units, one after another, with each gap drawn. Each odd
    /// `draw` errs in the opposite way to the one before.
    pub(super) fn drawn(
        &self,
        fit: &Gaussian<T>,
        count: usize,
        seed: u64,
        draw: u64,
    ) -> Result<Vec<T>, Error> {
        let sign = if draw.is_multiple_of(2) { 1.0 } else { -1.0 };
        let (mut rows, factors) = self.expected(fit, &Vec::from_iter(0..count))?;
        let mut stream = SeededStream::substream(seed, draw / 2);
        for (i, factor) in factors.iter().enumerate() {
            let Some(factor) = factor else { continue };
            let white = Mat::from_fn(self.missing[i].len(), 1, |_, _| {
                T::standard_normal(|| stream.next_u64())
            });
            let coloured = product(factor.lower(), white.as_ref())?;
            let noise = product(factor.inverse().as_ref(), coloured.as_ref())?;
            for (k, &j) in self.missing[i].iter().enumerate() {
                // A new value strays further than a few that a mean and a variance were fitted to.
                let known = self.present[j].max(5) as f64;
                let margin = if fit.is_predictive { 1.0 } else { (known + 1.0) / (known - 3.0) };
                rows[(j, i)] += noise[(k, 0)] * (sign * margin.sqrt());
            }
        }
        let columns = || self.centres.iter().zip(&self.units);
        let values = (0..count).flat_map(|i| rows.col_as_slice(i).iter().zip(columns()));
        Ok(values.map(|(&x, (&centre, &unit))| centre + x * unit).collect())
    }

    fn maximise(
        &self,
        mut fit: Gaussian<T>,
        rows: &[usize],
        strength: f64,
    ) -> Result<Gaussian<T>, Error> {
        let size = self.units.len();
        for _ in 0..SETTLED.1 {
            let (filled, factors) = self.expected(&fit, rows)?;
            let mut sums = self.others.clone();
            accumulate(&mut sums, rows.len() as f64, &second_moment(filled.transpose()));
            for (gaps, factor) in rows.iter().map(|&i| &self.missing[i]).zip(factors) {
                let Some(doubt) = factor.map(|factor| factor.inverse()) else { continue };
                for (l, &j) in gaps.iter().enumerate() {
                    gaps.iter().enumerate().for_each(|(k, &i)| sums[(i, j)] += doubt[(k, l)]);
                }
            }
            let count = sums[(size, size)].re();
            let mean: Vec<T> = (0..size).map(|j| sums[(j, size)] / count).collect();
            // One imagined value of the usual size keeps every variance positive.
            let entry = |i, j| {
                (sums[(i, j)] + T::from_real(f64::from(i == j) / count)) / count
                    - mean[i] * mean[j].conj()
            };
            let (own, deviations) = correlation(&Mat::from_fn(size, size, entry));
            let total: f64 =
                (0..size).flat_map(|j| &own.col_as_slice(j)[..j]).map(|r| r.re()).sum();
            let common = (2.0 * total / (size * size - size).max(1) as f64).clamp(0.0, 0.99);
            let share = 1.0 / (1.0 + count / (strength * size as f64));
            let prior = |i, j| T::from_real(if i == j { 1.0 } else { common });
            let blended =
                Mat::from_fn(size, size, |i, j| own[(i, j)] * (1.0 - share) + prior(i, j) * share);
            let covariance = scaled(&blended, &deviations);
            let change = ad_linalg::largest_magnitude((&covariance - &fit.covariance).as_ref());
            fit = Gaussian { mean, covariance, ..fit };
            if change < SETTLED.0 {
                break;
            }
        }
        Ok(fit)
    }

    fn expected(&self, fit: &Gaussian<T>, rows: &[usize]) -> Result<Expected<T>, Error> {
        let (size, precision) =
            (self.units.len(), Cholesky::new(fit.covariance.as_ref())?.inverse());
        let mut filled = Mat::from_fn(size + 1, rows.len(), |j, k| self.rows[(j, rows[k])]);
        let mut factors = Vec::new();
        for (k, gaps) in rows.iter().map(|&i| &self.missing[i]).enumerate() {
            let factor = (!gaps.is_empty()).then(|| factor_of(&precision, gaps)).transpose()?;
            if let Some(factor) = &factor {
                let row = filled.col_as_slice_mut(k);
                gaps.iter().for_each(|&j| row[j] = fit.mean[j]);
                let pull =
                    Mat::from_fn(gaps.len(), 1, |g, _| pull(&precision, gaps[g], row, &fit.mean));
                let step = product(factor.inverse().as_ref(), pull.as_ref())?;
                gaps.iter().enumerate().for_each(|(g, &j)| row[j] -= step[(g, 0)]);
            }
            factors.push(factor);
        }
        Ok((filled, factors))
    }

    /// `−2·log` of the density of the values that `rows` have in the incomplete columns, given the
    /// complete ones; up to a constant, and for complex values a factor.
    fn surprise(&self, fit: &Gaussian<T>, rows: &[usize]) -> Result<f64, Error> {
        let (size, precision) =
            (self.units.len(), Cholesky::new(fit.covariance.as_ref())?.inverse());
        let count = self.others[(size, size)].re().round() as usize + self.rows.ncols();
        let patchy: Vec<usize> = (0..size).filter(|&j| self.present[j] < count).collect();
        let (whole, (filled, factors)) =
            (factor_of(&precision, &patchy)?, self.expected(fit, rows)?);
        let pulls = Mat::from_fn(patchy.len(), rows.len(), |g, k| {
            pull(&precision, patchy[g], filled.col_as_slice(k), &fit.mean)
        });
        let unseen: f64 = factors.iter().flatten().map(Cholesky::log_determinant).sum();
        Ok(whole.whiten(pulls.as_ref())?.squared_norm_l2() + unseen
            - rows.len() as f64 * whole.log_determinant())
    }
}

fn factor_of<T: Scalar>(matrix: &Mat<T>, indices: &[usize]) -> Result<Cholesky<T>, Error> {
    let block = Mat::from_fn(indices.len(), indices.len(), |i, j| matrix[(indices[i], indices[j])]);
    Ok(Cholesky::new(block.as_ref())?)
}

/// Entry `j` of `precision · (row − mean)`.
fn pull<T: Scalar>(precision: &Mat<T>, j: usize, row: &[T], mean: &[T]) -> T {
    precision
        .col_as_slice(j)
        .iter()
        .zip(row)
        .zip(mean)
        .map(|((&k, &x), &m)| k.conj() * (x - m))
        .sum()
}
