//! A test of whether samples have a covariance that a given group leaves unchanged.
//!
//! The statistic is the squared distance between the sample covariance and its average over the
//! group, once that average is whitened. Its law is found by letting a random element of the
//! group act on each row, so the p-value needs neither Gaussian rows nor more rows than columns.
//! Heavy tails are first weighted down, in a way that keeps any symmetry of the rows' law. If
//! successive rows depend on each other, or are too many to keep, the law comes instead from how
//! long stretches of rows differ.

pub(crate) mod hypothesis;
mod noise;
pub(crate) mod parallel;
mod randomization;
pub(crate) mod ridge;
pub(crate) mod rows;
mod table;
pub(crate) mod tail;

use ad_groups::Group;
use ad_linalg::Scalar;

use crate::error::check_size;
use crate::{Error, Samples};
pub(crate) use hypothesis::Hypothesis;
use randomization::MIN_DRAWS;
pub(crate) use table::{AnyTable, Table};

/// Options of [`test()`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestOptions {
    seed: u64,
    draws: usize,
    level: Option<f64>,
}

impl Default for TestOptions {
    fn default() -> Self {
        Self { seed: 0, draws: 999, level: None }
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

    /// The level that the p-value will be compared with. One that is far from it is then left
    /// rough, which saves most of the draws.
    #[must_use]
    pub fn level(mut self, level: f64) -> Self {
        self.level = Some(level);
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
    test_table(&AnyTable::new(samples), group, options)
}

pub(crate) fn check_degree(group: &Group, variables: usize) -> Result<(), Error> {
    check_size("the group", group.degree(), variables)
}

#[inline(never)]
fn test_table(table: &AnyTable, group: &Group, options: &TestOptions) -> Result<Test, Error> {
    let of_group = |trivial: Hypothesis| trivial.joined(group.generators());
    match table {
        AnyTable::Real(table) => {
            table.test(&of_group(Hypothesis::trivial::<f64>(group.degree(), false)), group, options)
        }
        AnyTable::Complex(table) => table.test(
            &of_group(Hypothesis::trivial::<ad_linalg::c64>(group.degree(), false)),
            group,
            options,
        ),
    }
}
