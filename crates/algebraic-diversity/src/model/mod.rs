//! A matched transform, ready to save or run.

#[cfg(feature = "serde")]
mod file;
#[cfg(feature = "serde")]
mod lists;
mod plan;

use std::sync::Arc;

use ad_groups::Group;
use ad_linalg::{MatRef, Scalar, c64, check_hermitian};
use ad_transforms::{Recipe, Sample};

use crate::compile::{Compiled, Transform, check_range};
use crate::{Error, HERMITIAN_TOLERANCE, Label};
#[cfg(feature = "front")]
pub(crate) use file::{cycles_of, has_short_generators};
pub use plan::{ModelPlan, ModelPlanOptions};

/// A unitary transform `U` with its group and, if it was fitted, the eigenvalues `Λ` of the
/// covariance `UΛUᴴ`. Eigenvalues and labels are in the order of the coefficients.
///
/// ```
/// use algebraic_diversity::Model;
///
/// let model = Model::from_group(&"Z4 x Z6".parse()?)?;
/// assert_eq!(model.recipe().to_string(), "dft(4) ⊗ dft(6)");
/// assert_eq!(model.labels()[8].frequency(), [1, 2]);
/// # Ok::<(), algebraic_diversity::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    name: String,
    recipe: Recipe,
    group: Group,
    labels: Arc<Vec<Label>>,
    eigenvalues: Option<Vec<f64>>,
    shape: Option<Vec<usize>>,
    standard_deviations: Option<Vec<f64>>,
    variable_names: Option<Vec<String>>,
    mean: Option<Vec<c64>>,
}

impl Model {
    /// The transform that a group dictates for Hermitian matrices. It is real where the group
    /// allows. If a component occurs more than once, it leaves blocks that only data can finish.
    ///
    /// # Errors
    /// [`Error::Discovery`] past [`MAX_VARIABLES`](crate::MAX_VARIABLES) points.
    pub fn from_group(group: &Group) -> Result<Self, Error> {
        Ok(Self::new(Compiled::<c64>::new(group, None)?.adapted()?, group.clone(), None))
    }

    /// The real orthogonal transform that a group dictates for real symmetric matrices: Hartley
    /// where [`Model::from_group`] has the DFT.
    ///
    /// # Errors
    /// As [`Model::from_group`].
    pub fn real_from_group(group: &Group) -> Result<Self, Error> {
        Ok(Self::new(Compiled::<f64>::new(group, None)?.adapted()?, group.clone(), None))
    }

    /// The eigendecomposition of a Hermitian matrix averaged over a known group, by the group's
    /// fast transform. A real matrix gets a real transform.
    ///
    /// # Errors
    /// [`Error::Linalg`] unless the matrix is finite and Hermitian, [`Error::SizeMismatch`] unless
    /// its size is the group's degree, and those of [`Model::from_group`].
    pub fn from_covariance<T: Scalar>(
        group: &Group,
        covariance: MatRef<'_, T>,
    ) -> Result<Self, Error> {
        check_hermitian(covariance, HERMITIAN_TOLERANCE)?;
        check_range(covariance)?;
        Error::check_size("the matrix", covariance.nrows(), group.degree())?;
        let (transform, eigenvalues) =
            Compiled::new(group, Some(covariance))?.complete(covariance)?;
        Ok(Self::new(transform, group.clone(), Some(eigenvalues)))
    }

    pub(crate) fn new(transform: Transform, group: Group, eigenvalues: Option<Vec<f64>>) -> Self {
        let Transform { name, recipe, labels, shape, .. } = transform;
        let (standard_deviations, variable_names, mean) = (None, None, None);
        Self {
            name,
            recipe,
            group,
            labels: labels.into(),
            eigenvalues,
            shape,
            standard_deviations,
            variable_names,
            mean,
        }
    }

    pub(crate) fn standardized_by(self, deviations: Vec<f64>) -> Self {
        Self { standard_deviations: Some(deviations), ..self }
    }

    /// The model with a name for each variable.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] unless there are [`Model::len`] names.
    pub fn with_variable_names(self, names: Vec<String>) -> Result<Self, Error> {
        Error::check_size("the list of names", names.len(), self.len())?;
        Ok(Self { variable_names: Some(names), ..self })
    }

    /// The model with the mean of its variables, for [`ModelPlanOptions::center`].
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] unless there are [`Model::len`] values; [`Error::Linalg`] unless they
    /// are finite.
    pub fn with_mean<T: Scalar>(self, mean: &[T]) -> Result<Self, Error> {
        Error::check_size("the mean", mean.len(), self.len())?;
        ad_linalg::check_finite(MatRef::from_row_major_slice(mean, 1, mean.len()))?;
        Ok(Self { mean: Some(mean.iter().map(|x| x.to_c64()).collect()), ..self })
    }

    /// The mean of each variable, in its own units; a model fitted to samples keeps it.
    pub fn mean(&self) -> Option<&[c64]> {
        self.mean.as_deref()
    }

    /// The number of variables, which is also the number of coefficients.
    #[expect(clippy::len_without_is_empty, reason = "a model is never empty")]
    pub fn len(&self) -> usize {
        self.recipe.len()
    }

    /// A short lower-case name that holds the names of the kernels, such as `dct2 8x8`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The recipe of `U`.
    pub fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    /// The symmetry that was found or given.
    pub fn group(&self) -> &Group {
        &self.group
    }

    /// The meaning of each coefficient.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// The variance of each coefficient; `None` for a model made from a group alone.
    pub fn eigenvalues(&self) -> Option<&[f64]> {
        self.eigenvalues.as_deref()
    }

    /// The sides of the grid, slowest first, if the transform reads the variables as one in their
    /// own order.
    pub fn shape(&self) -> Option<&[usize]> {
        self.shape.as_deref()
    }

    /// What a standardised model divides each variable by before `Uᴴ`.
    pub fn standard_deviations(&self) -> Option<&[f64]> {
        self.standard_deviations.as_deref()
    }

    /// The names of the variables, if they have any.
    pub fn variable_names(&self) -> Option<&[String]> {
        self.variable_names.as_deref()
    }

    /// The natural logarithm of the determinant of the model's covariance, in the variables' own
    /// units.
    ///
    /// # Errors
    /// [`Error::NoEigenvalues`]; [`Error::Singular`] unless the covariance is positive definite.
    pub fn log_determinant(&self) -> Result<f64, Error> {
        let units: f64 = self.standard_deviations.iter().flatten().map(|s| 2.0 * s.ln()).sum();
        Ok(units + self.gains(false, f64::ln)?.iter().sum::<f64>())
    }

    /// The `count` coefficients with the largest eigenvalues, largest first.
    ///
    /// # Errors
    /// [`Error::NoEigenvalues`]; [`Error::InvalidArgument`] if there are fewer coefficients.
    pub fn strongest(&self, count: usize) -> Result<Vec<usize>, Error> {
        let eigenvalues = self.eigenvalues().ok_or(Error::NoEigenvalues)?;
        if count > self.len() {
            let (name, expected) = ("the number to keep", "at most the number of coefficients");
            return Err(Error::InvalidArgument { name, value: count.to_string(), expected });
        }
        let mut indices: Vec<usize> = (0..self.len()).collect();
        indices.sort_by(|&a, &b| eigenvalues[b].total_cmp(&eigenvalues[a]));
        indices.truncate(count);
        Ok(indices)
    }

    /// Plans the transform for rows of `f32`, `f64` or their complex types.
    ///
    /// # Errors
    /// [`Error::Transforms`] if `S` is real and the transform is not.
    pub fn plan<S: Sample>(&self) -> Result<ModelPlan<S>, Error> {
        self.plan_with_options(&ModelPlanOptions::default())
    }

    /// [`Model::plan`] with threads, or with the mean taken off.
    ///
    /// # Errors
    /// As [`Model::plan`]; [`Error::InvalidArgument`] if asked to centre without a mean.
    pub fn plan_with_options<S: Sample>(
        &self,
        options: &ModelPlanOptions,
    ) -> Result<ModelPlan<S>, Error> {
        ModelPlan::new(self, options)
    }

    /// A function of each eigenvalue, which must lie in its domain. One that is only rounding is
    /// refused, or if `live_only` gets 0.
    fn gains(&self, live_only: bool, gain: impl Fn(f64) -> f64) -> Result<Vec<f64>, Error> {
        let eigenvalues = self.eigenvalues().ok_or(Error::NoEigenvalues)?;
        let rounding = self.len().max(16) as f64
            * f64::EPSILON
            * eigenvalues.iter().fold(0.0, |most, v| v.abs().max(most));
        let checked = |(index, &value): (usize, &f64)| match gain(value) {
            gain if value.abs() > rounding && gain.is_finite() => Ok(gain),
            _ if live_only && value.abs() <= rounding => Ok(0.0),
            _ => Err(Error::Singular { index, value }),
        };
        eigenvalues.iter().enumerate().map(checked).collect()
    }
}
