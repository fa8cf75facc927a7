//! Making a covariance invertible without disturbing its symmetry or depending on its units.

use ad_linalg::{Cholesky, Mat, Scalar};

use super::Hypothesis;
use crate::Error;

/// The least ridge. It stands in for the zero eigenvalues of exactly dependent columns.
const FLOOR: f64 = 1e-9;

/// About the size of the blocks that an invariant covariance splits into, per row that informs
/// them. The average of a sample covariance is singular from about 1 on.
pub(crate) fn crowding(hypothesis: &Hypothesis, rows: usize) -> f64 {
    let share =
        hypothesis.dimension() as f64 / (hypothesis.dimension() + hypothesis.constraints()) as f64;
    share * hypothesis.degree() as f64 / rows as f64
}

/// `matrix` with its diagonal multiplied by `1 + ridge`; a zero there becomes 1.
pub(crate) fn with_ridge<T: Scalar>(matrix: &Mat<T>, ridge: f64) -> Mat<T> {
    let mut result = matrix.clone();
    for i in 0..matrix.nrows() {
        let variance = matrix[(i, i)].re();
        result[(i, i)] = T::from_real(if variance > 0.0 { variance * (1.0 + ridge) } else { 1.0 });
    }
    result
}

/// The geometric mean of the eigenvalues of the correlation matrix of a definite `matrix`.
pub(crate) fn typical_eigenvalue<T: Scalar>(matrix: &Mat<T>) -> Result<f64, Error> {
    let size = matrix.nrows();
    let diagonal: f64 = (0..size).map(|i| matrix[(i, i)].re().ln()).sum();
    Ok(((Cholesky::new(matrix.as_ref())?.log_determinant() - diagonal) / size as f64).exp())
}

/// A positive definite neighbour of `covariance`, the nearer the less the [`crowding`].
pub(crate) fn stabilized<T: Scalar>(covariance: &Mat<T>, crowding: f64) -> Result<Mat<T>, Error> {
    let share = 0.5 * crowding.min(1.0).powi(2);
    let mut ridge = share.max(FLOOR);
    for _ in 0..2 {
        let typical = typical_eigenvalue(&definite(covariance, ridge)?)?;
        ridge = (share * typical).max(FLOOR);
    }
    definite(covariance, ridge)
}

/// Raises the ridge past any negative eigenvalue that rounding to a text file has left.
fn definite<T: Scalar>(covariance: &Mat<T>, mut ridge: f64) -> Result<Mat<T>, Error> {
    let mut margin = 0.0;
    loop {
        match Cholesky::new(with_ridge(covariance, ridge).as_ref()) {
            Ok(_) => return Ok(with_ridge(covariance, ridge * (1.0 + margin))),
            Err(error) if ridge > 1.0 => return Err(error.into()),
            Err(_) => (ridge, margin) = (ridge * 10.0, 1.0),
        }
    }
}
