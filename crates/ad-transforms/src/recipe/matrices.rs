//! Recipes from matrices, and matrices through recipes.

use ad_linalg::{Mat, MatRef, Scalar, c64, check_finite, hermitian_eigen};

use super::dense::check_dense_len;
use super::{Dense, Recipe};
use crate::{Error, Plan};

impl Recipe {
    /// A dense block whose basis vectors are the columns of `basis`.
    ///
    /// # Errors
    /// As [`Recipe::dense_from_columns`].
    pub fn dense<T: Scalar>(basis: MatRef<'_, T>) -> Result<Self, Error> {
        let len = basis.nrows();
        check_dense_len(len)?;
        Error::check_equal("columns of the basis", len, basis.ncols())?;
        let entries = columns(basis, |x| x);
        let real = entries.iter().map(|x| x.re()).collect();
        let imaginary = entries.iter().filter(|_| T::IS_COMPLEX).map(|x| x.im()).collect();
        Self::from_dense(len, Dense { real, imaginary })
    }

    /// The Karhunen-Loève transform: the eigenvectors of a Hermitian matrix, largest eigenvalue
    /// first.
    ///
    /// # Errors
    /// [`Error::Linalg`] unless the matrix is finite and Hermitian; [`Error::Empty`];
    /// [`Error::TooLarge`] past [`Recipe::MAX_DENSE_LEN`].
    pub fn klt<T: Scalar>(covariance: MatRef<'_, T>) -> Result<Self, Error> {
        check_dense_len(covariance.nrows())?;
        Self::dense(hermitian_eigen(covariance)?.vectors())
    }

    /// The matrix `U`, with the basis vectors as columns.
    ///
    /// # Errors
    /// [`Error::ComplexRecipe`] if `T` cannot hold it; [`Error::TooLarge`] past
    /// [`Recipe::MAX_DENSE_LEN`].
    pub fn basis<T: Scalar>(&self) -> Result<Mat<T>, Error> {
        let len = self.len();
        check_dense_len(len)?;
        let plan = Plan::<T>::for_scalar(self)?;
        let mut vectors = vec![T::ZERO; len * len];
        vectors.iter_mut().step_by(len + 1).for_each(|x| *x = T::ONE);
        plan.inverse(&mut vectors)?;
        Ok(MatRef::from_column_major_slice(&vectors, len, len).to_owned())
    }

    /// `UᴴRU`, at the cost of transforming `2·len()` rows.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] unless the matrix has `len()` rows and columns;
    /// [`Error::Linalg`] if it is not finite; [`Error::ComplexRecipe`] if `T` is real and the
    /// recipe is not.
    pub fn transform_matrix<T: Scalar>(&self, matrix: MatRef<'_, T>) -> Result<Mat<T>, Error> {
        self.check_matrix(matrix)?;
        let mut entries = self.transformed_adjoint(columns(matrix, |x| x))?;
        adjoint_in_place(&mut entries, self.len());
        Ok(MatRef::from_column_major_slice(&entries, self.len(), self.len()).to_owned())
    }

    /// The real diagonal of `UᴴRU`: the variances of the coefficients of rows with covariance `R`.
    /// A complex recipe takes a real matrix too.
    ///
    /// ```
    /// use ad_transforms::{Kernel, Mat, Recipe};
    ///
    /// let equicorrelated = Mat::from_fn(4, 4, |i, j| if i == j { 2.0 } else { 1.0 });
    /// let variances = Recipe::kernel(Kernel::Dft, 4)?.variances(equicorrelated.as_ref())?;
    /// assert!((variances[0] - 5.0).abs() < 1e-14 && (variances[1] - 1.0).abs() < 1e-14);
    /// # Ok::<(), ad_transforms::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] unless the matrix has `len()` rows and columns;
    /// [`Error::Linalg`] if it is not finite.
    pub fn variances<T: Scalar>(&self, covariance: MatRef<'_, T>) -> Result<Vec<f64>, Error> {
        self.check_matrix(covariance)?;
        if self.is_real() {
            self.diagonal(columns(covariance, |x| x.re()))
        } else {
            self.diagonal::<c64>(columns(covariance, T::to_c64))
        }
    }

    fn diagonal<T: Scalar>(&self, entries: Vec<T>) -> Result<Vec<f64>, Error> {
        let entries = self.transformed_adjoint(entries)?;
        Ok(entries.iter().step_by(self.len() + 1).map(|x| x.re()).collect())
    }

    /// `Uᴴ(UᴴR)ᴴ` from `R`, both in column-major order.
    fn transformed_adjoint<T: Scalar>(&self, mut entries: Vec<T>) -> Result<Vec<T>, Error> {
        let plan = Plan::<T>::for_scalar(self)?;
        plan.forward(&mut entries)?;
        adjoint_in_place(&mut entries, self.len());
        plan.forward(&mut entries)?;
        Ok(entries)
    }

    fn check_matrix<T: Scalar>(&self, matrix: MatRef<'_, T>) -> Result<(), Error> {
        Error::check_equal("rows of the matrix", self.len(), matrix.nrows())?;
        Error::check_equal("columns of the matrix", self.len(), matrix.ncols())?;
        Ok(check_finite(matrix)?)
    }
}

/// The converted entries in column-major order.
fn columns<T: Scalar, U>(matrix: MatRef<'_, T>, convert: impl Fn(T) -> U) -> Vec<U> {
    let mut entries = Vec::with_capacity(matrix.nrows() * matrix.ncols());
    for column in matrix.col_iter() {
        match column.try_as_col_major() {
            Some(contiguous) => entries.extend(contiguous.as_slice().iter().map(|&x| convert(x))),
            None => entries.extend(column.iter().map(|&x| convert(x))),
        }
    }
    entries
}

fn adjoint_in_place<T: Scalar>(entries: &mut [T], len: usize) {
    // Small tiles stay in cache even when `len` is a power of two.
    const TILE: usize = 8;
    for top in (0..len).step_by(TILE) {
        for left in (top..len).step_by(TILE) {
            for i in top..len.min(top + TILE) {
                for j in left.max(i)..len.min(left + TILE) {
                    let (upper, lower) = (entries[i * len + j], entries[j * len + i]);
                    entries[i * len + j] = lower.conj();
                    entries[j * len + i] = upper.conj();
                }
            }
        }
    }
}
