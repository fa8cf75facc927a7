//! The matrix under study, and the cost of explaining it by a group.

use std::cmp::Ordering;

use ad_groups::Permutation;
use ad_linalg::{Cholesky, Mat, Scalar, hermitian_eigenvalues};
use ad_rep::Commutant;

use super::BlindOptions;
use crate::invariance::Table;
use crate::invariance::ridge::{crowding, stabilized};
use crate::invariance::rows::{kurtosis, mean_and_variance, real_dimension, squared_lengths, tame};
use crate::samples::second_moment;
use crate::{Error, delta};

/// Relative distances under this are rounding.
pub(super) const ROUNDING: f64 = 1e-12;
/// An approximation is useful if the share of the structure that it loses is under this multiple
/// of the share of the parameters that it saves.
const USEFUL_LOSS: f64 = 0.2;
/// It must also be a better estimate than the sample covariance up to this many rows per variable.
const USEFUL_ROWS: f64 = 8.0;

/// What a climb minimises.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Goal {
    /// The description length of the samples.
    Evidence,
    /// The misfit, plus this price for each parameter.
    Price(f64),
}

/// How well the average over a group matches the matrix.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fit {
    pub(super) parameters: usize,
    orbits: usize,
    /// The likelihood-ratio statistic, or under a bound the squared relative distance.
    /// Infinite for a group that is out of the question.
    pub(super) misfit: f64,
    /// Twice the log-likelihood that unequal variances gain over equal ones.
    variance_gain: f64,
    /// Twice the log-likelihood that the correlations gain over none.
    correlation_gain: f64,
}

impl Fit {
    /// Fewer parameters first, and then less misfit.
    pub(super) fn by_size(&self, other: &Self) -> Ordering {
        self.parameters.cmp(&other.parameters).then(self.misfit.total_cmp(&other.misfit))
    }
}

enum Measure<T> {
    Likelihood { weight: f64, log_determinant: f64 },
    Distance { matrix: Mat<T>, energy: f64, tolerance: f64, delta_threshold: Option<f64> },
}

pub(super) struct Problem<T> {
    /// Positive definite, and exactly as symmetric as the input.
    pub(super) definite: Mat<T>,
    pub(super) trivial: Commutant,
    measure: Measure<T>,
}

impl<T: Scalar> Problem<T> {
    /// Groups are judged by the Gaussian likelihood of the tamed samples.
    pub(super) fn of_table(table: &Table<T>) -> Result<Self, Error> {
        let size = table.covariance.nrows();
        let trivial = Commutant::trivial::<T>(size);
        let (scatter, noise) = if let Some(samples) = table.all_samples() {
            let tamed = tame(samples, &trivial, table.is_standardized)?;
            (second_moment(tamed.columns.transpose()), tamed.noise)
        } else if let Some(some) = &table.samples {
            let lengths = squared_lengths(some, &trivial)?;
            (table.covariance.clone(), kurtosis(&lengths, real_dimension::<T>(size)))
        } else {
            (table.covariance.clone(), 1.0)
        };
        // A ridge hides misfit, so it is kept slight until the covariance is close to singular.
        let definite = stabilized(&scatter, crowding(&trivial, table.count - 1).powi(2))?;
        let log_determinant = Cholesky::new(definite.as_ref())?.log_determinant();
        let weight = table.weight() / noise;
        Ok(Self { definite, trivial, measure: Measure::Likelihood { weight, log_determinant } })
    }

    /// Groups are judged by their distance from a Hermitian `matrix` with entries near 1.
    pub(super) fn of_matrix(matrix: &Mat<T>, options: &BlindOptions) -> Result<Self, Error> {
        let (size, definite) = (matrix.nrows(), shifted(matrix.clone())?);
        let measure = Measure::Distance {
            matrix: matrix.clone(),
            energy: matrix.squared_norm_l2().max(f64::MIN_POSITIVE),
            tolerance: options.tolerance.map_or(1.0, |tolerance| tolerance.max(ROUNDING)),
            delta_threshold: options.delta_threshold.map(|threshold| threshold.max(ROUNDING)),
        };
        Ok(Self { definite, trivial: Commutant::trivial::<T>(size), measure })
    }

    pub(super) fn degree(&self) -> usize {
        self.trivial.degree()
    }

    /// Twice the log-likelihood per unit of log-determinant; `None` under a bound.
    pub(super) fn weight(&self) -> Option<f64> {
        match self.measure {
            Measure::Likelihood { weight, .. } => Some(weight),
            Measure::Distance { .. } => None,
        }
    }

    /// Whether each generator passes the δ threshold, if there is one.
    pub(super) fn admits(&self, generators: &[Permutation]) -> bool {
        let Measure::Distance { matrix, delta_threshold: Some(threshold), .. } = &self.measure
        else {
            return true;
        };
        generators.iter().all(|g| delta(g, matrix.as_ref()).is_ok_and(|value| value < *threshold))
    }

    pub(super) fn fit(&self, pattern: &Commutant) -> Fit {
        let mut fit = Fit {
            parameters: pattern.dimension(),
            orbits: pattern.orbits().len(),
            misfit: f64::INFINITY,
            variance_gain: 0.0,
            correlation_gain: 0.0,
        };
        match &self.measure {
            Measure::Distance { matrix, energy: total, tolerance, .. } => {
                let squared = (matrix - pattern.average(matrix)).squared_norm_l2() / total;
                if squared.sqrt() <= *tolerance {
                    fit.misfit = squared;
                }
            }
            Measure::Likelihood { weight, log_determinant } => {
                let average = pattern.average(&self.definite);
                if let Ok(factor) = Cholesky::new(average.as_ref()) {
                    let size = self.degree() as f64;
                    let variances = || (0..self.degree()).map(|i| average[(i, i)].re());
                    let diagonal: f64 = variances().map(f64::ln).sum();
                    let scalar = size * (variances().sum::<f64>() / size).ln();
                    let whole = factor.log_determinant();
                    fit.misfit = weight * (whole - log_determinant).max(0.0);
                    fit.variance_gain = weight * (scalar - diagonal);
                    fit.correlation_gain = weight * (diagonal - whole);
                }
            }
        }
        fit
    }

    /// The multiplications that one call of [`fit`](Self::fit) counts for.
    pub(super) fn work_of_fit(&self) -> u64 {
        let size = self.degree() as u64;
        real_dimension::<T>(1) as u64 * size * size * (size / 16 + 40)
    }

    /// The cost of a group, short of the charge for naming it.
    pub(super) fn cost(&self, fit: &Fit, goal: Goal) -> f64 {
        match goal {
            _ if fit.misfit.is_infinite() => f64::INFINITY,
            Goal::Price(price) => fit.misfit + price * fit.parameters as f64,
            Goal::Evidence => {
                let least_spread = (self.weight().unwrap_or(0.0).sqrt() / 2.0).max(4.0);
                description_length(fit.variance_gain, fit.orbits - 1, least_spread)
                    + description_length(
                        fit.correlation_gain,
                        fit.parameters - fit.orbits,
                        least_spread,
                    )
            }
        }
    }

    /// The price of a parameter at which a useful approximation costs less than no symmetry.
    pub(super) fn useful_price(&self, trivial: &Fit) -> f64 {
        let per_parameter = trivial.correlation_gain / trivial.parameters as f64;
        let rows = self.weight().unwrap_or(0.0) / real_dimension::<T>(self.degree());
        1.0 + (USEFUL_LOSS * (per_parameter - 1.0)).clamp(0.0, rows / USEFUL_ROWS)
    }

    /// The price of a parameter at which saving them all would use up the tolerance.
    pub(super) fn tolerance_price(&self) -> f64 {
        let Measure::Distance { tolerance, .. } = self.measure else { return 1.0 };
        tolerance.min(1.0).powi(2) / self.trivial.dimension() as f64
    }
}

/// A Hermitian `matrix` plus enough of the identity to make it well conditioned.
fn shifted<T: Scalar>(mut matrix: Mat<T>) -> Result<Mat<T>, Error> {
    let values = hermitian_eigenvalues(matrix.as_ref())?;
    let shift = (0.3 * mean_and_variance(&values).1.sqrt()).max(1e-6) - values[values.len() - 1];
    (0..values.len()).for_each(|i| matrix[(i, i)] += T::from_real(shift));
    Ok(matrix)
}

/// `−2·log` of the Bayes factor of `parameters` that gain `gain`, under a Gaussian prior.
///
/// The prior is as wide as the estimates themselves suggest, but their variance is at least
/// `least_spread` times that of the noise. Weak structure thus makes parameters cheap, where a
/// fixed `log n` each would trade real but weak differences for a false symmetry.
fn description_length(gain: f64, parameters: usize, least_spread: f64) -> f64 {
    if parameters == 0 {
        return 0.0;
    }
    let spread = (gain / parameters as f64).max(least_spread);
    parameters as f64 * spread.ln() - gain * (1.0 - 1.0 / spread)
}
