use faer::MatRef;

use crate::{Error, Scalar};

/// The asymmetry, relative to the largest entry, that the solvers put down to rounding.
pub(crate) const ROUNDING_ASYMMETRY: f64 = 1e-8;

/// Checks that no entry is NaN or infinite.
///
/// # Errors
/// [`Error::NotFinite`] names the first such entry.
pub fn check_finite<T: Scalar>(a: MatRef<'_, T>) -> Result<(), Error> {
    for (column, entries) in a.col_iter().enumerate() {
        if let Some(row) = entries.iter().position(|x| !x.is_finite()) {
            return Err(Error::NotFinite { row, column });
        }
    }
    Ok(())
}

/// The largest magnitude of a real or imaginary part; 0 for an empty matrix.
pub fn largest_magnitude<T: Scalar>(a: MatRef<'_, T>) -> f64 {
    let larger = |most: f64, x: &T| most.max(x.re().abs().max(x.im().abs()));
    a.col_iter().map(|column| column.iter().fold(0.0, larger)).fold(0.0, f64::max)
}

/// Checks that `a` is square, finite, and Hermitian within `tolerance` times its largest entry.
///
/// # Errors
/// [`Error::NotSquare`], [`Error::NotFinite`], or [`Error::NotHermitian`] with the worst entry.
pub fn check_hermitian<T: Scalar>(a: MatRef<'_, T>, tolerance: f64) -> Result<(), Error> {
    // Tiles keep the transposed reads in cache.
    const TILE: usize = 32;
    let n = a.nrows();
    if n != a.ncols() {
        return Err(Error::NotSquare { rows: n, columns: a.ncols() });
    }
    check_finite(a)?;
    let (mut worst, mut row, mut column) = (0.0, 0, 0);
    for left in (0..n).step_by(TILE) {
        for top in (0..=left).step_by(TILE) {
            for j in left..n.min(left + TILE) {
                for i in top..(j + 1).min(top + TILE) {
                    let difference = a[(i, j)] - a[(j, i)].conj();
                    let size = difference.re().abs().max(difference.im().abs());
                    if size > worst {
                        (worst, row, column) = (size, i, j);
                    }
                }
            }
        }
    }
    if worst == 0.0 {
        return Ok(());
    }
    let mismatch = worst / largest_magnitude(a);
    if mismatch <= tolerance { Ok(()) } else { Err(Error::NotHermitian { row, column, mismatch }) }
}

pub(crate) fn shape_mismatch<T>(left: MatRef<'_, T>, right: MatRef<'_, T>) -> Error {
    Error::ShapeMismatch { left: left.shape(), right: right.shape() }
}
