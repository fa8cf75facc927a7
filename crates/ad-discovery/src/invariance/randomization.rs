//! The statistic, and its law when random elements of the group act on the samples.

use ad_groups::{Group, Permutation, SeededStream};
use ad_linalg::{Mat, Scalar, adjoint_product, hermitian_eigen, product, product_adjoint};
use ad_rep::Commutant;

use super::parallel::map_indices;
use super::ridge::{crowding, stabilized};
use super::rows::{mean_and_variance, real_dimension, squared_norms, tame, without_mean};
use super::tail::{chi_squared_tail, fitted_tail, ranked_tail};
use super::{Test, TestOptions};
use crate::samples::{gaussian_rows, second_moment};
use crate::{Error, MAX_RETAINED_ROWS};

/// Random elements of the group that the draws choose among.
const ELEMENTS: usize = 512;
/// The multiplications that the draws may take, unless that leaves under [`MIN_DRAWS`].
const DRAW_WORK: f64 = 2e10;
/// The batches of samples whose spread estimates a noise level.
const BATCHES: usize = 64;
/// The fewest draws that give a useful variance.
pub(super) const MIN_DRAWS: usize = 19;

/// What is known of a table, scaled so that fourth powers are safe.
pub(crate) struct Table<T> {
    pub(crate) count: usize,
    pub(crate) covariance: Mat<T>,
    /// The retained samples, centred, one in each column.
    pub(crate) samples: Option<Mat<T>>,
    pub(crate) is_standardized: bool,
}

impl<T: Scalar> Table<T> {
    /// Twice the Gaussian log-likelihood per unit of log-determinant.
    pub(crate) fn weight(&self) -> f64 {
        real_dimension::<T>(self.count - 1)
    }

    /// The samples, if none is missing.
    pub(crate) fn all_samples(&self) -> Option<&Mat<T>> {
        self.samples.as_ref().filter(|samples| samples.ncols() == self.count)
    }

    /// Tests invariance under `group`, whose degree is the number of variables.
    pub(crate) fn test(&self, group: &Group, options: &TestOptions) -> Result<Test, Error> {
        let pattern = Commutant::trivial::<T>(group.degree()).joined(group.generators());
        let constraints = pattern.unconstrained_dimension() - pattern.dimension();
        if constraints == 0 {
            return Ok(Test { statistic: 0.0, constraints, p_value: 1.0 });
        }
        let trial = Trial { group, pattern: &pattern, options };
        let (statistic, p_value) = if let Some(samples) = self.all_samples() {
            trial.on_all(&tame(samples, &pattern, self.is_standardized)?.columns)?
        } else if let Some(samples) = &self.samples {
            trial.on_subset(self, samples)?
        } else if let Some(samples) = self.imagined_samples(options.seed)? {
            trial.on_all(&samples)?
        } else {
            let statistic = trial.whitened_statistic(self)?.1;
            (statistic, chi_squared_tail(statistic, constraints as f64))
        };
        Ok(Test { statistic, constraints, p_value })
    }

    /// The statistic for the differences that the pattern `coarse` forbids and `fine` allows,
    /// scaled by their own noise to the mean of a χ². `None` without enough samples.
    pub(crate) fn statistic_between(
        &self,
        fine: &Commutant,
        coarse: &Commutant,
    ) -> Result<Option<f64>, Error> {
        let Some(samples) = self.samples.as_ref().filter(|samples| samples.ncols() > BATCHES)
        else {
            return Ok(None);
        };
        let (samples, covariance) = match self.all_samples() {
            Some(all) => {
                let tamed = tame(all, coarse, self.is_standardized)?.columns;
                let covariance = second_moment(tamed.transpose());
                (tamed, covariance)
            }
            None => (samples.clone(), self.covariance.clone()),
        };
        let whitener = whitener(coarse, &covariance, self.count)?;
        let difference = |moment: &Mat<T>| fine.average(moment) - coarse.average(moment);
        let whole = difference(&whitened(&covariance, &whitener)?);
        let (white, length) =
            (product(whitener.as_ref(), samples.as_ref())?, samples.ncols() / BATCHES);
        let mut spread = 0.0;
        for batch in 0..BATCHES {
            let moment = second_moment(white.subcols(batch * length, length).transpose());
            spread += (difference(&moment) - &whole).squared_norm_l2() / (BATCHES - 1) as f64;
        }
        let freedom = (fine.dimension() - coarse.dimension()) as f64;
        Ok(Some(freedom * whole.squared_norm_l2() / spread * (self.count as f64 / length as f64)))
    }

    /// Gaussian samples with this very covariance, where they are too few for the χ² law.
    fn imagined_samples(&self, seed: u64) -> Result<Option<Mat<T>>, Error> {
        if self.count > (16 * self.covariance.nrows()).clamp(256, MAX_RETAINED_ROWS) {
            return Ok(None);
        }
        let (rows, is_whole) = gaussian_rows(&self.covariance, self.count, true, !seed)?;
        let weights = vec![1.0; self.count];
        Ok(is_whole.then(|| without_mean(&rows.transpose().to_owned(), &weights)))
    }
}

struct Trial<'a> {
    group: &'a Group,
    pattern: &'a Commutant,
    options: &'a TestOptions,
}

impl Trial<'_> {
    /// The statistic and the p-value of independent samples of mean zero.
    fn on_all<T: Scalar>(&self, samples: &Mat<T>) -> Result<(f64, f64), Error> {
        let whitener =
            whitener(self.pattern, &second_moment(samples.transpose()), samples.ncols())?;
        let white = product(whitener.as_ref(), samples.as_ref())?;
        let (observed, draws, rounding) = self.draws(&white)?;
        Ok((observed, ranked_tail(observed, &draws, rounding)))
    }

    /// The statistic of the whole table, against a law learnt from some of its samples.
    fn on_subset<T: Scalar>(&self, table: &Table<T>, some: &Mat<T>) -> Result<(f64, f64), Error> {
        let (whitener, observed) = self.whitened_statistic(table)?;
        let white = product(whitener.as_ref(), some.as_ref())?;
        let (_, draws, rounding) = self.draws(&white)?;
        // The law's mean is a fourth moment, which a subset tends to put too low.
        let fourth: Vec<f64> = squared_norms(&white).iter().map(|norm| norm * norm).collect();
        let (mean, variance) = mean_and_variance(&fourth);
        let unseen = 1.0 - some.ncols() as f64 / table.count as f64;
        let relative = (variance * unseen / some.ncols() as f64).sqrt() / mean;
        let error = relative * mean_and_variance(&draws).0;
        let shift = error * (10.0 * relative).min(1.0);
        let tail = fitted_tail(observed - shift, &draws, error * error);
        Ok((observed, if observed <= rounding { 1.0 } else { tail }))
    }

    /// The whitener and the statistic of the table's covariance.
    fn whitened_statistic<T: Scalar>(&self, table: &Table<T>) -> Result<(Mat<T>, f64), Error> {
        let whitener = whitener(self.pattern, &table.covariance, table.count - 1)?;
        let departure = &table.covariance - self.pattern.average(&table.covariance);
        let white = whitened(&departure, &whitener)?;
        Ok((whitener, table.weight() / 2.0 * white.squared_norm_l2()))
    }

    /// The statistic of whitened samples, its values when each sample is permuted by an element
    /// of its own, and the size of their rounding errors.
    fn draws<T: Scalar>(&self, white: &Mat<T>) -> Result<(f64, Vec<f64>, f64), Error> {
        let (size, count) = (white.nrows(), white.ncols());
        let scatter = product_adjoint(white.as_ref(), white.as_ref())?;
        // The group leaves the average alone, so only the total energy need be recomputed.
        let (total, invariant) =
            (scatter.squared_norm_l2(), self.pattern.average(&scatter).squared_norm_l2());
        let scale = real_dimension::<T>(1) / (2.0 * count as f64);
        let affordable = DRAW_WORK / (size * count * size.min(count)) as f64;
        let wanted = self.options.draws.min(affordable as usize).max(MIN_DRAWS);
        let elements: Vec<Permutation> =
            self.group.random_elements(self.options.seed).take(ELEMENTS).collect();
        let draws = map_indices(wanted, |index| {
            let mut stream = SeededStream::substream(self.options.seed, index as u64 + 1);
            let mut moved = Mat::<T>::zeros(size, count);
            for k in 0..count {
                let (images, sample) =
                    (elements[stream.below(ELEMENTS)].images(), white.col_as_slice(k));
                for (entry, &image) in moved.col_as_slice_mut(k).iter_mut().zip(images) {
                    *entry = sample[image as usize];
                }
            }
            let square = if count < size { adjoint_product } else { product_adjoint };
            Ok(scale * (square(moved.as_ref(), moved.as_ref())?.squared_norm_l2() - invariant))
        });
        let draws = draws.into_iter().collect::<Result<_, Error>>()?;
        Ok((scale * (total - invariant).max(0.0), draws, 1e-11 * scale * total))
    }
}

/// A matrix that commutes with the group and whitens the average of `covariance`.
fn whitener<T: Scalar>(
    pattern: &Commutant,
    covariance: &Mat<T>,
    count: usize,
) -> Result<Mat<T>, Error> {
    let average = pattern.average(covariance);
    let average = stabilized(&average, crowding(pattern, count))?;
    let size = average.nrows();
    let units: Vec<f64> = (0..size).map(|i| average[(i, i)].re().sqrt()).collect();
    let correlation = Mat::from_fn(size, size, |i, j| average[(i, j)] / units[i] / units[j]);
    let (values, vectors) = hermitian_eigen(correlation.as_ref())?.into_parts();
    let roots: Vec<f64> = values.iter().map(|value| value.max(1e-12).sqrt()).collect();
    let scaled = Mat::from_fn(size, size, |i, k| vectors[(i, k)] / roots[k]);
    // Averaging removes the asymmetry that rounding leaves along tiny eigenvalues.
    let root = pattern.average(&product_adjoint(scaled.as_ref(), vectors.as_ref())?);
    Ok(Mat::from_fn(size, size, |i, j| root[(i, j)] / units[j]))
}

fn whitened<T: Scalar>(matrix: &Mat<T>, whitener: &Mat<T>) -> Result<Mat<T>, Error> {
    let half = product(whitener.as_ref(), matrix.as_ref())?;
    Ok(product_adjoint(half.as_ref(), whitener.as_ref())?)
}
