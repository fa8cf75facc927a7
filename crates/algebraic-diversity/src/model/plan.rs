//! A model at work on rows.

use ad_transforms::{Plan, Sample};

use super::Model;
use crate::Error;

/// A [`Model`] planned for rows of `S`. Every method works in place on one or more whole rows,
/// at the cost of one or two transforms, subtracts no mean, and on error leaves the rows as they were.
///
/// A standardised model divides by its standard deviations on the way in, so that rows stay in
/// the variables' own units.
///
/// ```
/// use algebraic_diversity::{Group, Mat, Model};
///
/// let covariance = Mat::from_fn(4, 4, |i, j| if i == j { 2.0 } else { 1.0 });
/// let model = Model::from_covariance(&Group::symmetric(4)?, covariance.as_ref())?;
/// let mut row = [2.0, 1.0, 1.0, 1.0];
/// model.plan::<f64>()?.solve(&mut row)?;
/// assert!((row[0] - 1.0).abs() < 1e-14 && row[1].abs() < 1e-14);
/// # Ok::<(), algebraic_diversity::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ModelPlan<S> {
    plan: Plan<S>,
    model: Model,
    /// One over each standard deviation of a standardised model.
    reciprocals: Option<Vec<f64>>,
    /// Ready for `whiten` and `solve`, where the eigenvalues allow.
    inverse_roots: Option<Vec<f64>>,
    inverses: Option<Vec<f64>>,
}

fn inverse_root(eigenvalue: f64) -> f64 {
    eigenvalue.sqrt().recip()
}

impl<S: Sample> ModelPlan<S> {
    pub(super) fn new(model: &Model) -> Result<Self, Error> {
        Ok(Self {
            plan: Plan::new(model.recipe())?,
            reciprocals: model
                .standard_deviations()
                .map(|all| all.iter().map(|s| s.recip()).collect()),
            inverse_roots: model.gains(inverse_root).ok(),
            inverses: model.gains(f64::recip).ok(),
            model: model.clone(),
        })
    }

    /// The number of values in a row.
    #[expect(clippy::len_without_is_empty, reason = "a plan is never empty")]
    pub fn len(&self) -> usize {
        self.plan.len()
    }

    /// Replaces each row `x` by its coefficients `Uᴴx`.
    ///
    /// # Errors
    /// [`Error::Transforms`] unless `rows` holds one or more whole rows.
    pub fn forward(&self, rows: &mut [S]) -> Result<(), Error> {
        self.scale(rows, self.reciprocals.as_deref());
        Ok(self.plan.forward(rows)?)
    }

    /// Undoes [`ModelPlan::forward`].
    ///
    /// # Errors
    /// As [`ModelPlan::forward`].
    pub fn inverse(&self, rows: &mut [S]) -> Result<(), Error> {
        self.plan.inverse(rows)?;
        self.scale(rows, self.model.standard_deviations());
        Ok(())
    }

    /// Multiplies coefficient `k` of each row by `gains[k]`, and transforms back.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] unless each coefficient has a gain; those of [`ModelPlan::forward`].
    pub fn filter(&self, rows: &mut [S], gains: &[f64]) -> Result<(), Error> {
        Error::check_size("the list of gains", gains.len(), self.len())?;
        self.forward(rows)?;
        self.scale(rows, Some(gains));
        self.inverse(rows)
    }

    /// Replaces each row by `Λ^(−1/2)·Uᴴx`: coefficients of variance 1.
    ///
    /// # Errors
    /// [`Error::NoEigenvalues`]; [`Error::Singular`] unless the covariance is positive definite;
    /// those of [`ModelPlan::forward`].
    pub fn whiten(&self, rows: &mut [S]) -> Result<(), Error> {
        let Some(gains) = &self.inverse_roots else {
            return self.model.gains(inverse_root).map(drop);
        };
        self.forward(rows)?;
        self.scale(rows, Some(gains));
        Ok(())
    }

    /// Replaces each row `b` by the `x` with `Rx = b`, where `R` is the model's covariance.
    ///
    /// # Errors
    /// [`Error::NoEigenvalues`]; [`Error::Singular`] if an eigenvalue is zero; those of
    /// [`ModelPlan::forward`].
    pub fn solve(&self, rows: &mut [S]) -> Result<(), Error> {
        let Some(gains) = &self.inverses else { return self.model.gains(f64::recip).map(drop) };
        self.forward(rows)?;
        self.scale(rows, Some(gains));
        self.plan.inverse(rows)?;
        self.scale(rows, self.reciprocals.as_deref());
        Ok(())
    }

    /// Replaces each row by its part along the [`Model::strongest`] `count` basis vectors.
    ///
    /// # Errors
    /// Those of [`Model::strongest`] and [`ModelPlan::forward`].
    pub fn keep_strongest(&self, rows: &mut [S], count: usize) -> Result<(), Error> {
        let mut gains = vec![0.0; self.len()];
        self.model.strongest(count)?.into_iter().for_each(|index| gains[index] = 1.0);
        self.filter(rows, &gains)
    }

    /// Leaves a partial batch alone, for the plan to refuse.
    fn scale(&self, rows: &mut [S], factors: Option<&[f64]>) {
        let Some(factors) = factors.filter(|_| rows.len().is_multiple_of(self.len())) else {
            return;
        };
        for row in rows.chunks_mut(self.len()) {
            row.iter_mut().zip(factors).for_each(|(value, &factor)| *value = value.scaled(factor));
        }
    }
}
