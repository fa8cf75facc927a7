//! The running mean and covariance.

use std::sync::OnceLock;

use ad_linalg::{Mat, Scalar};

use super::bytes::{Reader, Writer};
use super::marks::Marks;
use super::sums::Sums;
use crate::Error;

/// The most columns that a table may have. Its real covariance then takes 512 MiB.
pub const MAX_VARIABLES: usize = 8192;

/// The farthest that a value may lie from the first of its column; past it a variance overflows.
pub const MAX_SPREAD: f64 = 1e153;

/// Rows summed by one matrix product.
const BLOCK_ROWS: usize = 512;

/// The mean and covariance of a stream of rows, in memory that does not grow with the rows.
///
/// Values are taken relative to the first row and to a unit per column, so a mean far larger than
/// the spread and scales such as 1e±150 cost no accuracy. The result does not depend on how the
/// rows are divided among calls of [`push_rows`](Self::push_rows).
///
/// ```
/// use ad_discovery::Moments;
///
/// let (mut morning, mut evening) = (Moments::new(1)?, Moments::new(1)?);
/// morning.push_rows(&[1e9 + 1.0, 1e9 + 3.0])?;
/// evening.push_rows(&[1e9 + 5.0, 1e9 + 7.0])?;
/// morning.merge(&evening)?;
/// assert_eq!(morning.mean(), [1e9 + 4.0]);
/// assert!((morning.covariance()[(0, 0)] - 5.0).abs() < 1e-14);
/// # Ok::<(), ad_discovery::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Moments<T> {
    settled: Sums<T>,
    /// Rows that do not fill a block yet.
    pending: Vec<T>,
    /// The settled and the pending rows together, once asked for.
    total: OnceLock<Sums<T>>,
    marks: Option<Marks<T>>,
}

impl<T: Scalar> Moments<T> {
    /// The moments of no rows of `variables` columns.
    ///
    /// # Errors
    /// [`Error::NoVariables`], or [`Error::TooLarge`] past [`MAX_VARIABLES`].
    pub fn new(variables: usize) -> Result<Self, Error> {
        check_variables(variables)?;
        Ok(Self::from_sums(Sums::new(variables)))
    }

    /// Adds whole rows, given one after another. On an error none is added.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] if the last row is cut short, [`Error::NotFinite`], and
    /// [`Error::InvalidArgument`] past [`MAX_SPREAD`].
    pub fn push_rows(&mut self, mut rows: &[T]) -> Result<(), Error> {
        self.check_rows(rows)?;
        self.total.take();
        while !rows.is_empty() {
            let block = self.block_len();
            let (head, tail) = rows.split_at(rows.len().min(block - self.pending.len()));
            self.pending.extend_from_slice(head);
            if self.pending.len() == block {
                self.settle();
            }
            rows = tail;
        }
        Ok(())
    }

    /// Adds the rows that `other` has seen.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] if the numbers of columns differ, and [`Error::InvalidArgument`] if
    /// the first rows of the two are more than [`MAX_SPREAD`] apart.
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        let (found, expected) = (other.variables(), self.variables());
        if found != expected {
            return Err(Error::SizeMismatch { what: "a row of the merged table", found, expected });
        }
        if let Some(row) = other.first_row() {
            self.check_rows(row)?;
            self.total.take();
            self.settle();
            if let (Some(ours), Some(theirs)) = (&mut self.marks, &other.marks) {
                for mark in &theirs.sums {
                    if ours.is_due(self.settled.count() + mark.count()) {
                        let mut sums = self.settled.clone();
                        sums.merge(mark);
                        ours.push(sums);
                    }
                }
            }
            self.settled.merge(other.sums());
            self.settle();
        }
        Ok(())
    }

    /// The number of rows seen.
    pub fn count(&self) -> usize {
        self.settled.count() + self.pending.len() / self.variables()
    }

    /// The number of columns.
    pub fn variables(&self) -> usize {
        self.settled.origin().len()
    }

    /// The mean of each column; zeros before any row.
    pub fn mean(&self) -> Vec<T> {
        self.sums().mean()
    }

    /// `R[i, j] = mean(x_i · conj(x_j))` of the centred rows, divided by `n` and not `n − 1`.
    /// It is exactly Hermitian, and zero before the second row.
    pub fn covariance(&self) -> Mat<T> {
        self.sums().covariance()
    }

    pub(super) fn from_sums(settled: Sums<T>) -> Self {
        Self { settled, pending: Vec::new(), total: OnceLock::new(), marks: None }
    }

    /// These moments of no rows, set to keep what [`stretches`](Self::stretches) needs.
    pub(super) fn with_marks(self) -> Self {
        Self { marks: Marks::new(self.variables()), ..self }
    }

    /// The moments of the same rows after a change to each.
    pub(super) fn map(&self, change: impl Fn(&Sums<T>) -> Sums<T>) -> Self {
        Self {
            marks: self.marks.as_ref().map(|marks| marks.map(&change)),
            ..Self::from_sums(change(self.sums()))
        }
    }

    /// The rows and the second moment of stretches of successive rows; none if too few were marked.
    pub(super) fn stretches(&self) -> Vec<(usize, Mat<T>)> {
        let stretches = self.marks.as_ref().map(|marks| marks.stretches(self.sums()));
        stretches.filter(|stretches| stretches.len() >= 4).unwrap_or_default()
    }

    pub(super) fn write(&self, writer: &mut Writer) {
        self.settled.write(writer);
        writer.count(self.pending.len() / self.variables());
        writer.values(&self.pending);
        writer.count(self.marks.as_ref().map_or(0, |marks| marks.stride));
        if let Some(marks) = &self.marks {
            writer.count(marks.sums.len());
            marks.sums.iter().for_each(|sums| sums.write(writer));
        }
    }

    pub(super) fn read(reader: &mut Reader<'_>, variables: usize) -> Option<Self> {
        let mut moments = Self::from_sums(Sums::read(reader, variables)?);
        let (rows, count) =
            (reader.count(moments.block_len() / variables - 1)?, moments.settled.count());
        moments.push_rows(&reader.values(rows * variables)?).ok()?;
        if let stride @ 1.. = reader.count(count + 1)? {
            let sums: Vec<_> = (0..reader.count(count)?)
                .map(|_| Sums::read(reader, variables))
                .collect::<Option<_>>()?;
            let counts = [0].into_iter().chain(sums.iter().map(Sums::count)).chain([count + 1]);
            counts.is_sorted_by(|a, b| a < b).then_some(())?;
            moments.marks = Some(Marks { sums, stride });
        }
        Some(moments)
    }

    /// The values that fill the next block. The first blocks of a narrow table are short, so that
    /// even a few thousand rows leave enough marks.
    fn block_len(&self) -> usize {
        let is_short = self.variables() <= BLOCK_ROWS / 4 && self.settled.count() < 24 * BLOCK_ROWS;
        self.variables() * if is_short { BLOCK_ROWS / 4 } else { BLOCK_ROWS }
    }

    /// Sums the pending rows, and leaves a mark if one is due.
    fn settle(&mut self) {
        self.settled.absorb(&mut self.pending);
        if let Some(marks) = self.marks.as_mut().filter(|marks| marks.is_due(self.settled.count()))
        {
            marks.push(self.settled.clone());
        }
    }

    pub(super) fn sums(&self) -> &Sums<T> {
        if self.pending.is_empty() {
            return &self.settled;
        }
        self.total.get_or_init(|| {
            let mut total = self.settled.clone();
            total.absorb(&mut self.pending.clone());
            total
        })
    }

    fn first_row(&self) -> Option<&[T]> {
        match self.settled.count() {
            0 => self.pending.get(..self.variables()),
            _ => Some(self.settled.origin()),
        }
    }

    fn check_rows(&self, rows: &[T]) -> Result<(), Error> {
        let expected = self.variables();
        let found = rows.len() % expected;
        if found != 0 {
            return Err(Error::SizeMismatch { what: "the last row", found, expected });
        }
        let first = self.first_row().unwrap_or(rows);
        // NaN and infinity fail this comparison too.
        let in_range = |(&x, &origin): (&T, &T)| {
            let offset = x - origin;
            (offset.re().abs() <= MAX_SPREAD) & (offset.im().abs() <= MAX_SPREAD)
        };
        for (index, values) in rows.chunks_exact(expected).enumerate() {
            // Without an early exit the scan vectorises.
            if values.iter().zip(first).fold(true, |all, pair| all & in_range(pair)) {
                continue;
            }
            let column = values.iter().zip(first).take_while(|&pair| in_range(pair)).count();
            return Err(refusal(values[column], self.count() + index, column));
        }
        Ok(())
    }
}

fn refusal<T: Scalar>(value: T, row: usize, column: usize) -> Error {
    if !value.is_finite() {
        return Error::NotFinite { row, column };
    }
    Error::InvalidArgument {
        name: "the size of a sample",
        value: format!("{:e} at row {row}, column {column}", value.norm()),
        expected: "values within 1e153 of the first in their column, by dividing the table",
    }
}

pub(crate) fn check_variables(found: usize) -> Result<(), Error> {
    match found {
        0 => Err(Error::NoVariables),
        1..=MAX_VARIABLES => Ok(()),
        _ => Err(Error::TooLarge { what: "the number of variables", found, limit: MAX_VARIABLES }),
    }
}
