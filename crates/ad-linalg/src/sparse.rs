//! Square matrices held by their non-zero entries.

use faer::sparse::{SparseColMat, SparseColMatRef, SparseRowMatRef, SymbolicSparseColMat};
use faer::{Index, Mat, MatRef};

use crate::{Error, Scalar};

/// The most rows of a [`SparseMatrix`].
pub const MAX_SPARSE_SIZE: usize = 1 << 24;

/// A square matrix in compressed rows. Its entries are finite and not zero, and each row is sorted.
///
/// It converts from and to faer's sparse matrices, whose invariants are weaker.
///
/// ```
/// use ad_linalg::SparseMatrix;
///
/// let matrix = SparseMatrix::from_entries(3, [(0, 2, 1.0), (2, 0, 1.0), (0, 2, 0.5)])?;
/// assert_eq!((matrix.get(0, 2), matrix.get(1, 1), matrix.entry_count()), (1.5, 0.0, 2));
/// assert_eq!(SparseMatrix::from_faer(matrix.to_faer().as_ref())?, matrix);
/// # Ok::<(), ad_linalg::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct SparseMatrix<T> {
    starts: Vec<usize>,
    columns: Vec<u32>,
    values: Vec<T>,
}

fn check_size(size: usize) -> Result<(), Error> {
    if size <= MAX_SPARSE_SIZE { Ok(()) } else { Err(Error::TooLarge { size }) }
}

fn check_square((rows, columns): (usize, usize)) -> Result<(), Error> {
    if rows == columns { check_size(rows) } else { Err(Error::NotSquare { rows, columns }) }
}

impl<T: Scalar> SparseMatrix<T> {
    /// From compressed rows, without a copy: row `i` is at `starts[i]..starts[i + 1]`. Rows may be
    /// unsorted; repeated entries are added and zeros dropped.
    ///
    /// # Errors
    /// [`Error::BadRowStarts`], [`Error::EntryOutOfRange`], [`Error::NotFinite`], [`Error::TooLarge`].
    pub fn from_rows(
        mut starts: Vec<usize>,
        mut columns: Vec<u32>,
        mut values: Vec<T>,
    ) -> Result<Self, Error> {
        let ends = (starts.first(), starts.last());
        if ends != (Some(&0), Some(&values.len()))
            || columns.len() != values.len()
            || !starts.is_sorted()
        {
            return Err(Error::BadRowStarts { entries: values.len() });
        }
        let size = starts.len() - 1;
        check_size(size)?;
        let (mut kept, mut sorted) = (0, Vec::new());
        for row in 0..size {
            let (mut at, end) = (std::mem::replace(&mut starts[row], kept), starts[row + 1]);
            if !columns[at..end].is_sorted() {
                sorted.clear();
                sorted.extend((at..end).map(|k| (columns[k], values[k])));
                sorted.sort_by_key(|entry| entry.0);
                (at..end).zip(&sorted).for_each(|(k, &entry)| (columns[k], values[k]) = entry);
            }
            while at < end {
                let (column, mut sum) = (columns[at] as usize, values[at]);
                at += 1;
                while at < end && columns[at] as usize == column {
                    sum += values[at];
                    at += 1;
                }
                if column >= size {
                    return Err(Error::EntryOutOfRange { row, column, size });
                } else if !sum.is_finite() {
                    return Err(Error::NotFinite { row, column });
                } else if sum != T::ZERO {
                    (columns[kept], values[kept]) = (column as u32, sum);
                    kept += 1;
                }
            }
        }
        starts[size] = kept;
        columns.truncate(kept);
        values.truncate(kept);
        Ok(Self { starts, columns, values })
    }

    /// From `(row, column, value)` in any order. Repeated entries are added.
    ///
    /// # Errors
    /// [`Error::EntryOutOfRange`], [`Error::NotFinite`], [`Error::TooLarge`].
    pub fn from_entries(
        size: usize,
        entries: impl IntoIterator<Item = (usize, usize, T), IntoIter: Clone>,
    ) -> Result<Self, Error> {
        check_size(size)?;
        let (entries, mut starts) = (entries.into_iter(), vec![0; size + 2]);
        for (row, column, _) in entries.clone() {
            if row.max(column) >= size {
                return Err(Error::EntryOutOfRange { row, column, size });
            }
            starts[row + 2] += 1;
        }
        (2..size + 2).for_each(|row| starts[row] += starts[row - 1]);
        let count = starts.pop().unwrap_or(0);
        let (mut columns, mut values) = (vec![0; count], vec![T::ZERO; count]);
        entries.for_each(|(row, column, value)| {
            (columns[starts[row + 1]], values[starts[row + 1]]) = (column as u32, value);
            starts[row + 1] += 1;
        });
        Self::from_rows(starts, columns, values)
    }

    /// From the entries of a dense matrix that are not zero.
    ///
    /// # Errors
    /// [`Error::NotSquare`], [`Error::NotFinite`].
    pub fn from_dense(matrix: MatRef<'_, T>) -> Result<Self, Error> {
        check_square(matrix.shape())?;
        let n = matrix.nrows();
        let entries = (0..n).flat_map(|j| (0..n).map(move |i| (i, j, matrix[(i, j)])));
        Self::from_entries(n, entries.filter(|entry| entry.2 != T::ZERO))
    }

    /// From faer's compressed columns.
    ///
    /// # Errors
    /// [`Error::NotSquare`], [`Error::NotFinite`], [`Error::TooLarge`].
    pub fn from_faer<I: Index>(matrix: SparseColMatRef<'_, I, T>) -> Result<Self, Error> {
        check_square(matrix.shape())?;
        let column = |j: usize| {
            let rows = matrix.symbolic().row_idx_of_col_raw(j).iter();
            rows.zip(matrix.val_of_col(j)).map(move |(i, &value)| (i.zx(), j, value))
        };
        Self::from_entries(matrix.ncols(), (0..matrix.ncols()).flat_map(column))
    }

    /// From faer's compressed rows.
    ///
    /// # Errors
    /// As [`SparseMatrix::from_faer`].
    pub fn from_faer_rows<I: Index>(matrix: SparseRowMatRef<'_, I, T>) -> Result<Self, Error> {
        Ok(Self::from_faer(matrix.transpose())?.transposed(|x| x))
    }

    /// The same matrix in faer's compressed columns.
    pub fn to_faer(&self) -> SparseColMat<usize, T> {
        let (n, Self { starts, columns, values }) = (self.size(), self.transposed(|x| x));
        let rows = columns.into_iter().map(|row| row as usize).collect();
        SparseColMat::new(SymbolicSparseColMat::new_checked(n, n, starts, None, rows), values)
    }

    /// Every entry. It takes memory for the square of the size.
    pub fn to_dense(&self) -> Mat<T> {
        let mut dense = Mat::zeros(self.size(), self.size());
        self.entries().for_each(|(i, j, value)| dense[(i, j)] = value);
        dense
    }

    /// The number of rows, which is that of the columns.
    #[inline]
    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of entries that are not zero.
    pub fn entry_count(&self) -> usize {
        self.values.len()
    }

    /// The columns and values of a row.
    ///
    /// # Panics
    /// Like indexing, if there is no such row.
    #[inline]
    pub fn row(&self, row: usize) -> (&[u32], &[T]) {
        let span = self.starts[row]..self.starts[row + 1];
        (&self.columns[span.clone()], &self.values[span])
    }

    /// The entry at a position.
    ///
    /// # Panics
    /// As [`SparseMatrix::row`].
    pub fn get(&self, row: usize, column: usize) -> T {
        let (columns, values) = self.row(row);
        columns.binary_search(&(column as u32)).map_or(T::ZERO, |index| values[index])
    }

    /// `(row, column, value)` for each entry that is not zero, row by row.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, T)> + Clone {
        (0..self.size()).flat_map(move |i| {
            let (columns, values) = self.row(i);
            columns.iter().zip(values).map(move |(&j, &value)| (i, j as usize, value))
        })
    }

    /// The matrix with `change(row, column, value)` in place of each entry that is not zero.
    ///
    /// # Errors
    /// [`Error::NotFinite`].
    pub fn map<U: Scalar>(
        &self,
        change: impl Fn(usize, usize, T) -> U,
    ) -> Result<SparseMatrix<U>, Error> {
        let mut values = Vec::with_capacity(self.entry_count());
        self.entries().for_each(|(i, j, value)| values.push(change(i, j, value)));
        SparseMatrix::from_rows(self.starts.clone(), self.columns.clone(), values)
    }

    /// The Frobenius norm over the [largest magnitude](Self::largest_magnitude), which unlike the
    /// norm itself cannot overflow; 0 if there is no entry.
    pub fn relative_norm(&self) -> f64 {
        let largest = self.largest_magnitude();
        self.entries().map(|(.., entry)| (entry / largest).norm_sqr()).sum::<f64>().sqrt()
    }

    /// The conjugate transpose.
    #[must_use]
    pub fn adjoint(&self) -> Self {
        self.transposed(T::conj)
    }

    fn transposed(&self, change: fn(T) -> T) -> Self {
        let entries = self.entries().map(|(i, j, value)| (j, i, change(value)));
        Self::from_entries(self.size(), entries).expect("the entries were valid")
    }

    /// As [`largest_magnitude`](crate::largest_magnitude).
    pub fn largest_magnitude(&self) -> f64 {
        crate::largest_magnitude(MatRef::from_column_major_slice(
            &self.values,
            self.values.len(),
            1,
        ))
    }

    /// As [`check_hermitian`](crate::check_hermitian).
    ///
    /// # Errors
    /// [`Error::NotHermitian`] with the worst entry.
    pub fn check_hermitian(&self, tolerance: f64) -> Result<(), Error> {
        let (mut worst, mut row, mut column) = (0.0, 0, 0);
        // Rows are met in order, so one cursor for each finds all the mirror images.
        let mut cursors = self.starts.clone();
        self.entries().for_each(|(i, j, value)| {
            let (at, end) = (&mut cursors[j], self.starts[j + 1]);
            while *at < end && (self.columns[*at] as usize) < i {
                *at += 1;
            }
            let is_there = *at < end && self.columns[*at] as usize == i;
            let difference = if is_there { value - self.values[*at].conj() } else { value };
            let size = difference.re().abs().max(difference.im().abs());
            if size > worst {
                (worst, row, column) = (size, i, j);
            }
        });
        let mismatch = if worst == 0.0 { 0.0 } else { worst / self.largest_magnitude() };
        if mismatch <= tolerance {
            Ok(())
        } else {
            Err(Error::NotHermitian { row, column, mismatch })
        }
    }

    /// The product with dense columns.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] if they have another length.
    pub fn times(&self, vectors: MatRef<'_, T>) -> Result<Mat<T>, Error> {
        let (n, width) = vectors.shape();
        if n != self.size() {
            return Err(Error::ShapeMismatch {
                left: (self.size(), self.size()),
                right: (n, width),
            });
        }
        // Side by side, the vectors share each cache miss.
        let across: Vec<T> = vectors.row_iter().flat_map(|row| row.iter().copied()).collect();
        let (mut result, mut sums) = (Mat::zeros(n, width), vec![T::ZERO; width]);
        for i in 0..n {
            let (columns, values) = self.row(i);
            for (&j, &value) in columns.iter().zip(values) {
                sums.iter_mut()
                    .zip(&across[j as usize * width..])
                    .for_each(|(sum, &x)| *sum += value * x);
            }
            sums.iter_mut().enumerate().for_each(|(k, sum)| result[(i, k)] = std::mem::take(sum));
        }
        Ok(result)
    }

    /// The product `self·other`.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] for another size; [`Error::NotFinite`] on overflow.
    pub fn product(&self, other: &Self) -> Result<Self, Error> {
        let n = self.size();
        if n != other.size() {
            return Err(Error::ShapeMismatch { left: (n, n), right: (other.size(), other.size()) });
        }
        let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::<T>::new());
        let mut places = vec![usize::MAX; n];
        for i in 0..n {
            let (middles, factors) = self.row(i);
            for (&k, &factor) in middles.iter().zip(factors) {
                let (targets, entries) = other.row(k as usize);
                for (&j, &entry) in targets.iter().zip(entries) {
                    let place = &mut places[j as usize];
                    if !(starts[i]..values.len()).contains(place) {
                        *place = values.len();
                        columns.push(j);
                        values.push(T::ZERO);
                    }
                    values[*place] += factor * entry;
                }
            }
            starts.push(values.len());
        }
        Self::from_rows(starts, columns, values)
    }
}
