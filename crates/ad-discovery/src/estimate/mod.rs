//! A covariance estimate that uses whatever symmetry the samples bear out.
//!
//! Real symmetry is approximate, so the estimate is a sum with positive weights: of the sample
//! covariance, its projections on the classes that suit it best, and a diagonal and a scalar
//! matrix. The weights maximise the Gaussian likelihood of held-out rows.
//!
//! ```
//! use ad_discovery::Samples;
//! use ad_discovery::estimate::{EstimateOptions, covariance};
//! use ad_discovery::linalg::{Cholesky, Mat};
//!
//! // Ten rows of sixteen columns: the sample covariance has no inverse.
//! let mut stream = ad_discovery::groups::SeededStream::new(1);
//! let noise = Mat::from_fn(10, 17, |_, _| stream.unit());
//! let rows = Mat::from_fn(10, 16, |i, j| noise[(i, j)] + noise[(i, j + 1)]);
//!
//! let estimate = covariance(&Samples::from_rows(rows.as_ref())?, &EstimateOptions::default())?;
//! assert!(Cholesky::new(estimate.covariance()).is_ok());
//! let total: f64 = estimate.terms().iter().map(|term| term.weight()).sum();
//! assert!((total - 1.0).abs() < 1e-12);
//! # Ok::<(), ad_discovery::Error>(())
//! ```

mod blend;
mod class;
mod discover;
mod factors;
mod gaps;
pub(crate) mod matrices;
mod orders;
mod result;
mod select;
mod sparse;
mod spectrum;
mod stationary;
mod tails;
mod target;
mod ties;
mod tree;
mod validation;

use ad_groups::Group;
use ad_linalg::{Mat, MatRef, Scalar, hermitian_part};

use crate::error::check_size;
use crate::library::Library;
use crate::{Error, Samples};
pub use result::{Estimate, Term};
use validation::Validation;

/// The most variables that an estimate takes. Its time grows as their cube.
pub const MAX_VARIABLES: usize = 4096;

/// Options of [`covariance`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct EstimateOptions {
    group: Option<Group>,
    library: Option<Library>,
    seed: u64,
    work_limit: Option<u64>,
}

impl EstimateOptions {
    /// A group that is known to be a symmetry. The estimate is then exactly invariant under it.
    ///
    /// A group that may hold only roughly belongs in the [`library`](Self::library) instead.
    #[must_use]
    pub fn group(mut self, group: Group) -> Self {
        self.group = Some(group);
        self
    }

    /// The classes to choose from, in place of [`Library::standard`].
    #[must_use]
    pub fn library(mut self, library: Library) -> Self {
        self.library = Some(library);
        self
    }

    /// Seeds the blind search for a group. The default is 0.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// The [work limit](crate::blind::BlindOptions::work_limit) of each of up to six blind
    /// searches: 10⁹ by default. With 0 there is no search.
    #[must_use]
    pub fn work_limit(mut self, work_limit: u64) -> Self {
        self.work_limit = Some(work_limit);
        self
    }
}

/// Estimates the covariance of a new row about the samples' mean. It is always positive definite.
///
/// The estimate minimises the Gaussian loss on new rows, so with few rows it is somewhat larger
/// than the sample covariance. A constant column gets `1/n` of the median variance.
///
/// # Errors
/// [`Error::TooFewSamples`] under 2 rows; [`Error::NoVariance`]; [`Error::TooLarge`] past
/// [`MAX_VARIABLES`]; [`Error::SizeMismatch`] for a group or library of another size; and
/// [`Error::InvalidArgument`] if the variances are too small or too large for an `f64`.
pub fn covariance<T: Scalar>(
    samples: &Samples<T>,
    options: &EstimateOptions,
) -> Result<Estimate<T>, Error> {
    let variables = samples.variables();
    if variables > MAX_VARIABLES {
        let what = "the number of variables of an estimate";
        return Err(Error::TooLarge { what, found: variables, limit: MAX_VARIABLES });
    }
    if let Some(group) = &options.group {
        check_size("the group", group.degree(), variables)?;
    }
    let library = options.library.clone().map_or_else(|| Library::standard(variables), Ok)?;
    check_size("the library", library.variables(), variables)?;
    samples.check_varies()?;

    let mut validation = Validation::new(&samples.normalized(), options.group.as_ref())?;
    let mut targets = select::targets(&mut validation, &library)?;
    let mut weights = validation.fit(&targets)?;
    if let Some(target) = discover::discovered(&validation, &targets, &weights, options)? {
        targets.push(target);
        weights = validation.fit(&targets)?;
    }
    let matrix = validation.blend(&targets, &weights, validation.whole())?;
    let matrix = in_units(validation.symmetrized(matrix)?, samples.scale())?;
    Ok(Estimate::new(matrix, &targets, &weights, options.group.as_ref()))
}

/// As [`covariance`], for a table in which some rows have missing values.
///
/// `complete` holds the rows that have none, and may be empty. In `incomplete`, NaN marks a missing
/// value. Whether a value is missing must not depend on that value itself. The gaps are drawn from
/// a Gaussian that is fitted to all the values present, and again from the estimate that this gives.
///
/// ```
/// use ad_discovery::estimate::{EstimateOptions, covariance_with_gaps};
/// use ad_discovery::{Mat, Samples};
///
/// // No row is complete.
/// let mut stream = ad_discovery::groups::SeededStream::new(1);
/// let noise = Mat::from_fn(90, 4, |_, _| stream.unit());
/// let value = |i: usize, j: usize| noise[(i, j)] + 2.0 * noise[(i, 3)];
/// let rows = Mat::from_fn(90, 3, |i, j| if i % 3 == j { f64::NAN } else { value(i, j) });
/// let estimate = covariance_with_gaps(&Samples::new(3)?, rows.as_ref(), &EstimateOptions::default())?;
/// assert!(estimate.covariance()[(0, 1)] > 0.6 * estimate.covariance()[(0, 0)]);
/// # Ok::<(), ad_discovery::Error>(())
/// ```
///
/// # Errors
/// Those of [`covariance`] and [`Samples::push_rows`]; [`Error::SizeMismatch`] if the numbers of
/// columns differ; and [`Error::InvalidArgument`] for a column with under 2 values.
pub fn covariance_with_gaps<T: Scalar>(
    complete: &Samples<T>,
    incomplete: MatRef<'_, T>,
    options: &EstimateOptions,
) -> Result<Estimate<T>, Error> {
    check_size("an incomplete row", incomplete.ncols(), complete.variables())?;
    if incomplete.nrows() == 0 || complete.variables() > MAX_VARIABLES {
        return covariance(complete, options);
    }
    let gaps = gaps::Gaps::new(complete, incomplete)?;
    let mean_of = |fit: &gaps::Gaussian<T>, draws: std::ops::Range<u64>| {
        let estimate = |draw: u64| {
            let mut samples = complete.clone();
            samples.push_rows(&gaps.drawn(fit, incomplete.nrows(), options.seed, draw)?)?;
            covariance(&samples, options)
        };
        Ok::<_, Error>(Estimate::mean(draws.map(estimate).collect::<Result<_, _>>()?))
    };
    let fit = gaps.fit()?;
    let first = mean_of(&fit, 0..2)?;
    mean_of(&gaps.with_covariance(fit, first.covariance()), 2..6)
}

/// The matrix in the samples' own units, and exactly Hermitian.
fn in_units<T: Scalar>(matrix: Mat<T>, scale: f64) -> Result<Mat<T>, Error> {
    let (size, matrix) = (matrix.nrows(), hermitian_part(matrix.as_ref()));
    let result = Mat::from_fn(size, size, |i, j| matrix[(i, j)] * scale * scale);
    if (0..size).all(|j| result[(j, j)].re().is_normal()) {
        return Ok(result);
    }
    Err(Error::InvalidArgument {
        name: "the scale of the samples",
        value: format!("{scale:.0e}"),
        expected: "samples whose variances lie between 1e-307 and 1e307, by rescaling them",
    })
}
