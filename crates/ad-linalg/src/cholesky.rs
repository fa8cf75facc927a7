use faer::{Mat, MatRef};

use crate::checks::{ROUNDING_ASYMMETRY, check_hermitian, shape_mismatch};
use crate::{Error, Scalar, gram};

/// The factorisation `A = L·Lᴴ` of a Hermitian positive definite matrix.
///
/// ```
/// use ad_linalg::{Cholesky, Mat};
///
/// let a = Mat::from_fn(2, 2, |i, j| if i == j { 2.0 } else { 1.0 });
/// assert!((Cholesky::new(a.as_ref())?.log_determinant() - 3f64.ln()).abs() < 1e-15);
/// # Ok::<(), ad_linalg::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cholesky<T> {
    lower: Mat<T>,
}

impl<T: Scalar> Cholesky<T> {
    /// Factorises `a`.
    ///
    /// # Errors
    /// Those of [`check_hermitian`], and [`Error::NotPositiveDefinite`].
    pub fn new(a: MatRef<'_, T>) -> Result<Self, Error> {
        check_hermitian(a, ROUNDING_ASYMMETRY)?;
        let mut lower = a.to_owned();
        if !T::backend_cholesky(lower.as_mut()) {
            return Err(Error::NotPositiveDefinite);
        }
        for j in 0..lower.ncols() {
            lower.col_as_slice_mut(j)[..j].fill(T::ZERO);
        }
        Ok(Self { lower })
    }

    /// The lower triangular factor `L`.
    pub fn lower(&self) -> MatRef<'_, T> {
        self.lower.as_ref()
    }

    /// The natural logarithm of `det A`.
    pub fn log_determinant(&self) -> f64 {
        (0..self.lower.nrows()).map(|i| 2.0 * self.lower[(i, i)].re().ln()).sum()
    }

    /// `L⁻¹·B`, whose columns are white if those of `B` have covariance `A`.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] if `b` has another number of rows than `A`.
    pub fn whiten(&self, b: MatRef<'_, T>) -> Result<Mat<T>, Error> {
        if b.nrows() != self.lower.nrows() {
            return Err(shape_mismatch(self.lower(), b));
        }
        let mut result = b.to_owned();
        T::backend_solve_lower(self.lower(), result.as_mut());
        Ok(result)
    }

    /// `A⁻¹`.
    pub fn inverse(&self) -> Mat<T> {
        let n = self.lower.nrows();
        let mut half = Mat::identity(n, n);
        T::backend_solve_lower(self.lower(), half.as_mut());
        gram(half.as_ref())
    }
}
