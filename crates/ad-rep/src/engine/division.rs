//! The maps that commute with a real irreducible: the reals, complex numbers or quaternions.

use ad_linalg::{Mat, MatRef, Scalar};

use crate::Error;
use crate::dense::{
    add_multiple, adjoint_times, energy, inner_product, scale, times, unitary_factor,
};

/// With the units 1, i, j, k numbered 0 to 3, unit `a` times unit `b` is this times unit `a ^ b`.
pub(crate) fn product_sign(a: usize, b: usize) -> f64 {
    const SIGNS: [[f64; 4]; 4] = [
        [1.0, 1.0, 1.0, 1.0],
        [1.0, -1.0, 1.0, -1.0],
        [1.0, -1.0, -1.0, 1.0],
        [1.0, 1.0, -1.0, -1.0],
    ];
    SIGNS[a][b]
}

/// The matrices of no unit, of i, or of i, j and k, from generic maps that commute with an
/// irreducible. Skew parts whose eigenvalues are under `floor` count as rounding.
pub(super) fn imaginary_units<T: Scalar>(
    first: MatRef<'_, T>,
    floor: f64,
    second: impl FnOnce() -> Result<Mat<T>, Error>,
) -> Result<Vec<Mat<T>>, Error> {
    let dimension = first.nrows();
    let unit = |skew: Mat<T>| {
        (energy(skew.as_ref()) > floor * floor * dimension as f64).then(|| unitary_factor(skew))
    };
    if T::IS_COMPLEX || !dimension.is_multiple_of(2) {
        return Ok(Vec::new());
    }
    let Some(i) = unit(skew_part(first)) else { return Ok(Vec::new()) };
    if !dimension.is_multiple_of(4) {
        return Ok(vec![i]);
    }
    let mut other = skew_part(second()?.as_ref());
    let along_i = inner_product(i.as_ref(), other.as_ref()) / dimension as f64;
    add_multiple(&mut other, -along_i, i.as_ref());
    let Some(j) = unit(other) else { return Ok(vec![i]) };
    let k = times(i.as_ref(), j.as_ref());
    Ok(vec![i, j, k])
}

fn skew_part<T: Scalar>(a: MatRef<'_, T>) -> Mat<T> {
    Mat::from_fn(a.nrows(), a.ncols(), |i, j| (a[(i, j)] - a[(j, i)].conj()) * 0.5)
}

/// An orthogonal matrix `[V, i·V]` or `[V, i·V, j·V, k·V]`; none if there are no units.
///
/// It is Gram-Schmidt over the division algebra, on the coordinate vector with the most left over.
pub(super) fn standard_basis<T: Scalar>(units: &[Mat<T>]) -> Option<Mat<T>> {
    let dimension = units.first()?.nrows();
    let width = units.len() + 1;
    let repeats = dimension / width;
    let mut found = Mat::<T>::zeros(dimension, dimension);
    let mut left_over = vec![1.0f64; dimension];
    for done in (0..dimension).step_by(width) {
        let pivot = (0..dimension).max_by(|&a, &b| left_over[a].total_cmp(&left_over[b]))?;
        let mut fresh = Mat::from_fn(dimension, width, |row, unit| match unit {
            0 => T::from_real(f64::from(row == pivot)),
            _ => units[unit - 1][(row, pivot)],
        });
        let earlier = found.subcols(0, done);
        let shadow = times(earlier, adjoint_times(earlier, fresh.as_ref()).as_ref());
        add_multiple(&mut fresh, -T::ONE, shadow.as_ref());
        let length = energy(fresh.subcols(0, 1)).sqrt();
        scale(&mut fresh, T::from_real(1.0 / length));
        for (row, left) in left_over.iter_mut().enumerate() {
            *left -= energy(fresh.subrows(row, 1));
        }
        found.subcols_mut(done, width).copy_from(&fresh);
    }
    let by_unit = |row, column| found[(row, column % repeats * width + column / repeats)];
    Some(unitary_factor(Mat::from_fn(dimension, dimension, by_unit)))
}
