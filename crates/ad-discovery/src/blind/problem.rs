//! The matrix under study, and the cost of explaining it by a group.

use ad_groups::Permutation;
use ad_linalg::{Cholesky, Mat, Scalar, hermitian_eigenvalues};

use super::BlindOptions;
use super::evidence::{Evidence, Fit};
use crate::invariance::hypothesis::doubled;
use crate::invariance::rows::{mean_and_variance, real_dimension};
use crate::invariance::{Hypothesis, Table};
use crate::{Error, delta};

/// Relative distances under this are rounding.
pub(super) const ROUNDING: f64 = 1e-12;

/// What a climb minimises.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Goal {
    /// The cost of the samples, with what each group leaves taken at its own level.
    Evidence,
    /// The same with one level for all, in units of the noise.
    Level(f64),
    /// The misfit, plus this price for each parameter.
    Price(f64),
}

enum Measure<T> {
    Likelihood { evidence: Evidence, log_determinant: f64 },
    Distance { matrix: Mat<T>, energy: f64, tolerance: f64, delta_threshold: Option<f64> },
}

pub(super) struct Problem<T> {
    /// Positive definite, and exactly as symmetric as the input.
    pub(super) definite: Mat<T>,
    pub(super) trivial: Hypothesis,
    measure: Measure<T>,
}

impl<T: Scalar> Problem<T> {
    /// Groups are judged by the Gaussian likelihood of the tamed samples.
    pub(super) fn of_table(table: &Table<T>, options: &BlindOptions) -> Result<Self, Error> {
        let trivial = Hypothesis::trivial::<T>(table.covariance.nrows(), options.is_signed);
        let (definite, noise) = table.scatter(&trivial)?;
        let log_determinant = Cholesky::new(definite.as_ref())?.log_determinant();
        let evidence = Evidence::new(table, &trivial, noise);
        Ok(Self { definite, trivial, measure: Measure::Likelihood { evidence, log_determinant } })
    }

    /// Groups are judged by their distance from a Hermitian `matrix` with entries near 1.
    pub(super) fn of_matrix(matrix: &Mat<T>, options: &BlindOptions) -> Result<Self, Error> {
        let trivial = Hypothesis::trivial::<T>(matrix.nrows(), options.is_signed);
        let measure = Measure::Distance {
            matrix: matrix.clone(),
            energy: matrix.squared_norm_l2().max(f64::MIN_POSITIVE),
            tolerance: options.tolerance.map_or(1.0, |tolerance| tolerance.max(ROUNDING)),
            delta_threshold: options.delta_threshold.map(|threshold| threshold.max(ROUNDING)),
        };
        Ok(Self { definite: shifted(matrix.clone())?, trivial, measure })
    }

    pub(super) fn degree(&self) -> usize {
        self.trivial.degree()
    }

    /// Whether the columns are so many that each round of proposals takes seconds.
    pub(super) fn is_wide(&self) -> bool {
        self.degree() > 400
    }

    /// The model of the samples; `None` under a bound.
    pub(super) fn evidence(&self) -> Option<&Evidence> {
        match &self.measure {
            Measure::Likelihood { evidence, .. } => Some(evidence),
            Measure::Distance { .. } => None,
        }
    }

    /// Whether each generator passes the δ threshold, if there is one.
    pub(super) fn admits(&self, generators: &[Permutation]) -> bool {
        let Measure::Distance { matrix, delta_threshold: Some(threshold), .. } = &self.measure
        else {
            return true;
        };
        largest_delta(generators, matrix).is_ok_and(|delta| delta < *threshold)
    }

    pub(super) fn fit(&self, hypothesis: &Hypothesis) -> Fit {
        let mut fit = Fit {
            parameters: hypothesis.dimension(),
            orbits: hypothesis.plain().orbits().len(),
            misfit: f64::INFINITY,
            variance_gain: 0.0,
            correlation_gain: 0.0,
        };
        match &self.measure {
            Measure::Distance { matrix, energy, tolerance, .. } => {
                let squared = (matrix - hypothesis.average(matrix)).squared_norm_l2() / energy;
                if squared.sqrt() <= *tolerance {
                    fit.misfit = squared;
                }
            }
            Measure::Likelihood { evidence: Evidence { weight, .. }, log_determinant } => {
                let average = hypothesis.average(&self.definite);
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

    /// The cost of a group as the only rung of its ladder, short of the charge for naming it.
    pub(super) fn cost(&self, fit: &Fit, goal: Goal) -> f64 {
        let at = |model: &Evidence, level| model.kept(fit, level) + model.left(fit, level);
        match (goal, self.evidence()) {
            _ if fit.misfit.is_infinite() => f64::INFINITY,
            (Goal::Price(price), _) => fit.misfit + price * fit.parameters as f64,
            (Goal::Level(level), Some(model)) => at(model, level),
            (Goal::Evidence, Some(model)) => at(model, 1.0).min(at(model, model.level(fit))),
            (_, None) => fit.misfit,
        }
    }

    /// The price of a parameter at which saving them all would use up the tolerance.
    pub(super) fn tolerance_price(&self) -> f64 {
        let Measure::Distance { tolerance, .. } = self.measure else { return 1.0 };
        tolerance.min(1.0).powi(2) / self.trivial.dimension() as f64
    }
}

/// The largest δ of generators, which may be signed.
pub(super) fn largest_delta<T: Scalar>(
    generators: &[Permutation],
    matrix: &Mat<T>,
) -> Result<f64, Error> {
    let of = |g: &Permutation| match g.degree() == matrix.nrows() {
        true => delta(g, matrix.as_ref()),
        false => Ok(delta(g, doubled(matrix).as_ref())? * std::f64::consts::SQRT_2),
    };
    generators.iter().try_fold(0.0, |most, g| Ok(of(g)?.max(most)))
}

/// A Hermitian `matrix` plus enough of the identity to make it well conditioned.
fn shifted<T: Scalar>(mut matrix: Mat<T>) -> Result<Mat<T>, Error> {
    let values = hermitian_eigenvalues(matrix.as_ref())?;
    let shift = (0.3 * mean_and_variance(&values).1.sqrt()).max(1e-6) - values[values.len() - 1];
    (0..values.len()).for_each(|i| matrix[(i, i)] += T::from_real(shift));
    Ok(matrix)
}
