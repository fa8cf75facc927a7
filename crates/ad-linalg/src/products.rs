use faer::{Conj, Mat, MatRef};

use crate::checks::shape_mismatch;
use crate::{Error, Scalar};

/// `(A + Aᴴ)/2`, the nearest Hermitian matrix. If `a` is not square, its leading square is used.
pub fn hermitian_part<T: Scalar>(a: MatRef<'_, T>) -> Mat<T> {
    scaled_hermitian_part(a, 1.0)
}

pub(crate) fn scaled_hermitian_part<T: Scalar>(a: MatRef<'_, T>, scale: f64) -> Mat<T> {
    let (n, half) = (a.nrows().min(a.ncols()), 0.5 * scale);
    Mat::from_fn(n, n, |i, j| a[(i, j)] * half + a[(j, i)].conj() * half)
}

/// `A·B`.
///
/// # Errors
/// [`Error::ShapeMismatch`] if the inner sizes differ.
pub fn product<T: Scalar>(a: MatRef<'_, T>, b: MatRef<'_, T>) -> Result<Mat<T>, Error> {
    if a.ncols() != b.nrows() {
        return Err(shape_mismatch(a, b));
    }
    Ok(T::backend_product((a, Conj::No), (b, Conj::No)))
}

/// `Aᴴ·B`.
///
/// # Errors
/// [`Error::ShapeMismatch`] if the numbers of rows differ.
pub fn adjoint_product<T: Scalar>(a: MatRef<'_, T>, b: MatRef<'_, T>) -> Result<Mat<T>, Error> {
    if a.nrows() != b.nrows() {
        return Err(shape_mismatch(a, b));
    }
    Ok(T::backend_product((a.transpose(), Conj::Yes), (b, Conj::No)))
}

/// `Aᴴ·A`, exactly Hermitian, in half the time of the general product.
pub fn gram<T: Scalar>(a: MatRef<'_, T>) -> Mat<T> {
    let mut result = T::backend_gram(a);
    for j in 0..result.ncols() {
        result[(j, j)] = T::from_real(result[(j, j)].re());
        (0..j).for_each(|i| result[(i, j)] = result[(j, i)].conj());
    }
    result
}

/// `A·Bᴴ`.
///
/// # Errors
/// [`Error::ShapeMismatch`] if the numbers of columns differ.
pub fn product_adjoint<T: Scalar>(a: MatRef<'_, T>, b: MatRef<'_, T>) -> Result<Mat<T>, Error> {
    if a.ncols() != b.ncols() {
        return Err(shape_mismatch(a, b));
    }
    Ok(T::backend_product((a, Conj::No), (b.transpose(), Conj::Yes)))
}
