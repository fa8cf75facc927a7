//! A model at work on rows.

use ad_linalg::c64;
use ad_transforms::{Plan, PlanOptions, Sample, SimdLevel};

use super::Model;
use crate::Error;

/// Options of [`Model::plan_with_options`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ModelPlanOptions {
    plan: PlanOptions,
    center: bool,
    live_only: bool,
}

impl ModelPlanOptions {
    /// As [`PlanOptions::threads`]: 1 by default, and 0 for all.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { plan: self.plan.threads(threads), ..self }
    }

    /// As [`PlanOptions::max_simd`].
    #[must_use]
    pub fn max_simd(self, level: SimdLevel) -> Self {
        Self { plan: self.plan.max_simd(level), ..self }
    }

    /// Subtracts [`Model::mean`] on the way in, and adds it back wherever the result is a signal:
    /// everywhere but in `forward`, `whiten` and `solve`. Off by default.
    #[must_use]
    pub fn center(self, center: bool) -> Self {
        Self { center, ..self }
    }

    /// Lets `whiten` and `solve` work on the directions that are alive, and give 0 along those whose
    /// eigenvalue is 0, as a pseudo-inverse does. Off by default, which refuses such a model.
    #[must_use]
    pub fn live_only(self, live_only: bool) -> Self {
        Self { live_only, ..self }
    }
}

/// A [`Model`] planned for rows of `S`. Every method works on any number of whole rows, at the cost
/// of one or two transforms, and on error leaves the rows as they were. Those that take scratch
/// run on the calling thread and never allocate.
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
    /// What to subtract.
    mean: Option<Vec<c64>>,
    /// One over each standard deviation of a standardised model.
    reciprocals: Option<Vec<f64>>,
    /// Ready for `whiten` and `solve`, where the eigenvalues allow.
    inverse_roots: Result<Vec<f64>, Error>,
    inverses: Result<Vec<f64>, Error>,
}

impl<S: Sample> ModelPlan<S> {
    pub(super) fn new(model: &Model, options: &ModelPlanOptions) -> Result<Self, Error> {
        let mean = model.mean().filter(|_| options.center).map(<[c64]>::to_vec);
        if options.center && mean.is_none() {
            let (name, expected) = ("center", "it only to a model that was fitted to samples");
            return Err(Error::InvalidArgument { name, value: "set".into(), expected });
        }
        Ok(Self {
            plan: Plan::with_options(model.recipe(), &options.plan)?,
            mean,
            reciprocals: model
                .standard_deviations()
                .map(|all| all.iter().map(|s| s.recip()).collect()),
            inverse_roots: model.gains(options.live_only, |value| value.sqrt().recip()),
            inverses: model.gains(options.live_only, f64::recip),
            model: model.clone(),
        })
    }

    /// The number of values in a row.
    #[expect(clippy::len_without_is_empty, reason = "a plan is never empty")]
    pub fn len(&self) -> usize {
        self.plan.len()
    }

    /// The values of scratch that the `*_with_scratch` calls need, for any number of rows.
    pub fn scratch_len(&self) -> usize {
        self.plan.scratch_len()
    }

    /// Replaces each row `x` by its coefficients `Uᴴx`.
    ///
    /// # Errors
    /// [`Error::Transforms`] unless `rows` holds whole rows.
    pub fn forward(&self, rows: &mut [S]) -> Result<(), Error> {
        self.analyse(rows, None, None)
    }

    /// Undoes [`ModelPlan::forward`].
    ///
    /// # Errors
    /// As [`ModelPlan::forward`].
    pub fn inverse(&self, rows: &mut [S]) -> Result<(), Error> {
        self.synthesise(rows, None)
    }

    /// [`ModelPlan::forward`] out of place.
    ///
    /// # Errors
    /// As [`ModelPlan::forward`]; [`Error::SizeMismatch`] if the lengths differ.
    pub fn forward_into(&self, input: &[S], output: &mut [S]) -> Result<(), Error> {
        self.forward(self.copied(input, output)?)
    }

    /// [`ModelPlan::inverse`] out of place.
    ///
    /// # Errors
    /// As [`ModelPlan::forward_into`].
    pub fn inverse_into(&self, input: &[S], output: &mut [S]) -> Result<(), Error> {
        self.inverse(self.copied(input, output)?)
    }

    /// [`ModelPlan::forward`] with lent scratch, which may hold anything.
    ///
    /// # Errors
    /// As [`ModelPlan::forward`], also for less than [`ModelPlan::scratch_len`].
    pub fn forward_with_scratch(&self, rows: &mut [S], scratch: &mut [S]) -> Result<(), Error> {
        self.analyse(rows, None, Some(scratch))
    }

    /// [`ModelPlan::inverse`] with lent scratch.
    ///
    /// # Errors
    /// As [`ModelPlan::forward_with_scratch`].
    pub fn inverse_with_scratch(&self, rows: &mut [S], scratch: &mut [S]) -> Result<(), Error> {
        self.synthesise(rows, Some(scratch))
    }

    /// Multiplies coefficient `k` of each row by `gains[k]`, and transforms back.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] unless each coefficient has a gain; those of [`ModelPlan::forward`].
    pub fn filter(&self, rows: &mut [S], gains: &[f64]) -> Result<(), Error> {
        Error::check_size("the list of gains", gains.len(), self.len())?;
        self.analyse(rows, Some(gains), None)?;
        self.inverse(rows)
    }

    /// Replaces each row by `Λ^(−1/2)·Uᴴx`: coefficients of variance 1.
    ///
    /// # Errors
    /// [`Error::NoEigenvalues`]; [`Error::Singular`] unless the covariance is positive definite;
    /// those of [`ModelPlan::forward`].
    pub fn whiten(&self, rows: &mut [S]) -> Result<(), Error> {
        self.analyse(rows, Some(self.inverse_roots.as_ref().map_err(Error::clone)?), None)
    }

    /// [`ModelPlan::whiten`] with lent scratch.
    ///
    /// # Errors
    /// As [`ModelPlan::whiten`] and [`ModelPlan::forward_with_scratch`].
    pub fn whiten_with_scratch(&self, rows: &mut [S], scratch: &mut [S]) -> Result<(), Error> {
        self.analyse(rows, Some(self.inverse_roots.as_ref().map_err(Error::clone)?), Some(scratch))
    }

    /// Replaces each row `b` by the `x` with `Rx = b`, where `R` is the model's covariance.
    ///
    /// # Errors
    /// [`Error::NoEigenvalues`]; [`Error::Singular`] if an eigenvalue is zero; those of
    /// [`ModelPlan::forward`].
    pub fn solve(&self, rows: &mut [S]) -> Result<(), Error> {
        self.solved(rows, None)
    }

    /// [`ModelPlan::solve`] with lent scratch.
    ///
    /// # Errors
    /// As [`ModelPlan::solve`] and [`ModelPlan::forward_with_scratch`].
    pub fn solve_with_scratch(&self, rows: &mut [S], scratch: &mut [S]) -> Result<(), Error> {
        self.solved(rows, Some(scratch))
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

    fn analyse(
        &self,
        rows: &mut [S],
        gains: Option<&[f64]>,
        scratch: Option<&mut [S]>,
    ) -> Result<(), Error> {
        self.check(rows, scratch.as_deref())?;
        self.each(rows, self.mean.as_deref(), |x, mean| x.shifted(-mean));
        self.each(rows, self.reciprocals.as_deref(), S::scaled);
        match scratch {
            Some(scratch) => self.plan.forward_with_scratch(rows, scratch)?,
            None => self.plan.forward(rows)?,
        }
        self.each(rows, gains, S::scaled);
        Ok(())
    }

    fn synthesise(&self, rows: &mut [S], scratch: Option<&mut [S]>) -> Result<(), Error> {
        self.back(rows, self.model.standard_deviations(), scratch)?;
        self.each(rows, self.mean.as_deref(), S::shifted);
        Ok(())
    }

    fn solved(&self, rows: &mut [S], mut scratch: Option<&mut [S]>) -> Result<(), Error> {
        let gains = self.inverses.as_ref().map_err(Error::clone)?;
        self.analyse(rows, Some(gains), scratch.as_deref_mut())?;
        self.back(rows, self.reciprocals.as_deref(), scratch)
    }

    fn back(
        &self,
        rows: &mut [S],
        units: Option<&[f64]>,
        scratch: Option<&mut [S]>,
    ) -> Result<(), Error> {
        match scratch {
            Some(scratch) => self.plan.inverse_with_scratch(rows, scratch)?,
            None => self.plan.inverse(rows)?,
        }
        self.each(rows, units, S::scaled);
        Ok(())
    }

    fn copied<'a>(&self, input: &[S], output: &'a mut [S]) -> Result<&'a mut [S], Error> {
        Error::check_size("the output", output.len(), input.len())?;
        self.check(input, None)?;
        output.copy_from_slice(input);
        Ok(output)
    }

    /// What the plan would refuse, before any row is changed.
    fn check(&self, rows: &[S], scratch: Option<&[S]>) -> Result<(), ad_transforms::Error> {
        let (values, len, needed) = (rows.len(), self.len(), self.scratch_len());
        match scratch.map(<[S]>::len) {
            _ if !values.is_multiple_of(len) => {
                Err(ad_transforms::Error::PartialRow { values, len })
            }
            Some(found) if found < needed => {
                Err(ad_transforms::Error::ScratchTooShort { needed, found })
            }
            _ => Ok(()),
        }
    }

    fn each<V: Copy>(&self, rows: &mut [S], columns: Option<&[V]>, change: impl Fn(S, V) -> S) {
        let Some(columns) = columns else { return };
        for row in rows.chunks_mut(self.len()) {
            row.iter_mut().zip(columns).for_each(|(value, &own)| *value = change(*value, own));
        }
    }
}
