//! A test of whether samples have a covariance that a given group leaves unchanged.
//!
//! The statistic is the squared distance between the sample covariance and its average over the
//! group, once that average is whitened. Its law is found by letting a random element of the
//! group act on each row, so the p-value needs neither Gaussian rows nor more rows than columns.
//! It does need independent rows. Heavy tails are first weighted down, in a way that keeps any
//! symmetry of the rows' law.

pub(crate) mod parallel;
mod randomization;
pub(crate) mod ridge;
pub(crate) mod rows;
pub(crate) mod tail;

use ad_groups::Group;
use ad_linalg::{Mat, MatRef, Scalar, c64};

use crate::error::check_size;
use crate::{Error, Samples};
use randomization::MIN_DRAWS;
pub(crate) use randomization::Table;

/// Options of [`test()`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestOptions {
    seed: u64,
    draws: usize,
}

impl Default for TestOptions {
    fn default() -> Self {
        Self { seed: 0, draws: 999 }
    }
}

impl TestOptions {
    /// Seeds the random elements. The default is 0.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// The most times that the rows are randomised: 999 by default, and never under 19.
    ///
    /// Large tables get fewer. That makes the p-value noisier but does not bias it.
    #[must_use]
    pub fn draws(mut self, draws: usize) -> Self {
        self.draws = draws.max(MIN_DRAWS);
        self
    }
}

/// The outcome of [`test()`].
#[derive(Clone, Debug, PartialEq)]
pub struct Test {
    statistic: f64,
    constraints: usize,
    p_value: f64,
}

impl Test {
    /// The chance, if the symmetry holds, of a statistic at least as large.
    ///
    /// Values under one over the number of draws come from a fitted χ² and are rough.
    pub fn p_value(&self) -> f64 {
        self.p_value
    }

    /// Rao's score statistic. For many Gaussian rows it follows a χ² law with
    /// [`constraints`](Self::constraints) degrees of freedom.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The free real parameters of a covariance that the group removes.
    pub fn constraints(&self) -> usize {
        self.constraints
    }
}

/// Tests whether `group`, permuting the columns, leaves the covariance of `samples` unchanged.
///
/// The mean need not be symmetric. The group must have been chosen without looking at these
/// samples. A table made from a covariance alone is taken to be Gaussian.
///
/// ```
/// use ad_discovery::Samples;
/// use ad_discovery::invariance::{TestOptions, test};
/// use ad_discovery::groups::Group;
/// use ad_discovery::linalg::Mat;
///
/// // Four sensors on a ring: neighbours are correlated, opposite ones less so.
/// let ring = Mat::from_fn(4, 4, |i, j| [1.0, 0.5, 0.1, 0.5][(4 + i - j) % 4]);
/// let samples = Samples::from_covariance(ring.as_ref(), 500)?;
/// let options = TestOptions::default();
/// assert!(test(&samples, &Group::cyclic(4)?, &options)?.p_value() > 0.5);
/// assert!(test(&samples, &Group::symmetric(4)?, &options)?.p_value() < 1e-6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::SizeMismatch`] if the degree is not the number of variables,
/// [`Error::TooFewSamples`] under 2 rows, and [`Error::NoVariance`] if no column varies.
pub fn test<T: Scalar>(
    samples: &Samples<T>,
    group: &Group,
    options: &TestOptions,
) -> Result<Test, Error> {
    check_degree(group, samples.variables())?;
    samples.check_varies()?;
    AnyTable::new(samples).test(group, options)
}

pub(crate) fn check_degree(group: &Group, variables: usize) -> Result<(), Error> {
    check_size("the group", group.degree(), variables)
}

/// A table of either scalar type. What takes one is compiled here, and not again by each caller.
pub(crate) enum AnyTable {
    Real(Table<f64>),
    Complex(Table<c64>),
}

impl AnyTable {
    /// Complex samples with no imaginary part count as real: they have fewer parameters.
    pub(crate) fn new<T: Scalar>(samples: &Samples<T>) -> Self {
        fn converted<T: Scalar, U: Scalar>(matrix: MatRef<'_, T>) -> Mat<U> {
            let entry = |i, j| U::from_parts(matrix[(i, j)].re(), matrix[(i, j)].im());
            Mat::from_fn(matrix.nrows(), matrix.ncols(), entry)
        }
        let (count, normalized) = (samples.count(), samples.normalized());
        let (covariance, rows) = (normalized.covariance(), normalized.retained());
        let is_real = |m: &Mat<T>| m.col_iter().all(|column| column.iter().all(|x| x.im() == 0.0));
        let is_real = is_real(&covariance) && rows.as_ref().is_none_or(is_real);
        let (covariance, columns) = (covariance.as_ref(), rows.as_ref().map(Mat::transpose));
        let is_standardized = samples.is_standardized();
        if is_real {
            let (covariance, samples) = (converted(covariance), columns.map(converted));
            Self::Real(Table { count, covariance, samples, is_standardized })
        } else {
            let (covariance, samples) = (converted(covariance), columns.map(converted));
            Self::Complex(Table { count, covariance, samples, is_standardized })
        }
    }

    #[inline(never)]
    fn test(&self, group: &Group, options: &TestOptions) -> Result<Test, Error> {
        match self {
            Self::Real(table) => table.test(group, options),
            Self::Complex(table) => table.test(group, options),
        }
    }
}
