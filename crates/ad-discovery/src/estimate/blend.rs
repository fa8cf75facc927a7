//! The weights of a sum of covariances that best predict held-out rows.
//!
//! The loss is the Gaussian negative log-likelihood, with a Dirichlet prior on the shares that
//! keeps each weight positive and steadies them when rows are few. It is minimised by Newton steps
//! with the average-information matrix, which needs no product of two square matrices.

use ad_linalg::{Cholesky, Mat, Scalar, adjoint_product, gram, product};

use super::matrices::{inner, weighted_sum};
use crate::Error;
use crate::invariance::parallel::map_indices;

/// The prior's exponent on each share, in nats.
const PRIOR: f64 = 0.5;
/// The diagonal term never falls under this, so the sum is definite far beyond rounding.
const LEAST_WEIGHT: f64 = 1e-9;
/// The least gain per held-out number, in nats, that is worth another step.
const LEAST_GAIN: f64 = 2e-6;
const MOST_STEPS: usize = 60;

/// One fold: each term as made from the training rows, and the held-out rows as columns.
pub(super) struct Trial<'a, T> {
    pub(super) terms: Vec<Mat<T>>,
    pub(super) test: &'a Mat<T>,
}

/// A sum of terms, factorised, against the held-out rows.
pub(super) struct Fitted<T> {
    factor: Cholesky<T>,
    whitened: Mat<T>,
}

impl<T: Scalar> Fitted<T> {
    pub(super) fn new(covariance: &Mat<T>, test: &Mat<T>) -> Result<Self, Error> {
        let factor = Cholesky::new(covariance.as_ref())?;
        Ok(Self { whitened: factor.whiten(test.as_ref())?, factor })
    }

    /// The negative log-likelihood of the held-out rows, up to a constant.
    pub(super) fn loss(&self) -> f64 {
        let rows = self.whitened.ncols() as f64;
        half::<T>() * (rows * self.factor.log_determinant() + self.whitened.squared_norm_l2())
    }
}

/// The positive weights, one per term, of least loss over one or more trials, each of whose rows
/// stands for `worth` rows.
pub(super) fn best_weights<T: Scalar>(
    trials: &[Trial<'_, T>],
    worth: f64,
) -> Result<Vec<f64>, Error> {
    let count = trials[0].terms.len();
    let numbers: usize = trials.iter().map(|trial| trial.test.nrows() * trial.test.ncols()).sum();
    let mut point = Point::at(vec![1.0 / count as f64; count], PRIOR / worth, trials)?;
    for _ in 0..MOST_STEPS {
        let Some(next) = point.improved(trials)? else { break };
        let gain = point.loss - next.loss;
        point = next;
        if gain * worth < LEAST_GAIN * numbers as f64 {
            break;
        }
    }
    Ok(point.weights)
}

struct Point<T> {
    weights: Vec<f64>,
    prior: f64,
    folds: Vec<Fitted<T>>,
    loss: f64,
}

impl<T: Scalar> Point<T> {
    fn at(weights: Vec<f64>, prior: f64, trials: &[Trial<'_, T>]) -> Result<Self, Error> {
        let fit = |f: usize| Fitted::new(&weighted_sum(&trials[f].terms, &weights), trials[f].test);
        let folds: Vec<_> = map_indices(trials.len(), fit).into_iter().collect::<Result<_, _>>()?;
        let total: f64 = weights.iter().sum();
        let penalty: f64 = weights.iter().map(|weight| -prior * (weight / total).ln()).sum();
        Ok(Self {
            loss: penalty + folds.iter().map(Fitted::loss).sum::<f64>(),
            weights,
            prior,
            folds,
        })
    }

    /// A point of lower loss along the Newton step, if there is one.
    fn improved(&self, trials: &[Trial<'_, T>]) -> Result<Option<Self>, Error> {
        const MOST_HALVINGS: i32 = 12;
        const LARGEST_CHANGE: f64 = 30.0;
        let step = self.newton_step(trials)?;
        let steepest_fall = step.iter().fold(1.0, |most: f64, change| most.max(-change));
        // The full step is tried with its falls cut short; then one that needs no cutting.
        let safe = (0..MOST_HALVINGS).map(|halvings| 0.5f64.powi(halvings) * 0.9 / steepest_fall);
        let moved = |length: f64| {
            let factor = |change: f64| (1.0 + length * change).clamp(LARGEST_CHANGE.recip(), 1e6);
            let weights = self.weights.iter().zip(&step);
            let weights =
                weights.map(|(weight, &change)| (weight * factor(change)).max(LEAST_WEIGHT));
            Self::at(weights.collect(), self.prior, trials)
                .ok()
                .filter(|next| next.loss < self.loss)
        };
        Ok(std::iter::once(1.0).chain(safe).find_map(moved))
    }

    /// The change of each weight, as a share of that weight.
    fn newton_step(&self, trials: &[Trial<'_, T>]) -> Result<Vec<f64>, Error> {
        let (count, total) = (self.weights.len(), self.weights.iter().sum::<f64>());
        let mut descent = Mat::from_fn(count, 1, |k, _| {
            self.prior * (1.0 - count as f64 * self.weights[k] / total)
        });
        let mut curvature =
            Mat::from_fn(count, count, |k, l| if k == l { self.prior } else { 0.0 });
        for outcome in map_indices(trials.len(), |f| derivatives(&trials[f], &self.folds[f])) {
            let (gradient, information) = outcome?;
            for (k, &weight) in self.weights.iter().enumerate() {
                descent[(k, 0)] -= weight * gradient[k];
                for (l, &other) in self.weights.iter().enumerate() {
                    curvature[(k, l)] += weight * other * information[(k, l)];
                }
            }
        }
        for k in 0..count {
            // Near twins among the terms leave the matrix singular up to rounding.
            curvature[(k, k)] *= 1.0 + 1e-10;
            if self.weights[k] <= LEAST_WEIGHT && descent[(k, 0)] < 0.0 {
                curvature[(k, k)] += 1e6 * descent[(k, 0)].abs();
            }
        }
        let inverse = Cholesky::new(curvature.as_ref())?.inverse();
        Ok(product(inverse.as_ref(), descent.as_ref())?.col_as_slice(0).to_vec())
    }
}

/// The gradient of one fold's loss in the weights, and its average information.
fn derivatives<T: Scalar>(
    trial: &Trial<'_, T>,
    fitted: &Fitted<T>,
) -> Result<(Vec<f64>, Mat<f64>), Error> {
    let (size, rows) = trial.test.shape();
    let whitener = fitted.factor.whiten(Mat::<T>::identity(size, size).as_ref())?;
    let precision = gram(whitener.as_ref());
    let solved = adjoint_product(whitener.as_ref(), fitted.whitened.as_ref())?;
    let (mut gradient, mut responses) = (Vec::new(), Vec::new());
    for term in &trial.terms {
        let image = product(term.as_ref(), solved.as_ref())?;
        gradient
            .push(half::<T>() * (rows as f64 * inner(&precision, term) - inner(&solved, &image)));
        responses.push(product(whitener.as_ref(), image.as_ref())?);
    }
    let mut information = Mat::zeros(gradient.len(), gradient.len());
    for (k, response) in responses.iter().enumerate() {
        for (l, other) in responses[..=k].iter().enumerate() {
            information[(k, l)] = half::<T>() * inner(response, other);
            information[(l, k)] = information[(k, l)];
        }
    }
    Ok((gradient, information))
}

/// The factor on `log det C + xᴴC⁻¹x` in a Gaussian log-density.
fn half<T: Scalar>() -> f64 {
    if T::IS_COMPLEX { 1.0 } else { 0.5 }
}
