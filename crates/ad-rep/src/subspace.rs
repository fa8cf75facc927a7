//! How well a basis agrees with the eigenspaces of a matrix.

use ad_linalg::{Mat, MatRef, Scalar, check_finite, hermitian_eigen, hermitian_eigenvalues};

use crate::Error;
use crate::dense::{adjoint_times, clusters, inner_product, times};
use crate::error::check_square;

/// Eigenvalues closer than this, relative to the largest, share an eigenspace.
const DEGENERACY: f64 = 1e-9;

/// The least cosine between an eigenspace of `r` and the span of its columns in `basis`.
///
/// Orthonormal columns are paired with the eigenvalues in the order of their Rayleigh quotients,
/// and the least singular value of the overlap is taken in each eigenspace. So the match is 1
/// exactly when `basis` diagonalises `r`, whatever its order and its choices within eigenspaces.
///
/// ```
/// use ad_rep::Mat;
///
/// let r = Mat::from_fn(2, 2, |i, j| if i == j { 2.0 } else { 1.0 });
/// let matched = ad_rep::subspace_match(r.as_ref(), Mat::identity(2, 2).as_ref())?;
/// assert!((matched - 0.5f64.sqrt()).abs() < 1e-15);
/// # Ok::<(), ad_rep::Error>(())
/// ```
///
/// # Errors
/// [`Error::Linalg`] unless `r` is Hermitian and `basis` square and finite; [`Error::Empty`];
/// [`Error::SizeMismatch`] if their sizes differ.
pub fn subspace_match<T: Scalar>(r: MatRef<'_, T>, basis: MatRef<'_, T>) -> Result<f64, Error> {
    let n = r.nrows();
    check_square(basis, n)?;
    check_finite(basis)?;
    if n == 0 {
        return Err(Error::Empty);
    }
    let eigen = hermitian_eigen(r)?;
    let images = times(r, basis);
    let quotient = |k| inner_product(basis.subcols(k, 1), images.subcols(k, 1)).re();
    let mut order: Vec<(f64, usize)> = (0..n).map(|k| (quotient(k), k)).collect();
    order.sort_by(|a, b| b.0.total_cmp(&a.0));

    let values = eigen.values();
    let mut least = f64::INFINITY;
    for space in clusters(values, DEGENERACY * values[0].abs().max(values[n - 1].abs())) {
        let paired = Mat::from_fn(n, space.len(), |i, k| basis[(i, order[space.start + k].1)]);
        let vectors = eigen.vectors().subcols(space.start, space.len());
        let overlap = adjoint_times(vectors, paired.as_ref());
        let gram = adjoint_times(overlap.as_ref(), overlap.as_ref());
        least = hermitian_eigenvalues(gram.as_ref())?.into_iter().fold(least, f64::min);
    }
    Ok(least.max(0.0).sqrt())
}
