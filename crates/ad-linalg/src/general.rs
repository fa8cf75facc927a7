//! Eigenvalues of matrices that are not Hermitian.

use faer::diag::Diag;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::{ComputeEigenvectors, evd_cplx, evd_scratch};
use faer::{Mat, MatRef, Par, c64};

use crate::{Error, check_finite, largest_magnitude};

/// The eigenvalues of any square matrix, in no order, and `with_vectors` its right eigenvectors as
/// columns of length 1. Those of a defective matrix are nearly parallel.
///
/// ```
/// use ad_linalg::{Mat, c64, general_eigen};
///
/// let quarter_turn = Mat::from_fn(2, 2, |i, j| c64::from(i as f64 - j as f64));
/// let (values, _) = general_eigen(quarter_turn.as_ref(), false)?;
/// assert!(values.iter().all(|value| (value * value + 1.0).norm() < 1e-14));
/// # Ok::<(), ad_linalg::Error>(())
/// ```
///
/// # Errors
/// [`Error::NotSquare`], [`Error::NotFinite`], [`Error::NoConvergence`].
pub fn general_eigen(
    a: MatRef<'_, c64>,
    with_vectors: bool,
) -> Result<(Vec<c64>, Option<Mat<c64>>), Error> {
    let (n, columns) = a.shape();
    if n != columns {
        return Err(Error::NotSquare { rows: n, columns });
    }
    check_finite(a)?;
    let unit = largest_magnitude(a).max(f64::MIN_POSITIVE);
    let scaled = Mat::from_fn(n, n, |i, j| a[(i, j)] / unit);
    let (mut values, mut vectors) = (Diag::zeros(n), with_vectors.then(|| Mat::<c64>::zeros(n, n)));
    let wanted = if with_vectors { ComputeEigenvectors::Yes } else { ComputeEigenvectors::No };
    let size = evd_scratch::<c64>(n, ComputeEigenvectors::No, wanted, Par::Seq, Default::default());
    let mut memory = MemBuffer::new(size);
    let (right, stack) = (vectors.as_mut().map(Mat::as_mut), MemStack::new(&mut memory));
    evd_cplx(scaled.as_ref(), values.as_mut(), None, right, Par::Seq, stack, Default::default())
        .map_err(|_| Error::NoConvergence { size: n })?;
    for vectors in vectors.iter_mut() {
        for k in 0..n {
            let length = vectors.col(k).norm_l2();
            vectors.col_as_slice_mut(k).iter_mut().for_each(|entry| *entry /= length);
        }
    }
    Ok((values.column_vector().iter().map(|value| value * unit).collect(), vectors))
}
