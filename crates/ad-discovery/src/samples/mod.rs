//! Streaming summaries of a table of samples.

mod bytes;
mod folds;
mod gaussian;
mod health;
mod marks;
mod moments;
mod reservoir;
mod student;
mod sums;

use ad_linalg::{Mat, MatRef, Scalar};

use crate::Error;
use crate::invariance::hypothesis::agreeing_flips;
pub(crate) use folds::{FOLDS, partition, second_moment, split};
pub(crate) use gaussian::{gaussian_rows, recoloured};
pub(crate) use health::most_copies;
pub(crate) use marks::stretch_count;
pub(crate) use moments::check_variables;
pub use moments::{MAX_SPREAD, MAX_VARIABLES, Moments};
pub use reservoir::MAX_RETAINED_ROWS;
use reservoir::Reservoir;
pub(crate) use reservoir::scramble;
pub(crate) use student::Student;
use sums::Sums;
pub(crate) use sums::power_of_two_under;

/// A table of samples in bounded memory: the [`Moments`] of all its rows, and up to
/// [`MAX_RETAINED_ROWS`] of the rows themselves, for resampling and cross-validation.
///
/// The result does not depend on how the rows are divided among calls.
///
/// ```
/// use ad_discovery::Samples;
///
/// let mut samples = Samples::new(3)?;
/// samples.push_rows(&[1.0, 7.0, 1.0, 3.0, 7.0, 3.0])?;
/// assert_eq!(samples.mean(), [2.0, 7.0, 2.0]);
/// assert_eq!(samples.covariance()[(0, 2)], 1.0);
/// assert_eq!(samples.constant_columns(), [1]);
/// assert_eq!(samples.duplicate_columns(), [[0, 2]]);
/// # Ok::<(), ad_discovery::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Samples<T> {
    moments: Moments<T>,
    /// `None` if only a covariance was given.
    rows: Option<Reservoir<T>>,
    is_standardized: bool,
}

impl<T: Scalar> Samples<T> {
    /// An empty table of `variables` columns.
    ///
    /// # Errors
    /// Those of [`Moments::new`].
    pub fn new(variables: usize) -> Result<Self, Error> {
        let (moments, rows) =
            (Moments::new(variables)?.with_marks(), Some(Reservoir::new(variables)));
        Ok(Self { moments, rows, is_standardized: false })
    }

    /// The table whose rows are those of `rows`.
    ///
    /// # Errors
    /// Those of [`Moments::new`] and [`Moments::push_rows`].
    pub fn from_rows(rows: MatRef<'_, T>) -> Result<Self, Error> {
        let mut samples = Self::new(rows.ncols())?;
        let mut buffer = Vec::with_capacity(rows.ncols());
        for row in rows.row_iter() {
            buffer.clear();
            buffer.extend(row.iter());
            samples.push_rows(&buffer)?;
        }
        Ok(samples)
    }

    /// A covariance that was estimated from `samples` rows, which are taken to be Gaussian.
    ///
    /// # Errors
    /// Those of [`Moments::new`]; [`Error::TooFewSamples`] under 2 rows; and [`Error::Linalg`] if
    /// the matrix is not Hermitian and positive semidefinite, up to the rounding of a text file.
    pub fn from_covariance(covariance: MatRef<'_, T>, samples: usize) -> Result<Self, Error> {
        check_variables(covariance.ncols())?;
        if samples < 2 {
            return Err(Error::TooFewSamples { found: samples, needed: 2 });
        }
        let sums = Sums::from_covariance(covariance, samples)?;
        Ok(Self { moments: Moments::from_sums(sums), rows: None, is_standardized: false })
    }

    /// Appends whole rows, given one after another. On an error none is appended.
    ///
    /// # Errors
    /// Those of [`Moments::push_rows`], and [`Error::InvalidArgument`] if the table was made from
    /// a covariance.
    pub fn push_rows(&mut self, rows: &[T]) -> Result<(), Error> {
        let first = self.count();
        let reservoir = self.rows.as_mut().ok_or_else(no_rows)?;
        self.moments.push_rows(rows)?;
        reservoir.push_rows(rows, first);
        self.is_standardized &= rows.is_empty();
        Ok(())
    }

    /// Appends the rows of `other`.
    ///
    /// # Errors
    /// Those of [`Moments::merge`], and [`Error::InvalidArgument`] if either table was made from a
    /// covariance.
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        let first = self.count();
        let (ours, theirs) = self.rows.as_mut().zip(other.rows.as_ref()).ok_or_else(no_rows)?;
        self.moments.merge(&other.moments)?;
        ours.merge(theirs, first);
        self.is_standardized &= other.count() == 0;
        Ok(())
    }

    /// The number of rows seen.
    pub fn count(&self) -> usize {
        self.moments.count()
    }

    /// The number of columns.
    pub fn variables(&self) -> usize {
        self.moments.variables()
    }

    /// The mean of each column; zeros for a table made from a covariance.
    pub fn mean(&self) -> Vec<T> {
        self.moments.mean()
    }

    /// `R[i, j] = mean(x_i · conj(x_j))` of the centred rows, divided by `n` and not `n − 1`.
    pub fn covariance(&self) -> Mat<T> {
        self.moments.covariance()
    }

    /// The retained rows in their order, less the mean of all rows: every row up to
    /// [`MAX_RETAINED_ROWS`], and a fixed uniform subset beyond. `None` for a covariance.
    pub fn retained(&self) -> Option<Mat<T>> {
        let rows = self.rows.as_ref()?.in_order();
        let sums = self.moments.sums();
        Some(Mat::from_fn(rows.len(), self.variables(), |i, j| sums.centred(rows[i][j], j)))
    }

    /// The table with each column centred and of variance 1. Constant columns become 0.
    pub fn standardized(&self) -> Self {
        Self { is_standardized: true, ..self.rescaled(&self.moments.sums().deviations()) }
    }

    /// Whether the table comes from [`standardized`](Self::standardized), so that its equal
    /// variances are no evidence.
    pub fn is_standardized(&self) -> bool {
        self.is_standardized
    }

    /// The table centred and divided by one power of two, [`scale`](Self::scale), so that
    /// determinants and fourth powers are safe whatever its units.
    pub fn normalized(&self) -> Self {
        self.rescaled(&vec![self.scale(); self.variables()])
    }

    /// The power of two at or just under the largest standard deviation; 1 if no column varies.
    pub fn scale(&self) -> f64 {
        let largest = self.moments.sums().deviations().into_iter().fold(0.0, f64::max);
        if largest == 0.0 { 1.0 } else { power_of_two_under(largest) }
    }

    /// The table of the given columns, in the given order.
    ///
    /// # Errors
    /// Those of [`Moments::new`], and [`Error::InvalidArgument`] for a column that is not there.
    pub fn select(&self, columns: &[usize]) -> Result<Self, Error> {
        check_variables(columns.len())?;
        self.check_columns(columns)?;
        Ok(Self {
            moments: self.moments.map(|sums| sums.select(columns)),
            rows: self.rows.as_ref().map(|rows| rows.map(columns.len(), |row, j| row[columns[j]])),
            ..*self
        })
    }

    /// The table with the signs of the given columns changed.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for a column that is not there.
    pub fn negated(&self, columns: &[usize]) -> Result<Self, Error> {
        self.check_columns(columns)?;
        let mut flips = vec![false; self.variables()];
        columns.iter().for_each(|&column| flips[column] = true);
        let entry = |row: &[T], j: usize| if flips[j] { -row[j] } else { row[j] };
        Ok(Self {
            moments: self.moments.map(|sums| sums.negated(&flips)),
            rows: self.rows.as_ref().map(|rows| rows.map(self.variables(), entry)),
            ..*self
        })
    }

    /// The columns that run against the rest, such as reverse-keyed items: [negating](Self::negated)
    /// them makes the strong correlations positive. They are at most half.
    pub fn reversed_columns(&self) -> Vec<usize> {
        let (size, sums) = (self.variables(), self.moments.sums());
        // Cubes let the strong correlations outvote the many that are noise.
        let flips =
            agreeing_flips(&Mat::from_fn(size, size, |i, j| sums.correlation(i, j).re().powi(3)));
        (0..size).filter(|&j| flips[j] && !sums.is_constant(j)).collect()
    }

    /// The columns that hold one value throughout, ascending.
    pub fn constant_columns(&self) -> Vec<usize> {
        let sums = self.moments.sums();
        (0..self.variables()).filter(|&j| sums.is_constant(j)).collect()
    }

    /// The sets of two or more varying columns that are equal after centring, each ascending.
    pub fn duplicate_columns(&self) -> Vec<Vec<usize>> {
        let sums = self.moments.sums();
        let mut sets: Vec<Vec<usize>> = Vec::new();
        for column in (0..self.variables()).filter(|&j| !sums.is_constant(j)) {
            match sets.iter_mut().find(|set| sums.are_duplicates(column, set[0])) {
                Some(set) => set.push(column),
                None => sets.push(vec![column]),
            }
        }
        sets.retain(|set| set.len() > 1);
        sets
    }

    /// The correlation of each row with the next, as a mean over the varying columns.
    ///
    /// Independent rows give 0 within about `1/√n`. `None` for a covariance, under 3 rows, or if
    /// no column varies.
    pub fn serial_correlation(&self) -> Option<f64> {
        self.rows.as_ref()?;
        self.moments.sums().serial_correlation()
    }

    /// Whether the serial correlation is past both 0.2 and `4/√n` in size. The rows are then
    /// worth fewer independent ones, and held-out figures are too kind.
    pub fn is_serially_dependent(&self) -> bool {
        let limit = (4.0 / (self.count() as f64).sqrt()).max(0.2);
        self.serial_correlation().is_some_and(|correlation| correlation.abs() > limit)
    }

    /// The rows and the second moment of stretches of successive rows, if not all are retained.
    pub(crate) fn stretches(&self) -> impl Iterator<Item = (usize, Mat<T>)> {
        (self.count() > MAX_RETAINED_ROWS).then(|| self.moments.stretches()).into_iter().flatten()
    }

    fn check_columns(&self, columns: &[usize]) -> Result<(), Error> {
        if let Some(column) = columns.iter().find(|&&column| column >= self.variables()) {
            return Err(Error::InvalidArgument {
                name: "a selected column",
                value: column.to_string(),
                expected: "an index under the number of variables",
            });
        }
        Ok(())
    }

    /// Checks that there is a covariance to study.
    pub(crate) fn check_varies(&self) -> Result<(), Error> {
        if self.count() < 2 {
            return Err(Error::TooFewSamples { found: self.count(), needed: 2 });
        }
        if self.constant_columns().len() == self.variables() {
            return Err(Error::NoVariance);
        }
        Ok(())
    }

    /// The table centred, with each varying column divided by its divisor.
    fn rescaled(&self, divisors: &[f64]) -> Self {
        let sums = self.moments.sums();
        let entry = |row: &[T], j: usize| {
            if sums.is_constant(j) { T::ZERO } else { sums.centred(row[j], j) / divisors[j] }
        };
        Self {
            moments: self.moments.map(|part| part.rescaled(sums, divisors)),
            rows: self.rows.as_ref().map(|rows| rows.map(self.variables(), entry)),
            ..*self
        }
    }
}

fn no_rows() -> Error {
    Error::InvalidArgument {
        name: "the table",
        value: "a covariance without rows".to_owned(),
        expected: "a table made from rows",
    }
}
